#include "lib/lut-commands.h"

static void lut_command_free(gpointer data)
{
    LutCommand *self = data;
    g_free(self->data);
    g_free(self);
}

GPtrArray *lut_commands_new(void)
{
    return g_ptr_array_new_with_free_func(lut_command_free);
}

GPtrArray *lut_commands_copy(const GPtrArray *commands)
{
    GPtrArray *copy = lut_commands_new();
    for (guint i = 0; i < commands->len; i++) {
        LutCommand *command = g_memdup2(commands->pdata[i], sizeof(LutCommand));
        command->data = g_memdup2(command->data, command->size);
        g_ptr_array_add(copy, command);
    }
    return copy;
}

LutCommand *lut_commands_add(GPtrArray *commands, guint8 opcode, const guint8 *data, gsize size)
{
    LutCommand *command = g_new0(LutCommand, 1);
    command->opcode = opcode;
    command->data = g_memdup2(data, size);
    command->size = size;
    g_ptr_array_add(commands, command);
    return command;
}

LutCommand *lut_commands_find(const GPtrArray *commands, guint8 opcode)
{
    for (guint i = commands->len; i-- > 0;) {
        LutCommand *command = commands->pdata[i];
        if (command->opcode == opcode)
            return command;
    }
    return NULL;
}

LutCommand *lut_commands_set(GPtrArray *commands, guint8 opcode, const guint8 *data, gsize size)
{
    LutCommand *command = lut_commands_find(commands, opcode);
    if (command == NULL)
        return lut_commands_add(commands, opcode, data, size);
    guint8 *copy = g_memdup2(data, size);
    g_free(command->data);
    command->data = copy;
    command->size = size;
    return command;
}
