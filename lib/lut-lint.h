/* What is wrong with a project, or worth a second look. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

typedef struct {
    guint max_ms; /* a longer refresh is an error; 0 for no budget */
} LutLintOptions;

/* Adds the errors of lut_limits_check(), and then the lint's findings, each with a path and a
 * fix. A warning that the project allows becomes a note that gives the reason. Takes any project,
 * within the limits or not; @options may be NULL. */
void lut_lint(const LutProject *project, const LutLintOptions *options, LutReport *report);

/* One kind of finding. */
typedef struct {
    const char *id;
    LutSeverity severity;
    const char *summary;
    const char *fix; /* for a finding that has no better one */
} LutLintRule;

/* Every kind that lut_lint() adds, but for a profile's own voltage rules; ends with an empty one.
 */
extern const LutLintRule lut_lint_rules[];

/* The rule called @id, or NULL. */
const LutLintRule *lut_lint_rule(const char *id);

/* Where a finding is. Each part that its path does not name is -1. */
typedef struct {
    gint block; /* for lut_project_block(): segments, and then backups */
    LutTableId table;
    gint stage;
} LutPlace;

LutPlace lut_lint_place(const LutProject *project, const LutFinding *finding);
