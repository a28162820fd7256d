#include "lib/lut-preview-sheet.h"

#include <string.h>

#include "lib/lut-draw.h"
#include "lib/lut-words.h"

#define WIDTH 1240
#define HEIGHT 800
#define MARGIN 28
#define TOP 156
#define BOTTOM 716
#define CHART_LEFT 224
#define CHART_WIDTH 620
#define SWATCH_LEFT (CHART_LEFT + CHART_WIDTH + 14)
#define SWATCH 64
#define SCREEN_LEFT (WIDTH - MARGIN - LUT_PREVIEW_SCREEN_WIDTH)
#define ROW_GAP 22
#define STRIP 9
#define PAD 8

#define INK 0x1C2430
#define MUTED 0x55606E
#define GRID 0xD3D8DF

static const LutPen heading = {INK, 2.2, 18}, label = {INK, 1.4, 12}, small = {MUTED, 1.1, 9};
/* By LutColor. */
static const LutRgb palette[] = {LUT_RGB_BLACK, LUT_RGB_WHITE, LUT_RGB_RED};
/* By the colour that a pixel starts from. */
static const LutRgb curve_colors[] = {INK, 0x2B7BD3, 0xD1453B};

G_GNUC_PRINTF(6, 7)
static void print(LutPicture *sheet, LutPen pen, double x, double y, double align,
                  const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    lut_draw_text(sheet, pen, (LutPoint){x, y}, align, text);
}

static LutRgb shown(const LutInk *ink)
{
    guint8 rgb[3];
    lut_ink_rgb(ink, rgb);
    return (LutRgb)rgb[0] << 16 | (LutRgb)rgb[1] << 8 | rgb[2];
}

static void draw_frame(LutPicture *sheet, LutRect area)
{
    lut_picture_fill(sheet, (LutRect){area.x - 1, area.y - 1, area.width + 2, area.height + 2},
                     0x9AA3AF);
}

static double y_of(LutRect chart, double lightness)
{
    return chart.y + PAD +
           (chart.height - 2 * PAD) * (LUT_INK_WHITE_LIGHTNESS - lightness) /
               (LUT_INK_WHITE_LIGHTNESS - LUT_INK_BLACK_LIGHTNESS);
}

static void draw_grid(LutPicture *sheet, const LutPreview *preview, LutRect chart, gboolean is_last)
{
    static const double ends[] = {LUT_INK_BLACK_LIGHTNESS, LUT_INK_WHITE_LIGHTNESS};
    lut_picture_fill(sheet, chart, 0xF6F7F9);
    for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
        double y = y_of(chart, ends[i]);
        lut_picture_fill(sheet, (LutRect){chart.x, (guint)y, chart.width, 1}, GRID);
        print(sheet, small, chart.x - 6, y + 4, 1, "%.0f", ends[i]);
    }
    guint64 total = preview->duration_us, step = MAX(lut_round_step(total, 8), 1000);
    for (guint64 us = 0; us <= total && total > 0; us += step) {
        guint x = chart.x + us * (chart.width - 1) / total;
        lut_picture_fill(sheet, (LutRect){x, chart.y, 1, chart.height}, GRID);
        if (is_last)
            print(sheet, small, x, BOTTOM - 2, 0.5, "%" G_GUINT64_FORMAT, us / 1000);
    }
}

static void draw_curve(LutPicture *sheet, const LutTransition *transition, LutRect chart)
{
    LutPen pen = {curve_colors[transition->from], 2};
    LutPoint last = {0};
    for (guint i = 0; i < LUT_PREVIEW_N_SAMPLES; i++) {
        LutPoint point = {chart.x + (double)chart.width * i / (LUT_PREVIEW_N_SAMPLES - 1),
                          y_of(chart, lut_ink_lightness(&transition->samples[i]))};
        if (i > 0)
            lut_draw_line(sheet, pen, last, point);
        last = point;
    }
}

/* The pixel itself, as time passes. */
static void draw_strip(LutPicture *sheet, const LutTransition *transition, guint y)
{
    for (guint x = 0; x < CHART_WIDTH; x++) {
        guint i = x * (LUT_PREVIEW_N_SAMPLES - 1) / (CHART_WIDTH - 1);
        lut_picture_fill(sheet, (LutRect){CHART_LEFT + x, y, 1, STRIP},
                         shown(&transition->samples[i]));
    }
}

static void draw_swatch(LutPicture *sheet, const LutInk *ink, LutRect area)
{
    LutPen pen = small;
    pen.color = lut_ink_lightness(ink) > 38 ? LUT_RGB_BLACK : LUT_RGB_WHITE;
    draw_frame(sheet, area);
    lut_picture_fill(sheet, area, shown(ink));
    print(sheet, pen, area.x + area.width / 2.0, area.y + area.height / 2.0 + 4, 0.5, "L* %.0f",
          lut_ink_lightness(ink));
}

