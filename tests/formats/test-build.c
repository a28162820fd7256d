/* Commands and OTP images. Every expected byte here is worked out from the datasheets' tables. */
#include <string.h>

#include "formats/lut-commands-text.h"
#include "formats/lut-hex.h"
#include "formats/lut-ihex.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-waveform.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

/* Each table gets one stage with its own repeat count, so that no two can be confused. */
#define TABLE(name, levels, repeat)                                                                \
    "'" name "': [{'levels': '" levels "', 'frames': [1, 2, 3, 255], 'repeat': " #repeat "}]"
#define BW                                                                                         \
    "'luts': {" TABLE("vcom", "0HLF", 1) "," TABLE("ww", "H000", 2) "," TABLE(                     \
        "bw", "L000", 3) "," TABLE("wb", "000H", 4) "," TABLE("bb", "000R", 5) "}"
#define BWR                                                                                        \
    "'luts': {" TABLE("vcom", "0HLF", 1) "," TABLE("red", "L000", 3) "," TABLE(                    \
        "white", "000H", 4) "," TABLE("black", "000R", 5) "}"
#define WHITE_BLACK "'luts': {" TABLE("white", "000H", 4) "," TABLE("black", "000F", 5) "}"
#define VCOM "1B 01 02 03 FF 01"
#define WW "40 01 02 03 FF 02"
#define T22 "80 01 02 03 FF 03"
#define T23 "01 01 02 03 FF 04"
#define T24 "03 01 02 03 FF 05"
#define VOLTS(vgh, vcom)                                                                           \
    "'volts': {'vgh': " #vgh ", 'vdh': 10, 'vdl': -11, 'vdhr': 4, 'vcom_dc': " #vcom "}, "

typedef struct {
    guint at;
    const char *hex;
    guint size; /* if not 0, zeros follow up to this size */
} Bytes;

typedef struct {
    const char *name;
    const char *project;
    Bytes commands[20]; /* by opcode; every command that is sent */
    guint otp_size;
    Bytes otp[16]; /* everything else is blank */
} Golden;

