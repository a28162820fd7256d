#include "app/editor/station-view/lut-station-view.h"

#include <glib-unix.h>

#include "app/editor/station-view/lut-operator-window.h"
#include "app/lut-exit.h"

typedef struct {
    char *job, *db, *operator_name, *station, *serials, *hook;
    GStrv programmers;
    gint units, reset_ms;
    gboolean yes;
} Options;

static void options_clear(Options *self)
{
    g_free(self->job);
    g_free(self->db);
    g_free(self->operator_name);
    g_free(self->station);
    g_free(self->serials);
    g_free(self->hook);
    g_strfreev(self->programmers);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static gboolean parse(Options *self, int argc, char **argv, GError **error)
{
    const GOptionArg text = G_OPTION_ARG_FILENAME;
    const GOptionEntry entries[] = {
        {"station", 0, 0, text, &self->job, "The job to run", "JOB"},
        {"programmer", 'p', 0, G_OPTION_ARG_FILENAME_ARRAY, &self->programmers,
         "A socket; may be repeated (default: usb, which is every bridge)", "PROG"},
        {"db", 0, 0, text, &self->db, "The records (default: lutc/station.db in XDG data)", "FILE"},
        {"operator", 0, 0, text, &self->operator_name, "For the records", "NAME"},
        {"station-name", 0, 0, text, &self->station, "For the records", "NAME"},
        {"serials", 0, 0, text, &self->serials, "This station's share", "FIRST-LAST"},
        {"units", 0, 0, G_OPTION_ARG_INT, &self->units, "End after N panels", "N"},
        {"hook", 0, 0, text, &self->hook, "Run for each record", "COMMAND"},
        {"reset-ms", 0, 0, G_OPTION_ARG_INT, &self->reset_ms, "How long to hold reset low", "MS"},
        {"yes", 'y', 0, G_OPTION_ARG_NONE, &self->yes, "Start without asking"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("- the operator's view of a station");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return FALSE;
    if (argc > 1 || self->job == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "expected --station JOB, and no other file");
    if (self->units < 0 || self->reset_ms < 0 || self->reset_ms > 1000)
        return lut_fail(error, LUT_ERROR_INPUT, "--units or --reset-ms is out of range");
    if (self->db == NULL) {
        g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "lutc", NULL);
        g_mkdir_with_parents(folder, 0700);
        self->db = g_build_filename(folder, "station.db", NULL);
    }
    return TRUE;
}

static int fail(const GError *error)
{
    g_printerr("lutc-editor: %s\n", error->message);
    return (int)lut_exit_for_error(error);
}

static void on_warning(const char *message, gpointer data)
{
    g_printerr("lutc-editor: warning: %s\n", message);
}

static gboolean on_signal(gpointer data)
{
    GtkWindow **window = data;
    if (*window != NULL)
        gtk_window_close(*window);
    return G_SOURCE_CONTINUE;
}

static void show_window(LutShift *shift)
{
    static GtkWindow *window;
    window = GTK_WINDOW(lut_operator_window_new(shift));
    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    g_unix_signal_add(SIGINT, on_signal, &window);
    g_unix_signal_add(SIGTERM, on_signal, &window);
    g_unix_signal_add(SIGHUP, on_signal, &window);
    gtk_window_present(window);
    while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
        g_main_context_iteration(NULL, TRUE);
}

static void work(LutShift *shift, gboolean yes)
{
    if (!gtk_init_check()) {
        if (shift->error == NULL)
            lut_fail(&shift->error, LUT_ERROR_INPUT,
                     "there is no display; `lutc station run` needs none");
        return;
    }
    /* Whoever is to press Start also gets to see why that cannot work. */
    if (!yes)
        lut_shift_prepare(shift);
    else if (!lut_shift_start(shift, shift->operator_name))
        return;
    show_window(shift);
    if (shift->started)
        lut_station_wait(shift->station, &shift->error);
    else if (shift->error == NULL)
        lut_fail(&shift->error, LUT_ERROR_CANCELLED, "cancelled; nothing was burned");
}

int lut_station_view_main(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!parse(&options, argc, argv, &error))
        return fail(error);
    /* Neither a closed pipe nor a file size limit may end the program in the middle of a burn. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutStationJob) job = lut_station_job_load(options.job, report);
    LutShift shift = {{.job = job,
                       .db = options.db,
                       .programmers = options.programmers != NULL
                                          ? (const char *const *)options.programmers
                                          : LUT_WORDS("usb"),
                       .station = options.station,
                       .serials = options.serials,
                       .hook = options.hook,
                       .units = options.units,
                       .reset_low_ms = options.reset_ms,
                       .attended = TRUE,
                       .on_warning = on_warning},
                      options.operator_name};
    lut_report_check(report, &shift.error);
    work(&shift, options.yes);
    g_clear_pointer(&shift.station, lut_station_free);
    error = shift.error;
    return error != NULL ? fail(error) : LUT_EXIT_DONE;
}
