/* Adds the least drive that clears dc-static and dc-loop. It goes in at the very start, where it
 * is furthest from the final drive, and the other tables rest meanwhile and so stay in step. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-waveform.h"

/* Balances @segment, which runs with the registers of @project. *@added_frames, if given, gets how
 * much longer the refresh became: 0 if it was balanced or raw, and so is unchanged. On failure the
 * error says why, and @segment is unchanged. */
gboolean lut_balance_segment(const LutProject *project, LutSegment *segment, guint *added_frames,
                             GError **error);

/* Balances every segment and backup, or else none. @added_frames, if given, has room for
 * lut_project_n_blocks() counts. */
gboolean lut_balance_project(LutProject *project, guint *added_frames, GError **error);

#define LUT_BALANCE_MAX_RULES 4

/* The net drives of these tables must add up to 0. */
typedef struct {
    LutTableId table;
    LutTableId partner; /* or LUT_TABLE_NONE */
} LutBalanceRule;

/* The rules behind dc-static, and then the one behind dc-loop. Returns their number. */
guint lut_balance_rules(const LutWaveform *waveform, LutBalanceRule rules[LUT_BALANCE_MAX_RULES]);

/* By how much @waveform breaks @rule, in millivolt-frames. */
gint64 lut_balance_excess(const LutWaveform *waveform, LutBalanceRule rule);

/* Like lut_balance_segment(), for some of its rules only. */
gboolean lut_balance_apply(const LutProject *project, LutSegment *segment,
                           const LutBalanceRule *rules, guint n_rules, guint *added_frames,
                           GError **error);
