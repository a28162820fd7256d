#include "app/editor/station-view/lut-operator-window.h"

#include "app/editor/station-view/lut-operator-words.h"
#include "app/editor/station-view/lut-socket-tile.h"
#include "app/editor/station-view/lut-station-view-resources.h"
#include "lib/lut-words.h"

#define REFRESH_MS 100
#define NOTICE_US (5 * G_TIME_SPAN_SECOND)
/* A key that was hit by accident must not end up in front of the next scan. */
#define TYPING_US (3 * G_TIME_SPAN_SECOND)
/* The size of the window, in units of its font's size. */
#define EMS_WIDE 80
#define EMS_HIGH 45

struct _LutOperatorWindow {
    GtkWindow parent;
    GtkWidget *banner, *start_page, *run_page, *operator_entry, *start_button, *bar;
    GtkLabel *job_name, *description, *problem, *run_name, *run_details, *remark, *next;
    GtkLabel *passed, *failed, *left;
    GtkButton *end_button;
    GtkGrid *grid;

    LutShift *shift;
    GPtrArray *tiles;
    GtkCssProvider *styles[2]; /* the look, and the size */
    int em;
    guint timer;
    gboolean closing;
    GString *typed;
    char *notice;
    gint64 typed_at, notice_at;
};

G_DEFINE_FINAL_TYPE(LutOperatorWindow, lut_operator_window, GTK_TYPE_WINDOW)

/* Takes over @text. */
static void set_text(GtkLabel *label, char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_free(text);
    if (!g_str_equal(valid, gtk_label_get_text(label)))
        gtk_label_set_text(label, valid);
    gtk_widget_set_visible(GTK_WIDGET(label), *valid != '\0');
}

static void show_counts(LutOperatorWindow *self, const LutStationStatus *status)
{
    const guint *outcomes = status->outcomes;
    guint passed = outcomes[LUT_OUTCOME_VERIFIED], units = self->shift->config.units;
    guint failed = outcomes[LUT_OUTCOME_FAILED] + outcomes[LUT_OUTCOME_REFUSED] +
                   outcomes[LUT_OUTCOME_UNKNOWN];
    gint64 left = MIN(status->serials_left, units > 0 ? units - passed - failed : G_MAXINT64);
    set_text(self->passed, g_strdup_printf("%u", passed));
    set_text(self->failed, g_strdup_printf("%u", failed));
    set_text(self->left, g_strdup_printf("%" G_GINT64_FORMAT, left));
}

static char *remark_for(LutOperatorWindow *self, const LutStationStatus *status)
{
    if (status->ending == LUT_ENDING_RECORDS)
        return g_strdup(status->fault);
    if (self->typed->len > 0)
        return g_strconcat("Label: ", self->typed->str, NULL);
    if (status->hook_failures > 0)
        return g_strdup_printf("%u result%s did not reach the factory's system: tell a supervisor",
                               status->hook_failures, lut_plural(status->hook_failures));
    if (status->recovered > 0)
        return g_strdup_printf("The last run broke off with %u panel%s under way: put %s in again",
                               status->recovered, lut_plural(status->recovered),
                               status->recovered == 1 ? "it" : "them");
    return g_strdup("");
}

static void show_run(LutOperatorWindow *self)
{
    LutStation *station = self->shift->station;
    LutStart start = self->shift->config.job->content.steps.start;
    LutStationStatus status = lut_station_status(station);
    g_autofree LutSocketStatus *sockets = g_new(LutSocketStatus, self->tiles->len);
    for (guint i = 0; i < self->tiles->len; i++) {
        sockets[i] = lut_station_socket(station, i);
        lut_socket_tile_show(self->tiles->pdata[i], &sockets[i],
                             lut_operator_hint(&sockets[i], start, status.ended));
    }
    gint64 now = g_get_monotonic_time();
    if (now - self->notice_at > NOTICE_US || status.ending != LUT_ENDING_NONE)
        g_clear_pointer(&self->notice, g_free);
    if (now - self->typed_at > TYPING_US)
        g_string_truncate(self->typed, 0);
    show_counts(self, &status);
    set_text(self->next, self->notice != NULL
                             ? g_strdup(self->notice)
                             : lut_operator_next(&status, sockets, self->tiles->len, start));
    set_text(self->remark, remark_for(self, &status));
    if (self->notice != NULL || status.ending == LUT_ENDING_RECORDS)
        gtk_widget_add_css_class(self->bar, "alarm");
    else
        gtk_widget_remove_css_class(self->bar, "alarm");
    if (status.ended)
        gtk_button_set_label(self->end_button, "Close");
    if (status.ended && self->closing)
        gtk_window_close(GTK_WINDOW(self));
}

