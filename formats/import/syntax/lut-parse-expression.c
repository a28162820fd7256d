/* Operators. The tree spells them as C does, whatever the language. */
#include <string.h>

#include "formats/import/syntax/lut-parser.h"

enum {
    LEVEL_OR = 1,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARE, /* where Python and Rust have it; C binds comparisons tighter than `&` */
    LEVEL_BITS,
    LEVEL_C_COMPARE = LEVEL_BITS + 3,
    LEVEL_SHIFT = LEVEL_C_COMPARE + 2,
};

static const struct {
    const char *spelling, *python;
    guint level;
} operators[] = {
    {"||", NULL, LEVEL_OR},           {"or", "||", LEVEL_OR},
    {"&&", NULL, LEVEL_AND},          {"and", "&&", LEVEL_AND},
    {"in", "in", LEVEL_COMPARE},      {"is", "==", LEVEL_COMPARE},
    {"not", "in", LEVEL_COMPARE},     {"|", NULL, LEVEL_BITS},
    {"^", NULL, LEVEL_BITS + 1},      {"&", NULL, LEVEL_BITS + 2},
    {"==", NULL, LEVEL_C_COMPARE},    {"!=", NULL, LEVEL_C_COMPARE},
    {"<", NULL, LEVEL_C_COMPARE + 1}, {"<=", NULL, LEVEL_C_COMPARE + 1},
    {">", NULL, LEVEL_C_COMPARE + 1}, {">=", NULL, LEVEL_C_COMPARE + 1},
    {"<<", NULL, LEVEL_SHIFT},        {">>", NULL, LEVEL_SHIFT},
    {"+", NULL, LEVEL_SHIFT + 1},     {"-", NULL, LEVEL_SHIFT + 1},
    {"*", NULL, LEVEL_SHIFT + 2},     {"/", "exact/", LEVEL_SHIFT + 2},
    {"//", NULL, LEVEL_SHIFT + 2},    {"%", "floor%", LEVEL_SHIFT + 2},
    {"**", NULL, LEVEL_SHIFT + 3},
};

static LutNode *parse_binary(LutParser *self, guint least);

static gboolean speaks(const LutParser *self, LutLanguage language)
{
    return self->code->language == language;
}

static LutNode *assignment(LutParser *self, const char *op, LutNode *target, LutNode *value)
{
    gboolean named = target->kind == LUT_NODE_NAME || target->kind == LUT_NODE_MEMBER;
    /* A Python function changes only its own variables and members. */
    gboolean local = speaks(self, LUT_LANGUAGE_PYTHON) && target->kind == LUT_NODE_NAME;
    if (named && !local && self->function != NULL && strcmp(self->function, "__init__") != 0)
        g_hash_table_add(self->code->changed, (gpointer)target->text);
    return lut_parser_node(self, LUT_NODE_ASSIGN, op, target, value);
}

static LutNode *step(LutParser *self, const char *mark, LutNode *target)
{
    return assignment(self, *mark == '+' ? "+" : "-", target, lut_parser_number(self, 1));
}

/* The type, if a C cast is next. */
static const char *sees_cast(const LutParser *self, gboolean *pointer)
{
    if (!speaks(self, LUT_LANGUAGE_C) || !lut_parser_sees(self, "("))
        return NULL;
    LutParser after = *self, inside = lut_parser_enter(&after);
    const char *type = NULL;
    guint n_names = 0;
    for (*pointer = FALSE; lut_parser_more(&inside); lut_parser_skip(&inside)) {
        const LutToken *token = lut_parser_peek(&inside, 0);
        if (type != NULL && lut_parser_sees_any(&inside, "* &"))
            *pointer = TRUE;
        else if (token->kind == LUT_TOKEN_NAME && !*pointer)
            type = token->text, n_names++;
        else if (lut_parser_sees(&inside, "::"))
            n_names--;
        else if (!lut_parser_sees(&inside, "const") && !lut_parser_sees(&after, "{"))
            return NULL;
    }
    LutTokenKind next = lut_parser_peek(&after, 0)->kind;
    gboolean certain =
        *pointer || n_names > 1 || next != LUT_TOKEN_MARK || lut_parser_sees_any(&after, "( { ~ !");
    if (type == NULL || next == LUT_TOKEN_END || lut_token_is(lut_parser_peek(self, 1), "sizeof"))
        return NULL;
    return certain || g_str_has_suffix(type, "_t") || lut_parser_is_integer_type(type) ? type
                                                                                       : NULL;
}

static LutNode *parse_prefixed(LutParser *self);

static LutNode *parse_unary(LutParser *self)
{
    LutNode *node =
        lut_parser_descend(self) ? parse_prefixed(self) : lut_parser_give_up(self, self->at, "");
    self->depth--;
    return node;
}

