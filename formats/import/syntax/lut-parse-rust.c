/* The items and statements of Rust. */
#include <string.h>

#include "formats/import/syntax/lut-parser.h"

static LutNode *parse_condition(LutParser *self)
{
    gboolean outer = self->in_condition;
    self->in_condition = TRUE;
    LutNode *node = lut_parse_expression(self);
    self->in_condition = outer;
    return node;
}

static LutNode *parse_block(LutParser *self)
{
    lut_parser_skip_to(self, "{");
    return lut_parse_rust_statements(lut_parser_enter(self));
}

/* `if let Some(a) = b` binds a and tests b; any other pattern is a value to compare with. */
static LutNode *parse_test(LutParser *self)
{
    if (!lut_parser_take(self, "let"))
        return parse_condition(self);
    LutNode *pattern = lut_parse_operand(self);
    lut_parser_take(self, "=");
    LutNode *value = parse_condition(self);
    LutNode *inner = pattern->kind == LUT_NODE_CALL ? pattern->b : NULL;
    if (inner == NULL || inner->kind != LUT_NODE_NAME || g_ascii_isupper(*inner->text))
        return lut_parser_node(self, LUT_NODE_BINARY, "==", value, pattern);
    LutNode *none = lut_parser_node(self, LUT_NODE_NAME, "None", NULL, NULL);
    return lut_parser_node(self, LUT_NODE_BINARY,
                           "!=", lut_parser_node(self, LUT_NODE_DECLARE, inner->text, value, NULL),
                           none);
}

static LutNode *parse_if(LutParser *self)
{
    LutNode *first = NULL, **rest = &first;
    do {
        *rest = lut_parser_node(self, LUT_NODE_IF, NULL, parse_test(self), NULL);
        (*rest)->b = parse_block(self);
        rest = &(*rest)->c;
        if (!lut_parser_take(self, "else"))
            return first;
    } while (lut_parser_take(self, "if"));
    *rest = parse_block(self);
    return first;
}

static LutNode *parse_patterns(LutParser *self)
{
    LutNode *patterns = NULL, *node = lut_parse_operand(self);
    for (; node->kind == LUT_NODE_BINARY && strcmp(node->text, "|") == 0; node = node->a) {
        node->b->next = patterns;
        patterns = node->b;
    }
    if (!lut_parser_sees(self, "=>"))
        return lut_parser_give_up(self, self->at, "=>");
    node->next = patterns;
    gboolean takes_all = node->kind == LUT_NODE_NAME && !g_ascii_isupper(*node->text) &&
                         strchr(node->text, ':') == NULL && !lut_word_in(node->text, "true false");
    return takes_all ? NULL : node;
}

static LutNode *parse_match(LutParser *self)
{
    LutNode *node = lut_parser_node(self, LUT_NODE_SWITCH, NULL, parse_condition(self), NULL);
    LutParser arms = lut_parser_enter(self);
    LutChain cases = {0};
    for (; lut_parser_more(&arms); lut_parser_take(&arms, ",")) {
        LutNode *patterns = parse_patterns(&arms);
        lut_parser_skip(&arms);
        LutNode *body =
            lut_parser_sees(&arms, "{") ? parse_block(&arms) : lut_parse_expression(&arms);
        lut_chain_add(&cases, lut_parser_node(&arms, LUT_NODE_CASE, NULL, patterns, body));
    }
    node->b = cases.first;
    return node;
}

static LutNode *parse_control(LutParser *self)
{
    LutNode *node;
    if (lut_parser_take(self, "if"))
        return parse_if(self);
    if (lut_parser_take(self, "match"))
        return parse_match(self);
    if (lut_parser_take(self, "return"))
        return lut_parser_node(self, LUT_NODE_RETURN, NULL, lut_parse_expression(self), NULL);
    if (lut_parser_take(self, "break"))
        return lut_parser_node(self, LUT_NODE_BREAK, NULL, NULL, NULL);
    if (lut_parser_take(self, "continue"))
        return lut_parser_node(self, LUT_NODE_CONTINUE, NULL, NULL, NULL);
    if (lut_parser_take(self, "for")) {
        node = lut_parser_node(self, LUT_NODE_EACH, NULL, lut_parse_operand(self), NULL);
        lut_parser_take(self, "in");
        node->b = parse_condition(self);
        node->c = parse_block(self);
    } else if (lut_parser_sees_any(self, "while loop")) {
        LutNode *test = lut_parser_take(self, "while") ? parse_test(self) : NULL;
        node = lut_parser_node(self, LUT_NODE_LOOP, NULL, test, parse_block(self));
    } else {
        node = parse_block(self);
    }
    return node;
}

LutNode *lut_parse_rust_control(LutParser *self)
{
    if (!lut_parser_sees_any(self, "if match return break continue for while loop unsafe {"))
        return NULL;
    LutNode *node = lut_parser_descend(self) ? parse_control(self) : NULL;
    self->depth--;
    return node;
}

