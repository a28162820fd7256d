/* A timing diagram: a row for each table, with its voltage against ground. Coordinates are whole
 * tenths of a pixel, so that the text is the same in every locale and on every machine. */
#include "formats/lut-export.h"
#include "formats/lut-listing.h"
#include "lib/lut-drive.h"
#include "lib/lut-words.h"

#define WIDTH 10000
#define MARGIN 240
#define LEFT 1450
#define RIGHT 8050
#define TOP 1380
#define ROW 980
#define PLOT 840 /* the part of a row that is drawn on */
#define SWING 270
#define FOOT 960
/* Repeats closer than this merge into a band. */
#define MIN_PASS 30
#define DIGIT 62

#define INK "#1c2430"
#define MUTED "#5c6675"
#define GRID "#d3d8df"

typedef struct {
    GString *svg;
    const LutWaveform *waveform;
    guint frames;  /* of the whole width */
    gint peak_mv;  /* of the whole swing */
    LutTableId id; /* of the row being drawn */
    gint top;
} Diagram;

G_GNUC_PRINTF(5, 6)
static void add_text(const Diagram *self, gint x, gint y, const char *style, const char *format,
                     ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, args);
    va_end(args);
    g_string_append_printf(self->svg, "<text x=\"%d\" y=\"%d\" %s>%s</text>\n", x, y, style, text);
}

#define SMALL "font-size=\"105\" fill=\"" MUTED "\""
#define CENTRED " text-anchor=\"middle\""
#define AT_END " text-anchor=\"end\""

static void add_rect(const Diagram *self, gint x, gint y, gint width, gint height, const char *fill)
{
    g_string_append_printf(self->svg,
                           "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n", x,
                           y, width, height, fill);
}

static gint x_of(const Diagram *self, guint frame)
{
    return LEFT + (gint)((guint64)(RIGHT - LEFT) * MIN(frame, self->frames) / self->frames);
}

static gint y_of(const Diagram *self, gint mv)
{
    return self->top + PLOT - SWING - 90 - SWING * mv / self->peak_mv;
}

static gint level_y(const Diagram *self, guint stage, LutLevel level)
{
    return y_of(self, lut_drive_level_mv(self->waveform, self->id, stage, level));
}

/* Fills one phase, and continues the @trace through it. */
static void add_phase(const Diagram *self, GString *trace, guint index, guint phase, guint start)
{
    static const char *const fills[] = {NULL, "#b4bdcb", "#cfe3f7", "#f3b9b6"};
    const LutStage *stage = &self->waveform->tables[self->id].stages[index];
    LutLevel level = stage->levels[phase];
    gint x = x_of(self, start), end = x_of(self, start + stage->frames[phase]);
    gint y = level_y(self, index, level), zero = y_of(self, 0);
    if (end == x)
        return;
    gboolean floating =
        lut_controller_level_letters(self->waveform->controller, self->id)[level] == 'F';
    if (floating)
        add_rect(self, x, zero - SWING / 3, end - x, 2 * SWING / 3, "url(#floating)");
    else if (y != zero)
        add_rect(self, x, MIN(y, zero), end - x, ABS(y - zero), fills[level]);
    g_string_append_printf(trace, "V%d%c%d %d", y, floating ? 'M' : 'L', end, y);
    gint digits = 1 + (stage->frames[phase] > 9) + (stage->frames[phase] > 99);
    gint baseline = y < zero ? zero + 120 : zero - 40 - (floating ? SWING / 3 : 0);
    if (end - x >= digits * DIGIT + 20)
        add_text(self, (x + end) / 2, baseline, SMALL CENTRED, "%u", stage->frames[phase]);
}

static void add_band(const Diagram *self, GString *trace, guint index, gint x, gint end)
{
    const LutStage *stage = &self->waveform->tables[self->id].stages[index];
    gint high = G_MAXINT, low = G_MININT;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        if (stage->frames[phase] > 0) {
            high = MIN(high, level_y(self, index, stage->levels[phase]));
            low = MAX(low, level_y(self, index, stage->levels[phase]));
        }
    }
    add_rect(self, x, high, end - x, low - high, "url(#fast)");
    g_string_append_printf(trace, "V%dH%dV%dH%dV%dM%d %d", high, end, low, x, high, end, low);
}

