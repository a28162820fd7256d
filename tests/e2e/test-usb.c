/* The whole chain: the real lutc, libusb, umockdev, the ARM image in rp2040js, its pins, and the
 * emulated controller. */
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>

#include "devices/lut-device.h"
#include "devices/lut-usb.h"
#include "formats/lut-png.h"
#include "tests/e2e/lut-test-pico.h"
#include "tests/e2e/lut-test-usbfs.h"
#include "tests/firmware-bridge/lut-test-board.h"
#include "tests/lut-test.h"

#define EXAMPLES LUT_SOURCE_DIR "/data/examples"
#define SMALL_PROJECT "'" EXAMPLES "/fast-partial.lut.json'"
#define SMALL_PANEL "gdew0102t4"
#define N_BRIDGES 16

enum {
    APG = 0xA1,
    PROGRAM_BACKUP_2 = 0xED
};

/* Starting Node takes time, so the tests share one Pico, at port 1-2.3. */
static LutTestPico *pico;
static LutTestBus *bus;
static LutTestUsbDevice *device;

static LutChip *seat(const char *panel)
{
    LutTestFixture *fixture = pico->fixture;
    g_clear_pointer(&fixture->chip, lut_chip_free);
    memset(fixture->n_commands, 0, sizeof fixture->n_commands);
    fixture->n_vpp_pulses = 0;
    fixture->supply_mv = 7750;
    fixture->reference_mv = 2500;
    pico->on_interrupt = NULL;
    return fixture->chip = lut_chip_new(lut_test_panel(panel), NULL);
}

static void plug_pico(void)
{
    lut_test_pico_enumerate(pico);
    device = lut_test_bus_plug(bus, 3, pico->descriptors, pico->product, &pico->pipe);
}

G_GNUC_PRINTF(3, 4)
static void expect(int status, const char *text, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *arguments = g_strdup_vprintf(format, args);
    va_end(args);
    g_autoptr(LutTestRun) run = lut_test_lutc(status, "%s", arguments);
    g_autofree char *output = g_strconcat(run->out, run->err, NULL);
    lut_assert_contains(output, text);
}

static void assert_burned(LutChip *chip, const char *project)
{
    gsize size;
    lut_test_lutc_only(0, "build %s --format otp -o expected.bin", project);
    const char *expected = lut_test_read("expected.bin", &size);
    g_assert_cmpmem(lut_chip_otp(chip), size, expected, size);
    lut_test_fixture_assert_at_rest(pico->fixture);
}

static void test_burn_uc8171(void)
{
    const char *project = "'" EXAMPLES "/multi-segment.lut.json'";
    LutChip *chip = seat("gdew0371w7");
    pico->n_round_trips = 0;
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "burn %s -p usb --yes --json", project);
    g_assert_cmpstr(lut_test_json(run->json, "outcome")->valuestring, ==, "verified");
    g_assert_true(cJSON_IsFalse(lut_test_json(run->json, "emulated")));
    g_assert_cmpuint(pico->n_round_trips, <=, 60);
    assert_burned(chip, project);
    lut_test_lutc_only(0, "verify %s -p usb:port=1-2.3", project);
}

static void test_burn_uc8175_on_3_wires(void)
{
    LutChip *chip = seat(SMALL_PANEL);
    lut_test_pico_do(pico, "record");
    lut_test_lutc_only(0, "burn " SMALL_PROJECT " -p usb:wires=3 --yes");
    lut_test_pico_do(pico, "save %s", lut_test_path("pins.vcd"));
    /* D/C, which is GP8, never rose. */
    g_assert_null(strstr(lut_test_read("pins.vcd", NULL), "\n1p8\n"));
    assert_burned(chip, SMALL_PROJECT);
    lut_test_lutc_only(0, "verify " SMALL_PROJECT " -p usb");
    lut_chip_otp(chip)[0x40] ^= 1;
    expect(1, "0x040", "verify " SMALL_PROJECT " -p usb:wires=3");
}

static void write_backup_project(const char *name, const char *backups)
{
    g_autofree char *json = g_strdup_printf(
        "{'format': 1, 'panel': 'er-epd0583-1', 'segments': [{'up_to_c': 5}, {}]%s}", backups);
    lut_test_write(name, g_strdelimit(json, "'", '"'));
}

