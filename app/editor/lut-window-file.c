/* Opening, saving and closing. */
#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/lut-application.h"
#include "app/editor/lut-recent.h"
#include "app/editor/lut-shortcuts.h"
#include "app/editor/lut-window-private.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-dump.h"
#include "formats/lut-file.h"

#define EXTENSION ".lut.json"

static gboolean present_if_open(LutWindow *self, const char *path)
{
    for (GList *item = gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(self)));
         item != NULL; item = item->next) {
        LutDocument *document = LUT_IS_WINDOW(item->data) ? lut_window_document(item->data) : NULL;
        if (document != NULL && g_strcmp0(lut_document_path(document), path) == 0) {
            gtk_window_present(item->data);
            return TRUE;
        }
    }
    return FALSE;
}

void lut_window_open(LutWindow *self, const char *path)
{
    if (present_if_open(self, path))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) content = lut_file_read(path, &error);
    if (content != NULL && !g_str_has_suffix(path, EXTENSION) && !lut_dump_is_project(content)) {
        lut_import_dialog_present(self, path, content);
        return;
    }
    g_autoptr(LutDocument) document =
        content != NULL ? lut_document_open(lut_application_profiles(), path, &error) : NULL;
    if (document == NULL) {
        lut_alert(self, "The File Could Not Be Opened", error->message);
        return;
    }
    lut_window_adopt(self, lut_draft_new(document));
    lut_recent_add(lut_document_path(document));
}

void lut_window_open_file(LutWindow *self, GFile *file)
{
    if (g_file_peek_path(file) != NULL)
        lut_window_open(self, g_file_peek_path(file));
    else
        lut_alert(self, "Not a Local File", "only files in mounted folders can be opened");
}

char *lut_window_suggest_path(LutWindow *self, const char *extension)
{
    LutDocument *document = lut_window_document(self);
    const char *path = lut_document_path(document);
    const char *name = lut_document_edit(document)->project->name;
    g_autofree char *stem = path != NULL
                                ? g_strdup(path)
                                : g_strdelimit(g_strdup(*name ? name : "waveform"), "/ ", '-');
    if (g_str_has_suffix(stem, EXTENSION))
        stem[strlen(stem) - strlen(EXTENSION)] = '\0';
    return g_strconcat(stem, extension, NULL);
}

static void close_now(LutWindow *self)
{
    g_clear_pointer(&self->draft, lut_draft_discard);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void save_to(gpointer window, const char *path)
{
    LutWindow *self = window;
    g_autoptr(GError) error = NULL;
    if (!lut_document_save(lut_window_document(self), path, &error)) {
        g_autofree char *message = g_strconcat(
            error->message, "\n\nNothing on disk has changed, and your work is still here.", NULL);
        lut_alert(self, "The File Could Not Be Saved", message);
        return;
    }
    lut_recent_add(lut_document_path(lut_window_document(self)));
    if (self->close_after_save)
        close_now(self);
}

static void save_as(LutWindow *self)
{
    g_autofree char *suggestion = lut_window_suggest_path(self, EXTENSION);
    lut_choose_file(self, "Save Project", LUT_PROJECT_PATTERN, suggestion, save_to, self);
}

/* An answer may close the parent, which GTK 4.8 would still use when the dialog is freed. */
static void leave_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

static AdwMessageDialog *ask(LutWindow *self, const char *heading, const char *body,
                             const char *destructive, GCallback callback)
{
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), heading, body));
    adw_message_dialog_add_responses(dialog, "close", "_Cancel", "destroy", destructive, NULL);
    adw_message_dialog_set_response_appearance(dialog, "destroy", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect(dialog, "response", G_CALLBACK(leave_parent), NULL);
    g_signal_connect_object(dialog, "response", callback, self, G_CONNECT_SWAPPED);
    return dialog;
}

static void on_overwrite_response(LutWindow *self, const char *response)
{
    if (g_str_equal(response, "destroy"))
        save_to(self, lut_document_path(lut_window_document(self)));
}

static void save(LutWindow *self)
{
    LutDocument *document = lut_window_document(self);
    const char *path = lut_document_path(document);
    if (path == NULL)
        save_as(self);
    else if (!lut_document_check_disk(document) || !g_file_test(path, G_FILE_TEST_EXISTS))
        save_to(self, path);
    else
        gtk_window_present(
            GTK_WINDOW(ask(self, "Overwrite the Changed File?",
                           "Another program has changed the file. Saving replaces its changes.",
                           "_Overwrite", G_CALLBACK(on_overwrite_response))));
}

static void on_close_response(LutWindow *self, const char *response)
{
    self->close_after_save = g_str_equal(response, "save");
    if (self->close_after_save)
        save(self);
    else if (g_str_equal(response, "destroy"))
        close_now(self);
}

gboolean lut_window_close_request(GtkWindow *window)
{
    LutWindow *self = LUT_WINDOW(window);
    LutDocument *document = lut_window_document(self);
    if (document != NULL && lut_bench_is_burning(lut_application_bench())) {
        lut_document_notice(document, "a burn is under way");
        return TRUE;
    }
    lut_finish_typing(self);
    if (document == NULL || !lut_document_is_modified(document)) {
        gtk_widget_activate_action(GTK_WIDGET(self), "device.cancel", NULL);
        return FALSE;
    }
    g_autofree char *name = lut_document_title(document);
    g_autofree char *body = g_strdup_printf("What is not saved in “%s” will be lost.", name);
    AdwMessageDialog *dialog =
        ask(self, "Save Changes?", body, "_Discard", G_CALLBACK(on_close_response));
    adw_message_dialog_add_response(dialog, "save", "_Save");
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}

static void open_chosen(gpointer self, const char *path)
{
    lut_window_open(self, path);
}

static void on_new(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_new_dialog_present(self);
}

static void on_open(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_choose_file(self, "Open Project", LUT_PROJECT_PATTERN, NULL, open_chosen, self);
}

static void on_open_path(GSimpleAction *action, GVariant *path, gpointer self)
{
    lut_window_open(self, g_variant_get_bytestring(path));
}

static void on_import(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_choose_file(self, "Import a Driver or Dump", NULL, NULL, open_chosen, self);
}

static void on_read(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_read_dialog_present(self);
}

static void on_close(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_window_close(self);
}

static void on_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_shortcuts_present(self);
}

static void on_save(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    LutWindow *self = window;
    lut_finish_typing(self);
    self->close_after_save = FALSE;
    (g_str_equal(g_action_get_name(G_ACTION(action)), "save") ? save : save_as)(self);
}

static void on_export(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    lut_export_dialog_present(self);
}

void lut_window_add_file_actions(LutWindow *self)
{
    static const GActionEntry always[] = {
        {"new", on_new},
        {"open", on_open},
        {"open-path", on_open_path, "ay"},
        {"import", on_import},
        {"read", on_read},
        {"close", on_close},
        {"shortcuts", on_shortcuts},
    };
    static const GActionEntry with_document[] = {
        {"save", on_save}, {"save-as", on_save}, {"export", on_export}};
    if (self->draft == NULL)
        g_action_map_add_action_entries(G_ACTION_MAP(self), always, G_N_ELEMENTS(always), self);
    else
        g_action_map_add_action_entries(G_ACTION_MAP(self), with_document,
                                        G_N_ELEMENTS(with_document), self);
}
