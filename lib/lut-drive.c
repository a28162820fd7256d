#include "lib/lut-drive.h"

#include <math.h>

#include "lib/lut-planes.h"
#include "lib/lut-words.h"

static gint rail(const LutWaveform *waveform, LutSettingId id)
{
    return waveform->values[id] != LUT_UNSET ? waveform->values[id] : 0;
}

static gboolean floats(const LutWaveform *waveform, LutTableId id, LutLevel level)
{
    return level == LUT_LEVEL_EXTRA && (id == LUT_TABLE_VCOM || waveform->controller->extra_floats);
}

gint lut_drive_level_mv(const LutWaveform *waveform, LutTableId id, guint stage, LutLevel level)
{
    if (level == LUT_LEVEL_GROUND || floats(waveform, id, level))
        return 0;
    if (level == LUT_LEVEL_EXTRA)
        return rail(waveform, LUT_SETTING_VDHR);
    /* High-voltage VCOM swings between the gate rails. */
    if (id == LUT_TABLE_VCOM && (rail(waveform, LUT_SETTING_VCOM_HV) != 0 ||
                                 ((guint)rail(waveform, LUT_SETTING_CHV) >> stage & 1) != 0))
        return rail(waveform, LUT_SETTING_VGH) * (level == LUT_LEVEL_HIGH ? 1 : -1);
    return rail(waveform, level == LUT_LEVEL_HIGH ? LUT_SETTING_VDH : LUT_SETTING_VDL);
}

/* Moves on to the next phase that has frames. */
static void cursor_settle(LutDriveCursor *self)
{
    while (self->left == 0 && self->stage < self->n_live) {
        if (++self->phase == LUT_N_PHASES) {
            self->phase = 0;
            if (++self->pass == self->table->stages[self->stage].repeat) {
                self->pass = 0;
                self->stage++;
            }
        }
        if (self->stage < self->n_live)
            self->left = self->table->stages[self->stage].frames[self->phase];
    }
    if (self->left == 0)
        self->left = G_MAXUINT;
}

static void cursor_init(LutDriveCursor *self, const LutTable *table)
{
    *self = (LutDriveCursor){.table = table, .n_live = table != NULL ? lut_table_n_live(table) : 0};
    if (self->n_live > 0)
        self->left = table->stages[0].frames[0];
    cursor_settle(self);
}

static LutLevel cursor_level(const LutDriveCursor *self)
{
    return self->stage < self->n_live ? self->table->stages[self->stage].levels[self->phase]
                                      : LUT_LEVEL_GROUND;
}

static void cursor_skip(LutDriveCursor *self, guint frames)
{
    self->left -= frames;
    cursor_settle(self);
}

void lut_drive_iter_init(LutDriveIter *self, const LutWaveform *waveform, LutTableId id)
{
    self->waveform = waveform;
    self->id = id;
    self->left = lut_waveform_frames(waveform);
    cursor_init(&self->own, id != LUT_TABLE_NONE ? &waveform->tables[id] : NULL);
    cursor_init(&self->vcom, id != LUT_TABLE_VCOM ? &waveform->tables[LUT_TABLE_VCOM] : NULL);
}

gboolean lut_drive_iter_next(LutDriveIter *self, LutRun *run)
{
    static const gint steps[4] = {[LUT_LEVEL_HIGH] = 1, [LUT_LEVEL_LOW] = -1};
    if (self->left == 0)
        return FALSE;
    const LutWaveform *waveform = self->waveform;
    LutLevel own = cursor_level(&self->own), vcom = cursor_level(&self->vcom);
    *run = (LutRun){.frames = MIN(self->own.left, self->vcom.left)};
    run->frames = MIN(run->frames, self->left);
    /* The border's code 00 follows VCOM, where that of a pixel is ground. */
    gboolean follows = self->id == LUT_TABLE_BORDER && own == LUT_LEVEL_GROUND;
    if (!follows && !floats(waveform, self->id, own) && !floats(waveform, LUT_TABLE_VCOM, vcom)) {
        run->mv = lut_drive_level_mv(waveform, self->id, self->own.stage, own) -
                  lut_drive_level_mv(waveform, LUT_TABLE_VCOM, self->vcom.stage, vcom);
        run->steps = steps[own] - steps[vcom];
        run->vdhr = own == LUT_LEVEL_EXTRA;
    }
    self->left -= run->frames;
    cursor_skip(&self->own, run->frames);
    cursor_skip(&self->vcom, run->frames);
    return TRUE;
}

LutNetDrive lut_drive_net(const LutWaveform *waveform, LutTableId id)
{
    LutNetDrive net = {0};
    LutDriveIter iter;
    LutRun run;
    lut_drive_iter_init(&iter, waveform, id);
    while (lut_drive_iter_next(&iter, &run)) {
        net.mv_frames += (gint64)run.mv * run.frames;
        net.frames += (gint64)run.steps * run.frames;
    }
    return net;
}

double lut_drive_volt_seconds(const LutWaveform *waveform, gint64 mv_frames)
{
    gint rate = waveform->values[LUT_SETTING_RATE];
    return rate > 0 ? (double)mv_frames / rate : 0;
}

char *lut_drive_format(const LutWaveform *waveform, LutNetDrive net)
{
    if (net.mv_frames == 0 && net.frames == 0)
        return g_strdup("0");
    gint64 milli = llround(1000 * lut_drive_volt_seconds(waveform, net.mv_frames));
    return g_strdup_printf("%s%s V·s (%s%" G_GINT64_FORMAT " frame%s)", milli > 0 ? "+" : "",
                           lut_milli(milli).text, net.frames > 0 ? "+" : "", net.frames,
                           lut_plural(ABS(net.frames)));
}

LutTableId lut_drive_table(const LutWaveform *waveform, LutColor from, LutColor to)
{
    if (!waveform->controller->modes[waveform->mode].present)
        return LUT_TABLE_NONE;
    for (guint code = 0; code < LUT_N_CODES; code++)
        if (lut_planes_color(waveform, code) == to &&
            (!lut_planes_have_old(waveform) || (lut_planes_old_color(waveform, code) ==
                                                LUT_COLOR_WHITE) == (from == LUT_COLOR_WHITE)))
            return lut_planes_tables(waveform)[code];
    return LUT_TABLE_NONE;
}

guint lut_drive_n_colors(const LutWaveform *waveform)
{
    return waveform->mode == LUT_MODE_BWR ? LUT_COLOR_RED + 1 : LUT_COLOR_WHITE + 1;
}

gboolean lut_drive_is_static(const LutWaveform *waveform, LutTableId id)
{
    for (LutColor color = 0; color < lut_drive_n_colors(waveform); color++)
        if (lut_drive_table(waveform, color, color) == id)
            return TRUE;
    return FALSE;
}

gboolean lut_drive_is_used(const LutWaveform *waveform, LutTableId id)
{
    return lut_drive_is_static(waveform, id) ||
           lut_drive_table(waveform, LUT_COLOR_BLACK, LUT_COLOR_WHITE) == id ||
           lut_drive_table(waveform, LUT_COLOR_WHITE, LUT_COLOR_BLACK) == id;
}
