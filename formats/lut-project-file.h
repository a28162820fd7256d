/* The project file, NAME.lut.json. */
#pragma once

#include "formats/lut-profiles.h"
#include "lib/lut-project.h"

#define LUT_PROJECT_FORMAT 1

/* Reads the file's shape, but not the chip's limits. Returns NULL with every error in @report.
 * The text stays in the report, so that lut_json_locate_findings() can place later findings. */
LutProject *lut_project_parse(const char *text, LutProfiles *profiles, LutReport *report);
LutProject *lut_project_load(const char *path, LutProfiles *profiles, LutReport *report);

/* Like lut_project_load(), and fails on a broken limit too: the result can be built. */
LutProject *lut_project_load_valid(const char *path, LutProfiles *profiles, LutReport *report);

/* The text of the file: fixed key order, one stage a line. Equal projects give equal text. */
char *lut_project_to_json(const LutProject *project);
gboolean lut_project_save(const LutProject *project, const char *path, GError **error);
