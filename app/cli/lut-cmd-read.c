#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-image.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-otp-read.h"
#include "formats/lut-ihex.h"

static gboolean write_dump(LutCli *cli, const guint8 *otp, guint size, GError **error)
{
    if (g_strcmp0(lut_cli_string(cli, "format"), "ihex") != 0)
        return lut_cli_write(cli, otp, size, error);
    g_autofree char *text = lut_ihex_format(otp, size);
    return lut_cli_write_text(cli, text, error);
}

static gboolean read_chip(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    const LutController *controller = device->panel->controller;
    guint size = controller->programming.size;
    g_autofree guint8 *otp = lut_device_read_otp(device, NULL, cli->report, error);
    if (otp == NULL || !write_dump(cli, otp, size, error))
        return FALSE;

    g_autofree char *hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, otp, size);
    cJSON_AddNumberToObject(cli->result, "size", size);
    cJSON_AddStringToObject(cli->result, "sha256", hash);
    g_autoptr(GString) summary = g_string_new(NULL);
    g_string_printf(summary, "Read %u bytes%s", size, device->link->emulated ? " (emulated)" : "");
    if (controller->map != NULL) {
        gint bank = lut_otp_bank_in_force(controller->map, otp);
        guint left = lut_otp_banks_left(controller->map, otp);
        lut_cli_add_bank(cli->result, "bank", bank);
        cJSON_AddNumberToObject(cli->result, "banks_left", left);
        if (bank >= 0)
            g_string_append_printf(summary, ": bank %d is in force", bank);
        else
            g_string_append(summary, ": no bank is valid");
        g_string_append_printf(summary, "; banks left: %u", left);
    }
    if (!g_str_equal(lut_cli_string(cli, "output"), "-"))
        lut_cli_print(cli, "%s.\n", summary->str);
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    const LutPanel *panel = lut_cli_panel(cli);
    return panel != NULL && lut_cli_with_device(cli, panel, FALSE, read_chip, NULL, error);
}

const LutCliCommand lut_cmd_read = {
    .name = "read",
    .summary = "Read a panel's whole OTP",
    .options =
        (const LutOption[]){
            LUT_OPTIONS_DEVICE,
            LUT_OPTION_PANEL(LUT_OPTION_REQUIRED),
            {"format", 'f', "otp|ihex", "Raw bytes (the default) or Intel HEX"},
            LUT_OPTION_OUTPUT("DUMP", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .run = run,
};
