/* The projects that were last opened or saved, kept in the desktop's own list. */
#pragma once

#include <gtk/gtk.h>

void lut_recent_add(const char *path);

/* The paths of the newest few that still exist. */
GStrv lut_recent_paths(void);

/* Keeps @menu filled with a "win.open-path" item for each. */
void lut_recent_bind_menu(GMenu *menu);
