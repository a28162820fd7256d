#include "app/editor/views/lut-otp-bars.h"

#include "app/editor/views/lut-pen.h"
#include "formats/lut-hex.h"
#include "lib/lut-otp-regions.h"

#define LEFT 92
#define RIGHT 10
#define TOP 16
#define BAR 30
#define PITCH 38
#define LINE 17
#define BYTES_PER_LINE 32
#define MAX_LINES 16
/* Added to each region's size in bytes, so that one of a single byte can be seen and clicked. */
#define PADDING 24

struct _LutOtpBars {
    LutView parent;
    const LutController *controller;
    guint8 *otp;
    GArray *regions;
    gboolean of_project;
    guint shown; /* the region whose bytes are listed */
    guint block; /* the cursor's, when last followed */
};

G_DEFINE_FINAL_TYPE(LutOtpBars, lut_otp_bars, LUT_TYPE_VIEW)

static const LutRegion *region_at(LutOtpBars *self, guint index)
{
    return &g_array_index(self->regions, LutRegion, index);
}

static guint n_rows(LutOtpBars *self)
{
    return self->controller->map != NULL ? self->controller->map->n_banks : 1;
}

static guint row_of(LutOtpBars *self, const LutRegion *region)
{
    return region->bank >= 0 ? (guint)region->bank : n_rows(self) - 1;
}

static graphene_rect_t area_of(LutOtpBars *self, guint index)
{
    guint row = row_of(self, region_at(self, index));
    double before = 0, total = 0;
    for (guint i = 0; i < self->regions->len; i++) {
        double size =
            row_of(self, region_at(self, i)) == row ? region_at(self, i)->span.size + PADDING : 0;
        before += i < index ? size : 0;
        total += size;
    }
    double scale = (gtk_widget_get_width(GTK_WIDGET(self)) - LEFT - RIGHT) / total;
    return LUT_RECT(LEFT + before * scale, TOP + row * PITCH,
                    MAX((region_at(self, index)->span.size + PADDING) * scale - 2, 1), BAR);
}

/* The block of the project that a region holds, or -1. */
static gint block_of(LutOtpBars *self, const LutRegion *region)
{
    const LutProject *project = lut_view_edit(self)->project;
    if (!self->of_project || region->bank != 0 || region->range < 0)
        return -1;
    for (guint i = 0; i < project->backups->len; i++) {
        const LutBackupSlot *slot =
            lut_otp_map_backup(self->controller->map, lut_project_backup(project, i)->slot);
        if (slot != NULL && slot->range == (guint)region->range)
            return (gint)(project->segments->len + i);
    }
    return (guint)region->range < project->segments->len ? region->range : -1;
}

static gint find_block(LutOtpBars *self, guint block)
{
    for (guint i = 0; i < self->regions->len; i++)
        if (block_of(self, region_at(self, i)) == (gint)block)
            return (gint)i;
    return -1;
}

static void draw_region(LutOtpBars *self, const LutPen *pen, guint index)
{
    const LutRegion *region = region_at(self, index);
    graphene_rect_t area = area_of(self, index);
    gboolean blank = region->state == LUT_REGION_BLANK;
    GdkRGBA color = region->kind == LUT_REGION_RANGE    ? pen->good
                    : region->kind == LUT_REGION_BACKUP ? pen->overlay
                    : region->kind == LUT_REGION_HEADER ? lut_pen_level(pen, 'H')
                                                        : pen->dim;
    if (!blank)
        lut_pen_box(pen, area, 3,
                    lut_fade(color, region->state == LUT_REGION_IN_FORCE ? 0.32 : 0.18));
    if (blank || index == self->shown)
        lut_pen_outline(pen, area, 3, index == self->shown ? 2 : 1,
                        index == self->shown ? pen->accent : lut_fade(pen->text, 0.16));
    LutLabel brief = lut_label("%d", region->range);
    lut_pen_text_fitted(
        pen, area.origin.x, area.origin.y + BAR / 2.0, area.size.width, LUT_FONT_SMALL,
        blank ? lut_fade(pen->text, 0.45) : pen->text,
        (const char *[]){region->name, region->range >= 0 ? brief.text : NULL, NULL});
}

/* An arrow from each backup to the range that it replaces. */
static void draw_remaps(LutOtpBars *self, const LutPen *pen)
{
    const LutProject *project = lut_view_edit(self)->project;
    for (guint i = 0; i < project->backups->len; i++) {
        gint from = find_block(self, project->segments->len + i);
        gint to = find_block(self, lut_project_backup(project, i)->replaces);
        if (from < 0 || to < 0)
            continue;
        graphene_rect_t a = area_of(self, from), b = area_of(self, to);
        double right = a.origin.x + a.size.width / 2, y = 3 + 4 * (i % 2);
        double left = b.origin.x + b.size.width * (i % 2 == 0 ? 0.35 : 0.65);
        lut_pen_rect(pen, right, y, 2, TOP - y, pen->overlay);
        lut_pen_rect(pen, left, y, right - left, 2, pen->overlay);
        lut_pen_rect(pen, left, y, 2, TOP - y, pen->overlay);
        for (guint step = 1; step <= 4; step++)
            lut_pen_rect(pen, left + 1 - step, TOP - step, 2 * step, 1, pen->overlay);
    }
}

static guint n_lines(const LutRegion *region)
{
    return MIN((region->span.size + BYTES_PER_LINE - 1) / BYTES_PER_LINE, MAX_LINES);
}

