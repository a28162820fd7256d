/* Gathering the JSON Lines exports of several stations in one database. */
#pragma once

#include "app/station/lut-records.h"

typedef struct {
    guint added, known; /* known: the database had it already */
    guint clashes;      /* serials that two panels were given; each is a warning in the report */
} LutMerge;

/* Adds every record of the NULL-terminated @paths, or after a failure none. Bad input is an error
 * in @report; @error is the database's. */
gboolean lut_merge_files(LutDb *db, const char *const *paths, LutMerge *merge, LutReport *report,
                         GError **error);
