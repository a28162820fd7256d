/* The controller's own measurement of the VCOM level that its glass needs. */
#pragma once

#include "devices/lut-device.h"

typedef struct {
    guint code;        /* as read; VCOM_DC takes the same codes */
    gint mv;           /* the value for a project's vcom_dc */
    gboolean at_limit; /* an end of the controller's range, so the true level may lie beyond */
} LutVcom;

/* Fails with LUT_ERROR_REFUSED if the controller has no such measurement. */
gboolean lut_vcom_check_support(const LutController *controller, GError **error);

/* Proves the link, measures, and releases the device. It takes about 5 s, can be cancelled, and
 * neither raises VPP nor touches the OTP. */
gboolean lut_vcom_measure(const LutDevice *device, LutVcom *result, GError **error);
