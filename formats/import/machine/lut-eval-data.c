/* Arrays and dictionaries. */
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
    return c && keys.length > 0 && keys.length == list.length ? lut_eval_order_fields(self, list)
                                                              : list;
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

LutValue lut_eval_fill(LutMachine *self, LutValue value, const LutNode *dimensions)
{
    return dimensions != NULL ? fill(self, lut_value_copy(self, value), dimensions, 0) : value;
}

static void warn_of_twin(LutMachine *self, const LutNode *node)
{
    const char *owner = self->frame->owner != NULL ? self->frame->owner : "";
    /* With a space in it, the key is no name that could be pending. */
    const char *key = lut_code_printf(self->code, "%s defines %s", owner, node->text);
    const LutNode *earlier = g_hash_table_lookup(self->pending, key);
    g_hash_table_insert(self->pending, (gpointer)key, (gpointer)node);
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
    value = lut_eval_fill(self, value, node->b);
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