static void test_burn_backup_2(void)
{
    LutChip *chip = seat("er-epd0583-1");
    gsize size;
    write_backup_project("old.lut.json", "");
    write_backup_project("new.lut.json", ", 'backups': [{'slot': 2, 'replaces': 0, "
                                         "'segment': {'frame_rate_hz': 200}}]");
    lut_test_lutc_only(0, "build old.lut.json --format otp --assumed-layout -o old.bin");
    const char *old = lut_test_read("old.bin", &size);
    memcpy(lut_chip_otp(chip), old, size);
    expect(3, "assumed", "burn new.lut.json -p usb --yes");

    /* So this is a user who has the controller's datasheet, and has confirmed the layout. */
    g_autoptr(GString) profile =
        g_string_new(lut_test_read(lut_test_source("data/controllers/jd79686.json"), NULL));
    g_string_replace(profile, "\"basis\": \"assumed\"", "\"basis\": \"datasheet\"", 0);
    lut_test_write("mine/jd79686.json", profile->str);
    lut_test_lutc_only(0, "burn new.lut.json --profiles mine -p usb --yes");
    lut_assert_hex(lut_chip_otp(chip) + 0xB00, "39"); /* 200 Hz */
    g_assert_cmpmem(lut_chip_otp(chip), 0xB00, old, 0xB00);
    g_assert_cmpuint(pico->fixture->n_commands[PROGRAM_BACKUP_2], ==, 1);
    g_assert_cmpuint(pico->fixture->n_commands[APG], ==, 0);
    lut_test_fixture_assert_at_rest(pico->fixture);
}

static void test_refresh(void)
{
    LutChip *chip = seat(SMALL_PANEL);
    lut_test_lutc_only(0, "refresh " SMALL_PROJECT " -p usb --pattern checkerboard");
    lut_test_lutc_only(0, "refresh " SMALL_PROJECT " -p emu:screen=emu.png --pattern checkerboard");
    g_assert_true(lut_chip_last_refresh(chip)->ran);
    g_autoptr(LutPicture) screen = lut_chip_screen(chip);
    g_autoptr(LutPicture) expected = lut_png_read(lut_test_path("emu.png"), NULL);
    gsize size = 3 * expected->width * expected->height;
    g_assert_cmpmem(screen->rgb, size, expected->rgb, size);
    lut_test_fixture_assert_at_rest(pico->fixture);
}

static void test_vpp_outside_window(void)
{
    seat(SMALL_PANEL);
    pico->fixture->supply_mv = 7400;
    expect(4, "VPP measured 7.4", "burn " SMALL_PROJECT " -p usb --yes");
    pico->fixture->reference_mv = 0;
    expect(4, "cannot measure VPP", "burn " SMALL_PROJECT " -p usb --yes");
    g_assert_cmpuint(pico->fixture->n_vpp_pulses, ==, 1);
    g_assert_cmpuint(pico->fixture->n_commands[APG], ==, 0);
    lut_test_fixture_assert_at_rest(pico->fixture);
}

static void test_selftest(void)
{
    LutChip *chip = seat(SMALL_PANEL);
    expect(0, "pass  vpp          7.75 V", "selftest --panel " SMALL_PANEL " -p usb");
    g_assert_cmpuint(lut_chip_n_burns(chip), ==, 0);
    lut_test_fixture_assert_at_rest(pico->fixture);
}

static void lose_bus(LutTestPico *self, gpointer data)
{
    lut_test_pico_do(self, "suspend");
}

static void test_unplug_in_mid_burn(void)
{
    LutChip *chip = seat(SMALL_PANEL);
    pico->fixture->interrupt_on_opcode = APG;
    pico->fixture->interrupt_after_ns = 5 * LUT_NS_PER_MS;
    pico->on_interrupt = lose_bus;
    g_autoptr(LutTestRun) run = lut_test_lutc(5, "burn " SMALL_PROJECT " -p usb --yes --json");
    g_assert_cmpstr(lut_test_json(run->json, "outcome")->valuestring, ==, "unknown");
    lut_assert_contains(run->err, "was unplugged");
    g_assert_cmpuint(pico->fixture->n_commands[APG], ==, 1);
    g_assert_cmphex(pico->fixture->pins, ==, 0);
    g_assert_cmphex(lut_chip_otp(chip)[0], ==, 0xFF);

    lut_test_bus_unplug(device);
    expect(4, "no bridge found", "burn " SMALL_PROJECT " -p usb --yes");
    plug_pico();
    lut_test_lutc_only(0, "burn " SMALL_PROJECT " -p usb --yes");
    lut_test_lutc_only(0, "verify " SMALL_PROJECT " -p usb");
}

static void kill_host(LutTestPico *self, gpointer host)
{
    g_subprocess_force_exit(host);
    /* Were this request answered first, the host could die halfway through its next one. */
    g_subprocess_wait(host, NULL, NULL);
}

