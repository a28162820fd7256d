#include "app/editor/dialogs/lut-burn-dialog.h"

#include "app/editor/lut-application.h"
#include "app/editor/views/lut-view.h"
#include "app/editor/views/lut-widgets.h"
#include "lib/lut-lint.h"
#include "lib/lut-otp-regions.h"
#include "lib/lut-words.h"

#define CONFIRMATION "BURN"

struct _LutBurnDialog {
    AdwWindow parent;
    GtkImage *icon;
    GtkLabel *headline, *target, *details, *cautions, *evidence;
    GtkWidget *spinner, *question, *burn;
    GtkEditable *answer;
    GtkButton *close;
    GtkBox *steps;
    GtkImage *step_icon; /* of the step under way */
    char *step;

    GString *own_cautions;
    LutDocument *document;
    char *text; /* of the project that the plan was made from */
    const LutPanel *panel;
    LutPlan *plan;
    char *spec; /* of the device that the plan was made for */
};

G_DEFINE_FINAL_TYPE(LutBurnDialog, lut_burn_dialog, ADW_TYPE_WINDOW)

gboolean lut_burn_dialog_is_open(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *item = windows; item != NULL; item = item->next)
        if (LUT_IS_BURN_DIALOG(item->data))
            return TRUE;
    return FALSE;
}

/* With no @icon, work is going on. The window's title repeats the headline for screen readers. */
static void show_headline(LutBurnDialog *self, const char *icon, const char *style,
                          const char *text)
{
    gtk_widget_set_visible(self->spinner, icon == NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->icon), icon != NULL);
    gtk_image_set_from_icon_name(self->icon, icon);
    gtk_widget_set_css_classes(GTK_WIDGET(self->icon), (const char *[]){style, NULL});
    gtk_label_set_text(self->headline, text);
    gtk_window_set_title(GTK_WINDOW(self), text);
}

static void end_step(LutBurnDialog *self, gboolean ok)
{
    if (self->step_icon == NULL)
        return;
    gtk_image_set_from_icon_name(self->step_icon,
                                 ok ? "object-select-symbolic" : "process-stop-symbolic");
    gtk_widget_add_css_class(GTK_WIDGET(self->step_icon), ok ? "success" : "error");
}

static void on_state(LutBurnDialog *self)
{
    guint percent;
    const char *step = lut_bench_step(lut_application_bench(), &percent);
    if (!lut_bench_works_for(lut_application_bench(), self) ||
        !lut_bench_is_burning(lut_application_bench()) || g_strcmp0(step, self->step) == 0)
        return;
    end_step(self, TRUE);
    g_free(self->step);
    self->step = g_strdup(step);
    g_autofree char *text = lut_label_sentence(step);
    GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    self->step_icon = GTK_IMAGE(gtk_image_new_from_icon_name("content-loading-symbolic"));
    gtk_box_append(line, GTK_WIDGET(self->step_icon));
    gtk_box_append(line, gtk_label_new(text));
    gtk_box_append(self->steps, GTK_WIDGET(line));
    gtk_widget_show(GTK_WIDGET(self->steps));
}

static LutLabel describe_pulses(const LutBurnResult *result)
{
    if (!result->touched)
        return lut_label("Nothing was burned.");
    if (result->outcome == LUT_OUTCOME_UNKNOWN)
        return lut_label("A pulse may have gone out.");
    return lut_label("%u pulse%s at %s V%s.", result->pulses, lut_plural(result->pulses),
                     lut_milli(result->vpp_mv).text,
                     result->retries > 0 ? lut_label(", %u for weak bits", result->retries).text
                                         : "");
}