static LutNode *parse_prefixed(LutParser *self)
{
    const char *mark = lut_parser_peek(self, 0)->text;
    gboolean pointer;
    const char *type = sees_cast(self, &pointer);
    if (type != NULL) {
        lut_parser_skip(self);
        LutNode *cast = lut_parser_node(self, LUT_NODE_CAST, type, parse_unary(self), NULL);
        cast->number = pointer;
        return cast;
    }
    if (lut_parser_take(self, "++") || lut_parser_take(self, "--"))
        return step(self, mark, parse_unary(self));
    if (lut_parser_take(self, "await") || lut_parser_take(self, "mut"))
        return parse_unary(self);
    if (speaks(self, LUT_LANGUAGE_PYTHON) && lut_parser_take(self, "not"))
        return lut_parser_node(self, LUT_NODE_UNARY, "!", parse_binary(self, LEVEL_NOT), NULL);
    if (lut_parser_sees_any(self, "- + ~ ! * & ** sizeof")) {
        self->at++;
        LutNode *operand = parse_unary(self);
        if (speaks(self, LUT_LANGUAGE_RUST) && (*mark == '&' || *mark == '*'))
            return operand;
        return lut_parser_node(self, LUT_NODE_UNARY, mark, operand, NULL);
    }
    LutNode *node = lut_parse_postfix(self);
    mark = lut_parser_peek(self, 0)->text;
    if (lut_parser_take(self, "++") || lut_parser_take(self, "--")) {
        node = step(self, mark, node);
        node->number = 1;
    }
    return node;
}

/* The level of the operator that is next, or 0. */
static guint sees_operator(const LutParser *self, const char **op)
{
    gboolean python = speaks(self, LUT_LANGUAGE_PYTHON);
    const LutToken *token = lut_parser_peek(self, 0);
    if (token->kind != LUT_TOKEN_MARK && !(python && token->kind == LUT_TOKEN_NAME))
        return 0;
    for (guint i = 0; *token->text != ',' && i < G_N_ELEMENTS(operators); i++) {
        if (!lut_token_is(token, operators[i].spelling))
            continue;
        guint level = operators[i].level;
        *op = python && operators[i].python != NULL ? operators[i].python : operators[i].spelling;
        gboolean compares = level >= LEVEL_C_COMPARE && level < LEVEL_SHIFT;
        return compares && !speaks(self, LUT_LANGUAGE_C) ? LEVEL_COMPARE : level;
    }
    return 0;
}

static LutNode *parse_binary(LutParser *self, guint least)
{
    LutNode *node = parse_unary(self);
    while (speaks(self, LUT_LANGUAGE_RUST) && lut_parser_take(self, "as"))
        node = lut_parser_node(self, LUT_NODE_CAST, lut_parser_take_name(self), node, NULL);
    const char *op = NULL;
    for (guint level; (level = sees_operator(self, &op)) >= least;) {
        gboolean is = lut_parser_sees(self, "is"), negated = lut_parser_take(self, "not");
        lut_parser_skip(self);
        negated |= is && lut_parser_take(self, "not");
        node = lut_parser_node(self, LUT_NODE_BINARY, op, node, parse_binary(self, level + 1));
        if (negated)
            node = lut_parser_node(self, LUT_NODE_UNARY, "!", node, NULL);
    }
    return node;
}

LutNode *lut_parse_operand(LutParser *self)
{
    return parse_binary(self, LEVEL_BITS);
}

static LutNode *parse_range(LutParser *self, LutNode *from)
{
    gboolean inclusive = lut_parser_sees(self, "..=");
    self->at++;
    LutNode *to = lut_parser_more(self) && !lut_parser_sees_any(self, "{ ,")
                      ? parse_binary(self, LEVEL_OR)
                      : NULL;
    if (to != NULL && inclusive)
        to = lut_parser_node(self, LUT_NODE_BINARY, "+", to, lut_parser_number(self, 1));
    return lut_parser_node(self, LUT_NODE_RANGE, NULL, from, to);
}

static LutNode *parse_whole(LutParser *self)
{
    gboolean rust = speaks(self, LUT_LANGUAGE_RUST);
    if (rust && lut_parser_sees_any(self, ".. ..="))
        return parse_range(self, NULL);
    LutNode *node = parse_binary(self, LEVEL_OR);
    if (rust && lut_parser_sees_any(self, ".. ..="))
        return parse_range(self, node);

    gboolean python_choice = speaks(self, LUT_LANGUAGE_PYTHON) && lut_parser_take(self, "if");
    if (python_choice || lut_parser_take(self, "?")) {
        LutNode *middle = lut_parse_expression(self);
        node = lut_parser_node(self, LUT_NODE_IF, NULL, python_choice ? middle : node,
                               python_choice ? node : middle);
        lut_parser_take(self, python_choice ? "else" : ":");
        node->c = lut_parse_expression(self);
    } else if (lut_parser_sees_any(self, "= += -= *= /= //= %= &= |= ^= <<= >>=")) {
        const char *mark = self->tokens[self->at++].text;
        const char *op = lut_code_printf(self->code, "%.*s", (gint)strlen(mark) - 1, mark);
        node = assignment(self, *op != '\0' ? op : NULL, node, lut_parse_expression(self));
    }
    return node;
}

LutNode *lut_parse_expression(LutParser *self)
{
    LutNode *node =
        lut_parser_descend(self) ? parse_whole(self) : lut_parser_give_up(self, self->at, "");
    self->depth--;
    return node;
}
