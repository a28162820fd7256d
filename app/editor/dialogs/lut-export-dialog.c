#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/dialogs/lut-form.h"
#include "app/editor/model/lut-labels.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-build.h"
#include "formats/lut-file.h"
#include "lib/lut-limits.h"

#define SHOWN_BYTES 16000

typedef struct {
    LutDocument *document;
    AdwComboRow *format;
    GtkSpinButton *celsius, *bank;
    GtkSwitch *assumed;
    GtkTextBuffer *preview;
    GBytes *bytes;
} Export;

static const LutBuildFormat *format_of(const Export *self)
{
    return &lut_build_formats[adw_combo_row_get_selected(self->format)];
}

static void clear(gpointer data)
{
    g_clear_pointer(&((Export *)data)->bytes, g_bytes_unref);
}

static void show_preview(Export *self)
{
    gsize size = 0;
    const char *data = self->bytes != NULL ? g_bytes_get_data(self->bytes, &size) : "";
    gboolean is_text = size > 0 && g_utf8_validate_len(data, size, NULL);
    g_autofree char *text = is_text ? g_utf8_make_valid(data, MIN(size, SHOWN_BYTES)) : NULL;
    gtk_text_buffer_set_text(self->preview, is_text ? text : "", -1);
}

static char *try_choices(gpointer data, LutReport *report)
{
    Export *self = data;
    const LutEdit *edit = lut_document_edit(self->document);
    const LutOtpMap *map = edit->project->panel->controller->map;
    const LutBuildFormat *format = format_of(self);
    gboolean image = format == lut_build_format("otp") || format == lut_build_format("ihex");
    lut_form_show_row(self->celsius, !image && edit->project->segments->len > 1);
    lut_form_show_row(self->bank, image && map != NULL && map->n_banks > 1);
    lut_form_show_row(self->assumed, image && map != NULL && map->basis == LUT_BASIS_ASSUMED);
    LutBuildOptions options = {gtk_spin_button_get_value_as_int(self->celsius),
                               gtk_spin_button_get_value_as_int(self->bank),
                               gtk_switch_get_active(self->assumed)};
    clear(self);
    if (lut_limits_check(edit->project, report))
        self->bytes = format->build(edit->project, &options, report);
    show_preview(self);
    if (self->bytes == NULL)
        return NULL;
    g_autofree char *size = g_format_size(g_bytes_get_size(self->bytes));
    return g_strdup_printf("%s, the same as lutc build --format %s.%s", size, format->name,
                           lut_cursor_has_muted(&edit->cursor) ? " Muted stages are in it." : "");
}

static void on_path(gpointer form, const char *path)
{
    Export *self = lut_form_data(form);
    g_autoptr(GError) error = NULL;
    if (!lut_file_write_bytes(path, self->bytes, &error)) {
        lut_alert(form, "Nothing Was Exported", error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    lut_document_notice(self->document, "exported %s", name);
    gtk_window_destroy(form);
}

static gboolean accept(gpointer data, LutForm *form)
{
    g_autofree char *path =
        lut_window_suggest_path(lut_form_window(form), format_of(data)->extension);
    lut_choose_file(form, "Export To", NULL, path, on_path, form);
    return FALSE;
}

static GtkWidget *preview_new(Export *self)
{
    GtkTextView *view = g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "monospace", TRUE,
                                     "cursor-visible", FALSE, "accepts-tab", FALSE, NULL);
    lut_widget_set_name(view, "The start of the file");
    self->preview = gtk_text_view_get_buffer(view);
    GtkWidget *window =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "height-request", 200, NULL);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", window, "activatable", FALSE, "focusable",
                        FALSE, "css-classes", (const char *[]){"excerpt", NULL}, NULL);
}

void lut_export_dialog_present(LutWindow *window)
{
    static const LutFormKind kind = {"Export",    "_Export…", sizeof(Export),
                                     try_choices, accept,     clear};
    LutForm *form = lut_form_new(window, &kind);
    Export *self = lut_form_data(form);
    self->document = lut_window_document(window);
    const LutEdit *edit = lut_document_edit(self->document);
    const LutOtpMap *map = edit->project->panel->controller->map;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const LutBuildFormat *format = lut_build_formats; format->name != NULL; format++)
        g_strv_builder_add(builder, lut_label("%s (%s)", format->title, format->extension).text);
    g_auto(GStrv) titles = g_strv_builder_end(builder);
    self->format = lut_form_add_choice(form, "Format", (const char *const *)titles, 0);
    self->celsius = lut_form_add_number(
        form, "Temperature in °C, where one segment is written", G_MININT8, G_MAXINT8,
        lut_project_block_celsius(edit->project, edit->cursor.block));
    self->bank = lut_form_add_number(form, "Bank", 0, map != NULL ? (gint)map->n_banks - 1 : 0, 0);
    self->assumed = lut_form_add_switch(form, "Use the assumed layout", NULL);
    lut_form_add_row(form, preview_new(self));
    lut_form_present(form);
}
