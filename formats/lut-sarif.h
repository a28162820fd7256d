/* Findings as a SARIF 2.1.0 log, in pieces, so that a log of any length takes flat memory. */
#pragma once

#include "lib/lut-report.h"

/* A log is its head, any number of results with commas between them, and its tail. */
char *lut_sarif_head(void);

/* @file stands in for a finding that names none. */
char *lut_sarif_result(const LutFinding *finding, const char *file);

/* @complete: every input could be read. */
char *lut_sarif_tail(gboolean complete);
