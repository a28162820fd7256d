/* The languages' own functions that tables pass through. A method is a function of its object. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"
#include "formats/lut-hex.h"

typedef struct {
    LutMachine *machine;
    const char *name;
    guint line;
    guint n;
    LutValue at[LUT_MACHINE_MAX_ARGUMENTS + 4]; /* unknown past the last */
} Use;

static LutValue same(const Use *use)
{
    return use->at[0];
}

static LutValue to_byte(const Use *use)
{
    LutValue value = use->at[0];
    if (value.kind == LUT_VALUE_NUMBER)
        value.number &= 0xFF;
    return value;
}

static LutValue copy(const Use *use)
{
    LutValue from = use->at[use->n == 2]; /* array('B', items) */
    if (use->n == 0 || from.kind == LUT_VALUE_NUMBER)
        return lut_value_new_array(use->machine, from.number);
    return lut_value_copy(use->machine, from);
}

static LutValue flatten(const Use *use)
{
    return use->at[0].kind == LUT_VALUE_ARRAY ? lut_value_flatten(use->machine, use->at[0])
                                              : use->at[0];
}

static LutValue first_item(const Use *use)
{
    return use->at[0].kind == LUT_VALUE_ARRAY ? lut_value_item(use->machine, use->at[0], 0)
                                              : use->at[0];
}

static LutValue length(const Use *use)
{
    return use->at[0].kind == LUT_VALUE_ARRAY ? lut_value_number(use->at[0].length)
                                              : lut_value_derive(use->machine, use->at[0], " size");
}

static LutValue bit(const Use *use)
{
    return lut_eval_operator(use->machine, "<<", lut_value_number(1), use->at[0]);
}

static LutValue extreme(const Use *use)
{
    if (use->n != 2 || !lut_value_is_number(use->at[0]) || !lut_value_is_number(use->at[1]))
        return lut_value_derive(use->machine, use->at[lut_value_is_number(use->at[0])], NULL);
    gboolean least = g_ascii_tolower(use->name[1]) == 'i';
    return use->at[(use->at[1].number < use->at[0].number) == least];
}

static LutValue range(const Use *use)
{
    return lut_eval_range(use->machine, use->n > 1 ? use->at[0] : lut_value_number(0),
                          use->at[use->n > 1], use->n > 2 ? use->at[2] : lut_value_number(1));
}

/* enumerate(), zip() and items(). */
static LutValue pairs(const Use *use)
{
    LutMachine *self = use->machine;
    LutValue first = use->at[0], second = use->at[*use->name == 'z'];
    if (first.kind != LUT_VALUE_ARRAY || second.kind != LUT_VALUE_ARRAY || use->n > 2 ||
        (*use->name == 'i' && first.array->keys == NULL))
        return lut_value_derive(self, first.kind != LUT_VALUE_ARRAY ? first : second, "");
    LutValue list = lut_value_new_array(self, 0);
    for (guint i = 0; i < MIN(first.length, second.length); i++) {
        LutValue pair = lut_value_new_array(self, 0), key = lut_value_number(i);
        if (*use->name == 'e' && use->n == 2)
            key = lut_eval_operator(self, "+", key, use->at[1]);
        else if (*use->name != 'e')
            key = *use->name == 'z' ? lut_value_item(self, first, i)
                                    : first.array->keys[first.offset + i];
        lut_value_append(self, &pair, key);
        lut_value_append(self, &pair, lut_value_item(self, second, i));
        lut_value_append(self, &list, pair);
    }
    return list;
}

static LutValue append(const Use *use)
{
    LutValue array = use->at[0];
    gboolean extends = *use->name == 'e';
    (extends ? lut_value_extend : lut_value_append)(
        use->machine, &array, use->machine->vague > 0 ? lut_value_unknown(NULL) : use->at[1]);
    return lut_value_unknown(NULL);
}

static LutValue forget(const Use *use)
{
    lut_value_forget(use->machine, use->at[0], use->line);
    return lut_value_unknown(NULL);
}

/* memcpy(), memset() and their like. */
static LutValue overwrite(const Use *use)
{
    LutMachine *self = use->machine;
    LutValue to = use->at[0], from = use->at[1];
    LutValue count = use->n > 2 ? use->at[2] : lut_value_number(to.length);
    if (to.kind != LUT_VALUE_ARRAY || !lut_value_is_number(count) || self->vague > 0)
        return forget(use);
    if (from.kind == LUT_VALUE_ARRAY)
        from = lut_value_flatten(self, from);
    if (to.length > 0 && lut_value_item(self, to, 0).kind == LUT_VALUE_ARRAY)
        return forget(use);
    for (gint64 i = 0; i < MIN(count.number, to.length) && lut_machine_spend(self, 1); i++)
        lut_value_set_item(self, to, i,
                           from.kind == LUT_VALUE_ARRAY ? lut_value_item(self, from, i) : from,
                           use->line);
    return to;
}

