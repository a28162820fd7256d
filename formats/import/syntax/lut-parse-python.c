/* The statements of Python. */
#include <string.h>

#include "formats/import/syntax/lut-parser.h"

static LutNode *parse_statement(LutParser *self);

/* Items with commas between them are a tuple. */
static LutNode *parse_tuple(LutParser *self, LutNode *(*parse_item)(LutParser *))
{
    LutChain chain = {0};
    lut_chain_add(&chain, parse_item(self));
    if (!lut_parser_sees(self, ","))
        return chain.first;
    while (lut_parser_take(self, ",") && !lut_parser_sees_any(self, "\n = : in"))
        lut_chain_add(&chain, parse_item(self));
    return lut_parser_node(self, LUT_NODE_LIST, NULL, chain.first, NULL);
}

LutNode *lut_parse_python_comprehension(LutParser *self, LutNode *item)
{
    guint start = self->at++;
    LutNode *target = parse_tuple(self, lut_parse_operand);
    lut_parser_take(self, "in");
    LutNode *each = lut_parser_node(self, LUT_NODE_EACH, NULL, target, lut_parse_operand(self));
    each->number = 1;
    each->c = item;
    if (lut_parser_sees(self, "for")) {
        each->c = lut_parser_descend(self) ? lut_parse_python_comprehension(self, item) : NULL;
        each->number = 2;
        self->depth--;
    }
    return lut_parser_more(self) ? lut_parser_give_up(self, start, "") : each;
}

/* `a, b = c, d` and `a: type = b`, which an expression cannot be. */
static LutNode *parse_assignment(LutParser *self)
{
    LutParser ahead = *self;
    lut_parser_skip_to(&ahead, "\n ; = , :");
    if (!lut_parser_sees_any(&ahead, ", :")) {
        LutNode *node = lut_parse_expression(self);
        if (node->kind != LUT_NODE_ASSIGN || !lut_parser_take(self, ","))
            return node;
        LutChain items = {0};
        lut_chain_add(&items, node->b);
        for (; lut_parser_more(self) && !lut_parser_sees(self, "\n"); self->at++) {
            lut_chain_add(&items, lut_parse_expression(self));
            if (!lut_parser_sees(self, ","))
                break;
        }
        node->b = lut_parser_node(self, LUT_NODE_LIST, NULL, items.first, NULL);
        return node;
    }
    LutNode *target = parse_tuple(self, lut_parse_operand);
    if (lut_parser_sees(self, ":"))
        lut_parser_skip_to(self, "\n =");
    if (!lut_parser_take(self, "="))
        return target;
    return lut_parser_node(self, LUT_NODE_ASSIGN, NULL, target,
                           parse_tuple(self, lut_parse_expression));
}

static LutNode *parse_simple(LutParser *self)
{
    guint start = self->at;
    LutNode *node = NULL;
    if (lut_parser_take(self, "return")) {
        node = lut_parser_node(self, LUT_NODE_RETURN, NULL, parse_tuple(self, lut_parse_expression),
                               NULL);
    } else if (lut_parser_sees_any(self, "raise break continue")) {
        LutNodeKind kind = lut_parser_sees(self, "raise")   ? LUT_NODE_RETURN
                           : lut_parser_sees(self, "break") ? LUT_NODE_BREAK
                                                            : LUT_NODE_CONTINUE;
        lut_parser_skip_to(self, "\n ;");
        node = lut_parser_node(self, kind, NULL, NULL, NULL);
    } else if (lut_parser_take(self, "global")) {
        for (const char *name; (name = lut_parser_take_name(self)); lut_parser_take(self, ","))
            g_hash_table_add(self->code->changed, (gpointer)name);
    } else if (lut_parser_sees_any(self, "import from pass assert del nonlocal @")) {
        lut_parser_skip_to(self, "\n ;");
    } else {
        node = parse_assignment(self);
    }
    if (!lut_parser_more(self) || lut_parser_sees_any(self, "\n ;"))
        return node;
    LutNode *rest = lut_parser_give_up(self, start, "\n ;");
    if (node == NULL || node->kind != LUT_NODE_ASSIGN)
        return rest;
    node->b = rest;
    return node;
}

static LutNode *parse_line(LutParser *self)
{
    LutChain chain = {0};
    do
        lut_chain_add(&chain, parse_simple(self));
    while (lut_parser_take(self, ";"));
    lut_parser_take(self, "\n");
    return chain.first;
}

