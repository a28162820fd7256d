#include "lib/lut-picture.h"

#include <string.h>

gboolean lut_rect_contains(LutRect self, guint x, guint y)
{
    return x >= self.x && x - self.x < self.width && y >= self.y && y - self.y < self.height;
}

LutPicture *lut_picture_new(guint width, guint height)
{
    gsize size = (gsize)width * height * 3;
    LutPicture *self = g_new(LutPicture, 1);
    *self = (LutPicture){width, height, memset(g_malloc(MAX(size, 1)), 0xFF, size)};
    return self;
}

void lut_picture_free(LutPicture *self)
{
    g_free(self->rgb);
    g_free(self);
}

static guint8 *pixel(const LutPicture *self, guint x, guint y)
{
    return self->rgb + ((gsize)y * self->width + x) * 3;
}

LutRgb lut_picture_get(const LutPicture *self, guint x, guint y)
{
    const guint8 *rgb = pixel(self, x, y);
    return (LutRgb)rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

void lut_picture_set(LutPicture *self, guint x, guint y, LutRgb color)
{
    guint8 *rgb = pixel(self, x, y);
    rgb[0] = color >> 16 & 0xFF;
    rgb[1] = color >> 8 & 0xFF;
    rgb[2] = color & 0xFF;
}

void lut_picture_fill(LutPicture *self, LutRect area, LutRgb color)
{
    if (area.x >= self->width || area.y >= self->height || area.height == 0)
        return;
    guint width = MIN(area.width, self->width - area.x);
    for (guint x = 0; x < width; x++)
        lut_picture_set(self, area.x + x, area.y, color);
    for (guint y = 1; y < MIN(area.height, self->height - area.y); y++)
        memcpy(pixel(self, area.x, area.y + y), pixel(self, area.x, area.y), (gsize)width * 3);
}

void lut_picture_paste(LutPicture *self, const LutPicture *part, guint x, guint y)
{
    for (guint row = 0; row < part->height; row++)
        memcpy(pixel(self, x, y + row), pixel(part, 0, row), (gsize)part->width * 3);
}

/* Which of @from source pixels the @index-th of @to stands for: at least one. */
static void cover(guint index, guint from, guint to, guint *first, guint *count)
{
    *first = (guint)((guint64)index * from / to);
    *count = MAX((guint)((guint64)(index + 1) * from / to) - *first, 1);
}

static void average(const LutPicture *self, LutRect area, guint8 *rgb)
{
    guint64 sums[3] = {0}, count = (guint64)area.width * area.height;
    for (guint y = 0; y < area.height; y++) {
        const guint8 *row = pixel(self, area.x, area.y + y);
        for (gsize i = 0; i < (gsize)area.width * 3; i++)
            sums[i % 3] += row[i];
    }
    for (guint i = 0; i < 3; i++)
        rgb[i] = (guint8)((sums[i] + count / 2) / count);
}

LutPicture *lut_picture_fit(const LutPicture *self, guint width, guint height)
{
    LutPicture *result = lut_picture_new(width, height);
    guint inner_width = width, inner_height = height;
    if ((guint64)self->width * height > (guint64)self->height * width)
        inner_height = MAX((guint)((guint64)self->height * width / self->width), 1);
    else
        inner_width = MAX((guint)((guint64)self->width * height / self->height), 1);
    guint left = (width - inner_width) / 2, top = (height - inner_height) / 2;
    for (guint y = 0; y < inner_height; y++) {
        LutRect area;
        cover(y, self->height, inner_height, &area.y, &area.height);
        for (guint x = 0; x < inner_width; x++) {
            cover(x, self->width, inner_width, &area.x, &area.width);
            average(self, area, pixel(result, left + x, top + y));
        }
    }
    return result;
}

static gint channel(LutRgb color, guint index)
{
    return (gint)(color >> (16 - 8 * index) & 0xFF);
}

static gboolean is_grey(LutRgb color)
{
    return color == LUT_RGB_GREY(color & 0xFF);
}

static guint nearest(const gint wanted[3], const LutRgb *palette, guint n_colors, gboolean greys)
{
    guint best = 0;
    gint best_distance = G_MAXINT;
    for (guint i = 0; i < n_colors; i++) {
        gint distance = 0;
        for (guint c = 0; c < 3; c++)
            distance += (wanted[c] - channel(palette[i], c)) * (wanted[c] - channel(palette[i], c));
        if (distance < best_distance && (!greys || is_grey(palette[i]))) {
            best_distance = distance;
            best = i;
        }
    }
    return best;
}

/* Floyd and Steinberg's weights, in sixteenths. @here and @below hold three errors a pixel. */
static guint diffuse(LutRgb color, const LutRgb *palette, guint n_colors, gboolean only_greys,
                     gint *here, gint *below)
{
    /* A hue that the palette lacks would pile up as error, so it counts by its lightness. */
    gint luma = (77 * channel(color, 0) + 150 * channel(color, 1) + 29 * channel(color, 2)) / 256;
    gint wanted[3];
    for (guint c = 0; c < 3; c++)
        wanted[c] = CLAMP((only_greys ? luma : channel(color, c)) + here[c] / 16, -128, 383);
    /* No coloured specks in what is grey. */
    guint index = nearest(wanted, palette, n_colors, is_grey(color));
    for (gint c = 0; c < 3; c++) {
        gint error = wanted[c] - channel(palette[index], c);
        here[c + 3] += 7 * error;
        below[c - 3] += 3 * error;
        below[c] += 5 * error;
        below[c + 3] += error;
    }
    return index;
}

guint8 *lut_picture_dither(const LutPicture *self, const LutRgb *palette, guint n_colors)
{
    gboolean only_greys = TRUE;
    for (guint i = 0; i < n_colors; i++)
        only_greys &= is_grey(palette[i]);
    gsize stride = ((gsize)self->width + 2) * 3;
    g_autofree gint *errors = g_new0(gint, 2 * stride);
    guint8 *indices = g_malloc((gsize)self->width * self->height), *next = indices;
    for (guint y = 0; y < self->height; y++) {
        gint *here = errors + y % 2 * stride, *below = errors + (y + 1) % 2 * stride;
        memset(below, 0, stride * sizeof(gint));
        for (guint x = 0; x < self->width; x++) {
            LutRgb color = lut_picture_get(self, x, y);
            guint index = 0;
            /* A colour of the palette takes no error, which keeps text and edges clean. */
            while (index < n_colors && palette[index] != color)
                index++;
            if (index == n_colors)
                index = diffuse(color, palette, n_colors, only_greys, here + (x + 1) * 3,
                                below + (x + 1) * 3);
            *next++ = index;
        }
    }
    return indices;
}
