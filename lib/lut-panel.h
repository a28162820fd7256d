/* One panel: a glass, its controller, and the set-up that working drivers send. Like a
 * controller, it never changes and lives as long as its LutProfiles. */
#pragma once

#include "lib/lut-controller.h"

typedef struct {
    LutProfileInfo info;
    const LutController *controller;
    guint width, height;
    guint colors; /* a bit for each LutColor */
    LutMode mode; /* of a new project */
    guint reset_ms;
    const GPtrArray *setup;     /* LutCommand, in order */
    const GPtrArray *otp_setup; /* the values that differ when the waveform comes from OTP */
} LutPanel;
