/* Arrays, structs and dictionaries. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define MAX_CHOICES 64

LutValue lut_eval_bytes(LutMachine *self, const guint8 *bytes, gint64 size)
{
    LutValue array = lut_value_new_array(self, size);
    for (guint i = 0; i < array.length; i++)
        array.array->items[i].number = bytes[i];
    return array;
}

/* C's `[index] = value`. */
static void place_item(LutMachine *self, LutValue *list, LutValue index, LutValue item, guint *next)
{
    if (!lut_value_is_number(index) || index.number < 0)
        index.number = list->length; /* an enum from an absent header: it only tells rows apart */
    if (!lut_value_is_number(index) && item.kind != LUT_VALUE_ARRAY)
        item = index;
    while (list->kind == LUT_VALUE_ARRAY && list->length <= index.number)
        lut_value_append(self, list, lut_value_number(0));
    lut_value_set_item(self, *list, index.number, item, 0);
    *next = index.number + 1;
}

LutValue lut_eval_list(LutMachine *self, const LutNode *node)
{
    gboolean c = self->code->language == LUT_LANGUAGE_C;
    LutValue list = lut_value_new_array(self, 0), keys = lut_value_new_array(self, 0);
    guint next = 0;
    for (node = node->a; node != NULL && list.kind == LUT_VALUE_ARRAY; node = node->next) {
        gboolean pair = node->kind == LUT_NODE_PAIR;
        if (!c && node->kind == LUT_NODE_UNARY && *node->text == '*') {
            lut_value_extend(self, &list, lut_eval(self, node->a));
            next = list.length;
            continue;
        }
        LutValue key = pair && node->a != NULL ? lut_eval(self, node->a) : lut_value_number(next);
        if (pair && node->text != NULL)
            key = (LutValue){LUT_VALUE_STRING, .name = node->text};
        gboolean keyed = pair && (!c || node->text != NULL);
        if (keyed)
            lut_value_append(self, &keys, key);
        place_item(self, &list, keyed ? lut_value_number(next) : key, lut_eval(self, node), &next);
    }
    if (keys.length > 0 && keys.length == list.length)
        list.array->keys = keys.array->items;
    return list;
}

LutValue lut_eval_repeat(LutMachine *self, LutValue items, LutValue count)
{
    if (!lut_value_is_number(count) || items.length == 0 || count.number > LUT_MACHINE_MAX_ITEMS)
        return lut_value_derive(self, count, " items");
    LutValue array = lut_value_new_array(self, MAX(count.number, 0) * items.length);
    for (guint i = 0; i < array.length; i++)
        array.array->items[i] = lut_value_item(self, items, i % items.length);
    return array;
}

LutValue lut_eval_range(LutMachine *self, LutValue from, LutValue to, LutValue step)
{
    const LutValue parts[] = {from, to, step};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (lut_value_is_number(parts[i]) && parts[i].number > G_MININT &&
            parts[i].number < G_MAXINT)
            continue;
        /* lut_eval_each() can still count up from a known start. */
        LutValue open = lut_value_derive(self, parts[i], NULL);
        open.offset = i == 1 && from.number == 0 && lut_value_is_number(step) && step.number == 1;
        return open;
    }
    if (step.number == 0)
        return lut_value_unknown(NULL);
    gint64 n = (to.number - from.number + step.number + (step.number > 0 ? -1 : 1)) / step.number;
    LutValue array = lut_value_new_array(self, MAX(n, 0));
    for (guint i = 0; i < array.length; i++)
        array.array->items[i].number = from.number + i * step.number;
    return array;
}

/* Fills a C array to its declared size. Items that a local array leaves out are not known. */
static LutValue fill(LutMachine *self, LutValue value, const LutNode *dimension, guint depth)
{
    if (dimension == NULL || value.kind != LUT_VALUE_ARRAY || depth > 4)
        return value;
    gboolean has_rows = value.length == 0 || lut_value_item(self, value, 0).kind == LUT_VALUE_ARRAY;
    if (dimension->next != NULL && !has_rows) {
        /* The braces of the rows are left out. */
        LutValue width = lut_eval(self, dimension->next), rows = lut_value_new_array(self, 0);
        if (!lut_value_is_number(width) || width.number < 1 || width.number > LUT_MACHINE_MAX_ITEMS)
            return lut_value_derive(self, width, "");
        for (guint at = 0; at < value.length; at += width.number)
            lut_value_append(self, &rows,
                             lut_value_copy(self, lut_value_slice(value, at, at + width.number)));
        value = rows;
    }
    LutValue size = lut_eval(self, dimension);
    gboolean sized = lut_value_is_number(size);
    if (sized && size.number > LUT_MACHINE_MAX_ITEMS)
        return lut_value_unknown(NULL);
    while (sized && value.kind == LUT_VALUE_ARRAY && value.length < size.number)
        lut_value_append(self, &value,
                         dimension->next != NULL ? lut_value_new_array(self, 0)
                                                 : lut_value_number(0));
    for (guint i = 0; dimension->next != NULL && i < value.length && lut_machine_spend(self, 1);
         i++)
        lut_value_set_item(self, value, i,
                           fill(self, lut_value_item(self, value, i), dimension->next, depth + 1),
                           0);
    return value;
}