static void follow_size(LutOperatorWindow *self, int width, int height)
{
    int em = MIN(width / EMS_WIDE, height / EMS_HIGH);
    if (em == self->em || em == 0)
        return;
    self->em = em;
    g_autofree char *css = g_strdup_printf("window.operator { font-size: %dpx; }", em);
    gtk_css_provider_load_from_data(self->styles[1], css, -1);
}

static gboolean refresh(gpointer data)
{
    LutOperatorWindow *self = data;
    follow_size(self, gtk_widget_get_width(data), gtk_widget_get_height(data));
    if (self->shift->started)
        show_run(self);
    return G_SOURCE_CONTINUE;
}

static void on_tile_pressed(GtkGesture *gesture, int count, double x, double y, gpointer data)
{
    LutOperatorWindow *self = data;
    guint index;
    if (g_ptr_array_find(self->tiles,
                         gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture)), &index))
        lut_station_resume(self->shift->station, index);
}

/* The grid keeps its shape for the whole run, so that a tile stays where its socket is. */
static void add_tiles(LutOperatorWindow *self)
{
    guint count = lut_station_n_sockets(self->shift->station), columns = 1;
    while (columns * columns < count)
        columns++;
    for (guint i = 0; i < count; i++) {
        GtkWidget *tile = GTK_WIDGET(lut_socket_tile_new(i + 1));
        GtkGesture *click = gtk_gesture_click_new();
        g_signal_connect(click, "pressed", G_CALLBACK(on_tile_pressed), self);
        gtk_widget_add_controller(tile, GTK_EVENT_CONTROLLER(click));
        gtk_grid_attach(self->grid, tile, (int)(i % columns), (int)(i / columns), 1, 1);
        g_ptr_array_add(self->tiles, tile);
    }
}

static void show_page(LutOperatorWindow *self)
{
    LutShift *shift = self->shift;
    const LutStationJob *job = shift->config.job;
    gtk_widget_set_visible(self->banner,
                           shift->station != NULL && lut_station_is_emulated(shift->station));
    gtk_widget_set_visible(self->start_page, !shift->started);
    gtk_widget_set_visible(self->run_page, shift->started);
    gtk_widget_set_visible(gtk_widget_get_parent(self->start_button), job != NULL);
    set_text(self->problem, g_strdup(shift->error != NULL ? shift->error->message : ""));
    set_text(self->job_name, g_strdup(job != NULL ? job->content.name : "This job cannot be run"));
    set_text(self->description,
             job != NULL ? g_strchomp(lut_station_job_describe(job)) : g_strdup(""));
    if (!shift->started)
        return;
    set_text(self->run_name, g_strdup(job->content.name));
    set_text(self->run_details,
             g_strdup_printf("%s · job %.8s · %s · %s", job->content.panel->info.id, job->hash,
                             lut_station_name(shift->station),
                             gtk_editable_get_text(GTK_EDITABLE(self->operator_entry))));
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    add_tiles(self);
    show_run(self);
}

static void on_start(LutOperatorWindow *self)
{
    if (self->shift->started)
        return;
    lut_shift_start(self->shift, gtk_editable_get_text(GTK_EDITABLE(self->operator_entry)));
    show_page(self);
}

static void on_end(LutOperatorWindow *self)
{
    if (lut_station_status(self->shift->station).ended)
        gtk_window_close(GTK_WINDOW(self));
    else
        lut_station_stop(self->shift->station);
}

static void submit_scan(LutOperatorWindow *self)
{
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->notice, g_free);
    if (!lut_station_scan(self->shift->station, g_strstrip(self->typed->str), &error))
        self->notice = g_strdup(error->code == LUT_ERROR_REFUSED
                                    ? "Scan ignored: wait for a socket to say SCAN"
                                    : "Wrong label: scan again");
    self->notice_at = g_get_monotonic_time();
    g_string_truncate(self->typed, 0);
}

