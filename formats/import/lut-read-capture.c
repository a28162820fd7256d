/* The columns of a capture, and rows of decoded bytes. */
#include <string.h>

#include "formats/import/lut-capture.h"

static const char *const signals[LUT_N_SIGNALS] = {
    [LUT_SIGNAL_CLOCK] = "clk sck sclk scl clock",
    [LUT_SIGNAL_DATA] = "mosi din sda sdi sdin copi pico si data",
    [LUT_SIGNAL_DC] = "dc dcx cd rs",
    [LUT_SIGNAL_SELECT] = "cs csb csn ncs ss nss enable",
    [LUT_SIGNAL_RESET] = "rst res reset rstn nrst",
};

void lut_capture_flush(LutCapture *self)
{
    if (self->command->len > 0)
        lut_stream_write(&self->stream, self->command->data[0], self->command->data + 1,
                         self->command->len - 1, self->command_line);
    g_byte_array_set_size(self->command, 0);
}

void lut_capture_byte(LutCapture *self, guint8 byte, gboolean is_data, guint line)
{
    if (!is_data) {
        lut_capture_flush(self);
        self->command_line = line;
    }
    if (!is_data || self->command->len > 0)
        g_byte_array_append(self->command, &byte, 1);
}

static gboolean is_number(const char *cell)
{
    char *end;
    g_ascii_strtod(cell, &end);
    return end > cell && (*end == '\0' || *end == ',');
}

/* sigrok names its channels in a comment, and heads every column "logic". */
static void read_names(LutCapture *self, const char *text, const LutCsvRows *header)
{
    const char *comment = g_strstr_len(text, 2048, "; Channels (");
    const char *list = comment != NULL ? strchr(comment, ':') : NULL;
    g_autofree char *line =
        list != NULL ? g_strndup(list + 1, strcspn(list + 1, "\n")) : g_strdup("");
    g_auto(GStrv) listed = g_strsplit(line, ",", LUT_CSV_MAX_COLUMNS);
    guint n_listed = g_strv_length(listed),
          first = header->n_cells - MIN(n_listed, header->n_cells);
    for (guint i = 0; i < header->n_cells; i++) {
        const char *cell = header->cells[i];
        gboolean unnamed = is_number(cell) || strcmp(cell, "logic") == 0;
        g_ptr_array_add(self->names, !unnamed     ? g_strndup(cell, 60)
                                     : i >= first ? g_strndup(g_strstrip(listed[i - first]), 60)
                                                  : g_strdup_printf("column%u", i + 1));
    }
}

static gboolean names_signal(const char *name, LutSignal signal)
{
    g_autoptr(GString) joined = g_string_new(name);
    g_string_ascii_down(joined);
    g_string_replace(joined, "d/c", "dc", 0);
    g_string_replace(joined, "d_c", "dc", 0);
    g_string_replace(joined, "data/command", "dc", 0);
    return lut_names_has(joined->str, signals[signal]);
}

static gboolean apply_map(LutCapture *self, const char *map)
{
    g_auto(GStrv) parts = g_strsplit(map, "=", 2);
    for (LutSignal signal = 0; g_strv_length(parts) == 2 && signal < LUT_N_SIGNALS; signal++) {
        for (guint i = 0; names_signal(parts[0], signal) && i < self->names->len; i++) {
            if (g_ascii_strcasecmp(self->names->pdata[i], parts[1]) == 0) {
                self->columns[signal] = (gint)i;
                return TRUE;
            }
        }
    }
    lut_report_add(self->import->report, LUT_SEVERITY_ERROR, "import-channel", NULL,
                   "--map %s: expected clk, mosi, dc, cs or reset, then = and the name of a column",
                   map);
    return FALSE;
}

static gboolean find_columns(LutCapture *self)
{
    for (LutSignal signal = 0; signal < LUT_N_SIGNALS; signal++) {
        self->columns[signal] = -1;
        for (guint i = self->names->len; i-- > 0;)
            if (names_signal(self->names->pdata[i], signal))
                self->columns[signal] = (gint)i;
    }
    for (guint i = 0; self->import->maps != NULL && self->import->maps[i] != NULL; i++)
        if (!apply_map(self, self->import->maps[i]))
            return FALSE;
    return TRUE;
}

