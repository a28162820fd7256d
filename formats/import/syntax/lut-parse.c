#include <string.h>

#include "formats/import/lut-names.h"
#include "formats/import/syntax/lut-parser.h"

#define MAX_TYPE_TOKENS 48

void lut_chain_add(LutChain *self, LutNode *node)
{
    if (node == NULL)
        return;
    if (self->last != NULL)
        self->last->next = node;
    else
        self->first = node;
    for (self->last = node; self->last->next != NULL;)
        self->last = self->last->next;
}

static gboolean is_mark(const LutToken *token, const char *marks)
{
    return token->kind == LUT_TOKEN_MARK && strchr(marks, token->text[0]) != NULL;
}

LutParser lut_parser_start(LutCode *code, GArray *tokens)
{
    LutToken *all = (LutToken *)tokens->data;
    LutToken *open[LUT_CODE_MAX_NESTING];
    guint depth = 0;
    for (guint i = 0; i < tokens->len && !code->refused; i++) {
        if (is_mark(&all[i], "([{")) {
            all[i].number = tokens->len;
            if (depth == LUT_CODE_MAX_NESTING)
                lut_code_refuse(code, all[i].line, "nesting", LUT_CODE_MAX_NESTING);
            else
                open[depth++] = &all[i];
        } else if (is_mark(&all[i], ")]}") && depth > 0) {
            open[--depth]->number = i;
        }
    }
    if (depth > 0 && !code->refused)
        lut_report_add_at(code->report, LUT_SEVERITY_WARNING, "syntax", open[0]->line, 0,
                          "this \"%s\" is never closed: is the file cut short?", open[0]->text);
    return (LutParser){code, all, tokens->len, .end = tokens->len};
}

gboolean lut_parser_more(const LutParser *self)
{
    return self->at < self->end && !self->code->refused;
}

const LutToken *lut_parser_peek(const LutParser *self, guint ahead)
{
    static const LutToken end = {.text = ""};
    return self->at + ahead < self->end && !self->code->refused ? &self->tokens[self->at + ahead]
                                                                : &end;
}

gboolean lut_parser_sees(const LutParser *self, const char *text)
{
    return lut_token_is(lut_parser_peek(self, 0), text);
}

gboolean lut_parser_sees_any(const LutParser *self, const char *words)
{
    const LutToken *token = lut_parser_peek(self, 0);
    return (token->kind == LUT_TOKEN_NAME || token->kind == LUT_TOKEN_MARK) &&
           lut_word_in(token->text, words);
}

gboolean lut_parser_take(LutParser *self, const char *text)
{
    gboolean sees = lut_parser_sees(self, text);
    self->at += sees;
    return sees;
}

const char *lut_parser_take_name(LutParser *self)
{
    const LutToken *token = lut_parser_peek(self, 0);
    if (token->kind != LUT_TOKEN_NAME)
        return NULL;
    self->at++;
    return token->text;
}

void lut_parser_skip(LutParser *self)
{
    const LutToken *token = lut_parser_peek(self, 0);
    guint last = is_mark(token, "([{") ? (guint)token->number : self->at;
    self->at = MIN(last + 1, self->end);
}

void lut_parser_skip_to(LutParser *self, const char *words)
{
    while (lut_parser_more(self) && !lut_parser_sees_any(self, words))
        lut_parser_skip(self);
}

gboolean lut_parser_skip_angles(LutParser *self)
{
    LutParser ahead = *self;
    gint depth = 0;
    for (guint n = 0; n < MAX_TYPE_TOKENS && lut_parser_sees(self, "<"); n++) {
        depth += lut_parser_sees(&ahead, "<") - lut_parser_sees(&ahead, ">") -
                 2 * lut_parser_sees(&ahead, ">>");
        if (!lut_parser_more(&ahead) || lut_parser_sees_any(&ahead, "; { && || ? =="))
            break;
        lut_parser_skip(&ahead);
        if (depth <= 0) {
            self->at = ahead.at;
            return TRUE;
        }
    }
    return FALSE;
}

LutParser lut_parser_enter(LutParser *self)
{
    const LutToken *token = lut_parser_peek(self, 0);
    LutParser inside = *self;
    inside.end = inside.at;
    inside.in_condition = FALSE;
    if (is_mark(token, "([{")) {
        inside.at++;
        inside.end = MIN((guint)token->number, self->end);
        lut_parser_skip(self);
    }
    return inside;
}

