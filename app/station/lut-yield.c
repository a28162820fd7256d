#include "app/station/lut-yield.h"

#include "lib/lut-words.h"

#define CHOSEN                                                                                     \
    "WITH chosen AS NOT MATERIALIZED (SELECT *, outcome NOT IN ('verified', 'identical') AS bad "  \
    "FROM records WHERE outcome IS NOT NULL AND "                                                  \
    "(?1 IS NULL OR job_name = ?1 OR substr(job, 1, length(?1)) = lower(?1)) AND "                 \
    "(?2 IS NULL OR station = ?2) AND (?3 IS NULL OR started >= ?3) AND "                          \
    "(?4 IS NULL OR started < ?4) AND emulated = ?5) "

static char *text_at(sqlite3_stmt *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text != NULL ? g_utf8_make_valid(text, -1) : NULL;
}

static void read_outcome(LutYield *self, sqlite3_stmt *row)
{
    gint outcome = lut_words_find((const char *)sqlite3_column_text(row, 0), lut_outcome_names);
    self->records += sqlite3_column_int64(row, 1);
    if (outcome >= 0)
        self->outcomes[outcome] += sqlite3_column_int64(row, 1);
}

static void read_first_tries(LutYield *self, sqlite3_stmt *row)
{
    self->first_tries = sqlite3_column_int64(row, 0);
    self->first_passes = sqlite3_column_int64(row, 1);
}

static void read_unfinished(LutYield *self, sqlite3_stmt *row)
{
    self->unfinished = sqlite3_column_int64(row, 0);
}

static void read_run(LutYield *self, sqlite3_stmt *row)
{
    self->hours += 24 * sqlite3_column_double(row, 0);
}

static void read_cause(LutYield *self, sqlite3_stmt *row)
{
    gint64 count = sqlite3_column_int64(row, 1);
    LutYieldRow cause = {.cause = text_at(row, 0), .records = count, .failures = count};
    g_array_append_val(self->by_cause, cause);
}

static void read_socket(LutYield *self, sqlite3_stmt *row)
{
    LutYieldRow socket = {text_at(row, 0), text_at(row, 1), NULL, sqlite3_column_int64(row, 2),
                          sqlite3_column_int64(row, 3)};
    g_array_append_val(self->by_socket, socket);
}

static const struct {
    const char *sql;
    void (*read)(LutYield *self, sqlite3_stmt *row);
} questions[] = {
    {CHOSEN "SELECT outcome, count(*) FROM chosen GROUP BY 1", read_outcome},
    /* Running out of serials says nothing about the panel that was turned away. */
    {CHOSEN "SELECT count(*), sum(NOT bad) FROM chosen WHERE outcome <> 'identical' AND "
            "resumes IS NULL AND cause IS NOT 'serials'",
     read_first_tries},
    {CHOSEN "SELECT count(*) FROM chosen WHERE bad AND serial IS NOT NULL AND NOT EXISTS "
            "(SELECT 1 FROM records WHERE serial = chosen.serial AND resumes = chosen.id)",
     read_unfinished},
    {CHOSEN "SELECT julianday(max(coalesce(finished, started))) - julianday(min(started)) "
            "FROM chosen GROUP BY run",
     read_run},
    {CHOSEN "SELECT coalesce(cause, outcome), count(*) FROM chosen WHERE bad GROUP BY 1 "
            "ORDER BY 2 DESC, 1",
     read_cause},
    {CHOSEN "SELECT station, socket, count(*), sum(bad) FROM chosen GROUP BY 1, 2 "
            "ORDER BY 4 DESC, 1, length(socket), 2",
     read_socket},
};

static void row_clear(gpointer data)
{
    LutYieldRow *row = data;
    g_free(row->station);
    g_free(row->socket);
    g_free(row->cause);
}

static GArray *rows_new(void)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(LutYieldRow));
    g_array_set_clear_func(rows, row_clear);
    return rows;
}

LutYield *lut_yield_new(LutDb *db, const LutYieldFilter *filter, GError **error)
{
    g_autoptr(LutYield) self = g_new0(LutYield, 1);
    self->by_cause = rows_new();
    self->by_socket = rows_new();
    g_autoptr(GError) failure = NULL;
    /* One transaction, so that the figures agree while a station runs. */
    lut_db_exec(db, "BEGIN", &failure);
    for (guint i = 0; i < G_N_ELEMENTS(questions) && failure == NULL; i++) {
        g_autoptr(sqlite3_stmt) rows =
            lut_db_query(db, &failure, questions[i].sql, "ssssi", filter->job, filter->station,
                         filter->since, filter->until, (gint64)filter->emulated);
        while (lut_db_next(db, rows, &failure))
            questions[i].read(self, rows);
    }
    if (lut_db_end(db, failure == NULL, &failure))
        return g_steal_pointer(&self);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

void lut_yield_free(LutYield *self)
{
    g_array_unref(self->by_cause);
    g_array_unref(self->by_socket);
    g_free(self);
}
