#include "app/cli/lut-cli-inputs.h"
#include "lib/lut-starter.h"
#include "lib/lut-words.h"

static gint choice(const LutCli *cli, const char *option, const char *const *names, gint fallback)
{
    const char *word = lut_cli_string(cli, option);
    return word != NULL ? lut_words_find(word, names) : fallback;
}

static gboolean run(LutCli *cli, GError **error)
{
    const LutPanel *panel = lut_cli_panel(cli);
    if (panel == NULL)
        return FALSE;
    g_autoptr(LutProject) project =
        lut_starter_new(panel, choice(cli, "mode", lut_mode_names, panel->mode),
                        choice(cli, "template", lut_starter_names, LUT_STARTER_FULL), error);
    if (project == NULL)
        return FALSE;
    if (lut_cli_has(cli, "name"))
        lut_project_set_name(project, lut_cli_string(cli, "name"));
    if (panel->controller->codec == NULL)
        lut_report_add(
            cli->report, LUT_SEVERITY_NOTE, "no-luts", NULL,
            "the %s takes no LUTs: the project holds only voltages and a frame rate, and "
            "the panel refreshes from its own OTP",
            panel->controller->info.name);
    return lut_cli_write_project(cli, project, error);
}

const LutCliCommand lut_cmd_new = {
    .name = "new",
    .summary = "Start a project from a DC-balanced waveform",
    .options =
        (const LutOption[]){
            LUT_OPTION_PANEL(LUT_OPTION_REQUIRED),
            {"template", 0, "full|fast|grey4", "The kind of refresh (default: full)"},
            {"mode", 0, "bw|bwr", "Two colours or three (default: the panel's)"},
            {"name", 0, "TEXT", "The project's name"},
            LUT_OPTION_OUTPUT("PROJECT", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .run = run,
};
