/* Dumps in every form, the decompiler's round trip, and what it says about a bad dump. */
#include <string.h>

#include "formats/lut-decompile.h"
#include "formats/lut-dump.h"
#include "formats/lut-otp-codec.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define REAL_DUMP "dumps/hink-e0583a51.bin"

static char *messages(const LutReport *report)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < report->findings->len; i++) {
        g_autofree char *line = lut_finding_to_string(report->findings->pdata[i]);
        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, FALSE);
}

static void assert_says(const LutReport *report, const char *words)
{
    g_autofree char *text = messages(report);
    lut_assert_contains(text, words);
}

static GBytes *parse(const char *text, LutReport *report)
{
    g_autoptr(GBytes) content = g_bytes_new_static(text, strlen(text));
    return lut_dump_parse(content, NULL, report);
}

static void test_pasted_forms(void)
{
    static const guint8 expected[] = {0xA5, 0x41, 0x42, 0x00, 0xA5, 0x41, 0x42, 0x00, 0x7C, 0x05};
    static const char *const texts[] = {
        "A5 41 42 00 A5 41 42 00 7C 05",
        "a5414200\r\na54142007c05\r\n",
        "\033[32mA5 41 42 00 A5 41 42 00 7C 05\033[0m",
        "A5:41:42:00:A5:41:42:00:7C:05",
        "A5-41-42-00-A5-41-42-00-7C-05",
        "A5;41;42;0;A5;41;42;0;7C;5",
        "A5\u00A041 42 00 | A5 41 42 00 | 7C 05",
        "A5h\n41h\n42h\n00h\nA5h\n41h\n42h\n00h\n7Ch\n05h\n",
        "\xEF\xBB\xBFOTP of panel 3\n```\nA5 41 42 00 A5 41 42 00 7C 05\n```\nread done\n",
        "OTP data: A5 41 42 00 A5 41 42 00 7C 05",
        "12:00:01.123 -> A5 41 42 00 A5\n12:00:01.160 -> 41 42 00 7C 05\n",
        "\"\\xa5\\x41\\x42\\x00\\xa5\\x41\\x42\\x00\\x7c\\x05\"",
        ("#include <stdint.h>\nconst uint8_t otp[10] = { // {bank 0}\n/* 0x00 */ 0xA5, 0x41, 0x42, "
         "0,"
         "\n/* 0x04 */ 0xA5, 0x41, 0x42, 0x0, 0X7C, 0x05,\n};\nunsigned otp_len = 10;\n"),
        "const OTP: [u8; 10] = [0xA5, 0x41, 0x42, 0x00, 0xA5, 0x41, 0x42, 0x00, 0x7C, 0x05];",
        "0x0000: A5 41 42 00\n0x0004: A5 41 42 00\n0x0008: 7C 05\n",
        "00: A5 41 42 00 A5 41 42 00\n08: 7C 05\n",
        "[0000] 0xA5,0x41,0x42,0x00,0xA5\n[0005] 0x41,0x42,0x00,0x7C,0x05\n",
        "Offset 00 01 02 03 04\n0000 A5 41 42 00 A5\n0005 41 42 00 7C 05\n",
        "0000: A5 41 42 00 A5 41 42 00 7C 05\n",
        "00000000: a541 4200  .AB.\n00000004: a541 4200  .AB.\n00000008: 7c05       |.\n",
        "00000000: a541 4200 .AB.\n00000004: a541 4200 .AB.\n00000008: 7c05 |.\n",
        "00000000  a5 41  42 00  |.AB.|\n*\n00000008  7c 05         ||.|\n0000000a\n",
        "0000000 a5 41 42 00\n*\n0000010 7c 05\n0000012\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(LutReport) report = lut_report_new();
        g_test_message("%s", texts[i]);
        g_autoptr(GBytes) bytes = parse(texts[i], report);
        lut_assert_report_clean(report);
        g_assert_cmpmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), expected,
                        sizeof(expected));
    }
}

