#include "lib/lut-personal.h"

#include <string.h>

#include "lib/lut-words.h"

#define STAMP_SIZE (2 * LUT_SERIAL_SIZE)
/* Up to so many bits of a serial may be flaws of a chip that no burn has touched. */
#define MAX_STRAY_BITS 8

gboolean lut_serials_parse(const char *text, LutSerials *self, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    if (g_strv_length(ends) == 2 &&
        g_ascii_string_to_signed(g_strstrip(ends[0]), 10, 0, LUT_SERIAL_MAX, &self->first, NULL) &&
        g_ascii_string_to_signed(g_strstrip(ends[1]), 10, self->first, LUT_SERIAL_MAX, &self->last,
                                 NULL))
        return TRUE;
    return lut_fail(error, LUT_ERROR_INPUT,
                    "serials \"%.60s\": expected FIRST-LAST, such as 1000-1999, ascending and up "
                    "to %" G_GINT64_FORMAT,
                    text, LUT_SERIAL_MAX);
}

static guint bank_start(const LutImage *image)
{
    return lut_image_bank(image) * image->controller->map->bank_size;
}

static const LutBits *vcom_bits(const LutPersonal *self, const LutImage *image)
{
    return &image->controller->map->layouts[self->mode].settings[LUT_SETTING_VCOM_DC];
}

static const LutSetting *vcom_setting(const LutController *controller)
{
    return &controller->settings[LUT_SETTING_VCOM_DC];
}

/* Fills @starts with the address, within a bank, of each range and backup in use. */
static guint find_blocks(const LutImage *image, guint starts[LUT_MAX_RANGES + LUT_MAX_BACKUPS])
{
    const LutOtpMap *map = image->controller->map;
    const guint8 *bank = image->bytes + bank_start(image);
    guint n_used = lut_otp_n_ranges_used(map, bank), n = 0;
    for (; n < n_used; n++)
        starts[n] = lut_otp_map_range(map, n).at;
    for (guint i = 0; i < map->n_backups; i++) {
        LutSpan span = lut_otp_map_range(map, map->backups[i].range);
        if (map->backups[i].range >= n_used && !lut_otp_is_blank(bank + span.at, span.size))
            starts[n++] = span.at;
    }
    return n;
}

static gboolean check_serial(const LutImage *image, GError **error)
{
    const LutOtpMap *map = image->controller->map;
    if (map->user.size < STAMP_SIZE)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "the %s has no safe user area of %d bytes for a serial number; without "
                        "one, serials are kept in the records alone",
                        image->controller->info.name, STAMP_SIZE);
    /* A serial in a vendor's image would be a guess that nothing marks as one. */
    if (map->basis == LUT_BASIS_ASSUMED && !lut_image_is_all_guessed(image))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "where the user area of the %s lies is assumed, so no serial number can go "
                        "into this image",
                        image->controller->info.name);
    return lut_otp_is_blank(image->bytes + bank_start(image) + map->user.at, STAMP_SIZE) ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "the serial number needs 0x%03X-0x%03X of the user area, and the image "
                    "already has bytes there",
                    map->user.at, map->user.at + STAMP_SIZE - 1);
}

static gboolean check_vcom(const LutPersonal *self, const LutImage *image, GError **error)
{
    const LutOtpMap *map = image->controller->map;
    guint starts[LUT_MAX_RANGES + LUT_MAX_BACKUPS], n = find_blocks(image, starts);
    gboolean known = map->layouts[self->mode].present && vcom_bits(self, image)->n_slices > 0;
    /* Patching a vendor's block on the strength of an assumed map would make it a guess. */
    for (guint i = 0; i < n && map->basis == LUT_BASIS_ASSUMED; i++)
        known &= image->guessed[bank_start(image) + starts[i]];
    if (!known)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "where VCOM lies in these ranges of the %s is not known",
                        image->controller->info.name);
    gint step;
    return lut_personal_vcom_step(self, image->controller, self->vcom_min_mv, &step, NULL) ||
           lut_fail(error, LUT_ERROR_INPUT, "the %s can make no VCOM from %s V to %s V",
                    image->controller->info.name, lut_milli(self->vcom_min_mv).text,
                    lut_milli(self->vcom_max_mv).text);
}

