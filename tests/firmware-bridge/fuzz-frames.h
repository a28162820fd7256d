/* A libFuzzer target for the firmware's frame parser and all behind it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The input is a run of records: a byte of flags, a byte of size, and that many bytes. */
enum {
    LUT_FUZZ_SEAL = 1 << 0,   /* the bytes are a body: give it a header and a CRC */
    LUT_FUZZ_REPEAT = 1 << 1, /* with the last sequence number */
    LUT_FUZZ_FLUSH = 1 << 2,
    LUT_FUZZ_STOP = 1 << 3,
    LUT_FUZZ_UNREAD = 1 << 4, /* leave the reply where it is */
    LUT_FUZZ_STICK = 1 << 5,  /* the VPP switch */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
