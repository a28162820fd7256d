/* What holds for the whole project: its name, mode and version, and its registers. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_PROJECT_VIEW (lut_project_view_get_type())
G_DECLARE_FINAL_TYPE(LutProjectView, lut_project_view, LUT, PROJECT_VIEW, LutView)
