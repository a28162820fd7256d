/* The host's link against the firmware core and the emulated controller. */
#include <string.h>

#include "devices/lut-usb-link.h"
#include "tests/firmware-bridge/lut-test-board.h"
#include "tests/lut-test.h"

enum {
    POF = 0x02,
    PON = 0x04,
    DTM1 = 0x10,
    REV = 0x70,
    PGM = 0xA0,
    APG = 0xA1
};

/* A cable that goes wrong on demand. */
typedef struct {
    LutUsbPipe parent;
    LutUsbPipe *inner;
    guint damage_requests, damage_replies, lose_replies;
    gint protocol; /* if not 0, what the next HELLO claims */
} Cable;

typedef struct {
    LutBoard *board;
    LutTestFixture *fixture;
    Cable cable;
    LutLink *link;
    GError *error;
} Bench;

static gboolean take(guint *count)
{
    return *count > 0 && (*count)--;
}

static gboolean cable_send(LutUsbPipe *pipe, const guint8 *data, gsize size, guint timeout_ms,
                           GError **error)
{
    Cable *self = (Cable *)pipe;
    g_autofree guint8 *copy = g_memdup2(data, size);
    copy[size - 5] ^= take(&self->damage_requests);
    return self->inner->send(self->inner, copy, size, timeout_ms, error);
}

static gboolean cable_receive(LutUsbPipe *pipe, guint8 *data, gsize *size, guint timeout_ms,
                              GError **error)
{
    Cable *self = (Cable *)pipe;
    if (!self->inner->receive(self->inner, data, size, timeout_ms, error))
        return FALSE;
    data[LUT_WIRE_HEADER_SIZE] ^= take(&self->damage_replies);
    if (self->protocol != 0) {
        data[LUT_WIRE_HEADER_SIZE] = LUT_WIRE_VERSION + self->protocol;
        lut_wire_put32(data + *size - 4, lut_wire_crc(0, data, *size - 4));
    }
    if (!take(&self->lose_replies))
        return TRUE;
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "timed out");
    return FALSE;
}

static gboolean cable_resync(LutUsbPipe *pipe, GError **error)
{
    return ((Cable *)pipe)->inner->resync(((Cable *)pipe)->inner, error);
}

static void set_up(Bench *self, gconstpointer wires)
{
    self->board = lut_test_board_new(lut_test_panel("gdew0371w7"));
    self->fixture = self->board->fixture;
    self->cable = (Cable){{cable_send, cable_receive, cable_resync, self->board->pipe.free},
                          &self->board->pipe};
    self->link = lut_usb_link_new(&self->cable.parent, "1-2", GPOINTER_TO_UINT(wires), NULL);
    g_assert_true(lut_link_set_power(self->link, TRUE, NULL));
    g_assert_true(lut_link_reset(self->link, 10, 10, NULL));
    g_assert_true(lut_link_wait(self->link, &(LutWait){1000}, NULL));
    self->board->n_frames = 0;
}

static void tear_down(Bench *self, gconstpointer wires)
{
    g_assert_no_error(self->error);
    lut_link_free(self->link);
    g_assert_cmphex(self->fixture->pins & (LUT_PIN_POWER | LUT_TEST_PIN_VPP), ==, 0);
    lut_test_board_free(self->board);
}

static void expect_error(Bench *self, LutError code, const char *part)
{
    g_assert_error(self->error, LUT_ERROR, (gint)code);
    lut_assert_contains(self->error->message, part);
    g_clear_error(&self->error);
}

/* Asks for OTP byte 0 to become 00. */
static LutPulse burn(Bench *self)
{
    LutPulse pulse = {APG, FALSE, 7595, 7905, 10, 100, 5000};
    g_autofree guint8 *image = memset(g_malloc(6144), 0xFF, 6144);
    image[0] = 0;
    g_assert_true(lut_link_write(self->link, PGM, NULL, 0, NULL));
    g_assert_true(lut_link_write(self->link, DTM1, image, 6144, NULL));
    lut_link_pulse(self->link, &pulse, &self->error);
    g_assert_cmpint(pulse.sent, ==, self->fixture->n_commands[APG] > 0);
    return pulse;
}

static guint vpp_on_ms(const Bench *self)
{
    return (self->fixture->vpp_off_at - self->fixture->vpp_on_at) / LUT_NS_PER_MS;
}

