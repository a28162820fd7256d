#include "app/station/lut-db.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define APPLICATION_ID 0x4C555443 /* "LUTC" */
#define BUSY_TIMEOUT_MS 5000
/* A reader claims the database for a moment, to close what a crash left open. */
#define CLAIM_TRIES 20
#define CLAIM_PAUSE_US 50000

/* Entry n takes a database from version n to n + 1. An entry that was released never changes. */
static const char *const migrations[LUT_DB_VERSION] = {
    "CREATE TABLE jobs (sha256 TEXT PRIMARY KEY, text TEXT NOT NULL);"
    "CREATE TABLE contents (sha256 TEXT PRIMARY KEY, gzip BLOB NOT NULL);"
    "CREATE TABLE records ("
    " number INTEGER PRIMARY KEY, merged INTEGER NOT NULL, cursor INTEGER UNIQUE,"
    " serial INTEGER, outcome TEXT, cause TEXT, emulated INTEGER NOT NULL,"
    " started TEXT NOT NULL, finished TEXT, station TEXT NOT NULL, socket TEXT NOT NULL,"
    " operator TEXT, barcode TEXT, job TEXT NOT NULL, job_name TEXT, panel TEXT,"
    " chip_serial INTEGER, bank INTEGER, vcom_found_mv INTEGER, vcom_mv INTEGER,"
    " touched INTEGER, vpp_mv INTEGER, pulses INTEGER, retries INTEGER,"
    " before_sha256 TEXT, planned_sha256 TEXT, after_sha256 TEXT, message TEXT,"
    " id TEXT NOT NULL UNIQUE, resumes TEXT, run TEXT NOT NULL, software TEXT,"
    " CHECK ((cursor IS NULL) = (outcome IS NULL)));"
    "CREATE INDEX by_serial ON records (serial) WHERE serial IS NOT NULL;"
    "CREATE INDEX by_chip_serial ON records (chip_serial) WHERE chip_serial IS NOT NULL;"
    "CREATE INDEX by_barcode ON records (barcode) WHERE barcode IS NOT NULL;"
    "CREATE INDEX unfinished ON records (job) WHERE serial IS NOT NULL AND outcome <> 'verified';"
    "CREATE UNIQUE INDEX reserved_once ON records (serial) WHERE resumes IS NULL AND NOT merged;"
    "CREATE UNIQUE INDEX resumed_once ON records (resumes)"
    " WHERE resumes IS NOT NULL AND NOT merged;"
    "CREATE TRIGGER closed_is_final BEFORE UPDATE ON records WHEN old.outcome IS NOT NULL"
    " BEGIN SELECT RAISE(ABORT, 'a closed record cannot change'); END;"
    "CREATE TRIGGER records_stay BEFORE DELETE ON records"
    " BEGIN SELECT RAISE(ABORT, 'a record cannot be deleted'); END;",
};

static gboolean fail_sql(LutDb *self, GError **error)
{
    int code = sqlite3_errcode(self->sql), system = sqlite3_system_errno(self->sql);
    gboolean bad_file = code == SQLITE_NOTADB || code == SQLITE_CORRUPT || code == SQLITE_CANTOPEN;
    gboolean has_errno = system != 0 && (code == SQLITE_CANTOPEN || code == SQLITE_IOERR);
    return lut_fail(error, bad_file ? LUT_ERROR_INPUT : LUT_ERROR_REFUSED, "%s: %s%s%s", self->path,
                    sqlite3_errmsg(self->sql), has_errno ? ": " : "",
                    has_errno ? g_strerror(system) : "");
}

gboolean lut_db_exec(LutDb *self, const char *sql, GError **error)
{
    return sqlite3_exec(self->sql, sql, NULL, NULL, NULL) == SQLITE_OK || fail_sql(self, error);
}

sqlite3_stmt *lut_db_query(LutDb *self, GError **error, const char *sql, const char *types, ...)
{
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(self->sql, sql, -1, &statement, NULL) != SQLITE_OK) {
        fail_sql(self, error);
        return NULL;
    }
    va_list args;
    va_start(args, types);
    for (int i = 0; types[i] != '\0'; i++)
        if (types[i] == 's')
            sqlite3_bind_text(statement, i + 1, va_arg(args, const char *), -1, SQLITE_TRANSIENT);
        else
            sqlite3_bind_int64(statement, i + 1, va_arg(args, gint64));
    va_end(args);
    return statement;
}

gboolean lut_db_next(LutDb *self, sqlite3_stmt *statement, GError **error)
{
    int code = statement != NULL ? sqlite3_step(statement) : SQLITE_DONE;
    return code == SQLITE_ROW || (code != SQLITE_DONE && fail_sql(self, error));
}

gboolean lut_db_number(LutDb *self, sqlite3_stmt *statement, gint64 *value, GError **error)
{
    if (statement == NULL)
        return FALSE;
    int code = sqlite3_step(statement);
    if (code == SQLITE_ROW && sqlite3_column_type(statement, 0) != SQLITE_NULL)
        *value = sqlite3_column_int64(statement, 0);
    gboolean ok = code == SQLITE_ROW || code == SQLITE_DONE || fail_sql(self, error);
    sqlite3_finalize(statement);
    return ok;
}

gboolean lut_db_run(LutDb *self, sqlite3_stmt *statement, GError **error)
{
    return lut_db_number(self, statement, &(gint64){0}, error);
}

gboolean lut_db_begin(LutDb *self, GError **error)
{
    return lut_db_exec(self, "BEGIN IMMEDIATE", error);
}

