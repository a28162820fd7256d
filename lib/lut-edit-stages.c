/* Edits of whole stages. */
#include <string.h>

#include "lib/lut-edit.h"

static const LutStage fresh_stage = {.frames = {10, 10}, .repeat = 1};

/* Whether lane @id takes part in what is done to the cursor's lane. */
static gboolean follows(const LutEdit *self, LutTableId id)
{
    const LutProject *project = self->project;
    LutTableId own = self->cursor.table;
    return id == own || (self->linked && own != LUT_TABLE_NONE && own != LUT_TABLE_BORDER &&
                         id != LUT_TABLE_BORDER &&
                         lut_controller_table(project->panel->controller, project->mode, id));
}

static gboolean has_stage(const LutEdit *self, LutTableId id, guint stage)
{
    return follows(self, id) && stage < lut_edit_table(self, id)->n_stages;
}

static gboolean require_stage(const LutEdit *self, GError **error)
{
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (has_stage(self, id, self->cursor.stage))
            return TRUE;
    return lut_fail(error, LUT_ERROR_INPUT, "there is no stage here");
}

/* Masks have a bit for each stage, which must move with it. */
typedef guint32 (*MaskFunc)(guint32 mask, guint at);

static guint32 mask_remove(guint32 mask, guint at)
{
    guint32 below = (1U << at) - 1;
    return (mask & below) | (mask >> 1 & ~below);
}

static guint32 mask_insert(guint32 mask, guint at)
{
    guint32 below = (1U << at) - 1;
    return (mask & below) | (mask & ~below) << 1;
}

static guint32 mask_inherit(guint32 mask, guint at)
{
    return mask | (mask << 1 & 1U << at);
}

static guint32 mask_swap(guint32 mask, guint at)
{
    return (mask >> at & 1) != (mask >> (at + 1) & 1) ? mask ^ 3U << at : mask;
}

gboolean lut_setting_is_per_stage(LutSettingId id)
{
    return id == LUT_SETTING_XON || id == LUT_SETTING_CHV || id == LUT_SETTING_KWE;
}

/* The options are common to all lanes, so they follow only what all lanes do. */
static void move_options(LutEdit *self, MaskFunc func, guint at)
{
    if (!self->linked || self->cursor.table == LUT_TABLE_BORDER)
        return;
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        gint *value = &lut_edit_segment(self)->values[id];
        guint n_codes = self->project->panel->controller->settings[id].n_codes;
        if (lut_setting_is_per_stage(id) && *value > 0 && n_codes > 0)
            *value = (gint)(func(*value, at) % n_codes);
    }
}

static void move_masks(LutEdit *self, MaskFunc func, guint at)
{
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (follows(self, id))
            self->cursor.muted[id] = func(self->cursor.muted[id], at);
    move_options(self, func, at);
}

static void table_remove(LutTable *table, guint at)
{
    table->n_stages--;
    memmove(&table->stages[at], &table->stages[at + 1], (table->n_stages - at) * sizeof(LutStage));
    table->stages[table->n_stages] = (LutStage){0};
}

static void table_insert(LutTable *table, guint at, LutStage stage)
{
    memmove(&table->stages[at + 1], &table->stages[at], (table->n_stages - at) * sizeof(LutStage));
    table->stages[at] = stage;
    table->n_stages++;
}

static gboolean drives(const LutStage *stage)
{
    static const guint8 ground[LUT_N_PHASES];
    return memcmp(stage->levels, ground, sizeof(ground)) != 0;
}

/* Inserts one of @stages in each lane that follows. A lane that ends earlier is continued up to
 * there only if it is the cursor's or is given something to drive. */
static gboolean insert(LutEdit *self, const LutStage stages[LUT_N_TABLES], GError **error)
{
    const LutController *controller = self->project->panel->controller;
    LutCursor *cursor = &self->cursor;
    if (cursor->table == LUT_TABLE_NONE)
        return lut_fail(error, LUT_ERROR_INPUT, "there is no LUT here to hold a stage");
    guint at = MIN(cursor->stage + 1, lut_edit_continued(self, cursor->table).n_stages);
    LutTable tables[LUT_N_TABLES];
    gboolean takes[LUT_N_TABLES];
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        guint own = lut_edit_table(self, id)->n_stages;
        guint limit = lut_controller_n_stages(controller, self->project->mode, id);
        takes[id] = follows(self, id) && (own >= at || id == cursor->table || drives(&stages[id]));
        if (takes[id] && MAX(own, at) >= MIN(limit, LUT_MAX_STAGES))
            return lut_fail(error, LUT_ERROR_INPUT, "the %s runs at most %u stages of %s",
                            controller->info.name, limit, lut_table_names[id]);
        tables[id] = lut_edit_continued(self, id);
    }
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        LutTable *table = lut_edit_table(self, id);
        for (; takes[id] && table->n_stages < at; table->n_stages++)
            table->stages[table->n_stages] = tables[id].stages[table->n_stages];
        if (takes[id])
            table_insert(table, at, stages[id]);
    }
    move_masks(self, mask_insert, at);
    cursor->stage = at;
    return TRUE;
}

