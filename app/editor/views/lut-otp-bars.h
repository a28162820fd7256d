/* The banks of an OTP as bars of regions, and the bytes of one region. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_OTP_BARS (lut_otp_bars_get_type())
G_DECLARE_FINAL_TYPE(LutOtpBars, lut_otp_bars, LUT, OTP_BARS, LutView)

/* Shows a copy of @otp, or nothing for NULL. With @of_project, its ranges are the segments. */
void lut_otp_bars_show(LutOtpBars *self, const guint8 *otp, gboolean of_project);
