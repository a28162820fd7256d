/* The emulated controllers, spoken to in the datasheets' own opcodes and addresses. */
#include <string.h>

#include "lib/lut-otp-map.h"
#include "tests/lut-test-chip.h"

#define UC8171 "gdew0371w7"
#define UC8175 "gdew0102t4"
#define UC8151 "cfap128296d0"
#define UC8179 "gdew075t7"
#define JD79686 "er-epd0583-1"
#define IST7163 "waveshare-3in7g"

#define send lut_test_chip_send
#define fill lut_test_chip_fill
#define expect lut_test_chip_expect
#define pulse lut_test_chip_pulse
#define check lut_test_chip_check

static guint8 *otp(LutLink *link)
{
    return lut_chip_otp(lut_emu_chip(link));
}

static guint count_burned(LutLink *link, guint size)
{
    const guint8 *bytes = otp(link);
    guint count = 0;
    for (guint i = 0; i < size * 8; i++)
        count += !(bytes[i / 8] >> i % 8 & 1);
    return count;
}

static void test_burn_and_read(void)
{
    const struct {
        const char *panel, *spec, *pgm;
        guint size;
        guint8 apg, rotp;
        const char *answer;
    } cases[] = {
        {UC8171, "emu", "A0", 6144, 0xA1, 0xA2, "3C 02 30 FF"},
        {UC8171, "emu:dummy=no", "A0", 6144, 0xA1, 0xA2, "02 30 FF"},
        {UC8179, "emu", "A0", 6144, 0xA1, 0xA2, "02 30 FF"},
        {UC8175, "emu", "A0 00", 2048, 0xA1, 0xA2, "3C 02 30 FF"},
        {UC8151, "emu", "A0 A5", 4096, 0xA1, 0xA2, "3C 02 30 FF"},
        {JD79686, "emu", "A0 A5", 6144, 0xA1, 0xA2, "3C 02 30 FF"},
        {IST7163, "emu", "90", 0x15E0, 0x91, 0x92, "3C 02 30 FF"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutLink) link = lut_test_chip_open(cases[i].panel, cases[i].spec);
        send(link, cases[i].pgm);
        fill(link, 0x10, "12 34", 0xFF, cases[i].size);
        pulse(link, cases[i].apg);
        /* Bits go one way only. */
        fill(link, 0x10, "0F F0", 0xFF, cases[i].size);
        pulse(link, cases[i].apg);
        expect(link, cases[i].rotp, cases[i].answer);
        g_assert_cmpuint(count_burned(link, cases[i].size), ==, 13);
        g_assert_cmpuint(lut_chip_vpp_mv(lut_emu_chip(link)), ==, 0);
        check(link, NULL);
    }
}

static void test_burn_refused(void)
{
    const char *const cases[][3] = {
        {"emu", "71", "outside program mode"},
        {"emu", "A0 5A", "outside program mode"},
        {"emu:vpp=0", "A0 A5", "VPP outside its window, at 0 mV"},
        {"emu:vpp=7.5", "A0 A5", "VPP outside its window, at 7500 mV"},
        {"emu:vpp=9", "A0 A5", "VPP outside its window"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutLink) link = lut_test_chip_open(UC8151, cases[i][0]);
        send(link, cases[i][1]);
        fill(link, 0x10, "", 0x00, 4096);
        pulse(link, 0xA1);
        g_assert_cmpuint(count_burned(link, 4096), ==, 0);
        check(link, cases[i][2]);
    }
}

static void test_unwritten_sram(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8171, "emu");
    send(link, "A0");
    fill(link, 0x10, "", 0xFF, 6144);
    lut_test_chip_reset(link);
    send(link, "A0; 10 FF FF");
    pulse(link, 0xA1);
    check(link, "only 2 were written");
    lut_assert_hex(otp(link), "FF FF");
    g_assert_cmpuint(count_burned(link, 6144), >, 20000);
}