gboolean lut_parser_descend(LutParser *self)
{
    if (++self->depth > LUT_CODE_MAX_NESTING)
        lut_code_refuse(self->code, lut_parser_peek(self, 0)->line, "nesting",
                        LUT_CODE_MAX_NESTING);
    return !self->code->refused;
}

LutNode *lut_parser_node(LutParser *self, LutNodeKind kind, const char *text, LutNode *a,
                         LutNode *b)
{
    LutNode *node = lut_code_alloc(self->code, sizeof(LutNode));
    guint last = MIN(self->at, self->n_tokens);
    guint line = a != NULL ? a->line : last > 0 ? self->tokens[last - 1].line : 1;
    *node = (LutNode){kind, line, text, .a = a, .b = b};
    return node;
}

LutNode *lut_parser_number(LutParser *self, gint64 number)
{
    LutNode *node = lut_parser_node(self, LUT_NODE_NUMBER, NULL, NULL, NULL);
    node->number = number;
    return node;
}

LutNode *lut_parser_give_up(LutParser *self, guint start, const char *words)
{
    lut_parser_skip_to(self, words);
    LutNode *node = lut_parser_node(self, LUT_NODE_UNKNOWN, NULL, NULL, NULL);
    for (guint i = start; i + 1 < self->at && node->text == NULL; i++) {
        const LutToken *token = &self->tokens[i];
        if (token->kind == LUT_TOKEN_NAME && lut_token_is(token + 1, "(") &&
            lut_names_call(token->text) >= LUT_CALL_DATA) {
            node->text = token->text;
            node->line = token->line;
        }
    }
    return node;
}

LutNode *lut_parser_enum(LutParser inside, const char *name, gboolean scoped)
{
    LutParser *self = &inside;
    LutChain chain = {0};
    const char *previous = NULL;
    for (; lut_parser_more(self); lut_parser_skip_to(self, ","), lut_parser_skip(self)) {
        while (lut_parser_take(self, "#"))
            lut_parser_skip(self);
        const char *member = lut_parser_take_name(self);
        if (member == NULL)
            continue;
        if (scoped && name != NULL)
            member = lut_code_printf(self->code, "%s::%s", name, member);
        LutNode *value = lut_parser_number(self, previous != NULL);
        if (lut_parser_take(self, "="))
            value = lut_parse_expression(self);
        else if (previous != NULL)
            value = lut_parser_node(self, LUT_NODE_BINARY, "+", value,
                                    lut_parser_node(self, LUT_NODE_NAME, previous, NULL, NULL));
        lut_chain_add(&chain, lut_parser_node(self, LUT_NODE_DECLARE, member, value, NULL));
        previous = member;
    }
    return chain.first;
}

gboolean lut_parser_is_integer_type(const char *name)
{
    return lut_word_in(name, "bool int char short long unsigned byte UBYTE UWORD u8 u16 size_t "
                             "uint8_t uint16_t uint32_t int8_t int16_t int32_t");
}

LutNode *lut_parser_unwrap(LutNode *list)
{
    gboolean single =
        list != NULL && list->kind == LUT_NODE_LIST && list->a != NULL && list->a->next == NULL;
    return single ? list->a : list;
}

gboolean lut_parser_drives_dc(const LutToken *tokens, guint n)
{
    for (guint i = 0; i < n; i++)
        if (tokens[i].kind <= LUT_TOKEN_NUMBER && lut_names_is_dc(tokens[i].text))
            return TRUE;
    return FALSE;
}

void lut_parser_add_function(LutParser *self, const char *name, const char *owner,
                             LutNode *parameters, LutNode *body, guint start)
{
    LutFunction *function = lut_code_alloc(self->code, sizeof(LutFunction));
    *function = (LutFunction){name, owner, parameters, body};
    for (const LutNode *node = parameters; node != NULL; node = node->next)
        function->n_parameters++;
    if (lut_names_call(name) != LUT_CALL_OTHER)
        function->drives_dc = lut_parser_drives_dc(self->tokens + start, self->at - start);
    g_ptr_array_add(self->code->functions, function);
}

void lut_parse(LutCode *code)
{
    static LutNode *(*const parsers[])(LutParser) = {
        [LUT_LANGUAGE_C] = lut_parse_c_file,
        [LUT_LANGUAGE_PYTHON] = lut_parse_python_file,
        [LUT_LANGUAGE_RUST] = lut_parse_rust_statements,
    };
    code->globals = parsers[code->language](lut_parser_start(code, code->tokens));
}
