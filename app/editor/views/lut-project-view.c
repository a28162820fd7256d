#include "app/editor/views/lut-project-view.h"

#include "app/editor/views/lut-registers-view.h"
#include "app/editor/views/lut-widgets.h"

struct _LutProjectView {
    LutView parent;
    GtkEditable *name, *notes;
    GtkDropDown *mode;
    GtkSpinButton *version;
    GtkWidget *mode_row, *version_row;
    AdwActionRow *panel;
};

G_DEFINE_FINAL_TYPE(LutProjectView, lut_project_view, LUT_TYPE_VIEW)

static void on_text(LutProjectView *self, GtkEditable *entry)
{
    if (lut_view_is_updating(self))
        return;
    LutProject *project = lut_view_edit(self)->project;
    const char *text = gtk_editable_get_text(entry);
    if (entry == self->name) {
        lut_project_set_name(project, text);
    } else {
        g_free(project->notes);
        project->notes = *text != '\0' ? g_strdup(text) : NULL;
    }
    lut_document_commit(lut_view_document(self), "Typing", entry);
}

static void on_mode(LutProjectView *self)
{
    if (lut_view_is_updating(self))
        return;
    lut_edit_set_mode(lut_view_edit(self), gtk_drop_down_get_selected(self->mode));
    lut_document_commit(lut_view_document(self), "Change Mode", NULL);
}

/* The lowest value stands for none. */
static void on_version(LutProjectView *self)
{
    if (lut_view_is_updating(self))
        return;
    gint version = gtk_spin_button_get_value_as_int(self->version);
    lut_view_edit(self)->project->version = version >= 0 ? version : LUT_UNSET;
    lut_document_commit(lut_view_document(self), "Change Version", self->version);
}

static gboolean on_version_output(GtkSpinButton *spin)
{
    if (gtk_spin_button_get_value(spin) >= 0)
        return FALSE;
    lut_editable_update(spin, "blank");
    return TRUE;
}

static gint on_version_input(GtkSpinButton *spin, double *value)
{
    *value = -1;
    return !g_ascii_isdigit(*gtk_editable_get_text(GTK_EDITABLE(spin)));
}

static void show_panel(LutProjectView *self, const LutPanel *panel)
{
    const LutController *controller = panel->controller;
    const LutOtpMap *map = controller->map;
    g_autofree char *facts = g_strdup_printf(
        "%s · %u × %u · OTP layout %s%s", controller->info.name, panel->width, panel->height,
        map != NULL && map->basis != LUT_BASIS_ASSUMED ? "from a " : "",
        map != NULL ? lut_basis_names[map->basis] : "unknown");
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->panel), panel->info.name);
    adw_action_row_set_subtitle(self->panel, facts);
    gtk_widget_set_visible(self->mode_row, controller->modes[LUT_MODE_BW].present &&
                                               controller->modes[LUT_MODE_BWR].present);
    gtk_widget_set_visible(self->version_row, map != NULL);
    gtk_spin_button_set_range(self->version, -1,
                              map != NULL ? (1 << 8 * MIN(map->version.size, 3)) - 1 : -1);
}

static void update(LutView *view, LutChange change)
{
    LutProjectView *self = LUT_PROJECT_VIEW(view);
    const LutProject *project = lut_view_edit(self)->project;
    if (change & LUT_CHANGE_SHAPE)
        show_panel(self, project->panel);
    lut_editable_update(self->name, project->name);
    lut_editable_update(self->notes, project->notes != NULL ? project->notes : "");
    gtk_drop_down_set_selected(self->mode, project->mode);
    gtk_spin_button_set_value(self->version, project->version);
}

static void lut_project_view_class_init(LutProjectViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    g_type_ensure(LUT_TYPE_REGISTERS_VIEW);
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("views/lut-project-view"));
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, name);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, notes);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, mode);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, version);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, mode_row);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, version_row);
    gtk_widget_class_bind_template_child(widget_class, LutProjectView, panel);
    gtk_widget_class_bind_template_callback(widget_class, on_text);
    gtk_widget_class_bind_template_callback(widget_class, on_mode);
    gtk_widget_class_bind_template_callback(widget_class, on_version);
    gtk_widget_class_bind_template_callback(widget_class, on_version_output);
    gtk_widget_class_bind_template_callback(widget_class, on_version_input);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_PROJECT;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_project_view_init(LutProjectView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    lut_spin_ignore_wheel(self->version);
}
