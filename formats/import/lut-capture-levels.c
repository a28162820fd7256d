/* SPI from the levels of its lines: mode 0 or 3, most significant bit first. */
#include "formats/import/lut-capture.h"

#define MAX_CHANNELS 32

/* A row that differs from the one before it. */
typedef struct {
    guint32 levels; /* a bit for each column */
    guint32 line;
} Sample;

typedef struct {
    LutCapture *capture;
    GArray *samples;
    guint32 usable; /* the columns that hold only 0 and 1 */
    guint edges[MAX_CHANNELS];
} Levels;

/* Keeps in @self->usable the columns that stay digital; a named one must. */
static gboolean read_samples(Levels *self, LutCsvRows *rows)
{
    guint n = MIN(self->capture->names->len, MAX_CHANNELS);
    for (guint i = 0; i < n; i++)
        self->usable |=
            (guint32)!lut_names_has(self->capture->names->pdata[i], "time seconds sample samples")
            << i;
    Sample last = {0};
    do {
        Sample sample = {0, rows->line};
        for (guint i = 0; i < n; i++) {
            const char *cell = rows->cells[i];
            if ((cell[0] != '0' && cell[0] != '1') || cell[1] != '\0')
                self->usable &= ~(1U << i);
            sample.levels |= (guint32)(cell[0] == '1') << i;
        }
        sample.levels &= self->usable;
        for (LutSignal signal = 0; signal < LUT_N_SIGNALS; signal++) {
            gint column = self->capture->columns[signal];
            if (column >= MAX_CHANNELS || (column >= 0 && (self->usable >> column & 1) == 0)) {
                lut_report_add_at(self->capture->import->report, LUT_SEVERITY_ERROR, "syntax",
                                  rows->line, 0, "expected 0 or 1 in the column %s",
                                  (const char *)self->capture->names->pdata[column]);
                return FALSE;
            }
        }
        if (self->samples->len > 0 && sample.levels == last.levels)
            continue;
        for (guint i = 0; i < n && self->samples->len > 0; i++)
            self->edges[i] += (sample.levels ^ last.levels) >> i & 1;
        g_array_append_val(self->samples, sample);
        last = sample;
    } while (lut_csv_rows_next(rows));
    return TRUE;
}

static gboolean level(const Levels *self, guint index, gint column)
{
    return column >= 0 && (g_array_index(self->samples, Sample, index).levels >> column & 1) != 0;
}

static gboolean rises(const Levels *self, guint index, gint column)
{
    return level(self, index, column) && !level(self, index - 1, column);
}

/* The unassigned column among @allowed that changes most, and at least @least times; or -1. */
static gint busiest(const Levels *self, guint32 allowed, guint least)
{
    gint best = -1;
    for (LutSignal signal = 0; signal < LUT_N_SIGNALS; signal++)
        if (self->capture->columns[signal] >= 0)
            allowed &= ~(1U << self->capture->columns[signal]);
    for (gint i = 0; i < MAX_CHANNELS; i++)
        if (((allowed & self->usable) >> i & 1) != 0 && self->edges[i] >= least &&
            (best < 0 || self->edges[i] > self->edges[best]))
            best = i;
    return best;
}

/* The clock changes most. While it runs, chip select is always low, the data changes from bit to
 * bit, and D/C only from byte to byte. */
