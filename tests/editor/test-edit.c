/* The edit operations, and a lane's layout in time. */
#include "app/editor/model/lut-labels.h"
#include "app/editor/model/lut-lane.h"
#include "lib/lut-limits.h"
#include "tests/lut-test.h"

#define STAGE(levels, frames, repeat)                                                              \
    "{\"levels\": \"" levels "\", \"frames\": [" frames "], \"repeat\": " #repeat "}"

/* bw and wb are in step; vcom has its own timing in stage 0; ww and bb are empty. */
static const char sample[] =
    "{\"format\": 1, \"panel\": \"gdew0371w7\", \"mode\": \"bw\", \"segments\": [{"
    "\"options\": {\"xon\": 2}, \"luts\": {"
    "\"vcom\": [" STAGE("0000", "30,0,0,0", 1) "," STAGE(
        "0000", "4,6,0,0", 3) "],"
                              "\"bw\": [" STAGE("HL00", "10,20,0,0", 1) "," STAGE(
                                  "LH00", "4,6,0,0",
                                  3) "],"
                                     "\"wb\": [" STAGE("LH00", "10,20,0,0",
                                                       1) "," STAGE("HL00", "4,6,0,0", 3) "]}}]}";

static void edit_clear(LutEdit *edit)
{
    lut_project_free(edit->project);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutEdit, edit_clear)

static LutEdit edit_new(void)
{
    return (LutEdit){lut_test_project(sample), {.table = LUT_TABLE_BW}, TRUE};
}

/* @expected is such as "HL00 10,20,0,0 x1; ...". */
static void assert_table(const LutEdit *edit, LutTableId id, const char *expected)
{
    const LutTable *table = lut_edit_table(edit, id);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < table->n_stages; i++) {
        const LutStage *s = &table->stages[i];
        g_string_append(text, i > 0 ? "; " : "");
        for (guint phase = 0; phase < LUT_N_PHASES; phase++)
            g_string_append_c(text, "0HLR"[s->levels[phase]]);
        g_string_append_printf(text, " %u,%u,%u,%u x%u", s->frames[0], s->frames[1], s->frames[2],
                               s->frames[3], s->repeat);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void assert_refused(LutEdit *edit, gboolean (*func)(LutEdit *, GError **), const char *why)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *before = lut_project_to_json(edit->project);
    g_assert_false(func(edit, &error));
    lut_assert_contains(error->message, why);
    g_autofree char *after = lut_project_to_json(edit->project);
    g_assert_cmpstr(after, ==, before);
}

static gint xon(const LutEdit *edit)
{
    return lut_edit_segment(edit)->values[LUT_SETTING_XON];
}

static void test_linked_timing(void)
{
    g_auto(LutEdit) edit = edit_new();
    lut_edit_set_frames(&edit, 300);
    assert_table(&edit, LUT_TABLE_WB, "LH00 255,20,0,0 x1; HL00 4,6,0,0 x3");
    edit.cursor.stage = 1;
    lut_edit_set_repeat(&edit, 5);
    assert_table(&edit, LUT_TABLE_VCOM, "0000 30,0,0,0 x1; 0000 4,6,0,0 x5");
    assert_table(&edit, LUT_TABLE_WW, "");

    edit.linked = FALSE;
    lut_edit_set_frames(&edit, 9);
    assert_table(&edit, LUT_TABLE_BW, "HL00 255,20,0,0 x1; LH00 9,6,0,0 x5");
    assert_table(&edit, LUT_TABLE_WB, "LH00 255,20,0,0 x1; HL00 4,6,0,0 x5");
}

static void test_empty_lane(void)
{
    g_auto(LutEdit) edit = edit_new();
    edit.cursor = (LutCursor){0, LUT_TABLE_WW, 1, 1};
    lut_edit_set_level(&edit, LUT_LEVEL_GROUND);
    assert_table(&edit, LUT_TABLE_WW, "");
    lut_edit_set_level(&edit, LUT_LEVEL_LOW);
    assert_table(&edit, LUT_TABLE_WW, "0000 30,0,0,0 x1; 0L00 4,6,0,0 x3");

    edit.cursor.table = LUT_TABLE_BORDER;
    lut_edit_set_frames(&edit, 1);
    assert_table(&edit, LUT_TABLE_BORDER, "0000 30,0,0,0 x1; 0000 4,1,0,0 x3");
    assert_table(&edit, LUT_TABLE_BW, "HL00 10,20,0,0 x1; LH00 4,6,0,0 x3");
}

