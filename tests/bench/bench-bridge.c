/* A first burn of the UC8171's 6 KB OTP, with the reads before and the verifies after, through
 * the ARM image. Its floor is the same burn on the emulator's link, where time passes only by
 * bytes at the controller's highest SPI clocks and by the chip's own waits. */
#include <stdlib.h>

#include "devices/lut-burn.h"
#include "devices/lut-emu.h"
#include "devices/lut-usb-link.h"
#include "tests/e2e/lut-test-pico.h"
#include "tests/lut-test.h"

#define MAX_ROUND_TRIPS 60
#define MAX_RATIO 1.25
#define SKIPPED 77

static void burn(LutLink *link, const LutPanel *panel)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutImage) image = lut_image_new(panel->controller);
    image->bytes[0] = 0xA5;
    for (guint i = 1; i < 0xBDD; i++)
        image->bytes[i] = i;
    LutDevice device = {link, panel};
    g_autofree guint8 *before = lut_device_read_otp(&device, image->bytes, NULL, &error);
    g_assert_no_error(error);
    g_autoptr(LutPlan) plan = lut_plan_new(image, before, LUT_ANY_BANK);
    g_auto(LutBurnResult) result = {0};
    lut_burn_run(&device, plan, 0, &result, &error);
    g_assert_no_error(error);
    g_assert_cmpint(result.outcome, ==, LUT_OUTCOME_VERIFIED);
}

int main(void)
{
    if (lut_test_pico_missing() != NULL) {
        g_print("skipped: %s\n", lut_test_pico_missing());
        return SKIPPED;
    }
    const LutPanel *panel = lut_test_panel("gdew0371w7");
    g_autoptr(LutChip) chip = lut_chip_new(panel, NULL);
    g_autoptr(LutLink) emulator = lut_emu_new(chip);
    burn(emulator, panel);
    gdouble floor_ms = lut_emu_now(emulator) / 1e6;

    g_autoptr(LutTestPico) pico = lut_test_pico_new(panel);
    guint64 start = pico->fixture->now;
    LutLink *link = lut_usb_link_new(&pico->pipe, "1-1", 4, NULL);
    burn(link, panel);
    lut_link_free(link);
    gdouble ms = (pico->fixture->now - start) / 1e6;

    g_print("%" G_GUINT64_FORMAT " bytes written, %" G_GUINT64_FORMAT " read\n",
            pico->fixture->n_written, pico->fixture->n_read);
    g_print("%u USB round trips (at most %u)\n", pico->n_round_trips, MAX_ROUND_TRIPS);
    g_print("%.1f ms of virtual time, %.3f times the floor of %.1f ms (at most %.2f)\n", ms,
            ms / floor_ms, floor_ms, MAX_RATIO);
    return pico->n_round_trips <= MAX_ROUND_TRIPS && ms <= MAX_RATIO * floor_ms ? EXIT_SUCCESS
                                                                                : EXIT_FAILURE;
}
