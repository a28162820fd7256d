#include "formats/lut-profile-reader.h"

#include <string.h>

#define MAX_LIST 256

gpointer lut_reader_alloc(LutProfileReader *r, gsize count, gsize size)
{
    gpointer memory = g_malloc0_n(MAX(count, 1), size);
    g_ptr_array_add(r->memory, memory);
    return memory;
}

const char *lut_reader_keep(LutProfileReader *r, const char *string)
{
    char *copy = g_strdup(string != NULL ? string : "");
    g_ptr_array_add(r->memory, copy);
    return copy;
}

gboolean lut_reader_ok(const LutProfileReader *r)
{
    for (guint i = 0; i < r->documents->len; i++)
        if (!lut_json_ok(r->documents->pdata[i]))
            return FALSE;
    return TRUE;
}

const cJSON *lut_reader_top(LutProfileReader *r, const char *key, gboolean required)
{
    const cJSON *node = NULL;
    for (guint i = 0; i < r->documents->len && node == NULL; i++) {
        r->json = r->documents->pdata[i];
        node = lut_json_get(lut_json_root(r->json), key);
    }
    if (node != NULL && !cJSON_IsNull(node))
        return node;
    r->json = r->documents->pdata[0];
    if (required)
        lut_json_error(r->json, lut_json_root(r->json), "the key \"%s\" is missing", key);
    return NULL;
}

static const char *const *read_strings(LutProfileReader *r, const cJSON *node)
{
    const cJSON *list = lut_json_array(r->json, node, 0, MAX_LIST), *item;
    const char **strings = lut_reader_alloc(r, cJSON_GetArraySize(list) + 1, sizeof(char *));
    guint count = 0;
    cJSON_ArrayForEach (item, list)
        strings[count++] = lut_reader_keep(r, lut_json_string(r->json, item));
    return strings;
}

const cJSON *lut_reader_group(LutProfileReader *r, const char *name, gboolean required,
                              const char *const *keys)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "basis", "source", "assumed", NULL);
    g_strv_builder_addv(builder, (const char **)keys);
    g_auto(GStrv) all_keys = g_strv_builder_end(builder);
    const cJSON *node = lut_reader_top(r, name, required);
    const cJSON *group = lut_json_object(r->json, node, (const char *const *)all_keys);
    if (group == NULL)
        return NULL;

    gint basis = lut_json_choice(r->json, lut_json_need(r->json, group, "basis"), lut_basis_names);
    const cJSON *source = lut_json_need(r->json, group, "source");
    if (g_strcmp0(lut_json_string(r->json, source), "") == 0)
        lut_json_error(r->json, source, "say where these facts come from");
    r->info->groups[r->info->n_groups++] = (LutFactGroup){
        .name = name,
        .basis = basis >= 0 ? basis : LUT_BASIS_ASSUMED,
        .source = lut_reader_keep(r, cJSON_GetStringValue(source)),
        .assumed = read_strings(r, lut_json_get(group, "assumed")),
    };
    return group;
}

guint lut_reader_uint(LutProfileReader *r, const cJSON *object, const char *key, guint min,
                      guint max)
{
    guint value = min;
    lut_json_uint(r->json, lut_json_need(r->json, object, key), min, max, &value);
    return value;
}

guint8 lut_reader_byte(LutProfileReader *r, const cJSON *node)
{
    g_autoptr(GByteArray) bytes = lut_json_bytes(r->json, node, 1, 1);
    return bytes != NULL ? bytes->data[0] : 0;
}

const LutRegister *lut_reader_register(LutProfileReader *r, const LutController *controller,
                                       const cJSON *node)
{
    const char *name = lut_json_string(r->json, node);
    const LutRegister *reg = name != NULL ? lut_controller_register(controller, name) : NULL;
    if (name != NULL && reg == NULL)
        lut_json_error(r->json, node, "no register is called \"%.80s\"", name);
    return reg;
}

const LutField *lut_reader_field(LutProfileReader *r, const LutController *controller,
                                 const cJSON *node)
{
    const char *name = lut_json_string(r->json, node);
    if (name == NULL)
        return NULL;
    g_auto(GStrv) parts = g_strsplit(name, ".", 2);
    const LutField *field =
        g_strv_length(parts) == 2 ? lut_controller_field(controller, parts[0], parts[1]) : NULL;
    if (field == NULL)
        lut_json_error(r->json, node, "no field is called \"%.80s\"; write register.field", name);
    return field;
}

