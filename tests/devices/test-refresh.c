#include <string.h>

#include "devices/lut-refresh.h"
#include "devices/lut-trace.h"
#include "formats/lut-commands-text.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-png.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-starter.h"
#include "lib/lut-words.h"
#include "tests/lut-test-chip.h"

#define SMALL "gdew0102t4"

typedef struct {
    LutProject *project;
    LutChip *chip;
    LutRefreshOptions options;
    LutRefreshResult result;
    GString *trace;
} Bench;

static void bench_clear(Bench *self)
{
    lut_project_free(self->project);
    lut_chip_free(self->chip);
    g_string_free(self->trace, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static Bench bench_for(LutProject *project)
{
    g_assert_nonnull(project);
    return (Bench){project, lut_chip_new(project->panel, NULL), LUT_REFRESH_OPTIONS_INIT,
                   .trace = g_string_new(NULL)};
}

static Bench bench_new(const char *panel, LutMode mode, LutStarter starter)
{
    return bench_for(lut_starter_new(lut_test_panel(panel), mode, starter, NULL));
}

static void put_in_otp(Bench *self)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImage) image = lut_project_to_image(self->project, 0, report);
    lut_assert_report_clean(report);
    lut_image_place(image, 0, lut_chip_otp(self->chip));
    self->options.source = LUT_SOURCE_OTP;
}

/* Whatever the outcome, the chip has seen no violation and is left off. */
static gboolean try_refresh(Bench *self, const LutFault *fault, GError **error)
{
    g_autoptr(LutLink) link = lut_trace_new(lut_fault_link_new(lut_emu_new(self->chip)),
                                            g_string_truncate(self->trace, 0));
    if (fault != NULL)
        lut_fault_add(link, fault);
    gboolean ok = lut_refresh_run(&(LutDevice){link, self->project->panel}, self->project,
                                  &self->options, &self->result, error);
    lut_test_chip_check(link, NULL);
    lut_assert_contains(self->trace->str, "write 07 A5\n");
    g_assert_false(lut_chip_has_supply(self->chip));
    return ok;
}

static void refresh(Bench *self)
{
    g_autoptr(GError) error = NULL;
    try_refresh(self, NULL, &error);
    g_assert_no_error(error);
}

static char letter(LutRgb color)
{
    guint red = color >> 16, green = color >> 8 & 0xFF, blue = color & 0xFF;
    if (red > blue + 0x40)
        return green > 0x80 ? 'y' : 'r';
    return blue > 0xC0 ? 'w' : blue < 0x40 ? 'b' : '?';
}

/* Asserts the colours at the middle of as many upright bars as @letters has. */
static void check_bars(const Bench *self, const char *letters)
{
    g_autoptr(LutPicture) screen = lut_chip_screen(self->chip);
    guint count = strlen(letters);
    char found[8] = "";
    for (guint i = 0; i < count; i++)
        found[i] = letter(
            lut_picture_get(screen, screen->width * (2 * i + 1) / (2 * count), screen->height - 1));
    g_assert_cmpstr(found, ==, letters);
}

static void test_every_panel(void)
{
    const struct {
        const char *panel;
        LutMode mode;
        const char *bars;
    } cases[] = {
        {"gdew0371w7", LUT_MODE_BW, "wb"},        {"gdew0371w7", LUT_MODE_BWR, "wb"},
        {"gdew0102t4", LUT_MODE_BW, "wb"},        {"cfap128296d0", LUT_MODE_BW, "wb"},
        {"er-epd0583-1", LUT_MODE_BW, "wb"},      {"er-epd0583-1", LUT_MODE_BWR, "wbr"},
        {"gdew075t7", LUT_MODE_BW, "wb"},         {"hink-e0583a51", LUT_MODE_BW, "wb"},
        {"waveshare-3in7g", LUT_MODE_BW, "wbry"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Bench) bench = bench_new(cases[i].panel, cases[i].mode, LUT_STARTER_FULL);
        if (bench.project->panel->controller->map != NULL) {
            bench.options.pattern = LUT_PATTERN_BLACK;
            refresh(&bench);
            check_bars(&bench, "bbb");
            g_assert_cmpint(lut_chip_last_refresh(bench.chip)->source, ==, LUT_SOURCE_REGISTERS);
            g_assert_cmpfloat_with_epsilon(bench.result.measured_us,
                                           bench.result.expected_us + 40000, 2);
            bench.options.old_pattern = LUT_PATTERN_BLACK;
            put_in_otp(&bench);
        }
        bench.options.pattern = LUT_PATTERN_BARS;
        refresh(&bench);
        check_bars(&bench, cases[i].bars);
        g_assert_cmpint(lut_chip_last_refresh(bench.chip)->source, ==, LUT_SOURCE_OTP);
        lut_assert_contains(bench.trace->str, "\nwrite 02");
    }
}

