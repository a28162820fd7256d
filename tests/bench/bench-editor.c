/* From one step of a drag to the painted window: the edit, its undo step, the lint, the preview,
 * every view's update, layout, and drawing in software. It counts the main thread's CPU time, so
 * neither the wait for the next frame nor other programs are in it. */
#include <time.h>

#include "tests/editor/lut-test-window.h"
#include "tests/lut-test-random.h"

#define N_EDITS 100

static double cpu_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1000 + (double)now.tv_nsec / 1e6;
}

static void note_time(double *ms)
{
    *ms = cpu_ms();
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const char *title, LutProject *given)
{
    g_autoptr(LutProject) project = given;
    g_assert_true(lut_project_save(project, lut_test_path("a.lut.json"), NULL));
    LutWindow *window = lut_test_window(lut_test_path("a.lut.json"));
    LutDocument *document = lut_window_document(window);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    double times[N_EDITS], painted, editing = 0;
    gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_time), &painted);
    for (guint i = 0; i < N_EDITS; i++) {
        lut_test_settle(window);
        double start = cpu_ms();
        lut_document_rewind_gesture(document, document);
        lut_edit_set_frames(lut_document_edit(document), 10 + (gint)i);
        lut_document_commit(document, "Set Frames", document);
        g_assert_cmpuint(lut_document_findings(document)->findings->len, >, 0);
        editing += cpu_ms() - start;
        painted = 0;
        while (painted == 0)
            g_main_context_iteration(NULL, TRUE);
        times[i] = painted - start;
    }
    g_signal_handler_disconnect(clock, handler);
    qsort(times, N_EDITS, sizeof(*times), compare_times);
    g_print("# %s: median %.1f ms, 95th percentile %.1f ms; edit and lint alone %.1f ms\n", title,
            times[N_EDITS / 2], times[N_EDITS * 95 / 100], editing / N_EDITS);
    lut_test_window_close(window);
}

static void bench_full(void)
{
    measure("12 segments of 5 x 7 stages", lut_test_full_project(2));
}

static void bench_longest_stage(void)
{
    LutProject *project = lut_test_full_project(2);
    LutSegment *segment =
        lut_project_segment(project, lut_project_index_at(project, LUT_ROOM_CELSIUS));
    for (LutTableId id = 0; id <= LUT_TABLE_BB; id++) {
        LutStage *stage = &segment->tables[id].stages[0];
        memset(stage->frames, 255, sizeof(stage->frames));
        stage->repeat = 255;
    }
    measure("the same with a stage of 4 x 255 frames, 255 times", project);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/editor/full", bench_full);
    g_test_add_func("/editor/longest-stage", bench_longest_stage);
    return lut_test_run_in_editor();
}
