/* The ink of an emulated panel, pixel by pixel. */
#pragma once

#include "lib/lut-picture.h"
#include "lib/lut-waveform.h"

/* @pixels have one byte each: the two bits that choose a table or a colour, and these. */
#define LUT_GLASS_DRIVEN 0x04  /* inside the window */
#define LUT_GLASS_HAS_OLD 0x08 /* DTM1 has written it */

typedef struct LutChipGlass LutChipGlass;

/* A glass that shows what the old plane says, and white where there is none. */
LutChipGlass *lut_chip_glass_new(const LutPanel *panel, const LutWaveform *waveform,
                                 const guint8 *pixels);
void lut_chip_glass_free(LutChipGlass *self);

/* Runs each pixel's table on it. */
void lut_chip_glass_drive(LutChipGlass *self, const LutWaveform *waveform, const guint8 *pixels);

/* For a waveform whose tables are unknown: each pixel simply gets the colour that it asks for. */
void lut_chip_glass_show(LutChipGlass *self, const LutWaveform *waveform, const guint8 *pixels);

LutPicture *lut_chip_glass_picture(const LutChipGlass *self);
