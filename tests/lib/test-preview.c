/* The ink model, the starters under it, and `lutc preview`. */
#include "formats/lut-png.h"
#include "lib/lut-preview.h"
#include "lib/lut-starter.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test-sketch.h"
#include "tests/lut-test.h"

static LutPreview *preview_of(const LutProject *project)
{
    LutWaveform waveform;
    LutPreview *preview = g_new(LutPreview, 1);
    lut_project_waveform(project, lut_project_segment(project, 0), &waveform);
    lut_preview_init(preview, &waveform);
    return preview;
}

static void assert_ends_right(const LutPreview *preview, double tolerance)
{
    for (guint i = 0; i < preview->n_transitions; i++) {
        const LutTransition *transition = &preview->transitions[i];
        LutInk wanted = lut_ink_of(transition->to);
        g_assert_cmpfloat_with_epsilon(transition->end.white, wanted.white, tolerance);
        g_assert_cmpfloat_with_epsilon(transition->end.red, wanted.red, tolerance);
    }
}

static void assert_two_greys(const LutPreview *preview)
{
    g_assert_cmpfloat(preview->transitions[0].end.white, >, 0.95);
    g_assert_cmpfloat_with_epsilon(preview->transitions[1].end.white, 0.5, 0.35);
    g_assert_cmpfloat_with_epsilon(preview->transitions[2].end.white, 0.5, 0.35);
    g_assert_cmpfloat(preview->transitions[3].end.white, <, 0.05);
}

static void check_starter(const LutProject *project, LutStarter starter)
{
    gboolean lacks_red =
        project->mode == LUT_MODE_BWR && (project->panel->colors & 1U << LUT_COLOR_RED) == 0;
    lut_assert_lint(project, lacks_red ? "missing-color@mode" : "");
    if (project->panel->controller->codec == NULL)
        return;
    g_autofree LutPreview *preview = preview_of(project);
    if (starter != LUT_STARTER_GREY4) {
        assert_ends_right(preview, 0.01);
        return;
    }
    assert_two_greys(preview);
    g_assert_cmpfloat(preview->transitions[1].end.white, >,
                      preview->transitions[2].end.white + 0.1);
}

static void test_starters(void)
{
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_test_profiles());
    guint count = 0;
    for (char **id = ids; *id != NULL; id++) {
        for (LutMode mode = 0; mode < LUT_N_MODES; mode++) {
            for (LutStarter starter = 0; lut_starter_names[starter] != NULL; starter++) {
                g_autoptr(LutProject) project =
                    lut_starter_new(lut_test_panel(*id), mode, starter, NULL);
                if (project != NULL)
                    check_starter(project, starter);
                count += project != NULL;
            }
        }
    }
    g_assert_cmpuint(count, >=, 23);
}

static void test_corpus(void)
{
    /* The first runs at +4.4 V and -2.4 V, and ends a little short of white. */
    static const char *const sets[][2] = {
        {"uc8151-crystalfontz-full", "cfap128296d0"}, {"uc8151-antirez-full", "cfap128296d0"},
        {"uc8151-antirez-noflicker", "cfap128296d0"}, {"uc8151-pimoroni-fast", "cfap128296d0"},
        {"uc8171-gxepd2-partial", "gdew0371w7"},      {"uc8175-waveshare-full", "gdew0102t4"},
        {"uc8175-waveshare-partial", "gdew0102t4"},   {"uc8179-waveshare-fast", "gdew075t7"},
    };
    g_autoptr(LutProject) grey = lut_test_corpus_waveform("uc8151-adafruit-grey4", "cfap128296d0");
    if (grey == NULL)
        return;
    g_autofree LutPreview *greys = preview_of(grey);
    assert_two_greys(greys);
    for (guint i = 0; i < G_N_ELEMENTS(sets); i++) {
        g_autoptr(LutProject) project = lut_test_corpus_waveform(sets[i][0], sets[i][1]);
        g_autofree LutPreview *preview = preview_of(project);
        assert_ends_right(preview, i == 0 ? 0.15 : 0.01);
    }
}

static double black_to_white(const char *sketch)
{
    g_autoptr(LutProject) project = lut_test_sketch(sketch);
    g_autofree LutPreview *preview = preview_of(project);
    return lut_preview_transition(preview, LUT_COLOR_BLACK, LUT_COLOR_WHITE)->end.white;
}

