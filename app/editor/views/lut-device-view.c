/* Starting device work. */
#include "app/editor/dialogs/lut-burn-dialog.h"
#include "app/editor/lut-application.h"
#include "app/editor/views/lut-device-view-private.h"
#include "app/editor/views/lut-widgets.h"

/* How long editing must pause before it is sent to the panel. */
#define SETTLE_MS 400

/* The choices of the drop-downs */
#define PATTERN_IMAGE LUT_N_PATTERNS
enum {
    AT_SEGMENT,
    AT_FORCED,
    AT_SENSOR
};

G_DEFINE_FINAL_TYPE(LutDeviceView, lut_device_view, LUT_TYPE_VIEW)

static gint chosen_celsius(LutDeviceView *self)
{
    const LutEdit *edit = lut_view_edit(self);
    guint choice = gtk_drop_down_get_selected(self->temperature);
    return choice == AT_SEGMENT  ? lut_project_block_celsius(edit->project, edit->cursor.block)
           : choice == AT_FORCED ? gtk_spin_button_get_value_as_int(self->forced)
                                 : LUT_UNSET;
}

static void refresh(LutDeviceView *self)
{
    LutBench *bench = lut_application_bench();
    self->owed = lut_bench_job(bench) != NULL;
    if (self->owed)
        return;
    const LutProject *trial = lut_document_trial(lut_view_document(self));
    guint pattern = gtk_drop_down_get_selected(self->pattern);
    LutJob *job = lut_job_new(LUT_JOB_REFRESH, trial->panel, self);
    job->project = lut_project_copy(trial);
    job->options.celsius = chosen_celsius(self);
    job->options.source = (gint)gtk_drop_down_get_selected(self->source);
    job->options.pattern = self->plain_pattern;
    job->image_path = pattern == PATTERN_IMAGE ? g_strdup(self->image_path) : NULL;
    lut_bench_start(bench, job);
}

static void on_work(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    LutDeviceView *self = data;
    const LutProject *project = lut_view_edit(self)->project;
    const char *name = g_action_get_name(G_ACTION(action));
    gtk_widget_activate_action(data, "doc.show", "s", "device");
    self->outdated = FALSE;
    if (g_str_equal(name, "refresh"))
        refresh(self);
    else if (g_str_equal(name, "verify"))
        lut_bench_start(lut_application_bench(),
                        lut_job_new_for_image(LUT_JOB_VERIFY, project, self));
    else
        lut_bench_start(lut_application_bench(),
                        lut_job_new(g_str_equal(name, "read") ? LUT_JOB_READ : LUT_JOB_VCOM,
                                    project->panel, self));
}

static void on_burn(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    lut_burn_dialog_present(GTK_WINDOW(gtk_widget_get_root(data)), lut_view_document(data));
}

static void on_cancel(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    LUT_DEVICE_VIEW(data)->owed = FALSE;
    lut_bench_cancel(lut_application_bench());
}

static const GActionEntry entries[] = {
    {"refresh", on_work}, {"read", on_work}, {"verify", on_work},
    {"vcom", on_work},    {"burn", on_burn}, {"cancel", on_cancel},
};

static void on_state(LutDeviceView *self)
{
    LutBench *bench = lut_application_bench();
    const LutJob *job = lut_bench_job(bench);
    gboolean ours = job != NULL && job->owner == self;
    for (guint i = 0; i < G_N_ELEMENTS(entries); i++)
        g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(
                                        G_ACTION_MAP(self->actions), entries[i].name)),
                                    entries[i].activate == on_cancel ? ours : job == NULL);
    guint percent;
    g_autofree char *step = lut_label_sentence(lut_bench_step(bench, &percent));
    gtk_widget_set_visible(self->busy, ours);
    gtk_progress_bar_set_text(self->progress, step);
    gtk_progress_bar_set_fraction(self->progress, percent / 100.0);
}

static gboolean on_settled(gpointer data)
{
    LutDeviceView *self = data;
    self->timer = 0;
    /* Not while a dialog, such as the burn's, is using the bench. */
    if (gtk_switch_get_active(self->automatic) && !lut_burn_dialog_is_open())
        refresh(self);
    return G_SOURCE_REMOVE;
}

static void schedule(LutDeviceView *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (gtk_switch_get_active(self->automatic))
        self->timer = g_timeout_add(SETTLE_MS, on_settled, self);
}

/* A verdict on another project or chip must not stay in sight. */
static void outdate(LutDeviceView *self)
{
    self->outdated = TRUE;
    if (self->shows_verify)
        lut_device_view_withdraw_result(self);
}

