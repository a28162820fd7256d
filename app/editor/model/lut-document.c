#include <string.h>

#include "app/editor/model/lut-document-private.h"
#include "lib/lut-lint.h"

G_DEFINE_FINAL_TYPE(LutDocument, lut_document, G_TYPE_OBJECT)

static guint changed_signal, notice_signal;

static void forget_results(LutDocument *self)
{
    g_clear_pointer(&self->trial, lut_project_free);
    g_clear_pointer(&self->waveform, g_free);
    g_clear_pointer(&self->findings, lut_report_free);
}

static void finalize(GObject *object)
{
    LutDocument *self = LUT_DOCUMENT(object);
    forget_results(self);
    lut_document_end_gesture(self);
    lut_project_free(self->edit.project);
    lut_history_free(self->history);
    g_free(self->path);
    g_free(self->saved_text);
    g_clear_pointer(&self->on_disk, g_bytes_unref);
    g_clear_object(&self->monitor);
    G_OBJECT_CLASS(lut_document_parent_class)->finalize(object);
}

static void lut_document_class_init(LutDocumentClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    changed_signal = g_signal_new("changed", LUT_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    notice_signal = g_signal_new("notice", LUT_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void lut_document_init(LutDocument *self)
{
    self->playhead = LUT_PLAYHEAD_END;
}

void lut_document_announce(LutDocument *self, LutChange change)
{
    const LutCursor *cursor = &self->edit.cursor;
    lut_edit_clamp(&self->edit);
    if (self->panel != self->edit.project->panel || self->mode != self->edit.project->mode)
        change |= LUT_CHANGE_SHAPE;
    if ((change & LUT_CHANGE_PROJECT) != 0 || cursor->block != self->cursor.block ||
        memcmp(cursor->muted, self->cursor.muted, sizeof(cursor->muted)) != 0) {
        change |= LUT_CHANGE_TRIAL | LUT_CHANGE_CURSOR;
        forget_results(self);
    }
    self->cursor = *cursor;
    self->panel = self->edit.project->panel;
    self->mode = self->edit.project->mode;
    g_signal_emit(self, changed_signal, 0, change);
}

LutDocument *lut_document_new(LutProfiles *profiles, LutProject *project)
{
    LutDocument *self = g_object_new(LUT_TYPE_DOCUMENT, NULL);
    self->profiles = profiles;
    self->edit = (LutEdit){project, {lut_project_index_at(project, LUT_ROOM_CELSIUS)}, TRUE};
    /* The first lane after VCOM, which is mostly flat. */
    LutTableId ids[LUT_N_TABLES];
    if (lut_edit_lanes(&self->edit, ids) > 1 && ids[0] == LUT_TABLE_VCOM)
        self->edit.cursor.table = ids[1];
    self->history = lut_history_new(lut_project_to_json(project));
    lut_document_announce(self, LUT_CHANGE_ALL);
    return self;
}

LutProfiles *lut_document_profiles(LutDocument *self)
{
    return self->profiles;
}

LutEdit *lut_document_edit(LutDocument *self)
{
    return &self->edit;
}

const char *lut_document_text(LutDocument *self)
{
    return lut_history_text(self->history);
}

void lut_document_commit(LutDocument *self, const char *label, gconstpointer gesture)
{
    char *text = lut_project_to_json(self->edit.project);
    gboolean changed = !g_str_equal(text, lut_document_text(self));
    gboolean merge = gesture != NULL && gesture == self->gesture;
    gboolean open =
        lut_history_record(self->history, text, label, merge, &self->cursor, &self->edit.cursor);
    if (!merge || !open)
        lut_document_end_gesture(self);
    self->gesture = open ? gesture : NULL;
    lut_document_announce(self, changed ? LUT_CHANGE_PROJECT : LUT_CHANGE_CURSOR);
}

void lut_document_end_gesture(LutDocument *self)
{
    self->gesture = NULL;
    g_clear_pointer(&self->before_gesture, lut_project_free);
}

void lut_document_moved(LutDocument *self)
{
    lut_document_end_gesture(self);
    lut_document_announce(self, LUT_CHANGE_CURSOR);
}

gboolean lut_document_apply(LutDocument *self, const char *label, LutEditFunc func)
{
    g_autoptr(GError) error = NULL;
    if (!func(&self->edit, &error)) {
        lut_document_notice(self, "%s", error->message);
        return FALSE;
    }
    lut_document_commit(self, label, NULL);
    return TRUE;
}

void lut_document_replace(LutDocument *self, const char *label, LutProject *project)
{
    lut_project_free(self->edit.project);
    self->edit.project = project;
    memset(self->edit.cursor.muted, 0, sizeof(self->edit.cursor.muted));
    lut_document_commit(self, label, NULL);
}

void lut_document_notice(LutDocument *self, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_signal_emit(self, notice_signal, 0, text);
}

const char *lut_document_undo_label(LutDocument *self)
{
    return lut_history_undo_label(self->history);
}

const char *lut_document_redo_label(LutDocument *self)
{
    return lut_history_redo_label(self->history);
}

static LutProject *read_history(LutDocument *self)
{
    g_autoptr(LutReport) report = lut_report_new();
    LutProject *project = lut_project_parse(lut_document_text(self), self->profiles, report);
    /* The history holds only what the writer wrote. */
    g_return_val_if_fail(project != NULL, lut_project_copy(self->edit.project));
    return project;
}

static void set_project(LutDocument *self, LutProject *project)
{
    lut_project_free(self->edit.project);
    self->edit.project = project;
}

void lut_document_rewind_gesture(LutDocument *self, gconstpointer gesture)
{
    if (gesture != self->gesture)
        return;
    if (self->before_gesture == NULL) {
        lut_history_undo(self->history);
        self->before_gesture = read_history(self);
        lut_history_redo(self->history);
    }
    set_project(self, lut_project_copy(self->before_gesture));
}

static void restore(LutDocument *self, LutCursor cursor)
{
    set_project(self, read_history(self));
    self->edit.cursor = cursor;
    lut_document_end_gesture(self);
    lut_document_announce(self, LUT_CHANGE_PROJECT);
}

void lut_document_undo(LutDocument *self)
{
    if (lut_document_undo_label(self) != NULL)
        restore(self, lut_history_undo(self->history));
}

void lut_document_redo(LutDocument *self)
{
    if (lut_document_redo_label(self) != NULL)
        restore(self, lut_history_redo(self->history));
}

const LutProject *lut_document_trial(LutDocument *self)
{
    if (self->trial == NULL)
        self->trial = lut_edit_trial(&self->edit);
    return self->trial;
}

const LutWaveform *lut_document_waveform(LutDocument *self)
{
    if (self->waveform == NULL) {
        const LutProject *trial = lut_document_trial(self);
        self->waveform = g_new(LutWaveform, 1);
        lut_project_waveform(trial, lut_project_block(trial, self->edit.cursor.block, NULL),
                             self->waveform);
    }
    return self->waveform;
}

const LutReport *lut_document_findings(LutDocument *self)
{
    if (self->findings == NULL) {
        self->findings = lut_report_new();
        lut_lint(lut_document_trial(self), NULL, self->findings);
    }
    return self->findings;
}

guint lut_document_playhead(LutDocument *self)
{
    return self->playhead;
}

void lut_document_set_playhead(LutDocument *self, guint frame)
{
    if (frame >= lut_waveform_frames(lut_document_waveform(self)))
        frame = LUT_PLAYHEAD_END;
    if (frame == self->playhead)
        return;
    self->playhead = frame;
    lut_document_announce(self, LUT_CHANGE_PLAYHEAD);
}
