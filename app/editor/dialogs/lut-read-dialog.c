#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/dialogs/lut-form.h"
#include "app/editor/lut-application.h"
#include "app/editor/model/lut-labels.h"
#include "app/editor/views/lut-device-picker.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-decompile.h"

typedef struct {
    AdwComboRow *row;
    const LutPanel *panel;
} Read;

static void clear(gpointer data)
{
    if (lut_bench_works_for(lut_application_bench(), data))
        lut_bench_cancel(lut_application_bench());
}

static char *try_choices(gpointer data, LutReport *report)
{
    Read *self = data;
    self->panel = lut_form_panel(self->row, report);
    return g_strdup("Reads the OTP, and opens the waveform in force. Nothing is written.");
}

static gboolean accept(gpointer data, LutForm *form)
{
    Read *self = data;
    if (lut_bench_job(lut_application_bench()) == NULL)
        lut_bench_start(lut_application_bench(), lut_job_new(LUT_JOB_READ, self->panel, self));
    return FALSE;
}

static void on_state(LutForm *form)
{
    guint percent;
    if (lut_bench_works_for(lut_application_bench(), lut_form_data(form)))
        lut_form_show_busy(form, lut_bench_step(lut_application_bench(), &percent));
}

static void on_finished(LutForm *form, LutJob *job)
{
    if (job->owner != lut_form_data(form))
        return;
    LutProject *project = NULL;
    if (job->error != NULL) {
        lut_report_add_gerror(job->report, job->error);
    } else {
        g_autoptr(GBytes) dump = g_bytes_new(job->otp, job->panel->controller->programming.size);
        project = lut_decompile(dump, job->panel, NULL, job->report);
    }
    if (project == NULL) {
        lut_form_show_failure(form, job->report);
        return;
    }
    lut_project_set_name(
        project,
        lut_label("OTP of %s %s", job->emulated ? "an emulated" : "a", job->panel->info.id).text);
    g_autofree char *remarks = lut_label_report(job->report);
    project->notes = *remarks != '\0' ? g_strdelimit(g_steal_pointer(&remarks), "\n", ' ') : NULL;
    lut_window_show_project(lut_form_window(form), project);
    gtk_window_destroy(GTK_WINDOW(form));
}

void lut_read_dialog_present(LutWindow *window)
{
    static const LutFormKind kind = {"Read From a Panel", "_Read", sizeof(Read),
                                     try_choices,         accept,  clear};
    LutForm *form = lut_form_new(window, &kind);
    LutDocument *document = lut_window_document(window);
    Read *self = lut_form_data(form);
    self->row = lut_form_add_panel(
        form, document != NULL ? lut_document_edit(document)->project->panel : NULL);
    lut_form_add_row(form, lut_row_new("Device", NULL, g_object_new(LUT_TYPE_DEVICE_PICKER, NULL)));
    g_signal_connect_object(lut_application_bench(), "state", G_CALLBACK(on_state), form,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(lut_application_bench(), "finished", G_CALLBACK(on_finished), form,
                            G_CONNECT_SWAPPED);
    lut_form_present(form);
}
