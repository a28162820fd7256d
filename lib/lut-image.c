#include "lib/lut-image.h"

#include <string.h>

LutImage *lut_image_new(const LutController *controller)
{
    LutImage *self = g_new0(LutImage, 1);
    self->controller = controller;
    self->length = controller->programming.size;
    self->bytes = memset(g_malloc(self->length), LUT_OTP_BLANK, self->length);
    self->guessed = g_malloc0(self->length);
    return self;
}

LutImage *lut_image_copy(const LutImage *self)
{
    LutImage *copy = g_memdup2(self, sizeof(*self));
    copy->bytes = g_memdup2(self->bytes, self->controller->programming.size);
    copy->guessed = g_memdup2(self->guessed, self->controller->programming.size);
    return copy;
}

void lut_image_free(LutImage *self)
{
    g_free(self->bytes);
    g_free(self->guessed);
    g_free(self);
}

gint lut_image_bank(const LutImage *self)
{
    const LutOtpMap *map = self->controller->map;
    /* Moving a vendor's bytes on the strength of an assumed map would make them a guess. */
    if (map == NULL || (map->basis == LUT_BASIS_ASSUMED && !self->built))
        return -1;
    gint own = lut_otp_bank_in_force(map, self->bytes);
    for (guint bank = 0; bank < map->n_banks; bank++)
        if ((gint)bank != own && !lut_otp_bank_is_blank(map, self->bytes, bank))
            return -1;
    return own;
}

gboolean lut_image_is_all_guessed(const LutImage *self)
{
    gboolean any = FALSE;
    for (guint at = 0; at < self->length; at++) {
        if (self->bytes[at] != LUT_OTP_BLANK && !self->guessed[at])
            return FALSE;
        any |= self->guessed[at];
    }
    return any;
}

void lut_image_place(const LutImage *self, gint bank, guint8 *otp)
{
    const LutOtpMap *map = self->controller->map;
    guint size = bank < 0 ? self->length : map->bank_size;
    guint from = bank < 0 ? 0 : lut_image_bank(self) * size;
    guint to = bank < 0 ? 0 : bank * size;
    for (guint i = 0; i < size; i++)
        if (!lut_otp_map_is_maker(map, to + i))
            otp[to + i] =
                lut_otp_map_is_maker(map, from + i) ? LUT_OTP_BLANK : self->bytes[from + i];
}

GArray *lut_otp_compare(const LutController *controller, const guint8 *expected,
                        const guint8 *found)
{
    GArray *mismatches = g_array_new(FALSE, FALSE, sizeof(LutMismatch));
    for (guint at = 0; at < controller->programming.size; at++)
        if (expected[at] != found[at] && !lut_otp_map_is_maker(controller->map, at))
            g_array_append_vals(mismatches, &(LutMismatch){at, expected[at], found[at]}, 1);
    return mismatches;
}

GArray *lut_image_verify(const LutImage *self, const guint8 *chip, gint *bank)
{
    gint own = lut_image_bank(self);
    gint in_force = own >= 0 ? lut_otp_bank_in_force(self->controller->map, chip) : -1;
    *bank = in_force >= 0 ? in_force : own;
    /* A whole-OTP file that lies where a first burn puts it speaks for the blank bank too. */
    if (!self->built && own == 0 && *bank == 0)
        *bank = -1;

    g_autofree guint8 *expected = g_memdup2(chip, self->controller->programming.size);
    lut_image_place(self, *bank, expected);
    return lut_otp_compare(self->controller, expected, chip);
}

char *lut_mismatch_describe(const LutMismatch *self, const LutController *controller,
                            const guint8 *otp)
{
    g_autofree char *field = lut_controller_describe(controller, otp, self->address);
    return g_strdup_printf("0x%03X: expected %02X, found %02X (%s)", self->address, self->expected,
                           self->found, field);
}