static void test_stages(void)
{
    g_auto(LutEdit) edit = edit_new();
    g_assert_true(lut_edit_add_stage(&edit, NULL));
    assert_table(&edit, LUT_TABLE_WB, "LH00 10,20,0,0 x1; 0000 10,10,0,0 x1; HL00 4,6,0,0 x3");
    g_assert_cmpint(xon(&edit), ==, 4);
    g_assert_true(lut_edit_move_later(&edit, NULL));
    assert_refused(&edit, lut_edit_move_later, "last stage");
    g_assert_cmpint(xon(&edit), ==, 2);
    g_assert_true(lut_edit_delete_stage(&edit, NULL));
    g_assert_true(lut_edit_duplicate_stage(&edit, NULL));
    assert_table(&edit, LUT_TABLE_WB, "LH00 10,20,0,0 x1; HL00 4,6,0,0 x3; HL00 4,6,0,0 x3");
    g_assert_cmpint(xon(&edit), ==, 6);
    assert_table(&edit, LUT_TABLE_BB, "");

    for (guint count = 3; count < 7; count++)
        g_assert_true(lut_edit_add_stage(&edit, NULL));
    assert_refused(&edit, lut_edit_add_stage, "at most 7 stages");
}

static void test_split_phase(void)
{
    g_auto(LutEdit) edit = edit_new();
    lut_edit_set_frames(&edit, 11);
    g_assert_true(lut_edit_split_phase(&edit, NULL));
    assert_table(&edit, LUT_TABLE_WB, "LLH0 5,6,20,0 x1; HL00 4,6,0,0 x3");
    g_assert_true(lut_edit_split_phase(&edit, NULL));
    assert_table(&edit, LUT_TABLE_BW, "HHHL 5,3,3,20 x1; LH00 4,6,0,0 x3");
    assert_refused(&edit, lut_edit_split_phase, "all four phases");
}

static void test_copy_and_paste(void)
{
    g_auto(LutEdit) edit = edit_new();
    g_autoptr(LutProject) all = lut_edit_copy_stage(&edit);
    edit.cursor.stage = 1;
    g_assert_true(lut_edit_paste_stage(&edit, all, NULL));
    assert_table(&edit, LUT_TABLE_WB, "LH00 10,20,0,0 x1; HL00 4,6,0,0 x3; LH00 10,20,0,0 x1");

    edit.linked = FALSE;
    g_autoptr(LutProject) one = lut_edit_copy_stage(&edit);
    edit.cursor = (LutCursor){.table = LUT_TABLE_BB};
    g_assert_true(lut_edit_paste_stage(&edit, one, NULL));
    assert_table(&edit, LUT_TABLE_BB, "0000 30,0,0,0 x1; HL00 10,20,0,0 x1");
    g_assert_cmpuint(lut_edit_table(&edit, LUT_TABLE_BW)->n_stages, ==, 3);

    lut_edit_set_mode(&edit, LUT_MODE_BWR);
    g_assert_false(lut_edit_paste_stage(&edit, all, NULL));
}

static void test_mute(void)
{
    g_auto(LutEdit) edit = edit_new();
    lut_edit_toggle_mute(&edit);
    g_auto(LutEdit) trial = {lut_edit_trial(&edit)};
    assert_table(&trial, LUT_TABLE_WB, "HL00 4,6,0,0 x3");
    g_assert_cmpint(xon(&trial), ==, 1);
    assert_table(&edit, LUT_TABLE_WB, "LH00 10,20,0,0 x1; HL00 4,6,0,0 x3");
    g_assert_cmpuint(lut_cursor_real_stage(&edit.cursor, LUT_TABLE_WB, 0), ==, 1);

    g_assert_true(lut_edit_move_later(&edit, NULL));
    g_assert_true(lut_cursor_is_muted(&edit.cursor, LUT_TABLE_WB, 1));
    g_assert_true(lut_edit_delete_stage(&edit, NULL));
    g_assert_false(lut_cursor_is_muted(&edit.cursor, LUT_TABLE_WB, 0));
    g_assert_false(lut_cursor_has_muted(&edit.cursor));
}

static void assert_range(const LutEdit *edit, guint block, const char *expected)
{
    LutLabel range = lut_label_range(edit->project, block);
    g_assert_cmpstr(range.text, ==, expected);
}

static void test_segments(void)
{
    g_auto(LutEdit) edit = edit_new();
    assert_refused(&edit, lut_edit_delete_block, "needs one segment");
    g_assert_true(lut_edit_split_segment(&edit, NULL));
    g_assert_true(lut_edit_split_segment(&edit, NULL));
    assert_range(&edit, 1, "6 to 15 °C");
    lut_edit_set_boundary(&edit, 0, 99);
    assert_range(&edit, 1, "15 °C");
    lut_edit_go_to_block(&edit, 1);
    assert_refused(&edit, lut_edit_split_segment, "too narrow");

    lut_edit_set_frames(&edit, 77);
    g_assert_true(lut_edit_merge_warmer(&edit, NULL));
    assert_range(&edit, 1, "15 °C and above");
    g_assert_true(lut_edit_merge_colder(&edit, NULL));
    assert_range(&edit, 0, "every temperature");
    assert_table(&edit, LUT_TABLE_BW, "HL00 77,20,0,0 x1; LH00 4,6,0,0 x3");

    for (guint count = 1; count < 12; count++)
        g_assert_true(lut_edit_split_segment(&edit, NULL));
    assert_refused(&edit, lut_edit_split_segment, "no more than 12");
}

