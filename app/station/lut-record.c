#include "app/station/lut-record.h"

#include <string.h>

#define FIELD(name, type, ...)                                                                     \
    {                                                                                              \
#name, LUT_FIELD_##type, offsetof(LutRecord, name), __VA_ARGS__                            \
    }

/* Exports are read by position too: a new field goes at the end. */
const LutRecordField lut_record_fields[] = {
    FIELD(cursor, NUMBER),
    FIELD(serial, NUMBER),
    FIELD(outcome, TEXT, TRUE),
    FIELD(cause, TEXT),
    FIELD(emulated, FLAG, TRUE),
    FIELD(started, TEXT, TRUE),
    FIELD(finished, TEXT),
    FIELD(station, TEXT, TRUE),
    FIELD(socket, TEXT, TRUE),
    {"operator", LUT_FIELD_TEXT, offsetof(LutRecord, operator_name)},
    FIELD(barcode, TEXT),
    FIELD(job, TEXT, TRUE),
    FIELD(job_name, TEXT),
    FIELD(panel, TEXT),
    FIELD(chip_serial, NUMBER),
    FIELD(bank, NUMBER),
    FIELD(vcom_found_mv, NUMBER),
    FIELD(vcom_mv, NUMBER),
    FIELD(touched, FLAG),
    FIELD(vpp_mv, NUMBER),
    FIELD(pulses, NUMBER),
    FIELD(retries, NUMBER),
    FIELD(before_sha256, TEXT),
    FIELD(planned_sha256, TEXT),
    FIELD(after_sha256, TEXT),
    FIELD(message, TEXT),
    FIELD(id, TEXT, TRUE),
    FIELD(resumes, TEXT),
    FIELD(run, TEXT, TRUE),
    FIELD(software, TEXT),
    {NULL},
};

LutRecord *lut_record_new(void)
{
    LutRecord *self = g_new0(LutRecord, 1);
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++)
        if (field->type != LUT_FIELD_TEXT)
            lut_record_number(self, field) = LUT_NONE;
    return self;
}

void lut_record_free(LutRecord *self)
{
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++)
        if (field->type == LUT_FIELD_TEXT)
            g_free(lut_record_text(self, field));
    g_free(self);
}

gboolean lut_record_is(const LutRecord *self, LutOutcome outcome)
{
    return g_strcmp0(self->outcome, lut_outcome_names[outcome]) == 0;
}

void lut_record_set_outcome(LutRecord *self, LutOutcome outcome, const char *cause,
                            const char *message)
{
    g_free(self->outcome);
    g_free(self->cause);
    g_free(self->message);
    self->outcome = g_strdup(lut_outcome_names[outcome]);
    self->cause = g_strdup(cause);
    self->message = message != NULL ? g_utf8_make_valid(message, -1) : NULL;
}

static char *format_time(GDateTime *time)
{
    g_autoptr(GDateTime) utc = g_date_time_to_utc(time);
    if (utc == NULL)
        return NULL;
    g_autofree char *seconds = g_date_time_format(utc, "%FT%T");
    return g_strdup_printf("%s.%03dZ", seconds, g_date_time_get_microsecond(utc) / 1000);
}

char *lut_record_now(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    return format_time(now);
}

char *lut_record_parse_time(const char *text)
{
    static const char *const endings[] = {"", ":00", "T00:00:00"};
    g_autoptr(GTimeZone) local = g_time_zone_new_local();
    for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *whole = g_strconcat(text, endings[i], NULL);
        g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, local);
        if (time != NULL)
            return format_time(time);
    }
    return NULL;
}

static void append_value(const LutRecord *self, const LutRecordField *field, GString *text,
                         void (*append_text)(GString *, const char *), const char *absent)
{
    if (field->type == LUT_FIELD_TEXT ? lut_record_text(self, field) == NULL
                                      : lut_record_number(self, field) == LUT_NONE)
        g_string_append(text, absent);
    else if (field->type == LUT_FIELD_TEXT)
        append_text(text, lut_record_text(self, field));
    else if (field->type == LUT_FIELD_FLAG)
        g_string_append(text, lut_record_number(self, field) ? "true" : "false");
    else
        g_string_append_printf(text, "%" G_GINT64_FORMAT, lut_record_number(self, field));
}

