/* A profile's OTP map against what a probe found. */
#include "lib/lut-otp-fit.h"
#include "lib/lut-probe.h"

#include <string.h>

static LutProbeVerdict verdict_of(const LutProbe *self, LutProbeFact fact, gboolean agrees)
{
    if (self->confidence[fact] == LUT_CONFIDENCE_NONE)
        return LUT_PROBE_OPEN;
    return agrees ? LUT_PROBE_CONFIRMED : LUT_PROBE_REFUTED;
}

static gboolean is_zero_everywhere(const LutProbe *self, guint at, guint size)
{
    for (guint bank = 0; bank < self->n_banks; bank++)
        for (guint range = 0; range < self->n_ranges[bank]; range++)
            for (guint i = 0; i < size; i++) {
                guint address = bank * self->bank_size + range * self->grid.stride + at + i;
                if (address >= self->size || self->bytes[address] != 0)
                    return FALSE;
            }
    return TRUE;
}

/* Makes @fitted the probe with the tables of @layout, if each of those was found there or is all
 * zeros, and no others were found. Returns how many are all zeros, or -1. */
static gint fit_layout(const LutProbe *self, const LutOtpMap *map, const LutRangeLayout *layout,
                       LutProbe *fitted)
{
    guint size = layout->n_stages * LUT_PROBE_STAGE_SIZE, unmatched = 0, count = 0;
    gint n_empty = 0;
    if (!layout->present || layout->n_stages != self->grid.n_stages)
        return -1;
    for (guint i = 0; i < self->grid.n_tables; i++)
        unmatched += !self->empty[i];
    *fitted = *self;
    for (guint at = map->ranges_at; at < map->ranges_at + map->range_size; at++) {
        gboolean named = FALSE, found = FALSE;
        for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
            named |= layout->tables[id] == (gint)(at - map->ranges_at);
        for (guint i = 0; i < self->grid.n_tables; i++)
            found |= !self->empty[i] && lut_probe_table(self, 0, 0, i) == at;
        if (!named)
            continue;
        if (count == LUT_PROBE_MAX_TABLES || (!found && !is_zero_everywhere(self, at, size)))
            return -1;
        if (count == 0)
            fitted->grid.first = at;
        fitted->grid.offsets[count] = at - fitted->grid.first;
        fitted->empty[count++] = !found;
        unmatched -= found;
        n_empty += !found;
    }
    fitted->grid.n_tables = count;
    return unmatched == 0 ? n_empty : -1;
}

static void test_tables(LutProbe *self, const LutOtpMap *map)
{
    const LutProbe found = *self;
    gboolean stages_agree = FALSE;
    gint fewest = G_MAXINT;
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++) {
        LutProbe fitted;
        gint n_empty = fit_layout(&found, map, &map->layouts[mode], &fitted);
        stages_agree |=
            map->layouts[mode].present && map->layouts[mode].n_stages == found.grid.n_stages;
        if (n_empty < 0 || n_empty >= fewest)
            continue;
        fewest = n_empty;
        *self = fitted;
        self->mode = mode;
        /* Zeros agree with the map, but do not show where a table starts. */
        self->confidence[LUT_PROBE_TABLES] =
            n_empty == 0 ? LUT_CONFIDENCE_HIGH : LUT_CONFIDENCE_MEDIUM;
        self->confidence[LUT_PROBE_STAGES] = LUT_CONFIDENCE_HIGH;
    }
    self->verdicts[LUT_PROBE_TABLES] = verdict_of(self, LUT_PROBE_TABLES, self->mode >= 0);
    self->verdicts[LUT_PROBE_STAGES] = verdict_of(self, LUT_PROBE_STAGES, stages_agree);
}

static void test_ranges(LutProbe *self, const LutOtpMap *map)
{
    const LutGrid *grid = &self->grid;
    gboolean same_stride = grid->stride == map->range_size;
    /* A header that starts before the map's range would be cut in two. */
    gboolean inside = (same_stride || grid->stride == 0) && grid->first >= map->ranges_at &&
                      grid->first + lut_grid_extent(grid) <= map->ranges_at + map->range_size &&
                      (self->ranges_at >= map->ranges_at ||
                       self->confidence[LUT_PROBE_RANGES] < LUT_CONFIDENCE_HIGH) &&
                      (self->mode >= 0 || same_stride) && grid->n_ranges <= map->n_ranges;
    self->verdicts[LUT_PROBE_STRIDE] = verdict_of(self, LUT_PROBE_STRIDE, same_stride);
    self->verdicts[LUT_PROBE_RANGES] = verdict_of(self, LUT_PROBE_RANGES, inside);
    if (inside)
        self->ranges_at = map->ranges_at;
}

