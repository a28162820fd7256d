/* The commands that run the cursor's segment, with its stage marked. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_BYTES_VIEW (lut_bytes_view_get_type())
G_DECLARE_FINAL_TYPE(LutBytesView, lut_bytes_view, LUT, BYTES_VIEW, LutView)
