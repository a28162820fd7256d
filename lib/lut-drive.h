/* The voltage across a pixel: its table less the VCOM table, VCOM_DC aside. All in integers.
 *
 * A table that has ended rests at ground until the longest one ends. While either side floats
 * there is no drive, and a rail whose code has no defined value counts as 0 V. */
#pragma once

#include "lib/lut-waveform.h"

/* Frames during which neither the pixel's level nor VCOM changes. */
typedef struct {
    guint frames;
    gint mv;       /* positive drives towards black */
    gint steps;    /* the same with VDH as 1, VDL as -1 and VDHR as 0 */
    gboolean vdhr; /* the pixel is driven from VDHR */
} LutRun;

typedef struct {
    const LutTable *table;
    guint n_live, stage, pass, phase;
    guint left; /* frames of this phase */
} LutDriveCursor;

/* Private; start one with lut_drive_iter_init(). */
typedef struct {
    const LutWaveform *waveform;
    LutTableId id;
    LutDriveCursor own, vcom;
    guint left; /* frames of the refresh */
} LutDriveIter;

/* Walks table @id to the end of the refresh. LUT_TABLE_NONE is a pixel held at ground, and
 * LUT_TABLE_VCOM gives the levels of VCOM itself. */
void lut_drive_iter_init(LutDriveIter *self, const LutWaveform *waveform, LutTableId id);
gboolean lut_drive_iter_next(LutDriveIter *self, LutRun *run);

/* The voltage of @level in a @stage of table @id, against ground; 0 where it floats. */
gint lut_drive_level_mv(const LutWaveform *waveform, LutTableId id, guint stage, LutLevel level);

/* The sum over a refresh. */
typedef struct {
    gint64 mv_frames; /* 0: DC-balanced */
    gint64 frames;    /* those at VDH less those at VDL */
} LutNetDrive;

LutNetDrive lut_drive_net(const LutWaveform *waveform, LutTableId id);

/* @mv_frames in volt-seconds, for showing; 0 if the frame rate is undefined. */
double lut_drive_volt_seconds(const LutWaveform *waveform, gint64 mv_frames);

/* "+4.5 V·s (+15 frames)", or "0". */
char *lut_drive_format(const LutWaveform *waveform, LutNetDrive net);

/* The table that takes a pixel @from one colour @to another under the waveform's data polarity,
 * or LUT_TABLE_NONE if the pixel is held at ground. */
LutTableId lut_drive_table(const LutWaveform *waveform, LutColor from, LutColor to);

/* The colours that the waveform's mode shows: LutColor values below this. */
guint lut_drive_n_colors(const LutWaveform *waveform);

/* Whether table @id drives some pixel that keeps its colour, so that its net drive must be 0. */
gboolean lut_drive_is_static(const LutWaveform *waveform, LutTableId id);

/* Whether table @id drives any pixel. */
gboolean lut_drive_is_used(const LutWaveform *waveform, LutTableId id);
