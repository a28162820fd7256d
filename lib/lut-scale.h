/* Derives segments for other temperatures by stretching one in time. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-project.h"

/* Factors are in thousandths. */
#define LUT_SCALE_MIN_FACTOR 10
#define LUT_SCALE_MAX_FACTOR 100000

/* Makes every phase of @segment, which runs with the registers of @project, @factor times as
 * long. What was DC-balanced stays exactly so, and a phase that passes 255 frames is split. On
 * failure the error says why, and @segment is unchanged. */
gboolean lut_scale_segment(const LutProject *project, LutSegment *segment, guint factor,
                           GError **error);

typedef struct {
    gint up_to_c; /* LUT_UNSET in the last */
    guint factor;
} LutScaleStep;

/* Replaces the project's segments with one for each of @steps, coldest first, each scaled from
 * segment @from. On failure the project is unchanged. */
gboolean lut_scale_project(LutProject *project, guint from, const LutScaleStep *steps,
                           guint n_steps, GError **error);
