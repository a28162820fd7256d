/* The operations: their sizes, their limits, and what each one does. */
#include "firmware-bridge/core/lut-bridge-private.h"

#include "lut-config.h"

#define RESTING_HZ 1000000
#define LIGHTS (LUT_PIN_LIGHT_BUSY | LUT_PIN_LIGHT_PASS | LUT_PIN_LIGHT_FAIL)

typedef struct {
    uint8_t arguments, results; /* in bytes, less those that a count adds */
    bool needs_power;
} Shape;

static const Shape shapes[LUT_WIRE_N_OPS] = {
    [LUT_WIRE_HELLO] = {0, sizeof(LutWireHello), false},
    [LUT_WIRE_BOOTLOADER] = {0, 0, false},
    [LUT_WIRE_BUS] = {sizeof(LutWireBus), 0, false},
    [LUT_WIRE_POWER] = {1, 0, false},
    [LUT_WIRE_RESET] = {4, 0, true},
    [LUT_WIRE_COMMAND] = {1, 0, true},
    [LUT_WIRE_DATA] = {2, 0, true},
    [LUT_WIRE_READ] = {2, 0, true},
    [LUT_WIRE_WAIT] = {2, sizeof(LutWireWaited), true},
    [LUT_WIRE_DELAY] = {2, 0, false},
    [LUT_WIRE_PULSE] = {sizeof(LutWirePulse), sizeof(LutWirePulsed), true},
    [LUT_WIRE_FIXTURE] = {1, 1, false},
};

static size_t op_size(const uint8_t *op)
{
    return 1 + shapes[*op].arguments + (*op == LUT_WIRE_DATA ? lut_wire_get16(op + 1) : 0);
}

static size_t result_size(const uint8_t *op)
{
    return *op == LUT_WIRE_READ ? lut_wire_get16(op + 1) : shapes[*op].results;
}

static bool bus_is_valid(const LutWireBus *bus)
{
    return lut_wire_get32(bus->write_hz) >= LUT_WIRE_MIN_HZ &&
           lut_wire_get32(bus->read_hz) >= LUT_WIRE_MIN_HZ && (bus->wires == 3 || bus->wires == 4);
}

static bool is_valid(const uint8_t *op, size_t room, bool is_first)
{
    if (*op == 0 || *op >= LUT_WIRE_N_OPS || shapes[*op].arguments >= room || op_size(op) > room)
        return false;
    switch (*op) {
    case LUT_WIRE_HELLO:
        return is_first;
    case LUT_WIRE_BUS:
        return bus_is_valid((const LutWireBus *)(op + 1));
    case LUT_WIRE_POWER:
        return op[1] <= 1;
    case LUT_WIRE_PULSE:
        return lut_bridge_pulse_is_valid((const LutWirePulse *)(op + 1));
    case LUT_WIRE_FIXTURE:
        return op[1] <= LUT_WIRE_LIGHT_FAIL;
    default:
        return true;
    }
}

bool lut_bridge_check_ops(LutBridge *self, const uint8_t *ops, size_t size, size_t *results_size)
{
    *results_size = 0;
    for (size_t at = 0; at < size; at += op_size(ops + at)) {
        if (!is_valid(ops + at, size - at, at == 0) ||
            *results_size + result_size(ops + at) > LUT_WIRE_MAX_BODY) {
            self->detail = (uint16_t)at;
            return false;
        }
        *results_size += result_size(ops + at);
    }
    return true;
}

void lut_bridge_rest(LutBridge *self)
{
    lut_bridge_power_off(self);
    lut_bridge_set_bus(self, RESTING_HZ, RESTING_HZ, false);
    lut_board_clear(self->board, LIGHTS);
    self->button.pressed = false;
}