/* A scanner is a keyboard. No widget has the focus during a run, so it can press no button. */
static gboolean on_key(LutOperatorWindow *self, guint key, guint code, GdkModifierType state)
{
    gunichar character = gdk_keyval_to_unicode(key);
    if (state & GDK_CONTROL_MASK || !self->shift->started)
        return FALSE;
    if (key == GDK_KEY_F5)
        for (guint i = 0; i < self->tiles->len; i++)
            lut_station_resume(self->shift->station, i);
    if (self->shift->config.job->content.steps.start != LUT_START_BARCODE)
        return TRUE;
    self->typed_at = g_get_monotonic_time();
    if (g_unichar_isprint(character) && self->typed->len <= LUT_MAX_BARCODE)
        g_string_append_unichar(self->typed, character);
    else if (key == GDK_KEY_Escape || key == GDK_KEY_BackSpace)
        g_string_truncate(self->typed, 0);
    else if (self->typed->len > 0 && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter ||
                                      key == GDK_KEY_Linefeed || key == GDK_KEY_Tab))
        submit_scan(self);
    return TRUE;
}

static gboolean close_request(GtkWindow *window)
{
    LutOperatorWindow *self = LUT_OPERATOR_WINDOW(window);
    if (!self->shift->started || lut_station_status(self->shift->station).ended)
        return FALSE;
    self->closing = TRUE;
    lut_station_stop(self->shift->station);
    return TRUE;
}

/* Where no window manager makes it full screen, it is as large all the same. */
static void fill_screen(GtkWindow *window)
{
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
    GdkRectangle area = {0, 0, 1280, 720};
    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &area);
    gtk_window_set_default_size(window, area.width, area.height);
    gtk_window_fullscreen(window);
    follow_size(LUT_OPERATOR_WINDOW(window), area.width, area.height);
}

LutOperatorWindow *lut_operator_window_new(LutShift *shift)
{
    LutOperatorWindow *self = g_object_new(LUT_TYPE_OPERATOR_WINDOW, NULL);
    g_autofree char *name = g_utf8_make_valid(
        shift->operator_name != NULL ? shift->operator_name : g_get_user_name(), -1);
    self->shift = shift;
    gtk_editable_set_text(GTK_EDITABLE(self->operator_entry), name);
    gtk_window_set_focus(GTK_WINDOW(self), self->operator_entry);
    fill_screen(GTK_WINDOW(self));
    show_page(self);
    self->timer = g_timeout_add(REFRESH_MS, refresh, self);
    return self;
}

static void dispose(GObject *object)
{
    LutOperatorWindow *self = LUT_OPERATOR_WINDOW(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    for (guint i = 0; i < G_N_ELEMENTS(self->styles) && self->styles[i] != NULL; i++) {
        gtk_style_context_remove_provider_for_display(gdk_display_get_default(),
                                                      GTK_STYLE_PROVIDER(self->styles[i]));
        g_clear_object(&self->styles[i]);
    }
    G_OBJECT_CLASS(lut_operator_window_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    LutOperatorWindow *self = LUT_OPERATOR_WINDOW(object);
    g_ptr_array_unref(self->tiles);
    g_string_free(self->typed, TRUE);
    g_free(self->notice);
    G_OBJECT_CLASS(lut_operator_window_parent_class)->finalize(object);
}

#define BIND(name) gtk_widget_class_bind_template_child(widget_class, LutOperatorWindow, name)

static void lut_operator_window_class_init(LutOperatorWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WINDOW_CLASS(klass)->close_request = close_request;
    /* Named here, so that the linker keeps it in a static build. */
    lut_station_view_get_resource();
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/lutc/Station/lut-operator-window.ui");
    BIND(banner);
    BIND(start_page);
    BIND(run_page);
    BIND(operator_entry);
    BIND(start_button);
    BIND(bar);
    BIND(job_name);
    BIND(description);
    BIND(problem);
    BIND(run_name);
    BIND(run_details);
    BIND(remark);
    BIND(next);
    BIND(passed);
    BIND(failed);
    BIND(left);
    BIND(end_button);
    BIND(grid);
    gtk_widget_class_bind_template_callback(widget_class, on_start);
    gtk_widget_class_bind_template_callback(widget_class, on_end);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_q, GDK_CONTROL_MASK, "window.close",
                                        NULL);
}

static void lut_operator_window_init(LutOperatorWindow *self)
{
    self->tiles = g_ptr_array_new();
    self->typed = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(self->styles); i++) {
        self->styles[i] = gtk_css_provider_new();
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(self->styles[i]),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    gtk_css_provider_load_from_resource(self->styles[0], "/org/lutc/Station/style.css");
    gtk_widget_init_template(GTK_WIDGET(self));
}
