#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-build.h"

static gboolean run(LutCli *cli, GError **error)
{
    LutBuildOptions options = {.celsius = LUT_ROOM_CELSIUS,
                               .assumed_layout = lut_cli_has(cli, "assumed-layout")};
    gint bank = 0;
    if (!lut_cli_celsius(cli, &options.celsius, error) ||
        !lut_cli_int(cli, "bank", 0, LUT_MAX_BANKS - 1, &bank, error))
        return FALSE;
    options.bank = bank;
    g_autoptr(LutProject) project = lut_cli_project(cli, cli->arguments[0]);
    if (project == NULL)
        return FALSE;

    const LutBuildFormat *format = lut_build_format(lut_cli_string(cli, "format"));
    g_autoptr(GBytes) bytes = format->build(project, &options, cli->report);
    if (bytes == NULL)
        return FALSE;
    cJSON_AddStringToObject(cli->result, "format", format->name);
    cJSON_AddNumberToObject(cli->result, "size", (double)g_bytes_get_size(bytes));
    return lut_cli_write(cli, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

const LutCliCommand lut_cmd_build = {
    .name = "build",
    .arguments = "PROJECT",
    .summary = "Compile a project to commands, an OTP image or source code",
    .description =
        "otp and ihex cover the whole OTP, and are blank outside the bank.\n"
        "c, python, rust and csv hold every segment; commands, devicetree and svg hold one.",
    .options =
        (const LutOption[]){
            {"format", 'f', "commands|otp|ihex|c|python|rust|devicetree|csv|svg", "What to write",
             LUT_OPTION_REQUIRED},
            {"temp", 0, "C", "Chooses the segment, where one is written (default: 25)"},
            {"bank", 0, "N", "The bank of an OTP image (default: 0)"},
            {"assumed-layout", 0, NULL, "Build an OTP image although its layout is assumed"},
            LUT_OPTION_OUTPUT("FILE", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
