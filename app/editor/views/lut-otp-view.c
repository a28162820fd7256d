#include "app/editor/views/lut-otp-view.h"

#include "app/editor/lut-application.h"
#include "app/editor/views/lut-otp-bars.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-otp-codec.h"
#include "lib/lut-limits.h"
#include "lib/lut-otp-regions.h"

struct _LutOtpView {
    LutView parent;
    GtkToggleButton *chip;
    GtkBox *controls;
    GtkLabel *note, *problem;
    LutOtpBars *bars;
    GtkDropDown *backups[LUT_MAX_BACKUPS]; /* by the map's slots */
};

G_DEFINE_FINAL_TYPE(LutOtpView, lut_otp_view, LUT_TYPE_VIEW)

static void on_source(LutOtpView *self)
{
    lut_view_invalidate(self, LUT_CHANGE_TRIAL);
}

static void on_backup(LutOtpView *self, GParamSpec *pspec, GtkDropDown *drop_down)
{
    if (lut_view_is_updating(self))
        return;
    LutEdit *edit = lut_view_edit(self);
    guint index = 0;
    while (self->backups[index] != drop_down)
        index++;
    g_autoptr(GError) error = NULL;
    if (lut_edit_set_backup(edit, edit->project->panel->controller->map->backups[index].number,
                            (gint)gtk_drop_down_get_selected(drop_down) - 1, &error))
        lut_document_commit(lut_view_document(self), "Change Backup", NULL);
    else
        lut_document_notice(lut_view_document(self), "%s", error->message);
    on_source(self);
}

static void update_backup(GtkDropDown *drop_down, const LutProject *project,
                          const LutBackupSlot *slot)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint selected = 0;
    g_strv_builder_add(builder, lut_label("Backup %u is unused", slot->number).text);
    for (guint i = 0; i < MIN(slot->n_targets, project->segments->len); i++)
        g_strv_builder_add(builder, lut_label("Backup %u replaces %u", slot->number, i).text);
    for (guint i = 0; i < project->backups->len; i++)
        if (lut_project_backup(project, i)->slot == slot->number)
            selected = lut_project_backup(project, i)->replaces + 1;
    g_auto(GStrv) choices = g_strv_builder_end(builder);
    lut_drop_down_update(drop_down, (const char *const *)choices, selected);
}

static void show_project(LutOtpView *self, const LutProject *project)
{
    const LutOtpMap *map = project->panel->controller->map;
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImage) image =
        lut_limits_check(project, report) ? lut_project_to_image(project, 0, report) : NULL;
    g_autofree char *problem = image == NULL ? lut_label_report(report) : NULL;
    gboolean assumed = map != NULL && map->basis == LUT_BASIS_ASSUMED;
    lut_otp_bars_show(self->bars, image != NULL ? image->bytes : NULL, TRUE);
    lut_label_show(self->problem, problem);
    lut_widget_set_class(self->note, "warning", assumed);
    gtk_label_set_text(self->note, assumed         ? "Assumed layout: not for real panels"
                                   : image != NULL ? "As burned into a blank chip"
                                                   : "");
}

static void show_chip(LutOtpView *self, const LutPanel *panel)
{
    LutBench *bench = lut_application_bench();
    const guint8 *otp = lut_bench_last_otp(bench, panel);
    g_autofree char *room = otp != NULL ? lut_otp_describe_room(panel->controller, otp) : NULL;
    g_autofree char *note =
        otp != NULL
            ? g_strdup_printf("%s, as last read. Room: %s",
                              lut_bench_device(bench)->emulated ? "Emulated chip" : "Chip", room)
            : g_strdup("");
    lut_otp_bars_show(self->bars, otp, FALSE);
    lut_label_show(self->problem,
                   otp == NULL ? "No chip has been read. Read is on the Device page." : NULL);
    lut_widget_set_class(self->note, "warning", FALSE);
    gtk_label_set_text(self->note, note);
}

static void update(LutView *view, LutChange change)
{
    LutOtpView *self = LUT_OTP_VIEW(view);
    const LutProject *project = lut_view_edit(self)->project;
    const LutOtpMap *map = project->panel->controller->map;
    gboolean of_chip = gtk_toggle_button_get_active(self->chip);
    for (guint i = 0; i < LUT_MAX_BACKUPS; i++) {
        gboolean present = !of_chip && map != NULL && i < map->n_backups;
        gtk_widget_set_visible(GTK_WIDGET(self->backups[i]), present);
        if (present)
            update_backup(self->backups[i], project, &map->backups[i]);
    }
    if (of_chip)
        show_chip(self, project->panel);
    else
        show_project(self, project);
}

static void on_finished(LutOtpView *self, const LutJob *job)
{
    if (job->kind == LUT_JOB_READ && job->otp != NULL)
        gtk_toggle_button_set_active(self->chip, TRUE);
    on_source(self);
}

static void lut_otp_view_class_init(LutOtpViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    g_type_ensure(LUT_TYPE_OTP_BARS);
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("views/lut-otp-view"));
    gtk_widget_class_bind_template_child(widget_class, LutOtpView, chip);
    gtk_widget_class_bind_template_child(widget_class, LutOtpView, controls);
    gtk_widget_class_bind_template_child(widget_class, LutOtpView, note);
    gtk_widget_class_bind_template_child(widget_class, LutOtpView, problem);
    gtk_widget_class_bind_template_child(widget_class, LutOtpView, bars);
    gtk_widget_class_bind_template_callback(widget_class, on_source);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_otp_view_init(LutOtpView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < LUT_MAX_BACKUPS; i++) {
        self->backups[i] = GTK_DROP_DOWN(gtk_drop_down_new(NULL, NULL));
        lut_widget_set_name(self->backups[i], "The segment that a backup replaces");
        g_signal_connect_swapped(self->backups[i], "notify::selected", G_CALLBACK(on_backup), self);
        gtk_box_append(self->controls, GTK_WIDGET(self->backups[i]));
    }
    g_signal_connect_object(lut_application_bench(), "finished", G_CALLBACK(on_finished), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(lut_application_bench(), "devices", G_CALLBACK(on_source), self,
                            G_CONNECT_SWAPPED);
}
