/* What the readers of the profile groups share. Private to formats/. */
#pragma once

#include "formats/lut-json.h"
#include "lib/lut-panel.h"

typedef struct {
    GPtrArray *documents; /* LutJson: the profile, then each one that it extends */
    LutJson *json;        /* the one that holds the group being read */
    GPtrArray *memory;    /* g_free()d with the profiles */
    GPtrArray *lists;     /* command lists, likewise */
    LutProfileInfo *info;
} LutProfileReader;

/* Zeroed memory and strings that live as long as the profiles. */
gpointer lut_reader_alloc(LutProfileReader *r, gsize count, gsize size);
const char *lut_reader_keep(LutProfileReader *r, const char *string);

/* Whether no document has an error so far. */
gboolean lut_reader_ok(const LutProfileReader *r);

/* The top-level @key from the first document that has it, which becomes r->json. An explicit
 * null, like absence, gives NULL, and is an error if @required. */
const cJSON *lut_reader_top(LutProfileReader *r, const char *key, gboolean required);

/* Like lut_reader_top(), for a group of facts with @keys of its own; notes its basis. */
const cJSON *lut_reader_group(LutProfileReader *r, const char *name, gboolean required,
                              const char *const *keys);

/* A whole number that must be there. */
guint lut_reader_uint(LutProfileReader *r, const cJSON *object, const char *key, guint min,
                      guint max);
/* A string of one hex byte; 0 on error. */
guint8 lut_reader_byte(LutProfileReader *r, const cJSON *node);

/* References by name: "pwr", and "pwr.vdh". NULL if @node is NULL or names nothing. */
const LutRegister *lut_reader_register(LutProfileReader *r, const LutController *controller,
                                       const cJSON *node);
const LutField *lut_reader_field(LutProfileReader *r, const LutController *controller,
                                 const cJSON *node);

/* Bytes drawn bit by bit, such as "- vcom_hv vg:3 0:3": a list from byte 0, or an object by
 * decimal offset. Returns LutField items without opcodes, and marks each byte drawn in @drawn,
 * if given, with a zero cell. */
GArray *lut_reader_layout(LutProfileReader *r, const cJSON *node, guint size, LutCell *drawn);

/* A list of "01 07 07" and "wait", each checked against the controller's registers. */
const GPtrArray *lut_reader_commands(LutProfileReader *r, const LutController *controller,
                                     const cJSON *node);

/* The readers. Errors land in the documents. */
void lut_controller_read(LutProfileReader *r, LutController *controller);
void lut_otp_map_read(LutProfileReader *r, LutController *controller);
void lut_panel_read(LutProfileReader *r, LutPanel *panel);
