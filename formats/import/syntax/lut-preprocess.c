/* Directives: conditions, definitions and includes. */
#include <string.h>

#include "formats/import/lut-names.h"
#include "formats/import/syntax/lut-macros.h"
#include "formats/import/syntax/lut-operators.h"
#include "formats/import/syntax/lut-parser.h"
#include "formats/lut-file.h"
#include "formats/lut-text.h"

#define MAX_SWITCHES 12

typedef struct {
    gboolean active, taken;
    const char *switch_; /* the definition that would reverse the group's last test, or NULL */
} Group;

typedef struct {
    LutCode *code;
    LutMacros macros;
    const char *folder;
    GPtrArray *switches;
    GHashTable *included;
    GString *read; /* their names */
    gsize included_size;
    Group groups[LUT_CODE_MAX_NESTING + 1];
    Group *group;
} Preprocessor;

static void read_text(Preprocessor *self, const char *text, guint line);

/* The value of a condition. As in C, a name that is not defined counts as 0. */
static gint64 fold(const LutNode *node, Group *group, LutCode *code, guint depth)
{
    gint64 result = 0;
    if (depth > LUT_CODE_MAX_NESTING) {
        lut_code_refuse(code, node->line, "the nesting of #if", LUT_CODE_MAX_NESTING);
    } else if (node->kind == LUT_NODE_NUMBER) {
        result = node->number;
    } else if (node->kind == LUT_NODE_NAME) {
        result = strcmp(node->text, "true") == 0;
        if (group->switch_ == NULL && !lut_word_in(node->text, "true false"))
            group->switch_ = lut_code_printf(code, "%s=1", node->text);
    } else if (node->kind == LUT_NODE_UNARY) {
        lut_operator_unary(node->text, fold(node->a, group, code, depth + 1), &result);
    } else if (node->kind == LUT_NODE_IF) {
        gboolean holds = fold(node->a, group, code, depth + 1) != 0;
        result = fold(holds ? node->b : node->c, group, code, depth + 1);
    } else if (node->kind == LUT_NODE_BINARY) {
        gboolean selects = node->a->kind == LUT_NODE_NAME && lut_word_in(node->text, "== !=");
        if (selects && node->b->kind == LUT_NODE_NAME) {
            /* Both come from an absent header, where they are hardly both 0. */
            if (node->a->text != node->b->text)
                group->switch_ = lut_code_printf(code, "%s=%s", node->a->text, node->b->text);
            return (node->a->text == node->b->text) == (node->text[0] == '=');
        }
        gint64 left = fold(node->a, group, code, depth + 1);
        gint64 right = fold(node->b, group, code, depth + 1);
        if (selects && right != 0)
            group->switch_ = lut_code_printf(code, "%s=%" G_GINT64_FORMAT, node->a->text, right);
        lut_operator_binary(node->text, left, right, &result);
    }
    return result;
}

static gboolean is_defined(Preprocessor *self, const LutToken *name)
{
    gboolean defined = g_hash_table_contains(self->macros.table, name->text);
    if (!defined && self->group->switch_ == NULL && !g_str_has_prefix(name->text, "__"))
        self->group->switch_ = lut_code_printf(self->code, "%s=1", name->text);
    return defined;
}

static gboolean test(Preprocessor *self, const LutToken *words, guint n)
{
    if (g_str_has_suffix(words->text, "def"))
        return n > 1 && is_defined(self, &words[1]) != g_str_has_suffix(words->text, "ndef");
    g_autoptr(GArray) plain = g_array_new(FALSE, FALSE, sizeof(LutToken));
    g_autoptr(GArray) expanded = g_array_new(FALSE, FALSE, sizeof(LutToken));
    for (guint i = 1; i < n; i++) {
        LutToken token = words[i];
        guint bracket = i + 1 < n && lut_token_is(&words[i + 1], "(");
        if (lut_token_is(&token, "defined") && i + 1 + bracket < n) {
            token.kind = LUT_TOKEN_NUMBER;
            token.number = is_defined(self, &words[i + 1 + bracket]);
            i += 1 + 2 * bracket;
        }
        g_array_append_val(plain, token);
    }
    lut_macros_expand(&self->macros, (const LutToken *)plain->data, plain->len, expanded);
    LutParser parser = lut_parser_start(self->code, expanded);
    return fold(lut_parse_expression(&parser), self->group, self->code, 0) != 0;
}

static gboolean read_condition(Preprocessor *self, const LutToken *words, guint n)
{
    if (lut_word_in(words->text, "if ifdef ifndef")) {
        if (self->group == &self->groups[LUT_CODE_MAX_NESTING]) {
            lut_code_refuse(self->code, words->line, "the nesting of #if", LUT_CODE_MAX_NESTING);
            return TRUE;
        }
        self->group[1] = (Group){.taken = !self->group->active};
        self->group++;
    } else if (!lut_word_in(words->text, "elif elifdef elifndef else endif") ||
               self->group == self->groups) {
        return FALSE;
    }
    Group *group = self->group;
    if (lut_token_is(words, "endif")) {
        self->group--;
        return TRUE;
    }
    if (!group->taken && !lut_token_is(words, "else"))
        group->switch_ = NULL;
    group->active = !group->taken && (lut_token_is(words, "else") || test(self, words, n));
    group->taken |= group->active;
    return TRUE;
}