static const Golden goldens[] = {
    {"uc8171-bw",
     "'panel': 'gdew0371w7', 'version': 3, 'registers': {'tcon': '11'}, " TABLE(
         "border", "H000", 2) ", 'segments': [{" BW "}]",
     {{0x00, "3F"},
      {0x01, "07 07 3F 3F 03"},
      {0x06, "17 17 1D"},
      {0x20, VCOM, 60},
      {0x21, WW, 42},
      {0x22, T22, 60},
      {0x23, T23, 60},
      {0x24, T24, 60},
      {0x25, WW, 42},
      {0x2A, "00 00"},
      {0x2B, "00 00 00"},
      {0x30, "04"},
      {0x50, "39 07"},
      {0x52, "02"},
      {0x60, "11"},
      {0x61, "F0 01 A0"},
      {0x82, "1C"}},
     6144,
     {{0x000, "A5 03 7F"},
      {0x00D, "A5 1F 00 17 17 1D 00 29 07 11 F0 01 A0 00 00 00 00 03"},
      {0x01F, WW, 42},
      {0x049, "47 3F BF 03 00 1C"},
      {0x049 + 6, VCOM, 42},
      {0x049 + 48, WW, 42},
      {0x049 + 90, T22, 42},
      {0x049 + 132, T23, 42},
      {0x049 + 174, T24, 42}}},
    {"uc8171-bwr",
     "'panel': 'gdew0371w7', 'mode': 'bwr', 'segments': [{'frame_rate_hz': 80, " VOLTS(
         17,
         -2) "'options': {'xon': 513, 'kwe': 897, 'vcom_hv': true, 'vcend': 1, 'bdend': 1}, " BWR
             "}]",
     {{0x00, "2F"},
      {0x01, "07 0C 26 2B 08"},
      {0x06, "17 17 1D"},
      {0x20, VCOM, 60},
      {0x22, T22, 60},
      {0x23, T23, 60},
      {0x24, T24, 60},
      {0x25, "00", 42},
      {0x2A, "80 01"},
      {0x2B, "00 C0 81"},
      {0x30, "07"},
      {0x50, "39 07"},
      {0x52, "09"},
      {0x61, "F0 01 A0"},
      {0x82, "26"}},
     6144,
     {{0x000, "A5 FF 7F"},
      {0x00D, "A5 0F 00 17 17 1D 00 29 07 22 F0 01 A0 00 00 00 00 03"},
      {0x01F, "00", 42},
      {0x049, "7C 66 6B 88 01 E6 81"},
      {0x049 + 7, VCOM, 60},
      {0x049 + 67, T22, 60},
      {0x049 + 127, T23, 60},
      {0x049 + 187, T24, 60}}},
    {"uc8179-bw",
     "'panel': 'gdew075t7', 'version': 66051, 'segments': [{" BW "}]",
     {{0x00, "3F"},
      {0x01, "07 07 3F 3F 03"},
      {0x20, VCOM, 60},
      {0x21, WW, 42},
      {0x22, T22, 60},
      {0x23, T23, 60},
      {0x24, T24, 60},
      {0x25, "00", 42},
      {0x2A, "00 00"},
      {0x2B, "00 00 00"},
      {0x30, "06"},
      {0x50, "39 07"},
      {0x52, "02"},
      {0x61, "03 20 01 E0"},
      {0x82, "26"}},
     6144,
     {{0x000, "A5 7F"},
      {0x00C, "A5 1F 17 17 17 17 00 39 07 22 64 01 E0 00 00 00 00 03 00"},
      {0x01F, "00", 42},
      {0x049, "67 BF 3F 03 00 26"},
      {0x049 + 6, VCOM, 42},
      {0x049 + 48, WW, 42},
      {0x049 + 90, T22, 42},
      {0x049 + 132, T23, 42},
      {0x049 + 174, T24, 42},
      {0xBE0, "01 02 03"}}},
    {"uc8179-bwr",
     "'panel': 'gdew075t7', 'mode': 'bwr', 'segments': [{'frame_rate_hz': 80, " VOLTS(
         17, -4) "'options': {'xon': 513, 'kwe': 897, 'vcend': 1, 'bdend': 1}, " BWR "}]",
     {{0x00, "2F"},
      {0x01, "07 04 26 2B 08"},
      {0x20, VCOM, 60},
      {0x22, T22, 60},
      {0x23, T23, 60},
      {0x24, T24, 60},
      {0x25, "00", 42},
      {0x2A, "80 01"},
      {0x2B, "00 C0 81"},
      {0x30, "09"},
      {0x50, "39 07"},
      {0x52, "09"},
      {0x61, "03 20 01 E0"},
      {0x82, "4E"}},
     6144,
     {{0x000, "A5 7F"},
      {0x00C, "A5 0F 17 17 17 17 00 39 07 22 64 01 E0 00 00 00 00 03 00"},
      {0x01F, "00", 42},
      {0x049, "9C 66 AB C8 01 4E 81"},
      {0x049 + 7, VCOM, 60},
      {0x049 + 67, T22, 60},
      {0x049 + 127, T23, 60},
      {0x049 + 187, T24, 60}}},
    {"uc8175",
     "'panel': 'gdew0102t4', 'version': 258, 'segments': [{'frame_rate_hz': 50, 'volts': {'vgh': "
     "14, 'vdh': 10}, 'options': {'eopt': true, 'xon': 5}, " WHITE_BLACK "}]",
     {{0x00, "6F"},
      {0x01, "03 02 26 2B"},
      {0x06, "3F"},
      {0x23, T23, 42},
      {0x24, T24, 42},
      {0x2A, "85 00"},
      {0x30, "13"},
      {0x50, "57"},
      {0x60, "22"},
      {0x61, "50 80"},
      {0x82, "12"},
      {0xD2, "3F"},
      {0xE3, "33"}},
     2048,
     {{0x000, "A5 02 01 7F"},
      {0x011, "A5 5F 00 3F 00 57 22 50 80 00 00 00 33 03 00"},
      {0x030, "13 02 26 2B 12 85"},
      {0x030 + 6, T23, 42},
      {0x030 + 48, T24, 42}}},
    {"uc8151c-bw",
     "'panel': 'cfap128296d0', 'version': 7, 'segments': [{'frame_rate_hz': 150, " VOLTS(
         14, -2) "'options': {'xon': 3, 'chv': 64}, " BW "}]",
     {{0x00, "BF"},
      {0x01, "03 02 26 2B 08"},
      {0x06, "17 17 17"},
      {0x20,
       VCOM " 000000000000 000000000000 000000000000 000000000000 000000000000 000000000000 03 40"},
      {0x21, WW, 42},
      {0x22, T22, 42},
      {0x23, T23, 42},
      {0x24, T24, 42},
      {0x30, "29"},
      {0x50, "97"},
      {0x61, "80 01 28"},
      {0x82, "26"}},
     4096,
     {{0x000, "A5 07 7F"},
      {0x100, "29 02 26 2B 08 26"},
      {0x106, VCOM, 42},
      {0x100 + 48, "03 40"},
      {0x100 + 50, WW, 42},
      {0x100 + 92, T22, 42},
      {0x100 + 134, T23, 42},
      {0x100 + 176, T24, 42}}},
    {"uc8151c-bwr",
     "'panel': 'cfap128296d0', 'mode': 'bwr', 'segments': [{" BWR "}]",
     {{0x00, "AF"},
      {0x01, "03 00 2B 2B 03"},
      {0x06, "17 17 17"},
      {0x20, VCOM, 44},
      {0x22, T22, 42},
      {0x23, T23, 42},
      {0x24, T24, 42},
      {0x30, "3A"},
      {0x50, "97"},
      {0x61, "80 01 28"},
      {0x82, "12"}},
     4096,
     {{0x000, "A5 FF 7F"},
      {0x100, "3A 00 2B 2B 03 12"},
      {0x106, VCOM, 86},
      {0x100 + 92, T22, 42},
      {0x100 + 134, T23, 42},
      {0x100 + 176, T24, 42}}},
    {"jd79686-bw-backup",
     "'panel': 'er-epd0583-1', 'version': 258, 'segments': [{'up_to_c': -5}, {" VOLTS(17, -2) BW
     "}], 'backups': [{'slot': 2, 'replaces': 0, 'segment': {'frame_rate_hz': 200}}]",
     {{0x00, "BF"},
      {0x01, "03 03 26 2B 10"},
      {0x06, "57 63 31"},
      {0x08, "00"},
      {0x20, VCOM, 42},
      {0x21, WW, 42},
      {0x22, T22, 42},
      {0x23, T23, 42},
      {0x24, T24, 42},
      {0x30, "3C"},
      {0x50, "47"},
      {0x60, "04"},
      {0x61, "02 88 01 E0"},
      {0x82, "26"},
      {0xE8, "40"},
      {0xF0, "01 1F"},
      {0xF8, "88 06"}},
     6144,
     {{0x000, "A5 02 01 FB 7F"},
      {0x100, "3C 00 3F 3F 28 2C", 218},
      {0x200, "3C 03 26 2B 10 26"},
      {0x206, VCOM, 44},
      {0x200 + 50, WW, 42},
      {0x200 + 92, T22, 42},
      {0x200 + 134, T23, 42},
      {0x200 + 176, T24, 42},
      {0xB00, "39 00 3F 3F 28 2C", 218}}},
    {"jd79686-bwr-backup",
     "'panel': 'er-epd0583-1', 'mode': 'bwr', 'segments': [{'up_to_c': 30, " BWR
     "}, {}], 'backups': [{'slot': 1, "
     "'replaces': 1, 'segment': {}}]",
     {{0x00, "AF"},
      {0x01, "03 00 3F 3F 28"},
      {0x06, "57 63 31"},
      {0x08, "00"},
      {0x20, VCOM, 42},
      {0x22, T22, 42},
      {0x23, T23, 42},
      {0x24, T24, 42},
      {0x30, "3C"},
      {0x50, "47"},
      {0x60, "04"},
      {0x61, "02 88 01 E0"},
      {0x82, "2C"},
      {0xE8, "40"},
      {0xF0, "1F 02"},
      {0xF8, "88 06"}},
     6144,
     {{0x000, "A5 FF FF 1E 7F"},
      {0x100, "3C 00 3F 3F 28 2C " VCOM, 92},
      {0x100 + 92, T22, 42},
      {0x100 + 134, T23, 42},
      {0x100 + 176, T24, 42},
      {0x200, "3C 00 3F 3F 28 2C", 218},
      {0xA00, "3C 00 3F 3F 28 2C", 218}}},
};

