/* lutc station run */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cmd-station.h"
#include "app/station/lut-station.h"
#include "devices/lut-programmer.h"
#include "lib/lut-words.h"

typedef struct {
    LutCli *cli;
    const LutStationJob *job;
    LutStation *station;
    GCancellable *over; /* ends the reading of barcodes */
    gboolean prompts;
    FILE *trace;
} Run;

static void on_record(const LutRecord *record, gpointer data)
{
    Run *run = data;
    gint64 serial = record->serial != LUT_NONE ? record->serial : record->chip_serial;
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%s: %s", record->socket, record->outcome);
    if (serial != LUT_NONE)
        g_string_append_printf(line, ", serial %" G_GINT64_FORMAT, serial);
    if (record->emulated)
        g_string_append(line, " (emulated)");
    if (record->message != NULL)
        g_string_append_printf(line, ": %s", record->message);
    lut_cli_print(run->cli, "%s\n", line->str);
    fflush(stdout);
}

static void on_socket(const LutSocketStatus *socket, gpointer data)
{
    Run *run = data;
    const LutJobSteps *steps = &run->job->content.steps;
    if (socket->state == LUT_SOCKET_OFFLINE)
        lut_cli_say("%s: offline: %s\n", socket->name, socket->detail);
    else if (socket->state == LUT_SOCKET_STOPPED)
        lut_cli_say("%s: stopped after %u failure%s in a row\n", socket->name, steps->max_failures,
                    lut_plural(steps->max_failures));
    else if (socket->state == LUT_SOCKET_SCAN && run->prompts)
        lut_cli_say("%s: scan the panel's label\n", socket->name);
    else if (socket->state == LUT_SOCKET_EMPTY && !lut_station_is_emulated(run->station))
        lut_cli_say("%s: ready for a panel\n", socket->name);
}

static void on_warning(const char *message, gpointer data)
{
    lut_cli_say("lutc: warning: %s\n", message);
}

static void on_trace(const char *socket, const char *text, gpointer data)
{
    Run *run = data;
    fprintf(run->trace, "socket %s\n%s", socket, text);
    fflush(run->trace);
}

/* The next line that is not empty; NULL at the end of the input or of the run. */
static char *read_line(Run *run)
{
    g_autoptr(GString) line = g_string_new(NULL);
    GPollFD fds[2] = {{STDIN_FILENO, G_IO_IN | G_IO_HUP}};
    gboolean can_cancel = g_cancellable_make_pollfd(run->over, &fds[1]);
    for (char c; g_poll(fds, 1 + can_cancel, -1) < 0 ? errno == EINTR : TRUE;) {
        if (g_cancellable_is_cancelled(run->over) || read(STDIN_FILENO, &c, 1) != 1)
            break;
        /* A NUL would cut the label short; as a byte that is not UTF-8, it has it turned away. */
        if (c != '\n' && c != '\r' && line->len <= LUT_MAX_BARCODE)
            g_string_append_c(line, c != '\0' ? c : '\xFF');
        else if ((c == '\n' || c == '\r') && line->len > 0)
            break;
    }
    if (can_cancel)
        g_cancellable_release_fd(run->over);
    /* Trimming could make the start of a line that is too long pass for a label. */
    if (line->len > LUT_MAX_BARCODE)
        return g_strdup(line->str);
    if (g_str_has_prefix(line->str, "\xEF\xBB\xBF"))
        g_string_erase(line, 0, 3);
    return line->len > 0 ? g_strstrip(g_strdup(line->str)) : NULL;
}

/* A scanner is read at once, so that a scan too many is turned away in place of landing on the
 * next panel. A file waits for the sockets. */
static gpointer read_barcodes(gpointer data)
{
    Run *run = data;
    while (run->prompts || lut_station_wait_for_scan(run->station)) {
        g_autofree char *barcode = read_line(run);
        g_autoptr(GError) error = NULL;
        if (barcode == NULL)
            break;
        if (!lut_station_scan(run->station, barcode, &error))
            on_warning(error->message, run);
    }
    lut_station_end_scans(run->station);
    return NULL;
}

static gboolean approve(Run *run, GCancellable *signals, GError **error)
{
    guint count = lut_station_n_sockets(run->station);
    LutSerials serials = lut_station_serials(run->station);
    gboolean emulated = lut_station_is_emulated(run->station);
    g_autofree char *text = lut_station_job_describe(run->job);
    cJSON_AddBoolToObject(run->cli->result, "emulated", emulated);
    cJSON_AddStringToObject(run->cli->result, "job", run->job->hash);
    lut_cli_say("%sThis station %u socket%s, serials %" G_GINT64_FORMAT "-%" G_GINT64_FORMAT "%s\n",
                text, count, lut_plural(count), serials.first, serials.last,
                emulated ? "; EMULATED: no real panel is burned" : "");
    if (emulated && lut_station_job_is_guessed(run->job))
        on_warning("the OTP layout is assumed, so a real panel would be refused", run);
    return lut_cli_has(run->cli, "yes") || lut_cli_confirm("BURN", signals, error);
}

