/* The burn on the wire, controller by controller, and how it meets a bad chip. */
#include <string.h>

#include "devices/lut-dry-run.h"
#include "formats/lut-hex.h"
#include "tests/devices/burn-fixture.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

/* The part of a trace from the first DTM1 on, each line cut after its opcode, without waits. */
static char *outline(const GString *trace)
{
    g_auto(GStrv) lines = g_strsplit(strstr(trace->str, "write 10"), "\n", -1);
    GString *text = g_string_new(NULL);
    for (char **line = lines; *line != NULL; line++)
        if (g_regex_match_simple("^(write|read|vpp|reset)", *line, 0, 0))
            g_string_append_printf(text, "%.*s; ", **line == 'w' ? 8 : 7, *line);
    g_string_replace(text, " ;", ";", 0);
    return g_string_free(text, FALSE);
}

/* The data of the first trace line that starts with @prefix. */
static GByteArray *data_of(const GString *trace, const char *prefix)
{
    const char *start = strstr(trace->str, prefix) + strlen(prefix);
    g_autofree char *hex = g_strndup(start, strcspn(start, "\n"));
    GByteArray *bytes = g_byte_array_new();
    g_assert_true(lut_hex_parse(hex, bytes, NULL));
    return bytes;
}

static void test_flow(void)
{
    static const struct {
        const char *pgm;
        guint sent, read;
    } rows[] = {{"write A0\n", 6144, 6145},
                {"write A0 00\n", 2048, 2049},
                {"write A0\n", 6144, 6144},
                {"write A0 A5\n", 4096, 4097},
                {"write A0 A5\n", 6144, 6145}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel(lut_test_mapped_panels[i]), NULL);
        g_autoptr(LutImage) image = lut_test_random_image(lut_test_mapped_panels[i], i);
        g_autoptr(GString) trace = g_string_new(NULL);
        assert_burns(chip, image, trace);
        g_autofree char *events = outline(trace);
        g_assert_cmpstr(events, ==,
                        "write 10; vpp on; write A1; vpp off; reset; write A0; read A2; reset; "
                        "write A0; write 10; vpp on; write A1; vpp off; reset; write A0; read A2; "
                        "reset; ");
        lut_assert_contains(trace->str, rows[i].pgm);
        lut_assert_contains(trace->str, "\ndelay 10\nwrite A1\n");
        g_autoptr(GByteArray) sent = data_of(trace, "write 10"), read = data_of(trace, "read A2");
        g_assert_cmpuint(sent->len, ==, rows[i].sent);
        g_assert_cmpuint(read->len, ==, rows[i].read);
        g_assert_cmpuint(sent->data[0], ==, 0xFF);
    }
}

static void test_either_reading(void)
{
    const char *panels[] = {"gdew0371w7", "er-epd0583-1"};
    const LutChipOptions options = {.no_dummy = TRUE, .busy_after_burn = TRUE};
    for (guint i = 0; i < G_N_ELEMENTS(panels); i++) {
        LutChipOptions own = options;
        own.busy_after_burn = i == 1;
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel(panels[i]), &own);
        for (guint seed = 0; seed < 2; seed++) {
            g_autoptr(LutImage) image = lut_test_random_image(panels[i], seed);
            assert_burns(chip, image, NULL);
        }
        g_assert_cmpuint(lut_chip_otp(chip)[0x000], ==, 0x00);
        g_assert_cmpuint(lut_chip_otp(chip)[0xC00], ==, 0xA5);
    }
}

static void test_maker_area_is_left_alone(void)
{
    g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel("gdew075t7"), NULL);
    g_autoptr(LutImage) image = lut_test_random_image("gdew075t7", 1);
    memset(lut_chip_otp(chip) + 0xBF0, 0x5A, 16);
    memset(image->bytes + 0xBF0, 0x00, 16);
    assert_burns(chip, image, NULL);
    lut_assert_hex(lut_chip_otp(chip) + 0xBF0, "5A5A5A5A 5A5A5A5A 5A5A5A5A 5A5A5A5A");
}

