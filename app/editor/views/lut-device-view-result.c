/* What came of device work, in plain words. */
#include "app/editor/model/lut-bench.h"
#include "app/editor/views/lut-device-view-private.h"
#include "app/editor/views/lut-widgets.h"
#include "formats/lut-file.h"
#include "lib/lut-otp-regions.h"
#include "lib/lut-words.h"

static void say(LutDeviceView *self, const LutJob *job, const char *style, const char *headline,
                const char *detail)
{
    g_autofree char *text = g_strconcat(headline, job->emulated ? " (emulated)" : "", NULL);
    g_autofree char *sentence = lut_label_sentence(detail);
    gtk_widget_set_css_classes(GTK_WIDGET(self->headline),
                               (const char *[]){"heading", style, NULL});
    gtk_label_set_text(self->headline, text);
    lut_label_show(self->detail, sentence);
}

static void offer(LutDeviceView *self, const char *label)
{
    gtk_button_set_label(GTK_BUTTON(self->offer), label);
    gtk_widget_show(self->offer);
}

static void show_screen(LutDeviceView *self, const LutPicture *screen)
{
    gsize stride = 3 * (gsize)screen->width;
    g_autoptr(GBytes) bytes = g_bytes_new(screen->rgb, stride * screen->height);
    g_autoptr(GdkTexture) texture = gdk_memory_texture_new((int)screen->width, (int)screen->height,
                                                           GDK_MEMORY_R8G8B8, bytes, stride);
    gtk_picture_set_paintable(self->screen, GDK_PAINTABLE(texture));
    gtk_widget_set_size_request(self->screen_box, screen->width > screen->height ? 190 : 124, -1);
}

static LutLabel describe_source(const LutJob *job)
{
    const LutRefreshResult *result = &job->refresh;
    gboolean backup = lut_project_segment_at(job->project, result->celsius) !=
                      lut_project_segment(job->project, result->segment);
    if (result->source == LUT_SOURCE_OTP)
        return lut_label("From OTP");
    return lut_label("%s %u (%s of frames)", backup ? "The backup of segment" : "Segment",
                     result->segment, lut_label_time(result->expected_us).text);
}

static void show_refresh(LutDeviceView *self, const LutJob *job)
{
    gboolean transitions =
        job->options.pattern == LUT_PATTERN_TRANSITIONS && job->image_path == NULL;
    g_autofree char *detail = g_strdup_printf(
        "%s at %s °C.%s%s", describe_source(job).text, lut_label_celsius(job->refresh.celsius).text,
        transitions ? " The bars are WW, BW, WB, BB." : "",
        job->data_only ? " Its waveform is unknown: the screen shows only the data, and the time "
                         "is assumed."
                       : "");
    say(self, job, NULL,
        lut_label("Refreshed in %s", lut_label_time(job->refresh.measured_us).text).text, detail);
    if (job->screen != NULL)
        show_screen(self, job->screen);
    gint64 rested_s = job->rested_us / G_USEC_PER_SEC;
    if (job->rested_us >= 0 && rested_s < LUT_BENCH_REST_S)
        lut_label_show(self->caution,
                       lut_label("%d s after the last; datasheets ask for %d s%s", (int)rested_s,
                                 LUT_BENCH_REST_S, job->emulated ? " on real glass" : "")
                           .text);
}

static void show_read(LutDeviceView *self, const LutJob *job)
{
    const LutController *controller = job->panel->controller;
    g_autofree char *room = lut_otp_describe_room(controller, job->otp);
    g_autofree char *detail = g_strconcat("Room: ", room, NULL);
    say(self, job, NULL, lut_label("Read %u bytes", controller->programming.size).text, detail);
    self->dump = g_bytes_new(job->otp, controller->programming.size);
    offer(self, "Save Dump…");
    gtk_widget_activate_action(GTK_WIDGET(self), "doc.show", "s", "otp");
}

static void show_verify(LutDeviceView *self, const LutJob *job)
{
    guint count = job->mismatches->len;
    g_autofree char *list = lut_label_mismatches(job->mismatches, job->panel->controller, job->otp);
    if (count == 0)
        say(self, job, "success", "The chip matches", "It runs this project from its OTP");
    else
        say(self, job, "error", lut_label("Differs in %u byte%s", count, lut_plural(count)).text,
            list);
}

static void show_vcom(LutDeviceView *self, const LutJob *job)
{
    g_autofree char *volts = lut_setting_format(LUT_SETTING_VCOM_DC, job->vcom.mv);
    say(self, job, NULL, lut_label("VCOM is %s", volts).text,
        job->vcom.at_limit ? "That is an end of the range: the true level may lie beyond it"
                           : "As the controller measured it");
    self->measured_mv = job->vcom.mv;
    offer(self, "Use in Every Segment");
}

void lut_device_view_show_result(LutDeviceView *self, const LutJob *job)
{
    static void (*const show[])(LutDeviceView *, const LutJob *) = {
        [LUT_JOB_REFRESH] = show_refresh,
        [LUT_JOB_READ] = show_read,
        [LUT_JOB_VERIFY] = show_verify,
        [LUT_JOB_VCOM] = show_vcom,
    };
    g_autofree char *notes = job->error == NULL ? lut_label_report(job->report) : NULL;
    g_clear_pointer(&self->dump, g_bytes_unref);
    self->shows_verify = job->kind == LUT_JOB_VERIFY && job->error == NULL;
    gtk_widget_hide(self->offer);
    gtk_widget_set_visible(self->screen_box, job->screen != NULL);
    lut_label_show(self->caution, notes);
    if (job->error == NULL)
        show[job->kind](self, job);
    else if (g_error_matches(job->error, LUT_ERROR, LUT_ERROR_CANCELLED))
        say(self, job, NULL, "Cancelled", "");
    else
        say(self, job, "error", "Not done", job->error->message);
}

void lut_device_view_withdraw_result(LutDeviceView *self)
{
    self->shows_verify = FALSE;
    gtk_widget_set_css_classes(GTK_WIDGET(self->headline), (const char *[]){"heading", NULL});
    gtk_label_set_text(self->headline, "Not verified");
    lut_label_show(self->detail, "The project or the device has changed since the last Verify");
    lut_label_show(self->caution, NULL);
}

static void on_dump_path(gpointer object, const char *path)
{
    LutDeviceView *self = object;
    g_autoptr(GError) error = NULL;
    if (self->dump != NULL && !lut_file_write_bytes(path, self->dump, &error))
        lut_alert(self, "The Dump Was Not Saved", error->message);
}

void lut_device_view_take_offer(LutDeviceView *self)
{
    LutEdit each = *lut_view_edit(self);
    if (self->dump != NULL) {
        lut_choose_file(self, "Save Dump", NULL,
                        lut_label("%s.bin", each.project->panel->info.id).text, on_dump_path, self);
        return;
    }
    for (each.cursor.block = 0; each.cursor.block < lut_project_n_blocks(each.project);
         each.cursor.block++)
        if (lut_edit_segment(&each)->raw_size == 0)
            lut_edit_set_value(&each, LUT_SETTING_VCOM_DC, self->measured_mv);
    lut_document_commit(lut_view_document(self), "Use Measured VCOM", NULL);
    gtk_widget_hide(self->offer);
}
