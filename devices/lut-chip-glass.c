#include "devices/lut-chip-glass.h"

#include <string.h>

#include "lib/lut-ink.h"
#include "lib/lut-planes.h"

/* The ink model has no yellow. */
static const guint8 nominal_yellow[3] = {0xE8, 0xC8, 0x20};

typedef struct {
    LutInk ink;
    gboolean yellow;
} Shade;

/* Pixels with the same history share one Shade, so that the model runs a few times a refresh. */
struct LutChipGlass {
    guint width, height;
    GArray *shades;
    guint32 *pixels; /* indices into shades */
};

static Shade pure_shade(LutColor color)
{
    return (Shade){lut_ink_of(color), color == LUT_COLOR_YELLOW};
}

LutChipGlass *lut_chip_glass_new(const LutPanel *panel, const LutWaveform *waveform,
                                 const guint8 *pixels)
{
    const Shade shades[] = {pure_shade(LUT_COLOR_WHITE), pure_shade(LUT_COLOR_BLACK)};
    gsize size = (gsize)panel->width * panel->height;
    LutChipGlass *self = g_new(LutChipGlass, 1);
    *self = (LutChipGlass){panel->width, panel->height, g_array_new(FALSE, FALSE, sizeof(Shade)),
                           g_new0(guint32, size)};
    g_array_append_vals(self->shades, shades, G_N_ELEMENTS(shades));
    if (!lut_planes_have_old(waveform))
        return self;
    guint black = LUT_GLASS_HAS_OLD | (lut_planes_old_color(waveform, 1) == LUT_COLOR_BLACK);
    for (gsize i = 0; i < size; i++)
        self->pixels[i] = (pixels[i] & (LUT_GLASS_HAS_OLD | 1)) == black;
    return self;
}

void lut_chip_glass_free(LutChipGlass *self)
{
    g_array_unref(self->shades);
    g_free(self->pixels);
    g_free(self);
}

typedef void (*ChangeFunc)(Shade *shade, const LutWaveform *waveform, guint code);

static void change_pixels(LutChipGlass *self, const LutWaveform *waveform, const guint8 *pixels,
                          ChangeFunc change)
{
    /* For each old shade and each code, or none: the new shade plus one, once it is needed. */
    g_autofree guint32 *results = g_new0(guint32, self->shades->len * (LUT_N_CODES + 1));
    g_autoptr(GArray) old = self->shades;
    self->shades = g_array_new(FALSE, FALSE, sizeof(Shade));
    for (gsize i = 0, size = (gsize)self->width * self->height; i < size; i++) {
        guint code = pixels[i] & LUT_GLASS_DRIVEN ? pixels[i] % LUT_N_CODES : LUT_N_CODES;
        guint32 *result = &results[self->pixels[i] * (LUT_N_CODES + 1) + code];
        if (*result == 0) {
            Shade shade = g_array_index(old, Shade, self->pixels[i]);
            if (code < LUT_N_CODES)
                change(&shade, waveform, code);
            *result = g_array_append_val(self->shades, shade)->len;
        }
        self->pixels[i] = *result - 1;
    }
}

static void run_table(Shade *shade, const LutWaveform *waveform, guint code)
{
    lut_ink_apply(&shade->ink, waveform, lut_planes_tables(waveform)[code]);
}

static void take_color(Shade *shade, const LutWaveform *waveform, guint code)
{
    *shade = pure_shade(lut_planes_color(waveform, code));
}

void lut_chip_glass_drive(LutChipGlass *self, const LutWaveform *waveform, const guint8 *pixels)
{
    change_pixels(self, waveform, pixels, run_table);
}

void lut_chip_glass_show(LutChipGlass *self, const LutWaveform *waveform, const guint8 *pixels)
{
    change_pixels(self, waveform, pixels, take_color);
}

LutPicture *lut_chip_glass_picture(const LutChipGlass *self)
{
    g_autofree guint8 *colors = g_malloc(self->shades->len * 3);
    for (guint i = 0; i < self->shades->len; i++) {
        const Shade *shade = &g_array_index(self->shades, Shade, i);
        if (shade->yellow)
            memcpy(colors + i * 3, nominal_yellow, 3);
        else
            lut_ink_rgb(&shade->ink, colors + i * 3);
    }
    LutPicture *picture = lut_picture_new(self->width, self->height);
    for (gsize i = 0, size = (gsize)self->width * self->height; i < size; i++)
        memcpy(picture->rgb + i * 3, colors + self->pixels[i] * 3, 3);
    return picture;
}
