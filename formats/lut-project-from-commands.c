#include <string.h>

#include "formats/lut-project-commands.h"
#include "lib/lut-waveform.h"

typedef struct {
    LutProject *project;
    const LutController *controller;
    LutReport *report;
    LutRegisters registers;
    const LutCommand *last[256]; /* by opcode */
} Import;

static void take_command(Import *self, const LutCommand *command)
{
    const LutRegister *reg = lut_controller_opcode(self->controller, command->opcode);
    const char *chip = self->controller->info.name;
    if (reg == NULL) {
        /* The LUT commands of this family of controllers lie here; one of them is a waveform. */
        gboolean is_table = command->opcode >= 0x20 && command->opcode <= 0x29 &&
                            command->size >= 6 && !lut_bits_are_zero(command->data, command->size);
        lut_report_add_at(self->report, is_table ? LUT_SEVERITY_ERROR : LUT_SEVERITY_WARNING,
                          "unknown-command", command->line, 1, "the %s has no command %02Xh%s",
                          chip, command->opcode,
                          is_table ? ": this table is for another controller" : "; it is left out");
        return;
    }
    if (reg->kind != LUT_REGISTER_VALUE && reg->kind != LUT_REGISTER_TABLE)
        return;
    if (command->size > reg->size &&
        !lut_bits_are_zero(command->data + reg->size, command->size - reg->size))
        lut_report_add_at(self->report,
                          reg->kind == LUT_REGISTER_TABLE ? LUT_SEVERITY_ERROR
                                                          : LUT_SEVERITY_WARNING,
                          "too-long", command->line, 1,
                          "%02Xh (%s) takes %u bytes on the %s, but %" G_GSIZE_FORMAT
                          " are given and the rest are not zeros",
                          command->opcode, reg->name, reg->size, chip, command->size);
    lut_registers_write(&self->registers, reg->opcode, command->data,
                        MIN(command->size, reg->size));
}

static gboolean was_sent(const Import *self, const LutField *field)
{
    const LutCommand *command = field != NULL ? self->last[field->opcode] : NULL;
    return command != NULL && command->size > field->bits.slices[0].byte;
}

/* A table with content that @mode would never run, or NULL. */
static const LutRegister *stray_table(const Import *self, LutMode mode)
{
    for (guint i = 0; i < self->controller->n_registers; i++) {
        const LutRegister *reg = &self->controller->registers[i];
        if (reg->kind == LUT_REGISTER_TABLE &&
            lut_controller_table_of(self->controller, mode, reg->opcode) == LUT_TABLE_NONE &&
            !lut_bits_are_zero(self->registers.bytes[reg->opcode], reg->size))
            return reg;
    }
    return NULL;
}

static void take_mode(Import *self)
{
    LutProject *project = self->project;
    const LutField *field = self->controller->mode_field;
    if (was_sent(self, field))
        project->mode = lut_controller_mode(self->controller, &self->registers);
    else if (field != NULL)
        lut_report_add(self->report, LUT_SEVERITY_NOTE, "assumed", NULL,
                       "no panel setting is sent; assumed %s mode", lut_mode_names[project->mode]);

    const LutRegister *stray = stray_table(self, project->mode);
    if (stray != NULL)
        lut_report_add_at(self->report, LUT_SEVERITY_WARNING, "unused-table",
                          self->last[stray->opcode]->line, 1,
                          "the panel setting selects %s mode, which never runs %02Xh (%s); it is "
                          "left out",
                          lut_mode_names[project->mode], stray->opcode, stray->name);
}

static void take_settings(Import *self, LutSegment *segment)
{
    g_autoptr(GString) defaulted = g_string_new(NULL);
    LutRegisters defaults;
    lut_project_registers(self->project, NULL, LUT_SOURCE_REGISTERS, &defaults);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        const LutField *field = self->controller->settings[id].field;
        guint code = lut_registers_get(&self->registers, field);
        if (!lut_controller_has_setting(self->controller, self->project->mode, id))
            continue;
        if (id < LUT_FIRST_OPTION && !was_sent(self, field))
            g_string_append_printf(defaulted, "%s%s", defaulted->len > 0 ? ", " : "",
                                   lut_setting_names[id]);
        else if (id < LUT_FIRST_OPTION || code != lut_registers_get(&defaults, field))
            lut_segment_set_code(segment, self->controller, id, code);
    }
    if (defaulted->len > 0)
        lut_report_add(self->report, LUT_SEVERITY_NOTE, "assumed", NULL,
                       "not sent, so the panel's default applies: %s", defaulted->str);
}