static void show_outcome(LutBurnDialog *self, const LutJob *job, LutOutcome outcome)
{
    static const struct {
        const char *icon, *style, *text;
    } outcomes[] = {
        [LUT_OUTCOME_VERIFIED] = {"emblem-ok-symbolic", "success", "Burned and Verified"},
        [LUT_OUTCOME_IDENTICAL] = {"emblem-ok-symbolic", "success", "The Chip Has It Already"},
        [LUT_OUTCOME_PLANNED] = {"dialog-information-symbolic", NULL, "Planned"},
        [LUT_OUTCOME_REFUSED] = {"action-unavailable-symbolic", "warning", "Refused"},
        [LUT_OUTCOME_CANCELLED] = {"process-stop-symbolic", NULL, "Cancelled"},
        [LUT_OUTCOME_FAILED] = {"dialog-error-symbolic", "error", "The Burn Failed"},
        [LUT_OUTCOME_UNKNOWN] = {"dialog-error-symbolic", "error", "The Result Is Unknown"},
    };
    const LutBurnResult *result = &job->burn;
    show_headline(
        self, outcomes[outcome].icon, outcomes[outcome].style,
        lut_label("%s%s", outcomes[outcome].text, job->emulated ? " (Emulated)" : "").text);
    g_autofree char *reason = lut_label_sentence(job->error != NULL ? job->error->message : "");
    g_autofree char *mismatches =
        result->mismatches != NULL
            ? lut_label_mismatches(result->mismatches, job->panel->controller, job->plan->after)
            : g_strdup("");
    LutLabel pulses = describe_pulses(result);
    g_autofree char *room = job->error == NULL && job->otp != NULL
                                ? lut_otp_describe_room(job->panel->controller, job->otp)
                                : NULL;
    g_autofree char *text =
        g_strconcat(reason, *reason ? "\n\n" : "", mismatches, *mismatches ? "\n\n" : "",
                    pulses.text, room != NULL ? "\nRoom: " : "", room, NULL);
    g_autofree char *before =
        g_filename_display_name(job->before_path != NULL ? job->before_path : "");
    g_autofree char *evidence =
        *before ? g_strconcat("What the chip held is saved in ", before, NULL) : NULL;
    end_step(self, job->error == NULL);
    lut_label_show(self->details, text);
    lut_label_show(self->evidence, evidence);
    lut_label_show(self->cautions, NULL);
    gtk_widget_hide(self->question);
    gtk_widget_hide(self->burn);
    gtk_button_set_label(self->close, "_Close");
    gtk_widget_set_sensitive(GTK_WIDGET(self->close), TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->close));
}

static void show_plan(LutBurnDialog *self, LutJob *job)
{
    g_autofree char *plan = lut_plan_describe(job->plan);
    g_autofree char *remarks = lut_label_report(job->report);
    if (job->plan->guessed)
        g_string_append(self->own_cautions,
                        "The OTP layout is assumed: a real panel would be refused.\n");
    g_string_append(self->own_cautions, remarks);
    self->plan = g_steal_pointer(&job->plan);
    show_headline(self, "dialog-warning-symbolic", "warning",
                  job->emulated ? "Burn the Emulated Chip?" : "Burn This Panel for Good?");
    lut_label_show(self->details, g_strchomp(plan));
    lut_label_show(self->cautions, g_strchomp(self->own_cautions->str));
    gtk_widget_show(self->question);
    gtk_widget_grab_focus(GTK_WIDGET(self->answer));
}

static void on_finished(LutBurnDialog *self, LutJob *job)
{
    if (job->owner != self)
        return;
    if (job->kind == LUT_JOB_BURN || job->error != NULL)
        show_outcome(self, job, job->burn.outcome);
    else if (job->plan->verdict == LUT_PLAN_IDENTICAL)
        show_outcome(self, job, LUT_OUTCOME_IDENTICAL);
    else
        show_plan(self, job);
}

static gboolean is_confirmed(LutBurnDialog *self)
{
    return self->plan != NULL &&
           g_ascii_strcasecmp(gtk_editable_get_text(self->answer), CONFIRMATION) == 0;
}

static void on_answer(LutBurnDialog *self)
{
    gtk_widget_set_sensitive(self->burn, is_confirmed(self));
}

/* Why the plan is no longer what the editor shows, or NULL. */
static const char *find_objection(LutBurnDialog *self)
{
    LutBench *bench = lut_application_bench();
    if (!g_str_equal(lut_document_text(self->document), self->text))
        return "the project has changed";
    if (!g_str_equal(lut_bench_device(bench)->spec, self->spec))
        return "another device was chosen";
    return lut_bench_job(bench) != NULL ? "another window has begun to use the device" : NULL;
}

