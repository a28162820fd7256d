#include <string.h>

#include "app/editor/views/lut-stage-table-private.h"

#define TIMELINE_HINT                                                                                \
    "Drag an edge to set frames  ·  Click a lane at the height of a level  ·  F5 shows it on the " \
    "panel"
#define TABLE_HINT                                                                                 \
    "Type a count, or H, L or 0 for a level  ·  Page Up and Page Down change the lane"

static double middle_x(graphene_rect_t area)
{
    return area.origin.x + area.size.width / 2;
}

static double middle_y(graphene_rect_t area)
{
    return area.origin.y + area.size.height / 2;
}

/* The cells of all four phases, from @column on. */
static graphene_rect_t group_area(LutStageTable *self, guint row, guint column)
{
    graphene_rect_t area = lut_stage_table_cell(self, row, column);
    area.size.width *= LUT_N_PHASES;
    return area;
}

static double time_right(LutStageTable *self)
{
    return lut_stage_table_cell(self, 0, LUT_COLUMN_LEVELS).origin.x - 22;
}

static void draw_heading(LutStageTable *self, const LutPen *pen, LutTableId own)
{
    LutTextStyle style = LUT_FONT_SMALL | LUT_FONT_BOLD;
    double top = lut_stage_table_heading_top(self), y = top + LUT_TABLE_ROW / 2.0;
    lut_pen_rect(pen, 0, top, pen->width, LUT_TABLE_ROW, pen->paper);
    lut_pen_rect(pen, 0, top + LUT_TABLE_ROW - 1, pen->width, 1, pen->line);
    lut_pen_text(pen, 10, y, style, pen->dim, "Stage");
    lut_pen_text(pen, middle_x(group_area(self, 0, 0)), y, style | LUT_ALIGN_CENTER, pen->dim,
                 lut_label("Frames of %s", lut_label_table(own).text).text);
    lut_pen_text(pen, middle_x(lut_stage_table_cell(self, 0, LUT_COLUMN_REPEAT)), y,
                 style | LUT_ALIGN_CENTER, pen->dim, "Repeat");
    lut_pen_text(pen, time_right(self), y, style | LUT_ALIGN_END, pen->dim, "Time");
    for (guint i = 0; i < self->n_lanes; i++)
        lut_pen_text(pen, middle_x(group_area(self, 0, LUT_COLUMN_LEVELS + i * LUT_N_PHASES)), y,
                     style | LUT_ALIGN_CENTER, self->lanes[i].id == own ? pen->accent : pen->dim,
                     lut_label_table(self->lanes[i].id).text);
}

static void draw_numbers(LutStageTable *self, const LutPen *pen, const LutLane *lane, guint row)
{
    const LutStage *stage = &lane->table.stages[row];
    gboolean runs = lut_lane_runs(lane, row);
    double y = middle_y(lut_stage_table_cell(self, row, 0));
    for (guint column = 0; column < LUT_COLUMN_LEVELS; column++) {
        guint value = column == LUT_COLUMN_REPEAT ? stage->repeat : stage->frames[column];
        graphene_rect_t cell = lut_stage_table_cell(self, row, column);
        lut_pen_text(pen, cell.origin.x + cell.size.width - 7, y, LUT_ALIGN_END,
                     lut_fade(pen->text, runs && value > 0 ? 1 : 0.4),
                     lut_label(column == LUT_COLUMN_REPEAT ? "×%u" : "%u", value).text);
    }
    guint64 us = lut_waveform_time_us(lut_document_waveform(lut_view_document(self)),
                                      lane->starts[row + 1] - lane->starts[row]);
    gboolean muted = lut_cursor_is_muted(&lut_view_edit(self)->cursor, lane->id, row);
    lut_pen_text(pen, time_right(self), y, LUT_FONT_SMALL | LUT_ALIGN_END,
                 runs ? pen->dim : pen->severity[LUT_SEVERITY_WARNING],
                 runs    ? lut_label_time(us).text
                 : muted ? "muted"
                         : "never runs");
}

