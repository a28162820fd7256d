/* Calls: into the file's own functions, to the languages' built-in ones, and to those that send. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define STEPS_PER_CALL 8

static void read_arguments(LutMachine *self, LutCall *call)
{
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON;
    for (const LutNode *node = call->node->b; node != NULL && self->flow == LUT_FLOW_ON;
         node = node->next) {
        gboolean spreads = python && node->kind == LUT_NODE_UNARY && *node->text == '*';
        LutValue value = lut_eval(self, spreads ? node->a : node);
        spreads = spreads && value.kind == LUT_VALUE_ARRAY;
        for (guint i = 0; i < (spreads ? value.length : 1); i++) {
            if (call->n == LUT_MACHINE_MAX_ARGUMENTS) {
                call->values[call->n - 1] = lut_value_unknown(NULL);
                return;
            }
            call->keywords[call->n] = node->kind == LUT_NODE_PAIR ? node->text : NULL;
            call->values[call->n++] = spreads ? lut_value_item(self, value, i) : value;
        }
    }
}

static gboolean is_running(const LutMachine *self, const LutFunction *function)
{
    for (const LutFrame *frame = self->frame; frame != NULL; frame = frame->caller)
        if (frame->function == function)
            return TRUE;
    return FALSE;
}

/* How well @function fits @call; 0 for not at all. */
static guint fit(const LutMachine *self, const LutCall *call, const LutFunction *function)
{
    const LutNode *callee = call->node->a;
    gboolean same_owner = function->owner == self->frame->owner;
    guint score = 1 + (function->n_parameters == call->n) + (function->n_parameters >= call->n);
    if (callee->kind == LUT_NODE_NAME && callee->text != call->name) {
        gsize length = call->name - callee->text - 2;
        gboolean named = function->owner != NULL && strlen(function->owner) == length &&
                         strncmp(function->owner, callee->text, length) == 0;
        return named || (same_owner && g_str_has_prefix(callee->text, "Self::")) ? score : 0;
    }
    if (callee->kind == LUT_NODE_NAME && self->code->language != LUT_LANGUAGE_C)
        return function->owner == NULL || self->code->language == LUT_LANGUAGE_RUST ? score : 0;
    if (callee->kind == LUT_NODE_NAME || lut_word_in(call->receiver, "self this cls super"))
        return score + (same_owner ? 8 : function->owner == NULL ? 4 : 0);
    /* A method of another object is one of this file's only when seen from outside its class. */
    return function->owner != NULL && !same_owner && callee->a->kind == LUT_NODE_NAME &&
                   !lut_names_has(call->receiver, "spi serial wire")
               ? score
               : 0;
}

static const LutFunction *find_function(LutMachine *self, const LutCall *call)
{
    const GPtrArray *all = g_hash_table_lookup(self->functions, call->name);
    if (all == NULL && call->receiver == NULL && self->code->language == LUT_LANGUAGE_PYTHON)
        return lut_machine_constructor(self, call->name);
    const LutFunction *best = NULL;
    guint best_score = 0;
    for (guint i = 0; all != NULL && i < all->len && lut_machine_spend(self, 1); i++) {
        guint score = fit(self, call, all->pdata[i]);
        if (score > best_score && !is_running(self, all->pdata[i])) {
            best = all->pdata[i];
            best_score = score;
        }
    }
    return best;
}

static LutValue argument_for(LutMachine *self, const LutNode *parameter, guint position,
                             const LutCall *call)
{
    if (call == NULL) {
        LutValue value = {.doubts = LUT_DOUBT_PARAMETER, .name = parameter->text};
        LutValue preset = lut_eval(self, parameter->a);
        if (lut_value_is_number(preset)) {
            value.doubts |= LUT_DOUBT_DEFAULT;
            value.number = preset.number;
        }
        return preset.kind == LUT_VALUE_ARRAY ? preset : value;
    }
    if (parameter->number == 1) {
        LutValue rest = lut_value_new_array(self, 0);
        for (guint i = position; i < call->n; i++)
            lut_value_append(self, &rest, call->values[i]);
        return rest;
    }
    for (guint i = 0; i < call->n; i++)
        if (call->keywords[i] == parameter->text || (i == position && call->keywords[i] == NULL))
            return call->values[i];
    return parameter->a != NULL ? lut_eval(self, parameter->a) : lut_value_unknown(parameter->text);
}

LutValue lut_eval_function(LutMachine *self, const LutFunction *function, const LutCall *call)
{
    LutFrame *caller = self->frame, *frame = lut_machine_alloc(self, sizeof(LutFrame));
    *frame = (LutFrame){caller, function, caller->depth + 1, function->owner,
                        call != NULL ? call->node->line : 0};
    self->frame = frame;
    g_hash_table_add(self->called, (gpointer)function);
    guint position = 0;
    for (const LutNode *parameter = function->parameters;
         parameter != NULL && lut_machine_spend(self, 2); parameter = parameter->next)
        lut_variables_declare(self, parameter->text,
                              argument_for(self, parameter, position++, call));
    LutValue value = lut_eval(self, function->body);
    if (self->flow == LUT_FLOW_RETURN)
        value = self->result;
    else if (self->code->language != LUT_LANGUAGE_RUST)
        value = lut_value_unknown(NULL);
    if (self->flow != LUT_FLOW_STOP)
        self->flow = LUT_FLOW_ON;
    self->frame = caller;
    return value;
}

