#include "tests/lut-test-layout.h"

#include <string.h>

#define STAGE LUT_PROBE_STAGE_SIZE
#define NOISE (-1)

typedef struct {
    GRand *rand;
    gint gap_fill, end_fill; /* a byte, or NOISE */
    gboolean one_timing;
    gint max_frames, max_repeat;
    guint8 timing[10 * STAGE];
} Style;

static guint between(const Style *s, gint low, gint high)
{
    return g_rand_int_range(s->rand, low, high + 1);
}

static gboolean one_in(const Style *s, gint count)
{
    return between(s, 1, count) == 1;
}

static void fill(const Style *s, guint8 *bytes, guint size, gint with)
{
    for (guint i = 0; i < size; i++)
        bytes[i] = with == NOISE ? between(s, 0, 255) : (guint)with;
}

static void make_timing(const Style *s, guint n_stages, guint8 *timing)
{
    memset(timing, 0, n_stages * STAGE);
    for (guint i = between(s, 1, (gint)n_stages); i-- > 0;) {
        guint8 *stage = timing + i * STAGE;
        for (guint phase = 1; phase <= 4; phase++)
            stage[phase] = one_in(s, 3) ? 0 : between(s, 1, s->max_frames);
        stage[between(s, 1, 4)] |= 1;
        stage[5] = one_in(s, 2) ? 1 : between(s, 1, s->max_repeat);
    }
}

static void make_range(const LutTestLayout *self, Style *s, guint8 *range)
{
    guint size = self->n_stages * STAGE, end = self->offsets[self->n_tables - 1] + size;
    guint odd = one_in(s, 5) ? between(s, 0, (gint)self->n_tables - 1) : G_MAXUINT;
    fill(s, range, end, s->gap_fill);
    fill(s, range, self->offsets[0], NOISE);
    fill(s, range + end, self->stride - end, s->end_fill);
    if (!s->one_timing)
        make_timing(s, self->n_stages, s->timing);
    for (guint table = 0; table < self->n_tables; table++) {
        guint8 *bytes = memcpy(range + self->offsets[table], s->timing, size);
        if (table == odd)
            make_timing(s, self->n_stages, bytes);
        /* VCOM's levels stay zero, so that its start looks like the padding before it. */
        for (guint at = 0; at < size && table > 0 && bytes[at + 5] != 0; at += STAGE)
            bytes[at] = one_in(s, 4) ? 0 : between(s, 0, 255);
    }
}

static void make_bank(LutTestLayout *self, Style *s, guint bank)
{
    guint8 *bytes = self->bytes + bank * self->bank_size;
    guint count =
        between(s, 1, MIN(15, (gint)((self->bank_size - self->ranges_at) / self->stride)));
    self->n_ranges[bank] = count;
    bytes[0] = bank + 1 < self->n_banks && one_in(s, 2) ? 0 : LUT_PROBE_CHECK_CODE;
    fill(s, bytes + 1, self->boundaries_at - 1, NOISE);
    if (one_in(s, 2))
        fill(s, bytes + 20, MIN(self->ranges_at - 20, 18), NOISE);
    gint celsius = (gint)between(s, 0, 25) - 20;
    for (guint i = 0; i < count; i++, celsius += (gint)between(s, 1, 8)) {
        bytes[self->boundaries_at + i] = i + 1 < count ? celsius : LUT_LAST_BOUNDARY;
        make_range(self, s, bytes + self->ranges_at + i * self->stride);
    }
}

void lut_test_layout_make(LutTestLayout *self, guint32 seed)
{
    static const gint fills[] = {0, LUT_OTP_BLANK, NOISE};
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    Style s = {rand};
    s.gap_fill = fills[between(&s, 0, 2)];
    s.end_fill = fills[between(&s, 0, 2)];
    s.one_timing = one_in(&s, 8);
    s.max_frames = one_in(&s, 4) ? 255 : 60;
    s.max_repeat = one_in(&s, 4) ? 60 : 8;

    memset(self, 0, sizeof(*self));
    memset(self->bytes, LUT_OTP_BLANK, sizeof(self->bytes));
    self->n_stages = one_in(&s, 2) ? 7 : 10;
    self->n_tables = between(&s, 4, 5);
    guint at = between(&s, 2, 12);
    for (guint i = 0; i < self->n_tables; i++) {
        self->offsets[i] = at + (i > 0 && one_in(&s, 3) ? between(&s, 1, 6) : 0);
        at = self->offsets[i] + self->n_stages * STAGE;
    }
    self->stride = at + (one_in(&s, 4) ? 0 : between(&s, 1, 48));
    self->ranges_at = between(&s, 0x20, 0x120);
    self->boundaries_at = between(&s, 1, 4);
    self->n_banks = between(&s, 1, 2);
    self->bank_size = LUT_TEST_LAYOUT_SIZE / self->n_banks;
    make_timing(&s, self->n_stages, s.timing);
    for (guint bank = 0; bank < self->n_banks; bank++)
        make_bank(self, &s, bank);
}

gboolean lut_test_layout_tables_found(const LutTestLayout *self, const LutProbe *probe)
{
    if (probe->grid.n_stages != self->n_stages || probe->grid.n_tables != self->n_tables ||
        memcmp(probe->n_ranges, self->n_ranges, sizeof(self->n_ranges)) != 0)
        return FALSE;
    for (guint bank = 0; bank < self->n_banks; bank++)
        for (guint range = 0; range < self->n_ranges[bank]; range++)
            for (guint table = 0; table < self->n_tables; table++)
                if (lut_probe_table(probe, bank, range, table) !=
                    bank * self->bank_size + self->ranges_at + range * self->stride +
                        self->offsets[table])
                    return FALSE;
    return TRUE;
}

gboolean lut_test_probe_is_sure(const LutProbe *probe)
{
    return probe->confidence[LUT_PROBE_TABLES] == LUT_CONFIDENCE_HIGH &&
           probe->confidence[LUT_PROBE_BOUNDARIES] == LUT_CONFIDENCE_HIGH &&
           probe->confidence[LUT_PROBE_CHECK] == LUT_CONFIDENCE_HIGH;
}
