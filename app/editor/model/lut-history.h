/* Undo and redo over the text of a project file. A step keeps only the part that changed, so the
 * history needs no limit. */
#pragma once

#include "lib/lut-edit.h"

typedef struct LutHistory LutHistory;

/* The functions that are given a text take it over. */
LutHistory *lut_history_new(char *text);
void lut_history_free(LutHistory *self);

const char *lut_history_text(const LutHistory *self);

/* Adds a step and forgets those that were undone, unless @text is no change. With @merge it
 * extends the last step, which goes if that leaves it empty. Returns whether a later call may
 * merge. @label must be static. */
gboolean lut_history_record(LutHistory *self, char *text, const char *label, gboolean merge,
                            const LutCursor *before, const LutCursor *after);

/* The label of the step that would be undone or redone, or NULL. */
const char *lut_history_undo_label(const LutHistory *self);
const char *lut_history_redo_label(const LutHistory *self);

/* There must be such a step. Returns where the cursor was then. */
LutCursor lut_history_undo(LutHistory *self);
LutCursor lut_history_redo(LutHistory *self);
