/* An OTP's content as an annotated map, to list or to draw. */
#pragma once

#include "lib/lut-controller.h"

typedef enum {
    LUT_REGION_HEADER, /* the check code, version, boundaries, default block or border */
    LUT_REGION_RANGE,
    LUT_REGION_BACKUP, /* a range past those in use that can stand in for one */
    LUT_REGION_USER,
    LUT_REGION_MAKER,
    LUT_REGION_OTHER, /* reserved, known only by name, or not mapped */
} LutRegionKind;

typedef enum {
    LUT_REGION_BLANK,
    LUT_REGION_IN_FORCE,   /* programmed, and the chip runs from it */
    LUT_REGION_PROGRAMMED, /* programmed, but not known to take part in a refresh */
} LutRegionState;

typedef enum {
    LUT_BANK_BLANK,
    LUT_BANK_IN_FORCE,
    LUT_BANK_HIDDEN,     /* valid, but the chip prefers the other one */
    LUT_BANK_RETIRED,    /* its check code was cleared */
    LUT_BANK_UNFINISHED, /* it has data, but no check code yet */
} LutBankState;

/* By their enums, in plain words. */
extern const char *const lut_region_kind_names[];
extern const char *const lut_region_state_names[];
extern const char *const lut_bank_state_names[];

typedef struct {
    LutSpan span; /* in the whole OTP */
    gint bank;    /* or -1 */
    gint range;   /* of a range or backup; else -1 */
    LutRegionKind kind;
    LutRegionState state;
    char *name;   /* such as "range 2" or "default block" */
    char *detail; /* such as "11 to 15 C, 50 Hz, 36 frames"; may be empty, never NULL */
} LutRegion;

/* The LutRegion list that covers all of @otp, in address order. @mode applies to a bank that does
 * not store its own. */
GArray *lut_otp_regions(const LutController *controller, const guint8 *otp, LutMode mode);

LutBankState lut_otp_bank_state(const LutOtpMap *map, const guint8 *otp, guint bank);

/* What can still be burned, such as "1 more waveform (bank 1); backup 2". */
char *lut_otp_describe_room(const LutController *controller, const guint8 *otp);
