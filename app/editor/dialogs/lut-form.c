#include "app/editor/dialogs/lut-form.h"

#include "app/editor/lut-application.h"
#include "app/editor/views/lut-view.h"
#include "app/editor/views/lut-widgets.h"

struct _LutForm {
    AdwWindow parent;
    const LutFormKind *kind;
    gpointer data;
    gboolean ready;
    GtkListBox *list;
    GtkLabel *outcome, *remarks;
    GtkWidget *accept, *spinner;
};

G_DEFINE_FINAL_TYPE(LutForm, lut_form, ADW_TYPE_WINDOW)

LutForm *lut_form_new(LutWindow *window, const LutFormKind *kind)
{
    LutForm *self =
        g_object_new(LUT_TYPE_FORM, "transient-for", window, "title", kind->title, NULL);
    self->kind = kind;
    self->data = g_malloc0(kind->size);
    gtk_button_set_label(GTK_BUTTON(self->accept), kind->verb);
    return self;
}

gpointer lut_form_data(LutForm *self)
{
    return self->data;
}

LutWindow *lut_form_window(LutForm *self)
{
    return LUT_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(self)));
}

static void show(LutForm *self, const char *outcome, const LutReport *report, gboolean may_accept)
{
    g_autofree char *remarks = report != NULL ? lut_label_report(report) : NULL;
    gboolean failed = report != NULL && lut_report_n_errors(report) > 0;
    gboolean warned = report != NULL && report->counts[LUT_SEVERITY_WARNING] > 0;
    lut_label_show(self->outcome, outcome);
    lut_label_show(self->remarks, remarks);
    gtk_widget_set_css_classes(GTK_WIDGET(self->remarks), (const char *[]){failed   ? "error"
                                                                           : warned ? "warning"
                                                                                    : "dim-label",
                                                                           NULL});
    gtk_widget_set_visible(self->spinner, report == NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->list), report != NULL);
    gtk_widget_set_sensitive(self->accept, may_accept);
}

static void try_choices(LutForm *self)
{
    if (!self->ready)
        return;
    g_autoptr(LutReport) report = lut_report_new();
    g_autofree char *outcome = self->kind->try_choices(self->data, report);
    show(self, outcome, report, lut_report_n_errors(report) == 0);
}

void lut_form_show_busy(LutForm *self, const char *step)
{
    g_autofree char *sentence = lut_label_sentence(step);
    show(self, sentence, NULL, FALSE);
}

void lut_form_show_failure(LutForm *self, const LutReport *report)
{
    show(self, NULL, report, TRUE);
}

void lut_form_add_row(LutForm *self, GtkWidget *row)
{
    gtk_list_box_append(self->list, row);
}

static void watch(LutForm *self, gpointer control, const char *signal)
{
    g_signal_connect_object(control, signal, G_CALLBACK(try_choices), self, G_CONNECT_SWAPPED);
}

/* The stock labels cut names short at 20 characters. */
static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 48, NULL);
    GtkExpression *text = gtk_property_expression_new(
        GTK_TYPE_STRING_OBJECT, gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item"),
        "string");
    gtk_expression_bind(text, label, "label", item);
    gtk_list_item_set_child(item, label);
}

AdwComboRow *lut_form_add_choice(LutForm *self, const char *title, const char *const *choices,
                                 guint selected)
{
    g_autoptr(GtkStringList) model = gtk_string_list_new(choices);
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", title, "factory", factory, "model",
                                    model, "selected", selected, NULL);
    watch(self, row, "notify::selected");
    lut_form_add_row(self, GTK_WIDGET(row));
    return row;
}

GtkSpinButton *lut_form_add_number(LutForm *self, const char *title, gint min, gint max, gint value)
{
    GtkSpinButton *spin = lut_spin_new(min, max);
    gtk_spin_button_set_value(spin, value);
    watch(self, spin, "value-changed");
    lut_form_add_row(self, lut_row_new(title, NULL, GTK_WIDGET(spin)));
    return spin;
}

GtkSwitch *lut_form_add_switch(LutForm *self, const char *title, const char *subtitle)
{
    GtkWidget *control = gtk_switch_new();
    watch(self, control, "notify::active");
    lut_form_add_row(self, lut_row_new(title, subtitle, control));
    return GTK_SWITCH(control);
}

GPtrArray *lut_form_list_panels(void)
{
    GPtrArray *panels = g_ptr_array_new();
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_application_profiles());
    g_autoptr(LutReport) ignored = lut_report_new();
    for (char **id = ids; *id != NULL; id++) {
        const LutPanel *panel = lut_profiles_panel(lut_application_profiles(), *id, ignored);
        if (panel != NULL)
            g_ptr_array_add(panels, (gpointer)panel);
    }
    return panels;
}

/* A panel whose profile is broken is listed too, so that choosing it says what is wrong. */
AdwComboRow *lut_form_add_panel(LutForm *self, const LutPanel *selected)
{
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_application_profiles());
    g_auto(GStrv) names = g_new0(char *, g_strv_length(ids) + 1);
    g_autoptr(LutReport) ignored = lut_report_new();
    guint index = 0;
    for (guint i = 0; ids[i] != NULL; i++) {
        const LutPanel *panel = lut_profiles_panel(lut_application_profiles(), ids[i], ignored);
        names[i] = panel != NULL
                       ? g_strdup_printf("%s · %s", panel->info.name, panel->controller->info.name)
                       : g_strdup(ids[i]);
        index = panel != NULL && panel == selected ? i : index;
    }
    return lut_form_add_choice(self, "Panel", (const char *const *)names, index);
}

const LutPanel *lut_form_panel(AdwComboRow *row, LutReport *report)
{
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_application_profiles());
    return lut_profiles_panel(lut_application_profiles(), ids[adw_combo_row_get_selected(row)],
                              report);
}

void lut_form_show_row(gpointer control, gboolean visible)
{
    gtk_widget_set_visible(gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX_ROW), visible);
}

void lut_form_present(LutForm *self)
{
    self->ready = TRUE;
    try_choices(self);
    gtk_widget_grab_focus(self->accept);
    gtk_window_present(GTK_WINDOW(self));
}

static void on_accept(LutForm *self)
{
    /* Taking the focus makes a spin button read what was typed. */
    gtk_widget_grab_focus(self->accept);
    if (gtk_widget_get_sensitive(self->accept) && self->kind->accept(self->data, self))
        gtk_window_destroy(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    LutForm *self = LUT_FORM(object);
    self->ready = FALSE;
    if (self->data != NULL && self->kind->clear != NULL)
        self->kind->clear(self->data);
    g_clear_pointer(&self->data, g_free);
    G_OBJECT_CLASS(lut_form_parent_class)->dispose(object);
}

static void lut_form_class_init(LutFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("dialogs/lut-form"));
    gtk_widget_class_bind_template_child(widget_class, LutForm, list);
    gtk_widget_class_bind_template_child(widget_class, LutForm, outcome);
    gtk_widget_class_bind_template_child(widget_class, LutForm, remarks);
    gtk_widget_class_bind_template_child(widget_class, LutForm, accept);
    gtk_widget_class_bind_template_child(widget_class, LutForm, spinner);
    gtk_widget_class_bind_template_callback(widget_class, on_accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void lut_form_init(LutForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
