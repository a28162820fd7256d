/* What a probe found, as a user's profile. */
#pragma once

#include "formats/lut-profiles.h"
#include "lib/lut-probe.h"

/* The text of a profile that replaces the OTP map of @panel's controller, for a @probe that was
 * run with that controller. *@basis gets LUT_BASIS_DUMP only if all that burning relies on was
 * found; otherwise the map stays assumed, and @report says what is missing. Returns NULL, with
 * errors there, if no map can be made that fits the controller and reads the dump. */
char *lut_probe_to_profile(const LutProbe *probe, const LutPanel *panel, LutProfiles *profiles,
                           LutBasis *basis, LutReport *report);
