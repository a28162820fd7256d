#pragma once

#include "app/editor/model/lut-lane.h"
#include "app/editor/views/lut-pen.h"
#include "app/editor/views/lut-stage-table.h"

#define LUT_TABLE_ROW 25

/* Columns are numbered: the frames of each phase, the repeat, then each phase of each lane. */
#define LUT_COLUMN_REPEAT LUT_N_PHASES
#define LUT_COLUMN_LEVELS (LUT_N_PHASES + 1)

typedef enum {
    LUT_CELL_FRAMES,
    LUT_CELL_REPEAT,
    LUT_CELL_LEVEL,
} LutCellKind;

struct _LutStageTable {
    LutView parent;
    LutCellKind kind; /* with the document's cursor, this is the selected cell */
    gint typed;       /* the number typed so far, or -1 */
    LutCursor typed_at;
    gint drag_value;
    gboolean dragging;

    guint n_lanes, n_rows;
    LutLane lanes[LUT_N_TABLES];
};

guint lut_stage_table_n_columns(LutStageTable *self);
guint lut_stage_table_column(LutStageTable *self);
graphene_rect_t lut_stage_table_cell(LutStageTable *self, guint row, guint column);
/* The top of the heading, which stays in sight. */
double lut_stage_table_heading_top(LutStageTable *self);
void lut_stage_table_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);
