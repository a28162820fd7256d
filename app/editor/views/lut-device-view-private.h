#pragma once

#include "app/editor/model/lut-job.h"
#include "app/editor/views/lut-device-view.h"

struct _LutDeviceView {
    LutView parent;
    GSimpleActionGroup *actions;

    GtkPicture *screen;
    GtkWidget *screen_box, *busy, *forced_row, *offer;
    GtkLabel *headline, *detail, *caution;
    GtkProgressBar *progress;
    GtkDropDown *pattern, *source, *temperature;
    GtkSpinButton *forced;
    GtkSwitch *automatic;

    char *image_path;
    guint plain_pattern; /* the last choice that was no image */
    guint timer;
    gboolean owed;     /* a refresh that has to wait for the bench */
    gboolean has_luts; /* the selected segment, when the source was last chosen for it */
    gboolean shows_verify;
    gboolean outdated; /* the project or the chip has changed since the last job began */

    /* What the button under the result offers */
    gint measured_mv;
    GBytes *dump;
};

/* Shows what came of @job. */
void lut_device_view_show_result(LutDeviceView *self, const LutJob *job);
void lut_device_view_withdraw_result(LutDeviceView *self);
void lut_device_view_take_offer(LutDeviceView *self);
