/* Strict reading of JSON documents. Every getter takes a node that may be NULL (an absent key),
 * in which case it returns FALSE or NULL quietly; a node of the wrong kind adds an error with its
 * line and path to the report. Read numbers through the getters only: valueint is not the value.
 * So a reader runs to the end, and then asks lut_json_ok(). */
#pragma once

#include <cJSON.h>

#include "lib/lut-report.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cJSON, cJSON_Delete)

/* A NULL-terminated list of strings, in place. */
#define LUT_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct LutJson LutJson;

/* Parses @text. Returns NULL on a syntax error; duplicate keys are errors too. The text and the
 * report must outlive the result. Findings name the file that is the report's source now. */
LutJson *lut_json_parse(const char *text, LutReport *report);
void lut_json_free(LutJson *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutJson, lut_json_free)

const cJSON *lut_json_root(const LutJson *self);

/* Whether no error was found in this document. */
gboolean lut_json_ok(const LutJson *self);

void lut_json_error(LutJson *self, const cJSON *node, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Says that @word, found at @node, is no known @what, and suggests one of @choices. */
void lut_json_unknown(LutJson *self, const cJSON *node, const char *what, const char *word,
                      const char *const *choices);

/* Checks the root's "format" number, and refuses by name one that is newer than @newest. */
gboolean lut_json_check_format(LutJson *self, const char *what, gint newest);

/* @node if it is an object; a key that is not among @keys is an error, unless @keys is NULL. */
const cJSON *lut_json_object(LutJson *self, const cJSON *node, const char *const *keys);

/* @node if it is an array of @min to @max items. */
const cJSON *lut_json_array(LutJson *self, const cJSON *node, guint min, guint max);

/* A member of @object, or NULL. lut_json_need() makes its absence an error. */
const cJSON *lut_json_get(const cJSON *object, const char *key);
const cJSON *lut_json_need(LutJson *self, const cJSON *object, const char *key);

const char *lut_json_string(LutJson *self, const cJSON *node);
gboolean lut_json_bool(LutJson *self, const cJSON *node, gboolean *value);
gboolean lut_json_int(LutJson *self, const cJSON *node, gint min, gint max, gint *value);
gboolean lut_json_uint(LutJson *self, const cJSON *node, guint min, guint max, guint *value);

/* A decimal as exact thousandths: volts to millivolts, hertz to millihertz. */
gboolean lut_json_milli(LutJson *self, const cJSON *node, gint *value);

/* The index of a string among @choices, in any letter case, or -1. */
gint lut_json_choice(LutJson *self, const cJSON *node, const char *const *choices);

/* A string of @min to @max hex bytes. */
GByteArray *lut_json_bytes(LutJson *self, const cJSON *node, guint min, guint max);

/* Gives a line and column to each finding of @report that has only a path, from the report's own
 * source text. A path that the text lacks gets the place of its nearest parent. */
void lut_json_locate_findings(LutReport *report);

/* Appends @string as a JSON string literal. */
void lut_json_append_string(GString *text, const char *string);
