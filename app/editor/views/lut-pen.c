#include "app/editor/views/lut-pen.h"

#include <math.h>

#define MAX_LAYOUTS 2000
#define FONT_BITS (LUT_FONT_SMALL | LUT_FONT_BOLD | LUT_FONT_MONO)

static GdkRGBA pick(const LutPen *self, guint32 light, guint32 dark)
{
    guint32 rgb = self->dark ? dark : light;
    return (GdkRGBA){(float)(rgb >> 16) / 255, (float)(rgb >> 8 & 255) / 255,
                     (float)(rgb & 255) / 255, 1};
}

LutPen lut_pen_new(gpointer widget, GtkSnapshot *snapshot)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    gboolean stark = adw_style_manager_get_high_contrast(style);
    LutPen pen = {widget, snapshot, gtk_widget_get_width(widget), gtk_widget_get_height(widget),
                  adw_style_manager_get_dark(style)};
    pen.text = pick(&pen, 0x24262b, 0xf2f2f2);
    pen.dim = lut_fade(pen.text, stark ? 0.9 : 0.62);
    pen.line = lut_fade(pen.text, stark ? 0.4 : 0.1);
    pen.paper = pick(&pen, 0xffffff, 0x1e1e1e);
    pen.accent = pick(&pen, 0x1c71d8, 0x78aeed);
    pen.good = pick(&pen, 0x1b8553, 0x8ff0a4);
    pen.overlay = pick(&pen, 0x9141ac, 0xdc8add);
    pen.severity[LUT_SEVERITY_NOTE] = pen.dim;
    pen.severity[LUT_SEVERITY_WARNING] = pick(&pen, 0x9c6e03, 0xf8e45c);
    pen.severity[LUT_SEVERITY_ERROR] = pick(&pen, 0xc01c28, 0xff7b63);
    return pen;
}

GdkRGBA lut_fade(GdkRGBA color, double part)
{
    color.alpha *= (float)part;
    return color;
}

GdkRGBA lut_pen_level(const LutPen *self, char letter)
{
    switch (letter) {
    case 'H':
        return pick(self, 0xd06a00, 0xffb04d);
    case 'L':
        return pick(self, 0x00879b, 0x4dd0e1);
    case 'R':
        return pick(self, 0xd81b4a, 0xff6b81);
    default:
        return pick(self, 0x7c7f87, 0x92959c);
    }
}

static graphene_rect_t snap(double x, double y, double width, double height)
{
    return LUT_RECT(round(x), round(y), round(x + width) - round(x), round(y + height) - round(y));
}

void lut_pen_rect(const LutPen *self, double x, double y, double width, double height,
                  GdkRGBA color)
{
    /* Zoomed in, an edge can lie farther away than a renderer counts. */
    double left = MAX(x, 0), right = MIN(x + width, self->width);
    graphene_rect_t area = snap(left, MIN(y, y + height), right - left, fabs(height));
    if (area.size.width > 0 && area.size.height > 0)
        gtk_snapshot_append_color(self->snapshot, &color, &area);
}

static GskRoundedRect rounded(const LutPen *self, graphene_rect_t area, double radius)
{
    double left = MAX(area.origin.x, -20);
    double right = MIN(area.origin.x + area.size.width, self->width + 20);
    area = snap(left, area.origin.y, MAX(right - left, 0), area.size.height);
    GskRoundedRect shape;
    gsk_rounded_rect_init_from_rect(&shape, &area,
                                    MIN(radius, MIN(area.size.width, area.size.height) / 2));
    return shape;
}

void lut_pen_box(const LutPen *self, graphene_rect_t area, double radius, GdkRGBA color)
{
    GskRoundedRect shape = rounded(self, area, radius);
    gtk_snapshot_push_rounded_clip(self->snapshot, &shape);
    gtk_snapshot_append_color(self->snapshot, &color, &shape.bounds);
    gtk_snapshot_pop(self->snapshot);
}

void lut_pen_outline(const LutPen *self, graphene_rect_t area, double radius, double thickness,
                     GdkRGBA color)
{
    GskRoundedRect shape = rounded(self, area, radius);
    gtk_snapshot_append_border(self->snapshot, &shape,
                               (float[]){thickness, thickness, thickness, thickness},
                               (GdkRGBA[]){color, color, color, color});
}

static PangoLayout *layout_new(GtkWidget *widget, LutTextStyle style, const char *text)
{
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    pango_attr_list_insert(attributes, pango_attr_scale_new(style & LUT_FONT_SMALL ? 0.8 : 0.92));
    if (style & LUT_FONT_BOLD)
        pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    if (style & LUT_FONT_MONO)
        pango_attr_list_insert(attributes, pango_attr_family_new("monospace"));
    PangoLayout *layout = gtk_widget_create_pango_layout(widget, text);
    pango_layout_set_attributes(layout, attributes);
    return layout;
}

static PangoLayout *layout_of(const LutPen *self, LutTextStyle style, const char *text)
{
    GHashTable *cache = g_object_get_data(G_OBJECT(self->widget), "lut-layouts");
    if (cache == NULL || g_hash_table_size(cache) > MAX_LAYOUTS) {
        cache = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
        g_object_set_data_full(G_OBJECT(self->widget), "lut-layouts", cache,
                               (GDestroyNotify)g_hash_table_unref);
    }
    g_autofree char *key = g_strconcat((char[]){'0' + (style & FONT_BITS), 0}, text, NULL);
    PangoLayout *layout = g_hash_table_lookup(cache, key);
    if (layout == NULL) {
        layout = layout_new(self->widget, style, text);
        g_hash_table_insert(cache, g_steal_pointer(&key), layout);
    }
    return layout;
}

static double start_of(double x, LutTextStyle style, double width)
{
    return x - (style & LUT_ALIGN_END ? width : style & LUT_ALIGN_CENTER ? width / 2 : 0);
}

double lut_pen_measure(const LutPen *self, LutTextStyle style, const char *text)
{
    int width;
    pango_layout_get_pixel_size(layout_of(self, style, text), &width, NULL);
    return width;
}

double lut_pen_text(const LutPen *self, double x, double y, LutTextStyle style, GdkRGBA color,
                    const char *text)
{
    PangoLayout *layout = layout_of(self, style, text);
    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    if (self->snapshot == NULL)
        return width;
    gtk_snapshot_save(self->snapshot);
    gtk_snapshot_translate(self->snapshot, &GRAPHENE_POINT_INIT(round(start_of(x, style, width)),
                                                                round(y - height / 2.0)));
    gtk_snapshot_append_layout(self->snapshot, layout, &color);
    gtk_snapshot_restore(self->snapshot);
    return width;
}

void lut_pen_text_fitted(const LutPen *self, double x, double y, double width, LutTextStyle style,
                         GdkRGBA color, const char *const *choices)
{
    while (width > 8 && *choices != NULL && lut_pen_measure(self, style, *choices) + 4 > width)
        choices++;
    if (width > 8 && *choices != NULL)
        lut_pen_text(self, x + width / 2, y, style | LUT_ALIGN_CENTER, color, *choices);
}

void lut_pen_tag(const LutPen *self, double x, double y, LutTextStyle style, GdkRGBA color,
                 const char *text)
{
    LutTextStyle font = LUT_FONT_SMALL | LUT_FONT_BOLD;
    double width = lut_pen_measure(self, font, text) + 10;
    double left = MAX(0, MIN(start_of(x, style, width), self->width - width));
    lut_pen_box(self, LUT_RECT(left, y - 9, width, 18), 5, color);
    lut_pen_text(self, left + 5, y, font, self->paper, text);
}
