/* The emulator's link: its keys, files, time, faults and tray. */
#include <string.h>

#include "devices/lut-device.h"
#include "tests/lut-test-chip.h"

#define PANEL "gdew0102t4"
#define OTP_SIZE 2048

static void burn(LutLink *link, const char *hex)
{
    lut_test_chip_send(link, "A0 00");
    lut_test_chip_fill(link, 0x10, hex, 0xFF, OTP_SIZE);
    lut_test_chip_pulse(link, 0xA1);
}

static void test_bad_keys(void)
{
    const char *const cases[][2] = {
        {"temp=hot", "temp=hot"},
        {"tray=0", "tray=0"},
        {"vcom=1.5", "expected volts"},
        {"realtime=perhaps", "yes or no"},
        {"dummy=no", "profile says"},
        {"rate=5", "needs a fault"},
        {"otp=nowhere/chip.bin", "no folder nowhere"},
        {"screen=.", "name of a file"},
        {"otp=a,screen=a", "same file"},
        {"otp=short.bin", "has 3 bytes, but the OTP of the UC8175 has 2048"},
        {"fault=weak-bti", "did you mean \"weak-bit\""},
        {"fault=stuck-1:800.0", "below 800"},
        {"fault=no-vpp:3", "takes no detail"},
        {"fault=no-vpp@soon", "@pulseN"},
        {"fault=no-vpp+", "unknown fault"},
    };
    lut_test_write("short.bin", "abc");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTestRun) run =
            lut_test_lutc(2, "read --panel " PANEL " -o out.bin -p emu:%s", cases[i][0]);
        lut_assert_contains(run->err, cases[i][1]);
    }
    g_assert_cmpstr(lut_test_read("short.bin", NULL), ==, "abc");
    g_assert_false(lut_test_exists("out.bin"));
}

static void test_otp_file(void)
{
    g_autofree char *spec = g_strconcat("emu:otp=", lut_test_path("chip.bin"), NULL);
    g_autoptr(LutLink) link = lut_test_chip_open(PANEL, spec);
    gsize size;
    const char *blank = lut_test_read("chip.bin", &size);
    g_assert_cmpuint(size, ==, OTP_SIZE);
    g_assert_true(lut_otp_is_blank((const guint8 *)blank, size));
    burn(link, "12 34");
    lut_assert_hex(lut_test_read("chip.bin", NULL), "12 34 FF");
    g_autoptr(LutLink) second = lut_test_chip_open(PANEL, spec);
    lut_assert_hex(lut_chip_otp(lut_emu_chip(second)), "12 34 FF");
}

static void test_time(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(PANEL, "emu");
    guint8 bytes[100];
    g_assert_cmpuint(lut_emu_now(link), ==, 20 * LUT_NS_PER_MS);
    g_assert_true(lut_link_set_clocks(link, 8000000, 1000000, NULL));
    lut_test_chip_fill(link, 0x10, "", 0, 999);
    g_assert_cmpuint(lut_emu_now(link), ==, 21 * LUT_NS_PER_MS);
    g_assert_true(lut_link_read(link, 0x70, bytes, sizeof(bytes), NULL));
    g_assert_cmpuint(lut_emu_now(link), ==, 21 * LUT_NS_PER_MS + 1000 + 800000);

    g_autoptr(LutLink) paced = lut_test_chip_open(PANEL, "emu:realtime=yes");
    gint64 start = g_get_monotonic_time();
    g_assert_true(lut_link_delay(paced, 30, NULL));
    g_assert_cmpint(g_get_monotonic_time() - start, >=, 30000);
}

