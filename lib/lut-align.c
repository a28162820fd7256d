#include "lib/lut-align.h"

#include "lib/lut-plan.h"

/* Fewer programmed bytes than this could fit the hint by chance. */
#define MIN_FITTING_BYTES 16

/* One way of reading the bytes. Each test below scores it; more is more likely. */
typedef struct {
    const LutController *controller;
    const guint8 *otp;
    const guint8 *hint;
    guint8 blank;
} Reading;

static gboolean is_programmed(const Reading *r, guint at)
{
    return r->otp[at] != r->blank && !lut_otp_map_is_maker(r->controller->map, at);
}

static gint count_programmed(const Reading *r)
{
    gint count = 0;
    for (guint at = 0; at < r->controller->programming.size; at++)
        count += is_programmed(r, at);
    return count;
}

static gint score_blank(const Reading *r)
{
    return count_programmed(r) == 0;
}

static gboolean bank_fits(const Reading *r, guint base, guint hint_base)
{
    guint count = 0;
    for (guint i = 0; i < r->controller->map->bank_size; i++) {
        if (!is_programmed(r, base + i))
            continue;
        if (!lut_byte_can_become(r->otp[base + i], r->hint[hint_base + i]))
            return FALSE;
        count++;
    }
    return count >= MIN_FITTING_BYTES;
}

/* An interrupted burn has no check code yet, but every bit in it belongs to the image. */
static gint score_fit(const Reading *r)
{
    const LutOtpMap *map = r->controller->map;
    for (guint i = 0; map != NULL && r->hint != NULL && i < map->n_banks * map->n_banks; i++)
        if (bank_fits(r, i / map->n_banks * map->bank_size, i % map->n_banks * map->bank_size))
            return 1;
    return 0;
}

/* A version byte or a dummy can mimic a check code, so the key of the default block counts too:
 * behind a check code that is valid, still blank, or cleared. */
static gint score_keys(const Reading *r)
{
    const LutOtpMap *map = r->controller->map;
    gint score = 0;
    for (guint i = 0; map != NULL && i < map->n_banks; i++) {
        const guint8 *bank = r->otp + i * map->bank_size;
        gboolean valid = bank[0] == map->check_code;
        score += valid;
        if ((valid || bank[0] == LUT_OTP_BLANK || bank[0] == 0) && map->defaults.size > 0 &&
            bank[map->defaults.at] == map->default_key)
            score++;
    }
    return score;
}

static gint score_hint(const Reading *r)
{
    gint count = 0;
    for (guint at = 0; r->hint != NULL && at < r->controller->programming.size; at++)
        count += r->otp[at] == r->hint[at] && !lut_otp_map_is_maker(r->controller->map, at);
    return count;
}

LutDummy lut_align_find_dummy(const LutController *controller, const guint8 *raw,
                              const guint8 *hint)
{
    static gint (*const tests[])(const Reading *) = {score_blank, score_fit, score_keys,
                                                     score_hint};
    const LutProgramming *programming = &controller->programming;
    guint8 blank = programming->blank_known ? LUT_OTP_BLANK : raw[programming->size / 2];
    const Reading without = {controller, raw, hint, blank},
                  with = {controller, raw + 1, hint, blank};
    for (guint i = 0; i < G_N_ELEMENTS(tests); i++) {
        gint score_without = tests[i](&without), score_with = tests[i](&with);
        if (score_with != score_without)
            return score_with > score_without ? LUT_DUMMY_YES : LUT_DUMMY_NO;
        /* Blank either way: it makes no difference. */
        if (tests[i] == score_blank && score_with > 0)
            return LUT_DUMMY_YES;
    }
    return LUT_DUMMY_UNKNOWN;
}
