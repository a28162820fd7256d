#include "app/editor/views/lut-segment-bar.h"

#include <math.h>

#include "app/editor/views/lut-pen.h"
#include "lib/lut-lint.h"

#define BLOCK_HEIGHT 30
#define HEIGHT 48
#define BACKUP_WIDTH 118
#define HANDLE_REACH 7
/* The degrees that an open-ended segment is drawn as. */
#define OPEN_END_C 12

struct _LutSegmentBar {
    LutView parent;
    gint coldest, warmest; /* the ends of the axis, which hold still under a drag */
    gint held, hovered;    /* a boundary, or -1 */
    gint held_celsius;
};

G_DEFINE_FINAL_TYPE(LutSegmentBar, lut_segment_bar, LUT_TYPE_VIEW)

static const LutProject *project_of(LutSegmentBar *self)
{
    return lut_view_edit(self)->project;
}

static double axis_width(LutSegmentBar *self)
{
    return gtk_widget_get_width(GTK_WIDGET(self)) -
           (double)project_of(self)->backups->len * BACKUP_WIDTH;
}

/* Each segment has a share of the width to itself, so that one of a single degree can be read. */
static double share(LutSegmentBar *self)
{
    return MIN(44, axis_width(self) * 0.7 / project_of(self)->segments->len);
}

static double degree_width(LutSegmentBar *self)
{
    return MAX(1, axis_width(self) - share(self) * project_of(self)->segments->len) /
           MAX(1, self->warmest - self->coldest);
}

/* The right edge of @block. */
static double edge(LutSegmentBar *self, gint block)
{
    gint count = (gint)project_of(self)->segments->len;
    if (block < 0)
        return 0;
    if (block + 1 >= count)
        return axis_width(self) + (block + 1 - count) * BACKUP_WIDTH;
    gint celsius = lut_project_segment(project_of(self), block)->up_to_c;
    return (block + 1) * share(self) +
           (CLAMP(celsius, self->coldest, self->warmest) - self->coldest) * degree_width(self);
}

static gint boundary_at(LutSegmentBar *self, double x)
{
    for (gint i = 0; i + 1 < (gint)project_of(self)->segments->len; i++)
        if (fabs(x - edge(self, i)) <= HANDLE_REACH)
            return i;
    return -1;
}

static GdkRGBA tint(const LutPen *pen, gint celsius)
{
    GdkRGBA color = lut_pen_level(pen, celsius < 20 ? 'L' : 'H');
    return lut_fade(color, 0.07 + 0.2 * MIN(1, ABS(celsius - 20) / 30.0));
}

static LutLabel duration_of(const LutProject *project, guint block)
{
    const LutSegment *segment = lut_project_block(project, block, NULL);
    LutWaveform waveform;
    if (segment->raw_size > 0 || project->panel->controller->codec == NULL)
        return lut_label(segment->raw_size > 0 ? "raw" : "OTP");
    lut_project_waveform(project, segment, &waveform);
    return lut_label_time(lut_waveform_time_us(&waveform, lut_waveform_frames(&waveform)));
}

static void draw_block(LutSegmentBar *self, const LutPen *pen, guint block, LutSeverity worst)
{
    const LutProject *project = lut_document_trial(lut_view_document(self));
    gboolean backup = block >= project->segments->len;
    gboolean own = block == lut_view_edit(self)->cursor.block;
    double left = edge(self, (gint)block - 1) + (backup ? 10 : block > 0 ? 2 : 0);
    graphene_rect_t area =
        LUT_RECT(left, 0, MAX(edge(self, (gint)block) - left - 2, 1), BLOCK_HEIGHT);
    gint celsius = lut_project_block_celsius(project, block);
    gboolean idle =
        lut_project_segment_at(project, celsius) != lut_project_block(project, block, NULL);
    lut_pen_box(pen, area, 6, backup ? lut_fade(pen->overlay, 0.16) : tint(pen, celsius));
    if (own)
        lut_pen_outline(pen, area, 6, 2, pen->accent);

    LutLabel name = backup ? lut_label_block(project, block) : lut_label_range(project, block);
    LutLabel time = idle ? lut_label("replaced") : duration_of(project, block);
    name.text[0] = g_ascii_toupper(name.text[0]);
    lut_pen_text_fitted(pen, left + 2, BLOCK_HEIGHT / 2.0, area.size.width - 4,
                        LUT_FONT_SMALL | (own ? LUT_FONT_BOLD : 0), idle ? pen->dim : pen->text,
                        (const char *[]){lut_label("%s · %s", name.text, time.text).text, time.text,
                                         lut_label("%u", block).text, NULL});
    if (worst > LUT_SEVERITY_NOTE)
        lut_pen_box(pen, LUT_RECT(left + area.size.width - 10, 4, 6, 6), 3, pen->severity[worst]);
    if (backup)
        lut_pen_text(pen, left + area.size.width / 2, HEIGHT - 8, LUT_FONT_SMALL | LUT_ALIGN_CENTER,
                     pen->dim, lut_label_range(project, block).text);
}

