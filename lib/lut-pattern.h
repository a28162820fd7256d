/* Test patterns. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-picture.h"

typedef enum {
    LUT_PATTERN_WHITE,
    LUT_PATTERN_BLACK,
    LUT_PATTERN_BARS,         /* one upright bar for each colour of the palette */
    LUT_PATTERN_CHECKERBOARD, /* squares of LUT_PATTERN_SQUARE pixels, black at the top left */
    LUT_PATTERN_GREYS,        /* four upright bars, from white to black */
    LUT_PATTERN_TRANSITIONS,  /* four upright bars: ww, bw, wb, bb */
    LUT_N_PATTERNS,
} LutPattern;

#define LUT_PATTERN_SQUARE 16

/* By LutPattern; NULL-terminated. */
extern const char *const lut_pattern_names[];

/* By name or by a common synonym, in any letter case. */
gboolean lut_pattern_parse(const char *name, LutPattern *pattern, GError **error);

LutPicture *lut_pattern_draw(LutPattern pattern, guint width, guint height, const LutRgb *palette,
                             guint n_colors);

/* What the glass must show first for LUT_PATTERN_TRANSITIONS to be what it says. */
LutPicture *lut_pattern_draw_before_transitions(guint width, guint height);
