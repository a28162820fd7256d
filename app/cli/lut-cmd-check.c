/* Each project is reported and freed before the next is read, so memory stays flat. */
#include <errno.h>

#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-file.h"
#include "formats/lut-sarif.h"
#include "lib/lut-drive.h"
#include "lib/lut-lint.h"
#include "lib/lut-words.h"

typedef struct {
    LutCli *cli;
    LutLintOptions options;
    gboolean tables; /* show each segment's figures */
    FILE *sarif;     /* the log so far, or NULL */
    guint n_results;
    guint n_projects, n_unreadable;
    guint counts[LUT_N_SEVERITIES];
} Check;

static void add_luts(const LutWaveform *waveform, cJSON *luts)
{
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutRegister *reg = lut_controller_table(waveform->controller, waveform->mode, id);
        if (reg == NULL)
            continue;
        LutNetDrive net = lut_drive_net(waveform, id);
        g_autofree char *opcode = g_strdup_printf("%02X", reg->opcode);
        cJSON *lut = cJSON_AddObjectToObject(luts, lut_table_names[id]);
        cJSON_AddStringToObject(lut, "register", opcode);
        cJSON_AddNumberToObject(lut, "frames", lut_table_frames(&waveform->tables[id]));
        cJSON_AddNumberToObject(lut, "net_volt_seconds",
                                lut_drive_volt_seconds(waveform, net.mv_frames));
        cJSON_AddNumberToObject(lut, "net_frames", (double)net.frames);
    }
}

static void add_figure(cJSON *object, const char *key, gboolean known, double value)
{
    cJSON_AddItemToObject(object, key, known ? cJSON_CreateNumber(value) : cJSON_CreateNull());
}

/* @waveform is NULL where the LUTs are not known. */
static void add_block(const LutProject *project, guint index, const LutWaveform *waveform,
                      cJSON *entry)
{
    guint n_segments = project->segments->len;
    cJSON *object = lut_cli_json_append(
        cJSON_GetObjectItem(entry, index < n_segments ? "segments" : "backups"));
    gint up_to_c = lut_project_block(project, index, NULL)->up_to_c;
    if (index < n_segments)
        add_figure(object, "up_to_c", up_to_c != LUT_UNSET, up_to_c);
    else
        add_figure(object, "replaces", TRUE,
                   lut_project_backup(project, index - n_segments)->replaces);
    gint rate = waveform != NULL ? waveform->values[LUT_SETTING_RATE] : LUT_UNSET;
    guint frames = waveform != NULL ? lut_waveform_frames(waveform) : 0;
    add_figure(object, "frame_rate_hz", rate > 0, rate / 1000.0);
    add_figure(object, "frames", waveform != NULL, frames);
    add_figure(object, "duration_ms", rate > 0,
               rate > 0 ? (double)lut_waveform_time_us(waveform, frames) / 1000 : 0);
    cJSON *luts = cJSON_AddObjectToObject(object, "luts");
    if (waveform != NULL)
        add_luts(waveform, luts);
}

static void print_block(const LutCli *cli, const LutProject *project, guint index,
                        const LutWaveform *waveform)
{
    g_autofree char *title = lut_project_block_title(project, index);
    if (waveform == NULL) {
        lut_cli_print(cli, "  %s: its LUTs are not known\n", title);
        return;
    }
    g_autofree char *timing = lut_waveform_format_time(waveform);
    lut_cli_print(cli, "  %s: %s\n", title, timing);
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        guint frames = lut_table_frames(&waveform->tables[id]);
        if (lut_controller_table(waveform->controller, waveform->mode, id) == NULL ||
            (id == LUT_TABLE_BORDER && frames == 0))
            continue;
        g_autofree char *net = lut_drive_format(waveform, lut_drive_net(waveform, id));
        lut_cli_print(cli, "    %-6s %6u frame%-1s  net %s\n", lut_table_names[id], frames,
                      lut_plural(frames), net);
    }
}

static void show_project(const Check *self, const char *path, const LutProject *project,
                         cJSON *entry)
{
    const char *panel = project->panel->info.id, *mode = lut_mode_names[project->mode];
    cJSON_AddStringToObject(entry, "name", project->name);
    cJSON_AddStringToObject(entry, "panel", panel);
    cJSON_AddStringToObject(entry, "mode", mode);
    if (self->tables)
        lut_cli_print(self->cli, "%s: %s, %s mode\n", path, panel, mode);
    for (guint i = 0; i < lut_project_n_blocks(project); i++) {
        const LutSegment *segment = lut_project_block(project, i, NULL);
        gboolean known = segment->raw_size == 0 && project->panel->controller->codec != NULL;
        LutWaveform waveform;
        if (known)
            lut_project_waveform(project, segment, &waveform);
        if (self->cli->json)
            add_block(project, i, known ? &waveform : NULL, entry);
        else if (self->tables)
            print_block(self->cli, project, i, known ? &waveform : NULL);
    }
}

static void spool(Check *self, char *text)
{
    fputs(text, self->sarif);
    g_free(text);
}

