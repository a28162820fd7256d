/* Phases that coincide in several tables are rounded as one, so those tables stay in step. The
 * rounding is chosen to keep the balance and the equal lengths that the source had; what it cannot
 * keep, a rest at the end and compensation at the start restore. */
#include "lib/lut-scale.h"

#include <string.h>

#include "lib/lut-balance.h"
#include "lib/lut-drive.h"
#include "lib/lut-limits.h"
#include "lib/lut-phases.h"
#include "lib/lut-rounding.h"
#include "lib/lut-words.h"

/* The sums are one for each balance rule, and then one for each table's length. */
G_STATIC_ASSERT(LUT_BALANCE_MAX_RULES + LUT_TABLE_BORDER <= LUT_ROUNDING_MAX_SUMS);
/* What a frame of unequal length weighs, in millivolt-frames: less than one of drive. */
#define LENGTH_WEIGHT 1000

typedef struct {
    LutWaveform source;
    guint n_rules;
    LutBalanceRule rules[LUT_BALANCE_MAX_RULES];                 /* those that the source keeps */
    GArray *lengths;                                             /* LutLength */
    guint slots[LUT_TABLE_BORDER][LUT_MAX_STAGES][LUT_N_PHASES]; /* into lengths */
} Scale;

static LutLength *length_of(const Scale *self, LutTableId id, guint stage, guint phase)
{
    return &g_array_index(self->lengths, LutLength, self->slots[id][stage][phase]);
}

static gboolean same_timing(const LutStage *a, const LutStage *b)
{
    return a->repeat == b->repeat && memcmp(a->frames, b->frames, sizeof(a->frames)) == 0;
}

/* The slots of a stage like @stage that starts at frame @start in a table before @id, or NULL. */
static const guint *find_twin(const Scale *self, LutTableId id, const LutStage *stage, guint start)
{
    for (LutTableId other = 0; other < id; other++) {
        const LutTable *table = &self->source.tables[other];
        for (guint i = 0, at = 0; i < lut_table_n_live(table) && at <= start; i++) {
            if (at == start && same_timing(&table->stages[i], stage))
                return self->slots[other][i];
            at += lut_stage_frames(&table->stages[i]) * table->stages[i].repeat;
        }
    }
    return NULL;
}

/* The first table that has as many frames as @id in the source. */
static LutTableId leader_of(const Scale *self, LutTableId id)
{
    LutTableId leader = 0;
    while (lut_table_frames(&self->source.tables[leader]) !=
           lut_table_frames(&self->source.tables[id]))
        leader++;
    return leader;
}

static void weigh(const Scale *self, LutTableId id, guint index, guint phase)
{
    const LutStage *stage = &self->source.tables[id].stages[index];
    gint64 *weights = length_of(self, id, index, phase)->weights;
    gint64 drive =
        (gint64)stage->repeat * lut_drive_level_mv(&self->source, id, index, stage->levels[phase]);
    for (guint k = 0; k < self->n_rules; k++) {
        LutBalanceRule rule = self->rules[k];
        if (id == LUT_TABLE_VCOM)
            weights[k] -= rule.partner != LUT_TABLE_NONE ? 2 * drive : drive;
        else if (id == rule.table || id == rule.partner)
            weights[k] += drive;
    }
    for (LutTableId other = 0; other < LUT_TABLE_BORDER; other++)
        weights[LUT_BALANCE_MAX_RULES + other] +=
            LENGTH_WEIGHT * stage->repeat * ((other == id) - (leader_of(self, other) == id));
}

static void add_lengths(Scale *self, LutTableId id, guint factor)
{
    const LutTable *table = &self->source.tables[id];
    for (guint i = 0, start = 0; i < lut_table_n_live(table); i++) {
        const LutStage *stage = &table->stages[i];
        const guint *twin = find_twin(self, id, stage, start);
        for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
            if (stage->frames[phase] == 0)
                continue;
            self->slots[id][i][phase] = twin != NULL ? twin[phase] : self->lengths->len;
            if (twin == NULL)
                g_array_append_vals(self->lengths,
                                    &(LutLength){(gint64)stage->frames[phase] * factor}, 1);
            weigh(self, id, i, phase);
        }
        start += lut_stage_frames(stage) * stage->repeat;
    }
}

/* Fills in the scaled @phases of one stage, and returns its frames with all repeats. */
static guint scale_stage(const Scale *self, LutTableId id, guint index, LutPhase *phases)
{
    const LutStage *stage = &self->source.tables[id].stages[index];
    guint frames = 0;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        phases[phase] = (LutPhase){stage->levels[phase]};
        if (stage->frames[phase] > 0)
            phases[phase].frames = length_of(self, id, index, phase)->frames;
        frames += phases[phase].frames;
    }
    return frames * stage->repeat;
}

