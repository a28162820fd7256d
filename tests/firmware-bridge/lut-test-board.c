#include "tests/firmware-bridge/lut-test-board.h"

#include <string.h>

#define IN_PACKET 32
#define PANEL_LINES (LUT_PIN_BS | LUT_PIN_DC | LUT_PIN_CS | LUT_PIN_SCK | LUT_PIN_RESET)
/* So that the core's clock wraps round within the first moments of every test. */
#define CLOCK_OFFSET_US (G_MAXUINT32 - 15000)

static void watch_busy(LutBoard *self)
{
    gboolean high = lut_board_get(self, LUT_PIN_BUSY);
    if (high != self->busy_high)
        lut_bridge_busy_moved(&self->bridge);
    self->busy_high = high;
}

static void pass_time(LutBoard *self, guint64 ns)
{
    lut_test_fixture_advance_to(self->fixture, self->fixture->now + ns);
    if (lut_board_vpp_is_on(self) && self->fixture->now >= self->vpp_deadline)
        lut_board_vpp_off(self);
    watch_busy(self);
}

static void set_pins(LutBoard *self, guint32 pins)
{
    g_assert_true(pins & LUT_PIN_POWER || !(pins & PANEL_LINES));
    /* From this edge on, a controller may drive SDA. */
    if (self->pins & ~pins & LUT_PIN_SCK)
        g_assert_false(self->drives_sda);
    if ((self->pins ^ pins) & LUT_PIN_CS)
        g_assert_true(self->n_bits == 0 && !(pins & LUT_PIN_SCK));
    self->pins = pins;
    lut_test_fixture_set_pins(self->fixture, pins);
    watch_busy(self);
}

void lut_board_set(LutBoard *board, uint32_t pins)
{
    g_assert_false(pins & LUT_TEST_PIN_VPP);
    set_pins(board, board->pins | pins);
}

void lut_board_clear(LutBoard *board, uint32_t pins)
{
    set_pins(board, board->pins & ~pins);
}

bool lut_board_get(LutBoard *board, uint32_t pin)
{
    if (pin == LUT_PIN_BUTTON)
        return !board->button_down;
    gint level = lut_test_fixture_busy_level(board->fixture);
    return level < 0 ? board->pulls_up : level;
}

void lut_board_drive_sda(LutBoard *board, bool drive)
{
    board->drives_sda = drive;
}

void lut_board_pull_up(LutBoard *board, bool up)
{
    board->pulls_up = up;
    watch_busy(board);
}

uint32_t lut_board_pace(LutBoard *board, uint32_t hz)
{
    return hz;
}

static void clock_bits(LutBoard *self, guint32 hz, guint32 count)
{
    g_assert_cmphex(self->pins & (LUT_PIN_POWER | LUT_PIN_CS | LUT_PIN_SCK), ==, LUT_PIN_POWER);
    pass_time(self, count * G_GUINT64_CONSTANT(1000000000) / hz);
}

void lut_board_shift_out(LutBoard *board, uint32_t pace, uint32_t word, uint32_t count)
{
    gboolean three_wire = (board->pins & LUT_PIN_BS) != 0;
    g_assert_true(board->drives_sda);
    clock_bits(board, pace, count);
    board->pins |= LUT_PIN_SCK;
    board->word = word;
    board->n_bits = count;
    if (count == 1 && three_wire)
        return;
    g_assert_cmpuint(count, ==, three_wire ? 9 : 8);
    board->n_bits = 0;
    board->write_hz = pace;
    lut_test_fixture_write(board->fixture, three_wire ? word >> 8 : (board->pins & LUT_PIN_DC) != 0,
                           word);
    watch_busy(board);
}

uint8_t lut_board_shift_in(LutBoard *board, uint32_t pace)
{
    g_assert_false(board->drives_sda);
    if (board->pins & LUT_PIN_BS)
        g_assert_true(board->n_bits == 1 && board->word == 1);
    else
        g_assert_true(board->pins & LUT_PIN_DC);
    clock_bits(board, pace, 8);
    board->n_bits = 0;
    board->read_hz = pace;
    gint byte = lut_test_fixture_read(board->fixture);
    return byte >= 0 ? byte : board->pulls_up * 0xFF;
}

void lut_board_pause(LutBoard *board, uint32_t ns)
{
    pass_time(board, ns);
}

uint32_t lut_board_now(LutBoard *board)
{
    return (uint32_t)(CLOCK_OFFSET_US + board->fixture->now / 1000);
}

