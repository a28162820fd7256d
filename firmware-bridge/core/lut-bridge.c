/* Frames: finding them in the byte stream, running each at most once, and answering. */
#include "firmware-bridge/core/lut-bridge-private.h"

#define IDLE_US 10000
/* Time for the host to collect the last packet before the bridge leaves the bus. */
#define FAREWELL_MS 50

void lut_bridge_init(LutBridge *self, LutBoard *board, LutWireStart start)
{
    self->board = board;
    self->start = start;
    lut_bridge_rest(self);
}

static size_t body_size(const LutBridge *self)
{
    return lut_wire_get16(self->request + LUT_WIRE_AT_SIZE);
}

static uint32_t sequence(const LutBridge *self)
{
    return lut_wire_get32(self->request + LUT_WIRE_AT_SEQUENCE);
}

/* A frame that claims too large a body ends with its header. */
static size_t missing_bytes(const LutBridge *self)
{
    if (self->request_size < LUT_WIRE_HEADER_SIZE || body_size(self) > LUT_WIRE_MAX_BODY)
        return LUT_WIRE_HEADER_SIZE - self->request_size;
    return LUT_WIRE_HEADER_SIZE + body_size(self) + LUT_WIRE_CRC_SIZE - self->request_size;
}

static void hunt(LutBridge *self, uint8_t byte)
{
    if (self->request_size == 1 && byte == LUT_WIRE_REQUEST) {
        self->request[0] = LUT_WIRE_MAGIC;
        self->request[1] = byte;
        self->request_size = 2;
        self->request_crc = lut_wire_crc(0, self->request, 2);
    } else {
        self->request_size = byte == LUT_WIRE_MAGIC;
    }
}

size_t lut_bridge_receive(LutBridge *self, const volatile uint8_t *data, size_t size)
{
    if (self->running || self->sending != NULL)
        return 0;
    size_t taken = 0;
    while (taken < size && self->request_size < 2)
        hunt(self, data[taken++]);
    while (taken < size && missing_bytes(self) > 0) {
        size_t count = missing_bytes(self) < size - taken ? missing_bytes(self) : size - taken;
        uint8_t *to = self->request + self->request_size;
        for (size_t i = 0; i < count; i++)
            to[i] = data[taken + i];
        self->request_crc = lut_wire_crc(self->request_crc, to, count);
        self->request_size += count;
        taken += count;
    }
    return taken;
}

size_t lut_bridge_transmit(LutBridge *self, volatile uint8_t *packet, size_t size)
{
    if (self->sending == NULL)
        return 0;
    if (size > self->send_size - self->sent)
        size = self->send_size - self->sent;
    if (size > self->send_ready - self->sent)
        return 0;
    const uint8_t *from = self->sending + self->sent;
    for (size_t i = 0; i < size; i++)
        packet[i] = from[i];
    self->sent += size;
    if (self->sent == self->send_size)
        self->sending = NULL;
    return size;
}

void lut_bridge_flush(LutBridge *self)
{
    self->request_size = 0;
    self->sending = NULL;
}

void lut_bridge_stop(LutBridge *self)
{
    lut_board_vpp_off(self->board);
    self->stopping = true;
    lut_bridge_flush(self);
}

static void send(LutBridge *self, const uint8_t *frame, size_t size, size_t ready)
{
    self->sending = frame;
    self->send_size = size;
    self->send_ready = ready;
    self->sent = 0;
}

void lut_bridge_publish(LutBridge *self, size_t size)
{
    self->reply_crc = lut_wire_crc(self->reply_crc, self->reply + self->reply_size, size);
    self->reply_size += size;
    self->send_ready = self->reply_size;
}

static void put_outcome(const LutBridge *self, uint8_t *at, LutWireStatus status)
{
    at[0] = (uint8_t)status;
    lut_wire_put16(at + 1, self->detail);
}

static void refuse(LutBridge *self, LutWireStatus status)
{
    const size_t checked = LUT_WIRE_BARE_REPLY - LUT_WIRE_CRC_SIZE;
    lut_wire_put_header(self->refusal, LUT_WIRE_REPLY, LUT_WIRE_OUTCOME_SIZE, sequence(self));
    put_outcome(self, self->refusal + LUT_WIRE_HEADER_SIZE, status);
    lut_wire_put32(self->refusal + checked, lut_wire_crc(0, self->refusal, checked));
    send(self, self->refusal, LUT_WIRE_BARE_REPLY, LUT_WIRE_BARE_REPLY);
}

static void run(LutBridge *self, uint32_t crc, size_t results_size)
{
    self->in_session = true;
    self->last_sequence = sequence(self);
    self->last_crc = crc;

    self->reply_size = 0;
    self->reply_crc = 0;
    lut_wire_put_header(self->reply, LUT_WIRE_REPLY, results_size + LUT_WIRE_OUTCOME_SIZE,
                        sequence(self));
    send(self, self->reply, results_size + LUT_WIRE_BARE_REPLY, 0);
    lut_bridge_publish(self, LUT_WIRE_HEADER_SIZE);

    self->running = true;
    LutWireStatus status =
        lut_bridge_run_ops(self, self->request + LUT_WIRE_HEADER_SIZE, body_size(self));
    self->running = false;

    put_outcome(self, self->reply + self->reply_size, status);
    lut_bridge_publish(self, LUT_WIRE_OUTCOME_SIZE);
    lut_wire_put32(self->reply + self->reply_size, self->reply_crc);
    lut_bridge_publish(self, LUT_WIRE_CRC_SIZE);
}

/* Returns why the request is refused, or OK if it has been answered. */
static LutWireStatus answer(LutBridge *self)
{
    /* The CRC of any bytes followed by their own CRC. */
    const uint32_t residue = 0x2144DF1C;
    const uint8_t *ops = self->request + LUT_WIRE_HEADER_SIZE;
    size_t size = body_size(self), results_size = 0;
    if (size > LUT_WIRE_MAX_BODY || self->request_crc != residue)
        return LUT_WIRE_DAMAGED;

    uint32_t crc = lut_wire_get32(ops + size);
    if (self->in_session && sequence(self) == self->last_sequence && crc == self->last_crc) {
        send(self, self->reply, self->reply_size, self->reply_size);
        return LUT_WIRE_OK;
    }
    bool is_hello = size > 0 && ops[0] == LUT_WIRE_HELLO;
    if (!is_hello && !self->in_session)
        return LUT_WIRE_NO_SESSION;
    if (!is_hello && (int32_t)(sequence(self) - self->last_sequence) <= 0)
        return LUT_WIRE_STALE;
    if (!lut_bridge_check_ops(self, ops, size, &results_size))
        return LUT_WIRE_MALFORMED;
    run(self, crc, results_size);
    return LUT_WIRE_OK;
}

void lut_bridge_step(LutBridge *self)
{
    if (self->stopping) {
        self->stopping = self->in_session = self->restarting = false;
        lut_bridge_rest(self);
    } else if (self->restarting && self->sending == NULL) {
        self->restarting = false;
        lut_bridge_rest(self);
        lut_bridge_delay(self, FAREWELL_MS);
        lut_board_enter_bootloader(self->board);
    } else if (missing_bytes(self) == 0) {
        self->detail = 0;
        LutWireStatus refusal = answer(self);
        if (refusal != LUT_WIRE_OK)
            refuse(self, refusal);
        self->request_size = 0;
    } else {
        lut_bridge_doze(self, lut_board_now(self->board) + IDLE_US);
    }
}