static LutField *field_named(LutProfileReader *r, GArray *fields, const char *name)
{
    for (guint i = 0; i < fields->len; i++)
        if (g_str_equal(g_array_index(fields, LutField, i).name, name))
            return &g_array_index(fields, LutField, i);
    g_array_append_vals(fields, &(LutField){.name = lut_reader_keep(r, name)}, 1);
    return &g_array_index(fields, LutField, fields->len - 1);
}

static gboolean read_drawn_byte(LutProfileReader *r, const char *text, guint byte, GArray *fields)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    guint left = 8;
    for (guint i = 0; words[i] != NULL; i++) {
        char *colon = strchr(words[i], ':');
        guint64 width = 1;
        if (colon != NULL && !g_ascii_string_to_unsigned(colon + 1, 10, 1, 8, &width, NULL))
            return FALSE;
        if (colon != NULL)
            *colon = '\0';
        if (width > left || *words[i] == '\0')
            return FALSE;
        left -= width;
        if (g_str_equal(words[i], "-"))
            continue;
        LutBits *bits = &field_named(r, fields, words[i])->bits;
        if (bits->n_slices == LUT_MAX_SLICES || lut_bits_width(bits) + width > 24)
            return FALSE;
        bits->slices[bits->n_slices].byte = byte;
        bits->slices[bits->n_slices].shift = left;
        bits->slices[bits->n_slices++].width = width;
    }
    return left == 0;
}

GArray *lut_reader_layout(LutProfileReader *r, const cJSON *node, guint size, LutCell *drawn)
{
    GArray *fields = g_array_new(FALSE, FALSE, sizeof(LutField));
    const cJSON *bytes = cJSON_IsObject(node) ? node : lut_json_array(r->json, node, 0, size),
                *item;
    guint64 next = 0;
    cJSON_ArrayForEach (item, bytes) {
        guint64 byte = next;
        const char *text = lut_json_string(r->json, item);
        if (item->string != NULL &&
            (next >= size ||
             !g_ascii_string_to_unsigned(item->string, 10, next, size - 1, &byte, NULL)))
            lut_json_error(r->json, item, "expected ascending decimal offsets below %u", size);
        else if (text != NULL && !read_drawn_byte(r, text, byte, fields))
            lut_json_error(r->json, item,
                           "expected names and widths that add up to 8 bits, such "
                           "as \"-:2 vdh:6\"");
        else if (drawn != NULL)
            drawn[byte] = LUT_CELL_SET;
        next = byte + 1;
    }
    return fields;
}

/* A set-up is sent before every read and refresh, so it must not be able to program. */
static gboolean may_be_set_up(const LutController *controller, const LutRegister *reg)
{
    return reg->kind == LUT_REGISTER_VALUE || reg->kind == LUT_REGISTER_OPAQUE ||
           reg == lut_controller_register(controller, "pon");
}

static void read_command(LutProfileReader *r, const LutController *controller, const cJSON *item,
                         GPtrArray *commands)
{
    g_autoptr(GByteArray) bytes = lut_json_bytes(r->json, item, 1, LUT_MAX_REGISTER_SIZE);
    if (bytes == NULL)
        return;
    const LutRegister *reg = lut_controller_opcode(controller, bytes->data[0]);
    if (reg == NULL)
        lut_json_error(r->json, item, "the controller's profile lists no opcode %02X",
                       bytes->data[0]);
    else if (!may_be_set_up(controller, reg))
        lut_json_error(r->json, item, "%s cannot be part of a set-up", reg->name);
    else if (reg->kind != LUT_REGISTER_OPAQUE && bytes->len - 1 > reg->size)
        lut_json_error(r->json, item, "%s takes at most %u bytes", reg->name, reg->size);
    lut_commands_add(commands, bytes->data[0], bytes->data + 1, bytes->len - 1);
}

const GPtrArray *lut_reader_commands(LutProfileReader *r, const LutController *controller,
                                     const cJSON *node)
{
    GPtrArray *commands = lut_commands_new();
    g_ptr_array_add(r->lists, commands);
    const cJSON *list = lut_json_array(r->json, node, 0, MAX_LIST), *item;
    cJSON_ArrayForEach (item, list) {
        if (commands->len > 0 && g_strcmp0(cJSON_GetStringValue(item), "wait") == 0)
            ((LutCommand *)commands->pdata[commands->len - 1])->wait = TRUE;
        else
            read_command(r, controller, item, commands);
    }
    return commands;
}
