/* Small projects written in place, and what the lint says about them. */
#pragma once

#include "lib/lut-project.h"

/* Pieces of a project file, with ' for each ". */
#define STAGE(levels, a, b, c, d, repeat)                                                          \
    "{'levels':'" levels "','frames':[" #a "," #b "," #c "," #d "],'repeat':" #repeat "}"
#define PULSE(level, frames) STAGE(level "000", frames, 0, 0, 0, 1)
#define PROJECT(panel, keys, segments)                                                             \
    "{'format':1,'panel':'" panel "'," keys "\n'segments':[" segments "]}"
/* A project of one segment, at 50 Hz and 15 V. */
#define LUTS(luts) PROJECT("gdew0371w7", "", "{'luts':{" luts "}}")

/* Reads a sketch, which need not be within the limits. */
LutProject *lut_test_sketch(const char *sketch);
void lut_test_write_sketch(const char *name, const char *sketch);

/* One of the corpus's waveforms; NULL, with the test skipped, without a corpus. */
LutProject *lut_test_corpus_waveform(const char *name, const char *panel_id);

/* Asserts the lint's findings, each as "id@path", with spaces between. */
void lut_test_check_lint(const LutProject *project, const char *expected, const char *place);
#define lut_assert_lint(project, expected) lut_test_check_lint(project, expected, G_STRLOC)

guint lut_test_count_findings(const LutProject *project, const char *id);
