#include "lib/lut-edit-project.h"

#include <string.h>

/* How far from its one bound an open-ended segment is split. */
#define OPEN_SPLIT_C 10

void lut_project_block_range(const LutProject *project, guint index, gint *from_c, gint *to_c)
{
    guint count = project->segments->len;
    if (index >= count)
        index = MIN(lut_project_backup(project, index - count)->replaces, count - 1);
    gint below = index > 0 ? lut_project_segment(project, index - 1)->up_to_c : LUT_UNSET;
    *from_c = below != LUT_UNSET ? below + 1 : LUT_UNSET;
    *to_c = index + 1 < count ? lut_project_segment(project, index)->up_to_c : LUT_UNSET;
}

gint lut_project_block_celsius(const LutProject *project, guint index)
{
    gint from, to;
    lut_project_block_range(project, index, &from, &to);
    return MAX(from, to != LUT_UNSET ? MIN(to, LUT_ROOM_CELSIUS) : LUT_ROOM_CELSIUS);
}

void lut_edit_go_to_block(LutEdit *self, guint block)
{
    if (block != self->cursor.block)
        memset(self->cursor.muted, 0, sizeof(self->cursor.muted));
    self->cursor.block = block;
    lut_edit_clamp(self);
}

void lut_edit_set_boundary(LutEdit *self, guint index, gint celsius)
{
    if (index + 1 >= self->project->segments->len)
        return;
    gint from, to, next = lut_project_segment(self->project, index + 1)->up_to_c;
    lut_project_block_range(self->project, index, &from, &to);
    gint highest = (next != LUT_UNSET ? next : LUT_LAST_BOUNDARY) - 1;
    lut_project_segment(self->project, index)->up_to_c =
        MAX(MAX(from, G_MININT8), MIN(celsius, highest));
}

static gboolean require_segment(const LutEdit *self, GError **error)
{
    return self->cursor.block < self->project->segments->len ||
           lut_fail(error, LUT_ERROR_INPUT, "a backup has no temperatures of its own");
}

static gboolean require_room(const LutProject *project, GError **error)
{
    const LutController *controller = project->panel->controller;
    guint count = project->segments->len;
    if (count >= (controller->map != NULL ? controller->map->n_ranges : LUT_MAX_SEGMENTS))
        return lut_fail(error, LUT_ERROR_INPUT, "the %s holds no more than %u segments",
                        controller->info.name, count);
    for (guint i = 0; i < project->backups->len; i++) {
        const LutBackupSlot *slot =
            lut_otp_map_backup(controller->map, lut_project_backup(project, i)->slot);
        if (slot != NULL && slot->range <= count)
            return lut_fail(error, LUT_ERROR_INPUT, "backup %u takes the place of segment %u",
                            slot->number, slot->range);
    }
    return TRUE;
}

gboolean lut_edit_split_segment(LutEdit *self, GError **error)
{
    LutProject *project = self->project;
    guint index = self->cursor.block;
    if (!require_segment(self, error) || !require_room(project, error))
        return FALSE;
    gint from, to;
    lut_project_block_range(project, index, &from, &to);
    gint at = from == LUT_UNSET ? (to != LUT_UNSET ? to : LUT_ROOM_CELSIUS) - OPEN_SPLIT_C
              : to == LUT_UNSET ? from - 1 + OPEN_SPLIT_C
                                : from + (to - from - 1) / 2;
    at = CLAMP(at, G_MININT8, LUT_LAST_BOUNDARY - 1);
    if (at < from || (to != LUT_UNSET && at >= to))
        return lut_fail(error, LUT_ERROR_INPUT, "this segment is too narrow to split");

    LutSegment colder = *lut_edit_segment(self);
    colder.up_to_c = at;
    g_array_insert_val(project->segments, index, colder);
    for (guint i = 0; i < project->backups->len; i++)
        lut_project_backup(project, i)->replaces +=
            lut_project_backup(project, i)->replaces > index;
    lut_edit_go_to_block(self, at < LUT_ROOM_CELSIUS ? index : index + 1);
    return TRUE;
}

