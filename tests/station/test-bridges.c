/* The station on USB: libusb, umockdev, and the firmware's core on boards made of software. */
#include <string.h>

#include "tests/e2e/lut-test-pico.h"
#include "tests/e2e/lut-test-usbfs.h"
#include "tests/firmware-bridge/lut-test-board.h"
#include "tests/station/lut-test-station.h"

#define await_state(station, i, wanted)                                                            \
    lut_test_await(lut_station_socket(station, i).state == LUT_SOCKET_##wanted)

static void test_unplug_and_rejoin(void)
{
    LutJobSteps steps = LUT_JOB_STEPS_DEFAULT;
    steps.serial_in_otp = TRUE;
    g_autoptr(LutStationJob) job = lut_test_job(steps, 1, 3);
    g_autoptr(LutTestPico) pico = lut_test_pico_new(NULL); /* for its descriptors */
    g_autoptr(LutBoard) first = lut_test_board_new(job->content.panel);
    g_autoptr(LutBoard) second = lut_test_board_new(job->content.panel);
    g_autoptr(LutTestBus) bus = lut_test_bus_new();
    lut_test_bus_plug(bus, 1, pico->descriptors, pico->product, &first->pipe);
    LutTestUsbDevice *device =
        lut_test_bus_plug(bus, 4, pico->descriptors, pico->product, &second->pipe);
    LutChip *chip = second->fixture->chip;
    lut_chip_set_defect(first->fixture->chip, LUT_DEFECT_ABSENT, TRUE);

    LutStationConfig config = {job, lut_test_path("r.db"), LUT_WORDS("usb:wires=4")};
    g_autoptr(LutStation) station = lut_station_new(&config, NULL);
    g_assert_true(lut_station_start(station, NULL, NULL));
    await_state(station, 1, PASS);
    device->is_gone = TRUE;
    await_state(station, 1, OFFLINE);
    lut_test_bus_unplug(device);
    lut_chip_set_defect(first->fixture->chip, LUT_DEFECT_ABSENT, FALSE);
    await_state(station, 0, PASS);

    lut_chip_set_defect(chip, LUT_DEFECT_ABSENT, TRUE);
    lut_test_bus_plug(bus, 4, pico->descriptors, pico->product, &second->pipe);
    await_state(station, 1, EMPTY);
    memset(lut_chip_otp(chip), 0xFF, OTP_SIZE);
    lut_chip_set_defect(chip, LUT_DEFECT_ABSENT, FALSE);
    g_assert_true(lut_station_wait(station, NULL));

    g_assert_cmpint(lut_test_stamp(lut_chip_otp(chip) + USER_AREA), ==, 3);
    g_assert_true(second->fixture->pins & LUT_PIN_LIGHT_PASS);
    lut_test_fixture_assert_at_rest(second->fixture);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "socket", "1-2.4 1-2.1 1-2.4");
    lut_assert_column(records, "emulated", "false false false");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    if (lut_test_pico_missing() != NULL) {
        g_print("1..0 # SKIP %s\n", lut_test_pico_missing());
        return 0;
    }
    g_unsetenv("LUTC_USB_ID");
    g_test_add_func("/bridges/unplug-and-rejoin", test_unplug_and_rejoin);
    return g_test_run();
}
