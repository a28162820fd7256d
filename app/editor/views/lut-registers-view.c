#include "app/editor/views/lut-registers-view.h"

#include "app/editor/views/lut-widgets.h"
#include "formats/lut-hex.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-words.h"

typedef struct {
    LutRegistersView *view;
    const LutRegister *reg;
    AdwExpanderRow *row;
    GtkWidget *reset;
    GtkLabel *bytes;
    /* Made when the row is first opened. */
    GtkWidget *entry;
    GPtrArray *spins; /* by field */
} Register;

struct _LutRegistersView {
    LutView parent;
    GtkListBox *list;
    GPtrArray *registers;
};

G_DEFINE_FINAL_TYPE(LutRegistersView, lut_registers_view, LUT_TYPE_VIEW)

static void register_free(gpointer data)
{
    g_ptr_array_unref(((Register *)data)->spins);
    g_free(data);
}

static void on_field(Register *self, GtkSpinButton *spin)
{
    guint index;
    if (lut_view_is_updating(self->view) || !g_ptr_array_find(self->spins, spin, &index))
        return;
    lut_edit_set_field(lut_view_edit(self->view), &self->reg->fields[index],
                       gtk_spin_button_get_value_as_int(spin));
    lut_document_commit(lut_view_document(self->view), "Change Register", spin);
}

static void on_bytes(Register *self)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    LutDocument *document = lut_view_document(self->view);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
    if (lut_view_is_updating(self->view) || g_str_equal(text, gtk_label_get_text(self->bytes)))
        return;
    if (!lut_hex_parse(text, bytes, NULL) || bytes->len != self->reg->size) {
        lut_editable_update(self->entry, gtk_label_get_text(self->bytes));
        lut_document_notice(document, "this register takes %u hex byte%s", self->reg->size,
                            lut_plural(self->reg->size));
        return;
    }
    lut_edit_set_register(lut_view_edit(self->view), self->reg, bytes->data);
    lut_document_commit(document, "Change Register", NULL);
}

static void on_reset(Register *self)
{
    lut_edit_reset_register(lut_view_edit(self->view), self->reg);
    lut_document_commit(lut_view_document(self->view), "Reset Register", NULL);
}

static void add_field(Register *self, const LutField *field)
{
    guint width = lut_bits_width(&field->bits);
    gboolean derived = lut_project_derives_field(lut_view_edit(self->view)->project, field);
    GtkSpinButton *spin = lut_spin_new(0, (double)((G_GUINT64_CONSTANT(1) << width) - 1));
    g_autofree char *name = g_ascii_strup(field->name, -1);
    gtk_editable_set_width_chars(GTK_EDITABLE(spin), 4);
    g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(on_field), self);
    g_ptr_array_add(self->spins, spin);
    GtkWidget *row = lut_row_new(width > 1 ? lut_label("%s[%u:0]", name, width - 1).text : name,
                                 derived ? "Follows the waveform" : NULL, GTK_WIDGET(spin));
    /* The whole row, or Tab would leave the list here. */
    gtk_widget_set_sensitive(row, !derived);
    adw_expander_row_add_row(self->row, row);
}

static void on_expanded(Register *self)
{
    if (self->entry != NULL)
        return;
    self->entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 14, "max-width-chars", 14, NULL);
    gtk_widget_add_css_class(self->entry, "monospace");
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_bytes), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_bytes), self);
    gtk_widget_add_controller(self->entry, focus);
    adw_expander_row_add_row(self->row, lut_row_new("Bytes", NULL, self->entry));
    for (guint i = 0; i < self->reg->n_fields; i++)
        add_field(self, &self->reg->fields[i]);
    lut_view_invalidate(self->view, LUT_CHANGE_PROJECT);
}

static void add_register(LutRegistersView *view, const LutRegister *reg)
{
    g_autofree char *name = g_ascii_strup(reg->name, -1);
    Register *self = g_new(Register, 1);
    *self = (Register){
        view,
        reg,
        g_object_new(ADW_TYPE_EXPANDER_ROW, "use-markup", FALSE, "subtitle",
                     lut_label("%02Xh", reg->opcode).text, NULL),
        lut_icon_button_new("edit-undo-symbolic", "Use the Panel’s Value"),
        g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "css-classes",
                     (const char *[]){"monospace", "caption", NULL}, NULL),
        .spins = g_ptr_array_new(),
    };
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->row), name);
    adw_expander_row_add_action(self->row, self->reset);
    adw_expander_row_add_action(self->row, GTK_WIDGET(self->bytes));
    g_signal_connect_swapped(self->reset, "clicked", G_CALLBACK(on_reset), self);
    g_signal_connect_swapped(self->row, "notify::expanded", G_CALLBACK(on_expanded), self);
    gtk_list_box_append(view->list, GTK_WIDGET(self->row));
    g_ptr_array_add(view->registers, self);
}

static void update_register(Register *self, const LutProject *project, const LutRegisters *sent)
{
    guint8 bytes[LUT_MAX_REGISTER_SIZE];
    lut_project_register_bytes(project, self->reg, bytes);
    g_autofree char *text = lut_hex_format(bytes, self->reg->size);
    gboolean own = lut_commands_find(project->registers, self->reg->opcode) != NULL;
    gtk_label_set_text(self->bytes, text);
    lut_widget_set_class(self->bytes, "accent", own);
    lut_widget_set_class(self->bytes, "dim-label", !own);
    gtk_widget_set_visible(self->reset, own);
    if (self->entry != NULL)
        lut_editable_update(self->entry, text);
    for (guint i = 0; i < self->spins->len; i++)
        gtk_spin_button_set_value(self->spins->pdata[i],
                                  lut_registers_get(sent, &self->reg->fields[i]));
}

static void update(LutView *view, LutChange change)
{
    LutRegistersView *self = LUT_REGISTERS_VIEW(view);
    const LutEdit *edit = lut_view_edit(self);
    const LutController *controller = edit->project->panel->controller;
    if (change & LUT_CHANGE_SHAPE) {
        lut_list_clear(self->list);
        g_ptr_array_set_size(self->registers, 0);
        for (guint i = 0; i < controller->n_registers; i++)
            if (controller->registers[i].kind == LUT_REGISTER_VALUE)
                add_register(self, &controller->registers[i]);
    }
    LutRegisters sent;
    lut_project_registers(edit->project, lut_edit_segment(edit),
                          lut_project_natural_source(edit->project, lut_edit_segment(edit)), &sent);
    for (guint i = 0; i < self->registers->len; i++)
        update_register(self->registers->pdata[i], edit->project, &sent);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(LUT_REGISTERS_VIEW(object)->registers);
    G_OBJECT_CLASS(lut_registers_view_parent_class)->finalize(object);
}

static void lut_registers_view_class_init(LutRegistersViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(klass), GTK_TYPE_BIN_LAYOUT);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL | LUT_CHANGE_PROJECT;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_registers_view_init(LutRegistersView *self)
{
    self->registers = g_ptr_array_new_with_free_func(register_free);
    self->list = lut_boxed_list_new();
    gtk_widget_set_parent(GTK_WIDGET(self->list), GTK_WIDGET(self));
}
