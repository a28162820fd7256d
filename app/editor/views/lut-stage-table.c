/* The stage table's state and input. */
#include <math.h>
#include <string.h>

#include "app/editor/views/lut-stage-table-private.h"

#define NUMBERS_LEFT 58
#define NUMBER_WIDTH 36
#define REPEAT_WIDTH 50
#define LEVELS_LEFT (NUMBERS_LEFT + LUT_N_PHASES * NUMBER_WIDTH + REPEAT_WIDTH + 92)
#define LANE_GAP 12
#define MIN_LEVEL_WIDTH 16
#define PIXELS_PER_COUNT 6

G_DEFINE_FINAL_TYPE(LutStageTable, lut_stage_table, LUT_TYPE_VIEW)

guint lut_stage_table_n_columns(LutStageTable *self)
{
    return LUT_COLUMN_LEVELS + self->n_lanes * LUT_N_PHASES;
}

guint lut_stage_table_column(LutStageTable *self)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    if (self->kind != LUT_CELL_LEVEL)
        return self->kind == LUT_CELL_REPEAT ? LUT_COLUMN_REPEAT : cursor->phase;
    guint lane = 0;
    while (lane + 1 < self->n_lanes && self->lanes[lane].id != cursor->table)
        lane++;
    return LUT_COLUMN_LEVELS + lane * LUT_N_PHASES + cursor->phase;
}

graphene_rect_t lut_stage_table_cell(LutStageTable *self, guint row, guint column)
{
    double y = (row + 1) * LUT_TABLE_ROW;
    if (column < LUT_COLUMN_LEVELS)
        return LUT_RECT(NUMBERS_LEFT + column * NUMBER_WIDTH, y,
                        column == LUT_COLUMN_REPEAT ? REPEAT_WIDTH : NUMBER_WIDTH, LUT_TABLE_ROW);
    int room = (gtk_widget_get_width(GTK_WIDGET(self)) - LEVELS_LEFT) / (int)self->n_lanes;
    int width = CLAMP((room - LANE_GAP) / LUT_N_PHASES, MIN_LEVEL_WIDTH, 30);
    guint index = column - LUT_COLUMN_LEVELS, lane = index / LUT_N_PHASES;
    return LUT_RECT(LEVELS_LEFT + index * width + lane * LANE_GAP, y, width, LUT_TABLE_ROW);
}

static GtkAdjustment *scrolling(LutStageTable *self)
{
    return gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(gtk_widget_get_parent(GTK_WIDGET(self))));
}

double lut_stage_table_heading_top(LutStageTable *self)
{
    return floor(gtk_adjustment_get_value(scrolling(self)));
}

static void select_cell(LutStageTable *self, gint row, gint column)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    column = CLAMP(column, 0, (gint)lut_stage_table_n_columns(self) - 1);
    row = MAX(row, 0);
    self->typed = -1;
    self->kind = column < LUT_COLUMN_REPEAT    ? LUT_CELL_FRAMES
                 : column == LUT_COLUMN_REPEAT ? LUT_CELL_REPEAT
                                               : LUT_CELL_LEVEL;
    gint index = column - LUT_COLUMN_LEVELS;
    if (self->kind == LUT_CELL_LEVEL)
        lut_view_select(self, self->lanes[index / LUT_N_PHASES].id, row, index % LUT_N_PHASES);
    else
        lut_view_select(self, cursor->table, row, MIN(column, LUT_N_PHASES - 1));
}

static LutStage own_stage(LutStageTable *self)
{
    const LutEdit *edit = lut_view_edit(self);
    return lut_edit_continued(edit, edit->cursor.table).stages[edit->cursor.stage];
}

static gint number(LutStageTable *self)
{
    LutStage stage = own_stage(self);
    return self->kind == LUT_CELL_REPEAT ? stage.repeat
                                         : stage.frames[lut_view_edit(self)->cursor.phase];
}

static void set_number(LutStageTable *self, gint value)
{
    gboolean repeat = self->kind == LUT_CELL_REPEAT;
    lut_document_rewind_gesture(lut_view_document(self), self);
    (repeat ? lut_edit_set_repeat : lut_edit_set_frames)(lut_view_edit(self), value);
    lut_document_commit(lut_view_document(self), repeat ? "Set Repeat" : "Set Frames", self);
}

/* @digit, or with -1 a backspace. The first digit replaces what the cell had. */
static void type_digit(LutStageTable *self, gint digit)
{
    LutDocument *document = lut_view_document(self);
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    gboolean goes_on =
        self->typed == number(self) && memcmp(cursor, &self->typed_at, sizeof(*cursor)) == 0;
    gint value = digit < 0 ? number(self) / 10 : (goes_on ? self->typed * 10 : 0) + digit;
    if (value > G_MAXUINT8) {
        lut_document_notice(document, "a count goes up to %d, so %d was not taken", G_MAXUINT8,
                            value);
        return;
    }
    if (!goes_on)
        lut_document_end_gesture(document);
    set_number(self, value);
    self->typed = value;
    self->typed_at = *cursor;
}

static void cycle_level(LutStageTable *self)
{
    LutEdit *edit = lut_view_edit(self);
    lut_edit_set_level(edit, (own_stage(self).levels[edit->cursor.phase] + 1) % 4);
    lut_document_commit(lut_view_document(self), "Set Level", NULL);
}

