#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define STEPS_PER_ITEM 4
#define STEPS_PER_NAME 8
#define MAX_NAME 60
#define MAX_DIMENSIONS 8

/* The length of a value that stands for its whole array, however that grows, is marked so. */
#define WHOLE 1

LutValue lut_value_number(gint64 number)
{
    return (LutValue){LUT_VALUE_NUMBER, .number = number};
}

LutValue lut_value_unknown(const char *name)
{
    return (LutValue){LUT_VALUE_UNKNOWN, .name = name};
}

LutValue lut_value_derive(LutMachine *self, LutValue from, const char *suffix)
{
    LutValue result = {LUT_VALUE_UNKNOWN, from.doubts & LUT_DOUBT_PARAMETER, TRUE};
    if (from.name != NULL && suffix != NULL && strlen(from.name) + strlen(suffix) < MAX_NAME &&
        lut_machine_spend(self, STEPS_PER_NAME))
        result.name = lut_code_printf(self->code, "%s%s", from.name, suffix);
    return result;
}

gboolean lut_value_is_number(LutValue value)
{
    return value.kind == LUT_VALUE_NUMBER || value.kind == LUT_VALUE_BOOLEAN;
}

LutValue lut_value_new_array(LutMachine *self, gint64 length)
{
    if (length < 0 || length > LUT_MACHINE_MAX_ITEMS ||
        !lut_machine_spend(self, (length + 1) * STEPS_PER_ITEM))
        return lut_value_unknown(NULL);
    LutArray *array = lut_machine_alloc(self, sizeof(LutArray) + length * sizeof(LutValue));
    *array = (LutArray){(LutValue *)(array + 1), NULL, length, length, self->run};
    for (gint64 i = 0; i < length; i++)
        array->items[i].kind = LUT_VALUE_NUMBER;
    return (LutValue){LUT_VALUE_ARRAY, .length = length, .number = WHOLE, .array = array};
}

LutValue lut_value_refresh(LutValue value)
{
    if (value.kind == LUT_VALUE_ARRAY && value.number == WHOLE)
        value.length = value.array->length;
    return value;
}

LutValue lut_value_item(LutMachine *self, LutValue array, gint64 index)
{
    if (index < -array.offset || index >= array.length) {
        self->n_overruns++;
        return (LutValue){LUT_VALUE_NUMBER, LUT_DOUBT_PAST_END};
    }
    LutValue item = lut_value_refresh(array.array->items[array.offset + index]);
    item.doubts |= array.doubts;
    return item;
}

LutValue lut_value_slice(LutValue array, gint64 from, gint64 to)
{
    from = CLAMP(from, -array.offset, array.length);
    to = CLAMP(to, from, array.length);
    array.offset += from;
    array.length = to - from;
    array.number = !WHOLE;
    return array;
}

void lut_value_set_item(LutMachine *self, LutValue array, gint64 index, LutValue item, guint line)
{
    if (index < 0 || index >= array.length)
        return;
    lut_machine_own(self, array.array);
    LutValue *slot = &array.array->items[array.offset + index];
    LutFoundTable *table = slot->table;
    *slot = item;
    if (table != NULL && line > 0) {
        slot->table = item.table != NULL ? item.table : table;
        table->patch_line = line;
        table->patch_run = self->run;
    }
}

void lut_value_forget(LutMachine *self, LutValue array, guint line)
{
    if (array.kind != LUT_VALUE_ARRAY || !lut_machine_spend(self, array.length))
        return;
    for (guint i = 0; i < array.length; i++)
        lut_value_set_item(self, array, i, lut_value_unknown(NULL), line);
}

void lut_value_append(LutMachine *self, LutValue *value, LutValue item)
{
    if (value->kind != LUT_VALUE_ARRAY)
        return;
    LutArray *array = value->array;
    lut_machine_own(self, array);
    if (array->length == LUT_MACHINE_MAX_ITEMS || !lut_machine_spend(self, 2 * STEPS_PER_ITEM)) {
        *value = lut_value_unknown(NULL);
        return;
    }
    if (array->length == array->capacity) {
        array->capacity = 2 * array->capacity + 4;
        LutValue *items = lut_machine_alloc(self, array->capacity * sizeof(LutValue));
        array->items = memcpy(items, array->items, array->length * sizeof(LutValue));
    }
    array->keys = NULL;
    array->items[array->length++] = item;
    *value = lut_value_refresh(*value);
}

