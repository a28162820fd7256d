/* One piece of work on a device: what it needs and what came of it. It shares nothing with the
 * document, so it can run on any thread. */
#pragma once

#include "devices/lut-burn.h"
#include "devices/lut-refresh.h"
#include "devices/lut-vcom.h"

typedef enum {
    LUT_JOB_REFRESH,
    LUT_JOB_READ,
    LUT_JOB_VERIFY,
    LUT_JOB_VCOM,
    LUT_JOB_PLAN,
    LUT_JOB_BURN, /* the only one whose link can raise VPP */
} LutJobKind;

typedef struct {
    LutJobKind kind;
    const LutPanel *panel;
    gconstpointer owner; /* only compared */

    LutProject *project; /* to refresh with */
    LutRefreshOptions options;
    char *image_path, *old_image_path; /* PNG files, in place of the patterns */
    LutImage *image;                   /* to verify or plan */
    LutPlan *plan;                     /* made by a plan, carried out by a burn */

    GError *error;
    LutReport *report;
    gboolean emulated;
    LutRefreshResult refresh;
    gint64 rested_us;   /* since this device's last refresh, or -1 */
    LutPicture *screen; /* the emulator's */
    gboolean data_only; /* it does not know the waveform that ran */
    guint8 *otp;        /* what the chip holds, where that was read */
    GArray *mismatches; /* LutMismatch, of a verify */
    LutVcom vcom;
    LutBurnResult burn;
    char *before_path;
} LutJob;

LutJob *lut_job_new(LutJobKind kind, const LutPanel *panel, gconstpointer owner);
void lut_job_free(LutJob *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutJob, lut_job_free)

/* A verify or a plan of @project. One that cannot be done has its error already. */
LutJob *lut_job_new_for_image(LutJobKind kind, const LutProject *project, gconstpointer owner);

/* Opens @spec, does the work and closes it. @device has all but the link. @kept_otp, if given, is
 * the content of an emulated chip before and after. */
void lut_job_run(LutJob *self, const char *spec, LutDevice device, guint8 *kept_otp);
