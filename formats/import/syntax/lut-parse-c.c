/* The statements of C and C++. */
#include "formats/import/syntax/lut-parser.h"

static LutNode *parse_statement(LutParser *self);

/* A declaration or comma-separated expressions, with the semicolon. */
static LutNode *parse_simple(LutParser *self)
{
    if (lut_parse_c_sees_declaration(self))
        return lut_parser_node(self, LUT_NODE_BLOCK, NULL, lut_parse_c_declaration(self), NULL);
    guint start = self->at;
    LutChain chain = {0};
    do
        lut_chain_add(&chain, lut_parse_expression(self));
    while (lut_parser_take(self, ","));
    /* A macro from an absent header may stand without a semicolon. */
    gboolean ends = self->at > start && (lut_parser_peek(self, 0)->starts_line ||
                                         lut_parser_sees(self, "{") || !lut_parser_more(self));
    if (!ends && !lut_parser_sees(self, ";"))
        chain.first = lut_parser_give_up(self, start, ";");
    else if (chain.first->kind == LUT_NODE_NAME) /* a macro, such as DC_LOW */
        chain.first = lut_parser_node(self, LUT_NODE_CALL, NULL, chain.first, NULL);
    lut_parser_take(self, ";");
    return lut_parser_node(self, LUT_NODE_BLOCK, NULL, chain.first, NULL);
}

static LutNode *parse_condition(LutParser *self)
{
    lut_parser_take(self, "constexpr");
    LutParser inside = lut_parser_enter(self);
    guint start = inside.at;
    LutNode *node = lut_parse_expression(&inside);
    return lut_parser_more(&inside) ? lut_parser_give_up(&inside, start, "") : node;
}

static LutNode *parse_for(LutParser *self)
{
    LutParser head = lut_parser_enter(self), ahead = head;
    lut_parser_skip_to(&ahead, "; : ?");
    if (ahead.at > head.at && lut_parser_take(&ahead, ":")) {
        const char *name = ahead.tokens[ahead.at - 2].text;
        LutNode *target = lut_parser_node(&ahead, LUT_NODE_NAME, name, NULL, NULL);
        LutNode *each =
            lut_parser_node(self, LUT_NODE_EACH, NULL, target, lut_parse_expression(&ahead));
        each->c = parse_statement(self);
        return each;
    }
    LutNode *start = parse_simple(&head);
    LutNode *test = lut_parser_sees(&head, ";") ? NULL : lut_parse_expression(&head);
    lut_parser_take(&head, ";");
    start->next = lut_parser_node(self, LUT_NODE_LOOP, NULL, test, parse_statement(self));
    start->next->c = parse_simple(&head);
    return lut_parser_node(self, LUT_NODE_BLOCK, NULL, start, NULL);
}

static LutNode *parse_switch(LutParser *self)
{
    LutNode *node = lut_parser_node(self, LUT_NODE_SWITCH, NULL, parse_condition(self), NULL);
    LutParser body = lut_parser_enter(self);
    LutChain cases = {0}, statements = {0};
    while (lut_parser_more(&body)) {
        if (lut_parser_sees_any(&body, "case default")) {
            LutNode *label = lut_parser_take(&body, "case") ? lut_parse_operand(&body) : NULL;
            lut_parser_skip_to(&body, ":");
            lut_parser_skip(&body);
            lut_chain_add(&cases, lut_parser_node(&body, LUT_NODE_CASE, NULL, label, NULL));
            statements = (LutChain){0};
            continue;
        }
        lut_chain_add(&statements, parse_statement(&body));
        if (cases.last != NULL)
            cases.last->b = statements.first;
    }
    node->b = cases.first;
    node->number = 1;
    return node;
}

static LutNode *parse_jump(LutParser *self)
{
    LutNodeKind kind = lut_parser_sees(self, "break")      ? LUT_NODE_BREAK
                       : lut_parser_sees(self, "continue") ? LUT_NODE_CONTINUE
                                                           : LUT_NODE_RETURN;
    /* Drivers use goto to reach the end of a function, so it counts as a return. */
    LutNode *value = lut_parser_take(self, "return") ? lut_parse_expression(self) : NULL;
    lut_parser_skip_to(self, ";");
    lut_parser_skip(self);
    return lut_parser_node(self, kind, NULL, value, NULL);
}

static LutNode *parse_any(LutParser *self)
{
    LutNode *node;
    if (lut_parser_peek(self, 0)->kind == LUT_TOKEN_NAME &&
        lut_token_is(lut_parser_peek(self, 1), ":"))
        self->at += 2;
    lut_parser_take(self, "try");
    if (lut_parser_sees(self, "{"))
        return lut_parse_c_statements(lut_parser_enter(self));
    if (lut_parser_sees_any(self, "return break continue goto throw"))
        return parse_jump(self);
    if (lut_parser_take(self, "for"))
        return parse_for(self);
    if (lut_parser_take(self, "switch"))
        return parse_switch(self);
    if (lut_parser_take(self, "if")) {
        node = lut_parser_node(self, LUT_NODE_IF, NULL, parse_condition(self), NULL);
        node->b = parse_statement(self);
        node->c = lut_parser_take(self, "else") ? parse_statement(self) : NULL;
    } else if (lut_parser_take(self, "while")) {
        node = lut_parser_node(self, LUT_NODE_LOOP, NULL, parse_condition(self), NULL);
        node->b = parse_statement(self);
    } else if (lut_parser_take(self, "do")) {
        node = lut_parser_node(self, LUT_NODE_LOOP, NULL, NULL, parse_statement(self));
        lut_parser_take(self, "while");
        node->a = parse_condition(self);
        node->number = 1;
        lut_parser_take(self, ";");
    } else {
        node = parse_simple(self);
    }
    return node;
}

static LutNode *parse_statement(LutParser *self)
{
    LutNode *node = lut_parser_descend(self) ? parse_any(self) : NULL;
    self->depth--;
    return node;
}

LutNode *lut_parse_c_statements(LutParser self)
{
    LutChain chain = {0};
    while (lut_parser_more(&self))
        if (!lut_parser_take(&self, ";"))
            lut_chain_add(&chain, parse_statement(&self));
    return lut_parser_node(&self, LUT_NODE_BLOCK, NULL, chain.first, NULL);
}
