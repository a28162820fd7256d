/* lutc diff and lutc map. */
#include <string.h>

#include "formats/lut-diff.h"
#include "lib/lut-otp-regions.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define PROJECT(panel, keys) "{'format': 1, 'panel': '" panel "', " keys "}"
#define LABEL(keys) PROJECT("gdew0371w7", keys)
#define BW(levels, frames, repeat)                                                                 \
    "'luts': {'bw': [{'levels': '" levels "', 'frames': [" frames "], 'repeat': " repeat "}]}"

static LutProject *project_from(const char *quoted)
{
    g_autofree char *json = g_strdelimit(g_strdup(quoted), "'", '"');
    return lut_test_project(json);
}

static void assert_diff(const char *from, const char *to, const char *expected)
{
    g_autoptr(LutProject) a = project_from(from);
    g_autoptr(LutProject) b = project_from(to);
    g_autoptr(GPtrArray) list = lut_diff_projects(a, b);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < list->len; i++) {
        const LutDifference *d = list->pdata[i];
        g_string_append_printf(text, "%s%s: %s -> %s", i > 0 ? "; " : "", d->place, d->from, d->to);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_terms(void)
{
    static const char plain[] = LABEL("'segments': [{}]");
    assert_diff(LABEL("'segments': [{" BW("HL00", "5, 20, 0, 0", "1") "}]"),
                LABEL("'segments': [{" BW("LL00", "5, 24, 0, 0", "2") "}]"),
                "segment 0, bw, stage 0, levels: HL00 -> LL00; "
                "segment 0, bw, stage 0: 20 -> 24 frames in phase 1; "
                "segment 0, bw, stage 0: 1 -> 2 repeats");
    assert_diff(plain, LABEL("'name': 'x', 'segments': [{'volts': {'vdh': 15}}]"), "");
    assert_diff(plain, LABEL("'version': 2, 'segments': [{'volts': {'vdh': 14}}]"),
                "version: blank -> 2; segment 0, vdh: 15 V -> 14 V");
    assert_diff(plain, LABEL("'registers': {'tcon': '11'}, 'segments': [{}]"),
                "register tcon: 22 -> 11");
    assert_diff(plain, LABEL("'registers': {'tcon': '22'}, 'segments': [{}]"),
                "segment 0, command: not sent -> 60 22");
    assert_diff(plain, LABEL("'segments': [{'otp_bytes': {'0F0': '01'}}]"),
                "segment 0, unnamed bits at 0F0: FF -> 01");
    assert_diff(LABEL("'segments': [{'up_to_c': 9}, {}]"),
                LABEL("'segments': [{'up_to_c': 0}, {'up_to_c': 9, 'frame_rate_hz': 80}, {}]"),
                "segment 0: none -> up to 0 C; segment 1 (was 0), frame_rate_hz: 50 Hz -> 80 Hz");
    assert_diff(PROJECT("gdew0102t4", "'segments': [{'volts': {'vdh': 11}}]"),
                PROJECT("gdew0102t4", "'segments': [{'codes': {'vdh': '3F'}}]"),
                "segment 0, vdh: 11 V (code 2B) -> 11 V (code 3F)");
    assert_diff(PROJECT("er-epd0583-1", "'segments': [{}]"),
                PROJECT("er-epd0583-1",
                        "'segments': [{}], 'backups': [{'slot': 2, 'replaces': 0, 'segment': {}}]"),
                "backup 2: none -> replaces segment 0");
}

static guint count_differences(LutDiffSide a, LutDiffSide b)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) list = lut_diff(&a, &b, report);
    lut_assert_report_clean(report);
    return list->len;
}

/* One flipped bit anywhere outside the maker's areas is a difference. */
static void test_never_same(void)
{
    for (const char *const *id = lut_test_mapped_panels; *id != NULL; id++) {
        const LutPanel *panel = lut_test_panel(*id);
        for (guint32 seed = 0; seed < 12; seed++) {
            g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
            g_autoptr(LutProject) project = lut_test_random_project(rand, *id);
            g_autoptr(LutImage) image = lut_test_image(project);
            g_autoptr(LutImage) changed = lut_image_copy(image);
            guint at = g_rand_int_range(rand, 0, (gint)image->length >> seed % 4 * 2);
            changed->bytes[at] ^= 1 << seed % 8;
            LutDiffSide source = {panel, project}, dump = {panel, NULL, image};
            LutDiffSide other = {panel, NULL, changed};
            gboolean counts = !lut_otp_map_is_maker(panel->controller->map, at);
            g_assert_cmpuint(count_differences(source, dump), ==, 0);
            g_assert_cmpint(count_differences(dump, other) > 0, ==, counts);
            if (at < panel->controller->map->bank_size)
                g_assert_cmpint(count_differences(other, source) > 0, ==, counts);
        }
    }
}

