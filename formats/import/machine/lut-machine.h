/* Works out what a function would send, by folding constants through its syntax tree. Nothing is
 * executed: a call to anything outside the file only yields an unknown value, and every step is
 * counted against a budget. Where a branch depends on something unknown, the machine takes one arm
 * and records the decision, so that another reading can take the other. */
#pragma once

#include "formats/import/lut-wire.h"
#include "formats/import/syntax/lut-code.h"

#define LUT_MACHINE_MAX_ITEMS 4096  /* of one array; a longer one is a picture */
#define LUT_MACHINE_MAX_ROUNDS 4096 /* of a loop and the loops inside it */
#define LUT_MACHINE_MAX_DEPTH 400   /* of calls, statements and operators together */
#define LUT_MACHINE_MAX_ARGUMENTS 72

typedef enum {
    LUT_VALUE_UNKNOWN, /* name says what it stands for; number is a guess, for choosing a branch */
    LUT_VALUE_NUMBER,  /* name is the constant that gave it, or NULL */
    LUT_VALUE_BOOLEAN,
    LUT_VALUE_NONE,
    LUT_VALUE_STRING, /* name */
    LUT_VALUE_ARRAY,  /* length items of array, from offset; also a pointer or a struct */
} LutValueKind;

typedef struct LutArray LutArray;

typedef struct {
    guint8 kind;
    guint8 doubts;  /* LutDoubt */
    guint8 derived; /* an unknown that is an expression, not a variable */
    guint16 offset, length;
    gint64 number;
    const char *name;
    LutArray *array;
    LutFoundTable *table; /* the one that a number was read from, or NULL */
} LutValue;

struct LutArray {
    LutValue *items;
    LutValue *keys; /* or NULL */
    guint length, capacity;
    guint run; /* the reading that may change it in place */
};

typedef struct LutVariable LutVariable;

typedef struct LutFrame LutFrame;
struct LutFrame {
    const LutFrame *caller;
    const LutFunction *function; /* or NULL */
    guint depth;
    const char *owner;
    guint line;           /* of the call */
    const LutNode *scope; /* while set, new names are global */
    LutVariable *variables;
    guint n_changes; /* of its variables, to a known value */
};

typedef enum {
    LUT_FLOW_ON,
    LUT_FLOW_CONTINUE,
    LUT_FLOW_BREAK,
    LUT_FLOW_RETURN,
    LUT_FLOW_STOP, /* a limit was reached */
} LutFlow;

typedef struct {
    const LutNode *node;
    guint choice, n_choices;
    const char *label; /* such as "speed=2", or NULL */
} LutDecision;

typedef struct {
    LutCode *code;
    gint64 steps; /* left for this reading */
    guint run;    /* 0 while the globals are worked out */
    guint depth;
    LutFlow flow;
    LutValue result; /* of a return */
    LutFrame *frame;
    GPtrArray *memory, *journal; /* of this reading; the journal undoes its changes to arrays */
    GPtrArray *lasting_memory;

    GHashTable *globals, *overlay; /* name to LutValue: the file's, and this reading's */
    GHashTable *pending;           /* globals not yet worked out */
    GHashTable *facts;             /* the name of an unknown, to the LutValue decided for it */
    GHashTable *functions;         /* name to a GPtrArray of LutFunction */
    GHashTable *call_kinds;
    GHashTable *called;     /* the functions that this reading entered */
    GHashTable *registered; /* the nodes that gave a table */
    GPtrArray *tables;      /* LutFoundTable */

    const GArray *forced; /* LutDecision */
    GArray *decisions;
    guint rounds;     /* of the outermost loop */
    guint n_loops;    /* that are running */
    guint n_overruns; /* reads past the end of an array */
    guint vague;      /* above 0, code stands for any number of rounds: it yields only unknowns */
    guint muted;      /* above 0, nothing is sent */
    gboolean left_defaults; /* a decision went against the default of a variable */
    gboolean prelude;       /* a constructor is read for its members alone */
    guint in_sender;        /* above 0, the name of a function says more than its pins */
    gint dc;                /* the level of the data/command pin, or -1 */
    GArray *writes;         /* LutWrite, in order */
    guint n_bytes;          /* sent so far, opcodes too */
    guint n_from_table;
    guint n_refreshes;
} LutMachine;

typedef struct {
    const char *name;     /* of the function, without its owner */
    const char *receiver; /* the last name before the dot, or NULL */
    const LutNode *node;
    LutValue object; /* what stands before the dot */
    guint n;
    LutValue *values;
    const char **keywords;
} LutCall;

/* lut-value.c */

LutValue lut_value_number(gint64 number);
LutValue lut_value_unknown(const char *name);
/* An unknown worked out from @from, which is named "@from@suffix". */
LutValue lut_value_derive(LutMachine *self, LutValue from, const char *suffix);
gboolean lut_value_is_number(LutValue value);
/* A new array of zeros; an unknown if it would be too long. */
LutValue lut_value_new_array(LutMachine *self, gint64 length);
LutValue lut_value_item(LutMachine *self, LutValue array, gint64 index);
LutValue lut_value_slice(LutValue array, gint64 from, gint64 to);
void lut_value_set_item(LutMachine *self, LutValue array, gint64 index, LutValue item, guint line);
/* Makes every item unknown. */
void lut_value_forget(LutMachine *self, LutValue array, guint line);
/* Appends to the array itself, for all who hold it. Turns *@value into an unknown when full. */
void lut_value_append(LutMachine *self, LutValue *value, LutValue item);
void lut_value_extend(LutMachine *self, LutValue *array, LutValue items);
LutValue lut_value_copy(LutMachine *self, LutValue array);
LutValue lut_value_flatten(LutMachine *self, LutValue array);
/* Brings the length up to date after appends. */
LutValue lut_value_refresh(LutValue value);
/* The position of @key in a struct or a dictionary, or -1. */
gint lut_value_find(LutMachine *self, LutValue array, LutValue key);
/* 1 or 0; -1 where it cannot be known. */
gint lut_value_equal(LutValue a, LutValue b);
/* A short text for names and messages; NULL where there is none. */
const char *lut_value_text(LutMachine *self, LutValue value);

