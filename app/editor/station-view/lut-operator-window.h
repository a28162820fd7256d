/* The operator's screen: a page that shows the job and asks once, then a tile for each socket. */
#pragma once

#include <gtk/gtk.h>

#include "app/editor/station-view/lut-shift.h"

#define LUT_TYPE_OPERATOR_WINDOW (lut_operator_window_get_type())
G_DECLARE_FINAL_TYPE(LutOperatorWindow, lut_operator_window, LUT, OPERATOR_WINDOW, GtkWindow)

/* @shift must outlive the window. Closing it ends the run, and takes effect once no panel is under
 * way. */
LutOperatorWindow *lut_operator_window_new(LutShift *shift);
