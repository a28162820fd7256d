#include "app/editor/views/lut-ink-view.h"

#include <math.h>

#include "app/editor/views/lut-pen.h"
#include "lib/lut-preview.h"

/* The sample is drawn in a box of this size, and scaled. */
#define SAMPLE_WIDTH 300.0
#define SAMPLE_HEIGHT 120.0
#define STRIP_LEFT 56
#define STRIP_RIGHT 62
#define HEADING 24
#define MIN_ROW 17

enum {
    BEFORE,
    AFTER
};

struct _LutInkView {
    LutView parent;
    LutPreview preview;
    GdkTexture *strips[LUT_PREVIEW_MAX_TRANSITIONS];
    /* Where each picture has black, and where it has red on top of that. */
    cairo_path_t *shapes[2][LUT_COLOR_RED + 1];
};

G_DEFINE_FINAL_TYPE(LutInkView, lut_ink_view, LUT_TYPE_VIEW)

static GdkRGBA rgba_of(const LutInk *ink)
{
    guint8 rgb[3];
    lut_ink_rgb(ink, rgb);
    return (GdkRGBA){(float)rgb[0] / 255, (float)rgb[1] / 255, (float)rgb[2] / 255, 1};
}

static double position(LutInkView *self)
{
    guint playhead = lut_document_playhead(lut_view_document(self));
    return playhead < self->preview.frames ? (double)playhead / self->preview.frames : 1;
}

static const LutInk *ink_now(LutInkView *self, const LutTransition *transition)
{
    return &transition->samples[lround(position(self) * (LUT_PREVIEW_N_SAMPLES - 1))];
}

static cairo_path_t *take_path(cairo_t *cr)
{
    cairo_path_t *path = cairo_copy_path_flat(cr);
    cairo_new_path(cr);
    return path;
}

