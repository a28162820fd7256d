/* The segments along the axis of temperature, with boundaries to drag, and then the backups. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_SEGMENT_BAR (lut_segment_bar_get_type())
G_DECLARE_FINAL_TYPE(LutSegmentBar, lut_segment_bar, LUT, SEGMENT_BAR, LutView)
