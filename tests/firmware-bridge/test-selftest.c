/* `lutc selftest` and `lutc vcom` on the emulator, and wiring faults through the firmware core. */
#include "devices/lut-selftest.h"
#include "devices/lut-usb-link.h"
#include "devices/lut-vcom.h"
#include "tests/firmware-bridge/lut-test-board.h"
#include "tests/lut-test.h"

/* One letter a check: bridge, read-back, busy, wiring, otp, temperature, glass, vpp, button. */
static void test_emulator(void)
{
    static const struct {
        const char *panel, *rest, *grades, *text;
    } cases[] = {
        {"gdew0371w7", ":temp=-7", "sppppppps", "-7 C"},
        {"gdew0102t4", " --no-vpp", "sppppppss", "2048 bytes"},
        {"cfap128296d0", "", "spppppsps", "7.75 V is within 7.595 to 7.905 V"},
        {"er-epd0583-1", "", "sppppppps", "whole"},
        {"waveshare-3in7g", "", "spppppsss", "level is not known"},
        {"gdew075t7", ":vpp=7.2", "sppppppfs", "set the supply to 7.75 V"},
        {"gdew0102t4", ":fault=no-panel", "sfsssssps", "no panel answers"},
        {"gdew0102t4", ":fault=broken-glass", "spppppfps", "glass broken"},
        {"gdew0102t4", ":fault=stuck-busy", "sfsssssfs", "check the BUSY wire"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTestRun) run = lut_test_lutc(strchr(cases[i].grades, 'f') != NULL ? 4 : 0,
                                                  "selftest --json --trace t --panel %s -p emu%s",
                                                  cases[i].panel, cases[i].rest);
        g_autoptr(GString) grades = g_string_new(NULL);
        const cJSON *check, *checks = lut_test_json(run->json, "checks");
        cJSON_ArrayForEach (check, checks)
            g_string_append_c(grades, lut_test_json(check, "grade")->valuestring[0]);
        g_assert_cmpstr(grades->str, ==, cases[i].grades);
        lut_assert_contains(run->out, cases[i].text);
        g_assert_null(strstr(lut_test_read("t", NULL), "write A1"));
    }
}

static void note_grade(const LutCheck *check, gpointer grades)
{
    g_string_append_c(grades, lut_grade_names[check->grade][0]);
}

static void assert_grades(LutBoard *board, LutSelftestFlags flags, const char *expected)
{
    g_autoptr(GString) grades = g_string_new(NULL);
    g_autoptr(LutLink) link = lut_usb_link_new(&board->pipe, "1-2", 4, NULL);
    LutDevice device = {link, lut_chip_panel(board->fixture->chip)};
    gboolean ok = lut_selftest_run(&device, flags, note_grade, grades, NULL);
    g_assert_cmpstr(grades->str, ==, expected);
    g_assert_cmpint(ok, ==, strchr(expected, 'f') == NULL);
    g_assert_cmpuint(lut_chip_n_burns(board->fixture->chip), ==, 0);
}

static void press_button(LutBoard *board)
{
    board->button_down = TRUE;
}

static void test_through_bridge(void)
{
    g_autoptr(LutBoard) board = lut_test_board_new(lut_test_panel("gdew0102t4"));
    board->fixture->interrupt_on_vpp = TRUE;
    board->on_interrupt = press_button;
    assert_grades(board, LUT_SELFTEST_BUTTON, "ppppppppp");
    lut_test_fixture_assert_at_rest(board->fixture);

    board->fixture->reference_mv = 0;
    board->bridge.start = LUT_WIRE_STARTED_BY_WATCHDOG;
    assert_grades(board, LUT_SELFTEST_BUTTON, "wppppppff");
    board->fixture->cut_wires = LUT_PIN_BUSY;
    assert_grades(board, LUT_SELFTEST_NO_VPP, "wpfssssss");
    board->fixture->cut_wires = LUT_PIN_RESET;
    assert_grades(board, LUT_SELFTEST_NO_VPP, "wppfsssss");
}

static void test_vcom(void)
{
    /* The codes are from the datasheets: -0.10 V or 0 V, then steps of -0.05 V. */
    static const struct {
        const char *panel, *volts;
        gint code;
        gboolean at_limit;
    } cases[] = {
        {"gdew0371w7", "-1.5", 28, FALSE},
        {"gdew0102t4", "-0.1", 0, TRUE},
        {"gdew075t7", "-3.5", 68, FALSE},
        {"waveshare-3in7g", "-1.5", 30, FALSE},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTestRun) run = lut_test_lutc(0, "vcom --json --panel %s -p emu:vcom=%s",
                                                  cases[i].panel, cases[i].volts);
        g_assert_cmpint(lut_test_json(run->json, "code")->valueint, ==, cases[i].code);
        g_assert_cmpfloat_with_epsilon(lut_test_json(run->json, "vcom_dc")->valuedouble,
                                       g_ascii_strtod(cases[i].volts, NULL), 1e-9);
        g_assert_cmpint(cJSON_IsTrue(lut_test_json(run->json, "at_limit")), ==, cases[i].at_limit);
        g_assert_true(cJSON_IsTrue(lut_test_json(run->json, "emulated")));
    }
    g_autoptr(LutTestRun) none = lut_test_lutc(3, "vcom --panel er-epd0583-1 -p emu");
    lut_assert_contains(none->err, "no documented command");
    lut_test_lutc_only(4, "vcom --panel gdew0371w7 -p emu:fault=no-panel");
}

static void test_vcom_through_bridge(void)
{
    const LutPanel *panel = lut_test_panel("gdew0371w7");
    g_autoptr(LutBoard) board = lut_test_board_new(panel);
    g_autoptr(LutLink) link = lut_usb_link_new(&board->pipe, "1-2", 3, NULL);
    LutVcom vcom;
    g_assert_true(lut_vcom_measure(&(LutDevice){link, panel}, &vcom, NULL));
    g_assert_cmpint(vcom.mv, ==, lut_chip_vcom_mv(board->fixture->chip));
    g_assert_cmpuint(board->fixture->n_vpp_pulses, ==, 0);
    lut_test_fixture_assert_at_rest(board->fixture);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/selftest/emulator", test_emulator);
    g_test_add_func("/selftest/through-bridge", test_through_bridge);
    g_test_add_func("/vcom/emulator", test_vcom);
    g_test_add_func("/vcom/through-bridge", test_vcom_through_bridge);
    return g_test_run();
}
