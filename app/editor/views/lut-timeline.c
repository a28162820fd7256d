/* The timeline's state and geometry. */
#include <math.h>

#include "app/editor/views/lut-timeline-private.h"
#include "lib/lut-lint.h"

#define MIN_FRAMES_SHOWN 8
#define MIN_LANE_HEIGHT 32
#define MAX_LANE_HEIGHT 220
/* Room after the end, to drag the last edge into. */
#define HEADROOM 1.05

G_DEFINE_FINAL_TYPE(LutTimeline, lut_timeline, LUT_TYPE_VIEW)

static double plot_width(LutTimeline *self)
{
    return MAX(1, gtk_widget_get_width(GTK_WIDGET(self)) - LUT_TIMELINE_LEFT - LUT_TIMELINE_RIGHT);
}

double lut_timeline_x(LutTimeline *self, double frame)
{
    return LUT_TIMELINE_LEFT + (frame - gtk_adjustment_get_value(self->view)) * plot_width(self) /
                                   gtk_adjustment_get_page_size(self->view);
}

double lut_timeline_frame(LutTimeline *self, double x)
{
    return gtk_adjustment_get_value(self->view) +
           (x - LUT_TIMELINE_LEFT) * gtk_adjustment_get_page_size(self->view) / plot_width(self);
}

double lut_timeline_lane_height(LutTimeline *self)
{
    int room = gtk_widget_get_height(GTK_WIDGET(self)) - LUT_TIMELINE_TOP;
    return CLAMP(room / (int)MAX(self->n_lanes, 1), MIN_LANE_HEIGHT, MAX_LANE_HEIGHT);
}

double lut_timeline_lane_top(LutTimeline *self, guint lane)
{
    return LUT_TIMELINE_TOP + lane * lut_timeline_lane_height(self);
}

double lut_timeline_level_y(LutTimeline *self, guint lane, char letter)
{
    double height = lut_timeline_lane_height(self);
    double rise = letter == 'H' ? 1 : letter == 'L' ? -1 : letter == 'R' ? 0.5 : 0;
    return lut_timeline_lane_top(self, lane) + round(height / 2) - round(rise * height * 0.36);
}

char lut_timeline_letter(LutTimeline *self, guint lane, LutLevel level)
{
    return lut_controller_level_letters(self->waveform.controller, self->lanes[lane].id)[level];
}

static guint lane_of(LutTimeline *self, LutTableId id)
{
    guint lane = 0;
    while (lane + 1 < self->n_lanes && self->lanes[lane].id != id)
        lane++;
    return lane;
}

guint lut_timeline_own_lane(LutTimeline *self)
{
    return lane_of(self, lut_view_edit(self)->cursor.table);
}

graphene_point_t lut_timeline_locate(LutTimeline *self, LutTableId id, double frame, LutLevel level)
{
    guint lane = lane_of(self, id);
    return GRAPHENE_POINT_INIT(
        lut_timeline_x(self, frame),
        lut_timeline_level_y(self, lane, lut_timeline_letter(self, lane, level)));
}

static double extent(LutTimeline *self)
{
    double other = self->comparing ? lut_waveform_frames(&self->other) * self->other_scale : 0;
    double frames = MAX(self->frames, other);
    /* A factory's border can be forty times as long as the refresh, which it does not prolong. */
    const LutLane *own = &self->lanes[lut_timeline_own_lane(self)];
    frames = MAX(frames, own->starts[own->n_real]);
    return frames > 0 ? MAX(frames * HEADROOM, MIN_FRAMES_SHOWN) : 100;
}

static void show_frames(LutTimeline *self, double first, double count)
{
    double upper = extent(self);
    count = CLAMP(count, MIN_FRAMES_SHOWN, upper);
    self->zoomed = count < upper;
    gtk_adjustment_configure(self->view, CLAMP(first, 0, upper - count), 0, upper, count / 10,
                             count, count);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void lut_timeline_zoom_at(LutTimeline *self, double factor, double frame)
{
    double count = gtk_adjustment_get_page_size(self->view);
    factor = MIN(factor, count / MIN_FRAMES_SHOWN);
    show_frames(self, frame - (frame - gtk_adjustment_get_value(self->view)) / factor,
                count / factor);
}

static LutSpot cursor_spot(LutTimeline *self)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    return lut_lane_spot(&self->lanes[lut_timeline_own_lane(self)], cursor->stage, 0,
                         cursor->phase);
}

void lut_timeline_zoom(LutTimeline *self, double factor)
{
    LutSpot spot = cursor_spot(self);
    double first = gtk_adjustment_get_value(self->view);
    double last = first + gtk_adjustment_get_page_size(self->view);
    lut_timeline_zoom_at(self, factor, CLAMP((spot.start + spot.end) / 2.0, first, last));
}

void lut_timeline_zoom_to_stage(LutTimeline *self)
{
    const LutLane *lane = &self->lanes[lut_timeline_own_lane(self)];
    guint stage = lut_view_edit(self)->cursor.stage;
    double count = MIN(lane->starts[stage + 1] - lane->starts[stage],
                       8 * lut_stage_frames(&lane->table.stages[stage]));
    show_frames(self, lane->starts[stage] - count * 0.1, count * 1.2);
}

