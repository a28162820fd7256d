/* One table laid out in time. */
#pragma once

#include "lib/lut-edit.h"

typedef struct {
    LutTableId id;
    LutTable table; /* continued, as by lut_edit_continued() */
    guint n_real;
    /* The frame at which each stage starts. One that is muted or never runs takes no time. */
    guint starts[LUT_MAX_STAGES + 1];
} LutLane;

/* One pass through one phase. */
typedef struct {
    guint stage, pass, phase;
    guint start, end;
} LutSpot;

void lut_lane_init(LutLane *self, const LutEdit *edit, LutTableId id);

gboolean lut_lane_runs(const LutLane *self, guint stage);

LutSpot lut_lane_spot(const LutLane *self, guint stage, guint pass, guint phase);

/* Fails outside the lane's stages. */
gboolean lut_lane_find(const LutLane *self, double frame, LutSpot *spot);

/* The frames that the phase needs for its end in that pass to fall nearest to @frame. Never so
 * few that the stage would have none, which would end the table. */
gint lut_lane_frames_to_reach(const LutLane *self, const LutSpot *spot, double frame);