/* Whether the map's boundaries account for the ranges found in @bank, and then *@count is how many
 * they put in use: a block after those may be a backup, and a range may hold no table at all. */
static gboolean boundaries_agree(const LutProbe *self, const LutOtpMap *map, guint bank,
                                 guint *count)
{
    const guint8 *bytes = self->bytes + bank * self->bank_size;
    guint found = self->n_ranges[bank], used = lut_otp_n_ranges_used(map, bytes);
    if (!lut_otp_boundaries_in_order(map, bytes) ||
        (used != found && self->verdicts[LUT_PROBE_RANGES] != LUT_PROBE_CONFIRMED))
        return FALSE;
    for (guint i = used; i < found; i++)
        if (lut_otp_map_backup_at(map, i) == NULL)
            return FALSE;
    for (guint i = found; i < used; i++)
        if (self->grid.stride == 0 ||
            lut_otp_is_blank(bytes + lut_otp_map_range(map, i).at, map->range_size))
            return FALSE;
    *count = used;
    return TRUE;
}

static void test_boundaries(LutProbe *self, const LutOtpMap *map)
{
    guint counts[LUT_MAX_BANKS] = {0};
    gboolean agree = (self->n_banks - 1) * self->bank_size + map->bank_size <= self->size;
    for (guint bank = 0; bank < self->n_banks && agree; bank++)
        agree = self->n_ranges[bank] == 0 || boundaries_agree(self, map, bank, &counts[bank]);
    if (agree) {
        memcpy(self->n_ranges, counts, sizeof(counts));
        self->grid.n_ranges = MAX(counts[0], counts[1]);
        self->boundaries =
            (LutSpan){map->boundaries.at, MIN(self->grid.n_ranges, map->boundaries.size)};
        self->confidence[LUT_PROBE_BOUNDARIES] = LUT_CONFIDENCE_HIGH;
    }
    self->verdicts[LUT_PROBE_BOUNDARIES] = agree ? LUT_PROBE_CONFIRMED : LUT_PROBE_REFUTED;
}

static LutProbeVerdict test_banks(const LutProbe *self, const LutOtpMap *map)
{
    if (self->n_banks == 2)
        return verdict_of(self, LUT_PROBE_BANKS,
                          map->n_banks == 2 && map->bank_size == self->bank_size);
    const LutGrid *grid = &self->grid;
    guint end = grid->stride > 0 ? self->ranges_at + grid->n_ranges * grid->stride
                                 : grid->first + lut_grid_extent(grid);
    if (map->n_banks * map->bank_size > self->size || end > map->bank_size)
        return LUT_PROBE_REFUTED;
    return self->confidence[LUT_PROBE_BANKS] == LUT_CONFIDENCE_HIGH ? LUT_PROBE_CONFIRMED
                                                                    : LUT_PROBE_OPEN;
}

void lut_probe_test_map(LutProbe *self, const LutController *controller)
{
    const LutOtpMap *map = controller->map;
    test_tables(self, map);
    test_ranges(self, map);
    test_boundaries(self, map);
    self->verdicts[LUT_PROBE_CHECK] =
        verdict_of(self, LUT_PROBE_CHECK, map->check_code == LUT_PROBE_CHECK_CODE);
    self->verdicts[LUT_PROBE_BANKS] = test_banks(self, map);
}

LutProbeVerdict lut_probe_verdict(const LutProbe *self)
{
    const LutProbeVerdict *verdicts = self->verdicts;
    for (LutProbeFact fact = 0; fact < LUT_N_PROBE_FACTS; fact++)
        if (verdicts[fact] == LUT_PROBE_REFUTED)
            return LUT_PROBE_REFUTED;
    return verdicts[LUT_PROBE_TABLES] == LUT_PROBE_CONFIRMED &&
                   verdicts[LUT_PROBE_BOUNDARIES] == LUT_PROBE_CONFIRMED &&
                   verdicts[LUT_PROBE_CHECK] == LUT_PROBE_CONFIRMED
               ? LUT_PROBE_CONFIRMED
               : LUT_PROBE_OPEN;
}
