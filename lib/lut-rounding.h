/* Rounds a set of lengths to whole frames so that given sums of them stay 0. */
#pragma once

#include <glib.h>

#define LUT_ROUNDING_MAX_SUMS 12

typedef struct {
    gint64 ideal; /* in thousandths of a frame */
    gint64 weights[LUT_ROUNDING_MAX_SUMS];
    guint frames; /* the result; at least 1 */
} LutLength;

/* Rounds each length to the nearest, then moves some by a frame or a few for as long as that
 * brings the weighted sums nearer to 0. They may not get there. */
void lut_rounding_solve(LutLength *lengths, guint n_lengths);
