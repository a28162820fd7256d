/* Frames to and from a bridge, over any pipe: numbering, checking and trying again. */
#pragma once

#include <gio/gio.h>

#include "firmware-bridge/lut-protocol.h"
#include "lib/lut-error.h"

typedef struct LutUsbPipe LutUsbPipe;

/* A pair of bulk endpoints. G_IO_ERROR_CONNECTION_CLOSED means that the bridge is gone; after
 * any other error, it is worth another try. */
struct LutUsbPipe {
    gboolean (*send)(LutUsbPipe *self, const guint8 *data, gsize size, guint timeout_ms,
                     GError **error);
    /* Ends after *@size bytes or a short packet, and sets *@size to what came. */
    gboolean (*receive)(LutUsbPipe *self, guint8 *data, gsize *size, guint timeout_ms,
                        GError **error);
    /* Empties both endpoints, at both ends. */
    gboolean (*resync)(LutUsbPipe *self, GError **error);
    void (*free)(LutUsbPipe *self);
};

typedef struct {
    const guint8 *ops;
    gsize size;
    guint duration_ms; /* the longest that the operations can take */
    gboolean once;     /* never send it again, unless the bridge says that it did not run */
    guint8 *results;
    gsize results_size;
    gboolean settled; /* result: even after an error, it is known what ran and what did not */
} LutUsbRequest;

typedef struct {
    LutUsbPipe *pipe;
    char *port;
    LutWireHello hello;
    guint32 sequence;
    gboolean in_step; /* the pipe holds nothing of an earlier frame */
    gboolean silent;  /* the last frame got no answer */
} LutUsbSession;

/* Takes over @pipe, and greets the bridge whatever its protocol version. Errors, here and below,
 * are LUT_ERROR_LINK and name @port. */
LutUsbSession *lut_usb_session_new(LutUsbPipe *pipe, const char *port, GError **error);
void lut_usb_session_free(LutUsbSession *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutUsbSession, lut_usb_session_free)

/* Has the bridge run a request, at most once. Results of operations that did not run are 0. */
gboolean lut_usb_session_exchange(LutUsbSession *self, LutUsbRequest *request, GError **error);

gboolean lut_usb_session_enter_bootloader(LutUsbSession *self, GError **error);

/* Fails unless the firmware speaks this protocol and has all the LutWireCapability bits. */
gboolean lut_usb_session_require(const LutUsbSession *self, guint32 capabilities, GError **error);

/* A firmware version such as "0.1.0", from its binary-coded decimal. */
char *lut_usb_version_to_string(guint16 bcd);
