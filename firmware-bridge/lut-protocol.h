/* What the host and the bridge say to each other; docs/bridge-protocol.md has the rules.
 * Numbers are little-endian. The frame, HELLO and BOOTLOADER are the same in every version, so
 * that any host can recognise any bridge and update it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LUT_WIRE_VERSION 1

#define LUT_WIRE_PRODUCT "lutc bridge"
#define LUT_WIRE_INTERFACE 0
#define LUT_WIRE_ENDPOINT_OUT 0x01
#define LUT_WIRE_ENDPOINT_IN 0x82

/* A frame: two magic bytes, u16 size of the body, u32 sequence number, the body, and the u32
 * CRC of all that. A request's body is operations. A reply's is their results, then the outcome:
 * u8 LutWireStatus and a u16 detail. */
enum {
    LUT_WIRE_MAGIC = 'L',
    LUT_WIRE_REQUEST = 'q',
    LUT_WIRE_REPLY = 'r',
    LUT_WIRE_AT_SIZE = 2,
    LUT_WIRE_AT_SEQUENCE = 4,
    LUT_WIRE_HEADER_SIZE = 8,
    LUT_WIRE_OUTCOME_SIZE = 3,
    LUT_WIRE_CRC_SIZE = 4,
    LUT_WIRE_MAX_BODY = 8192, /* of operations, and of results */
    LUT_WIRE_BARE_REPLY = LUT_WIRE_HEADER_SIZE + LUT_WIRE_OUTCOME_SIZE + LUT_WIRE_CRC_SIZE,
};

/* An operation is one of these bytes, then its arguments. Results follow the arrow. */
typedef enum {
    LUT_WIRE_HELLO = 1,  /* -> LutWireHello; first in its frame */
    LUT_WIRE_BOOTLOADER, /* restarts into the bootloader, after the reply */
    LUT_WIRE_BUS,        /* LutWireBus */
    LUT_WIRE_POWER,      /* u8 on */
    LUT_WIRE_RESET,      /* u16 low ms, u16 high ms */
    LUT_WIRE_COMMAND,    /* u8 opcode */
    LUT_WIRE_DATA,       /* u16 count, the bytes */
    LUT_WIRE_READ,       /* u16 count -> the bytes */
    LUT_WIRE_WAIT,       /* u16 timeout ms -> LutWireWaited */
    LUT_WIRE_DELAY,      /* u16 ms */
    LUT_WIRE_PULSE,      /* LutWirePulse -> LutWirePulsed */
    LUT_WIRE_FIXTURE,    /* u8 LutWireLight -> u8 pressed */
    LUT_WIRE_N_OPS,
} LutWireOp;

typedef enum {
    LUT_WIRE_OK,
    /* Nothing of the frame ran, and the reply holds no results. */
    LUT_WIRE_DAMAGED,    /* its size or CRC is wrong */
    LUT_WIRE_NO_SESSION, /* no HELLO since the last restart or bus reset */
    LUT_WIRE_STALE,      /* its sequence number has been passed */
    LUT_WIRE_MALFORMED,  /* detail: where in the body the bad operation starts */
    /* An operation failed. The later ones did not run, and their results are zeros. */
    LUT_WIRE_UNPOWERED,    /* the panel's supply is off */
    LUT_WIRE_STOPPED,      /* by a bus reset or suspend */
    LUT_WIRE_NO_REFERENCE, /* detail: what the reference input reads, in mV */
    LUT_WIRE_VPP_STUCK,    /* high while switched off; detail: mV */
    LUT_WIRE_VPP_CUT,      /* by its deadline, or past the absolute maximum; detail: mV */
} LutWireStatus;

typedef enum {
    LUT_WIRE_CAN_3_WIRE = 1 << 0,
    LUT_WIRE_CAN_PULSE = 1 << 1,
    LUT_WIRE_CAN_FIXTURE = 1 << 2,
} LutWireCapability;

typedef enum {
    LUT_WIRE_STARTED_CLEAN,
    LUT_WIRE_STARTED_BY_WATCHDOG,
    LUT_WIRE_STARTED_BY_FAULT,
} LutWireStart;

typedef enum {
    LUT_WIRE_LIGHT_OFF,
    LUT_WIRE_LIGHT_BUSY,
    LUT_WIRE_LIGHT_PASS,
    LUT_WIRE_LIGHT_FAIL,
} LutWireLight;

/* Limits that the bridge holds every request to. */
#define LUT_WIRE_MIN_HZ 50000
#define LUT_WIRE_VPP_MAX_MV 8000
#define LUT_WIRE_VPP_SAFE_MV 3000
#define LUT_WIRE_MAX_SETTLE_MS 1000
#define LUT_WIRE_MAX_PULSE_MS 30000
#define LUT_WIRE_VPP_FALL_MS 500

/* The records are made of bytes alone, so they have no padding, alignment or byte order. */

typedef struct {
    uint8_t protocol;
    uint8_t start;       /* LutWireStart */
    uint8_t firmware[2]; /* binary-coded decimal, as in the USB device descriptor */
    uint8_t capabilities[4];
} LutWireHello;

typedef struct {
    uint8_t write_hz[4], read_hz[4]; /* upper limits */
    uint8_t wires;                   /* 3 or 4 */
} LutWireBus;

typedef struct {
    uint8_t was_busy; /* since the last command or reset */
    uint8_t timed_out;
    uint8_t busy_us[4]; /* from the last byte or reset until BUSY rose, or until now */
} LutWireWaited;

typedef struct {
    uint8_t opcode;
    uint8_t measure_only;
    uint8_t min_mv[2], max_mv[2];
    uint8_t settle_ms[2], hold_ms[2], timeout_ms[2];
} LutWirePulse;

typedef struct {
    uint8_t sent;
    uint8_t timed_out;
    uint8_t vpp_mv[2];
} LutWirePulsed;

static inline uint16_t lut_wire_get16(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint32_t lut_wire_get32(const uint8_t *at)
{
    return lut_wire_get16(at) | (uint32_t)lut_wire_get16(at + 2) << 16;
}

static inline void lut_wire_put16(uint8_t *at, uint32_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

static inline void lut_wire_put32(uint8_t *at, uint32_t value)
{
    lut_wire_put16(at, value);
    lut_wire_put16(at + 2, value >> 16);
}

static inline void lut_wire_put_header(uint8_t *at, uint8_t kind, size_t size, uint32_t sequence)
{
    at[0] = LUT_WIRE_MAGIC;
    at[1] = kind;
    lut_wire_put16(at + LUT_WIRE_AT_SIZE, (uint32_t)size);
    lut_wire_put32(at + LUT_WIRE_AT_SEQUENCE, sequence);
}

/* CRC-32 as in zlib: start with @crc 0, and pass the result back in to go on. */
static inline uint32_t lut_wire_crc(uint32_t crc, const uint8_t *data, size_t size)
{
    static const uint32_t nibbles[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4,
        0x4DB26158, 0x5005713C, 0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C,
        0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C,
    };
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= data[i];
        crc = crc >> 4 ^ nibbles[crc & 15];
        crc = crc >> 4 ^ nibbles[crc & 15];
    }
    return ~crc;
}