gboolean lut_personal_check(const LutPersonal *self, const LutImage *image, GError **error)
{
    if ((self->serial || self->vcom) && lut_image_bank(image) < 0)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "a serial number or a VCOM can only go into an image that is one valid "
                        "bank, in a known layout of the %s",
                        image->controller->info.name);
    return (!self->serial || check_serial(image, error)) &&
           (!self->vcom || check_vcom(self, image, error));
}

static gboolean within_limits(const LutPersonal *self, gint mv)
{
    return mv >= self->vcom_min_mv && mv <= self->vcom_max_mv;
}

gboolean lut_personal_vcom_step(const LutPersonal *self, const LutController *controller, gint mv,
                                gint *step_mv, GError **error)
{
    g_autoptr(GArray) choices = lut_setting_choices(vcom_setting(controller));
    *step_mv = LUT_UNSET;
    for (guint i = 0; i < choices->len && within_limits(self, mv); i++) {
        gint choice = g_array_index(choices, gint, i);
        if (within_limits(self, choice) &&
            (*step_mv == LUT_UNSET || ABS(choice - mv) < ABS(*step_mv - mv)))
            *step_mv = choice;
    }
    return *step_mv != LUT_UNSET ||
           lut_fail(error, LUT_ERROR_REFUSED, "VCOM %s V is outside the limits, %s V to %s V",
                    lut_milli(mv).text, lut_milli(self->vcom_min_mv).text,
                    lut_milli(self->vcom_max_mv).text);
}

static gint common_vcom(const LutPersonal *self, const LutImage *image, const guint8 *bank)
{
    guint starts[LUT_MAX_RANGES + LUT_MAX_BACKUPS], n = find_blocks(image, starts);
    guint code = lut_bits_get(vcom_bits(self, image), bank + starts[0]);
    for (guint i = 1; i < n; i++)
        if (lut_bits_get(vcom_bits(self, image), bank + starts[i]) != code)
            return LUT_UNSET;
    return lut_setting_value(vcom_setting(image->controller), code);
}

gint lut_personal_image_vcom(const LutPersonal *self, const LutImage *image)
{
    return common_vcom(self, image, image->bytes + bank_start(image));
}

LutImage *lut_personal_apply(const LutPersonal *self, const LutImage *image, gint64 serial,
                             gint vcom_mv)
{
    LutImage *own = lut_image_copy(image);
    for (guint i = 0; self->serial && i < LUT_SERIAL_SIZE; i++) {
        guint8 *stamp = own->bytes + bank_start(image) + image->controller->map->user.at;
        stamp[i] = serial >> 8 * (LUT_SERIAL_SIZE - 1 - i);
        stamp[LUT_SERIAL_SIZE + i] = ~stamp[i];
    }
    guint starts[LUT_MAX_RANGES + LUT_MAX_BACKUPS], n = self->vcom ? find_blocks(image, starts) : 0;
    for (guint i = 0; i < n; i++)
        lut_bits_set(vcom_bits(self, image), own->bytes + bank_start(image) + starts[i],
                     lut_setting_code(vcom_setting(image->controller), vcom_mv));
    return own;
}

/* The image with the personal bits that @bank has, whatever they are. */
static LutImage *adopt(const LutPersonal *self, const LutImage *image, const guint8 *bank)
{
    LutImage *own = lut_image_copy(image);
    guint8 *own_bank = own->bytes + bank_start(image);
    guint user = image->controller->map->user.at;
    if (self->serial)
        memcpy(own_bank + user, bank + user, STAMP_SIZE);
    guint starts[LUT_MAX_RANGES + LUT_MAX_BACKUPS], n = self->vcom ? find_blocks(image, starts) : 0;
    for (guint i = 0; i < n; i++)
        lut_bits_set(vcom_bits(self, image), own_bank + starts[i],
                     lut_bits_get(vcom_bits(self, image), bank + starts[i]));
    return own;
}

static void read_stamp(LutHolding *holding, const guint8 *stamp)
{
    for (guint i = 0; i < LUT_SERIAL_SIZE; i++) {
        holding->zeros = holding->zeros << 8 | (guint8)~stamp[i];
        holding->ones = holding->ones << 8 | (guint8)~stamp[LUT_SERIAL_SIZE + i];
    }
    if ((holding->ones ^ holding->zeros) == LUT_SERIAL_MAX)
        holding->serial = holding->ones;
}

