/* One source file on its way from text to tokens to a syntax tree. C, C++, Python and Rust share
 * the tokens and the tree, so that everything after the parsers is written once. */
#pragma once

#include "lib/lut-report.h"

#define LUT_CODE_MAX_NESTING 200

typedef enum {
    LUT_LANGUAGE_C,
    LUT_LANGUAGE_PYTHON,
    LUT_LANGUAGE_RUST,
} LutLanguage;

typedef enum {
    LUT_TOKEN_END,
    LUT_TOKEN_NAME,
    LUT_TOKEN_NUMBER, /* text is its spelling, or the macro that gave it */
    LUT_TOKEN_STRING,
    LUT_TOKEN_BYTES, /* number is the size of text */
    LUT_TOKEN_MARK,  /* punctuation; for an opening bracket, number is the index of its partner */
    LUT_TOKEN_OTHER, /* such as a fraction */
} LutTokenKind;

typedef struct {
    guint8 kind;
    guint8 starts_line : 1;
    guint8 after_space : 1;
    guint16 indent; /* of its line */
    guint32 line;
    const char *text;
    gint64 number;
} LutToken;

typedef enum {
    LUT_NODE_UNKNOWN,  /* not understood; text is a sending call inside it, or NULL */
    LUT_NODE_NUMBER,   /* number; text is the macro that gave it, or NULL */
    LUT_NODE_NAME,     /* text, perhaps as "Owner::name" */
    LUT_NODE_STRING,   /* text */
    LUT_NODE_BYTES,    /* number bytes at text */
    LUT_NODE_LIST,     /* items a */
    LUT_NODE_PAIR,     /* key text or a, value b: a field, or a keyword argument */
    LUT_NODE_UNARY,    /* text a */
    LUT_NODE_BINARY,   /* a text b */
    LUT_NODE_ASSIGN,   /* a text= b; number is 1 where the old value is the result */
    LUT_NODE_CALL,     /* a(b...) */
    LUT_NODE_INDEX,    /* a[b] */
    LUT_NODE_RANGE,    /* from a to before b, in steps of c; any may be absent */
    LUT_NODE_MEMBER,   /* a.text */
    LUT_NODE_CAST,     /* a, to the type text; number is 1 for a pointer */
    LUT_NODE_REPEAT,   /* b times a */
    LUT_NODE_BLOCK,    /* statements a */
    LUT_NODE_DECLARE,  /* text, with dimensions b, = a; number is 1 for a `*rest` parameter */
    LUT_NODE_IF,       /* a ? b : c */
    LUT_NODE_LOOP,     /* while a: b, then c; number is 1 where b runs before the first test */
    LUT_NODE_EACH,     /* for a in b: c; number 1 lists the results, and 2 joins them */
    LUT_NODE_SWITCH,   /* on a, cases b; number is 1 where they fall through */
    LUT_NODE_CASE,     /* patterns a, or none for the default; statements b */
    LUT_NODE_RETURN,   /* a */
    LUT_NODE_BREAK,    /* leaves a loop or a switch */
    LUT_NODE_CONTINUE, /* starts the next round */
    LUT_NODE_SCOPE,    /* statements a, whose names belong to text; number is 1 for a class */
} LutNodeKind;

typedef struct LutNode LutNode;
struct LutNode {
    LutNodeKind kind;
    guint32 line;
    const char *text;
    gint64 number;
    LutNode *a, *b, *c;
    LutNode *next;
};

typedef struct {
    const char *name;
    const char *owner;   /* its class or module, or NULL */
    LutNode *parameters; /* DECLARE nodes, without `self` */
    LutNode *body;
    guint n_parameters;
    gboolean drives_dc; /* it names the data/command pin */
} LutFunction;

typedef struct {
    LutLanguage language;
    LutReport *report;
    gboolean refused; /* a limit was passed, and the report says which */
    GArray *tokens;   /* LutToken */
    LutNode *globals;
    GPtrArray *functions; /* LutFunction, in the file's order */
    GPtrArray *structs;   /* for each C struct, the first node of its members, or NULL */
    GHashTable *changed;  /* the names that some function assigns to */
    GHashTable *given;    /* outside C, name to the gint64 that the user gave it */
    GStringChunk *strings;
    GPtrArray *blocks;
    gsize block_left;
} LutCode;

LutCode *lut_code_new(LutLanguage language, LutReport *report);
void lut_code_free(LutCode *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutCode, lut_code_free)

/* Zeroed memory and strings that last as long as the source. Equal strings are one pointer. */
gpointer lut_code_alloc(LutCode *self, gsize size);
const char *lut_code_intern(LutCode *self, const char *text);
const char *lut_code_printf(LutCode *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Reports, once, that the file passes a limit. */
void lut_code_refuse(LutCode *self, guint line, const char *what, guint limit);

/* Whether @token is the name or the punctuation @text. */
gboolean lut_token_is(const LutToken *token, const char *text);

/* Whether @word is one of the space-separated @words. NULL is none of them. */
gboolean lut_word_in(const char *word, const char *words);

/* "name" of "Owner::name". */
const char *lut_name_bare(const char *name);

/* lut-lex.c: the tokens of any text. A Python line ends in a "\n" mark. */
GArray *lut_lex(LutCode *code, const char *text);

/* lut-parse.c: builds the globals and the functions from self->tokens. */
void lut_parse(LutCode *code);
