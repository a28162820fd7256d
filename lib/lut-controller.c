#include "lib/lut-controller.h"

#include <string.h>

const LutRegister *lut_controller_register(const LutController *self, const char *name)
{
    for (guint i = 0; i < self->n_registers; i++) {
        const LutRegister *reg = &self->registers[i];
        if (g_ascii_strcasecmp(reg->name, name) == 0 ||
            (reg->alias != NULL && g_ascii_strcasecmp(reg->alias, name) == 0))
            return reg;
    }
    return NULL;
}

const LutRegister *lut_controller_opcode(const LutController *self, guint8 opcode)
{
    for (guint i = 0; i < self->n_registers; i++)
        if (self->registers[i].opcode == opcode)
            return &self->registers[i];
    return NULL;
}

const LutField *lut_controller_field(const LutController *self, const char *reg, const char *field)
{
    return lut_register_field(lut_controller_register(self, reg), field);
}

void lut_controller_reset_registers(const LutController *self, LutRegisters *registers)
{
    memset(registers, 0, sizeof(*registers));
    for (guint i = 0; i < self->n_registers; i++) {
        const LutRegister *reg = &self->registers[i];
        lut_registers_write(registers, reg->opcode, reg->bytes, reg->size);
    }
}

LutMode lut_controller_mode(const LutController *self, const LutRegisters *registers)
{
    guint select = lut_registers_get(registers, self->mode_field);
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++)
        if (self->modes[mode].present &&
            (self->mode_field == NULL || self->modes[mode].select == select))
            return mode;
    return LUT_MODE_BW;
}

const LutRegister *lut_controller_table(const LutController *self, LutMode mode, LutTableId id)
{
    return id == LUT_TABLE_BORDER ? self->border : self->modes[mode].tables[id];
}

LutTableId lut_controller_table_of(const LutController *self, LutMode mode, guint8 opcode)
{
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutRegister *reg = lut_controller_table(self, mode, id);
        if (reg != NULL && reg->opcode == opcode)
            return id;
    }
    return LUT_TABLE_NONE;
}

guint lut_controller_n_stages(const LutController *self, LutMode mode, LutTableId id)
{
    const LutRegister *reg = lut_controller_table(self, mode, id);
    if (reg == NULL)
        return 0;
    return id == LUT_TABLE_BORDER ? reg->size / self->codec->size : self->modes[mode].n_stages;
}

guint lut_controller_n_tables(const LutController *self, LutMode mode)
{
    guint count = 0;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        count += self->modes[mode].tables[id] != NULL;
    return count;
}

const char *lut_controller_level_letters(const LutController *self, LutTableId id)
{
    return id == LUT_TABLE_VCOM || self->extra_floats ? "0HLF" : "0HLR";
}

gboolean lut_controller_has_setting(const LutController *self, LutMode mode, LutSettingId id)
{
    return self->settings[id].field != NULL && (self->settings[id].modes & 1U << mode) != 0;
}

gboolean lut_controller_load_defaults(const LutController *self, const guint8 *bank,
                                      LutRegisters *registers)
{
    const LutOtpMap *map = self->map;
    if (map->defaults.size == 0 || bank[map->defaults.at] != map->default_key)
        return FALSE;
    for (guint i = 1; i < map->defaults.size; i++)
        lut_registers_set(registers, &map->default_fields[i - 1], bank[map->defaults.at + i]);
    return TRUE;
}

LutMode lut_controller_bank_mode(const LutController *self, const guint8 *bank, LutMode fallback)
{
    LutRegisters registers;
    lut_controller_reset_registers(self, &registers);
    if (!lut_controller_load_defaults(self, bank, &registers))
        return fallback;
    return lut_controller_mode(self, &registers);
}