static void test_backups(void)
{
    const char *expected[] = {
        "write 10; vpp on; write A1; vpp off; reset; write A0; read A2; read EC; reset; ",
        "write 10; vpp on; write ED; vpp off; reset; write A0; read A2; read EE; reset; "};
    for (guint slot = 1; slot <= 2; slot++) {
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel("er-epd0583-1"), NULL);
        g_autoptr(LutImage) plain = backup_image(0), image = backup_image(slot);
        g_autoptr(GString) trace = g_string_new(NULL);
        assert_burns(chip, plain, NULL);
        assert_burns(chip, image, trace);
        g_autofree char *events = outline(trace);
        g_assert_cmpstr(events, ==, expected[slot - 1]);
        g_autoptr(GByteArray) sent = data_of(trace, "write 10");
        g_assert_cmpuint(sent->len, ==, slot == 2 ? 256 : 6144);
        lut_assert_hex(lut_chip_otp(chip) + (slot == 2 ? 0xB00 : 0xA00), "39 00 3F 3F 28 2C");
        g_assert_cmpuint(lut_chip_otp(chip)[0xC00], ==, 0xFF);
    }
}

static void test_ist7163(void)
{
    for (guint i = 0; i < 2; i++) {
        g_autoptr(LutChip) chip =
            lut_chip_new(lut_test_panel("waveshare-3in7g"), &(LutChipOptions){.no_dummy = i});
        g_autoptr(LutImage) image = vendor_image(i == 0 ? 0x15E0 : 0x200);
        g_autoptr(GString) trace = g_string_new(NULL);
        assert_burns(chip, image, trace);
        lut_assert_contains(trace->str, i == 0 ? "write 90\nwrite A2 00 00 00 15 DF\nwrite 10"
                                               : "write 90\nwrite A2 00 00 00 01 FF\nwrite 10");
        g_autofree char *events = outline(trace);
        g_assert_cmpstr(events, ==,
                        "write 10; read 93; vpp on; write 91; vpp off; read A3; reset; write 90; "
                        "read 92; reset; ");
        g_auto(Attempt) again = attempt_burn(chip, image, NULL, NULL);
        g_assert_cmpint(again.result.outcome, ==, LUT_OUTCOME_IDENTICAL);
    }
}

static void test_weak_bits(void)
{
    for (guint pulses = 2; pulses <= 4; pulses++) {
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel("gdew0371w7"), NULL);
        g_autoptr(LutImage) image = lut_test_random_image("gdew0371w7", 1);
        lut_chip_weaken_bit(chip, 0x00D, 1, pulses);
        g_auto(Attempt) attempt = attempt_burn(chip, image, NULL, NULL);
        g_assert_cmpuint(attempt.result.retries, ==, MIN(pulses - 1, 2));
        g_assert_cmpint(attempt.result.outcome, ==,
                        pulses <= 3 ? LUT_OUTCOME_VERIFIED : LUT_OUTCOME_FAILED);
        if (pulses <= 3)
            continue;
        g_assert_error(attempt.error, LUT_ERROR, LUT_ERROR_BURN);
        lut_assert_contains(attempt.error->message,
                            "0x00D: expected A5, found A7 (bank 0, default block, key)");
        g_assert_cmpuint(lut_chip_n_burns(chip), ==, 3);
        g_assert_cmpuint(lut_chip_otp(chip)[0], ==, 0xFF);
    }
}

typedef struct {
    LutChip *chip;
    LutDevice device;
    LutImage *image;
    LutPlan *plan;
    LutBurnResult result;
    GError *error;
} Planned;

static void plan_up(Planned *p, gconstpointer panel)
{
    p->chip = lut_chip_new(lut_test_panel(panel), NULL);
    p->device = (LutDevice){lut_emu_new(p->chip), lut_test_panel(panel), g_cancellable_new()};
    p->image = lut_test_random_image(panel, 1);
    p->plan = lut_plan_new(p->image, lut_chip_otp(p->chip), LUT_ANY_BANK);
}

