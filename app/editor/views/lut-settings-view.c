#include "app/editor/views/lut-settings-view.h"

#include <string.h>

#include "app/editor/views/lut-widgets.h"
#include "lib/lut-words.h"

#define MAX_BITS 16

/* A value is chosen by its place among those that the controller can make. */
typedef struct {
    LutSettingsView *view;
    LutSettingId id;
    GArray *choices;
    gint bad; /* the project's value if it is none of them, as a file's may be; else LUT_UNSET */
    GtkSpinButton *spin;
    GtkToggleButton *bits[MAX_BITS];
    guint n_bits;
    GtkWidget *control, *reset;
} Setting;

struct _LutSettingsView {
    LutView parent;
    GtkListBox *list;
    GtkWidget *boundary_row;
    GtkSpinButton *boundary;
    Setting settings[LUT_N_SETTINGS];
};

G_DEFINE_FINAL_TYPE(LutSettingsView, lut_settings_view, LUT_TYPE_VIEW)

static const char *const titles[LUT_N_SETTINGS][2] = {
    [LUT_SETTING_RATE] = {"Frame rate"},
    [LUT_SETTING_VGH] = {"VGH", "Gate rails"},
    [LUT_SETTING_VDH] = {"VDH", "Level H"},
    [LUT_SETTING_VDL] = {"VDL", "Level L"},
    [LUT_SETTING_VDHR] = {"VDHR", "Level R"},
    [LUT_SETTING_VDHR1] = {"VDHR1"},
    [LUT_SETTING_VCOM_DC] = {"VCOM_DC", "Common offset"},
    [LUT_SETTING_XON] = {"XON", "All gates on"},
    [LUT_SETTING_CHV] = {"CHV", "High VCOM"},
    [LUT_SETTING_KWE] = {"KWE", "KW LUT"},
    [LUT_SETTING_EOPT] = {"EOPT", "LUT sequence option"},
    [LUT_SETTING_VCOM_HV] = {"VCOM_HV", "1: gate rails"},
    [LUT_SETTING_VCEND] = {"VCEND", "1: ends floating"},
    [LUT_SETTING_BDEND] = {"BDEND", "Border at the end"},
};

static gint value_in_force(const Setting *setting)
{
    return lut_document_waveform(lut_view_document(setting->view))->values[setting->id];
}

static gint index_of(const Setting *setting, gint value)
{
    for (guint i = 0; i < setting->choices->len; i++)
        if (g_array_index(setting->choices, gint, i) == value)
            return (gint)i;
    return -1;
}

static gint chosen(const Setting *setting)
{
    return g_array_index(setting->choices, gint, gtk_spin_button_get_value_as_int(setting->spin));
}

static void set_value(Setting *setting, gint value, gconstpointer gesture)
{
    if (lut_view_is_updating(setting->view))
        return;
    lut_edit_set_value(lut_view_edit(setting->view), setting->id, value);
    lut_document_commit(lut_view_document(setting->view), "Change Setting", gesture);
}

static gboolean on_output(Setting *setting)
{
    gint value = setting->bad;
    if (value == LUT_UNSET && value_in_force(setting) != LUT_UNSET)
        value = chosen(setting);
    g_autofree char *text = lut_setting_format(setting->id, value);
    lut_editable_update(setting->spin, text);
    return TRUE;
}

/* Takes "-1.5", "-1,5 V" and the like. What the controller cannot make is refused, not rounded. */
static gint on_input(Setting *setting, double *index)
{
    const LutController *controller = lut_view_edit(setting->view)->project->panel->controller;
    g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(setting->spin)));
    g_strdelimit(g_strstrip(text), ",", '.');
    const char *digits = text + (text[0] == '+');
    gint64 milli;
    *index = gtk_spin_button_get_value(setting->spin);
    if (!lut_milli_parse(digits, (gssize)strcspn(digits, " VvHh"), &milli))
        return TRUE;
    gint value =
        (gint)CLAMP(setting->id < LUT_FIRST_OPTION ? milli : milli / 1000, -G_MAXINT, G_MAXINT);
    if (index_of(setting, value) >= 0) {
        *index = index_of(setting, value);
        /* The spin button may be there already, and then tells of no change. */
        if (setting->bad != LUT_UNSET)
            set_value(setting, value, setting);
    } else if (!lut_view_is_updating(setting->view) && value != setting->bad) {
        g_autofree char *wanted = lut_setting_format(setting->id, value);
        g_autofree char *nearest =
            lut_setting_nearest(&controller->settings[setting->id], setting->id, value);
        lut_document_notice(lut_view_document(setting->view), "the %s cannot make %s; %s",
                            controller->info.name, wanted, nearest);
    }
    return TRUE;
}

static void on_spun(Setting *setting)
{
    set_value(setting, chosen(setting), setting);
}

/* Muting moves the bits of the trial, so they are taken from the project. */
static gint mask_of(const Setting *setting)
{
    gint own = lut_edit_segment(lut_view_edit(setting->view))->values[setting->id];
    return own != LUT_UNSET ? own : value_in_force(setting);
}

static void on_bit(Setting *setting)
{
    gint value = mask_of(setting) >> setting->n_bits << setting->n_bits;
    for (guint i = 0; i < setting->n_bits; i++)
        value |= gtk_toggle_button_get_active(setting->bits[i]) << i;
    set_value(setting, value, NULL);
}

static void on_reset(Setting *setting)
{
    set_value(setting, LUT_UNSET, NULL);
}

