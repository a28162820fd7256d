/* Words that controllers, panels and projects share, and what a group of facts rests on. */
#pragma once

#include <glib.h>

typedef enum {
    LUT_MODE_BW,
    LUT_MODE_BWR,
    LUT_N_MODES,
} LutMode;

typedef enum {
    LUT_COLOR_BLACK,
    LUT_COLOR_WHITE,
    LUT_COLOR_RED,
    LUT_COLOR_YELLOW,
    LUT_N_COLORS,
} LutColor;

typedef enum {
    LUT_BASIS_DATASHEET,
    LUT_BASIS_DUMP,
    LUT_BASIS_DRIVER,
    LUT_BASIS_ASSUMED,
} LutBasis;

/* By their enums; NULL-terminated. */
extern const char *const lut_mode_names[];
extern const char *const lut_color_names[];
extern const char *const lut_basis_names[];

#define LUT_MAX_GROUPS 8

typedef struct {
    const char *name; /* the group's key in the profile */
    LutBasis basis;
    const char *source;
    const char *const *assumed; /* single facts that the source does not give; NULL-terminated */
} LutFactGroup;

/* What every profile starts with. */
typedef struct {
    const char *id;
    const char *name;
    const char *file; /* NULL when built in */
    guint n_groups;
    LutFactGroup groups[LUT_MAX_GROUPS];
} LutProfileInfo;

/* The group called @name, or NULL. */
const LutFactGroup *lut_profile_info_group(const LutProfileInfo *self, const char *name);
