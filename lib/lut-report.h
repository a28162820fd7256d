/* Findings about one input: syntax errors, broken limits, lint and notes. Code that can find
 * more than one thing takes a report in place of a GError, and keeps going. */
#pragma once

#include "lib/lut-error.h"

/* Past this many, a report only counts. */
#define LUT_REPORT_MAX_FINDINGS 1000

typedef enum {
    LUT_SEVERITY_NOTE,
    LUT_SEVERITY_WARNING,
    LUT_SEVERITY_ERROR,
    LUT_N_SEVERITIES,
} LutSeverity;

typedef struct {
    LutSeverity severity;
    const char *id; /* static and stable, such as "dc-static" */
    char *message;
    char *fix;    /* what to do about it, or NULL */
    char *path;   /* such as "segments[2].luts.bw[0].frames", or NULL */
    char *file;   /* or NULL */
    guint line;   /* from 1; 0 where there is none */
    guint column; /* in characters, from 1; 0 where there is none */
} LutFinding;

typedef struct {
    GPtrArray *findings; /* LutFinding, in the order found */
    guint counts[LUT_N_SEVERITIES];
    char *file; /* the input that new findings are about */
    char *text; /* its JSON text, if any, for turning paths into lines */
} LutReport;

const char *lut_severity_name(LutSeverity severity);

LutReport *lut_report_new(void);
void lut_report_free(LutReport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutReport, lut_report_free)

/* Names the input that later findings are about. @text may be NULL. */
void lut_report_set_source(LutReport *self, const char *file, const char *text);

/* Adds a finding at @path, which may be NULL. The result is never NULL, and the caller may fill
 * in more of it until the next one is added. */
LutFinding *lut_report_add(LutReport *self, LutSeverity severity, const char *id, const char *path,
                           const char *format, ...) G_GNUC_PRINTF(5, 6);
LutFinding *lut_report_add_valist(LutReport *self, LutSeverity severity, const char *id,
                                  const char *path, const char *format, va_list args)
    G_GNUC_PRINTF(5, 0);

/* Adds a finding at a line and column of the input. */
LutFinding *lut_report_add_at(LutReport *self, LutSeverity severity, const char *id, guint line,
                              guint column, const char *format, ...) G_GNUC_PRINTF(6, 7);

/* Adds @error, whose message names its own place. */
void lut_report_add_gerror(LutReport *self, const GError *error);

guint lut_report_n_errors(const LutReport *self);

/* Fails with LUT_ERROR_INPUT and every error of the report, one a line, if it has any. */
gboolean lut_report_check(const LutReport *self, GError **error);

void lut_finding_set_fix(LutFinding *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "file:line:column: severity: path: message [id]", less the parts that it lacks. */
char *lut_finding_to_string(const LutFinding *self);
