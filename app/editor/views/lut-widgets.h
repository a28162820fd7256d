/* Small things that several views and dialogs do with stock widgets. */
#pragma once

#include <adwaita.h>

/* Not *.lut.json: a name typed over the one that GTK's save dialog selects keeps only ".json". */
#define LUT_PROJECT_PATTERN "*.json"

GtkListBox *lut_boxed_list_new(void);

/* A row of a boxed list; the texts are plain. @subtitle and @control may be NULL. */
GtkWidget *lut_row_new(const char *title, const char *subtitle, GtkWidget *control);

/* A spin button for whole numbers that leaves the wheel to the list around it. */
GtkSpinButton *lut_spin_new(double min, double max);

/* Has the field with the keyboard in @widget's window take what was typed, as Enter would. */
void lut_finish_typing(gpointer widget);
void lut_spin_ignore_wheel(GtkSpinButton *spin);

/* A flat button whose tooltip is its accessible name too. */
GtkWidget *lut_icon_button_new(const char *icon, const char *tooltip);

/* Gives each icon button under @root its tooltip as an accessible name. */
void lut_name_icon_buttons(GtkWidget *root);

void lut_widget_set_name(gpointer widget, const char *label);
void lut_widget_set_class(gpointer widget, const char *css_class, gboolean on);

/* Sets the text, and hides the label while that is empty or NULL. */
void lut_label_show(GtkLabel *label, const char *text);

/* Sets an entry's text only if it differs, so that the caret stays. */
void lut_editable_update(gpointer editable, const char *text);

/* Replaces the choices of a GtkDropDown unless they are the same. */
void lut_drop_down_update(GtkDropDown *drop_down, const char *const *choices, guint selected);

void lut_list_clear(GtkListBox *list);

/* Tells the user of a failure, and waits for nothing. */
void lut_alert(gpointer parent, const char *heading, const char *message);

typedef void (*LutChosenFunc)(gpointer object, const char *path);

/* Asks for a file to open; or to write, if there is a @suggestion. @pattern may be NULL. @func is
 * called only if one is chosen, and @object is kept alive until then. */
void lut_choose_file(gpointer parent, const char *title, const char *pattern,
                     const char *suggestion, LutChosenFunc func, gpointer object);