static void test_batch(Bench *self, gconstpointer wires)
{
    guint8 revision[2];
    self->fixture->words = g_string_new(NULL);
    lut_link_set_clocks(self->link, 8000000, 2000000, &self->error);
    lut_link_write(self->link, 0x06, (const guint8 *)"\x17\x17\x1D", 3, &self->error);
    lut_link_delay(self->link, 70000, &self->error);
    g_assert_cmpuint(self->board->n_frames, ==, 0);
    lut_link_read(self->link, REV, revision, 2, &self->error);
    g_assert_cmpuint(self->board->n_frames, ==, 1);
    g_assert_cmpstr(self->fixture->words->str, ==, "C06 D17 D17 D1D C70 RFF R0C ");
    lut_assert_hex(revision, "FF 0C");
    g_assert_cmpuint(self->fixture->now, >, 70000 * LUT_NS_PER_MS);
    g_assert_true(self->board->write_hz == 8000000 && self->board->read_hz == 2000000);
    g_assert_cmpint(!(self->fixture->pins & LUT_PIN_BS), ==, GPOINTER_TO_UINT(wires) == 4);
}

/* Sizes on each side of where a frame is full, at the slowest clock. */
static void test_large_transfers(Bench *self, gconstpointer wires)
{
    g_autofree guint8 *data = g_malloc0(20000);
    lut_link_set_clocks(self->link, LUT_WIRE_MIN_HZ, LUT_WIRE_MIN_HZ, &self->error);
    for (gsize size = 8183; size <= 8189; size++) {
        guint64 before = self->fixture->n_written;
        lut_link_write(self->link, DTM1, data, size, &self->error);
        lut_link_write(self->link, DTM1, data, 1, &self->error);
        lut_link_flush(self->link, &self->error);
        g_assert_cmpuint(self->fixture->n_written - before, ==, size + 3);
    }
    lut_link_read(self->link, REV, data, 20000, &self->error);
    g_assert_cmpuint(self->fixture->n_read, ==, 20000);
    g_assert_cmphex(data[19999], ==, 0xFF);
}

static void test_wait(Bench *self, gconstpointer wires)
{
    LutWait wait = {5000}, late = {5000}, idle = {5000};
    lut_link_write(self->link, PON, NULL, 0, &self->error);
    lut_link_flush(self->link, &self->error);
    LutChip *chip = self->fixture->chip;
    guint64 expected_us = (lut_chip_ready_at(chip) - lut_chip_now(chip)) / 1000;
    lut_link_wait(self->link, &wait, &self->error);
    g_assert_true(wait.was_busy && !wait.timed_out);
    g_assert_cmpfloat_with_epsilon(wait.busy_us, expected_us, 3);

    /* BUSY has come and gone before the wait arrives. */
    lut_link_write(self->link, POF, NULL, 0, &self->error);
    lut_link_delay(self->link, 2000, &self->error);
    lut_link_wait(self->link, &late, &self->error);
    g_assert_true(late.was_busy && late.busy_us < 1000000);

    lut_link_write(self->link, 0x06, (const guint8 *)"\x17\x17\x1D", 3, &self->error);
    lut_link_wait(self->link, &idle, &self->error);
    g_assert_true(!idle.was_busy && !idle.timed_out && idle.busy_us == 0);
}

static void test_wait_ends_early(Bench *self, gconstpointer wires)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    LutWait wait = {250, cancellable};
    lut_chip_set_defect(self->fixture->chip, LUT_DEFECT_STUCK_BUSY, TRUE);
    guint64 start = self->fixture->now;
    lut_link_wait(self->link, &wait, &self->error);
    g_assert_true(wait.timed_out);
    g_assert_cmpuint((self->fixture->now - start) / LUT_NS_PER_MS, ==, 250);

    wait.timeout_ms = 60000;
    g_cancellable_cancel(cancellable);
    lut_link_wait(self->link, &wait, &self->error);
    expect_error(self, LUT_ERROR_CANCELLED, "cancelled");
    g_assert_cmpuint(self->fixture->now - start, <, 400 * LUT_NS_PER_MS);
}

static void test_pulse(Bench *self, gconstpointer wires)
{
    /* The reference makes up for a rail that is 3 % low. */
    self->fixture->rail_mv = 3200;
    self->fixture->supply_mv = 7700;
    LutPulse pulse = burn(self);
    g_assert_true(pulse.sent && !pulse.timed_out);
    g_assert_cmpfloat_with_epsilon(pulse.vpp_mv, 7700, 5);
    g_assert_cmphex(lut_chip_otp(self->fixture->chip)[0], ==, 0);
    g_assert_cmpuint(vpp_on_ms(self), >=, 110);
    g_assert_cmpfloat(self->fixture->vpp_mv, <, 3000);
    g_assert_cmpuint(lut_chip_violations(self->fixture->chip)->len, ==, 0);
}

