#include "app/cli/lut-cli-image.h"

#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-dump.h"
#include "formats/lut-file.h"
#include "formats/lut-hex.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"
#include "formats/lut-text.h"
#include "lib/lut-limits.h"

#define MAX_LISTED 20

static LutImage *from_project(LutCli *cli, GBytes *content, const LutPanel **panel, GError **error)
{
    g_autofree char *text = lut_text_decode(content, LUT_TEXT_STRICT, cli->report);
    g_autoptr(LutProject) project =
        text != NULL ? lut_project_parse(text, cli->profiles, cli->report) : NULL;
    if (project == NULL || !lut_limits_check(project, cli->report))
        return NULL;
    const char *given = lut_cli_string(cli, "panel");
    if (given != NULL && g_ascii_strcasecmp(given, project->panel->info.id) != 0) {
        lut_fail(error, LUT_ERROR_INPUT, "%s is a project for %s, but --panel says %s",
                 cli->arguments[0], project->panel->info.id, given);
        return NULL;
    }
    *panel = project->panel;
    LutImage *image = lut_project_to_image(project, 0, cli->report);
    if (image != NULL)
        lut_project_note_duties(project, cli->report);
    return image;
}

static LutImage *from_dump(LutCli *cli, GBytes *content, const LutPanel **panel, GError **error)
{
    if (!lut_cli_has(cli, "panel")) {
        lut_fail(error, LUT_ERROR_INPUT,
                 "%s is not a project; for an image, --panel ID is required", cli->arguments[0]);
        return NULL;
    }
    *panel = lut_cli_panel(cli);
    if (*panel == NULL)
        return NULL;
    g_autoptr(GBytes) dump = lut_dump_parse(content, (*panel)->controller, cli->report);
    return dump != NULL ? lut_dump_to_image(dump, (*panel)->controller, cli->report) : NULL;
}

LutImage *lut_cli_image(LutCli *cli, const LutPanel **panel, GError **error)
{
    if (lut_cli_profiles(cli) == NULL)
        return NULL;
    g_autoptr(GBytes) content = lut_file_read(cli->arguments[0], error);
    if (content == NULL)
        return NULL;
    lut_report_set_source(cli->report, cli->arguments[0], NULL);
    return lut_dump_is_project(content) ? from_project(cli, content, panel, error)
                                        : from_dump(cli, content, panel, error);
}

static void add_byte(cJSON *object, const char *key, guint8 byte)
{
    g_autofree char *text = lut_hex_format(&byte, 1);
    cJSON_AddStringToObject(object, key, text);
}

void lut_cli_show_mismatches(LutCli *cli, const GArray *mismatches, const LutController *controller,
                             const guint8 *otp)
{
    cJSON *list = cJSON_AddArrayToObject(cli->result, "mismatches");
    for (guint i = 0; i < mismatches->len; i++) {
        const LutMismatch *mismatch = &g_array_index(mismatches, LutMismatch, i);
        g_autofree char *field = lut_controller_describe(controller, otp, mismatch->address);
        cJSON *object = lut_cli_json_append(list);
        cJSON_AddNumberToObject(object, "address", mismatch->address);
        add_byte(object, "expected", mismatch->expected);
        add_byte(object, "found", mismatch->found);
        cJSON_AddStringToObject(object, "field", field);
        g_autofree char *line =
            i < MAX_LISTED ? lut_mismatch_describe(mismatch, controller, otp) : NULL;
        if (line != NULL)
            lut_cli_say("  %s\n", line);
    }
    if (mismatches->len > MAX_LISTED)
        lut_cli_say("  and %u more; --json lists them all\n", mismatches->len - MAX_LISTED);
}

void lut_cli_add_bank(cJSON *object, const char *key, gint bank)
{
    cJSON_AddItemToObject(object, key, bank >= 0 ? cJSON_CreateNumber(bank) : cJSON_CreateNull());
}
