/* Panels and projects, as named on the command line. A failure leaves its errors in the command's
 * report, and returns NULL. */
#pragma once

#include "app/cli/lut-cli.h"
#include "formats/lut-project-file.h"

#define LUT_OPTION_PANEL(flags)                                                                    \
    {                                                                                              \
        "panel", 0, "ID", "The panel; `lutc panels` lists them", flags                             \
    }
#define LUT_OPTION_OUTPUT(value, flags)                                                            \
    {                                                                                              \
        "output", 'o', value, "Where to write; - is standard output", flags                        \
    }

/* The built-in profiles and the user's, loaded on first use. */
LutProfiles *lut_cli_profiles(LutCli *cli);

/* The panel that --panel names. */
const LutPanel *lut_cli_panel(LutCli *cli);

/* A project that is within the chip's limits. */
LutProject *lut_cli_project(LutCli *cli, const char *path);

/* Reads --temp, if given. */
gboolean lut_cli_celsius(const LutCli *cli, gint *celsius, GError **error);

/* Writes a project to the file named by --output. */
gboolean lut_cli_write_project(LutCli *cli, const LutProject *project, GError **error);
