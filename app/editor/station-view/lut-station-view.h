/* `lutc-editor --station JOB`. It shares no window, action or file with the editor, so the
 * operator can edit nothing. */
#pragma once

#include <glib.h>

static inline gboolean lut_station_view_is_asked_for(char **argv)
{
    for (; *argv != NULL && !g_str_equal(*argv, "--"); argv++)
        if (g_str_equal(*argv, "--station") || g_str_has_prefix(*argv, "--station="))
            return TRUE;
    return FALSE;
}

/* Returns the exit code, which is that of `lutc station run`. */
int lut_station_view_main(int argc, char **argv);
