#include "lib/lut-project.h"

void lut_segment_init(LutSegment *self)
{
    *self = (LutSegment){.up_to_c = LUT_UNSET};
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        self->values[id] = self->codes[id] = LUT_UNSET;
}

static void allowance_clear(gpointer data)
{
    LutAllowance *self = data;
    g_free(self->id);
    g_free(self->reason);
}

static GArray *allowances_new(void)
{
    GArray *array = g_array_new(FALSE, FALSE, sizeof(LutAllowance));
    g_array_set_clear_func(array, allowance_clear);
    return array;
}

LutProject *lut_project_new(const LutPanel *panel)
{
    LutProject *self = g_new0(LutProject, 1);
    self->name = g_strdup("");
    self->panel = panel;
    self->mode = panel->mode;
    self->version = LUT_UNSET;
    self->registers = lut_commands_new();
    self->segments = g_array_new(FALSE, FALSE, sizeof(LutSegment));
    self->backups = g_array_new(FALSE, FALSE, sizeof(LutBackup));
    self->allowed = allowances_new();
    g_array_set_size(self->segments, 1);
    lut_segment_init(lut_project_segment(self, 0));
    return self;
}

LutProject *lut_project_copy(const LutProject *self)
{
    LutProject *copy = g_memdup2(self, sizeof(*self));
    copy->name = g_strdup(self->name);
    copy->notes = g_strdup(self->notes);
    copy->registers = lut_commands_copy(self->registers);
    copy->segments = g_array_copy(self->segments);
    copy->backups = g_array_copy(self->backups);
    copy->allowed = allowances_new();
    for (guint i = 0; i < self->allowed->len; i++) {
        const LutAllowance *allowance = &g_array_index(self->allowed, LutAllowance, i);
        lut_project_allow(copy, allowance->id, allowance->reason);
    }
    return copy;
}

void lut_project_free(LutProject *self)
{
    g_free(self->name);
    g_free(self->notes);
    g_ptr_array_unref(self->registers);
    g_array_unref(self->segments);
    g_array_unref(self->backups);
    g_array_unref(self->allowed);
    g_free(self);
}

void lut_project_set_name(LutProject *self, const char *name)
{
    char *valid = g_utf8_make_valid(name, -1);
    g_free(self->name);
    self->name = valid;
}

void lut_project_allow(LutProject *self, const char *id, const char *reason)
{
    g_array_append_vals(self->allowed, &(LutAllowance){g_strdup(id), g_strdup(reason)}, 1);
}

LutSegment *lut_project_segment(const LutProject *self, guint index)
{
    g_assert(index < self->segments->len);
    return &g_array_index(self->segments, LutSegment, index);
}

LutBackup *lut_project_backup(const LutProject *self, guint index)
{
    g_assert(index < self->backups->len);
    return &g_array_index(self->backups, LutBackup, index);
}

guint lut_project_index_at(const LutProject *self, gint celsius)
{
    guint index = 0;
    while (index + 1 < self->segments->len && celsius > lut_project_segment(self, index)->up_to_c)
        index++;
    return index;
}

const LutSegment *lut_project_segment_at(const LutProject *self, gint celsius)
{
    guint index = lut_project_index_at(self, celsius);
    const LutBackup *winner = NULL;
    for (guint i = 0; i < self->backups->len; i++) {
        const LutBackup *backup = lut_project_backup(self, i);
        if (backup->replaces == index && (winner == NULL || backup->slot < winner->slot))
            winner = backup;
    }
    return winner != NULL ? &winner->segment : lut_project_segment(self, index);
}

guint lut_project_n_blocks(const LutProject *self)
{
    return self->segments->len + self->backups->len;
}

LutSegment *lut_project_block(const LutProject *self, guint index, char **path)
{
    guint n_segments = self->segments->len;
    if (path != NULL)
        *path = index < n_segments ? g_strdup_printf("segments[%u]", index)
                                   : g_strdup_printf("backups[%u].segment", index - n_segments);
    return index < n_segments ? lut_project_segment(self, index)
                              : &lut_project_backup(self, index - n_segments)->segment;
}

char *lut_project_block_title(const LutProject *self, guint index)
{
    if (index >= self->segments->len) {
        const LutBackup *backup = lut_project_backup(self, index - self->segments->len);
        return g_strdup_printf("backup %u, for segment %u", backup->slot, backup->replaces);
    }
    gint above = index > 0 ? lut_project_segment(self, index - 1)->up_to_c : LUT_UNSET;
    gint up_to = lut_project_segment(self, index)->up_to_c;
    if (above == LUT_UNSET && up_to == LUT_UNSET)
        return g_strdup_printf("segment %u, any temperature", index);
    if (above == LUT_UNSET)
        return g_strdup_printf("segment %u, up to %d C", index, up_to);
    if (up_to == LUT_UNSET)
        return g_strdup_printf("segment %u, above %d C", index, above);
    return g_strdup_printf("segment %u, %d to %d C", index, above + 1, up_to);
}