static const LutHolding nothing = {LUT_HOLDS_NOTHING, LUT_ANY_BANK, LUT_NO_SERIAL, 0, 0, LUT_UNSET};

static LutHolding inspect_bank(const LutPersonal *self, const LutImage *image, const guint8 *chip,
                               gint number)
{
    const guint8 *bank = chip + number * image->controller->map->bank_size;
    g_autoptr(LutImage) own = adopt(self, image, bank);
    g_autoptr(LutPlan) plan = lut_plan_new(own, chip, LUT_ANY_BANK);
    if (plan->bank != number)
        return nothing;
    LutHolding holding = nothing;
    holding.bank = number;
    if (self->serial)
        read_stamp(&holding, bank + image->controller->map->user.at);
    /* A serial that was being added to a valid bank can be all that is torn. */
    gboolean torn = (holding.ones | holding.zeros) != 0 && holding.serial == LUT_NO_SERIAL;
    if (plan->verdict == LUT_PLAN_COMPATIBLE || (plan->verdict == LUT_PLAN_IDENTICAL && torn)) {
        holding.holds = LUT_HOLDS_PART;
        return holding;
    }
    holding.holds = LUT_HOLDS_ALL;
    holding.spare_lost = lut_personal_takes_spare_bank(plan, own);
    if (self->vcom)
        holding.vcom_mv = common_vcom(self, image, bank);
    gboolean whole = (!self->serial || holding.serial != LUT_NO_SERIAL) &&
                     (!self->vcom || within_limits(self, holding.vcom_mv));
    return plan->verdict == LUT_PLAN_IDENTICAL && whole ? holding : nothing;
}

LutHolding lut_personal_inspect(const LutPersonal *self, const LutImage *image, const guint8 *chip)
{
    LutHolding holding = nothing;
    if (!self->serial && !self->vcom) {
        g_autoptr(LutPlan) plan = lut_plan_new(image, chip, LUT_ANY_BANK);
        holding.holds = plan->verdict == LUT_PLAN_IDENTICAL    ? LUT_HOLDS_ALL
                        : plan->verdict == LUT_PLAN_COMPATIBLE ? LUT_HOLDS_PART
                                                               : LUT_HOLDS_NOTHING;
        if (holding.holds == LUT_HOLDS_ALL) {
            holding.bank = plan->bank;
            holding.spare_lost = lut_personal_takes_spare_bank(plan, image);
        }
        return holding;
    }
    const LutOtpMap *map = image->controller->map;
    for (guint bank = 0; bank < map->n_banks && holding.holds != LUT_HOLDS_ALL; bank++) {
        if (lut_otp_bank_is_blank(map, chip, bank))
            continue;
        LutHolding found = inspect_bank(self, image, chip, (gint)bank);
        if (found.holds != LUT_HOLDS_NOTHING)
            holding = found;
    }
    return holding;
}

gboolean lut_personal_takes_spare_bank(const LutPlan *plan, const LutImage *image)
{
    gint own = lut_image_bank(image);
    if (plan->spends_second_bank || own < 0 || (plan->old_bank >= 0 && plan->old_bank != own))
        return plan->spends_second_bank;
    for (guint bank = 0; bank < plan->controller->map->n_banks; bank++)
        if ((gint)bank != own && !lut_otp_bank_is_blank(plan->controller->map, plan->after, bank))
            return TRUE;
    return FALSE;
}

gboolean lut_holding_serial_was_begun(const LutHolding *self)
{
    return __builtin_popcountll(self->ones | self->zeros) > MAX_STRAY_BITS;
}

gboolean lut_holding_fits(const LutHolding *self, gint64 serial)
{
    return (serial & self->zeros) == 0 && (serial & self->ones) == self->ones;
}

LutSerials lut_holding_bounds(const LutHolding *self, LutSerials batch)
{
    return (LutSerials){MAX(batch.first, self->ones),
                        MIN(batch.last, LUT_SERIAL_MAX & ~self->zeros)};
}
