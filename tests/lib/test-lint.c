/* Net drive, the lint, and `lutc check`. */
#include "lib/lut-drive.h"
#include "lib/lut-lint.h"
#include "tests/lut-test-sketch.h"
#include "tests/lut-test.h"

// clang-format off
#define PARTIAL "'bw':[" PULSE("L", 20) "],'wb':[" PULSE("H", 20) "]"
#define WHITE_BLACK "{'luts':{'white':[" PULSE("L", 20) "],'black':[" PULSE("H", 20) "]}}"
#define LEAKY "'ww':[" PULSE("L", 20) "]," PARTIAL
#define CLEAN "{'luts':{" PARTIAL "}}"
#define CLEAN_TO(celsius) "{'up_to_c':" #celsius ",'luts':{" PARTIAL "}}"
#define SHAKE STAGE("HL00", 5, 5, 0, 0, 1)
#define LUT(name) "@segments[0].luts." name

static const struct {
    const char *name, *sketch, *findings;
} cases[] = {
    {"partial", LUTS(PARTIAL), ""},
    {"static", LUTS(LEAKY), "dc-static" LUT("ww")},
    {"loop", LUTS("'bw':[" STAGE("L000", 15, 5, 0, 0, 1) "],'wb':[" PULSE("H", 20) "]"),
     "dc-loop" LUT("wb")},
    {"vcom-drives-empty-luts", LUTS("'vcom':[" PULSE("H", 4) "]"),
     "dc-static" LUT("ww") " dc-static" LUT("bb") " dc-loop" LUT("bw")},
    {"vcom-cancels", PROJECT("gdew0371w7", "", "{'luts':{'vcom':[" PULSE("H", 4) "],'ww':["
     PULSE("H", 4) "],'bw':[" PULSE("H", 4) "],'wb':[" PULSE("H", 4) "],'bb':[" PULSE("H", 4) "]}}"),
     ""},
    {"floating-vcom", LUTS("'vcom':[" PULSE("F", 20) "]," LEAKY), ""},
    {"unequal-rails", PROJECT("gdew0371w7", "", "{'volts':{'vdl':-10},'luts':{'bb':[" SHAKE "]}}"),
     "dc-static" LUT("bb")},
    {"unequal-rails-balanced", PROJECT("gdew0371w7", "", "{'volts':{'vdl':-10},'luts':{'bb':["
     STAGE("LH00", 6, 4, 0, 0, 1) "]}}"), ""},
    {"ddx-drives-all", PROJECT("gdew0102t4", "", WHITE_BLACK),
     "dc-static" LUT("white") " dc-static" LUT("black")},
    {"ddx-spares-unchanged", PROJECT("gdew0102t4", "'registers':{'cdi':'F2'},", WHITE_BLACK), ""},
    {"ddx-without-old-data", PROJECT("gdew0371w7", "'registers':{'cdi':'22 07'},",
     "{'luts':{" LEAKY "}}"), "unused-lut" LUT("ww") " dc-static" LUT("bw") " dc-static" LUT("wb")},
    {"bwr", PROJECT("er-epd0583-1", "'mode':'bwr',", WHITE_BLACK),
     "dc-static" LUT("white") " dc-static" LUT("black")},
    {"missing-color", PROJECT("gdew0371w7", "'mode':'bwr',", "{'luts':{'red':[" SHAKE "]}}"),
     "missing-color@mode"},
    {"unequal-length", LUTS("'bb':[" SHAKE "]," PARTIAL), "unequal-length" LUT("bb")},
    {"repeat-0", LUTS("'ww':[" SHAKE "," STAGE("H000", 9, 0, 0, 0, 0) "]"), "dead-stage" LUT("ww[1]")},
    {"no-frames", LUTS("'ww':[" SHAKE "," PULSE("H", 0) "," PULSE("H", 9) "]"),
     "dead-stage" LUT("ww[2]")},
    {"idle-tail", LUTS("'ww':[" SHAKE "," PULSE("H", 0) "]"), ""},
    {"dead-border", PROJECT("gdew0371w7", "'border':[" STAGE("H000", 9, 0, 0, 0, 0) "],", CLEAN),
     "dead-stage@border[0]"},
    {"level-ff", LUTS("'vcom':[" STAGE("FFFF", 1, 0, 0, 0, 1) "]"), "level-ff" LUT("vcom[0]")},
    {"level-ff-stops", PROJECT("gdew0102t4", "", "{'luts':{'white':[" SHAKE ","
     STAGE("FFFF", 1, 0, 0, 0, 1) "],'black':[" SHAKE "," PULSE("H", 1) "]}}"),
     "level-ff" LUT("white[1]")},
    {"empty", LUTS(""), "empty-segment@segments[0]"},
    {"a-minute", LUTS("'ww':[" STAGE("HL00", 150, 150, 0, 0, 10) "]"), ""},
    {"over-a-minute", LUTS("'ww':[" STAGE("HL00", 150, 150, 1, 0, 10) "]"),
     "long-refresh@segments[0]"},
    {"parked", PROJECT("gdew0371w7", "", CLEAN_TO(-60) "," CLEAN_TO(80) "," CLEAN),
     "unreachable-segment@segments[0].up_to_c unreachable-segment@segments[2]"},
    {"out-of-order", PROJECT("gdew0371w7", "", CLEAN_TO(20) "," CLEAN_TO(10) "," CLEAN),
     "boundary-order@segments[1].up_to_c unreachable-segment@segments[1].up_to_c"},
    {"too-many-stages", LUTS("'ww':[" PULSE("H", 9) "," SHAKE "," SHAKE "," SHAKE "," SHAKE ","
     SHAKE "," SHAKE "," PULSE("L", 9) "]"), "too-many-stages" LUT("ww")},
    {"bad-value", PROJECT("gdew0371w7", "", "{'volts':{'vdh':10.1,'vdl':-10},'luts':{" PARTIAL "}}"),
     "bad-value@segments[0].volts.vdh"},
    {"undefined-code", PROJECT("cfap128296d0", "", "{'codes':{'frame_rate_hz':'00'},'luts':{"
     PARTIAL "}}"), "undefined-code@segments[0].codes"},
    {"override-mode", PROJECT("gdew0371w7", "'registers':{'psr':'2F'},", CLEAN),
     "overridden-bits@registers.psr"},
    {"override-rate", PROJECT("gdew0371w7", "'registers':{'pll':'06'},",
     "{'frame_rate_hz':80,'luts':{" PARTIAL "}}"), "overridden-bits@registers.pll"},
    {"override-in-use", PROJECT("gdew0371w7", "'registers':{'pll':'06','psr':'13'},",
     "{'up_to_c':5,'frame_rate_hz':80,'luts':{" PARTIAL "}}," CLEAN), ""},
    {"backup", PROJECT("er-epd0583-1", "'backups':[{'slot':2,'replaces':0,'segment':{'luts':{"
     LEAKY "}}}],", CLEAN), "replaced-segment@segments[0] dc-static@backups[0].segment.luts.ww"},
    {"allow-misspelt", PROJECT("gdew0371w7", "'allow':{'dc-statik':'x','bad-value':'x'},", CLEAN),
     "unknown-allow@allow.dc-statik unknown-allow@allow.bad-value"},
    {"allow-unused", PROJECT("gdew0371w7", "'allow':{'dc-loop':'x'},", CLEAN),
     "unused-allow@allow.dc-loop"},
    {"no-luts", PROJECT("waveshare-3in7g", "", "{}"), ""},
};
// clang-format on