static void test_host_killed_with_vpp_on(void)
{
    LutChip *chip = seat(SMALL_PANEL);
    LutTestFixture *fixture = pico->fixture;
    fixture->interrupt_on_vpp = TRUE;
    pico->on_interrupt = kill_host;
    lut_test_bus_expect_dead_host();
    g_autoptr(GSubprocess) host = pico->data =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                         NULL, LUT_BUILD_DIR "/lutc", "burn", EXAMPLES "/fast-partial.lut.json",
                         "-p", "usb", "--yes", NULL);
    g_assert_true(g_subprocess_wait(host, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_term_sig(host), ==, SIGKILL);
    lut_test_bus_forget_host(device);

    /* The bus sees nothing of it, and the pulse ends as it would have. */
    g_assert_true(fixture->pins & LUT_TEST_PIN_VPP);
    lut_test_pico_do(pico, "run 1000");
    g_assert_false(fixture->pins & LUT_TEST_PIN_VPP);
    g_assert_cmpuint(lut_chip_n_burns(chip), ==, 1);

    /* The next host finds half a reply in the endpoint, and half a burn in the chip. */
    lut_test_lutc_only(0, "burn " SMALL_PROJECT " -p usb --yes");
    g_assert_cmpuint(lut_chip_n_burns(chip), ==, 2);
    assert_burned(chip, SMALL_PROJECT);
}

static void test_devices(void)
{
    seat(SMALL_PANEL);
    expect(0, "usb:port=1-2.3       0.1.0     ready", "devices");
    expect(4, "no bridge at port 1-9; found 1-2.3", "vcom --panel " SMALL_PANEL " -p usb:port=1-9");
    expect(2, "from 3 to 4", "vcom --panel " SMALL_PANEL " -p usb:wires=5");

    g_autoptr(LutLink) link = lut_usb_open(NULL, 4, NULL);
    g_assert_nonnull(link);
    guint before = pico->n_round_trips;
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "devices --json");
    g_assert_cmpstr(lut_test_json(run->json, "devices.0.state")->valuestring, ==, "in use");
    expect(4, "(in use): close", "vcom --panel " SMALL_PANEL " -p usb");
    g_assert_cmpuint(pico->n_round_trips, ==, before);
}

static void test_other_ids(void)
{
    g_autoptr(GByteArray) other = g_byte_array_new();
    g_byte_array_append(other, pico->descriptors->data, pico->descriptors->len);
    LutTestUsbDevice *namesake = lut_test_bus_plug(bus, 4, other, "another gadget", NULL);
    lut_wire_put32(other->data + 8, 0x00032E8A);
    LutTestUsbDevice *bootloader = lut_test_bus_plug(bus, 5, other, "RP2 Boot", NULL);
    lut_wire_put32(other->data + 8, 0xBEEF1209);
    LutTestUsbDevice *custom = lut_test_bus_plug(bus, 6, other, "lutc bridge", NULL);

    g_autoptr(LutTestRun) run = lut_test_lutc(0, "devices --json");
    g_assert_cmpint(cJSON_GetArraySize(lut_test_json(run->json, "devices")), ==, 2);
    g_assert_cmpstr(lut_test_json(run->json, "devices.1.state")->valuestring, ==, "bootloader");
    expect(4, "copy lutc-bridge.uf2", "vcom --panel " SMALL_PANEL " -p usb:port=1-2.5");
    g_autoptr(LutTestRun) own = lut_test_spawn(
        (const char *[]){"env", "LUTC_USB_ID=1209:BEEF", (LUT_BUILD_DIR "/lutc"), "devices", NULL});
    lut_assert_contains(own->out, "1-2.6");
    g_assert_null(strstr(own->out, "1-2.3"));
    lut_test_bus_unplug(namesake);
    lut_test_bus_unplug(bootloader);
    lut_test_bus_unplug(custom);
}

static void test_no_permission(void)
{
    /* Root is held to a file's mode only without this capability. */
    const char *command[] = {"setpriv", "--bounding-set=-dac_override", (LUT_BUILD_DIR "/lutc"),
                             "vcom",    "--panel=gdew0102t4",           "--programmer=usb",
                             NULL};
    g_chmod(device->node, 0444);
    g_autoptr(LutTestRun) run = lut_test_spawn(command + (getuid() == 0 ? 0 : 2));
    g_chmod(device->node, 0644);
    if (g_str_has_prefix(run->err, "setpriv:")) {
        g_test_skip("root cannot give up its privilege here");
        return;
    }
    g_assert_cmpint(run->status, ==, 4);
    lut_assert_contains(run->err, "(no permission): copy 60-lutc.rules");
}

