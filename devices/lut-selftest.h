/* The checks that a new fixture goes through. None of them sends a program opcode. */
#pragma once

#include "devices/lut-device.h"

typedef enum {
    LUT_GRADE_PASS,
    LUT_GRADE_WARN,
    LUT_GRADE_FAIL,
    LUT_GRADE_SKIP,
} LutGrade;

/* By LutGrade; NULL-terminated. */
extern const char *const lut_grade_names[];

typedef enum {
    LUT_SELFTEST_NO_VPP = 1 << 0, /* for a fixture that has no VPP circuit */
    LUT_SELFTEST_BUTTON = 1 << 1, /* also cycle the lights until someone presses the button */
} LutSelftestFlags;

typedef struct {
    const char *id; /* static and stable, such as "read-back" */
    LutGrade grade;
    const char *message; /* what was found and, after a failure, where to look */
} LutCheck;

typedef void (*LutCheckFunc)(const LutCheck *check, gpointer data);

/* Reports each check as it ends, and releases the device. A check that rests on a failed one is
 * skipped. Fails with LUT_ERROR_LINK if any check failed, or with LUT_ERROR_CANCELLED. */
gboolean lut_selftest_run(const LutDevice *device, LutSelftestFlags flags, LutCheckFunc func,
                          gpointer data, GError **error);
