/* Carrying a plan out. The whole flow, for every front end:
 *
 *   lut_burn_check_image()  before any device is opened
 *   lut_device_read_otp()   proves the link
 *   lut_plan_new()
 *   lut_burn_check_plan()   then show lut_plan_describe(), ask, and keep the evidence
 *   lut_burn_run()
 */
#pragma once

#include "devices/lut-otp-read.h"
#include "lib/lut-plan.h"

/* How often a step is pulsed again for bits that did not take. */
#define LUT_BURN_MAX_RETRIES 2

typedef enum {
    LUT_OUTCOME_VERIFIED,
    LUT_OUTCOME_IDENTICAL,
    LUT_OUTCOME_PLANNED, /* a dry run */
    LUT_OUTCOME_REFUSED,
    LUT_OUTCOME_CANCELLED,
    LUT_OUTCOME_FAILED,
    LUT_OUTCOME_UNKNOWN, /* the link was lost after a pulse may have gone out */
} LutOutcome;

/* By LutOutcome; NULL-terminated. */
extern const char *const lut_outcome_names[];

/* The outcome of an @error from before lut_burn_run(). */
LutOutcome lut_outcome_for_error(const GError *error);

/* Start it zeroed. */
typedef struct {
    LutOutcome outcome;
    const char *cause; /* of a failure: "link", "changed", "vpp", "mismatch" or "status" */
    gboolean touched;  /* a pulse went out, or may have */
    guint vpp_mv;      /* as last measured */
    guint pulses, retries;
    guint8 *after;      /* the whole OTP as last read, or NULL if that is not known */
    GArray *mismatches; /* LutMismatch, after a failed verify; else NULL */
} LutBurnResult;

void lut_burn_result_clear(LutBurnResult *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutBurnResult, lut_burn_result_clear)

/* Refusals, as LUT_ERROR_REFUSED: a conflict, or a guess about to go into real silicon. @vpp_mv
 * is the user's VPP level for a controller whose own is unknown, and otherwise 0. */
gboolean lut_burn_check_image(const LutImage *image, gboolean emulated, guint vpp_mv,
                              GError **error);
gboolean lut_burn_check_plan(const LutPlan *plan, gboolean emulated, guint vpp_mv, GError **error);

/* Warns of signs of a wrong file or a wrong panel, and of bytes of @image that are left out. */
void lut_burn_warn(const LutImage *image, const LutPlan *plan, LutReport *report);

/* Saves what the chip held to @path, or with NULL to a new file under $XDG_STATE_HOME/lutc/before.
 * A file with content is never replaced: @path then gets ".1", ".2" and so on. Returns the path. */
char *lut_burn_save_before(const LutDevice *device, const LutPlan *plan, const char *path,
                           GError **error);

/* Checks the plan, makes sure that the chip still holds what it was made from, burns and verifies
 * each step, and releases the device. Returns TRUE for verified or identical; @result is filled
 * either way. The error is LUT_ERROR_BURN if and only if result->touched. Cancelling works only
 * until the first pulse: after it, finishing is the safest thing to do. */
gboolean lut_burn_run(const LutDevice *device, const LutPlan *plan, guint vpp_mv,
                      LutBurnResult *result, GError **error);