static void test_case(gconstpointer data)
{
    g_autoptr(LutProject) project = lut_test_sketch(cases[GPOINTER_TO_UINT(data)].sketch);
    lut_assert_lint(project, cases[GPOINTER_TO_UINT(data)].findings);
}

static void test_raw_is_skipped(void)
{
    g_autoptr(LutProject) project = lut_test_sketch(LUTS(LEAKY));
    lut_project_segment(project, 0)->raw_size = project->panel->controller->map->range_size;
    lut_assert_lint(project, "");
}

static void test_runs(void)
{
    g_autoptr(LutProject) project = lut_test_sketch(
        LUTS("'vcom':[" STAGE("0LF0", 3, 4, 2, 5, 1) "],'ww':[" STAGE("H0R0", 2, 0, 3, 0, 2) "]"));
    static const gint expected[][2] = {{2, 15000}, {1, 3000}, {2, 18000}, {2, 30000},
                                       {2, 0},     {1, 3000}, {4, 0}};
    LutWaveform waveform;
    LutDriveIter iter;
    LutRun run;
    lut_project_waveform(project, lut_project_segment(project, 0), &waveform);
    lut_drive_iter_init(&iter, &waveform, LUT_TABLE_WW);
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_assert_true(lut_drive_iter_next(&iter, &run));
        g_assert_cmpint(run.frames, ==, expected[i][0]);
        g_assert_cmpint(run.mv, ==, expected[i][1]);
    }
    g_assert_false(lut_drive_iter_next(&iter, &run));

    /* High-voltage VCOM is at -20 V in place of -15 V for its four frames. */
    g_assert_cmpint(lut_drive_net(&waveform, LUT_TABLE_WW).mv_frames, ==, 132000);
    waveform.values[LUT_SETTING_VCOM_HV] = 1;
    g_assert_cmpint(lut_drive_net(&waveform, LUT_TABLE_WW).mv_frames, ==, 152000);
}

