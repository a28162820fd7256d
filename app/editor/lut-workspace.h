/* The views of a document, laid out, and the actions on it. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_WORKSPACE (lut_workspace_get_type())
G_DECLARE_FINAL_TYPE(LutWorkspace, lut_workspace, LUT, WORKSPACE, LutView)

/* Makes the "doc" and "device" actions reachable from anywhere in @window. */
void lut_workspace_lend_actions(LutWorkspace *self, GtkWidget *window);
