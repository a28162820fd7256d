#include "app/editor/model/lut-lane.h"

#include <math.h>

void lut_lane_init(LutLane *self, const LutEdit *edit, LutTableId id)
{
    *self = (LutLane){id, lut_edit_continued(edit, id), lut_edit_table(edit, id)->n_stages};
    gboolean ended = FALSE;
    for (guint i = 0; i < LUT_MAX_STAGES; i++) {
        const LutStage *stage = &self->table.stages[i];
        gboolean muted = lut_cursor_is_muted(&edit->cursor, id, i);
        guint frames = lut_stage_frames(stage) * stage->repeat;
        ended |= frames == 0 && !muted;
        self->starts[i + 1] = self->starts[i] + (ended || muted ? 0 : frames);
    }
}

gboolean lut_lane_runs(const LutLane *self, guint stage)
{
    return self->starts[stage + 1] > self->starts[stage];
}

LutSpot lut_lane_spot(const LutLane *self, guint stage, guint pass, guint phase)
{
    const LutStage *timing = &self->table.stages[stage];
    guint start = self->starts[stage] + pass * lut_stage_frames(timing);
    for (guint i = 0; i < phase; i++)
        start += timing->frames[i];
    return (LutSpot){stage, pass, phase, start, start + timing->frames[phase]};
}

gboolean lut_lane_find(const LutLane *self, double frame, LutSpot *spot)
{
    if (frame < 0 || frame >= self->starts[LUT_MAX_STAGES])
        return FALSE;
    guint stage = 0, at = (guint)frame;
    while (self->starts[stage + 1] <= at)
        stage++;
    guint pass = (at - self->starts[stage]) / lut_stage_frames(&self->table.stages[stage]);
    *spot = lut_lane_spot(self, stage, pass, 0);
    while (spot->end <= at)
        *spot = lut_lane_spot(self, stage, pass, spot->phase + 1);
    return TRUE;
}

gint lut_lane_frames_to_reach(const LutLane *self, const LutSpot *spot, double frame)
{
    const LutStage *stage = &self->table.stages[spot->stage];
    guint frames = stage->frames[spot->phase];
    guint end = lut_lane_spot(self, spot->stage, spot->pass, spot->phase).end;
    /* A frame more in the phase is one more in each pass so far. */
    double wanted = frames + round((frame - end) / (spot->pass + 1));
    return (gint)CLAMP(wanted, lut_stage_frames(stage) > frames ? 0 : 1, G_MAXUINT8);
}
