/* What the station's tests share. The jobs are for the UC8175: it has a user area, and the
 * smallest OTP. */
#pragma once

#include "app/station/lut-station.h"
#include "tests/lut-test.h"

/* From the UC8175c datasheet, pp36-40. */
#define OTP_SIZE 2048
#define BANK_1 0x400
#define USER_AREA 0x020
#define VCOM_OF_RANGE(n) (0x030 + 96 * (n) + 4)

/* Three ranges; @frames makes one waveform differ from another. */
char *lut_test_station_project(guint frames);

/* Writes p.lut.json, and seals it as j.job with `lutc`. */
void lut_test_seal(const char *options);

/* The same project, sealed in this process. */
LutStationJob *lut_test_job(LutJobSteps steps, gint64 first, gint64 last);

/* What `lutc station export` gives for @db, as an array. */
cJSON *lut_test_export(const char *db);

/* The text of a field of each record, as in "verified verified", "1 2" or "null". */
void lut_test_check_column(const cJSON *records, const char *key, const char *expected,
                           const char *place);
#define lut_assert_column(records, key, expected)                                                  \
    lut_test_check_column(records, key, expected, G_STRLOC)

/* The serial in a user area, or -1 unless its complement follows it. */
gint64 lut_test_stamp(const guint8 *user_area);

/* Waits for a condition that another thread or process brings about. */
#define lut_test_await(condition)                                                                  \
    for (gint64 G_PASTE(since, __LINE__) = g_get_monotonic_time(); !(condition);)                  \
    lut_test_keep_waiting(G_PASTE(since, __LINE__), G_STRLOC)
void lut_test_keep_waiting(gint64 since, const char *place);
