/* Generated projects and their images, for property tests and benchmarks. */
#pragma once

#include "lib/lut-image.h"
#include "lib/lut-project.h"

/* One panel of each controller whose OTP map is known or assumed; NULL-terminated. */
extern const char *const lut_test_mapped_panels[];

/* A project within the limits, in any mode, with random values, tables and boundaries. */
LutProject *lut_test_random_project(GRand *rand, const char *panel_id);

/* The bank 0 image of @project, which must build. */
LutImage *lut_test_image(const LutProject *project);

/* The image of the random project that @seed gives. */
LutImage *lut_test_random_image(const char *panel_id, guint32 seed);

/* Twelve segments of five tables, each of seven stages with four phases that run @repeat times. */
LutProject *lut_test_full_project(guint repeat);
