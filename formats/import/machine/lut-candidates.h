/* A driver reaches the same LUTs from many functions and along many branches. Each such reading is
 * a candidate; the ones that say most become sets. */
#pragma once

#include "formats/import/lut-readers.h"
#include "formats/import/machine/lut-machine.h"

typedef struct {
    GArray *writes;            /* the last to each register, when the refresh starts */
    const LutFunction *entry;  /* where the reading began */
    const LutFunction *sender; /* the innermost function that sends every LUT */
    GHashTable *called;        /* the functions that any reading of the entry went through */
    GPtrArray *labels;         /* of the decisions taken */
    const char *label;         /* of the last one that was not the first guess, or NULL */
    const char *stray;         /* an opcode that could not be known, or NULL */
    guint n_forced, n_commands;
    gboolean after_refresh, through_init;
    gboolean reloads;   /* other LUTs were loaded first, whose settings may linger */
    guint8 varies[256]; /* by opcode: whether another branch sets the register otherwise */
    gint64 rank;        /* higher is better */
    char *key;          /* of its LUTs */
    const LutInit *init;
} LutCandidate;

void lut_candidate_free(gpointer data);

GHashTable *lut_candidates_new(void);
/* Takes @self, and keeps it unless a better one of its kind is there. */
void lut_candidates_add(GHashTable *candidates, LutCandidate *self);

/* Adds the sets to @import, and reports the LUTs that could not be known. */
void lut_candidates_finish(GHashTable *candidates, LutImport *import);

/* lut-set-names.c: a name for candidate @index that tells it from the others in @chosen. */
char *lut_candidate_name(const GPtrArray *chosen, guint index);
