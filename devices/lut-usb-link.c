#include "devices/lut-usb-link.h"

#include <string.h>

/* A long wait goes in slices, and can be cancelled between them. */
#define WAIT_SLICE_MS 100
#define FIRST_HZ 1000000
/* Clock periods for a byte, with room for its ninth bit and its CS pulse. */
#define PERIODS_PER_BYTE 20
#define COUNTED_OP_SIZE 3

G_STATIC_ASSERT(LUT_VPP_MAX_MV == LUT_WIRE_VPP_MAX_MV && LUT_VPP_SAFE_MV == LUT_WIRE_VPP_SAFE_MV);
G_STATIC_ASSERT((int)LUT_LIGHT_BUSY == (int)LUT_WIRE_LIGHT_BUSY &&
                (int)LUT_LIGHT_PASS == (int)LUT_WIRE_LIGHT_PASS &&
                (int)LUT_LIGHT_FAIL == (int)LUT_WIRE_LIGHT_FAIL);

typedef struct {
    LutLink parent;
    LutUsbSession *session;
    guint wires;
    guint slowest_hz;
    GByteArray *queue;
    guint queued_ms;
} UsbLink;

static gboolean send_queue(UsbLink *self, LutUsbRequest *request, GError **error)
{
    request->ops = self->queue->data;
    request->size = self->queue->len;
    request->duration_ms = self->queued_ms + (request->size + request->results_size) *
                                                 PERIODS_PER_BYTE * 1000 / self->slowest_hz;
    gboolean ok = lut_usb_session_exchange(self->session, request, error);
    g_byte_array_set_size(self->queue, 0);
    self->queued_ms = 0;
    return ok;
}

static gboolean fetch(UsbLink *self, gpointer results, gsize size, GError **error)
{
    return send_queue(self, &(LutUsbRequest){.results = results, .results_size = size}, error);
}

static gboolean flush(UsbLink *self, GError **error)
{
    return self->queue->len == 0 || fetch(self, NULL, 0, error);
}

static gboolean make_room(UsbLink *self, gsize size, GError **error)
{
    return self->queue->len + size <= LUT_WIRE_MAX_BODY || flush(self, error);
}

static gboolean put(UsbLink *self, guint8 op, gconstpointer arguments, gsize size, guint ms,
                    GError **error)
{
    if (!make_room(self, 1 + size, error))
        return FALSE;
    g_byte_array_append(self->queue, &op, 1);
    g_byte_array_append(self->queue, arguments, size);
    self->queued_ms += ms;
    return TRUE;
}

static gboolean put16(UsbLink *self, guint8 op, guint16 value, guint ms, GError **error)
{
    guint8 argument[2];
    lut_wire_put16(argument, value);
    return put(self, op, argument, sizeof argument, ms, error);
}

static gboolean set_clocks(UsbLink *self, guint write_hz, guint read_hz, GError **error)
{
    if (MIN(write_hz, read_hz) < LUT_WIRE_MIN_HZ)
        return lut_fail(error, LUT_ERROR_LINK, "the bridge cannot clock SPI below %u Hz",
                        LUT_WIRE_MIN_HZ);
    LutWireBus bus = {.wires = self->wires};
    lut_wire_put32(bus.write_hz, write_hz);
    lut_wire_put32(bus.read_hz, read_hz);
    self->slowest_hz = MIN(self->slowest_hz, MIN(write_hz, read_hz));
    return put(self, LUT_WIRE_BUS, &bus, sizeof bus, 0, error);
}

static gboolean delay(UsbLink *self, guint ms, GError **error)
{
    for (guint part; (part = MIN(ms, G_MAXUINT16)) > 0; ms -= part)
        if (!put16(self, LUT_WIRE_DELAY, part, part, error))
            return FALSE;
    return TRUE;
}

static gboolean reset(UsbLink *self, guint low_ms, guint high_ms, GError **error)
{
    if (MAX(low_ms, high_ms) > G_MAXUINT16)
        return lut_fail(error, LUT_ERROR_LINK, "the bridge cannot time a reset of over %u ms",
                        G_MAXUINT16);
    guint8 times[4];
    lut_wire_put16(times, low_ms);
    lut_wire_put16(times + 2, high_ms);
    return put(self, LUT_WIRE_RESET, times, sizeof times, low_ms + high_ms, error);
}

