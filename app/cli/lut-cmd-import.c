#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-hex.h"
#include "formats/lut-import.h"

static void describe(const LutImportSet *set, cJSON *object)
{
    cJSON_AddStringToObject(object, "name", set->name);
    cJSON_AddNumberToObject(object, "line", set->line);
    cJSON *aliases = cJSON_AddArrayToObject(object, "aliases");
    for (guint i = 0; i < set->aliases->len; i++)
        cJSON_AddItemToArray(aliases, cJSON_CreateString(set->aliases->pdata[i]));
    if (set->segments != NULL)
        cJSON_AddNumberToObject(object, "segments", set->segments->len);
    cJSON *commands = cJSON_AddArrayToObject(object, "commands");
    for (guint i = 0; i < set->commands->len; i++) {
        const LutCommand *command = set->commands->pdata[i];
        g_autofree char *data = lut_hex_format(command->data, command->size);
        g_autofree char *line = g_strdup_printf("%02X %s", command->opcode, data);
        cJSON_AddItemToArray(commands, cJSON_CreateString(line));
    }
}

static void list(LutCli *cli, const GPtrArray *sets)
{
    cJSON *array = cJSON_AddArrayToObject(cli->result, "sets");
    for (guint i = 0; i < sets->len; i++) {
        const LutImportSet *set = sets->pdata[i];
        lut_cli_print(cli, "%s\n", set->name);
        describe(set, lut_cli_json_append(array));
    }
}

static gboolean run(LutCli *cli, GError **error)
{
    gboolean lists = lut_cli_has(cli, "list");
    if (!lists && (!lut_cli_has(cli, "panel") || !lut_cli_has(cli, "output")))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "import needs --panel ID and -o PROJECT, or --list");
    const LutPanel *panel = lut_cli_has(cli, "panel") ? lut_cli_panel(cli) : NULL;
    if (lut_cli_has(cli, "panel") && panel == NULL)
        return FALSE;

    LutImportOptions options = {lut_cli_strings(cli, "define"), lut_cli_strings(cli, "map")};
    g_autoptr(LutImport) import = lut_import_load(cli->arguments[0], &options, cli->report);
    if (import == NULL)
        return FALSE;
    cJSON_AddStringToObject(cli->result, "form", lut_import_form(import));
    if (lists) {
        list(cli, lut_import_sets(import));
        return TRUE;
    }
    const LutImportSet *set = lut_import_choose(import, lut_cli_string(cli, "set"), cli->report);
    if (set == NULL)
        return FALSE;
    describe(set, cJSON_AddObjectToObject(cli->result, "set"));
    g_autoptr(LutProject) project = lut_import_set_to_project(set, panel, cli->report);
    return project != NULL && lut_cli_write_project(cli, project, error);
}

const LutCliCommand lut_cmd_import = {
    .name = "import",
    .arguments = "FILE",
    .summary = "Make a project from a driver, pasted hex or a capture",
    .description =
        "FILE is C, C++, Python, Rust, devicetree, hex, a command list, a trace, or CSV from\n"
        "lutc or a logic analyser; - is standard input. It is read, never run. Everything that\n"
        "had to be assumed is printed.",
    .options =
        (const LutOption[]){
            LUT_OPTION_PANEL(0),
            {"list", 0, NULL, "Print the names of the sets in FILE"},
            {"set", 0, "NAME",
             "The set to import, if there are several; a part of its name will do"},
            {"map", 0, "22=NAME", "Send table NAME to 22h; in a capture, dc=NAME names a column",
             LUT_OPTION_REPEATS},
            {"define", 'D', "NAME=VALUE", "A constant from a header that is absent",
             LUT_OPTION_REPEATS},
            LUT_OPTION_OUTPUT("PROJECT", 0),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
