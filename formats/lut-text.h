/* Text as people save it, to UTF-8 with LF line ends. */
#pragma once

#include "lib/lut-report.h"

typedef enum {
    LUT_TEXT_STRICT, /* a byte of a legacy code page is an error: the text carries meaning */
    LUT_TEXT_LENIENT /* such a byte becomes U+FFFD: it can only stand in a comment */
} LutTextMode;

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and any line ends.
 * Returns NULL with an error in @report for anything else. */
char *lut_text_decode(GBytes *bytes, LutTextMode mode, LutReport *report);

/* Reads and decodes a file, and makes it the source of @report. */
char *lut_text_load(const char *path, LutTextMode mode, LutReport *report);

/* The line and column, both from 1, of the byte at @offset. */
void lut_text_locate(const char *text, gsize offset, guint *line, guint *column);

/* Splits the next line off *@rest, in place. Returns NULL after the last. */
char *lut_text_next_line(char **rest);