static gboolean write_data(UsbLink *self, const guint8 *data, gsize size, GError **error)
{
    for (gsize done = 0, part; done < size; done += part) {
        if (!make_room(self, COUNTED_OP_SIZE + 1, error))
            return FALSE;
        part = MIN(size - done, LUT_WIRE_MAX_BODY - COUNTED_OP_SIZE - self->queue->len);
        if (!put16(self, LUT_WIRE_DATA, part, 0, error))
            return FALSE;
        g_byte_array_append(self->queue, data + done, part);
    }
    return TRUE;
}

/* An operation's results must be fetched before the next is queued, so that none is pending
 * when a full queue is flushed. */
static gboolean wait_once(UsbLink *self, guint16 ms, LutWireWaited *waited, GError **error)
{
    return put16(self, LUT_WIRE_WAIT, ms, ms, error) && fetch(self, waited, sizeof *waited, error);
}

static gboolean wait_for_busy(UsbLink *self, LutWait *wait, GError **error)
{
    guint left = wait->timeout_ms;
    do {
        LutWireWaited waited;
        guint slice = MIN(left, WAIT_SLICE_MS);
        if (!wait_once(self, slice, &waited, error))
            return FALSE;
        left -= slice;
        wait->was_busy = waited.was_busy;
        wait->timed_out = waited.timed_out;
        wait->busy_us = lut_wire_get32(waited.busy_us);
        if (wait->timed_out && g_cancellable_is_cancelled(wait->cancellable))
            return lut_fail(error, LUT_ERROR_CANCELLED, "cancelled");
    } while (wait->timed_out && left > 0);
    return TRUE;
}

