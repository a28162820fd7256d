#include "app/cli/lut-cli-device.h"

#include <signal.h>
#include <unistd.h>

#include "devices/lut-dry-run.h"
#include "devices/lut-emu.h"
#include "devices/lut-trace.h"
#include "formats/lut-file.h"

static sigset_t stop_signals;

static gpointer watch_signals(gpointer cancellable)
{
    int number;
    while (sigwait(&stop_signals, &number) == 0)
        g_cancellable_cancel(cancellable);
    return NULL;
}

GCancellable *lut_cli_catch_signals(void)
{
    static GCancellable *cancellable;
    if (cancellable != NULL)
        return cancellable;
    cancellable = g_cancellable_new();
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    sigaddset(&stop_signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    g_thread_unref(g_thread_new("signals", watch_signals, cancellable));
    return cancellable;
}

/* One line of standard input; empty if cancelled first. */
static char *read_answer(GCancellable *cancellable)
{
    GPollFD fds[2] = {{STDIN_FILENO, G_IO_IN | G_IO_HUP}};
    gboolean can_cancel = g_cancellable_make_pollfd(cancellable, &fds[1]);
    g_poll(fds, 1 + can_cancel, -1);
    if (can_cancel)
        g_cancellable_release_fd(cancellable);
    char line[256];
    gssize size =
        g_cancellable_is_cancelled(cancellable) ? 0 : read(STDIN_FILENO, line, sizeof(line));
    return g_strstrip(g_strndup(line, MAX(size, 0)));
}

gboolean lut_cli_confirm(const char *word, GCancellable *cancellable, GError **error)
{
    if (!isatty(STDIN_FILENO))
        return lut_fail(error, LUT_ERROR_REFUSED,
                        "there is no terminal to ask on, so nothing was burned; --yes skips the "
                        "question");
    lut_cli_say("This cannot be undone. Type %s to go on: ", word);
    g_autofree char *answer = read_answer(cancellable);
    return g_ascii_strcasecmp(answer, word) == 0 ||
           lut_fail(error, LUT_ERROR_CANCELLED, "cancelled; the chip is untouched");
}

static void show_progress(const char *step, guint percent, gpointer data)
{
    lut_cli_progress(step, percent);
}

void lut_cli_show_violations(LutCli *cli, LutLink *link)
{
    if (!link->emulated)
        return;
    cJSON *array = cJSON_GetObjectItem(cli->result, "violations");
    if (array == NULL)
        array = cJSON_AddArrayToObject(cli->result, "violations");
    g_auto(GStrv) violations = lut_emu_violations(link);
    for (guint i = 0; violations[i] != NULL; i++) {
        lut_cli_say("lutc: warning: the emulated chip saw a protocol violation: %s\n",
                    violations[i]);
        cJSON_AddItemToArray(array, cJSON_CreateString(violations[i]));
    }
}

static gboolean use_device(LutCli *cli, LutDevice *device, gboolean may_burn, GString *trace,
                           LutCliDeviceFunc func, gpointer data, GError **error)
{
    g_autoptr(LutLink) link =
        lut_programmer_open(lut_cli_string(cli, "programmer"), device->panel, error);
    if (link == NULL)
        return FALSE;
    if (trace != NULL)
        link = lut_trace_new(link, trace);
    if (!may_burn)
        link = lut_dry_run_new(link, device->panel->controller);
    device->link = link;
    gboolean ok = func(cli, device, data, error);
    lut_cli_progress(NULL, 0);
    lut_cli_show_violations(cli, link);
    return ok;
}

/* Refuses a command line on which one file would replace another, before any is written. */
static gboolean check_files(const LutCli *cli, GError **error)
{
    g_autofree char *otp = lut_programmer_option(lut_cli_string(cli, "programmer"), "otp");
    g_autofree char *screen = lut_programmer_option(lut_cli_string(cli, "programmer"), "screen");
    const struct {
        const char *role, *path;
        gboolean replaced;
    } files[] = {
        {"--trace", lut_cli_string(cli, "trace"), TRUE},
        {"-o", lut_cli_string(cli, "output"), TRUE},
        {"--save-before", lut_cli_string(cli, "save-before"), TRUE},
        {"screen=", screen, TRUE},
        {"the emulated chip", otp, FALSE},
        {"--image", lut_cli_string(cli, "image"), FALSE},
        {"the input", cli->arguments[0], FALSE},
    };
    for (guint i = 0; files[i].replaced; i++)
        for (guint j = i + 1; files[i].path != NULL && j < G_N_ELEMENTS(files); j++)
            if (files[j].path != NULL && lut_file_is_same(files[i].path, files[j].path))
                return lut_fail(error, LUT_ERROR_INPUT, "%s and %s are the same file, %s",
                                files[i].role, files[j].role, files[j].path);
    if (g_strcmp0(lut_cli_string(cli, "trace"), "-") == 0 &&
        (cli->json || g_strcmp0(lut_cli_string(cli, "output"), "-") == 0))
        return lut_fail(error, LUT_ERROR_INPUT, "%s and --trace - both need standard output",
                        cli->json ? "--json" : "-o -");
    return TRUE;
}

gboolean lut_cli_with_device(LutCli *cli, const LutPanel *panel, gboolean may_burn,
                             LutCliDeviceFunc func, gpointer data, GError **error)
{
    const LutProgrammer *programmer = lut_programmer_find(lut_cli_string(cli, "programmer"), error);
    const char *trace_path = lut_cli_string(cli, "trace");
    gint reset_ms = 0;
    if (programmer == NULL || !lut_cli_int(cli, "reset-ms", 1, 1000, &reset_ms, error))
        return FALSE;
    cJSON_DeleteItemFromObject(cli->result, "emulated");
    cJSON_AddBoolToObject(cli->result, "emulated", programmer->emulated);
    if (!check_files(cli, error))
        return FALSE;
    /* Find out now, not after a burn, that the trace has nowhere to go. */
    if (trace_path != NULL && !lut_file_write(trace_path, "", 0, error))
        return FALSE;

    LutDevice device = {.panel = panel,
                        .cancellable = lut_cli_catch_signals(),
                        .progress = show_progress,
                        .reset_low_ms = reset_ms};
    g_autoptr(GString) trace = trace_path != NULL ? g_string_new(NULL) : NULL;
    gboolean ok = use_device(cli, &device, may_burn, trace, func, data, error);
    /* The exit code speaks of the chip, so a lost trace must not change it. */
    g_autoptr(GError) trace_error = NULL;
    if (trace != NULL && !lut_file_write(trace_path, trace->str, trace->len, &trace_error))
        lut_cli_say("lutc: warning: %s\n", trace_error->message);
    return ok;
}
