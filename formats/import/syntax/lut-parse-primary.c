/* Literals, names and brackets. */
#include <string.h>

#include "formats/import/syntax/lut-parser.h"

static LutNode *unknown(LutParser *self)
{
    return lut_parser_node(self, LUT_NODE_UNKNOWN, NULL, NULL, NULL);
}

static LutNode *parse_item(LutParser *self)
{
    LutLanguage language = self->code->language;
    guint dot = language == LUT_LANGUAGE_C && lut_parser_sees(self, ".");
    const LutToken *name = lut_parser_peek(self, dot), *mark = lut_parser_peek(self, dot + 1);
    gboolean python = language == LUT_LANGUAGE_PYTHON;
    if (name->kind == LUT_TOKEN_NAME && (dot || lut_token_is(mark, python ? "=" : ":"))) {
        self->at += dot + 1;
        if (!lut_parser_take(self, "="))
            lut_parser_take(self, ":");
        return lut_parser_node(self, LUT_NODE_PAIR, name->text, NULL, lut_parse_expression(self));
    }
    if (language == LUT_LANGUAGE_C && lut_parser_sees(self, "[")) {
        LutParser inside = lut_parser_enter(self);
        if (!lut_parser_take(self, "="))
            return unknown(self);
        LutNode *index = lut_parse_items(&inside);
        return lut_parser_node(self, LUT_NODE_PAIR, NULL, index, lut_parse_expression(self));
    }
    LutNode *item = lut_parse_expression(self);
    if (python && lut_parser_take(self, ":"))
        return lut_parser_node(self, LUT_NODE_PAIR, NULL, item, lut_parse_expression(self));
    if (python && lut_parser_sees(self, "for"))
        return lut_parse_python_comprehension(self, item);
    return item;
}

LutNode *lut_parse_items(LutParser *self)
{
    LutChain chain = {0};
    for (; lut_parser_more(self); lut_parser_take(self, ",")) {
        guint start = self->at;
        LutNode *item = parse_item(self);
        if (lut_parser_more(self) && !lut_parser_sees(self, ","))
            item = lut_parser_give_up(self, start, ",");
        lut_chain_add(&chain, item);
    }
    if (self->end == self->n_tokens) /* the bracket is never closed, so items are missing */
        lut_chain_add(&chain, unknown(self));
    return chain.first;
}

/* Most of a large file is pictures: lists of plain bytes, which need no node for each. */
static LutNode *parse_plain_bytes(LutParser *self)
{
    guint n = self->end - self->at;
    const LutToken *tokens = self->tokens + self->at;
    if (n < 16 || self->end == self->n_tokens)
        return NULL;
    for (guint i = 0; i < n; i++)
        if (i % 2 == 1 ? !lut_token_is(&tokens[i], ",")
                       : tokens[i].kind != LUT_TOKEN_NUMBER || tokens[i].number > 255)
            return NULL;
    char *bytes = lut_code_alloc(self->code, (n + 1) / 2);
    for (guint i = 0; i < n; i += 2)
        bytes[i / 2] = (char)tokens[i].number;
    LutNode *node = lut_parser_node(self, LUT_NODE_BYTES, bytes, NULL, NULL);
    node->number = (n + 1) / 2;
    return node;
}

static LutNode *parse_bracket(LutParser *self)
{
    gboolean round = lut_parser_sees(self, "(");
    LutParser inside = lut_parser_enter(self), ahead = inside;
    LutNode *list = parse_plain_bytes(&inside);
    if (list != NULL)
        return list;
    lut_parser_skip_to(&ahead, "; ,");
    if (lut_parser_take(&ahead, ";") && self->code->language == LUT_LANGUAGE_RUST) {
        LutNode *item = lut_parse_expression(&inside);
        return lut_parser_node(self, LUT_NODE_REPEAT, NULL, item, lut_parse_expression(&ahead));
    }
    list = lut_parser_node(&inside, LUT_NODE_LIST, NULL, NULL, NULL);
    list->a = lut_parse_items(&inside);
    if (list->a == NULL || lut_parser_more(&ahead))
        return round && list->a != NULL && self->code->language == LUT_LANGUAGE_C
                   ? lut_parser_node(self, LUT_NODE_BLOCK, NULL, list->a, NULL)
                   : list;
    LutNode *only = list->a;
    return only->next == NULL && (round || only->kind == LUT_NODE_EACH) ? only : list;
}

/* Adjacent literals are one. */
static LutNode *parse_strings(LutParser *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    LutNode *node = lut_parser_node(self, LUT_NODE_STRING, NULL, NULL, NULL);
    node->line = lut_parser_peek(self, 0)->line;
    for (const LutToken *token; (token = lut_parser_peek(self, 0))->kind == LUT_TOKEN_STRING ||
                                token->kind == LUT_TOKEN_BYTES;
         self->at++) {
        g_string_append_len(text, token->text, token->number);
        if (token->kind == LUT_TOKEN_BYTES)
            node->kind = LUT_NODE_BYTES;
    }
    node->text = g_string_chunk_insert_len(self->code->strings, text->str, (gssize)text->len);
    node->number = (gint64)text->len;
    return node;
}

