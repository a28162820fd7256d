/* Building tables from phases of any length, for the edits that change a waveform's timing. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-waveform.h"

typedef struct {
    LutLevel level;
    guint frames;
} LutPhase;

/* Appends @repeat passes of @phases: as one stage where they fit in one, and otherwise split at
 * 255 frames and unrolled. Returns FALSE past LUT_MAX_STAGES. */
gboolean lut_phases_append(LutTable *table, const LutPhase *phases, guint n_phases, guint repeat);

/* Appends the stages of @source from index @first on, as they are. */
gboolean lut_phases_copy(LutTable *table, const LutTable *source, guint first);

/* Whether an option holds a bit for each stage, so that stages cannot move without it. */
gboolean lut_phases_are_pinned(const LutWaveform *waveform);

/* Moves those bits in @segment up for one new first stage. @waveform is that of @segment. */
void lut_phases_shift_pins(LutSegment *segment, const LutWaveform *waveform);

/* Makes table @id fit the controller of @waveform, if need be by packing its phases more tightly,
 * which changes no frame. A table that was not @complete when it was built never fits. */
gboolean lut_phases_fit(LutTable *table, gboolean complete, const LutWaveform *waveform,
                        LutTableId id, GError **error);
