/* Intel HEX. */
#pragma once

#include "lib/lut-report.h"

/* Every byte, blank ones too, in records of 16. */
char *lut_ihex_format(const guint8 *data, gsize size);

/* Whether the first line that is not empty looks like a record. */
gboolean lut_ihex_detect(const char *text);

/* The bytes from address 0 to the highest one given, with FF in the gaps, which are counted in
 * *@n_gaps if given. Returns NULL with errors in @report. */
GByteArray *lut_ihex_parse(const char *text, guint *n_gaps, LutReport *report);
