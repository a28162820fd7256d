/* Sparse bytes in JSON: { "BE3": "01 09 02" }, by hex offset. */
#pragma once

#include "formats/lut-json.h"
#include "lib/lut-otp-map.h"

/* Reads @node, which may be NULL, into the @n_cells at @cells. */
void lut_cells_read(LutJson *json, const cJSON *node, LutCell *cells, guint n_cells);

/* One `"offset": "bytes"` member for each run of set cells. */
GPtrArray *lut_cells_to_members(const LutCell *cells, guint n_cells);
