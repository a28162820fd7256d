/* A panel profile. Its controller is already looked up. */
#include "formats/lut-profile-reader.h"

#define MAX_SIDE 4096

static void read_glass(LutProfileReader *r, LutPanel *panel)
{
    const cJSON *item,
        *group = lut_reader_group(r, "glass", TRUE, LUT_WORDS("width", "height", "colors"));
    panel->width = lut_reader_uint(r, group, "width", 8, MAX_SIDE);
    panel->height = lut_reader_uint(r, group, "height", 1, MAX_SIDE);
    if (panel->width % 8 != 0)
        lut_json_error(r->json, lut_json_get(group, "width"), "the width must be a multiple of 8");
    const cJSON *colors =
        lut_json_array(r->json, lut_json_need(r->json, group, "colors"), 2, LUT_N_COLORS);
    cJSON_ArrayForEach (item, colors) {
        gint color = lut_json_choice(r->json, item, lut_color_names);
        panel->colors |= color >= 0 ? 1U << color : 0;
    }
}

static void read_setup(LutProfileReader *r, LutPanel *panel)
{
    const LutController *controller = panel->controller;
    const cJSON *group =
        lut_reader_group(r, "setup", TRUE, LUT_WORDS("mode", "reset_ms", "commands", "for_otp"));
    const cJSON *mode_node = lut_json_get(group, "mode");
    gint mode = lut_json_choice(r->json, mode_node, lut_mode_names);
    panel->mode = mode >= 0 ? mode : LUT_MODE_BW;
    if (group != NULL && controller->codec != NULL && !controller->modes[panel->mode].present)
        lut_json_error(r->json, mode_node != NULL ? mode_node : group, "the %s has no %s mode",
                       controller->info.name, lut_mode_names[panel->mode]);
    panel->reset_ms = controller->reset_ms;
    lut_json_uint(r->json, lut_json_get(group, "reset_ms"), 1, 1000, &panel->reset_ms);
    panel->setup = lut_reader_commands(r, controller, lut_json_need(r->json, group, "commands"));
    panel->otp_setup = lut_reader_commands(r, controller, lut_json_get(group, "for_otp"));
}

void lut_panel_read(LutProfileReader *r, LutPanel *panel)
{
    read_glass(r, panel);
    read_setup(r, panel);
}
