/* The one interface to a panel. The emulator, the USB bridge and the decorators (trace, dry run,
 * faults) each implement a single function that runs one operation. A link knows pins and bytes,
 * and nothing of any controller. One thread uses a link at a time. */
#pragma once

#include <gio/gio.h>

#include "lib/lut-error.h"

/* After a pulse, VPP must fall below this before anything else happens. */
#define LUT_VPP_SAFE_MV 3000
/* The controllers' absolute maximum; no window may reach past it. */
#define LUT_VPP_MAX_MV 8000

typedef enum {
    LUT_OP_CLOCKS,  /* set the SPI clocks */
    LUT_OP_POWER,   /* switch the panel's supply */
    LUT_OP_RESET,   /* hold reset low, then high */
    LUT_OP_WRITE,   /* an opcode and its data */
    LUT_OP_READ,    /* an opcode, then bytes back */
    LUT_OP_WAIT,    /* until BUSY is high */
    LUT_OP_DELAY,   /* let time pass */
    LUT_OP_PULSE,   /* the only way to raise VPP */
    LUT_OP_FIXTURE, /* set the lights, poll the button */
    LUT_OP_FLUSH,   /* finish whatever is queued */
} LutOpKind;

typedef struct {
    guint timeout_ms;
    GCancellable *cancellable; /* may be NULL */
    /* Results. Running out of time is a result, not an error. */
    gboolean was_busy; /* BUSY was low at some time since the last opcode or reset */
    gboolean timed_out;
    guint64 busy_us;
} LutWait;

/* VPP on; settle; measure; only inside the window send the opcode, hold, and wait for BUSY; VPP
 * off; wait for it to fall. VPP is off when the operation returns, whatever happened. */
typedef struct {
    guint8 opcode;
    gboolean measure_only; /* send no opcode at any level */
    guint min_mv, max_mv;
    guint settle_ms;
    guint hold_ms;    /* the least time between the opcode and VPP off */
    guint timeout_ms; /* the most, if BUSY stays low */
    /* Results. A level outside the window and a timeout are results, not errors. */
    gboolean sent; /* the opcode went out; after an error, it may have */
    gboolean timed_out;
    guint vpp_mv;
    gboolean held_back; /* after an error: the link knows that the opcode did not go out */
} LutPulse;

typedef enum {
    LUT_LIGHT_OFF,
    LUT_LIGHT_BUSY,
    LUT_LIGHT_PASS,
    LUT_LIGHT_FAIL,
} LutLight;

typedef struct {
    LutLight light;
    /* Results */
    gboolean pressed;   /* the start button, since the last poll */
    gboolean exhausted; /* an emulated tray has fed its last panel, and that is gone */
} LutFixture;

typedef struct {
    LutOpKind kind;
    union {
        struct {
            guint write_hz, read_hz; /* upper limits */
        } clocks;
        gboolean power_on;
        struct {
            guint low_ms, high_ms;
        } reset;
        struct {
            guint8 opcode;
            const guint8 *data;
            gsize size;
        } write;
        struct {
            guint8 opcode;
            guint wait_ms; /* if not 0, wait this long at most for BUSY after the opcode */
            guint8 *data;  /* as received, any dummy included */
            gsize size;
        } read;
        LutWait wait;
        guint delay_ms;
        LutPulse pulse;
        LutFixture fixture;
    };
} LutOp;

typedef struct LutLink LutLink;

typedef struct {
    /* An operation with no results may be queued, and its failure reported by a later one.
     * Errors are LUT_ERROR_LINK, LUT_ERROR_CANCELLED from a wait, or a decorator's own. */
    gboolean (*run)(LutLink *link, LutOp *op, GError **error);
    /* Releases what the implementation holds; may be NULL. */
    void (*finalize)(LutLink *link);
} LutLinkClass;

/* The first member of each implementation's own struct. */
struct LutLink {
    const LutLinkClass *klass;
    char *name; /* such as "emu" or "usb:port=1-2.3" */
    gboolean emulated;
    LutLink *inner; /* what a decorator wraps and owns, or NULL */
};

/* For implementations: a zeroed struct of @size bytes. A decorator takes over @inner, with its
 * name and whether it is emulated. */
gpointer lut_link_alloc(const LutLinkClass *klass, gsize size, const char *name, gboolean emulated);
gpointer lut_link_wrap(const LutLinkClass *klass, gsize size, LutLink *inner);

/* The link of class @klass among @self and those that it wraps, or NULL. */
gpointer lut_link_find(LutLink *self, const LutLinkClass *klass);

void lut_link_free(LutLink *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutLink, lut_link_free)

gboolean lut_link_run(LutLink *self, LutOp *op, GError **error);

gboolean lut_link_set_clocks(LutLink *self, guint write_hz, guint read_hz, GError **error);
gboolean lut_link_set_power(LutLink *self, gboolean on, GError **error);
gboolean lut_link_reset(LutLink *self, guint low_ms, guint high_ms, GError **error);
gboolean lut_link_write(LutLink *self, guint8 opcode, const guint8 *data, gsize size,
                        GError **error);
gboolean lut_link_read(LutLink *self, guint8 opcode, guint8 *data, gsize size, GError **error);
gboolean lut_link_wait(LutLink *self, LutWait *wait, GError **error);
gboolean lut_link_delay(LutLink *self, guint ms, GError **error);
gboolean lut_link_pulse(LutLink *self, LutPulse *pulse, GError **error);
gboolean lut_link_fixture(LutLink *self, LutFixture *fixture, GError **error);
gboolean lut_link_flush(LutLink *self, GError **error);