/* A price that changes: the digits overlap in part, so every transition has some area. */
static void make_shapes(LutInkView *self)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(surface);
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Sans Bold 76px");
    pango_layout_set_font_description(layout, font);
    for (guint when = BEFORE; when <= AFTER; when++) {
        PangoRectangle ink;
        pango_layout_set_text(layout, when == BEFORE ? "17.95" : "24.50", -1);
        pango_layout_get_pixel_extents(layout, &ink, NULL);
        cairo_move_to(cr, (SAMPLE_WIDTH - ink.width) / 2 - ink.x, 48 - ink.height / 2.0 - ink.y);
        pango_cairo_layout_path(cr, layout);
        cairo_rectangle(cr, 18, 92, when == BEFORE ? 176 : 88, 14);
        cairo_rectangle(cr, when == BEFORE ? 282 : 238, 92, when == BEFORE ? 0 : 44, 14);
        self->shapes[when][LUT_COLOR_BLACK] = take_path(cr);
        cairo_rectangle(cr, when == BEFORE ? 216 : 150, 92, when == BEFORE ? 44 : 77, 14);
        self->shapes[when][LUT_COLOR_RED] = take_path(cr);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void paint_sample(LutInkView *self, cairo_t *cr)
{
    static const LutColor layers[] = {LUT_COLOR_WHITE, LUT_COLOR_BLACK, LUT_COLOR_RED};
    for (guint i = 0; i < self->preview.n_colors; i++) {
        cairo_push_group(cr);
        for (guint j = 0; j < self->preview.n_colors; j++) {
            GdkRGBA color = rgba_of(
                ink_now(self, lut_preview_transition(&self->preview, layers[i], layers[j])));
            gdk_cairo_set_source_rgba(cr, &color);
            if (j > 0)
                cairo_append_path(cr, self->shapes[AFTER][layers[j]]);
            (j > 0 ? cairo_fill : cairo_paint)(cr);
        }
        cairo_pop_group_to_source(cr);
        if (i > 0)
            cairo_append_path(cr, self->shapes[BEFORE][layers[i]]);
        (i > 0 ? cairo_fill : cairo_paint)(cr);
    }
}

static void draw_sample(LutInkView *self, const LutPen *pen, double height)
{
    graphene_rect_t area = LUT_RECT(0, 0, pen->width, height);
    double scale = MIN(pen->width / SAMPLE_WIDTH, height / SAMPLE_HEIGHT);
    GskRoundedRect shape;
    gtk_snapshot_push_rounded_clip(pen->snapshot,
                                   gsk_rounded_rect_init_from_rect(&shape, &area, 8));
    cairo_t *cr = gtk_snapshot_append_cairo(pen->snapshot, &area);
    cairo_translate(cr, (pen->width - SAMPLE_WIDTH * scale) / 2,
                    (height - SAMPLE_HEIGHT * scale) / 2);
    cairo_scale(cr, scale, scale);
    paint_sample(self, cr);
    cairo_destroy(cr);
    gtk_snapshot_pop(pen->snapshot);
    lut_pen_outline(pen, area, 8, 1, lut_fade(pen->text, 0.2));
}

static void draw_strip(LutInkView *self, const LutPen *pen, guint index, double top, double height)
{
    const LutTransition *transition = &self->preview.transitions[index];
    const LutInk *ink = ink_now(self, transition);
    double middle = top + height / 2;
    graphene_rect_t area =
        LUT_RECT(STRIP_LEFT, top + 2, pen->width - STRIP_LEFT - STRIP_RIGHT, height - 4);
    gboolean own = transition->table == lut_view_edit(self)->cursor.table;
    lut_pen_text(pen, 0, middle, LUT_FONT_SMALL | (own ? LUT_FONT_BOLD : 0),
                 own ? pen->accent : pen->text,
                 lut_label("%c → %c", g_ascii_toupper(*lut_color_names[transition->from]),
                           g_ascii_toupper(*lut_color_names[transition->to]))
                     .text);
    gtk_snapshot_append_texture(pen->snapshot, self->strips[index], &area);
    lut_pen_outline(pen, area, 0, 1, lut_fade(pen->text, 0.2));
    graphene_rect_t swatch = LUT_RECT(pen->width - STRIP_RIGHT + 8, top + 2, 22, height - 4);
    lut_pen_box(pen, swatch, 3, rgba_of(ink));
    lut_pen_outline(pen, swatch, 3, 1, lut_fade(pen->text, 0.2));
    lut_pen_text(pen, pen->width, middle, LUT_FONT_SMALL | LUT_ALIGN_END, pen->text,
                 lut_label("%ld", lround(lut_ink_lightness(ink))).text);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutInkView *self = LUT_INK_VIEW(widget);
    LutPen pen = lut_pen_new(widget, snapshot);
    guint count = self->preview.n_transitions;
    if (count == 0)
        return;
    double row = CLAMP(floor((pen.height - SAMPLE_HEIGHT - HEADING) / count), MIN_ROW, 28);
    double top = pen.height - row * count;
    draw_sample(self, &pen, top - HEADING);
    lut_pen_text(&pen, STRIP_LEFT, top - 9, LUT_FONT_SMALL, pen.dim, "Through the refresh");
    lut_pen_text(&pen, pen.width, top - 9, LUT_FONT_SMALL | LUT_ALIGN_END, pen.dim, "L*");
    for (guint i = 0; i < count; i++)
        draw_strip(self, &pen, i, top + i * row, row);
    if (position(self) < 1)
        lut_pen_rect(&pen, STRIP_LEFT + position(self) * (pen.width - STRIP_LEFT - STRIP_RIGHT) - 1,
                     top, 2, row * count, pen.accent);
}

static GdkTexture *strip_new(const LutTransition *transition)
{
    /* Several rows, or a renderer that smooths would fade the edges of so thin a picture. */
    guint8 rgb[16][LUT_PREVIEW_N_SAMPLES][3];
    for (guint i = 0; i < LUT_PREVIEW_N_SAMPLES; i++)
        lut_ink_rgb(&transition->samples[i], rgb[0][i]);
    for (guint row = 1; row < G_N_ELEMENTS(rgb); row++)
        memcpy(rgb[row], rgb[0], sizeof(rgb[0]));
    g_autoptr(GBytes) bytes = g_bytes_new(rgb, sizeof(rgb));
    return gdk_memory_texture_new(LUT_PREVIEW_N_SAMPLES, G_N_ELEMENTS(rgb), GDK_MEMORY_R8G8B8,
                                  bytes, sizeof(rgb[0]));
}

static void update(LutView *view, LutChange change)
{
    LutInkView *self = LUT_INK_VIEW(view);
    if (!(change & LUT_CHANGE_TRIAL))
        return;
    lut_preview_init(&self->preview, lut_document_waveform(lut_view_document(self)));
    g_autoptr(GString) spoken = g_string_new(NULL);
    for (guint i = 0; i < self->preview.n_transitions; i++) {
        const LutTransition *transition = &self->preview.transitions[i];
        g_clear_object(&self->strips[i]);
        self->strips[i] = strip_new(transition);
        g_string_append_printf(spoken, "%s to %s ends at lightness %ld. ",
                               lut_color_names[transition->from], lut_color_names[transition->to],
                               lround(lut_ink_lightness(&transition->end)));
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   spoken->str, -1);
    gtk_widget_set_size_request(GTK_WIDGET(self), 240,
                                (int)(70 + HEADING + MIN_ROW * self->preview.n_transitions));
}

static void finalize(GObject *object)
{
    LutInkView *self = LUT_INK_VIEW(object);
    for (guint i = 0; i < LUT_PREVIEW_MAX_TRANSITIONS; i++)
        g_clear_object(&self->strips[i]);
    for (guint when = BEFORE; when <= AFTER; when++) {
        cairo_path_destroy(self->shapes[when][LUT_COLOR_BLACK]);
        cairo_path_destroy(self->shapes[when][LUT_COLOR_RED]);
    }
    G_OBJECT_CLASS(lut_ink_view_parent_class)->finalize(object);
}

static void lut_ink_view_class_init(LutInkViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_CURSOR | LUT_CHANGE_PLAYHEAD;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_ink_view_init(LutInkView *self)
{
    make_shapes(self);
}