static LutProject *project_of(const char *members)
{
    g_autofree char *json = g_strdup_printf("{'format': 1, %s}", members);
    return lut_test_project(g_strdelimit(json, "'", '"'));
}

static GByteArray *expand(const Bytes *bytes)
{
    GByteArray *array = g_byte_array_new();
    g_assert_true(lut_hex_parse(bytes->hex, array, NULL));
    while (array->len < bytes->size)
        g_byte_array_append(array, &(guint8){0}, 1);
    return array;
}

static void check_commands(const LutProject *project, const Bytes *expected)
{
    g_autofree char *text = lut_project_to_commands_text(project, 25);
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) commands = lut_commands_text_parse(text, report);
    for (guint opcode = 0; opcode < 256; opcode++) {
        const LutCommand *command = lut_commands_find(commands, opcode);
        if ((command != NULL) != (expected->hex != NULL && expected->at == opcode))
            g_error("%02Xh is missing or unexpected in\n%s", opcode, text);
        if (command == NULL)
            continue;
        g_autoptr(GByteArray) data = expand(expected++);
        g_autofree char *wanted = lut_hex_format(data->data, data->len);
        g_autofree char *found = lut_hex_format(command->data, command->size);
        g_assert_cmpstr(found, ==, wanted);
    }
}

