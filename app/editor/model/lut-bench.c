#include "app/editor/model/lut-bench.h"

#include <string.h>

#include "devices/lut-programmer.h"
#include "devices/lut-usb.h"

#define PLAIN_EMULATOR "emu"
#define POLL_S 2

struct _LutBench {
    GObject parent;
    char *given, *chosen;
    GPtrArray *devices;
    guint poll;
    gboolean polling;

    LutJob *job;
    char *job_spec;
    guint8 *job_otp;
    GCancellable *cancellable;
    char *step;
    guint percent;

    GHashTable *emulated_otps; /* by LutPanel */
    /* Of the chosen device */
    const LutPanel *read_panel;
    guint8 *read_otp;
    gint64 refreshed_at;
    LutPattern shown_pattern;
    char *shown_image;
};

G_DEFINE_FINAL_TYPE(LutBench, lut_bench, G_TYPE_OBJECT)

static guint devices_signal, state_signal, finished_signal;

static void device_free(gpointer data)
{
    LutBenchDevice *device = data;
    g_free(device->spec);
    g_free(device->title);
    g_free(device);
}

static gboolean has_spec(gconstpointer device, gconstpointer spec)
{
    return g_str_equal(((const LutBenchDevice *)device)->spec, spec);
}

/* Takes over @title. */
static void add_device(GPtrArray *devices, const char *spec, char *title)
{
    g_autofree char *owned = title;
    if (g_ptr_array_find_with_equal_func(devices, spec, has_spec, NULL))
        return;
    const LutProgrammer *programmer = lut_programmer_find(spec, NULL);
    LutBenchDevice device = {g_strdup(spec), g_utf8_make_valid(owned, -1),
                             programmer != NULL && programmer->emulated};
    g_ptr_array_add(devices, g_memdup2(&device, sizeof(device)));
}

static void list_devices(LutBench *self, const GPtrArray *bridges)
{
    g_autoptr(GPtrArray) old = self->devices;
    self->devices = g_ptr_array_new_with_free_func(device_free);
    add_device(self->devices, PLAIN_EMULATOR, g_strdup("Emulator"));
    for (guint i = 0; bridges != NULL && i < bridges->len; i++) {
        const LutUsbBridge *bridge = bridges->pdata[i];
        g_autofree char *spec = g_strconcat("usb:port=", bridge->port, NULL);
        add_device(self->devices, spec,
                   bridge->state == LUT_USB_READY
                       ? g_strdup_printf("Bridge %s", bridge->port)
                       : g_strdup_printf("Bridge %s (%s)", bridge->port,
                                         lut_usb_state_name(bridge->state)));
    }
    add_device(self->devices, self->given, g_strdup(self->given));
    add_device(self->devices, self->chosen, g_strdup_printf("%s (unplugged)", self->chosen));

    gboolean same = old != NULL && old->len == self->devices->len;
    for (guint i = 0; same && i < old->len; i++)
        same = g_str_equal(((LutBenchDevice *)old->pdata[i])->title,
                           ((LutBenchDevice *)self->devices->pdata[i])->title);
    if (!same)
        g_signal_emit(self, devices_signal, 0);
}

static void poll_in_thread(GTask *task, gpointer self, gpointer data, GCancellable *cancellable)
{
    g_task_return_pointer(task, lut_usb_list(NULL), (GDestroyNotify)g_ptr_array_unref);
}

static void on_polled(GObject *object, GAsyncResult *result, gpointer data)
{
    LutBench *self = LUT_BENCH(object);
    g_autoptr(GPtrArray) bridges = g_task_propagate_pointer(G_TASK(result), NULL);
    self->polling = FALSE;
    /* A bridge that our own job holds would show as in use. */
    if (self->job == NULL)
        list_devices(self, bridges);
}

static gboolean on_poll(gpointer data)
{
    LutBench *self = data;
    if (self->polling || self->job != NULL)
        return G_SOURCE_CONTINUE;
    g_autoptr(GTask) task = g_task_new(self, NULL, on_polled, NULL);
    self->polling = TRUE;
    g_task_run_in_thread(task, poll_in_thread);
    return G_SOURCE_CONTINUE;
}

void lut_bench_watch(LutBench *self)
{
    self->poll = g_timeout_add_seconds(POLL_S, on_poll, self);
    on_poll(self);
}

LutBench *lut_bench_new(const char *spec)
{
    LutBench *self = g_object_new(LUT_TYPE_BENCH, NULL);
    self->given = g_strdup(spec != NULL ? spec : PLAIN_EMULATOR);
    self->chosen = g_strdup(self->given);
    list_devices(self, NULL);
    return self;
}

const GPtrArray *lut_bench_devices(LutBench *self)
{
    return self->devices;
}

guint lut_bench_index(LutBench *self)
{
    guint index = 0;
    g_ptr_array_find_with_equal_func(self->devices, self->chosen, has_spec, &index);
    return index;
}

const LutBenchDevice *lut_bench_device(LutBench *self)
{
    return self->devices->pdata[lut_bench_index(self)];
}

void lut_bench_choose(LutBench *self, guint index)
{
    if (index >= self->devices->len || index == lut_bench_index(self) || self->job != NULL)
        return;
    g_free(self->chosen);
    self->chosen = g_strdup(((LutBenchDevice *)self->devices->pdata[index])->spec);
    self->read_panel = NULL;
    self->refreshed_at = 0;
    self->shown_pattern = LUT_PATTERN_WHITE;
    g_clear_pointer(&self->shown_image, g_free);
    g_signal_emit(self, devices_signal, 0);
}