static void check_file(Check *self, const char *path)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProject) project = lut_project_load(path, self->cli->profiles, report);
    g_autoptr(cJSON) entry = cJSON_CreateObject();
    cJSON_AddStringToObject(entry, "file", path);
    cJSON_AddBoolToObject(entry, "readable", project != NULL);
    cJSON_AddArrayToObject(entry, "segments");
    cJSON_AddArrayToObject(entry, "backups");
    if (project != NULL) {
        lut_lint(project, &self->options, report);
        show_project(self, path, project, entry);
    }
    lut_cli_show_report(report, cJSON_AddArrayToObject(entry, "findings"));
    lut_cli_stream(self->cli, "projects", entry);
    for (guint i = 0; i < report->findings->len && self->sarif != NULL; i++) {
        fputs(self->n_results++ > 0 ? "," : "", self->sarif);
        spool(self, lut_sarif_result(report->findings->pdata[i], path));
    }
    self->n_projects++;
    self->n_unreadable += project == NULL;
    for (guint i = 0; i < LUT_N_SEVERITIES; i++)
        self->counts[i] += report->counts[i];
}

static void show_totals(const Check *self)
{
    static const char *const keys[] = {"notes", "warnings", "errors"};
    g_autoptr(GString) line = g_string_new(NULL);
    cJSON *totals = cJSON_AddObjectToObject(self->cli->result, "totals");
    cJSON_AddNumberToObject(totals, "projects", self->n_projects);
    g_string_printf(line, "%u project%s:", self->n_projects, lut_plural(self->n_projects));
    for (guint i = LUT_N_SEVERITIES; i-- > 0;) {
        cJSON_AddNumberToObject(totals, keys[i], self->counts[i]);
        g_string_append_printf(line, " %u %s%s%s", self->counts[i], lut_severity_name(i),
                               lut_plural(self->counts[i]), i > 0 ? "," : "");
    }
    if (self->tables)
        lut_cli_print(self->cli, "%s\n", line->str);
}

static gboolean check_all(Check *self, const char *sarif_path, GError **error)
{
    LutCli *cli = self->cli;
    if (self->sarif != NULL)
        spool(self, lut_sarif_head());
    for (char **path = cli->arguments; *path != NULL; path++)
        check_file(self, *path);
    show_totals(self);
    if (self->sarif != NULL) {
        spool(self, lut_sarif_tail(self->n_unreadable == 0));
        if (!lut_file_write_spool(sarif_path, self->sarif, error))
            return FALSE;
    }
    if (self->n_unreadable > 0)
        return lut_fail(error, LUT_ERROR_INPUT, "%u of %u project%s could not be read",
                        self->n_unreadable, self->n_projects, lut_plural(self->n_projects));
    if (self->counts[LUT_SEVERITY_ERROR] > 0 ||
        (self->counts[LUT_SEVERITY_WARNING] > 0 && lut_cli_has(cli, "deny")))
        cli->exit = LUT_EXIT_FOUND;
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    const char *sarif = lut_cli_string(cli, "sarif"), *deny = lut_cli_string(cli, "deny");
    gboolean sarif_to_stdout = g_strcmp0(sarif, "-") == 0;
    gint max_ms = 0;
    if (deny != NULL && g_ascii_strcasecmp(deny, "warnings") != 0)
        return lut_fail(error, LUT_ERROR_INPUT, "--deny: expected warnings, found \"%s\"", deny);
    if (sarif_to_stdout && cli->json)
        return lut_fail(error, LUT_ERROR_INPUT, "--json and --sarif - both need standard output");
    /* `--sarif *.lut.json` would otherwise write the log over the first project. */
    if (sarif != NULL &&
        (g_str_has_suffix(sarif, ".lut.json") ||
         (!sarif_to_stdout && g_strv_contains((const char *const *)cli->arguments, sarif))))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--sarif takes the file to write, but %s is a project", sarif);
    if (!lut_cli_int(cli, "max-ms", 1, G_MAXINT, &max_ms, error) || lut_cli_profiles(cli) == NULL)
        return FALSE;

    Check self = {cli, {max_ms}, .tables = !sarif_to_stdout && !lut_cli_has(cli, "quiet")};
    if (sarif != NULL)
        self.sarif = tmpfile();
    if (sarif != NULL && self.sarif == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "cannot make a temporary file: %s",
                        g_strerror(errno));
    gboolean ok = check_all(&self, sarif, error);
    g_clear_pointer(&self.sarif, fclose);
    return ok;
}

const LutCliCommand lut_cmd_check = {
    .name = "check",
    .arguments = "PROJECT...",
    .summary = "Find mistakes in projects, and show their timing and net drive",
    .description = "Exits with 1 on errors, and with 2 if a file cannot be read; the other files\n"
                   "are still checked. A project accepts a warning with\n"
                   "\"allow\": { \"ID\": \"the reason\" }.",
    .options =
        (const LutOption[]){
            {"deny", 0, "warnings", "Exit with 1 on warnings too"},
            {"max-ms", 0, "MS", "Make a refresh that takes longer an error"},
            {"sarif", 0, "FILE", "Also write the findings as SARIF; - is standard output"},
            {"quiet", 'q', NULL, "Show the findings only"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .run = run,
};
