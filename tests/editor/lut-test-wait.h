/* Waiting on a condition while the main loop runs. */
#pragma once

#include <glib.h>

/* Only a bound on a test that has gone wrong; none waits this long. */
#define LUT_TEST_PATIENCE_US (90 * G_TIME_SPAN_SECOND)

/* Runs the main loop once, and fails the test with @what if the wait has gone on too long. */
static inline void lut_test_keep_waiting(gint64 since, const char *what)
{
    if (g_get_monotonic_time() - since > LUT_TEST_PATIENCE_US)
        g_error("%s", what);
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(5000);
}

#define lut_wait_until(condition)                                                                  \
    do {                                                                                           \
        gint64 since = g_get_monotonic_time();                                                     \
        while (!(condition))                                                                       \
            lut_test_keep_waiting(since, G_STRLOC ": still not " #condition);                      \
    } while (0)