gboolean lut_db_end(LutDb *self, gboolean commit, GError **error)
{
    if (commit && lut_db_exec(self, "COMMIT", error))
        return TRUE;
    lut_db_exec(self, "ROLLBACK", NULL);
    return FALSE;
}

/* The lock has a file of its own: closing any descriptor of the database would drop SQLite's
 * locks on it. The kernel lets go of it when the program dies, however it dies. */
static int take_lock(LutDb *self)
{
    g_autofree char *path = g_strconcat(sqlite3_db_filename(self->sql, "main"), "-lock", NULL);
    self->claim = open(path, O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
    int code = self->claim >= 0 && flock(self->claim, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (code != 0)
        lut_db_release(self);
    return code;
}

gboolean lut_db_try_claim(LutDb *self)
{
    return take_lock(self) == 0;
}

void lut_db_release(LutDb *self)
{
    if (self->claim >= 0)
        close(self->claim);
    self->claim = -1;
}

static gboolean claim(LutDb *self, GError **error)
{
    int code = take_lock(self);
    for (guint i = 0; code == EWOULDBLOCK && i < CLAIM_TRIES; i++) {
        g_usleep(CLAIM_PAUSE_US);
        code = take_lock(self);
    }
    if (code == EWOULDBLOCK)
        return lut_fail(error, LUT_ERROR_REFUSED,
                        "%s: another station is running on this database; give one station all "
                        "the sockets, or each its own database and serials",
                        self->path);
    return code == 0 ||
           lut_fail(error, LUT_ERROR_REFUSED, "%s: cannot lock: %s", self->path, g_strerror(code));
}

static gboolean ask(LutDb *self, const char *sql, gint64 *value, GError **error)
{
    return lut_db_number(self, lut_db_query(self, error, sql, ""), value, error);
}

/* Only reads, so that somebody else's file stays as it is. */
static gboolean read_version(LutDb *self, gint64 *version, GError **error)
{
    gint64 id = 0, n_tables = 0;
    gboolean ok = lut_db_exec(self, "BEGIN", error) &&
                  ask(self, "PRAGMA application_id", &id, error) &&
                  ask(self, "PRAGMA user_version", version, error) &&
                  ask(self, "SELECT count(*) FROM sqlite_master", &n_tables, error);
    if (!lut_db_end(self, ok, error))
        return FALSE;
    if (*version < 0 || (id != APPLICATION_ID && (id != 0 || n_tables > 0 || *version != 0)))
        return lut_fail(error, LUT_ERROR_INPUT, "%s: this is not a station's database", self->path);
    return *version <= LUT_DB_VERSION ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "%s: the database has version %" G_GINT64_FORMAT
                    ", and this lutc reads up to %d; use a newer lutc",
                    self->path, *version, LUT_DB_VERSION);
}

static gboolean migrate(LutDb *self, gint64 version, GError **error)
{
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             APPLICATION_ID, LUT_DB_VERSION);
    gboolean ok = lut_db_begin(self, error);
    for (; ok && version < LUT_DB_VERSION; version++)
        ok = lut_db_exec(self, migrations[version], error);
    return lut_db_end(self, ok && lut_db_exec(self, stamp, error), error);
}

/* A reader changes no schema: it brings a copy in memory up to date. */
static gboolean read_older(LutDb *self, gint64 version, GError **error)
{
    sqlite3 *copy;
    sqlite3_open(":memory:", &copy);
    sqlite3_backup *backup = sqlite3_backup_init(copy, "main", self->sql, "main");
    sqlite3_backup_step(backup, version > 0 ? -1 : 0);
    int code = sqlite3_backup_finish(backup);
    sqlite3_close(self->sql);
    self->sql = copy;
    return code == SQLITE_OK ? migrate(self, version, error) : fail_sql(self, error);
}

static gboolean set_up(LutDb *self, GError **error)
{
    gint64 version = 0;
    sqlite3_busy_timeout(self->sql, BUSY_TIMEOUT_MS);
    if (!read_version(self, &version, error) ||
        !lut_db_exec(self, "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON", error))
        return FALSE;
    if (self->mode == LUT_DB_READ)
        return version == LUT_DB_VERSION || read_older(self, version, error);
    /* With a write-ahead log, no reader can hold the station up. */
    return claim(self, error) && read_version(self, &version, error) &&
           lut_db_exec(self, "PRAGMA journal_mode = WAL", error) && migrate(self, version, error);
}

LutDb *lut_db_open(const char *path, LutDbMode mode, GError **error)
{
    g_autoptr(LutDb) self = g_new(LutDb, 1);
    *self = (LutDb){.path = g_strdup(path), .claim = -1, .mode = mode};
    /* SQLite takes "", ":memory:" and "file:..." for databases that no disk would keep. */
    g_autofree char *file = g_build_filename(g_path_is_absolute(path) ? "/" : ".", path, NULL);
    int flags = SQLITE_OPEN_READWRITE | (mode == LUT_DB_WRITE ? SQLITE_OPEN_CREATE : 0);
    gboolean ok = sqlite3_open_v2(file, &self->sql, flags, NULL) == SQLITE_OK
                      ? set_up(self, error)
                      : fail_sql(self, error);
    return ok ? g_steal_pointer(&self) : NULL;
}

void lut_db_free(LutDb *self)
{
    /* At rest it is one plain file, which can be copied, and read where nothing can be written. */
    if (self->mode == LUT_DB_WRITE && self->claim >= 0)
        lut_db_exec(self, "PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE", NULL);
    sqlite3_close(self->sql);
    lut_db_release(self);
    g_free(self->path);
    g_free(self);
}