static void check_image(const LutProject *project, const Golden *golden, guint bank)
{
    g_autofree guint8 *expected = memset(g_malloc(golden->otp_size), 0xFF, golden->otp_size);
    for (const Bytes *bytes = golden->otp; bytes->hex != NULL; bytes++) {
        g_autoptr(GByteArray) data = expand(bytes);
        memcpy(expected + bank * golden->otp_size / 2 + bytes->at, data->data, data->len);
    }
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImage) image = lut_project_to_image(project, bank, report);
    g_assert_cmpuint(image->length, ==, golden->otp_size);
    for (guint at = 0; at < image->length; at++)
        if (image->bytes[at] != expected[at])
            g_error("0x%03X is %02X, not %02X", at, image->bytes[at], expected[at]);
}

static void test_golden(gconstpointer data)
{
    const Golden *golden = data;
    g_autoptr(LutProject) project = project_of(golden->project);
    check_commands(project, golden->commands);
    for (guint bank = 0; bank < project->panel->controller->map->n_banks; bank++)
        check_image(project, golden, bank);
}

static void test_ist7163(void)
{
    g_autoptr(LutProject) project =
        project_of("'panel': 'waveshare-3in7g', 'segments': [{'frame_rate_hz': 65, 'volts': "
                   "{'vgh': 17, 'vdh': 12, 'vdl': -9, 'vcom_dc': -4}}]");
    g_autofree char *text = lut_project_to_commands_text(project, 25);
    lut_assert_contains(text, "\n00 0F 29\n01 07 01 22 5A 3C 22\n");
    lut_assert_contains(text, "\n30 0B\n");
    lut_assert_contains(text, "\n82 D0\n04\n");
    g_autoptr(LutReport) report = lut_report_new();
    g_assert_null(lut_project_to_image(project, 0, report));
}

static void test_temperature_example(void)
{
    g_autoptr(LutProject) project =
        project_of("'panel': 'gdew0371w7', 'segments': [{'up_to_c': -15}, {'up_to_c': -5}, "
                   "{'up_to_c': 0}, {'up_to_c': 10}, {'up_to_c': 30}, {}]");
    g_autoptr(LutImage) image = lut_test_image(project);
    lut_assert_hex(image->bytes + 2, "F1 FB 00 0A 1E 7F FF FF FF FF FF");
    const gint rows[][2] = {{-20, 0}, {-15, 0}, {-10, 1}, {0, 2}, {20, 4}, {40, 5}, {127, 5}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_assert_cmpuint(lut_project_index_at(project, rows[i][0]), ==, rows[i][1]);
        g_assert_cmpuint(lut_otp_range_at(image->controller->map, image->bytes, rows[i][0]), ==,
                         rows[i][1]);
    }
}

