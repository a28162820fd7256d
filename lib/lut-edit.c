/* The cursor, and edits within one stage. */
#include "lib/lut-edit.h"

#include <string.h>

LutSegment *lut_edit_segment(const LutEdit *self)
{
    return lut_project_block(self->project, self->cursor.block, NULL);
}

LutTable *lut_edit_table(const LutEdit *self, LutTableId id)
{
    return id == LUT_TABLE_BORDER ? &self->project->border : &lut_edit_segment(self)->tables[id];
}

static guint capacity(const LutEdit *self, LutTableId id)
{
    return lut_controller_n_stages(self->project->panel->controller, self->project->mode, id);
}

guint lut_edit_lanes(const LutEdit *self, LutTableId ids[LUT_N_TABLES])
{
    guint count = 0;
    for (LutTableId id = 0; id < LUT_N_TABLES && lut_edit_segment(self)->raw_size == 0; id++)
        if (capacity(self, id) > 0)
            ids[count++] = id;
    return count;
}

LutTable lut_edit_continued(const LutEdit *self, LutTableId id)
{
    if (id == LUT_TABLE_NONE)
        return (LutTable){0};
    LutTable table = *lut_edit_table(self, id);
    const LutTable *guide = &table;
    for (LutTableId other = 0; other < LUT_TABLE_BORDER; other++)
        if (lut_edit_table(self, other)->n_stages > guide->n_stages)
            guide = lut_edit_table(self, other);
    for (; table.n_stages < MIN(guide->n_stages, capacity(self, id)); table.n_stages++) {
        LutStage *stage = &table.stages[table.n_stages];
        *stage = guide->stages[table.n_stages];
        memset(stage->levels, LUT_LEVEL_GROUND, sizeof(stage->levels));
    }
    return table;
}

void lut_edit_clamp(LutEdit *self)
{
    LutCursor *cursor = &self->cursor;
    cursor->block = MIN(cursor->block, lut_project_n_blocks(self->project) - 1);
    LutTableId ids[LUT_N_TABLES];
    guint n_lanes = lut_edit_lanes(self, ids);
    if (n_lanes == 0)
        cursor->table = LUT_TABLE_NONE;
    else if (cursor->table == LUT_TABLE_NONE || capacity(self, cursor->table) == 0)
        cursor->table = ids[0];
    guint n_stages = lut_edit_continued(self, cursor->table).n_stages;
    cursor->stage = MIN(cursor->stage, MAX(n_stages, 1) - 1);
    cursor->phase = MIN(cursor->phase, LUT_N_PHASES - 1);
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        cursor->muted[id] &= ((guint64)1 << lut_edit_continued(self, id).n_stages) - 1;
}

gboolean lut_edit_shares_timing(const LutEdit *self, LutTableId id, guint stage)
{
    LutTableId own = self->cursor.table;
    if (id == own)
        return TRUE;
    if (!self->linked || id == LUT_TABLE_BORDER || own == LUT_TABLE_BORDER ||
        stage >= lut_edit_table(self, id)->n_stages)
        return FALSE;
    LutTable table = lut_edit_continued(self, own);
    const LutStage *a = &table.stages[stage], *b = &lut_edit_table(self, id)->stages[stage];
    return a->repeat == b->repeat && memcmp(a->frames, b->frames, sizeof(a->frames)) == 0;
}

/* The stage at the cursor, made real; or NULL. */
static LutStage *claim_stage(LutEdit *self)
{
    LutTable continued = lut_edit_continued(self, self->cursor.table);
    if (self->cursor.stage >= continued.n_stages)
        return NULL;
    LutTable *table = lut_edit_table(self, self->cursor.table);
    for (; table->n_stages <= self->cursor.stage; table->n_stages++)
        table->stages[table->n_stages] = continued.stages[table->n_stages];
    return &table->stages[self->cursor.stage];
}

/* The stages that share the cursor's timing, its own among them. */
static guint claim_linked(LutEdit *self, LutStage *stages[LUT_N_TABLES])
{
    guint count = 0;
    if (claim_stage(self) == NULL)
        return 0;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (lut_edit_shares_timing(self, id, self->cursor.stage))
            stages[count++] = &lut_edit_table(self, id)->stages[self->cursor.stage];
    return count;
}

void lut_edit_set_level(LutEdit *self, LutLevel level)
{
    LutTable table = lut_edit_continued(self, self->cursor.table);
    if (self->cursor.stage < table.n_stages &&
        table.stages[self->cursor.stage].levels[self->cursor.phase] != level)
        claim_stage(self)->levels[self->cursor.phase] = level;
}

void lut_edit_set_frames(LutEdit *self, gint frames)
{
    LutStage *stages[LUT_N_TABLES];
    for (guint i = claim_linked(self, stages); i-- > 0;)
        stages[i]->frames[self->cursor.phase] = CLAMP(frames, 0, G_MAXUINT8);
}

void lut_edit_set_repeat(LutEdit *self, gint repeat)
{
    LutStage *stages[LUT_N_TABLES];
    for (guint i = claim_linked(self, stages); i-- > 0;)
        stages[i]->repeat = CLAMP(repeat, 0, G_MAXUINT8);
}

static void split_phase(LutStage *stage, guint phase, guint spare)
{
    LutStage old = *stage;
    guint to = 0;
    for (guint from = 0; from < LUT_N_PHASES; from++) {
        guint parts = from == spare ? 0 : from == phase ? 2 : 1;
        for (guint part = 0; part < parts; part++, to++) {
            stage->levels[to] = old.levels[from];
            stage->frames[to] = (old.frames[from] + part) / parts;
        }
    }
}

gboolean lut_edit_split_phase(LutEdit *self, GError **error)
{
    LutTable table = lut_edit_continued(self, self->cursor.table);
    const LutStage *stage = &table.stages[self->cursor.stage];
    guint phase = self->cursor.phase, spare = LUT_N_PHASES;
    while (spare > 0 && stage->frames[spare - 1] > 0)
        spare--;
    if (stage->frames[phase] < 2)
        return lut_fail(error, LUT_ERROR_INPUT, "a phase needs two frames to be split");
    if (spare-- == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "all four phases of this stage are in use");
    LutStage *stages[LUT_N_TABLES];
    for (guint i = claim_linked(self, stages); i-- > 0;)
        split_phase(stages[i], phase, spare);
    self->cursor.phase = spare > phase ? phase + 1 : phase;
    return TRUE;
}

gboolean lut_cursor_is_muted(const LutCursor *self, LutTableId id, guint stage)
{
    return id != LUT_TABLE_NONE && (self->muted[id] >> stage & 1) != 0;
}

gboolean lut_cursor_has_muted(const LutCursor *self)
{
    guint32 any = 0;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        any |= self->muted[id];
    return any != 0;
}

guint lut_cursor_trial_stage(const LutCursor *self, LutTableId id, guint stage)
{
    guint index = 0;
    for (guint i = 0; i < stage; i++)
        index += !lut_cursor_is_muted(self, id, i);
    return index;
}

guint lut_cursor_real_stage(const LutCursor *self, LutTableId id, guint trial_stage)
{
    guint stage = trial_stage;
    for (guint i = 0; i <= stage && i < LUT_MAX_STAGES; i++)
        stage += lut_cursor_is_muted(self, id, i);
    return stage;
}
