/* The pins, the clock, and the way from bytes to commands. */
#include "devices/lut-chip-private.h"
#include "devices/lut-link.h"

#include <string.h>

#define MAX_VIOLATIONS 64
#define RESET_NS LUT_NS_PER_MS
#define UNDRIVEN 0xFF

guint32 lut_chip_noise(const LutChip *self, guint32 a, guint32 b)
{
    /* A GRand would cost 2.5 KB of set-up for each number. */
    guint64 x = self->options.seed;
    const guint32 parts[] = {a, b, 0};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        x = ((x ^ x >> 29) + parts[i] + 1) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    return (guint32)(x >> 32);
}

static void bind_commands(LutChip *self)
{
    const LutChipCommand *groups[] = {lut_chip_power_commands, lut_chip_otp_commands,
                                      lut_chip_display_commands};
    for (guint i = 0; i < G_N_ELEMENTS(groups); i++) {
        for (const LutChipCommand *command = groups[i]; command->mnemonic != NULL; command++) {
            const LutRegister *reg = lut_controller_register(self->controller, command->mnemonic);
            if (reg != NULL)
                self->commands[reg->opcode] = command;
        }
    }
    const LutOtpMap *map = self->controller->map;
    for (guint i = 0; map != NULL && i < map->n_backups; i++) {
        self->commands[map->backups[i].read->opcode] = &lut_chip_read_backup;
        if (map->backups[i].program != NULL)
            self->commands[map->backups[i].program->opcode] = &lut_chip_program_backup;
    }
}

LutChip *lut_chip_new(const LutPanel *panel, const LutChipOptions *options)
{
    guint size = panel->controller->programming.size;
    LutChip *self = g_new0(LutChip, 1);
    g_atomic_ref_count_init(&self->references);
    self->panel = panel;
    self->controller = panel->controller;
    if (options != NULL)
        self->options = *options;
    self->violations = g_ptr_array_new_with_free_func(g_free);
    self->celsius = LUT_ROOM_CELSIUS;
    self->otp = memset(g_malloc(size), LUT_OTP_BLANK, size);
    self->payload = g_malloc(size);
    self->weak_bits = g_array_new(FALSE, FALSE, sizeof(LutChipWeakBit));
    bind_commands(self);
    return self;
}

LutChip *lut_chip_ref(LutChip *self)
{
    g_atomic_ref_count_inc(&self->references);
    return self;
}

void lut_chip_free(LutChip *self)
{
    if (!g_atomic_ref_count_dec(&self->references))
        return;
    g_clear_pointer(&self->glass, lut_chip_glass_free);
    g_ptr_array_unref(self->violations);
    g_array_unref(self->weak_bits);
    g_free(self->planes);
    g_free(self->payload);
    g_free(self->otp);
    g_free(self);
}

const LutPanel *lut_chip_panel(const LutChip *self)
{
    return self->panel;
}

void lut_chip_violate(LutChip *self, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    if (self->violations->len < MAX_VIOLATIONS &&
        !g_ptr_array_find_with_equal_func(self->violations, text, g_str_equal, NULL))
        g_ptr_array_add(self->violations, g_steal_pointer(&text));
}

const GPtrArray *lut_chip_violations(const LutChip *self)
{
    return self->violations;
}

guint lut_chip_get(const LutChip *self, const char *reg, const char *field)
{
    return lut_registers_get(&self->registers, lut_controller_field(self->controller, reg, field));
}

void lut_chip_set(LutChip *self, const char *reg, const char *field, guint value)
{
    lut_registers_set(&self->registers, lut_controller_field(self->controller, reg, field), value);
}

static gboolean is_working(const LutChip *self)
{
    return self->now < self->state.busy_until;
}

gboolean lut_chip_is_busy(const LutChip *self)
{
    if (self->defects & LUT_DEFECT_ABSENT)
        return FALSE;
    return (self->defects & LUT_DEFECT_STUCK_BUSY) ||
           (is_working(self) && self->now >= self->state.busy_from);
}

guint64 lut_chip_ready_at(const LutChip *self)
{
    if (!lut_chip_is_busy(self))
        return self->now;
    return self->defects & LUT_DEFECT_STUCK_BUSY ? LUT_CHIP_NEVER : self->state.busy_until;
}

gboolean lut_chip_was_busy(const LutChip *self)
{
    return self->was_busy || lut_chip_is_busy(self);
}

guint64 lut_chip_now(const LutChip *self)
{
    return self->now;
}

void lut_chip_work(LutChip *self, guint64 ns, void (*finish)(LutChip *self))
{
    self->state.busy_from = self->now;
    self->state.busy_until = self->state.job_end = self->now + ns;
    self->state.finish_job = finish;
}

void lut_chip_advance(LutChip *self, guint64 ns)
{
    LutChipState *state = &self->state;
    guint64 end = self->now + ns;
    self->was_busy |= is_working(self) && end >= state->busy_from;
    if (state->finish_job != NULL && state->job_end <= end) {
        self->now = state->job_end;
        void (*finish)(LutChip *) = state->finish_job;
        state->finish_job = NULL;
        finish(self);
    }
    self->now = end;
}

static void forget(LutChip *self)
{
    lut_chip_abort_burn(self);
    g_clear_pointer(&self->planes, g_free);
    self->state = (LutChipState){0};
    self->was_busy = FALSE;
}

static gboolean is_running(const LutChip *self)
{
    return self->supply && !self->in_reset && !(self->defects & LUT_DEFECT_ABSENT);
}

