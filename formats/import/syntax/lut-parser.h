/* What the parsers of the three languages share. They never go back, so they take linear time, and
 * they never fail: what they do not understand becomes an UNKNOWN node, which no byte can come
 * from. Brackets are paired first, so a mistake stays inside its own brackets. */
#pragma once

#include "formats/import/syntax/lut-code.h"

typedef struct {
    LutCode *code;
    const LutToken *tokens;
    guint n_tokens;
    guint at, end; /* the parser sees no token from @end on */
    guint depth;
    const char *owner;
    const char *function;  /* the one being read, or NULL */
    gboolean in_condition; /* Rust: a brace starts the block, not a struct */
} LutParser;

/* A list of nodes that grows at its end. */
typedef struct {
    LutNode *first, *last;
} LutChain;

void lut_chain_add(LutChain *self, LutNode *node);

/* lut-parse.c */

LutParser lut_parser_start(LutCode *code, GArray *tokens);
const LutToken *lut_parser_peek(const LutParser *self, guint ahead);
gboolean lut_parser_more(const LutParser *self);
gboolean lut_parser_sees(const LutParser *self, const char *text);
/* Whether the next token is one of the space-separated @words. */
gboolean lut_parser_sees_any(const LutParser *self, const char *words);
gboolean lut_parser_take(LutParser *self, const char *text);
/* Takes a name and returns it, or returns NULL. */
const char *lut_parser_take_name(LutParser *self);
/* Skips one token, or a whole bracket. */
void lut_parser_skip(LutParser *self);
/* Skips to the next of @words, or to the end. */
void lut_parser_skip_to(LutParser *self, const char *words);
/* Skips "<...>" if that is next and holds only what a type can. */
gboolean lut_parser_skip_angles(LutParser *self);
/* Skips the bracket that is next, and returns a parser for its inside; an empty one if none is. */
LutParser lut_parser_enter(LutParser *self);
/* Goes one level deeper; past the limit, refuses the file. The caller decrements the depth. */
gboolean lut_parser_descend(LutParser *self);

LutNode *lut_parser_node(LutParser *self, LutNodeKind kind, const char *text, LutNode *a,
                         LutNode *b);
LutNode *lut_parser_number(LutParser *self, gint64 number);
/* Skips to the next of @words, and returns an UNKNOWN node for everything since @start. */
LutNode *lut_parser_give_up(LutParser *self, guint start, const char *words);
/* Turns the inside of an enum into declarations. A @scoped one's names need their prefix. */
LutNode *lut_parser_enum(LutParser inside, const char *name, gboolean scoped);
/* Records a function whose body lay between the token @start and here. */
void lut_parser_add_function(LutParser *self, const char *name, const char *owner,
                             LutNode *parameters, LutNode *body, guint start);
gboolean lut_parser_is_integer_type(const char *name);
/* The item of @list if it has just one, and else @list. */
LutNode *lut_parser_unwrap(LutNode *list);
gboolean lut_parser_drives_dc(const LutToken *tokens, guint n);

/* lut-parse-expression.c */

LutNode *lut_parse_expression(LutParser *self);
/* An expression whose operators bind at least as tightly as `|`. */
LutNode *lut_parse_operand(LutParser *self);

/* lut-parse-primary.c */

/* A literal, a name or a bracket, with the calls, indices and members that follow it. */
LutNode *lut_parse_postfix(LutParser *self);
/* Everything left, as comma-separated items. */
LutNode *lut_parse_items(LutParser *self);

/* lut-parse-c.c, lut-parse-c-declaration.c, lut-parse-python.c, lut-parse-rust.c */

LutNode *lut_parse_c_statements(LutParser self);
/* Everything at the level of a file, a namespace or a class. */
LutNode *lut_parse_c_file(LutParser self);
gboolean lut_parse_c_sees_declaration(const LutParser *self);
LutNode *lut_parse_c_declaration(LutParser *self);

LutNode *lut_parse_python_file(LutParser self);
/* Turns `item for a in b`, from the `for` on, into a node. */
LutNode *lut_parse_python_comprehension(LutParser *self, LutNode *item);

LutNode *lut_parse_rust_statements(LutParser self);
/* A block, `if`, `match` or loop; NULL if none is next. */
LutNode *lut_parse_rust_control(LutParser *self);
