/* The boundary, frame rate, voltages and options of the cursor's segment. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_SETTINGS_VIEW (lut_settings_view_get_type())
G_DECLARE_FINAL_TYPE(LutSettingsView, lut_settings_view, LUT, SETTINGS_VIEW, LutView)