static void test_model(void)
{
    double four = black_to_white(LUTS("'bw':[" PULSE("L", 4) "]"));
    g_assert_cmpfloat(black_to_white(LUTS("'bw':[" PULSE("L", 30) "]")), ==, 1);
    g_assert_cmpfloat(black_to_white(LUTS("'bw':[" PULSE("L", 3) "]")), <, four);
    g_assert_cmpfloat(
        black_to_white(
            PROJECT("gdew0371w7", "", "{'volts':{'vdl':-5},'luts':{'bw':[" PULSE("L", 4) "]}}")),
        <, four);
    /* Only the voltage across the pixel counts, however the tables cut it up. */
    g_assert_cmpfloat_with_epsilon(black_to_white(LUTS("'vcom':[" PULSE("H", 4) "]")), four, 1e-9);
    g_assert_cmpfloat_with_epsilon(black_to_white(LUTS("'bw':[" STAGE("LL00", 1, 1, 0, 0, 2) "]")),
                                   four, 1e-9);
    /* The remnant of a push helps the reversal, and is gone after a rest. */
    g_assert_cmpfloat(black_to_white(LUTS("'bw':[" STAGE("HL00", 50, 4, 0, 0, 1) "]")), >,
                      four + 0.05);
    g_assert_cmpfloat_with_epsilon(
        black_to_white(LUTS("'bw':[" STAGE("H0L0", 50, 200, 4, 0, 1) "]")), four, 1e-6);
}

static void test_any_waveform_stays_in_range(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (guint round = 0; round < 20; round++) {
        g_autoptr(LutProject) project =
            lut_test_random_project(rand, lut_test_mapped_panels[round % 5]);
        LutWaveform waveform;
        lut_project_waveform(project, lut_project_segment(project, 0), &waveform);
        g_autofree LutPreview *preview = preview_of(project);
        const LutTransition *transition = &preview->transitions[round % preview->n_transitions];
        LutInk ink = lut_ink_of(transition->from);
        lut_ink_apply(&ink, &waveform, transition->table);
        g_assert_cmpmem(&ink, sizeof(ink), &transition->samples[LUT_PREVIEW_N_SAMPLES - 1],
                        sizeof(ink));
        for (guint i = 0; i < LUT_PREVIEW_N_SAMPLES; i++)
            g_assert_cmpfloat_with_epsilon(lut_ink_lightness(&transition->samples[i]), 39, 26.001);
    }
}

static void test_command(void)
{
    lut_test_write_sketch("p", PROJECT("gdew0371w7", "'name':'Regal für 冷蔵',",
                                       "{'up_to_c':5},{'luts':{'bw':[" PULSE("L", 20) "]}}"));
    g_autoptr(LutTestRun) warm = lut_test_lutc(0, "preview p -o warm.png --json");
    g_assert_true(cJSON_IsFalse(lut_test_json(warm->json, "calibrated")));
    g_assert_cmpstr(lut_test_json(warm->json, "transitions.1.lut")->valuestring, ==, "bw");
    g_assert_cmpint(lut_test_json(warm->json, "transitions.1.lightness.0")->valueint, ==, 13);
    g_assert_cmpint(lut_test_json(warm->json, "transitions.1.end_lightness")->valueint, ==, 65);
    g_autoptr(LutTestRun) cold = lut_test_lutc(0, "preview p --temp 5 -o cold.png");
    lut_assert_contains(cold->out, "uncalibrated");
    lut_assert_contains(cold->out, "black to white  ends at L* 13");

    /* The second bar of the resulting picture goes from black to white, if anything drives it. */
    g_autoptr(LutPicture) driven = lut_png_read(lut_test_path("warm.png"), NULL);
    g_autoptr(LutPicture) idle = lut_png_read(lut_test_path("cold.png"), NULL);
    g_assert_cmphex(lut_picture_get(driven, 1055, 600), >, LUT_RGB_GREY(220));
    g_assert_cmphex(lut_picture_get(idle, 1055, 600), <, LUT_RGB_GREY(40));

    lut_test_write_sketch("none", PROJECT("waveshare-3in7g", "", "{}"));
    lut_test_lutc_only(2, "preview none -o none.png");
    lut_test_lutc_only(2, "preview p --image p -o none.png");
    g_assert_false(lut_test_exists("none.png"));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/preview/starters", test_starters);
    g_test_add_func("/preview/corpus", test_corpus);
    g_test_add_func("/preview/model", test_model);
    g_test_add_func("/preview/any-waveform-stays-in-range", test_any_waveform_stays_in_range);
    g_test_add_func("/preview/command", test_command);
    return g_test_run();
}
