/* The known controllers and panels: those built in, and the user's, which add to or override
 * them by id. Each is read on first use. Safe to share between threads once set up. */
#pragma once

#include "lib/lut-panel.h"
#include "lib/lut-report.h"

#define LUT_PROFILE_FORMAT 1

typedef struct LutProfiles LutProfiles;

/* The built-in profiles alone. */
LutProfiles *lut_profiles_new(void);

/* The built-in profiles, then those in $XDG_DATA_HOME/lutc/profiles, then those in each of the
 * NULL-terminated @folders, which may be NULL. Later ones win. */
LutProfiles *lut_profiles_load(const char *const *folders, LutReport *report);

/* Frees every panel and controller that came from it, too. */
void lut_profiles_free(LutProfiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutProfiles, lut_profiles_free)

/* Adds the profile in @text; @file names it in messages. Call before the first look-up. */
gboolean lut_profiles_add_text(LutProfiles *self, const char *file, const char *text,
                               LutReport *report);

/* The ids in alphabetical order. */
GStrv lut_profiles_panel_ids(LutProfiles *self);
GStrv lut_profiles_controller_ids(LutProfiles *self);

/* By id in any letter case. Returns NULL with errors in @report if it is unknown or invalid. */
const LutPanel *lut_profiles_panel(LutProfiles *self, const char *id, LutReport *report);
const LutController *lut_profiles_controller(LutProfiles *self, const char *id, LutReport *report);

/* The JSON of a profile that was looked up, whole: with what it inherits and no "extends". */
char *lut_profiles_to_json(LutProfiles *self, const LutProfileInfo *info);
