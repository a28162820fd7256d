/* The timeline under the pointer and the keyboard. */
#include <math.h>

#include "app/editor/views/lut-timeline-private.h"

#define EDGE_REACH 5
#define DRAG_THRESHOLD 3

static LutLevel nearest_level(LutTimeline *self, guint lane, double y)
{
    /* VDHR would crowd the lane where there is no red to drive; floating has no height. */
    gboolean with_extra = self->waveform.mode == LUT_MODE_BWR &&
                          lut_timeline_letter(self, lane, LUT_LEVEL_EXTRA) == 'R';
    LutLevel best = LUT_LEVEL_GROUND;
    double best_distance = G_MAXDOUBLE;
    for (LutLevel level = 0; level <= (with_extra ? LUT_LEVEL_EXTRA : LUT_LEVEL_LOW); level++) {
        double distance =
            fabs(y - lut_timeline_level_y(self, lane, lut_timeline_letter(self, lane, level)));
        if (distance < best_distance) {
            best = level;
            best_distance = distance;
        }
    }
    return best;
}

/* The spot whose end is within reach of @x. A narrow one keeps its middle for clicks. */
static gboolean find_edge(LutTimeline *self, const LutLane *lane, double x, LutSpot *spot)
{
    guint end = lane->starts[LUT_MAX_STAGES];
    if (!lut_lane_find(lane, MIN(lut_timeline_frame(self, x), end - 0.5), spot))
        return FALSE;
    double left = lut_timeline_x(self, spot->start), right = lut_timeline_x(self, spot->end);
    double reach = MIN(EDGE_REACH, (right - left) / 3);
    if (x >= right - reach)
        return x <= right + EDGE_REACH;
    return x <= left + reach && lut_lane_find(lane, spot->start - 0.5, spot);
}

LutHit lut_timeline_hit(LutTimeline *self, double x, double y)
{
    LutHit hit = {.lane = lut_timeline_own_lane(self)};
    if (self->n_lanes == 0 || y < 0 || y >= lut_timeline_lane_top(self, self->n_lanes))
        return hit;
    gboolean in_lanes = y >= LUT_TIMELINE_TOP;
    if (in_lanes)
        hit.lane = (guint)((y - LUT_TIMELINE_TOP) / lut_timeline_lane_height(self));
    const LutLane *lane = &self->lanes[hit.lane];
    if (x < LUT_TIMELINE_LEFT || x > gtk_widget_get_width(GTK_WIDGET(self)) - LUT_TIMELINE_RIGHT) {
        hit.kind = in_lanes ? LUT_HIT_NAME : LUT_HIT_NONE;
    } else if (y < LUT_TIMELINE_RULER) {
        hit.kind = LUT_HIT_RULER;
    } else if (in_lanes && find_edge(self, lane, x, &hit.spot)) {
        hit.kind = LUT_HIT_EDGE;
    } else if (lut_lane_find(lane, lut_timeline_frame(self, x), &hit.spot)) {
        hit.kind = in_lanes ? LUT_HIT_PHASE : LUT_HIT_STAGE;
        hit.level = nearest_level(self, hit.lane, y);
        /* A click on the trace itself, or on a phase too narrow to aim at, only selects. */
        LutLevel now = lane->table.stages[hit.spot.stage].levels[hit.spot.phase];
        char letter = lut_timeline_letter(self, hit.lane, now);
        double width = lut_timeline_x(self, hit.spot.end) - lut_timeline_x(self, hit.spot.start);
        if (fabs(y - lut_timeline_level_y(self, hit.lane, letter)) <= 3 || width < 4)
            hit.level = now;
    }
    return hit;
}

static void on_motion(LutTimeline *self, double x, double y)
{
    static const char *const cursors[] = {
        [LUT_HIT_RULER] = "text", [LUT_HIT_PHASE] = "crosshair", [LUT_HIT_EDGE] = "col-resize"};
    self->hovering = TRUE;
    self->pointer_x = x;
    self->pointer_y = y;
    LutHitKind kind =
        self->drag.kind != LUT_HIT_NONE ? self->drag.kind : lut_timeline_hit(self, x, y).kind;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), cursors[kind]);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(LutTimeline *self)
{
    self->hovering = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void select_hit(LutTimeline *self, const LutHit *hit)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    LutTableId id = self->lanes[hit->lane].id;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (hit->kind == LUT_HIT_NAME)
        lut_view_select(self, id, cursor->stage, cursor->phase);
    else if (hit->kind != LUT_HIT_NONE && hit->kind != LUT_HIT_RULER)
        lut_view_select(self, id, hit->spot.stage, hit->spot.phase);
}

static void scrub(LutTimeline *self, double x)
{
    lut_document_set_playhead(lut_view_document(self),
                              (guint)CLAMP(lut_timeline_frame(self, x), 0, self->frames));
}

static void set_frames(LutTimeline *self, gint frames)
{
    lut_document_rewind_gesture(lut_view_document(self), self);
    lut_edit_set_frames(lut_view_edit(self), frames);
    lut_document_commit(lut_view_document(self), "Set Frames", self);
}

static void set_level(LutTimeline *self, LutLevel level)
{
    lut_edit_set_level(lut_view_edit(self), level);
    lut_document_commit(lut_view_document(self), "Set Level", self);
}

