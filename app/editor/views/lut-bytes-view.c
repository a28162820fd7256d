#include "app/editor/views/lut-bytes-view.h"

#include "app/editor/views/lut-pen.h"
#include "formats/lut-hex.h"
#include "formats/lut-project-commands.h"

#define ROW 20
#define MARGIN 10
#define FONT (LUT_FONT_MONO | LUT_FONT_SMALL)

/* A command's name, its data, or one stage of that. */
typedef struct {
    LutLabel text;
    const LutCommand *command; /* of a name */
    LutTableId table;
    gint stage; /* in the trial, or -1 */
    gboolean blank;
    graphene_rect_t area;
} Word;

struct _LutBytesView {
    LutView parent;
    GPtrArray *commands;
    GArray *words;
    int height;
};

G_DEFINE_FINAL_TYPE(LutBytesView, lut_bytes_view, LUT_TYPE_VIEW)

static void add_command(LutBytesView *self, const LutProject *project, const LutCommand *command)
{
    const LutController *controller = project->panel->controller;
    LutTableId id =
        lut_controller_table_of(project->panel->controller, project->mode, command->opcode);
    const LutRegister *reg = lut_controller_opcode(controller, command->opcode);
    g_autofree char *name = g_ascii_strup(reg->kind != LUT_REGISTER_OPAQUE ? reg->name : "", -1);
    Word word = {lut_label("%02Xh %s", command->opcode,
                           id != LUT_TABLE_NONE ? lut_label_table(id).text : name),
                 command, id, -1};
    g_strchomp(word.text.text);
    g_array_append_val(self->words, word);
    guint step = id != LUT_TABLE_NONE ? controller->codec->size : 16;
    guint n_stages =
        id != LUT_TABLE_NONE ? lut_controller_n_stages(controller, project->mode, id) : 0;
    guint n_used = n_stages;
    while (n_used > 0 && lut_bits_are_zero(command->data + (n_used - 1) * step, step))
        n_used--;
    for (guint at = 0; at < command->size; at += step) {
        guint stage = at / step;
        g_autofree char *hex = lut_hex_format(command->data + at, MIN(step, command->size - at));
        word = (Word){lut_label("%s", hex), NULL, id, stage < n_stages ? (gint)stage : -1};
        /* The zeros that fill the table are counted, so that every LUT is in sight. */
        if (id != LUT_TABLE_NONE && stage == n_used && at + step <= command->size &&
            lut_bits_are_zero(command->data + at, step)) {
            guint start = at;
            while (at + 2 * step <= command->size &&
                   lut_bits_are_zero(command->data + at + step, step))
                at += step;
            word = (Word){lut_label("00 x %u", at + step - start), NULL, id, -1, TRUE};
        }
        g_array_append_val(self->words, word);
    }
}

/* Registers flow like text; each table has lines of its own. Returns the height. */
static int place_words(LutBytesView *self, int width)
{
    LutPen pen = lut_pen_new(self, NULL);
    double unit = lut_pen_measure(&pen, FONT, "0000000000") / 10, x = MARGIN, y = 6;
    double indent = MARGIN + 12 * unit;
    for (guint i = 0; i < self->words->len; i++) {
        Word *word = &g_array_index(self->words, Word, i);
        gboolean name = word->command != NULL, table = word->table != LUT_TABLE_NONE;
        double size = (double)strlen(word->text.text) * unit;
        double needed = size + (name ? (double)word->command->size * 3 * unit : 0);
        if (i > 0 && ((name && table) || x + needed > width - MARGIN)) {
            x = name ? MARGIN : indent;
            y += ROW;
        }
        word->area = LUT_RECT(x - 3, y, size + 6, ROW);
        x = name && table ? indent
                          : x + size +
                                (name && word->command->size > 0 ? 1
                                 : table                         ? 2
                                                                 : 3) *
                                    unit;
    }
    return (int)y + ROW + 6;
}

