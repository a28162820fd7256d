/* The one error domain. A code says what the caller may assume about the chip. */
#pragma once

#include <glib.h>

#define LUT_ERROR (lut_error_quark())

typedef enum {
    LUT_ERROR_INPUT,     /* bad usage or bad input */
    LUT_ERROR_REFUSED,   /* a rule forbids it; the chip is untouched */
    LUT_ERROR_CANCELLED, /* the user stopped it; the chip is untouched */
    LUT_ERROR_LINK,      /* no bridge, no panel, or a link fault */
    LUT_ERROR_BURN,      /* a burn began and did not verify */
} LutError;

GQuark lut_error_quark(void);

/* Sets @error and returns FALSE, so that a failure is one statement. */
gboolean lut_fail(GError **error, LutError code, const char *format, ...) G_GNUC_PRINTF(3, 4);
