/* One panel, from the proof of its link to its closed record. */
#pragma once

#include "app/station/lut-station-private.h"

/* Takes the panel in @socket through the job. If a record cannot be written it ends the run, and
 * returns NULL for a panel that is untouched or else a record that says `unknown`, as the
 * database will. */
LutRecord *lut_unit_run(LutSocket *socket, const LutDevice *device);

/* The rest is for lut-unit.c and lut-unit-intent.c. */

typedef struct {
    LutSocket *socket;
    LutStation *station;
    const LutStationJob *job;
    LutDevice device;
    guint from_percent, to_percent; /* the share of the step under way */

    LutRecord *record;
    GBytes *before;
    LutHolding holding;
    gint vcom_mv;  /* the step to burn, or LUT_UNSET */
    LutPlan *plan; /* set once the record is open; not for a panel that is reported as identical */
    LutBurnResult burn;

    GError *failure; /* of the panel */
    const char *cause;
    GError *fault; /* of the database */
} LutUnit;

/* Decides which serial the panel has, plans its burn, and opens its record durably. A panel that
 * is refused takes no serial. The caller holds the lock of the database. */
gboolean lut_unit_declare_intent(LutUnit *self);

/* Notes why the panel is turned away untouched, and returns FALSE. */
gboolean lut_unit_refuse(LutUnit *self, const char *cause, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The SHA-256 of a whole OTP. */
char *lut_unit_hash(const LutUnit *self, const guint8 *otp);