void lut_timeline_zoom_to_fit(LutTimeline *self)
{
    show_frames(self, 0, G_MAXDOUBLE);
}

GtkAdjustment *lut_timeline_adjustment(LutTimeline *self)
{
    return self->view;
}

void lut_timeline_compare_block(LutTimeline *self, gint block)
{
    g_clear_pointer(&self->other_project, lut_project_free);
    self->other_block = block;
    lut_view_invalidate(self, LUT_CHANGE_TRIAL);
}

void lut_timeline_compare_project(LutTimeline *self, LutProject *project, const char *name)
{
    lut_timeline_compare_block(self, -1);
    self->other_project = project;
    self->other_name = lut_label("%s", name);
}

static void update_other(LutTimeline *self, const LutEdit *edit)
{
    const LutProject *project = self->other_project != NULL ? self->other_project : edit->project;
    const LutSegment *segment = NULL;
    if (self->other_project != NULL) {
        segment = lut_project_segment_at(
            project, lut_project_block_celsius(edit->project, edit->cursor.block));
    } else if ((guint)self->other_block < lut_project_n_blocks(project)) {
        segment = lut_project_block(project, self->other_block, NULL);
        self->other_name = lut_label_block(project, self->other_block);
    }
    self->comparing = segment != NULL;
    if (!self->comparing)
        return;
    lut_project_waveform(project, segment, &self->other);
    gint ours = self->waveform.values[LUT_SETTING_RATE];
    gint theirs = self->other.values[LUT_SETTING_RATE];
    self->other_scale = ours > 0 && theirs > 0 ? (double)ours / theirs : 1;
}

static void mark_unbalanced(LutTimeline *self, const LutEdit *edit)
{
    const LutReport *report = lut_document_findings(lut_view_document(self));
    for (guint i = 0; i < report->findings->len; i++) {
        const LutFinding *finding = report->findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_NOTE || !g_str_has_prefix(finding->id, "dc-"))
            continue;
        LutPlace place = lut_lint_place(edit->project, finding);
        if (place.block == (gint)edit->cursor.block && place.table != LUT_TABLE_NONE)
            self->unbalanced[lane_of(self, place.table)] = TRUE;
    }
}

static void update_lanes(LutTimeline *self)
{
    const LutEdit *edit = lut_view_edit(self);
    LutTableId ids[LUT_N_TABLES];
    self->waveform = *lut_document_waveform(lut_view_document(self));
    self->n_lanes = lut_edit_lanes(edit, ids);
    self->frames = 0;
    for (guint i = 0; i < self->n_lanes; i++) {
        LutLane *lane = &self->lanes[i];
        lut_lane_init(lane, edit, ids[i]);
        if (ids[i] != LUT_TABLE_BORDER)
            self->frames = MAX(self->frames, lane->starts[lane->n_real]);
        self->net[i] = lut_drive_net(&self->waveform, ids[i]);
        self->unbalanced[i] = FALSE;
    }
    mark_unbalanced(self, edit);
    update_other(self, edit);
    gtk_widget_set_size_request(GTK_WIDGET(self), 420,
                                (int)(LUT_TIMELINE_TOP + MAX(self->n_lanes, 2) * MIN_LANE_HEIGHT));
}

static void follow_cursor(LutTimeline *self)
{
    const LutLane *lane = &self->lanes[lut_timeline_own_lane(self)];
    LutSpot spot = cursor_spot(self);
    double first = gtk_adjustment_get_value(self->view);
    double count = gtk_adjustment_get_page_size(self->view);
    guint end = lut_lane_spot(lane, spot.stage, MAX(lane->table.stages[spot.stage].repeat, 1) - 1,
                              spot.phase)
                    .end;
    if (lut_lane_runs(lane, spot.stage) && (end < first || spot.start > first + count))
        show_frames(self, spot.start - count / 4, count);
}

static void update(LutView *view, LutChange change)
{
    LutTimeline *self = LUT_TIMELINE(view);
    if (change & LUT_CHANGE_TRIAL)
        update_lanes(self);
    /* The axis holds still under a drag, so that the edge stays with the pointer. */
    if (self->drag.kind != LUT_HIT_NONE || !(change & (LUT_CHANGE_TRIAL | LUT_CHANGE_CURSOR)))
        return;
    show_frames(self, gtk_adjustment_get_value(self->view),
                self->zoomed ? gtk_adjustment_get_page_size(self->view) : G_MAXDOUBLE);
    follow_cursor(self);
    lut_view_describe_cursor(self);
}

static void finalize(GObject *object)
{
    LutTimeline *self = LUT_TIMELINE(object);
    g_object_unref(self->view);
    g_clear_pointer(&self->other_project, lut_project_free);
    G_OBJECT_CLASS(lut_timeline_parent_class)->finalize(object);
}

static void lut_timeline_class_init(LutTimelineClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = lut_timeline_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GRID);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_CURSOR | LUT_CHANGE_TRIAL | LUT_CHANGE_PLAYHEAD;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_timeline_init(LutTimeline *self)
{
    self->other_block = -1;
    self->view = g_object_ref_sink(gtk_adjustment_new(0, 0, 100, 10, 100, 100));
    g_signal_connect_object(self->view, "value-changed", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
    lut_timeline_add_input(self);
}
