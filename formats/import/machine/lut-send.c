/* What a call to a sending function puts on the wire, judged by its name and its arguments. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define STEPS_PER_COMMAND 32

static void finish_write(LutMachine *self, LutWrite *write)
{
    write->patched = write->table != NULL && write->table->patch_run == self->run;
}

static void add_write(LutMachine *self, LutWrite write)
{
    if (self->muted > 0 || !lut_machine_spend(self, STEPS_PER_COMMAND))
        return;
    write.frame = self->frame;
    finish_write(self, &write);
    g_array_append_val(self->writes, write);
    self->n_bytes++;
    self->n_refreshes += write.opcode == LUT_OPCODE_REFRESH;
}

static void send_command(LutMachine *self, LutValue opcode, guint line)
{
    LutWrite write;
    lut_blob_start(&write, opcode, line);
    add_write(self, write);
    self->n_from_table += opcode.table != NULL;
    self->dc = 1;
}

static LutWrite *open_write(LutMachine *self)
{
    self->n_bytes += self->muted == 0;
    return self->muted == 0 && self->writes->len > 0
               ? &g_array_index(self->writes, LutWrite, self->writes->len - 1)
               : NULL;
}

static void send_byte(LutMachine *self, LutValue byte)
{
    LutWrite *write = open_write(self);
    if (write == NULL)
        return;
    if (self->left_defaults && byte.kind == LUT_VALUE_UNKNOWN)
        byte.doubts &= ~LUT_DOUBT_DEFAULT;
    /* Any number of zeros after a table only fill its register. */
    if (self->vague > 0 && byte.kind == LUT_VALUE_NUMBER && byte.number == 0 &&
        byte.table == NULL && !write->unsized && lut_write_is_lut(write))
        return;
    if (self->vague > 0) {
        byte = lut_value_derive(self, byte, NULL);
        write->unsized = TRUE;
    }
    lut_blob_append(write, byte);
    finish_write(self, write);
    self->n_from_table += byte.table != NULL;
}

void lut_send_unknown(LutMachine *self, LutValue what)
{
    self->vague++;
    LutWrite *write = open_write(self);
    if (write != NULL && write->unknown == NULL)
        write->unknown = what.name;
    send_byte(self, what);
    self->vague--;
}

static void send_array(LutMachine *self, LutValue array, gint64 count)
{
    for (gint64 i = 0; i < MIN(count, LUT_MACHINE_MAX_ITEMS) && lut_machine_spend(self, 1); i++)
        send_byte(self, lut_value_item(self, array, i));
}

static void send_repeated(LutMachine *self, LutValue byte, LutValue count)
{
    if (!lut_value_is_number(count) && !(lut_value_is_number(byte) && byte.number == 0))
        lut_send_unknown(self, count);
    for (gint64 i = 0; lut_value_is_number(count) && i < MIN(count.number, LUT_WRITE_MAX_SIZE); i++)
        send_byte(self, byte);
    lut_machine_spend(self, LUT_WRITE_MAX_SIZE / 8);
}

/* The arguments of a call, without those that stand for no bytes. */
typedef struct {
    const char *function;
    guint n;
    LutValue at[LUT_MACHINE_MAX_ARGUMENTS];
} Payload;

/* @role is the name of its parameter, or NULL. */
static gboolean is_handle(const LutCall *call, guint index, const char *role)
{
    LutValue value = call->values[index];
    if (call->n == 1)
        return FALSE;
    if (role != NULL && strlen(role) > 1 && lut_names_is_handle(role))
        return TRUE;
    if (value.kind == LUT_VALUE_ARRAY)
        return index == 0 && value.array->keys != NULL && value.length != LUT_STAGE_BYTES;
    return value.kind == LUT_VALUE_UNKNOWN && !value.derived && lut_names_is_handle(value.name) &&
           lut_names_opcode(value.name) < 0;
}

