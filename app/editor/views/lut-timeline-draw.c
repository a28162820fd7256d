/* Everything around the traces: the ruler, stages, names, net drive, selection and read-out. */
#include <math.h>

#include "app/editor/views/lut-timeline-private.h"
#include "lib/lut-words.h"

#define STAGE_MIDDLE ((LUT_TIMELINE_RULER + LUT_TIMELINE_TOP) / 2.0)

static double bottom_of(LutTimeline *self)
{
    return lut_timeline_lane_top(self, self->n_lanes);
}

static LutLabel time_of(LutTimeline *self, guint frames)
{
    return lut_label_time(lut_waveform_time_us(&self->waveform, frames));
}

/* 1, 2 or 5 times a power of ten, and wide enough for a label. */
static guint tick_step(LutTimeline *self)
{
    double least = lut_timeline_frame(self, 104) - lut_timeline_frame(self, 0);
    return lut_round_step((guint64)ceil(MAX(least, 0)), 1);
}

static void draw_ruler(LutTimeline *self, const LutPen *pen)
{
    guint step = tick_step(self), minor = step % 5 == 0 ? step / 5 : 1;
    guint first = (guint)gtk_adjustment_get_value(self->view) / step * step;
    for (guint frame = first; lut_timeline_x(self, frame) < pen->width; frame += minor) {
        double x = lut_timeline_x(self, frame), length = frame % step == 0 ? 16 : 3;
        lut_pen_rect(pen, x, LUT_TIMELINE_RULER - length, 1, length, lut_fade(pen->text, 0.25));
        if (frame % step != 0 || x + 80 > pen->width - LUT_TIMELINE_RIGHT)
            continue;
        x += 5 +
             lut_pen_text(pen, x + 5, 11, LUT_FONT_SMALL, pen->text, lut_label("%u", frame).text);
        if (frame > 0)
            lut_pen_text(pen, x, 11, LUT_FONT_SMALL, pen->dim,
                         lut_label(" · %s", time_of(self, frame).text).text);
    }
}

static void draw_stage_names(LutTimeline *self, const LutPen *pen, const LutCursor *cursor)
{
    const LutLane *lane = &self->lanes[lut_timeline_own_lane(self)];
    for (guint i = 0; i < lane->table.n_stages; i++) {
        double left = MAX(lut_timeline_x(self, lane->starts[i]), LUT_TIMELINE_LEFT - 8);
        double right =
            MIN(lut_timeline_x(self, lane->starts[i + 1]), pen->width - LUT_TIMELINE_RIGHT + 8);
        gboolean own = i == cursor->stage;
        if (lut_cursor_is_muted(cursor, lane->id, i))
            lut_pen_rect(pen, left - 1, LUT_TIMELINE_RULER, 3, bottom_of(self) - LUT_TIMELINE_RULER,
                         lut_fade(pen->severity[LUT_SEVERITY_WARNING], 0.7));
        if (right - left < 3)
            continue;
        lut_pen_box(pen, LUT_RECT(left + 1, STAGE_MIDDLE - 9, right - left - 1, 18), 4,
                    own ? pen->accent : lut_fade(pen->text, 0.08));
        guint repeat = lane->table.stages[i].repeat;
        LutLabel times = repeat > 1 ? lut_label("  ×%u", repeat) : lut_label("%s", "");
        lut_pen_text_fitted(pen, left, STAGE_MIDDLE, right - left, LUT_FONT_SMALL | LUT_FONT_BOLD,
                            own ? pen->paper : pen->dim,
                            (const char *[]){lut_label("Stage %u%s", i, times.text).text,
                                             lut_label("%u%s", i, times.text).text,
                                             lut_label("%u", i).text, NULL});
    }
}

static void draw_lane_ground(LutTimeline *self, const LutPen *pen, guint index)
{
    const LutEdit *edit = lut_view_edit(self);
    const LutLane *lane = &self->lanes[index];
    double top = lut_timeline_lane_top(self, index), height = lut_timeline_lane_height(self);
    guint stage = edit->cursor.stage;
    if (lut_edit_shares_timing(edit, lane->id, stage)) {
        double left = lut_timeline_x(self, lane->starts[stage]);
        lut_pen_rect(pen, left, top, lut_timeline_x(self, lane->starts[stage + 1]) - left, height,
                     lut_fade(pen->accent, 0.05));
    }
    lut_pen_rect(pen, 0, lut_timeline_level_y(self, index, '0'), pen->width, 1, pen->line);
    for (guint i = 0; i < lane->table.n_stages; i++) {
        if (!lut_lane_runs(lane, i))
            continue;
        lut_pen_rect(pen, lut_timeline_x(self, lane->starts[i + 1]), top, 1, height, pen->line);
        for (guint phase = 0; phase < LUT_N_PHASES; phase++)
            lut_pen_rect(pen, lut_timeline_x(self, lut_lane_spot(lane, i, 0, phase).end),
                         lut_timeline_level_y(self, index, '0') - 3, 1, 7,
                         lut_fade(pen->text, 0.25));
    }
}