static void test_never_misread(void)
{
    static const char *const cases[][2] = {
        {"A5 41\n42 0G 00\n", "2:4: error: \"0G\" is not a hex byte"},
        {"A5 41\n42 ... 00\n", "is not a hex byte"},
        {"A5 41\n*\n42 00\n", "is not a hex byte"},
        {"{165, 65, 66}", "is not a hex byte"},
        {"{0xA5, -91}", "decimal"},
        {"{0xA5, 10, 0x42}", "decimal"},
        {"a[] = {0xA5};\nb[] = {0x41};", "a second array"},
        {"0000: A5 41\n0004: 42 00\n", "expected address 002"},
        {"0100: A5 41\n0102: 42 00\n", "truncated"},
        {"00000000  a5 41  |.A|\n*\n", "truncated"},
        {"0000000 41a5 0042\n0000004\n", "swap the bytes"},
        {"00000000: 004241a5  .AB.\n", "little-endian"},
        {"{\"format\": 1}", "not a dump"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutReport) report = lut_report_new();
        g_test_message("%s", cases[i][0]);
        g_assert_null(parse(cases[i][0], report));
        assert_says(report, cases[i][1]);
    }
}

static LutProject *decompile(const guint8 *bytes, gsize size, const char *panel,
                             const LutDecompileOptions *options, LutReport *report)
{
    g_autoptr(GBytes) dump = g_bytes_new_static(bytes, size);
    return lut_decompile(dump, lut_test_panel(panel), options, report);
}

/* Through the project's file, as a user's run goes. Returns the project. */
static LutProject *assert_round_trip(const LutImage *image, const char *panel,
                                     const LutDecompileOptions *options)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProject) project = decompile(image->bytes, image->length, panel, options, report);
    lut_assert_report_clean(report);
    g_autofree char *text = lut_project_to_json(project);
    g_autoptr(LutProject) loaded = lut_test_project(text);
    guint bank = options != NULL && options->bank > 0;
    g_autoptr(LutImage) again = lut_project_to_image(loaded, bank, report);
    g_autofree char *said = messages(report);
    g_assert_null(strstr(said, "ignored-bytes"));
    g_autoptr(GArray) mismatches = lut_otp_compare(image->controller, image->bytes, again->bytes);
    g_assert_cmpuint(mismatches->len, ==, 0);
    return g_steal_pointer(&project);
}

static void test_built_images(void)
{
    for (const char *const *panel = lut_test_mapped_panels; *panel != NULL; panel++) {
        for (guint32 seed = 0; seed < 20; seed++) {
            g_autoptr(LutImage) image = lut_test_random_image(*panel, seed);
            LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
            options.raw = seed % 5 == 0;
            g_autoptr(LutProject) project = assert_round_trip(image, *panel, &options);
            g_assert_cmpint(lut_project_segment(project, 0)->raw_size > 0, ==, options.raw);
        }
    }
}

/* Noise in every byte but the check code and the boundaries, and sometimes blank runs. */
static void test_any_bank(void)
{
    for (const char *const *panel = lut_test_mapped_panels; *panel != NULL; panel++) {
        const LutOtpMap *map = lut_test_panel(*panel)->controller->map;
        for (guint32 seed = 0; seed < 24; seed++) {
            g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
            g_autoptr(LutImage) image = lut_image_new(lut_test_panel(*panel)->controller);
            LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
            options.bank = (gint)(seed % map->n_banks);
            guint8 *bank = image->bytes + options.bank * map->bank_size;
            for (guint at = 0; at < map->bank_size; at++)
                bank[at] = seed % 3 == 0 && at / 600 % 2 != 0 ? 0xFF : g_rand_int(rand);
            bank[0] = 0xA5;
            if (seed % 4 < 3 && map->defaults.size > 0)
                bank[map->defaults.at] = 0xA5;
            guint count = g_rand_int_range(rand, 1, (gint)map->n_ranges + 1);
            for (guint i = 0; i < MIN(count, map->boundaries.size); i++)
                bank[map->boundaries.at + i] = i + 1 < count ? 15 * i - 100 + seed : 0x7F;
            g_autoptr(LutProject) project = assert_round_trip(image, *panel, &options);
            g_assert_cmpuint(project->segments->len, ==, count);
        }
    }
}

