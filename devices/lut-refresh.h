/* Showing a picture with a project's waveform. Blocking, and safe on any thread. */
#pragma once

#include "devices/lut-device.h"
#include "lib/lut-pattern.h"
#include "lib/lut-project.h"

/* Plain data that borrows its pictures. Start from LUT_REFRESH_OPTIONS_INIT. */
typedef struct {
    gint source;  /* a LutSource; LUT_UNSET: lut_project_natural_source() */
    gint celsius; /* forced; LUT_UNSET: what the chip senses */
    LutPattern pattern;
    const LutPicture *image; /* in place of the pattern; it is fitted and dithered */
    gboolean greys;          /* use the four LUTs as four greys, as LUT_PATTERN_GREYS does */
    LutPattern old_pattern;  /* what the glass shows now */
    const LutPicture *old_image;
    LutRect window; /* what to refresh, and what a pattern fills; a width of 0 is all */
} LutRefreshOptions;

#define LUT_REFRESH_OPTIONS_INIT                                                                   \
    {                                                                                              \
        .source = LUT_UNSET, .celsius = LUT_UNSET, .pattern = LUT_PATTERN_BARS                     \
    }

typedef struct {
    LutSource source;
    gint celsius;
    gboolean forced;     /* by the options, or by the project's own registers */
    guint segment;       /* the project's segment for that temperature */
    guint64 measured_us; /* how long BUSY was low */
    guint64 expected_us; /* that segment's frames at its rate; 0 where that is unknown */
} LutRefreshResult;

/* Whether the panel can do what @options ask, before any device is opened; LUT_ERROR_INPUT. */
gboolean lut_refresh_check(const LutProject *project, const LutRefreshOptions *options,
                           GError **error);

/* Checks, identifies the chip, sets it up, refreshes, and on every path powers the panel off,
 * into deep sleep. @project is within the limits. An OTP with no valid bank is LUT_ERROR_REFUSED.
 *
 * For a picture with no hardware: lut_chip_new(), lut_emu_new(), this, lut_chip_screen(). */
gboolean lut_refresh_run(const LutDevice *device, const LutProject *project,
                         const LutRefreshOptions *options, LutRefreshResult *result,
                         GError **error);