static gboolean move_by_key(LutStageTable *self, guint keyval)
{
    gint row = (gint)lut_view_edit(self)->cursor.stage, column = (gint)lut_stage_table_column(self);
    gint across = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
    gint down = (keyval == GDK_KEY_Down || keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter) -
                (keyval == GDK_KEY_Up);
    gint lanes = (keyval == GDK_KEY_Page_Down) - (keyval == GDK_KEY_Page_Up);
    if (across != 0 || down != 0)
        select_cell(self, row + down, column + across);
    else if (keyval == GDK_KEY_Home || keyval == GDK_KEY_End)
        select_cell(self, row, keyval == GDK_KEY_Home ? 0 : G_MAXINT);
    else if (lanes != 0)
        lut_view_step_lane(self, lanes);
    else
        return FALSE;
    return TRUE;
}

static gboolean edit_by_key(LutStageTable *self, guint keyval)
{
    gunichar typed = gdk_keyval_to_unicode(keyval);
    gint more = (typed == '+' || typed == '=') - (typed == '-');
    gint digit = g_unichar_digit_value(typed);
    gboolean on_level = self->kind == LUT_CELL_LEVEL;
    if (more != 0) {
        set_number(self, number(self) + more);
    } else if (!on_level && (digit >= 0 || keyval == GDK_KEY_BackSpace)) {
        type_digit(self, digit);
    } else if (on_level && keyval == GDK_KEY_space) {
        cycle_level(self);
    } else if (!lut_view_type_level(self, keyval)) {
        return FALSE;
    } else if (on_level) {
        move_by_key(self, GDK_KEY_Right);
    }
    return TRUE;
}

static gboolean on_key(LutStageTable *self, guint keyval, guint keycode, GdkModifierType state)
{
    return (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0 && self->n_lanes > 0 &&
           (move_by_key(self, keyval) || edit_by_key(self, keyval));
}

static gint column_at(LutStageTable *self, double x)
{
    for (guint column = 0; column < lut_stage_table_n_columns(self); column++) {
        graphene_rect_t cell = lut_stage_table_cell(self, 0, column);
        if (x >= cell.origin.x && x < cell.origin.x + cell.size.width)
            return (gint)column;
    }
    return -1;
}

static void on_pressed(LutStageTable *self, int n_presses, double x, double y, GtkGesture *gesture)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    gint row = (gint)(y / LUT_TABLE_ROW) - 1, column = column_at(self, x);
    gint old_row = (gint)cursor->stage, old_column = (gint)lut_stage_table_column(self);
    gboolean on_row =
        y >= lut_stage_table_heading_top(self) + LUT_TABLE_ROW && row < (gint)self->n_rows;
    gboolean again =
        on_row && row == old_row && column == old_column && gtk_widget_is_focus(GTK_WIDGET(self));
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (self->n_lanes == 0)
        return;
    select_cell(self, on_row ? row : old_row, column >= 0 ? column : old_column);
    gboolean secondary =
        gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_SECONDARY;
    self->dragging = !secondary && on_row && column >= 0 && self->kind != LUT_CELL_LEVEL;
    self->drag_value = number(self);
    if (secondary)
        lut_view_popup(self, "stage_menu", x, y);
    else if (again && self->kind == LUT_CELL_LEVEL)
        cycle_level(self);
}

static void on_drag(LutStageTable *self, double dx, double dy)
{
    gint value = self->drag_value + (gint)((dx - dy) / PIXELS_PER_COUNT);
    if (self->dragging && value != number(self))
        set_number(self, value);
}

static void update(LutView *view, LutChange change)
{
    LutStageTable *self = LUT_STAGE_TABLE(view);
    const LutEdit *edit = lut_view_edit(self);
    LutTableId ids[LUT_N_TABLES];
    self->n_lanes = lut_edit_lanes(edit, ids);
    self->n_rows = 0;
    for (guint i = 0; i < self->n_lanes; i++) {
        lut_lane_init(&self->lanes[i], edit, ids[i]);
        self->n_rows = MAX(self->n_rows, self->lanes[i].table.n_stages);
    }
    gtk_widget_set_size_request(
        GTK_WIDGET(self),
        (int)(LEVELS_LEFT + self->n_lanes * (LUT_N_PHASES * MIN_LEVEL_WIDTH + LANE_GAP)),
        (int)(self->n_rows + 1) * LUT_TABLE_ROW + 2);
    if (self->n_lanes == 0)
        return;
    graphene_rect_t cell =
        lut_stage_table_cell(self, edit->cursor.stage, lut_stage_table_column(self));
    lut_view_reveal(self, LUT_RECT(cell.origin.x - NUMBERS_LEFT, cell.origin.y - LUT_TABLE_ROW,
                                   cell.size.width + NUMBERS_LEFT, 2 * LUT_TABLE_ROW + 2));
    lut_view_describe_cursor(self);
}

static void on_resized(LutStageTable *self)
{
    lut_view_invalidate(self, LUT_CHANGE_CURSOR);
}

static void root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(lut_stage_table_parent_class)->root(widget);
    GtkAdjustment *adjustment = scrolling(LUT_STAGE_TABLE(widget));
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(gtk_widget_queue_draw), widget,
                            G_CONNECT_SWAPPED);
    /* A new last row can be scrolled to only once it has its room. */
    g_signal_connect_object(adjustment, "notify::upper", G_CALLBACK(on_resized), widget,
                            G_CONNECT_SWAPPED);
}

static void lut_stage_table_class_init(LutStageTableClass *klass)
{
    GTK_WIDGET_CLASS(klass)->snapshot = lut_stage_table_snapshot;
    GTK_WIDGET_CLASS(klass)->root = root;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GRID);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_CURSOR;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_stage_table_init(LutStageTable *self)
{
    self->typed = -1;
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    lut_view_listen(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
    lut_view_listen(self, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(on_drag));
    gtk_gesture_single_set_button(
        lut_view_listen(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed)), 0);
}
