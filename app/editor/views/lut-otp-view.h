/* The OTP of the project or of the chip that was read, and the choice of backups. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_OTP_VIEW (lut_otp_view_get_type())
G_DECLARE_FINAL_TYPE(LutOtpView, lut_otp_view, LUT, OTP_VIEW, LutView)
