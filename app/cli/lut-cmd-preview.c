#include <math.h>

#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-listing.h"
#include "formats/lut-png.h"
#include "lib/lut-preview-sheet.h"

/* Every so many samples go into --json. */
#define JSON_STRIDE 4

static double rounded_lightness(const LutInk *ink)
{
    return round(lut_ink_lightness(ink) * 10) / 10;
}

static void add_transition(const LutTransition *transition, cJSON *object)
{
    cJSON_AddStringToObject(object, "from", lut_color_names[transition->from]);
    cJSON_AddStringToObject(object, "to", lut_color_names[transition->to]);
    if (transition->table != LUT_TABLE_NONE)
        cJSON_AddStringToObject(object, "lut", lut_table_names[transition->table]);
    cJSON_AddNumberToObject(object, "end_lightness", rounded_lightness(&transition->end));
    cJSON *curve = cJSON_AddArrayToObject(object, "lightness");
    for (guint i = 0; i < LUT_PREVIEW_N_SAMPLES; i += JSON_STRIDE)
        cJSON_AddItemToArray(curve, cJSON_CreateNumber(rounded_lightness(&transition->samples[i])));
}

static void show_result(LutCli *cli, const LutListingRange *range, const LutPreview *preview)
{
    cJSON_AddFalseToObject(cli->result, "calibrated");
    cJSON_AddStringToObject(cli->result, "caveat", LUT_PREVIEW_CAVEAT);
    cJSON_AddNumberToObject(cli->result, "segment", range->index);
    cJSON_AddNumberToObject(cli->result, "frames", preview->frames);
    cJSON_AddNumberToObject(cli->result, "duration_ms", (double)preview->duration_us / 1000);
    cJSON *transitions = cJSON_AddArrayToObject(cli->result, "transitions");
    for (guint i = 0; i < preview->n_transitions; i++)
        add_transition(&preview->transitions[i], lut_cli_json_append(transitions));
    if (g_str_equal(lut_cli_string(cli, "output"), "-"))
        return;
    lut_cli_print(cli, "%s: %s (" LUT_PREVIEW_CAVEAT ")\n", range->title, range->timing);
    for (guint i = 0; i < preview->n_transitions; i++) {
        const LutTransition *transition = &preview->transitions[i];
        lut_cli_print(cli, "  %-5s to %-5s  ends at L* %.0f\n", lut_color_names[transition->from],
                      lut_color_names[transition->to], lut_ink_lightness(&transition->end));
    }
}

static gboolean read_image(const LutCli *cli, LutPicture **picture, GError **error)
{
    if (!lut_cli_has(cli, "image"))
        return TRUE;
    g_autoptr(LutPicture) whole = lut_png_read(lut_cli_string(cli, "image"), error);
    if (whole != NULL)
        *picture = lut_picture_fit(whole, LUT_PREVIEW_SCREEN_WIDTH, LUT_PREVIEW_SCREEN_HEIGHT);
    return whole != NULL;
}

static gboolean run(LutCli *cli, GError **error)
{
    gint celsius = LUT_ROOM_CELSIUS;
    g_autoptr(LutPicture) picture = NULL;
    if (!lut_cli_celsius(cli, &celsius, error) || !read_image(cli, &picture, error))
        return FALSE;
    g_autoptr(LutProject) project = lut_cli_project(cli, cli->arguments[0]);
    if (project == NULL)
        return FALSE;
    g_autoptr(LutListing) listing = lut_listing_new(project);
    const LutListingRange *range = lut_listing_range_at(listing, celsius, cli->report);
    if (range == NULL)
        return FALSE;

    g_autofree LutPreview *preview = g_new(LutPreview, 1);
    lut_preview_init(preview, &range->waveform);
    g_autofree char *subtitle =
        g_strdup_printf("%s, %s mode; %s; %s", project->panel->info.id,
                        lut_mode_names[project->mode], range->title, range->timing);
    g_autoptr(LutPicture) sheet = lut_preview_sheet_draw(
        preview, *listing->name != '\0' ? listing->name : "Waveform", subtitle, picture);
    g_autofree char *comment =
        g_strdup_printf("lutc preview of sha256:%s; " LUT_PREVIEW_CAVEAT, listing->hash);
    g_autoptr(GBytes) png = lut_png_encode(sheet, comment);
    if (!lut_cli_write(cli, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error))
        return FALSE;
    show_result(cli, range, preview);
    return TRUE;
}

const LutCliCommand lut_cmd_preview = {
    .name = "preview",
    .arguments = "PROJECT",
    .summary = "Draw what a refresh does to each kind of pixel (uncalibrated)",
    .description = "Shows lightness against time for each transition, and the resulting picture.\n"
                   "It comes from a model that was never compared with a panel.",
    .options =
        (const LutOption[]){
            {"temp", 0, "C", "Chooses the segment (default: 25)"},
            {"image", 0, "PNG", "The picture to send (default: bars and a clock)"},
            LUT_OPTION_OUTPUT("PNG", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
