#include "lib/lut-draw.h"

#include <math.h>

/* The grid of a glyph: capitals reach from y 0 to the baseline, small letters from 3. */
#define BASELINE 9
#define LETTER_GAP 2.3
#define SPACE_WIDTH 2

/* Strokes with spaces between. A stroke is a run of points, each a hex digit for x and one for y.
 */
// clang-format off
static const char *const glyphs[128] = {
    ['!'] = "0006 0809", ['"'] = "0002 2022", ['#'] = "2019 5049 0363 0666",
    ['$'] = "6251110203145566675818 303a", ['%'] = "0960 0020230300 4666694946",
    ['&'] = "691311203041420608193965", ['\''] = "0002", ['('] = "20120407192b",
    [')'] = "00122427190b", ['*'] = "2024 0143 0341", ['+'] = "0565 3238", [','] = "18190b",
    ['-'] = "0545", ['.'] = "0809", ['/'] = "400a", ['0'] = "20304153564839291806031120",
    ['1'] = "123039 1959", ['2'] = "02112030415253440959", ['3'] = "01104051534424 445558491908",
    ['4'] = "49400656", ['5'] = "5010043445565748391908", ['6'] = "403011040618293948575645342406",
    ['7'] = "005029", ['8'] = "203041433424131120 24060718293948575634",
    ['9'] = "192948555341302011020314253553", [':'] = "0304 0809", [';'] = "1314 18190b",
    ['<'] = "520558", ['='] = "0464 0767", ['>'] = "025508", ['?'] = "0110405152432526 2829",
    ['@'] = "5653332426376761501001081959", ['A'] = "093069 1656",
    ['B'] = "0949586766554404 445351400009", ['C'] = "61502011030618295968",
    ['D'] = "000939586663513000", ['E'] = "50000959 0444", ['F'] = "500009 0444",
    ['G'] = "615020110306182959686535", ['H'] = "0009 6069 0464", ['I'] = "0009",
    ['J'] = "404738291908", ['K'] = "0009 6005 2469", ['L'] = "000959", ['M'] = "0900468089",
    ['N'] = "09006960", ['O'] = "20405163665849291806031120", ['P'] = "090040516263544505",
    ['Q'] = "20405163665849291806031120 476a", ['R'] = "090040516263544505 3569",
    ['S'] = "615010010314556668591908", ['T'] = "0060 3039", ['U'] = "0007182949586760",
    ['V'] = "003960", ['W'] = "0029436980", ['X'] = "0069 6009", ['Y'] = "003560 3539",
    ['Z'] = "00600969", ['['] = "20000b2b", ['\\'] = "004a", [']'] = "00202b0b", ['^'] = "032043",
    ['_'] = "0b6b", ['`'] = "0012", ['a'] = "13435459 56160708193958",
    ['b'] = "0009 0423435458492908", ['c'] = "5443130408194958", ['d'] = "5059 5433130408193958",
    ['e'] = "06565443130408194958", ['f'] = "30201119 0333", ['g'] = "535b4c1c 5433130408193958",
    ['h'] = "0009 0423435459", ['i'] = "0309 0001", ['j'] = "131b0c 1011", ['k'] = "0009 4306 1549",
    ['l'] = "0009", ['m'] = "0309 0423334449 4463738489", ['n'] = "0309 0423435459",
    ['o'] = "134354584919080413", ['p'] = "030c 0423435458492908", ['q'] = "535c 5433130408193958",
    ['r'] = "0309 05142333", ['s'] = "544313040516465758491908", ['t'] = "11182939 0333",
    ['u'] = "0308193958 5359", ['v'] = "033963", ['w'] = "0329446983", ['x'] = "0359 5309",
    ['y'] = "0339 632b1c0c", ['z'] = "03530959", ['{'] = "302011140516192a3a", ['|'] = "000b",
    ['}'] = "001021243526291a0a", ['~'] = "061525364655",
};
// clang-format on

static LutRgb blend(LutRgb under, LutRgb over, double cover)
{
    LutRgb mixed = 0;
    for (guint shift = 0; shift < 24; shift += 8)
        mixed |=
            (LutRgb)lround((under >> shift & 0xFF) * (1 - cover) + (over >> shift & 0xFF) * cover)
            << shift;
    return mixed;
}

static double distance_to_line(LutPoint point, LutPoint from, LutPoint to)
{
    double dx = to.x - from.x, dy = to.y - from.y, x = point.x - from.x, y = point.y - from.y;
    double along = (x * dx + y * dy) / fmax(dx * dx + dy * dy, 1e-9);
    along = CLAMP(along, 0, 1);
    return hypot(x - along * dx, y - along * dy);
}

void lut_draw_line(LutPicture *picture, LutPen pen, LutPoint from, LutPoint to)
{
    double reach = pen.width / 2 + 0.5;
    gint left = (gint)fmax(fmin(from.x, to.x) - reach, 0);
    gint top = (gint)fmax(fmin(from.y, to.y) - reach, 0);
    gint right = (gint)fmin(fmax(from.x, to.x) + reach, picture->width - 1);
    gint bottom = (gint)fmin(fmax(from.y, to.y) + reach, picture->height - 1);
    for (gint y = top; y <= bottom; y++) {
        for (gint x = left; x <= right; x++) {
            double cover = reach - distance_to_line((LutPoint){x + 0.5, y + 0.5}, from, to);
            if (cover > 0)
                lut_picture_set(picture, x, y,
                                blend(lut_picture_get(picture, x, y), pen.color, fmin(cover, 1)));
        }
    }
}

/* Upright and level strokes are sharpest through the middle of a pixel. */
static double snap(double position)
{
    return floor(position) + 0.5;
}

/* Draws one glyph, unless @picture is NULL, and returns how far it moves the pen. */
static double draw_glyph(LutPicture *picture, LutPen pen, LutPoint at, const char *strokes)
{
    double unit = pen.size / BASELINE;
    gint width = strokes != NULL ? 0 : SPACE_WIDTH;
    LutPoint last = {0};
    gboolean down = FALSE;
    for (const char *c = strokes; c != NULL && *c != '\0'; c += down ? 2 : 1) {
        if (*c == ' ') {
            down = FALSE;
            continue;
        }
        gint x = g_ascii_xdigit_value(c[0]), y = g_ascii_xdigit_value(c[1]);
        LutPoint point = {snap(at.x) + round(x * unit), snap(at.y) + round((y - BASELINE) * unit)};
        if (down && picture != NULL)
            lut_draw_line(picture, pen, last, point);
        width = MAX(width, x);
        last = point;
        down = TRUE;
    }
    return round(width * unit) + round(LETTER_GAP * unit + pen.width / 2);
}

static double draw_glyphs(LutPicture *picture, LutPen pen, LutPoint at, const char *text)
{
    g_autofree char *ascii = g_str_to_ascii(text, "C");
    double width = 0;
    for (const char *c = ascii; *c != '\0'; c++)
        width += draw_glyph(picture, pen, (LutPoint){at.x + width, at.y}, glyphs[*c & 0x7F]);
    return width;
}

double lut_draw_text_width(LutPen pen, const char *text)
{
    return draw_glyphs(NULL, pen, (LutPoint){0}, text);
}

void lut_draw_text(LutPicture *picture, LutPen pen, LutPoint at, double align, const char *text)
{
    at.x -= align * lut_draw_text_width(pen, text);
    draw_glyphs(picture, pen, at, text);
}
