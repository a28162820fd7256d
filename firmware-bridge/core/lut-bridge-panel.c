/* The panel's wires. Each word has its own CS pulse, as in the panel makers' drivers. The bridge
 * drives SDA only while it shifts bits out, and lets go before the last falling edge of SCK, the
 * first moment at which a controller may answer. */
#include "firmware-bridge/core/lut-bridge-private.h"

/* The strictest figures among the supported panels' datasheets. CS set-up needs no pause of its
 * own, as half a clock period precedes the first edge. */
#define CS_HOLD_NS 65
#define CS_HIGH_WRITE_NS 100
#define CS_HIGH_READ_NS 250

#define SUPPLY_RISE_MS 1
/* No datasheet says how soon BUSY falls after a command; this bound is assumed. */
#define BUSY_FALL_US 1000
#define BYTES_PER_POLL 32

void lut_bridge_set_bus(LutBridge *self, uint32_t write_hz, uint32_t read_hz, bool three_wire)
{
    self->panel.write_pace = lut_board_pace(self->board, write_hz);
    self->panel.read_pace = lut_board_pace(self->board, read_hz);
    self->panel.three_wire = three_wire;
    lut_board_clear(self->board, LUT_PIN_DC);
    if (three_wire && self->panel.powered)
        lut_board_set(self->board, LUT_PIN_BS);
    else
        lut_board_clear(self->board, LUT_PIN_BS);
}

void lut_bridge_busy_moved(LutBridge *self)
{
    self->panel.busy_moved_at = lut_board_now(self->board);
    self->panel.was_busy = true;
}

static void watch_busy(LutBridge *self)
{
    /* In this order, so that an edge between the two lines is not lost. */
    self->panel.was_busy = false;
    if (!lut_board_get(self->board, LUT_PIN_BUSY))
        self->panel.was_busy = true;
}

static void fall_quiet(LutBridge *self)
{
    self->panel.quiet_since = lut_board_now(self->board);
}

LutWireStatus lut_bridge_power_on(LutBridge *self)
{
    if (self->panel.powered)
        return LUT_WIRE_OK;
    LutWireStatus status = lut_bridge_check_vpp_off(self);
    if (status != LUT_WIRE_OK)
        return status;
    lut_board_set(self->board, LUT_PIN_POWER);
    self->panel.powered = true;
    lut_board_pull_up(self->board, true);
    status = lut_bridge_delay(self, SUPPLY_RISE_MS);
    lut_board_set(self->board, LUT_PIN_CS | (self->panel.three_wire ? LUT_PIN_BS : 0));
    watch_busy(self);
    lut_board_set(self->board, LUT_PIN_RESET);
    fall_quiet(self);
    return status;
}

/* Every line goes low first, or it would feed the panel through its input diodes. */
void lut_bridge_power_off(LutBridge *self)
{
    lut_board_clear(self->board, LUT_PIN_RESET);
    lut_board_clear(self->board, LUT_PIN_CS | LUT_PIN_DC | LUT_PIN_BS);
    lut_board_pull_up(self->board, false);
    lut_board_clear(self->board, LUT_PIN_POWER);
    self->panel.powered = false;
}

LutWireStatus lut_bridge_reset_panel(LutBridge *self, uint32_t low_ms, uint32_t high_ms)
{
    watch_busy(self);
    lut_board_clear(self->board, LUT_PIN_RESET);
    lut_bridge_delay(self, low_ms);
    lut_board_set(self->board, LUT_PIN_RESET);
    fall_quiet(self);
    return lut_bridge_delay(self, high_ms);
}

static inline void drive_bits(LutBoard *board, uint32_t pace, uint32_t word, uint32_t count)
{
    lut_board_drive_sda(board, true);
    lut_board_shift_out(board, pace, word, count);
    lut_board_drive_sda(board, false);
    lut_board_clear(board, LUT_PIN_SCK);
}

static inline void deselect(LutBoard *board, uint32_t high_ns)
{
    lut_board_pause(board, CS_HOLD_NS);
    lut_board_set(board, LUT_PIN_CS);
    lut_board_pause(board, high_ns);
}

