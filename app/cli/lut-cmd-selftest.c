#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-selftest.h"

static void show_check(const LutCheck *check, gpointer data)
{
    LutCli *cli = data;
    const char *grade = lut_grade_names[check->grade];
    cJSON *json = lut_cli_json_append(cJSON_GetObjectItem(cli->result, "checks"));
    cJSON_AddStringToObject(json, "id", check->id);
    cJSON_AddStringToObject(json, "grade", grade);
    cJSON_AddStringToObject(json, "message", check->message);
    lut_cli_progress(NULL, 0);
    lut_cli_print(cli, "%-4s  %-11s  %s\n", grade, check->id, check->message);
}

static gboolean test_fixture(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    LutSelftestFlags flags = (lut_cli_has(cli, "no-vpp") ? LUT_SELFTEST_NO_VPP : 0) |
                             (lut_cli_has(cli, "button") ? LUT_SELFTEST_BUTTON : 0);
    cJSON_AddArrayToObject(cli->result, "checks");
    lut_cli_print(cli, "%s on %s%s\n", device->panel->info.id, device->link->name,
                  device->link->emulated ? " (emulated)" : "");
    return lut_selftest_run(device, flags, show_check, cli, error);
}

static gboolean run(LutCli *cli, GError **error)
{
    const LutPanel *panel = lut_cli_panel(cli);
    return panel != NULL &&
           lut_cli_with_device(cli, panel, !lut_cli_has(cli, "no-vpp"), test_fixture, NULL, error);
}

const LutCliCommand lut_cmd_selftest = {
    .name = "selftest",
    .summary = "Check a fixture's wiring and VPP, without burning",
    .description = "Checks read-back, BUSY, the other wires, OTP reads, the temperature sensor,\n"
                   "the glass and the VPP level.\nVPP is raised for a moment with no program "
                   "command; it is measured without a panel too, so try that first.",
    .options =
        (const LutOption[]){
            LUT_OPTIONS_DEVICE,
            LUT_OPTION_PANEL(LUT_OPTION_REQUIRED),
            {"no-vpp", 0, NULL, "Leave VPP off, as on a fixture that has no VPP circuit"},
            {"button", 0, NULL, "Also cycle the lights until the start button is pressed"},
            {NULL},
        },
    .run = run,
};
