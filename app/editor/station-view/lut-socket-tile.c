#include "app/editor/station-view/lut-socket-tile.h"

#include "app/editor/station-view/lut-operator-words.h"

/* The content is laid out on a sheet this high, and then scaled. */
#define SHEET 200.0
#define MARGIN 14.0
#define SYMBOL 70.0

struct _LutSocketTile {
    GtkWidget parent;
    guint number;
    LutSocketStatus status;
    const char *hint;
    char *text;
};

G_DEFINE_FINAL_TYPE(LutSocketTile, lut_socket_tile, GTK_TYPE_WIDGET)

typedef struct {
    const char *ground, *ink;
    gboolean ring;
    /* Lines on a grid of 0 to 8, as pairs of digits; a space lifts the pen. Drawn, since no font
     * can be relied on to have the symbols. */
    const char *strokes;
} Look;

static const Look looks[LUT_N_SOCKET_STATES] = {
    [LUT_SOCKET_EMPTY] = {"#3a3f47", "#ffffff", FALSE, "4045 224562 05088885"},
    [LUT_SOCKET_WAIT] = {"#27405e", "#ffffff", FALSE, "2127 6167"},
    [LUT_SOCKET_SCAN] = {"#ffffff", "#000000", FALSE, "0107 2127 3137 6167 8187"},
    [LUT_SOCKET_BUSY] = {"#1558c0", "#ffffff", FALSE, "1070187810"},
    [LUT_SOCKET_PASS] = {"#2fd065", "#000000", FALSE, "043781"},
    [LUT_SOCKET_ALREADY] = {"#8fe3e0", "#000000", FALSE, "1272 1676"},
    [LUT_SOCKET_FAIL] = {"#cc1420", "#ffffff", FALSE, "1177 7117"},
    [LUT_SOCKET_AGAIN] = {"#ffab2e", "#000000", FALSE, "03838828 300336"},
    [LUT_SOCKET_STOPPED] = {"#6e0b14", "#ffffff", TRUE, "2464"},
    [LUT_SOCKET_OFFLINE] = {"#6a2f9e", "#ffffff", TRUE, "2662"},
    [LUT_SOCKET_CLOSED] = {"#22252a", "#b4b9c0", FALSE, "1171771711"},
};

static void draw_symbol(cairo_t *cr, const Look *look, double x, double y)
{
    double unit = SYMBOL / 9.5;
    cairo_save(cr);
    cairo_translate(cr, x + 0.75 * unit, y + 0.75 * unit);
    cairo_scale(cr, unit, unit);
    cairo_new_path(cr);
    if (look->ring)
        cairo_arc(cr, 4, 4, 4, 0, 2 * G_PI);
    cairo_new_sub_path(cr);
    for (const char *c = look->strokes; *c != '\0'; c += *c == ' ' ? 1 : 2)
        if (*c == ' ')
            cairo_new_sub_path(cr);
        else
            cairo_line_to(cr, c[0] - '0', c[1] - '0');
    cairo_set_line_width(cr, 1.3);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
    cairo_restore(cr);
}

typedef struct {
    PangoLayout *layout;
    double scale, width, height;
} Line;

/* Text of @size, or smaller where it would be wider than @room. */
static Line measure(GtkWidget *widget, const char *text, double size, PangoWeight weight,
                    double room)
{
    Line line = {gtk_widget_create_pango_layout(widget, text)};
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_weight(font, weight);
    pango_font_description_set_absolute_size(font, 100 * PANGO_SCALE);
    pango_layout_set_font_description(line.layout, font);
    pango_font_description_free(font);
    int width, height;
    pango_layout_get_pixel_size(line.layout, &width, &height);
    line.scale = MIN(size / 100, room / MAX(width, 1));
    line.width = width * line.scale;
    line.height = height * line.scale;
    return line;
}

/* Draws @line with its middle at @y, and frees it. */
static void draw_line(cairo_t *cr, Line line, double x, double y)
{
    cairo_save(cr);
    cairo_translate(cr, x, y - line.height / 2);
    cairo_scale(cr, line.scale, line.scale);
    cairo_move_to(cr, 0, 0);
    pango_cairo_show_layout(cr, line.layout);
    cairo_restore(cr);
    g_object_unref(line.layout);
}

