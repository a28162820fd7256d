#include "formats/lut-commands-text.h"
#include "formats/lut-hex.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-waveform.h"

LutSource lut_project_natural_source(const LutProject *project, const LutSegment *segment)
{
    return project->panel->controller->codec == NULL || segment->raw_size > 0
               ? LUT_SOURCE_OTP
               : LUT_SOURCE_REGISTERS;
}

static void want(gboolean wanted[256], const LutField *field)
{
    if (field != NULL)
        wanted[field->opcode] = TRUE;
}

/* Marks the registers that must be sent, whether or not the panel's set-up has them. */
static void find_wanted(const LutProject *project, const LutSegment *segment, LutSource source,
                        gboolean wanted[256])
{
    const LutController *controller = project->panel->controller;
    const GPtrArray *lists[] = {project->registers, project->panel->otp_setup};
    for (guint i = 0; i < (source == LUT_SOURCE_OTP ? 2U : 1U); i++)
        for (guint j = 0; j < lists[i]->len; j++)
            wanted[((const LutCommand *)lists[i]->pdata[j])->opcode] = TRUE;
    want(wanted, controller->source_field);
    want(wanted, controller->mode_field);
    /* A default block in OTP could otherwise change what the planes mean. */
    want(wanted, controller->polarity_field);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (source == LUT_SOURCE_REGISTERS || segment->values[id] != LUT_UNSET ||
            segment->codes[id] != LUT_UNSET)
            want(wanted, controller->settings[id].field);
    /* No OTP address is known for the remap, so it is sent at every start. */
    for (guint i = 0; controller->map != NULL && i < controller->map->n_backups; i++)
        want(wanted, controller->map->backups[i].target);
}

static LutCommand *add_register(GPtrArray *commands, const LutRegisters *registers,
                                const LutRegister *reg)
{
    return lut_commands_add(commands, reg->opcode, registers->bytes[reg->opcode], reg->size);
}

static void add_wanted(GPtrArray *commands, const LutPanel *panel, const LutRegisters *registers,
                       gboolean wanted[256])
{
    for (guint i = 0; i < panel->controller->n_registers; i++) {
        const LutRegister *reg = &panel->controller->registers[i];
        if (wanted[reg->opcode] && reg->kind == LUT_REGISTER_VALUE &&
            lut_commands_find(panel->setup, reg->opcode) == NULL)
            add_register(commands, registers, reg);
        wanted[reg->opcode] = FALSE;
    }
}

GPtrArray *lut_project_to_commands(const LutProject *project, const LutSegment *segment,
                                   LutSource source)
{
    const LutPanel *panel = project->panel;
    LutRegisters registers;
    gboolean wanted[256] = {FALSE};
    lut_project_registers(project, segment, source, &registers);
    find_wanted(project, segment, source, wanted);

    GPtrArray *commands = lut_commands_new();
    for (guint i = 0; i < panel->setup->len; i++) {
        const LutCommand *command = panel->setup->pdata[i];
        const LutRegister *reg = lut_controller_opcode(panel->controller, command->opcode);
        /* A set-up that powers on by itself must have every voltage in place first. */
        if (reg->kind == LUT_REGISTER_ACTION)
            add_wanted(commands, panel, &registers, wanted);
        LutCommand *added =
            reg->kind == LUT_REGISTER_VALUE
                ? add_register(commands, &registers, reg)
                : lut_commands_add(commands, command->opcode, command->data, command->size);
        added->wait = command->wait;
    }
    add_wanted(commands, panel, &registers, wanted);

    for (LutTableId id = 0; id < LUT_N_TABLES && source == LUT_SOURCE_REGISTERS; id++) {
        const LutRegister *reg = lut_controller_table(panel->controller, project->mode, id);
        if (reg != NULL)
            add_register(commands, &registers, reg);
    }
    return commands;
}

char *lut_project_to_commands_text(const LutProject *project, gint celsius)
{
    const LutSegment *segment = lut_project_segment_at(project, celsius);
    guint index = lut_project_index_at(project, celsius);
    LutSource source = lut_project_natural_source(project, segment);
    g_autoptr(GPtrArray) commands = lut_project_to_commands(project, segment, source);

    GString *text = g_string_new(NULL);
    g_string_printf(text, "# Panel %s, %ssegment %u (%d C)%s\n", project->panel->info.id,
                    segment != lut_project_segment(project, index) ? "the backup of " : "", index,
                    celsius, source == LUT_SOURCE_OTP ? ", waveform from OTP" : "");
    lut_commands_text_append(text, commands);
    return g_string_free(text, FALSE);
}

void lut_project_note_duties(const LutProject *project, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    if (project->backups->len == 0)
        return;
    const LutRegister *remap =
        lut_controller_opcode(controller, controller->map->backups[0].target->opcode);
    LutRegisters registers;
    lut_project_registers(project, NULL, LUT_SOURCE_OTP, &registers);
    g_autofree char *data = lut_hex_format(registers.bytes[remap->opcode], remap->size);
    lut_report_add(report, LUT_SEVERITY_NOTE, "send-remap", "backups",
                   "the OTP does not store the remap: your firmware must send %02Xh with %s after "
                   "every reset, or the backups never run",
                   remap->opcode, data);
}
