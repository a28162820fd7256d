/* What the data planes mean. Each pixel has a code of two bits: that of DTM2 times two plus that
 * of DTM1, or on a controller with one plane, its two bits there. */
#pragma once

#include "lib/lut-picture.h"
#include "lib/lut-waveform.h"

#define LUT_N_CODES 4

/* The bits that a pixel has in one plane, and how many planes there are. */
guint lut_planes_depth(const LutController *controller);
guint lut_planes_count(const LutController *controller);

/* The table that each code runs, under the waveform's mode and polarity. */
const LutTableId *lut_planes_tables(const LutWaveform *waveform);

/* The colour that @code asks for. */
LutColor lut_planes_color(const LutWaveform *waveform, guint code);

/* Whether DTM1 is the old picture, and what @code then says the pixel was. */
gboolean lut_planes_have_old(const LutWaveform *waveform);
LutColor lut_planes_old_color(const LutWaveform *waveform, guint code);

/* Whether each code has a table of its own, so that they can serve as four greys. */
gboolean lut_planes_have_greys(const LutWaveform *waveform);

/* The pure colours among @colors, a bit for each LutColor, that the codes can ask for; white
 * first. Returns how many. */
guint lut_planes_palette(const LutWaveform *waveform, guint colors, LutRgb palette[LUT_N_CODES]);

/* A code for each pixel of @picture, dithered to that palette; free with g_free(). @old, of the
 * same size, goes into the old plane where there is one. */
guint8 *lut_planes_encode(const LutWaveform *waveform, guint colors, const LutPicture *picture,
                          const LutPicture *old);

/* The same with the four tables as greys: ww is white, bb black, and of bw and wb the one that
 * the ink model leaves lighter is the light grey. */
guint8 *lut_planes_encode_greys(const LutWaveform *waveform, const LutPicture *picture);

/* The bytes of one plane for @window of @codes, which is @width pixels wide. */
GBytes *lut_planes_pack(const LutController *controller, const guint8 *codes, guint width,
                        LutRect window, guint plane);
