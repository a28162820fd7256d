/* How well bytes fit a controller's OTP map: the evidence for telling dumps apart. */
#pragma once

#include "lib/lut-controller.h"

/* More than any bank can have. */
#define LUT_OTP_NO_FIT 100

/* Whether the boundaries of @bank rise, up to that of the last range in use. */
gboolean lut_otp_boundaries_in_order(const LutOtpMap *map, const guint8 *bank);

/* Weighs what a factory would not have burned into @bank (-1: the one in force) of the whole
 * @otp, of which only @size bytes are known: 0 for a bank as the map describes it, 1 for a small
 * oddity, and LUT_OTP_NO_FIT without a map or a bank. */
guint lut_otp_misfit(const LutController *controller, const guint8 *otp, guint size, gint bank);

/* The mode that @bank stores, or else the one whose layout fits its ranges best; @usual on a tie.
 */
LutMode lut_otp_likely_mode(const LutController *controller, const guint8 *bank, LutMode usual);