static void test_vpp_outside(Bench *self, gconstpointer wires)
{
    static const guint levels[] = {0, 7585, 7915, 9000};
    for (guint i = 0; i < G_N_ELEMENTS(levels); i++) {
        self->fixture->supply_mv = levels[i];
        LutPulse pulse = burn(self);
        g_assert_false(pulse.sent);
        g_assert_cmpfloat_with_epsilon(pulse.vpp_mv, levels[i], 5);
    }
    /* The two above the window never reached the panel. */
    g_assert_cmpuint(self->fixture->n_vpp_pulses, ==, 2);
    g_assert_cmpuint(vpp_on_ms(self), ==, 10);

    LutPulse pulse = {APG, FALSE, 7595, 8001, 10, 100, 5000};
    lut_link_pulse(self->link, &pulse, &self->error);
    expect_error(self, LUT_ERROR_LINK, "must end by 8000 mV");
}

static void raise_supply(LutBoard *board)
{
    board->fixture->supply_mv = 8500;
}

static void test_vpp_surges(Bench *self, gconstpointer wires)
{
    self->fixture->interrupt_on_opcode = APG;
    self->board->on_interrupt = raise_supply;
    g_assert_true(burn(self).sent);
    expect_error(self, LUT_ERROR_LINK, "above the absolute maximum");
    g_assert_cmpuint(vpp_on_ms(self), <=, 11);
}

static void lower_rail(LutBoard *board)
{
    board->fixture->rail_mv = 3230;
}

/* Against the reference as it read before the rail fell, 7.5 V would pass for 7.66 V. */
static void test_rail_moves(Bench *self, gconstpointer wires)
{
    self->fixture->supply_mv = 7500;
    self->fixture->interrupt_on_vpp = TRUE;
    self->board->on_interrupt = lower_rail;
    LutPulse pulse = burn(self);
    g_assert_false(pulse.sent);
    g_assert_cmpfloat_with_epsilon(pulse.vpp_mv, 7500, 5);
}

static void lose_reference(LutBoard *board)
{
    board->fixture->reference_mv = 0;
}

static void test_reference_goes(Bench *self, gconstpointer wires)
{
    self->fixture->interrupt_on_opcode = APG;
    self->board->on_interrupt = lose_reference;
    LutPulse pulse = burn(self);
    g_assert_true(pulse.sent && !pulse.held_back);
    expect_error(self, LUT_ERROR_LINK, "reference on GP27 reads 0 V");
    g_assert_cmpuint(vpp_on_ms(self), <=, 11);
    g_assert_cmpfloat(self->fixture->vpp_mv, <, 3000);
}

static void jam_busy(LutBoard *board)
{
    lut_chip_set_defect(board->fixture->chip, LUT_DEFECT_STUCK_BUSY, TRUE);
}

static void test_pulse_times_out(Bench *self, gconstpointer wires)
{
    self->fixture->interrupt_on_opcode = APG;
    self->board->on_interrupt = jam_busy;
    g_assert_true(burn(self).timed_out);
    g_assert_cmpuint(vpp_on_ms(self), ==, 5010);
}

static void test_no_reference(Bench *self, gconstpointer wires)
{
    self->fixture->reference_mv = 0;
    g_assert_false(burn(self).sent);
    expect_error(self, LUT_ERROR_LINK, "reference on GP27 reads 0 V");
    g_assert_cmpuint(self->fixture->n_vpp_pulses, ==, 0);
}

static void test_switch_sticks(Bench *self, gconstpointer wires)
{
    self->fixture->switch_sticks = TRUE;
    g_assert_true(burn(self).sent);
    expect_error(self, LUT_ERROR_LINK, "7.75 V on VPP with the switch off");
    lut_link_set_power(self->link, TRUE, NULL);
    lut_link_flush(self->link, &self->error);
    expect_error(self, LUT_ERROR_LINK, "keeps the panel off");
    g_assert_false(self->fixture->pins & LUT_PIN_POWER);
}

static void test_bus_reset_in_pulse(Bench *self, gconstpointer wires)
{
    self->fixture->interrupt_on_opcode = APG;
    self->fixture->interrupt_after_ns = 20 * LUT_NS_PER_MS;
    g_assert_true(burn(self).sent);
    expect_error(self, LUT_ERROR_LINK, "gave no answer");
    g_assert_cmpuint(vpp_on_ms(self), ==, 30);
    g_assert_false(self->fixture->pins & LUT_PIN_POWER);
    lut_link_set_power(self->link, FALSE, &self->error);
    expect_error(self, LUT_ERROR_LINK, "was reset or suspended");
}

