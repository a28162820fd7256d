/* A preview as one picture, with its labels and its caveat. */
#pragma once

#include "lib/lut-picture.h"
#include "lib/lut-preview.h"

/* The size of the screen on the sheet. */
#define LUT_PREVIEW_SCREEN_WIDTH 252
#define LUT_PREVIEW_SCREEN_HEIGHT 168

/* Lightness against time for each transition, and a screen before and after the refresh. The new
 * @picture, of the size above, may be NULL for one that has every transition. */
LutPicture *lut_preview_sheet_draw(const LutPreview *preview, const char *title,
                                   const char *subtitle, const LutPicture *picture);
