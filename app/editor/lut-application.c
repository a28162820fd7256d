#include "app/editor/lut-application.h"

#include <glib-unix.h>

#include "app/editor/lut-editor-resources.h"
#include "app/editor/lut-window.h"
#include "app/editor/views/lut-widgets.h"
#include "devices/lut-programmer.h"
#include "lut-config.h"

#define EXIT_USAGE 2

struct _LutApplication {
    AdwApplication parent;
    LutProfiles *profiles;
    LutBench *bench;
    gboolean held; /* for a job */
};

G_DEFINE_FINAL_TYPE(LutApplication, lut_application, ADW_TYPE_APPLICATION)

static const GOptionEntry options[] = {
    {"programmer", 'p', 0, G_OPTION_ARG_FILENAME, NULL, "The device, as for lutc (default: emu)",
     "PROG"},
    {"profiles", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL,
     "A folder of panel and controller profiles", "DIR"},
    {"version", 0, 0, G_OPTION_ARG_NONE, NULL, "Show the version"},
    {NULL},
};

LutApplication *lut_application_new(void)
{
    return g_object_new(LUT_TYPE_APPLICATION, "application-id", LUT_APPLICATION_ID, "flags",
                        G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}

LutProfiles *lut_application_profiles(void)
{
    return LUT_APPLICATION(g_application_get_default())->profiles;
}

LutBench *lut_application_bench(void)
{
    return LUT_APPLICATION(g_application_get_default())->bench;
}

static gint handle_local_options(GApplication *application, GVariantDict *given)
{
    LutApplication *self = LUT_APPLICATION(application);
    if (g_variant_dict_contains(given, "version")) {
        g_print("lutc-editor %s\n", LUT_VERSION);
        return EXIT_SUCCESS;
    }
    const char *spec = NULL;
    g_autofree const char **folders = NULL;
    g_variant_dict_lookup(given, "programmer", "^&ay", &spec);
    g_variant_dict_lookup(given, "profiles", "^a&ay", &folders);
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GError) error = NULL;
    self->profiles = lut_profiles_load(folders, report);
    if (!lut_report_check(report, &error) ||
        (spec != NULL && lut_programmer_find(spec, &error) == NULL)) {
        g_printerr("lutc-editor: %s\n", error->message);
        return EXIT_USAGE;
    }
    self->bench = lut_bench_new(spec);
    return -1;
}

/* A job outlives its window, so that the panel is always left powered off. */
static void on_bench_state(LutApplication *self)
{
    gboolean busy = lut_bench_job(self->bench) != NULL;
    if (busy != self->held)
        (busy ? g_application_hold : g_application_release)(G_APPLICATION(self));
    self->held = busy;
}

static void each_window(gpointer self, void (*func)(GtkWindow *))
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));
    for (GList *item = windows; item != NULL; item = item->next)
        func(item->data);
}

/* Nobody is there to ask, so unsaved work stays behind as drafts. A burn is left to finish. */
static gboolean on_signal(gpointer data)
{
    LutApplication *self = data;
    lut_bench_cancel(self->bench);
    if (lut_bench_is_burning(self->bench))
        g_printerr("lutc-editor: a burn is under way; not quitting\n");
    else
        each_window(self, gtk_window_destroy);
    return G_SOURCE_CONTINUE;
}

static void on_quit(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    each_window(self, gtk_window_close);
}

static void on_about(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    adw_show_about_window(gtk_application_get_active_window(self), "application-name",
                          "lutc Editor", "application-icon", LUT_APPLICATION_ID, "version",
                          LUT_VERSION, "license-type", GTK_LICENSE_MIT_X11, NULL);
}

static void on_style(GSimpleAction *action, GVariant *value, gpointer self)
{
    const char *name = g_variant_get_string(value, NULL);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(name, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(name, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                    : ADW_COLOR_SCHEME_DEFAULT);
    g_simple_action_set_state(action, value);
}

static void startup(GApplication *application)
{
    static const GActionEntry entries[] = {
        {"quit", on_quit},
        {"about", on_about},
        {"style", NULL, "s", "'system'", on_style},
    };
    LutApplication *self = LUT_APPLICATION(application);
    g_set_application_name("lutc Editor");
    G_APPLICATION_CLASS(lut_application_parent_class)->startup(application);
    gtk_window_set_default_icon_name(LUT_APPLICATION_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_object(self->bench, "state", G_CALLBACK(on_bench_state), self,
                            G_CONNECT_SWAPPED);
    lut_bench_watch(self->bench);
    g_unix_signal_add(SIGINT, on_signal, self);
    g_unix_signal_add(SIGTERM, on_signal, self);
    g_unix_signal_add(SIGHUP, on_signal, self);
}

/* A window for each draft that was left behind, or else an empty one. */
static LutWindow *first_window(LutApplication *self)
{
    LutWindow *window = lut_window_new(GTK_APPLICATION(self));
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) drafts = lut_draft_recover(self->profiles, report);
    for (guint i = 0; i < drafts->len; i++)
        lut_window_recover(window, drafts->pdata[i]);
    gtk_window_present(GTK_WINDOW(window));
    g_autoptr(GError) error = NULL;
    if (!lut_report_check(report, &error))
        lut_alert(window, "A Draft Could Not Be Recovered", error->message);
    return window;
}

static void activate(GApplication *application)
{
    first_window(LUT_APPLICATION(application));
}

static void open_files(GApplication *application, GFile **files, gint n_files, const char *hint)
{
    LutWindow *window = first_window(LUT_APPLICATION(application));
    for (gint i = 0; i < n_files; i++)
        lut_window_open_file(window, files[i]);
}

static void finalize(GObject *object)
{
    LutApplication *self = LUT_APPLICATION(object);
    g_clear_object(&self->bench);
    g_clear_pointer(&self->profiles, lut_profiles_free);
    G_OBJECT_CLASS(lut_application_parent_class)->finalize(object);
}

static void lut_application_class_init(LutApplicationClass *klass)
{
    /* Named here, so that the linker keeps it in a static build. */
    lut_editor_get_resource();
    G_OBJECT_CLASS(klass)->finalize = finalize;
    G_APPLICATION_CLASS(klass)->handle_local_options = handle_local_options;
    G_APPLICATION_CLASS(klass)->startup = startup;
    G_APPLICATION_CLASS(klass)->activate = activate;
    G_APPLICATION_CLASS(klass)->open = open_files;
}

static void lut_application_init(LutApplication *self)
{
    g_application_add_main_option_entries(G_APPLICATION(self), options);
    g_application_set_option_context_parameter_string(G_APPLICATION(self), "[FILE...]");
    g_application_set_option_context_summary(
        G_APPLICATION(self), "Shape an e-paper waveform and see it on the panel.\n"
                             "FILE is a project, a driver to import, or an OTP dump.\n"
                             "For the factory operator's view: lutc-editor --station JOB --help");
}
