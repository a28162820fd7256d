#pragma once

#include "app/editor/lut-window.h"

struct _LutWindow {
    AdwApplicationWindow parent;
    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    AdwBin *content;
    GtkWidget *edit_tools, *device_tools, *save, *undo, *redo;
    GtkInfoBar *stale_bar, *recovered_bar;
    GMenu *recent;
    AdwToast *toast; /* the one on screen */

    LutDraft *draft;
    gboolean close_after_save;
};

/* Shows the document of @draft, which it takes over, and returns the window that does. */
LutWindow *lut_window_adopt(LutWindow *self, LutDraft *draft);

void lut_window_add_file_actions(LutWindow *self);
gboolean lut_window_close_request(GtkWindow *window);
