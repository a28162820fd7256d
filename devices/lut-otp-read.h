/* Reading a chip's OTP. */
#pragma once

#include "devices/lut-device.h"
#include "lib/lut-report.h"

/* Proves the link, reads the whole OTP twice with the same result, and releases the device.
 * Returns programming.size bytes, to be freed with g_free().
 *
 * Where it is unknown whether a dummy byte comes first, the read is aligned on known content;
 * @hint, a whole OTP that the chip may hold in part, helps with that. If nothing decides it,
 * @report gets a warning. Both may be NULL. */
guint8 *lut_device_read_otp(const LutDevice *self, const guint8 *hint, LutReport *report,
                            GError **error);

/* Resets the chip and enters program mode. */
gboolean lut_device_enter_program_mode(const LutDevice *self, GError **error);

/* One read of the whole OTP into @otp, after a reset and with no proof of the link. */
gboolean lut_device_read_otp_once(const LutDevice *self, const guint8 *hint, guint8 *otp,
                                  GError **error);
