/* The cursor's segment as one lane for each LUT, on a shared axis of frames. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_TIMELINE (lut_timeline_get_type())
G_DECLARE_FINAL_TYPE(LutTimeline, lut_timeline, LUT, TIMELINE, LutView)

/* The frames in sight, for a scrollbar. */
GtkAdjustment *lut_timeline_adjustment(LutTimeline *self);

/* A @factor above 1 zooms in, around the cursor. */
void lut_timeline_zoom(LutTimeline *self, double factor);
void lut_timeline_zoom_to_stage(LutTimeline *self);
/* Shows the whole refresh, and keeps doing so. */
void lut_timeline_zoom_to_fit(LutTimeline *self);

/* Overlays, on the same axis of time, one block of the document; with -1, nothing. */
void lut_timeline_compare_block(LutTimeline *self, gint block);
/* The same with what another project, which this takes over, runs at the cursor's temperature. */
void lut_timeline_compare_project(LutTimeline *self, LutProject *project, const char *name);

/* Where a frame of a lane is drawn, at the height of @level; for tests. */
graphene_point_t lut_timeline_locate(LutTimeline *self, LutTableId id, double frame,
                                     LutLevel level);
