/* The ARM image as a USB device and on its pins, with no operating system between. */
#include <string.h>

#include "devices/lut-usb-link.h"
#include "lut-config.h"
#include "tests/e2e/lut-test-pico.h"
#include "tests/lut-test.h"

enum {
    REV = 0x70,
    PGM = 0xA0,
    APG = 0xA1
};

/* Starting Node takes longer than most tests, so they share one Pico. */
static LutTestPico *pico;

static void set_up(gpointer unused, gconstpointer data)
{
    lut_test_pico_enumerate(pico);
    pico->on_interrupt = NULL;
    g_clear_pointer(&pico->fixture->chip, lut_chip_free);
    pico->fixture->chip = lut_chip_new(lut_test_panel("gdew0371w7"), NULL);
}

static LutLink *open_link(guint wires)
{
    g_autoptr(GError) error = NULL;
    LutLink *link = lut_usb_link_new(&pico->pipe, "1-2", wires, &error);
    g_assert_no_error(error);
    g_assert_true(lut_link_set_power(link, TRUE, NULL) && lut_link_reset(link, 10, 10, NULL) &&
                  lut_link_wait(link, &(LutWait){1000}, NULL));
    return link;
}

/* @expected is all the data in hex, or NULL for a stall. */
static void expect(guint8 type, guint8 request, guint16 value, guint16 index, guint16 length,
                   const char *expected)
{
    g_autoptr(GByteArray) data = lut_test_pico_control(pico, type, request, value, index, length);
    g_assert_cmpstr(pico->status, ==, expected != NULL ? "ok" : "stall");
    if (expected == NULL)
        return;
    g_assert_cmpuint(data->len, ==, (strlen(expected) + 1) / 3);
    if (data->len > 0)
        lut_assert_hex(data->data, expected);
}

/* The figures are those of USB 2.0, chapter 9. */
static void test_standard_requests(gpointer unused, gconstpointer data)
{
    g_assert_cmpstr(pico->product, ==, "lutc bridge");
    g_assert_cmphex(lut_wire_get16(pico->descriptors->data + 8), ==, LUT_USB_VENDOR);
    lut_assert_hex(pico->descriptors->data + 18, "09 02 20 00 01 01 00 80 7D 09 04 00 00 02 FF");
    expect(0x80, 6, 0x0100, 0, 8, "12 01 10 02 00 00 00 40");
    expect(0x80, 6, 0x0100, 0, 0, "");
    expect(0x80, 6, 0x0300, 0, 255, "04 03 09 04");
    expect(0x80, 6, 0x03EE, 0, 18, NULL); /* the old Microsoft string */
    expect(0x80, 6, 0x0600, 0, 10, NULL); /* the qualifier of a high-speed device */
    expect(0x80, 6, 0x0201, 0, 9, NULL);
    expect(0x80, 0, 0, 0, 2, "00 00");
    expect(0x81, 0, 0, 0, 2, "00 00");
    expect(0x81, 0, 0, 1, 2, NULL);
    expect(0x82, 0, 0, 0x80, 2, "00 00");
    expect(0x82, 0, 0, 0x83, 2, NULL);
    expect(0x00, 3, 1, 0, 0, NULL);       /* remote wake-up */
    expect(0x00, 7, 0x0100, 0, 18, NULL); /* SET_DESCRIPTOR */
    expect(0x82, 12, 0, 0x82, 2, NULL);   /* SYNCH_FRAME */
    expect(0x81, 10, 0, 0, 1, "00");
    expect(0x01, 11, 1, 0, 0, NULL);
    expect(0x80, 8, 0, 0, 1, "01");
    expect(0x00, 9, 2, 0, 0, NULL);
    expect(0x00, 9, 0, 0, 0, "");
    expect(0x80, 8, 0, 0, 1, "00");
    expect(0x81, 10, 0, 0, 1, NULL);
    expect(0x82, 0, 0, 0x82, 2, NULL);
}

static void test_microsoft_descriptors(gpointer unused, gconstpointer data)
{
    g_autoptr(GByteArray) bos = lut_test_pico_control(pico, 0x80, 6, 0x0F00, 0, 255);
    g_assert_cmpuint(lut_wire_get16(bos->data + 2), ==, bos->len);
    const guint8 *platform = bos->data + 5 + bos->data[5];
    lut_assert_hex(platform, "1C 10 05 00 DF 60 DD D8 89 45 C7 4C 9C D2 65 9D 9E 64 8A 9F");

    guint size = lut_wire_get16(platform + 24), at = 0;
    g_autoptr(GByteArray) set = lut_test_pico_control(pico, 0xC0, platform[26], 0, 7, size);
    g_assert_cmpuint(lut_wire_get16(set->data + 8), ==, set->len);
    g_assert_cmpstr((const char *)set->data + 14, ==, "WINUSB");
    while (at < set->len)
        at += lut_wire_get16(set->data + at);
    g_assert_cmpuint(at, ==, size);
    g_autoptr(GByteArray) two_packets = lut_test_pico_control(pico, 0xC0, platform[26], 0, 7, 128);
    g_assert_cmpmem(two_packets->data, two_packets->len, set->data, 128);
    expect(0xC0, platform[26], 0, 8, 0, NULL);
}

