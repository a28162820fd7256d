/* What differs between two waveforms, by effective value and in the engineer's terms. */
#pragma once

#include "lib/lut-image.h"
#include "lib/lut-project.h"
#include "lib/lut-report.h"

typedef struct {
    char *place; /* such as "segment 3, bw, stage 2"; segments, stages and phases count from 0 */
    char *from;  /* "20" */
    char *to;    /* "24 frames in phase 1" */
} LutDifference;

/* An empty list of LutDifference, and one more for it. This takes over @from and @to. */
GPtrArray *lut_differences_new(void);
void lut_differences_add(GPtrArray *self, char *from, char *to, const char *place, ...)
    G_GNUC_PRINTF(4, 5);

/* Adds each run of bytes that differs between two whole OTPs, within @span and outside the maker's
 * areas. */
void lut_differences_add_bytes(GPtrArray *self, const LutController *controller, const guint8 *a,
                               const guint8 *b, LutSpan span);

/* The differences of two projects that are within the limits. There are none only if both build to
 * the same commands and OTP images; names and notes do not count. */
GPtrArray *lut_diff_projects(const LutProject *a, const LutProject *b);

/* One side of a comparison: a @project, or else a dump of @panel. */
typedef struct {
    const LutPanel *panel;
    const LutProject *project;
    const LutImage *dump;
} LutDiffSide;

/* The differences of any two sides. Against a dump, a project counts as what it would burn, and
 * the dump as its bank in force. Two dumps count in whole, the maker's areas aside. Returns NULL
 * with errors in @report if they cannot be compared. */
GPtrArray *lut_diff(const LutDiffSide *a, const LutDiffSide *b, LutReport *report);