static void gather(Payload *payload, const LutCall *call, const LutFunction *function)
{
    const LutNode *parameter = function != NULL ? function->parameters : NULL;
    gboolean only_numbers = TRUE, has_null = FALSE;
    for (guint i = 1; i < call->n; i++)
        only_numbers &= call->values[i].kind == LUT_VALUE_NUMBER;
    for (guint i = 0; i < call->n; i++) {
        LutValueKind kind = call->values[i].kind;
        const char *role =
            call->keywords[i] == NULL && parameter != NULL ? parameter->text : call->keywords[i];
        parameter = parameter != NULL ? parameter->next : NULL;
        /* As in command(opcode, 2, a, b). */
        gboolean counts_others = only_numbers && i + 1 < call->n && lut_names_is_length(role);
        has_null |= kind == LUT_VALUE_NONE && payload->n > 0;
        if (!is_handle(call, i, role) && !counts_others && kind != LUT_VALUE_BOOLEAN &&
            kind != LUT_VALUE_NONE && kind != LUT_VALUE_STRING)
            payload->at[payload->n++] = call->values[i];
    }
    /* command(opcode, NULL, 0) has no data. */
    if (has_null && payload->n == 2 && payload->at[1].kind == LUT_VALUE_NUMBER)
        payload->n--;
}

/* An array, with its length after it or else before it, and then perhaps a number of zeros. */
static void send_buffer(LutMachine *self, const Payload *payload, guint first, guint position)
{
    LutValue array = lut_value_flatten(self, payload->at[position]);
    LutValue length = position + 1 < payload->n ? payload->at[position + 1]
                      : position > first        ? payload->at[position - 1]
                                                : lut_value_number(array.length);
    if (array.kind != LUT_VALUE_ARRAY || length.kind == LUT_VALUE_ARRAY) {
        lut_send_unknown(self, lut_value_unknown(NULL));
        return;
    }
    if (!lut_value_is_number(length))
        array.doubts |= LUT_DOUBT_LENGTH;
    send_array(self, array, lut_value_is_number(length) ? length.number : array.length);
    if (position + 2 < payload->n && lut_names_has(payload->function, "pgm"))
        send_repeated(self, lut_value_number(0), payload->at[position + 2]);
}

static void send_data(LutMachine *self, const Payload *payload, guint first)
{
    for (guint i = first; i < payload->n; i++) {
        if (payload->at[i].kind == LUT_VALUE_ARRAY) {
            send_buffer(self, payload, first, i);
            return;
        }
    }
    if (payload->n == first + 2 &&
        lut_names_has(payload->function, "times repeat repeated fill pattern")) {
        send_repeated(self, payload->at[first], payload->at[first + 1]);
        return;
    }
    for (guint i = first; i < payload->n; i++) {
        LutValue value = payload->at[i];
        /* An unknown that stands alone may be one byte or a table. */
        gboolean one_byte = lut_value_is_number(value) || (value.doubts & LUT_DOUBT_DEFAULT) != 0 ||
                            (value.derived && payload->n == 1 && self->n_loops > 0);
        (one_byte ? send_byte : lut_send_unknown)(self, value);
    }
}

static gboolean send_blobs(LutMachine *self, const LutCall *call)
{
    /* The first is the start sequence; a later one powers down. */
    for (guint i = 0; i < call->n; i++) {
        LutValue array = call->values[i];
        if (array.kind != LUT_VALUE_ARRAY || !lut_machine_spend(self, array.length))
            continue;
        g_autoptr(GArray) writes = lut_blob_read(array, call->node->line);
        for (guint j = 0; writes != NULL && j < writes->len; j++)
            add_write(self, g_array_index(writes, LutWrite, j));
        if (writes != NULL)
            return TRUE;
    }
    return FALSE;
}

static void send_command_and_data(LutMachine *self, Payload *payload, guint line)
{
    LutValue first = payload->at[0];
    if (first.kind != LUT_VALUE_ARRAY) {
        send_command(self, first, line);
        send_data(self, payload, 1);
        return;
    }
    /* The opcode is the first byte of the buffer. */
    send_command(self, lut_value_item(self, first, 0), line);
    gboolean has_length = payload->n > 1 && payload->at[1].kind != LUT_VALUE_ARRAY;
    if (has_length)
        payload->at[1] = lut_eval_operator(self, "-", payload->at[1], lut_value_number(1));
    payload->at[0] = lut_value_slice(first, 1, first.length);
    if (first.length > 1)
        send_data(self, payload, 0);
    else if (payload->n > 1U + has_length && payload->at[1 + has_length].kind != LUT_VALUE_NUMBER &&
             !lut_names_is_constant(payload->at[1 + has_length].name))
        send_data(self, payload, 1 + has_length);
}

