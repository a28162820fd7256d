/* Operators and assignments. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"
#include "formats/import/syntax/lut-operators.h"

static LutValue boolean(gboolean holds)
{
    return (LutValue){LUT_VALUE_BOOLEAN, .number = holds};
}

static LutValue contains(LutMachine *self, LutValue list, LutValue item)
{
    gint found = list.kind == LUT_VALUE_ARRAY ? 0 : -1;
    for (guint i = 0; i < list.length && found != 1 && lut_machine_spend(self, 1); i++) {
        const LutValue *all = list.array->keys != NULL ? list.array->keys : list.array->items;
        gint equal = lut_value_equal(all[list.offset + i], item);
        found = equal != 0 ? equal : found;
    }
    return found >= 0 ? boolean(found) : lut_value_derive(self, item, " given");
}

static LutValue array_operator(LutMachine *self, const char *op, LutValue a, LutValue b)
{
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON, left = a.kind == LUT_VALUE_ARRAY;
    LutValue array = left ? a : b, other = left ? b : a;
    if (python && strcmp(op, "*") == 0)
        return lut_eval_repeat(self, array, other);
    if (python && strcmp(op, "+") == 0) {
        LutValue sum = lut_value_new_array(self, 0);
        lut_value_extend(self, &sum, a);
        lut_value_extend(self, &sum, b);
        return sum;
    }
    if (other.kind == LUT_VALUE_ARRAY && a.array == b.array)
        return lut_eval_operator(self, op, lut_value_number(a.offset), lut_value_number(b.offset));
    if (other.kind == LUT_VALUE_NUMBER && other.number > G_MININT && lut_word_in(op, "+ -"))
        return lut_value_slice(array, *op == '+' ? other.number : -other.number, array.length);
    return lut_value_derive(self, other, "");
}

/* The guess goes through the operator too, and is as good as a default if both sides are. */
static LutValue unknown_operator(LutMachine *self, const char *op, LutValue a, LutValue b)
{
    const char *left = lut_value_text(self, a), *right = lut_value_text(self, b);
    g_autofree char *suffix = right != NULL ? g_strconcat(" ", op, " ", right, NULL) : NULL;
    LutValue result = lut_value_derive(self, (LutValue){.name = left}, suffix);
    gboolean exact = lut_operator_binary(op, a.number, b.number, &result.number);
    if (a.kind >= LUT_VALUE_NONE || b.kind >= LUT_VALUE_NONE)
        result.number = *op == '!';
    else if (exact && (a.kind != LUT_VALUE_UNKNOWN || (a.doubts & LUT_DOUBT_DEFAULT) != 0) &&
             (b.kind != LUT_VALUE_UNKNOWN || (b.doubts & LUT_DOUBT_DEFAULT) != 0))
        result.doubts = LUT_DOUBT_DEFAULT;
    result.doubts |= (a.doubts | b.doubts) & ~LUT_DOUBT_DEFAULT;
    return lut_machine_recall(self, result);
}

LutValue lut_eval_operator(LutMachine *self, const char *op, LutValue a, LutValue b)
{
    if (strcmp(op, "in") == 0)
        return contains(self, b, a);
    gint equal = op[1] == '=' && (*op == '=' || *op == '!') ? lut_value_equal(a, b) : -1;
    if (equal >= 0)
        return boolean(equal == (*op == '='));
    if (a.kind == LUT_VALUE_ARRAY || b.kind == LUT_VALUE_ARRAY)
        return array_operator(self, op, a, b);
    LutValue result = {LUT_VALUE_NUMBER, a.doubts | b.doubts};
    result.table = a.table != NULL ? a.table : b.table;
    if (lut_value_is_number(a) && lut_value_is_number(b) &&
        lut_operator_binary(op, a.number, b.number, &result.number))
        return result;
    return unknown_operator(self, op, a, b);
}

static gboolean is_true(LutValue value)
{
    return value.kind >= LUT_VALUE_STRING || value.number != 0;
}

