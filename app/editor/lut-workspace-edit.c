/* The actions that change the document. */
#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/lut-workspace-private.h"
#include "app/editor/views/lut-widgets.h"
#include "lib/lut-balance.h"
#include "lib/lut-words.h"

/* Those that are one operation of the library. */
static const struct {
    const char *name, *label;
    LutEditFunc func;
} operations[] = {
    {"add-stage", "Add Stage", lut_edit_add_stage},
    {"duplicate-stage", "Duplicate Stage", lut_edit_duplicate_stage},
    {"delete-stage", "Delete Stage", lut_edit_delete_stage},
    {"move-earlier", "Move Stage", lut_edit_move_earlier},
    {"move-later", "Move Stage", lut_edit_move_later},
    {"split-phase", "Split Phase", lut_edit_split_phase},
    {"split-segment", "Split Segment", lut_edit_split_segment},
    {"merge-colder", "Merge Segments", lut_edit_merge_colder},
    {"merge-warmer", "Merge Segments", lut_edit_merge_warmer},
    {"delete-segment", "Delete Segment", lut_edit_delete_block},
};

static gboolean is(GSimpleAction *action, const char *name)
{
    return g_str_equal(g_action_get_name(G_ACTION(action)), name);
}

static void on_operation(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    for (guint i = 0; i < G_N_ELEMENTS(operations); i++)
        if (is(action, operations[i].name))
            lut_document_apply(lut_view_document(self), operations[i].label, operations[i].func);
}

static void on_history(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    (is(action, "undo") ? lut_document_undo : lut_document_redo)(lut_view_document(self));
}

static void on_level(GSimpleAction *action, GVariant *level, gpointer self)
{
    lut_edit_set_level(lut_view_edit(self), g_variant_get_int32(level) & 3);
    lut_document_commit(lut_view_document(self), "Set Level", NULL);
}

static void on_linked(GSimpleAction *action, GVariant *value, gpointer self)
{
    lut_view_edit(self)->linked = g_variant_get_boolean(value);
    g_simple_action_set_state(action, value);
    lut_document_moved(lut_view_document(self));
}

static void on_mute(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    LutEdit *edit = lut_view_edit(self);
    if (is(action, "mute"))
        lut_edit_toggle_mute(edit);
    else
        memset(edit->cursor.muted, 0, sizeof(edit->cursor.muted));
    lut_document_moved(lut_view_document(self));
}

static void on_step_segment(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    LutEdit *edit = lut_view_edit(self);
    guint block = edit->cursor.block;
    lut_edit_go_to_block(edit, is(action, "next-segment") ? block + 1 : MAX(block, 1) - 1);
    lut_document_moved(lut_view_document(self));
}

/* The clipboard holds a small project as text, so it works between windows and text editors. */
static void on_copy(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    g_autoptr(LutProject) clip =
        (is(action, "copy-segment") ? lut_edit_copy_segment
                                    : lut_edit_copy_stage)(lut_view_edit(self));
    g_autofree char *text = lut_project_to_json(clip);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(self), text);
    if (is(action, "cut-stage"))
        lut_document_apply(lut_view_document(self), "Cut Stage", lut_edit_delete_stage);
}

static void paste(GObject *clipboard, GAsyncResult *result, LutDocument *given, gboolean segment)
{
    g_autoptr(LutDocument) document = given;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProject) clip =
        text != NULL ? lut_project_parse(text, lut_document_profiles(document), report) : NULL;
    g_autoptr(GError) error = NULL;
    if (clip == NULL)
        lut_document_notice(document, "the clipboard holds no stage or segment");
    else if ((segment ? lut_edit_paste_segment : lut_edit_paste_stage)(lut_document_edit(document),
                                                                       clip, &error))
        lut_document_commit(document, "Paste", NULL);
    else
        lut_document_notice(document, "%s", error->message);
}

static void paste_stage(GObject *clipboard, GAsyncResult *result, gpointer document)
{
    paste(clipboard, result, document, FALSE);
}