static char *describe(const LutRegion *region)
{
    return g_strdup_printf("%s · %03X–%03X · %s%s%s", region->name, region->span.at,
                           region->span.at + region->span.size - 1,
                           lut_region_state_names[region->state], *region->detail ? " · " : "",
                           region->detail);
}

static void draw_bytes(LutOtpBars *self, const LutPen *pen, const LutRegion *region)
{
    LutTextStyle font = LUT_FONT_MONO | LUT_FONT_SMALL;
    double y = TOP + n_rows(self) * PITCH + 8;
    g_autofree char *title = describe(region);
    title[0] = g_ascii_toupper(title[0]);
    lut_pen_text(pen, LEFT, y, LUT_FONT_SMALL | LUT_FONT_BOLD, pen->text, title);
    for (guint line = 0; line < n_lines(region); line++) {
        guint at = line * BYTES_PER_LINE, size = MIN(BYTES_PER_LINE, region->span.size - at);
        g_autofree char *hex = lut_hex_format(self->otp + region->span.at + at, size);
        y += LINE;
        lut_pen_text(pen, LEFT - 12, y + 3, font | LUT_ALIGN_END, pen->dim,
                     lut_label("%03X", region->span.at + at).text);
        lut_pen_text(pen, LEFT, y + 3, font, pen->text, hex);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    LutOtpBars *self = LUT_OTP_BARS(widget);
    if (self->otp == NULL)
        return;
    LutPen pen = lut_pen_new(widget, snapshot);
    const LutOtpMap *map = self->controller->map;
    for (guint row = 0; row < n_rows(self); row++) {
        double y = TOP + row * PITCH + BAR / 2.0;
        lut_pen_text(&pen, 10, y - 7, LUT_FONT_BOLD, pen.text,
                     map != NULL ? lut_label("Bank %u", row).text : "OTP");
        lut_pen_text(&pen, 10, y + 8, LUT_FONT_SMALL, pen.dim,
                     map != NULL ? lut_bank_state_names[lut_otp_bank_state(map, self->otp, row)]
                                 : "not mapped");
    }
    for (guint i = 0; i < self->regions->len; i++)
        draw_region(self, &pen, i);
    draw_remaps(self, &pen);
    draw_bytes(self, &pen, region_at(self, self->shown));
}

static void show_region(LutOtpBars *self, gint index)
{
    self->shown = CLAMP(index, 0, (gint)self->regions->len - 1);
    const LutRegion *region = region_at(self, self->shown);
    g_autofree char *text = describe(region);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
    gtk_widget_set_size_request(GTK_WIDGET(self), 400,
                                (int)(TOP + n_rows(self) * PITCH + (n_lines(region) + 2) * LINE));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void choose_region(LutOtpBars *self, gint index)
{
    show_region(self, index);
    gint block = block_of(self, region_at(self, self->shown));
    if (block < 0)
        return;
    lut_edit_go_to_block(lut_view_edit(self), block);
    lut_document_moved(lut_view_document(self));
}

static gint find_point(LutOtpBars *self, double x, double y)
{
    for (guint i = 0; self->otp != NULL && i < self->regions->len; i++) {
        graphene_rect_t area = area_of(self, i);
        if (graphene_rect_contains_point(&area, &GRAPHENE_POINT_INIT(x, y)))
            return (gint)i;
    }
    return -1;
}

static void on_pressed(LutOtpBars *self, int n_presses, double x, double y)
{
    if (find_point(self, x, y) >= 0)
        choose_region(self, find_point(self, x, y));
}

static gboolean on_key(LutOtpBars *self, guint keyval)
{
    gint step = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left);
    if (step != 0 && self->otp != NULL)
        choose_region(self, (gint)self->shown + step);
    return step != 0;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                              GtkTooltip *tooltip)
{
    gint index = find_point(LUT_OTP_BARS(widget), x, y);
    g_autofree char *text = index >= 0 ? describe(region_at(LUT_OTP_BARS(widget), index)) : NULL;
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static void forget(LutOtpBars *self)
{
    g_clear_pointer(&self->otp, g_free);
    g_clear_pointer(&self->regions, g_array_unref);
}

void lut_otp_bars_show(LutOtpBars *self, const guint8 *otp, gboolean of_project)
{
    const LutEdit *edit = lut_view_edit(self);
    gboolean follow = self->otp == NULL || self->block != edit->cursor.block;
    forget(self);
    gtk_widget_set_visible(GTK_WIDGET(self), otp != NULL);
    if (otp == NULL)
        return;
    self->controller = edit->project->panel->controller;
    self->otp = g_memdup2(otp, self->controller->programming.size);
    self->regions = lut_otp_regions(self->controller, otp, edit->project->mode);
    self->of_project = of_project;
    self->block = edit->cursor.block;
    gint own = find_block(self, self->block);
    show_region(self, follow && own >= 0 ? own : (gint)self->shown);
}

static void finalize(GObject *object)
{
    forget(LUT_OTP_BARS(object));
    G_OBJECT_CLASS(lut_otp_bars_parent_class)->finalize(object);
}

static void lut_otp_bars_class_init(LutOtpBarsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = snapshot;
    GTK_WIDGET_CLASS(klass)->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_LIST_BOX);
}

static void lut_otp_bars_init(LutOtpBars *self)
{
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
    lut_view_listen(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
    lut_view_listen(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}