static LutValue eval_logical(LutMachine *self, const LutNode *node)
{
    gboolean decisive = *node->text == '|';
    LutValue a = lut_eval(self, node->a);
    if (a.kind != LUT_VALUE_UNKNOWN && is_true(a) == decisive)
        return self->code->language == LUT_LANGUAGE_C ? boolean(decisive) : a;
    LutValue b = lut_eval(self, node->b);
    if (a.kind != LUT_VALUE_UNKNOWN)
        return self->code->language == LUT_LANGUAGE_C && b.kind != LUT_VALUE_UNKNOWN
                   ? boolean(is_true(b))
                   : b;
    if (b.kind != LUT_VALUE_UNKNOWN && is_true(b) == decisive &&
        self->code->language == LUT_LANGUAGE_C)
        return boolean(decisive);
    return unknown_operator(self, node->text, a, b);
}

static gboolean is_sizeof(const LutNode *node)
{
    return node->kind == LUT_NODE_UNARY && *node->text == 's';
}

static LutValue eval_binary(LutMachine *self, const LutNode *node)
{
    if (lut_word_in(node->text, "&& ||"))
        return eval_logical(self, node);
    if (is_sizeof(node->a) && is_sizeof(node->b) && *node->text == '/') {
        LutValue array = lut_eval(self, node->a->a);
        if (array.kind == LUT_VALUE_ARRAY)
            return lut_value_number(array.length);
    }
    LutValue a = lut_eval(self, node->a);
    return lut_eval_operator(self, node->text, a, lut_eval(self, node->b));
}

static LutValue eval_address(LutMachine *self, const LutNode *operand)
{
    if (operand->kind != LUT_NODE_INDEX) {
        LutValue value = lut_eval(self, operand);
        if (!lut_value_is_number(value))
            return value;
        LutValue pointer = lut_value_new_array(self, 1);
        lut_value_set_item(self, pointer, 0, value, operand->line);
        return pointer;
    }
    LutValue array = lut_eval(self, operand->a), index = lut_eval(self, operand->b);
    if (array.kind != LUT_VALUE_ARRAY)
        return lut_value_derive(self, array, "");
    if (!lut_value_is_number(index))
        return lut_eval_choose_item(self, operand, array, index);
    if (index.number >= 0 && index.number < array.length &&
        lut_value_item(self, array, index.number).kind == LUT_VALUE_ARRAY)
        return lut_value_item(self, array, index.number);
    return lut_value_slice(array, index.number, array.length);
}

static LutValue eval_unary(LutMachine *self, const LutNode *node)
{
    const char *op = node->text;
    if (*op == '&')
        return eval_address(self, node->a);
    LutValue value = lut_eval(self, node->a);
    if (*op == 's') {
        value = value.kind == LUT_VALUE_ARRAY ? lut_value_flatten(self, value) : value;
        if (value.kind == LUT_VALUE_UNKNOWN && !lut_word_in(value.name, "uint8_t char UBYTE"))
            return lut_value_derive(self, value, " size");
        return lut_value_number(value.kind == LUT_VALUE_ARRAY ? value.length : 1);
    }
    if (*op == '*')
        return value.kind == LUT_VALUE_ARRAY ? lut_value_item(self, value, 0)
                                             : lut_value_derive(self, value, "");
    if (*op == '!' && self->code->language == LUT_LANGUAGE_RUST && value.kind == LUT_VALUE_NUMBER)
        op = "~";
    if (*op == '!' && value.kind != LUT_VALUE_UNKNOWN)
        return boolean(!is_true(value));
    if (*op == '!')
        return lut_eval_operator(self, "==", value, lut_value_number(0));
    value.name = lut_value_is_number(value) ? NULL : value.name;
    return lut_value_is_number(value) && lut_operator_unary(op, value.number, &value.number)
               ? value
               : lut_value_derive(self, value, NULL);
}

static LutValue eval_cast(LutMachine *self, const LutNode *node)
{
    LutValue value = lut_eval(self, node->a);
    if (!lut_word_in(node->text, "uint8_t u8 UBYTE byte char"))
        return value;
    if (value.kind == LUT_VALUE_ARRAY && node->number == 1)
        return lut_value_flatten(self, value);
    if (value.kind <= LUT_VALUE_NUMBER)
        value.number &= 0xFF;
    return value;
}

