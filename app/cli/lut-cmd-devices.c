#include "app/cli/lut-cli.h"
#include "devices/lut-usb.h"

static gboolean restart(LutCli *cli, const char *port, GError **error)
{
    if (!lut_usb_enter_bootloader(port, error))
        return FALSE;
    cJSON_AddStringToObject(cli->result, "bootloader", port);
    lut_cli_print(cli, "The bridge at port %s is restarting into its bootloader: %s.\n", port,
                  lut_usb_state_advice(LUT_USB_BOOTLOADER));
    return TRUE;
}

static void show(LutCli *cli, const LutUsbBridge *bridge, cJSON *json)
{
    g_autofree char *programmer = g_strconcat("usb:port=", bridge->port, NULL);
    const char *advice = lut_usb_state_advice(bridge->state);
    cJSON_AddStringToObject(json, "port", bridge->port);
    cJSON_AddStringToObject(json, "programmer", programmer);
    cJSON_AddStringToObject(json, "state", lut_usb_state_name(bridge->state));
    if (bridge->firmware != NULL)
        cJSON_AddStringToObject(json, "firmware", bridge->firmware);
    if (advice != NULL)
        cJSON_AddStringToObject(json, "advice", advice);
    lut_cli_print(cli, "%-20s %-9s %s%s%s\n", programmer,
                  bridge->firmware != NULL ? bridge->firmware : "-",
                  lut_usb_state_name(bridge->state), advice != NULL ? ": " : "",
                  advice != NULL ? advice : "");
}

static gboolean run(LutCli *cli, GError **error)
{
    if (lut_cli_has(cli, "bootloader"))
        return restart(cli, lut_cli_string(cli, "bootloader"), error);
    g_autoptr(GPtrArray) bridges = lut_usb_list(error);
    if (bridges == NULL)
        return FALSE;
    cJSON *array = cJSON_AddArrayToObject(cli->result, "devices");
    if (bridges->len == 0)
        lut_cli_print(cli, "No bridge is plugged in. The emulator needs none: -p emu\n");
    else
        lut_cli_print(cli, "%-20s %-9s %s\n", "PROGRAMMER", "FIRMWARE", "STATE");
    for (guint i = 0; i < bridges->len; i++)
        show(cli, bridges->pdata[i], lut_cli_json_append(array));
    return TRUE;
}

const LutCliCommand lut_cmd_devices = {
    .name = "devices",
    .summary = "List the USB bridges",
    .description = "Listing does not disturb a bridge that is in use.\nFor firmware that was built "
                   "with another USB id, set LUTC_USB_ID=VVVV:PPPP.",
    .options =
        (const LutOption[]){
            {"bootloader", 0, "PORT", "Restart the bridge at PORT to take new firmware"},
            {NULL},
        },
    .run = run,
};
