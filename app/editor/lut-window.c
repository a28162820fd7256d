#include "app/editor/lut-application.h"
#include "app/editor/lut-recent.h"
#include "app/editor/lut-shortcuts.h"
#include "app/editor/lut-start-page.h"
#include "app/editor/lut-window-private.h"
#include "app/editor/lut-workspace.h"
#include "app/editor/views/lut-device-picker.h"
#include "app/editor/views/lut-widgets.h"

G_DEFINE_FINAL_TYPE(LutWindow, lut_window, ADW_TYPE_APPLICATION_WINDOW)

LutWindow *lut_window_new(GtkApplication *application)
{
    return g_object_new(LUT_TYPE_WINDOW, "application", application, NULL);
}

LutDocument *lut_window_document(LutWindow *self)
{
    return self->draft != NULL ? lut_draft_document(self->draft) : NULL;
}

static void on_notice(LutWindow *self, const char *message)
{
    g_autofree char *sentence = lut_label_sentence(message);
    g_autofree char *markup = g_markup_escape_text(sentence, -1);
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static void name_step(GtkWidget *button, const char *verb, const char *label)
{
    LutLabel text = lut_label("%s%s%s", verb, label != NULL ? " " : "", label != NULL ? label : "");
    if (g_strcmp0(gtk_widget_get_tooltip_text(button), text.text) != 0)
        gtk_widget_set_tooltip_text(button, text.text);
}

static void on_changed(LutWindow *self, LutChange change, LutDocument *document)
{
    if (!(change & (LUT_CHANGE_PROJECT | LUT_CHANGE_FILE)))
        return;
    const LutProject *project = lut_document_edit(document)->project;
    g_autofree char *name = lut_document_title(document);
    gboolean modified = lut_document_is_modified(document);
    g_autofree char *title = g_strconcat(modified ? "• " : "", name, NULL);
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(self)), title) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_title(self->title, title);
    adw_window_title_set_subtitle(self->title, project->panel->info.name);
    name_step(self->undo, "Undo", lut_document_undo_label(document));
    name_step(self->redo, "Redo", lut_document_redo_label(document));
    gtk_info_bar_set_revealed(self->stale_bar, lut_document_is_stale(document));
    if (!modified)
        gtk_info_bar_set_revealed(self->recovered_bar, FALSE);
}

LutWindow *lut_window_adopt(LutWindow *self, LutDraft *draft)
{
    if (self->draft != NULL)
        self = lut_window_new(gtk_window_get_application(GTK_WINDOW(self)));
    LutDocument *document = lut_draft_document(draft);
    LutWorkspace *workspace = g_object_new(LUT_TYPE_WORKSPACE, NULL);
    self->draft = draft;
    lut_view_attach(GTK_WIDGET(workspace), document);
    adw_bin_set_child(self->content, GTK_WIDGET(workspace));
    lut_workspace_lend_actions(workspace, GTK_WIDGET(self));
    lut_window_add_file_actions(self);
    gtk_widget_show(self->edit_tools);
    gtk_widget_show(self->device_tools);
    gtk_widget_show(self->save);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "notice", G_CALLBACK(on_notice), self, G_CONNECT_SWAPPED);
    on_changed(self, LUT_CHANGE_ALL, document);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_activate_action(GTK_WIDGET(self), "doc.show", "s", "timeline");
    return self;
}

void lut_window_show_project(LutWindow *self, LutProject *project)
{
    g_autoptr(LutDocument) document = lut_document_new(lut_application_profiles(), project);
    lut_window_adopt(self, lut_draft_new(document));
}

void lut_window_recover(LutWindow *self, LutDraft *draft)
{
    gtk_info_bar_set_revealed(lut_window_adopt(self, draft)->recovered_bar, TRUE);
}

static void on_recovered_response(LutWindow *self)
{
    gtk_info_bar_set_revealed(self->recovered_bar, FALSE);
}

static void on_stale_response(LutWindow *self, int response)
{
    g_autoptr(GError) error = NULL;
    if (response != GTK_RESPONSE_ACCEPT)
        lut_document_ignore_disk(lut_window_document(self));
    else if (!lut_document_reload(lut_window_document(self), &error))
        lut_alert(self, "The File Could Not Be Reloaded", error->message);
}

static gboolean on_drop(LutWindow *self, const GValue *value)
{
    for (GSList *item = g_value_get_boxed(value); item != NULL; item = item->next)
        lut_window_open_file(self, item->data);
    return TRUE;
}

static void dispose(GObject *object)
{
    LutWindow *self = LUT_WINDOW(object);
    g_clear_weak_pointer(&self->toast);
    g_clear_pointer(&self->draft, lut_draft_abandon);
    G_OBJECT_CLASS(lut_window_parent_class)->dispose(object);
}

/* A window that something else still refers to is not disposed of when it is destroyed. */
static void unrealize(GtkWidget *widget)
{
    g_clear_pointer(&LUT_WINDOW(widget)->draft, lut_draft_abandon);
    GTK_WIDGET_CLASS(lut_window_parent_class)->unrealize(widget);
}

static void lut_window_class_init(LutWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    widget_class->unrealize = unrealize;
    GTK_WINDOW_CLASS(klass)->close_request = lut_window_close_request;
    g_type_ensure(LUT_TYPE_DEVICE_PICKER);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("lut-window"));
    gtk_widget_class_bind_template_child(widget_class, LutWindow, title);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, content);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, edit_tools);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, device_tools);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, save);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, undo);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, redo);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, stale_bar);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, recovered_bar);
    gtk_widget_class_bind_template_child(widget_class, LutWindow, recent);
    gtk_widget_class_bind_template_callback(widget_class, on_stale_response);
    gtk_widget_class_bind_template_callback(widget_class, on_recovered_response);
}

static void lut_window_init(LutWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    adw_bin_set_child(self->content, lut_start_page_new());
    lut_recent_bind_menu(self->recent);
    lut_name_icon_buttons(GTK_WIDGET(self));
    lut_window_add_file_actions(self);
    lut_shortcuts_install(GTK_WIDGET(self), LUT_SCOPE_WINDOW);
    lut_view_listen(self, gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY), "drop",
                    G_CALLBACK(on_drop));
}
