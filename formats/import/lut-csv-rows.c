#include "formats/import/lut-csv-rows.h"

#include <string.h>

#include "formats/import/lut-names.h"

#define MAX_TITLE_LINES 8
#define MAX_HEADER 250

const char *lut_csv_rows_find_header(const char *text, const char *words)
{
    for (guint i = 0; i < MAX_TITLE_LINES && *text != '\0'; i++) {
        gsize length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, MIN(length, MAX_HEADER));
        g_auto(GStrv) cells = g_strsplit_set(line, ",;\t", 3);
        if (g_strv_length(cells) > 1 && *cells[1] != '\0' && strpbrk(line, "#*={") == NULL &&
            strchr("/;", *line) == NULL && lut_names_has(line, words))
            return text;
        text += length + (text[length] != '\0');
    }
    return NULL;
}

void lut_csv_rows_init(LutCsvRows *self, const char *text, const char *words)
{
    const char *header = lut_csv_rows_find_header(text, words);
    *self = (LutCsvRows){text, .next_line = 1, .storage = g_string_new(NULL)};
    while (header != NULL && self->rest < header)
        self->next_line += *self->rest++ == '\n';
    for (guint i = 0; i < LUT_CSV_MAX_COLUMNS; i++)
        self->cells[i] = "";
}

void lut_csv_rows_clear(LutCsvRows *self)
{
    g_string_free(self->storage, TRUE);
}

static void skip_line(LutCsvRows *self)
{
    while (*self->rest != '\0' && *self->rest++ != '\n')
        continue;
    self->next_line++;
}

static void read_cell(LutCsvRows *self)
{
    gboolean quoted = FALSE;
    for (; *self->rest != '\0'; self->rest++) {
        char c = *self->rest;
        if (!quoted && self->separator == 0 && (c == ',' || c == ';' || c == '\t'))
            self->separator = c;
        if (!quoted && (c == '\n' || c == self->separator))
            break;
        self->next_line += c == '\n';
        if (c != '"' || (quoted && self->rest[1] == '"'))
            g_string_append_c(self->storage, c);
        if (c == '"' && quoted && self->rest[1] == '"')
            self->rest++;
        else if (c == '"')
            quoted = !quoted;
    }
    g_string_append_c(self->storage, '\0');
}

gboolean lut_csv_rows_next(LutCsvRows *self)
{
    while (*self->rest == '\n' || *self->rest == '#' ||
           (self->rest[0] == ';' && self->rest[1] == ' '))
        skip_line(self);
    if (*self->rest == '\0')
        return FALSE;
    gsize starts[LUT_CSV_MAX_COLUMNS];
    guint n = 0;
    self->line = self->next_line;
    g_string_truncate(self->storage, 0);
    do {
        self->rest += n > 0;
        starts[n++] = self->storage->len;
        read_cell(self);
    } while (n < LUT_CSV_MAX_COLUMNS && *self->rest != '\0' && *self->rest != '\n');
    skip_line(self);
    for (guint i = n; i < self->n_cells; i++)
        self->cells[i] = "";
    for (guint i = 0; i < n; i++)
        self->cells[i] = g_strstrip(self->storage->str + starts[i]);
    self->n_cells = n;
    return TRUE;
}
