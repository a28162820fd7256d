/* The stages of the cursor's segment as a sheet: frames, repeats, and the levels of every lane.
 * Cells are changed by typing. It belongs in a scrolled window. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_STAGE_TABLE (lut_stage_table_get_type())
G_DECLARE_FINAL_TYPE(LutStageTable, lut_stage_table, LUT, STAGE_TABLE, LutView)
