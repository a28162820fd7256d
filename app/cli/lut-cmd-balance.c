#include "app/cli/lut-cli-inputs.h"
#include "lib/lut-balance.h"
#include "lib/lut-words.h"

static void show_block(LutCli *cli, const LutProject *project, guint index, guint added,
                       cJSON *blocks)
{
    g_autofree char *path = NULL;
    g_autofree char *title = lut_project_block_title(project, index);
    const LutSegment *segment = lut_project_block(project, index, &path);
    cJSON *block = lut_cli_json_append(blocks);
    cJSON_AddStringToObject(block, "path", path);
    cJSON_AddNumberToObject(block, "added_frames", added);
    if (cli->json)
        return;
    if (segment->raw_size > 0 || project->panel->controller->codec == NULL)
        lut_cli_say("%s: left alone, since its LUTs are not known\n", title);
    else if (added == 0)
        lut_cli_say("%s: already balanced\n", title);
    else
        lut_cli_say("%s: added %u frame%s at the start\n", title, added, lut_plural(added));
}

static gboolean run(LutCli *cli, GError **error)
{
    g_autoptr(LutProject) project = lut_cli_project(cli, cli->arguments[0]);
    if (project == NULL)
        return FALSE;
    g_autofree guint *added = g_new0(guint, lut_project_n_blocks(project));
    if (!lut_balance_project(project, added, error) || !lut_cli_write_project(cli, project, error))
        return FALSE;
    cJSON *blocks = cJSON_AddArrayToObject(cli->result, "segments");
    for (guint i = 0; i < lut_project_n_blocks(project); i++)
        show_block(cli, project, i, added[i], blocks);
    return TRUE;
}

const LutCliCommand lut_cmd_balance = {
    .name = "balance",
    .arguments = "PROJECT",
    .summary = "Add the least drive that makes a project DC-balanced",
    .description = "The drive goes in at the start of each segment that has dc-static or dc-loop.\n"
                   "If one cannot be balanced, the error says why and nothing is written.",
    .options =
        (const LutOption[]){
            LUT_OPTION_OUTPUT("PROJECT", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