static graphene_rect_t spot_area(LutTimeline *self, guint lane, LutSpot spot)
{
    double left = MAX(lut_timeline_x(self, spot.start), 0);
    return LUT_RECT(left - 1, lut_timeline_lane_top(self, lane) + 1,
                    MAX(lut_timeline_x(self, spot.end) - left, 0) + 3,
                    lut_timeline_lane_height(self) - 1);
}

/* The frame counts of the cursor's lane, on the side of the ground line that the trace leaves. */
static void draw_selection(LutTimeline *self, const LutPen *pen, const LutCursor *cursor)
{
    guint index = lut_timeline_own_lane(self);
    const LutLane *lane = &self->lanes[index];
    double ground = lut_timeline_level_y(self, index, '0');
    double offset = MAX(9, (ground - lut_timeline_level_y(self, index, 'H')) / 2 + 1);
    for (guint i = 0; i < lane->table.n_stages * LUT_N_PHASES; i++) {
        LutSpot spot = lut_lane_spot(lane, i / LUT_N_PHASES, 0, i % LUT_N_PHASES);
        graphene_rect_t area = spot_area(self, index, spot);
        if (!lut_lane_runs(lane, spot.stage))
            continue;
        gboolean own = spot.stage == cursor->stage && spot.phase == cursor->phase;
        gboolean low = lane->table.stages[spot.stage].levels[spot.phase] == LUT_LEVEL_LOW;
        lut_pen_text_fitted(pen, area.origin.x, ground + (low ? -offset : offset), area.size.width,
                            LUT_FONT_SMALL | (own ? LUT_FONT_BOLD : 0),
                            own ? pen->accent : pen->dim,
                            (const char *[]){lut_label("%u", spot.end - spot.start).text, NULL});
        if (own)
            lut_pen_outline(pen, area, 4, gtk_widget_is_focus(pen->widget) ? 2 : 1, pen->accent);
    }
}

static void draw_playhead(LutTimeline *self, const LutPen *pen)
{
    guint frame = lut_document_playhead(lut_view_document(self));
    if (frame == LUT_PLAYHEAD_END)
        return;
    double x = lut_timeline_x(self, frame);
    lut_pen_rect(pen, x - 1, 14, 2, bottom_of(self) - 14, pen->text);
    lut_pen_box(pen, LUT_RECT(x - 5, 13, 10, 10), 5, pen->text);
}

static const char *purpose_of(LutTableId id)
{
    static const char *const purposes[LUT_N_TABLES] = {
        "common", "white → white", "black → white", "white → black", "black → black",
        "to red", "to white",      "to black",      "all segments",
    };
    return purposes[id];
}

static void draw_net_drive(LutTimeline *self, const LutPen *pen, guint index, double middle)
{
    LutNetDrive net = self->net[index];
    double x = pen->width - 10;
    if (net.mv_frames == 0) {
        lut_pen_text(pen, x, middle, LUT_FONT_SMALL | LUT_ALIGN_END, pen->dim, "0");
        return;
    }
    double volt_seconds = fabs(lut_drive_volt_seconds(&self->waveform, net.mv_frames));
    gint64 unit = volt_seconds < 10 ? 10 : volt_seconds < 100 ? 100 : 1000;
    gint64 milli = llround(volt_seconds * 1000 / (double)unit) * unit;
    lut_pen_text(pen, x, middle - 7, LUT_FONT_SMALL | LUT_FONT_BOLD | LUT_ALIGN_END,
                 self->unbalanced[index] ? pen->severity[LUT_SEVERITY_WARNING] : pen->text,
                 lut_label("%s%s%s V·s", self->unbalanced[index] ? "⚠ " : "",
                           net.mv_frames > 0 ? "+" : "−", lut_milli(milli).text)
                     .text);
    if (net.frames != 0)
        lut_pen_text(pen, x, middle + 8, LUT_FONT_SMALL | LUT_ALIGN_END, pen->dim,
                     lut_label("%s%u frame%s", net.frames > 0 ? "+" : "−", (guint)ABS(net.frames),
                               lut_plural(ABS(net.frames)))
                         .text);
}

static void draw_margins(LutTimeline *self, const LutPen *pen)
{
    double height = lut_timeline_lane_height(self), right = pen->width - LUT_TIMELINE_RIGHT;
    lut_pen_text(pen, 10, 11, LUT_FONT_SMALL, pen->dim, "Frames");
    lut_pen_text(pen, pen->width - 10, STAGE_MIDDLE, LUT_FONT_SMALL | LUT_ALIGN_END, pen->dim,
                 "Net drive");
    lut_pen_rect(pen, 0, LUT_TIMELINE_RULER, pen->width, 1, pen->line);
    for (guint i = 0; i < self->n_lanes; i++) {
        double top = lut_timeline_lane_top(self, i), middle = top + height / 2;
        gboolean own = i == lut_timeline_own_lane(self);
        if (own)
            lut_pen_rect(pen, 0, top + 1, 3, height - 1, pen->accent);
        lut_pen_rect(pen, 0, top, pen->width, 1, pen->line);
        lut_pen_text(pen, 10, middle - 7, LUT_FONT_BOLD, own ? pen->accent : pen->text,
                     lut_label_table(self->lanes[i].id).text);
        lut_pen_text(pen, 10, middle + 8, LUT_FONT_SMALL, pen->dim, purpose_of(self->lanes[i].id));
        draw_net_drive(self, pen, i, middle);
    }
    lut_pen_rect(pen, 0, bottom_of(self), pen->width, 1, pen->line);
    lut_pen_rect(pen, LUT_TIMELINE_LEFT - 1, 0, 1, bottom_of(self), pen->line);
    lut_pen_rect(pen, right, 0, 1, bottom_of(self), pen->line);
    if (self->comparing)
        lut_pen_tag(pen, pen->width - 4, 12, LUT_ALIGN_END, pen->overlay, self->other_name.text);
}

