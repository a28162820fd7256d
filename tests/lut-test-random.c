#include "tests/lut-test-random.h"

#include "formats/lut-otp-codec.h"
#include "lib/lut-limits.h"
#include "lib/lut-waveform.h"
#include "tests/lut-test.h"

const char *const lut_test_mapped_panels[] = {"gdew0371w7",   "gdew0102t4",   "gdew075t7",
                                              "cfap128296d0", "er-epd0583-1", NULL};

static guint below(GRand *rand, guint end)
{
    return g_rand_int_range(rand, 0, (gint32)end);
}

static void fill_table(GRand *rand, LutTable *table, guint max_stages)
{
    *table = (LutTable){.n_stages = below(rand, max_stages + 1)};
    for (guint i = 0; i < table->n_stages; i++) {
        for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
            table->stages[i].levels[phase] = below(rand, 4);
            table->stages[i].frames[phase] = below(rand, 256);
        }
        table->stages[i].repeat = 1 + below(rand, 255);
    }
}

static void fill_segment(GRand *rand, const LutProject *project, LutSegment *segment)
{
    const LutController *controller = project->panel->controller;
    lut_segment_init(segment);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (lut_controller_has_setting(controller, project->mode, id))
            lut_segment_set_code(segment, controller, id,
                                 below(rand, controller->settings[id].n_codes));
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        fill_table(rand, &segment->tables[id],
                   lut_controller_n_stages(controller, project->mode, id));
}

static gboolean is_within_limits(const LutProject *project)
{
    g_autoptr(LutReport) report = lut_report_new();
    return lut_limits_check(project, report);
}

LutProject *lut_test_random_project(GRand *rand, const char *panel_id)
{
    LutProject *project = lut_project_new(lut_test_panel(panel_id));
    const LutController *controller = project->panel->controller;
    if (controller->modes[LUT_MODE_BWR].present && g_rand_boolean(rand))
        project->mode = LUT_MODE_BWR;
    if (g_rand_boolean(rand))
        project->version = (gint)below(rand, (1U << 8 * controller->map->version.size) - 1);
    fill_table(rand, &project->border,
               lut_controller_n_stages(controller, project->mode, LUT_TABLE_BORDER));

    guint count = 1 + below(rand, controller->map->n_ranges);
    for (guint i = 0; i < count; i++) {
        if (i > 0)
            lut_project_segment(project, i - 1)->up_to_c = -40 + (gint)(i * 10 + below(rand, 10));
        g_array_set_size(project->segments, i + 1);
        do
            fill_segment(rand, project, lut_project_segment(project, i));
        while (controller->n_rules > 0 && !is_within_limits(project));
    }
    g_assert_true(is_within_limits(project));
    return project;
}

LutImage *lut_test_image(const LutProject *project)
{
    g_autoptr(LutReport) report = lut_report_new();
    LutImage *image = lut_project_to_image(project, 0, report);
    lut_assert_report_clean(report);
    return image;
}

LutImage *lut_test_random_image(const char *panel_id, guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(LutProject) project = lut_test_random_project(rand, panel_id);
    return lut_test_image(project);
}

LutProject *lut_test_full_project(guint repeat)
{
    LutProject *project = lut_project_new(lut_test_panel("gdew0371w7"));
    g_array_set_size(project->segments, 12);
    for (guint i = 0; i < 12; i++) {
        LutSegment *segment = lut_project_segment(project, i);
        lut_segment_init(segment);
        segment->up_to_c = i < 11 ? (gint)i * 5 : LUT_UNSET;
        for (LutTableId id = 0; id <= LUT_TABLE_BB; id++)
            for (LutTable *table = &segment->tables[id]; table->n_stages < 7; table->n_stages++)
                table->stages[table->n_stages] = (LutStage){{id % 3, 1, 2}, {9, 8, 7, 6}, repeat};
    }
    return project;
}
