#include "app/editor/views/lut-view.h"

#include <string.h>

typedef struct {
    LutDocument *document;
    LutChange pending;
    guint tick;
    gboolean updating;
    GtkWidget *popover;
} LutViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(LutView, lut_view, GTK_TYPE_WIDGET)

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    LutViewPrivate *priv = lut_view_get_instance_private(LUT_VIEW(widget));
    LutChange change = priv->pending;
    priv->tick = 0;
    priv->pending = 0;
    priv->updating = TRUE;
    LUT_VIEW_GET_CLASS(widget)->update(LUT_VIEW(widget), change);
    priv->updating = FALSE;
    gtk_widget_queue_draw(widget);
    return G_SOURCE_REMOVE;
}

void lut_view_invalidate(gpointer self, LutChange change)
{
    LutViewPrivate *priv = lut_view_get_instance_private(self);
    priv->pending |= change;
    if ((priv->pending & LUT_VIEW_GET_CLASS(self)->interest) != 0 && priv->tick == 0 &&
        priv->document != NULL && gtk_widget_get_mapped(self))
        priv->tick = gtk_widget_add_tick_callback(self, on_tick, NULL, NULL);
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(lut_view_parent_class)->map(widget);
    lut_view_invalidate(widget, 0);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    LutViewPrivate *priv = lut_view_get_instance_private(LUT_VIEW(widget));
    if (priv->popover != NULL)
        gtk_popover_present(GTK_POPOVER(priv->popover));
}

static void dispose(GObject *object)
{
    LutViewPrivate *priv = lut_view_get_instance_private(LUT_VIEW(object));
    if (priv->document != NULL)
        g_signal_handlers_disconnect_by_data(priv->document, object);
    /* Controls emit signals as they go. */
    priv->updating = TRUE;
    priv->popover = NULL;
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(object))) != NULL;)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(lut_view_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    LutViewPrivate *priv = lut_view_get_instance_private(LUT_VIEW(object));
    g_clear_object(&priv->document);
    G_OBJECT_CLASS(lut_view_parent_class)->finalize(object);
}

static void lut_view_class_init(LutViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = dispose;
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->map = map;
    GTK_WIDGET_CLASS(klass)->size_allocate = size_allocate;
}

static void lut_view_init(LutView *self)
{
}

void lut_view_attach(GtkWidget *root, LutDocument *document)
{
    if (LUT_IS_VIEW(root)) {
        LutViewPrivate *priv = lut_view_get_instance_private(LUT_VIEW(root));
        priv->document = g_object_ref(document);
        g_signal_connect_swapped(document, "changed", G_CALLBACK(lut_view_invalidate), root);
        lut_view_invalidate(root, LUT_CHANGE_ALL);
        if (LUT_VIEW_GET_CLASS(root)->attached != NULL)
            LUT_VIEW_GET_CLASS(root)->attached(LUT_VIEW(root));
    }
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        lut_view_attach(child, document);
}

LutDocument *lut_view_document(gpointer self)
{
    return ((LutViewPrivate *)lut_view_get_instance_private(self))->document;
}

LutEdit *lut_view_edit(gpointer self)
{
    return lut_document_edit(lut_view_document(self));
}

gboolean lut_view_is_updating(gpointer self)
{
    LutViewPrivate *priv = lut_view_get_instance_private(self);
    return priv->updating || priv->document == NULL;
}

void lut_view_reveal(gpointer self, graphene_rect_t area)
{
    GtkScrolledWindow *window =
        GTK_SCROLLED_WINDOW(gtk_widget_get_ancestor(self, GTK_TYPE_SCROLLED_WINDOW));
    if (gtk_widget_get_width(self) == 0)
        return;
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_hadjustment(window), area.origin.x,
                              area.origin.x + area.size.width);
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(window), area.origin.y,
                              area.origin.y + area.size.height);
}

void lut_view_select(gpointer self, LutTableId table, guint stage, guint phase)
{
    LutCursor *cursor = &lut_view_edit(self)->cursor;
    cursor->table = table;
    cursor->stage = stage;
    cursor->phase = phase;
    lut_document_moved(lut_view_document(self));
}

void lut_view_step_lane(gpointer self, gint step)
{
    const LutEdit *edit = lut_view_edit(self);
    LutTableId ids[LUT_N_TABLES];
    gint count = (gint)lut_edit_lanes(edit, ids);
    for (gint i = 0; i < count; i++) {
        if (ids[i] == edit->cursor.table) {
            lut_view_select(self, ids[CLAMP(i + step, 0, count - 1)], edit->cursor.stage,
                            edit->cursor.phase);
            return;
        }
    }
}

gboolean lut_view_type_level(gpointer self, guint keyval)
{
    LutEdit *edit = lut_view_edit(self);
    gunichar typed = g_unichar_toupper(gdk_keyval_to_unicode(keyval));
    const char *letters =
        lut_controller_level_letters(edit->project->panel->controller, edit->cursor.table);
    const char *found = typed > 0 && typed < 128 ? strchr(letters, (int)typed) : NULL;
    if (found == NULL)
        return FALSE;
    lut_edit_set_level(edit, found - letters);
    lut_document_commit(lut_view_document(self), "Set Level", NULL);
    return TRUE;
}

void lut_view_describe_cursor(gpointer self)
{
    g_autofree char *text =
        lut_label_cursor(lut_view_edit(self), lut_document_waveform(lut_view_document(self)));
    gtk_accessible_update_property(self, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
}

gpointer lut_view_listen(gpointer self, gpointer controller, const char *signal, GCallback callback)
{
    g_signal_connect_swapped(controller, signal, callback, self);
    gtk_widget_add_controller(self, controller);
    return controller;
}

void lut_view_popup(gpointer self, const char *menu, double x, double y)
{
    LutViewPrivate *priv = lut_view_get_instance_private(self);
    if (priv->popover == NULL) {
        g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(LUT_UI("views/lut-menus"));
        priv->popover =
            gtk_popover_menu_new_from_model(G_MENU_MODEL(gtk_builder_get_object(builder, menu)));
        gtk_popover_set_has_arrow(GTK_POPOVER(priv->popover), FALSE);
        gtk_widget_set_halign(priv->popover, GTK_ALIGN_START);
        gtk_widget_set_parent(priv->popover, self);
    }
    gtk_popover_set_pointing_to(GTK_POPOVER(priv->popover), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(priv->popover));
}
