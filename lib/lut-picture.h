/* Pictures in memory, and their way onto a panel that has a few shades. */
#pragma once

#include <glib.h>

/* 0xRRGGBB, in sRGB. */
typedef guint32 LutRgb;
#define LUT_RGB_BLACK 0x000000
#define LUT_RGB_WHITE 0xFFFFFF
#define LUT_RGB_RED 0xFF0000
#define LUT_RGB_YELLOW 0xFFFF00
#define LUT_RGB_GREY(level) ((LutRgb)(level)*0x010101)

typedef struct {
    guint x, y, width, height;
} LutRect;

gboolean lut_rect_contains(LutRect self, guint x, guint y);

typedef struct {
    guint width, height;
    guint8 *rgb; /* three bytes a pixel, rows from the top, no padding */
} LutPicture;

/* A white picture. */
LutPicture *lut_picture_new(guint width, guint height);
void lut_picture_free(LutPicture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutPicture, lut_picture_free)

/* The pixel must be inside the picture. */
LutRgb lut_picture_get(const LutPicture *self, guint x, guint y);
void lut_picture_set(LutPicture *self, guint x, guint y, LutRgb color);

/* Fills as much of @area as is inside the picture. */
void lut_picture_fill(LutPicture *self, LutRect area, LutRgb color);

/* Copies @part to @x, @y, where all of it must fit. */
void lut_picture_paste(LutPicture *self, const LutPicture *part, guint x, guint y);

/* A copy of that size: scaled to fit with its proportions kept, and centred on white. */
LutPicture *lut_picture_fit(const LutPicture *self, guint width, guint height);

/* One index into @palette for each pixel, by error diffusion; free it with g_free(). A picture
 * that has only the palette's colours comes through unchanged. */
guint8 *lut_picture_dither(const LutPicture *self, const LutRgb *palette, guint n_colors);
