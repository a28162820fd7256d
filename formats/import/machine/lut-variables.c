/* Names and their values. Members of every object share one table, under ".name", since a driver
 * has one object that matters. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define MAX_TABLE_DEPTH 3
#define STEPS_PER_TABLE 64

struct LutVariable {
    const char *name;
    LutValue value;
    LutVariable *next;
};

static LutVariable *find_local(LutMachine *self, const char *name)
{
    guint n = 0;
    LutVariable *variable = self->frame->variables;
    for (; variable != NULL && variable->name != name; variable = variable->next)
        n++;
    lut_machine_spend(self, n / 8);
    return variable;
}

static const LutValue *find_global(LutMachine *self, const char *owner, const char *name)
{
    char key[320];
    if (owner != NULL) {
        g_strlcpy(key, owner, sizeof key);
        g_strlcat(key, *owner == '.' ? "" : "::", sizeof key);
        g_strlcat(key, name, sizeof key);
        name = key;
    }
    const LutValue *value = g_hash_table_lookup(self->overlay, name);
    if (value == NULL)
        value = g_hash_table_lookup(self->globals, name);
    const LutNode *pending = value == NULL ? g_hash_table_lookup(self->pending, name) : NULL;
    if (pending == NULL || self->code->language != LUT_LANGUAGE_RUST)
        return value;
    LutFrame *frame = self->frame, file = {.scope = pending};
    g_hash_table_remove(self->pending, name);
    self->frame = &file;
    lut_eval(self, pending);
    self->frame = frame;
    return g_hash_table_lookup(self->globals, name);
}

/* What a name means that the file does not define. */
static LutValue undefined(LutMachine *self, const char *name)
{
    const char *bare = lut_name_bare(name);
    const gint64 *given = g_hash_table_lookup(self->code->given, bare);
    LutValue value = lut_value_number(given != NULL ? *given : 0);
    if (given != NULL)
        return value;
    if (lut_word_in(bare, "true True false False"))
        return (LutValue){LUT_VALUE_BOOLEAN, .number = g_ascii_tolower(*bare) == 't'};
    if (lut_word_in(bare, "NULL nullptr None"))
        return (LutValue){LUT_VALUE_NONE};
    if (strcmp(bare, "__name__") == 0)
        return (LutValue){LUT_VALUE_STRING, .name = self->run > 0 ? "__main__" : ""};
    if (lut_word_in(bare, "LOW HIGH"))
        return lut_value_number(*bare == 'H');
    if (bare[0] == 'B' && strlen(bare) == 9 && strspn(bare + 1, "01") == 8) /* from Arduino */
        return lut_value_number(g_ascii_strtoll(bare + 1, NULL, 2));
    if (lut_names_flag(bare, &value.number)) {
        value.doubts = LUT_DOUBT_FLAG;
        return value;
    }
    value = lut_value_unknown(name);
    value.number = g_str_has_prefix(bare, "has") || g_str_has_prefix(bare, "use");
    return value;
}

LutValue lut_variables_get(LutMachine *self, const char *name)
{
    const LutVariable *local = find_local(self, name);
    if (local != NULL)
        return lut_machine_recall(self, local->value);
    const char *bare = lut_name_bare(name), *owner = self->frame->owner;
    gboolean sees_members =
        self->code->language != LUT_LANGUAGE_PYTHON || self->frame->scope != NULL;
    const LutValue *value = NULL;
    if (owner != NULL && sees_members && (bare == name || g_str_has_prefix(name, "Self::")))
        value = find_global(self, owner, bare);
    if (value == NULL)
        value = find_global(self, NULL, name);
    if (value == NULL && bare != name) {
        /* Command::LUT_WW is an opcode, even beside a table called LUT_WW. */
        g_autofree char *prefix = g_strndup(name, bare - name);
        value = find_global(self, NULL, bare);
        if (value != NULL && value->kind == LUT_VALUE_ARRAY &&
            lut_names_has(prefix, "command commands cmd instruction reg register op opcode"))
            value = NULL;
    }
    return lut_machine_recall(self, value != NULL ? *value : undefined(self, name));
}

LutValue lut_variables_get_member(LutMachine *self, const char *owner, const char *name)
{
    const LutValue *value = owner != NULL ? find_global(self, owner, name) : NULL;
    if (value == NULL && !lut_names_has(owner, "command commands cmd reg register registers"))
        value = find_global(self, ".", name);
    return lut_machine_recall(self, value != NULL ? *value : undefined(self, name));
}

static void put_global(LutMachine *self, const char *key, LutValue value)
{
    const char *bare = lut_name_bare(key) + (*key == '.');
    gboolean first_value = self->run == 0 || self->prelude;
    if (first_value && value.kind != LUT_VALUE_ARRAY &&
        g_hash_table_contains(self->code->changed, bare)) {
        gboolean known = lut_value_is_number(value) || (value.doubts & LUT_DOUBT_DEFAULT) != 0;
        value = (LutValue){.doubts = known ? LUT_DOUBT_DEFAULT : 0, .number = value.number};
        value.name = bare;
    } else if (first_value && value.kind == LUT_VALUE_NUMBER) {
        value.name = bare;
    }
    GHashTable *table = self->run == 0 ? self->globals : self->overlay;
    LutValue *slot = g_hash_table_lookup(table, key);
    if (slot == NULL) {
        slot = lut_machine_alloc(self, sizeof(LutValue));
        g_hash_table_insert(table, (gpointer)key, slot);
    }
    *slot = value;
    self->frame->n_changes += value.kind != LUT_VALUE_UNKNOWN;
}

