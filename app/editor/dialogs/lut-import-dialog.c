#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/dialogs/lut-form.h"
#include "app/editor/model/lut-labels.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-decompile.h"
#include "formats/lut-dump.h"
#include "formats/lut-import.h"
#include "lib/lut-words.h"

/* What a file turned out to be; found on another thread. */
typedef struct {
    char *path;
    GBytes *content;
    GPtrArray *panels;
    LutImport *import;     /* NULL: a dump */
    guint set;             /* the one that lutc would choose, or the first */
    const LutPanel *panel; /* the one that it fits best; NULL if it is neither */
    LutReport *report;
} Source;

typedef struct {
    Source *source;
    AdwComboRow *panel, *set, *bank;
    LutProject *project;
} Import;

static void source_free(Source *source)
{
    g_free(source->path);
    g_bytes_unref(source->content);
    g_ptr_array_unref(source->panels);
    g_clear_pointer(&source->import, lut_import_free);
    lut_report_free(source->report);
    g_free(source);
}

/* @choice is a set of a driver, or a bank of a dump; -1 is the default one. */
static LutProject *convert(const Source *source, const LutPanel *panel, gint choice,
                           LutReport *report)
{
    if (source->import != NULL)
        return lut_import_set_to_project(
            lut_import_sets(source->import)->pdata[choice >= 0 ? (guint)choice : source->set],
            panel, report);
    LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
    options.bank = choice;
    g_autoptr(GBytes) dump = lut_dump_parse(source->content, panel->controller, report);
    return dump != NULL ? lut_decompile(dump, panel, &options, report) : NULL;
}

/* The panel about which the conversion has least to say, or NULL if it fits none. */
static const LutPanel *best_panel(const Source *source)
{
    const LutPanel *best = NULL;
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < source->panels->len; i++) {
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(LutProject) project = convert(source, source->panels->pdata[i], -1, report);
        guint remarks = 100 * report->counts[LUT_SEVERITY_WARNING] + report->findings->len;
        if (project != NULL && remarks + project->registers->len < fewest) {
            best = project->panel;
            fewest = remarks + project->registers->len;
        }
    }
    return best;
}

static gboolean has_size_of_an_otp(const Source *source)
{
    for (guint i = 0; i < source->panels->len; i++) {
        const LutController *controller = ((LutPanel *)source->panels->pdata[i])->controller;
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(GBytes) dump = lut_dump_parse(source->content, controller, report);
        if (dump != NULL && g_bytes_get_size(dump) == controller->programming.size)
            return TRUE;
    }
    return FALSE;
}

static void examine(GTask *task, gpointer window, gpointer data, GCancellable *cancellable)
{
    Source *source = data;
    gboolean may_be_dump = has_size_of_an_otp(source);
    source->panel = may_be_dump ? best_panel(source) : NULL;
    if (source->panel == NULL)
        source->import = lut_import_load(source->path, NULL, source->report);
    if (source->import != NULL) {
        g_ptr_array_find((GPtrArray *)lut_import_sets(source->import),
                         lut_import_choose(source->import, NULL, source->report), &source->set);
        source->panel = best_panel(source);
    }
    /* The dialog then says what does not fit. */
    if (source->panel == NULL && (may_be_dump || source->import != NULL))
        source->panel = source->panels->pdata[0];
    g_task_return_boolean(task, TRUE);
}

static void clear(gpointer data)
{
    Import *self = data;
    g_clear_pointer(&self->project, lut_project_free);
    source_free(self->source);
}

static char *try_choices(gpointer data, LutReport *report)
{
    Import *self = data;
    const LutImport *import = self->source->import;
    const LutPanel *panel = lut_form_panel(self->panel, report);
    gint choice = import != NULL ? (gint)adw_combo_row_get_selected(self->set)
                                 : (gint)adw_combo_row_get_selected(self->bank) - 1;
    g_clear_pointer(&self->project, lut_project_free);
    self->project = panel != NULL ? convert(self->source, panel, choice, report) : NULL;
    if (self->project == NULL)
        return NULL;
    g_autofree char *file = g_filename_display_basename(self->source->path);
    if (import == NULL || lut_import_sets(import)->len == 1)
        lut_project_set_name(self->project, file);
    LutWaveform waveform;
    lut_project_waveform(self->project, lut_project_segment_at(self->project, LUT_ROOM_CELSIUS),
                         &waveform);
    guint frames = lut_waveform_frames(&waveform), count = self->project->segments->len;
    return g_strdup_printf("%s, read as %s: %u segment%s, %u frame%s (%s) at %d °C. Check that the "
                           "panel is right.",
                           file, import != NULL ? lut_import_form(import) : "an OTP dump", count,
                           lut_plural(count), frames, lut_plural(frames),
                           lut_label_time(lut_waveform_time_us(&waveform, frames)).text,
                           LUT_ROOM_CELSIUS);
}

static gboolean accept(gpointer data, LutForm *form)
{
    lut_window_show_project(lut_form_window(form), g_steal_pointer(&((Import *)data)->project));
    return TRUE;
}

static AdwComboRow *add_sets(LutForm *form, const GPtrArray *sets, guint selected)
{
    g_auto(GStrv) names = g_new0(char *, sets->len + 1);
    for (guint i = 0; i < sets->len; i++)
        names[i] = g_utf8_make_valid(((const LutImportSet *)sets->pdata[i])->name, -1);
    return lut_form_add_choice(form,
                               sets->len > 1 ? lut_label("Set (of %u)", sets->len).text : "Set",
                               (const char *const *)names, selected);
}

static void on_examined(GObject *window, GAsyncResult *result, gpointer data)
{
    static const LutFormKind kind = {"Import",    "_Import", sizeof(Import),
                                     try_choices, accept,    clear};
    Source *source = data;
    g_application_release(g_application_get_default());
    gboolean still_open = gtk_window_get_application(GTK_WINDOW(window)) != NULL;
    if (still_open)
        gtk_widget_set_cursor(GTK_WIDGET(window), NULL);
    if (still_open && source->panel == NULL) {
        g_autofree char *reason = lut_label_report(source->report);
        lut_alert(window, "No Waveform Was Found", reason);
    }
    if (!still_open || source->panel == NULL) {
        source_free(source);
        return;
    }
    LutForm *form = lut_form_new(LUT_WINDOW(window), &kind);
    Import *self = lut_form_data(form);
    self->source = source;
    self->panel = lut_form_add_panel(form, source->panel);
    if (source->import != NULL)
        self->set = add_sets(form, lut_import_sets(source->import), source->set);
    else
        self->bank = lut_form_add_choice(
            form, "Bank", (const char *[]){"The one in force", "Bank 0", "Bank 1", NULL}, 0);
    lut_form_present(form);
}

void lut_import_dialog_present(LutWindow *window, const char *path, GBytes *content)
{
    Source *source = g_new(Source, 1);
    *source = (Source){g_strdup(path), g_bytes_ref(content), lut_form_list_panels(),
                       .report = lut_report_new()};
    g_autoptr(GTask) task = g_task_new(window, NULL, on_examined, source);
    g_application_hold(g_application_get_default());
    gtk_widget_set_cursor_from_name(GTK_WIDGET(window), "progress");
    g_task_set_task_data(task, source, NULL);
    g_task_run_in_thread(task, examine);
}
