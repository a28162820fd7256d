/* The C preprocessor, and its counterpart for Rust's `mod name;`. */
#pragma once

#include "formats/import/syntax/lut-code.h"

#define LUT_MACROS_MAX_DEPTH 64
#define LUT_MACROS_MAX_TOKENS                                                                      \
    1000000 /* that expansion may handle, beyond 8 a token of the file                             \
             */
#define LUT_MACROS_MAX_INCLUDES 32

typedef struct {
    LutCode *code;
    GHashTable *table; /* name to macro */
    gint64 budget;
    guint depth;
} LutMacros;

/* lut-macros.c */

void lut_macros_init(LutMacros *self, LutCode *code);
void lut_macros_clear(LutMacros *self);

/* Takes the tokens that follow `#define`. A @fixed macro wins over later definitions. */
void lut_macros_define(LutMacros *self, const LutToken *tokens, guint n, gboolean fixed);

/* Appends @tokens to @out with every macro replaced. */
void lut_macros_expand(LutMacros *self, const LutToken *tokens, guint n, GArray *out);

/* lut-preprocess.c */

/* Sets code->tokens from @text. @defines are "NAME=VALUE". Headers and modules are read only
 * from @folder, which may be NULL. Each definition that would bring skipped code to life is added
 * to @switches, as a new string in the form of @defines. */
void lut_preprocess(LutCode *code, const char *text, const char *folder, const char *const *defines,
                    GPtrArray *switches);