static void test_polarity(void)
{
    /* The bytes of a white old plane and a black new one, by DDX, from the datasheets. */
    const struct {
        const char *panel;
        guint8 cdi;
        const char *old, *new;
    } cases[] = {
        {SMALL, 0x47, "write 10 00", "write 13 FF"},
        {SMALL, 0x57, "write 10 FF", "write 13 00"},
        {SMALL, 0x67, "write 10 00", "write 13 FF"},
        {SMALL, 0x77, "write 10 FF", "write 13 00"},
        {"gdew0371w7", 0x32, "write 10 00", "write 13 FF"},
        {"gdew0371w7", 0x33, "write 10 FF", "write 13 00"},
        {"waveshare-3in7g", 0x37, "write 10 00", "write 12 00"},
        {"waveshare-3in7g", 0x27, "write 10 FF", "write 12 00"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Bench) bench = bench_new(cases[i].panel, LUT_MODE_BW, LUT_STARTER_FULL);
        lut_commands_set(bench.project->registers, 0x50, &cases[i].cdi, 1);
        bench.options.pattern = LUT_PATTERN_BLACK;
        refresh(&bench);
        lut_assert_contains(bench.trace->str, cases[i].old);
        lut_assert_contains(bench.trace->str, cases[i].new);
        check_bars(&bench, "b");
    }
}

static void test_transitions(void)
{
    /* Breaking one table must spoil its own bar and no other; bw and bb get there by wb. */
    const struct {
        LutTableId broken;
        const char *levels_of, *bars;
    } cases[] = {{LUT_TABLE_VCOM, "vcom", "wwbb"},
                 {LUT_TABLE_BW, "wb", "wbbb"},
                 {LUT_TABLE_BB, "bw", "wwbw"}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Bench) bench = bench_new("cfap128296d0", LUT_MODE_BW, LUT_STARTER_FULL);
        LutTable *tables = lut_project_segment(bench.project, 0)->tables;
        tables[cases[i].broken] = tables[lut_words_find(cases[i].levels_of, lut_table_names)];
        bench.options.pattern = LUT_PATTERN_TRANSITIONS;
        refresh(&bench);
        check_bars(&bench, cases[i].bars);
        g_assert_cmpuint(lut_chip_n_refreshes(bench.chip), ==, 2);
    }
}

static void test_greys(void)
{
    for (guint swap = 0; swap < 2; swap++) {
        g_auto(Bench) bench = bench_new("cfap128296d0", LUT_MODE_BW, LUT_STARTER_GREY4);
        LutTable *tables = lut_project_segment(bench.project, 0)->tables;
        LutTable pair[] = {tables[LUT_TABLE_BW], tables[LUT_TABLE_WB]};
        tables[LUT_TABLE_BW] = pair[swap];
        tables[LUT_TABLE_WB] = pair[!swap];
        bench.options.pattern = LUT_PATTERN_GREYS;
        refresh(&bench);
        g_autoptr(LutPicture) screen = lut_chip_screen(bench.chip);
        for (guint x = 32; x < 128; x += 32) {
            g_assert_cmphex(lut_picture_get(screen, x, 0), <, lut_picture_get(screen, x - 1, 0));
            g_assert_cmphex(lut_picture_get(screen, x, 0), ==, lut_picture_get(screen, x + 1, 7));
        }
    }
}

