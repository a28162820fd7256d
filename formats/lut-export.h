/* A project as source code, a table or a diagram. The output depends on the project alone, and
 * carries its hash. Each is a row of lut_build_formats, and keeps the promises made there. */
#pragma once

#include "formats/lut-build.h"

/* Every segment, as the commands that run it. */
GBytes *lut_export_c(const LutProject *project, const LutBuildOptions *options, LutReport *report);
GBytes *lut_export_python(const LutProject *project, const LutBuildOptions *options,
                          LutReport *report);
GBytes *lut_export_rust(const LutProject *project, const LutBuildOptions *options,
                        LutReport *report);
GBytes *lut_export_csv(const LutProject *project, const LutBuildOptions *options,
                       LutReport *report);

/* The segment for the options' temperature. */
GBytes *lut_export_devicetree(const LutProject *project, const LutBuildOptions *options,
                              LutReport *report);
GBytes *lut_export_svg(const LutProject *project, const LutBuildOptions *options,
                       LutReport *report);
