/* A dialog of a few choices that are tried as they are made. What the try reports is shown below
 * them, and the dialog can be accepted only while that holds no error. */
#pragma once

#include "app/editor/lut-window.h"

#define LUT_TYPE_FORM (lut_form_get_type())
G_DECLARE_FINAL_TYPE(LutForm, lut_form, LUT, FORM, AdwWindow)

typedef struct {
    const char *title, *verb;
    gsize size; /* of the dialog's own data, which starts zeroed */
    /* Returns a line about what accepting would do, or NULL. */
    char *(*try_choices)(gpointer data, LutReport *report);
    /* Returns whether the dialog is done. */
    gboolean (*accept)(gpointer data, LutForm *form);
    GDestroyNotify clear; /* may be NULL */
} LutFormKind;

LutForm *lut_form_new(LutWindow *window, const LutFormKind *kind);
gpointer lut_form_data(LutForm *self);
LutWindow *lut_form_window(LutForm *self);

AdwComboRow *lut_form_add_choice(LutForm *self, const char *title, const char *const *choices,
                                 guint selected);
GtkSpinButton *lut_form_add_number(LutForm *self, const char *title, gint min, gint max,
                                   gint value);
GtkSwitch *lut_form_add_switch(LutForm *self, const char *title, const char *subtitle);
void lut_form_add_row(LutForm *self, GtkWidget *row);

/* A choice among all panels; and the chosen one, or NULL with an error in @report. */
AdwComboRow *lut_form_add_panel(LutForm *self, const LutPanel *selected);
const LutPanel *lut_form_panel(AdwComboRow *row, LutReport *report);

/* The valid panels, in the order of that choice. */
GPtrArray *lut_form_list_panels(void);

/* Shows the row of a control only while it applies. */
void lut_form_show_row(gpointer control, gboolean visible);

/* Tries the choices, and shows the dialog. */
void lut_form_present(LutForm *self);

/* For work that goes on after accepting: a step of it, and then what it reported. */
void lut_form_show_busy(LutForm *self, const char *step);
void lut_form_show_failure(LutForm *self, const LutReport *report);
