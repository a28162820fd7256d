#pragma once

#include "app/editor/model/lut-lane.h"
#include "app/editor/views/lut-pen.h"
#include "app/editor/views/lut-timeline.h"
#include "lib/lut-drive.h"

/* Names on the left, net drive on the right; above the lanes, the ruler and then the stages. */
#define LUT_TIMELINE_LEFT 92
#define LUT_TIMELINE_RIGHT 92
#define LUT_TIMELINE_RULER 24
#define LUT_TIMELINE_TOP 48

typedef enum {
    LUT_HIT_NONE,
    LUT_HIT_RULER,
    LUT_HIT_STAGE,
    LUT_HIT_NAME,
    LUT_HIT_PHASE,
    LUT_HIT_EDGE, /* the end of the spot */
} LutHitKind;

/* What is under the pointer. */
typedef struct {
    LutHitKind kind;
    guint lane;
    LutSpot spot;
    LutLevel level;
} LutHit;

struct _LutTimeline {
    LutView parent;
    GtkAdjustment *view;
    gboolean zoomed;

    guint n_lanes;
    LutLane lanes[LUT_N_TABLES];
    LutNetDrive net[LUT_N_TABLES];
    gboolean unbalanced[LUT_N_TABLES];
    LutWaveform waveform;
    guint frames;

    gint other_block;
    LutProject *other_project;
    LutLabel other_name;
    gboolean comparing;
    LutWaveform other;
    double other_scale; /* our frames for each of the other's */

    gboolean hovering;
    double pointer_x, pointer_y;
    LutHit drag;
    gboolean dragged;
    double grab_offset; /* from the pointer to the edge that it holds */
};

/* Geometry */
double lut_timeline_x(LutTimeline *self, double frame);
double lut_timeline_frame(LutTimeline *self, double x);
double lut_timeline_lane_height(LutTimeline *self);
double lut_timeline_lane_top(LutTimeline *self, guint lane);
double lut_timeline_level_y(LutTimeline *self, guint lane, char letter);
char lut_timeline_letter(LutTimeline *self, guint lane, LutLevel level);
/* The index of the cursor's lane. */
guint lut_timeline_own_lane(LutTimeline *self);
LutHit lut_timeline_hit(LutTimeline *self, double x, double y);

void lut_timeline_zoom_at(LutTimeline *self, double factor, double frame);
void lut_timeline_add_input(LutTimeline *self);
void lut_timeline_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);
void lut_timeline_draw_traces(LutTimeline *self, const LutPen *pen, guint lane);
