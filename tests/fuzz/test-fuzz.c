/* Replays each fuzz target on its seeds, on the inputs in corpus/NAME-* and on seeded mutations.
 * With LUT_FUZZ_SEEDS set to a folder, it also writes the seeds there for libFuzzer. */
#include <glob.h>
#include <string.h>

#include "formats/lut-build.h"
#include "formats/lut-file.h"
#include "formats/lut-project-file.h"
#include "tests/fuzz/lut-fuzz.h"
#include "tests/lut-test.h"

#define N_MUTATIONS 40

static void add_files(GPtrArray *seeds, const char *pattern)
{
    glob_t found = {0};
    glob(lut_test_source(pattern), 0, NULL, &found);
    for (gsize i = 0; i < found.gl_pathc; i++) {
        gsize size;
        const char *data = lut_test_read(found.gl_pathv[i], &size);
        const char *expectations = strstr(data, "======== expect");
        g_ptr_array_add(
            seeds, g_bytes_new(data, expectations != NULL ? (gsize)(expectations - data) : size));
    }
    globfree(&found);
}

static GPtrArray *load_seeds(const LutFuzzTarget *target)
{
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree char *list =
        g_strdup_printf("tests/fuzz/corpus/%s-* %s", target->name, target->seeds);
    g_auto(GStrv) patterns = g_strsplit(g_strchomp(list), " ", -1);
    for (char **pattern = patterns; *pattern != NULL; pattern++)
        add_files(seeds, *pattern);
    if (target->format != NULL) {
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(LutProfiles) profiles = lut_profiles_new();
        g_autoptr(LutProject) project = lut_project_load(
            lut_test_source("data/examples/multi-segment.lut.json"), profiles, report);
        const LutBuildOptions options = {LUT_ROOM_CELSIUS};
        g_ptr_array_add(seeds, lut_build_format(target->format)->build(project, &options, report));
        lut_assert_report_clean(report);
    }
    return seeds;
}

/* Changes a byte, and then cuts or repeats a span. */
static GBytes *mutate(GBytes *seed, GRand *rand)
{
    gsize size;
    const char *data = g_bytes_get_data(seed, &size);
    gint from = g_rand_int_range(rand, 0, (gint)size);
    gint to = from + g_rand_int_range(rand, -12, 12);
    to = CLAMP(to, 0, (gint)size - 1);
    GString *text = g_string_new_len(data, from + 1);
    g_string_append_len(text, data + to, (gssize)size - to);
    text->str[g_rand_int_range(rand, 0, (gint)text->len)] = data[to];
    return g_string_free_to_bytes(text);
}

static void test_target(gconstpointer data)
{
    const LutFuzzTarget *target = data;
    g_autoptr(GPtrArray) seeds = load_seeds(target);
    const char *folder = g_getenv("LUT_FUZZ_SEEDS");
    guint n_accepted = 0;
    for (guint i = 0; i < seeds->len; i++) {
        n_accepted += target->run(target, seeds->pdata[i]);
        g_autofree char *path = folder != NULL ? g_strdup_printf("%s/seed-%u", folder, i) : NULL;
        g_assert_true(path == NULL || lut_file_write_bytes(path, seeds->pdata[i], NULL));
    }
    g_assert_cmpuint(n_accepted, >, 0);

    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (guint i = 0; i < N_MUTATIONS; i++) {
        g_autoptr(GBytes) input = mutate(seeds->pdata[i % seeds->len], rand);
        target->run(target, input);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    for (const LutFuzzTarget *target = lut_fuzz_targets; target->name != NULL; target++) {
        g_autofree char *path = g_strconcat("/fuzz/", target->name, NULL);
        g_test_add_data_func(path, target, test_target);
    }
    return g_test_run();
}
