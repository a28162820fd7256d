#include "tests/editor/lut-test-window.h"

#include <gdk/x11/gdkx.h>

static void run_tests(GApplication *application, int *status)
{
    g_signal_stop_emission_by_name(application, "activate");
    *status = g_test_run();
}

int lut_test_run_in_editor(void)
{
    /* In a file, so that it reaches the editors that tests start. GTK 4.8 leaks a GDateTime each
     * time that it drops recent files by age. */
    g_autofree char *settings =
        g_build_filename(g_get_user_config_dir(), "gtk-4.0", "settings.ini", NULL);
    lut_test_write(settings, "[Settings]\ngtk-enable-animations=0\ngtk-cursor-blink=0\n"
                             "gtk-recent-files-max-age=-1\n");
    g_autoptr(LutApplication) application = lut_application_new();
    int status = 1;
    g_signal_connect(application, "activate", G_CALLBACK(run_tests), &status);
    g_application_run(G_APPLICATION(application), 1, (char *[]){"lutc-editor", NULL});
    return status;
}

void lut_test_xdotool(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *arguments = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *line = g_strconcat("xdotool ", arguments, NULL);
    g_auto(GStrv) argv = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    /* With these flags GLib need not fork, which is slow for a large process under ASan. */
    int status;
    g_assert_true(g_spawn_sync(NULL, argv, NULL,
                               G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL,
                               NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
}

static void count_frame(guint *count)
{
    (*count)++;
}

void lut_test_settle(gpointer widget)
{
    guint count = 0;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(widget);
    gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &count);
    gdk_frame_clock_begin_updating(clock);
    lut_wait_until(count >= 2);
    gdk_frame_clock_end_updating(clock);
    g_signal_handler_disconnect(clock, handler);
}

static gulong xid_of(gpointer widget)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void lut_test_focus(gpointer window)
{
    lut_wait_until(gtk_widget_get_mapped(window));
    lut_test_settle(window);
    lut_test_xdotool("windowfocus --sync %lu", xid_of(window));
    lut_wait_until(gtk_window_is_active(window));
}

LutWindow *lut_test_window(const char *path)
{
    LutWindow *window = lut_window_new(GTK_APPLICATION(g_application_get_default()));
    if (path != NULL)
        lut_window_open(window, path);
    gtk_window_present(GTK_WINDOW(window));
    lut_test_focus(window);
    return window;
}

void lut_test_window_close(LutWindow *window)
{
    LutDocument *document = lut_window_document(window);
    g_assert_true(lut_document_save(document, lut_test_path("closed.lut.json"), NULL));
    g_object_add_weak_pointer(G_OBJECT(document), (gpointer *)&document);
    gtk_window_close(GTK_WINDOW(window));
    lut_wait_until(document == NULL);
}

static GtkWindow *find_dialog(const char *title)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *item = windows; item != NULL; item = item->next)
        if (!LUT_IS_WINDOW(item->data) && lut_test_find_text(item->data, title) != NULL)
            return item->data;
    return NULL;
}

GtkWindow *lut_test_dialog(const char *title)
{
    lut_wait_until(find_dialog(title) != NULL);
    lut_test_focus(find_dialog(title));
    return find_dialog(title);
}

static GtkWidget *find(GtkWidget *root, GType type, const char *text)
{
    if (!gtk_widget_get_mapped(root))
        return NULL;
    if (G_TYPE_CHECK_INSTANCE_TYPE(root, type) &&
        (text == NULL || strstr(gtk_label_get_text(GTK_LABEL(root)), text) != NULL))
        return root;
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type, text);
    return found;
}

gpointer lut_test_find(gpointer root, GType type)
{
    return find(root, type, NULL);
}

GtkWidget *lut_test_find_text(gpointer root, const char *text)
{
    return find(root, GTK_TYPE_LABEL, text);
}

void lut_test_point_at(gpointer widget, graphene_point_t point)
{
    GtkNative *native = gtk_widget_get_native(widget);
    double dx, dy;
    g_assert_true(gtk_widget_compute_point(widget, GTK_WIDGET(native), &point, &point));
    gtk_native_get_surface_transform(native, &dx, &dy);
    lut_test_xdotool("mousemove --window %lu %.0f %.0f", xid_of(widget), point.x + dx,
                     point.y + dy);
}

void lut_test_click(gpointer widget)
{
    lut_test_settle(widget);
    lut_test_point_at(widget, GRAPHENE_POINT_INIT(gtk_widget_get_width(widget) / 2.0F,
                                                  gtk_widget_get_height(widget) / 2.0F));
    lut_test_xdotool("click 1");
}
