#include "lib/lut-report.h"

const char *lut_severity_name(LutSeverity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

static void lut_finding_free(gpointer data)
{
    LutFinding *self = data;
    g_free(self->message);
    g_free(self->fix);
    g_free(self->path);
    g_free(self->file);
    g_free(self);
}

LutReport *lut_report_new(void)
{
    LutReport *self = g_new0(LutReport, 1);
    self->findings = g_ptr_array_new_with_free_func(lut_finding_free);
    return self;
}

void lut_report_free(LutReport *self)
{
    g_ptr_array_unref(self->findings);
    g_free(self->file);
    g_free(self->text);
    g_free(self);
}

void lut_report_set_source(LutReport *self, const char *file, const char *text)
{
    /* The arguments may be the report's own strings. */
    char *old_file = self->file;
    char *old_text = self->text;
    self->file = g_strdup(file);
    self->text = g_strdup(text);
    g_free(old_file);
    g_free(old_text);
}

LutFinding *lut_report_add_valist(LutReport *self, LutSeverity severity, const char *id,
                                  const char *path, const char *format, va_list args)
{
    LutFinding *finding = g_new0(LutFinding, 1);
    g_autofree char *message = g_strdup_vprintf(format, args);
    finding->severity = severity;
    finding->id = id;
    finding->message = g_utf8_make_valid(message, -1);
    finding->path = g_strdup(path);
    finding->file = g_strdup(self->file);

    self->counts[severity]++;
    if (self->findings->len == LUT_REPORT_MAX_FINDINGS)
        g_ptr_array_remove_index(self->findings, self->findings->len - 1);
    g_ptr_array_add(self->findings, finding);
    return finding;
}

LutFinding *lut_report_add(LutReport *self, LutSeverity severity, const char *id, const char *path,
                           const char *format, ...)
{
    va_list args;
    va_start(args, format);
    LutFinding *finding = lut_report_add_valist(self, severity, id, path, format, args);
    va_end(args);
    return finding;
}

LutFinding *lut_report_add_at(LutReport *self, LutSeverity severity, const char *id, guint line,
                              guint column, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    LutFinding *finding = lut_report_add_valist(self, severity, id, NULL, format, args);
    va_end(args);
    finding->line = line;
    finding->column = column;
    return finding;
}

void lut_report_add_gerror(LutReport *self, const GError *error)
{
    LutFinding *finding =
        lut_report_add(self, LUT_SEVERITY_ERROR, "bad-input", NULL, "%s", error->message);
    g_clear_pointer(&finding->file, g_free);
}

guint lut_report_n_errors(const LutReport *self)
{
    return self->counts[LUT_SEVERITY_ERROR];
}

gboolean lut_report_check(const LutReport *self, GError **error)
{
    if (lut_report_n_errors(self) == 0)
        return TRUE;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < self->findings->len; i++) {
        const LutFinding *finding = self->findings->pdata[i];
        if (finding->severity != LUT_SEVERITY_ERROR)
            continue;
        g_autofree char *line = lut_finding_to_string(finding);
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
    }
    return lut_fail(error, LUT_ERROR_INPUT, "%s", text->str);
}

void lut_finding_set_fix(LutFinding *self, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_free(self->fix);
    self->fix = g_strdup_vprintf(format, args);
    va_end(args);
}

char *lut_finding_to_string(const LutFinding *self)
{
    GString *text = g_string_new(NULL);
    if (self->file != NULL)
        g_string_append_printf(text, "%s:", self->file);
    if (self->line > 0)
        g_string_append_printf(text, "%u:%u:", self->line, MAX(self->column, 1));
    g_string_append_printf(text, "%s%s: ", text->len > 0 ? " " : "",
                           lut_severity_name(self->severity));
    if (self->path != NULL && *self->path != '\0')
        g_string_append_printf(text, "%s: ", self->path);
    g_string_append_printf(text, "%s [%s]", self->message, self->id);
    return g_string_free(text, FALSE);
}