typedef struct {
    LutBench *bench;
    char *step;
    guint percent;
} Progress;

static gboolean show_progress(gpointer data)
{
    g_autofree Progress *progress = data;
    g_autoptr(LutBench) self = progress->bench;
    g_free(self->step);
    self->step = progress->step;
    self->percent = progress->percent;
    g_signal_emit(self, state_signal, 0);
    return G_SOURCE_REMOVE;
}

/* At the task's own priority, so that every step arrives before the end. */
static void post_progress(const char *step, guint percent, gpointer self)
{
    Progress progress = {g_object_ref(self), g_strdup(step), percent};
    g_idle_add_full(G_PRIORITY_DEFAULT, show_progress, g_memdup2(&progress, sizeof(progress)),
                    NULL);
}

static void run_in_thread(GTask *task, gpointer object, gpointer job, GCancellable *unused)
{
    LutBench *self = object;
    LutDevice device = {NULL, ((LutJob *)job)->panel, self->cancellable, post_progress, self};
    lut_job_run(job, self->job_spec, device, self->job_otp);
    g_task_return_boolean(task, TRUE);
}

static void note_results(LutBench *self, LutJob *job)
{
    if (job->otp != NULL || job->kind == LUT_JOB_BURN) {
        g_free(self->read_otp);
        self->read_otp = g_memdup2(job->otp, job->panel->controller->programming.size);
        self->read_panel = job->panel;
    }
    if (job->kind != LUT_JOB_REFRESH || job->error != NULL)
        return;
    self->refreshed_at = g_get_monotonic_time();
    self->shown_pattern = job->options.pattern;
    g_free(self->shown_image);
    self->shown_image = g_strdup(job->image_path);
}

static void on_finished(GObject *object, GAsyncResult *result, gpointer data)
{
    LutBench *self = LUT_BENCH(object);
    g_autoptr(LutJob) job = g_steal_pointer(&self->job);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->job_spec, g_free);
    note_results(self, job);
    g_signal_emit(self, finished_signal, 0, job);
    g_signal_emit(self, state_signal, 0);
}

static guint8 *emulated_otp(LutBench *self, const LutPanel *panel)
{
    guint8 *otp = g_hash_table_lookup(self->emulated_otps, panel);
    if (otp == NULL) {
        guint size = panel->controller->programming.size;
        otp = memset(g_malloc(size), LUT_OTP_BLANK, size);
        g_hash_table_insert(self->emulated_otps, (gpointer)panel, otp);
    }
    return otp;
}

void lut_bench_start(LutBench *self, LutJob *job)
{
    g_return_if_fail(self->job == NULL);
    if (self->refreshed_at != 0)
        job->rested_us = g_get_monotonic_time() - self->refreshed_at;
    if (!lut_bench_device(self)->emulated) {
        job->options.old_pattern = self->shown_pattern;
        job->old_image_path = g_strdup(self->shown_image);
    }
    self->job = job;
    self->job_spec = g_strdup(self->chosen);
    self->job_otp =
        g_str_equal(self->chosen, PLAIN_EMULATOR) ? emulated_otp(self, job->panel) : NULL;
    self->cancellable = g_cancellable_new();
    self->percent = 0;
    g_clear_pointer(&self->step, g_free);
    g_signal_emit(self, state_signal, 0);

    g_autoptr(GTask) task = g_task_new(self, NULL, on_finished, NULL);
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_in_thread);
}

const LutJob *lut_bench_job(LutBench *self)
{
    return self->job;
}

gboolean lut_bench_works_for(LutBench *self, gconstpointer owner)
{
    const LutJob *job = lut_bench_job(self);
    return job != NULL && job->owner == owner;
}

gboolean lut_bench_is_burning(LutBench *self)
{
    return self->job != NULL && self->job->kind == LUT_JOB_BURN;
}

const char *lut_bench_step(LutBench *self, guint *percent)
{
    *percent = self->percent;
    return self->step != NULL ? self->step : "opening the device";
}

void lut_bench_cancel(LutBench *self)
{
    g_cancellable_cancel(self->cancellable);
}

const guint8 *lut_bench_last_otp(LutBench *self, const LutPanel *panel)
{
    return panel == self->read_panel ? self->read_otp : NULL;
}

static void finalize(GObject *object)
{
    LutBench *self = LUT_BENCH(object);
    g_clear_handle_id(&self->poll, g_source_remove);
    g_free(self->given);
    g_free(self->chosen);
    g_free(self->step);
    g_free(self->read_otp);
    g_free(self->shown_image);
    g_ptr_array_unref(self->devices);
    g_hash_table_unref(self->emulated_otps);
    G_OBJECT_CLASS(lut_bench_parent_class)->finalize(object);
}

static void lut_bench_class_init(LutBenchClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    devices_signal = g_signal_new("devices", LUT_TYPE_BENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
    state_signal = g_signal_new("state", LUT_TYPE_BENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
    finished_signal = g_signal_new("finished", LUT_TYPE_BENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void lut_bench_init(LutBench *self)
{
    self->emulated_otps = g_hash_table_new_full(NULL, NULL, NULL, g_free);
}
