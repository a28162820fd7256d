/* The actions that change only what is shown. */
#include "app/editor/lut-workspace-private.h"
#include "app/editor/views/lut-widgets.h"

#define ZOOM_STEP 1.6
/* The states of "compare", besides a block. */
#define COMPARE_NOTHING (-1)
#define COMPARE_FILE (-2)

static void on_show(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    LutWorkspace *self = data;
    const char *name = g_variant_get_string(parameter, NULL);
    if (gtk_stack_get_child_by_name(self->lower, name) != NULL)
        gtk_stack_set_visible_child_name(self->lower, name);
    if (gtk_stack_get_child_by_name(self->side, name) != NULL)
        gtk_stack_set_visible_child_name(self->side, name);
    if (g_str_equal(name, "timeline"))
        gtk_widget_grab_focus(GTK_WIDGET(self->timeline));
    if (g_str_equal(name, "stages"))
        gtk_widget_grab_focus(self->stage_table);
}

static void on_zoom(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    LutTimeline *timeline = LUT_WORKSPACE(data)->timeline;
    const char *name = g_action_get_name(G_ACTION(action));
    if (g_str_equal(name, "zoom-fit"))
        lut_timeline_zoom_to_fit(timeline);
    else if (g_str_equal(name, "zoom-stage"))
        lut_timeline_zoom_to_stage(timeline);
    else
        lut_timeline_zoom(timeline, g_str_equal(name, "zoom-in") ? ZOOM_STEP : 1 / ZOOM_STEP);
}

static void on_play(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    LutWorkspace *self = data;
    gtk_stack_set_visible_child_name(self->side, "preview");
    lut_preview_view_toggle_play(self->preview);
}

static void on_compare_file(gpointer object, const char *path)
{
    LutWorkspace *self = object;
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GError) error = NULL;
    LutProject *project =
        lut_project_load(path, lut_document_profiles(lut_view_document(self)), report);
    if (project == NULL) {
        lut_report_check(report, &error);
        lut_alert(self, "The File Could Not Be Opened", error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    lut_timeline_compare_project(self->timeline, project, name);
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), "compare")),
        g_variant_new_int32(COMPARE_FILE));
}

static void on_compare(GSimpleAction *action, GVariant *value, gpointer data)
{
    LutWorkspace *self = data;
    if (g_variant_get_int32(value) == COMPARE_FILE) {
        lut_choose_file(self, "Compare With", LUT_PROJECT_PATTERN, NULL, on_compare_file, self);
        return;
    }
    lut_timeline_compare_block(self->timeline, g_variant_get_int32(value));
    g_simple_action_set_state(action, value);
}

static void add_choice(GMenu *menu, const char *label, gint state)
{
    g_menu_append(menu, label, lut_label("doc.compare(%d)", state).text);
}

static void fill_compare_menu(GtkMenuButton *button, gpointer self)
{
    const LutProject *project = lut_view_edit(self)->project;
    g_autoptr(GMenu) menu = g_menu_new();
    add_choice(menu, "Nothing", COMPARE_NOTHING);
    for (guint i = 0; i < lut_project_n_blocks(project); i++)
        add_choice(
            menu,
            lut_label("%s, %s", lut_label_block(project, i).text, lut_label_range(project, i).text)
                .text,
            (gint)i);
    add_choice(menu, "Another File…", COMPARE_FILE);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

void lut_workspace_add_view_actions(LutWorkspace *self)
{
    static const GActionEntry entries[] = {
        {"show", on_show, "s"},
        {"zoom-in", on_zoom},
        {"zoom-out", on_zoom},
        {"zoom-fit", on_zoom},
        {"zoom-stage", on_zoom},
        {"play", on_play},
        {"compare", NULL, "i", "-1", on_compare},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                    self);
    gtk_menu_button_set_create_popup_func(self->compare, fill_compare_menu, self, NULL);
}
