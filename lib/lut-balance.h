/* Adds the least drive that clears dc-static and dc-loop. It goes in as new stages before the
 * final drive, at one moment in every table, so that the tables stay in step. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-project.h"

/* Balances @segment, which runs with the registers of @project. *@added_frames, if given, gets how
 * much longer the refresh became: 0 if it was balanced or raw, and so is unchanged. On failure the
 * error says why, and @segment is unchanged. */
gboolean lut_balance_segment(const LutProject *project, LutSegment *segment, guint *added_frames,
                             GError **error);

/* Balances every segment and backup, or else none. @added_frames, if given, has room for
 * lut_project_n_blocks() counts. */
gboolean lut_balance_project(LutProject *project, guint *added_frames, GError **error);