/* What a click or a drag would do. */
static void draw_offer(LutTimeline *self, const LutPen *pen, const LutHit *hit)
{
    const LutLane *lane = &self->lanes[hit->lane];
    LutSpot spot = lut_lane_spot(lane, hit->spot.stage, hit->spot.pass, hit->spot.phase);
    double left = lut_timeline_x(self, spot.start), right = lut_timeline_x(self, spot.end);
    if (hit->kind == LUT_HIT_PHASE) {
        char letter = lut_timeline_letter(self, hit->lane, hit->level);
        lut_pen_rect(pen, left, lut_timeline_level_y(self, hit->lane, letter) - 2, right - left, 4,
                     lut_fade(lut_pen_level(pen, letter), 0.55));
        return;
    }
    for (guint i = 0; i < self->n_lanes; i++) {
        LutEdit there = *lut_view_edit(self);
        there.cursor.table = lane->id;
        if (lut_edit_shares_timing(&there, self->lanes[i].id, spot.stage))
            lut_pen_rect(pen, right - 1, lut_timeline_lane_top(self, i), 3,
                         lut_timeline_lane_height(self), pen->accent);
    }
    guint frames = spot.end - spot.start;
    lut_pen_tag(
        pen, right, STAGE_MIDDLE, LUT_ALIGN_CENTER, pen->text,
        lut_label("%u frame%s · %s", frames, lut_plural(frames), time_of(self, frames).text).text);
}

static void draw_readout(LutTimeline *self, const LutPen *pen)
{
    double x = self->pointer_x, frame = lut_timeline_frame(self, x);
    if (x < LUT_TIMELINE_LEFT || x > pen->width - LUT_TIMELINE_RIGHT)
        return;
    gboolean flip = x > pen->width - LUT_TIMELINE_RIGHT - 80;
    lut_pen_rect(pen, x, 0, 1, bottom_of(self), pen->dim);
    lut_pen_tag(pen, x, 12, LUT_ALIGN_CENTER, pen->text,
                lut_label("%u · %s", (guint)frame, time_of(self, (guint)frame).text).text);
    for (guint i = 0; i < self->n_lanes; i++) {
        const LutLane *lane = &self->lanes[i];
        LutSpot spot;
        if (!lut_lane_find(lane, frame, &spot) || spot.stage >= lane->n_real)
            continue;
        LutLevel level = lane->table.stages[spot.stage].levels[spot.phase];
        guint stage = lut_cursor_trial_stage(&lut_view_edit(self)->cursor, lane->id, spot.stage);
        lut_pen_tag(pen, x + (flip ? -10 : 10), lut_timeline_level_y(self, i, '0'),
                    flip ? LUT_ALIGN_END : 0,
                    lut_pen_level(pen, lut_timeline_letter(self, i, level)),
                    lut_label_level(&self->waveform, lane->id, stage, level).text);
    }
}

void lut_timeline_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutTimeline *self = LUT_TIMELINE(widget);
    if (self->n_lanes == 0)
        return;
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    LutPen pen = lut_pen_new(widget, snapshot);
    LutHit hit = self->drag.kind == LUT_HIT_EDGE || !self->hovering
                     ? self->drag
                     : lut_timeline_hit(self, self->pointer_x, self->pointer_y);
    gtk_snapshot_push_clip(
        snapshot, &LUT_RECT(LUT_TIMELINE_LEFT - 1, 0,
                            pen.width - LUT_TIMELINE_LEFT - LUT_TIMELINE_RIGHT + 1, pen.height));
    draw_ruler(self, &pen);
    for (guint i = 0; i < self->n_lanes; i++) {
        draw_lane_ground(self, &pen, i);
        lut_timeline_draw_traces(self, &pen, i);
    }
    draw_stage_names(self, &pen, cursor);
    draw_selection(self, &pen, cursor);
    draw_playhead(self, &pen);
    if (hit.kind == LUT_HIT_EDGE || hit.kind == LUT_HIT_PHASE)
        draw_offer(self, &pen, &hit);
    gtk_snapshot_pop(snapshot);
    draw_margins(self, &pen);
    if (self->hovering && hit.kind != LUT_HIT_EDGE)
        draw_readout(self, &pen);
}
