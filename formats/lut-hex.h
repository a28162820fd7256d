/* Bytes as hex text. */
#pragma once

#include <glib.h>

/* Appends the bytes of @text, such as "29 07", "0x29,0x7", "29h 07h" or "2907", to @bytes. On
 * failure, returns FALSE and points *@bad, if given, at the word that is not hex. */
gboolean lut_hex_parse(const char *text, GByteArray *bytes, const char **bad);

/* A copy of the word that lut_hex_parse() stopped at, short enough for a message. */
char *lut_hex_bad_word(const char *bad);

/* Appends "29 07". */
void lut_hex_append(GString *text, const guint8 *data, gsize size);
char *lut_hex_format(const guint8 *data, gsize size);