static void on_finished(LutDeviceView *self, const LutJob *job)
{
    if (job->owner == self && gtk_widget_get_root(GTK_WIDGET(self)) != NULL)
        lut_device_view_show_result(self, job);
    if (self->outdated || job->kind == LUT_JOB_BURN)
        outdate(self);
    if (self->owed)
        schedule(self);
    self->owed = FALSE;
}

/* A raw segment runs only from OTP, and edits to any other show only from the registers. */
static void choose_source(LutDeviceView *self)
{
    self->has_luts = lut_view_edit(self)->cursor.table != LUT_TABLE_NONE;
    gtk_drop_down_set_selected(self->source,
                               self->has_luts ? LUT_SOURCE_REGISTERS : LUT_SOURCE_OTP);
}

static void on_changed(LutDeviceView *self, LutChange change)
{
    if (self->has_luts != (lut_view_edit(self)->cursor.table != LUT_TABLE_NONE))
        choose_source(self);
    /* The transitions have no red. */
    if ((change & LUT_CHANGE_SHAPE) && lut_view_edit(self)->project->mode == LUT_MODE_BWR &&
        gtk_drop_down_get_selected(self->pattern) == LUT_PATTERN_TRANSITIONS)
        gtk_drop_down_set_selected(self->pattern, LUT_PATTERN_BARS);
    if (change & LUT_CHANGE_PROJECT)
        outdate(self);
    if (change & LUT_CHANGE_TRIAL)
        schedule(self);
}

/* Edits that were meant for the emulator must not start to wear a real panel. */
static void on_devices(LutDeviceView *self)
{
    outdate(self);
    if (!lut_bench_device(lut_application_bench())->emulated)
        gtk_switch_set_active(self->automatic, FALSE);
}

static void on_image(gpointer object, const char *path)
{
    LutDeviceView *self = object;
    g_free(self->image_path);
    self->image_path = g_strdup(path);
    g_signal_handlers_block_matched(self->pattern, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
    gtk_drop_down_set_selected(self->pattern, PATTERN_IMAGE);
    g_signal_handlers_unblock_matched(self->pattern, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
    schedule(self);
}

static void on_option(LutDeviceView *self)
{
    gtk_widget_set_visible(self->forced_row,
                           gtk_drop_down_get_selected(self->temperature) == AT_FORCED);
    schedule(self);
}

static void on_pattern(LutDeviceView *self)
{
    guint pattern = gtk_drop_down_get_selected(self->pattern);
    if (pattern != PATTERN_IMAGE) {
        self->plain_pattern = pattern;
        schedule(self);
        return;
    }
    gtk_drop_down_set_selected(self->pattern, self->plain_pattern);
    lut_choose_file(self, "Choose a Picture", "*.png", NULL, on_image, self);
}

static void attached(LutView *view)
{
    LutDeviceView *self = LUT_DEVICE_VIEW(view);
    const LutEdit *edit = lut_view_edit(self);
    choose_source(self);
    gtk_drop_down_set_selected(self->pattern, self->has_luts && edit->project->mode == LUT_MODE_BW
                                                  ? LUT_PATTERN_TRANSITIONS
                                                  : LUT_PATTERN_BARS);
    g_signal_connect_swapped(lut_view_document(self), "changed", G_CALLBACK(on_changed), self);
}

GActionGroup *lut_device_view_actions(LutDeviceView *self)
{
    return G_ACTION_GROUP(self->actions);
}

static void dispose(GObject *object)
{
    LutDeviceView *self = LUT_DEVICE_VIEW(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_object(&self->actions);
    g_clear_pointer(&self->image_path, g_free);
    g_clear_pointer(&self->dump, g_bytes_unref);
    G_OBJECT_CLASS(lut_device_view_parent_class)->dispose(object);
}

static void lut_device_view_class_init(LutDeviceViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget_class, LUT_UI("views/lut-device-view"));
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, screen);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, screen_box);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, busy);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, forced_row);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, offer);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, headline);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, detail);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, caution);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, progress);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, pattern);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, source);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, temperature);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, forced);
    gtk_widget_class_bind_template_child(widget_class, LutDeviceView, automatic);
    gtk_widget_class_bind_template_callback(widget_class, on_option);
    gtk_widget_class_bind_template_callback(widget_class, on_pattern);
    gtk_widget_class_bind_template_callback(widget_class, lut_device_view_take_offer);
    LUT_VIEW_CLASS(klass)->attached = attached;
}

static void lut_device_view_init(LutDeviceView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    lut_spin_ignore_wheel(self->forced);
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                    self);
    LutBench *bench = lut_application_bench();
    g_signal_connect_object(bench, "state", G_CALLBACK(on_state), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bench, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bench, "devices", G_CALLBACK(on_devices), self, G_CONNECT_SWAPPED);
    on_state(self);
}
