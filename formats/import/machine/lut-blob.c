/* Init blobs: whole command lists in one array. */
#include "formats/import/machine/lut-machine.h"

#define MAX_COMMANDS 128
#define NONE (-1)

static const struct {
    gboolean length_first; /* and it counts the opcode */
    guint length_size;
    gint end;          /* the byte that ends the list */
    gint pause;        /* the byte that stands for a wait, */
    guint pause_size;  /* and how many bytes that takes */
    guint8 delay_flag; /* in the length, it adds a byte of delay */
} dialects[] = {
    {FALSE, 1, 0xFE, 0xFF, 2, 0},    /* Adafruit's Arduino library */
    {FALSE, 1, NONE, NONE, 0, 0x80}, /* CircuitPython */
    {FALSE, 2, NONE, NONE, 0, 0x80}, /* the same, with two-byte lengths */
    {FALSE, 1, 0xFF, NONE, 0, 0x80}, {TRUE, 1, 0x00, 0xFF, 1, 0},
};

void lut_blob_start(LutWrite *write, LutValue value, guint line)
{
    *write = (LutWrite){.opcode = -1, .line = line, .doubts = value.doubts};
    if (value.kind == LUT_VALUE_NUMBER && value.number >= 0 && value.number < 256) {
        write->opcode = (gint)value.number;
    } else if (value.kind == LUT_VALUE_UNKNOWN && !value.derived &&
               lut_names_is_constant(value.name)) {
        write->opcode = lut_names_opcode(value.name);
        write->opcode_name = value.name;
    }
}

void lut_blob_append(LutWrite *write, LutValue item)
{
    gboolean known = lut_value_is_number(item) ||
                     (item.kind == LUT_VALUE_UNKNOWN && (item.doubts & LUT_DOUBT_DEFAULT) != 0);
    if (!known && write->unknown == NULL)
        write->unknown = item.name != NULL && item.kind == LUT_VALUE_UNKNOWN ? item.name : "";
    write->doubts |= item.doubts;
    if (known && (item.number < -128 || item.number > 255))
        write->doubts |= LUT_DOUBT_NOT_A_BYTE;
    if (write->table == NULL)
        write->table = item.table;
    lut_write_append(write, (guint8)item.number);
}

static gboolean is(LutValue item, gint byte)
{
    return item.kind == LUT_VALUE_NUMBER && item.number == byte;
}

static gboolean ends_at(const LutValue *items, guint at, guint n)
{
    while (at < n && (is(items[at], 0) || is(items[at], 0xFF) || is(items[at], 0xFE)))
        at++;
    return at == n;
}

/* Reads the command at *@at. */
static gboolean read_command(const LutValue *items, guint n, guint dialect, guint *at,
                             LutWrite *write)
{
    gboolean length_first = dialects[dialect].length_first;
    guint head = 1 + dialects[dialect].length_size, size = 0, delay = 0;
    if (*at + head > n)
        return FALSE;
    lut_blob_start(write, items[*at + length_first], write->line);
    for (guint i = 0; i + 1 < head; i++) {
        LutValue part = items[*at + !length_first + i];
        if (part.kind != LUT_VALUE_NUMBER || part.number < length_first || part.number > 255)
            return FALSE;
        guint8 flag = i == 0 ? dialects[dialect].delay_flag : 0;
        delay += (part.number & flag) != 0;
        size = size << 8 | (part.number & ~flag);
    }
    size -= length_first;
    if (*at + head + size + delay > n || (write->opcode < 0 && write->opcode_name == NULL))
        return FALSE;
    for (guint i = 0; i < size; i++)
        lut_blob_append(write, items[*at + head + i]);
    *at += head + size + delay;
    return TRUE;
}

/* A plain table can read as commands by chance, but hardly as sensible ones. */
static gboolean is_sensible(const GArray *writes)
{
    guint n_luts = 0, n_known = 0;
    for (guint i = 0; i < writes->len; i++) {
        const LutWrite *write = &g_array_index(writes, LutWrite, i);
        gboolean core = write->opcode == LUT_OPCODE_PSR || write->opcode == LUT_OPCODE_PWR ||
                        write->opcode == LUT_OPCODE_CDI || write->opcode == LUT_OPCODE_PLL ||
                        write->opcode == LUT_OPCODE_VDCS;
        if (core && (write->size == 0 || write->size > 6))
            return FALSE;
        n_known += core && lut_writes_find(writes, write->opcode) == write;
        n_luts += lut_write_is_lut(write);
        n_known +=
            write->opcode == LUT_OPCODE_SSD_LUT && write->size >= LUT_MIN_SSD_LUT_SIZE ? 2 : 0;
    }
    return n_luts >= 2 || n_known >= 2;
}

static GArray *read_dialect(const LutValue *items, guint n, guint dialect, guint line)
{
    g_autoptr(GArray) writes = lut_writes_new();
    guint at = 0;
    while (at < n && !(is(items[at], dialects[dialect].end) && ends_at(items, at, n))) {
        LutWrite write = {.line = line};
        gboolean named_pause = items[at].kind == LUT_VALUE_UNKNOWN &&
                               lut_names_has(items[at].name, "wait delay busy reset");
        if (is(items[at], dialects[dialect].pause) ||
            (named_pause && dialects[dialect].pause != NONE))
            at += dialects[dialect].pause_size;
        else if (writes->len < MAX_COMMANDS && read_command(items, n, dialect, &at, &write))
            g_array_append_val(writes, write);
        else
            return NULL;
    }
    return at <= n && is_sensible(writes) ? g_steal_pointer(&writes) : NULL;
}

GArray *lut_blob_read(LutValue array, guint line)
{
    GArray *writes = NULL;
    for (guint i = 0; array.length >= 6 && writes == NULL && i < G_N_ELEMENTS(dialects); i++)
        writes = read_dialect(array.array->items + array.offset, array.length, i, line);
    return writes;
}