static void assert_runs_alike(const LutProject *a, const LutSegment *a_segment, const LutProject *b,
                              const LutSegment *b_segment)
{
    LutRegisters first, second;
    lut_project_registers(a, a_segment, LUT_SOURCE_REGISTERS, &first);
    lut_project_registers(b, b_segment, LUT_SOURCE_REGISTERS, &second);
    g_assert_cmpmem(&first, sizeof(first), &second, sizeof(second));
}

static void test_encode_and_decode(void)
{
    for (guint seed = 0; seed < 100; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(LutProject) project =
            lut_test_random_project(rand, lut_test_mapped_panels[seed % 5]);
        g_autoptr(LutImage) image = lut_test_image(project);
        const LutOtpMap *map = image->controller->map;
        guint index = seed % project->segments->len;
        const LutSegment *segment = lut_project_segment(project, index);
        g_assert_cmpuint(lut_otp_n_ranges_used(map, image->bytes), ==, project->segments->len);
        g_assert_cmpint(lut_otp_version(map, image->bytes), ==, project->version);
        LutSegment decoded;
        lut_otp_range_decode(image->controller, project->mode,
                             image->bytes + lut_otp_map_range(map, index).at, &decoded);
        assert_runs_alike(project, segment, project, &decoded);

        g_autoptr(GPtrArray) commands =
            lut_project_to_commands(project, segment, LUT_SOURCE_REGISTERS);
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(LutProject) imported =
            lut_project_from_commands(project->panel, commands, report);
        lut_assert_report_clean(report);
        assert_runs_alike(project, segment, imported, lut_project_segment(imported, 0));
    }
}

static void test_ihex_against_srec_cat(void)
{
    g_autofree char *program = g_find_program_in_path("srec_cat");
    if (program == NULL) {
        g_test_skip("srec_cat is not installed");
        return;
    }
    g_autoptr(LutImage) image = lut_test_random_image("gdew075t7", 1);
    g_autofree char *text = lut_ihex_format(image->bytes, image->length);
    lut_test_write("ours.hex", text);
    g_autoptr(LutTestRun) back =
        lut_test_spawn(LUT_WORDS(program, "ours.hex", "-intel", "-o", "back.bin", "-binary"));
    g_assert_cmpstr(back->err, ==, "");
    gsize size;
    const char *bytes = lut_test_read("back.bin", &size);
    g_assert_cmpmem(bytes, size, image->bytes, image->length);

    g_autoptr(LutTestRun) theirs = lut_test_spawn(
        LUT_WORDS(program, "back.bin", "-binary", "-unfill", "0xFF", "8", "-o", "-", "-intel"));
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GByteArray) parsed = lut_ihex_parse(theirs->out, NULL, report);
    g_assert_cmpmem(parsed->data, parsed->len, image->bytes, parsed->len);
    g_assert_true(lut_otp_is_blank(image->bytes + parsed->len, image->length - parsed->len));
}

static void test_ihex_errors(void)
{
    const char *rows[][2] = {{":01000000A55B\n:00000001FF\n", "should be 5A"},
                             {":01000000A55A\n", "truncated"},
                             {":02000000A55A\n:00000001FF\n", "length"},
                             {":01000000A55A\n:0100000000FF\n:00000001FF\n", "another value"},
                             {":02000004FFFFFC\n:01000000A55A\n:00000001FF\n", "outside any OTP"}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(LutReport) report = lut_report_new();
        g_assert_null(lut_ihex_parse(rows[i][0], NULL, report));
        lut_assert_contains(((LutFinding *)report->findings->pdata[0])->message, rows[i][1]);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(goldens); i++) {
        g_autofree char *path = g_strconcat("/build/golden/", goldens[i].name, NULL);
        g_test_add_data_func(path, &goldens[i], test_golden);
    }
    g_test_add_func("/build/golden/ist7163", test_ist7163);
    g_test_add_func("/build/temperature-example", test_temperature_example);
    g_test_add_func("/build/encode-and-decode", test_encode_and_decode);
    g_test_add_func("/build/ihex-against-srec-cat", test_ihex_against_srec_cat);
    g_test_add_func("/build/ihex-errors", test_ihex_errors);
    return g_test_run();
}