static void test_places(void)
{
    static const struct {
        char *path;
        LutPlace place;
    } places[] = {
        {"segments[1].luts.bw[3].frames", {1, LUT_TABLE_BW, 3}},
        {"segments[0].luts.black", {0, LUT_TABLE_BLACK, -1}},
        {"segments[1].volts.vdh", {1, LUT_TABLE_NONE, -1}},
        {"backups[1].segment.luts.ww[0]", {3, LUT_TABLE_WW, 0}},
        {"border[2]", {-1, LUT_TABLE_BORDER, 2}},
        {"segments", {-1, LUT_TABLE_NONE, -1}},
        {NULL, {-1, LUT_TABLE_NONE, -1}},
    };
    g_autoptr(LutProject) project =
        lut_test_sketch(PROJECT("gdew0371w7", "", CLEAN_TO(5) "," CLEAN));
    for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
        LutPlace place = lut_lint_place(project, &(LutFinding){.path = places[i].path});
        g_assert_cmpmem(&place, sizeof(place), &places[i].place, sizeof(place));
    }
}

static void test_rules_are_documented(void)
{
    const char *page = lut_test_read(lut_test_source("docs/check.md"), NULL);
    for (const LutLintRule *rule = lut_lint_rules; rule->id != NULL; rule++) {
        g_autofree char *row =
            g_strdup_printf("| `%s` | %s |", rule->id, lut_severity_name(rule->severity));
        lut_assert_contains(page, row);
    }
}

static void check_corpus_set(const cJSON *set)
{
    g_autoptr(LutProject) project =
        lut_test_corpus_waveform(set->string, lut_test_json(set, "panel")->valuestring);
    g_assert_true(lut_project_save(project, lut_test_path("set.lut.json"), NULL));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "check set.lut.json --json");
    const cJSON *lut;
    gint matched = 0;
    cJSON_ArrayForEach (lut, lut_test_json(run->json, "projects.0.segments.0.luts")) {
        const char *opcode = lut_test_json(lut, "register")->valuestring;
        const cJSON *frames = lut_json_get(lut_test_json(set, "frames"), opcode);
        const cJSON *net = lut_json_get(lut_test_json(set, "net_frames_vdh_minus_vdl"), opcode);
        g_assert_cmpint(lut_test_json(lut, "frames")->valueint, ==, frames ? frames->valueint : 0);
        g_assert_cmpint(lut_test_json(lut, "net_frames")->valueint, ==, net ? net->valueint : 0);
        matched += frames != NULL;
    }
    g_assert_cmpint(matched, ==, cJSON_GetArraySize(lut_test_json(set, "frames")));

    /* The one vendor's example has unequal rails, and one other set pushes unchanged pixels. */
    gboolean unequal_rails = strstr(set->string, "crystalfontz") != NULL;
    gboolean leaks = g_str_has_suffix(set->string, "crystalfontz-full") ||
                     g_str_has_suffix(set->string, "pimoroni-fast");
    g_assert_cmpuint(lut_test_count_findings(project, "dc-static"), ==, leaks ? 2 : 0);
    g_assert_cmpuint(lut_test_count_findings(project, "dc-loop"), ==, unequal_rails);
}

static void test_corpus(void)
{
    const char *path = lut_test_corpus("waveforms/expected.json");
    if (path == NULL)
        return;
    g_autoptr(cJSON) sets = cJSON_Parse(lut_test_read(path, NULL));
    g_assert_cmpint(cJSON_GetArraySize(sets), >, 0);
    const cJSON *set;
    cJSON_ArrayForEach (set, sets)
        check_corpus_set(set);
}

static const char *text_at(const LutTestRun *run, const char *path)
{
    return lut_test_json(run->json, path)->valuestring;
}