static guint scaled_frames(const Scale *self, LutTableId id)
{
    guint frames = 0;
    LutPhase phases[LUT_N_PHASES];
    for (guint i = 0; i < lut_table_n_live(&self->source.tables[id]); i++)
        frames += scale_stage(self, id, i, phases);
    return frames;
}

static gboolean build_table(const Scale *self, LutTableId id, LutTable *table, GError **error)
{
    const LutTable *source = &self->source.tables[id];
    guint n_live = lut_table_n_live(source), longest = 0;
    gboolean complete = TRUE;
    *table = (LutTable){0};
    for (guint i = 0; i < n_live && complete; i++) {
        LutPhase phases[LUT_N_PHASES];
        scale_stage(self, id, i, phases);
        complete = lut_phases_append(table, phases, LUT_N_PHASES, source->stages[i].repeat);
    }
    if (table->n_stages != n_live && lut_phases_are_pinned(&self->source))
        return lut_fail(
            error, LUT_ERROR_INPUT,
            "a stage of %s must be split, and xon, chv or kwe refer to stages by number",
            lut_table_names[id]);
    for (LutTableId other = 0; other < LUT_TABLE_BORDER; other++)
        if (leader_of(self, other) == leader_of(self, id))
            longest = MAX(longest, scaled_frames(self, other));
    LutPhase rest = {LUT_LEVEL_GROUND, longest - scaled_frames(self, id)};
    complete = complete && (rest.frames == 0 || lut_phases_append(table, &rest, 1, 1)) &&
               lut_phases_copy(table, source, n_live);
    return lut_phases_fit(table, complete, &self->source, id, error);
}

gboolean lut_scale_segment(const LutProject *project, LutSegment *segment, guint factor,
                           GError **error)
{
    if (factor < LUT_SCALE_MIN_FACTOR || factor > LUT_SCALE_MAX_FACTOR)
        return lut_fail(error, LUT_ERROR_INPUT, "a factor lies from %s to %s",
                        lut_milli(LUT_SCALE_MIN_FACTOR).text, lut_milli(LUT_SCALE_MAX_FACTOR).text);
    if (segment->raw_size > 0 || project->panel->controller->codec == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the LUTs of this segment are not known");

    g_autoptr(GArray) lengths = g_array_new(FALSE, FALSE, sizeof(LutLength));
    Scale self = {.lengths = lengths};
    lut_project_waveform(project, segment, &self.source);
    /* With all its stages: a table that has too many must be packed or refused, not cut. */
    memcpy(self.source.tables, segment->tables, sizeof(segment->tables));
    for (guint i = 0, n = lut_balance_rules(&self.source, self.rules); i < n; i++)
        if (lut_balance_excess(&self.source, self.rules[i]) == 0)
            self.rules[self.n_rules++] = self.rules[i];
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        add_lengths(&self, id, factor);
    lut_rounding_solve((LutLength *)lengths->data, lengths->len);

    LutSegment result = *segment;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (!build_table(&self, id, &result.tables[id], error))
            return FALSE;
    if (!lut_balance_apply(project, &result, self.rules, self.n_rules, NULL, error)) {
        g_prefix_error(error, "to stay balanced, ");
        return FALSE;
    }
    *segment = result;
    return TRUE;
}

gboolean lut_scale_project(LutProject *project, guint from, const LutScaleStep *steps,
                           guint n_steps, GError **error)
{
    if (n_steps == 0 || n_steps > LUT_MAX_SEGMENTS)
        return lut_fail(error, LUT_ERROR_INPUT, "give 1 to %d factors", LUT_MAX_SEGMENTS);
    if (project->backups->len > 0)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "the project's backups refer to its segments by number; remove them first");
    g_autoptr(LutProject) copy = lut_project_copy(project);
    g_array_set_size(copy->segments, n_steps);
    for (guint i = 0; i < n_steps; i++) {
        LutSegment *segment = lut_project_segment(copy, i);
        *segment = *lut_project_segment(project, from);
        segment->up_to_c = steps[i].up_to_c;
        if (!lut_scale_segment(copy, segment, steps[i].factor, error)) {
            g_prefix_error(error, "cannot scale by %s: ", lut_milli(steps[i].factor).text);
            return FALSE;
        }
    }
    g_autoptr(LutReport) report = lut_report_new();
    if (!lut_limits_check(copy, report)) {
        const LutFinding *first = report->findings->pdata[0];
        return lut_fail(error, LUT_ERROR_INPUT, "cannot scale: %s", first->message);
    }
    g_array_set_size(project->segments, 0);
    g_array_append_vals(project->segments, copy->segments->data, n_steps);
    return TRUE;
}