static void draw_levels(LutStageTable *self, const LutPen *pen, guint index, guint row,
                        const LutStage *shown)
{
    const LutLane *lane = &self->lanes[index];
    const LutStage *stage = &lane->table.stages[row];
    const char *letters =
        lut_controller_level_letters(lut_view_edit(self)->project->panel->controller, lane->id);
    guint first = LUT_COLUMN_LEVELS + index * LUT_N_PHASES;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        graphene_rect_t cell = lut_stage_table_cell(self, row, first + phase);
        char letter = row < lane->n_real ? letters[stage->levels[phase]] : '\0';
        double strength = lut_lane_runs(lane, row) && stage->frames[phase] > 0 ? 1 : 0.35;
        gboolean drives = letter != '0' && letter != '\0';
        GdkRGBA color = lut_pen_level(pen, letter);
        if (letter != '\0')
            lut_pen_rect(pen, cell.origin.x, cell.origin.y + 3, cell.size.width - 1,
                         cell.size.height - 6, lut_fade(color, (drives ? 0.2 : 0.08) * strength));
        lut_pen_text(pen, middle_x(cell), middle_y(cell),
                     LUT_FONT_SMALL | LUT_ALIGN_CENTER | (drives ? LUT_FONT_BOLD : 0),
                     lut_fade(color, strength), letter != '\0' ? (char[]){letter, '\0'} : "·");
    }
    graphene_rect_t area = group_area(self, row, first);
    if (row < lane->n_real && (stage->repeat != shown->repeat ||
                               memcmp(stage->frames, shown->frames, sizeof(stage->frames)) != 0))
        lut_pen_text(pen, area.origin.x + area.size.width, middle_y(area), LUT_FONT_SMALL, pen->dim,
                     "≠");
}

static void draw_cursor(LutStageTable *self, const LutPen *pen, const LutCursor *cursor)
{
    graphene_rect_t cell = lut_stage_table_cell(self, cursor->stage, lut_stage_table_column(self));
    graphene_rect_inset(&cell, -1, 1);
    lut_pen_outline(pen, cell, 4, gtk_widget_is_focus(pen->widget) ? 2 : 1, pen->accent);
}

void lut_stage_table_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutStageTable *self = LUT_STAGE_TABLE(widget);
    LutPen pen = lut_pen_new(widget, snapshot);
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    if (self->n_rows == 0) {
        lut_pen_text(&pen, pen.width / 2, pen.height / 2, LUT_ALIGN_CENTER, pen.dim,
                     self->n_lanes > 0 ? "No stages yet: press Insert to add one" : "No stages");
        return;
    }
    const LutLane *own = self->lanes;
    while (own + 1 < self->lanes + self->n_lanes && own->id != cursor->table)
        own++;
    for (guint row = 0; row < self->n_rows; row++) {
        graphene_rect_t cell = lut_stage_table_cell(self, row, 0);
        gboolean selected = row == cursor->stage;
        if (selected)
            lut_pen_rect(&pen, 0, cell.origin.y, pen.width, LUT_TABLE_ROW,
                         lut_fade(pen.accent, 0.1));
        lut_pen_text(&pen, 26, middle_y(cell), LUT_FONT_BOLD | LUT_ALIGN_CENTER,
                     selected ? pen.accent : pen.dim, lut_label("%u", row).text);
        if (row < own->table.n_stages)
            draw_numbers(self, &pen, own, row);
        for (guint i = 0; i < self->n_lanes; i++)
            if (row < self->lanes[i].table.n_stages)
                draw_levels(self, &pen, i, row, &own->table.stages[row]);
    }
    if (pen.height >= (self->n_rows + 2) * LUT_TABLE_ROW + 6)
        lut_pen_text_fitted(
            &pen, 0, pen.height - 14, pen.width, LUT_FONT_SMALL, pen.dim,
            (const char *[]){gtk_widget_is_focus(widget) ? TABLE_HINT : TIMELINE_HINT, NULL});
    draw_cursor(self, &pen, cursor);
    draw_heading(self, &pen, own->id);
}