static void plan_down(Planned *p, gconstpointer panel)
{
    g_clear_error(&p->error);
    lut_burn_result_clear(&p->result);
    lut_plan_free(p->plan);
    lut_image_free(p->image);
    g_object_unref(p->device.cancellable);
    lut_link_free(p->device.link);
    lut_chip_free(p->chip);
}

static void assert_untouched(Planned *p, LutError code, const char *words)
{
    g_assert_false(lut_burn_run(&p->device, p->plan, 0, &p->result, &p->error));
    g_assert_error(p->error, LUT_ERROR, (gint)code);
    lut_assert_contains(p->error->message, words);
    g_assert_false(p->result.touched);
    g_assert_cmpuint(lut_chip_n_burns(p->chip), ==, 0);
}

static void test_dry_run_link(Planned *p, gconstpointer panel)
{
    p->device.link = lut_dry_run_new(p->device.link, p->image->controller);
    assert_untouched(p, LUT_ERROR_REFUSED, "blocks VPP");
    g_assert_false(lut_link_write(p->device.link, 0xA1, NULL, 0, NULL));
    g_assert_false(lut_link_write(p->device.link, 0xED, NULL, 0, NULL));
}

static void test_guess_on_real_silicon(Planned *p, gconstpointer panel)
{
    p->device.link->emulated = FALSE;
    assert_untouched(p, LUT_ERROR_REFUSED, "lutc probe");
}

static void test_panel_swapped(Planned *p, gconstpointer panel)
{
    lut_chip_otp(p->chip)[0x100] = 0x00;
    assert_untouched(p, LUT_ERROR_LINK, "the panel was changed");
}

static void test_vpp_out_of_window(Planned *p, gconstpointer panel)
{
    lut_emu_set_vpp(p->device.link, 7400);
    assert_untouched(p, LUT_ERROR_LINK, "VPP measured 7.4 V");
}

static void test_wrong_controller(Planned *p, gconstpointer panel)
{
    g_autoptr(LutChip) other = lut_chip_new(lut_test_panel("gdew075t7"), NULL);
    lut_link_free(p->device.link);
    p->device.link = lut_emu_new(other);
    assert_untouched(p, LUT_ERROR_LINK, "this is not a UC8171");
}

static const char *cancel_at;

static void cancel_at_step(const char *step, guint percent, gpointer cancellable)
{
    if (g_str_has_prefix(step, cancel_at))
        g_cancellable_cancel(cancellable);
}

static void test_cancel(Planned *p, gconstpointer panel)
{
    p->device.progress = cancel_at_step;
    p->device.progress_data = p->device.cancellable;
    cancel_at = "burning";
    assert_untouched(p, LUT_ERROR_CANCELLED, "cancelled");

    g_cancellable_reset(p->device.cancellable);
    lut_burn_result_clear(&p->result);
    cancel_at = "verifying";
    g_assert_true(lut_burn_run(&p->device, p->plan, 0, &p->result, NULL));
    g_assert_true(chip_runs(p->chip, p->image));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/burn/flow", test_flow);
    g_test_add_func("/burn/either-reading-of-the-datasheet", test_either_reading);
    g_test_add_func("/burn/maker-area-is-left-alone", test_maker_area_is_left_alone);
    g_test_add_func("/burn/backups", test_backups);
    g_test_add_func("/burn/ist7163", test_ist7163);
    g_test_add_func("/burn/weak-bits", test_weak_bits);
#define ADD(path, panel, func) g_test_add("/burn/" path, Planned, panel, plan_up, func, plan_down)
    ADD("dry-run-link", "er-epd0583-1", test_dry_run_link);
    ADD("guess-on-real-silicon", "cfap128296d0", test_guess_on_real_silicon);
    ADD("panel-swapped", "gdew0371w7", test_panel_swapped);
    ADD("vpp-out-of-window", "gdew0371w7", test_vpp_out_of_window);
    ADD("wrong-controller", "gdew0371w7", test_wrong_controller);
    ADD("cancel", "gdew0102t4", test_cancel);
    return g_test_run();
}