static void test_window(void)
{
    const char *const cases[][2] = {
        {SMALL, "write 91\nwrite 90 10 2F 05 0B 01\n"},
        {"cfap128296d0", "write 91\nwrite 90 10 2F 00 05 00 0B 01\n"},
        {"hink-e0583a51", "write 90 00 10 00 2F 00 05 00 0B 01\n"},
        {"er-epd0583-1", "write 16 00 10 00 05 00 20 00 07\n"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Bench) bench = bench_new(cases[i][0], LUT_MODE_BW, LUT_STARTER_FULL);
        bench.options.window = (LutRect){16, 5, 32, 7};
        bench.options.old_pattern = LUT_PATTERN_BLACK;
        refresh(&bench);
        lut_assert_contains(bench.trace->str, cases[i][1]);
        /* The bars fill the window, so its left half alone is white. */
        g_autoptr(LutPicture) screen = lut_chip_screen(bench.chip);
        for (guint y = 0; y < 20; y++)
            for (guint x = 0; x < 64; x++)
                g_assert_cmpint(letter(lut_picture_get(screen, x, y)), ==,
                                lut_rect_contains((LutRect){16, 5, 16, 7}, x, y) ? 'w' : 'b');
    }
}

/* Three segments that differ in nothing but their limits: 0 C, 20 C, and the rest. */
static void add_segments(LutProject *project)
{
    LutSegment segment = *lut_project_segment(project, 0);
    for (segment.up_to_c = 20; segment.up_to_c >= 0; segment.up_to_c -= 20)
        g_array_prepend_val(project->segments, segment);
}

static void test_temperature(void)
{
    g_auto(Bench) bench = bench_new(SMALL, LUT_MODE_BW, LUT_STARTER_FULL);
    add_segments(bench.project);
    lut_project_segment(bench.project, 0)->tables[LUT_TABLE_WHITE] =
        (LutTable){1, {{.frames = {200}, .repeat = 3}}};
    lut_chip_set_celsius(bench.chip, -7);
    refresh(&bench);
    g_assert_cmpint(bench.result.celsius, ==, -7);
    g_assert_cmpuint(lut_chip_last_refresh(bench.chip)->frames, ==, 600);

    put_in_otp(&bench);
    refresh(&bench);
    g_assert_cmpint(lut_chip_last_refresh(bench.chip)->range, ==, 0);
    bench.options.celsius = 21;
    refresh(&bench);
    lut_assert_contains(bench.trace->str, "write E0 02\nwrite E5 15\n");
    g_assert_cmpint(lut_chip_last_refresh(bench.chip)->range, ==, 2);
    g_assert_cmpuint(bench.result.segment, ==, 2);
}

static void test_backup_on_screen(void)
{
    g_auto(Bench) bench = bench_new("er-epd0583-1", LUT_MODE_BW, LUT_STARTER_FULL);
    LutBackup backup = {2, 1, *lut_project_segment(bench.project, 0)};
    /* The backup draws the negative. */
    LutTable *tables = backup.segment.tables, to_white = tables[LUT_TABLE_BW];
    tables[LUT_TABLE_WW] = tables[LUT_TABLE_BW] = tables[LUT_TABLE_WB];
    tables[LUT_TABLE_WB] = tables[LUT_TABLE_BB] = to_white;
    add_segments(bench.project);
    g_array_append_val(bench.project->backups, backup);
    put_in_otp(&bench);
    for (gint range = 0; range < 3; range++) {
        lut_chip_set_celsius(bench.chip, range * 20);
        refresh(&bench);
        lut_assert_contains(bench.trace->str, "write F0 02 1F\n");
        check_bars(&bench, range == 1 ? "bw" : "wb");
    }
    /* Firmware that sends no F0h gets the old range. */
    g_array_set_size(bench.project->backups, 0);
    lut_chip_set_celsius(bench.chip, 20);
    refresh(&bench);
    check_bars(&bench, "wb");
}