static void test_bit_faults(void)
{
    g_autoptr(LutLink) link =
        lut_test_chip_open(PANEL, "emu:fault=stuck-1:0.0+weak-bit:0x1.7:3+stuck-0:2.4");
    const char *const after[] = {"01 80 EF", "01 80 EF", "01 00 EF"};
    for (guint i = 0; i < G_N_ELEMENTS(after); i++) {
        burn(link, "00 00");
        lut_assert_hex(lut_chip_otp(lut_emu_chip(link)), after[i]);
    }
    /* With no place given, it is a bit that matters. */
    g_autoptr(LutLink) seeded = lut_test_chip_open(PANEL, "emu:fault=weak-bit");
    burn(seeded, "FF FB");
    lut_assert_hex(lut_chip_otp(lut_emu_chip(seeded)), "FF FF");
    burn(seeded, "FF FB");
    lut_assert_hex(lut_chip_otp(lut_emu_chip(seeded)), "FF FB");
}

static void test_pin_faults(void)
{
    g_autoptr(LutLink) absent = lut_test_chip_open(PANEL, "emu:fault=no-panel@3");
    lut_test_chip_expect(absent, 0x71, "03");
    lut_test_chip_expect(absent, 0x71, "FF");

    g_autoptr(LutLink) stuck = lut_test_chip_open(PANEL, "emu:fault=stuck-busy");
    LutWait wait = {.timeout_ms = 70};
    g_assert_true(lut_link_wait(stuck, &wait, NULL));
    g_assert_true(wait.timed_out);
    g_assert_cmpuint(wait.busy_us, ==, 70000);

    g_autoptr(LutLink) no_vpp = lut_test_chip_open(PANEL, "emu:fault=no-vpp");
    LutPulse pulse = {.opcode = 0xA1, .min_mv = 7500, .max_mv = 7900};
    g_assert_true(lut_link_pulse(no_vpp, &pulse, NULL));
    g_assert_false(pulse.sent);
    lut_test_chip_check(no_vpp, NULL);

    g_autoptr(LutLink) flipped = lut_test_chip_open(PANEL, "emu:fault=flipped-read");
    guint8 bytes[OTP_SIZE];
    lut_test_chip_expect(flipped, 0x71, "03");
    lut_test_chip_send(flipped, "A0 00");
    for (guint i = 0; i < 2; i++) {
        g_assert_true(lut_link_read(flipped, 0xA2, bytes, sizeof(bytes), NULL));
        g_assert_cmpint(bytes[0] == LUT_CHIP_DUMMY && lut_otp_is_blank(bytes + 1, OTP_SIZE - 1), ==,
                        i);
    }
}

static void test_lost(void)
{
    for (guint i = 0; i < 6; i++) {
        LutFault fault = {.kind = i < 3 ? LUT_FAULT_LINK_LOST : LUT_FAULT_POWER_LOST,
                          .unit = LUT_FAULT_AT_PULSE,
                          .moment = i % 3};
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel(PANEL), NULL);
        g_autoptr(LutLink) link = lut_fault_link_new(lut_emu_new(chip));
        g_autoptr(GError) error = NULL;
        LutPulse pulse = {.opcode = 0xA1, .max_mv = 8000, .timeout_ms = 5000};
        lut_fault_add(link, &fault);
        lut_test_chip_reset(link);
        lut_test_chip_send(link, "A0 00");
        lut_test_chip_fill(link, 0x10, "", 0x00, OTP_SIZE);
        g_assert_false(lut_link_pulse(link, &pulse, &error));
        g_assert_error(error, LUT_ERROR, LUT_ERROR_LINK);
        g_assert_false(lut_link_flush(link, NULL));
        g_assert_cmpuint(lut_fault_n_struck(link), ==, 1);
        g_assert_cmpuint(lut_chip_vpp_mv(chip), ==, 0);
        g_assert_cmpint(lut_chip_has_supply(chip), ==, fault.kind == LUT_FAULT_LINK_LOST);
        static const guint8 zeros[OTP_SIZE];
        g_assert_cmpint(lut_otp_is_blank(lut_chip_otp(chip), OTP_SIZE), ==,
                        fault.moment == LUT_FAULT_BEFORE);
        g_assert_cmpint(memcmp(lut_chip_otp(chip), zeros, OTP_SIZE) == 0, ==,
                        fault.moment == LUT_FAULT_AFTER);

        g_autoptr(LutLink) again = lut_emu_new(chip);
        lut_test_chip_reset(again);
        burn(again, "00 00 00");
        lut_assert_hex(lut_chip_otp(chip), "00 00 00");
        lut_test_chip_check(again, NULL);
    }
}