/* In 3-wire mode the D/C level is the first of 9 bits, and its pin stays low. */
static void write_words(LutBridge *self, bool is_data, const uint8_t *bytes, size_t count)
{
    LutBoard *board = self->board;
    const uint32_t pace = self->panel.write_pace, bits = self->panel.three_wire ? 9 : 8;
    if (is_data && !self->panel.three_wire)
        lut_board_set(board, LUT_PIN_DC);
    else
        lut_board_clear(board, LUT_PIN_DC);
    for (size_t i = 0; i < count; i++) {
        lut_board_clear(board, LUT_PIN_CS);
        drive_bits(board, pace, (uint32_t)is_data << 8 | bytes[i], bits);
        deselect(board, CS_HIGH_WRITE_NS);
    }
    fall_quiet(self);
}

static void read_words(LutBridge *self, uint8_t *bytes, size_t count)
{
    LutBoard *board = self->board;
    const uint32_t pace = self->panel.read_pace;
    const bool three_wire = self->panel.three_wire;
    if (!three_wire)
        lut_board_set(board, LUT_PIN_DC);
    for (size_t i = 0; i < count; i++) {
        lut_board_clear(board, LUT_PIN_CS);
        if (three_wire)
            drive_bits(board, pace, 1, 1);
        bytes[i] = lut_board_shift_in(board, pace);
        deselect(board, CS_HIGH_READ_NS);
    }
}

void lut_bridge_command(LutBridge *self, uint8_t opcode)
{
    watch_busy(self);
    write_words(self, false, &opcode, 1);
}

static size_t next_count(size_t left)
{
    return left < BYTES_PER_POLL ? left : BYTES_PER_POLL;
}

LutWireStatus lut_bridge_write(LutBridge *self, const uint8_t *data, size_t size)
{
    for (size_t done = 0; done < size && !self->stopping; done += BYTES_PER_POLL) {
        write_words(self, true, data + done, next_count(size - done));
        lut_board_poll(self->board);
    }
    return self->stopping ? LUT_WIRE_STOPPED : LUT_WIRE_OK;
}

LutWireStatus lut_bridge_read(LutBridge *self, uint8_t *data, size_t size)
{
    lut_board_pause(self->board, CS_HIGH_READ_NS);
    for (size_t done = 0; done < size && !self->stopping; done += BYTES_PER_POLL) {
        read_words(self, data + done, next_count(size - done));
        lut_bridge_publish(self, next_count(size - done));
        lut_board_poll(self->board);
    }
    return self->stopping ? LUT_WIRE_STOPPED : LUT_WIRE_OK;
}

bool lut_bridge_is_ready(LutBridge *self)
{
    /* Read before the level: a fall just after it must not pass for a finished pulse. */
    bool has_had_time = self->panel.was_busy ||
                        lut_board_now(self->board) - self->panel.quiet_since >= BUSY_FALL_US;
    return has_had_time && lut_board_get(self->board, LUT_PIN_BUSY);
}

LutWireStatus lut_bridge_wait(LutBridge *self, uint32_t timeout_ms, LutWireWaited *result)
{
    const LutBridgePanel *panel = &self->panel;
    uint32_t until = lut_board_now(self->board) + timeout_ms * LUT_US_PER_MS;
    while (!self->stopping && !result->timed_out && !lut_bridge_is_ready(self)) {
        if (lut_board_get(self->board, LUT_PIN_BUSY))
            lut_bridge_doze(self, panel->quiet_since + BUSY_FALL_US);
        else if (!lut_bridge_is_past(self, until))
            lut_bridge_doze(self, until);
        else
            result->timed_out = true;
    }
    uint32_t end = result->timed_out ? lut_board_now(self->board) : panel->busy_moved_at;
    result->was_busy = panel->was_busy;
    if (panel->was_busy && (int32_t)(end - panel->quiet_since) > 0)
        lut_wire_put32(result->busy_us, end - panel->quiet_since);
    return self->stopping ? LUT_WIRE_STOPPED : LUT_WIRE_OK;
}