static gboolean is_own(LutBytesView *self, const Word *word)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    return word->stage >= 0 && !lut_cursor_is_muted(cursor, word->table, cursor->stage) &&
           (guint)word->stage == lut_cursor_trial_stage(cursor, word->table, cursor->stage);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutBytesView *self = LUT_BYTES_VIEW(widget);
    LutPen pen = lut_pen_new(widget, snapshot);
    const LutEdit *edit = lut_view_edit(self);
    for (guint i = 0; i < self->words->len; i++) {
        const Word *word = &g_array_index(self->words, Word, i);
        gboolean in_lane = word->table != LUT_TABLE_NONE && word->table == edit->cursor.table;
        GdkRGBA color = word->blank ? lut_fade(pen.text, 0.45) : pen.text;
        if (word->command != NULL)
            color = in_lane ? pen.accent : pen.dim;
        if (is_own(self, word) && lut_edit_shares_timing(edit, word->table, edit->cursor.stage)) {
            lut_pen_box(&pen, word->area, 4, lut_fade(pen.accent, in_lane ? 1 : 0.14));
            color = in_lane ? pen.paper : color;
        }
        lut_pen_text(&pen, word->area.origin.x + 3, word->area.origin.y + ROW / 2.0,
                     FONT | (word->command != NULL ? LUT_FONT_BOLD : 0), color, word->text.text);
    }
}

static void update(LutView *view, LutChange change)
{
    LutBytesView *self = LUT_BYTES_VIEW(view);
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    const LutProject *trial = lut_document_trial(lut_view_document(self));
    const LutSegment *segment = lut_project_block(trial, cursor->block, NULL);
    g_array_set_size(self->words, 0);
    g_clear_pointer(&self->commands, g_ptr_array_unref);
    self->commands =
        lut_project_to_commands(trial, segment, lut_project_natural_source(trial, segment));
    for (guint i = 0; i < self->commands->len; i++)
        add_command(self, trial, self->commands->pdata[i]);
    int height = place_words(self, gtk_widget_get_width(GTK_WIDGET(self)));
    if (height != self->height)
        gtk_widget_queue_resize(GTK_WIDGET(self));
    self->height = height;
    for (guint i = 0; i < self->words->len; i++) {
        const Word *word = &g_array_index(self->words, Word, i);
        if (word->table == cursor->table && is_own(self, word))
            lut_view_reveal(self, word->area);
    }
}

static void on_pressed(LutBytesView *self, int n_presses, double x, double y)
{
    const LutCursor *cursor = &lut_view_edit(self)->cursor;
    for (guint i = 0; i < self->words->len; i++) {
        const Word *word = &g_array_index(self->words, Word, i);
        if (word->stage >= 0 &&
            graphene_rect_contains_point(&word->area, &GRAPHENE_POINT_INIT(x, y)))
            lut_view_select(self, word->table,
                            lut_cursor_real_stage(cursor, word->table, word->stage), cursor->phase);
    }
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    LutBytesView *self = LUT_BYTES_VIEW(widget);
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                              ? 300
                              : place_words(self, for_size >= 0 ? for_size : G_MAXINT);
    place_words(self, gtk_widget_get_width(widget));
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    place_words(LUT_BYTES_VIEW(widget), width);
}

static void finalize(GObject *object)
{
    LutBytesView *self = LUT_BYTES_VIEW(object);
    g_clear_pointer(&self->commands, g_ptr_array_unref);
    g_array_unref(self->words);
    G_OBJECT_CLASS(lut_bytes_view_parent_class)->finalize(object);
}

static void lut_bytes_view_class_init(LutBytesViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = finalize;
    widget_class->snapshot = snapshot;
    widget_class->get_request_mode = get_request_mode;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_CURSOR;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_bytes_view_init(LutBytesView *self)
{
    self->words = g_array_new(FALSE, FALSE, sizeof(Word));
    lut_view_listen(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
}