static guint burn_in_part(const char *spec, guint percent, gboolean power, guint8 *result)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8175, spec);
    send(link, "A0 00");
    fill(link, 0x10, "", 0x0F, 2048);
    lut_emu_cut_pulse(link, percent, power);
    pulse(link, 0xA1);
    g_assert_true(lut_link_delay(link, 1000, NULL));
    check(link, NULL);
    memcpy(result, otp(link), 2048);
    for (guint i = 0; i < 2048; i++)
        g_assert_cmphex(result[i] & 0x0F, ==, 0x0F);
    return count_burned(link, 2048);
}

static void test_partial_burn(void)
{
    guint8 first[2048], again[2048], other[2048];
    g_assert_cmpuint(burn_in_part("emu", 0, TRUE, first), ==, 0);
    g_assert_cmpfloat_with_epsilon(burn_in_part("emu", 75, FALSE, first), 8192 * 0.75, 300);
    g_assert_cmpfloat_with_epsilon(burn_in_part("emu", 25, TRUE, first), 8192 * 0.25, 300);
    burn_in_part("emu", 25, TRUE, again);
    burn_in_part("emu:seed=7", 25, TRUE, other);
    g_assert_cmpmem(first, 2048, again, 2048);
    g_assert_cmpint(memcmp(first, other, 2048), !=, 0);
}

static void test_late_busy(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(JD79686, "emu:late-busy=yes");
    send(link, "A0 A5");
    fill(link, 0x10, "", 0x00, 6144);
    /* A host that trusts BUSY takes VPP away too soon. */
    g_assert_false(pulse(link, 0xA1).timed_out);
    check(link, "before the burn had ended");
    g_assert_cmpuint(count_burned(link, 6144), <, 6144 * 8);
    LutChip *chip = lut_emu_chip(link);
    g_assert_false(lut_chip_was_busy(chip));
    lut_chip_advance(chip, 100 * LUT_NS_PER_MS);
    g_assert_true(lut_chip_is_busy(chip));
    lut_chip_advance(chip, lut_chip_ready_at(chip) - lut_chip_now(chip));
    g_assert_false(lut_chip_is_busy(chip));

    LutPulse held = {.opcode = 0xA1, .max_mv = 8000, .hold_ms = 2000, .timeout_ms = 5000};
    g_assert_true(lut_link_pulse(link, &held, NULL));
    g_assert_cmpuint(count_burned(link, 6144), ==, 6144 * 8);
}

static void test_pgm_ranges(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8175, "emu");
    send(link, "A0 03");
    fill(link, 0x10, "42", 0xFF, 1024);
    pulse(link, 0xA1);
    lut_assert_hex(otp(link) + 0x400, "42 FF");
    expect(link, 0xA2, "3C 42");
    send(link, "A0 02");
    expect(link, 0xA2, "3C FF");
    check(link, NULL);
    lut_test_chip_reset(link);
    expect(link, 0xA2, "3C FF");
    check(link, "before PGM");
}

static void test_backup_commands(void)
{
    for (guint base = 0; base <= 0xC00; base += 0xC00) {
        g_autoptr(LutLink) link = lut_test_chip_open(JD79686, "emu");
        otp(link)[base] = 0xA5;
        otp(link)[base + 0xA00] = 0x77;
        guint before = count_burned(link, 6144);
        send(link, "A0 A5");
        fill(link, 0x10, "FE 7F", 0xFF, 256);
        pulse(link, 0xED);
        lut_assert_hex(otp(link) + base + 0xB00, "FE 7F FF");
        g_assert_cmpuint(count_burned(link, 6144), ==, before + 2);
        expect(link, 0xEE, "3C FE 7F FF");
        expect(link, 0xEC, "3C 77 FF");
        check(link, NULL);
    }
}