static void test_backups(void)
{
    g_auto(LutEdit) edit = {lut_project_new(lut_test_panel("er-epd0583-1"))};
    g_assert_true(lut_edit_split_segment(&edit, NULL));
    g_assert_false(lut_edit_set_backup(&edit, 2, 2, NULL));
    g_assert_true(lut_edit_set_backup(&edit, 1, 1, NULL));
    g_assert_cmpuint(edit.cursor.block, ==, 2);
    assert_refused(&edit, lut_edit_split_segment, "a backup has no");

    /* It stays with its segment, and its block is range 9. */
    lut_edit_go_to_block(&edit, 0);
    for (guint count = 2; count < 9; count++)
        g_assert_true(lut_edit_split_segment(&edit, NULL));
    assert_refused(&edit, lut_edit_split_segment, "backup 1 takes the place of segment 9");
    g_assert_cmpuint(lut_project_backup(edit.project, 0)->replaces, ==, 8);
    lut_edit_go_to_block(&edit, 7);
    g_assert_true(lut_edit_merge_warmer(&edit, NULL));
    g_assert_cmpuint(edit.project->backups->len, ==, 0);
}

static void test_mode(void)
{
    g_auto(LutEdit) edit = edit_new();
    g_autoptr(LutReport) report = lut_report_new();
    lut_edit_set_mode(&edit, LUT_MODE_BWR);
    assert_table(&edit, LUT_TABLE_WHITE, "HL00 10,20,0,0 x1; LH00 4,6,0,0 x3");
    lut_edit_set_value(&edit, LUT_SETTING_KWE, 1);
    g_assert_true(lut_limits_check(edit.project, report));
    lut_edit_set_mode(&edit, LUT_MODE_BW);
    assert_table(&edit, LUT_TABLE_BB, "LH00 10,20,0,0 x1; HL00 4,6,0,0 x3");
    g_assert_true(lut_limits_check(edit.project, report));
}

/* The panel sends CDI as 39 07, and DDX is its two lowest bits. */
static void test_register_field(void)
{
    g_auto(LutEdit) edit = edit_new();
    const LutField *ddx = lut_controller_field(edit.project->panel->controller, "cdi", "ddx");
    lut_edit_set_field(&edit, ddx, 3);
    lut_assert_hex(lut_commands_find(edit.project->registers, 0x50)->data, "3B 07");
    lut_edit_set_field(&edit, ddx, 1);
    g_assert_cmpuint(edit.project->registers->len, ==, 0);
}

static void test_lane(void)
{
    g_auto(LutEdit) edit = edit_new();
    LutLane lane;
    LutSpot spot;
    lut_lane_init(&lane, &edit, LUT_TABLE_BW);
    g_assert_false(lut_lane_find(&lane, 60, &spot));
    g_assert_true(lut_lane_find(&lane, 53.9, &spot));
    g_assert_cmpuint(spot.stage * 100 + spot.pass * 10 + spot.phase, ==, 120);
    g_assert_cmpuint(spot.end, ==, 54);
    /* In the third pass, the edge moves three frames for each one. */
    g_assert_cmpint(lut_lane_frames_to_reach(&lane, &spot, 60), ==, 6);
    g_assert_cmpint(lut_lane_frames_to_reach(&lane, &spot, 0), ==, 0);

    lut_lane_init(&lane, &edit, LUT_TABLE_VCOM);
    g_assert_true(lut_lane_find(&lane, 0, &spot));
    g_assert_cmpint(lut_lane_frames_to_reach(&lane, &spot, -5), ==, 1);

    lut_edit_set_repeat(&edit, 0);
    lut_lane_init(&lane, &edit, LUT_TABLE_BW);
    g_assert_false(lut_lane_runs(&lane, 1));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/edit/linked-timing", test_linked_timing);
    g_test_add_func("/edit/empty-lane", test_empty_lane);
    g_test_add_func("/edit/stages", test_stages);
    g_test_add_func("/edit/split-phase", test_split_phase);
    g_test_add_func("/edit/copy-and-paste", test_copy_and_paste);
    g_test_add_func("/edit/mute", test_mute);
    g_test_add_func("/edit/segments", test_segments);
    g_test_add_func("/edit/backups", test_backups);
    g_test_add_func("/edit/mode", test_mode);
    g_test_add_func("/edit/register-field", test_register_field);
    g_test_add_func("/edit/lane", test_lane);
    return g_test_run();
}
