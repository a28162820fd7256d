/* The lint's findings, those of the cursor's segment first. Each leads to its place. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_FINDINGS_VIEW (lut_findings_view_get_type())
G_DECLARE_FINAL_TYPE(LutFindingsView, lut_findings_view, LUT, FINDINGS_VIEW, LutView)
