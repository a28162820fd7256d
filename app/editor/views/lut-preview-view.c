#include "app/editor/views/lut-preview-view.h"

#include "app/editor/views/lut-ink-view.h"
#include "app/editor/views/lut-widgets.h"
#include "lib/lut-preview.h"

/* A longer refresh is played faster than life. */
#define LONGEST_PLAY_US (30 * G_USEC_PER_SEC)

struct _LutPreviewView {
    LutView parent;
    GtkStack *stack;
    GtkButton *play;
    GtkAdjustment *position;
    GtkInscription *time;
    GtkLabel *caveat;
    guint tick;
    gint64 last_us;
    double frame;
};

G_DEFINE_FINAL_TYPE(LutPreviewView, lut_preview_view, LUT_TYPE_VIEW)

static void stop(LutPreviewView *self)
{
    if (self->tick != 0)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = 0;
    gtk_button_set_icon_name(self->play, "media-playback-start-symbolic");
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    LutPreviewView *self = LUT_PREVIEW_VIEW(widget);
    LutDocument *document = lut_view_document(self);
    const LutWaveform *waveform = lut_document_waveform(document);
    guint frames = lut_waveform_frames(waveform);
    guint64 duration = CLAMP(lut_waveform_time_us(waveform, frames), 1, LONGEST_PLAY_US);
    gint64 now = g_get_monotonic_time();
    self->frame += (double)(now - self->last_us) * frames / (double)duration;
    self->last_us = now;
    lut_document_set_playhead(document, (guint)MIN(self->frame, frames));
    if (self->frame >= frames)
        stop(self);
    return G_SOURCE_CONTINUE;
}

void lut_preview_view_toggle_play(LutPreviewView *self)
{
    if (self->tick != 0) {
        stop(self);
        return;
    }
    guint playhead = lut_document_playhead(lut_view_document(self));
    self->frame = playhead != LUT_PLAYHEAD_END ? playhead : 0;
    self->last_us = g_get_monotonic_time();
    self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
    gtk_button_set_icon_name(self->play, "media-playback-pause-symbolic");
}

static void on_scrubbed(LutPreviewView *self)
{
    if (lut_view_is_updating(self))
        return;
    stop(self);
    lut_document_set_playhead(lut_view_document(self),
                              (guint)gtk_adjustment_get_value(self->position));
}

static void update(LutView *view, LutChange change)
{
    LutPreviewView *self = LUT_PREVIEW_VIEW(view);
    const LutWaveform *waveform = lut_document_waveform(lut_view_document(self));
    guint frames = lut_waveform_frames(waveform);
    guint frame = MIN(frames, lut_document_playhead(lut_view_document(self)));
    gtk_stack_set_visible_child_name(
        self->stack, lut_view_edit(self)->cursor.table != LUT_TABLE_NONE ? "ink" : "none");
    gtk_adjustment_configure(self->position, frames > 0 ? frame : 1, 0, MAX(frames, 1), 1, 10, 0);
    gtk_inscription_set_text(self->time,
                             lut_label_time(lut_waveform_time_us(waveform, frame)).text);
}

static void lut_preview_view_class_init(LutPreviewViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    g_type_ensure(LUT_TYPE_INK_VIEW);
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("views/lut-preview-view"));
    gtk_widget_class_bind_template_child(widget_class, LutPreviewView, stack);
    gtk_widget_class_bind_template_child(widget_class, LutPreviewView, play);
    gtk_widget_class_bind_template_child(widget_class, LutPreviewView, position);
    gtk_widget_class_bind_template_child(widget_class, LutPreviewView, time);
    gtk_widget_class_bind_template_child(widget_class, LutPreviewView, caveat);
    gtk_widget_class_bind_template_callback(widget_class, on_scrubbed);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL | LUT_CHANGE_PLAYHEAD;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_preview_view_init(LutPreviewView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autofree char *caveat = lut_label_sentence(LUT_PREVIEW_CAVEAT);
    gtk_label_set_text(self->caveat, caveat);
}
