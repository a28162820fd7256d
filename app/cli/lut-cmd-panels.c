#include "app/cli/lut-cli-inputs.h"

static const char *basis_of(const LutProfileInfo *info, const char *name)
{
    const LutFactGroup *group = lut_profile_info_group(info, name);
    return group != NULL ? lut_basis_names[group->basis] : "unknown";
}

static void add_groups(const LutProfileInfo *info, cJSON *facts)
{
    for (guint i = 0; i < info->n_groups; i++) {
        const LutFactGroup *group = &info->groups[i];
        cJSON *object = cJSON_AddObjectToObject(facts, group->name);
        cJSON_AddStringToObject(object, "basis", lut_basis_names[group->basis]);
        cJSON_AddStringToObject(object, "source", group->source);
        cJSON *assumed = cJSON_AddArrayToObject(object, "assumed");
        for (const char *const *fact = group->assumed; *fact != NULL; fact++)
            cJSON_AddItemToArray(assumed, cJSON_CreateString(*fact));
    }
}

static void add_panel(const LutPanel *panel, cJSON *object)
{
    const LutController *controller = panel->controller;
    cJSON_AddStringToObject(object, "id", panel->info.id);
    cJSON_AddStringToObject(object, "name", panel->info.name);
    cJSON_AddStringToObject(object, "controller", controller->info.id);
    cJSON_AddNumberToObject(object, "width", panel->width);
    cJSON_AddNumberToObject(object, "height", panel->height);
    cJSON_AddNumberToObject(object, "otp_size", controller->programming.size);
    cJSON_AddBoolToObject(object, "built_in", !panel->info.file && !controller->info.file);
    cJSON *colors = cJSON_AddArrayToObject(object, "colors");
    for (LutColor color = 0; color < LUT_N_COLORS; color++)
        if (panel->colors & 1U << color)
            cJSON_AddItemToArray(colors, cJSON_CreateString(lut_color_names[color]));
    cJSON *modes = cJSON_AddArrayToObject(object, "modes");
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++)
        if (controller->modes[mode].present)
            cJSON_AddItemToArray(modes, cJSON_CreateString(lut_mode_names[mode]));
    cJSON *facts = cJSON_AddObjectToObject(object, "facts");
    add_groups(&panel->info, facts);
    add_groups(&controller->info, facts);
}

static void print_facts(const LutCli *cli, const LutProfileInfo *info)
{
    lut_cli_print(cli, "\n%s (%s)\n", info->name, info->file != NULL ? info->file : "built in");
    for (guint i = 0; i < info->n_groups; i++) {
        const LutFactGroup *group = &info->groups[i];
        lut_cli_print(cli, "  %-12s %-10s %s\n", group->name, lut_basis_names[group->basis],
                      group->source);
        for (const char *const *fact = group->assumed; *fact != NULL; fact++)
            lut_cli_print(cli, "  %-12s %-10s %s\n", "", "assumed", *fact);
    }
}

#define ROW "%-17s %-11s %-8s %-8s %-10s %s%s\n"

static void print_row(const LutCli *cli, const LutPanel *panel)
{
    const LutProfileInfo *chip = &panel->controller->info;
    g_autofree char *size = g_strdup_printf("%ux%u", panel->width, panel->height);
    g_autoptr(GString) colors = g_string_new(NULL);
    for (LutColor color = 0; color < LUT_N_COLORS; color++)
        if (panel->colors & 1U << color)
            g_string_append_c(colors, lut_color_names[color][0]);
    lut_cli_print(cli, ROW, panel->info.id, chip->name, size, colors->str, basis_of(chip, "luts"),
                  basis_of(chip, "otp_map"),
                  panel->info.file || chip->file ? " (user profile)" : "");
}

static gboolean run(LutCli *cli, GError **error)
{
    LutProfiles *profiles = lut_cli_profiles(cli);
    if (profiles == NULL)
        return FALSE;
    gboolean all = cli->arguments[0] == NULL;
    g_auto(GStrv) ids = all ? lut_profiles_panel_ids(profiles) : g_strdupv(cli->arguments);
    cJSON *list = cJSON_AddArrayToObject(cli->result, "panels");
    if (all)
        lut_cli_print(cli, ROW, "PANEL", "CONTROLLER", "SIZE", "COLOURS", "LUTS", "OTP MAP", "");
    for (char **id = ids; *id != NULL; id++) {
        const LutPanel *panel = lut_profiles_panel(profiles, *id, cli->report);
        if (panel == NULL)
            continue;
        add_panel(panel, lut_cli_json_append(list));
        if (all) {
            print_row(cli, panel);
        } else {
            print_facts(cli, &panel->info);
            print_facts(cli, &panel->controller->info);
        }
    }
    if (all)
        lut_cli_print(cli, "\n`lutc panels ID` gives the source of every group of facts.\n");
    return lut_report_n_errors(cli->report) == 0;
}

const LutCliCommand lut_cmd_panels = {
    .name = "panels",
    .arguments = "[ID...]",
    .summary = "List the supported panels, and on what basis",
    .max_arguments = G_MAXUINT,
    .run = run,
};