static void take_tables(Import *self, LutSegment *segment)
{
    gboolean any = FALSE;
    for (LutTableId id = 0; id < LUT_N_TABLES; id++) {
        const LutRegister *reg = lut_controller_table(self->controller, self->project->mode, id);
        if (reg == NULL)
            continue;
        any |= self->last[reg->opcode] != NULL;
        lut_table_decode(id == LUT_TABLE_BORDER ? &self->project->border : &segment->tables[id],
                         self->controller->codec, reg->size / self->controller->codec->size,
                         self->registers.bytes[reg->opcode]);
    }
    if (!any && self->controller->codec != NULL)
        lut_report_add(self->report, LUT_SEVERITY_ERROR, "no-tables", NULL,
                       "no LUT command of the %s is sent", self->controller->info.name);
}

static void copy_field(LutRegisters *to, const LutRegisters *from, const LutField *field)
{
    lut_registers_set(to, field, lut_registers_get(from, field));
}

void lut_project_adopt_registers(LutProject *project, const LutRegisters *registers,
                                 LutSource source)
{
    const LutController *controller = project->panel->controller;
    LutRegisters plain;
    g_ptr_array_set_size(project->registers, 0);
    lut_project_registers(project, lut_project_segment(project, 0), source, &plain);
    LutRegisters wanted = *registers;
    copy_field(&wanted, &plain, controller->mode_field);
    copy_field(&wanted, &plain, controller->source_field);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (lut_controller_has_setting(controller, project->mode, id))
            copy_field(&wanted, &plain, controller->settings[id].field);

    for (guint i = 0; i < controller->n_registers; i++) {
        const LutRegister *reg = &controller->registers[i];
        const guint8 *bytes = wanted.bytes[reg->opcode];
        if (reg->kind == LUT_REGISTER_VALUE &&
            memcmp(bytes, plain.bytes[reg->opcode], reg->size) != 0)
            lut_commands_add(project->registers, reg->opcode, bytes, reg->size);
    }
}

/* These belong to one refresh, not to the waveform. */
static gboolean is_per_refresh(const LutController *controller, guint8 opcode)
{
    const LutRegister *reg = lut_controller_opcode(controller, opcode);
    return reg != NULL && g_strv_contains((const char *const[]){"ptl", "pdtm1", "pdtm2", "pdrf",
                                                                "amv", "pgm_cfg", NULL},
                                          reg->name);
}

LutProject *lut_project_from_commands(const LutPanel *panel, const GPtrArray *commands,
                                      LutReport *report)
{
    g_autoptr(LutProject) project = lut_project_new(panel);
    g_autofree Import *self = g_new0(Import, 1);
    self->project = project;
    self->controller = panel->controller;
    self->report = report;
    guint before = lut_report_n_errors(report);

    LutSegment *segment = lut_project_segment(project, 0);
    LutSource source = lut_project_natural_source(project, segment);
    lut_project_registers(project, NULL, source, &self->registers);
    for (guint i = 0; i < commands->len; i++) {
        const LutCommand *command = commands->pdata[i];
        self->last[command->opcode] = command;
    }
    for (guint opcode = 0; opcode < 256; opcode++)
        if (self->last[opcode] != NULL && !is_per_refresh(panel->controller, opcode))
            take_command(self, self->last[opcode]);

    take_mode(self);
    take_settings(self, segment);
    take_tables(self, segment);
    lut_project_adopt_registers(project, &self->registers, source);
    return lut_report_n_errors(report) == before ? g_steal_pointer(&project) : NULL;
}
