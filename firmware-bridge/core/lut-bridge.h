/* The bridge, less the hardware: frames in, pins moved, replies out. It has one thread. A port
 * calls lut_bridge_step() for ever, and the other functions from within lut_board_poll() and
 * lut_board_sleep(); only lut_bridge_busy_moved() may come from an interrupt. */
#pragma once

#include "firmware-bridge/core/lut-board.h"
#include "firmware-bridge/lut-protocol.h"

typedef struct {
    bool powered;
    bool three_wire;
    uint32_t write_pace, read_pace;
    uint32_t quiet_since; /* the end of the last write or reset */
    volatile bool was_busy;
    volatile uint32_t busy_moved_at;
} LutBridgePanel;

typedef struct {
    bool sampled, down, pressed;
    uint32_t sampled_at;
} LutBridgeButton;

typedef struct {
    LutBoard *board;
    LutWireStart start;
    LutBridgePanel panel;
    LutBridgeButton button;

    bool in_session;
    bool running;    /* a request, which owns the buffer until it ends */
    bool stopping;   /* until the running request has ended */
    bool restarting; /* into the bootloader */
    uint16_t detail; /* of the failure that is being reported */
    uint32_t last_sequence, last_crc;

    /* What is going out: the reply or the refusal, or NULL. It may still be growing. */
    const uint8_t *sending;
    size_t send_size, send_ready, sent;

    size_t request_size, reply_size;
    uint32_t request_crc, reply_crc;
    uint8_t refusal[LUT_WIRE_BARE_REPLY];
    uint8_t request[LUT_WIRE_HEADER_SIZE + LUT_WIRE_MAX_BODY + LUT_WIRE_CRC_SIZE];
    uint8_t reply[LUT_WIRE_BARE_REPLY + LUT_WIRE_MAX_BODY]; /* kept, to answer a repeat */
} LutBridge;

/* @self must be zeroed. */
void lut_bridge_init(LutBridge *self, LutBoard *board, LutWireStart start);

/* Runs the request that has arrived, or else sleeps for a short while. */
void lut_bridge_step(LutBridge *self);

/* Offers bytes from the host, and returns how many were taken. None are while a request runs or
 * its reply is unsent: offer the rest again later. */
size_t lut_bridge_receive(LutBridge *self, const volatile uint8_t *data, size_t size);

/* Copies the next packet for the host, and returns its size, or 0 if none is ready. Only the last
 * packet of a reply is shorter than @size. */
size_t lut_bridge_transmit(LutBridge *self, volatile uint8_t *packet, size_t size);

/* The endpoints were reset: forgets half a request and an unsent reply. A running request ends
 * as it would have, and the session lasts. */
void lut_bridge_flush(LutBridge *self);

/* The host is gone: cuts VPP at once, ends the running request and the session, and switches
 * the panel off. */
void lut_bridge_stop(LutBridge *self);

/* To be called at each edge of BUSY. */
void lut_bridge_busy_moved(LutBridge *self);