static LutValue from_hex(const Use *use)
{
    LutValue text = use->at[use->n > 0 ? use->n - 1 : 0];
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (text.kind != LUT_VALUE_STRING ||
        !lut_machine_spend(use->machine, (gint64)strlen(text.name)) ||
        !lut_hex_parse(text.name, bytes, NULL))
        return lut_value_unknown(NULL);
    return lut_eval_bytes(use->machine, bytes->data, bytes->len);
}

/* struct.pack(), for big-endian bytes and half-words. */
static LutValue pack(const Use *use)
{
    LutMachine *self = use->machine;
    const char *format = use->at[0].kind == LUT_VALUE_STRING ? use->at[0].name : "";
    gboolean big = *format == '>' || *format == '!';
    format += big;
    if (strnlen(format, use->n) + 1 != use->n || strspn(format, big ? "BH" : "B") + 1 != use->n)
        return lut_value_unknown(NULL);
    LutValue bytes = lut_value_new_array(self, 0);
    for (guint i = 1; i < use->n; i++) {
        if (format[i - 1] == 'H')
            lut_value_append(self, &bytes,
                             lut_eval_operator(self, ">>", use->at[i], lut_value_number(8)));
        lut_value_append(self, &bytes,
                         lut_eval_operator(self, "&", use->at[i], lut_value_number(0xFF)));
    }
    return bytes;
}

static LutValue is_instance(const Use *use)
{
    LutValue value = use->at[0], types = use->at[1], result = {LUT_VALUE_BOOLEAN};
    if (value.kind == LUT_VALUE_UNKNOWN)
        return lut_value_derive(use->machine, value, " type");
    const char *fitting = value.kind == LUT_VALUE_ARRAY ? "list tuple bytes bytearray memoryview"
                          : lut_value_is_number(value)  ? "int"
                                                        : "";
    for (guint i = 0; i < MAX(types.length, 1); i++)
        result.number |= lut_word_in(
            types.length > 0 ? lut_value_item(use->machine, types, i).name : types.name, fitting);
    return result;
}

static LutValue value_or(const Use *use)
{
    return use->at[use->at[0].kind == LUT_VALUE_NONE];
}

/* An option that the caller may give: kwargs.get("name", default). */
static LutValue option(const Use *use)
{
    gint position = use->at[0].kind == LUT_VALUE_ARRAY
                        ? lut_value_find(use->machine, use->at[0], use->at[1])
                        : -1;
    if (position >= 0)
        return lut_value_item(use->machine, use->at[0], position);
    LutValue value = lut_value_unknown(
        use->at[1].kind == LUT_VALUE_STRING ? lut_value_text(use->machine, use->at[1]) : NULL);
    value.doubts = LUT_DOUBT_PARAMETER;
    value.number = lut_value_is_number(use->at[2]) ? use->at[2].number : 0;
    return value.name != NULL ? lut_machine_recall(use->machine, value) : forget(use);
}

static const struct {
    const char *names;
    LutValue (*call)(const Use *use);
} builtins[] = {
    {"const int memoryview Some Ok static_cast reinterpret_cast const_cast uint16_t int16_t "
     "uint32_t "
     "iter into_iter into from copied cloned unwrap as_slice as_ref as_ptr data begin bits address "
     "value pgm_read_ptr",
     same},
    {"uint8_t byte", to_byte},
    {"bytes bytearray list tuple array copy clone to_vec", copy},
    {"concat flatten as_flattened", flatten},
    {"pgm_read_byte pgm_read_byte_near pgm_read_byte_far progmem_read_byte", first_item},
    {"len size ARRAY_SIZE ARRAY_LEN countof COUNT_OF NELEMS", length},
    {"BIT _BV bit", bit},
    {"min max MIN MAX", extreme},
    {"range xrange", range},
    {"enumerate zip items", pairs},
    {"append push push_back extend extend_from_slice", append},
    {"memcpy memcpy_P memmove memset copy_from_slice clone_from_slice fill", overwrite},
    {"insert remove reverse sort clear swap resize truncate iter_mut chunks_mut readinto update",
     forget},
    {"fromhex unhexlify", from_hex},
    {"pack", pack},
    {"isinstance", is_instance},
    {"unwrap_or", value_or},
    {"get pop", option},
};

gboolean lut_builtins_call(LutMachine *self, const LutCall *call, LutValue *result)
{
    for (guint i = 0; i < G_N_ELEMENTS(builtins); i++) {
        if (!lut_word_in(call->name, builtins[i].names))
            continue;
        Use use = {self, call->name, call->node->line};
        if (call->node->a->kind == LUT_NODE_MEMBER &&
            !(call->object.kind == LUT_VALUE_UNKNOWN &&
              lut_word_in(call->receiver,
                          "struct ustruct micropython array bytes bytearray binascii ubinascii")))
            use.at[use.n++] = call->object;
        for (guint j = 0; j < call->n; j++)
            use.at[use.n++] = call->values[j];
        *result = builtins[i].call(&use);
        return TRUE;
    }
    return FALSE;
}
