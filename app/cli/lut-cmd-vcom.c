#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-vcom.h"
#include "lib/lut-words.h"

static gboolean measure(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    LutVcom vcom;
    if (!lut_vcom_measure(device, &vcom, error))
        return FALSE;
    cJSON_AddRawToObject(cli->result, "vcom_dc", lut_milli(vcom.mv).text);
    cJSON_AddNumberToObject(cli->result, "code", vcom.code);
    cJSON_AddBoolToObject(cli->result, "at_limit", vcom.at_limit);
    lut_cli_progress(NULL, 0);
    lut_cli_print(cli, "VCOM is %s V (code %02Xh)%s\n", lut_milli(vcom.mv).text, vcom.code,
                  device->link->emulated ? ", emulated" : "");
    if (vcom.at_limit)
        lut_cli_say("lutc: warning: that is an end of the controller's range, so the true level "
                    "may lie beyond it\n");
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    const LutPanel *panel = lut_cli_panel(cli);
    return panel != NULL && lut_vcom_check_support(panel->controller, error) &&
           lut_cli_with_device(cli, panel, FALSE, measure, NULL, error);
}

const LutCliCommand lut_cmd_vcom = {
    .name = "vcom",
    .summary = "Have the controller measure its panel's VCOM",
    .description = "Takes about 5 s and burns nothing. The result is the value for vcom_dc in a "
                   "project.",
    .options =
        (const LutOption[]){
            LUT_OPTIONS_DEVICE,
            LUT_OPTION_PANEL(LUT_OPTION_REQUIRED),
            {NULL},
        },
    .run = run,
};
