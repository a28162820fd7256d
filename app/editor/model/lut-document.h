/* An open project: its cursor, its history and its file. It needs no display.
 *
 * To change it, work on lut_document_edit() and then call lut_document_commit(), or
 * lut_document_moved() if only the cursor changed.
 *
 * Signals: "changed" (LutChange), and "notice" (text) for something to tell the user. */
#pragma once

#include <gio/gio.h>

#include "formats/lut-project-file.h"
#include "lib/lut-edit-project.h"
#include "lib/lut-waveform.h"

typedef enum {
    LUT_CHANGE_CURSOR = 1 << 0,
    LUT_CHANGE_TRIAL = 1 << 1,   /* the project, the cursor's block or what is muted */
    LUT_CHANGE_PROJECT = 1 << 2, /* what would be saved */
    LUT_CHANGE_SHAPE = 1 << 3,   /* the panel or the mode */
    LUT_CHANGE_FILE = 1 << 4,    /* the path, or what is on disk */
    LUT_CHANGE_PLAYHEAD = 1 << 5,
    LUT_CHANGE_ALL = (1 << 6) - 1,
} LutChange;

#define LUT_PLAYHEAD_END G_MAXUINT

#define LUT_TYPE_DOCUMENT (lut_document_get_type())
G_DECLARE_FINAL_TYPE(LutDocument, lut_document, LUT, DOCUMENT, GObject)

/* Takes over @project, which has no file yet. @profiles must outlive the document. */
LutDocument *lut_document_new(LutProfiles *profiles, LutProject *project);
LutDocument *lut_document_open(LutProfiles *profiles, const char *path, GError **error);

LutProfiles *lut_document_profiles(LutDocument *self);
LutEdit *lut_document_edit(LutDocument *self);
const char *lut_document_text(LutDocument *self);

/* Makes the edits so far one step, named by the static @label. Commits in a row with the same
 * @gesture, unless that is NULL, are one step until lut_document_end_gesture(). */
void lut_document_commit(LutDocument *self, const char *label, gconstpointer gesture);
void lut_document_end_gesture(LutDocument *self);
void lut_document_moved(LutDocument *self);

/* Puts the project back as it was before @gesture, if that is under way, for a commit that is to
 * follow at once. Linked timing needs this: a count on the way may equal another lane's. */
void lut_document_rewind_gesture(LutDocument *self, gconstpointer gesture);

/* Runs one of the lut_edit_*() operations, and commits it or gives notice of its error. */
typedef gboolean (*LutEditFunc)(LutEdit *edit, GError **error);
gboolean lut_document_apply(LutDocument *self, const char *label, LutEditFunc func);

/* Takes over @project in place of the present one, as a step that can be undone. */
void lut_document_replace(LutDocument *self, const char *label, LutProject *project);

void lut_document_notice(LutDocument *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* NULL where there is nothing to undo or redo. */
const char *lut_document_undo_label(LutDocument *self);
const char *lut_document_redo_label(LutDocument *self);
void lut_document_undo(LutDocument *self);
void lut_document_redo(LutDocument *self);

/* The project without its muted stages, the waveform of the cursor's block in it, and the findings
 * about it. Each lasts until the next change. */
const LutProject *lut_document_trial(LutDocument *self);
const LutWaveform *lut_document_waveform(LutDocument *self);
const LutReport *lut_document_findings(LutDocument *self);

/* The frame that the preview shows. */
guint lut_document_playhead(LutDocument *self);
void lut_document_set_playhead(LutDocument *self, guint frame);

/* NULL until the first save. */
const char *lut_document_path(LutDocument *self);
/* The name of its file, or else its own. */
char *lut_document_title(LutDocument *self);
gboolean lut_document_is_modified(LutDocument *self);

/* On failure the old file stays, and so does the document's path. */
gboolean lut_document_save(LutDocument *self, const char *path, GError **error);

/* Whether the file now differs from what was last read, saved or ignored. Reads it again. */
gboolean lut_document_check_disk(LutDocument *self);
/* The last answer to that, which a monitor keeps fresh. */
gboolean lut_document_is_stale(LutDocument *self);
void lut_document_ignore_disk(LutDocument *self);
/* For work that began from an earlier content of the file than was opened. */
void lut_document_mark_stale(LutDocument *self);
gboolean lut_document_reload(LutDocument *self, GError **error);
