#include "lib/lut-waveform.h"

#include "lib/lut-words.h"

static void apply_commands(LutRegisters *registers, const GPtrArray *commands)
{
    for (guint i = 0; i < commands->len; i++) {
        const LutCommand *command = commands->pdata[i];
        lut_registers_write(registers, command->opcode, command->data, command->size);
    }
}

static void apply_source(const LutController *controller, LutSource source, LutRegisters *registers)
{
    guint values = controller->source_values[source];
    if ((values & 1U << lut_registers_get(registers, controller->source_field)) == 0)
        lut_registers_set(registers, controller->source_field, g_bit_nth_lsf(values, -1));
}

static void apply_backups(const LutProject *self, LutRegisters *registers)
{
    for (guint i = 0; i < self->backups->len; i++) {
        const LutBackup *backup = lut_project_backup(self, i);
        const LutBackupSlot *slot = lut_otp_map_backup(self->panel->controller->map, backup->slot);
        if (slot == NULL)
            continue;
        lut_registers_set(registers, slot->is_range, 0);
        lut_registers_set(registers, slot->target, backup->replaces + 1);
    }
}

/* The code that @segment asks for, or -1. */
static gint chosen_code(const LutSetting *setting, const LutSegment *segment, LutSettingId id)
{
    gint code = segment->codes[id], value = segment->values[id];
    if (code >= 0 && (guint)code < setting->n_codes &&
        (value == LUT_UNSET || lut_setting_value(setting, code) == value))
        return code;
    return lut_setting_code(setting, value);
}

static void apply_segment(const LutProject *self, const LutSegment *segment,
                          LutRegisters *registers)
{
    const LutController *controller = self->panel->controller;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutRegister *reg = lut_controller_table(controller, self->mode, id);
        if (reg != NULL)
            lut_table_encode(id == LUT_TABLE_BORDER ? &self->border : &segment->tables[id],
                             controller->codec, lut_controller_n_stages(controller, self->mode, id),
                             registers->bytes[reg->opcode]);
    }
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        const LutSetting *setting = &controller->settings[id];
        gint code = chosen_code(setting, segment, id);
        if (code < 0 || !lut_controller_has_setting(controller, self->mode, id))
            continue;
        lut_registers_set(registers, setting->field, code);
        lut_registers_set(registers, setting->enable, 1);
    }
}

void lut_project_registers(const LutProject *self, const LutSegment *segment, LutSource source,
                           LutRegisters *registers)
{
    const LutController *controller = self->panel->controller;
    lut_controller_reset_registers(controller, registers);
    apply_commands(registers, self->panel->setup);
    if (source == LUT_SOURCE_OTP)
        apply_commands(registers, self->panel->otp_setup);
    apply_commands(registers, self->registers);
    lut_registers_set(registers, controller->mode_field, controller->modes[self->mode].select);
    apply_source(controller, source, registers);
    apply_backups(self, registers);
    if (segment != NULL)
        apply_segment(self, segment, registers);
}

void lut_waveform_from_registers(LutWaveform *self, const LutController *controller,
                                 const LutRegisters *registers)
{
    *self = (LutWaveform){
        .controller = controller,
        .mode = lut_controller_mode(controller, registers),
        .polarity = lut_registers_get(registers, controller->polarity_field),
    };
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        const LutSetting *setting = &controller->settings[id];
        self->values[id] = lut_setting_value(setting, lut_registers_get(registers, setting->field));
    }
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutRegister *reg = lut_controller_table(controller, self->mode, id);
        if (reg != NULL)
            lut_table_decode(&self->tables[id], controller->codec,
                             lut_controller_n_stages(controller, self->mode, id),
                             registers->bytes[reg->opcode]);
    }
}

void lut_project_waveform(const LutProject *self, const LutSegment *segment, LutWaveform *waveform)
{
    LutRegisters registers;
    lut_project_registers(self, segment, LUT_SOURCE_REGISTERS, &registers);
    lut_waveform_from_registers(waveform, self->panel->controller, &registers);
}

void lut_segment_set_code(LutSegment *segment, const LutController *controller, LutSettingId id,
                          guint code)
{
    const LutSetting *setting = &controller->settings[id];
    segment->values[id] = lut_setting_value(setting, code);
    segment->codes[id] =
        lut_setting_code(setting, segment->values[id]) == (gint)code ? LUT_UNSET : (gint)code;
}

/* The frame at which @table reaches a level byte of FF, or G_MAXUINT. */
static guint stop_frame(const LutTable *table)
{
    guint frame = 0;
    for (guint i = 0, n = lut_table_n_live(table); i < n; i++) {
        if (lut_stage_is_all_extra(&table->stages[i]))
            return frame;
        frame += lut_stage_frames(&table->stages[i]) * table->stages[i].repeat;
    }
    return G_MAXUINT;
}

guint lut_waveform_frames(const LutWaveform *self)
{
    guint frames = 0;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        frames = MAX(frames, lut_table_frames(&self->tables[id]));
    for (LutTableId id = 0; id < LUT_TABLE_BORDER && self->controller->all_extra_stops; id++)
        frames = MIN(frames, stop_frame(&self->tables[id]));
    return frames;
}

guint64 lut_waveform_time_us(const LutWaveform *self, guint64 frames)
{
    gint rate = self->values[LUT_SETTING_RATE];
    return rate > 0 ? (frames * 1000000000 + rate / 2) / rate : 0;
}

char *lut_waveform_format_time(const LutWaveform *self)
{
    guint frames = lut_waveform_frames(self);
    gint rate = self->values[LUT_SETTING_RATE];
    if (rate <= 0)
        return g_strdup_printf("%u frame%s at an undefined rate", frames, lut_plural(frames));
    return g_strdup_printf("%u frame%s at %s Hz, %" G_GUINT64_FORMAT " ms", frames,
                           lut_plural(frames), lut_milli(rate).text,
                           (lut_waveform_time_us(self, frames) + 500) / 1000);
}