static void test_bad_cable(Bench *self, gconstpointer wires)
{
    guint8 revision[2];
    self->cable.damage_requests = 1;
    g_assert_true(lut_link_read(self->link, REV, revision, 2, NULL));
    self->cable.damage_replies = self->cable.lose_replies = 2;
    g_assert_true(lut_link_read(self->link, REV, revision, 2, NULL));
    lut_assert_hex(revision, "FF 0C");
    g_assert_cmpuint(self->fixture->n_commands[REV], ==, 2);

    self->cable.damage_requests = 3;
    lut_link_read(self->link, REV, revision, 2, &self->error);
    expect_error(self, LUT_ERROR_LINK, "try another cable");
}

static void test_pulse_is_not_resent(Bench *self, gconstpointer wires)
{
    LutPulse pulse = {APG, FALSE, 7595, 7905, 10, 100, 5000};
    guint8 revision[2];
    self->cable.lose_replies = 1;
    lut_link_pulse(self->link, &pulse, &self->error);
    expect_error(self, LUT_ERROR_LINK, "gave no answer");
    g_assert_true(pulse.sent);
    g_assert_cmpuint(self->board->n_frames, ==, 1);
    /* The link still serves to find out what happened. */
    lut_link_read(self->link, REV, revision, 2, &self->error);
}

static void test_fixture(Bench *self, gconstpointer wires)
{
    const guint32 lights = LUT_PIN_LIGHT_BUSY | LUT_PIN_LIGHT_PASS | LUT_PIN_LIGHT_FAIL;
    /* Contact for @ms: a bounce, a press, the same press still held, and nothing. */
    static const struct {
        guint ms;
        LutLight light;
        guint32 pin;
        gboolean pressed;
    } turns[] = {
        {5, LUT_LIGHT_BUSY, LUT_PIN_LIGHT_BUSY, FALSE},
        {50, LUT_LIGHT_PASS, LUT_PIN_LIGHT_PASS, TRUE},
        {0, LUT_LIGHT_FAIL, LUT_PIN_LIGHT_FAIL, FALSE},
        {0, LUT_LIGHT_OFF, 0, FALSE},
    };
    for (guint i = 0; i < G_N_ELEMENTS(turns); i++) {
        LutFixture fixture = {turns[i].light};
        self->board->button_down = TRUE;
        lut_test_board_idle(self->board, turns[i].ms);
        self->board->button_down = i == 1 || i == 2;
        lut_test_board_idle(self->board, 50);
        lut_link_fixture(self->link, &fixture, &self->error);
        g_assert_cmpint(fixture.pressed, ==, turns[i].pressed);
        g_assert_cmphex(self->fixture->pins & lights, ==, turns[i].pin);
    }
}

static void test_other_firmware(Bench *self, gconstpointer wires)
{
    Cable cable = self->cable;
    cable.protocol = -1;
    g_assert_null(lut_usb_link_new(&cable.parent, "1-2", 4, &self->error));
    expect_error(self, LUT_ERROR_LINK, "too old for this lutc; run `lutc devices --bootloader 1-2");
    cable.protocol = 1;
    g_assert_null(lut_usb_link_new(&cable.parent, "1-2", 4, &self->error));
    expect_error(self, LUT_ERROR_LINK, "too new");
}

static void add(const char *name, guint wires, void (*test)(Bench *, gconstpointer))
{
    g_autofree char *path = g_strconcat("/link/", name, NULL);
    g_test_add(path, Bench, GUINT_TO_POINTER(wires), set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    add("batch/4-wire", 4, test_batch);
    add("batch/3-wire", 3, test_batch);
    add("large-transfers", 3, test_large_transfers);
    add("wait", 4, test_wait);
    add("wait-ends-early", 4, test_wait_ends_early);
    add("pulse/burns", 4, test_pulse);
    add("pulse/outside-window", 4, test_vpp_outside);
    add("pulse/surge", 4, test_vpp_surges);
    add("pulse/rail-moves", 4, test_rail_moves);
    add("pulse/reference-goes", 4, test_reference_goes);
    add("pulse/times-out", 4, test_pulse_times_out);
    add("pulse/no-reference", 4, test_no_reference);
    add("pulse/switch-sticks", 4, test_switch_sticks);
    add("pulse/bus-reset", 4, test_bus_reset_in_pulse);
    add("pulse/not-resent", 4, test_pulse_is_not_resent);
    add("bad-cable", 4, test_bad_cable);
    add("fixture", 4, test_fixture);
    add("other-firmware", 4, test_other_firmware);
    return g_test_run();
}