static void test_command(void)
{
    lut_test_lutc_only(0, "new --panel gdew0102t4 -o a.lut.json");
    lut_test_lutc_only(0, "build a.lut.json --format otp -o a.bin");
    lut_test_lutc_only(0, "build a.lut.json --format ihex --bank 1 -o b.hex");
    lut_test_lutc_only(0, "diff b.hex a.lut.json");
    lut_test_lutc_only(2, "diff a.bin b.hex");
    g_autoptr(LutTestRun) run = lut_test_lutc(1, "diff a.bin b.hex --panel gdew0102t4");
    g_assert_cmpstr(run->out, ==, "bank in force: 0 -> 1\n");

    g_autoptr(LutTestRun) map = lut_test_lutc(0, "map a.bin --panel gdew0102t4 --bytes");
    lut_assert_contains(map->out, "Bank 0: in force");
    lut_assert_contains(map->out, "0030-008F  range 0");
    lut_assert_contains(map->out, "range 0, white, stage 0");
    lut_assert_contains(map->out, "Can still be burned: 1 more waveform (bank 1)");
    g_autoptr(LutTestRun) json = lut_test_lutc(0, "map b.hex --panel gdew0102t4 --json");
    g_assert_cmpint(lut_test_json(json->json, "bank_in_force")->valueint, ==, 1);
    g_assert_cmpint(lut_test_json(json->json, "banks_left")->valueint, ==, 0);
}

static void test_regions_cover_the_otp(void)
{
    for (const char *const *id = lut_test_mapped_panels; *id != NULL; id++) {
        g_autoptr(LutImage) image = lut_test_random_image(*id, 3);
        g_autoptr(GArray) regions = lut_otp_regions(image->controller, image->bytes, LUT_MODE_BW);
        guint end = 0, in_force = 0;
        for (guint i = 0; i < regions->len; i++) {
            const LutRegion *region = &g_array_index(regions, LutRegion, i);
            g_assert_cmpuint(region->span.at, ==, end);
            end += region->span.size;
            in_force += region->kind == LUT_REGION_RANGE && region->state == LUT_REGION_IN_FORCE;
        }
        g_assert_cmpuint(end, ==, image->length);
        g_assert_cmpuint(in_force, ==, lut_otp_n_ranges_used(image->controller->map, image->bytes));
    }
}

static void test_room(void)
{
    g_autoptr(LutProject) project = project_from(
        PROJECT("er-epd0583-1",
                "'segments': [{}], 'backups': [{'slot': 1, 'replaces': 0, 'segment': {}}]"));
    g_autoptr(LutImage) image = lut_test_image(project);
    const LutOtpMap *map = image->controller->map;
    g_autofree char *first = lut_otp_describe_room(image->controller, image->bytes);
    g_assert_cmpstr(first, ==, "1 more waveform (bank 1); backup 2");
    memcpy(image->bytes + 0xC01, image->bytes + 1, 0xBFF);
    g_assert_cmpint(lut_otp_bank_state(map, image->bytes, 1), ==, LUT_BANK_UNFINISHED);
    image->bytes[0xC00] = 0xA5;
    g_assert_cmpint(lut_otp_bank_state(map, image->bytes, 1), ==, LUT_BANK_HIDDEN);
    image->bytes[0] = 0;
    g_assert_cmpint(lut_otp_bank_state(map, image->bytes, 0), ==, LUT_BANK_RETIRED);
    g_autofree char *second = lut_otp_describe_room(image->controller, image->bytes);
    g_assert_cmpstr(second, ==, "no more waveforms; backup 2");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/diff/terms", test_terms);
    g_test_add_func("/diff/never-same", test_never_same);
    g_test_add_func("/diff/command", test_command);
    g_test_add_func("/map/regions-cover-the-otp", test_regions_cover_the_otp);
    g_test_add_func("/map/room", test_room);
    return g_test_run();
}
