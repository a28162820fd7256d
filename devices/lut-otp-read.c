#include "devices/lut-otp-read.h"

#include <string.h>

#include "lib/lut-align.h"

gboolean lut_device_enter_program_mode(const LutDevice *self, GError **error)
{
    return lut_device_reset(self, error) && lut_device_command(self, "pgm", error);
}

/* The bytes as received: one more than the OTP has, unless no dummy can come. */
static guint raw_size(const LutController *controller)
{
    return controller->programming.size + (controller->programming.dummy != LUT_DUMMY_NO);
}

static guint8 *read_raw(const LutDevice *self, GError **error)
{
    const LutController *controller = self->panel->controller;
    g_autofree guint8 *raw = g_malloc(raw_size(controller));
    if (!lut_device_enter_program_mode(self, error) ||
        !lut_link_read(self->link, lut_controller_register(controller, "rotp")->opcode, raw,
                       raw_size(controller), error))
        return NULL;
    return g_steal_pointer(&raw);
}

/* Copies the OTP out of @raw. Returns FALSE if the dummy byte had to be assumed. */
static gboolean align(const LutController *controller, const guint8 *raw, const guint8 *hint,
                      guint8 *otp)
{
    LutDummy dummy = controller->programming.dummy;
    if (dummy == LUT_DUMMY_UNKNOWN)
        dummy = lut_align_find_dummy(controller, raw, hint);
    memcpy(otp, raw + (dummy != LUT_DUMMY_NO), controller->programming.size);
    return dummy != LUT_DUMMY_UNKNOWN;
}

gboolean lut_device_read_otp_once(const LutDevice *self, const guint8 *hint, guint8 *otp,
                                  GError **error)
{
    g_autofree guint8 *raw = read_raw(self, error);
    if (raw != NULL)
        align(self->panel->controller, raw, hint, otp);
    return raw != NULL;
}

static gboolean check_same(const LutController *controller, const guint8 *first,
                           const guint8 *second, GError **error)
{
    for (guint at = 0; at < controller->programming.size; at++)
        if (first[at] != second[at])
            return lut_fail(error, LUT_ERROR_LINK,
                            "two reads of the OTP differ, first at 0x%03X (%02X, then %02X): the "
                            "link is not reliable; check the contacts and shorten the wires",
                            at, first[at], second[at]);
    return TRUE;
}

static guint8 *read_twice(const LutDevice *self, const guint8 *hint, LutReport *report,
                          GError **error)
{
    const LutController *controller = self->panel->controller;
    g_autofree guint8 *first = g_malloc(controller->programming.size);
    g_autofree guint8 *second = g_malloc(controller->programming.size);
    lut_device_progress(self, 0, "proving the link");
    if (!lut_device_prove(self, error))
        return NULL;
    lut_device_progress(self, 30, "reading the OTP");
    if (!lut_device_read_otp_once(self, hint, first, error))
        return NULL;
    lut_device_progress(self, 65, "reading the OTP again");
    g_autofree guint8 *raw = read_raw(self, error);
    if (raw == NULL)
        return NULL;
    gboolean aligned = align(controller, raw, hint, second);
    /* A panel that lost contact after the proof would have read as blank, twice. */
    if (!check_same(controller, first, second, error) || !lut_device_identify(self, error))
        return NULL;
    if (!aligned && report != NULL)
        g_clear_pointer(&lut_report_add(report, LUT_SEVERITY_WARNING, "dummy-assumed", NULL,
                                        "nothing in this OTP shows whether the %s sends a dummy "
                                        "byte first; assumed that it does",
                                        controller->info.name)
                             ->file,
                        g_free);
    return g_steal_pointer(&first);
}

guint8 *lut_device_read_otp(const LutDevice *self, const guint8 *hint, LutReport *report,
                            GError **error)
{
    guint8 *otp = read_twice(self, hint, report, error);
    lut_device_release(self);
    return otp;
}
