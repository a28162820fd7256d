/* From the grid of tables to the rest of a layout: banks, range headers and boundaries. */
#include "lib/lut-probe.h"

#define BANK_ALIGNMENT 0x40
/* So many bytes of fill in a row end a range's header. */
#define FILL_RUN 4
/* A run of rising bytes this long is unlikely to be chance. */
#define LONG_RUN 5

const char *const lut_confidence_names[] = {"none", "low", "medium", "high"};
const char *const lut_probe_fact_names[] = {"tables",     "stages",     "stride", "ranges",
                                            "boundaries", "check_code", "banks"};
const char *const lut_probe_verdict_names[] = {"open", "confirmed", "refuted"};

guint lut_probe_table(const LutProbe *self, guint bank, guint range, guint table)
{
    const LutGrid *grid = &self->grid;
    return bank * self->bank_size + grid->first + range * grid->stride + grid->offsets[table];
}

static gint as_celsius(guint8 byte)
{
    return byte < 0x80 ? byte : byte - 0x100;
}

gint lut_probe_boundary(const LutProbe *self, guint bank, guint range)
{
    return as_celsius(self->bytes[bank * self->bank_size + self->boundaries.at + range]);
}

/* Takes two banks of @size if the grid lies within one of them and the other has ranges too, or,
 * unless @strict, if the second starts with a check code. */
static gboolean try_banks(LutProbe *self, const LutGridSearch *search, guint size, gboolean strict)
{
    LutGrid *grid = &self->grid;
    guint own = grid->first / size, first = grid->first % size;
    if (own > 1 || first + (grid->n_ranges - 1) * grid->stride + lut_grid_extent(grid) > size)
        return FALSE;
    guint count = lut_grid_search_count(search, grid, (1 - own) * size + first);
    if (count > 0 && first + (count - 1) * grid->stride + lut_grid_extent(grid) > size)
        return FALSE;
    gboolean marked = self->bytes[size] == LUT_PROBE_CHECK_CODE;
    if (strict ? count == 0 || !marked : count == 0 && !marked)
        return FALSE;
    self->n_banks = 2;
    self->bank_size = size;
    self->n_ranges[own] = grid->n_ranges;
    self->n_ranges[1 - own] = count;
    self->confidence[LUT_PROBE_BANKS] = count > 0 ? LUT_CONFIDENCE_HIGH : LUT_CONFIDENCE_MEDIUM;
    grid->first = first;
    grid->n_ranges = MAX(grid->n_ranges, count);
    return TRUE;
}

static void find_banks(LutProbe *self, const LutGridSearch *search)
{
    guint half = self->size / 2;
    if (try_banks(self, search, half, FALSE))
        return;
    for (guint size = BANK_ALIGNMENT; size < half; size += BANK_ALIGNMENT)
        if (try_banks(self, search, size, TRUE))
            return;
    self->n_banks = 1;
    self->bank_size = self->size;
    self->n_ranges[0] = self->grid.n_ranges;
    /* Ranges that end in the first half leave room for a second bank that was never burned. */
    self->confidence[LUT_PROBE_BANKS] =
        lut_probe_table(self, 0, self->grid.n_ranges - 1, self->grid.n_tables - 1) >= half
            ? LUT_CONFIDENCE_HIGH
            : LUT_CONFIDENCE_MEDIUM;
}

static void rate_tables(LutProbe *self, const LutGridSearch *search)
{
    LutConfidence confidence = LUT_CONFIDENCE_HIGH;
    for (guint table = 0; table < self->grid.n_tables; table++) {
        guint signs[LUT_SIGN_SHARED + 1] = {0}, total = 0;
        for (guint bank = 0; bank < self->n_banks; bank++)
            for (guint range = 0; range < self->n_ranges[bank]; range++, total++)
                signs[lut_grid_search_sign(search, &self->grid,
                                           lut_probe_table(self, bank, range, table))]++;
        self->empty[table] = signs[LUT_SIGN_EMPTY] == total;
        if (signs[LUT_SIGN_SHARED] == 0 && signs[LUT_SIGN_ALONE] < 2)
            confidence = MIN(confidence, signs[LUT_SIGN_ALONE] > 0 ? LUT_CONFIDENCE_MEDIUM
                                                                   : LUT_CONFIDENCE_LOW);
    }
    self->confidence[LUT_PROBE_TABLES] = confidence;
    self->confidence[LUT_PROBE_STAGES] = MIN(confidence + 1, LUT_CONFIDENCE_HIGH);
    self->confidence[LUT_PROBE_STRIDE] =
        self->grid.n_ranges > 1 ? LUT_CONFIDENCE_HIGH : LUT_CONFIDENCE_NONE;
}

/* The bank with the most ranges, which has the most to tell. */
static const guint8 *fullest_bank(const LutProbe *self)
{
    return self->bytes + (self->n_ranges[1] > self->n_ranges[0] ? self->bank_size : 0);
}

/* Whether the byte @back before the first table is @fill in every range that follows another. */
static gboolean column_is(const LutProbe *self, guint back, guint8 fill)
{
    const LutGrid *grid = &self->grid;
    for (guint range = grid->n_ranges > 1; range < grid->n_ranges; range++)
        if (fullest_bank(self)[grid->first + range * grid->stride - back] != fill)
            return FALSE;
    return TRUE;
}