static gboolean serve(LutBoard *self)
{
    if (self->fixture->interrupted) {
        self->fixture->interrupted = FALSE;
        self->on_interrupt(self);
        return TRUE;
    }
    gsize taken = lut_bridge_receive(&self->bridge, self->out, self->out_size);
    if (taken > 0) {
        self->out += taken;
        self->out_size -= taken;
    }
    guint8 packet[IN_PACKET];
    gsize sent = 0;
    for (gsize size;
         self->in != NULL && (size = lut_bridge_transmit(&self->bridge, packet, sizeof packet)) > 0;
         sent += size)
        g_byte_array_append(self->in, packet, size);
    return taken + sent > 0;
}

void lut_board_poll(LutBoard *board)
{
    serve(board);
}

void lut_board_sleep(LutBoard *board, uint32_t until)
{
    gint32 us = (gint32)(until - lut_board_now(board));
    if (serve(board) || us <= 0)
        return;
    guint64 ns = (guint64)us * 1000, event = lut_test_fixture_next_event(board->fixture);
    pass_time(board, event != 0 ? MIN(ns, event - board->fixture->now) : ns);
    serve(board);
}

void lut_board_vpp_on(LutBoard *board, uint32_t limit_us)
{
    board->vpp_deadline = board->fixture->now + (guint64)limit_us * 1000;
    set_pins(board, board->pins | LUT_TEST_PIN_VPP);
}

void lut_board_vpp_off(LutBoard *board)
{
    lut_board_clear(board, LUT_TEST_PIN_VPP);
}

bool lut_board_vpp_is_on(LutBoard *board)
{
    return (board->pins & LUT_TEST_PIN_VPP) != 0;
}

uint32_t lut_board_convert(LutBoard *board, LutAnalog input)
{
    return lut_test_fixture_convert(board->fixture, input);
}

void lut_board_enter_bootloader(LutBoard *board)
{
    board->in_bootloader = TRUE;
}

static gboolean is_in_time(const LutBoard *self, guint64 deadline, GError **error)
{
    if (self->fixture->now < deadline)
        return TRUE;
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "timed out");
    return FALSE;
}

/* One turn of the main loop, which must never end with VPP on. */
static gboolean step(LutBoard *self, guint64 deadline, GError **error)
{
    if (!is_in_time(self, deadline, error))
        return FALSE;
    lut_bridge_step(&self->bridge);
    g_assert_false(lut_board_vpp_is_on(self));
    return TRUE;
}

static gboolean pipe_send(LutUsbPipe *pipe, const guint8 *data, gsize size, guint timeout_ms,
                          GError **error)
{
    LutBoard *self = (LutBoard *)pipe;
    guint64 deadline = self->fixture->now + timeout_ms * LUT_NS_PER_MS;
    self->n_frames++;
    self->out = data;
    self->out_size = size;
    while (self->out_size > 0 && step(self, deadline, error)) {
    }
    gboolean ok = self->out_size == 0;
    self->out_size = 0;
    return ok;
}

static gboolean pipe_receive(LutUsbPipe *pipe, guint8 *data, gsize *size, guint timeout_ms,
                             GError **error)
{
    LutBoard *self = (LutBoard *)pipe;
    guint64 deadline = self->fixture->now + timeout_ms * LUT_NS_PER_MS;
    g_autoptr(GByteArray) in = self->in = g_byte_array_new();
    gboolean ok = TRUE;
    while (ok && (in->len == 0 || self->bridge.sending != NULL))
        ok = step(self, deadline, error);
    self->in = NULL;
    /* The host's estimate of how long a frame takes must hold. */
    if (!ok || !is_in_time(self, deadline, error))
        return FALSE;
    *size = MIN(*size, in->len);
    memcpy(data, in->data, *size);
    return TRUE;
}

static gboolean pipe_resync(LutUsbPipe *pipe, GError **error)
{
    lut_bridge_flush(&((LutBoard *)pipe)->bridge);
    return TRUE;
}

static void pipe_free(LutUsbPipe *pipe)
{
}

static void reset_bus(LutBoard *self)
{
    lut_bridge_stop(&self->bridge);
}

LutBoard *lut_test_board_new(const LutPanel *panel)
{
    LutBoard *self = g_new0(LutBoard, 1);
    self->pipe = (LutUsbPipe){pipe_send, pipe_receive, pipe_resync, pipe_free};
    self->fixture = lut_test_fixture_new(panel);
    self->on_interrupt = reset_bus;
    lut_bridge_init(&self->bridge, self, LUT_WIRE_STARTED_CLEAN);
    return self;
}

void lut_test_board_free(LutBoard *self)
{
    lut_test_fixture_free(self->fixture);
    g_free(self);
}

void lut_test_board_idle(LutBoard *self, guint ms)
{
    guint64 deadline = self->fixture->now + ms * LUT_NS_PER_MS;
    while (step(self, deadline, NULL)) {
    }
}
