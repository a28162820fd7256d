/* Every form that a project is built into. A format is one row in lut-build.c. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

typedef struct {
    gint celsius;            /* chooses the segment, for formats that hold one */
    guint bank;              /* for OTP images */
    gboolean assumed_layout; /* allow an image whose layout is assumed */
} LutBuildOptions;

typedef struct {
    const char *name;      /* as in --format */
    const char *extension; /* with its dot */
    const char *title;
    /* Takes a project within the limits. Returns NULL with errors in the report. */
    GBytes *(*build)(const LutProject *project, const LutBuildOptions *options, LutReport *report);
} LutBuildFormat;

/* Ends with an empty one. */
extern const LutBuildFormat lut_build_formats[];

/* The format called @name, or NULL. */
const LutBuildFormat *lut_build_format(const char *name);

/* What to do about an assumed layout, for messages. */
#define LUT_ASSUMED_WAY_OUT                                                                        \
    "read a factory panel and `lutc probe` it, write a profile from the controller's datasheet, "  \
    "or bring the vendor's raw image"