static void test_program_window_and_status(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(IST7163, "emu");
    send(link, "90; A2 00 01 00 00 01; 10 11 22");
    expect(link, 0x93, "3C 11 22");
    pulse(link, 0x91);
    lut_assert_hex(otp(link) + 0xFF, "FF 11 22 FF");
    expect(link, 0xA3, "00");
    send(link, "10 11 FF");
    pulse(link, 0x91);
    expect(link, 0xA3, "02");
    /* With its own VPP, the opcode alone burns. */
    send(link, "A2 10 00 00 00 00; 10 55; 91");
    lut_assert_hex(otp(link), "55 FF");
    check(link, NULL);
    send(link, "A2 00 15 DF 00 01");
    pulse(link, 0x91);
    expect(link, 0xA3, "01");
    check(link, "outside the OTP");
}

static void test_violations(void)
{
    const char *const cases[][2] = {
        {"99", "99h is unknown"},
        {"50 01 02 03", "more than its 2 bytes"},
        {"07 A5; 04", "04h in deep sleep"},
        {"07 00", "check code"},
        {"07; 02", "lacks its data byte"},
        {"04; 07 A5", "no power-off first"},
        {"12", "booster off"},
        {"00 3D; 04; 12", "booster off"},
        {"04; A0; 12", "in program mode"},
        {"00 3F; 04; 12", "DTM1 has not written"},
        {"61 08 00 01; 10 00 00", "more than the 1 bytes"},
        {"91; 90 10 07 00 00 00 01 01; 10", "partial window"},
        {"80 11", "no power-on"},
        {"40", "neither PON nor PMES"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutLink) link = lut_test_chip_open(UC8171, "emu");
        send(link, cases[i][0]);
        check(link, cases[i][1]);
    }
}

static void test_pins(void)
{
    g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel(UC8171), NULL);
    g_autoptr(LutLink) link = lut_emu_new(chip);
    lut_chip_command(chip, 0x71);
    g_assert_cmphex(lut_chip_read(chip), ==, 0xFF);
    check(link, "supply off");
    lut_test_chip_reset(link);
    lut_chip_command(chip, 0x04);
    g_assert_true(lut_chip_is_busy(chip));
    lut_chip_command(chip, 0x02);
    check(link, "02h while BUSY is low");
    lut_chip_command(chip, 0x71);
    g_assert_true(lut_chip_is_answering(chip));
    g_assert_cmphex(lut_chip_read(chip) & 0x07, ==, 0x04);
    lut_chip_advance(chip, lut_chip_ready_at(chip) - lut_chip_now(chip));
    expect(link, 0x71, "15");
    lut_chip_set_vpp(chip, 7750);
    lut_chip_command(chip, 0xA2);
    check(link, "while VPP is on");
    lut_chip_set_reset(chip, FALSE);
    g_assert_false(lut_chip_booster_is_on(chip));
}

static void test_measurements(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8171, "emu:temp=-25,vcom=-1.5");
    send(link, "05");
    expect(link, 0x40, "E7 00");
    expect(link, 0x44, "01");
    lut_chip_set_defect(lut_emu_chip(link), LUT_DEFECT_BROKEN_GLASS, TRUE);
    expect(link, 0x44, "00");
    send(link, "04");
    expect(link, 0x81, "00");
    guint64 start = lut_emu_now(link);
    send(link, "80 21");
    g_assert_cmpuint((lut_emu_now(link) - start) / LUT_NS_PER_MS, ==, 8000);
    expect(link, 0x81, "1C");
    check(link, NULL);

    guint seen = 0;
    for (guint32 seed = 0; seed < 200; seed++) {
        g_autoptr(LutChip) chip = lut_chip_new(lut_test_panel(UC8175), &(LutChipOptions){seed});
        seen |= 1U << (-1000 - lut_chip_vcom_mv(chip)) / 50;
    }
    g_assert_cmphex(seen, ==, (1U << 21) - 1);
}

