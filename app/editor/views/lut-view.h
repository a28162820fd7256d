/* The base of every widget that shows a document. Changes are gathered, and reach a view once a
 * frame and only while it is on screen. */
#pragma once

#include <adwaita.h>

#include "app/editor/model/lut-document.h"
#include "app/editor/model/lut-labels.h"

#define LUT_UI(name) "/org/lutc/Editor/" name ".ui"

#define LUT_TYPE_VIEW (lut_view_get_type())
G_DECLARE_DERIVABLE_TYPE(LutView, lut_view, LUT, VIEW, GtkWidget)

struct _LutViewClass {
    GtkWidgetClass parent_class;
    LutChange interest;
    /* Once, when the document is there; may be NULL. */
    void (*attached)(LutView *self);
    /* The first call has LUT_CHANGE_ALL. The view is redrawn afterwards. */
    void (*update)(LutView *self, LutChange change);
};

/* Gives @document, once, to every view in the tree under @root. */
void lut_view_attach(GtkWidget *root, LutDocument *document);

/* These take any subclass. */
LutDocument *lut_view_document(gpointer self);
LutEdit *lut_view_edit(gpointer self);

/* Asks for an update, for a reason that the document does not know of. */
void lut_view_invalidate(gpointer self, LutChange change);

/* Whether a control's signal comes from update() and not from the user. */
gboolean lut_view_is_updating(gpointer self);

/* Scrolls the enclosing scrolled window until a part of the view shows. */
void lut_view_reveal(gpointer self, graphene_rect_t area);

/* Moves the cursor within its block. */
void lut_view_select(gpointer self, LutTableId table, guint stage, guint phase);
/* Moves it @step lanes on. */
void lut_view_step_lane(gpointer self, gint step);
/* Sets the level at the cursor, if @keyval is the letter of one. */
gboolean lut_view_type_level(gpointer self, guint keyval);
/* Tells assistive technology where the cursor is. */
void lut_view_describe_cursor(gpointer self);

/* Adds @controller, and connects @signal to @callback with the view as its first argument. */
gpointer lut_view_listen(gpointer self, gpointer controller, const char *signal,
                         GCallback callback);

/* Opens @menu at a point of the view. */
void lut_view_popup(gpointer self, const char *menu, double x, double y);