static void store_item(LutMachine *self, const LutNode *target, LutValue value)
{
    LutValue array = lut_eval(self, target->a), index = lut_value_number(0);
    if (target->kind == LUT_NODE_INDEX && target->b->kind == LUT_NODE_RANGE) {
        LutValue part = lut_eval_index(self, target);
        gboolean fits = part.kind == LUT_VALUE_ARRAY && part.length == value.length;
        for (guint i = 0; fits && i < part.length; i++)
            lut_value_set_item(self, part, i, lut_value_item(self, value, i), target->line);
        if (!fits || !lut_machine_spend(self, part.length))
            lut_value_forget(self, array, target->line);
        return;
    }
    if (target->kind == LUT_NODE_INDEX)
        index = lut_eval(self, target->b);
    if (array.kind != LUT_VALUE_ARRAY)
        return;
    if (array.array->keys != NULL)
        index = lut_value_number(lut_value_find(self, array, index));
    else if (lut_value_is_number(index) && index.number < 0)
        index.number += array.length;
    if (lut_value_is_number(index) && self->vague == 0)
        lut_value_set_item(self, array, index.number, value, target->line);
    else
        lut_value_forget(self, array, target->line);
}

void lut_eval_store(LutMachine *self, const LutNode *target, LutValue value)
{
    if (self->vague > 0)
        value = (LutValue){.doubts = value.doubts & LUT_DOUBT_PARAMETER};
    gboolean named = target->kind == LUT_NODE_NAME || target->kind == LUT_NODE_MEMBER;
    if (named && lut_value_is_number(value) && (guint64)value.number < 2 &&
        lut_names_is_dc(target->text))
        self->dc = (gint)value.number;
    if (target->kind == LUT_NODE_NAME) {
        lut_variables_set(self, target->text, value);
    } else if (target->kind == LUT_NODE_MEMBER) {
        LutValue record = lut_eval(self, target->a);
        if (record.kind == LUT_VALUE_ARRAY)
            lut_value_set_item(self, record, lut_eval_field(self, record, target->text), value,
                               target->line);
        else if (!lut_names_is_dc(record.name))
            lut_variables_set_member(self, target->text, value);
        else if (lut_value_is_number(value))
            self->dc = value.number != 0;
    } else if (target->kind == LUT_NODE_LIST) {
        guint i = 0;
        for (const LutNode *part = target->a; part != NULL && lut_machine_spend(self, 1);
             part = part->next, i++)
            lut_eval_store(self, part,
                           i < value.length ? lut_value_item(self, value, i)
                                            : lut_value_derive(self, value, NULL));
    } else if (target->kind == LUT_NODE_INDEX || target->kind == LUT_NODE_UNARY) {
        store_item(self, target, value);
    }
}

static LutValue eval_assign(LutMachine *self, const LutNode *node)
{
    const LutNode *target = node->a;
    LutValue old = node->text != NULL ? lut_eval(self, target) : lut_value_unknown(NULL);
    LutValue value = lut_eval(self, node->b);
    if (node->text != NULL)
        value = lut_eval_operator(self, node->text, old, value);
    if (target->kind == LUT_NODE_NAME || target->kind == LUT_NODE_MEMBER) {
        if (node->text == NULL && self->code->language == LUT_LANGUAGE_PYTHON)
            lut_variables_register(self, node, target->text, value);
        if (value.kind == LUT_VALUE_UNKNOWN && value.name == NULL)
            value = lut_value_derive(self, (LutValue){0, value.doubts, .name = target->text},
                                     " (computed)");
    }
    lut_eval_store(self, target, value);
    return node->number == 1 ? old : value;
}

static LutValue eval_scope(LutMachine *self, const LutNode *node)
{
    LutFrame *frame = self->frame, before = *frame;
    frame->scope = node;
    frame->owner = node->text;
    lut_eval_all(self, node->a);
    frame->scope = before.scope;
    frame->owner = before.owner;
    return lut_value_unknown(NULL);
}

