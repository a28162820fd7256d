/* What a burn would do: a pure function of an image and of what the chip holds.
 *
 * The steps are ordered so that a power cut anywhere leaves the chip running its whole old
 * waveform or the whole new one, and so that planning again then finishes the job. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-image.h"

#define LUT_ANY_BANK (-1)

typedef enum {
    LUT_PLAN_IDENTICAL,  /* the chip already runs the image */
    LUT_PLAN_BLANK,      /* the target is blank */
    LUT_PLAN_COMPATIBLE, /* the target holds a part of the image, as after an interrupted burn */
    LUT_PLAN_CONFLICT,   /* it cannot be done */
} LutVerdict;

/* By LutVerdict. */
extern const char *const lut_verdict_names[];

typedef enum {
    LUT_STEP_DATA,       /* everything but a check code */
    LUT_STEP_BACKUP,     /* one backup block of the bank in force */
    LUT_STEP_CHECK_CODE, /* makes a bank valid */
    LUT_STEP_RETIRE,     /* clears the check code of a bank that would still win */
} LutStepKind;

/* One VPP pulse, and the verify after it. */
typedef struct {
    LutStepKind kind;
    gint bank;                 /* or LUT_ANY_BANK */
    const LutBackupSlot *slot; /* for LUT_STEP_BACKUP */
    guint n_bytes;             /* how many change */
    guint8 *after;             /* the whole OTP once the step is done */
} LutStep;

typedef struct {
    const LutController *controller;
    LutVerdict verdict;
    char *conflict;              /* why, and the way out; else NULL */
    gint old_bank;               /* in force before, or -1 */
    gint bank;                   /* in force afterwards, or -1 */
    guint banks_left;            /* afterwards */
    gboolean spends_second_bank; /* the chip had a waveform, and this replaces it */
    gboolean guessed;            /* it writes bytes whose place rests on an assumed layout */
    guint length;                /* the steps touch nothing at or past this address */
    guint8 *before;              /* the whole OTP */
    guint8 *after;
    GArray *steps; /* LutStep */
} LutPlan;

/* Plans @image against @chip, the whole OTP. @bank, unless it is LUT_ANY_BANK, is the only bank
 * that may be written. Never NULL: a burn that cannot be done is a conflict with no steps. */
LutPlan *lut_plan_new(const LutImage *image, const guint8 *chip, gint bank);
void lut_plan_free(LutPlan *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutPlan, lut_plan_free)

/* Whether burning can turn @found into @wanted. */
gboolean lut_byte_can_become(guint8 found, guint8 wanted);

/* The bytes for DTM1 that take a chip from @current to @wanted: those that are not to change are
 * FF, or what was read where the blank value is unknown. */
guint8 *lut_plan_payload(const LutController *controller, const guint8 *current,
                         const guint8 *wanted);

/* "the check code of bank 0". */
char *lut_step_describe(const LutStep *self);

/* The plan in a few lines, for the user to approve. */
char *lut_plan_describe(const LutPlan *self);
