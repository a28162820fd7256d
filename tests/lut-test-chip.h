/* Talking to an emulated chip in hex. Each of these asserts that the link works. */
#pragma once

#include "devices/lut-fault.h"
#include "tests/lut-test.h"

/* Opens programmer @spec for @panel, and resets the chip. */
LutLink *lut_test_chip_open(const char *panel, const char *spec);
void lut_test_chip_reset(LutLink *link);

/* Sends commands such as "A0 A5; 10 00 01", and waits for BUSY after each. */
void lut_test_chip_send(LutLink *link, const char *commands);

/* Sends @opcode with @size bytes: those of @hex, and then @fill. */
void lut_test_chip_fill(LutLink *link, guint8 opcode, const char *hex, guint8 fill, gsize size);

/* Asserts that the answer to @opcode starts with @hex. */
void lut_test_chip_expect(LutLink *link, guint8 opcode, const char *hex);

/* A pulse with @opcode that accepts any VPP. */
LutPulse lut_test_chip_pulse(LutLink *link, guint8 opcode);

/* Asserts that the latest violation contains @part, or with NULL that there is none. */
void lut_test_chip_check(LutLink *link, const char *part);
