#include <string.h>

#include "formats/lut-decompile.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-probe-profile.h"
#include "lib/lut-starter.h"
#include "tests/lut-test-layout.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define PANEL "er-epd0583-1"

/* The profile must unlock burning and give the bank in force back exactly. */
static void assert_profile_reads(const LutProbe *probe, const char *panel_id)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProfiles) profiles = lut_profiles_new();
    LutBasis basis;
    g_autofree char *text =
        lut_probe_to_profile(probe, lut_test_panel(panel_id), lut_test_profiles(), &basis, report);
    lut_assert_report_clean(report);
    g_assert_cmpint(basis, ==, LUT_BASIS_DUMP);
    lut_profiles_add_text(profiles, "probed.json", text, report);
    const LutPanel *panel = lut_profiles_panel(profiles, panel_id, report);
    const LutOtpMap *map = panel->controller->map;
    guint bank = lut_otp_bank_in_force(map, probe->bytes), base = bank * map->bank_size;
    g_autoptr(GBytes) dump = g_bytes_new_static(probe->bytes, probe->size);
    g_autoptr(LutProject) project = lut_decompile(dump, panel, NULL, report);
    g_autoptr(LutImage) image = lut_project_to_image(project, bank, report);
    lut_assert_report_clean(report);
    g_assert_cmpuint(project->segments->len, ==, probe->n_ranges[bank]);
    g_assert_cmpmem(image->bytes + base, map->bank_size, probe->bytes + base, map->bank_size);
    g_assert_null(memchr(image->guessed, 1, image->length));
}

static void test_random_layouts(void)
{
    guint n_sure = 0, count = g_test_thorough() ? 400 : 40;
    for (guint32 seed = 0; seed < count; seed++) {
        LutTestLayout layout;
        LutProbe probe;
        lut_test_layout_make(&layout, seed);
        g_test_message("seed %u", seed);
        g_assert_true(lut_probe_run(&probe, layout.bytes, sizeof(layout.bytes),
                                    lut_test_panel(PANEL)->controller));
        if (!lut_test_probe_is_sure(&probe))
            continue;
        n_sure++;
        g_assert_true(lut_test_layout_tables_found(&layout, &probe));
        g_assert_cmpuint(probe.boundaries.at, ==, layout.boundaries_at);
        g_assert_cmpuint(probe.grid.stride, ==, probe.grid.n_ranges > 1 ? layout.stride : 0);
        assert_profile_reads(&probe, PANEL);
    }
    g_assert_cmpuint(n_sure, >=, count * 9 / 10);
}

static void test_nothing_found(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    guint8 bytes[2048];
    for (guint kind = 0; kind < 8; kind++) {
        for (guint at = 0; at < sizeof(bytes); at++) {
            guint8 noise = g_rand_int(rand), rare = noise % 8 == 0;
            bytes[at] = (guint8[]){0xFF,        0,
                                   0x55,        at,
                                   at % 42 + 1, rare ? noise >> 6 : 0,
                                   noise,       rare ? noise >> 6 : 0xFF}[kind];
        }
        LutProbe probe;
        g_assert_false(lut_probe_run(&probe, bytes, sizeof(bytes), NULL));
        g_assert_false(lut_probe_run(&probe, bytes, kind * 9, NULL));
    }
    lut_test_write_data("noise.bin", bytes, sizeof(bytes));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "probe noise.bin --json");
    g_assert_cmpint(cJSON_GetArraySize(lut_test_json(run->json, "tables")), ==, 0);
    g_autoptr(LutTestRun) asked = lut_test_lutc(2, "probe noise.bin --panel gdew0102t4 -o p.json");
    lut_assert_contains(asked->err, "nothing found");
    g_assert_false(lut_test_exists("p.json"));
}

/* What a factory would burn if the profile's map were right: @count ranges. */
static LutImage *factory_image(const char *panel_id, LutMode mode, guint count)
{
    g_autoptr(LutProject) project =
        lut_starter_new(lut_test_panel(panel_id), mode, LUT_STARTER_FULL, NULL);
    for (guint i = 1; i < count; i++) {
        LutSegment segment = *lut_project_segment(project, 0);
        segment.up_to_c = 60 - 5 * (gint)i;
        segment.values[LUT_SETTING_VCOM_DC] = -100 * (gint)i;
        g_array_prepend_val(project->segments, segment);
    }
    return lut_test_image(project);
}

