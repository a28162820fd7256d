#include "app/cli/lut-cli.h"
#include "lut-config.h"

extern const LutCliCommand lut_cmd_panels;
extern const LutCliCommand lut_cmd_new;
extern const LutCliCommand lut_cmd_import;
extern const LutCliCommand lut_cmd_build;
extern const LutCliCommand lut_cmd_decompile;
extern const LutCliCommand lut_cmd_probe;
extern const LutCliCommand lut_cmd_diff;
extern const LutCliCommand lut_cmd_map;
extern const LutCliCommand lut_cmd_check;
extern const LutCliCommand lut_cmd_preview;
extern const LutCliCommand lut_cmd_balance;
extern const LutCliCommand lut_cmd_scale;
extern const LutCliCommand lut_cmd_read;
extern const LutCliCommand lut_cmd_burn;
extern const LutCliCommand lut_cmd_verify;
extern const LutCliCommand lut_cmd_refresh;
extern const LutCliCommand lut_cmd_devices;
extern const LutCliCommand lut_cmd_selftest;
extern const LutCliCommand lut_cmd_vcom;
extern const LutCliCommand lut_cmd_station_seal;
extern const LutCliCommand lut_cmd_station_show;
extern const LutCliCommand lut_cmd_station_run;
extern const LutCliCommand lut_cmd_station_export;
extern const LutCliCommand lut_cmd_station_report;
extern const LutCliCommand lut_cmd_station_lookup;
extern const LutCliCommand lut_cmd_station_merge;

// clang-format off
const LutCliCommand *const lut_cli_commands[] = {
    &lut_cmd_panels,
    &lut_cmd_new,
    &lut_cmd_import,
    &lut_cmd_build,
    &lut_cmd_decompile,
    &lut_cmd_probe,
    &lut_cmd_diff,
    &lut_cmd_map,
    &lut_cmd_check,
    &lut_cmd_preview,
    &lut_cmd_balance,
    &lut_cmd_scale,
    &lut_cmd_read,
    &lut_cmd_burn,
    &lut_cmd_verify,
    &lut_cmd_refresh,
    &lut_cmd_devices,
    &lut_cmd_selftest,
    &lut_cmd_vcom,
    &lut_cmd_station_seal,
    &lut_cmd_station_show,
    &lut_cmd_station_run,
    &lut_cmd_station_export,
    &lut_cmd_station_report,
    &lut_cmd_station_lookup,
    &lut_cmd_station_merge,
    NULL,
};
// clang-format on

const LutOption lut_cli_common_options[] = {
    {"profiles", 0, "DIR", "Also read controller and panel profiles from DIR", LUT_OPTION_REPEATS},
    {"json", 0, NULL, "Print one JSON object, for errors too"},
    {"help", 'h', NULL, "Show this help"},
    {NULL},
};
