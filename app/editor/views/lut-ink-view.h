/* The modelled ink: a sample picture at the playhead, and each transition over time. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_INK_VIEW (lut_ink_view_get_type())
G_DECLARE_FINAL_TYPE(LutInkView, lut_ink_view, LUT, INK_VIEW, LutView)