static void test_powers_off_after_faults(void)
{
    guint failures = 0;
    for (LutFault fault = {LUT_FAULT_STUCK_BUSY}; fault.at < 40; fault.at++) {
        g_auto(Bench) bench = bench_new(SMALL, LUT_MODE_BW, LUT_STARTER_FULL);
        g_autoptr(GError) error = NULL;
        if (try_refresh(&bench, &fault, &error))
            continue;
        failures++;
        g_assert_error(error, LUT_ERROR, LUT_ERROR_LINK);
        lut_assert_contains(bench.trace->str, "write 02\n");
    }
    g_assert_cmpuint(failures, >, 20);
}

static void cancel_when_refreshing(const char *step, guint percent, gpointer cancellable)
{
    if (g_str_equal(step, "refreshing"))
        g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_auto(Bench) bench = bench_new(SMALL, LUT_MODE_BW, LUT_STARTER_FULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(LutLink) link = lut_trace_new(lut_emu_new(bench.chip), bench.trace);
    g_autoptr(GError) error = NULL;
    LutDevice device = {link, bench.project->panel, cancellable, cancel_when_refreshing,
                        cancellable};
    g_assert_false(lut_refresh_run(&device, bench.project, &bench.options, &bench.result, &error));
    g_assert_error(error, LUT_ERROR, LUT_ERROR_CANCELLED);
    lut_assert_contains(strstr(bench.trace->str, "write 12\n"), "write 02\n");
    lut_assert_contains(bench.trace->str, "write 07 A5\n");
    lut_test_chip_check(link, NULL);
    g_assert_cmpuint(lut_chip_n_refreshes(bench.chip), ==, 0);
}

static void test_corpus_waveforms(void)
{
    const char *folder = lut_test_corpus("waveforms");
    if (folder == NULL)
        return;
    cJSON *expected = cJSON_Parse(lut_test_read(lut_test_corpus("waveforms/expected.json"), NULL));
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(dir)) != NULL;) {
        if (!g_str_has_suffix(name, ".commands"))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *stem = g_strndup(name, strcspn(name, "."));
        const cJSON *facts = lut_test_json(expected, stem), *frames;
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(GPtrArray) commands = lut_commands_text_parse(lut_test_read(path, NULL), report);
        g_auto(Bench) bench = bench_for(lut_project_from_commands(
            lut_test_panel(lut_test_json(facts, "panel")->valuestring), commands, report));
        g_test_message("%s", name);
        refresh(&bench);
        gint longest = 0;
        cJSON_ArrayForEach (frames, lut_test_json(facts, "frames"))
            longest = MAX(longest, frames->valueint);
        g_assert_cmpint(lut_chip_last_refresh(bench.chip)->frames, ==, longest);
        g_autoptr(LutPicture) screen = lut_chip_screen(bench.chip);
        /* Some of these drivers turn the picture round. */
        LutRgb left = lut_picture_get(screen, 0, 0),
               right = lut_picture_get(screen, screen->width - 1, 0);
        g_assert_cmphex(MAX(left, right), >, MIN(left, right) + LUT_RGB_GREY(0x40));
        count++;
    }
    g_assert_cmpint(count, ==, cJSON_GetArraySize(expected));
    cJSON_Delete(expected);
}

static void test_factory_otp(void)
{
    const char *path = lut_test_corpus("dumps/hink-e0583a51.bin");
    if (path == NULL)
        return;
    g_auto(Bench) bench = bench_new("hink-e0583a51", LUT_MODE_BW, LUT_STARTER_FULL);
    memcpy(lut_chip_otp(bench.chip), lut_test_read(path, NULL), 6144);
    bench.options.source = LUT_SOURCE_OTP;
    refresh(&bench);
    check_bars(&bench, "wb");
}

