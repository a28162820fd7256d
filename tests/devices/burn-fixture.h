/* A burn from start to end on an emulated chip, for the burn tests and the fault sweep. */
#pragma once

#include "devices/lut-burn.h"
#include "devices/lut-fault.h"

typedef struct {
    LutBurnResult result;
    GError *error;
    guint n_operations;
    guint n_struck;
} Attempt;

void attempt_clear(Attempt *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, attempt_clear)

/* Reads, plans and burns over a new link, which has @fault and writes to @trace if given. */
Attempt attempt_burn(LutChip *chip, const LutImage *image, const LutFault *fault, GString *trace);

/* A burn that must verify with no protocol violation. */
void assert_burns(LutChip *chip, const LutImage *image, GString *trace);

/* Whether the chip would refresh from exactly @image; judged without the code under test. */
gboolean chip_runs(LutChip *chip, const LutImage *image);

/* Random bytes for the IST7163, whose map is unknown. */
LutImage *vendor_image(guint length);

/* A JD79686 image of two segments, with a backup in @slot unless that is 0. */
LutImage *backup_image(guint slot);
