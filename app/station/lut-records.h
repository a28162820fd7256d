/* Records in the database. One is opened before its burn and closed after it; once closed, it
 * never changes. */
#pragma once

#include "app/station/lut-db.h"
#include "app/station/lut-record.h"

/* Opens a database to read. If no station runs on it, records that a crash left open are closed
 * first, so that they show. */
LutDb *lut_records_open(const char *path, GError **error);

/* Closes every open record as unknown, and counts them. The database must be claimed. */
gboolean lut_records_recover(LutDb *db, guint *count, GError **error);

/* Writes a new or an open @record durably, with @otp (or NULL) as evidence. One that has an
 * outcome is closed, and gets its cursor. */
gboolean lut_records_write(LutDb *db, LutRecord *record, GBytes *otp, GError **error);

/* Adds another station's closed record, inside the caller's transaction. */
gboolean lut_records_add_merged(LutDb *db, LutRecord *record, GError **error);

gboolean lut_records_keep_job(LutDb *db, const char *hash, const char *text, GError **error);

/* The text of a job or the content of an OTP, by hash. *@bytes is NULL if it is not kept here. */
gboolean lut_records_job(LutDb *db, const char *hash, GBytes **bytes, GError **error);
gboolean lut_records_otp(LutDb *db, const char *hash, GBytes **bytes, GError **error);

/* The serial after the highest that any job has taken from @range; past its end once it is used
 * up. */
gboolean lut_records_next_serial(LutDb *db, LutSerials range, gint64 *serial, GError **error);

/* Whether a panel with the barcode, job and emulation of @record is verified or being burned. */
gboolean lut_records_barcode_taken(LutDb *db, const LutRecord *record, gboolean *taken,
                                   GError **error);

/* The highest cursor, or 0. */
gboolean lut_records_last_cursor(LutDb *db, gint64 *cursor, GError **error);

/* These return a GPtrArray of closed LutRecord, in the order of their cursors. */
GPtrArray *lut_records_after(LutDb *db, gint64 cursor, gint64 limit, GError **error);
GPtrArray *lut_records_by_id(LutDb *db, const char *id, GError **error);
GPtrArray *lut_records_by_serial(LutDb *db, gint64 serial, GError **error);
GPtrArray *lut_records_by_barcode(LutDb *db, const char *barcode, GError **error);
/* This database's own last word on each serial that is not verified. */
GPtrArray *lut_records_unfinished(LutDb *db, gboolean emulated, GError **error);
