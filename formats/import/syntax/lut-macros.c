#include "formats/import/syntax/lut-macros.h"

typedef struct {
    GPtrArray *parameters; /* names, or NULL for a macro without brackets */
    GArray *body;
    gboolean variadic, fixed, expanding;
} Macro;

typedef struct {
    const LutToken *tokens;
    guint n;
} Span;

static void macro_free(gpointer data)
{
    Macro *macro = data;
    g_clear_pointer(&macro->parameters, g_ptr_array_unref);
    g_array_unref(macro->body);
    g_free(macro);
}

void lut_macros_init(LutMacros *self, LutCode *code)
{
    *self = (LutMacros){code, g_hash_table_new_full(NULL, NULL, NULL, macro_free),
                        LUT_MACROS_MAX_TOKENS};
}

void lut_macros_clear(LutMacros *self)
{
    g_hash_table_unref(self->table);
}

void lut_macros_define(LutMacros *self, const LutToken *tokens, guint n, gboolean fixed)
{
    if (n == 0 || tokens[0].kind != LUT_TOKEN_NAME)
        return;
    Macro *macro = g_hash_table_lookup(self->table, tokens[0].text);
    if (macro != NULL && macro->fixed)
        return;
    macro = g_new0(Macro, 1);
    macro->fixed = fixed;
    guint at = 1;
    if (n > 1 && lut_token_is(&tokens[1], "(") && !tokens[1].after_space) {
        macro->parameters = g_ptr_array_new();
        for (at = 2; at < n && !lut_token_is(&tokens[at++], ")");) {
            const LutToken *token = &tokens[at - 1];
            macro->variadic = lut_token_is(token, "...");
            if (token->kind == LUT_TOKEN_NAME)
                g_ptr_array_add(macro->parameters, (gpointer)token->text);
            else if (macro->variadic && token[-1].kind != LUT_TOKEN_NAME)
                g_ptr_array_add(macro->parameters,
                                (gpointer)lut_code_intern(self->code, "__VA_ARGS__"));
        }
    }
    macro->body = g_array_new(FALSE, FALSE, sizeof(LutToken));
    g_array_append_vals(macro->body, tokens + at, n - at);
    g_hash_table_insert(self->table, (gpointer)tokens[0].text, macro);
}

static gboolean spend(LutMacros *self, guint n, guint line)
{
    self->budget -= n;
    if (self->budget < 0)
        lut_code_refuse(self->code, line, "the number of tokens in macro expansions",
                        LUT_MACROS_MAX_TOKENS);
    return !self->code->refused;
}

/* Splits "(a, b)" at @tokens. Returns how many tokens that took, or 0 if it is no such list. */
static guint split_arguments(LutMacros *self, const Macro *macro, const LutToken *tokens, guint n,
                             GArray *arguments)
{
    guint depth = 0, start = 1;
    for (guint i = 0; i < n && lut_token_is(tokens, "(") && spend(self, 1, tokens->line); i++) {
        depth += lut_token_is(&tokens[i], "(") - lut_token_is(&tokens[i], ")");
        gboolean takes_rest = macro->variadic && arguments->len + 1 >= macro->parameters->len;
        if (depth == 0 || (depth == 1 && !takes_rest && lut_token_is(&tokens[i], ","))) {
            Span span = {tokens + start, i - start};
            g_array_append_val(arguments, span);
            start = i + 1;
        }
        if (depth == 0)
            return i + 1;
    }
    return 0;
}

/* Joins the tokens of @out on both sides of @seam, as `##` does. */
static void paste(LutMacros *self, GArray *out, guint seam)
{
    if (seam == 0 || seam >= out->len)
        return;
    LutToken *left = &g_array_index(out, LutToken, seam - 1);
    g_autoptr(GArray) joined =
        lut_lex(self->code, lut_code_printf(self->code, "%s%s", left->text, left[1].text));
    if (joined->len == 1) {
        *left = g_array_index(joined, LutToken, 0);
        g_array_remove_index(out, seam);
    }
}

static void substitute(LutMacros *self, const Macro *macro, const GArray *arguments, GArray *out)
{
    const LutToken *body = (const LutToken *)macro->body->data;
    guint n_parameters = macro->parameters != NULL ? macro->parameters->len : 0;
    for (guint i = 0; i < macro->body->len && spend(self, 1 + n_parameters / 8, body->line); i++) {
        gboolean joins = i > 0 && lut_token_is(&body[i - 1], "##");
        gboolean joined = i + 1 < macro->body->len && lut_token_is(&body[i + 1], "##");
        guint index, seam = out->len;
        if (lut_token_is(&body[i], "##"))
            continue;
        if (n_parameters == 0 || !g_ptr_array_find(macro->parameters, body[i].text, &index)) {
            g_array_append_val(out, body[i]);
        } else if (index < arguments->len) {
            Span span = g_array_index(arguments, Span, index);
            if (!spend(self, span.n, body->line))
                return;
            if (joins || joined)
                g_array_append_vals(out, span.tokens, span.n);
            else
                lut_macros_expand(self, span.tokens, span.n, out);
        }
        if (joins)
            paste(self, out, seam);
    }
}

/* Expands the macro named by tokens[0]. Returns how many tokens that took; 0 if it is not a use. */
static guint expand_one(LutMacros *self, Macro *macro, const LutToken *tokens, guint n, GArray *out)
{
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(Span));
    guint used = 0, start = out->len;
    if (macro->parameters != NULL &&
        (used = split_arguments(self, macro, tokens + 1, n - 1, arguments)) == 0)
        return 0;
    g_autoptr(GArray) body = g_array_new(FALSE, FALSE, sizeof(LutToken));
    substitute(self, macro, arguments, body);
    macro->expanding = TRUE;
    lut_macros_expand(self, (const LutToken *)body->data, body->len, out);
    macro->expanding = FALSE;

    spend(self, out->len - start, tokens->line);
    for (guint i = start; i < out->len; i++) {
        LutToken *token = &g_array_index(out, LutToken, i);
        token->line = tokens->line;
        if (token->kind == LUT_TOKEN_NUMBER && out->len == start + 1 && self->depth == 1)
            token->text = tokens->text;
    }
    return used + 1;
}

void lut_macros_expand(LutMacros *self, const LutToken *tokens, guint n, GArray *out)
{
    if (++self->depth > LUT_MACROS_MAX_DEPTH && n > 0)
        lut_code_refuse(self->code, tokens->line, "the depth of macros within macros",
                        LUT_MACROS_MAX_DEPTH);
    for (guint i = 0; i < n && !self->code->refused;) {
        Macro *macro = tokens[i].kind == LUT_TOKEN_NAME
                           ? g_hash_table_lookup(self->table, tokens[i].text)
                           : NULL;
        guint used = 0;
        if (macro != NULL && !macro->expanding)
            used = expand_one(self, macro, tokens + i, n - i, out);
        if (used == 0)
            g_array_append_val(out, tokens[i]);
        i += MAX(used, 1);
    }
    self->depth--;
}
