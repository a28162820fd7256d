/* Every key, in one table that both binds them and fills the shortcuts window. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    LUT_SCOPE_WINDOW,
    LUT_SCOPE_STAGES,  /* around the timeline and the table, where no text is typed */
    LUT_SCOPE_VIEW,    /* a view handles it, and it is only listed */
    LUT_SCOPE_POINTER, /* likewise, and in place of keys there are words */
} LutScope;

void lut_shortcuts_install(GtkWidget *widget, LutScope scope);

/* Makes a value that is still being typed inside @widget count before a key of the window acts. */
void lut_shortcuts_finish_typing(GtkWidget *widget);

void lut_shortcuts_present(GtkWindow *parent);
