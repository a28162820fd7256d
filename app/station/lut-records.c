#include "app/station/lut-records.h"

#define MAX_OTP_GZIP (LUT_MAX_OTP_SIZE + 1024)

/* The fields as a list for SQL: each name after @prefix. */
static char *columns(const char *prefix)
{
    GString *list = g_string_new(NULL);
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++)
        g_string_append_printf(list, "%s%s%s", list->len > 0 ? ", " : "", prefix, field->name);
    return g_string_free(list, FALSE);
}

static gboolean put_record(LutDb *db, LutRecord *record, gboolean merged, GError **error)
{
    if (record->outcome != NULL) {
        if (!lut_records_last_cursor(db, &record->cursor, error))
            return FALSE;
        record->cursor++;
    }
    g_autofree char *names = columns(""), *values = columns(":");
    g_autofree char *sql = g_strdup_printf("INSERT INTO records (merged, %s) VALUES (?, %s) "
                                           "ON CONFLICT (id) DO UPDATE SET (%s) = (%s)",
                                           names, values, names, values);
    sqlite3_stmt *statement = lut_db_query(db, error, sql, "i", (gint64)merged);
    for (int i = 0; statement != NULL && lut_record_fields[i].name != NULL; i++) {
        const LutRecordField *field = &lut_record_fields[i];
        if (field->type == LUT_FIELD_TEXT)
            sqlite3_bind_text(statement, i + 2, lut_record_text(record, field), -1, SQLITE_STATIC);
        else if (lut_record_number(record, field) != LUT_NONE)
            sqlite3_bind_int64(statement, i + 2, lut_record_number(record, field));
    }
    return lut_db_run(db, statement, error);
}

/* Takes over @converter. */
static GBytes *convert(gpointer converter, gconstpointer data, gsize size, GError **error)
{
    guint8 buffer[MAX_OTP_GZIP];
    gsize n_read, n_written;
    GConverterResult result =
        g_converter_convert(converter, data, size, buffer, sizeof(buffer), G_CONVERTER_INPUT_AT_END,
                            &n_read, &n_written, NULL);
    g_object_unref(converter);
    if (result == G_CONVERTER_FINISHED)
        return g_bytes_new(buffer, n_written);
    lut_fail(error, LUT_ERROR_INPUT, "an OTP content in the database is damaged");
    return NULL;
}

static gboolean put_otp(LutDb *db, GBytes *otp, GError **error)
{
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, otp);
    g_autoptr(GBytes) packed = convert(g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1),
                                       g_bytes_get_data(otp, NULL), g_bytes_get_size(otp), error);
    if (packed == NULL)
        return FALSE;
    sqlite3_stmt *statement =
        lut_db_query(db, error, "INSERT OR IGNORE INTO contents VALUES (?, ?)", "s", hash);
    if (statement != NULL)
        sqlite3_bind_blob64(statement, 2, g_bytes_get_data(packed, NULL), g_bytes_get_size(packed),
                            SQLITE_STATIC);
    return lut_db_run(db, statement, error);
}

gboolean lut_records_write(LutDb *db, LutRecord *record, GBytes *otp, GError **error)
{
    gboolean ok = lut_db_begin(db, error) && (otp == NULL || put_otp(db, otp, error)) &&
                  put_record(db, record, FALSE, error);
    if (lut_db_end(db, ok, error))
        return TRUE;
    record->cursor = LUT_NONE;
    return FALSE;
}

gboolean lut_records_add_merged(LutDb *db, LutRecord *record, GError **error)
{
    return put_record(db, record, TRUE, error);
}

gboolean lut_records_keep_job(LutDb *db, const char *hash, const char *text, GError **error)
{
    return lut_db_run(
        db, lut_db_query(db, error, "INSERT OR IGNORE INTO jobs VALUES (?, ?)", "ss", hash, text),
        error);
}