static void draw_boundary(LutSegmentBar *self, const LutPen *pen, gint index)
{
    gint celsius = lut_project_segment(project_of(self), index)->up_to_c;
    gboolean active = index == (self->held >= 0 ? self->held : self->hovered);
    double x = edge(self, index);
    lut_pen_box(pen, LUT_RECT(x - 1.5, active ? 0 : 8, 3, BLOCK_HEIGHT - (active ? 0 : 16)), 1.5,
                active ? pen->accent : lut_fade(pen->text, 0.45));
    lut_pen_text(
        pen, x, HEIGHT - 8, LUT_FONT_SMALL | LUT_ALIGN_CENTER | (active ? LUT_FONT_BOLD : 0),
        active ? pen->accent : pen->dim,
        celsius != LUT_UNSET ? lut_label("%s°", lut_label_celsius(celsius).text).text : "?");
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutSegmentBar *self = LUT_SEGMENT_BAR(widget);
    LutPen pen = lut_pen_new(widget, snapshot);
    const LutProject *project = project_of(self);
    const GPtrArray *findings = lut_document_findings(lut_view_document(self))->findings;
    g_autofree LutSeverity *worst = g_new0(LutSeverity, lut_project_n_blocks(project));
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        guint block = lut_lint_place(project, finding).block;
        if (block < lut_project_n_blocks(project))
            worst[block] = MAX(worst[block], finding->severity);
    }
    for (guint i = 0; i < lut_project_n_blocks(project); i++)
        draw_block(self, &pen, i, worst[i]);
    for (gint i = 0; i + 1 < (gint)project->segments->len; i++)
        draw_boundary(self, &pen, i);
}

static void update(LutView *view, LutChange change)
{
    LutSegmentBar *self = LUT_SEGMENT_BAR(view);
    const LutProject *project = project_of(self);
    if (self->held >= 0)
        return;
    self->coldest = self->warmest = LUT_ROOM_CELSIUS;
    for (guint i = 0; i + 1 < project->segments->len; i++) {
        gint celsius = CLAMP(lut_project_segment(project, i)->up_to_c, G_MININT8, G_MAXINT8);
        self->coldest = MIN(self->coldest, celsius);
        self->warmest = MAX(self->warmest, celsius);
    }
    self->coldest -= OPEN_END_C;
    self->warmest += OPEN_END_C;
    guint block = lut_view_edit(self)->cursor.block;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   lut_label("%s, %s", lut_label_block(project, block).text,
                                             lut_label_range(project, block).text)
                                       .text,
                                   -1);
}

static void go_to(LutSegmentBar *self, gint block)
{
    lut_edit_go_to_block(lut_view_edit(self), MAX(block, 0));
    lut_document_moved(lut_view_document(self));
}

static void move_boundary(LutSegmentBar *self, guint index, gint celsius)
{
    lut_edit_set_boundary(lut_view_edit(self), index, celsius);
    lut_document_commit(lut_view_document(self), "Move Boundary", self);
}

static gint boundary_of(LutSegmentBar *self, guint block)
{
    return CLAMP(lut_project_block(project_of(self), block, NULL)->up_to_c, G_MININT8, G_MAXINT8);
}

static void on_drag_begin(LutSegmentBar *self, double x, double y, GtkGestureSingle *gesture)
{
    gboolean secondary = gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY;
    self->held = secondary ? -1 : boundary_at(self, x);
    if (self->held >= 0) {
        self->held_celsius = boundary_of(self, self->held);
        return;
    }
    gint block = 0;
    while (x > edge(self, block))
        block++;
    go_to(self, block);
    if (secondary)
        lut_view_popup(self, "segment_menu", x, y);
}

static void on_drag_update(LutSegmentBar *self, double dx)
{
    gint celsius = self->held_celsius + (gint)lround(dx / degree_width(self));
    if (self->held >= 0)
        move_boundary(self, self->held, CLAMP(celsius, self->coldest, self->warmest));
}

static void on_drag_end(LutSegmentBar *self)
{
    self->held = -1;
    lut_document_end_gesture(lut_view_document(self));
    lut_view_invalidate(self, LUT_CHANGE_TRIAL);
}

static void on_motion(LutSegmentBar *self, double x)
{
    self->hovered = boundary_at(self, x);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self),
                                    MAX(self->hovered, self->held) >= 0 ? "col-resize" : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(LutSegmentBar *self)
{
    on_motion(self, -G_MAXINT);
}

static gboolean on_key(LutSegmentBar *self, guint keyval, guint keycode, GdkModifierType state)
{
    gint step = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
    guint block = lut_view_edit(self)->cursor.block;
    if (step != 0 && (state & GDK_SHIFT_MASK) != 0)
        move_boundary(self, block, boundary_of(self, block) + step);
    else if (step != 0)
        go_to(self, (gint)block + step);
    return step != 0;
}

static void lut_segment_bar_class_init(LutSegmentBarClass *klass)
{
    GTK_WIDGET_CLASS(klass)->snapshot = snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "segmentbar");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_LIST_BOX);
    LUT_VIEW_CLASS(klass)->interest = LUT_CHANGE_TRIAL;
    LUT_VIEW_CLASS(klass)->update = update;
}

static void lut_segment_bar_init(LutSegmentBar *self)
{
    self->held = self->hovered = -1;
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_widget_set_size_request(GTK_WIDGET(self), 360, HEIGHT);
    GtkGestureSingle *drag =
        lut_view_listen(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_drag_begin));
    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(
        lut_view_listen(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion)),
        "leave", G_CALLBACK(on_leave), self);
    lut_view_listen(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}
