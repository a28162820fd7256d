#include "app/editor/station-view/lut-shift.h"

gboolean lut_shift_prepare(LutShift *self)
{
    if (self->config.job == NULL)
        return FALSE;
    /* Anew each time, since bridges may have been plugged in. */
    g_clear_pointer(&self->station, lut_station_free);
    g_clear_error(&self->error);
    self->station = lut_station_new(&self->config, &self->error);
    return self->station != NULL;
}

gboolean lut_shift_start(LutShift *self, const char *operator_name)
{
    self->started =
        lut_shift_prepare(self) && lut_station_start(self->station, operator_name, &self->error);
    return self->started;
}
