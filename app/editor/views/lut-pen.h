/* Drawing for the views that paint themselves: a palette for light and dark, boxes that fall on
 * whole pixels, and text whose layouts are kept between frames. */
#pragma once

#include <adwaita.h>

#include "lib/lut-report.h"

typedef enum {
    LUT_FONT_NORMAL = 0,
    LUT_FONT_SMALL = 1 << 0,
    LUT_FONT_BOLD = 1 << 1,
    LUT_FONT_MONO = 1 << 2,
    /* Where x lies in the text; its start by default. */
    LUT_ALIGN_CENTER = 1 << 3,
    LUT_ALIGN_END = 1 << 4,
} LutTextStyle;

typedef struct {
    GtkWidget *widget;
    GtkSnapshot *snapshot;
    double width, height;
    gboolean dark;
    GdkRGBA text, dim, line, paper, accent, good, overlay;
    GdkRGBA severity[LUT_N_SEVERITIES];
} LutPen;

/* With a NULL @snapshot, the pen only measures. */
LutPen lut_pen_new(gpointer widget, GtkSnapshot *snapshot);

/* @color at a part of its opacity. */
GdkRGBA lut_fade(GdkRGBA color, double part);

/* The colour of a level, by its letter. */
GdkRGBA lut_pen_level(const LutPen *self, char letter);

void lut_pen_rect(const LutPen *self, double x, double y, double width, double height,
                  GdkRGBA color);
void lut_pen_box(const LutPen *self, graphene_rect_t area, double radius, GdkRGBA color);
void lut_pen_outline(const LutPen *self, graphene_rect_t area, double radius, double thickness,
                     GdkRGBA color);

/* @y is the middle of the line. Returns the width. */
double lut_pen_text(const LutPen *self, double x, double y, LutTextStyle style, GdkRGBA color,
                    const char *text);
double lut_pen_measure(const LutPen *self, LutTextStyle style, const char *text);

/* Centres the first of the NULL-terminated @choices that fits into @width, if any does. */
void lut_pen_text_fitted(const LutPen *self, double x, double y, double width, LutTextStyle style,
                         GdkRGBA color, const char *const *choices);

/* Small text on a plate of @color. */
void lut_pen_tag(const LutPen *self, double x, double y, LutTextStyle style, GdkRGBA color,
                 const char *text);

#define LUT_RECT(x, y, width, height) ((graphene_rect_t){{(x), (y)}, {(width), (height)}})