static void warn_of_twin(LutMachine *self, const LutNode *node)
{
    const char *owner = self->frame->owner != NULL ? self->frame->owner : "";
    const char *key = lut_code_printf(self->code, "%s defines %s", owner, node->text);
    const LutNode *earlier = g_hash_table_lookup(self->facts, key);
    g_hash_table_insert(self->facts, (gpointer)key, (gpointer)node);
    if (earlier != NULL && earlier != node)
        lut_report_add_at(self->code->report, LUT_SEVERITY_WARNING, "import-assumed", node->line, 0,
                          "%s is also defined on line %u; this later one is taken", node->text,
                          earlier->line);
}

LutValue lut_eval_declare(LutMachine *self, const LutNode *node)
{
    const LutNode *scope = self->frame->scope;
    if (node->a == NULL && scope != NULL && (node->b == NULL || scope->number == 1))
        return lut_value_unknown(NULL);
    gboolean blank = node->a == NULL && node->b != NULL;
    LutValue value = blank ? lut_value_new_array(self, 0) : lut_eval(self, node->a);
    if (node->b != NULL && value.kind == LUT_VALUE_ARRAY)
        value = fill(self, lut_value_copy(self, value), node->b, 0);
    if (blank && value.length == 0)
        value = lut_value_unknown(NULL);
    else if (blank && scope == NULL && node->b->next == NULL)
        lut_value_forget(self, value, 0);
    if (node->a != NULL && (node->b != NULL || scope != NULL || node->a->kind >= LUT_NODE_BYTES))
        lut_variables_register(self, node, node->text, value);
    if (node->a != NULL && scope != NULL && self->run == 0 && value.kind == LUT_VALUE_ARRAY)
        warn_of_twin(self, node);
    if (value.kind == LUT_VALUE_UNKNOWN && value.name == NULL)
        value =
            lut_value_derive(self, (LutValue){0, value.doubts, .name = node->text}, " (computed)");
    lut_variables_declare(self, node->text,
                          self->vague > 0 ? lut_value_derive(self, value, NULL) : value);
    return value;
}

static LutValue eval_slice(LutMachine *self, LutValue array, const LutNode *range)
{
    gint64 ends[] = {0, array.length};
    const LutNode *nodes[] = {range->a, range->b};
    for (guint i = 0; i < 2; i++) {
        LutValue end = nodes[i] != NULL ? lut_eval(self, nodes[i]) : lut_value_number(ends[i]);
        if (!lut_value_is_number(end) || range->c != NULL)
            return lut_value_derive(self, end, lut_value_is_number(end) ? NULL : "");
        ends[i] = end.number < 0 ? MAX(end.number + array.length, 0) : end.number;
    }
    LutValue slice = lut_value_slice(array, ends[0], ends[1]);
    gboolean copies =
        range->a == NULL && range->b == NULL && self->code->language == LUT_LANGUAGE_PYTHON;
    return copies ? lut_value_copy(self, slice) : slice;
}

LutValue lut_eval_choose_item(LutMachine *self, const LutNode *node, LutValue array, LutValue index)
{
    if (array.length == 0 || array.length > MAX_CHOICES || self->vague > 0 ||
        lut_value_item(self, array, array.length - 1).kind != LUT_VALUE_ARRAY)
        return lut_value_derive(self, index, "");
    LutDecision *decision = lut_machine_decide(self, node, array.length, 0);
    LutValue key = array.array->keys != NULL ? array.array->keys[array.offset + decision->choice]
                                             : lut_value_number(decision->choice);
    decision->label = lut_value_text(self, key);
    if (key.name == NULL && index.name != NULL && decision->label != NULL)
        decision->label = lut_code_printf(self->code, "%s=%s", index.name, decision->label);
    if (!lut_names_is_constant(index.name) || index.doubts != 0)
        lut_machine_learn(self, index.name, key);
    return lut_value_item(self, array, decision->choice);
}