/* One chart of @count transitions that share a table. */
static void draw_row(LutPicture *sheet, const LutPreview *preview, const LutTransition *first,
                     guint count, LutRect row)
{
    LutRect chart = {CHART_LEFT, row.y, CHART_WIDTH, row.height - count * (STRIP + 2)};
    draw_grid(sheet, preview, chart, row.y + row.height + 2 * ROW_GAP > BOTTOM);
    print(sheet, label, MARGIN, row.y + 22, 0, "%s to %s",
          count == 1 ? lut_color_names[first->from] : "any", lut_color_names[first->to]);
    print(sheet, small, MARGIN, row.y + 44, 0, "%s%s",
          first->table != LUT_TABLE_NONE ? "LUT " : "held at ground",
          first->table != LUT_TABLE_NONE ? lut_table_names[first->table] : "");
    for (guint i = 0; i < count; i++) {
        draw_curve(sheet, &first[i], chart);
        draw_strip(sheet, &first[i], chart.y + chart.height + 2 + i * (STRIP + 2));
        draw_swatch(
            sheet, &first[i].end,
            (LutRect){SWATCH_LEFT, row.y + i * row.height / count, SWATCH, row.height / count - 1});
        if (count > 1)
            print(sheet, (LutPen){curve_colors[first[i].from], small.width, small.size}, MARGIN,
                  row.y + 74 + 18 * i, 0, "from %s", lut_color_names[first[i].from]);
    }
    /* The curves soon merge, and should then have the colour that they are heading for. */
    if (count > 1)
        draw_curve(sheet, lut_preview_transition(preview, first->to, first->to), chart);
}

static void draw_charts(LutPicture *sheet, const LutPreview *preview)
{
    guint per_row = preview->n_colors > 2 ? preview->n_colors : 1;
    guint n_rows = preview->n_transitions / per_row, pitch = (BOTTOM - TOP) / n_rows;
    print(sheet, label, CHART_LEFT, TOP - 14, 0, "Lightness (L*) against time");
    print(sheet, label, SWATCH_LEFT, TOP - 14, 0, "End");
    for (guint i = 0; i < n_rows; i++)
        draw_row(sheet, preview, &preview->transitions[i * per_row], per_row,
                 (LutRect){.y = TOP + i * pitch, .height = pitch - ROW_GAP});
    print(sheet, small, CHART_LEFT + CHART_WIDTH / 2.0, BOTTOM + 20, 0.5, "Time (ms)");
}

/* A bar for each transition, and below them a clock that moves on by a minute. */
static guint8 *default_pixels(const LutPreview *preview, gboolean is_new)
{
    const guint width = LUT_PREVIEW_SCREEN_WIDTH, height = LUT_PREVIEW_SCREEN_HEIGHT;
    g_autoptr(LutPicture) picture = lut_picture_new(width, height);
    for (guint i = 0, bar = width / preview->n_transitions; i < preview->n_transitions; i++) {
        const LutTransition *transition = &preview->transitions[i];
        lut_picture_fill(picture, (LutRect){i * bar, 0, bar, height / 3},
                         palette[is_new ? transition->to : transition->from]);
    }
    lut_draw_text(picture, (LutPen){LUT_RGB_BLACK, 9, 54}, (LutPoint){width / 2.0 + 9, height - 30},
                  0.5, is_new ? "13:00" : "12:59");
    return lut_picture_dither(picture, palette, preview->n_colors);
}

/* Shows the colours @to: as they should be, or if @from is given, as the refresh leaves them. */
static void draw_screen(LutPicture *sheet, const LutPreview *preview, const guint8 *from,
                        const guint8 *to, guint top)
{
    LutRect area = {SCREEN_LEFT, top, LUT_PREVIEW_SCREEN_WIDTH, LUT_PREVIEW_SCREEN_HEIGHT};
    draw_frame(sheet, area);
    for (guint i = 0; i < area.width * area.height; i++) {
        LutInk ink =
            from != NULL ? lut_preview_transition(preview, from[i], to[i])->end : lut_ink_of(to[i]);
        lut_picture_set(sheet, area.x + i % area.width, area.y + i / area.width, shown(&ink));
    }
}

static void draw_screens(LutPicture *sheet, const LutPreview *preview, const LutPicture *picture)
{
    static const char *const names[] = {"Before", "Sent", "Result (uncalibrated)"};
    g_autofree guint8 *old = default_pixels(preview, FALSE);
    g_autofree guint8 *sent = picture != NULL
                                  ? lut_picture_dither(picture, palette, preview->n_colors)
                                  : default_pixels(preview, TRUE);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        guint top = TOP + i * (LUT_PREVIEW_SCREEN_HEIGHT + 42);
        print(sheet, label, SCREEN_LEFT, top - 12, 0, "%s", names[i]);
        draw_screen(sheet, preview, i == 2 ? old : NULL, i == 0 ? old : sent, top);
    }
}

/* Ends with dots where it is too long. */
static void draw_title(LutPicture *sheet, const char *title)
{
    g_autofree char *start = g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), 200));
    const char *dots = "";
    while (lut_draw_text_width(heading, start) > WIDTH - 4 * MARGIN) {
        *g_utf8_prev_char(start + strlen(start)) = '\0';
        dots = "...";
    }
    print(sheet, heading, MARGIN, 42, 0, "%s%s", start, dots);
}

LutPicture *lut_preview_sheet_draw(const LutPreview *preview, const char *title,
                                   const char *subtitle, const LutPicture *picture)
{
    LutPicture *sheet = lut_picture_new(WIDTH, HEIGHT);
    draw_title(sheet, title);
    print(sheet, label, MARGIN, 70, 0, "%s", subtitle);
    lut_picture_fill(sheet, (LutRect){MARGIN, 84, WIDTH - 2 * MARGIN, 30}, 0xFDF0D2);
    print(sheet, (LutPen){0x7A4A00, label.width, label.size}, MARGIN + 10, 104, 0,
          "This is an " LUT_PREVIEW_CAVEAT
          ". Judge a waveform on a real panel before you burn it.");
    draw_charts(sheet, preview);
    draw_screens(sheet, preview, picture);
    print(sheet, small, MARGIN, HEIGHT - 22, 0,
          "The model knows nothing of temperature or of a particular glass.%s",
          preview->n_colors > 2 ? " Red only marks where VDHR drove the pixel." : "");
    return sheet;
}
