#include "lib/lut-phases.h"

#include <string.h>

#define MAX_FRAMES 255U
/* Of a repeated stage for one long run; a fourth phase could make its level byte FF. */
#define LONG_RUN_PHASES 3

static const LutSettingId pins[] = {LUT_SETTING_XON, LUT_SETTING_CHV, LUT_SETTING_KWE};

typedef struct {
    LutTable *table;
    guint used; /* phases of the last stage; LUT_N_PHASES once it takes no more */
    gboolean overflowed;
} Packer;

static void add_stage(Packer *self, LutStage stage, guint used)
{
    self->overflowed |= self->table->n_stages == LUT_MAX_STAGES;
    if (!self->overflowed)
        self->table->stages[self->table->n_stages++] = stage;
    self->used = used;
}

/* Puts up to 255 frames at the end, and returns how many. */
static guint add_frames(Packer *self, LutLevel level, guint frames)
{
    LutStage *last = &self->table->stages[MAX(self->table->n_stages, 1) - 1];
    if (self->used < LUT_N_PHASES) {
        LutStage grown = *last;
        grown.levels[self->used] = level;
        grown.frames[self->used] = MIN(frames, MAX_FRAMES);
        if (!lut_stage_is_all_extra(&grown)) {
            *last = grown;
            return grown.frames[self->used++];
        }
    }
    add_stage(self, (LutStage){{level}, {MIN(frames, MAX_FRAMES)}, 1}, 1);
    return MIN(frames, MAX_FRAMES);
}

static void add_run(Packer *self, LutPhase run)
{
    while (run.frames > 0 && !self->overflowed) {
        if (run.frames <= 2 * LUT_N_PHASES * MAX_FRAMES) {
            run.frames -= add_frames(self, run.level, run.frames);
            continue;
        }
        LutStage stage = {.repeat = MIN(run.frames / (LONG_RUN_PHASES * MAX_FRAMES), G_MAXUINT8)};
        memset(stage.levels, (int)run.level, LONG_RUN_PHASES);
        memset(stage.frames, MAX_FRAMES, LONG_RUN_PHASES);
        add_stage(self, stage, LUT_N_PHASES);
        run.frames -= lut_stage_frames(&stage) * stage.repeat;
    }
}

/* Neighbours of one level become one run, across passes too. */
static void add_unrolled(Packer *self, const LutPhase *phases, guint n_phases, guint repeat)
{
    LutPhase run = {0};
    for (guint i = 0; i < n_phases * repeat; i++) {
        LutPhase next = phases[i % n_phases];
        if (next.frames > 0 && next.level != run.level) {
            add_run(self, run);
            run = (LutPhase){next.level};
        }
        run.frames += next.frames;
    }
    add_run(self, run);
}

static gboolean as_written(const LutPhase *phases, guint n_phases, LutStage *stage)
{
    for (guint i = 0; i < n_phases; i++) {
        if (i == LUT_N_PHASES || phases[i].frames > MAX_FRAMES)
            return FALSE;
        stage->levels[i] = phases[i].level;
        stage->frames[i] = phases[i].frames;
    }
    return TRUE;
}

static gboolean as_split(const LutPhase *phases, guint n_phases, LutStage *stage)
{
    LutTable pass = {0};
    add_unrolled(&(Packer){&pass, LUT_N_PHASES}, phases, n_phases, 1);
    *stage = pass.stages[0];
    return pass.n_stages == 1 && stage->repeat == 1;
}

gboolean lut_phases_append(LutTable *table, const LutPhase *phases, guint n_phases, guint repeat)
{
    Packer packer = {table, LUT_N_PHASES};
    LutStage stage = {0};
    if (as_written(phases, n_phases, &stage) || as_split(phases, n_phases, &stage)) {
        stage.repeat = repeat;
        add_stage(&packer, stage, LUT_N_PHASES);
    } else {
        add_unrolled(&packer, phases, n_phases, repeat);
    }
    return !packer.overflowed;
}

gboolean lut_phases_copy(LutTable *table, const LutTable *source, guint first)
{
    Packer packer = {table, LUT_N_PHASES};
    for (guint i = first; i < source->n_stages; i++)
        add_stage(&packer, source->stages[i], LUT_N_PHASES);
    return !packer.overflowed;
}

gboolean lut_phases_are_pinned(const LutWaveform *waveform)
{
    for (guint i = 0; i < G_N_ELEMENTS(pins); i++)
        if (waveform->values[pins[i]] > 0)
            return TRUE;
    return FALSE;
}

void lut_phases_shift_pins(LutSegment *segment, const LutWaveform *waveform)
{
    const LutController *controller = waveform->controller;
    for (guint i = 0; i < G_N_ELEMENTS(pins); i++) {
        gint bits = waveform->values[pins[i]];
        if (bits > 0 && lut_controller_has_setting(controller, waveform->mode, pins[i]))
            lut_segment_set_code(segment, controller, pins[i],
                                 2 * (guint)bits % controller->settings[pins[i]].n_codes);
    }
}

/* Pools the phases of neighbouring stages that run once. */
static void compact(LutTable *table)
{
    LutTable packed = {0};
    Packer packer = {&packed, LUT_N_PHASES};
    LutPhase pool[LUT_MAX_STAGES * LUT_N_PHASES];
    guint n_pooled = 0, n_live = lut_table_n_live(table);
    for (guint i = 0; i < table->n_stages; i++) {
        const LutStage *stage = &table->stages[i];
        if (i < n_live && stage->repeat == 1 && !lut_stage_is_all_extra(stage)) {
            for (guint phase = 0; phase < LUT_N_PHASES; phase++)
                pool[n_pooled++] = (LutPhase){stage->levels[phase], stage->frames[phase]};
            continue;
        }
        add_unrolled(&packer, pool, n_pooled, 1);
        n_pooled = 0;
        add_stage(&packer, *stage, LUT_N_PHASES);
    }
    add_unrolled(&packer, pool, n_pooled, 1);
    if (!packer.overflowed && packed.n_stages < table->n_stages)
        *table = packed;
}

gboolean lut_phases_fit(LutTable *table, gboolean complete, const LutWaveform *waveform,
                        LutTableId id, GError **error)
{
    guint limit = lut_controller_n_stages(waveform->controller, waveform->mode, id);
    if (complete && table->n_stages > limit && !lut_phases_are_pinned(waveform))
        compact(table);
    if (complete && table->n_stages <= limit)
        return TRUE;
    return lut_fail(error, LUT_ERROR_INPUT, "%s would need %s%u stages, but the %s runs %u",
                    lut_table_names[id], complete ? "" : "over ", table->n_stages,
                    waveform->controller->info.name, limit);
}
