/* The declarations of C and C++. Types mostly come from absent headers, so a declaration is read by
 * its shape: its name is the last word before the dimensions, the parameters or the value. */
#include <string.h>

#include "formats/import/syntax/lut-parser.h"

#define MAX_BASE_TOKENS 128

typedef struct {
    const char *name, *owner;
    guint line;
    LutChain dimensions;
    gboolean is_function, is_integer, is_std_array, is_extern;
    LutParser parameters;
} Declarator;

static gboolean is_attribute(const char *word)
{
    return lut_word_in(word, "PROGMEM const noexcept override final alignas __attribute__ "
                             "__attribute __aligned __packed __declspec") ||
           g_str_has_suffix(word, "_ATTR");
}

gboolean lut_parse_c_sees_declaration(const LutParser *self)
{
    LutParser ahead = *self;
    if (lut_parser_sees_any(self, "static const constexpr enum struct typedef unsigned"))
        return TRUE;
    do {
        if (lut_parser_take_name(&ahead) == NULL)
            return FALSE;
        lut_parser_skip_angles(&ahead);
    } while (lut_parser_take(&ahead, "::"));
    while (lut_parser_take(&ahead, "*") || lut_parser_take(&ahead, "&"))
        continue;
    gboolean next_line = lut_parser_peek(&ahead, 0)->starts_line;
    return lut_parser_take_name(&ahead) != NULL &&
           !(next_line && lut_parser_sees_any(&ahead, "( . ->"));
}

static Declarator parse_declarator(LutParser *self)
{
    Declarator result = {0};
    const char *previous = NULL, *owner = NULL;
    while (lut_parser_more(self) && !lut_parser_sees_any(self, "= { ; ,")) {
        const char *word = lut_parser_take_name(self);
        if (word != NULL && (is_attribute(word) || result.dimensions.first != NULL)) {
            if (lut_parser_sees(self, "("))
                lut_parser_skip(self);
        } else if (word != NULL) {
            result.is_extern |= lut_word_in(word, "extern typedef using");
            result.is_std_array |= lut_parser_skip_angles(self) && strcmp(word, "array") == 0;
            result.is_function = lut_parser_sees(self, "(");
            if (result.is_function)
                result.parameters = lut_parser_enter(self);
            result.is_integer = lut_parser_is_integer_type(previous);
            result.name = previous = word;
            result.line = self->tokens[self->at - 1].line;
            result.owner = g_steal_pointer(&owner);
        } else if (lut_parser_take(self, "::")) {
            owner = previous;
        } else if (lut_parser_sees(self, "[") && result.name != NULL) {
            LutParser inside = lut_parser_enter(self);
            lut_chain_add(&result.dimensions, lut_parse_expression(&inside));
        } else if (result.is_function && lut_parser_sees_any(self, ": ->")) {
            lut_parser_skip_to(self, "{ ;");
        } else {
            lut_parser_skip(self);
        }
    }
    return result;
}

static LutNode *declare(LutParser *self, const Declarator *declarator)
{
    LutNode *value = NULL;
    if (lut_parser_take(self, "=") || lut_parser_sees(self, "{")) {
        guint start = self->at;
        value = lut_parse_expression(self);
        gboolean ends = !lut_parser_more(self) || lut_parser_peek(self, 0)->starts_line ||
                        lut_parser_sees_any(self, "; , PROGMEM");
        if (!ends)
            value = lut_parser_give_up(self, start, "; ,");
    }
    /* std::array may have two pairs of braces, and a number one. */
    LutNode *inner = lut_parser_unwrap(value);
    gboolean holds_list =
        inner != NULL && (inner->kind == LUT_NODE_LIST || inner->kind == LUT_NODE_BYTES);
    if (declarator->is_std_array ? holds_list
                                 : declarator->is_integer && declarator->dimensions.first == NULL)
        value = inner;
    if (declarator->name == NULL)
        return NULL;
    const char *name = declarator->name;
    if (declarator->owner != NULL)
        name = lut_code_printf(self->code, "%s::%s", declarator->owner, name);
    LutNode *node =
        lut_parser_node(self, LUT_NODE_DECLARE, name, value, declarator->dimensions.first);
    node->line = declarator->line;
    return node;
}

