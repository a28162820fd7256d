/* The cost of the lint and the preview, and how `lutc check` grows with its input. */
#include <sys/resource.h>

#include "lib/lut-lint.h"
#include "lib/lut-preview.h"
#include "lib/lut-starter.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define ROUNDS 200
#define CHECK_ROUNDS 10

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
/* The CPU time of checking @count projects. */
static double check_ms(guint count)
{
    const char *lutc = LUT_BUILD_DIR "/lutc";
    g_autofree char *script = g_strdup_printf(
        "exec \"$0\" check --json --sarif log $(yes p | head -n %u) >out 2>err", count);
    struct rusage before, after;
    getrusage(RUSAGE_CHILDREN, &before);
    g_autoptr(LutTestRun) run = lut_test_spawn(LUT_WORDS("sh", "-c", script, lutc));
    g_assert_cmpint(run->status, ==, 0);
    getrusage(RUSAGE_CHILDREN, &after);
    return cpu_ms(&after) - cpu_ms(&before);
}

static void bench_check(void)
{
    g_autoptr(LutProject) project =
        lut_starter_new(lut_test_panel("gdew0371w7"), LUT_MODE_BW, LUT_STARTER_FULL, NULL);
    lut_project_segment(project, 0)->tables[LUT_TABLE_WW].stages[0].frames[0]++;
    g_assert_true(lut_project_save(project, lut_test_path("p"), NULL));

    /* The sizes take turns, so that the machine's load falls on both alike. */
    const guint counts[] = {1000, 10000};
    double mean_ms[2] = {0}, peak_mib[2] = {0};
    for (guint turn = 0; turn < 2 * CHECK_ROUNDS; turn++) {
        mean_ms[turn % 2] += check_ms(counts[turn % 2]) / CHECK_ROUNDS;
        struct rusage usage;
        getrusage(RUSAGE_CHILDREN, &usage);
        if (turn < 2)
            peak_mib[turn] = (double)usage.ru_maxrss / 1024;
    }
    for (guint i = 0; i < 2; i++)
        g_print("# check --json --sarif, %5u projects: %5.0f ms, %.1f times; peak %.1f MiB\n",
                counts[i], mean_ms[i], mean_ms[i] / mean_ms[0], peak_mib[i]);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/check/many-projects", bench_check);
    g_test_add_data_func("/check/edit", GUINT_TO_POINTER(4), bench_edit);
    g_test_add_data_func("/check/edit-longest", GUINT_TO_POINTER(255), bench_edit);
    return g_test_run();
}
