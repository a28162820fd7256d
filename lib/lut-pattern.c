#include "lib/lut-pattern.h"

#include "lib/lut-words.h"

const char *const lut_pattern_names[] = {"white", "black",       "bars", "checkerboard",
                                         "greys", "transitions", NULL};

/* By LutPattern, in lower case and with no hyphens. */
static const char *const synonyms[LUT_N_PATTERNS][10] = {
    {"clear", "blank"},
    {NULL},
    {"colourbars", "colorbars", "colours", "colors", "stripes"},
    {"checker", "checkers", "chequerboard", "chessboard", "checks"},
    {"grays", "grey", "gray", "greysteps", "graysteps", "greyscale", "grayscale", "steps"},
    {"transition"},
};

gboolean lut_pattern_parse(const char *name, LutPattern *pattern, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(name, "-_ ", -1);
    g_autofree char *plain = g_strjoinv("", words);
    for (LutPattern i = 0; i < LUT_N_PATTERNS; i++) {
        if (g_ascii_strcasecmp(plain, lut_pattern_names[i]) == 0 ||
            lut_words_find(plain, synonyms[i]) >= 0) {
            *pattern = i;
            return TRUE;
        }
    }
    g_autofree char *hint = lut_words_suggest(name, lut_pattern_names);
    return lut_fail(error, LUT_ERROR_INPUT, "unknown pattern \"%s\"; %s", name, hint);
}

static LutPicture *draw_bars(guint width, guint height, const LutRgb *colors, guint count)
{
    LutPicture *picture = lut_picture_new(width, height);
    for (guint i = 0; i < count; i++) {
        guint left = width * i / count, right = width * (i + 1) / count;
        lut_picture_fill(picture, (LutRect){left, 0, right - left, height}, colors[i]);
    }
    return picture;
}

static LutPicture *draw_checkerboard(guint width, guint height)
{
    const guint side = LUT_PATTERN_SQUARE;
    LutPicture *picture = lut_picture_new(width, height);
    for (guint y = 0; y < height; y += side)
        for (guint x = y / side % 2 * side; x < width; x += 2 * side)
            lut_picture_fill(picture, (LutRect){x, y, side, side}, LUT_RGB_BLACK);
    return picture;
}

LutPicture *lut_pattern_draw(LutPattern pattern, guint width, guint height, const LutRgb *palette,
                             guint n_colors)
{
    const LutRgb white = LUT_RGB_WHITE, black = LUT_RGB_BLACK;
    switch (pattern) {
    case LUT_PATTERN_BLACK:
        return draw_bars(width, height, &black, 1);
    case LUT_PATTERN_BARS:
        return draw_bars(width, height, palette, n_colors);
    case LUT_PATTERN_CHECKERBOARD:
        return draw_checkerboard(width, height);
    case LUT_PATTERN_GREYS:
        return draw_bars(width, height,
                         (LutRgb[]){white, LUT_RGB_GREY(0xAA), LUT_RGB_GREY(0x55), black}, 4);
    case LUT_PATTERN_TRANSITIONS:
        return draw_bars(width, height, (LutRgb[]){white, white, black, black}, 4);
    default:
        return lut_picture_new(width, height);
    }
}

LutPicture *lut_pattern_draw_before_transitions(guint width, guint height)
{
    const LutRgb white = LUT_RGB_WHITE, black = LUT_RGB_BLACK;
    return draw_bars(width, height, (LutRgb[]){white, black, white, black}, 4);
}
