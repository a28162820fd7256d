/* Rows of CSV, separated by commas, semicolons or tabs, with quotes as in RFC 4180. */
#pragma once

#include <glib.h>

#define LUT_CSV_MAX_COLUMNS 64
#define LUT_CSV_CAPTURE_WORDS "mosi time dc channel"
#define LUT_CSV_OWN_WORDS "register"

typedef struct {
    const char *rest;
    char separator; /* 0 until the first row shows it */
    guint line;     /* of the row last read */
    guint next_line;
    guint n_cells;
    const char *cells[LUT_CSV_MAX_COLUMNS]; /* without surrounding space; "" past the last */
    GString *storage;
} LutCsvRows;

/* The first of the first few lines that has a separator and one of @words, or NULL. */
const char *lut_csv_rows_find_header(const char *text, const char *words);

/* Starts at the header with one of @words, past any title above it; or else at the top. */
void lut_csv_rows_init(LutCsvRows *self, const char *text, const char *words);
void lut_csv_rows_clear(LutCsvRows *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutCsvRows, lut_csv_rows_clear)

/* Reads the next row, past empty lines and those that start with `#` or "; ". */
gboolean lut_csv_rows_next(LutCsvRows *self);
