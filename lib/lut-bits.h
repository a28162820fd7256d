/* A number whose bits lie in one or more bytes. The profile reader checks that every slice lies
 * inside its register or range, so that these need no bounds of their own. */
#pragma once

#include <glib.h>

#define LUT_MAX_SLICES 4

typedef struct {
    guint n_slices; /* 0: the number is stored nowhere */
    struct {
        guint16 byte;
        guint8 shift, width;
    } slices[LUT_MAX_SLICES]; /* the most significant first */
} LutBits;

guint lut_bits_width(const LutBits *self);
guint lut_bits_get(const LutBits *self, const guint8 *bytes);

/* Stores the low bits of @value, and leaves all other bits alone. */
void lut_bits_set(const LutBits *self, guint8 *bytes, guint value);

/* Whether no bit is set in the @size bytes; so TRUE for none. */
gboolean lut_bits_are_zero(const guint8 *bytes, gsize size);