/* lut-machine.c */

LutMachine *lut_machine_new(LutCode *code, GPtrArray *tables);
void lut_machine_free(LutMachine *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutMachine, lut_machine_free)

void lut_machine_read_globals(LutMachine *self, gint64 steps);
/* Reads @function from a clean state, with unknown arguments and the @forced decisions. */
void lut_machine_read(LutMachine *self, const LutFunction *function, const GArray *forced,
                      gint64 steps);
/* The __init__ of a Python class, or NULL. */
const LutFunction *lut_machine_constructor(LutMachine *self, const char *owner);
gboolean lut_machine_spend(LutMachine *self, gint64 steps);
gpointer lut_machine_alloc(LutMachine *self, gsize size);
/* Keeps what @array holds now, so that the next reading sees it unchanged. */
void lut_machine_own(LutMachine *self, LutArray *array);
/* Chooses among @n ways at @node. The caller may label the result, until the next decision. */
LutDecision *lut_machine_decide(LutMachine *self, const LutNode *node, guint n, guint guess);
void lut_machine_learn(LutMachine *self, const char *name, LutValue value);
/* @value, or what has been decided about it. */
LutValue lut_machine_recall(LutMachine *self, LutValue value);

/* lut-variables.c */

LutValue lut_variables_get(LutMachine *self, const char *name);
/* A member of `self`, or of the class or unknown object @owner. */
LutValue lut_variables_get_member(LutMachine *self, const char *owner, const char *name);
void lut_variables_declare(LutMachine *self, const char *name, LutValue value);
void lut_variables_set(LutMachine *self, const char *name, LutValue value);
void lut_variables_set_member(LutMachine *self, const char *name, LutValue value);
/* Lists @value among the file's tables, if it is one and @node has given none yet. */
void lut_variables_register(LutMachine *self, const LutNode *node, const char *name,
                            LutValue value);

/* lut-eval*.c */

LutValue lut_eval(LutMachine *self, const LutNode *node);
/* Evaluates @first and the nodes after it, and returns the last value. */
LutValue lut_eval_all(LutMachine *self, const LutNode *first);
LutValue lut_eval_operator(LutMachine *self, const char *op, LutValue a, LutValue b);
void lut_eval_store(LutMachine *self, const LutNode *target, LutValue value);

LutValue lut_eval_list(LutMachine *self, const LutNode *node);
LutValue lut_eval_bytes(LutMachine *self, const guint8 *bytes, gint64 size);
LutValue lut_eval_repeat(LutMachine *self, LutValue items, LutValue count);
LutValue lut_eval_range(LutMachine *self, LutValue from, LutValue to, LutValue step);
/* A copy of a C array, filled with zeros to its declared size. */
LutValue lut_eval_fill(LutMachine *self, LutValue value, const LutNode *dimensions);
LutValue lut_eval_declare(LutMachine *self, const LutNode *node);
LutValue lut_eval_index(LutMachine *self, const LutNode *node);
/* An unknown index into a list of tables picks each of them in turn. */
LutValue lut_eval_choose_item(LutMachine *self, const LutNode *node, LutValue array,
                              LutValue index);
LutValue lut_eval_member(LutMachine *self, const LutNode *node);
/* Puts the fields of a designated initializer into the order of their struct. */
LutValue lut_eval_order_fields(LutMachine *self, LutValue record);
/* The position of the field @name in a struct, or -1. */
gint lut_eval_field(LutMachine *self, LutValue record, const char *name);

LutValue lut_eval_if(LutMachine *self, const LutNode *node);
LutValue lut_eval_switch(LutMachine *self, const LutNode *node);
LutValue lut_eval_loop(LutMachine *self, const LutNode *node);
LutValue lut_eval_each(LutMachine *self, const LutNode *node);

LutValue lut_eval_call(LutMachine *self, const LutNode *node);
/* Without a @call, the arguments are unknown. */
LutValue lut_eval_function(LutMachine *self, const LutFunction *function, const LutCall *call);

/* lut-builtins.c: FALSE if @call is to none of the languages' own functions. */
gboolean lut_builtins_call(LutMachine *self, const LutCall *call, LutValue *result);

/* lut-send.c */

/* Sends what a call of this @kind stands for, if its arguments fit. @function may be NULL. */
gboolean lut_send_call(LutMachine *self, const LutCall *call, LutCallKind kind,
                       const LutFunction *function);
/* Whether the first argument is a constant that is named for a register. */
gboolean lut_send_names_opcode(const LutCall *call);
/* Follows the data/command pin through calls such as gpio_put(DC, 0). */
gboolean lut_send_pin(LutMachine *self, const LutCall *call);
/* Sends an unknown number of unknown bytes. */
void lut_send_unknown(LutMachine *self, LutValue what);

/* lut-blob.c */

/* Appends an item to @write, with its doubts. */
void lut_blob_append(LutWrite *write, LutValue item);
/* Starts @write with the opcode that @value is, or is named after. */
void lut_blob_start(LutWrite *write, LutValue value, guint line);
/* The LutWrite list that an init blob stands for, or NULL if @array is none. */
GArray *lut_blob_read(LutValue array, guint line);
/* The LutFoundRange list of rows {up to degrees C, commands} that end at 127, or NULL. */
GArray *lut_blob_read_ranges(LutValue array, guint line);