static void test_reads_as_written(void)
{
    const char *path = lut_test_source("data/examples/multi-segment.lut.json");
    lut_test_lutc_only(0, "build %s --format ihex -o a.hex", path);
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "decompile a.hex --panel gdew0371w7 -o -");
    g_assert_cmpstr(run->err, ==, "");
    for (const char *const *key =
             LUT_WORDS("registers", "codes", "options", "otp_", "raw", "border");
         *key != NULL; key++)
        g_assert_null(strstr(run->out, *key));
    g_assert_cmpint(lut_test_json(run->json, "version")->valueint, ==, 1);
}

static void test_real_dump(void)
{
    const char *path = lut_test_corpus(REAL_DUMP);
    if (path == NULL)
        return;
    g_autoptr(LutImage) image = lut_image_new(lut_test_panel("hink-e0583a51")->controller);
    memcpy(image->bytes, lut_test_read(path, NULL), image->length);
    g_autoptr(LutProject) project = assert_round_trip(image, "hink-e0583a51", NULL);
    g_assert_cmpuint(project->segments->len, ==, 8);
    g_assert_cmpuint(project->registers->len, ==, 0);
    g_assert_cmpint(lut_project_segment(project, 4)->up_to_c, ==, 30);
    g_assert_cmpint(lut_project_segment(project, 4)->values[LUT_SETTING_RATE], ==, 60000);
    g_autoptr(LutProject) sibling = assert_round_trip(image, "gdew075t7", NULL);
    g_assert_cmpuint(sibling->registers->len, >, 0);
}

static void assert_refused(const guint8 *bytes, gsize size, const char *panel, const char *words,
                           gboolean burnable)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GBytes) dump = g_bytes_new_static(bytes, size);
    g_test_message("%s, %" G_GSIZE_FORMAT " bytes: %s", panel, size, words);
    g_assert_null(lut_decompile(dump, lut_test_panel(panel), NULL, report));
    assert_says(report, words);
    g_autoptr(LutImage) image = lut_dump_to_image(dump, lut_test_panel(panel)->controller, report);
    g_assert_cmpint(image != NULL, ==, burnable);
}

static void test_bad_dumps(void)
{
    guint32 seed = 0;
    for (const char *const *panel = lut_test_mapped_panels; *panel != NULL; panel++) {
        g_autoptr(LutImage) image = lut_test_random_image(*panel, seed++);
        guint size = image->length;
        g_autofree guint8 *padded = memset(g_malloc(size + 2), 0xFF, size + 2);
        assert_refused(padded, size, *panel, "is blank", TRUE);
        memcpy(padded + 1, image->bytes, size);
        assert_refused(padded, size, *panel, "is shifted by a dummy", FALSE);
        assert_refused(padded, size + 1, *panel, "is shifted by a dummy", FALSE);
        assert_refused(padded + 1, size + 1, *panel, "shifted by a dummy", FALSE);
        assert_refused(padded + 2, size, *panel, "dropped as a dummy", FALSE);
        assert_refused(padded + 2, size - 1, *panel, "dropped as a dummy", FALSE);
        assert_refused(image->bytes, size / 3, *panel, "is truncated", FALSE);
        assert_refused(image->bytes, 0, *panel, "is truncated", FALSE);
        for (const char *const *other = lut_test_mapped_panels; *other != NULL; other++)
            if (other != panel)
                assert_refused(image->bytes, size, *other, "wrong controller: the dump has", FALSE);
    }
}

static void test_vendor_bytes_stay_burnable(void)
{
    for (guint32 seed = 0; seed < 12; seed++) {
        const LutController *controller =
            lut_test_panel(seed % 2 != 0 ? "er-epd0583-1" : "waveshare-3in7g")->controller;
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(LutReport) report = lut_report_new();
        guint8 bytes[6144];
        for (guint at = 0; at < sizeof(bytes); at++)
            bytes[at] = seed < 2 ? 0x55 : at == seed % 3 ? 0xA5 : g_rand_int_range(rand, 1, 256);
        g_autoptr(GBytes) content = g_bytes_new(bytes, controller->programming.size);
        g_autoptr(GBytes) dump = lut_dump_parse(content, controller, report);
        g_autoptr(LutImage) image = lut_dump_to_image(dump, controller, report);
        lut_assert_report_clean(report);
        g_assert_cmpmem(image->bytes, image->length, bytes, controller->programming.size);
    }
}

