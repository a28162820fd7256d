/* Bridges that come and go on a mock bus, as the editor lists them. */
#include "app/editor/model/lut-bench.h"
#include "firmware-bridge/lut-protocol.h"
#include "formats/lut-hex.h"
#include "tests/e2e/lut-test-usbfs.h"
#include "tests/editor/lut-test-wait.h"
#include "tests/lut-test.h"

/* A device 1209:0001 with one empty configuration. */
#define DESCRIPTORS                                                                                \
    "12 01 00 02 00 00 00 40 09 12 01 00 10 00 00 00 00 01 09 02 09 00 00 01 00 80 32"

static void test_hotplug(void)
{
    g_autoptr(LutTestBus) bus = lut_test_bus_new();
    g_autoptr(GByteArray) descriptors = g_byte_array_new();
    g_assert_true(lut_hex_parse(DESCRIPTORS, descriptors, NULL));
    g_autoptr(LutBench) bench = lut_bench_new(NULL);
    g_assert_cmpuint(lut_bench_devices(bench)->len, ==, 1);
    lut_bench_watch(bench);

    LutTestUsbDevice *device = lut_test_bus_plug(bus, 3, descriptors, LUT_WIRE_PRODUCT, NULL);
    lut_wait_until(lut_bench_devices(bench)->len == 2);
    g_assert_true(lut_bench_device(bench)->emulated);
    lut_bench_choose(bench, 1);
    g_assert_cmpstr(lut_bench_device(bench)->spec, ==, "usb:port=1-2.3");

    /* The choice stays, so that work meant for the panel cannot pass on the emulator. */
    lut_test_bus_unplug(device);
    lut_wait_until(strstr(lut_bench_device(bench)->title, "unplugged") != NULL);
    g_assert_false(lut_bench_device(bench)->emulated);
}

int main(int argc, char **argv)
{
    g_setenv("LUTC_USB_ID", "1209:0001", TRUE);
    lut_test_init(&argc, &argv);
    g_test_add_func("/bench/hotplug", test_hotplug);
    return g_test_run();
}
