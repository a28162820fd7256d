/* `lutc build` of a full project to Intel HEX, against srec_cat converting the finished image.
 * The two take turns, so that the machine's load falls on both alike. */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define ROUNDS 301

typedef struct {
    const char *const *argv;
    gint64 times_us[ROUNDS];
    long peak_kib;
} Contender;

static void run_once(Contender *self, guint round)
{
    /* Each writes a new file: replacing one costs a sync, which only lutc would pay. */
    unlink("out.hex");
    gint64 start = g_get_monotonic_time();
    pid_t pid = fork();
    if (pid == 0) {
        execv(self->argv[0], (char **)self->argv);
        _exit(127);
    }
    int status;
    struct rusage usage;
    g_assert_cmpint(wait4(pid, &status, 0, &usage), ==, pid);
    g_assert_cmpint(status, ==, 0);
    self->times_us[round] = g_get_monotonic_time() - start;
    self->peak_kib = MAX(self->peak_kib, usage.ru_maxrss);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const gint64 *)a > *(const gint64 *)b) - (*(const gint64 *)a < *(const gint64 *)b);
}

static double median_ms(Contender *self)
{
    qsort(self->times_us, ROUNDS, sizeof(gint64), compare_times);
    gint64 median = self->times_us[ROUNDS / 2];
    return (double)median / 1000;
}

static void bench_build(void)
{
    g_autofree char *srec_cat = g_find_program_in_path("srec_cat");
    if (srec_cat == NULL) {
        g_test_skip("srec_cat is not installed");
        return;
    }
    g_autoptr(LutProject) project = lut_test_full_project(1);
    g_assert_no_errno(chdir(lut_test_path("")));
    g_assert_true(lut_project_save(project, "full.lut.json", NULL));
    lut_test_lutc_only(0, "build full.lut.json --format otp -o full.bin");

    const char *program = LUT_BUILD_DIR "/lutc";
    Contender ours = {LUT_WORDS(program, "build", "full.lut.json", "-f", "ihex", "-o", "out.hex")};
    Contender theirs = {LUT_WORDS(srec_cat, "full.bin", "-binary", "-o", "out.hex", "-intel")};
    for (guint round = 0; round < ROUNDS; round++) {
        run_once(&ours, round);
        run_once(&theirs, round);
    }
    g_test_message("lutc build %.2f ms in %.1f MiB; srec_cat %.2f ms; ratio %.2f", median_ms(&ours),
                   (double)ours.peak_kib / 1024, median_ms(&theirs),
                   median_ms(&ours) / median_ms(&theirs));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/bench/build", bench_build);
    return g_test_run();
}
