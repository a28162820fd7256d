#include "devices/lut-usb-session.h"

#include <string.h>

#include "lib/lut-words.h"

/* On top of the time that a frame's operations take. Generous, for a host under load. */
#define PATIENCE_MS 3000
#define ATTEMPTS 3

typedef struct {
    LutWireStatus status;
    guint detail;
} Outcome;

char *lut_usb_version_to_string(guint16 bcd)
{
    return g_strdup_printf("%x.%x.%x", bcd >> 8, bcd >> 4 & 15, bcd & 15);
}

static gboolean is_refusal(LutWireStatus status)
{
    return status >= LUT_WIRE_DAMAGED && status <= LUT_WIRE_MALFORMED;
}

static char *describe(Outcome outcome)
{
    LutNumberText volts = lut_milli(outcome.detail);
    switch (outcome.status) {
    case LUT_WIRE_DAMAGED:
        return g_strdup("keeps receiving damaged data; try another cable or port");
    case LUT_WIRE_NO_SESSION:
    case LUT_WIRE_STOPPED:
        return g_strdup("was reset or suspended, and has switched the panel off");
    case LUT_WIRE_UNPOWERED:
        return g_strdup("has the panel switched off");
    case LUT_WIRE_NO_REFERENCE:
        return g_strdup_printf("cannot measure VPP, so it leaves it off: the 2.5 V reference on "
                               "GP27 reads %s V",
                               volts.text);
    case LUT_WIRE_VPP_STUCK:
        return g_strdup_printf("measures %s V on VPP with the switch off, and keeps the panel off; "
                               "disconnect the VPP supply, then check the switch and the "
                               "discharge resistor",
                               volts.text);
    case LUT_WIRE_VPP_CUT:
        return g_strdup_printf("cut VPP off at %s V, %s", volts.text,
                               outcome.detail > LUT_WIRE_VPP_MAX_MV
                                   ? "above the absolute maximum of 8 V; check the VPP supply"
                                   : "because the pulse ran past its deadline");
    default:
        return g_strdup_printf("rejected a request (status %u, detail %u); this is a bug in lutc",
                               outcome.status, outcome.detail);
    }
}

static gboolean parse_reply(const LutUsbSession *self, const guint8 *reply, gsize size,
                            LutUsbRequest *request, Outcome *outcome)
{
    if (size < LUT_WIRE_BARE_REPLY)
        return FALSE;
    gsize checked = size - LUT_WIRE_CRC_SIZE;
    if (reply[0] != LUT_WIRE_MAGIC || reply[1] != LUT_WIRE_REPLY ||
        lut_wire_get16(reply + LUT_WIRE_AT_SIZE) != checked - LUT_WIRE_HEADER_SIZE ||
        lut_wire_get32(reply + LUT_WIRE_AT_SEQUENCE) != self->sequence ||
        lut_wire_get32(reply + checked) != lut_wire_crc(0, reply, checked))
        return FALSE;
    const guint8 *end = reply + checked - LUT_WIRE_OUTCOME_SIZE;
    *outcome = (Outcome){end[0], lut_wire_get16(end + 1)};
    if (is_refusal(outcome->status))
        return TRUE;
    if (size != request->results_size + LUT_WIRE_BARE_REPLY)
        return FALSE;
    if (request->results_size > 0)
        memcpy(request->results, reply + LUT_WIRE_HEADER_SIZE, request->results_size);
    return TRUE;
}

