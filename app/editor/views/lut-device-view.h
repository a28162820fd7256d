/* Test refreshes, and the other work on a device, with what came of the last. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_DEVICE_VIEW (lut_device_view_get_type())
G_DECLARE_FINAL_TYPE(LutDeviceView, lut_device_view, LUT, DEVICE_VIEW, LutView)

/* refresh, cancel, read, verify, vcom and burn. */
GActionGroup *lut_device_view_actions(LutDeviceView *self);
