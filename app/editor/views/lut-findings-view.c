#include "app/editor/views/lut-findings-view.h"

#include "app/editor/views/lut-widgets.h"
#include "lib/lut-lint.h"
#include "lib/lut-words.h"

#define MAX_ROWS 24
/* What a line of the narrowest sidebar holds. */
#define LINE_CHARS 44

/* Rows are filled again and not rebuilt, because a drag changes the findings at every frame. */
typedef struct {
    GtkWidget *row, *icon, *balance;
    GtkLabel *place_label;
    GtkInscription *message; /* a label that wraps is too slow to measure at every frame */
    LutPlace place;
} Row;

struct _LutFindingsView {
    LutView parent;
    GtkStack *stack;
    GtkListBox *list;
    GtkLabel *summary, *more;
    guint n_rows;
    Row rows[MAX_ROWS];
};

G_DEFINE_FINAL_TYPE(LutFindingsView, lut_findings_view, LUT_TYPE_VIEW)

static void on_row_activated(LutFindingsView *self, GtkListBoxRow *row)
{
    LutPlace place = self->rows[gtk_list_box_row_get_index(row)].place;
    LutEdit *edit = lut_view_edit(self);
    if (place.block >= 0)
        lut_edit_go_to_block(edit, place.block);
    if (place.table != LUT_TABLE_NONE)
        edit->cursor.table = place.table;
    if (place.table != LUT_TABLE_NONE && place.stage >= 0)
        edit->cursor.stage = lut_cursor_real_stage(&edit->cursor, place.table, place.stage);
    lut_document_moved(lut_view_document(self));
    gtk_widget_activate_action(GTK_WIDGET(self), "doc.show", "s",
                               place.table != LUT_TABLE_NONE ? "timeline"
                               : place.block >= 0            ? "segment"
                                                             : "project");
}

static void on_balance(LutFindingsView *self, GtkWidget *button)
{
    on_row_activated(self,
                     GTK_LIST_BOX_ROW(gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW)));
    gtk_widget_activate_action(GTK_WIDGET(self), "doc.balance", NULL);
}

/* Asked for, because setting a tooltip takes a round trip to the display. */
static gboolean on_tooltip(GtkInscription *message, int x, int y, gboolean keyboard,
                           GtkTooltip *tooltip)
{
    gtk_tooltip_set_text(tooltip, gtk_inscription_get_text(message));
    return TRUE;
}

static void add_row(LutFindingsView *self)
{
    Row *row = &self->rows[self->n_rows++];
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(LUT_UI("views/lut-finding-row"));
    row->row = GTK_WIDGET(gtk_builder_get_object(builder, "row"));
    row->icon = GTK_WIDGET(gtk_builder_get_object(builder, "icon"));
    row->balance = GTK_WIDGET(gtk_builder_get_object(builder, "balance"));
    row->place_label = GTK_LABEL(gtk_builder_get_object(builder, "place"));
    row->message = GTK_INSCRIPTION(gtk_builder_get_object(builder, "message"));
    g_signal_connect_swapped(row->balance, "clicked", G_CALLBACK(on_balance), self);
    g_signal_connect(row->message, "query-tooltip", G_CALLBACK(on_tooltip), NULL);
    gtk_list_box_append(self->list, row->row);
}

static LutLabel place_text(const LutProject *project, LutPlace place, const char *id)
{
    if (place.block < 0 || (guint)place.block >= lut_project_n_blocks(project))
        return lut_label("Project · %s", id);
    LutLabel block = lut_label_block(project, place.block);
    return place.table != LUT_TABLE_NONE
               ? lut_label("%s, %s · %s", block.text, lut_label_table(place.table).text, id)
               : lut_label("%s · %s", block.text, id);
}

static void fill_row(Row *row, const LutProject *project, const LutFinding *finding)
{
    static const char *const icons[] = {"dialog-information-symbolic", "dialog-warning-symbolic",
                                        "dialog-error-symbolic"};
    g_autofree char *message = lut_label_sentence(finding->message);
    g_autofree char *fix = finding->fix != NULL ? lut_label_sentence(finding->fix) : NULL;
    row->place = lut_lint_place(project, finding);
    if (!gtk_widget_has_css_class(row->icon, lut_severity_name(finding->severity))) {
        gtk_image_set_from_icon_name(GTK_IMAGE(row->icon), icons[finding->severity]);
        gtk_widget_set_css_classes(row->icon,
                                   (const char *[]){lut_severity_name(finding->severity), NULL});
        lut_widget_set_name(row->icon, lut_severity_name(finding->severity));
    }
    /* The button is the fix where there is one. */
    gboolean can_balance = g_str_has_prefix(finding->id, "dc-");
    g_autofree char *text = g_strjoin(". ", message, can_balance ? NULL : fix, NULL);
    gtk_inscription_set_text(row->message, text);
    gtk_inscription_set_min_lines(row->message, MIN(g_utf8_strlen(text, -1) / LINE_CHARS + 1, 8));
    gtk_label_set_text(row->place_label, place_text(project, row->place, finding->id).text);
    gtk_widget_set_visible(row->balance, can_balance);
}

static gint rank(const LutEdit *edit, const LutFinding *finding)
{
    gint block = lut_lint_place(edit->project, finding).block;
    return 2 * (gint)finding->severity + (block < 0 || block == (gint)edit->cursor.block);
}

static gint compare_findings(gconstpointer a, gconstpointer b, gpointer edit)
{
    return rank(edit, *(LutFinding *const *)b) - rank(edit, *(LutFinding *const *)a);
}

static void show_counts(LutFindingsView *self, const LutReport *report)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (gint severity = LUT_SEVERITY_ERROR; severity >= 0; severity--) {
        guint count = report->counts[severity];
        if (count > 0)
            g_string_append_printf(text, "%s%u %s%s", text->len > 0 ? ", " : "", count,
                                   lut_severity_name(severity), lut_plural(count));
    }
    guint hidden = MAX(report->findings->len, MAX_ROWS) - MAX_ROWS;
    gtk_label_set_text(self->summary, text->str);
    lut_label_show(self->more, hidden > 0 ? lut_label("and %u more", hidden).text : NULL);
    gtk_stack_set_visible_child_name(self->stack, text->len > 0 ? "list" : "clean");
}

static void update(LutView *view, LutChange change)
{
    LutFindingsView *self = LUT_FINDINGS_VIEW(view);
    const LutReport *report = lut_document_findings(lut_view_document(self));
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, report->findings, NULL, NULL);
    g_ptr_array_sort_with_data(sorted, compare_findings, lut_view_edit(self));
    while (self->n_rows < MIN(sorted->len, MAX_ROWS))
        add_row(self);
    for (guint i = 0; i < self->n_rows; i++) {
        gtk_widget_set_visible(self->rows[i].row, i < sorted->len);
        if (i < sorted->len)
            fill_row(&self->rows[i], lut_view_edit(self)->project, sorted->pdata[i]);
    }
    show_counts(self, report);
}

static void lut_findings_view_class_init(LutFindingsViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("views/lut-findings-view"));
    gtk_widget_class_bind_template_child(widget_class, LutFindingsView, stack);
    gtk_widget_class_bind_template_child(widget_class, LutFindingsView, list);
    gtk_widget_class_bind_template_child(widget_class, LutFindingsView, summary);
    gtk_widget_class_bind_template_child(widget_class, LutFindingsView, more);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_findings_view_init(LutFindingsView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
