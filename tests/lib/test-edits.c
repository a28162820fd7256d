/* `lutc balance` and `lutc scale`. */
#include "lib/lut-balance.h"
#include "lib/lut-scale.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test-sketch.h"
#include "tests/lut-test.h"

// clang-format off
#define SHAKE STAGE("HL00", 5, 5, 0, 0, 2)
#define SIX_SHAKES SHAKE "," SHAKE "," SHAKE "," SHAKE "," SHAKE "," SHAKE
#define REST(frames) "'vcom':[" PULSE("0", frames) "],"
#define WITH(keys, luts) PROJECT("gdew0371w7", "", "{" keys ",'luts':{" luts "}}")

/* A factor of 0 balances. The result is a sketch, or else part of the error. */
static const struct {
    const char *name;
    guint factor;
    const char *before, *after, *error;
} cases[] = {
    {"balance/static", 0, LUTS(REST(20) "'ww':[" STAGE("HL00", 7, 13, 0, 0, 1) "]"),
     LUTS("'vcom':[" PULSE("0", 6) "," PULSE("0", 20) "],'ww':[" PULSE("H", 6) ","
          STAGE("HL00", 7, 13, 0, 0, 1) "]")},
    {"balance/partial-is-left-alone", 0, LUTS("'bw':[" PULSE("L", 9) "],'wb':[" PULSE("H", 9) "]"),
     LUTS("'bw':[" PULSE("L", 9) "],'wb':[" PULSE("H", 9) "]")},
    {"balance/loop", 0, LUTS("'bw':[" PULSE("L", 9) "],'wb':[" PULSE("H", 7) "]"),
     LUTS("'bw':[" PULSE("H", 2) "," PULSE("L", 9) "],'wb':[" PULSE("0", 2) "," PULSE("H", 7) "]")},
    {"balance/loop-leaning-one-way", 0, LUTS("'bw':[" PULSE("H", 2) "],'wb':[" PULSE("H", 2) "]"),
     LUTS("'bw':[" PULSE("L", 2) "," PULSE("H", 2) "],'wb':[" PULSE("L", 2) "," PULSE("H", 2) "]")},
    {"balance/unequal-rails", 0, WITH("'volts':{'vdl':-10}", "'ww':[" PULSE("L", 4) "]"),
     WITH("'volts':{'vdl':-10}", "'ww':[" STAGE("HL00", 4, 2, 0, 0, 1) "," PULSE("L", 4) "]")},
    {"balance/long", 0, LUTS("'ww':[" STAGE("L000", 200, 0, 0, 0, 3) "]"),
     LUTS("'ww':[" STAGE("HHH0", 255, 255, 90, 0, 1) "," STAGE("L000", 200, 0, 0, 0, 3) "]")},
    {"balance/moves-stage-bits", 0, WITH("'options':{'xon':1}", "'ww':[" PULSE("L", 4) "]"),
     WITH("'options':{'xon':2}", "'ww':[" PULSE("H", 4) "," PULSE("L", 4) "]")},
    {"balance/packs-a-full-table", 0, LUTS("'ww':[" PULSE("L", 4) "," SIX_SHAKES "]"),
     LUTS("'ww':[" STAGE("HL00", 4, 4, 0, 0, 1) "," SIX_SHAKES "]")},
    {"balance/no-room", 0, LUTS("'ww':[" SIX_SHAKES "," PULSE("L", 4) "]"), NULL,
     "ww would need 8 stages, but the UC8171 runs 7"},
    {"balance/no-whole-frames", 0, WITH("'options':{'vcom_hv':1}", "'vcom':[" PULSE("L", 1) "]"),
     NULL, "no whole frames of 15 V and -15 V"},
    {"scale/plain", 1500, LUTS("'ww':[" STAGE("HL0L", 10, 10, 4, 0, 3) "]"),
     LUTS("'ww':[" STAGE("HL0L", 15, 15, 6, 0, 3) "]")},
    {"scale/rounding", 1500, LUTS(REST(28) "'ww':[" STAGE("HHL0", 7, 7, 14, 0, 1) "]"),
     LUTS(REST(42) "'ww':[" STAGE("HHL0", 10, 11, 21, 0, 1) "]")},
    {"scale/keeps-every-phase", 10, LUTS("'ww':[" STAGE("HL00", 3, 3, 0, 0, 1) "]"),
     LUTS("'ww':[" STAGE("HL00", 1, 1, 0, 0, 1) "]")},
    {"scale/splits-in-place", 2000, LUTS("'ww':[" STAGE("HL00", 200, 200, 0, 0, 3) "]"),
     LUTS("'ww':[" STAGE("HHLL", 255, 145, 255, 145, 3) "]")},
    {"scale/unrolls", 2000, LUTS("'ww':[" STAGE("HL00", 150, 150, 1, 0, 2) "]"),
     LUTS("'ww':[" STAGE("HHLL", 255, 45, 255, 45, 1) "," STAGE("0HHL", 2, 255, 45, 255, 1) ","
          STAGE("L000", 45, 2, 0, 0, 1) "]")},
    {"scale/repeats-a-long-run", 100000, LUTS("'ww':[" PULSE("H", 100) "]"),
     LUTS("'ww':[" STAGE("HHH0", 255, 255, 255, 0, 13) "," PULSE("H", 55) "]")},
    {"scale/no-room", 2000, LUTS("'ww':[" STAGE("HL00", 150, 150, 1, 0, 9) "]"), NULL,
     "ww would need 12 stages"},
    {"scale/stage-bits", 3000, WITH("'options':{'xon':1}", "'ww':[" STAGE("HL00", 200, 200, 0, 0, 1) "]"),
     NULL, "refer to stages by number"},
};
// clang-format on

