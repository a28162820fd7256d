/* The programming pulse: the only code that raises VPP. */
#include "firmware-bridge/core/lut-bridge-private.h"

#define SAMPLES 8
#define WATCH_US 500
/* The board's own deadline lies this far behind the one that this code keeps. */
#define DEADLINE_SLACK_MS 5
/* The ADC's full scale is the 3.3 V rail, so the reference reads only roughly right. */
#define REFERENCE_TOLERANCE_MV 200

typedef struct {
    LutBridge *bridge;
    uint32_t reference; /* the last plausible one, as summed by sample() */
    uint32_t mv;        /* the latest measurement */
} Meter;

static uint32_t sample(LutBridge *self, LutAnalog input)
{
    uint32_t sum = 0;
    for (int i = 0; i < SAMPLES; i++)
        sum += lut_board_convert(self->board, input);
    return sum;
}

/* Leaves the reference's own reading in meter->mv. */
static bool calibrate(Meter *meter)
{
    uint32_t reference = sample(meter->bridge, LUT_ANALOG_REFERENCE);
    meter->mv = reference * LUT_BOARD_ADC_MV / (LUT_BOARD_ADC_CODES * SAMPLES);
    if (meter->mv < LUT_BOARD_REFERENCE_MV - REFERENCE_TOLERANCE_MV ||
        meter->mv > LUT_BOARD_REFERENCE_MV + REFERENCE_TOLERANCE_MV)
        return false;
    meter->reference = reference;
    return true;
}

static uint32_t measure(Meter *meter, LutAnalog input)
{
    uint32_t scaled = sample(meter->bridge, input) * LUT_BOARD_DIVIDED_MV;
    meter->mv = (scaled + meter->reference / 2) / meter->reference;
    return meter->mv;
}

static LutWireStatus fail(const Meter *meter, LutWireStatus status)
{
    meter->bridge->detail = (uint16_t)meter->mv;
    return status;
}

LutWireStatus lut_bridge_check_vpp_off(LutBridge *self)
{
    Meter meter = {self};
    if (calibrate(&meter) && measure(&meter, LUT_ANALOG_VPP) >= LUT_WIRE_VPP_SAFE_MV)
        return fail(&meter, LUT_WIRE_VPP_STUCK);
    return LUT_WIRE_OK;
}

bool lut_bridge_pulse_is_valid(const LutWirePulse *pulse)
{
    return pulse->measure_only <= 1 &&
           lut_wire_get16(pulse->min_mv) <= lut_wire_get16(pulse->max_mv) &&
           lut_wire_get16(pulse->max_mv) <= LUT_WIRE_VPP_MAX_MV &&
           lut_wire_get16(pulse->settle_ms) <= LUT_WIRE_MAX_SETTLE_MS &&
           lut_wire_get16(pulse->hold_ms) <= lut_wire_get16(pulse->timeout_ms) &&
           lut_wire_get16(pulse->timeout_ms) <= LUT_WIRE_MAX_PULSE_MS;
}

/* Keeps VPP under watch until @until, or with @or_ready until the controller has finished. */
static LutWireStatus watch(Meter *meter, uint32_t until, bool or_ready)
{
    LutBridge *self = meter->bridge;
    for (;;) {
        if (self->stopping)
            return LUT_WIRE_STOPPED;
        /* Each time, because the rail moves with its load, and 2 % is half of a window. */
        if (!calibrate(meter))
            return fail(meter, LUT_WIRE_NO_REFERENCE);
        if (measure(meter, LUT_ANALOG_VPP) > LUT_WIRE_VPP_MAX_MV ||
            !lut_board_vpp_is_on(self->board))
            return fail(meter, LUT_WIRE_VPP_CUT);
        if (lut_bridge_is_past(self, until) || (or_ready && lut_bridge_is_ready(self)))
            return LUT_WIRE_OK;
        uint32_t next = lut_board_now(self->board) + WATCH_US;
        lut_bridge_doze(self, (int32_t)(until - next) < 0 ? until : next);
    }
}

static uint32_t after(uint32_t start, const uint8_t *ms)
{
    return start + lut_wire_get16(ms) * LUT_US_PER_MS + 1;
}

/* The part of a pulse during which VPP is on. */
static LutWireStatus program(Meter *meter, const LutWirePulse *pulse, LutWirePulsed *result)
{
    LutBridge *self = meter->bridge;
    LutWireStatus status = watch(meter, after(lut_board_now(self->board), pulse->settle_ms), false);
    lut_wire_put16(result->vpp_mv, status == LUT_WIRE_NO_REFERENCE ? 0 : meter->mv);
    if (status != LUT_WIRE_OK || pulse->measure_only || meter->mv < lut_wire_get16(pulse->min_mv) ||
        meter->mv > lut_wire_get16(pulse->max_mv))
        return status;

    lut_bridge_command(self, pulse->opcode);
    result->sent = true;
    status = watch(meter, after(self->panel.quiet_since, pulse->hold_ms), false);
    uint32_t timeout = after(self->panel.quiet_since, pulse->timeout_ms);
    if (status == LUT_WIRE_OK)
        status = watch(meter, timeout, true);
    result->timed_out =
        lut_bridge_is_past(self, timeout) && !lut_board_get(self->board, LUT_PIN_BUSY);
    return status;
}

/* Not even a bus reset cuts this short: the panel keeps its supply until VPP has gone. */
static LutWireStatus await_fall(Meter *meter)
{
    LutBridge *self = meter->bridge;
    uint32_t until = lut_board_now(self->board) + LUT_WIRE_VPP_FALL_MS * LUT_US_PER_MS;
    while (measure(meter, LUT_ANALOG_VPP) >= LUT_WIRE_VPP_SAFE_MV) {
        if (lut_bridge_is_past(self, until)) {
            /* Switching it on again checks VPP, so nothing reaches the panel until it is low. */
            lut_bridge_power_off(self);
            return fail(meter, LUT_WIRE_VPP_STUCK);
        }
        lut_bridge_doze(self, lut_board_now(self->board) + WATCH_US);
    }
    return LUT_WIRE_OK;
}

LutWireStatus lut_bridge_pulse(LutBridge *self, const LutWirePulse *pulse, LutWirePulsed *result)
{
    Meter meter = {self};
    if (!calibrate(&meter))
        return fail(&meter, LUT_WIRE_NO_REFERENCE);
    LutWireStatus fall = await_fall(&meter);
    if (fall != LUT_WIRE_OK || self->stopping)
        return fall != LUT_WIRE_OK ? fall : LUT_WIRE_STOPPED;
    /* A supply that would harm the controller never reaches it. The window's end, unlike the
     * absolute maximum, leaves room for the error of the measurement. */
    if (measure(&meter, LUT_ANALOG_SUPPLY) > lut_wire_get16(pulse->max_mv)) {
        lut_wire_put16(result->vpp_mv, meter.mv);
        return LUT_WIRE_OK;
    }

    uint32_t limit_ms = lut_wire_get16(pulse->settle_ms) + DEADLINE_SLACK_MS +
                        (pulse->measure_only ? 0 : lut_wire_get16(pulse->timeout_ms));
    lut_board_vpp_on(self->board, limit_ms * LUT_US_PER_MS);
    LutWireStatus status = program(&meter, pulse, result);
    lut_board_vpp_off(self->board);
    fall = await_fall(&meter);
    return fall != LUT_WIRE_OK ? fall : status;
}
