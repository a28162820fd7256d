/* OTP contents in files: raw bytes or Intel HEX. */
#pragma once

#include "lib/lut-image.h"
#include "lib/lut-report.h"

/* Whether @content is a project rather than OTP bytes in any form. */
gboolean lut_dump_is_project(GBytes *content);

/* The OTP bytes in a file's @content. Intel HEX may leave blank bytes out, so with a @controller
 * it is filled up to the size of the OTP; with NULL it ends at its last byte. Returns NULL with
 * errors in @report. */
GBytes *lut_dump_parse(GBytes *content, const LutController *controller, LutReport *report);

/* The same from a file, which becomes the source of @report. */
GBytes *lut_dump_load(const char *path, const LutController *controller, LutReport *report);

/* A vendor's image or an earlier dump, to burn or to verify against. Refuses one of the wrong
 * size, and warns if the chip could not refresh from it. */
LutImage *lut_dump_to_image(GBytes *dump, const LutController *controller, LutReport *report);
