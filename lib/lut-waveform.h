/* From a project to what the chip runs. Register values stack up in one order everywhere: the
 * controller's reset values, the panel's set-up, the project's overrides, the segment. */
#pragma once

#include "lib/lut-project.h"

/* One refresh, with nothing left to default. */
typedef struct {
    const LutController *controller;
    LutMode mode;
    gint values[LUT_N_SETTINGS]; /* LUT_UNSET where the controller or its code has none */
    LutTable tables[LUT_N_TABLES];
    guint polarity; /* the first index of LutModeInfo.polarity */
} LutWaveform;

/* The registers for running @segment from @source, the LUTs among them. With a NULL @segment,
 * what an absent value falls back to. Values that the chip cannot make keep their defaults. */
void lut_project_registers(const LutProject *self, const LutSegment *segment, LutSource source,
                           LutRegisters *registers);

/* The waveform of a @segment that is not raw, as the chip would run it from its registers. */
void lut_project_waveform(const LutProject *self, const LutSegment *segment, LutWaveform *waveform);

/* The waveform that @registers hold. */
void lut_waveform_from_registers(LutWaveform *self, const LutController *controller,
                                 const LutRegisters *registers);

/* Stores the value of @code in @segment, and the code too if the value alone would not give it. */
void lut_segment_set_code(LutSegment *segment, const LutController *controller, LutSettingId id,
                          guint code);

/* The frames of the longest table, which set the refresh time; the border does not count.
 * Where a level byte of FF stops the refresh, the frames up to there. */
guint lut_waveform_frames(const LutWaveform *self);

/* The time of @frames at the waveform's rate; 0 if the rate is undefined. */
guint64 lut_waveform_time_us(const LutWaveform *self, guint64 frames);

/* "102 frames at 50 Hz, 2040 ms". */
char *lut_waveform_format_time(const LutWaveform *self);