static void paste_segment(GObject *clipboard, GAsyncResult *result, gpointer document)
{
    paste(clipboard, result, document, TRUE);
}

static void on_paste(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(self), NULL,
                                  is(action, "paste-segment") ? paste_segment : paste_stage,
                                  g_object_ref(lut_view_document(self)));
}

static void on_balance(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    LutDocument *document = lut_view_document(self);
    LutEdit *edit = lut_view_edit(self);
    g_autofree guint *added = g_new0(guint, lut_project_n_blocks(edit->project));
    g_autoptr(GError) error = NULL;
    if (lut_cursor_has_muted(&edit->cursor)) {
        lut_document_notice(document, "unmute or delete the muted stages first");
        return;
    }
    if (is(action, "balance")
            ? !lut_balance_segment(edit->project, lut_edit_segment(edit), added, &error)
            : !lut_balance_project(edit->project, added, &error)) {
        lut_alert(self, "Not Balanced", error->message);
        return;
    }
    guint most = 0;
    for (guint i = 0; i < lut_project_n_blocks(edit->project); i++)
        most = MAX(most, added[i]);
    lut_document_commit(document, "Balance", NULL);
    if (most == 0)
        lut_document_notice(document, "it is balanced already");
    else
        lut_document_notice(document, "balanced, with %s%u more frame%s",
                            is(action, "balance") ? "" : "up to ", most, lut_plural(most));
}

static void on_scale(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_scale_dialog_present(LUT_WINDOW(gtk_widget_get_root(self)));
}

void lut_workspace_add_edit_actions(LutWorkspace *self)
{
    static const GActionEntry entries[] = {
        {"undo", on_history},
        {"redo", on_history},
        {"level", on_level, "i"},
        {"linked", NULL, NULL, "true", on_linked},
        {"mute", on_mute},
        {"unmute", on_mute},
        {"previous-segment", on_step_segment},
        {"next-segment", on_step_segment},
        {"cut-stage", on_copy},
        {"copy-stage", on_copy},
        {"copy-segment", on_copy},
        {"paste-stage", on_paste},
        {"paste-segment", on_paste},
        {"balance", on_balance},
        {"balance-all", on_balance},
        {"scale", on_scale},
    };
    GActionMap *map = G_ACTION_MAP(self->actions);
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), self);
    for (guint i = 0; i < G_N_ELEMENTS(operations); i++)
        g_action_map_add_action_entries(map, &(GActionEntry){operations[i].name, on_operation}, 1,
                                        self);
}

/* @names has spaces between. */
static void enable(LutWorkspace *self, gboolean enabled, const char *names)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    for (char **name = list; *name != NULL; name++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), *name)),
            enabled);
}

void lut_workspace_update_actions(LutWorkspace *self)
{
    LutDocument *document = lut_view_document(self);
    const LutEdit *edit = lut_view_edit(self);
    guint n_stages = lut_edit_continued(edit, edit->cursor.table).n_stages;
    guint block = edit->cursor.block, n_segments = edit->project->segments->len;
    enable(self, lut_document_undo_label(document) != NULL, "undo");
    enable(self, lut_document_redo_label(document) != NULL, "redo");
    enable(self, edit->cursor.table != LUT_TABLE_NONE,
           "add-stage paste-stage linked balance scale zoom-in zoom-out zoom-fit compare");
    enable(self, n_stages > 0,
           "duplicate-stage delete-stage cut-stage copy-stage split-phase level mute zoom-stage");
    enable(self, edit->cursor.stage > 0, "move-earlier");
    enable(self, edit->cursor.stage + 1 < n_stages, "move-later");
    enable(self, block < n_segments, "split-segment");
    enable(self, block > 0 && block < n_segments, "merge-colder");
    enable(self, block + 1 < n_segments, "merge-warmer");
    enable(self, block >= n_segments || n_segments > 1, "delete-segment");
}