static gboolean (*real_receive)(LutUsbPipe *, guint8 *, gsize *, guint, GError **);

static gboolean lose_one_reply(LutUsbPipe *pipe, guint8 *data, gsize *size, guint timeout_ms,
                               GError **error)
{
    pipe->receive = real_receive;
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "timed out");
    return FALSE;
}

static void test_timeout(void)
{
    seat(SMALL_PANEL);
    LutLink *link = lut_usb_open(NULL, 4, NULL);
    guint8 status;
    real_receive = pico->pipe.receive;
    pico->pipe.receive = lose_one_reply;
    g_assert_true(lut_link_set_power(link, TRUE, NULL) && lut_link_reset(link, 10, 10, NULL) &&
                  lut_link_read(link, 0x71, &status, 1, NULL));
    g_assert_cmpuint(pico->fixture->n_commands[0x71], ==, 1);
    lut_link_free(link);
}

static gpointer use_bridge(gpointer port)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) list = lut_usb_list(&error);
    g_assert_no_error(error);
    g_assert_cmpuint(list->len, ==, N_BRIDGES + 1);
    g_autoptr(LutLink) link = lut_usb_open(port, 4, &error);
    g_assert_no_error(error);
    lut_device_prove(&(LutDevice){link, lut_chip_panel(pico->fixture->chip)}, &error);
    g_assert_no_error(error);
    return port;
}

/* Through libusb, but to the firmware core: Node would take too long for so many. */
static void test_many_bridges(void)
{
    LutBoard *boards[N_BRIDGES];
    LutTestUsbDevice *devices[N_BRIDGES];
    GThread *threads[N_BRIDGES];
    const LutPanel *panel = lut_chip_panel(seat(SMALL_PANEL));
    for (guint i = 0; i < N_BRIDGES; i++) {
        boards[i] = lut_test_board_new(panel);
        devices[i] =
            lut_test_bus_plug(bus, 7 + i, pico->descriptors, pico->product, &boards[i]->pipe);
    }
    expect(2, "17 bridges found (1-2.3, 1-2.7, 1-2.8, 1-2.9, 1-2.10,",
           "vcom --panel " SMALL_PANEL " -p usb");
    for (guint i = 0; i < N_BRIDGES; i++)
        threads[i] = g_thread_new("bridge", use_bridge, g_strdup_printf("1-2.%u", 7 + i));
    for (guint i = 0; i < N_BRIDGES; i++)
        g_free(g_thread_join(threads[i]));
    for (guint i = 0; i < N_BRIDGES; i++) {
        g_assert_cmpuint(boards[i]->fixture->n_commands[0x04], ==, 1);
        lut_test_fixture_assert_at_rest(boards[i]->fixture);
        lut_test_bus_unplug(devices[i]);
        lut_test_board_free(boards[i]);
    }
}

static void test_bootloader(void)
{
    expect(0, "RPI-RP2", "devices --bootloader 1-2.3");
    g_assert_cmpstr(lut_test_pico_do(pico, "run 100"), ==, "bootloader");
    lut_test_bus_unplug(device);
    expect(0, "No bridge is plugged in", "devices");
    plug_pico();
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    if (lut_test_pico_missing() != NULL) {
        g_print("1..0 # SKIP %s\n", lut_test_pico_missing());
        return 0;
    }
    g_test_add_func("/usb/burn/uc8171", test_burn_uc8171);
    g_test_add_func("/usb/burn/uc8175-3-wire", test_burn_uc8175_on_3_wires);
    g_test_add_func("/usb/burn/backup-2", test_burn_backup_2);
    g_test_add_func("/usb/burn/vpp-outside-window", test_vpp_outside_window);
    g_test_add_func("/usb/burn/unplugged", test_unplug_in_mid_burn);
    g_test_add_func("/usb/burn/host-killed", test_host_killed_with_vpp_on);
    g_test_add_func("/usb/refresh", test_refresh);
    g_test_add_func("/usb/selftest", test_selftest);
    g_test_add_func("/usb/devices", test_devices);
    g_test_add_func("/usb/other-ids", test_other_ids);
    g_test_add_func("/usb/no-permission", test_no_permission);
    g_test_add_func("/usb/timeout", test_timeout);
    g_test_add_func("/usb/many-bridges", test_many_bridges);
    g_test_add_func("/usb/bootloader", test_bootloader);

    g_unsetenv("LUTC_USB_ID");
    bus = lut_test_bus_new();
    pico = lut_test_pico_new(NULL);
    plug_pico();
    int status = g_test_run();
    lut_test_bus_free(bus);
    lut_test_pico_free(pico);
    return status;
}
