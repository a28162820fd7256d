/* Changing the stages of a project, one step at a time, at a cursor.
 *
 * A lane is a table that the project's mode has. While timing is linked, a change of frames or
 * repeats reaches every lane whose stage is timed like the one at the cursor, and stages are
 * added, removed, moved and muted in all lanes together. The border serves every segment, so it is
 * never linked. An operation that fails changes nothing. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-project.h"

typedef struct {
    guint block;      /* as in lut_project_block() */
    LutTableId table; /* LUT_TABLE_NONE where the block has no lanes */
    guint stage, phase;
    guint32 muted[LUT_N_TABLES]; /* a bit for each stage of this block that a trial leaves out */
} LutCursor;

typedef struct {
    LutProject *project;
    LutCursor cursor;
    gboolean linked;
} LutEdit;

/* Moves the cursor to the nearest place that exists. */
void lut_edit_clamp(LutEdit *self);

LutSegment *lut_edit_segment(const LutEdit *self);
LutTable *lut_edit_table(const LutEdit *self, LutTableId id);

/* Fills @ids, and returns how many lanes there are. */
guint lut_edit_lanes(const LutEdit *self, LutTableId ids[LUT_N_TABLES]);

/* Table @id, continued at ground with the timing of the lane that has the most stages. The cursor
 * may stand on a stage that was added so, and an edit there makes it real. */
LutTable lut_edit_continued(const LutEdit *self, LutTableId id);

/* Whether a change of timing in @stage of the cursor's lane would reach lane @id. */
gboolean lut_edit_shares_timing(const LutEdit *self, LutTableId id, guint stage);

/* These do nothing where there is no stage. Counts are clamped to what a stage holds. */
void lut_edit_set_level(LutEdit *self, LutLevel level);
void lut_edit_set_frames(LutEdit *self, gint frames);
void lut_edit_set_repeat(LutEdit *self, gint repeat);

/* Halves the phase, using up one of the stage that has no frames. */
gboolean lut_edit_split_phase(LutEdit *self, GError **error);

/* Whether an option has a bit for each stage. Those bits move with linked stages. */
gboolean lut_setting_is_per_stage(LutSettingId id);

/* New stages go after the cursor, and the cursor goes to them. */
gboolean lut_edit_add_stage(LutEdit *self, GError **error);
gboolean lut_edit_duplicate_stage(LutEdit *self, GError **error);
gboolean lut_edit_delete_stage(LutEdit *self, GError **error);
gboolean lut_edit_move_earlier(LutEdit *self, GError **error);
gboolean lut_edit_move_later(LutEdit *self, GError **error);

/* A project that holds just the stage at the cursor. Pasting takes the first stage of each lane,
 * and a stage copied from a single lane goes into the cursor's. */
LutProject *lut_edit_copy_stage(const LutEdit *self);
gboolean lut_edit_paste_stage(LutEdit *self, const LutProject *clip, GError **error);

void lut_edit_toggle_mute(LutEdit *self);
gboolean lut_cursor_is_muted(const LutCursor *self, LutTableId id, guint stage);
gboolean lut_cursor_has_muted(const LutCursor *self);

/* A copy of the project without the muted stages. */
LutProject *lut_edit_trial(const LutEdit *self);

/* Where a stage that is not muted stands in the trial. */
guint lut_cursor_trial_stage(const LutCursor *self, LutTableId id, guint stage);

/* The other way round. */
guint lut_cursor_real_stage(const LutCursor *self, LutTableId id, guint trial_stage);
