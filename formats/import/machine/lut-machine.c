#include "formats/import/machine/lut-machine.h"

#include <string.h>

#define MAX_DECISIONS 256

typedef struct {
    LutArray *array;
    LutArray before;
} Change;

static GHashTable *new_map(GDestroyNotify free_value)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_value);
}

static void undo(gpointer data)
{
    Change *change = data;
    *change->array = change->before;
}

LutMachine *lut_machine_new(LutCode *code, GPtrArray *tables)
{
    LutMachine *self = g_new0(LutMachine, 1);
    self->code = code;
    self->tables = tables;
    self->memory = g_ptr_array_new_with_free_func(g_free);
    self->lasting_memory = g_ptr_array_new_with_free_func(g_free);
    self->journal = g_ptr_array_new_with_free_func(undo);
    self->globals = new_map(NULL);
    self->overlay = new_map(NULL);
    self->pending = new_map(NULL);
    self->facts = new_map(NULL);
    self->call_kinds = new_map(NULL);
    self->functions = new_map((GDestroyNotify)g_ptr_array_unref);
    self->called = g_hash_table_new(NULL, NULL);
    self->registered = g_hash_table_new(NULL, NULL);
    self->decisions = g_array_new(FALSE, FALSE, sizeof(LutDecision));
    self->writes = lut_writes_new();
    for (guint i = 0; i < code->functions->len; i++) {
        LutFunction *function = code->functions->pdata[i];
        if (!g_hash_table_contains(self->functions, function->name))
            g_hash_table_insert(self->functions, (gpointer)function->name, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(self->functions, function->name), function);
    }
    return self;
}

void lut_machine_free(LutMachine *self)
{
    GHashTable *maps[] = {self->globals,    self->overlay,   self->pending, self->facts,
                          self->call_kinds, self->functions, self->called,  self->registered};
    for (guint i = 0; i < G_N_ELEMENTS(maps); i++)
        g_hash_table_unref(maps[i]);
    g_ptr_array_unref(self->journal);
    g_ptr_array_unref(self->memory);
    g_ptr_array_unref(self->lasting_memory);
    g_array_unref(self->decisions);
    g_array_unref(self->writes);
    g_free(self);
}

gboolean lut_machine_spend(LutMachine *self, gint64 steps)
{
    self->steps -= steps;
    if (self->steps < 0)
        self->flow = LUT_FLOW_STOP;
    return self->flow != LUT_FLOW_STOP;
}

gpointer lut_machine_alloc(LutMachine *self, gsize size)
{
    gpointer memory = g_malloc0(size);
    g_ptr_array_add(self->run == 0 ? self->lasting_memory : self->memory, memory);
    return memory;
}

void lut_machine_own(LutMachine *self, LutArray *array)
{
    if (array->run == self->run)
        return;
    Change *change = lut_machine_alloc(self, sizeof(Change) + array->length * sizeof(LutValue));
    *change = (Change){array, *array};
    g_ptr_array_add(self->journal, change);
    array->items = memcpy(change + 1, array->items, array->length * sizeof(LutValue));
    array->capacity = array->length;
    array->run = self->run;
    lut_machine_spend(self, array->length);
}

LutDecision *lut_machine_decide(LutMachine *self, const LutNode *node, guint n, guint guess)
{
    LutDecision decision = {node, guess, n};
    for (guint i = 0; self->forced != NULL && i < self->forced->len; i++)
        if (g_array_index(self->forced, LutDecision, i).node == node)
            decision.choice = MIN(g_array_index(self->forced, LutDecision, i).choice, n - 1);
    /* The last one is only a place to put the decisions that are not worth another reading. */
    if (self->vague > 0 || self->decisions->len >= MAX_DECISIONS)
        decision.n_choices = 1;
    guint length = self->decisions->len;
    if (length > 0 && g_array_index(self->decisions, LutDecision, length - 1).n_choices == 1)
        g_array_set_size(self->decisions, --length);
    g_array_append_val(self->decisions, decision);
    return &g_array_index(self->decisions, LutDecision, length);
}

void lut_machine_learn(LutMachine *self, const char *name, LutValue value)
{
    if (name == NULL || self->vague > 0)
        return;
    LutValue *fact = lut_machine_alloc(self, sizeof(LutValue));
    *fact = value;
    g_hash_table_insert(self->facts, (gpointer)name, fact);
}

LutValue lut_machine_recall(LutMachine *self, LutValue value)
{
    const LutValue *fact = value.kind == LUT_VALUE_UNKNOWN && value.name != NULL
                               ? g_hash_table_lookup(self->facts, value.name)
                               : NULL;
    return fact != NULL ? *fact : lut_value_refresh(value);
}

/* Rust may use a constant above its definition. */
static void list_pending(LutMachine *self, const LutNode *node)
{
    for (; node != NULL; node = node->next)
        if (node->kind == LUT_NODE_DECLARE && node->a != NULL)
            g_hash_table_insert(self->pending, (gpointer)node->text, (gpointer)node);
        else if (node->kind == LUT_NODE_BLOCK || node->kind == LUT_NODE_SCOPE)
            list_pending(self, node->a);
}

static void start(LutMachine *self, gint64 steps)
{
    g_ptr_array_set_size(self->journal, 0);
    g_ptr_array_set_size(self->memory, 0);
    g_hash_table_remove_all(self->overlay);
    g_hash_table_remove_all(self->facts);
    g_hash_table_remove_all(self->called);
    g_array_set_size(self->decisions, 0);
    g_array_set_size(self->writes, 0);
    self->steps = steps;
    self->flow = LUT_FLOW_ON;
    self->dc = -1;
    self->left_defaults = FALSE;
    self->frame = lut_machine_alloc(self, sizeof(LutFrame));
}

void lut_machine_read_globals(LutMachine *self, gint64 steps)
{
    static const LutNode file = {LUT_NODE_SCOPE};
    start(self, steps);
    self->frame->scope = &file;
    self->muted++;
    list_pending(self, self->code->globals);
    for (const LutNode *node = self->code->globals; node != NULL; node = node->next) {
        lut_eval(self, node);
        if (self->flow != LUT_FLOW_STOP)
            self->flow = LUT_FLOW_ON;
    }
    g_hash_table_remove_all(self->pending);
    self->muted--;
}

const LutFunction *lut_machine_constructor(LutMachine *self, const char *owner)
{
    const GPtrArray *all = g_hash_table_lookup(self->functions, "__init__");
    for (guint i = 0; owner != NULL && all != NULL && i < all->len && lut_machine_spend(self, 1);
         i++)
        if (((const LutFunction *)all->pdata[i])->owner == owner)
            return all->pdata[i];
    return NULL;
}

/* A Python method finds the members as its constructor leaves them. */
static void read_constructor(LutMachine *self, const LutFunction *method)
{
    const LutFunction *constructor = lut_machine_constructor(self, method->owner);
    if (constructor == NULL || constructor == method)
        return;
    self->muted++;
    self->prelude = TRUE;
    lut_eval_function(self, constructor, NULL);
    self->prelude = FALSE;
    self->muted--;
    g_hash_table_remove_all(self->called);
    self->dc = -1;
}

void lut_machine_read(LutMachine *self, const LutFunction *function, const GArray *forced,
                      gint64 steps)
{
    self->run++;
    self->forced = forced;
    start(self, steps);
    read_constructor(self, function);
    lut_eval_function(self, function, NULL);
}
