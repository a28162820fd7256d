#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-decompile.h"
#include "formats/lut-dump.h"
#include "lib/lut-words.h"

static gboolean read_backup(const char *text, LutDecompileOptions *options, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    guint64 slot, segment;
    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[0], 10, 1, LUT_MAX_BACKUPS, &slot, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, LUT_MAX_RANGES - 1, &segment, NULL))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--backup takes a slot and a segment, such as 2=3, not \"%.40s\"", text);
    options->replaces[slot - 1] = (gint)segment;
    return TRUE;
}

static gboolean read_options(const LutCli *cli, LutDecompileOptions *options, GError **error)
{
    options->raw = lut_cli_has(cli, "raw");
    if (lut_cli_has(cli, "mode"))
        options->mode = lut_words_find(lut_cli_string(cli, "mode"), lut_mode_names);
    for (const char *const *text = lut_cli_strings(cli, "backup"); *text != NULL; text++)
        if (!read_backup(*text, options, error))
            return FALSE;
    return lut_cli_int(cli, "bank", 0, LUT_MAX_BANKS - 1, &options->bank, error);
}

static gboolean run(LutCli *cli, GError **error)
{
    LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
    const LutPanel *panel = read_options(cli, &options, error) ? lut_cli_panel(cli) : NULL;
    if (panel == NULL)
        return FALSE;
    g_autoptr(GBytes) dump = lut_dump_load(cli->arguments[0], panel->controller, cli->report);
    g_autoptr(LutProject) project =
        dump != NULL ? lut_decompile(dump, panel, &options, cli->report) : NULL;
    if (project == NULL)
        return FALSE;

    gint bank = options.bank >= 0
                    ? options.bank
                    : lut_otp_bank_in_force(panel->controller->map, g_bytes_get_data(dump, NULL));
    /* Not the file's name: the same bytes give the same project, whatever form they came in. */
    g_autofree char *name = g_strdup_printf("OTP of a %s", panel->info.id);
    lut_project_set_name(project, name);
    cJSON_AddNumberToObject(cli->result, "bank", bank);
    cJSON_AddStringToObject(cli->result, "mode", lut_mode_names[project->mode]);
    cJSON_AddNumberToObject(cli->result, "segments", project->segments->len);
    return lut_cli_write_project(cli, project, error);
}

const LutCliCommand lut_cmd_decompile = {
    .name = "decompile",
    .arguments = "DUMP",
    .summary = "Turn an OTP dump into a project",
    .description =
        "DUMP is raw bytes, Intel HEX or pasted hex text. The project builds to the same "
        "bank byte for byte, the maker's area aside.",
    .options =
        (const LutOption[]){
            LUT_OPTION_PANEL(LUT_OPTION_REQUIRED),
            {"bank", 0, "N", "The bank to read (default: the one that the chip would use)"},
            {"mode", 0, "bw|bwr", "The mode, for a bank that does not store it"},
            {"backup", 0, "SLOT=SEGMENT", "The segment that a burned backup replaces",
             LUT_OPTION_REPEATS},
            {"raw", 0, NULL, "Keep every range as a raw block"},
            LUT_OPTION_OUTPUT("PROJECT", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
