/* A dump as hex text, in the forms that people paste: bare bytes with any separators, a C, Python
 * or Rust array, lines that start with an address, and the output of xxd, hexdump -C and od. */
#pragma once

#include "lib/lut-report.h"

/* The bytes of @text. Addresses must follow on from 0, and each line that is skipped is noted.
 * Returns NULL with an error in @report for anything that could be read in two ways. */
GByteArray *lut_hex_listing_parse(const char *text, LutReport *report);
