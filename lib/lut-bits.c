#include "lib/lut-bits.h"

#include <string.h>

guint lut_bits_width(const LutBits *self)
{
    guint width = 0;
    for (guint i = 0; i < self->n_slices; i++)
        width += self->slices[i].width;
    return width;
}

guint lut_bits_get(const LutBits *self, const guint8 *bytes)
{
    guint value = 0;
    for (guint i = 0; i < self->n_slices; i++) {
        guint mask = (1U << self->slices[i].width) - 1;
        value = value << self->slices[i].width |
                (bytes[self->slices[i].byte] >> self->slices[i].shift & mask);
    }
    return value;
}

void lut_bits_set(const LutBits *self, guint8 *bytes, guint value)
{
    for (guint i = self->n_slices; i-- > 0;) {
        guint mask = ((1U << self->slices[i].width) - 1) << self->slices[i].shift;
        guint8 *byte = &bytes[self->slices[i].byte];
        *byte = (*byte & ~mask) | (value << self->slices[i].shift & mask);
        value >>= self->slices[i].width;
    }
}

gboolean lut_bits_are_zero(const guint8 *bytes, gsize size)
{
    return size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
}
