#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/dialogs/lut-form.h"
#include "lib/lut-starter.h"

typedef struct {
    AdwComboRow *panel, *mode, *starter;
    LutProject *project;
} New;

static void clear(gpointer data)
{
    g_clear_pointer(&((New *)data)->project, lut_project_free);
}

static char *try_choices(gpointer data, LutReport *report)
{
    New *self = data;
    const LutPanel *panel = lut_form_panel(self->panel, report);
    clear(self);
    if (panel == NULL)
        return NULL;
    const LutController *controller = panel->controller;
    gboolean has_modes =
        controller->modes[LUT_MODE_BW].present && controller->modes[LUT_MODE_BWR].present;
    gboolean has_luts = controller->codec != NULL;
    lut_form_show_row(self->mode, has_modes);
    lut_form_show_row(self->starter, has_luts);
    g_autoptr(GError) error = NULL;
    self->project = lut_starter_new(
        panel, has_modes ? adw_combo_row_get_selected(self->mode) : panel->mode,
        has_luts ? adw_combo_row_get_selected(self->starter) : LUT_STARTER_FULL, &error);
    if (self->project == NULL) {
        lut_report_add_gerror(report, error);
        return NULL;
    }
    return g_strdup_printf("%u × %u pixels. %s", panel->width, panel->height,
                           has_luts
                               ? "The template is DC-balanced, but was not tuned on a real panel."
                               : "It takes no LUTs: a project sets its voltages and frame rate.");
}

static gboolean accept(gpointer data, LutForm *form)
{
    lut_window_show_project(lut_form_window(form), g_steal_pointer(&((New *)data)->project));
    return TRUE;
}

void lut_new_dialog_present(LutWindow *window)
{
    static const LutFormKind kind = {"New Waveform", "C_reate", sizeof(New),
                                     try_choices,    accept,    clear};
    LutForm *form = lut_form_new(window, &kind);
    New *self = lut_form_data(form);
    LutDocument *document = lut_window_document(window);
    self->panel = lut_form_add_panel(
        form, document != NULL ? lut_document_edit(document)->project->panel : NULL);
    self->mode = lut_form_add_choice(
        form, "Mode", (const char *[]){"Black and white", "Black, white and red", NULL}, 0);
    self->starter = lut_form_add_choice(
        form, "Template", (const char *[]){"Full refresh", "Fast refresh", "Four greys", NULL}, 0);
    lut_form_present(form);
}