static void test_revision(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8179, "emu");
    expect(link, 0x70, "FF FF FF FF FF FF 0C");
    otp(link)[0xC00] = 0xA5;
    for (guint i = 0; i < 6; i++)
        otp(link)[0xC00 + 0xBDD + i] = i + 1;
    expect(link, 0x70, "01 02 03 04 05 06 0C");
}

static const LutChipRefresh *refresh(LutLink *link, const char *setup, const char *command)
{
    lut_test_chip_reset(link);
    send(link, setup);
    send(link, "04");
    send(link, command);
    return lut_chip_last_refresh(lut_emu_chip(link));
}

/* One row of eight pixels. */
#define TINY_UC8171 "61 08 00 01; 10 FF; 13 FF"
#define TINY_UC8175 "61 08 01; 10 FF; 13 FF"
#define TINY_JD79686 "61 00 08 00 01; 10 FF; 13 FF"

static void test_ranges_and_defaults(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8171, "emu");
    g_assert_false(refresh(link, "00 1F;" TINY_UC8171, "12")->ran);
    const guint8 head[] = {0xA5, 0xFF, 0xF1, 0xFB, 0x00, 0x0A, 0x1E, 0x7F};
    const guint8 defaults[] = {0xA5, 0x1F, 0, 0x17, 0x17, 0x17, 0, 0x31, 7, 0x22, 8, 0, 1};
    guint8 *bank = otp(link) + 0xC00;
    memcpy(bank, head, sizeof(head));
    memcpy(bank + 0x0D, defaults, sizeof(defaults));
    for (guint range = 0; range < 6; range++) {
        guint8 *block = memset(bank + 0x49 + 247 * range, 0, 247);
        block[0] = 0x40; /* 50 Hz */
        block[90 + 1] = 10 + range;
        block[90 + 5] = 1;
    }
    const gint cases[][2] = {{-20, 0}, {-15, 0}, {-10, 1}, {0, 2}, {20, 4}, {40, 5}, {127, 5}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        lut_chip_set_celsius(lut_emu_chip(link), cases[i][0]);
        /* The mode and the resolution come from the default block. */
        const LutChipRefresh *ran = refresh(link, "10 FF; 13 FF", "12");
        g_assert_cmpint(ran->bank, ==, 1);
        g_assert_cmpint(ran->range, ==, cases[i][1]);
        g_assert_cmpuint(ran->frames, ==, 10 + cases[i][1]);
        g_assert_cmpuint(ran->duration_us, ==, ran->frames * 20000 + 40000);
    }
    g_assert_cmpint(refresh(link, "E0 02; E5 F6;" TINY_UC8171, "12")->range, ==, 1);
    g_assert_cmpuint(refresh(link, "00 3F; 21 00 03 04 00 00 02;" TINY_UC8171, "12")->frames, ==,
                     14);
    memcpy(otp(link), bank, 0xC00);
    g_assert_cmpint(refresh(link, TINY_UC8171, "12")->bank, ==, 0);
    check(link, NULL);
    refresh(link, "00 0F;" TINY_UC8171, "12");
    check(link, "laid out for another");
}

static void test_three_sources(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8175, "emu");
    memset(otp(link), 0, 2048);
    otp(link)[0] = otp(link)[0x400] = 0xA5;
    g_assert_true(refresh(link, "00 4F;" TINY_UC8175, "12")->unknown);
    g_assert_cmpint(refresh(link, "00 5F;" TINY_UC8175, "12")->bank, ==, 1);
    const LutChipRefresh *ran =
        refresh(link, "00 6F; 23 40 05 00 00 00 01 FF 09 00 00 00 01;" TINY_UC8175, "12");
    g_assert_cmpint(ran->source, ==, LUT_SOURCE_REGISTERS);
    g_assert_cmpuint(ran->frames, ==, 5);
    check(link, NULL);
}

