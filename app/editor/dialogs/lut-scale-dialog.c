#include "app/editor/dialogs/lut-dialogs.h"
#include "app/editor/dialogs/lut-form.h"
#include "app/editor/model/lut-labels.h"
#include "lib/lut-scale.h"

/* The library's factors are in thousandths. */
#define PER_PERCENT 10

typedef struct {
    LutDocument *document;
    AdwComboRow *source, *target;
    GtkSpinButton *percent;
    LutEdit result;
} Scale;

enum {
    INTO_NEW,
    INTO_OWN
};

static void clear(gpointer data)
{
    g_clear_pointer(&((Scale *)data)->result.project, lut_project_free);
}

static LutLabel duration(const LutProject *project, const LutSegment *segment)
{
    LutWaveform waveform;
    lut_project_waveform(project, segment, &waveform);
    return lut_label_time(lut_waveform_time_us(&waveform, lut_waveform_frames(&waveform)));
}

static char *try_choices(gpointer data, LutReport *report)
{
    Scale *self = data;
    const LutEdit *edit = lut_document_edit(self->document);
    LutEdit source = {edit->project, {adw_combo_row_get_selected(self->source)}};
    g_autoptr(LutProject) clip = lut_edit_copy_segment(&source);
    g_autoptr(GError) error = NULL;
    clear(self);
    self->result = (LutEdit){lut_project_copy(edit->project), edit->cursor};
    LutEdit *result = &self->result;
    if ((adw_combo_row_get_selected(self->target) == INTO_NEW &&
         !lut_edit_split_segment(result, &error)) ||
        !lut_edit_paste_segment(result, clip, &error) ||
        !lut_scale_segment(result->project, lut_edit_segment(result),
                           gtk_spin_button_get_value_as_int(self->percent) * PER_PERCENT, &error)) {
        lut_report_add_gerror(report, error);
        return NULL;
    }
    return g_strdup_printf("%s, %s, will take %s; the source takes %s.",
                           lut_label_block(result->project, result->cursor.block).text,
                           lut_label_range(result->project, result->cursor.block).text,
                           duration(result->project, lut_edit_segment(result)).text,
                           duration(edit->project, lut_edit_segment(&source)).text);
}

static gboolean accept(gpointer data, LutForm *form)
{
    Scale *self = data;
    lut_document_edit(self->document)->cursor = self->result.cursor;
    lut_document_replace(self->document, "Scale", g_steal_pointer(&self->result.project));
    return TRUE;
}

void lut_scale_dialog_present(LutWindow *window)
{
    static const LutFormKind kind = {"Derive by Scaling", "_Derive", sizeof(Scale),
                                     try_choices,         accept,    clear};
    LutForm *form = lut_form_new(window, &kind);
    Scale *self = lut_form_data(form);
    self->document = lut_window_document(window);
    const LutEdit *edit = lut_document_edit(self->document);
    g_auto(GStrv) names = g_new0(char *, lut_project_n_blocks(edit->project) + 1);
    for (guint i = 0; i < lut_project_n_blocks(edit->project); i++)
        names[i] = g_strdup_printf("%s, %s", lut_label_block(edit->project, i).text,
                                   lut_label_range(edit->project, i).text);
    self->source =
        lut_form_add_choice(form, "From", (const char *const *)names, edit->cursor.block);
    self->percent =
        lut_form_add_number(form, "Time, in percent", LUT_SCALE_MIN_FACTOR / PER_PERCENT,
                            LUT_SCALE_MAX_FACTOR / PER_PERCENT, 150);
    self->target = lut_form_add_choice(
        form, "Into", (const char *[]){"A new segment, split off this one", "This segment", NULL},
        INTO_NEW);
    lut_form_present(form);
}