static void test_exit_codes(void)
{
    lut_test_write_sketch("clean", LUTS(PARTIAL));
    lut_test_write_sketch("leaky", LUTS(LEAKY));
    lut_test_write_sketch("broken", PROJECT("gdew0371w7", "", "{'frame_rate_hz':51}"));
    lut_test_lutc_only(0, "check clean --deny warnings --max-ms 400");
    lut_test_lutc_only(1, "check clean --max-ms 399");
    lut_test_lutc_only(1, "check leaky clean --deny warnings");
    lut_test_lutc_only(1, "check broken clean");
    lut_test_lutc_only(2, "check clean --deny everything");
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "check leaky");
    lut_assert_contains(run->out, "20 frames at 50 Hz, 400 ms");
    lut_assert_contains(run->out, "net -6 V·s (-20 frames)");
    lut_assert_contains(run->err, "leaky:2:22: warning: segments[0].luts.ww: ");
}

static void test_allow(void)
{
    lut_test_write_sketch("p", PROJECT("gdew0371w7", "'allow':{'dc-static':'weekly clear'},",
                                       "{'luts':{" LEAKY "}}"));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "check p --deny warnings --json");
    g_assert_cmpstr(text_at(run, "projects.0.findings.0.severity"), ==, "note");
    lut_assert_contains(text_at(run, "projects.0.findings.0.message"), "weekly clear");

    lut_test_write_sketch("p", PROJECT("gdew0371w7", "'allow':{'over-budget':'no'},", CLEAN));
    lut_test_lutc_only(1, "check p --max-ms 1");
}

static void test_json_goes_on(void)
{
    lut_test_write("bad", "{\n  \"format\": }");
    lut_test_write_sketch("leaky", LUTS(LEAKY));
    g_autoptr(LutTestRun) run = lut_test_lutc(2, "check bad absent leaky --json");
    g_assert_cmpint(lut_test_json(run->json, "version")->valueint, ==, 1);
    g_assert_cmpint(lut_test_json(run->json, "exit")->valueint, ==, 2);
    g_assert_cmpint(lut_test_json(run->json, "projects.0.findings.0.line")->valueint, ==, 2);
    g_assert_cmpstr(text_at(run, "projects.1.findings.0.severity"), ==, "error");
    g_assert_cmpstr(text_at(run, "projects.2.findings.0.id"), ==, "dc-static");
    const cJSON *segment = lut_test_json(run->json, "projects.2.segments.0");
    g_assert_cmpint(lut_test_json(segment, "frames")->valueint, ==, 20);
    g_assert_cmpint(lut_test_json(segment, "duration_ms")->valueint, ==, 400);
    g_assert_cmpfloat(lut_test_json(segment, "luts.wb.net_volt_seconds")->valuedouble, ==, 6);
}

static void test_sarif(void)
{
    lut_test_write_sketch("a b.lut.json", LUTS(LEAKY));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "check './a b.lut.json' 'a b.lut.json' --sarif -");
    g_assert_cmpstr(text_at(run, "version"), ==, "2.1.0");
    g_assert_cmpstr(text_at(run, "runs.0.results.1.ruleId"), ==, "dc-static");
    g_assert_cmpstr(text_at(run, "runs.0.results.1.level"), ==, "warning");
    const cJSON *place = lut_test_json(run->json, "runs.0.results.0.locations.0.physicalLocation");
    g_assert_cmpstr(lut_test_json(place, "artifactLocation.uri")->valuestring, ==,
                    "a%20b.lut.json");
    g_assert_cmpint(lut_test_json(place, "region.startLine")->valueint, ==, 2);

    lut_test_lutc_only(1, "check 'a b.lut.json' 'a b.lut.json' --sarif log --deny warnings");
    g_assert_cmpstr(lut_test_read("log", NULL), ==, run->out);
    lut_test_lutc_only(2, "check --sarif 'a b.lut.json' other.lut.json");
    lut_assert_contains(lut_test_read("a b.lut.json", NULL), "gdew0371w7");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/lint/case/", cases[i].name, NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(i), test_case);
    }
    g_test_add_func("/lint/raw-is-skipped", test_raw_is_skipped);
    g_test_add_func("/lint/places", test_places);
    g_test_add_func("/lint/rules-are-documented", test_rules_are_documented);
    g_test_add_func("/drive/runs", test_runs);
    g_test_add_func("/check/corpus", test_corpus);
    g_test_add_func("/check/exit-codes", test_exit_codes);
    g_test_add_func("/check/allow", test_allow);
    g_test_add_func("/check/json-goes-on", test_json_goes_on);
    g_test_add_func("/check/sarif", test_sarif);
    return g_test_run();
}
