#include "app/editor/lut-shortcuts.h"
#include "app/editor/lut-workspace-private.h"
#include "app/editor/views/lut-bytes-view.h"
#include "app/editor/views/lut-findings-view.h"
#include "app/editor/views/lut-otp-view.h"
#include "app/editor/views/lut-project-view.h"
#include "app/editor/views/lut-segment-bar.h"
#include "app/editor/views/lut-settings-view.h"
#include "app/editor/views/lut-stage-table.h"
#include "app/editor/views/lut-widgets.h"
#include "lib/lut-words.h"

G_DEFINE_FINAL_TYPE(LutWorkspace, lut_workspace, LUT_TYPE_VIEW)

void lut_workspace_lend_actions(LutWorkspace *self, GtkWidget *window)
{
    gtk_widget_insert_action_group(window, "doc", G_ACTION_GROUP(self->actions));
    gtk_widget_insert_action_group(window, "device", lut_device_view_actions(self->device));
}

static void show_summary(LutWorkspace *self, const LutEdit *edit)
{
    const LutWaveform *waveform = lut_document_waveform(lut_view_document(self));
    guint frames = lut_waveform_frames(waveform);
    g_autofree char *rate =
        lut_setting_format(LUT_SETTING_RATE, waveform->values[LUT_SETTING_RATE]);
    LutLabel range = lut_label_range(edit->project, edit->cursor.block);
    LutLabel length = lut_label(" · %u frame%s at %s · %s", frames, lut_plural(frames), rate,
                                lut_label_time(lut_waveform_time_us(waveform, frames)).text);
    g_autofree char *text =
        g_strconcat(range.text, edit->cursor.table != LUT_TABLE_NONE ? length.text : "", NULL);
    gtk_label_set_text(self->heading, lut_label_block(edit->project, edit->cursor.block).text);
    gtk_inscription_set_text(self->summary, text);
}

static void explain_no_lanes(LutWorkspace *self, const LutEdit *edit)
{
    gboolean raw = lut_edit_segment(edit)->raw_size > 0;
    g_autofree char *reason =
        raw ? g_strdup("Its bytes are kept as they were read, and run only from OTP.")
            : g_markup_printf_escaped(
                  "No LUT command is known for the %s, so it runs its own waveform from OTP. You "
                  "can still set its voltages, frame rate and registers, and try them with F5.",
                  edit->project->panel->controller->info.name);
    adw_status_page_set_title(self->no_lanes, raw ? "A Raw Segment" : "No LUTs to Edit");
    adw_status_page_set_description(self->no_lanes, reason);
}

static void update(LutView *view, LutChange change)
{
    LutWorkspace *self = LUT_WORKSPACE(view);
    const LutEdit *edit = lut_view_edit(self);
    gboolean has_lanes = edit->cursor.table != LUT_TABLE_NONE;
    g_autofree char *status =
        lut_label_cursor(edit, lut_document_waveform(lut_view_document(self)));
    gtk_inscription_set_text(self->status, has_lanes ? status : "");
    gtk_widget_set_visible(self->unmute, lut_cursor_has_muted(&edit->cursor));
    gtk_stack_set_visible_child_name(self->plot, has_lanes ? "timeline" : "none");
    gtk_widget_set_sensitive(GTK_WIDGET(self->compare), has_lanes);
    show_summary(self, edit);
    if (!has_lanes)
        explain_no_lanes(self, edit);
}

static void on_view_changed(LutWorkspace *self, GtkAdjustment *view)
{
    gboolean zoomed = gtk_adjustment_get_page_size(view) < gtk_adjustment_get_upper(view);
    gtk_widget_set_opacity(GTK_WIDGET(self->scrollbar), zoomed);
}

static void attached(LutView *view)
{
    LutWorkspace *self = LUT_WORKSPACE(view);
    lut_workspace_add_edit_actions(self);
    lut_workspace_add_view_actions(self);
    /* At once and not at the next frame: a key may follow before that. */
    g_signal_connect_swapped(lut_view_document(self), "changed",
                             G_CALLBACK(lut_workspace_update_actions), self);
    lut_workspace_update_actions(self);
    if (lut_view_edit(self)->cursor.table == LUT_TABLE_NONE) {
        gtk_stack_set_visible_child_name(self->side, "segment");
        gtk_stack_set_visible_child_name(self->lower, "bytes");
    }
}

static void finalize(GObject *object)
{
    g_object_unref(LUT_WORKSPACE(object)->actions);
    G_OBJECT_CLASS(lut_workspace_parent_class)->finalize(object);
}

static void lut_workspace_class_init(LutWorkspaceClass *klass)
{
    const GType parts[] = {
        LUT_TYPE_BYTES_VIEW,    LUT_TYPE_DEVICE_VIEW,  LUT_TYPE_FINDINGS_VIEW, LUT_TYPE_OTP_VIEW,
        LUT_TYPE_PREVIEW_VIEW,  LUT_TYPE_PROJECT_VIEW, LUT_TYPE_SEGMENT_BAR,   LUT_TYPE_TIMELINE,
        LUT_TYPE_SETTINGS_VIEW, LUT_TYPE_STAGE_TABLE,
    };
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_type_ensure(parts[i]);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = finalize;
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("lut-workspace"));
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, editing);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, stage_table);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, unmute);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, plot);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, lower);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, side);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, no_lanes);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, timeline);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, scrollbar);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, heading);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, summary);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, status);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, compare);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, segment_button);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, preview);
    gtk_widget_class_bind_template_child(widget_class, LutWorkspace, device);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_CURSOR;
    LUT_VIEW_CLASS(klass)->attached = attached;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_workspace_init(LutWorkspace *self)
{
    self->actions = g_simple_action_group_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    GtkAdjustment *view = lut_timeline_adjustment(self->timeline);
    gtk_scrollbar_set_adjustment(self->scrollbar, view);
    g_signal_connect_object(view, "changed", G_CALLBACK(on_view_changed), self, G_CONNECT_SWAPPED);
    on_view_changed(self, view);
    g_autoptr(GtkBuilder) menus = gtk_builder_new_from_resource(LUT_UI("views/lut-menus"));
    gtk_menu_button_set_menu_model(self->segment_button,
                                   G_MENU_MODEL(gtk_builder_get_object(menus, "segment_menu")));
    lut_name_icon_buttons(GTK_WIDGET(self));
    lut_shortcuts_install(self->editing, LUT_SCOPE_STAGES);
    lut_shortcuts_finish_typing(GTK_WIDGET(self));
}
