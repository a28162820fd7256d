/* The PROJECT|IMAGE argument of burn and verify, and their lists of mismatches. */
#pragma once

#include "app/cli/lut-cli.h"
#include "lib/lut-image.h"
#include "lib/lut-project.h"

/* The image of the first argument, and its panel: the project's own, or that of --panel. Returns
 * NULL with @error set or with errors in the command's report. */
LutImage *lut_cli_image(LutCli *cli, const LutPanel **panel, GError **error);

/* The same, and *@project gets the project, or NULL for an image. */
LutImage *lut_cli_image_and_project(LutCli *cli, const LutPanel **panel, LutProject **project,
                                    GError **error);

/* Lists the first of @mismatches on standard error, and all of them in the JSON. @otp tells the
 * layout. */
void lut_cli_show_mismatches(LutCli *cli, const GArray *mismatches, const LutController *controller,
                             const guint8 *otp);

/* Adds @bank to the JSON, as null if it is negative. */
void lut_cli_add_bank(cJSON *object, const char *key, gint bank);