void lut_variables_set_member(LutMachine *self, const char *name, LutValue value)
{
    if (self->frame->owner != NULL)
        put_global(self, lut_code_printf(self->code, "%s::%s", self->frame->owner, name), value);
    if (self->code->language == LUT_LANGUAGE_C)
        put_global(self, name, value);
    put_global(self, lut_code_printf(self->code, ".%s", name), value);
}

void lut_variables_declare(LutMachine *self, const char *name, LutValue value)
{
    LutFrame *frame = self->frame;
    if (frame->scope == NULL) {
        LutVariable *variable = find_local(self, name);
        if (variable == NULL) {
            variable = lut_machine_alloc(self, sizeof(LutVariable));
            *variable = (LutVariable){name, .next = frame->variables};
            frame->variables = variable;
        }
        variable->value = value;
        frame->n_changes += value.kind != LUT_VALUE_UNKNOWN;
    } else if (frame->owner == NULL || lut_name_bare(name) != name) {
        put_global(self, name, value);
    } else {
        lut_variables_set_member(self, name, value);
        if (self->code->language == LUT_LANGUAGE_RUST)
            put_global(self, name, value);
    }
}

void lut_variables_set(LutMachine *self, const char *name, LutValue value)
{
    LutCode *code = self->code;
    gboolean shared =
        code->language == LUT_LANGUAGE_C ||
        (code->language == LUT_LANGUAGE_PYTHON && g_hash_table_contains(code->changed, name) &&
         find_global(self, NULL, name) != NULL);
    if (!shared || self->frame->scope != NULL || find_local(self, name) != NULL)
        lut_variables_declare(self, name, value);
    else if (code->language == LUT_LANGUAGE_C)
        lut_variables_set_member(self, name, value);
    else
        put_global(self, name, value);
}

static void add_table(LutMachine *self, const char *name, LutValue array, guint line)
{
    LutFoundTable *table = lut_found_table_new(name, line);
    table->original = array.array->items[array.offset].table;
    for (guint i = 0; i < array.length; i++) {
        LutValue *item = &array.array->items[array.offset + i];
        guint8 byte = item->number;
        gboolean fits = lut_value_is_number(*item) && item->number >= -128 && item->number < 256;
        if (!fits && table->unknown == NULL)
            table->unknown = item->name != NULL ? item->name : "";
        g_byte_array_append(table->bytes, &byte, 1);
        if (item->table != table->original)
            table->original = NULL;
        if (item->table == NULL)
            item->table = table;
    }
    table->blob = lut_blob_read(array, line);
    lut_machine_spend(self, table->blob != NULL ? table->blob->len * STEPS_PER_TABLE : 0);
    g_ptr_array_add(self->tables, table);
}

/* Rows of commands, or of such lists by temperature. */
static gboolean add_rows(LutMachine *self, const char *name, LutValue array, guint line)
{
    GArray *blob = lut_blob_read(array, line);
    GArray *ranges = blob == NULL ? lut_blob_read_ranges(array, line) : NULL;
    lut_machine_spend(self, array.length * STEPS_PER_TABLE * (ranges != NULL ? 32 : 1));
    if (blob == NULL && ranges == NULL)
        return FALSE;
    LutFoundTable *table = lut_found_table_new(name, line);
    table->blob = blob;
    table->ranges = ranges;
    g_ptr_array_add(self->tables, table);
    return TRUE;
}

static gboolean is_stage(LutValue row)
{
    gboolean plain = row.length == LUT_STAGE_BYTES;
    for (guint i = 0; plain && i < row.length; i++)
        plain = row.array->items[row.offset + i].kind != LUT_VALUE_ARRAY;
    return plain;
}

static void register_value(LutMachine *self, const char *name, LutValue value, guint line,
                           guint depth)
{
    if (value.length == 0 || !lut_machine_spend(self, STEPS_PER_TABLE + value.length))
        return;
    const LutValue *items = value.array->items + value.offset, *keys = value.array->keys;
    guint n_arrays = 0, n_rows = 0;
    for (guint i = 0; i < value.length; i++) {
        n_arrays += items[i].kind == LUT_VALUE_ARRAY;
        n_rows += is_stage(items[i]);
    }
    /* The last row of VCOM may be its two extra bytes. */
    gboolean in_stages =
        n_rows > 0 && n_rows + (items[value.length - 1].length == 2) == value.length;
    if (n_arrays == value.length && n_rows == 0 && add_rows(self, name, value, line))
        return;
    if (keys == NULL ? n_arrays == 0 || in_stages : is_stage(value)) {
        /* Rows of one stage each are one table. */
        LutValue flat = lut_value_flatten(self, value);
        if (flat.length > 0)
            add_table(self, name, flat, line);
        for (guint i = 0; flat.length > 0 && i < value.length; i++)
            for (guint j = 0; j < items[i].length; j++)
                items[i].array->items[items[i].offset + j].table = flat.array->items->table;
        return;
    }
    for (guint i = 0; i < value.length && depth < MAX_TABLE_DEPTH; i++) {
        const char *key = keys != NULL ? keys[value.offset + i].name : NULL;
        LutValue item = items[i];
        if (key != NULL && item.kind == LUT_VALUE_NUMBER && lut_names_opcode(key) >= 0)
            item = lut_eval_bytes(self, &(guint8){item.number}, 1);
        if (item.kind != LUT_VALUE_ARRAY)
            continue;
        g_autofree char *path = key != NULL ? g_strdup_printf("%s.%.60s", name, key)
                                            : g_strdup_printf("%s[%u]", name, i);
        register_value(self, path, item, line, depth + 1);
    }
}

void lut_variables_register(LutMachine *self, const LutNode *node, const char *name, LutValue value)
{
    if (value.kind == LUT_VALUE_ARRAY && value.length > 0 &&
        g_hash_table_add(self->registered, (gpointer)node))
        register_value(self, lut_name_bare(name), value, node->line, 0);
}
