/* What a controller finds out about its panel. These leave the supply on. */
#pragma once

#include "devices/lut-device.h"

/* Reads a register that the chip first has to fill, with its booster on. */
gboolean lut_sense_register(const LutDevice *device, const LutRegister *reg,
                            LutRegisters *registers, GError **error);

typedef enum {
    LUT_GLASS_UNCHECKED, /* the controller has no check */
    LUT_GLASS_WHOLE,
    LUT_GLASS_BROKEN, /* or the panel has no loop to check */
} LutGlass;

gboolean lut_sense_glass(const LutDevice *device, LutGlass *glass, GError **error);
