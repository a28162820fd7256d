/* Seeded dumps with a random layout, for testing and measuring the probe. */
#pragma once

#include "lib/lut-probe.h"

#define LUT_TEST_LAYOUT_SIZE 6144

/* A dump, and the truth about it. Addresses are within a bank. */
typedef struct {
    guint8 bytes[LUT_TEST_LAYOUT_SIZE];
    guint n_stages, n_tables;
    guint offsets[LUT_PROBE_MAX_TABLES]; /* from the start of a range */
    guint ranges_at, stride, boundaries_at;
    guint n_banks, bank_size;
    guint n_ranges[LUT_MAX_BANKS];
} LutTestLayout;

/* 4 or 5 tables of 7 or 10 stages, 1 to 15 ranges, one or two banks; headers of 2 to 12 bytes; gaps
 * of up to 6 bytes and ends of up to 48, filled with 00, FF or noise. One range in five has a table
 * with another timing, and one dump in eight has the same timing in every range. */
void lut_test_layout_make(LutTestLayout *self, guint32 seed);

/* Whether @probe has every table, and no other, at its true address and length. */
gboolean lut_test_layout_tables_found(const LutTestLayout *self, const LutProbe *probe);

/* Whether @probe is sure enough to unlock burning. */
gboolean lut_test_probe_is_sure(const LutProbe *probe);