static void test_case(gconstpointer data)
{
    guint i = GPOINTER_TO_UINT(data);
    g_autoptr(LutProject) project = lut_test_sketch(cases[i].before);
    g_autoptr(LutProject) wanted =
        lut_test_sketch(cases[i].after ? cases[i].after : cases[i].before);
    g_autoptr(GError) error = NULL;
    if (cases[i].factor == 0)
        lut_balance_project(project, NULL, &error);
    else
        lut_scale_segment(project, lut_project_segment(project, 0), cases[i].factor, &error);
    if (cases[i].error != NULL)
        lut_assert_contains(error->message, cases[i].error);
    else
        g_assert_no_error(error);
    g_autofree char *found = lut_project_to_json(project);
    g_autofree char *expected = lut_project_to_json(wanted);
    g_assert_cmpstr(found, ==, expected);
}

static void assert_balanced(const LutProject *project)
{
    g_assert_cmpuint(lut_test_count_findings(project, "dc-static"), ==, 0);
    g_assert_cmpuint(lut_test_count_findings(project, "dc-loop"), ==, 0);
    g_assert_cmpuint(lut_test_count_findings(project, "too-many-stages"), ==, 0);
}

/* Balances @project, and then scales it by several factors. */
static void check_edits(LutProject *project)
{
    static const guint factors[] = {333, 770, 1000, 1370, 2500};
    guint unequal = lut_test_count_findings(project, "unequal-length"), added = 0;
    g_autoptr(GError) error = NULL;
    lut_balance_project(project, NULL, &error);
    g_assert_no_error(error);
    assert_balanced(project);
    g_assert_true(lut_balance_project(project, &added, NULL));
    g_assert_cmpuint(added, ==, 0);

    for (guint i = 0; i < G_N_ELEMENTS(factors); i++) {
        g_autoptr(LutProject) scaled = lut_project_copy(project);
        LutSegment *segment = lut_project_segment(scaled, 0);
        lut_scale_segment(scaled, segment, factors[i], &error);
        g_assert_no_error(error);
        assert_balanced(scaled);
        g_assert_cmpuint(lut_test_count_findings(scaled, "unequal-length"), <=, unequal);
        if (factors[i] == 1000)
            g_assert_cmpmem(segment->tables, sizeof(segment->tables),
                            lut_project_segment(project, 0)->tables, sizeof(segment->tables));
    }
}

/* Cuts random tables down to the sizes of real ones, all with the timing of one of them. */
static void make_plausible(LutProject *project, GRand *rand)
{
    LutSegment *segment = lut_project_segment(project, 0);
    g_array_set_size(project->segments, 1);
    lut_segment_init(segment);
    segment->values[LUT_SETTING_VDH] = 11000;
    segment->values[LUT_SETTING_VDL] = g_rand_boolean(rand) ? -11000 : -8800;
    LutTable timing = {.n_stages = 3};
    for (guint i = 0; i < timing.n_stages * LUT_N_PHASES; i++) {
        timing.stages[i / LUT_N_PHASES].frames[i % LUT_N_PHASES] = g_rand_int_range(rand, 1, 20);
        timing.stages[i / LUT_N_PHASES].repeat = g_rand_int_range(rand, 1, 4);
    }
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (lut_controller_table(project->panel->controller, project->mode, id) == NULL)
            continue;
        segment->tables[id] = timing;
        for (guint i = 0; i < timing.n_stages * LUT_N_PHASES; i++)
            segment->tables[id].stages[i / LUT_N_PHASES].levels[i % LUT_N_PHASES] =
                g_rand_int_range(rand, 0, LUT_LEVEL_EXTRA);
    }
}