static void guess_columns(Levels *self, GString *guesses)
{
    static const char *const keys[] = {"clk", "mosi", "dc", "cs"};
    gint *columns = self->capture->columns;
    gboolean named[] = {columns[0] >= 0, columns[1] >= 0, columns[2] >= 0, columns[3] >= 0};
    if (!named[LUT_SIGNAL_CLOCK])
        columns[LUT_SIGNAL_CLOCK] = busiest(self, G_MAXUINT32, 16);
    guint32 ever_high = 0, ever_low = 0;
    for (guint i = 1; i < self->samples->len; i++) {
        if (!rises(self, i, columns[LUT_SIGNAL_CLOCK]))
            continue;
        ever_high |= g_array_index(self->samples, Sample, i).levels;
        ever_low |= ~g_array_index(self->samples, Sample, i).levels;
    }
    for (LutSignal signal = LUT_SIGNAL_DATA; signal <= LUT_SIGNAL_SELECT; signal++)
        if (!named[signal])
            columns[signal] = signal == LUT_SIGNAL_SELECT ? busiest(self, ~ever_high, 3)
                                                          : busiest(self, ever_high & ever_low, 4);
    for (LutSignal signal = 0; signal <= LUT_SIGNAL_SELECT; signal++)
        if (!named[signal] && columns[signal] >= 0)
            g_string_append_printf(guesses, "%s%s=%s", guesses->len > 0 ? ", " : "", keys[signal],
                                   (const char *)self->capture->names->pdata[columns[signal]]);
}

/* Returns the line of the first word that is cut short, or 0. */
static guint decode(Levels *self)
{
    LutCapture *capture = self->capture;
    const gint *columns = capture->columns;
    guint word_size = columns[LUT_SIGNAL_DC] >= 0 ? 8 : 9, word = 0, n_bits = 0, n_words = 0;
    for (guint i = 1; i < self->samples->len; i++) {
        guint line = g_array_index(self->samples, Sample, i).line;
        if (rises(self, i, columns[LUT_SIGNAL_RESET])) {
            lut_capture_flush(capture);
            lut_stream_reset(&capture->stream);
        }
        if (level(self, i, columns[LUT_SIGNAL_SELECT])) {
            /* Only the first word may be cut, by the start of the capture. */
            if (n_bits > 0 && n_words > 0)
                return line;
            word = n_bits = 0;
        } else if (rises(self, i, columns[LUT_SIGNAL_CLOCK])) {
            word = word << 1 | level(self, i, columns[LUT_SIGNAL_DATA]);
            if (++n_bits < word_size)
                continue;
            lut_capture_byte(capture, word & 0xFF,
                             word > 0xFF || level(self, i, columns[LUT_SIGNAL_DC]), line);
            n_words += capture->command->len > 0;
            word = n_bits = 0;
        }
    }
    /* Without chip select, nothing else shows that a bit was lost. */
    return n_bits > 0 && columns[LUT_SIGNAL_SELECT] < 0
               ? g_array_index(self->samples, Sample, self->samples->len - 1).line
               : 0;
}

void lut_capture_read_levels(LutCapture *capture, LutCsvRows *rows)
{
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    g_autoptr(GString) guesses = g_string_new(NULL);
    LutReport *report = capture->import->report;
    Levels self = {capture, samples};
    if (!read_samples(&self, rows))
        return;
    guess_columns(&self, guesses);
    if (capture->columns[LUT_SIGNAL_CLOCK] < 0 || capture->columns[LUT_SIGNAL_DATA] < 0) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-channel", NULL,
                       "no clock and data lines were found; name the columns as in --map clk=D0 "
                       "--map mosi=D1 --map dc=D2");
        return;
    }
    if (guesses->len > 0)
        lut_report_add(report, LUT_SEVERITY_NOTE, "import-assumed", NULL,
                       "channels assumed from how they change (--map overrides them): %s",
                       guesses->str);
    guint line = decode(&self);
    if (line > 0 && capture->columns[LUT_SIGNAL_DC] < 0)
        lut_report_add_at(
            report, LUT_SEVERITY_ERROR, "import-channel", line, 0,
            "the capture has no D/C line, and its words are not the 9 bits of 3-wire SPI: "
            "capture D/C too, or name it with --map dc=COLUMN");
    else if (line > 0)
        lut_report_add_at(report, LUT_SEVERITY_ERROR, "import-channel", line, 0,
                          "a byte is cut short here: sample at four times the clock or more, and "
                          "check the channels");
}