static gboolean attempt(LutUsbSession *self, LutUsbRequest *request, Outcome *outcome,
                        GError **error)
{
    LutUsbPipe *pipe = self->pipe;
    if (!self->in_step && !pipe->resync(pipe, error))
        return FALSE;
    self->in_step = FALSE;

    gsize checked = LUT_WIRE_HEADER_SIZE + request->size;
    g_autofree guint8 *frame = g_malloc(checked + LUT_WIRE_CRC_SIZE);
    lut_wire_put_header(frame, LUT_WIRE_REQUEST, request->size, self->sequence);
    memcpy(frame + LUT_WIRE_HEADER_SIZE, request->ops, request->size);
    lut_wire_put32(frame + checked, lut_wire_crc(0, frame, checked));

    gsize size = request->results_size + LUT_WIRE_BARE_REPLY;
    g_autofree guint8 *reply = g_malloc(size);
    request->settled = FALSE;
    if (!pipe->send(pipe, frame, checked + LUT_WIRE_CRC_SIZE, PATIENCE_MS, error) ||
        !pipe->receive(pipe, reply, &size, PATIENCE_MS + request->duration_ms, error))
        return FALSE;
    if (!parse_reply(self, reply, size, request, outcome)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "a damaged reply");
        return FALSE;
    }
    request->settled = TRUE;
    self->in_step = outcome->status != LUT_WIRE_DAMAGED;
    return TRUE;
}

static gboolean fail_unanswered(const LutUsbSession *self, const GError *cause, GError **error)
{
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED))
        return lut_fail(error, LUT_ERROR_LINK, "the bridge at port %s was unplugged, or restarted",
                        self->port);
    return lut_fail(error, LUT_ERROR_LINK,
                    "the bridge at port %s gave no answer (%s); check the cable, or plug the "
                    "bridge in again",
                    self->port, cause->message);
}

gboolean lut_usb_session_exchange(LutUsbSession *self, LutUsbRequest *request, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Outcome outcome = {LUT_WIRE_OK};
    if (request->results_size > 0)
        memset(request->results, 0, request->results_size);
    request->settled = TRUE;
    self->sequence++;
    /* Cleaning up after a dead bridge should not take the full patience for each step. */
    for (guint left = self->silent ? 1 : ATTEMPTS; left > 0; left--) {
        g_clear_error(&cause);
        if (attempt(self, request, &outcome, &cause) && outcome.status != LUT_WIRE_DAMAGED)
            break;
        if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED) ||
            (request->once && !request->settled))
            break;
    }
    self->silent = cause != NULL;
    if (cause != NULL)
        return fail_unanswered(self, cause, error);
    if (outcome.status == LUT_WIRE_OK)
        return TRUE;
    g_autofree char *text = describe(outcome);
    return lut_fail(error, LUT_ERROR_LINK, "the bridge at port %s %s", self->port, text);
}

LutUsbSession *lut_usb_session_new(LutUsbPipe *pipe, const char *port, GError **error)
{
    g_autoptr(LutUsbSession) self = g_new0(LutUsbSession, 1);
    self->pipe = pipe;
    self->port = g_strdup(port);
    /* So that a reply that an earlier host left behind cannot pass for ours. */
    self->sequence = g_random_int();
    LutUsbRequest request = {(const guint8[]){LUT_WIRE_HELLO}, 1, .results = (guint8 *)&self->hello,
                             .results_size = sizeof self->hello};
    return lut_usb_session_exchange(self, &request, error) ? g_steal_pointer(&self) : NULL;
}

void lut_usb_session_free(LutUsbSession *self)
{
    self->pipe->free(self->pipe);
    g_free(self->port);
    g_free(self);
}

gboolean lut_usb_session_enter_bootloader(LutUsbSession *self, GError **error)
{
    LutUsbRequest request = {(const guint8[]){LUT_WIRE_BOOTLOADER}, 1};
    return lut_usb_session_exchange(self, &request, error);
}

gboolean lut_usb_session_require(const LutUsbSession *self, guint32 capabilities, GError **error)
{
    const LutWireHello *hello = &self->hello;
    if (hello->protocol == LUT_WIRE_VERSION &&
        (lut_wire_get32(hello->capabilities) & capabilities) == capabilities)
        return TRUE;
    g_autofree char *version = lut_usb_version_to_string(lut_wire_get16(hello->firmware));
    return lut_fail(error, LUT_ERROR_LINK,
                    "the bridge at port %s has firmware %s, which is too %s for this lutc; run "
                    "`lutc devices --bootloader %s`, then copy this lutc's lutc-bridge.uf2 onto "
                    "the drive RPI-RP2",
                    self->port, version, hello->protocol > LUT_WIRE_VERSION ? "new" : "old",
                    self->port);
}