void lut_value_extend(LutMachine *self, LutValue *array, LutValue items)
{
    if (items.kind != LUT_VALUE_ARRAY)
        lut_value_append(self, array, lut_value_derive(self, items, ""));
    for (guint i = 0; i < items.length && array->kind == LUT_VALUE_ARRAY; i++)
        lut_value_append(self, array, lut_value_item(self, items, i));
}

LutValue lut_value_copy(LutMachine *self, LutValue array)
{
    if (array.kind != LUT_VALUE_ARRAY)
        return array;
    LutValue copy = lut_value_new_array(self, array.length);
    for (guint i = 0; i < copy.length; i++)
        copy.array->items[i] = lut_value_item(self, array, i);
    if (copy.length > 0 && array.offset == 0)
        copy.array->keys = array.array->keys;
    return copy;
}

static void flatten_into(LutMachine *self, LutValue *flat, LutValue array, guint depth)
{
    for (guint i = 0; i < array.length && lut_machine_spend(self, 1); i++) {
        LutValue item = lut_value_item(self, array, i);
        if (item.kind == LUT_VALUE_ARRAY && depth < MAX_DIMENSIONS)
            flatten_into(self, flat, item, depth + 1);
        else
            lut_value_append(self, flat, item);
    }
}

LutValue lut_value_flatten(LutMachine *self, LutValue array)
{
    lut_machine_spend(self, array.length / 8);
    for (guint i = 0; i < array.length; i++) {
        if (array.array->items[array.offset + i].kind != LUT_VALUE_ARRAY)
            continue;
        LutValue flat = lut_value_new_array(self, 0);
        flatten_into(self, &flat, array, 0);
        return flat;
    }
    return array;
}

gint lut_value_equal(LutValue a, LutValue b)
{
    gboolean known_a = a.kind != LUT_VALUE_UNKNOWN, known_b = b.kind != LUT_VALUE_UNKNOWN;
    if (known_a && known_b) {
        if (a.kind == LUT_VALUE_STRING && b.kind == LUT_VALUE_STRING)
            return strcmp(a.name, b.name) == 0;
        if (a.kind == LUT_VALUE_ARRAY && b.kind == LUT_VALUE_ARRAY)
            return a.array == b.array && a.offset == b.offset;
        /* A null pointer may be written as 0. */
        return a.kind <= LUT_VALUE_NONE && b.kind <= LUT_VALUE_NONE && a.number == b.number &&
               (a.kind == b.kind || a.kind + b.kind != LUT_VALUE_BOOLEAN + LUT_VALUE_NONE);
    }
    /* Constants from an absent header are equal when their names are. */
    gboolean named_a = !known_a && !a.derived && a.doubts == 0 && lut_names_is_constant(a.name);
    gboolean named_b = !known_b && !b.derived && b.doubts == 0 && lut_names_is_constant(b.name);
    if (named_a && named_b)
        return strcmp(lut_name_bare(a.name), lut_name_bare(b.name)) == 0;
    return (named_a && b.kind == LUT_VALUE_NONE) || (named_b && a.kind == LUT_VALUE_NONE) ? 0 : -1;
}

gint lut_value_find(LutMachine *self, LutValue array, LutValue key)
{
    for (guint i = 0; array.array->keys != NULL && i < array.length; i++)
        if (lut_machine_spend(self, 1) &&
            lut_value_equal(array.array->keys[array.offset + i], key) == 1)
            return (gint)i;
    return -1;
}

const char *lut_value_text(LutMachine *self, LutValue value)
{
    if (value.name != NULL)
        return strnlen(value.name, MAX_NAME) < MAX_NAME ? value.name : NULL;
    if (lut_value_is_number(value) && lut_machine_spend(self, STEPS_PER_NAME))
        return lut_code_printf(self->code, "%" G_GINT64_FORMAT, value.number);
    return value.kind == LUT_VALUE_NONE ? "None" : NULL;
}