static LutCallKind kind_of(LutMachine *self, const LutCall *call)
{
    gpointer kind;
    if (!g_hash_table_lookup_extended(self->call_kinds, call->name, NULL, &kind)) {
        kind = GUINT_TO_POINTER(lut_names_call(call->name));
        g_hash_table_insert(self->call_kinds, (gpointer)call->name, kind);
    }
    if (kind != NULL &&
        lut_names_has(call->receiver, "serial uart i2c wire file f stdout stderr sram log logger "
                                      "cs rst reset busy pin led gpio"))
        return LUT_CALL_OTHER;
    return GPOINTER_TO_UINT(kind);
}

/* A function named for sending is taken at its word, unless it sends through others. */
static LutValue call_own(LutMachine *self, const LutCall *call, const LutFunction *function,
                         LutCallKind kind)
{
    gboolean named = kind >= LUT_CALL_DATA || (function->drives_dc && lut_send_names_opcode(call));
    gboolean other_overload =
        self->code->language == LUT_LANGUAGE_C && function->n_parameters > call->n;
    if (named && (function->drives_dc || other_overload) &&
        lut_send_call(self, call, kind, function))
        return lut_value_unknown(NULL);
    guint n_writes = self->writes->len, n_bytes = self->n_bytes;
    guint hides_pins = named && call->n > 0 && !function->drives_dc;
    self->in_sender += hides_pins;
    LutValue value = lut_eval_function(self, function, call);
    self->in_sender -= hides_pins;
    gboolean silent =
        kind == LUT_CALL_COMMAND ? self->writes->len == n_writes : self->n_bytes == n_bytes;
    if (silent && kind != LUT_CALL_OTHER)
        lut_send_call(self, call, kind, function);
    return value;
}

static LutValue call_outside(LutMachine *self, const LutCall *call, LutCallKind kind)
{
    LutValue value;
    if (lut_send_pin(self, call) ||
        (call->object.kind != LUT_VALUE_ARRAY && kind != LUT_CALL_OTHER &&
         lut_send_call(self, call, kind, NULL)))
        return lut_value_unknown(NULL);
    if (lut_builtins_call(self, call, &value))
        return value;
    lut_send_call(self, call, LUT_CALL_OTHER, NULL);
    value = lut_value_derive(self, lut_value_unknown(call->name), "()");
    for (guint i = 0; i < call->n; i++)
        value.doubts |= call->values[i].doubts & LUT_DOUBT_PARAMETER;
    return value;
}

/* A function may have written to a variable whose address it was given. */
static void forget_lent(LutMachine *self, const LutNode *argument)
{
    for (; argument != NULL && lut_machine_spend(self, 1); argument = argument->next)
        if (argument->kind == LUT_NODE_UNARY && *argument->text == '&' &&
            argument->a->kind == LUT_NODE_NAME && lut_value_is_number(lut_eval(self, argument->a)))
            lut_eval_store(self, argument->a, lut_value_unknown(NULL));
}

LutValue lut_eval_call(LutMachine *self, const LutNode *node)
{
    const LutNode *callee = node->a;
    if ((callee->kind != LUT_NODE_NAME && callee->kind != LUT_NODE_MEMBER) ||
        !lut_machine_spend(self, STEPS_PER_CALL))
        return lut_value_unknown(NULL);
    g_autofree LutValue *values = g_new(LutValue, LUT_MACHINE_MAX_ARGUMENTS);
    g_autofree const char **keywords = g_new(const char *, LUT_MACHINE_MAX_ARGUMENTS);
    LutCall call = {lut_name_bare(callee->text), .node = node, .values = values,
                    .keywords = keywords};
    if (callee->kind == LUT_NODE_MEMBER) {
        const LutNode *object = callee->a->kind == LUT_NODE_CALL ? callee->a->a : callee->a;
        if (object->kind == LUT_NODE_NAME || object->kind == LUT_NODE_MEMBER)
            call.receiver = object->text;
        call.object = lut_eval(self, callee->a);
    }
    read_arguments(self, &call);
    if (self->flow != LUT_FLOW_ON)
        return lut_value_unknown(NULL);

    LutCallKind kind = kind_of(self, &call);
    if (kind == LUT_CALL_OTHER)
        forget_lent(self, node->b);
    const LutFunction *function = find_function(self, &call);
    if (function == NULL || is_running(self, function) ||
        (self->run == 0 && g_str_equal(function->name, "__init__")))
        return call_outside(self, &call, kind);
    if (self->prelude && lut_word_in(call.receiver, "self") && lut_names_is_init(call.name))
        return lut_value_unknown(NULL);
    return call_own(self, &call, function, kind);
}
