#include "formats/import/lut-wire.h"

#include <string.h>

#include "formats/lut-hex.h"

LutFoundTable *lut_found_table_new(const char *name, guint line)
{
    LutFoundTable *self = g_new0(LutFoundTable, 1);
    self->name = g_strdup(name);
    self->line = line;
    self->bytes = g_byte_array_new();
    return self;
}

void lut_found_table_free(gpointer data)
{
    LutFoundTable *self = data;
    g_free(self->name);
    g_byte_array_unref(self->bytes);
    g_clear_pointer(&self->blob, g_array_unref);
    g_clear_pointer(&self->ranges, g_array_unref);
    g_free(self);
}

static void range_clear(gpointer data)
{
    g_array_unref(((LutFoundRange *)data)->writes);
}

GArray *lut_found_ranges_new(void)
{
    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(LutFoundRange));
    g_array_set_clear_func(ranges, range_clear);
    return ranges;
}

void lut_write_append(LutWrite *self, guint8 byte)
{
    if (self->size < LUT_WRITE_MAX_SIZE)
        self->data[self->size++] = byte;
    else /* whatever is lost, the tail must not look like zeros */
        self->data[LUT_WRITE_MAX_SIZE - 1] |= byte;
}

gboolean lut_write_is_lut(const LutWrite *self)
{
    return lut_opcode_is_lut(self->opcode) && (self->unsized || self->size >= LUT_STAGE_BYTES);
}

gboolean lut_write_is_setting(const LutWrite *self)
{
    /* Power, pictures, partial windows, reads and burning. */
    static const guint8 actions[] = {0x02, 0x04, 0x05, 0x07, 0x10, 0x11, 0x12, 0x13, 0x14, 0x16,
                                     0x17, 0x40, 0x70, 0x71, 0x90, 0x91, 0x92, 0xA0, 0xA1, 0xA2};
    return self->opcode >= 0 && !lut_opcode_is_lut(self->opcode) &&
           (self->size > 0 || self->unsized) &&
           memchr(actions, self->opcode, sizeof actions) == NULL;
}

GArray *lut_writes_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(LutWrite));
}

LutWrite *lut_writes_find(const GArray *self, gint opcode)
{
    for (guint i = self->len; i-- > 0;)
        if (g_array_index(self, LutWrite, i).opcode == opcode)
            return &g_array_index(self, LutWrite, i);
    return NULL;
}

const char *lut_writes_stray(const GArray *self)
{
    for (guint i = 0; i < self->len; i++) {
        const LutWrite *write = &g_array_index(self, LutWrite, i);
        if (write->opcode < 0 && write->opcode_name != NULL && write->size > 0)
            return write->opcode_name;
    }
    return NULL;
}

void lut_writes_set(GArray *self, const LutWrite *write)
{
    if (!lut_write_is_lut(write) && !lut_write_is_setting(write))
        return;
    LutWrite *old = lut_writes_find(self, write->opcode);
    if (old == NULL) {
        g_array_append_vals(self, write, 1);
        return;
    }
    /* A shorter write to a setting leaves its later bytes as they were. */
    LutWrite merged = *write;
    if (!lut_opcode_is_lut(write->opcode) && old->unknown == NULL && !write->unsized)
        while (merged.size < old->size)
            lut_write_append(&merged, old->data[merged.size]);
    *old = merged;
}

guint lut_writes_n_luts(const GArray *self)
{
    guint n = 0;
    for (guint i = 0; i < self->len; i++)
        n += lut_write_is_lut(&g_array_index(self, LutWrite, i));
    return n;
}

char *lut_writes_key(const GArray *self, gboolean drive)
{
    static const guint8 opcodes[] = {LUT_OPCODE_VCOM, LUT_OPCODE_WW,  LUT_OPCODE_BW,
                                     LUT_OPCODE_WB,   LUT_OPCODE_BB,  LUT_OPCODE_BORDER,
                                     LUT_OPCODE_PWR,  LUT_OPCODE_PLL, LUT_OPCODE_VDCS};
    GString *key = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(opcodes) && (drive || lut_opcode_is_lut(opcodes[i])); i++) {
        const LutWrite *write = lut_writes_find(self, opcodes[i]);
        guint size = write != NULL && write->unknown == NULL ? write->size : 0;
        while (size > 0 && write->data[size - 1] == 0)
            size--;
        if (size > 0)
            lut_hex_append(key, write->data, size);
        g_string_append_c(key, write == NULL ? '-' : write->unknown != NULL ? '?' : ';');
    }
    return g_string_free(key, FALSE);
}
