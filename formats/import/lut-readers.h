/* The readers, one for each form, and what they fill in. */
#pragma once

#include "formats/import/lut-wire.h"
#include "formats/import/syntax/lut-code.h"
#include "formats/lut-import.h"

struct LutImport {
    const char *form;
    char *folder; /* where included files are, or NULL */
    GStrv defines, maps;
    LutReport *report; /* while reading */
    GPtrArray *sets;
    GHashTable *keys;    /* of the sets, from lut_writes_key() */
    GPtrArray *tables;   /* LutFoundTable */
    GPtrArray *inits;    /* LutInit */
    const char *variant; /* while reading: the definition that is being tried, or NULL */
    GStringChunk *strings;
    LutImportSet *mapped; /* or NULL */
    guint foreign_line;   /* where a table goes to another family of controllers, or 0 */
};

/* Settings that a function or a blob sends, for a set that has none of its own. */
typedef struct {
    char *name, *owner;
    GArray *writes;
    gboolean is_blob;
    const char *stray; /* an opcode in it that could not be known, or NULL */
} LutInit;

/* A copy of @text, which may be NULL, that lasts as long as @self. */
const char *lut_import_keep(LutImport *self, const char *text);

/* lut-set.c */

LutImportSet *lut_set_new(const char *name, const GArray *writes);
void lut_set_free(gpointer data);
void lut_set_note(LutImportSet *self, LutSeverity severity, guint line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Warns that the data sent to the opcode called @name is lost, unless @name is NULL. */
void lut_set_note_stray(LutImportSet *self, const char *name);
void lut_set_copy_notes(const LutImportSet *self, LutReport *report);
void lut_set_alias(LutImportSet *self, const char *alias);

/* Adds a set, or returns NULL if there is one with the same LUTs, voltages and rate. */
LutImportSet *lut_set_add(LutImport *import, const char *name, const GArray *writes);

LutImportSet *lut_set_add_always(LutImport *import, const char *name, const GArray *writes);

/* lut-segments.c */

/* Adds a set for each LutFoundRange, and one called @name that joins them. */
void lut_segments_add(LutImport *import, const char *name, const GArray *ranges);
LutProject *lut_segments_to_project(const LutImportSet *set, const LutPanel *panel,
                                    LutReport *report);

/* lut-inits.c */

void lut_inits_add(LutImport *import, const char *name, const char *owner, const GArray *writes,
                   gboolean is_blob, const char *stray);
void lut_init_free(gpointer data);

/* Puts the settings of the init that best suits the space-separated @name before those in @writes.
 * Returns it, or NULL if there is none. */
const LutInit *lut_inits_apply(const LutImport *import, const char *name, const char *owner,
                               GArray *writes);
void lut_init_note(const LutInit *init, LutImportSet *set);

/* Whether the panel setting among @writes leaves the LUT registers unused. */
gboolean lut_writes_select_otp(const GArray *writes);

/* lut-choose.c: whether the user has named tables with maps. */
gboolean lut_import_maps_tables(const LutImport *self);

/* lut-shapes.c: warns of tables that are not in stages of 6 bytes. */
void lut_shapes_check(LutImportSet *set, const GArray *writes);

/* lut-families.c: makes sets from the tables, from index @first on, that nothing sends. */
void lut_families_find(LutImport *import, guint first);

/* lut-stream.c: commands in the order sent, cut into sets at each refresh. */

typedef struct {
    LutImport *import;
    GArray *writes;
    gboolean changed, new_luts;
    guint n_refreshes;
} LutStream;

void lut_stream_init(LutStream *self, LutImport *import);
void lut_stream_write(LutStream *self, guint8 opcode, const guint8 *data, gsize size, guint line);
void lut_stream_reset(LutStream *self);
/* Adds the last set, and frees the stream's memory. */
void lut_stream_finish(LutStream *self);

/* The readers. Each adds sets and tables to @import, and findings to its report. */

void lut_read_code(LutImport *import, const char *text, LutLanguage language);
void lut_read_devicetree(LutImport *import, const char *text);
void lut_read_commands(LutImport *import, const char *text);
void lut_read_hex(LutImport *import, const char *text);
void lut_read_trace(LutImport *import, const char *text);
void lut_read_csv(LutImport *import, const char *text);
void lut_read_capture(LutImport *import, const char *text);

/* lut-detect.c: reads @text with the reader for its form. @name may be NULL. */
void lut_read_any(LutImport *import, const char *text, const char *name);
