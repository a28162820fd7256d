/* The traces in one lane. The work is bounded by the pixels in sight, never by the frames. */
#include <math.h>

#include "app/editor/views/lut-timeline-private.h"

/* Repeats that are narrower than this are drawn as one band. */
#define MIN_PASS_WIDTH 14

typedef struct {
    LutTimeline *timeline;
    const LutPen *pen;
    guint lane;
    const char *letters;
    gboolean overlay;
    double scale; /* the timeline's frames for each of the table's */
    double last_y;
} Tracer;

static double x_of(const Tracer *t, double frame)
{
    return lut_timeline_x(t->timeline, frame * t->scale);
}

static double y_of(const Tracer *t, char letter)
{
    return lut_timeline_level_y(t->timeline, t->lane, letter);
}

static void draw_dashes(const LutPen *pen, double left, double right, double y, GdkRGBA color)
{
    gint end = (gint)MIN(right, pen->width);
    for (gint x = (gint)MAX(left, 0); x < end; x += 9)
        lut_pen_rect(pen, x, y - 1, MIN(4, end - x), 2, color);
}

static void draw_level(Tracer *t, double left, double right, char letter, double strength)
{
    const LutPen *pen = t->pen;
    double y = y_of(t, letter), ground = y_of(t, '0');
    GdkRGBA color = t->overlay ? lut_fade(pen->overlay, 0.8) : lut_pen_level(pen, letter);
    if (!t->overlay)
        lut_pen_rect(pen, left, y, right - left, ground - y,
                     lut_fade(color, (pen->dark ? 0.3 : 0.26) * strength));
    if (letter == 'F') {
        lut_pen_rect(pen, left, y_of(t, 'R'), right - left, 2 * (ground - y_of(t, 'R')), pen->line);
        draw_dashes(pen, left, right, y, color);
    } else {
        /* The overlay runs just beside the trace, so that neither hides the other. */
        lut_pen_rect(pen, left, t->overlay ? y + 2 : y - 1, right - left, t->overlay ? 1 : 2,
                     color);
    }
}

static void draw_edge(Tracer *t, double x, char letter)
{
    double y = y_of(t, letter), shift = t->overlay ? 2 : 0;
    lut_pen_rect(t->pen, x, t->last_y + shift, 1, y - t->last_y,
                 t->overlay ? lut_fade(t->pen->overlay, 0.5) : lut_fade(t->pen->text, 0.4));
    t->last_y = y;
}

static void draw_pass(Tracer *t, const LutStage *stage, double frame, double strength)
{
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        char letter = t->letters[stage->levels[phase]];
        if (stage->frames[phase] == 0)
            continue;
        double left = x_of(t, frame);
        frame += stage->frames[phase];
        draw_level(t, left, x_of(t, frame), letter, strength);
        draw_edge(t, left, letter);
    }
}

static void draw_band(Tracer *t, const LutStage *stage, double left, double right)
{
    guint seen = 0;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        if (stage->frames[phase] == 0)
            continue;
        char letter = t->letters[stage->levels[phase]];
        if ((seen & 1U << stage->levels[phase]) == 0)
            draw_level(t, left, right, letter, 0.5);
        seen |= 1U << stage->levels[phase];
        t->last_y = y_of(t, letter);
    }
}

static void draw_stage(Tracer *t, const LutStage *stage, double start)
{
    guint frames = lut_stage_frames(stage);
    double left = x_of(t, start), width = x_of(t, start + frames) - left;
    if (width < MIN_PASS_WIDTH) {
        draw_pass(t, stage, start, 1);
        draw_band(t, stage, left + width, left + width * stage->repeat);
        return;
    }
    guint first = (guint)CLAMP(floor(-left / width), 0, stage->repeat - 1);
    for (guint pass = first; pass < stage->repeat && left + pass * width < t->pen->width; pass++)
        draw_pass(t, stage, start + pass * frames, pass == 0 ? 1 : 0.5);
}

static void draw_own(Tracer *t, const LutLane *lane)
{
    for (guint i = 0; i < lane->n_real; i++)
        if (lut_lane_runs(lane, i))
            draw_stage(t, &lane->table.stages[i], lane->starts[i]);
    draw_edge(t, x_of(t, lane->starts[lane->n_real]), '0');
}

static void draw_other(Tracer *t, const LutTable *table)
{
    double start = 0;
    for (guint i = 0; i < lut_table_n_live(table); i++) {
        draw_stage(t, &table->stages[i], start);
        start += lut_stage_frames(&table->stages[i]) * table->stages[i].repeat;
    }
    draw_edge(t, x_of(t, start), '0');
}

void lut_timeline_draw_traces(LutTimeline *self, const LutPen *pen, guint lane)
{
    LutTableId id = self->lanes[lane].id;
    double ground = lut_timeline_level_y(self, lane, '0');
    draw_own(&(Tracer){self, pen, lane, lut_controller_level_letters(self->waveform.controller, id),
                       FALSE, 1, ground},
             &self->lanes[lane]);
    if (self->comparing)
        draw_other(&(Tracer){self, pen, lane,
                             lut_controller_level_letters(self->other.controller, id), TRUE,
                             self->other_scale, ground},
                   &self->other.tables[id]);
}
