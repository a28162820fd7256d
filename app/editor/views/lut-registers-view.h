/* The registers that a project may override, as bytes and by field. */
#pragma once

#include "app/editor/views/lut-view.h"

#define LUT_TYPE_REGISTERS_VIEW (lut_registers_view_get_type())
G_DECLARE_FINAL_TYPE(LutRegistersView, lut_registers_view, LUT, REGISTERS_VIEW, LutView)