static void test_command(void)
{
    g_autoptr(LutPicture) image = lut_picture_new(8, 4);
    lut_picture_fill(image, (LutRect){0, 0, 4, 4}, LUT_RGB_BLACK);
    g_assert_true(lut_png_write(lut_test_path("in.png"), image, NULL, NULL));
    lut_test_lutc_only(0, "new --panel " SMALL " -o p.json");
    g_autoptr(LutTestRun) run = lut_test_lutc(
        0, "refresh p.json -p emu:screen=s.png,temp=-3 --image in.png --old Checker --json");
    g_assert_cmpint(lut_test_json(run->json, "temperature_c")->valueint, ==, -3);
    g_assert_cmpint(lut_test_json(run->json, "measured_ms")->valueint, ==,
                    lut_test_json(run->json, "expected_ms")->valueint + 40);
    g_assert_true(cJSON_IsTrue(lut_test_json(run->json, "emulated")));
    g_assert_cmpint(cJSON_GetArraySize(lut_test_json(run->json, "violations")), ==, 0);
    g_autoptr(LutPicture) screen = lut_png_read(lut_test_path("s.png"), NULL);
    g_assert_cmpint(letter(lut_picture_get(screen, 10, 64)), ==, 'b');
    g_assert_cmpint(letter(lut_picture_get(screen, 70, 64)), ==, 'w');
    g_assert_cmpint(letter(lut_picture_get(screen, 10, 10)), ==, 'w');
    gsize size;
    const char *png = lut_test_read("s.png", &size);
    g_autofree char *text = g_utf8_make_valid(png, (gssize)size);
    lut_assert_contains(text, "Emulated by lutc, and uncalibrated");
}

static void test_command_errors(void)
{
    const struct {
        int status;
        const char *arguments, *message;
    } cases[] = {
        {3, "p.json --from otp", "no valid bank"},
        {2, "p.json --pattern chekerboard", "did you mean \"checkerboard\""},
        {2, "p.json --pattern white --image p.json", "not both"},
        {2, "p.json --image p.json", "p.json: not a PNG"},
        {2, "p.json --old gone.png", "gone.png"},
        {2, "p.json --window 1,2,3", "X,Y,WIDTH,HEIGHT"},
        {2, "p.json --window 3,2,10,5", "0,2,16,5 would cover it"},
        {2, "p.json --window 72,0,16,5", "80 x 128"},
        {2, "p.json --greys", "four greys need"},
        {2, "g.json --from registers", "takes no LUTs"},
        {2, "g.json --window 0,0,8,8", "no partial window"},
    };
    lut_test_lutc_only(0, "new --panel " SMALL " -o p.json");
    lut_test_lutc_only(0, "new --panel waveshare-3in7g -o g.json");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTestRun) run =
            lut_test_lutc(cases[i].status, "refresh %s -p emu:screen=s.png", cases[i].arguments);
        lut_assert_contains(run->err, cases[i].message);
        g_assert_false(lut_test_exists("s.png"));
    }
    lut_test_lutc_only(4, "refresh p.json -p emu:fault=no-panel");
    lut_test_lutc_only(0, "refresh g.json -p emu --temp -5 --trace t");
    lut_assert_contains(lut_test_read("t", NULL), "write E0 02\nwrite E6 FB\nwrite A5 00\nwait");
}

static void test_command_shows_violations(void)
{
    lut_test_write("p.json", "{\"format\": 1, \"panel\": \"" SMALL "\", \"mode\": \"bw\","
                             "\"registers\": {\"psr\": \"6D\"}, \"segments\": [{}]}");
    g_autoptr(LutTestRun) run = lut_test_lutc(4, "refresh p.json -p emu --json");
    lut_assert_contains(run->err, "warning: the emulated chip saw a protocol violation");
    lut_assert_contains(lut_test_json(run->json, "violations.0")->valuestring, "booster off");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/refresh/every-panel", test_every_panel);
    g_test_add_func("/refresh/polarity", test_polarity);
    g_test_add_func("/refresh/transitions", test_transitions);
    g_test_add_func("/refresh/greys", test_greys);
    g_test_add_func("/refresh/window", test_window);
    g_test_add_func("/refresh/temperature", test_temperature);
    g_test_add_func("/refresh/backup-on-screen", test_backup_on_screen);
    g_test_add_func("/refresh/powers-off-after-faults", test_powers_off_after_faults);
    g_test_add_func("/refresh/cancel", test_cancel);
    g_test_add_func("/refresh/corpus-waveforms", test_corpus_waveforms);
    g_test_add_func("/refresh/factory-otp", test_factory_otp);
    g_test_add_func("/refresh/command", test_command);
    g_test_add_func("/refresh/command-errors", test_command_errors);
    g_test_add_func("/refresh/command-shows-violations", test_command_shows_violations);
    return g_test_run();
}
