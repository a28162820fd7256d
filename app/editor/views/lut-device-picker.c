#include "app/editor/views/lut-device-picker.h"

#include "app/editor/lut-application.h"
#include "app/editor/views/lut-widgets.h"

#define MAX_TITLE 28

struct _LutDevicePicker {
    AdwBin parent;
    GtkDropDown *drop_down;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(LutDevicePicker, lut_device_picker, ADW_TYPE_BIN)

static void on_devices(LutDevicePicker *self)
{
    LutBench *bench = lut_application_bench();
    const GPtrArray *devices = lut_bench_devices(bench);
    g_auto(GStrv) titles = g_new0(char *, devices->len + 1);
    for (guint i = 0; i < devices->len; i++) {
        const char *title = ((const LutBenchDevice *)devices->pdata[i])->title;
        g_autofree char *start =
            g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), MAX_TITLE));
        titles[i] = g_strconcat(start, g_str_equal(start, title) ? "" : "…", NULL);
    }
    self->updating = TRUE;
    lut_drop_down_update(self->drop_down, (const char *const *)titles, lut_bench_index(bench));
    self->updating = FALSE;
}

static void on_state(LutDevicePicker *self)
{
    gtk_widget_set_sensitive(GTK_WIDGET(self), lut_bench_job(lut_application_bench()) == NULL);
}

static void on_selected(LutDevicePicker *self)
{
    if (!self->updating)
        lut_bench_choose(lut_application_bench(), gtk_drop_down_get_selected(self->drop_down));
}

static void lut_device_picker_class_init(LutDevicePickerClass *klass)
{
}

static void lut_device_picker_init(LutDevicePicker *self)
{
    LutBench *bench = lut_application_bench();
    self->drop_down = g_object_new(GTK_TYPE_DROP_DOWN, "tooltip-text", "Device", NULL);
    lut_widget_set_name(self->drop_down, "Device");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->drop_down));
    on_devices(self);
    on_state(self);
    g_signal_connect_swapped(self->drop_down, "notify::selected", G_CALLBACK(on_selected), self);
    g_signal_connect_object(bench, "devices", G_CALLBACK(on_devices), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bench, "state", G_CALLBACK(on_state), self, G_CONNECT_SWAPPED);
}