LutValue lut_eval_index(LutMachine *self, const LutNode *node)
{
    LutValue array = lut_eval(self, node->a);
    if (array.kind == LUT_VALUE_ARRAY && node->b->kind == LUT_NODE_RANGE)
        return eval_slice(self, array, node->b);
    LutValue index = node->b->kind != LUT_NODE_RANGE ? lut_eval(self, node->b) : array;
    if (array.kind != LUT_VALUE_ARRAY) {
        LutValue item = lut_value_derive(self, index.kind == LUT_VALUE_STRING ? index : array,
                                         index.kind == LUT_VALUE_STRING ? "" : "[]");
        item.doubts = array.doubts & LUT_DOUBT_PARAMETER;
        return item;
    }
    gint position = lut_value_find(self, array, index);
    if (position >= 0)
        return lut_value_item(self, array, position);
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON;
    if (!lut_value_is_number(index) || (python && array.array->keys != NULL))
        return lut_eval_choose_item(self, node, array, index);
    return lut_value_item(self, array,
                          index.number + (python && index.number < 0 ? array.length : 0));
}

/* The position of @name in the file's structs that have room for @n values, if they all agree. */
static gint position_in_structs(LutMachine *self, const char *name, guint n)
{
    gint found = -1;
    for (guint i = 0; i < self->code->structs->len && lut_machine_spend(self, 1); i++) {
        gint position = -1, count = 0;
        for (const LutNode *field = self->code->structs->pdata[i];
             field != NULL && lut_machine_spend(self, 1); field = field->next) {
            if (field->kind == LUT_NODE_DECLARE && field->text == name)
                position = count;
            count += field->kind == LUT_NODE_DECLARE;
        }
        if (position < 0 || (guint)count < n)
            continue;
        if ((guint)count == n)
            return position;
        found = found == -1 || found == position ? position : -2;
    }
    return MAX(found, -1);
}

gint lut_eval_field(LutMachine *self, LutValue record, const char *name)
{
    if (record.array->keys != NULL)
        return lut_value_find(self, record, (LutValue){LUT_VALUE_STRING, .name = name});
    return position_in_structs(self, name, record.length);
}

/* {opcode, {data}, length}, in a struct from an absent header. */
static LutValue guess_field(LutMachine *self, LutValue record, const char *name)
{
    guint n_arrays = 0, data = 0;
    for (guint i = 1; record.length <= 3 && i < record.length; i++)
        if (lut_value_item(self, record, i).kind == LUT_VALUE_ARRAY)
            n_arrays++, data = i;
    gint position = -1;
    if (n_arrays == 1 && lut_names_is_length(name))
        position = record.length == 3 ? 3 - (gint)data : -1;
    else if (n_arrays == 1 && lut_names_has(name, "cmd command reg op opcode addr"))
        position = 0;
    else if (n_arrays == 1 && lut_names_has(name, "data params args bytes"))
        position = (gint)data;
    if (position < 0)
        return lut_value_derive(self, lut_value_unknown(name), "");
    record.doubts |= LUT_DOUBT_FIELDS;
    return lut_value_item(self, record, position);
}

LutValue lut_eval_member(LutMachine *self, const LutNode *node)
{
    LutValue record = lut_eval(self, node->a);
    if (lut_value_is_number(record) && lut_word_in(node->text, "value bits"))
        return record;
    if (record.kind != LUT_VALUE_ARRAY) {
        gboolean own = lut_word_in(record.name, "self this cls");
        if (own && *record.name == 't')
            return lut_variables_get(self, node->text);
        LutValue member =
            lut_variables_get_member(self, own ? self->frame->owner : record.name, node->text);
        if (member.kind == LUT_VALUE_UNKNOWN)
            member.doubts |= record.doubts & LUT_DOUBT_PARAMETER;
        return member;
    }
    gint position = lut_eval_field(self, record, node->text);
    if (position < 0 && record.length > 0 && record.array->keys == NULL &&
        lut_value_item(self, record, 0).kind == LUT_VALUE_ARRAY) {
        record = lut_value_item(self, record, 0); /* a pointer into an array of structs */
        position = lut_eval_field(self, record, node->text);
    }
    if (position >= 0)
        return position < record.length ? lut_value_item(self, record, position)
                                        : lut_value_number(0);
    return guess_field(self, record, node->text);
}