static void draw_edges(LutSocketTile *self, cairo_t *cr, double width, double height)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const LutSocketStatus *status = &self->status;
    g_autofree char *number = g_strdup_printf("%u", self->number);
    g_autofree char *note = lut_operator_note(status);
    g_autofree char *counts =
        g_strdup_printf("%u passed, %u failed", status->passed, status->failed);
    Line big = measure(widget, number, 36, PANGO_WEIGHT_HEAVY, width / 6);
    Line port = measure(widget, status->name, 17, PANGO_WEIGHT_NORMAL, width / 4);
    Line tally = measure(widget, counts, 17, PANGO_WEIGHT_NORMAL, width / 2 - MARGIN);
    Line last = measure(widget, note, 23, PANGO_WEIGHT_NORMAL, width - 2 * MARGIN);
    draw_line(cr, port, MARGIN + big.width + 10, 24);
    draw_line(cr, big, MARGIN, 24);
    draw_line(cr, tally, width - MARGIN - tally.width, 24);
    draw_line(cr, last, (width - last.width) / 2, height - 27);
    if (status->state == LUT_SOCKET_BUSY) {
        cairo_rectangle(cr, 0, height - 11, width * status->percent / 100, 11);
        cairo_fill(cr);
    }
}

static void draw_middle(LutSocketTile *self, cairo_t *cr, double width, double height)
{
    GtkWidget *widget = GTK_WIDGET(self);
    double room = width - 2 * MARGIN, beside = SYMBOL + MARGIN, y = height / 2 - 18;
    Line word = measure(widget, lut_operator_word(self->status.state), 80, PANGO_WEIGHT_HEAVY,
                        room - beside);
    Line hint = measure(widget, self->hint, 31, PANGO_WEIGHT_BOLD, room);
    double left = (width - beside - word.width) / 2;
    draw_symbol(cr, &looks[self->status.state], left, y - SYMBOL / 2);
    draw_line(cr, word, left + beside, y);
    draw_line(cr, hint, (width - hint.width) / 2, y + 58);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutSocketTile *self = LUT_SOCKET_TILE(widget);
    double width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    double scale = MIN(height, width / LUT_SOCKET_TILE_ASPECT) / SHEET;
    if (self->hint == NULL || scale <= 0)
        return;
    GdkRGBA ground, ink;
    gdk_rgba_parse(&ground, looks[self->status.state].ground);
    gdk_rgba_parse(&ink, looks[self->status.state].ink);
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, width, height);
    gtk_snapshot_append_color(snapshot, &ground, &bounds);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    cairo_scale(cr, scale, scale);
    gdk_cairo_set_source_rgba(cr, &ink);
    draw_edges(self, cr, width / scale, height / scale);
    draw_middle(self, cr, width / scale, height / scale);
    cairo_destroy(cr);
}

void lut_socket_tile_show(LutSocketTile *self, const LutSocketStatus *status, const char *hint)
{
    g_autofree char *note = lut_operator_note(status);
    g_autofree char *text =
        g_strdup_printf("Socket %u: %s. %s. %s%s%u passed, %u failed", self->number,
                        lut_operator_word(status->state), hint, note, *note != '\0' ? ". " : "",
                        status->passed, status->failed);
    if (g_strcmp0(text, self->text) == 0 && status->percent == self->status.percent)
        return;
    self->status = *status;
    self->hint = hint;
    g_free(self->text);
    self->text = g_steal_pointer(&text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, self->text,
                                   -1);
    /* For whoever is called to help. */
    g_autofree char *detail = g_utf8_make_valid(status->detail, -1);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self),
                                status->state == LUT_SOCKET_OFFLINE ? detail : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const char *lut_socket_tile_text(LutSocketTile *self)
{
    return self->text;
}

LutSocketTile *lut_socket_tile_new(guint number)
{
    LutSocketTile *self = g_object_new(LUT_TYPE_SOCKET_TILE, "hexpand", TRUE, "vexpand", TRUE,
                                       "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    self->number = number;
    return self;
}

static void finalize(GObject *object)
{
    g_free(LUT_SOCKET_TILE(object)->text);
    G_OBJECT_CLASS(lut_socket_tile_parent_class)->finalize(object);
}

static void lut_socket_tile_class_init(LutSocketTileClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "sockettile");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_STATUS);
}

static void lut_socket_tile_init(LutSocketTile *self)
{
}
