/* Whatever lutc exports, it imports back to the same bytes. */
#include "formats/lut-build.h"
#include "formats/lut-commands-text.h"
#include "formats/lut-import.h"
#include "formats/lut-project-commands.h"
#include "formats/lut-project-file.h"
#include "lib/lut-starter.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

static char *commands_of(const LutProject *project, const LutSegment *segment)
{
    g_autoptr(GPtrArray) commands =
        lut_project_to_commands(project, segment, lut_project_natural_source(project, segment));
    GString *text = g_string_new(NULL);
    lut_commands_text_append(text, commands);
    return g_string_free(text, FALSE);
}

static void assert_same_segment(const LutProject *a, guint index_a, const LutProject *b,
                                guint index_b)
{
    g_autofree char *one = commands_of(a, lut_project_segment(a, index_a));
    g_autofree char *other = commands_of(b, lut_project_segment(b, index_b));
    g_assert_cmpstr(one, ==, other);
}

/* Exports @project, and imports the set @name from that, without a file name to go by. */
static LutProject *round_trip(const LutProject *project, const char *format, const char *name)
{
    g_autoptr(LutReport) report = lut_report_new();
    const LutBuildOptions options = {LUT_ROOM_CELSIUS};
    g_autoptr(GBytes) bytes = lut_build_format(format)->build(project, &options, report);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autoptr(LutImport) import = lut_import_parse(text, NULL, NULL, report);
    const LutImportSet *set = import != NULL ? lut_import_choose(import, name, report) : NULL;
    LutProject *back = set != NULL ? lut_import_set_to_project(set, project->panel, report) : NULL;
    lut_assert_report_clean(report);
    return back;
}

static void test_whole(gconstpointer format)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    for (guint i = 0; i < 3; i++) {
        for (const char *const *id = lut_test_mapped_panels; *id != NULL; id++) {
            g_autoptr(LutProject) project = lut_test_random_project(rand, *id);
            g_array_set_size(project->backups, 0);
            lut_project_set_name(project, "=a \"b\" */ c");
            guint n = project->segments->len;
            g_autoptr(LutProject) back = round_trip(project, format, NULL);
            g_assert_cmpuint(back->segments->len, ==, n);
            for (guint j = 0; j < n; j++) {
                assert_same_segment(back, j, project, j);
                g_assert_cmpint(lut_project_segment(back, j)->up_to_c, ==,
                                lut_project_segment(project, j)->up_to_c);
            }
            g_autoptr(LutProject) second =
                n > 1 && i == 0 ? round_trip(project, format, "segment-1") : NULL;
            if (second != NULL)
                assert_same_segment(second, 0, project, 1);
        }
    }
}

static void test_starters(gconstpointer format)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProfiles) profiles = lut_profiles_new();
    g_auto(GStrv) ids = lut_profiles_panel_ids(profiles);
    for (char **id = ids; *id != NULL; id++) {
        const LutPanel *panel = lut_profiles_panel(profiles, *id, report);
        if (panel->controller->codec == NULL && g_str_equal(format, "devicetree"))
            continue;
        g_autoptr(LutProject) project =
            lut_starter_new(panel, panel->controller->codec != NULL ? LUT_MODE_BW : panel->mode,
                            LUT_STARTER_FULL, NULL);
        g_autoptr(LutProject) back = round_trip(project, format, NULL);
        assert_same_segment(back, 0, project, 0);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    static const char *const formats[] = {"c", "python", "rust", "csv", "devicetree", "commands"};
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *starters = g_strconcat("/round-trip/starters/", formats[i], NULL);
        g_autofree char *whole = g_strconcat("/round-trip/segments/", formats[i], NULL);
        g_test_add_data_func(starters, formats[i], test_starters);
        if (i < 4) /* the others hold one segment */
            g_test_add_data_func(whole, formats[i], test_whole);
    }
    return g_test_run();
}
