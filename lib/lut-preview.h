/* What one refresh does to each kind of pixel, by the uncalibrated model of lut-ink.h. */
#pragma once

#include "lib/lut-ink.h"

#define LUT_PREVIEW_N_SAMPLES 257
#define LUT_PREVIEW_MAX_TRANSITIONS 9

/* To be shown wherever a preview is. */
#define LUT_PREVIEW_CAVEAT "uncalibrated model, not a measurement"

typedef struct {
    LutColor from, to;
    LutTableId table; /* LUT_TABLE_NONE: the pixel is held at ground */
    LutInk end;
    LutInk samples[LUT_PREVIEW_N_SAMPLES]; /* evenly spaced from time 0 to duration_us */
} LutTransition;

/* Plain data. */
typedef struct {
    guint frames;
    guint64 duration_us;
    guint n_colors;      /* 2, or 3 with red */
    guint n_transitions; /* n_colors squared: those to white, to black, and to red */
    LutTransition transitions[LUT_PREVIEW_MAX_TRANSITIONS];
} LutPreview;

void lut_preview_init(LutPreview *self, const LutWaveform *waveform);

/* A colour that the mode lacks counts as black. */
const LutTransition *lut_preview_transition(const LutPreview *self, LutColor from, LutColor to);
