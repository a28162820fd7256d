#include "formats/lut-png.h"

#include <png.h>
#include <string.h>

#include "formats/lut-file.h"

#define SIGNATURE_SIZE 8
/* libpng keeps a few rows at 8 bytes a pixel. */
#define MAX_SIDE 1000000

/* What must outlive a longjmp() out of libpng. */
typedef struct {
    const guint8 *data;
    gsize left;
    LutPicture *picture;
    guint8 *rgba;
    char problem[200];
} Reader;

G_GNUC_NORETURN static void on_error(png_structp png, png_const_charp message)
{
    Reader *reader = png_get_error_ptr(png);
    g_snprintf(reader->problem, sizeof(reader->problem), "a damaged PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
}

static void on_read(png_structp png, png_bytep data, size_t size)
{
    Reader *reader = png_get_io_ptr(png);
    if (size > reader->left)
        png_error(png, "it is cut short");
    memcpy(data, reader->data, size);
    reader->data += size;
    reader->left -= size;
}

static void put_over_white(const guint8 *rgba, guint8 *rgb, guint width)
{
    for (guint x = 0; x < width; x++, rgba += 4)
        for (guint c = 0; c < 3; c++)
            *rgb++ = (rgba[c] * rgba[3] + 255 * (255 - rgba[3]) + 127) / 255;
}

static void read_pixels(png_structp png, png_infop info, Reader *reader)
{
    png_read_info(png, info);
    guint width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    /* Only an interlaced picture needs all its rows at once. */
    gsize stride = (gsize)width * 4, n_rows = passes > 1 ? height : 1;
    reader->rgba = g_malloc0(stride * n_rows);
    reader->picture = lut_picture_new(width, height);
    for (int pass = 1; pass <= passes; pass++) {
        for (guint y = 0; y < height; y++) {
            guint8 *row = reader->rgba + y % n_rows * stride;
            png_read_row(png, row, NULL);
            if (pass == passes)
                put_over_white(row, reader->picture->rgb + (gsize)y * width * 3, width);
        }
    }
}

static gboolean try_read(png_structp png, png_infop info, Reader *reader)
{
    if (setjmp(png_jmpbuf(png)))
        return FALSE;
    png_set_read_fn(png, reader, on_read);
    png_set_user_limits(png, MAX_SIDE, MAX_SIDE);
    /* Text and colour profiles are of no use here, and may unpack to any size. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    read_pixels(png, info, reader);
    return TRUE;
}

static gboolean check_header(const char *path, const guint8 *data, gsize size, GError **error)
{
    if (size < SIGNATURE_SIZE || png_sig_cmp(data, 0, SIGNATURE_SIZE) != 0)
        return lut_fail(error, LUT_ERROR_INPUT, "%s: not a PNG file; save the picture as one",
                        path);
    /* IHDR comes first: its length, its name, the width, the height. libpng reports any other. */
    if (size < 24 || memcmp(data + 12, "IHDR", 4) != 0)
        return TRUE;
    guint width = png_get_uint_32(data + 16), height = png_get_uint_32(data + 20);
    return ((guint64)width * height <= LUT_PNG_MAX_PIXELS && MAX(width, height) <= MAX_SIDE) ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "%s: %u x %u pixels is too large; the limit is %u megapixels, and %u a side",
                    path, width, height, LUT_PNG_MAX_PIXELS / 1000000, MAX_SIDE);
}

LutPicture *lut_png_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = lut_file_read(path, error);
    if (bytes == NULL)
        return NULL;
    Reader reader = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)};
    if (!check_header(path, reader.data, reader.left, error))
        return NULL;
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    if (!try_read(png, info, &reader)) {
        g_clear_pointer(&reader.picture, lut_picture_free);
        lut_fail(error, LUT_ERROR_INPUT, "%s: %s", path, reader.problem);
    }
    png_destroy_read_struct(&png, &info, NULL);
    g_free(reader.rgba);
    return reader.picture;
}

static void on_write(png_structp png, png_bytep data, size_t size)
{
    g_byte_array_append(png_get_io_ptr(png), data, size);
}

static void on_flush(png_structp png)
{
}

/* Writing to memory fails only as g_malloc() does, so libpng is left to abort likewise. */
GBytes *lut_png_encode(const LutPicture *picture, const char *comment)
{
    GByteArray *bytes = g_byte_array_new();
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, bytes, on_write, on_flush);
    png_set_IHDR(png, info, picture->width, picture->height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_text text = {PNG_TEXT_COMPRESSION_NONE, (char *)"Comment", (char *)comment};
    if (comment != NULL)
        png_set_text(png, info, &text, 1);
    png_write_info(png, info);
    for (guint y = 0; y < picture->height; y++)
        png_write_row(png, picture->rgb + (gsize)y * picture->width * 3);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return g_byte_array_free_to_bytes(bytes);
}

gboolean lut_png_write(const char *path, const LutPicture *picture, const char *comment,
                       GError **error)
{
    g_autoptr(GBytes) bytes = lut_png_encode(picture, comment);
    return lut_file_write_bytes(path, bytes, error);
}
