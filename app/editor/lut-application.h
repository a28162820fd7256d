/* The editor's process: its options, and what its windows share. Each start is a process of its
 * own, so that -p and --profiles always apply and no session bus is needed. */
#pragma once

#include <adwaita.h>

#include "app/editor/model/lut-bench.h"
#include "formats/lut-profiles.h"

#define LUT_APPLICATION_ID "org.lutc.Editor"

#define LUT_TYPE_APPLICATION (lut_application_get_type())
G_DECLARE_FINAL_TYPE(LutApplication, lut_application, LUT, APPLICATION, AdwApplication)

LutApplication *lut_application_new(void);

/* Those of the running application. */
LutProfiles *lut_application_profiles(void);
LutBench *lut_application_bench(void);