void lut_chip_restart(LutChip *self)
{
    forget(self);
    if (!is_running(self))
        return;
    lut_controller_reset_registers(self->controller, &self->registers);
    if (lut_chip_bank(self) != NULL)
        lut_controller_load_defaults(self->controller, lut_chip_bank(self), &self->registers);
    lut_chip_work(self, RESET_NS, NULL);
}

void lut_chip_set_supply(LutChip *self, gboolean on)
{
    if (!self->supply == !on)
        return;
    self->supply = on;
    lut_chip_restart(self);
}

void lut_chip_set_reset(LutChip *self, gboolean high)
{
    if (self->in_reset == !high)
        return;
    self->in_reset = !high;
    lut_chip_restart(self);
}

void lut_chip_set_defect(LutChip *self, LutDefect defect, gboolean present)
{
    guint before = self->defects;
    self->defects = present ? before | defect : before & ~(guint)defect;
    if ((before ^ self->defects) & LUT_DEFECT_ABSENT)
        lut_chip_restart(self);
}

void lut_chip_set_celsius(LutChip *self, gint celsius)
{
    self->celsius = celsius;
}

void lut_chip_set_vpp(LutChip *self, guint mv)
{
    self->vpp_mv = mv;
    if (mv > LUT_VPP_MAX_MV && !(self->defects & LUT_DEFECT_ABSENT))
        lut_chip_violate(self, "VPP is above its absolute maximum of %u mV", LUT_VPP_MAX_MV);
    lut_chip_vpp_changed(self);
}

guint lut_chip_vpp_mv(const LutChip *self)
{
    return self->vpp_mv;
}

gboolean lut_chip_has_supply(const LutChip *self)
{
    return self->supply;
}

static gboolean is_status(const LutRegister *reg)
{
    return reg != NULL && g_str_equal(reg->name, "flg");
}

/* Why the chip ignores a command now, or NULL. */
static const char *refusal(const LutChip *self, const LutRegister *reg)
{
    if (!self->supply)
        return "with the supply off";
    if (self->in_reset)
        return "with reset low";
    if (self->state.asleep)
        return "in deep sleep";
    if (is_working(self) && !is_status(reg))
        return self->now < self->state.busy_from ? "during a burn" : "while BUSY is low";
    return reg == NULL ? "is unknown to this controller" : NULL;
}

/* The bytes that the profile gives a command, before any stream. */
static guint n_parameters(const LutRegister *reg)
{
    return reg->kind == LUT_REGISTER_READ ? 0 : reg->size;
}

static void run_if_complete(LutChip *self)
{
    const LutChipCommand *command = self->commands[self->state.reg->opcode];
    if (self->state.n_sent == n_parameters(self->state.reg) && command != NULL &&
        command->run != NULL)
        command->run(self);
}

void lut_chip_command(LutChip *self, guint8 opcode)
{
    LutChipState *state = &self->state;
    const LutRegister *reg = lut_controller_opcode(self->controller, opcode);
    if (state->reg != NULL && state->reg->kind == LUT_REGISTER_ACTION &&
        state->n_sent < state->reg->size)
        lut_chip_violate(self, "command %02Xh (%s) lacks its data byte", state->reg->opcode,
                         state->reg->name);
    state->reg = NULL;
    state->ignoring = TRUE;
    state->n_sent = state->n_read = 0;
    self->was_busy = FALSE;
    if (self->defects & LUT_DEFECT_ABSENT)
        return;
    const char *why = refusal(self, reg);
    if (why != NULL) {
        lut_chip_violate(self, "command %02Xh %s", opcode, why);
        return;
    }
    if (self->vpp_mv >= LUT_VPP_SAFE_MV && !is_status(reg) &&
        !lut_chip_is_program_opcode(self, opcode))
        lut_chip_violate(self, "command %02Xh (%s) while VPP is on", opcode, reg->name);
    state->reg = reg;
    run_if_complete(self);
}

void lut_chip_data(LutChip *self, guint8 byte)
{
    LutChipState *state = &self->state;
    const LutRegister *reg = state->reg;
    if (reg == NULL) {
        if (!state->ignoring && is_running(self))
            lut_chip_violate(self, "a data byte with no command");
        return;
    }
    const LutChipCommand *command = self->commands[reg->opcode];
    guint index = state->n_sent++, size = n_parameters(reg);
    if (index < size) {
        self->registers.bytes[reg->opcode][index] = byte;
        run_if_complete(self);
    } else if (command != NULL && command->stream != NULL) {
        command->stream(self, index - size, byte);
    } else if (index == size && reg->kind != LUT_REGISTER_OPAQUE) {
        lut_chip_violate(self, "command %02Xh (%s) has more than its %u bytes of data", reg->opcode,
                         reg->name, size);
    }
}

gboolean lut_chip_is_answering(const LutChip *self)
{
    return self->state.reg != NULL && self->state.reg->kind == LUT_REGISTER_READ;
}

guint8 lut_chip_read(LutChip *self)
{
    const LutRegister *reg = self->state.reg;
    if (reg == NULL)
        return UNDRIVEN;
    guint index = self->state.n_read++;
    if (!lut_chip_is_answering(self)) {
        if (index == 0)
            lut_chip_violate(self, "command %02Xh (%s) has nothing to read", reg->opcode,
                             reg->name);
        return UNDRIVEN;
    }
    const LutChipCommand *command = self->commands[reg->opcode];
    if (command != NULL && command->answer != NULL)
        return command->answer(self, index);
    return index < reg->size ? self->registers.bytes[reg->opcode][index] : UNDRIVEN;
}
