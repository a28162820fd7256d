/* OTP contents in files: raw bytes, Intel HEX, or hex text as people paste it. */
#pragma once

#include "lib/lut-image.h"
#include "lib/lut-report.h"

/* Whether @content is a project rather than OTP bytes in any form. */
gboolean lut_dump_is_project(GBytes *content);

/* The OTP bytes in a file's @content. Intel HEX may leave blank bytes out, so with a @controller
 * it is filled up to the size of the OTP; with NULL, or where it is another controller's whole OTP,
 * it ends at its last byte. Returns NULL with errors in @report. */
GBytes *lut_dump_parse(GBytes *content, const LutController *controller, LutReport *report);

/* The same from a file, which becomes the source of @report. */
GBytes *lut_dump_load(const char *path, const LutController *controller, LutReport *report);

/* Refuses a dump of the wrong size, one that is clearly shifted by a dummy byte, and one that is
 * clearly another controller's; the error says which. Bytes that fit no known map pass. @bank, if
 * not -1, is one that is meant to be read although it may not be in force. */
gboolean lut_dump_diagnose(GBytes *dump, const LutController *controller, gint bank,
                           LutReport *report);

/* A vendor's image or an earlier dump, to burn or to verify against. Refuses what
 * lut_dump_diagnose() does, and warns if the chip could not refresh from it. */
LutImage *lut_dump_to_image(GBytes *dump, const LutController *controller, LutReport *report);