void lut_record_append_json(const LutRecord *self, GString *text)
{
    g_string_append_printf(text, "{\"format\":%d", LUT_RECORD_FORMAT);
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++) {
        g_string_append_printf(text, ",\"%s\":", field->name);
        append_value(self, field, text, lut_json_append_string, "null");
    }
    g_string_append(text, "}\n");
}

static void append_csv_text(GString *text, const char *value)
{
    g_string_append_c(text, '"');
    gboolean at_start = TRUE;
    for (const char *c = value; *c != '\0'; c++) {
        /* Where the list separator is a semicolon, a cell starts after one too. */
        if (at_start && strchr("=+-@\t\r", *c) != NULL)
            g_string_append_c(text, '\'');
        at_start = strchr(";\t\r\n", *c) != NULL || (at_start && strchr(" \"", *c) != NULL);
        if (*c == '"')
            g_string_append_c(text, '"');
        g_string_append_c(text, *c);
    }
    g_string_append_c(text, '"');
}

void lut_record_append_csv(const LutRecord *self, GString *text)
{
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++) {
        append_value(self, field, text, append_csv_text, "");
        g_string_append(text, field[1].name != NULL ? "," : "\r\n");
    }
}

void lut_record_append_csv_header(GString *text)
{
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++)
        g_string_append_printf(text, "%s%s", field->name, field[1].name != NULL ? "," : "\r\n");
}

gboolean lut_record_json_number(LutJson *json, const cJSON *node, gint64 min, gint64 *value)
{
    if (node == NULL)
        return FALSE;
    double number = cJSON_GetNumberValue(node);
    if (number >= (double)min && number <= (double)LUT_SERIAL_MAX &&
        number == (double)(gint64)number) {
        *value = (gint64)number;
        return TRUE;
    }
    lut_json_error(json, node,
                   "expected a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, min,
                   LUT_SERIAL_MAX);
    return FALSE;
}

static void read_field(LutRecord *self, const LutRecordField *field, LutJson *json,
                       const cJSON *root)
{
    const cJSON *node =
        field->required ? lut_json_need(json, root, field->name) : lut_json_get(root, field->name);
    gboolean flag;
    if (cJSON_IsNull(node) && !field->required)
        return;
    if (field->type == LUT_FIELD_TEXT)
        lut_record_text(self, field) = g_strdup(lut_json_string(json, node));
    else if (field->type == LUT_FIELD_NUMBER)
        lut_record_json_number(json, node, G_MININT, &lut_record_number(self, field));
    else if (lut_json_bool(json, node, &flag))
        lut_record_number(self, field) = flag;
}

/* Reports compare times as text, so there is just one way to spell each. */
static void check_time(LutJson *json, const cJSON *node)
{
    const char *text = cJSON_GetStringValue(node);
    g_autofree char *own = text != NULL ? lut_record_parse_time(text) : NULL;
    if (g_strcmp0(text, own) != 0)
        lut_json_error(json, node, "expected a time such as 2031-04-05T06:07:08.090Z");
}

LutRecord *lut_record_parse(const char *line, LutReport *report)
{
    g_autoptr(LutJson) json = lut_json_parse(line, report);
    if (json == NULL || !lut_json_check_format(json, "record", LUT_RECORD_FORMAT))
        return NULL;
    const char *keys[G_N_ELEMENTS(lut_record_fields) + 1] = {"format"};
    for (guint i = 0; i < G_N_ELEMENTS(lut_record_fields); i++)
        keys[i + 1] = lut_record_fields[i].name;
    const cJSON *root = lut_json_object(json, lut_json_root(json), keys);

    g_autoptr(LutRecord) self = lut_record_new();
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++)
        read_field(self, field, json, root);
    check_time(json, lut_json_get(root, "started"));
    check_time(json, lut_json_get(root, "finished"));
    if (self->outcome != NULL && !g_strv_contains(lut_outcome_names, self->outcome))
        lut_json_unknown(json, lut_json_get(root, "outcome"), "outcome", self->outcome,
                         lut_outcome_names);
    return lut_json_ok(json) ? g_steal_pointer(&self) : NULL;
}
