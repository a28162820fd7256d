#include "lib/lut-otp-fit.h"

#include <string.h>

/* A few stray bytes are a vendor's marks; more are a structure that the map does not know. */
#define FEW_BYTES 32

gboolean lut_otp_boundaries_in_order(const LutOtpMap *map, const guint8 *bank)
{
    for (guint i = lut_otp_n_ranges_used(map, bank) - 1; i > 0; i--)
        if (lut_otp_boundary(map, bank, i) <= lut_otp_boundary(map, bank, i - 1))
            return FALSE;
    return TRUE;
}

static gboolean is_reserved(const LutOtpMap *map, guint at)
{
    const LutSpan spans[] = {{0, 1},
                             map->version,
                             map->boundaries,
                             map->defaults,
                             map->border,
                             map->user,
                             {map->ranges_at, map->n_ranges * map->range_size}};
    for (guint i = 0; i < G_N_ELEMENTS(spans); i++)
        if (lut_span_contains(spans[i], at))
            return FALSE;
    for (guint i = 0; i < map->n_areas; i++)
        if (lut_span_contains(map->areas[i].span, at))
            return FALSE;
    return TRUE;
}

static guint reserved_misfit(const LutController *controller, const guint8 *otp, guint base)
{
    const LutOtpMap *map = controller->map;
    /* A map that the user learned from a dump does not claim to name every byte. */
    if (map->basis == LUT_BASIS_DUMP && controller->info.file != NULL)
        return 0;
    guint count = 0;
    for (guint at = 0; at < map->bank_size; at++)
        count += otp[base + at] != LUT_OTP_BLANK && is_reserved(map, at) &&
                 !lut_otp_map_is_maker(map, base + at);
    return count > FEW_BYTES ? 2 : count > 0;
}

/* Whether no table of @range starts with a blank stage, in some mode. */
static gboolean holds_tables(const LutController *controller, const guint8 *range)
{
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++) {
        const LutRangeLayout *layout = &controller->map->layouts[mode];
        gboolean all = layout->present;
        for (LutTableId id = 0; id < LUT_TABLE_BORDER && all; id++)
            all = layout->tables[id] < 0 ||
                  !lut_otp_is_blank(range + layout->tables[id], controller->codec->size);
        if (all)
            return TRUE;
    }
    return FALSE;
}

static guint ranges_misfit(const LutController *controller, const guint8 *bank, guint known)
{
    const LutOtpMap *map = controller->map;
    guint used = lut_otp_n_ranges_used(map, bank);
    gboolean hollow = FALSE, stray = FALSE;
    for (guint i = 0; i < map->n_ranges; i++) {
        LutSpan span = lut_otp_map_range(map, i);
        if (i < used)
            hollow |= span.at + span.size <= known && !holds_tables(controller, bank + span.at);
        else
            stray |= lut_otp_map_backup_at(map, i) == NULL &&
                     !lut_otp_is_blank(bank + span.at, span.size);
    }
    gboolean extra_boundaries =
        used < map->boundaries.size &&
        !lut_otp_is_blank(bank + map->boundaries.at + used, map->boundaries.size - used);
    return 2 * hollow + stray + extra_boundaries;
}

guint lut_otp_misfit(const LutController *controller, const guint8 *otp, guint size, gint bank)
{
    const LutOtpMap *map = controller->map;
    if (map != NULL && bank < 0)
        bank = lut_otp_bank_in_force(map, otp);
    if (map == NULL || bank < 0 || (guint)bank >= map->n_banks)
        return LUT_OTP_NO_FIT;
    guint base = bank * map->bank_size;
    const guint8 *bytes = otp + base, *defaults = bytes + map->defaults.at;
    gboolean keyless =
        *defaults != map->default_key && !lut_otp_is_blank(defaults, map->defaults.size);
    return 4 * !lut_otp_boundaries_in_order(map, bytes) + 2 * keyless +
           ranges_misfit(controller, bytes, size - MIN(size, base)) +
           reserved_misfit(controller, otp, base);
}

/* Counts the bytes of @range that @layout leaves unexplained, and its stages that are blank. */
static guint layout_misfit(const LutController *controller, const LutRangeLayout *layout,
                           const guint8 *range, gboolean *drives_vdhr)
{
    guint8 named[LUT_MAX_RANGE_SIZE];
    guint count = 0, stage_size = controller->codec->size;
    lut_range_layout_named(layout, controller->codec, named);
    for (guint at = 0; at < controller->map->range_size; at++)
        count += named[at] == 0 &&
                 range[at] != (layout->fill[at] != 0 ? (guint8)layout->fill[at] : LUT_OTP_BLANK);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        for (guint i = 0; layout->tables[id] >= 0 && i < layout->n_stages; i++) {
            const guint8 *bytes = range + layout->tables[id] + i * stage_size;
            LutStage stage;
            controller->codec->decode(bytes, &stage);
            count += lut_otp_is_blank(bytes, stage_size);
            *drives_vdhr |=
                id == LUT_TABLE_RED && memchr(stage.levels, LUT_LEVEL_EXTRA, LUT_N_PHASES) != NULL;
        }
    }
    return count;
}

LutMode lut_otp_likely_mode(const LutController *controller, const guint8 *bank, LutMode usual)
{
    const LutOtpMap *map = controller->map;
    guint misfits[LUT_N_MODES] = {0};
    gboolean drives_vdhr = FALSE;
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++) {
        if (!map->layouts[mode].present)
            misfits[mode] = G_MAXUINT;
        for (guint i = 0; map->layouts[mode].present && i < lut_otp_n_ranges_used(map, bank); i++)
            misfits[mode] += layout_misfit(controller, &map->layouts[mode],
                                           bank + lut_otp_map_range(map, i).at, &drives_vdhr);
    }
    LutMode best = drives_vdhr ? LUT_MODE_BWR : usual;
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++)
        if (misfits[mode] < misfits[best])
            best = mode;
    return lut_controller_bank_mode(controller, bank, best);
}