/* write(CMD_PLL, 0x3C) and write(0x20, table), from a function whose name does not say so. */
static gboolean starts_with_opcode(const Payload *payload)
{
    LutValue first = payload->at[0];
    gint named =
        first.derived || !lut_names_is_constant(first.name) ? -1 : lut_names_opcode(first.name);
    if (first.kind == LUT_VALUE_UNKNOWN)
        return named >= 0;
    if (first.kind != LUT_VALUE_NUMBER || lut_names_has(first.name, "spi port channel bus"))
        return FALSE;
    return named == first.number || (payload->n > 1 && payload->at[1].kind == LUT_VALUE_ARRAY);
}

/* In command(panel, 0x30, 0x3C) the variable is the device, whatever its name. */
static void drop_device(Payload *payload)
{
    LutValue first = payload->at[0];
    if (payload->n < 2 || first.kind != LUT_VALUE_UNKNOWN || first.derived ||
        lut_names_is_constant(first.name) ||
        lut_names_has(first.name, "c cmd command reg register op opcode code addr address index"))
        return;
    LutValue second = payload->at[1];
    if (second.kind == LUT_VALUE_NUMBER ||
        (lut_names_is_constant(second.name) && lut_names_opcode(second.name) >= 0))
        memmove(payload->at, payload->at + 1, --payload->n * sizeof first);
}

gboolean lut_send_names_opcode(const LutCall *call)
{
    Payload payload = {call->name};
    gather(&payload, call, NULL);
    return payload.n > 0 && lut_names_is_constant(payload.at[0].name) &&
           starts_with_opcode(&payload);
}

gboolean lut_send_call(LutMachine *self, const LutCall *call, LutCallKind kind,
                       const LutFunction *function)
{
    if (kind == LUT_CALL_OTHER && (self->in_sender > 0 || send_blobs(self, call)))
        return TRUE;
    Payload payload = {call->name};
    gather(&payload, call, function);
    if (payload.n == 0)
        return FALSE;
    if (kind == LUT_CALL_COMMAND)
        drop_device(&payload);
    if (kind == LUT_CALL_OTHER) {
        /* Only a LUT shows that a function of any name sends. */
        LutWrite write;
        lut_blob_start(&write, payload.at[0], 0);
        if (payload.n < 2 || !lut_opcode_is_lut(write.opcode) ||
            payload.at[1].length < LUT_STAGE_BYTES)
            return FALSE;
    } else if (kind == LUT_CALL_WRITE && self->in_sender > 0) {
        return FALSE;
    }
    if (kind != LUT_CALL_DATA && payload.at[0].kind == LUT_VALUE_ARRAY && send_blobs(self, call))
        return TRUE;
    if (kind == LUT_CALL_DATA ||
        (kind == LUT_CALL_WRITE && !starts_with_opcode(&payload) && self->dc == 1))
        send_data(self, &payload, 0);
    else if (kind != LUT_CALL_WRITE || self->dc == 0 || starts_with_opcode(&payload))
        send_command_and_data(self, &payload, call->node->line);
    else
        return FALSE;
    return TRUE;
}

gboolean lut_send_pin(LutMachine *self, const LutCall *call)
{
    const LutNode *first = call->node->b;
    gboolean names_pin = lut_names_is_dc(call->name) || lut_names_is_dc(call->receiver);
    for (const LutNode *node = first;
         node != NULL && node->next != NULL && node != first->next->next; node = node->next)
        names_pin |= node->kind != LUT_NODE_BYTES && node->kind != LUT_NODE_STRING &&
                     lut_names_is_dc(node->text);
    if (!names_pin || lut_names_has(call->name, "init mode dir direction function setup config"))
        return names_pin;
    LutValue level = call->n > 0 ? call->values[call->n - 1] : lut_value_unknown(call->name);
    if (lut_value_is_number(level))
        self->dc = level.number != 0;
    else if (lut_names_has(level.name, "low off clr clear reset cmd command 0"))
        self->dc = 0;
    else
        self->dc = lut_names_has(level.name, "high on set data 1") ? 1 : -1;
    return TRUE;
}
