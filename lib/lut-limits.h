/* What the chip cannot hold, or its datasheet forbids. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

/* Adds an error, with its path, for each broken limit, and warnings about backups. Returns
 * whether there were no errors, so that the project can be turned into bytes. */
gboolean lut_limits_check(const LutProject *project, LutReport *report);