static void on_burn(LutBurnDialog *self)
{
    if (!is_confirmed(self))
        return;
    g_autoptr(LutJob) job = lut_job_new(LUT_JOB_BURN, self->panel, self);
    job->plan = g_steal_pointer(&self->plan);
    const char *objection = find_objection(self);
    if (objection != NULL) {
        lut_fail(&job->error, LUT_ERROR_REFUSED,
                 "%s since this plan was made. Choose Burn again for a new one.", objection);
        show_outcome(self, job, LUT_OUTCOME_REFUSED);
        return;
    }
    show_headline(self, NULL, NULL, "Burning: Keep the Panel Connected");
    gtk_widget_grab_focus(GTK_WIDGET(self->close));
    gtk_widget_hide(self->question);
    gtk_widget_hide(self->burn);
    lut_label_show(self->cautions, "It can be cancelled only until the first pulse.");
    lut_bench_start(lut_application_bench(), g_steal_pointer(&job));
}

/* Once a burn has started, the dialog stays to show its result. */
static gboolean close_request(GtkWindow *window)
{
    LutBurnDialog *self = LUT_BURN_DIALOG(window);
    if (!lut_bench_works_for(lut_application_bench(), self))
        return FALSE;
    lut_bench_cancel(lut_application_bench());
    return lut_bench_is_burning(lut_application_bench());
}

static void note_cautions(LutBurnDialog *self, LutDocument *document)
{
    const LutEdit *edit = lut_document_edit(document);
    g_autoptr(LutReport) report = lut_report_new();
    lut_lint(edit->project, NULL, report);
    guint warnings = report->counts[LUT_SEVERITY_WARNING];
    if (warnings > 0)
        g_string_append_printf(self->own_cautions, "The checks have %u warning%s.\n", warnings,
                               lut_plural(warnings));
    if (lut_document_is_modified(document))
        g_string_append(self->own_cautions, "The project has changes that are not saved.\n");
    if (lut_document_check_disk(document))
        g_string_append(self->own_cautions,
                        "The file has changed on disk. What the editor shows is burned.\n");
}

void lut_burn_dialog_present(GtkWindow *parent, LutDocument *document)
{
    LutBench *bench = lut_application_bench();
    lut_finish_typing(parent);
    LutBurnDialog *self = g_object_new(LUT_TYPE_BURN_DIALOG, "transient-for", parent, NULL);
    const LutProject *project = lut_document_edit(document)->project;
    self->panel = project->panel;
    self->spec = g_strdup(lut_bench_device(bench)->spec);
    self->document = g_object_ref(document);
    self->text = g_strdup(lut_document_text(document));
    g_autofree char *name = lut_document_title(document);
    g_autofree char *target = g_strdup_printf("%s\n%s · %s", name, self->panel->info.name,
                                              lut_bench_device(bench)->title);
    gtk_label_set_text(self->target, target);
    note_cautions(self, document);
    show_headline(self, NULL, NULL, "Reading the Chip");
    g_signal_connect_object(bench, "state", G_CALLBACK(on_state), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bench, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED);
    LutJob *job = lut_job_new_for_image(LUT_JOB_PLAN, project, self);
    if (job->error == NULL && lut_cursor_has_muted(&lut_document_edit(document)->cursor))
        lut_fail(&job->error, LUT_ERROR_REFUSED,
                 "a stage is muted, so the project is not what you see and have tried. Unmute or "
                 "delete it first.");
    lut_bench_start(bench, job);
    gtk_window_present(GTK_WINDOW(self));
}

static void finalize(GObject *object)
{
    LutBurnDialog *self = LUT_BURN_DIALOG(object);
    g_clear_pointer(&self->plan, lut_plan_free);
    g_string_free(self->own_cautions, TRUE);
    g_free(self->step);
    g_free(self->spec);
    g_free(self->text);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(lut_burn_dialog_parent_class)->finalize(object);
}

static void lut_burn_dialog_class_init(LutBurnDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WINDOW_CLASS(klass)->close_request = close_request;
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("dialogs/lut-burn-dialog"));
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, icon);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, headline);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, target);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, details);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, cautions);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, evidence);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, spinner);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, question);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, burn);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, answer);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, close);
    gtk_widget_class_bind_template_child(widget_class, LutBurnDialog, steps);
    gtk_widget_class_bind_template_callback(widget_class, on_answer);
    gtk_widget_class_bind_template_callback(widget_class, on_burn);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void lut_burn_dialog_init(LutBurnDialog *self)
{
    self->own_cautions = g_string_new(NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
}
