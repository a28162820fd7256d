/* The document, its history and drafts, and device jobs: all without a display. */
#include <signal.h>
#include <sys/resource.h>

#include <glib/gstdio.h>
#include <utime.h>

#include "app/editor/model/lut-bench.h"
#include "app/editor/model/lut-draft.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-limits.h"
#include "lib/lut-starter.h"
#include "tests/editor/lut-test-wait.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define N_SEEDS 3
#define N_EDITS 70

static LutDocument *open_example(void)
{
    const char *text = lut_test_read(lut_test_source("data/examples/full.lut.json"), NULL);
    return lut_document_open(lut_test_profiles(), lut_test_write("a.lut.json", text), NULL);
}

static void set_frames(LutDocument *document, gint frames, gconstpointer gesture)
{
    lut_edit_set_frames(lut_document_edit(document), frames);
    lut_document_commit(document, "Set Frames", gesture);
}

static guint frames_of(LutDocument *document, LutTableId id)
{
    return lut_edit_table(lut_document_edit(document), id)->stages[0].frames[0];
}

static void move_at_random(LutEdit *edit, GRand *rand)
{
    if (g_rand_int_range(rand, 0, 4) == 0)
        lut_edit_go_to_block(edit, g_rand_int(rand) % lut_project_n_blocks(edit->project));
    edit->cursor.table = g_rand_int_range(rand, 0, LUT_N_TABLES);
    edit->cursor.stage = g_rand_int_range(rand, 0, 5);
    edit->cursor.phase = g_rand_int_range(rand, 0, LUT_N_PHASES);
    edit->linked = g_rand_boolean(rand);
    lut_edit_clamp(edit);
}

static void edit_at_random(LutEdit *edit, GRand *rand)
{
    static const LutEditFunc operations[] = {
        lut_edit_add_stage,    lut_edit_duplicate_stage, lut_edit_delete_stage,
        lut_edit_move_earlier, lut_edit_move_later,      lut_edit_split_phase,
        lut_edit_merge_colder, lut_edit_split_segment,   lut_edit_merge_warmer,
        lut_edit_delete_block,
    };
    g_autoptr(LutProject) clip = lut_edit_copy_stage(edit);
    gint number = g_rand_int_range(rand, -3, 260), choice = g_rand_int_range(rand, 0, 19);
    if (choice == 0)
        lut_edit_set_level(edit, number & 3);
    else if (choice == 1)
        lut_edit_set_frames(edit, number);
    else if (choice == 2)
        lut_edit_set_repeat(edit, number % 4);
    else if (choice == 3)
        lut_edit_set_boundary(edit, edit->cursor.block, number - 130);
    else if (choice == 4)
        lut_edit_set_backup(edit, 1 + (number & 1), number % 5 - 1, NULL);
    else if (choice == 5)
        lut_edit_paste_stage(edit, clip, NULL);
    else if (choice == 6)
        lut_edit_toggle_mute(edit);
    else if (choice == 7)
        lut_edit_set_field(
            edit, lut_controller_field(edit->project->panel->controller, "cdi", "ddx"), number & 1);
    else if (choice == 8)
        lut_edit_set_mode(edit, LUT_MODE_BWR);
    else
        operations[choice - 9](edit, NULL);
}

/* The project's file, and the commands that run it. No edit above may break a limit. */
static char *bytes_of(LutDocument *document)
{
    const LutProject *project = lut_document_edit(document)->project;
    g_autoptr(LutReport) report = lut_report_new();
    lut_limits_check(project, report);
    lut_assert_report_clean(report);
    g_autofree char *json = lut_project_to_json(project);
    g_autofree char *commands = lut_project_to_commands_text(project, LUT_ROOM_CELSIUS);
    g_assert_cmpstr(json, ==, lut_document_text(document));
    return g_strconcat(json, commands, NULL);
}

static void assert_state(LutDocument *document, const char *expected)
{
    g_autofree char *bytes = bytes_of(document);
    g_assert_cmpstr(bytes, ==, expected);
}

static void check_sequence(const char *panel, guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(LutDocument) document = lut_document_new(
        lut_test_profiles(),
        seed == 0 ? lut_test_random_project(rand, panel)
                  : lut_starter_new(lut_test_panel(panel), LUT_MODE_BW, LUT_STARTER_FULL, NULL));
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(states, bytes_of(document));
    for (guint i = 0; i < N_EDITS; i++) {
        g_autofree char *before = g_strdup(lut_document_text(document));
        move_at_random(lut_document_edit(document), rand);
        lut_document_moved(document);
        edit_at_random(lut_document_edit(document), rand);
        lut_document_commit(document, "Edit", NULL);
        lut_document_waveform(document);
        if (g_str_equal(before, lut_document_text(document)))
            continue;
        if (g_rand_int_range(rand, 0, 8) == 0)
            lut_document_undo(document);
        else
            g_ptr_array_add(states, bytes_of(document));
    }
    g_assert_cmpuint(states->len, >, N_EDITS / 5);
    for (guint i = states->len - 1; i-- > 0;) {
        lut_document_undo(document);
        assert_state(document, states->pdata[i]);
    }
    g_assert_null(lut_document_undo_label(document));
    for (guint i = 1; i < states->len; i++)
        lut_document_redo(document);
    assert_state(document, states->pdata[states->len - 1]);
}