static LutNode *parse_parameters(LutParser inside)
{
    LutChain chain = {0};
    while (lut_parser_more(&inside)) {
        Declarator declarator = parse_declarator(&inside);
        if (g_strcmp0(declarator.name, "void") != 0)
            lut_chain_add(&chain, declare(&inside, &declarator));
        lut_parser_skip(&inside);
    }
    return chain.first;
}

static void parse_function(LutParser *self, const Declarator *declarator)
{
    guint start = self->at;
    LutParser inside = lut_parser_enter(self);
    inside.function = declarator->name;
    lut_parser_add_function(
        self, declarator->name, declarator->owner != NULL ? declarator->owner : self->owner,
        parse_parameters(declarator->parameters), lut_parse_c_statements(inside), start);
}

/* The body of an enum, struct, class or namespace, if one is next. */
static LutNode *parse_type(LutParser *self)
{
    LutParser ahead = *self;
    while (lut_parser_sees_any(&ahead, "typedef static const inline"))
        ahead.at++;
    if (!lut_parser_sees_any(&ahead, "enum struct class union namespace"))
        return NULL;
    const char *keyword = lut_parser_take_name(&ahead), *name = NULL;
    gboolean scoped = lut_parser_take(&ahead, "class");
    for (const char *word;
         (word = lut_parser_take_name(&ahead)) || lut_parser_take(&ahead, "::");) {
        if (word != NULL && !is_attribute(word) && name != NULL && *keyword != 'n' &&
            *keyword != 'c')
            return NULL;
        if (word != NULL && !is_attribute(word))
            name = word;
        else if (lut_parser_sees(&ahead, "("))
            lut_parser_skip(&ahead);
    }
    gboolean has_bases = lut_parser_sees(&ahead, ":");
    for (guint i = 0; has_bases && i < MAX_BASE_TOKENS && !lut_parser_sees_any(&ahead, "{ ;"); i++)
        lut_parser_skip(&ahead);
    if (!lut_parser_sees(&ahead, "{"))
        return NULL;

    LutParser inside = lut_parser_enter(&ahead);
    self->at = ahead.at;
    if (*keyword == 'e')
        return lut_parser_node(self, LUT_NODE_BLOCK, NULL, lut_parser_enum(inside, name, scoped),
                               NULL);
    inside.owner = name;
    LutNode *members = lut_parser_descend(&inside) ? lut_parse_c_file(inside) : NULL;
    if (*keyword != 'n')
        g_ptr_array_add(self->code->structs, members);
    LutNode *scope = lut_parser_node(self, LUT_NODE_SCOPE, name, members, NULL);
    scope->number = *keyword != 'n';
    return scope;
}

LutNode *lut_parse_c_declaration(LutParser *self)
{
    LutChain chain = {0};
    gboolean is_typedef = lut_parser_sees(self, "typedef");
    lut_chain_add(&chain, parse_type(self));
    if (chain.first != NULL && chain.first->kind == LUT_NODE_SCOPE && chain.first->number == 0)
        return chain.first; /* a namespace ends without a semicolon */
    do {
        Declarator declarator = parse_declarator(self);
        if (declarator.is_function && lut_parser_sees(self, "{")) {
            parse_function(self, &declarator);
            return chain.first;
        }
        LutNode *node = declare(self, &declarator);
        if (node != NULL && !is_typedef && !declarator.is_function &&
            !(declarator.is_extern && node->a == NULL))
            lut_chain_add(&chain, node);
    } while (lut_parser_take(self, ","));
    lut_parser_take(self, ";");
    return chain.first;
}

LutNode *lut_parse_c_file(LutParser self)
{
    LutChain chain = {0};
    while (lut_parser_more(&self)) {
        guint start = self.at;
        if (lut_parser_sees(&self, "extern") && lut_token_is(lut_parser_peek(&self, 2), "{")) {
            self.at += 2;
            lut_chain_add(&chain, lut_parse_c_file(lut_parser_enter(&self)));
        } else if (lut_parser_take(&self, "template")) {
            lut_parser_skip_angles(&self);
        } else if (lut_parser_sees_any(&self, "public private protected")) {
            self.at++;
            lut_parser_take(&self, ":");
        } else {
            lut_chain_add(&chain, lut_parse_c_declaration(&self));
        }
        if (self.at == start)
            lut_parser_skip(&self);
    }
    return chain.first;
}
