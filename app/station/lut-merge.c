#include "app/station/lut-merge.h"

#include "formats/lut-text.h"

typedef struct {
    LutDb *db;
    LutMerge *counts;
    LutReport *report;
    guint line;
} Merger;

/* A cursor belongs to one database, so it does not count. */
static gboolean same_record(LutRecord *a, LutRecord *b)
{
    g_autoptr(GString) text_a = g_string_new(NULL), text_b = g_string_new(NULL);
    a->cursor = b->cursor;
    lut_record_append_json(a, text_a);
    lut_record_append_json(b, text_b);
    return g_string_equal(text_a, text_b);
}

static gboolean reserves(const LutRecord *record)
{
    return record->serial != LUT_NONE && record->resumes == NULL;
}

static gboolean check_serial(Merger *self, const LutRecord *record, GError **error)
{
    g_autoptr(GPtrArray) others = lut_records_by_serial(self->db, record->serial, error);
    for (guint i = 0; others != NULL && i < others->len; i++) {
        const LutRecord *other = others->pdata[i];
        if (!reserves(other) || other->serial != record->serial ||
            other->emulated != record->emulated)
            continue;
        self->counts->clashes++;
        lut_report_add_at(self->report, LUT_SEVERITY_WARNING, "serial-clash", self->line, 1,
                          "serial %" G_GINT64_FORMAT " was given out twice, by %s and by %s",
                          record->serial, other->station, record->station);
        break;
    }
    return others != NULL;
}

static gboolean merge_record(Merger *self, LutRecord *record, GError **error)
{
    g_autoptr(GPtrArray) known = lut_records_by_id(self->db, record->id, error);
    if (known == NULL)
        return FALSE;
    if (known->len == 0) {
        self->counts->added++;
        return (!reserves(record) || check_serial(self, record, error)) &&
               lut_records_add_merged(self->db, record, error);
    }
    self->counts->known++;
    if (same_record(record, known->pdata[0]))
        return TRUE;
    lut_report_add_at(self->report, LUT_SEVERITY_ERROR, "changed-record", self->line, 1,
                      "record %s differs from the one that the database has", record->id);
    return FALSE;
}

static gboolean merge_line(Merger *self, const char *line, GError **error)
{
    g_autoptr(LutReport) inner = lut_report_new();
    g_autoptr(LutRecord) record = lut_record_parse(line, inner);
    if (record != NULL)
        return merge_record(self, record, error);
    const LutFinding *first = inner->findings->pdata[0];
    lut_finding_set_fix(lut_report_add_at(self->report, LUT_SEVERITY_ERROR, first->id, self->line,
                                          first->column, "%s", first->message),
                        "merge takes what `lutc station export --format jsonl` writes");
    return FALSE;
}

static gboolean merge_file(Merger *self, const char *path, GError **error)
{
    g_autofree char *text = lut_text_load(path, LUT_TEXT_STRICT, self->report);
    if (text == NULL)
        return FALSE;
    /* The text is not one JSON document, so no finding can be located in it. */
    lut_report_set_source(self->report, path, NULL);
    char *rest = text, *line;
    for (self->line = 1; (line = lut_text_next_line(&rest)) != NULL; self->line++)
        if (*g_strchomp(line) != '\0' && !merge_line(self, line, error))
            return FALSE;
    return TRUE;
}

gboolean lut_merge_files(LutDb *db, const char *const *paths, LutMerge *merge, LutReport *report,
                         GError **error)
{
    Merger self = {db, merge, report};
    *merge = (LutMerge){0};
    gboolean ok = lut_db_begin(db, error);
    for (; ok && *paths != NULL; paths++)
        ok = merge_file(&self, *paths, error);
    return lut_db_end(db, ok, error);
}