static void add_stage(const Diagram *self, GString *trace, guint index, guint start)
{
    const LutStage *stage = &self->waveform->tables[self->id].stages[index];
    guint period = lut_stage_frames(stage);
    gint x = x_of(self, start), end = x_of(self, start + period * stage->repeat);
    if (index > 0)
        add_rect(self, x - 5, self->top, 10, PLOT, GRID);
    if (stage->repeat > 1 && end - x > 10 * DIGIT)
        add_text(self, x + 40, self->top + 135, SMALL, "S%u ×%u", index, stage->repeat);
    else if (end - x > 3 * DIGIT)
        add_text(self, x + 40, self->top + 135, SMALL, "S%u", index);

    if (stage->repeat > 1 && x_of(self, period) - LEFT < MIN_PASS) {
        add_band(self, trace, index, x, end);
        return;
    }
    for (guint i = 0; i < stage->repeat * LUT_N_PHASES; i++) {
        add_phase(self, trace, index, i % LUT_N_PHASES, start);
        start += stage->frames[i % LUT_N_PHASES];
    }
}

static void add_row_labels(const Diagram *self)
{
    const LutWaveform *waveform = self->waveform;
    gint zero = y_of(self, 0);
    guint frames = lut_table_frames(&waveform->tables[self->id]);
    LutNetDrive net = lut_drive_net(waveform, self->id);
    g_autofree char *amount = lut_drive_format(waveform, net);
    add_text(self, MARGIN, zero - 20, "font-size=\"150\" font-weight=\"bold\"", "%s",
             lut_table_names[self->id]);
    add_text(self, MARGIN, zero + 140, SMALL, "%02Xh%s",
             lut_controller_table(waveform->controller, waveform->mode, self->id)->opcode,
             self->id == LUT_TABLE_BORDER ? ", 0: VCOM" : "");
    add_text(self, RIGHT + 100, zero - 20, "font-size=\"115\"", "%u frame%s", frames,
             lut_plural(frames));
    add_text(self, RIGHT + 100, zero + 140, SMALL, "net %s", amount);
    for (gint side = -1; side <= 1; side++) {
        gint mv = side * self->peak_mv;
        add_text(self, LEFT - 60, y_of(self, mv) + 35, SMALL AT_END, "%s%s V", side > 0 ? "+" : "",
                 lut_milli(mv).text);
    }
}

static void add_row(const Diagram *self)
{
    const LutTable *table = &self->waveform->tables[self->id];
    gint zero = y_of(self, 0);
    add_rect(self, LEFT, self->top, RIGHT - LEFT, PLOT, "#f6f7f9");
    add_rect(self, LEFT, zero - 4, RIGHT - LEFT, 8, GRID);
    add_row_labels(self);
    g_autoptr(GString) trace = g_string_new(NULL);
    guint frame = 0;
    for (guint i = 0; i < lut_table_n_live(table) && frame < self->frames; i++) {
        add_stage(self, trace, i, frame);
        frame += lut_stage_frames(&table->stages[i]) * table->stages[i].repeat;
    }
    g_string_append_printf(self->svg,
                           "<path id=\"%s\" d=\"M%d %d%sV%d\" fill=\"none\" stroke=\"" INK
                           "\" stroke-width=\"14\"/>\n",
                           lut_table_names[self->id], LEFT, zero, trace->str, zero);
}

/* Ticks below the line at @y, or above it for a @side of -1. */
static void add_axis(const Diagram *self, gint y, gint side, guint64 total, guint64 unit,
                     const char *name)
{
    guint64 step = MAX(lut_round_step(total, 10), unit);
    gint baseline = side > 0 ? y + 180 : y - 95;
    add_rect(self, LEFT, y - 4, RIGHT - LEFT, 8, MUTED);
    for (guint64 at = 0; at <= total && total > 0; at += step) {
        gint x = LEFT + (gint)((RIGHT - LEFT) * at / total);
        add_rect(self, x - 4, side > 0 ? y : y - 55, 8, 55, MUTED);
        add_text(self, x, baseline, SMALL CENTRED, "%" G_GUINT64_FORMAT, at / unit);
    }
    add_text(self, MARGIN, baseline, SMALL, "%s", name);
}