static void test_any_sequence_undone(void)
{
    for (const char *const *panel = lut_test_mapped_panels; *panel != NULL; panel++) {
        for (guint32 seed = 0; seed < (g_test_thorough() ? 100 : N_SEEDS); seed++) {
            g_test_message("%s, seed %u", *panel, seed);
            check_sequence(*panel, seed);
        }
    }
}

static void test_gesture(void)
{
    g_autoptr(LutDocument) document = open_example();
    guint first = frames_of(document, LUT_TABLE_BW);
    for (gint frames = 40; frames < 50; frames++)
        set_frames(document, frames, document);
    lut_document_end_gesture(document);
    set_frames(document, 60, document);
    set_frames(document, 49, document);
    lut_document_undo(document);
    g_assert_cmpuint(frames_of(document, LUT_TABLE_BW), ==, first);
    g_assert_null(lut_document_undo_label(document));
    g_assert_false(lut_document_is_modified(document));
}

static void test_drag_past_another_lane(void)
{
    g_autoptr(LutDocument) document = open_example();
    LutEdit *edit = lut_document_edit(document);
    edit->cursor.table = LUT_TABLE_WB;
    edit->linked = FALSE;
    set_frames(document, 41, NULL);
    edit->cursor.table = LUT_TABLE_BW;
    edit->linked = TRUE;
    for (gint frames = 40; frames <= 42; frames++) {
        lut_document_rewind_gesture(document, document);
        set_frames(document, frames, document);
    }
    g_assert_cmpuint(frames_of(document, LUT_TABLE_WW), ==, 42);
    g_assert_cmpuint(frames_of(document, LUT_TABLE_WB), ==, 41);
}

static void test_mute_is_not_saved(void)
{
    g_autoptr(LutDocument) document = open_example();
    guint frames = lut_waveform_frames(lut_document_waveform(document));
    lut_edit_toggle_mute(lut_document_edit(document));
    lut_document_moved(document);
    g_assert_cmpuint(lut_waveform_frames(lut_document_waveform(document)), <, frames);
    g_assert_false(lut_document_is_modified(document));
}

static void test_failed_save(void)
{
    g_autoptr(LutDocument) document = open_example();
    g_autoptr(GError) error = NULL;
    const char *before = lut_test_read("a.lut.json", NULL);
    set_frames(document, 99, NULL);
    /* A file may not grow, as on a full disk. */
    struct rlimit old;
    getrlimit(RLIMIT_FSIZE, &old);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, old.rlim_max});
    gboolean saved = lut_document_save(document, lut_document_path(document), &error);
    setrlimit(RLIMIT_FSIZE, &old);
    g_assert_false(saved);
    g_assert_cmpstr(lut_test_read("a.lut.json", NULL), ==, before);

    g_assert_false(lut_document_save(document, lut_test_path("absent/b.lut.json"), NULL));
    g_assert_cmpstr(lut_document_path(document), ==, lut_test_path("a.lut.json"));
    g_assert_true(lut_document_is_modified(document));
}

static void test_changed_on_disk(void)
{
    g_autoptr(LutDocument) document = open_example();
    g_autoptr(LutDocument) other = open_example();
    set_frames(document, 77, NULL);
    set_frames(other, 88, NULL);
    g_assert_true(lut_document_save(other, lut_document_path(other), NULL));
    lut_wait_until(lut_document_is_stale(document));
    g_assert_false(lut_document_check_disk(other));

    g_assert_true(lut_document_reload(document, NULL));
    g_assert_cmpuint(frames_of(document, LUT_TABLE_BW), ==, 88);
    g_assert_false(lut_document_is_modified(document));
    lut_document_undo(document);
    g_assert_cmpuint(frames_of(document, LUT_TABLE_BW), ==, 77);

    lut_test_write("a.lut.json", "{ broken");
    g_assert_true(lut_document_check_disk(other));
    g_assert_false(lut_document_reload(other, NULL));
    lut_document_ignore_disk(other);
    g_assert_false(lut_document_check_disk(other));
    g_assert_true(lut_document_is_modified(other));
}

/* The one draft that was left behind, or NULL. */
static LutDraft *recover(guint n_errors)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) drafts = lut_draft_recover(lut_test_profiles(), report);
    g_assert_cmpuint(lut_report_n_errors(report), ==, n_errors);
    g_assert_cmpuint(drafts->len, <=, 1);
    return drafts->len > 0 ? drafts->pdata[0] : NULL;
}

