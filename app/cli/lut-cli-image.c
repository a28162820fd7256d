#include "app/cli/lut-cli-image.h"

#include "app/cli/lut-cli-content.h"
#include "formats/lut-hex.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"

#define MAX_LISTED 20

LutImage *lut_cli_image_and_project(LutCli *cli, const LutPanel **panel, LutProject **project,
                                    GError **error)
{
    *project = NULL;
    g_auto(LutCliContent) content = {0};
    if (!lut_cli_content_open(cli, cli->arguments[0], &content, error) ||
        !lut_cli_content_finish(cli, &content, NULL, error))
        return NULL;
    *panel = content.panel;
    if (content.project == NULL)
        return g_steal_pointer(&content.dump);

    const char *given = lut_cli_string(cli, "panel");
    if (given != NULL && g_ascii_strcasecmp(given, content.panel->info.id) != 0) {
        lut_fail(error, LUT_ERROR_INPUT, "%s is a project for %s, but --panel says %s",
                 cli->arguments[0], content.panel->info.id, given);
        return NULL;
    }
    LutImage *image = lut_project_to_image(content.project, 0, cli->report);
    if (image != NULL)
        lut_project_note_duties(content.project, cli->report);
    *project = g_steal_pointer(&content.project);
    return image;
}

LutImage *lut_cli_image(LutCli *cli, const LutPanel **panel, GError **error)
{
    g_autoptr(LutProject) project = NULL;
    return lut_cli_image_and_project(cli, panel, &project, error);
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