static void add_heading(const Diagram *self, const LutListing *listing,
                        const LutListingRange *range)
{
    const LutPanel *panel = listing->project->panel;
    g_autoptr(GString) settings = g_string_new(NULL);
    for (guint i = 0; i < range->commands->len; i++) {
        g_autofree char *some = lut_listing_settings(range, range->commands->pdata[i]);
        g_string_append_printf(settings, "%s%s", settings->len > 0 && *some != '\0' ? ", " : "",
                               some);
    }
    gboolean is_long = g_utf8_strlen(listing->name, -1) > LUT_LISTING_MAX_NAME / 2;
    add_text(self, MARGIN, 400,
             is_long ? "font-size=\"120\" font-weight=\"bold\""
                     : "font-size=\"220\" font-weight=\"bold\"",
             "%s", *listing->name != '\0' ? listing->name : "Waveform");
    add_text(self, MARGIN, 650, "font-size=\"125\"", "%s (%s), %s mode · %s · %s", panel->info.id,
             panel->controller->info.name, lut_mode_names[self->waveform->mode], range->title,
             range->timing);
    add_text(self, MARGIN, 840, "font-size=\"125\" fill=\"" MUTED "\"", "%s", settings->str);
}

static void open_svg(const Diagram *self, const LutListing *listing, gint height)
{
    g_autofree char *title = g_markup_escape_text(listing->name, -1);
    g_string_append_printf(
        self->svg,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" fill=\"" INK "\">\n"
        "<title>%s</title>\n<defs>\n"
        "<pattern id=\"floating\" width=\"50\" height=\"50\" patternUnits=\"userSpaceOnUse\">"
        "<path d=\"M0 50L50 0\" stroke=\"" MUTED "\" stroke-width=\"8\"/></pattern>\n"
        "<pattern id=\"fast\" width=\"30\" height=\"30\" patternUnits=\"userSpaceOnUse\">"
        "<path d=\"M15 0V30\" stroke=\"" MUTED "\" stroke-width=\"10\"/></pattern>\n</defs>\n",
        WIDTH / 10, height / 10, WIDTH, height, title);
    add_rect(self, 0, 0, WIDTH, height, "#fff");
}

static gboolean has_row(const LutWaveform *waveform, LutTableId id)
{
    return lut_controller_table(waveform->controller, waveform->mode, id) != NULL &&
           (id != LUT_TABLE_BORDER || lut_table_n_live(&waveform->tables[id]) > 0);
}

/* The largest voltage that is drawn, and at least that of VDH. */
static gint find_peak_mv(const LutWaveform *waveform)
{
    gint peak = MAX(waveform->values[LUT_SETTING_VDH], 1000);
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutTable *table = &waveform->tables[id];
        for (guint i = 0; i < lut_table_n_live(table) * LUT_N_PHASES; i++) {
            LutLevel level = table->stages[i / LUT_N_PHASES].levels[i % LUT_N_PHASES];
            gint mv = lut_drive_level_mv(waveform, id, i / LUT_N_PHASES, level);
            peak = MAX(peak, ABS(mv));
        }
    }
    return peak;
}

GBytes *lut_export_svg(const LutProject *project, const LutBuildOptions *options, LutReport *report)
{
    g_autoptr(LutListing) listing = lut_listing_new(project);
    const LutListingRange *range = lut_listing_range_at(listing, options->celsius, report);
    if (range == NULL)
        return NULL;
    const LutWaveform *waveform = &range->waveform;
    guint frames = lut_waveform_frames(waveform);
    Diagram self = {g_string_new(NULL), waveform, MAX(frames, 1), find_peak_mv(waveform),
                    .top = TOP};
    gint bottom = TOP - (ROW - PLOT);
    for (LutTableId id = 0; id < LUT_N_TABLES; id++)
        bottom += has_row(waveform, id) ? ROW : 0;

    open_svg(&self, listing, bottom + FOOT);
    add_heading(&self, listing, range);
    add_axis(&self, TOP - 80, -1, frames, 1, "Frame");
    for (self.id = 0; self.id < LUT_N_TABLES; self.id++) {
        if (has_row(waveform, self.id)) {
            add_row(&self);
            self.top += ROW;
        }
    }
    add_axis(&self, bottom + 80, 1, lut_waveform_time_us(waveform, frames), 1000, "Time (ms)");
    add_text(&self, MARGIN, bottom + 590, SMALL,
             "Levels are against ground, VCOM_DC aside; net drive is against VCOM. Numbers are "
             "frames, S is a stage, × its repeats. Hatched: floating. Striped: too fast to draw.");
    add_text(&self, MARGIN, bottom + 760, SMALL, "Generated by lutc from sha256:%s", listing->hash);
    g_string_append(self.svg, "</svg>\n");
    return g_string_free_to_bytes(self.svg);
}