/* From the colon on, the block of a statement that starts at @indent. */
static LutNode *parse_suite(LutParser *self, guint indent)
{
    LutChain chain = {0};
    lut_parser_skip_to(self, ": \n");
    lut_parser_take(self, ":");
    if (!lut_parser_take(self, "\n"))
        lut_chain_add(&chain, parse_line(self));
    while (lut_parser_more(self) && lut_parser_peek(self, 0)->indent > indent)
        lut_chain_add(&chain, parse_statement(self));
    return lut_parser_node(self, LUT_NODE_BLOCK, NULL, chain.first, NULL);
}

static gboolean goes_on_with(LutParser *self, guint indent, const char *keyword)
{
    return lut_parser_peek(self, 0)->indent == indent && lut_parser_take(self, keyword);
}

static LutNode *parse_if(LutParser *self, guint indent)
{
    LutNode *first = NULL, **rest = &first;
    do {
        *rest = lut_parser_node(self, LUT_NODE_IF, NULL, lut_parse_expression(self), NULL);
        (*rest)->b = parse_suite(self, indent);
        rest = &(*rest)->c;
    } while (goes_on_with(self, indent, "elif"));
    if (goes_on_with(self, indent, "else"))
        *rest = parse_suite(self, indent);
    return first;
}

static void parse_def(LutParser *self, guint indent)
{
    const char *name = lut_parser_take_name(self), *outer = self->function;
    LutParser head = lut_parser_enter(self);
    LutChain parameters = {0};
    for (; lut_parser_more(&head); lut_parser_skip_to(&head, ","), lut_parser_skip(&head)) {
        gboolean gathers = lut_parser_take(&head, "*");
        const char *parameter = lut_parser_take_name(&head);
        if (parameter == NULL || lut_word_in(parameter, "self cls"))
            continue;
        lut_parser_skip_to(&head, ", =");
        LutNode *value = lut_parser_take(&head, "=") ? lut_parse_expression(&head) : NULL;
        lut_chain_add(&parameters,
                      lut_parser_node(&head, LUT_NODE_DECLARE, parameter, value, NULL));
        parameters.last->number = gathers;
    }
    guint start = self->at;
    self->function = name;
    LutNode *body = parse_suite(self, indent);
    self->function = outer;
    if (name != NULL)
        lut_parser_add_function(self, name, self->owner, parameters.first, body, start);
}

static LutNode *parse_class(LutParser *self, guint indent)
{
    const char *outer = self->owner;
    self->owner = lut_parser_take_name(self);
    LutNode *scope =
        lut_parser_node(self, LUT_NODE_SCOPE, self->owner, parse_suite(self, indent), NULL);
    scope->number = 1;
    self->owner = outer;
    return scope;
}

static LutNode *parse_any(LutParser *self)
{
    guint indent = lut_parser_peek(self, 0)->indent;
    LutNode *node = NULL;
    lut_parser_take(self, "async");
    if (lut_parser_take(self, "def")) {
        parse_def(self, indent);
    } else if (lut_parser_take(self, "class")) {
        node = parse_class(self, indent);
    } else if (lut_parser_take(self, "if")) {
        node = parse_if(self, indent);
    } else if (lut_parser_take(self, "while")) {
        node = lut_parser_node(self, LUT_NODE_LOOP, NULL, lut_parse_expression(self), NULL);
        node->b = parse_suite(self, indent);
    } else if (lut_parser_take(self, "for")) {
        node =
            lut_parser_node(self, LUT_NODE_EACH, NULL, parse_tuple(self, lut_parse_operand), NULL);
        lut_parser_take(self, "in");
        node->b = parse_tuple(self, lut_parse_expression);
        node->c = parse_suite(self, indent);
    } else if (lut_parser_sees_any(self, "try with finally else")) {
        node = parse_suite(self, indent);
    } else if (lut_parser_sees(self, "except")) {
        parse_suite(self, indent);
    } else {
        node = parse_line(self);
    }
    return node;
}

static LutNode *parse_statement(LutParser *self)
{
    LutNode *node = lut_parser_descend(self) ? parse_any(self) : NULL;
    self->depth--;
    return node;
}

LutNode *lut_parse_python_file(LutParser self)
{
    LutChain chain = {0};
    gboolean is_script = FALSE;
    while (lut_parser_more(&self)) {
        LutNode *node = parse_statement(&self);
        is_script |= node != NULL && (node->kind == LUT_NODE_CALL || node->kind == LUT_NODE_IF ||
                                      node->kind == LUT_NODE_EACH || node->kind == LUT_NODE_BLOCK);
        lut_chain_add(&chain, node);
    }
    if (is_script)
        lut_parser_add_function(&self, "main", NULL, NULL,
                                lut_parser_node(&self, LUT_NODE_SCOPE, NULL, chain.first, NULL),
                                self.at);
    return chain.first;
}