/* A column is in hex if it says so anywhere, by a letter or a leading zero. */
static guint find_base(const LutCapture *self, const char *text)
{
    g_auto(LutCsvRows) rows;
    lut_csv_rows_init(&rows, text, LUT_CSV_CAPTURE_WORDS);
    lut_csv_rows_next(&rows);
    while (lut_csv_rows_next(&rows)) {
        const char *cell = rows.cells[self->columns[LUT_SIGNAL_DATA]];
        if (g_str_has_prefix(cell, "0b") && strlen(cell) > 4)
            return 2;
        if (strpbrk(cell, "abcdefxABCDEFX") != NULL || (cell[0] == '0' && cell[1] != '\0'))
            return 16;
    }
    return 10;
}

static gint parse_word(const char *cell, guint base)
{
    g_autoptr(GString) digits =
        g_string_new(cell + (base == 2 && g_str_has_prefix(cell, "0b") ? 2 : 0));
    g_string_replace(digits, " ", "", 0);
    char *end;
    guint64 value = g_ascii_strtoull(digits->str, &end, base);
    return end > digits->str && *end == '\0' && value < 512 ? (gint)value : -1;
}

/* Without a D/C column, the line may have been decoded as MISO, or be the ninth bit. */
static void read_bytes(LutCapture *self, const char *text, LutCsvRows *rows)
{
    gint dc = self->columns[LUT_SIGNAL_DC], miso = -1;
    for (guint i = 0; i < self->names->len; i++)
        miso = lut_names_has(self->names->pdata[i], "miso") ? (gint)i : miso;
    guint base = find_base(self, text), seen = 0;
    do {
        const char *cell = rows->cells[self->columns[LUT_SIGNAL_DATA]];
        gint word = parse_word(cell, base);
        gint level = dc >= 0 || miso >= 0 ? parse_word(rows->cells[dc >= 0 ? dc : miso], base) : -1;
        if (*cell == '\0')
            continue;
        if (word < 0 || (dc >= 0 && level < 0)) {
            lut_report_add_at(self->import->report, LUT_SEVERITY_ERROR, "syntax", rows->line, 0,
                              "expected a byte and the level of D/C, as numbers");
            return;
        }
        gboolean is_data = word > 0xFF || (dc >= 0 ? level != 0 : level == 0xFF);
        seen |= 1U << is_data | (dc < 0 && level > 0 && level != 0xFF ? 4 : 0);
        lut_capture_byte(self, word & 0xFF, is_data, rows->line);
    } while (lut_csv_rows_next(rows));
    if (seen != 3)
        lut_report_add(
            self->import->report, LUT_SEVERITY_ERROR, "import-channel", NULL,
            "the capture has no D/C line, so commands cannot be told from data: export the "
            "raw channels, or name the column with --map dc=COLUMN");
    else if (dc < 0)
        lut_report_add(self->import->report, LUT_SEVERITY_NOTE, "import-assumed", NULL,
                       "no column is called D/C; it is assumed to be on MISO, or the ninth bit");
}

static gboolean is_decoded(const LutCapture *self, const LutCsvRows *rows)
{
    gint data = self->columns[LUT_SIGNAL_DATA];
    return data >= 0 && self->columns[LUT_SIGNAL_CLOCK] < 0 &&
           (!lut_word_in(rows->cells[data], "0 1") || self->names->len <= 3);
}

void lut_read_capture(LutImport *import, const char *text)
{
    g_auto(LutCsvRows) rows;
    lut_csv_rows_init(&rows, text, LUT_CSV_CAPTURE_WORDS);
    gboolean any = lut_csv_rows_next(&rows);
    while (any && rows.n_cells == 1) /* such as sigrok's "META samplerate" */
        any = lut_csv_rows_next(&rows);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GByteArray) command = g_byte_array_new();
    LutCapture self = {import, names, .command = command};
    read_names(&self, text, &rows);
    /* sigrok may write no header, or one of bare channel numbers. */
    gboolean has_header = any && !lut_word_in(rows.cells[rows.n_cells - 1], "0 1");
    if (!any || !find_columns(&self) || (has_header && !lut_csv_rows_next(&rows)))
        return;
    lut_stream_init(&self.stream, import);
    if (is_decoded(&self, &rows))
        read_bytes(&self, text, &rows);
    else
        lut_capture_read_levels(&self, &rows);
    gboolean ends_in_lut = command->len > 0 && lut_opcode_is_lut(command->data[0]);
    if (ends_in_lut && command->len < 1 + 42)
        lut_report_add_at(import->report, LUT_SEVERITY_WARNING, "import-assumed", self.command_line,
                          0, "the capture ends after %u bytes of %02Xh: is it cut short?",
                          command->len - 1, command->data[0]);
    lut_capture_flush(&self);
    lut_stream_finish(&self.stream);
}
