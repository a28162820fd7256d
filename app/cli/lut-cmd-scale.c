#include "app/cli/lut-cli-inputs.h"
#include "lib/lut-scale.h"
#include "lib/lut-waveform.h"
#include "lib/lut-words.h"

#define EXAMPLE "0=2.5,15=1.5,30=1,above=0.8"

static gboolean parse_step(const char *text, gboolean is_last, LutScaleStep *step, GError **error)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "=:", 2);
    guint n_parts = g_strv_length(parts);
    gint64 bound = LUT_UNSET, factor = 0;
    gboolean is_open = n_parts < 2 || g_ascii_strcasecmp(g_strstrip(parts[0]), "above") == 0;
    if (n_parts == 0 || !lut_milli_parse(g_strstrip(parts[n_parts - 1]), -1, &factor) ||
        (!is_open && !g_ascii_string_to_signed(parts[0], 10, -999, 999, &bound, NULL)))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--factors: expected CELSIUS=FACTOR, found \"%s\"; for example " EXAMPLE,
                        text);
    if (is_open != is_last)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--factors: the last one, and no other, is above=FACTOR, for every higher "
                        "temperature; for example " EXAMPLE);
    if (factor < LUT_SCALE_MIN_FACTOR || factor > LUT_SCALE_MAX_FACTOR)
        return lut_fail(error, LUT_ERROR_INPUT, "--factors: a factor lies from %s to %s, not at %s",
                        lut_milli(LUT_SCALE_MIN_FACTOR).text, lut_milli(LUT_SCALE_MAX_FACTOR).text,
                        lut_milli(factor).text);
    *step = (LutScaleStep){(gint)bound, (guint)factor};
    return TRUE;
}

static GArray *parse_steps(const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    g_autoptr(GArray) steps = g_array_new(FALSE, TRUE, sizeof(LutScaleStep));
    g_array_set_size(steps, g_strv_length(words));
    for (guint i = 0; i < steps->len; i++)
        if (!parse_step(words[i], i + 1 == steps->len, &g_array_index(steps, LutScaleStep, i),
                        error))
            return NULL;
    return g_steal_pointer(&steps);
}

static void show_segment(LutCli *cli, const LutProject *project, guint index, guint factor,
                         cJSON *object)
{
    LutWaveform waveform;
    lut_project_waveform(project, lut_project_segment(project, index), &waveform);
    guint frames = lut_waveform_frames(&waveform);
    cJSON_AddNumberToObject(object, "factor", factor / 1000.0);
    cJSON_AddNumberToObject(object, "frames", frames);
    cJSON_AddNumberToObject(object, "duration_ms",
                            (double)lut_waveform_time_us(&waveform, frames) / 1000);
    g_autofree char *title = lut_project_block_title(project, index);
    g_autofree char *timing = lut_waveform_format_time(&waveform);
    if (!cli->json)
        lut_cli_say("%s: x%s, %s\n", title, lut_milli(factor).text, timing);
}

static gboolean run(LutCli *cli, GError **error)
{
    gint celsius = LUT_ROOM_CELSIUS;
    g_autoptr(GArray) array = parse_steps(lut_cli_string(cli, "factors"), error);
    if (array == NULL || !lut_cli_celsius(cli, &celsius, error))
        return FALSE;
    g_autoptr(LutProject) project = lut_cli_project(cli, cli->arguments[0]);
    if (project == NULL)
        return FALSE;
    if (project->segments->len > 1 && !lut_cli_has(cli, "temp"))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "%s has %u segments, and all are replaced: choose the one to scale with "
                        "--temp",
                        cli->arguments[0], project->segments->len);

    const LutScaleStep *steps = (const LutScaleStep *)array->data;
    if (!lut_scale_project(project, lut_project_index_at(project, celsius), steps, array->len,
                           error) ||
        !lut_cli_write_project(cli, project, error))
        return FALSE;
    cJSON *segments = cJSON_AddArrayToObject(cli->result, "segments");
    for (guint i = 0; i < array->len; i++)
        show_segment(cli, project, i, steps[i].factor, lut_cli_json_append(segments));
    return TRUE;
}

const LutCliCommand lut_cmd_scale = {
    .name = "scale",
    .arguments = "PROJECT",
    .summary = "Derive segments for other temperatures by stretching one in time",
    .description = "--factors " EXAMPLE " makes four segments: 2.5 times as long\n"
                   "up to 0 C, 1.5 times up to 15 C, and so on. They replace the project's.\n"
                   "What was DC-balanced stays exactly so.",
    .options =
        (const LutOption[]){
            {"factors", 0, "C=F,...,above=F", "Each segment's upper bound and factor",
             LUT_OPTION_REQUIRED},
            {"temp", 0, "C", "Chooses the segment to scale, if there are several"},
            LUT_OPTION_OUTPUT("PROJECT", LUT_OPTION_REQUIRED),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