static void test_random(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    for (guint round = 0; round < 100; round++) {
        g_autoptr(LutProject) project =
            lut_test_random_project(rand, lut_test_mapped_panels[round % 5]);
        make_plausible(project, rand);
        check_edits(project);
    }
}

/* Floating levels, stage bits, odd rails and full tables: an edit works, or changes nothing. */
static void test_wild(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    guint n_balanced = 0;
    for (guint round = 0; round < 40; round++) {
        g_autoptr(LutProject) project =
            lut_test_random_project(rand, lut_test_mapped_panels[round % 5]);
        g_array_set_size(project->segments, 1);
        LutSegment *segment = lut_project_segment(project, 0);
        for (LutSettingId id = LUT_FIRST_OPTION; id < LUT_N_SETTINGS && round % 2; id++)
            segment->values[id] = segment->codes[id] = LUT_UNSET;
        const LutSegment before = *segment;
        if (!lut_balance_segment(project, segment, NULL, NULL)) {
            g_assert_cmpmem(segment->tables, sizeof(before.tables), before.tables,
                            sizeof(before.tables));
            continue;
        }
        lut_scale_segment(project, segment, g_rand_int_range(rand, 10, 1100), NULL);
        assert_balanced(project);
        n_balanced++;
    }
    g_assert_cmpuint(n_balanced, >, 0);
}

static void test_corpus(void)
{
    const char *path = lut_test_corpus("waveforms/expected.json");
    if (path == NULL)
        return;
    g_autoptr(cJSON) sets = cJSON_Parse(lut_test_read(path, NULL));
    const cJSON *set;
    cJSON_ArrayForEach (set, sets) {
        g_autoptr(LutProject) project =
            lut_test_corpus_waveform(set->string, lut_test_json(set, "panel")->valuestring);
        g_test_message("%s", set->string);
        check_edits(project);
    }
}

static void test_commands(void)
{
    lut_test_write_sketch("p", LUTS("'ww':[" PULSE("L", 10) "]"));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "balance p -o p --json");
    g_assert_cmpint(lut_test_json(run->json, "segments.0.added_frames")->valueint, ==, 10);
    lut_test_lutc_only(0, "scale p --factors -5=3,10=1.5,above=1 -o all");
    g_autoptr(LutTestRun) check = lut_test_lutc(0, "check all --deny warnings");
    lut_assert_contains(check->out, "segment 0, up to -5 C: 60 frames");
    lut_assert_contains(check->out, "segment 1, -4 to 10 C: 30 frames");
    lut_assert_contains(check->out, "segment 2, above 10 C: 20 frames");
    g_autoptr(LutTestRun) again = lut_test_lutc(0, "scale all --temp 0 --factors 2 -o one --json");
    g_assert_cmpint(lut_test_json(again->json, "segments.0.frames")->valueint, ==, 60);

    static const char *const refused[] = {
        "all --factors 2",    "p --factors 10=2,5=3,1", "p --factors 10=2",    "p --factors 0=2,,1",
        "p --factors 0=-1,1", "p --factors ''",         "p --factors cold=2,1"};
    for (guint i = 0; i < G_N_ELEMENTS(refused); i++)
        lut_test_lutc_only(2, "scale %s -o out", refused[i]);
    lut_test_write_sketch("full", LUTS("'ww':[" SIX_SHAKES "," PULSE("L", 4) "]"));
    lut_test_lutc_only(2, "balance full -o out");
    g_assert_false(lut_test_exists("out"));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/edits/", cases[i].name, NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(i), test_case);
    }
    g_test_add_func("/edits/random", test_random);
    g_test_add_func("/edits/wild", test_wild);
    g_test_add_func("/edits/corpus", test_corpus);
    g_test_add_func("/edits/commands", test_commands);
    return g_test_run();
}
