#include "lib/lut-registers.h"

#include <string.h>

const LutField *lut_register_field(const LutRegister *self, const char *name)
{
    for (guint i = 0; self != NULL && i < self->n_fields; i++)
        if (g_str_equal(self->fields[i].name, name))
            return &self->fields[i];
    return NULL;
}

void lut_registers_write(LutRegisters *self, guint8 opcode, const guint8 *data, gsize size)
{
    if (size > 0)
        memcpy(self->bytes[opcode], data, MIN(size, LUT_MAX_REGISTER_SIZE));
}

guint lut_registers_get(const LutRegisters *self, const LutField *field)
{
    return field != NULL ? lut_bits_get(&field->bits, self->bytes[field->opcode]) : 0;
}

void lut_registers_set(LutRegisters *self, const LutField *field, guint value)
{
    if (field != NULL)
        lut_bits_set(&field->bits, self->bytes[field->opcode], value);
}
