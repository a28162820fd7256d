/* A burn from start to end: the plan, a typed confirmation, each step, and the result. */
#pragma once

#include <adwaita.h>

#include "app/editor/model/lut-document.h"

#define LUT_TYPE_BURN_DIALOG (lut_burn_dialog_get_type())
G_DECLARE_FINAL_TYPE(LutBurnDialog, lut_burn_dialog, LUT, BURN_DIALOG, AdwWindow)

/* Burns the project as it is now, muted stages included. The bench must be free. */
void lut_burn_dialog_present(GtkWindow *parent, LutDocument *document);

/* Whether any window shows one. */
gboolean lut_burn_dialog_is_open(void);
