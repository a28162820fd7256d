/* Where each value of a JSON text starts. cJSON keeps no positions and lets through text that is
 * not JSON, so this strict scan runs first; cJSON then builds the tree. */
#pragma once

#include "lib/lut-report.h"

#define LUT_JSON_MAX_DEPTH 32
#define LUT_JSON_MAX_VALUES 200000

typedef struct {
    guint32 offset;       /* of the value */
    guint32 line, column; /* of the value, or of its key in an object */
} LutJsonPlace;

/* A LutJsonPlace for every value, parents before children, or NULL with an error in @report. */
GArray *lut_json_places_scan(const char *text, LutReport *report);
