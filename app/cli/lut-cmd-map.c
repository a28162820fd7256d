#include "app/cli/lut-cli-content.h"
#include "app/cli/lut-cli-image.h"
#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-hex.h"
#include "formats/lut-otp-codec.h"
#include "lib/lut-otp-regions.h"

#define BYTES_PER_LINE 16

/* One line for each field, stage or run of unnamed bytes. */
static void show_bytes(const LutCli *cli, const LutImage *image, LutSpan span)
{
    for (guint at = span.at, size; at < span.at + span.size; at += size) {
        g_autofree char *name = lut_controller_describe(image->controller, image->bytes, at);
        for (size = 1; size < BYTES_PER_LINE && at + size < span.at + span.size; size++) {
            g_autofree char *next =
                lut_controller_describe(image->controller, image->bytes, at + size);
            if (!g_str_equal(name, next))
                break;
        }
        g_autofree char *bytes = lut_hex_format(image->bytes + at, size);
        lut_cli_print(cli, "      %04X  %-17s  %s\n", at, bytes, name);
    }
}

static void add_region(cJSON *list, const LutRegion *region)
{
    cJSON *object = lut_cli_json_append(list);
    cJSON_AddNumberToObject(object, "address", region->span.at);
    cJSON_AddNumberToObject(object, "size", region->span.size);
    lut_cli_add_bank(object, "bank", region->bank);
    cJSON_AddStringToObject(object, "kind", lut_region_kind_names[region->kind]);
    cJSON_AddStringToObject(object, "name", region->name);
    cJSON_AddStringToObject(object, "state", lut_region_state_names[region->state]);
    cJSON_AddStringToObject(object, "detail", region->detail);
}

/* Lists the regions of @bank, or with -1 those outside any. */
static void show_regions(const LutCli *cli, const LutImage *image, const GArray *regions, gint bank)
{
    for (guint i = 0; i < regions->len; i++) {
        const LutRegion *region = &g_array_index(regions, LutRegion, i);
        gboolean blank = region->state == LUT_REGION_BLANK;
        if (region->bank != bank)
            continue;
        lut_cli_print(cli, "  %04X-%04X  %-16s  %s\n", region->span.at,
                      region->span.at + region->span.size - 1, region->name,
                      blank ? "blank" : region->detail);
        if (!blank && lut_cli_has(cli, "bytes"))
            show_bytes(cli, image, region->span);
    }
}

static void show(LutCli *cli, const LutImage *image, LutMode mode)
{
    const LutController *controller = image->controller;
    const LutOtpMap *map = controller->map;
    const char *basis = map != NULL ? lut_basis_names[map->basis] : "unknown";
    gint in_force = map != NULL ? lut_otp_bank_in_force(map, image->bytes) : -1;
    g_autoptr(GArray) regions = lut_otp_regions(controller, image->bytes, mode);
    g_autofree char *room = lut_otp_describe_room(controller, image->bytes);
    lut_cli_print(cli, "%s, %u bytes; layout: %s\n", controller->info.name, image->length, basis);

    cJSON_AddStringToObject(cli->result, "controller", controller->info.id);
    cJSON_AddStringToObject(cli->result, "basis", basis);
    lut_cli_add_bank(cli->result, "bank_in_force", in_force);
    lut_cli_add_bank(cli->result, "banks_left",
                     map != NULL ? (gint)lut_otp_banks_left(map, image->bytes) : -1);
    cJSON_AddStringToObject(cli->result, "room", room);
    cJSON *banks = cJSON_AddArrayToObject(cli->result, "banks");
    cJSON *list = cJSON_AddArrayToObject(cli->result, "regions");
    for (guint i = 0; i < regions->len; i++)
        add_region(list, &g_array_index(regions, LutRegion, i));

    for (guint bank = 0; map != NULL && bank < map->n_banks; bank++) {
        LutBankState state = lut_otp_bank_state(map, image->bytes, bank);
        cJSON_AddItemToArray(banks, cJSON_CreateString(lut_bank_state_names[state]));
        lut_cli_print(cli, "Bank %u: %s\n", bank, lut_bank_state_names[state]);
        if (state != LUT_BANK_BLANK)
            show_regions(cli, image, regions, (gint)bank);
    }
    show_regions(cli, image, regions, -1);
    if (map != NULL && in_force < 0)
        lut_cli_print(cli, "No bank is in force: the chip does not refresh from its OTP.\n");
    lut_cli_print(cli, "Can still be burned: %s\n", room);
}

static gboolean run(LutCli *cli, GError **error)
{
    g_auto(LutCliContent) content = {0};
    if (!lut_cli_content_open(cli, cli->arguments[0], &content, error) ||
        !lut_cli_content_finish(cli, &content, NULL, error))
        return FALSE;
    g_autoptr(LutImage) image = content.project != NULL
                                    ? lut_project_to_image(content.project, 0, cli->report)
                                    : lut_image_copy(content.dump);
    if (image == NULL)
        return FALSE;
    if (content.project != NULL)
        lut_cli_print(cli, "As a first burn would leave the chip:\n");
    show(cli, image, content.project != NULL ? content.project->mode : content.panel->mode);
    return TRUE;
}

const LutCliCommand lut_cmd_map = {
    .name = "map",
    .arguments = "PROJECT|DUMP",
    .summary = "List an OTP: what lies where, the bank in force, and the room left",
    .description = "A dump needs --panel.",
    .options =
        (const LutOption[]){
            LUT_OPTION_PANEL(0),
            {"bytes", 0, NULL, "Also list every programmed byte, with its name"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
