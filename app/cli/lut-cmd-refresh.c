#include <string.h>

#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-refresh.h"
#include "formats/lut-png.h"
#include "lib/lut-words.h"

static const char *const source_names[] = {"registers", "otp", NULL};

typedef struct {
    const LutProject *project;
    LutRefreshOptions options;
} Request;

static gboolean read_window(const char *text, LutRect *window, GError **error)
{
    guint *fields[] = {&window->x, &window->y, &window->width, &window->height};
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    gboolean ok = g_strv_length(parts) == G_N_ELEMENTS(fields);
    for (guint i = 0; ok && i < G_N_ELEMENTS(fields); i++) {
        guint64 value = 0;
        ok = g_ascii_string_to_unsigned(g_strstrip(parts[i]), 10, i >= 2, G_MAXINT, &value, NULL);
        *fields[i] = (guint)value;
    }
    return ok ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "--window %s: expected X,Y,WIDTH,HEIGHT in pixels, such as 8,16,64,32", text);
}

static gboolean read_old(const char *text, LutPattern *pattern, LutPicture **image, GError **error)
{
    gboolean is_file = strpbrk(text, "./") != NULL || g_file_test(text, G_FILE_TEST_IS_REGULAR);
    if (lut_pattern_parse(text, pattern, is_file ? NULL : error))
        return TRUE;
    *image = is_file ? lut_png_read(text, error) : NULL;
    return *image != NULL;
}

static gboolean read_options(LutCli *cli, LutRefreshOptions *options, LutPicture **image,
                             LutPicture **old_image, GError **error)
{
    const char *from = lut_cli_string(cli, "from"), *window = lut_cli_string(cli, "window");
    const char *pattern = lut_cli_string(cli, "pattern"), *path = lut_cli_string(cli, "image");
    const char *old = lut_cli_string(cli, "old");
    if (pattern != NULL && path != NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "give either --pattern or --image, not both");
    if (from != NULL)
        options->source = lut_words_find(from, source_names);
    options->greys = lut_cli_has(cli, "greys");
    gboolean ok = lut_cli_celsius(cli, &options->celsius, error) &&
                  (window == NULL || read_window(window, &options->window, error)) &&
                  (pattern == NULL || lut_pattern_parse(pattern, &options->pattern, error)) &&
                  (old == NULL || read_old(old, &options->old_pattern, old_image, error)) &&
                  (path == NULL || (*image = lut_png_read(path, error)) != NULL);
    options->image = *image;
    options->old_image = *old_image;
    return ok;
}

static gint64 to_ms(guint64 us)
{
    return (gint64)((us + 500) / 1000);
}

static gboolean refresh(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    const Request *request = data;
    LutRefreshResult result;
    if (!lut_refresh_run(device, request->project, &request->options, &result, error))
        return FALSE;
    cJSON_AddStringToObject(cli->result, "from", source_names[result.source]);
    cJSON_AddNumberToObject(cli->result, "temperature_c", result.celsius);
    cJSON_AddBoolToObject(cli->result, "forced", result.forced);
    cJSON_AddNumberToObject(cli->result, "segment", result.segment);
    cJSON_AddNumberToObject(cli->result, "measured_ms", (double)to_ms(result.measured_us));
    lut_cli_progress(NULL, 0);
    lut_cli_print(cli, "Refreshed from %s at %d C (%s) in %s s%s.\n",
                  result.source == LUT_SOURCE_OTP ? "OTP" : "registers", result.celsius,
                  result.forced ? "forced" : "sensed", lut_milli(to_ms(result.measured_us)).text,
                  device->link->emulated ? " (emulated)" : "");
    if (result.expected_us > 0) {
        cJSON_AddNumberToObject(cli->result, "expected_ms", (double)to_ms(result.expected_us));
        lut_cli_print(cli, "The frames of the project's segment %u take %s s.\n", result.segment,
                      lut_milli(to_ms(result.expected_us)).text);
    }
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    g_autoptr(LutProject) project = lut_cli_project(cli, cli->arguments[0]);
    g_autoptr(LutPicture) image = NULL;
    g_autoptr(LutPicture) old_image = NULL;
    Request request = {project, LUT_REFRESH_OPTIONS_INIT};
    return project != NULL && read_options(cli, &request.options, &image, &old_image, error) &&
           lut_refresh_check(project, &request.options, error) &&
           lut_cli_with_device(cli, project->panel, FALSE, refresh, &request, error);
}

const LutCliCommand lut_cmd_refresh = {
    .name = "refresh",
    .arguments = "PROJECT",
    .summary = "Show a pattern or a picture with a project's waveform",
    .description = "The patterns are white, black, bars, checkerboard, greys and transitions.\n"
                   "Nothing is burned, and the panel is powered off afterwards.",
    .options =
        (const LutOption[]){
            LUT_OPTIONS_DEVICE,
            {"from", 0, "registers|otp",
             "Where the waveform comes from (default: registers, if it can)"},
            {"temp", 0, "C", "Force the temperature (default: what the chip senses)"},
            {"pattern", 0, "NAME", "What to show (default: bars)"},
            {"image", 0, "PNG", "Show this picture, fitted and dithered"},
            {"greys", 0, NULL, "Use the four LUTs as four greys, for a 4-grey waveform"},
            {"old", 0, "NAME_OR_PNG", "What the glass shows now (default: white)"},
            {"window", 0, "X,Y,W,H", "Refresh only this part"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
