/* The modelled ink, with a scrubber and a play button. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_PREVIEW_VIEW (lut_preview_view_get_type())
G_DECLARE_FINAL_TYPE(LutPreviewView, lut_preview_view, LUT, PREVIEW_VIEW, LutView)

void lut_preview_view_toggle_play(LutPreviewView *self);