static LutValue eval_statement(LutMachine *self, const LutNode *node)
{
    LutValue value = lut_eval(self, node->a);
    if (self->flow == LUT_FLOW_ON) {
        self->flow = node->kind == LUT_NODE_RETURN  ? LUT_FLOW_RETURN
                     : node->kind == LUT_NODE_BREAK ? LUT_FLOW_BREAK
                                                    : LUT_FLOW_CONTINUE;
        self->result = value;
    }
    return value;
}

static LutValue eval_literal(LutMachine *self, const LutNode *node)
{
    LutValue one = lut_value_number(1), first;
    switch (node->kind) {
    case LUT_NODE_NUMBER:
        return (LutValue){LUT_VALUE_NUMBER, .number = node->number, .name = node->text};
    case LUT_NODE_STRING:
        return (LutValue){LUT_VALUE_STRING, .name = node->text};
    case LUT_NODE_BYTES:
        return lut_eval_bytes(self, (const guint8 *)node->text, node->number);
    case LUT_NODE_NAME:
        return lut_variables_get(self, node->text);
    case LUT_NODE_BLOCK:
        return lut_eval_all(self, node->a);
    case LUT_NODE_PAIR:
        return lut_eval(self, node->b);
    case LUT_NODE_RANGE:
        first = lut_eval(self, node->a);
        return lut_eval_range(self, first, lut_eval(self, node->b), one);
    case LUT_NODE_REPEAT:
        first = lut_value_new_array(self, 0);
        lut_value_append(self, &first, lut_eval(self, node->a));
        return lut_eval_repeat(self, first, lut_eval(self, node->b));
    default:
        if (node->text != NULL)
            lut_send_unknown(self, lut_value_derive(self, lut_value_unknown(node->text), "(...)"));
        return lut_value_unknown(NULL);
    }
}

LutValue lut_eval(LutMachine *self, const LutNode *node)
{
    static LutValue (*const handlers[LUT_NODE_SCOPE + 1])(LutMachine *, const LutNode *) = {
        [LUT_NODE_LIST] = lut_eval_list,       [LUT_NODE_UNARY] = eval_unary,
        [LUT_NODE_BINARY] = eval_binary,       [LUT_NODE_ASSIGN] = eval_assign,
        [LUT_NODE_CALL] = lut_eval_call,       [LUT_NODE_INDEX] = lut_eval_index,
        [LUT_NODE_MEMBER] = lut_eval_member,   [LUT_NODE_CAST] = eval_cast,
        [LUT_NODE_DECLARE] = lut_eval_declare, [LUT_NODE_IF] = lut_eval_if,
        [LUT_NODE_LOOP] = lut_eval_loop,       [LUT_NODE_EACH] = lut_eval_each,
        [LUT_NODE_SWITCH] = lut_eval_switch,   [LUT_NODE_RETURN] = eval_statement,
        [LUT_NODE_BREAK] = eval_statement,     [LUT_NODE_CONTINUE] = eval_statement,
        [LUT_NODE_SCOPE] = eval_scope,
    };
    if (node != NULL && self->depth >= LUT_MACHINE_MAX_DEPTH) {
        lut_code_refuse(self->code, node->line, "the depth of operators and calls",
                        LUT_MACHINE_MAX_DEPTH);
        self->flow = LUT_FLOW_STOP;
    }
    if (node == NULL || self->flow != LUT_FLOW_ON || !lut_machine_spend(self, 1))
        return lut_value_unknown(NULL);
    self->depth++;
    LutValue value =
        (handlers[node->kind] != NULL ? handlers[node->kind] : eval_literal)(self, node);
    self->depth--;
    return value;
}

LutValue lut_eval_all(LutMachine *self, const LutNode *first)
{
    LutValue value = lut_value_unknown(NULL);
    for (; first != NULL && self->flow == LUT_FLOW_ON; first = first->next)
        value = lut_eval(self, first);
    return value;
}
