/* One fuzz target for each parser. libFuzzer runs them as fuzz-NAME, and test-fuzz.c replays them
 * with any compiler. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct LutFuzzTarget LutFuzzTarget;
struct LutFuzzTarget {
    const char *name;
    /* Aborts if the parser breaks a promise. Returns whether it accepted @input. */
    gboolean (*run)(const LutFuzzTarget *self, GBytes *input);
    const char *file;   /* the name that an imported input goes by, or NULL */
    const char *seeds;  /* patterns for files in the source tree, separated by spaces */
    const char *format; /* of the build that gives a further seed, or NULL */
};

/* Ends with an empty one. */
extern const LutFuzzTarget lut_fuzz_targets[];

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