static gboolean read_data(UsbLink *self, const LutOp *op, GError **error)
{
    LutWait wait = {op->read.wait_ms};
    if (!put(self, LUT_WIRE_COMMAND, &op->read.opcode, 1, 0, error) ||
        (wait.timeout_ms > 0 && !wait_for_busy(self, &wait, error)))
        return FALSE;
    for (gsize done = 0, part; done < op->read.size; done += part) {
        part = MIN(op->read.size - done, LUT_WIRE_MAX_BODY);
        if (!put16(self, LUT_WIRE_READ, part, 0, error) ||
            !fetch(self, op->read.data + done, part, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_pulse(const LutPulse *pulse, GError **error)
{
    if (pulse->min_mv > pulse->max_mv || pulse->max_mv > LUT_WIRE_VPP_MAX_MV)
        return lut_fail(error, LUT_ERROR_LINK,
                        "the bridge refuses a VPP window of %u to %u mV; it must end by %u mV",
                        pulse->min_mv, pulse->max_mv, LUT_WIRE_VPP_MAX_MV);
    if (pulse->settle_ms > LUT_WIRE_MAX_SETTLE_MS ||
        MAX(pulse->hold_ms, pulse->timeout_ms) > LUT_WIRE_MAX_PULSE_MS)
        return lut_fail(error, LUT_ERROR_LINK,
                        "the bridge lets VPP settle for %u ms and stay on for %u ms at most",
                        LUT_WIRE_MAX_SETTLE_MS, LUT_WIRE_MAX_PULSE_MS);
    return TRUE;
}

static gboolean run_pulse(UsbLink *self, LutPulse *pulse, GError **error)
{
    pulse->sent = pulse->timed_out = FALSE;
    pulse->vpp_mv = 0;
    pulse->held_back = TRUE;
    /* The pulse travels alone: what went before may be sent again, and its failure is known to
     * have left the chip untouched. */
    if (!check_pulse(pulse, error) ||
        !lut_usb_session_require(self->session, LUT_WIRE_CAN_PULSE, error) || !flush(self, error))
        return FALSE;

    guint timeout_ms = MAX(pulse->hold_ms, pulse->timeout_ms);
    LutWirePulse wire = {pulse->opcode, pulse->measure_only != FALSE};
    lut_wire_put16(wire.min_mv, pulse->min_mv);
    lut_wire_put16(wire.max_mv, pulse->max_mv);
    lut_wire_put16(wire.settle_ms, pulse->settle_ms);
    lut_wire_put16(wire.hold_ms, pulse->hold_ms);
    lut_wire_put16(wire.timeout_ms, timeout_ms);
    guint longest_ms = pulse->settle_ms + timeout_ms + 2 * LUT_WIRE_VPP_FALL_MS;

    LutWirePulsed pulsed = {0};
    LutUsbRequest request = {
        .once = TRUE, .results = (guint8 *)&pulsed, .results_size = sizeof pulsed};
    gboolean ok = put(self, LUT_WIRE_PULSE, &wire, sizeof wire, longest_ms, error) &&
                  send_queue(self, &request, error);
    pulse->sent = request.settled ? pulsed.sent : !pulse->measure_only;
    pulse->held_back = !pulse->sent;
    pulse->timed_out = pulsed.timed_out;
    pulse->vpp_mv = lut_wire_get16(pulsed.vpp_mv);
    return ok;
}

static gboolean poll_fixture(UsbLink *self, LutFixture *fixture, GError **error)
{
    guint8 light = fixture->light, pressed = 0;
    gboolean ok = lut_usb_session_require(self->session, LUT_WIRE_CAN_FIXTURE, error) &&
                  put(self, LUT_WIRE_FIXTURE, &light, 1, 0, error) &&
                  fetch(self, &pressed, 1, error);
    fixture->pressed = pressed;
    fixture->exhausted = FALSE;
    return ok;
}

static gboolean usb_run(LutLink *link, LutOp *op, GError **error)
{
    UsbLink *self = (UsbLink *)link;
    switch (op->kind) {
    case LUT_OP_CLOCKS:
        return set_clocks(self, op->clocks.write_hz, op->clocks.read_hz, error);
    case LUT_OP_POWER:
        /* Someone may be about to pull the panel out, so switching off is never left queued. */
        return put(self, LUT_WIRE_POWER, &(guint8){op->power_on != FALSE}, 1, 0, error) &&
               (op->power_on || flush(self, error));
    case LUT_OP_RESET:
        return reset(self, op->reset.low_ms, op->reset.high_ms, error);
    case LUT_OP_WRITE:
        return put(self, LUT_WIRE_COMMAND, &op->write.opcode, 1, 0, error) &&
               write_data(self, op->write.data, op->write.size, error);
    case LUT_OP_READ:
        return read_data(self, op, error);
    case LUT_OP_WAIT:
        return wait_for_busy(self, &op->wait, error);
    case LUT_OP_DELAY:
        return delay(self, op->delay_ms, error);
    case LUT_OP_PULSE:
        return run_pulse(self, &op->pulse, error);
    case LUT_OP_FIXTURE:
        return poll_fixture(self, &op->fixture, error);
    case LUT_OP_FLUSH:
        return flush(self, error);
    }
    g_return_val_if_reached(FALSE);
}

static void usb_finalize(LutLink *link)
{
    UsbLink *self = (UsbLink *)link;
    /* A failure in the queue must not keep the panel on, so the two go separately. */
    if (flush(self, NULL) || !self->session->silent)
        lut_link_set_power(link, FALSE, NULL);
    lut_usb_session_free(self->session);
    g_byte_array_unref(self->queue);
}

static const LutLinkClass usb_class = {usb_run, usb_finalize};

LutLink *lut_usb_link_new(LutUsbPipe *pipe, const char *port, guint wires, GError **error)
{
    g_autoptr(LutUsbSession) session = lut_usb_session_new(pipe, port, error);
    if (session == NULL ||
        !lut_usb_session_require(session, wires == 3 ? LUT_WIRE_CAN_3_WIRE : 0, error))
        return NULL;
    g_autofree char *name = g_strconcat("usb:port=", port, NULL);
    UsbLink *self = lut_link_alloc(&usb_class, sizeof *self, name, FALSE);
    self->session = g_steal_pointer(&session);
    self->wires = wires;
    self->slowest_hz = FIRST_HZ;
    self->queue = g_byte_array_new();
    set_clocks(self, FIRST_HZ, FIRST_HZ, NULL);
    return &self->parent;
}

const LutWireHello *lut_usb_link_get_hello(LutLink *link)
{
    UsbLink *self = lut_link_find(link, &usb_class);
    return self != NULL ? &self->session->hello : NULL;
}