static void test_drafts(void)
{
    g_autoptr(LutDocument) document = open_example();
    lut_draft_abandon(lut_draft_new(document));
    g_assert_null(recover(0));

    set_frames(document, 77, NULL);
    lut_draft_abandon(lut_draft_new(document));
    LutDraft *draft = recover(0);
    g_assert_null(recover(0));
    g_assert_cmpstr(lut_document_text(lut_draft_document(draft)), ==, lut_document_text(document));
    g_assert_cmpstr(lut_document_path(lut_draft_document(draft)), ==, lut_document_path(document));
    g_assert_false(lut_document_check_disk(lut_draft_document(draft)));
    lut_draft_abandon(draft);

    /* Someone saved the file after the crash. */
    time_t later = time(NULL) + 60;
    g_assert_no_errno(utime(lut_document_path(document), &(struct utimbuf){later, later}));
    draft = recover(0);
    g_assert_true(lut_document_check_disk(lut_draft_document(draft)));
    lut_draft_abandon(draft);

    g_remove(lut_document_path(document));
    draft = recover(0);
    g_assert_null(lut_document_path(lut_draft_document(draft)));
    g_assert_cmpuint(frames_of(lut_draft_document(draft), LUT_TABLE_BW), ==, 77);
    lut_draft_discard(draft);
    g_assert_null(recover(0));

    g_autofree char *origin =
        g_build_filename(g_get_user_state_dir(), "lutc/drafts/x.origin", NULL);
    g_autofree char *text =
        g_build_filename(g_get_user_state_dir(), "lutc/drafts/x.lut.json", NULL);
    lut_test_write(origin, "");
    lut_test_write(text, "{ broken");
    g_assert_null(recover(1));
    g_assert_true(lut_test_exists(text));
}

static void keep_job(LutJob **kept, LutJob *job)
{
    *kept = lut_job_new(job->kind, job->panel, NULL);
    LutJob empty = **kept;
    **kept = *job;
    *job = empty;
}

static LutJob *run(LutBench *bench, LutJob *job)
{
    LutJob *done = NULL;
    gulong handler = g_signal_connect_swapped(bench, "finished", G_CALLBACK(keep_job), &done);
    lut_bench_start(bench, job);
    lut_wait_until(done != NULL);
    g_signal_handler_disconnect(bench, handler);
    return done;
}

static LutJob *burn(LutBench *bench, const LutProject *project)
{
    g_autoptr(LutJob) planned = run(bench, lut_job_new_for_image(LUT_JOB_PLAN, project, NULL));
    if (planned->error != NULL)
        return g_steal_pointer(&planned);
    LutJob *job = lut_job_new(LUT_JOB_BURN, project->panel, NULL);
    job->plan = g_steal_pointer(&planned->plan);
    return run(bench, job);
}

static void test_bench(void)
{
    g_autoptr(LutBench) bench = lut_bench_new(NULL);
    g_autoptr(LutDocument) document = open_example();
    static const LutOutcome outcomes[] = {LUT_OUTCOME_VERIFIED, LUT_OUTCOME_VERIFIED,
                                          LUT_OUTCOME_REFUSED};
    for (guint i = 0; i < G_N_ELEMENTS(outcomes); i++) {
        set_frames(document, 40 + (gint)i, NULL);
        const LutProject *project = lut_document_edit(document)->project;
        g_autoptr(LutJob) burned = burn(bench, project);
        g_autoptr(LutJob) verified =
            run(bench, lut_job_new_for_image(LUT_JOB_VERIFY, project, NULL));
        g_assert_cmpint(burned->burn.outcome, ==, outcomes[i]);
        g_assert_true(burned->emulated);
        g_assert_cmpint(verified->mismatches->len == 0, ==, outcomes[i] == LUT_OUTCOME_VERIFIED);
    }
}

static void test_guess_is_refused(void)
{
    g_autoptr(LutBench) bench = lut_bench_new("usb:port=9-9");
    g_autoptr(LutProject) project =
        lut_starter_new(lut_test_panel("cfap128296d0"), LUT_MODE_BW, LUT_STARTER_FULL, NULL);
    g_autoptr(LutJob) job = burn(bench, project);
    g_assert_error(job->error, LUT_ERROR, LUT_ERROR_REFUSED);
    lut_assert_contains(job->error->message, "assumed");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/document/any-sequence-undone", test_any_sequence_undone);
    g_test_add_func("/document/gesture", test_gesture);
    g_test_add_func("/document/drag-past-another-lane", test_drag_past_another_lane);
    g_test_add_func("/document/mute-is-not-saved", test_mute_is_not_saved);
    g_test_add_func("/document/failed-save", test_failed_save);
    g_test_add_func("/document/changed-on-disk", test_changed_on_disk);
    g_test_add_func("/document/drafts", test_drafts);
    g_test_add_func("/bench/three-burns", test_bench);
    g_test_add_func("/bench/guess-is-refused", test_guess_is_refused);
    return g_test_run();
}
