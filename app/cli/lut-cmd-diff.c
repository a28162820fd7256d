#include "app/cli/lut-cli-content.h"
#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-diff.h"

static void show(LutCli *cli, const GPtrArray *differences)
{
    cJSON_AddBoolToObject(cli->result, "same", differences->len == 0);
    cJSON *list = cJSON_AddArrayToObject(cli->result, "differences");
    for (guint i = 0; i < differences->len; i++) {
        const LutDifference *difference = differences->pdata[i];
        cJSON *object = lut_cli_json_append(list);
        cJSON_AddStringToObject(object, "place", difference->place);
        cJSON_AddStringToObject(object, "from", difference->from);
        cJSON_AddStringToObject(object, "to", difference->to);
        lut_cli_print(cli, "%s: %s -> %s\n", difference->place, difference->from, difference->to);
    }
    if (differences->len == 0)
        lut_cli_print(cli, "no differences\n");
    else
        cli->exit = LUT_EXIT_FOUND;
}

static gboolean run(LutCli *cli, GError **error)
{
    g_auto(LutCliContent) a = {0};
    g_auto(LutCliContent) b = {0};
    if (!lut_cli_content_open(cli, cli->arguments[0], &a, error) ||
        !lut_cli_content_open(cli, cli->arguments[1], &b, error) ||
        !lut_cli_content_finish(cli, &a, b.panel, error) ||
        !lut_cli_content_finish(cli, &b, a.panel, error))
        return FALSE;
    lut_report_set_source(cli->report, NULL, NULL);
    g_autoptr(GPtrArray) differences =
        lut_diff(&(LutDiffSide){a.panel, a.project, a.dump},
                 &(LutDiffSide){b.panel, b.project, b.dump}, cli->report);
    if (differences != NULL)
        show(cli, differences);
    return differences != NULL;
}

const LutCliCommand lut_cmd_diff = {
    .name = "diff",
    .arguments = "A B",
    .summary = "Compare two projects or dumps",
    .description = "Compares effective values; segments, stages and phases count from 0. Against a "
                   "dump, a project counts as what it would burn. A dump needs --panel unless the "
                   "other file is a project. Exits with 1 if they differ.",
    .options = (const LutOption[]){LUT_OPTION_PANEL(0), {NULL}},
    .min_arguments = 2,
    .max_arguments = 2,
    .run = run,
};
