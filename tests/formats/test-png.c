/* PNG files, and the way from a picture to a palette. */
#include <png.h>
#include <stdio.h>

#include "formats/lut-png.h"
#include "lib/lut-pattern.h"
#include "tests/lut-test.h"

#define SIDE 9

typedef struct {
    int color_type, depth;
    guint8 row[16]; /* two pixels */
    LutRgb left, right;
} Kind;

/* A picture of two columns. Index 1 of a palette is transparent. */
static const char *write_kind(const Kind *kind, int interlace)
{
    const char *path = lut_test_path("in.png");
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_bytep rows[SIDE];
    png_init_io(png, file);
    png_set_IHDR(png, info, 2, SIDE, kind->depth, kind->color_type, interlace, 0, 0);
    if (kind->color_type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{0x10, 0x20, 0x30}, {0, 0, 0}}, 2);
        png_set_tRNS(png, info, (png_byte[]){0xFF, 0}, 2, NULL);
    }
    for (guint y = 0; y < SIDE; y++)
        rows[y] = (png_bytep)kind->row;
    png_set_rows(png, info, rows);
    png_write_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);
    png_destroy_write_struct(&png, &info);
    g_assert_cmpint(fclose(file), ==, 0);
    return path;
}

static void test_kinds(void)
{
    const Kind kinds[] = {
        {PNG_COLOR_TYPE_GRAY, 1, {0x40}, 0x000000, 0xFFFFFF},
        {PNG_COLOR_TYPE_GRAY, 2, {0x60}, 0x555555, 0xAAAAAA},
        {PNG_COLOR_TYPE_GRAY, 16, {0x80, 0x80, 0x11, 0x11}, 0x808080, 0x111111},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 8, {0, 0, 0, 0x80}, 0xFFFFFF, 0x7F7F7F},
        {PNG_COLOR_TYPE_PALETTE, 4, {0x01}, 0x102030, 0xFFFFFF},
        {PNG_COLOR_TYPE_RGB, 8, {1, 2, 3, 4, 5, 6}, 0x010203, 0x040506},
        {PNG_COLOR_TYPE_RGB_ALPHA, 16, {0xFF, 0xFF, 0, 0, 0, 0, 0xFF, 0xFF}, 0xFF0000, 0xFFFFFF},
    };
    for (guint i = 0; i < 2 * G_N_ELEMENTS(kinds); i++) {
        const Kind *kind = &kinds[i / 2];
        g_autoptr(LutPicture) picture = lut_png_read(write_kind(kind, (int)i % 2), NULL);
        g_assert_nonnull(picture);
        for (guint y = 0; y < SIDE; y++) {
            g_assert_cmphex(lut_picture_get(picture, 0, y), ==, kind->left);
            g_assert_cmphex(lut_picture_get(picture, 1, y), ==, kind->right);
        }
    }
}

static void check_refused(const guint8 *data, gsize size, const char *message)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(lut_png_read(lut_test_write_data("bad.png", data, size), &error));
    g_assert_error(error, LUT_ERROR, LUT_ERROR_INPUT);
    lut_assert_contains(error->message, message);
}

static void test_bad_files(void)
{
    g_autoptr(LutPicture) picture = lut_pattern_draw(LUT_PATTERN_CHECKERBOARD, 40, 40, NULL, 0);
    gsize size;
    g_autofree guint8 *data = g_bytes_unref_to_data(lut_png_encode(picture, NULL), &size);
    g_autoptr(LutPicture) back = lut_png_read(lut_test_write_data("good.png", data, size), NULL);
    g_assert_cmpmem(back->rgb, 40 * 40 * 3, picture->rgb, 40 * 40 * 3);
    for (gsize cut = 0; cut < size - 20; cut += 7)
        check_refused(data, cut, cut < 8 ? "not a PNG" : "cut short");
    data[size / 2] ^= 0xFF;
    check_refused(data, size, "damaged");
    png_save_uint_32(data + 16, 8001);
    png_save_uint_32(data + 20, 8000);
    check_refused(data, 24, "8001 x 8000 pixels is too large");
}

static void test_fit(void)
{
    g_autoptr(LutPicture) wide = lut_picture_new(40, 10);
    for (guint x = 0; x < 40; x += 2)
        lut_picture_fill(wide, (LutRect){x, 0, 1, 99}, LUT_RGB_BLACK);
    g_autoptr(LutPicture) small = lut_picture_fit(wide, 20, 15);
    for (guint y = 0; y < 15; y++)
        g_assert_cmphex(lut_picture_get(small, 19, y), ==, y / 5 == 1 ? 0x808080 : LUT_RGB_WHITE);
    g_autoptr(LutPicture) large = lut_picture_fit(wide, 100, 20);
    for (guint x = 0; x < 100; x++)
        g_assert_cmpint(lut_picture_get(large, x, 19) == LUT_RGB_BLACK, ==,
                        x >= 10 && x < 90 && (x - 10) % 4 < 2);
    g_autoptr(LutPicture) sliver = lut_picture_new(1, 5000);
    lut_picture_fill(sliver, (LutRect){0, 0, 1, 5000}, LUT_RGB_RED);
    g_autoptr(LutPicture) thin = lut_picture_fit(sliver, 9, 9);
    g_assert_cmphex(lut_picture_get(thin, 4, 8), ==, LUT_RGB_RED);
}

static void test_dither(void)
{
    const LutRgb palette[] = {LUT_RGB_WHITE, LUT_RGB_BLACK, LUT_RGB_RED, LUT_RGB_YELLOW};
    const struct {
        LutRgb color;
        guint n_colors, percent[4];
    } cases[] = {
        {0x404040, 2, {25, 75}},       {0xC0C0C0, 4, {75, 25}},       {LUT_RGB_RED, 2, {30, 70}},
        {LUT_RGB_RED, 3, {[2] = 100}}, {0xFF8000, 4, {0, 0, 50, 50}},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutPicture) picture =
            lut_pattern_draw(LUT_PATTERN_BARS, 100, 100, &cases[i].color, 1);
        g_autofree guint8 *indices = lut_picture_dither(picture, palette, cases[i].n_colors);
        guint counts[4] = {0};
        for (guint at = 0; at < 10000; at++)
            counts[indices[at]]++;
        for (guint j = 0; j < 4; j++)
            g_assert_cmpfloat_with_epsilon(counts[j], cases[i].percent[j] * 100, 150);
    }
}

static void test_pattern_names(void)
{
    const char *const names[] = {"CLEAR",   "black",      "colour-bars",
                                 "checker", "gray_steps", "Transition"};
    for (LutPattern i = 0, found; i < LUT_N_PATTERNS; i++) {
        g_assert_true(lut_pattern_parse(names[i], &found, NULL));
        g_assert_cmpint(found, ==, i);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/png/kinds", test_kinds);
    g_test_add_func("/png/bad-files", test_bad_files);
    g_test_add_func("/picture/fit", test_fit);
    g_test_add_func("/picture/dither", test_dither);
    g_test_add_func("/picture/pattern-names", test_pattern_names);
    return g_test_run();
}
