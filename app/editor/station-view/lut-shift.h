/* A run of the station as the operator view has it: it may fail to start, and be tried again. */
#pragma once

#include "app/station/lut-station.h"

typedef struct {
    LutStationConfig config; /* its job is NULL if it could not be read */
    const char *operator_name;
    LutStation *station; /* made as soon as that is possible */
    gboolean started;
    GError *error; /* why it has not started */
} LutShift;

/* Each sets or clears the shift's error, and may be tried again. */
gboolean lut_shift_prepare(LutShift *self);
gboolean lut_shift_start(LutShift *self, const char *operator_name);
