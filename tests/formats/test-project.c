/* The project file: what it refuses and where it says so, and that saving loses nothing. */
#include <string.h>

#include "lib/lut-limits.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

/* Every error in @text, where ' stands for ". */
static char *errors_of(const char *text)
{
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GError) error = NULL;
    lut_report_set_source(report, "p", NULL);
    g_autoptr(LutProject) project = lut_project_parse(json, lut_test_profiles(), report);
    if (project != NULL)
        lut_limits_check(project, report);
    lut_json_locate_findings(report);
    g_assert_false(lut_report_check(report, &error));
    return g_strdup(error->message);
}

#define ON(panel, rest) "{'format': 1, 'panel': '" panel "', " rest "}"
#define SEGMENT(body) ON("gdew0371w7", "'segments': [{" body "}]")
#define STAGE(levels, frames) "{'levels': '" levels "', 'frames': [" frames "], 'repeat': 1}"
#define ONE STAGE("H000", "1,0,0,0") ","
#define BACKUPS(list) ON("er-epd0583-1", "'segments': [{'up_to_c': 0}, {}], 'backups': [" list "]")
#define UP(c) "{'up_to_c': " #c "},"

static void test_errors(void)
{
    static const char *const rows[][2] = {
        {"", "p:1:1: error: the file ends"},
        {SEGMENT("") " x", "trailing text"},
        {"{'format': 1,\n}", "p:2:1: error: JSON allows no comma"},
        {"{'format': 01}", "leading zero"},
        {"{'format': 2, 'new': 1}", "format 2, newer"},
        {"[]", "expected an object"},
        {ON("gdew0371w7", "'name': 'a\\u0000b'"), "\\u0000"},
        {ON("gdew0371w8", "'segments': [{}]"), "did you mean \"gdew0371w7\""},
        {ON("gdew0371w7", "'segments': []"), "at least 1 item"},
        {ON("gdew0371w7", "'version': 256, 'segments': [{}]"), "versions up to 255"},
        {ON("gdew0371w7", "'registers': {'cdi': '1 2 3'}, 'segments': [{}]"), "1 to 2 bytes"},
        {ON("gdew0371w7", "'registers': {'apg': '00'}, 'segments': [{}]"), "unknown register"},
        {ON("gdew0102t4", "'mode': 'bwr', 'segments': [{}]"), "no bwr mode"},
        {ON("gdew0102t4", "'segments': [{'volts': {'vdhr': 3}}]"), "has no vdhr"},
        {ON("gdew0371w7", "'segments': [" UP(10) UP(10) "{}]"), "ascending"},
        {ON("gdew0371w7", "'segments': [" UP(127) "{}]"), "-128 to 126"},
        {ON("gdew0371w7", "'segments': [{}, {}]"), "needs up_to_c"},
        {ON("er-epd0583-1", "'segments': [{'volts': {'vdh': 6, 'vdhr': 6}}]"), "below VDH"},
        {ON("waveshare-3in7g", "'segments': [{'volts': {'vgh': 15}}]"), "2 V beyond"},
        {ON("waveshare-3in7g",
            "'segments': [{'luts': {'bw': [" ONE STAGE("0000", "1,0,0,0") "]}}]"),
         "has no bw LUT"},
        {SEGMENT("'up_to_c': 5"), "the last segment"},
        {SEGMENT("'volt': {}"), "did you mean \"volts\""},
        {SEGMENT("'luts': {}, 'luts': {}"), "duplicate key"},
        {SEGMENT("\n'volts': {'vdh': 10.1}"), "p:2:11: error: segments[0].volts.vdh: the UC8171 "
                                              "cannot make 10.1 V; the nearest are 10 V "
                                              "and 10.2 V"},
        {SEGMENT("'volts': {'vdh': 15.0000000000000001}"), "at most three decimals"},
        {SEGMENT("'frame_rate_hz': 55"), "50 Hz and 60 Hz"},
        {SEGMENT("'options': {'kwe': 1}"), "no kwe in this mode"},
        {SEGMENT("'raw': 'FF'"), "has 247"},
        {SEGMENT("'luts': {'bw': [" STAGE("H000", "1.5,0,0,0") "]}"), "luts.bw[0].frames[0]"},
        {SEGMENT("'luts': {'bw': [" STAGE("H000", "1e400,0,0,0") "]}"), "from 0 to 255"},
        {SEGMENT("'luts': {'bw': [" STAGE("H000", "4294967297,0,0,0") "]}"), "from 0 to 255"},
        {SEGMENT("'luts': {'bw': [" STAGE("H000", "1,0,0") "]}"), "expected 4 items"},
        {SEGMENT("'luts': {'bw': [" STAGE("F000", "1,0,0,0") "]}"), "R (VDHR"},
        {SEGMENT("'luts': {'vcom': [" STAGE("R000", "1,0,0,0") "]}"), "F (floating"},
        {SEGMENT("'luts': {'red': [" STAGE("H000", "1,0,0,0") "]}"), "no red LUT in bw mode"},
        {SEGMENT("'luts': {'bw': [" ONE ONE ONE ONE ONE ONE ONE STAGE("H000", "1,0,0,0") "]}"),
         "8 stages, but the UC8171 runs 7"},
        {BACKUPS("{'slot': 3, 'replaces': 0, 'segment': {}}"), "no backup slot 3"},
        {BACKUPS("{'slot': 1, 'replaces': 2, 'segment': {}}"), "segments 0 to 1 here"},
        {BACKUPS("{'slot': 1, 'replaces': 0, 'segment': {}}, {'slot': 1, 'replaces': 1, "
                 "'segment': {}}"),
         "used twice"},
        {ON("er-epd0583-1", "'segments': [" UP(1) UP(2) UP(3) UP(4) UP(5) UP(6) UP(7) UP(8)
                                UP(9) "{}], "
                                      "'backups': [{'slot': 1, 'replaces': 0, 'segment': {}}]"),
         "slot 1 is taken"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *errors = errors_of(rows[i][0]);
        lut_assert_contains(errors, rows[i][1]);
    }
}

static void test_reports_every_error(void)
{
    g_autofree char *errors = errors_of(SEGMENT(
        "'colour': 1, 'volts': {'vdl': 15}, 'luts': {'bw': [" STAGE("X", "256,0,0,-1") "]}"));
    g_auto(GStrv) lines = g_strsplit(errors, "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 5);
}

static void test_duplicate_in_long_object(void)
{
    for (guint twice = 0; twice < 40; twice += 13) {
        g_autoptr(GString) text = g_string_new("{");
        for (guint i = 0; i < 40; i++)
            g_string_append_printf(text, "'k%u': 0, ", i);
        g_string_append_printf(text, "'k%u': 0}", twice);
        g_autofree char *errors = errors_of(text->str);
        g_autofree char *expected = g_strdup_printf("duplicate key \"k%u\"", twice);
        lut_assert_contains(errors, expected);
    }
}

static void test_nesting_limit(void)
{
    g_autofree char *deep = g_strnfill(100000, '[');
    g_autofree char *errors = errors_of(deep);
    lut_assert_contains(errors, "the limit is 32 levels");
}

static void test_backup_tie_warns(void)
{
    g_autofree char *json = g_strdelimit(
        g_strdup(BACKUPS("{'slot': 2, 'replaces': 1, 'segment': {'frame_rate_hz': 100}}, "
                         "{'slot': 1, 'replaces': 1, 'segment': {'frame_rate_hz': 200}}")),
        "'", '"');
    g_autoptr(LutProject) project = lut_test_project(json);
    g_autoptr(LutReport) report = lut_report_new();
    g_assert_true(lut_limits_check(project, report));
    g_assert_cmpstr(((LutFinding *)report->findings->pdata[0])->id, ==, "backup-tie");
    g_assert_cmpint(lut_project_segment_at(project, 25)->values[LUT_SETTING_RATE], ==, 200000);
}

static void add_extras(GRand *rand, LutProject *project)
{
    lut_project_set_name(project, "a \"name\"\\ with\nall of °C");
    project->notes = g_strdup("notes");
    project->no_defaults = g_rand_boolean(rand);
    project->otp_bytes[g_rand_int_range(rand, 0, 1024)] = LUT_CELL_SET | 0x12;
    lut_project_allow(project, "dc-static", "as shipped");
    lut_commands_add(project->registers, 0x60, (const guint8 *)"\x11", 1);
    LutSegment *segment = lut_project_segment(project, 0);
    for (guint i = 0; i < 40; i++)
        segment->otp_bytes[g_rand_int_range(rand, 0, 96)] = LUT_CELL_SET | i;
}

static void assert_same(const LutProject *a, const LutProject *b)
{
    g_assert_cmpstr(a->name, ==, b->name);
    g_assert_cmpint(a->mode, ==, b->mode);
    g_assert_cmpint(a->version, ==, b->version);
    g_assert_cmpint(a->no_defaults, ==, b->no_defaults);
    g_assert_cmpmem(&a->border, sizeof(LutTable), &b->border, sizeof(LutTable));
    g_assert_cmpmem(a->otp_bytes, sizeof(a->otp_bytes), b->otp_bytes, sizeof(b->otp_bytes));
    g_assert_cmpmem(a->segments->data, a->segments->len * sizeof(LutSegment), b->segments->data,
                    b->segments->len * sizeof(LutSegment));
}

static void test_save_and_load(void)
{
    for (guint seed = 0; seed < 40; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(LutProject) project =
            lut_test_random_project(rand, lut_test_mapped_panels[seed % 5]);
        add_extras(rand, project);
        g_autofree char *text = lut_project_to_json(project);
        g_autoptr(LutProject) loaded = lut_test_project(text);
        assert_same(project, loaded);
        g_autoptr(LutProject) copy = lut_project_copy(loaded);
        g_autofree char *again = lut_project_to_json(copy);
        g_assert_cmpstr(again, ==, text);
    }
}

static void test_examples_are_as_saved(void)
{
    g_autoptr(GDir) listing = g_dir_open(lut_test_source("data/examples"), 0, NULL);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(lut_test_source("data/examples"), name, NULL);
        g_autoptr(LutProject) project = lut_test_project(lut_test_read(path, NULL));
        g_autofree char *text = lut_project_to_json(project);
        g_assert_cmpstr(text, ==, lut_test_read(path, NULL));
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/project/errors", test_errors);
    g_test_add_func("/project/reports-every-error", test_reports_every_error);
    g_test_add_func("/project/duplicate-in-long-object", test_duplicate_in_long_object);
    g_test_add_func("/project/nesting-limit", test_nesting_limit);
    g_test_add_func("/project/backup-tie-warns", test_backup_tie_warns);
    g_test_add_func("/project/save-and-load", test_save_and_load);
    g_test_add_func("/project/examples-are-as-saved", test_examples_are_as_saved);
    return g_test_run();
}
