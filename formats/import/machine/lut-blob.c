/* Init blobs: whole command lists in one array. */
#include "formats/import/machine/lut-machine.h"

#define MAX_COMMANDS 128
#define MAX_RANGES 64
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
    return byte != NONE && item.kind == LUT_VALUE_NUMBER && item.number == byte;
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

static LutValue item_of(LutValue array, guint index)
{
    return array.array->items[array.offset + index];
}

/* {opcode, data, length, ...} or {opcode, length, data}; where there is no length, all the data. */
static gboolean read_row(LutValue row, LutWrite *write)
{
    if (row.kind != LUT_VALUE_ARRAY || row.length < 2 || row.length > 4)
        return FALSE;
    lut_blob_start(write, item_of(row, 0), write->line);
    gboolean length_first = row.length > 2 && item_of(row, 2).kind == LUT_VALUE_ARRAY;
    LutValue data = item_of(row, 1 + length_first);
    LutValue length = row.length > 2 ? item_of(row, 2 - length_first) : data;
    guint size = data.length;
    if (length.kind == LUT_VALUE_NUMBER && length.number >= 0 && length.number < 0x80)
        size = length.number;
    for (guint i = 0; i < MIN(size, LUT_WRITE_MAX_SIZE + 1); i++)
        lut_blob_append(write, i < data.length ? item_of(data, i) : lut_value_number(0));
    return (write->opcode >= 0 || write->opcode_name != NULL) &&
           data.length <= LUT_WRITE_MAX_SIZE &&
           (data.kind >= LUT_VALUE_NONE || (data.kind == LUT_VALUE_NUMBER && data.number == 0));
}

static GArray *read_rows(LutValue array, guint line)
{
    g_autoptr(GArray) writes = lut_writes_new();
    for (guint i = 0; i < array.length; i++) {
        LutWrite write = {.line = line};
        if (i == MAX_COMMANDS || !read_row(item_of(array, i), &write))
            return NULL;
        g_array_append_val(writes, write);
    }
    /* The row that ends a list has opcode 0 and no data. */
    const LutWrite *last = lut_writes_find(writes, 0);
    if (last != NULL && last == &g_array_index(writes, LutWrite, writes->len - 1) &&
        last->size <= 1 && last->data[0] == 0)
        g_array_set_size(writes, writes->len - 1);
    return is_sensible(writes) ? g_steal_pointer(&writes) : NULL;
}

GArray *lut_blob_read_ranges(LutValue array, guint line)
{
    g_autoptr(GArray) ranges = lut_found_ranges_new();
    for (guint i = 0; i < array.length; i++) {
        LutValue row = item_of(array, i), bound = row.length >= 2 ? item_of(row, 0) : row;
        gint64 least = i > 0 ? g_array_index(ranges, LutFoundRange, i - 1).up_to_c + 1 : G_MININT8;
        gboolean last = i + 1 == array.length;
        if (i == MAX_RANGES || row.length < 2 || bound.kind != LUT_VALUE_NUMBER ||
            bound.number < least || bound.number > G_MAXINT8 || (last && bound.number != G_MAXINT8))
            return NULL;
        g_autoptr(GArray) list = read_rows(item_of(row, 1), line);
        if (list == NULL)
            return NULL;
        LutFoundRange range = {(gint)bound.number, lut_writes_new()};
        for (guint j = 0; j < list->len; j++)
            lut_writes_set(range.writes, &g_array_index(list, LutWrite, j));
        g_array_append_val(ranges, range);
    }
    return g_steal_pointer(&ranges);
}

GArray *lut_blob_read(LutValue array, guint line)
{
    if (array.length > 0 && item_of(array, 0).kind == LUT_VALUE_ARRAY)
        return read_rows(array, line);
    GArray *writes = NULL;
    for (guint i = 0; array.length >= 6 && writes == NULL && i < G_N_ELEMENTS(dialects); i++)
        writes = read_dialect(array.array->items + array.offset, array.length, i, line);
    return writes;
}