/* Removes segment @gone in favour of its neighbour @kept, where the cursor ends. */
static void absorb(LutEdit *self, guint kept, guint gone)
{
    LutProject *project = self->project;
    if (gone > kept)
        lut_project_segment(project, kept)->up_to_c = lut_project_segment(project, gone)->up_to_c;
    g_array_remove_index(project->segments, gone);
    for (guint i = project->backups->len; i-- > 0;) {
        LutBackup *backup = lut_project_backup(project, i);
        if (backup->replaces == gone)
            g_array_remove_index(project->backups, i);
        else
            backup->replaces -= backup->replaces > gone;
    }
    memset(self->cursor.muted, 0, sizeof(self->cursor.muted));
    lut_edit_go_to_block(self, MIN(kept, gone));
}

gboolean lut_edit_merge_colder(LutEdit *self, GError **error)
{
    if (!require_segment(self, error))
        return FALSE;
    if (self->cursor.block == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "there is no colder segment");
    absorb(self, self->cursor.block, self->cursor.block - 1);
    return TRUE;
}

gboolean lut_edit_merge_warmer(LutEdit *self, GError **error)
{
    if (!require_segment(self, error))
        return FALSE;
    if (self->cursor.block + 1 == self->project->segments->len)
        return lut_fail(error, LUT_ERROR_INPUT, "there is no warmer segment");
    absorb(self, self->cursor.block, self->cursor.block + 1);
    return TRUE;
}

gboolean lut_edit_delete_block(LutEdit *self, GError **error)
{
    guint index = self->cursor.block, count = self->project->segments->len;
    if (index >= count)
        return lut_edit_set_backup(self, lut_project_backup(self->project, index - count)->slot, -1,
                                   error);
    if (count == 1)
        return lut_fail(error, LUT_ERROR_INPUT, "a project needs one segment");
    absorb(self, index + 1 < count ? index + 1 : index - 1, index);
    return TRUE;
}

LutProject *lut_edit_copy_segment(const LutEdit *self)
{
    LutProject *clip = lut_project_new(self->project->panel);
    clip->mode = self->project->mode;
    *lut_project_segment(clip, 0) = *lut_edit_segment(self);
    lut_project_segment(clip, 0)->up_to_c = LUT_UNSET;
    return clip;
}

gboolean lut_edit_paste_segment(LutEdit *self, const LutProject *clip, GError **error)
{
    if (clip->mode != self->project->mode)
        return lut_fail(error, LUT_ERROR_INPUT, "that segment is for %s mode",
                        lut_mode_names[clip->mode]);
    if (clip->panel->controller != self->project->panel->controller)
        return lut_fail(error, LUT_ERROR_INPUT, "that segment is for the %s",
                        clip->panel->controller->info.name);
    LutSegment *segment = lut_edit_segment(self);
    gint up_to_c = segment->up_to_c;
    *segment = *lut_project_segment_at(clip, LUT_ROOM_CELSIUS);
    segment->up_to_c = up_to_c;
    memset(self->cursor.muted, 0, sizeof(self->cursor.muted));
    lut_edit_clamp(self);
    return TRUE;
}

gboolean lut_edit_set_backup(LutEdit *self, guint slot, gint replaces, GError **error)
{
    LutProject *project = self->project;
    const LutBackupSlot *info = lut_otp_map_backup(project->panel->controller->map, slot);
    guint count = project->segments->len, index = 0;
    while (index < project->backups->len && lut_project_backup(project, index)->slot != slot)
        index++;
    if (replaces < 0) {
        if (index < project->backups->len)
            g_array_remove_index(project->backups, index);
        lut_edit_go_to_block(self, MIN(self->cursor.block, count - 1));
        return TRUE;
    }
    if (info == NULL || (guint)replaces >= MIN(info->n_targets, count))
        return lut_fail(error, LUT_ERROR_INPUT, "backup %u cannot replace segment %d", slot,
                        replaces);
    if (info->range < count)
        return lut_fail(error, LUT_ERROR_INPUT, "segment %u takes the place of backup %u",
                        info->range, slot);
    if (index == project->backups->len) {
        LutBackup backup = {slot, replaces, *lut_project_segment(project, replaces)};
        backup.segment.up_to_c = LUT_UNSET;
        g_array_append_val(project->backups, backup);
    }
    lut_project_backup(project, index)->replaces = replaces;
    lut_edit_go_to_block(self, count + index);
    return TRUE;
}

