#include "app/cli/lut-cli-inputs.h"

LutProfiles *lut_cli_profiles(LutCli *cli)
{
    if (cli->profiles == NULL)
        cli->profiles = lut_profiles_load(lut_cli_strings(cli, "profiles"), cli->report);
    return cli->profiles;
}

const LutPanel *lut_cli_panel(LutCli *cli)
{
    LutProfiles *profiles = lut_cli_profiles(cli);
    return profiles != NULL
               ? lut_profiles_panel(profiles, lut_cli_string(cli, "panel"), cli->report)
               : NULL;
}

LutProject *lut_cli_project(LutCli *cli, const char *path)
{
    LutProfiles *profiles = lut_cli_profiles(cli);
    return profiles != NULL ? lut_project_load_valid(path, profiles, cli->report) : NULL;
}

gboolean lut_cli_celsius(const LutCli *cli, gint *celsius, GError **error)
{
    return lut_cli_int(cli, "temp", G_MININT8, G_MAXINT8, celsius, error);
}

gboolean lut_cli_write_project(LutCli *cli, const LutProject *project, GError **error)
{
    g_autofree char *text = lut_project_to_json(project);
    return lut_cli_write_text(cli, text, error);
}