static void on_drag_begin(LutTimeline *self, double x, double y, GtkEventController *gesture)
{
    self->drag = lut_timeline_hit(self, x, y);
    self->dragged = FALSE;
    self->grab_offset = lut_timeline_x(self, self->drag.spot.end) - x;
    select_hit(self, &self->drag);
    if (gtk_event_controller_get_current_event_state(gesture) & GDK_SHIFT_MASK)
        self->drag.kind = LUT_HIT_NONE;
    if (self->drag.kind == LUT_HIT_RULER)
        scrub(self, x);
    else if (self->drag.kind == LUT_HIT_PHASE)
        set_level(self, self->drag.level);
}

static void drag_edge(LutTimeline *self, double x)
{
    LutEdit *edit = lut_view_edit(self);
    LutLane lane;
    if (edit->cursor.table == LUT_TABLE_NONE || edit->cursor.stage != self->drag.spot.stage)
        return;
    lut_lane_init(&lane, edit, edit->cursor.table);
    double frame = lut_timeline_frame(self, x + self->grab_offset);
    gint frames = lut_lane_frames_to_reach(&lane, &self->drag.spot, frame);
    if (frames == lane.table.stages[edit->cursor.stage].frames[edit->cursor.phase])
        return;
    set_frames(self, frames);
}

static void on_drag_update(LutTimeline *self, double dx, double dy, GtkGestureDrag *gesture)
{
    double x, y;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    self->dragged |= hypot(dx, dy) >= DRAG_THRESHOLD;
    if (!self->dragged)
        return;
    if (self->drag.kind == LUT_HIT_RULER)
        scrub(self, x + dx);
    else if (self->drag.kind == LUT_HIT_EDGE)
        drag_edge(self, x + dx);
    else if (self->drag.kind == LUT_HIT_PHASE)
        set_level(self, nearest_level(self, self->drag.lane, y + dy));
}

static void on_drag_end(LutTimeline *self)
{
    self->drag.kind = LUT_HIT_NONE;
    lut_document_moved(lut_view_document(self));
}

static void on_pressed(LutTimeline *self, int n_presses, double x, double y, GtkGesture *gesture)
{
    LutHit hit = lut_timeline_hit(self, x, y);
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) ==
        GDK_BUTTON_SECONDARY) {
        select_hit(self, &hit);
        lut_view_popup(self, "stage_menu", x, y);
    } else if (n_presses == 2 && hit.kind == LUT_HIT_STAGE && !self->zoomed) {
        lut_timeline_zoom_to_stage(self);
    } else if (n_presses == 2 && hit.kind == LUT_HIT_STAGE) {
        lut_timeline_zoom_to_fit(self);
    }
}

static gboolean on_scroll(LutTimeline *self, double dx, double dy, GtkEventController *controller)
{
    if (gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
        GDK_SCROLL_UNIT_SURFACE) {
        dx /= 30;
        dy /= 30;
    }
    if (gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK)
        lut_timeline_zoom_at(self, pow(1.3, -dy), lut_timeline_frame(self, self->pointer_x));
    else
        gtk_adjustment_set_value(self->view,
                                 gtk_adjustment_get_value(self->view) +
                                     (dx + dy) * gtk_adjustment_get_step_increment(self->view));
    return TRUE;
}

/* To the next phase that takes time. */
static void step_phase(LutTimeline *self, gint step)
{
    const LutEdit *edit = lut_view_edit(self);
    LutLane lane;
    lut_lane_init(&lane, edit, edit->cursor.table);
    gint count = lane.table.n_stages * LUT_N_PHASES;
    for (gint at = (gint)(edit->cursor.stage * LUT_N_PHASES + edit->cursor.phase) + step;
         at >= 0 && at < count; at += step) {
        guint stage = at / LUT_N_PHASES, phase = at % LUT_N_PHASES;
        if (lut_lane_runs(&lane, stage) && lane.table.stages[stage].frames[phase] > 0) {
            lut_view_select(self, lane.id, stage, phase);
            return;
        }
    }
}

static void nudge_frames(LutTimeline *self, gint step)
{
    LutEdit *edit = lut_view_edit(self);
    LutTable table = lut_edit_continued(edit, edit->cursor.table);
    set_frames(self, table.stages[edit->cursor.stage].frames[edit->cursor.phase] + step);
}

static gboolean on_key(LutTimeline *self, guint keyval, guint keycode, GdkModifierType state)
{
    if ((state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0 ||
        lut_view_edit(self)->cursor.table == LUT_TABLE_NONE)
        return FALSE;
    gunichar typed = gdk_keyval_to_unicode(keyval);
    gint across = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
    gint down = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);
    gint more = (typed == '+' || typed == '=') - (typed == '-');
    if (more != 0 || (across != 0 && (state & GDK_SHIFT_MASK) != 0))
        nudge_frames(self, more + across);
    else if (across != 0)
        step_phase(self, across);
    else if (down != 0)
        lut_view_step_lane(self, down);
    else
        return lut_view_type_level(self, keyval);
    return TRUE;
}

void lut_timeline_add_input(LutTimeline *self)
{
    GtkGesture *drag =
        lut_view_listen(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_drag_begin));
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gtk_gesture_single_set_button(
        lut_view_listen(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed)), 0);
    g_signal_connect_swapped(
        lut_view_listen(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion)),
        "leave", G_CALLBACK(on_leave), self);
    lut_view_listen(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES),
                    "scroll", G_CALLBACK(on_scroll));
    lut_view_listen(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}
