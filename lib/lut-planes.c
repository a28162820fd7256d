#include "lib/lut-planes.h"

#include "lib/lut-ink.h"

static const LutRgb pure[LUT_N_COLORS] = {
    [LUT_COLOR_BLACK] = LUT_RGB_BLACK,
    [LUT_COLOR_WHITE] = LUT_RGB_WHITE,
    [LUT_COLOR_RED] = LUT_RGB_RED,
    [LUT_COLOR_YELLOW] = LUT_RGB_YELLOW,
};

guint lut_planes_depth(const LutController *controller)
{
    return controller->n_pixel_codes > 0 ? 2 : 1;
}

guint lut_planes_count(const LutController *controller)
{
    return 2 / lut_planes_depth(controller);
}

const LutTableId *lut_planes_tables(const LutWaveform *waveform)
{
    return waveform->controller->modes[waveform->mode].polarity[waveform->polarity % 4];
}

static gboolean ends_white(LutTableId id)
{
    return id == LUT_TABLE_WW || id == LUT_TABLE_BW || id == LUT_TABLE_WHITE;
}

/* In bw mode both planes have the same polarity. A code may have no table, so two are asked. */
static LutColor color_of_bit(const LutWaveform *waveform, guint bit)
{
    const LutTableId *tables = lut_planes_tables(waveform) + bit * 2;
    return ends_white(tables[0]) || ends_white(tables[1]) ? LUT_COLOR_WHITE : LUT_COLOR_BLACK;
}

gboolean lut_planes_have_old(const LutWaveform *waveform)
{
    return waveform->controller->n_pixel_codes == 0 && waveform->mode == LUT_MODE_BW;
}

LutColor lut_planes_color(const LutWaveform *waveform, guint code)
{
    const LutController *controller = waveform->controller;
    if (controller->n_pixel_codes > 0) {
        gboolean reversed = controller->polarity_field != NULL && waveform->polarity == 0;
        return controller->pixel_codes[reversed ? LUT_N_CODES - 1 - code : code];
    }
    if (lut_planes_have_old(waveform))
        return color_of_bit(waveform, code >> 1);
    LutTableId id = lut_planes_tables(waveform)[code];
    if (id == LUT_TABLE_RED)
        return LUT_COLOR_RED;
    return ends_white(id) ? LUT_COLOR_WHITE : LUT_COLOR_BLACK;
}

LutColor lut_planes_old_color(const LutWaveform *waveform, guint code)
{
    return color_of_bit(waveform, code & 1);
}

/* The code that runs @id, or -1. */
static gint code_of_table(const LutWaveform *waveform, LutTableId id)
{
    for (gint code = 0; code < LUT_N_CODES; code++)
        if (lut_planes_tables(waveform)[code] == id)
            return code;
    return -1;
}

gboolean lut_planes_have_greys(const LutWaveform *waveform)
{
    for (LutTableId id = LUT_TABLE_WW; id <= LUT_TABLE_BB; id++)
        if (code_of_table(waveform, id) < 0)
            return FALSE;
    return TRUE;
}

static guint find_palette(const LutWaveform *waveform, guint colors, LutRgb *palette, guint8 *codes)
{
    const LutColor order[] = {LUT_COLOR_WHITE, LUT_COLOR_BLACK, LUT_COLOR_RED, LUT_COLOR_YELLOW};
    guint count = 0;
    colors |= 1U << LUT_COLOR_WHITE | 1U << LUT_COLOR_BLACK;
    for (guint i = 0; i < G_N_ELEMENTS(order); i++) {
        guint code = 0;
        while (code < LUT_N_CODES && lut_planes_color(waveform, code) != order[i])
            code++;
        if (code < LUT_N_CODES && (colors >> order[i] & 1)) {
            palette[count] = pure[order[i]];
            codes[count++] = code;
        }
    }
    return count;
}

guint lut_planes_palette(const LutWaveform *waveform, guint colors, LutRgb palette[LUT_N_CODES])
{
    guint8 codes[LUT_N_CODES];
    return find_palette(waveform, colors, palette, codes);
}

static guint8 *dither_to_codes(const LutPicture *picture, const LutRgb *palette,
                               const guint8 *codes, guint count)
{
    guint8 *pixels = lut_picture_dither(picture, palette, count);
    for (gsize i = 0, size = (gsize)picture->width * picture->height; i < size; i++)
        pixels[i] = codes[pixels[i]];
    return pixels;
}

guint8 *lut_planes_encode(const LutWaveform *waveform, guint colors, const LutPicture *picture,
                          const LutPicture *old)
{
    LutRgb palette[LUT_N_CODES];
    guint8 codes[LUT_N_CODES];
    guint count = find_palette(waveform, colors, palette, codes);
    guint8 *pixels = dither_to_codes(picture, palette, codes, count);
    if (!lut_planes_have_old(waveform))
        return pixels;
    g_autofree guint8 *before = dither_to_codes(old, palette, codes, count);
    for (gsize i = 0, size = (gsize)picture->width * picture->height; i < size; i++)
        pixels[i] = (pixels[i] & 2) | before[i] >> 1;
    return pixels;
}

/* Where a table leaves a pixel that starts as its name says. */
static double lightness_after(const LutWaveform *waveform, LutTableId id, LutColor start)
{
    LutInk ink = lut_ink_of(start);
    lut_ink_apply(&ink, waveform, id);
    return lut_ink_lightness(&ink);
}

guint8 *lut_planes_encode_greys(const LutWaveform *waveform, const LutPicture *picture)
{
    const LutRgb palette[] = {LUT_RGB_WHITE, LUT_RGB_GREY(0xAA), LUT_RGB_GREY(0x55), LUT_RGB_BLACK};
    /* Drivers differ on which of the two is the lighter. */
    gboolean bw_is_light = lightness_after(waveform, LUT_TABLE_BW, LUT_COLOR_BLACK) >=
                           lightness_after(waveform, LUT_TABLE_WB, LUT_COLOR_WHITE);
    const guint8 codes[] = {
        code_of_table(waveform, LUT_TABLE_WW),
        code_of_table(waveform, bw_is_light ? LUT_TABLE_BW : LUT_TABLE_WB),
        code_of_table(waveform, bw_is_light ? LUT_TABLE_WB : LUT_TABLE_BW),
        code_of_table(waveform, LUT_TABLE_BB),
    };
    return dither_to_codes(picture, palette, codes, LUT_N_CODES);
}

GBytes *lut_planes_pack(const LutController *controller, const guint8 *codes, guint width,
                        LutRect window, guint plane)
{
    guint depth = lut_planes_depth(controller), mask = (1U << depth) - 1;
    gsize stride = (window.width * depth + 7) / 8;
    guint8 *bytes = g_malloc0(stride * window.height);
    for (guint y = 0; y < window.height; y++) {
        const guint8 *row = codes + (gsize)(window.y + y) * width + window.x;
        for (guint x = 0; x < window.width; x++)
            bytes[y * stride + x * depth / 8] |= (row[x] >> plane & mask)
                                                 << (8 - depth - x * depth % 8);
    }
    return g_bytes_new_take(bytes, stride * window.height);
}
