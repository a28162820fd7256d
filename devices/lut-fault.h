/* Seeded faults, as a decorator around the emulator's link. */
#pragma once

#include "devices/lut-emu.h"

typedef enum {
    /* These stay with the chip, for a later link too. */
    LUT_FAULT_NO_PANEL,
    LUT_FAULT_STUCK_BUSY,
    LUT_FAULT_STUCK_1,  /* a bit never burns */
    LUT_FAULT_STUCK_0,  /* a bit is burned, unasked */
    LUT_FAULT_WEAK_BIT, /* a bit takes several pulses */
    LUT_FAULT_BROKEN_GLASS,
    /* These end with the link. */
    LUT_FAULT_FLIPPED_READ, /* one bit of the next read */
    LUT_FAULT_NO_VPP,
    LUT_FAULT_LINK_LOST,  /* every operation fails from then on; VPP goes, the supply stays */
    LUT_FAULT_POWER_LOST, /* the same, and the panel's supply goes too */
    LUT_N_FAULTS,
    /* For each panel, a seeded one of those from a stuck BUSY to a flipped read. */
    LUT_FAULT_ANY = LUT_N_FAULTS,
} LutFaultKind;

/* By LutFaultKind; NULL-terminated. */
extern const char *const lut_fault_names[];

/* When a link or its power is lost. The operation fails in each case. */
typedef enum {
    LUT_FAULT_BEFORE, /* the operation has no effect */
    LUT_FAULT_DURING, /* a seeded part of a pulse or a write has; any other has none */
    LUT_FAULT_AFTER,  /* it has its whole effect */
} LutFaultMoment;

/* Which operations a fault's `at` counts. */
typedef enum {
    LUT_FAULT_AT_OPERATION,
    LUT_FAULT_AT_PULSE,
    LUT_FAULT_AT_OTP_READ, /* a read that is longer than any register */
    LUT_N_FAULT_UNITS,
} LutFaultUnit;

/* Plain data. Zero is a good value for all but the kind. */
typedef struct {
    LutFaultKind kind;
    guint at; /* the operation at which it strikes, from 0; in a tray, for each panel anew */
    LutFaultMoment moment;
    guint32 seed;
    /* Without a place, the seed picks one: for a bit that is stuck at 1 or weak, among those that
     * the next pulse tries. */
    gboolean placed;
    guint address, bit;
    guint pulses; /* that a weak bit needs; 0 is 2 */
    LutFaultUnit unit;
} LutFault;

/* Takes over @emu, and adds no fault yet. The functions below take the result, or a decorator
 * around it. */
LutLink *lut_fault_link_new(LutLink *emu);

void lut_fault_add(LutLink *link, const LutFault *fault);

/* Gives each panel its faults only with a seeded chance of @percent. */
void lut_fault_set_rate(LutLink *link, guint percent, guint32 seed);

/* The LutFault list of a `fault=` value, such as "weak-bit:0A3.2:3+link-lost:after@40". */
GArray *lut_fault_parse(const char *text, const LutPanel *panel, GError **error);

/* How many operations have been asked for, which is the range of a sweep. */
guint lut_fault_n_operations(LutLink *link);

/* How many faults have struck. */
guint lut_fault_n_struck(LutLink *link);