static void skip_type_arguments(LutParser *self)
{
    LutParser ahead = *self;
    if (self->code->language == LUT_LANGUAGE_C && lut_parser_skip_angles(&ahead) &&
        lut_parser_sees_any(&ahead, "( { ::") && !lut_parser_peek(self, 0)->after_space)
        self->at = ahead.at;
}

static LutNode *parse_name(LutParser *self)
{
    const char *owner = NULL, *name = lut_parser_take_name(self);
    for (skip_type_arguments(self); lut_parser_take(self, "::"); skip_type_arguments(self)) {
        if (lut_parser_skip_angles(self) || lut_parser_peek(self, 0)->kind != LUT_TOKEN_NAME)
            continue;
        owner = name;
        name = lut_parser_take_name(self);
    }
    LutLanguage language = self->code->language;
    if (language == LUT_LANGUAGE_RUST && lut_parser_take(self, "!")) {
        guint start = self->at;
        if (strcmp(name, "vec") == 0)
            return parse_bracket(self);
        lut_parser_skip(self);
        return lut_parser_give_up(self, start, lut_parser_peek(self, 0)->text);
    }
    if (lut_parser_sees(self, "{") && language != LUT_LANGUAGE_PYTHON && !self->in_condition)
        return lut_parser_is_integer_type(name) ? lut_parser_unwrap(parse_bracket(self))
                                                : parse_bracket(self);
    if (owner != NULL)
        name = lut_code_printf(self->code, "%s::%s", owner, name);
    return lut_parser_node(self, LUT_NODE_NAME, name, NULL, NULL);
}

static LutNode *parse_primary(LutParser *self)
{
    const LutToken *token = lut_parser_peek(self, 0);
    LutNode *node;
    if (self->code->language == LUT_LANGUAGE_RUST && (node = lut_parse_rust_control(self)))
        return node;
    switch (token->kind) {
    case LUT_TOKEN_NUMBER:
        self->at++;
        node = lut_parser_number(self, token->number);
        node->text = g_ascii_isdigit(*token->text) || *token->text == '\0' ? NULL : token->text;
        return node;
    case LUT_TOKEN_STRING:
    case LUT_TOKEN_BYTES:
        return parse_strings(self);
    case LUT_TOKEN_NAME:
        return parse_name(self);
    case LUT_TOKEN_OTHER:
        self->at++;
        return unknown(self);
    default:
        return lut_parser_sees_any(self, "( [ {") ? parse_bracket(self) : unknown(self);
    }
}

static LutNode *parse_index(LutParser inside)
{
    LutParser *self = &inside;
    LutNode *parts[3] = {NULL};
    guint n = 0;
    do {
        if (lut_parser_more(self) && !lut_parser_sees(self, ":"))
            parts[n] = lut_parse_expression(self);
    } while (++n < 3 && lut_parser_take(self, ":"));
    if (lut_parser_more(self) || (n == 1 && parts[0] == NULL))
        return unknown(self);
    if (n == 1)
        return parts[0];
    LutNode *range = lut_parser_node(self, LUT_NODE_RANGE, NULL, parts[0], parts[1]);
    range->c = parts[2];
    return range;
}

LutNode *lut_parse_postfix(LutParser *self)
{
    LutNode *node = parse_primary(self);
    gboolean rust = self->code->language == LUT_LANGUAGE_RUST;
    while (TRUE) {
        if (lut_parser_sees(self, "(")) {
            LutParser inside = lut_parser_enter(self);
            node = lut_parser_node(self, LUT_NODE_CALL, NULL, node, lut_parse_items(&inside));
            /* int(a / b) drops the fraction that would make the quotient unknown. */
            if (node->a->kind == LUT_NODE_NAME && strcmp(node->a->text, "int") == 0 &&
                node->b != NULL && node->b->kind == LUT_NODE_BINARY && *node->b->text == 'e')
                node->b->text = "/";
        } else if (lut_parser_sees(self, "[")) {
            LutNode *index = parse_index(lut_parser_enter(self));
            node = lut_parser_node(self, LUT_NODE_INDEX, NULL, node, index);
        } else if (lut_parser_take(self, ".") || lut_parser_take(self, "->")) {
            const LutToken *member = lut_parser_peek(self, 0);
            if (member->kind == LUT_TOKEN_NUMBER)
                node = lut_parser_node(self, LUT_NODE_INDEX, NULL, node, parse_primary(self));
            else if (lut_parser_take_name(self) == NULL)
                return unknown(self);
            else if (!rust || strcmp(member->text, "await") != 0)
                node = lut_parser_node(self, LUT_NODE_MEMBER, member->text, node, NULL);
        } else if (rust && lut_parser_take(self, "::")) {
            lut_parser_skip_angles(self);
        } else if (!rust || !lut_parser_take(self, "?")) {
            return node;
        }
    }
}
