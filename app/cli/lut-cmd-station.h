/* The functions behind `lutc station`, which exist only in a build with the station. */
#pragma once

#include "app/cli/lut-cli.h"

gboolean lut_cli_station_seal(LutCli *cli, GError **error);
gboolean lut_cli_station_show(LutCli *cli, GError **error);
gboolean lut_cli_station_run(LutCli *cli, GError **error);
gboolean lut_cli_station_export(LutCli *cli, GError **error);
gboolean lut_cli_station_lookup(LutCli *cli, GError **error);
gboolean lut_cli_station_merge(LutCli *cli, GError **error);
gboolean lut_cli_station_report(LutCli *cli, GError **error);

/* Fails if @option names the file that @other is, since writing it would destroy that. */
gboolean lut_cli_station_protect(const LutCli *cli, const char *option, const char *other,
                                 GError **error);
