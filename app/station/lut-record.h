/* What became of one panel in one socket. One table of fields drives the database, both export
 * formats and the merge; docs/station-formats.md gives their meaning. */
#pragma once

#include "devices/lut-burn.h"
#include "formats/lut-json.h"
#include "lib/lut-personal.h"

#define LUT_RECORD_FORMAT 1
/* An absent number; absent text is NULL. */
#define LUT_NONE LUT_NO_SERIAL

typedef struct {
    gint64 cursor; /* the order of closing in one database */
    char *id;
    gint64 serial;
    char *outcome; /* of lut_outcome_names; NULL while the record is open */
    char *cause;
    char *message;
    gint64 emulated;
    char *started, *finished;
    char *station, *socket, *operator_name, *run;
    char *barcode;
    char *job, *job_name, *panel;
    gint64 chip_serial;
    char *resumes;
    gint64 bank;
    gint64 vcom_found_mv, vcom_mv;
    gint64 touched, vpp_mv, pulses, retries;
    char *before_sha256, *planned_sha256, *after_sha256;
    char *software;
} LutRecord;

typedef enum {
    LUT_FIELD_TEXT,
    LUT_FIELD_NUMBER,
    LUT_FIELD_FLAG,
} LutRecordType;

typedef struct {
    const char *name;
    LutRecordType type;
    gsize offset;
    gboolean required; /* in a closed record */
} LutRecordField;

/* Ends with an empty one. */
extern const LutRecordField lut_record_fields[];

#define lut_record_text(record, field) G_STRUCT_MEMBER(char *, record, (field)->offset)
#define lut_record_number(record, field) G_STRUCT_MEMBER(gint64, record, (field)->offset)

/* A record with every field absent. */
LutRecord *lut_record_new(void);
void lut_record_free(LutRecord *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutRecord, lut_record_free)

gboolean lut_record_is(const LutRecord *self, LutOutcome outcome);

/* Sets the outcome; @cause and @message may be NULL. */
void lut_record_set_outcome(LutRecord *self, LutOutcome outcome, const char *cause,
                            const char *message);

/* Times are text that sorts: UTC to the millisecond, as in 2031-04-05T06:07:08.090Z. */
char *lut_record_now(void);
/* From an ISO 8601 date or time, which is local unless it names a zone; NULL if it is none. */
char *lut_record_parse_time(const char *text);

/* Each appends one line. In CSV, text that a spreadsheet would run gets a leading apostrophe. */
void lut_record_append_json(const LutRecord *self, GString *text);
void lut_record_append_csv(const LutRecord *self, GString *text);
void lut_record_append_csv_header(GString *text);

/* Reads what lut_record_append_json() wrote. Returns NULL with errors in @report. */
LutRecord *lut_record_parse(const char *line, LutReport *report);

/* A whole number from @min to LUT_SERIAL_MAX, in the manner of lut_json_int(). */
gboolean lut_record_json_number(LutJson *json, const cJSON *node, gint64 min, gint64 *value);