static void test_confirms_own_maps(void)
{
    for (const char *const *id = lut_test_mapped_panels; *id != NULL; id++) {
        const LutController *controller = lut_test_panel(*id)->controller;
        for (guint i = 0; i < 3; i++) {
            LutMode mode = i == 1 && controller->modes[LUT_MODE_BWR].present;
            guint count = (guint[]){1, 4, controller->map->n_ranges}[i];
            g_autoptr(LutImage) image = factory_image(*id, mode, count);
            LutProbe probe;
            g_test_message("%s, %u ranges", *id, count);
            g_assert_true(lut_probe_run(&probe, image->bytes, image->length, controller));
            g_assert_cmpint(lut_probe_verdict(&probe), ==, LUT_PROBE_CONFIRMED);
            g_assert_cmpint(probe.mode, ==, mode);
            g_assert_cmpuint(probe.n_ranges[0], ==, count);
            assert_profile_reads(&probe, *id);
        }
    }
}

static void test_header_stays_opaque(void)
{
    g_autoptr(LutImage) image = factory_image("cfap128296d0", LUT_MODE_BW, 3);
    lut_test_write_data("factory.bin", image->bytes, image->length);
    lut_test_lutc_only(0, "probe factory.bin --panel cfap128296d0 -o probed.json");
    lut_test_write("a.lut.json", "{\"format\": 1, \"panel\": \"cfap128296d0\", \"segments\": "
                                 "[{\"up_to_c\": 52, \"volts\": {\"vcom_dc\": -3}}, {}]}");
    g_autoptr(LutTestRun) run =
        lut_test_lutc(0, "build a.lut.json --profiles . --format otp -o a.bin");
    lut_assert_contains(run->err, "no known place for vcom_dc");
    /* 52 C lies in the factory's range 1, and the last segment in its range 2. */
    const char *built = lut_test_read("a.bin", NULL);
    g_assert_cmpmem(built + 0x100, 6, image->bytes + 0x200, 6);
    g_assert_cmpmem(built + 0x200, 6, image->bytes + 0x300, 6);
}

static void test_unproven_stays_assumed(void)
{
    for (guint at = 0; at < 6; at += 5) {
        g_autoptr(LutImage) image = factory_image(PANEL, LUT_MODE_BW, 3);
        image->bytes[at] = 0xFF; /* the check code, then the 7F that ends the boundaries */
        lut_test_write_data("factory.bin", image->bytes, image->length);
        g_autoptr(LutTestRun) run = lut_test_lutc(0, "probe factory.bin --panel " PANEL " -o -");
        g_assert_cmpstr(lut_test_json(run->json, "otp_map.basis")->valuestring, ==, "assumed");
        lut_assert_contains(run->err, at == 0 ? "check_code is none" : "boundaries is none");
    }
}

static void test_real_dump(void)
{
    static const gint offsets[] = {6, 48, 90, 132, 174};
    const char *path = lut_test_corpus("dumps/hink-e0583a51.bin");
    if (path == NULL)
        return;
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "probe %s --json", path);
    const cJSON *tables = lut_test_json(run->json, "tables");
    g_assert_cmpint(cJSON_GetArraySize(tables), ==, 8);
    for (gint i = 0; i < 8 * 5; i++)
        g_assert_cmpint(cJSON_GetArrayItem(cJSON_GetArrayItem(tables, i / 5), i % 5)->valueint, ==,
                        0x49 + 247 * (i / 5) + offsets[i % 5]);
    g_assert_cmpint(lut_test_json(run->json, "ranges_at")->valueint, ==, 0x49);
    g_assert_cmpint(lut_test_json(run->json, "boundaries.6")->valueint, ==, 90);

    LutProbe probe;
    const guint8 *bytes = (const guint8 *)lut_test_read(path, NULL);
    lut_probe_run(&probe, bytes, 6144, lut_test_panel("hink-e0583a51")->controller);
    g_assert_cmpint(lut_probe_verdict(&probe), ==, LUT_PROBE_CONFIRMED);
    lut_probe_run(&probe, bytes, 6144, lut_test_panel(PANEL)->controller);
    g_assert_cmpint(lut_probe_verdict(&probe), ==, LUT_PROBE_REFUTED);
    assert_profile_reads(&probe, PANEL);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/probe/random-layouts", test_random_layouts);
    g_test_add_func("/probe/nothing-found", test_nothing_found);
    g_test_add_func("/probe/confirms-own-maps", test_confirms_own_maps);
    g_test_add_func("/probe/header-stays-opaque", test_header_stays_opaque);
    g_test_add_func("/probe/unproven-stays-assumed", test_unproven_stays_assumed);
    g_test_add_func("/probe/real-dump", test_real_dump);
    return g_test_run();
}
