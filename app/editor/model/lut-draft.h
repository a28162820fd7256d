/* Unsaved work, kept in $XDG_STATE_HOME/lutc/drafts so that it outlives a crash.
 *
 * NAME.lut.json is the project. NAME.origin holds the path of its file, and is locked while an
 * editor has it: a draft whose lock can be taken was left behind. */
#pragma once

#include "app/editor/model/lut-document.h"

typedef struct LutDraft LutDraft;

/* Keeps a draft for as long as @document has unsaved changes. */
LutDraft *lut_draft_new(LutDocument *document);

/* Every draft that was left behind, as a LutDraft that the caller now owns. Its document is the
 * original file, where that still opens, with the draft as one step on top. One that cannot be
 * read stays where it is, with an error in @report. */
GPtrArray *lut_draft_recover(LutProfiles *profiles, LutReport *report);

LutDocument *lut_draft_document(const LutDraft *self);

/* Removes the draft: the work was saved or given up. */
void lut_draft_discard(LutDraft *self);

/* Brings the draft up to date, and leaves it to be recovered. */
void lut_draft_abandon(LutDraft *self);
