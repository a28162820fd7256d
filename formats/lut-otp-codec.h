/* A project as OTP bytes, by the controller's map. */
#pragma once

#include "lib/lut-image.h"
#include "lib/lut-project.h"
#include "lib/lut-report.h"

/* The image of a project that is within the limits, blank outside @bank. Returns NULL with an
 * error in @report if the controller's map cannot hold it. Whether an assumed layout may be used
 * is for the caller to decide: the image says which bytes rest on one. */
LutImage *lut_project_to_image(const LutProject *project, guint bank, LutReport *report);

/* Writes the range_size bytes of @segment, which covers temperatures up to @up_to_c. */
void lut_otp_range_encode(const LutProject *project, const LutSegment *segment, gint up_to_c,
                          guint8 *bytes);

/* Reads the settings and tables of a range in @mode, whose layout must be present, into a fresh
 * @segment. Bits that nothing names are not kept. */
void lut_otp_range_decode(const LutController *controller, LutMode mode, const guint8 *bytes,
                          LutSegment *segment);