static void show_summary(Run *run)
{
    static const char *const reasons[] = {
        [LUT_ENDING_UNITS] = "the units are reached",
        [LUT_ENDING_SERIALS] = "the serials are used up",
        [LUT_ENDING_SOCKETS] = "no socket has more to do",
        [LUT_ENDING_REQUEST] = "on request",
        [LUT_ENDING_RECORDS] = "a record could not be written",
    };
    LutStationStatus status = lut_station_status(run->station);
    cJSON *result = run->cli->result, *outcomes = cJSON_AddObjectToObject(result, "outcomes");
    lut_cli_print(run->cli, "Ended: %s.", reasons[status.ending]);
    for (guint i = 0; i < G_N_ELEMENTS(status.outcomes); i++) {
        cJSON_AddNumberToObject(outcomes, lut_outcome_names[i], status.outcomes[i]);
        if (i == LUT_OUTCOME_VERIFIED || status.outcomes[i] > 0)
            lut_cli_print(run->cli, " %u %s,", status.outcomes[i], lut_outcome_names[i]);
    }
    lut_cli_print(run->cli, " %" G_GINT64_FORMAT " serial%s left%s.\n", status.serials_left,
                  lut_plural(status.serials_left),
                  lut_station_is_emulated(run->station) ? " (emulated)" : "");
    cJSON_AddStringToObject(result, "ended", lut_ending_names[status.ending]);
    cJSON_AddNumberToObject(result, "serials_left", (double)status.serials_left);
    cJSON_AddNumberToObject(result, "recovered", status.recovered);
    cJSON_AddNumberToObject(result, "hook_failures", status.hook_failures);
    cJSON *sockets = cJSON_AddArrayToObject(result, "sockets");
    for (guint i = 0; i < lut_station_n_sockets(run->station); i++) {
        LutSocketStatus socket = lut_station_socket(run->station, i);
        cJSON *object = lut_cli_json_append(sockets);
        cJSON_AddStringToObject(object, "name", socket.name);
        cJSON_AddStringToObject(object, "state", lut_socket_state_names[socket.state]);
        cJSON_AddNumberToObject(object, "passed", socket.passed);
        cJSON_AddNumberToObject(object, "failed", socket.failed);
    }
}

static void on_signal(GCancellable *signals, gpointer station)
{
    lut_station_stop(station);
}

static gboolean work(Run *run, GError **error)
{
    if (!lut_station_start(run->station, lut_cli_string(run->cli, "operator"), error))
        return FALSE;
    run->cli->burned = TRUE;
    guint recovered = lut_station_status(run->station).recovered;
    if (recovered > 0)
        lut_cli_say("lutc: warning: the last run left %u record%s open, now `unknown`: put the "
                    "panels that were in the sockets back, to finish them\n",
                    recovered, lut_plural(recovered));
    GThread *reader = NULL;
    if (run->job->content.steps.start == LUT_START_BARCODE)
        reader = g_thread_new("barcodes", read_barcodes, run);
    gboolean ok = lut_station_wait(run->station, error);
    g_cancellable_cancel(run->over);
    g_clear_pointer(&reader, g_thread_join);
    show_summary(run);
    return ok;
}

/* A shift's trace is too long to keep in memory, so it is written as it comes. */
static gboolean work_with_trace(Run *run, GError **error)
{
    const char *path = lut_cli_string(run->cli, "trace");
    if (path == NULL)
        return work(run, error);
    gboolean to_stdout = g_str_equal(path, "-");
    if (to_stdout && run->cli->json)
        return lut_fail(error, LUT_ERROR_INPUT, "--json and --trace - both need standard output");
    run->trace = to_stdout ? stdout : fopen(path, "we");
    if (run->trace == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "%s: cannot write: %s", path, g_strerror(errno));
    gboolean ok = work(run, error);
    if (!to_stdout && (ferror(run->trace) | fclose(run->trace)) != 0)
        on_warning("the trace could not be written in full", run);
    return ok;
}

static gboolean protect_from_trace(const LutCli *cli, GError **error)
{
    for (const char *const *spec = lut_cli_strings(cli, "programmer"); *spec != NULL; spec++) {
        g_autofree char *chip = lut_programmer_option(*spec, "otp");
        if (chip != NULL && !lut_cli_station_protect(cli, "trace", chip, error))
            return FALSE;
    }
    return lut_cli_station_protect(cli, "trace", lut_cli_string(cli, "db"), error) &&
           lut_cli_station_protect(cli, "trace", cli->arguments[0], error);
}

gboolean lut_cli_station_run(LutCli *cli, GError **error)
{
    gint units = 0, reset_ms = 0;
    if (!lut_cli_int(cli, "units", 1, G_MAXINT, &units, error) ||
        !lut_cli_int(cli, "reset-ms", 1, 1000, &reset_ms, error) || !protect_from_trace(cli, error))
        return FALSE;
    g_autoptr(LutStationJob) job = lut_station_job_load(cli->arguments[0], cli->report);
    if (job == NULL)
        return FALSE;
    /* Neither a closed pipe nor a file size limit may end the program in the middle of a burn. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    GCancellable *signals = lut_cli_catch_signals();
    g_autoptr(GCancellable) over = g_cancellable_new();
    Run run = {cli, job, .over = over, .prompts = isatty(STDIN_FILENO)};
    LutStationConfig config = {.job = job,
                               .db = lut_cli_string(cli, "db"),
                               .programmers = lut_cli_strings(cli, "programmer"),
                               .station = lut_cli_string(cli, "station"),
                               .serials = lut_cli_string(cli, "serials"),
                               .hook = lut_cli_string(cli, "hook"),
                               .units = units,
                               .reset_low_ms = reset_ms,
                               .on_record = on_record,
                               .on_socket = on_socket,
                               .on_warning = on_warning,
                               .on_trace = lut_cli_has(cli, "trace") ? on_trace : NULL,
                               .data = &run};
    g_autoptr(LutStation) station = run.station = lut_station_new(&config, error);
    if (station == NULL || !approve(&run, signals, error))
        return FALSE;
    gulong handler = g_cancellable_connect(signals, G_CALLBACK(on_signal), station, NULL);
    gboolean ok = work_with_trace(&run, error);
    g_cancellable_disconnect(signals, handler);
    return ok;
}
