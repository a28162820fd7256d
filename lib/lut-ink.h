/* How a pixel answers its drive: the one model behind the preview and the emulator's screen.
 *
 * It is UNCALIBRATED. It shows which way a table moves a pixel and whether it is likely to get
 * there; it knows nothing of temperature or of a particular glass, and must never decide a burn. */
#pragma once

#include "lib/lut-drive.h"

/* The ends of the range in L*, from the panel datasheets. */
#define LUT_INK_BLACK_LIGHTNESS 13.0
#define LUT_INK_WHITE_LIGHTNESS 65.0

/* One pixel between refreshes. Plain data. */
typedef struct {
    double white; /* 0 is black, 1 is white */
    double red;   /* how much of that a nominal red covers, from 0 to 1 */
} LutInk;

/* A pixel that is fully @color. Yellow, which no table drives, is white. */
LutInk lut_ink_of(LutColor color);

/* Runs one refresh of table @id, which may be LUT_TABLE_NONE. The cost grows with the number of
 * phases that run, not with their frames. In bwr mode VDHR brings up red. */
void lut_ink_apply(LutInk *self, const LutWaveform *waveform, LutTableId id);

/* The same, and stores the pixel at @n_samples evenly spaced times, the first at the start of the
 * refresh and the last at its end. @n_samples is 0, or at least 2. */
void lut_ink_trace(LutInk *self, const LutWaveform *waveform, LutTableId id, LutInk *samples,
                   guint n_samples);

/* L*, between the two ends above. */
double lut_ink_lightness(const LutInk *self);

/* sRGB for display, with the panel's white shown as paper. */
void lut_ink_rgb(const LutInk *self, guint8 rgb[3]);
