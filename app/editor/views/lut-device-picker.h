/* A drop-down of the bench's devices. */
#pragma once

#include <adwaita.h>

#define LUT_TYPE_DEVICE_PICKER (lut_device_picker_get_type())
G_DECLARE_FINAL_TYPE(LutDevicePicker, lut_device_picker, LUT, DEVICE_PICKER, AdwBin)