static void test_retired_bank(void)
{
    g_autoptr(LutImage) image = lut_test_random_image("gdew0371w7", 1);
    g_autoptr(LutImage) second = lut_test_random_image("gdew0371w7", 2);
    memcpy(image->bytes + 0xC00, second->bytes, 0xC00);
    image->bytes[0] = 0;
    lut_test_write_data("both.bin", image->bytes, image->length);
    g_autoptr(LutTestRun) run =
        lut_test_lutc(0, "decompile both.bin --panel gdew0371w7 -o a --json");
    g_assert_cmpint(lut_test_json(run->json, "bank")->valueint, ==, 1);
    g_autoptr(LutTestRun) old =
        lut_test_lutc(0, "decompile both.bin --panel gdew0371w7 --bank 0 -o a");
    lut_assert_contains(old->err, "bank 0 is retired");
    lut_test_lutc_only(0, "build a --format otp -o a.bin");
    g_assert_cmpmem(lut_test_read("a.bin", NULL) + 1, 0xBFF, image->bytes + 1, 0xBFF);
}

static void test_backups_and_broken_rules(void)
{
    g_autoptr(LutProject) project = lut_test_project(
        "{\"format\": 1, \"panel\": \"er-epd0583-1\", \"segments\": [{\"up_to_c\": 5}, {}],"
        "\"backups\": [{\"slot\": 2, \"replaces\": 1, \"segment\": {\"frame_rate_hz\": 100}}]}");
    g_autoptr(LutImage) image = lut_test_image(project);
    image->bytes[0x102] = 0; /* VDH falls to 2.4 V, below VDHR */
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProject) plain =
        decompile(image->bytes, image->length, "er-epd0583-1", NULL, report);
    assert_says(report, "layout of the JD79686 is assumed");
    assert_says(report, "range 0 is kept as a raw block: vdhr");
    assert_says(report, "does not say which segment");
    g_assert_cmpuint(plain->backups->len, ==, 0);
    lut_project_free(assert_round_trip(image, "er-epd0583-1", NULL));

    LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
    options.replaces[1] = 1;
    g_autoptr(LutProject) told = assert_round_trip(image, "er-epd0583-1", &options);
    g_assert_cmpint(lut_project_backup(told, 0)->segment.values[LUT_SETTING_RATE], ==, 100000);
    options.replaces[0] = 0;
    g_assert_null(decompile(image->bytes, image->length, "er-epd0583-1", &options, report));
    assert_says(report, "holds no backup 1");
}

static void test_ignored_bytes(void)
{
    g_autoptr(LutProject) project =
        lut_test_project("{\"format\": 1, \"panel\": \"gdew075t7\", \"segments\": [{\"otp_bytes\": "
                         "{\"6\": \"01\"}}],"
                         "\"otp_bytes\": {\"000\": \"00\", \"BEF\": \"01 02 03\"}}");
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImage) image = lut_project_to_image(project, 0, report);
    lut_assert_hex(image->bytes + 0xBEF, "01 FF FF");
    assert_says(report, "segments[0].otp_bytes: 1 byte, from offset 006");
    assert_says(report, "1 byte, from offset 000");
    assert_says(report, "2 bytes, from offset BF0, will not be written: that is the maker's area");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/dump/pasted-forms", test_pasted_forms);
    g_test_add_func("/dump/never-misread", test_never_misread);
    g_test_add_func("/dump/bad-dumps", test_bad_dumps);
    g_test_add_func("/dump/vendor-bytes-stay-burnable", test_vendor_bytes_stay_burnable);
    g_test_add_func("/decompile/built-images", test_built_images);
    g_test_add_func("/decompile/any-bank", test_any_bank);
    g_test_add_func("/decompile/reads-as-written", test_reads_as_written);
    g_test_add_func("/decompile/real-dump", test_real_dump);
    g_test_add_func("/decompile/retired-bank", test_retired_bank);
    g_test_add_func("/decompile/backups-and-broken-rules", test_backups_and_broken_rules);
    g_test_add_func("/decompile/ignored-bytes", test_ignored_bytes);
    return g_test_run();
}
