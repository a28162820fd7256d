#include "formats/import/syntax/lut-code.h"

#include <string.h>

#define BLOCK_SIZE 32768

LutCode *lut_code_new(LutLanguage language, LutReport *report)
{
    LutCode *self = g_new0(LutCode, 1);
    self->language = language;
    self->report = report;
    self->functions = g_ptr_array_new();
    self->structs = g_ptr_array_new();
    self->changed = g_hash_table_new(g_str_hash, g_str_equal);
    self->given = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    self->strings = g_string_chunk_new(4096);
    self->blocks = g_ptr_array_new_with_free_func(g_free);
    return self;
}

void lut_code_free(LutCode *self)
{
    g_clear_pointer(&self->tokens, g_array_unref);
    g_ptr_array_unref(self->functions);
    g_ptr_array_unref(self->structs);
    g_hash_table_unref(self->changed);
    g_hash_table_unref(self->given);
    g_string_chunk_free(self->strings);
    g_ptr_array_unref(self->blocks);
    g_free(self);
}

gpointer lut_code_alloc(LutCode *self, gsize size)
{
    size = (MAX(size, 1) + 7) / 8 * 8;
    if (size > self->block_left) {
        self->block_left = MAX(size, BLOCK_SIZE);
        g_ptr_array_add(self->blocks, g_malloc0(self->block_left));
    }
    self->block_left -= size;
    return (char *)self->blocks->pdata[self->blocks->len - 1] + self->block_left;
}

const char *lut_code_intern(LutCode *self, const char *text)
{
    return g_string_chunk_insert_const(self->strings, text);
}

const char *lut_code_printf(LutCode *self, const char *format, ...)
{
    /* These strings are built from one another, so they must not grow without bound. */
    char text[320];
    va_list args;
    va_start(args, format);
    g_vsnprintf(text, sizeof text, format, args);
    va_end(args);
    return lut_code_intern(self, text);
}

void lut_code_refuse(LutCode *self, guint line, const char *what, guint limit)
{
    if (!self->refused)
        lut_report_add_at(self->report, LUT_SEVERITY_ERROR, "limit", line, 0,
                          "%s passes the limit of %u", what, limit);
    self->refused = TRUE;
}

gboolean lut_token_is(const LutToken *token, const char *text)
{
    return (token->kind == LUT_TOKEN_MARK || token->kind == LUT_TOKEN_NAME) &&
           token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

gboolean lut_word_in(const char *word, const char *words)
{
    if (word == NULL || *word == '\0')
        return FALSE;
    gsize length = strlen(word);
    for (const char *at = words; (at = strstr(at, word)) != NULL; at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return TRUE;
    return FALSE;
}

const char *lut_name_bare(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}
