#include "app/editor/views/lut-widgets.h"

#include "app/editor/model/lut-labels.h"

GtkListBox *lut_boxed_list_new(void)
{
    return g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "valign",
                        GTK_ALIGN_START, "css-classes", (const char *[]){"boxed-list", NULL}, NULL);
}

GtkWidget *lut_row_new(const char *title, const char *subtitle, GtkWidget *control)
{
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "focusable", control == NULL, NULL);
    /* Only now: in the same call, the texts would still be read as markup. */
    g_object_set(row, "title", title, "subtitle", subtitle != NULL ? subtitle : "", NULL);
    if (control != NULL) {
        gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
        lut_widget_set_name(control, title);
        adw_action_row_add_suffix(ADW_ACTION_ROW(row), control);
    }
    return row;
}

void lut_spin_ignore_wheel(GtkSpinButton *spin)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(spin));
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) item = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(item))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(item), GTK_PHASE_NONE);
    }
}

GtkSpinButton *lut_spin_new(double min, double max)
{
    GtkSpinButton *spin = GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(min, max, 1));
    lut_spin_ignore_wheel(spin);
    return spin;
}

void lut_finish_typing(gpointer widget)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
    GtkWidget *field = focus != NULL && GTK_IS_TEXT(focus) ? gtk_widget_get_parent(focus) : NULL;
    if (GTK_IS_SPIN_BUTTON(field))
        gtk_spin_button_update(GTK_SPIN_BUTTON(field));
    else if (GTK_IS_ENTRY(field))
        g_signal_emit_by_name(field, "activate");
}

GtkWidget *lut_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    lut_widget_set_name(button, tooltip);
    return button;
}

void lut_name_icon_buttons(GtkWidget *root)
{
    if ((GTK_IS_BUTTON(root) || GTK_IS_MENU_BUTTON(root)) &&
        gtk_widget_get_tooltip_text(root) != NULL)
        lut_widget_set_name(root, gtk_widget_get_tooltip_text(root));
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        lut_name_icon_buttons(child);
}

void lut_widget_set_name(gpointer widget, const char *label)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

void lut_widget_set_class(gpointer widget, const char *css_class, gboolean on)
{
    (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, css_class);
}

void lut_label_show(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text != NULL ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL && *text != '\0');
}

void lut_editable_update(gpointer editable, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(editable), text))
        gtk_editable_set_text(editable, text);
}

void lut_drop_down_update(GtkDropDown *drop_down, const char *const *choices, guint selected)
{
    GListModel *old = gtk_drop_down_get_model(drop_down);
    guint count = g_strv_length((char **)choices);
    gboolean same = old != NULL && g_list_model_get_n_items(old) == count;
    for (guint i = 0; same && i < count; i++)
        same = g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(old), i), choices[i]);
    if (!same) {
        g_autoptr(GtkStringList) model = gtk_string_list_new(choices);
        gtk_drop_down_set_model(drop_down, G_LIST_MODEL(model));
    }
    gtk_drop_down_set_selected(drop_down, selected);
}

void lut_list_clear(GtkListBox *list)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0)) != NULL;)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

void lut_alert(gpointer parent, const char *heading, const char *message)
{
    g_autofree char *sentence = lut_label_sentence(message);
    g_autofree char *body = g_utf8_substring(sentence, 0, MIN(g_utf8_strlen(sentence, -1), 1200));
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(parent)), heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", "_Close");
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

typedef struct {
    LutChosenFunc func;
    GObject *object;
    GtkWidget *parent;
} Choice;

static void on_chosen(GtkFileChooser *chooser, int response, gpointer data)
{
    g_autofree Choice *choice = data;
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    if (file != NULL && g_file_peek_path(file) == NULL)
        lut_alert(choice->parent, "Not a Local File", "choose a file in a mounted folder");
    else if (file != NULL)
        choice->func(choice->object, g_file_peek_path(file));
    g_object_unref(choice->object);
    g_object_unref(chooser);
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *pattern)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_chooser_add_filter(chooser, filter);
}

void lut_choose_file(gpointer parent, const char *title, const char *pattern,
                     const char *suggestion, LutChosenFunc func, gpointer object)
{
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        title, GTK_WINDOW(gtk_widget_get_root(parent)),
        suggestion != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
        NULL));
    if (pattern != NULL) {
        add_filter(chooser, pattern, pattern);
        add_filter(chooser, "All files", "*");
    }
    if (suggestion != NULL) {
        g_autoptr(GFile) file = g_file_new_for_path(suggestion);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        g_autofree char *name = g_filename_display_basename(suggestion);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
        gtk_file_chooser_set_current_name(chooser, name);
    }
    Choice choice = {func, g_object_ref(object), parent};
    g_signal_connect(chooser, "response", G_CALLBACK(on_chosen),
                     g_memdup2(&choice, sizeof(choice)));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