static void skip_type(LutParser *self, const char *ends)
{
    while (lut_parser_more(self) && !lut_parser_sees_any(self, ends))
        if (!lut_parser_skip_angles(self))
            lut_parser_skip(self);
}

static LutNode *parse_binding(LutParser *self)
{
    lut_parser_take(self, "mut");
    const char *name = lut_parser_take_name(self);
    LutNode *target = name != NULL ? lut_parser_node(self, LUT_NODE_DECLARE, name, NULL, NULL)
                                   : lut_parse_operand(self);
    skip_type(self, "= ;");
    guint start = self->at;
    LutNode *value = lut_parser_take(self, "=") ? lut_parse_expression(self) : NULL;
    if (value == NULL || (lut_parser_more(self) && !lut_parser_sees(self, ";")))
        value = lut_parser_give_up(self, start, ";");
    if (name == NULL)
        return lut_parser_node(self, LUT_NODE_ASSIGN, NULL, target, value);
    target->a = value;
    return target;
}

static void parse_fn(LutParser *self)
{
    const char *name = lut_parser_take_name(self);
    skip_type(self, "( { ;");
    LutParser head = lut_parser_enter(self);
    LutChain parameters = {0};
    for (; lut_parser_more(&head); skip_type(&head, ","), lut_parser_skip(&head)) {
        lut_parser_take(&head, "&");
        lut_parser_take(&head, "mut");
        const char *parameter = lut_parser_take_name(&head);
        if (g_strcmp0(parameter, "self") != 0)
            lut_chain_add(&parameters,
                          lut_parser_node(&head, LUT_NODE_DECLARE,
                                          parameter != NULL ? parameter : "_", NULL, NULL));
    }
    lut_parser_skip_to(self, "{ ;");
    if (name == NULL || !lut_parser_sees(self, "{"))
        return;
    guint start = self->at;
    LutParser inside = lut_parser_enter(self);
    inside.function = name;
    lut_parser_add_function(self, name, self->owner, parameters.first,
                            lut_parse_rust_statements(inside), start);
}

/* An impl, trait or mod. Its items belong to the last name of its head. */
static LutNode *parse_scope(LutParser *self)
{
    const char *owner = NULL;
    while (lut_parser_more(self) && !lut_parser_sees_any(self, "{ ; where :")) {
        const char *word = lut_parser_take_name(self);
        if (word != NULL)
            owner = word;
        else if (!lut_parser_skip_angles(self))
            lut_parser_skip(self);
    }
    lut_parser_skip_to(self, "{ ;");
    LutParser inside = lut_parser_enter(self);
    inside.owner = owner;
    if (lut_word_in(owner, "test tests"))
        return NULL;
    return lut_parser_node(self, LUT_NODE_SCOPE, owner, lut_parse_rust_statements(inside), NULL);
}

static void skip_modifiers(LutParser *self)
{
    while (TRUE) {
        if (lut_parser_take(self, "#")) {
            lut_parser_take(self, "!");
            lut_parser_skip(self);
        } else if (lut_parser_take(self, "pub")) {
            if (lut_parser_sees(self, "("))
                lut_parser_skip(self);
        } else if (lut_parser_sees(self, "async") ||
                   (lut_parser_sees_any(self, "const unsafe") &&
                    lut_token_is(lut_parser_peek(self, 1), "fn"))) {
            self->at++;
        } else {
            return;
        }
    }
}

static LutNode *parse_statement(LutParser *self)
{
    skip_modifiers(self);
    guint start = self->at;
    LutNode *node = NULL;
    if (lut_parser_take(self, "fn")) {
        parse_fn(self);
    } else if (lut_parser_sees_any(self, "let const static")) {
        self->at++;
        node = parse_binding(self);
    } else if (lut_parser_sees_any(self, "impl trait mod")) {
        node = parse_scope(self);
    } else if (lut_parser_take(self, "enum")) {
        const char *name = lut_parser_take_name(self);
        lut_parser_skip_to(self, "{");
        node = lut_parser_enum(lut_parser_enter(self), name, TRUE);
    } else if (lut_parser_sees_any(self, "use struct type extern macro_rules")) {
        lut_parser_skip_to(self, "{ ;");
        lut_parser_skip(self);
    } else if ((node = lut_parse_rust_control(self)) == NULL) {
        node = lut_parse_expression(self);
        gboolean ends = self->at > start && lut_token_is(&self->tokens[self->at - 1], "}");
        if (!ends && lut_parser_more(self) && !lut_parser_sees(self, ";"))
            node = lut_parser_give_up(self, start, ";");
    }
    return node;
}

LutNode *lut_parse_rust_statements(LutParser self)
{
    LutChain chain = {0};
    while (lut_parser_more(&self))
        if (!lut_parser_take(&self, ";") && !lut_parser_take(&self, "?"))
            lut_chain_add(&chain, parse_statement(&self));
    return lut_parser_node(&self, LUT_NODE_BLOCK, NULL, chain.first, NULL);
}
