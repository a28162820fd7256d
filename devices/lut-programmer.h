/* Links by name, as in `-p name:key=value,key=value`. A programmer is one file and one row in
 * lut-programmer.c. */
#pragma once

#include "devices/lut-link.h"
#include "lib/lut-panel.h"

typedef struct {
    const char *name;
    const char *const *keys; /* NULL-terminated */
    /* @options maps keys to values. @panel is what an emulator should be; hardware ignores it. */
    LutLink *(*open)(GHashTable *options, const LutPanel *panel, GError **error);
    gboolean emulated;
} LutProgrammer;

/* The programmer that @spec names, once its keys are known to be valid; opens nothing. */
const LutProgrammer *lut_programmer_find(const char *spec, GError **error);

LutLink *lut_programmer_open(const char *spec, const LutPanel *panel, GError **error);

/* The value of @key in a valid @spec, or NULL. */
char *lut_programmer_option(const char *spec, const char *key);

/* For programmers: a whole-number option. Leaves *@value alone when it is absent. */
gboolean lut_programmer_int(GHashTable *options, const char *key, gint min, gint max, gint *value,
                            GError **error);
