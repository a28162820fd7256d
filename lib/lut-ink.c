/* A bounded integrator with soft ends and a decaying remnant. The constants are round numbers
 * under which the waveforms of public drivers end where their authors meant them to. */
#include "lib/lut-ink.h"

#include <math.h>

/* A push of 1 crosses the whole range in SWING_S. */
#define UNIT_PUSH_MV 15000.0
#define SWING_S 0.15
#define RED_SWING_S 1.0
/* A held push builds up a charge that cancels this much of it, and helps the next reversal. */
#define REMNANT_SHARE 0.25
#define REMNANT_S 0.15
/* For a frame rate whose code has no defined value. */
#define FALLBACK_HZ 50.0

#define RED_LIGHTNESS 30.0
/* The eye adapts to a panel's white, so on a screen the ends are drawn further apart. */
#define SHOWN_BLACK 30.0
#define SHOWN_WHITE 236.0

typedef struct {
    LutInk ink;
    double remnant;
} Pixel;

LutInk lut_ink_of(LutColor color)
{
    return (LutInk){.white = color != LUT_COLOR_BLACK, .red = color == LUT_COLOR_RED};
}

/* Speed falls with the root of the @distance left: unlike an exponential, this arrives. */
static double approach(double distance, double swings)
{
    double root = fmax(sqrt(distance) - fmax(swings, 0), 0);
    return fmin(root * root, distance);
}

static void advance(Pixel *pixel, const LutRun *run, gboolean has_red, double seconds)
{
    double push = copysign(sqrt(ABS(run->mv) / UNIT_PUSH_MV), run->mv);
    double settled = REMNANT_SHARE * push, excess = pixel->remnant - settled;
    double decay = exp(-seconds / REMNANT_S);
    double swings = ((push - settled) * seconds - excess * REMNANT_S * (1 - decay)) / SWING_S;
    pixel->remnant = settled + excess * decay;

    LutInk *ink = &pixel->ink;
    if (run->mv > 0 && run->vdhr && has_red) {
        ink->red = 1 - approach(1 - ink->red, seconds / RED_SWING_S);
    } else if (run->mv > 0) {
        ink->white = approach(ink->white, swings);
        ink->red = approach(ink->red, swings);
    } else if (run->mv < 0) {
        ink->white = 1 - approach(1 - ink->white, -swings);
        ink->red = approach(ink->red, -swings);
    }
}

void lut_ink_trace(LutInk *self, const LutWaveform *waveform, LutTableId id, LutInk *samples,
                   guint n_samples)
{
    gint rate = waveform->values[LUT_SETTING_RATE];
    double hz = rate > 0 ? rate / 1000.0 : FALLBACK_HZ;
    double spacing = n_samples > 1 ? (double)lut_waveform_frames(waveform) / (n_samples - 1) : 0;
    gboolean has_red = waveform->mode == LUT_MODE_BWR;
    Pixel pixel = {.ink = *self};
    guint frame = 0, taken = 0;

    LutDriveIter iter;
    LutRun run;
    lut_drive_iter_init(&iter, waveform, id);
    for (; lut_drive_iter_next(&iter, &run); frame += run.frames) {
        /* Samples are taken from a copy, so that asking for them cannot change the result. */
        for (; taken + 1 < n_samples && taken * spacing < frame + run.frames; taken++) {
            Pixel then = pixel;
            advance(&then, &run, has_red, (taken * spacing - frame) / hz);
            samples[taken] = then.ink;
        }
        advance(&pixel, &run, has_red, run.frames / hz);
    }
    *self = pixel.ink;
    while (taken < n_samples)
        samples[taken++] = pixel.ink;
}

void lut_ink_apply(LutInk *self, const LutWaveform *waveform, LutTableId id)
{
    lut_ink_trace(self, waveform, id, NULL, 0);
}

static double mix(double from, double to, double share)
{
    return from + (to - from) * share;
}

double lut_ink_lightness(const LutInk *self)
{
    return mix(mix(LUT_INK_BLACK_LIGHTNESS, LUT_INK_WHITE_LIGHTNESS, self->white), RED_LIGHTNESS,
               self->red);
}

void lut_ink_rgb(const LutInk *self, guint8 rgb[3])
{
    static const guint8 red[3] = {190, 36, 40};
    for (guint i = 0; i < 3; i++)
        rgb[i] = (guint8)lround(mix(mix(SHOWN_BLACK, SHOWN_WHITE, self->white), red[i], self->red));
}