/* The bytes between two ranges are the end of one or the header of the next. An unused slot after
 * the last range tells which: the end of a range is there, and a header is not. */
static void find_range_start(LutProbe *self)
{
    const LutGrid *grid = &self->grid;
    const guint8 *bank = fullest_bank(self);
    guint slot = grid->first + grid->n_ranges * grid->stride, header = 0;
    guint room = (grid->n_ranges > 1 ? grid->stride : LUT_MAX_RANGE_SIZE) - lut_grid_extent(grid);
    gboolean slot_free = grid->n_ranges > 1 && slot + FILL_RUN <= self->bank_size &&
                         lut_otp_is_blank(bank + slot - 1, 1 + FILL_RUN);
    for (guint back = 1; back <= room && back < grid->first; back++) {
        gboolean fill = column_is(self, back, LUT_OTP_BLANK) ||
                        (slot_free ? bank[slot - back] != LUT_OTP_BLANK
                                   : grid->n_ranges > 1 && column_is(self, back, 0));
        if (!fill)
            header = back;
        else if (!slot_free && back - header >= FILL_RUN)
            break;
    }
    self->ranges_at = grid->first - header;
    self->confidence[LUT_PROBE_RANGES] = slot_free            ? LUT_CONFIDENCE_HIGH
                                         : grid->n_ranges > 1 ? LUT_CONFIDENCE_MEDIUM
                                                              : LUT_CONFIDENCE_LOW;
}

static gboolean rises(const guint8 *bytes, guint count)
{
    for (guint i = 1; i < count; i++)
        if (as_celsius(bytes[i]) <= as_celsius(bytes[i - 1]))
            return FALSE;
    return TRUE;
}

/* How well @span serves every bank as its boundaries: 0 not at all, 2 with blank bytes where a
 * factory leaves them and none among the boundaries. Only a full list lacks the 7F at its end. */
static guint rate_boundaries(const LutProbe *self, LutSpan span)
{
    gboolean tidy = TRUE;
    for (guint bank = 0; bank < self->n_banks; bank++) {
        const guint8 *bytes = self->bytes + bank * self->bank_size + span.at;
        guint count = MIN(self->n_ranges[bank], span.size);
        gboolean ended = count == self->n_ranges[bank];
        if (count == 0)
            continue;
        if (!rises(bytes, count) || (bytes[count - 1] == LUT_LAST_BOUNDARY) != ended)
            return 0;
        tidy &= ended ? bytes[count] == LUT_OTP_BLANK
                      : bytes[0] != LUT_OTP_BLANK && bytes[count - 1] != LUT_OTP_BLANK;
    }
    return 1 + tidy;
}

static gboolean try_boundaries(LutProbe *self, guint size)
{
    guint best = 0, n_best = 0;
    /* With one range, its header may have swallowed the whole start of the bank. */
    guint end = self->grid.n_ranges > 1 ? self->ranges_at : self->grid.first;
    for (LutSpan span = {1, size}; size > 0 && span.at + size <= end; span.at++) {
        guint rating = rate_boundaries(self, span);
        n_best += rating == best;
        if (rating > best) {
            best = rating;
            n_best = 1;
            self->boundaries = span;
        }
    }
    if (best == 0)
        return FALSE;
    gboolean ended = size == self->grid.n_ranges;
    gboolean telling = size >= LONG_RUN || (ended && (best == 2 || size > 2));
    self->confidence[LUT_PROBE_BOUNDARIES] = n_best > 1 ? LUT_CONFIDENCE_LOW
                                             : telling  ? LUT_CONFIDENCE_HIGH
                                                        : LUT_CONFIDENCE_MEDIUM;
    self->ranges_at = MAX(self->ranges_at, self->boundaries.at + size);
    return TRUE;
}

static void find_check_code(LutProbe *self)
{
    for (guint bank = 0; bank < self->n_banks; bank++)
        if (self->n_ranges[bank] > 0 && self->bytes[bank * self->bank_size] == LUT_PROBE_CHECK_CODE)
            self->confidence[LUT_PROBE_CHECK] = LUT_CONFIDENCE_HIGH;
}

/* Four or five, or as many as a mode of @controller has. */
static guint table_counts(const LutController *controller)
{
    guint counts = 1U << 4 | 1U << 5;
    for (LutMode mode = 0; controller != NULL && mode < LUT_N_MODES; mode++)
        counts |= 1U << lut_controller_n_tables(controller, mode);
    return counts;
}

gboolean lut_probe_run(LutProbe *self, const guint8 *bytes, guint size,
                       const LutController *controller)
{
    *self = (LutProbe){bytes, size, .mode = -1};
    g_autoptr(LutGridSearch) search = lut_grid_search_new(bytes, size);
    if (!lut_grid_search_best(search, table_counts(controller), &self->grid))
        return FALSE;
    find_banks(self, search);
    rate_tables(self, search);
    find_range_start(self);
    if (!try_boundaries(self, self->grid.n_ranges) && self->grid.n_ranges > LONG_RUN - 1)
        try_boundaries(self, self->grid.n_ranges - 1);
    find_check_code(self);
    if (controller != NULL && controller->map != NULL)
        lut_probe_test_map(self, controller);
    return TRUE;
}