static void test_control_cut_short(gpointer unused, gconstpointer data)
{
    static const guint8 three_packets[] = {0xC0, 0x4D, 0, 0, 7, 0, 162, 0};
    static const char *const cuts[] = {"status", "abandon"};
    g_autofree char *setup = g_base64_encode(three_packets, sizeof three_packets);
    for (guint i = 0; i < G_N_ELEMENTS(cuts); i++) {
        g_assert_cmpstr(lut_test_pico_do(pico, "control %s %s", setup, cuts[i]), ==, "ok");
        expect(0x80, 6, 0x0300, 0, 255, "04 03 09 04");
    }
}

/* The emulated host checks every data toggle. */
static void test_halt(gpointer unused, gconstpointer data)
{
    static const guint8 endpoints[] = {0x01, 0x82};
    g_autoptr(LutLink) link = open_link(4);
    guint8 revision[2];
    for (guint i = 0; i < 4; i++) {
        guint8 endpoint = endpoints[i % 2];
        expect(0x02, 3, 0, endpoint, 0, "");
        expect(0x82, 0, 0, endpoint, 2, "01 00");
        lut_test_pico_do(pico, endpoint == 1 ? "write 1 64 5 AA==" : "read 2 32 5 32");
        g_assert_cmpstr(pico->status, ==, "stall");
        /* Otherwise the link has to end the halt by itself. */
        if (i < 2)
            expect(0x02, 1, 0, endpoint, 0, "");
        guint before = pico->n_round_trips;
        g_assert_true(lut_link_read(link, REV, revision, 2, NULL));
        g_assert_cmpuint(pico->n_round_trips - before, ==, i < 2 ? 1 : 3);
        lut_assert_hex(revision, "FF 0C");
        expect(0x82, 0, 0, endpoint, 2, "00 00");
    }
    g_assert_cmpuint(pico->fixture->n_commands[REV], >=, 4);
}

static void exercise_bus(guint wires, guint write_hz, guint read_hz)
{
    g_autoptr(LutLink) link = open_link(wires);
    guint8 revision[2];
    lut_link_set_clocks(link, write_hz, read_hz, NULL);
    lut_link_write(link, 0x06, (const guint8 *)"\x17\x55\xAA", 3, NULL);
    g_assert_true(lut_link_read(link, REV, revision, 2, NULL));
    lut_assert_hex(revision, "FF 0C");
}

static void assert_at_least(const cJSON *timing, const char *name, gdouble ns)
{
    g_test_message("%s: %g ns", name, lut_test_json(timing, name)->valuedouble);
    g_assert_cmpfloat(lut_test_json(timing, name)->valuedouble, >=, ns);
}

/* The minima are from the panels' datasheets: reads on the JD79686, and then the UC8171.
 * read_access is the UC8171's 50 ns for both, and an assumed 30 ns for pads and wires. */
static void test_timing(gpointer unused, gconstpointer data)
{
    static const struct {
        const char *name;
        gdouble slow_ns, fast_ns;
    } minima[] = {
        {"write_period", 100, 100}, {"write_high", 35, 35},      {"write_low", 35, 35},
        {"write_cs_setup", 60, 60}, {"write_cs_high", 100, 100}, {"data_setup", 30, 30},
        {"data_hold", 30, 30},      {"cs_hold", 65, 65},         {"read_period", 400, 152},
        {"read_high", 180, 60},     {"read_low", 180, 60},       {"read_cs_setup", 100, 60},
        {"read_cs_high", 250, 40},  {"read_access", 80, 80},
    };
    for (guint fast = 0; fast < 2; fast++) {
        lut_test_pico_do(pico, "timing");
        exercise_bus(4, 10000000, fast ? 6600000 : 2500000);
        exercise_bus(3, 10000000, fast ? 6600000 : 2500000);
        lut_test_pico_do(pico, "timing");
        g_autoptr(cJSON) timing = cJSON_Parse(pico->text);
        for (guint i = 0; i < G_N_ELEMENTS(minima); i++)
            assert_at_least(timing, minima[i].name, fast ? minima[i].fast_ns : minima[i].slow_ns);
    }
}

static void assert_decodes(guint wires, const char *decoder, const char *expected)
{
    lut_test_pico_do(pico, "record");
    exercise_bus(wires, 10000000, 2500000);
    lut_test_pico_do(pico, "save %s", lut_test_path("pins.vcd"));
    g_autoptr(LutTestRun) run =
        lut_test_spawn((const char *[]){"sigrok-cli", "-I", "vcd:compress=1000", "-i", "pins.vcd",
                                        "-P", decoder, "-A", "spi=mosi-data", NULL});
    g_autoptr(GString) words = g_string_new(run->out);
    g_string_replace(words, "spi-1: ", "", 0);
    g_string_replace(words, "\n", " ", 0);
    g_assert_cmpstr(words->str, ==, expected);
}

