/* The cost of the lint and the preview, and how `lutc check` grows with its input. */
#include <sys/resource.h>

#include "lib/lut-lint.h"
#include "lib/lut-preview.h"
#include "lib/lut-starter.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define ROUNDS 200

static double cpu_ms(const struct rusage *usage)
{
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * 1000 +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1000;
}

static double own_ms(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return cpu_ms(&usage);
}

static void bench_edit(gconstpointer data)
{
    g_autoptr(LutProject) project = lut_test_full_project(GPOINTER_TO_UINT(data));
    g_autofree LutPreview *preview = g_new(LutPreview, 1);
    double start = own_ms();
    for (guint round = 0; round < ROUNDS; round++) {
        g_autoptr(LutReport) report = lut_report_new();
        lut_lint(project, NULL, report);
        g_assert_cmpuint(report->counts[LUT_SEVERITY_WARNING], >, 0);
    }
    double linted = own_ms();
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint i = 0; i < project->segments->len; i++) {
            LutWaveform waveform;
            lut_project_waveform(project, lut_project_segment(project, i), &waveform);
            lut_preview_init(preview, &waveform);
        }
    }
    g_print("# 12 segments, stages repeated %u times: lint %.2f ms, preview of all %.2f ms\n",
            GPOINTER_TO_UINT(data), (linted - start) / ROUNDS, (own_ms() - linted) / ROUNDS);
}

/* A shell does the redirecting, so that this process stays small: a child starts at its size. */
static void bench_check(void)
{
    g_autoptr(LutProject) project =
        lut_starter_new(lut_test_panel("gdew0371w7"), LUT_MODE_BW, LUT_STARTER_FULL, NULL);
    lut_project_segment(project, 0)->tables[LUT_TABLE_WW].stages[0].frames[0]++;
    g_assert_true(lut_project_save(project, lut_test_path("p"), NULL));
    const char *lutc = LUT_BUILD_DIR "/lutc";
    struct rusage before = {0}, after;
    for (guint count = 100; count <= 10000; count *= 10) {
        g_autofree char *script = g_strdup_printf(
            "exec \"$0\" check --json --sarif log $(yes p | head -n %u) >out 2>err", count);
        g_autoptr(LutTestRun) run = lut_test_spawn(LUT_WORDS("sh", "-c", script, lutc));
        g_assert_cmpint(run->status, ==, 0);
        getrusage(RUSAGE_CHILDREN, &after);
        g_print("# check --json --sarif, %5u projects: %6.0f ms, peak %.1f MB\n", count,
                cpu_ms(&after) - cpu_ms(&before), (double)after.ru_maxrss / 1024);
        before = after;
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/check/many-projects", bench_check);
    g_test_add_data_func("/check/edit", GUINT_TO_POINTER(4), bench_edit);
    g_test_add_data_func("/check/edit-longest", GUINT_TO_POINTER(255), bench_edit);
    return g_test_run();
}
