/* How often the probe is right on seeded random layouts, and how often it sees one in noise.
 * usage: bench-probe [COUNT] */
#include "tests/lut-test-layout.h"

#include <string.h>

/* Past the seeds that the tests use, and that the search was tuned on. */
#define FIRST_SEED 100000

/* Noise of every density, from a few stray bytes among 00 or FF to nothing but noise. */
static gboolean finds_in_noise(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    guint8 bytes[LUT_TEST_LAYOUT_SIZE];
    gint density = 1 << g_rand_int_range(rand, 0, 6), top = 4 << g_rand_int_range(rand, 0, 7);
    memset(bytes, seed % 2 != 0 ? LUT_OTP_BLANK : 0, sizeof(bytes));
    for (guint at = 0; at < sizeof(bytes); at++)
        if (g_rand_int_range(rand, 0, density) == 0)
            bytes[at] = g_rand_int_range(rand, 0, top);
    LutProbe probe;
    return lut_probe_run(&probe, bytes, sizeof(bytes), NULL);
}

int main(int argc, char **argv)
{
    guint count = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 2000;
    guint right = 0, sure = 0, sure_wrong = 0, in_noise = 0;
    for (guint seed = 0; seed < count; seed++) {
        LutTestLayout layout;
        LutProbe probe;
        lut_test_layout_make(&layout, FIRST_SEED + seed);
        gboolean found = lut_probe_run(&probe, layout.bytes, sizeof(layout.bytes), NULL);
        gboolean is_right = found && lut_test_layout_tables_found(&layout, &probe);
        gboolean is_sure = found && lut_test_probe_is_sure(&probe);
        gboolean misleads = is_sure && (!is_right || probe.boundaries.at != layout.boundaries_at);
        right += is_right;
        sure += is_sure;
        sure_wrong += misleads;
        if (!is_right || misleads)
            g_print("seed %u: %s\n", FIRST_SEED + seed,
                    misleads ? "wrong, and sure"
                    : found  ? "wrong"
                             : "nothing found");
    }
    for (guint seed = 0; seed < count; seed++)
        in_noise += finds_in_noise(FIRST_SEED + seed);
    g_print("%u layouts: every table right in %u; sure in %u, of which wrong %u\n", count, right,
            sure, sure_wrong);
    g_print("%u dumps of noise: something found in %u\n", count, in_noise);
    return 0;
}