static void test_sigrok(gpointer unused, gconstpointer data)
{
    g_autofree char *sigrok = g_find_program_in_path("sigrok-cli");
    if (sigrok == NULL) {
        g_test_skip("needs sigrok-cli");
        return;
    }
    assert_decodes(4, "spi:clk=sck:mosi=sda:cs=cs", "06 17 55 AA 70 FF 0C ");
    assert_decodes(4, "spi:clk=sck:mosi=dc:cs=cs", "00 FF FF FF 00 FF FF ");
    assert_decodes(3, "spi:clk=sck:mosi=sda:cs=cs:wordsize=9", "06 117 155 1AA 70 1FF 10C ");
}

static void test_button(gpointer unused, gconstpointer data)
{
    g_autoptr(LutLink) link = open_link(4);
    LutFixture fixture = {LUT_LIGHT_PASS};
    g_assert_true(lut_link_fixture(link, &fixture, NULL) && !fixture.pressed);
    g_assert_true(pico->fixture->pins & LUT_PIN_LIGHT_PASS);
    lut_test_pico_do(pico, "button down");
    lut_test_pico_do(pico, "run 40");
    lut_test_pico_do(pico, "button up");
    g_assert_true(lut_link_fixture(link, &fixture, NULL) && fixture.pressed);
}

typedef struct {
    const char *name, *command;
    guint timeout_ms;
    guint least_us, most_us; /* from the mishap until VPP is off */
    LutWireStart start;
} Mishap;

/* Each strikes 1 ms after the program opcode. The pulse's deadline is 5 ms past its timeout, and
 * the watchdog's is 100 ms. */
static const Mishap mishaps[] = {
    {"bus-reset", "reset", 5000, 0, 100, LUT_WIRE_STARTED_CLEAN},
    {"suspend", "suspend", 5000, 0, 100, LUT_WIRE_STARTED_CLEAN},
    {"deadline", "hang", 30, 33000, 34000, LUT_WIRE_STARTED_BY_WATCHDOG},
    {"watchdog", "hang deaf", 5000, 99000, 100100, LUT_WIRE_STARTED_BY_WATCHDOG},
    {"fault", "fault", 5000, 0, 1, LUT_WIRE_STARTED_BY_FAULT},
};

static void test_vpp_goes_off(gpointer unused, gconstpointer data)
{
    const Mishap *mishap = data;
    LutTestFixture *fixture = pico->fixture;
    LutLink *link = open_link(4);
    LutPulse pulse = {APG, FALSE, 7595, 7905, 10, 30, mishap->timeout_ms};
    fixture->interrupt_on_opcode = APG;
    fixture->interrupt_after_ns = LUT_NS_PER_MS;
    lut_link_write(link, PGM, NULL, 0, NULL);
    g_assert_false(lut_link_pulse(link, &pulse, NULL));
    g_assert_true(fixture->pins & LUT_TEST_PIN_VPP);

    guint64 struck_at = fixture->now;
    lut_test_pico_do(pico, "%s", mishap->command);
    lut_test_pico_do(pico, "run 200");
    g_assert_cmphex(fixture->pins, ==, 0);
    g_assert_cmpuint(fixture->vpp_off_at - struck_at, >=, mishap->least_us * 1000);
    g_assert_cmpuint(fixture->vpp_off_at - struck_at, <=, mishap->most_us * 1000);
    lut_link_free(link);

    lut_test_pico_enumerate(pico);
    lut_test_pico_do(pico, "run 20");
    link = open_link(4);
    if (mishap->start != LUT_WIRE_STARTED_CLEAN)
        g_assert_cmpint(lut_usb_link_get_hello(link)->start, ==, mishap->start);
    lut_link_free(link);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    if (lut_test_pico_missing() != NULL) {
        g_print("1..0 # SKIP %s\n", lut_test_pico_missing());
        return 0;
    }
    g_test_add_vtable("/pico/standard-requests", 0, NULL, set_up, test_standard_requests, NULL);
    g_test_add_vtable("/pico/microsoft", 0, NULL, set_up, test_microsoft_descriptors, NULL);
    g_test_add_vtable("/pico/control-cut-short", 0, NULL, set_up, test_control_cut_short, NULL);
    g_test_add_vtable("/pico/halt", 0, NULL, set_up, test_halt, NULL);
    g_test_add_vtable("/pico/timing", 0, NULL, set_up, test_timing, NULL);
    g_test_add_vtable("/pico/sigrok", 0, NULL, set_up, test_sigrok, NULL);
    g_test_add_vtable("/pico/button", 0, NULL, set_up, test_button, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(mishaps); i++) {
        g_autofree char *path = g_strconcat("/pico/vpp-off/", mishaps[i].name, NULL);
        g_test_add_vtable(path, 0, &mishaps[i], set_up, test_vpp_goes_off, NULL);
    }
    pico = lut_test_pico_new(NULL);
    int status = g_test_run();
    lut_test_pico_free(pico);
    return status;
}