static void test_remap(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(JD79686, "emu");
    memset(otp(link), 0, 0xC00);
    otp(link)[0] = 0xA5;
    otp(link)[4] = 0x7F; /* range 0 to 0 C, and then range 1 */
    for (guint range = 0; range <= 10; range++) {
        guint8 *block = otp(link) + 0x100 * (range + 1);
        block[0] = 0x3C;
        block[6 + 1] = 100 + range;
        block[6 + 5] = 1;
    }
    const struct {
        const char *remap;
        guint backup, frames;
    } cases[] = {
        {"F0 1F 1F", 0, 101}, {"F0 02 1F", 2, 110}, {"F0 1F 02", 1, 109},
        {"F0 02 02", 1, 109}, {"F0 12 12", 0, 101}, {"F0 01 03", 0, 101},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *setup = g_strconcat("00 9F;" TINY_JD79686 ";", cases[i].remap, NULL);
        const LutChipRefresh *ran = refresh(link, setup, "12");
        g_assert_cmpuint(ran->backup, ==, cases[i].backup);
        g_assert_cmpuint(ran->frames, ==, cases[i].frames);
    }
    check(link, NULL);
}

static gboolean is_dark(LutLink *link, guint x, guint y)
{
    g_autoptr(LutPicture) screen = lut_chip_screen(lut_emu_chip(link));
    return (lut_picture_get(screen, x, y) & 0xFF) < 0x80;
}

/* Only wb and bw drive, for 2 s each. */
#define PARTIAL_UC8171 "01 07 07 3F 3F; 61 08 00 01; 22 80 64 00 00 00 01; 23 40 64 00 00 00 01;"

static void test_glass(void)
{
    g_autoptr(LutLink) link = lut_test_chip_open(UC8171, "emu");
    /* DDX 01: 1 is white. The first four pixels get ww, bw, wb and bb. */
    refresh(link, PARTIAL_UC8171 "00 3F; 50 39 07; 10 AF; 13 CF", "12");
    for (guint x = 0; x < 4; x++)
        g_assert_cmpint(is_dark(link, x, 0), ==, x >= 2);
    /* The new plane was copied to the old, so that pixel 2 now gets bw. */
    send(link, "13 EF; 12");
    g_assert_false(is_dark(link, 2, 0));
    /* The glass keeps its state, whatever a later old plane says. */
    refresh(link, PARTIAL_UC8171 "00 3F; 10 FF; 13 FF", "12");
    g_assert_true(is_dark(link, 3, 0));
    /* DDX 00 turns the bits round, and SHL the row. */
    refresh(link, PARTIAL_UC8171 "00 3B; 50 30 07; 10 00; 13 80", "17 A7");
    g_assert_true(is_dark(link, 239, 0));
    g_assert_false(is_dark(link, 0, 0));
    g_assert_false(lut_chip_booster_is_on(lut_emu_chip(link)));
    check(link, NULL);
    send(link, "71");
    check(link, "deep sleep");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/chip/burn-and-read", test_burn_and_read);
    g_test_add_func("/chip/burn-refused", test_burn_refused);
    g_test_add_func("/chip/unwritten-sram", test_unwritten_sram);
    g_test_add_func("/chip/partial-burn", test_partial_burn);
    g_test_add_func("/chip/late-busy", test_late_busy);
    g_test_add_func("/chip/pgm-ranges", test_pgm_ranges);
    g_test_add_func("/chip/backup-commands", test_backup_commands);
    g_test_add_func("/chip/program-window-and-status", test_program_window_and_status);
    g_test_add_func("/chip/violations", test_violations);
    g_test_add_func("/chip/pins", test_pins);
    g_test_add_func("/chip/measurements", test_measurements);
    g_test_add_func("/chip/revision", test_revision);
    g_test_add_func("/chip/ranges-and-defaults", test_ranges_and_defaults);
    g_test_add_func("/chip/three-sources", test_three_sources);
    g_test_add_func("/chip/remap", test_remap);
    g_test_add_func("/chip/glass", test_glass);
    return g_test_run();
}
