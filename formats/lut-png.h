/* PNG files. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-picture.h"

#define LUT_PNG_MAX_PIXELS 64000000

/* Reads any PNG; what is transparent becomes white. More than LUT_PNG_MAX_PIXELS is refused from
 * the header alone. */
LutPicture *lut_png_read(const char *path, GError **error);

/* @comment, in ASCII, becomes a text chunk; it may be NULL. */
GBytes *lut_png_encode(const LutPicture *picture, const char *comment);
gboolean lut_png_write(const char *path, const LutPicture *picture, const char *comment,
                       GError **error);