gboolean lut_edit_add_stage(LutEdit *self, GError **error)
{
    LutStage stages[LUT_N_TABLES];
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        stages[id] = fresh_stage;
    if (!insert(self, stages, error))
        return FALSE;
    self->cursor.phase = 0;
    return TRUE;
}

gboolean lut_edit_duplicate_stage(LutEdit *self, GError **error)
{
    LutStage stages[LUT_N_TABLES];
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        stages[id] = lut_edit_continued(self, id).stages[self->cursor.stage];
    if (!require_stage(self, error) || !insert(self, stages, error))
        return FALSE;
    move_options(self, mask_inherit, self->cursor.stage);
    return TRUE;
}

gboolean lut_edit_delete_stage(LutEdit *self, GError **error)
{
    if (!require_stage(self, error))
        return FALSE;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (has_stage(self, id, self->cursor.stage))
            table_remove(lut_edit_table(self, id), self->cursor.stage);
    move_masks(self, mask_remove, self->cursor.stage);
    lut_edit_clamp(self);
    return TRUE;
}

/* Swaps stage @first with the next, continuing a lane that has only the first. */
static void swap(LutEdit *self, guint first)
{
    LutTable tables[LUT_N_TABLES];
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        tables[id] = lut_edit_continued(self, id);
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        if (!has_stage(self, id, first) || first + 1 >= tables[id].n_stages)
            continue;
        LutTable *table = lut_edit_table(self, id);
        table->n_stages = MAX(table->n_stages, first + 2);
        table->stages[first] = tables[id].stages[first + 1];
        table->stages[first + 1] = tables[id].stages[first];
    }
    move_masks(self, mask_swap, first);
}

gboolean lut_edit_move_earlier(LutEdit *self, GError **error)
{
    if (self->cursor.stage == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "this is the first stage");
    swap(self, --self->cursor.stage);
    return TRUE;
}

gboolean lut_edit_move_later(LutEdit *self, GError **error)
{
    if (self->cursor.stage + 1 >= lut_edit_continued(self, self->cursor.table).n_stages)
        return lut_fail(error, LUT_ERROR_INPUT, "this is the last stage");
    swap(self, self->cursor.stage++);
    return TRUE;
}

LutProject *lut_edit_copy_stage(const LutEdit *self)
{
    LutProject *clip = lut_project_new(self->project->panel);
    clip->mode = self->project->mode;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (has_stage(self, id, self->cursor.stage))
            *lut_edit_table(&(LutEdit){clip}, id) =
                (LutTable){1, {lut_edit_table(self, id)->stages[self->cursor.stage]}};
    return clip;
}

gboolean lut_edit_paste_stage(LutEdit *self, const LutProject *clip, GError **error)
{
    const LutEdit source = {(LutProject *)clip};
    const LutTable *any = NULL;
    guint n_lanes = 0;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        if (lut_edit_table(&source, id)->n_stages > 0) {
            any = lut_edit_table(&source, id);
            n_lanes++;
        }
    }
    if (any == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the clipboard holds no stage");
    if (n_lanes > 1 && clip->mode != self->project->mode)
        return lut_fail(error, LUT_ERROR_INPUT, "that stage is for %s mode",
                        lut_mode_names[clip->mode]);
    LutStage stages[LUT_N_TABLES];
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutTable *from = n_lanes == 1 ? any : lut_edit_table(&source, id);
        stages[id] = (from->n_stages > 0 ? from : any)->stages[0];
        if (n_lanes == 1 ? id != self->cursor.table : from->n_stages == 0)
            memset(stages[id].levels, LUT_LEVEL_GROUND, sizeof(stages[id].levels));
    }
    return insert(self, stages, error);
}

void lut_edit_toggle_mute(LutEdit *self)
{
    LutCursor *cursor = &self->cursor;
    gboolean mute = !lut_cursor_is_muted(cursor, cursor->table, cursor->stage);
    guint32 bit = 1U << cursor->stage;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        if (follows(self, id))
            cursor->muted[id] = mute ? cursor->muted[id] | bit : cursor->muted[id] & ~bit;
    lut_edit_clamp(self);
}

LutProject *lut_edit_trial(const LutEdit *self)
{
    LutEdit trial = {lut_project_copy(self->project), {self->cursor.block}, .linked = TRUE};
    for (guint stage = LUT_MAX_STAGES; stage-- > 0;) {
        gboolean removed = FALSE, kept = FALSE;
        for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
            LutTable *table = lut_edit_table(&trial, id);
            gboolean muted = lut_cursor_is_muted(&self->cursor, id, stage);
            if (stage >= table->n_stages)
                continue;
            if (muted)
                table_remove(table, stage);
            if (id != LUT_TABLE_BORDER)
                *(muted ? &removed : &kept) = TRUE;
        }
        if (removed && !kept)
            move_options(&trial, mask_remove, stage);
    }
    return trial.project;
}
