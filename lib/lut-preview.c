#include "lib/lut-preview.h"

/* In this order, bw mode lists its tables as the chip does: ww, bw, wb, bb. */
static const LutColor order[] = {LUT_COLOR_WHITE, LUT_COLOR_BLACK, LUT_COLOR_RED};

void lut_preview_init(LutPreview *self, const LutWaveform *waveform)
{
    self->frames = lut_waveform_frames(waveform);
    self->duration_us = lut_waveform_time_us(waveform, self->frames);
    self->n_colors = lut_drive_n_colors(waveform);
    self->n_transitions = self->n_colors * self->n_colors;
    for (guint i = 0; i < self->n_transitions; i++) {
        LutTransition *transition = &self->transitions[i];
        transition->from = order[i % self->n_colors];
        transition->to = order[i / self->n_colors];
        transition->table = lut_drive_table(waveform, transition->from, transition->to);
        transition->end = lut_ink_of(transition->from);
        lut_ink_trace(&transition->end, waveform, transition->table, transition->samples,
                      LUT_PREVIEW_N_SAMPLES);
    }
}

static guint position(const LutPreview *self, LutColor color)
{
    if (color == LUT_COLOR_WHITE)
        return 0;
    return color == LUT_COLOR_RED && self->n_colors > 2 ? 2 : 1;
}

const LutTransition *lut_preview_transition(const LutPreview *self, LutColor from, LutColor to)
{
    return &self->transitions[position(self, to) * self->n_colors + position(self, from)];
}
