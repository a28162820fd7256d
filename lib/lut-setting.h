/* What a segment sets beside its tables: the frame rate, voltages and options. A value is in
 * millihertz or millivolts, or is an option's own number; a code is what the chip stores. */
#pragma once

#include "lib/lut-registers.h"

/* An absent value. */
#define LUT_UNSET G_MININT

typedef enum {
    LUT_SETTING_RATE,
    LUT_SETTING_VGH,
    LUT_SETTING_VDH,
    LUT_SETTING_VDL,
    LUT_SETTING_VDHR,
    LUT_SETTING_VDHR1,
    LUT_SETTING_VCOM_DC,
    LUT_SETTING_XON,
    LUT_SETTING_CHV,
    LUT_SETTING_KWE,
    LUT_SETTING_EOPT,
    LUT_SETTING_VCOM_HV,
    LUT_SETTING_VCEND,
    LUT_SETTING_BDEND,
    LUT_N_SETTINGS,
    LUT_FIRST_VOLTAGE = LUT_SETTING_VGH,
    LUT_FIRST_OPTION = LUT_SETTING_XON,
} LutSettingId;

/* The keys of the project file, by LutSettingId; NULL-terminated. */
extern const char *const lut_setting_names[];

/* "volts", "options", or NULL for the frame rate, which stands in the segment itself. */
const char *lut_setting_group(LutSettingId id);

/* "-1.5 V", "50 Hz" or "3". */
char *lut_setting_format(LutSettingId id, gint value);

/* How one controller makes one setting. */
typedef struct {
    const LutField *field;  /* NULL: the controller lacks it */
    const LutField *enable; /* set to 1 when a project gives the value; or NULL */
    guint modes;            /* a bit for each LutMode in which it applies */
    guint n_codes;
    const gint *values; /* by code, LUT_UNSET where undefined; NULL: the code is the value */
} LutSetting;

/* The value of @code, or LUT_UNSET. */
gint lut_setting_value(const LutSetting *self, guint code);

/* The lowest code that gives exactly @value, or -1. */
gint lut_setting_code(const LutSetting *self, gint value);

/* The distinct values that the controller can make, ascending, as gint. */
GArray *lut_setting_choices(const LutSetting *self);

/* "the nearest are 2.4 V and 2.6 V", for a @value that has no code. */
char *lut_setting_nearest(const LutSetting *self, LutSettingId id, gint value);