static gboolean get_blob(LutDb *db, const char *sql, const char *hash, GBytes **bytes,
                         GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(sqlite3_stmt) statement = lut_db_query(db, &failure, sql, "s", hash);
    *bytes = NULL;
    if (lut_db_next(db, statement, &failure)) {
        gconstpointer data = sqlite3_column_blob(statement, 0);
        *bytes = g_bytes_new(data, sqlite3_column_bytes(statement, 0));
    }
    if (failure == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean lut_records_job(LutDb *db, const char *hash, GBytes **bytes, GError **error)
{
    return get_blob(db, "SELECT text FROM jobs WHERE sha256 = ?", hash, bytes, error);
}

gboolean lut_records_otp(LutDb *db, const char *hash, GBytes **bytes, GError **error)
{
    g_autoptr(GBytes) packed = NULL;
    *bytes = NULL;
    if (!get_blob(db, "SELECT gzip FROM contents WHERE sha256 = ?", hash, &packed, error))
        return FALSE;
    if (packed != NULL)
        *bytes = convert(g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP),
                         g_bytes_get_data(packed, NULL), g_bytes_get_size(packed), error);
    return packed == NULL || *bytes != NULL;
}

gboolean lut_records_next_serial(LutDb *db, LutSerials range, gint64 *serial, GError **error)
{
    const char *sql = "SELECT serial + 1 FROM records WHERE serial BETWEEN ? AND ? "
                      "ORDER BY serial DESC LIMIT 1";
    *serial = range.first;
    return lut_db_number(db, lut_db_query(db, error, sql, "ii", range.first, range.last), serial,
                         error);
}

gboolean lut_records_barcode_taken(LutDb *db, const LutRecord *record, gboolean *taken,
                                   GError **error)
{
    const char *sql = "SELECT count(*) FROM records WHERE barcode = ? AND job = ? AND "
                      "emulated = ? AND coalesce(outcome, 'verified') = 'verified'";
    gint64 count = 0;
    gboolean ok = lut_db_number(
        db, lut_db_query(db, error, sql, "ssi", record->barcode, record->job, record->emulated),
        &count, error);
    *taken = count > 0;
    return ok;
}

gboolean lut_records_last_cursor(LutDb *db, gint64 *cursor, GError **error)
{
    *cursor = 0;
    return lut_db_number(db, lut_db_query(db, error, "SELECT max(cursor) FROM records", ""), cursor,
                         error);
}

static LutRecord *read_row(sqlite3_stmt *statement)
{
    LutRecord *record = lut_record_new();
    for (int i = 0; lut_record_fields[i].name != NULL; i++) {
        const LutRecordField *field = &lut_record_fields[i];
        if (sqlite3_column_type(statement, i) == SQLITE_NULL)
            continue;
        if (field->type == LUT_FIELD_TEXT)
            lut_record_text(record, field) =
                g_utf8_make_valid((const char *)sqlite3_column_text(statement, i), -1);
        else
            lut_record_number(record, field) = sqlite3_column_int64(statement, i);
    }
    return record;
}

/* @where takes @text as ?1, and the numbers as ?2 and ?3. */
static GPtrArray *select_records(LutDb *db, const char *where, const char *text, gint64 first,
                                 gint64 second, GError **error)
{
    g_autofree char *names = columns("");
    g_autofree char *sql = g_strdup_printf("SELECT %s FROM records AS r WHERE %s", names, where);
    g_autoptr(GError) failure = NULL;
    g_autoptr(sqlite3_stmt) statement = lut_db_query(db, &failure, sql, "sii", text, first, second);
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func((GDestroyNotify)lut_record_free);
    while (lut_db_next(db, statement, &failure))
        g_ptr_array_add(records, read_row(statement));
    if (failure == NULL)
        return g_steal_pointer(&records);
    g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

GPtrArray *lut_records_after(LutDb *db, gint64 cursor, gint64 limit, GError **error)
{
    return select_records(db, "cursor > ?2 ORDER BY cursor LIMIT ?3", NULL, cursor, limit, error);
}

GPtrArray *lut_records_by_id(LutDb *db, const char *id, GError **error)
{
    return select_records(db, "id = ?1 AND outcome IS NOT NULL", id, 0, 0, error);
}

GPtrArray *lut_records_by_serial(LutDb *db, gint64 serial, GError **error)
{
    return select_records(
        db, "(serial = ?2 OR chip_serial = ?2) AND outcome IS NOT NULL ORDER BY +cursor", NULL,
        serial, 0, error);
}

GPtrArray *lut_records_by_barcode(LutDb *db, const char *barcode, GError **error)
{
    return select_records(db, "barcode = ?1 AND outcome IS NOT NULL ORDER BY +cursor", barcode, 0,
                          0, error);
}

GPtrArray *lut_records_unfinished(LutDb *db, gboolean emulated, GError **error)
{
    return select_records(db,
                          "number IN (SELECT number FROM records INDEXED BY unfinished "
                          "WHERE serial IS NOT NULL AND outcome <> 'verified') AND "
                          "emulated = ?2 AND NOT merged AND NOT EXISTS (SELECT 1 FROM records "
                          "WHERE serial = r.serial AND number > r.number) ORDER BY +cursor",
                          NULL, emulated, 0, error);
}

static GPtrArray *select_open(LutDb *db, GError **error)
{
    return select_records(db, "cursor IS NULL ORDER BY number", NULL, 0, 0, error);
}

gboolean lut_records_recover(LutDb *db, guint *count, GError **error)
{
    g_autoptr(GPtrArray) open = lut_db_begin(db, error) ? select_open(db, error) : NULL;
    gboolean ok = open != NULL;
    *count = ok ? open->len : 0;
    for (guint i = 0; ok && i < open->len; i++) {
        lut_record_set_outcome(open->pdata[i], LUT_OUTCOME_UNKNOWN, "interrupted",
                               "the station ended before it recorded the result; put the panel "
                               "back to finish it");
        ok = put_record(db, open->pdata[i], FALSE, error);
    }
    return lut_db_end(db, ok, error);
}

LutDb *lut_records_open(const char *path, GError **error)
{
    g_autoptr(LutDb) db = lut_db_open(path, LUT_DB_READ, error);
    g_autoptr(GPtrArray) open = db != NULL ? select_open(db, error) : NULL;
    if (open == NULL)
        return NULL;
    if (open->len > 0 && lut_db_try_claim(db)) {
        guint count;
        if (!lut_records_recover(db, &count, error)) {
            g_prefix_error(error, "cannot close the records that a crash left open: ");
            return NULL;
        }
        lut_db_release(db);
    }
    return g_steal_pointer(&db);
}