void lut_edit_set_value(LutEdit *self, LutSettingId id, gint value)
{
    lut_edit_segment(self)->values[id] = value;
    lut_edit_segment(self)->codes[id] = LUT_UNSET;
}

static void convert_segment(LutSegment *segment, const LutController *controller, LutMode mode)
{
    static const LutTableId heir_of[LUT_TABLE_BORDER] = {
        [LUT_TABLE_VCOM] = LUT_TABLE_VCOM, [LUT_TABLE_WW] = LUT_TABLE_WHITE,
        [LUT_TABLE_BW] = LUT_TABLE_WHITE,  [LUT_TABLE_WB] = LUT_TABLE_BLACK,
        [LUT_TABLE_BB] = LUT_TABLE_BLACK,  [LUT_TABLE_RED] = LUT_TABLE_RED,
        [LUT_TABLE_WHITE] = LUT_TABLE_BW,  [LUT_TABLE_BLACK] = LUT_TABLE_WB,
    };
    const LutSegment old = *segment;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (lut_controller_table(controller, mode, id) == NULL)
            segment->tables[id] = (LutTable){0};
        else if (old.tables[id].n_stages == 0)
            segment->tables[id] = old.tables[heir_of[id]];
    }
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (!lut_controller_has_setting(controller, mode, id))
            segment->values[id] = segment->codes[id] = LUT_UNSET;
    /* The unnamed bits of a range lie elsewhere in the other layout. */
    memset(segment->otp_bytes, 0, sizeof(segment->otp_bytes));
}

void lut_edit_set_mode(LutEdit *self, LutMode mode)
{
    const LutController *controller = self->project->panel->controller;
    if (mode == self->project->mode || !controller->modes[mode].present)
        return;
    self->project->mode = mode;
    for (guint i = 0; i < lut_project_n_blocks(self->project); i++)
        convert_segment(lut_project_block(self->project, i, NULL), controller, mode);
    memset(self->cursor.muted, 0, sizeof(self->cursor.muted));
    lut_edit_clamp(self);
}

gboolean lut_project_derives_field(const LutProject *project, const LutField *field)
{
    const LutController *controller = project->panel->controller;
    gboolean derived = field == controller->mode_field || field == controller->source_field;
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        derived |= field == controller->settings[id].field &&
                   lut_controller_has_setting(controller, project->mode, id);
    for (guint i = 0; controller->map != NULL && i < controller->map->n_backups; i++)
        derived |= field == controller->map->backups[i].is_range ||
                   field == controller->map->backups[i].target;
    return derived;
}

static void overlay(const GPtrArray *commands, const LutRegister *reg, guint8 *bytes)
{
    for (guint i = 0; i < commands->len; i++) {
        const LutCommand *command = commands->pdata[i];
        if (command->opcode == reg->opcode && command->size > 0)
            memcpy(bytes, command->data, MIN(command->size, reg->size));
    }
}

void lut_project_register_bytes(const LutProject *project, const LutRegister *reg, guint8 *bytes)
{
    memcpy(bytes, reg->bytes, reg->size);
    overlay(project->panel->setup, reg, bytes);
    overlay(project->registers, reg, bytes);
}

void lut_edit_reset_register(LutEdit *self, const LutRegister *reg)
{
    GPtrArray *overrides = self->project->registers;
    g_ptr_array_remove(overrides, lut_commands_find(overrides, reg->opcode));
}

void lut_edit_set_register(LutEdit *self, const LutRegister *reg, const guint8 *bytes)
{
    guint8 plain[LUT_MAX_REGISTER_SIZE];
    lut_edit_reset_register(self, reg);
    lut_project_register_bytes(self->project, reg, plain);
    if (memcmp(plain, bytes, reg->size) != 0)
        lut_commands_add(self->project->registers, reg->opcode, bytes, reg->size);
}

void lut_edit_set_field(LutEdit *self, const LutField *field, guint value)
{
    const LutRegister *reg = lut_controller_opcode(self->project->panel->controller, field->opcode);
    guint8 bytes[LUT_MAX_REGISTER_SIZE];
    lut_project_register_bytes(self->project, reg, bytes);
    lut_bits_set(&field->bits, bytes, value);
    lut_edit_set_register(self, reg, bytes);
}
