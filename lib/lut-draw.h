/* Smooth lines and lettering on a picture, for builds that have no graphics library. Whatever
 * falls outside the picture is left out. */
#pragma once

#include "lib/lut-picture.h"

typedef struct {
    double x, y;
} LutPoint;

typedef struct {
    LutRgb color;
    double width; /* of a line */
    double size;  /* the height of a capital letter */
} LutPen;

void lut_draw_line(LutPicture *picture, LutPen pen, LutPoint from, LutPoint to);

/* Letters @text on the baseline through @at, of which @align is the place in the text: 0 for its
 * start, 0.5 for its middle, 1 for its end. What is not ASCII is transliterated. */
void lut_draw_text(LutPicture *picture, LutPen pen, LutPoint at, double align, const char *text);
double lut_draw_text_width(LutPen pen, const char *text);
