/* Results to standard output or a file; findings and progress to standard error. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/lut-cli.h"
#include "formats/lut-file.h"

static gboolean progress_shown;

G_GNUC_PRINTF(2, 0) static void print_safely(FILE *stream, const char *format, va_list args)
{
    g_autofree char *text = g_strdup_vprintf(format, args);
    for (char *c = text; *c != '\0'; c++)
        if (g_ascii_iscntrl(*c) && *c != '\n' && *c != '\t')
            *c = '?';
    lut_cli_progress(NULL, 0);
    fputs(text, stream);
}

void lut_cli_print(const LutCli *cli, const char *format, ...)
{
    if (cli->json)
        return;
    va_list args;
    va_start(args, format);
    print_safely(stdout, format, args);
    va_end(args);
}

void lut_cli_say(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fflush(stdout);
    print_safely(stderr, format, args);
    va_end(args);
}

static gboolean on_terminal(void)
{
    return isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

void lut_cli_progress(const char *step, guint percent)
{
    if (step != NULL && on_terminal()) {
        fprintf(stderr, "\r\033[K[%3u%%] %s", percent, step);
        progress_shown = TRUE;
    } else if (progress_shown) {
        fputs("\r\033[K", stderr);
        progress_shown = FALSE;
    }
}

cJSON *lut_cli_json_append(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static char *json_text(const cJSON *json, gboolean indented)
{
    char *text = indented ? cJSON_Print(json) : cJSON_PrintUnformatted(json);
    char *valid = g_utf8_make_valid(text, -1);
    cJSON_free(text);
    return valid;
}

void lut_cli_stream(LutCli *cli, const char *key, const cJSON *item)
{
    if (!cli->json)
        return;
    if (!cli->streaming) {
        g_autofree char *head = json_text(cli->result, TRUE);
        printf("%.*s,\n\t\"%s\":\t[", (int)(strlen(head) - strlen("\n}")), head, key);
        cJSON_Delete(cli->result);
        cli->result = cJSON_CreateObject();
    }
    g_autofree char *text = json_text(item, FALSE);
    printf("%s\n\t\t%s", cli->streaming ? "," : "", text);
    cli->streaming = TRUE;
}

void lut_cli_show_result(LutCli *cli)
{
    cJSON_AddNumberToObject(cli->result, "exit", cli->exit);
    g_autofree char *text = json_text(cli->result, TRUE);
    printf("%s%s\n", cli->streaming ? "\n\t]," : "{", text + strlen("{"));
}

static void finding_to_json(const LutFinding *finding, cJSON *object)
{
    cJSON_AddStringToObject(object, "id", finding->id);
    cJSON_AddStringToObject(object, "severity", lut_severity_name(finding->severity));
    cJSON_AddStringToObject(object, "message", finding->message);
    if (finding->fix != NULL)
        cJSON_AddStringToObject(object, "fix", finding->fix);
    if (finding->file != NULL)
        cJSON_AddStringToObject(object, "file", finding->file);
    if (finding->path != NULL)
        cJSON_AddStringToObject(object, "path", finding->path);
    if (finding->line > 0) {
        cJSON_AddNumberToObject(object, "line", finding->line);
        cJSON_AddNumberToObject(object, "column", finding->column);
    }
}

static void show_finding(const LutFinding *finding)
{
    static const char *const colours[] = {"\033[2m", "\033[33m", "\033[31m"};
    gboolean colour = on_terminal() && g_getenv("NO_COLOR") == NULL;
    g_autofree char *text = lut_finding_to_string(finding);
    if (colour)
        fputs(colours[finding->severity], stderr);
    lut_cli_say("%s\n", text);
    if (colour)
        fputs("\033[0m", stderr);
    if (finding->fix != NULL)
        lut_cli_say("  fix: %s\n", finding->fix);
}

void lut_cli_show_report(LutReport *report, cJSON *array)
{
    lut_json_locate_findings(report);
    guint total = 0;
    for (guint i = 0; i < LUT_N_SEVERITIES; i++)
        total += report->counts[i];
    for (guint i = 0; i < report->findings->len; i++) {
        show_finding(report->findings->pdata[i]);
        if (array != NULL)
            finding_to_json(report->findings->pdata[i], lut_cli_json_append(array));
    }
    if (total > report->findings->len)
        lut_cli_say("lutc: note: %u more findings are not shown\n", total - report->findings->len);
}

void lut_cli_flush_report(LutCli *cli)
{
    cJSON *array = cJSON_GetObjectItem(cli->result, "diagnostics");
    if (array == NULL)
        array = cJSON_AddArrayToObject(cli->result, "diagnostics");
    lut_cli_show_report(cli->report, array);
    lut_report_free(cli->report);
    cli->report = lut_report_new();
}

gboolean lut_cli_write(LutCli *cli, gconstpointer data, gsize size, GError **error)
{
    const char *path = lut_cli_string(cli, "output");
    if (!lut_file_write(path, data, size, error))
        return FALSE;
    cJSON_AddStringToObject(cli->result, "output", path);
    return TRUE;
}

gboolean lut_cli_write_text(LutCli *cli, const char *text, GError **error)
{
    return lut_cli_write(cli, text, strlen(text), error);
}
