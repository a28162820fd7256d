#include "app/cli/lut-cli.h"
#include "lut-config.h"

const LutCliCommand *const lut_cli_commands[] = {
    NULL,
};

const LutOption lut_cli_common_options[] = {
    {"profiles", 0, "DIR", "Also read controller and panel profiles from DIR", LUT_OPTION_REPEATS},
    {"json", 0, NULL, "Print one JSON object, for errors too"},
    {"help", 'h', NULL, "Show this help"},
    {NULL},
};