static GtkWidget *spin_new(Setting *setting)
{
    setting->spin = lut_spin_new(0, setting->choices->len - 1);
    gtk_spin_button_set_numeric(setting->spin, FALSE);
    gtk_editable_set_width_chars(GTK_EDITABLE(setting->spin), 7);
    g_signal_connect_swapped(setting->spin, "output", G_CALLBACK(on_output), setting);
    g_signal_connect_swapped(setting->spin, "input", G_CALLBACK(on_input), setting);
    g_signal_connect_swapped(setting->spin, "value-changed", G_CALLBACK(on_spun), setting);
    return GTK_WIDGET(setting->spin);
}

static GtkWidget *bits_new(Setting *setting, guint count)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_css_classes(box, (const char *[]){"horizontal", "linked", "bits", NULL});
    for (guint i = 0; i < MIN(count, MAX_BITS); i++) {
        GtkWidget *bit = gtk_toggle_button_new_with_label(lut_label("%u", i).text);
        gtk_widget_set_tooltip_text(bit, lut_label("Stage %u", i).text);
        g_signal_connect_swapped(bit, "toggled", G_CALLBACK(on_bit), setting);
        gtk_box_append(GTK_BOX(box), bit);
        setting->bits[setting->n_bits++] = GTK_TOGGLE_BUTTON(bit);
    }
    return box;
}

static void add_setting(LutSettingsView *self, const LutProject *project, LutSettingId id)
{
    const LutController *controller = project->panel->controller;
    Setting *setting = &self->settings[id];
    *setting = (Setting){self, id, lut_setting_choices(&controller->settings[id]), LUT_UNSET};
    guint n_bits = MIN(lut_bits_width(&controller->settings[id].field->bits),
                       controller->modes[project->mode].n_stages);
    setting->control = lut_setting_is_per_stage(id) ? bits_new(setting, n_bits) : spin_new(setting);
    setting->reset = lut_icon_button_new("edit-undo-symbolic", "Use the Panel’s Default");
    g_signal_connect_swapped(setting->reset, "clicked", G_CALLBACK(on_reset), setting);
    GtkWidget *row = lut_row_new(titles[id][0], titles[id][1], setting->control);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), setting->reset);
    gtk_list_box_append(self->list, row);
}

static void on_boundary(LutSettingsView *self)
{
    if (lut_view_is_updating(self))
        return;
    LutEdit *edit = lut_view_edit(self);
    lut_edit_set_boundary(edit, edit->cursor.block,
                          gtk_spin_button_get_value_as_int(self->boundary));
    lut_document_commit(lut_view_document(self), "Move Boundary", self);
    lut_view_invalidate(self, LUT_CHANGE_TRIAL);
}

static void forget_settings(LutSettingsView *self)
{
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        g_clear_pointer(&self->settings[id].choices, g_array_unref);
}

static void rebuild(LutSettingsView *self, const LutProject *project)
{
    lut_list_clear(self->list);
    forget_settings(self);
    self->boundary = lut_spin_new(G_MININT8, LUT_LAST_BOUNDARY - 1);
    gtk_editable_set_width_chars(GTK_EDITABLE(self->boundary), 7);
    g_signal_connect_swapped(self->boundary, "value-changed", G_CALLBACK(on_boundary), self);
    self->boundary_row = lut_row_new("Up to", "°C, inclusive", GTK_WIDGET(self->boundary));
    gtk_widget_set_margin_end(GTK_WIDGET(self->boundary), 30);
    gtk_list_box_append(self->list, self->boundary_row);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (lut_controller_has_setting(project->panel->controller, project->mode, id))
            add_setting(self, project, id);
}

static void update_setting(Setting *setting, const LutSegment *segment)
{
    gboolean own =
        segment->values[setting->id] != LUT_UNSET || segment->codes[setting->id] != LUT_UNSET;
    gint value = segment->values[setting->id];
    setting->bad = index_of(setting, value) < 0 ? value : LUT_UNSET;
    gtk_widget_set_sensitive(setting->control, segment->raw_size == 0);
    gtk_widget_set_sensitive(setting->reset, own);
    gtk_widget_set_opacity(setting->reset, own);
    lut_widget_set_class(setting->control, "inherited", !own);
    lut_widget_set_class(setting->control, "error", setting->bad != LUT_UNSET);
    if (setting->spin != NULL)
        gtk_spin_button_set_value(setting->spin, index_of(setting, value_in_force(setting)));
    for (guint i = 0; i < setting->n_bits; i++)
        gtk_toggle_button_set_active(setting->bits[i], mask_of(setting) >> i & 1);
}

static void update(LutView *view, LutChange change)
{
    LutSettingsView *self = LUT_SETTINGS_VIEW(view);
    const LutEdit *edit = lut_view_edit(self);
    const LutSegment *segment = lut_edit_segment(edit);
    if (change & LUT_CHANGE_SHAPE)
        rebuild(self, edit->project);
    gtk_widget_set_visible(self->boundary_row,
                           edit->cursor.block + 1 < edit->project->segments->len);
    gtk_spin_button_set_value(self->boundary, segment->up_to_c);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (self->settings[id].choices != NULL)
            update_setting(&self->settings[id], segment);
}

static void finalize(GObject *object)
{
    forget_settings(LUT_SETTINGS_VIEW(object));
    G_OBJECT_CLASS(lut_settings_view_parent_class)->finalize(object);
}

static void lut_settings_view_class_init(LutSettingsViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(klass), GTK_TYPE_BIN_LAYOUT);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_settings_view_init(LutSettingsView *self)
{
    self->list = lut_boxed_list_new();
    gtk_widget_set_parent(GTK_WIDGET(self->list), GTK_WIDGET(self));
}
