#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-image.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-otp-read.h"
#include "lib/lut-words.h"

static gboolean verify(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    const LutImage *image = data;
    g_autofree guint8 *chip = lut_device_read_otp(device, image->bytes, cli->report, error);
    if (chip == NULL)
        return FALSE;
    gint bank;
    g_autoptr(GArray) mismatches = lut_image_verify(image, chip, &bank);
    g_autofree char *where = bank >= 0 ? g_strdup_printf("bank %d", bank) : g_strdup("the OTP");
    const char *emulated = device->link->emulated ? " (emulated)" : "";
    lut_cli_add_bank(cli->result, "bank", bank);
    cJSON_AddBoolToObject(cli->result, "matches", mismatches->len == 0);
    if (mismatches->len == 0) {
        lut_cli_print(cli, "Verified: %s matches %s%s.\n", where, cli->arguments[0], emulated);
    } else {
        lut_cli_print(cli, "Mismatch: %s differs from %s in %u byte%s%s.\n", where,
                      cli->arguments[0], mismatches->len, lut_plural(mismatches->len), emulated);
        cli->exit = LUT_EXIT_FOUND;
    }
    /* Name the fields by the layout that should be there. */
    lut_image_place(image, bank, chip);
    lut_cli_show_mismatches(cli, mismatches, image->controller, chip);
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    const LutPanel *panel = NULL;
    g_autoptr(LutImage) image = lut_cli_image(cli, &panel, error);
    return image != NULL && lut_cli_with_device(cli, panel, FALSE, verify, image, error);
}

const LutCliCommand lut_cmd_verify = {
    .name = "verify",
    .arguments = "PROJECT|IMAGE",
    .summary = "Compare a panel's OTP with a project or an image",
    .description = "A project is compared with the bank in force: every byte, blank ones too, the\n"
                   "maker's areas aside. A difference is exit 1.",
    .options = (const LutOption[]){LUT_OPTIONS_DEVICE, LUT_OPTION_PANEL(0), {NULL}},
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
