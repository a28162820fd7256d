#include "lib/lut-setting.h"

#include "lib/lut-words.h"

const char *const lut_setting_names[] = {
    "frame_rate_hz", "vgh", "vdh",  "vdl",     "vdhr",  "vdhr1", "vcom_dc", "xon",
    "chv",           "kwe", "eopt", "vcom_hv", "vcend", "bdend", NULL,
};

const char *lut_setting_group(LutSettingId id)
{
    if (id == LUT_SETTING_RATE)
        return NULL;
    return id < LUT_FIRST_OPTION ? "volts" : "options";
}

char *lut_setting_format(LutSettingId id, gint value)
{
    if (value == LUT_UNSET)
        return g_strdup("undefined");
    if (id >= LUT_FIRST_OPTION)
        return g_strdup_printf("%d", value);
    return g_strdup_printf("%s %s", lut_milli(value).text, id == LUT_SETTING_RATE ? "Hz" : "V");
}

gint lut_setting_value(const LutSetting *self, guint code)
{
    if (code >= self->n_codes)
        return LUT_UNSET;
    return self->values != NULL ? self->values[code] : (gint)code;
}

gint lut_setting_code(const LutSetting *self, gint value)
{
    for (guint code = 0; code < self->n_codes && value != LUT_UNSET; code++)
        if (lut_setting_value(self, code) == value)
            return (gint)code;
    return -1;
}

static gint compare_values(gconstpointer a, gconstpointer b)
{
    return (*(const gint *)a > *(const gint *)b) - (*(const gint *)a < *(const gint *)b);
}

GArray *lut_setting_choices(const LutSetting *self)
{
    GArray *choices = g_array_new(FALSE, FALSE, sizeof(gint));
    for (guint code = 0; code < self->n_codes; code++) {
        gint value = lut_setting_value(self, code);
        if (self->values == NULL || lut_setting_code(self, value) == (gint)code)
            g_array_append_val(choices, value);
    }
    g_array_sort(choices, compare_values);
    return choices;
}

char *lut_setting_nearest(const LutSetting *self, LutSettingId id, gint value)
{
    g_autoptr(GArray) choices = lut_setting_choices(self);
    if (choices->len < 2)
        return g_strdup("it has no choice of values");
    guint above = 1;
    while (above + 1 < choices->len && g_array_index(choices, gint, above) < value)
        above++;
    g_autofree char *low = lut_setting_format(id, g_array_index(choices, gint, above - 1));
    g_autofree char *high = lut_setting_format(id, g_array_index(choices, gint, above));
    return g_strdup_printf("the nearest are %s and %s", low, high);
}
