/* What the files of the lint share. */
#pragma once

#include "lib/lut-lint.h"
#include "lib/lut-waveform.h"

/* Adds a finding of rule @id at @parent.@key; either may be NULL. */
LutFinding *lut_lint_add(LutReport *report, const char *id, const char *parent, const char *key,
                         const char *format, ...) G_GNUC_PRINTF(5, 6);

/* The findings about one table, whose own path is @path. */
void lut_lint_table(const LutController *controller, const LutTable *table, LutTableId id,
                    const char *path, LutReport *report);

/* The findings within a segment that is not raw. */
void lut_lint_segment(const LutProject *project, const LutSegment *segment, const char *path,
                      const LutLintOptions *options, LutReport *report);