/* Reads the file @name, if it lies beside the one being imported. */
static void include(Preprocessor *self, const char *name, guint line)
{
    if (self->folder == NULL || strpbrk(name, "/\\") != NULL ||
        g_hash_table_contains(self->included, name))
        return;
    g_autofree char *path = g_build_filename(self->folder, name, NULL);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return;
    g_hash_table_add(self->included, g_strdup(name));
    g_autoptr(LutReport) problems = lut_report_new();
    g_autofree char *text = lut_text_load(path, LUT_TEXT_LENIENT, problems);
    self->included_size += text != NULL ? strlen(text) : 0;
    if (text == NULL || g_hash_table_size(self->included) > LUT_MACROS_MAX_INCLUDES ||
        self->included_size > LUT_FILE_MAX_SIZE) {
        lut_report_add_at(self->code->report, LUT_SEVERITY_WARNING, "import-include", line, 0,
                          "%s was left out: %s", name,
                          text == NULL ? "it cannot be read as text" : "too much is included");
        return;
    }
    g_string_append_printf(self->read, "%s%s", self->read->len > 0 ? ", " : "", name);
    read_text(self, text, line);
}

static void read_directive(Preprocessor *self, const LutToken *words, guint n)
{
    if (n == 0 || read_condition(self, words, n) || !self->group->active || n < 2)
        return;
    if (lut_token_is(words, "define")) {
        /* A driver's own macro for sending says more by its name than by its body. */
        gboolean takes_arguments = n > 2 && lut_token_is(&words[2], "(") && !words[2].after_space;
        if (!takes_arguments || !lut_parser_drives_dc(words + 2, n - 2) ||
            lut_names_call(words[1].text) < LUT_CALL_DATA)
            lut_macros_define(&self->macros, words + 1, n - 1, FALSE);
    } else if (lut_token_is(words, "undef")) {
        g_hash_table_remove(self->macros.table, words[1].text);
    } else if (lut_token_is(words, "include") && words[1].kind == LUT_TOKEN_STRING) {
        include(self, words[1].text, words->line);
    }
}

/* Skipped code is worth another reading if it holds a number. */
static void note_skipped(Preprocessor *self, const LutToken *tokens, guint n)
{
    const char *wanted = self->group->switch_;
    for (guint i = 0; wanted != NULL && self->switches != NULL && i < n; i++) {
        if (tokens[i].kind != LUT_TOKEN_NUMBER && !lut_token_is(&tokens[i], "("))
            continue;
        if (self->switches->len < MAX_SWITCHES &&
            !g_ptr_array_find_with_equal_func(self->switches, wanted, g_str_equal, NULL))
            g_ptr_array_add(self->switches, g_strdup(wanted));
        return;
    }
}

static gboolean starts_directive(const LutToken *token)
{
    return token->starts_line && lut_token_is(token, "#");
}

static void read_c(Preprocessor *self, const LutToken *tokens, guint n)
{
    for (guint at = 0, end; at < n && !self->code->refused; at = end) {
        gboolean directive = starts_directive(&tokens[at]);
        for (end = at + 1; end < n; end++)
            if (directive ? tokens[end].starts_line : starts_directive(&tokens[end]))
                break;
        if (!self->group->active &&
            (!directive || (end > at + 1 && lut_token_is(&tokens[at + 1], "define"))))
            note_skipped(self, tokens + at, end - at);
        if (directive)
            read_directive(self, tokens + at + 1, end - at - 1);
        else if (self->group->active)
            lut_macros_expand(&self->macros, tokens + at, end - at, self->code->tokens);
    }
}

static void read_other(Preprocessor *self, const LutToken *tokens, guint n)
{
    lut_macros_expand(&self->macros, tokens, n, self->code->tokens);
    for (guint i = 0; self->code->language == LUT_LANGUAGE_RUST && i + 2 < n; i++)
        if (lut_token_is(&tokens[i], "mod") && lut_token_is(&tokens[i + 2], ";"))
            include(self, lut_code_printf(self->code, "%s.rs", tokens[i + 1].text), tokens[i].line);
}

/* Findings name one file, so an included one takes the @line that includes it. */
static void read_text(Preprocessor *self, const char *text, guint line)
{
    g_autoptr(GArray) tokens = lut_lex(self->code, text);
    self->macros.budget += 8 * (gint64)tokens->len;
    for (guint i = 0; line > 0 && i < tokens->len; i++)
        g_array_index(tokens, LutToken, i).line = line;
    (self->code->language == LUT_LANGUAGE_C ? read_c : read_other)(
        self, (const LutToken *)tokens->data, tokens->len);
}

static void define(Preprocessor *self, const char *definition)
{
    g_autofree char *text = strchr(definition, '=') != NULL ? g_strdup(definition)
                                                            : g_strconcat(definition, "=1", NULL);
    *strchr(text, '=') = ' ';
    g_autoptr(GArray) tokens = lut_lex(self->code, text);
    const LutToken *name = (const LutToken *)tokens->data;
    if (self->code->language == LUT_LANGUAGE_C)
        lut_macros_define(&self->macros, name, tokens->len, TRUE);
    else if (tokens->len == 2 && name[1].kind == LUT_TOKEN_NUMBER)
        g_hash_table_insert(self->code->given, (gpointer)name->text,
                            g_memdup2(&name[1].number, sizeof(gint64)));
}

void lut_preprocess(LutCode *code, const char *text, const char *folder, const char *const *defines,
                    GPtrArray *switches)
{
    g_autoptr(GHashTable) included = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Preprocessor self = {code, .folder = folder, .switches = switches, .included = included};
    g_autoptr(GString) read = self.read = g_string_new(NULL);
    self.group = self.groups;
    self.group->active = TRUE;
    lut_macros_init(&self.macros, code);
    code->tokens = g_array_new(FALSE, FALSE, sizeof(LutToken));
    for (guint i = 0; defines != NULL && defines[i] != NULL; i++)
        define(&self, defines[i]);
    read_text(&self, text, 0);
    lut_macros_clear(&self.macros);
    if (read->len > 0)
        lut_report_add(code->report, LUT_SEVERITY_NOTE, "import-include", NULL,
                       "also read from the same folder: %s", read->str);
}
