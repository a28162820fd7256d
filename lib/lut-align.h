/* Whether a read of the OTP starts with a dummy byte, for controllers whose sources disagree. */
#pragma once

#include "lib/lut-controller.h"

/* Judges @raw, one byte longer than the OTP, by its content. @hint, which may be NULL, is a whole
 * OTP that the chip may hold in part. Returns LUT_DUMMY_UNKNOWN if the content does not say. */
LutDummy lut_align_find_dummy(const LutController *controller, const guint8 *raw,
                              const guint8 *hint);
