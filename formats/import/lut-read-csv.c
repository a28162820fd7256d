/* The CSV that lutc exports, perhaps after a spreadsheet has edited and saved it. */
#include "formats/import/lut-csv-rows.h"
#include "formats/import/lut-readers.h"
#include "formats/lut-hex.h"
#include "lib/lut-words.h"

#define STAGES_BEFORE_TAIL 7

typedef enum {
    COLUMN_RECORD,
    COLUMN_SEGMENT,
    COLUMN_UP_TO_C,
    COLUMN_NAME,
    COLUMN_REGISTER,
    COLUMN_STAGE,
    COLUMN_LEVEL,
    COLUMN_FRAMES = COLUMN_LEVEL + 4, /* and the repeat count after them */
    COLUMN_VALUE = COLUMN_FRAMES + 5,
    N_COLUMNS,
} Column;

static const char *const column_names[N_COLUMNS + 1] = {
    "record",  "segment", "up_to_c",  "name",     "register", "stage",    "level_0", "level_1",
    "level_2", "level_3", "frames_0", "frames_1", "frames_2", "frames_3", "repeat",  "value"};

typedef struct {
    LutImport *import;
    LutCsvRows rows;
    guint columns[N_COLUMNS];
    GArray *ranges;
    char *name;
} Reader;

static const char *cell(const Reader *self, Column column)
{
    return self->rows.cells[self->columns[column]];
}

static gboolean reject(Reader *self, Column column, const char *expected)
{
    lut_report_add_at(self->import->report, LUT_SEVERITY_ERROR, "syntax", self->rows.line, 0,
                      "expected %s in the column %s", expected, column_names[column]);
    return FALSE;
}

static gboolean read_header(Reader *self)
{
    lut_csv_rows_next(&self->rows);
    for (Column column = 0; column < N_COLUMNS; column++) {
        guint i = 0;
        while (i < self->rows.n_cells &&
               g_ascii_strcasecmp(self->rows.cells[i], column_names[column]) != 0)
            i++;
        if (i == self->rows.n_cells)
            return reject(self, column, "a heading");
        self->columns[column] = i;
    }
    return TRUE;
}

static gboolean read_number(Reader *self, Column column, gint min, gint max, gint *value)
{
    gint64 number = 0;
    g_autofree char *expected = NULL;
    if (!lut_milli_parse(cell(self, column), -1, &number) || number % 1000 != 0 ||
        number / 1000 < min || number / 1000 > max)
        return reject(self, column,
                      expected = g_strdup_printf("a whole number from %d to %d", min, max));
    *value = (gint)(number / 1000);
    return TRUE;
}

static gboolean read_bytes(Reader *self, Column column, LutWrite *write)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (!lut_hex_parse(cell(self, column), bytes, NULL))
        return reject(self, column, "hex bytes");
    for (guint i = 0; i < bytes->len; i++)
        lut_write_append(write, bytes->data[i]);
    return TRUE;
}

static gboolean read_stage(Reader *self, LutWrite *write)
{
    static const char *const letters[] = {"0", "H", "L", "R", "F", NULL};
    gint number, levels = 0;
    gint next = (gint)(write->size / LUT_STAGE_BYTES);
    if (!read_number(self, COLUMN_STAGE, 0, 255, &number))
        return FALSE;
    if (number != next)
        return reject(self, COLUMN_STAGE, "the stages of a LUT to count up from 0");
    for (guint i = 0; i < 4; i++) {
        const char *level = cell(self, COLUMN_LEVEL + i);
        gint64 zero;
        /* A column of only zeros is one of numbers to a spreadsheet. */
        gint code =
            lut_milli_parse(level, -1, &zero) && zero == 0 ? 0 : lut_words_find(level, letters);
        if (code < 0)
            return reject(self, COLUMN_LEVEL + i, "0, H, L, R or F");
        levels = levels << 2 | MIN(code, 3);
    }
    lut_write_append(write, levels);
    for (Column column = COLUMN_FRAMES; column < COLUMN_VALUE; column++) {
        if (!read_number(self, column, 0, 255, &number))
            return FALSE;
        lut_write_append(write, number);
    }
    return TRUE;
}

static LutFoundRange *read_range(Reader *self)
{
    gint index;
    if (!read_number(self, COLUMN_SEGMENT, 0, MIN((gint)self->ranges->len, LUT_MAX_SEGMENTS - 1),
                     &index))
        return NULL;
    gint up_to_c = G_MAXINT8;
    if (*cell(self, COLUMN_UP_TO_C) != '\0' &&
        !read_number(self, COLUMN_UP_TO_C, G_MININT8, G_MAXINT8, &up_to_c))
        return NULL;
    if ((guint)index == self->ranges->len)
        g_array_append_vals(self->ranges, &(LutFoundRange){up_to_c, lut_writes_new()}, 1);
    LutFoundRange *range = &g_array_index(self->ranges, LutFoundRange, index);
    if (range->up_to_c == up_to_c)
        return range;
    reject(self, COLUMN_UP_TO_C, "the same bound as in the segment's other rows");
    return NULL;
}

static gboolean read_row(Reader *self)
{
    enum {
        PROJECT,
        COMMAND,
        STAGE,
        TAIL,
        BLANK
    };
    static const char *const records[] = {"project", "command", "stage", "tail", "", NULL};
    gint record = lut_words_find(cell(self, COLUMN_RECORD), records);
    if (record == PROJECT && g_ascii_strcasecmp(cell(self, COLUMN_NAME), "name") == 0) {
        const char *name = cell(self, COLUMN_VALUE);
        g_free(self->name);
        self->name = g_strdup(name + (*name == '\''));
    }
    if (record == PROJECT || (record == BLANK && *cell(self, COLUMN_REGISTER) == '\0'))
        return TRUE;
    if (record < 0 || record == BLANK)
        return reject(self, COLUMN_RECORD, "project, command, stage or tail");

    LutFoundRange *range = read_range(self);
    LutWrite opcode = {0};
    if (range == NULL || !read_bytes(self, COLUMN_REGISTER, &opcode))
        return FALSE;
    if (opcode.size != 1 || lut_opcode_is_lut(opcode.data[0]) == (record == COMMAND))
        return reject(self, COLUMN_REGISTER,
                      record == COMMAND ? "one opcode, not a LUT's," : "a LUT's opcode");
    const LutWrite *started =
        record != COMMAND ? lut_writes_find(range->writes, opcode.data[0]) : NULL;
    LutWrite write = started != NULL ? *started : (LutWrite){opcode.data[0], self->rows.line};
    while (record == TAIL && write.size < STAGES_BEFORE_TAIL * LUT_STAGE_BYTES)
        lut_write_append(&write, 0);
    if (!(record == STAGE ? read_stage(self, &write) : read_bytes(self, COLUMN_VALUE, &write)))
        return FALSE;
    lut_writes_set(range->writes, &write);
    return TRUE;
}

void lut_read_csv(LutImport *import, const char *text)
{
    g_autoptr(GArray) ranges = lut_found_ranges_new();
    Reader self = {import, .ranges = ranges};
    lut_csv_rows_init(&self.rows, text, LUT_CSV_OWN_WORDS);
    gboolean ok = read_header(&self);
    while (ok && lut_csv_rows_next(&self.rows))
        ok = read_row(&self);
    if (ok)
        lut_segments_add(import, self.name != NULL && *self.name != '\0' ? self.name : "waveform",
                         ranges);
    lut_csv_rows_clear(&self.rows);
    g_free(self.name);
}
