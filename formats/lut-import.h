/* Waveforms from other people's files: drivers, devicetree, pasted hex, traces and captures. The
 * input is never executed. docs/import.md describes the forms and the limits. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

#define LUT_IMPORT_MAX_SETS 256

/* One waveform: its LUTs, and the settings that are sent with them. */
typedef struct {
    char *name;         /* unique in its file */
    guint line;         /* of its first LUT, or 0 */
    GPtrArray *aliases; /* strings: the functions, tables and conditions that it is also known by */
    GPtrArray *commands; /* LutCommand */
    LutReport *notes;    /* how it was read, and what was assumed */
    GPtrArray *segments; /* or NULL: the set has no commands, but joins these sets, coldest first */
    gint up_to_c;        /* of such a part, or LUT_UNSET */
    gboolean is_bw;      /* no panel setting is given, but the mode must be bw */
    gint interval;       /* or LUT_UNSET: all that is given of the register CDI */
} LutImportSet;

/* Both are NULL-terminated, or NULL. */
typedef struct {
    const char *const *defines; /* "NAME=VALUE", for what an absent header would define */
    const char *const *maps;    /* "22=TABLE"; in a capture, "dc=CHANNEL" and the like */
} LutImportOptions;

typedef struct LutImport LutImport;

/* Finds the sets in a file, and in the headers that it includes from its own folder. @options may
 * be NULL. Returns NULL, with errors in @report, if there is no set and no map gives one. */
LutImport *lut_import_load(const char *path, const LutImportOptions *options, LutReport *report);

/* The same for UTF-8 text with LF line ends. @name, which may be NULL, is only a hint of its form:
 * no file is read. */
LutImport *lut_import_parse(const char *text, const char *name, const LutImportOptions *options,
                            LutReport *report);

void lut_import_free(LutImport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutImport, lut_import_free)

/* What the file was read as, such as "C" or "trace". */
const char *lut_import_form(const LutImport *self);

/* LutImportSet, in the file's order. */
const GPtrArray *lut_import_sets(const LutImport *self);

/* The set that @name means, with the maps applied: its name in any letter case, or a part of only
 * its name, or of only its aliases. NULL means the only set, or the one that joins all. Returns
 * NULL with an error in @report that lists the choices. */
const LutImportSet *lut_import_choose(LutImport *self, const char *name, LutReport *report);

/* A project that sends what @set does. The set's notes go to @report, with whatever does not fit
 * @panel; returns NULL if there are errors. */
LutProject *lut_import_set_to_project(const LutImportSet *set, const LutPanel *panel,
                                      LutReport *report);
