/* Structs and members. Types are not tracked: a struct is known by the names of its fields. */
#include "formats/import/machine/lut-machine.h"

/* Returns an unknown unless @fields has every key of @record. */
static LutValue arrange(LutMachine *self, LutValue record, const LutNode *fields)
{
    LutValue items = lut_value_new_array(self, 0), keys = lut_value_new_array(self, 0);
    guint n_found = 0;
    for (; fields != NULL && lut_machine_spend(self, 1); fields = fields->next) {
        if (fields->kind != LUT_NODE_DECLARE)
            continue;
        LutValue key = {LUT_VALUE_STRING, .name = fields->text};
        gint position = lut_value_find(self, record, key);
        LutValue absent = fields->b != NULL ? lut_value_new_array(self, 0) : lut_value_number(0);
        LutValue item = position >= 0 ? lut_value_item(self, record, position) : absent;
        n_found += position >= 0;
        lut_value_append(self, &keys, key);
        lut_value_append(self, &items, lut_eval_fill(self, item, fields->b));
    }
    if (n_found < record.length || items.length == 0 || keys.length != items.length)
        return lut_value_unknown(NULL);
    items.array->keys = keys.array->items;
    return items;
}

LutValue lut_eval_order_fields(LutMachine *self, LutValue record)
{
    for (guint i = 0; i < self->code->structs->len && self->flow != LUT_FLOW_STOP; i++) {
        LutValue arranged = arrange(self, record, self->code->structs->pdata[i]);
        if (arranged.kind == LUT_VALUE_ARRAY)
            return arranged;
    }
    record.doubts |= LUT_DOUBT_FIELDS;
    return record;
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
