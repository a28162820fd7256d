/* The station's database file: its schema, who may write it, and SQL with errors that name it.
 * One thread uses a LutDb at a time. */
#pragma once

#include <sqlite3.h>

#include "lib/lut-error.h"

#define LUT_DB_VERSION 1

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

typedef enum {
    LUT_DB_READ,  /* it must exist; a station may be running on it */
    LUT_DB_WRITE, /* it is created if absent, and refused if another program has claimed it */
} LutDbMode;

typedef struct {
    sqlite3 *sql;
    char *path;
    int claim; /* the lock file, or -1 */
    LutDbMode mode;
} LutDb;

/* A file that is not ours, damaged or newer is LUT_ERROR_INPUT, here and below; one that is
 * claimed, locked or full is LUT_ERROR_REFUSED. */
LutDb *lut_db_open(const char *path, LutDbMode mode, GError **error);
void lut_db_free(LutDb *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutDb, lut_db_free)

/* For a reader: claims the database, if no station has, until lut_db_release(). */
gboolean lut_db_try_claim(LutDb *self);
void lut_db_release(LutDb *self);

gboolean lut_db_exec(LutDb *self, const char *sql, GError **error);

/* Prepares @sql and binds a parameter for each letter of @types: s for a string, which may be
 * NULL, and i for a gint64. */
sqlite3_stmt *lut_db_query(LutDb *self, GError **error, const char *sql, const char *types, ...);

/* Whether there is another row. At the end it returns FALSE with no error, so @error must not be
 * NULL. @statement may be NULL after a failure. */
gboolean lut_db_next(LutDb *self, sqlite3_stmt *statement, GError **error);

/* Each takes over @statement, which may be NULL after a failure. lut_db_number() leaves *@value
 * alone if there is no row, or NULL in it. */
gboolean lut_db_run(LutDb *self, sqlite3_stmt *statement, GError **error);
gboolean lut_db_number(LutDb *self, sqlite3_stmt *statement, gint64 *value, GError **error);

/* A transaction: lut_db_end(db, lut_db_begin(db, error) && ..., error). Once that has returned
 * TRUE, the changes survive a power cut. */
gboolean lut_db_begin(LutDb *self, GError **error);
gboolean lut_db_end(LutDb *self, gboolean commit, GError **error);