static LutFixture show(LutLink *link, LutLight light)
{
    LutFixture fixture = {light};
    g_assert_true(lut_link_fixture(link, &fixture, NULL));
    return fixture;
}

static gboolean detect(LutLink *link)
{
    gboolean present;
    g_assert_true(lut_device_detect(&(LutDevice){link, lut_test_panel(PANEL)}, &present, NULL));
    return present;
}

static void note_chip(LutChip *chip, guint number, LutLight light, gpointer text)
{
    g_string_append_printf(text, "%u:%02X:%s ", number, lut_chip_otp(chip)[0],
                           light == LUT_LIGHT_PASS ? "pass" : "fail");
}

static void test_tray(void)
{
    g_autofree char *spec = g_strconcat("emu:tray=3,otp=", lut_test_path("chip.bin"), NULL);
    g_autoptr(LutLink) link = lut_test_chip_open(PANEL, spec);
    g_autoptr(GString) left = g_string_new(NULL);
    LutLight light = LUT_LIGHT_OFF;
    lut_emu_on_leave(link, note_chip, left);
    for (guint number = 1; number <= 3; number++) {
        g_autofree char *hex = g_strdup_printf("%02X", number);
        g_assert_true(detect(link));
        /* The last verdict is still lit, and does not send this panel away. */
        g_assert_true(show(link, light).pressed);
        g_assert_false(show(link, light).pressed);
        lut_test_chip_reset(link);
        burn(link, hex);
        light = number == 3 ? LUT_LIGHT_FAIL : LUT_LIGHT_PASS;
        show(link, light);
        g_assert_cmpint(show(link, light).exhausted, ==, number == 3);
        g_assert_false(detect(link));
    }
    g_assert_false(detect(link));
    g_assert_cmpstr(left->str, ==, "1:01:pass 2:02:pass 3:03:fail ");
    lut_assert_hex(lut_test_read("chip-2.bin", NULL), "02 FF");
    g_assert_false(lut_test_exists("chip-4.bin"));
    lut_test_chip_check(link, NULL);
}

static gpointer count_faulty(gpointer data)
{
    g_autoptr(LutLink) link = lut_test_chip_open(PANEL, "emu:tray=200,fault=broken-glass,rate=25");
    guint faulty = 0;
    do {
        guint8 sound;
        lut_test_chip_reset(link);
        g_assert_true(lut_link_read(link, 0x44, &sound, 1, NULL));
        faulty += !sound;
        show(link, LUT_LIGHT_PASS);
        g_assert_false(detect(link));
    } while (!show(link, LUT_LIGHT_OFF).exhausted);
    *(guint *)data = faulty;
    return NULL;
}

static void test_threads_and_rate(void)
{
    GThread *threads[16];
    guint faulty[16];
    count_faulty(&faulty[0]);
    guint alone = faulty[0];
    g_assert_cmpfloat_with_epsilon(alone, 50, 20);
    for (guint i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("socket", count_faulty, &faulty[i]);
    for (guint i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_thread_join(threads[i]);
        g_assert_cmpuint(faulty[i], ==, alone);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/emu/bad-keys", test_bad_keys);
    g_test_add_func("/emu/otp-file", test_otp_file);
    g_test_add_func("/emu/time", test_time);
    g_test_add_func("/emu/bit-faults", test_bit_faults);
    g_test_add_func("/emu/pin-faults", test_pin_faults);
    g_test_add_func("/emu/lost", test_lost);
    g_test_add_func("/emu/tray", test_tray);
    g_test_add_func("/emu/threads-and-rate", test_threads_and_rate);
    return g_test_run();
}