static void greet(LutBridge *self, LutWireHello *hello)
{
    lut_bridge_rest(self);
    hello->protocol = LUT_WIRE_VERSION;
    hello->start = (uint8_t)self->start;
    lut_wire_put16(hello->firmware, LUT_FIRMWARE_BCD);
    lut_wire_put32(hello->capabilities,
                   LUT_WIRE_CAN_3_WIRE | LUT_WIRE_CAN_PULSE | LUT_WIRE_CAN_FIXTURE);
}

static bool serve_fixture(LutBridge *self, LutWireLight light)
{
    static const uint32_t pins[] = {
        [LUT_WIRE_LIGHT_BUSY] = LUT_PIN_LIGHT_BUSY,
        [LUT_WIRE_LIGHT_PASS] = LUT_PIN_LIGHT_PASS,
        [LUT_WIRE_LIGHT_FAIL] = LUT_PIN_LIGHT_FAIL,
    };
    lut_board_clear(self->board, LIGHTS & ~pins[light]);
    lut_board_set(self->board, pins[light]);
    bool pressed = self->button.pressed;
    self->button.pressed = false;
    return pressed;
}

static LutWireStatus run_op(LutBridge *self, const uint8_t *op, uint8_t *result)
{
    const uint8_t *arguments = op + 1;
    const LutWireBus *bus = (const LutWireBus *)arguments;
    lut_board_poll(self->board);
    if (self->stopping)
        return LUT_WIRE_STOPPED;
    if (shapes[*op].needs_power && !self->panel.powered)
        return LUT_WIRE_UNPOWERED;

    switch (*op) {
    case LUT_WIRE_HELLO:
        greet(self, (LutWireHello *)result);
        break;
    case LUT_WIRE_BOOTLOADER:
        self->restarting = true;
        break;
    case LUT_WIRE_BUS:
        lut_bridge_set_bus(self, lut_wire_get32(bus->write_hz), lut_wire_get32(bus->read_hz),
                           bus->wires == 3);
        break;
    case LUT_WIRE_POWER:
        if (arguments[0])
            return lut_bridge_power_on(self);
        lut_bridge_power_off(self);
        break;
    case LUT_WIRE_RESET:
        return lut_bridge_reset_panel(self, lut_wire_get16(arguments),
                                      lut_wire_get16(arguments + 2));
    case LUT_WIRE_COMMAND:
        lut_bridge_command(self, arguments[0]);
        break;
    case LUT_WIRE_DATA:
        return lut_bridge_write(self, arguments + 2, lut_wire_get16(arguments));
    case LUT_WIRE_READ:
        return lut_bridge_read(self, result, lut_wire_get16(arguments));
    case LUT_WIRE_WAIT:
        return lut_bridge_wait(self, lut_wire_get16(arguments), (LutWireWaited *)result);
    case LUT_WIRE_DELAY:
        return lut_bridge_delay(self, lut_wire_get16(arguments));
    case LUT_WIRE_PULSE:
        return lut_bridge_pulse(self, (const LutWirePulse *)arguments, (LutWirePulsed *)result);
    case LUT_WIRE_FIXTURE:
        result[0] = serve_fixture(self, arguments[0]);
        break;
    }
    return LUT_WIRE_OK;
}

static void zero_reply(LutBridge *self, size_t end)
{
    for (size_t i = self->reply_size; i < end; i++)
        self->reply[i] = 0;
}

LutWireStatus lut_bridge_run_ops(LutBridge *self, const uint8_t *ops, size_t size)
{
    LutWireStatus status = LUT_WIRE_OK;
    for (const uint8_t *op = ops; op < ops + size; op += op_size(op)) {
        size_t end = self->reply_size + result_size(op);
        /* A record starts as zeros. Of a read, only what did not arrive needs them. */
        zero_reply(self, self->reply_size + shapes[*op].results);
        if (status == LUT_WIRE_OK)
            status = run_op(self, op, self->reply + self->reply_size);
        if (*op == LUT_WIRE_READ)
            zero_reply(self, end);
        lut_bridge_publish(self, end - self->reply_size);
    }
    return status;
}
