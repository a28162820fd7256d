/* Program mode, burning and reading the OTP. */
#include "devices/lut-chip-private.h"

#include <string.h>

/* Longer than most profiles hold VPP, so that a host which does not wait for BUSY is caught. */
#define BURN_NS (LUT_CHIP_BURN_MS * LUT_NS_PER_MS)
#define LATE_BUSY_NS (10 * LUT_NS_PER_MS)

guint lut_chip_n_burns(const LutChip *self)
{
    return self->n_burns;
}

const guint8 *lut_chip_bank(const LutChip *self)
{
    const LutOtpMap *map = self->controller->map;
    gint bank = map != NULL ? lut_otp_bank_in_force(map, self->otp) : -1;
    return bank >= 0 ? self->otp + bank * map->bank_size : NULL;
}

void lut_chip_weaken_bit(LutChip *self, gint address, guint bit, guint pulses)
{
    LutChipWeakBit weak = {address, bit, pulses};
    g_array_append_val(self->weak_bits, weak);
}

/* The bits of @address that the running burn has yet to clear. */
static guint8 wanted_bits(const LutChip *self, guint address)
{
    LutSpan span = self->state.burning;
    return lut_span_contains(span, address) ? self->otp[address] & ~self->payload[address - span.at]
                                            : 0;
}

static void place_weak_bit(const LutChip *self, LutChipWeakBit *weak)
{
    LutSpan span = self->state.burning;
    guint32 seed = weak->bit, lowest = G_MAXUINT32;
    for (guint address = span.at; address < span.at + span.size; address++) {
        for (guint bit = 0, bits = wanted_bits(self, address); bits >> bit != 0; bit++) {
            guint32 rank = lut_chip_noise(self, seed, address * 8 + bit);
            if ((bits >> bit & 1) && rank <= lowest) {
                lowest = rank;
                *weak = (LutChipWeakBit){(gint)address, bit, weak->pulses};
            }
        }
    }
}

static guint8 resisting_bits(const LutChip *self, guint address)
{
    guint8 bits = 0;
    for (guint i = 0; i < self->weak_bits->len; i++) {
        const LutChipWeakBit *weak = &g_array_index(self->weak_bits, LutChipWeakBit, i);
        if (weak->address == (gint)address && weak->pulses > 1)
            bits |= 1U << weak->bit;
    }
    return bits;
}

/* Each bit has its own seeded moment within the burn. */
static void burn_until_now(LutChip *self)
{
    LutSpan span = self->state.burning;
    guint64 elapsed = self->now - self->state.burn_start;
    for (guint address = span.at; address < span.at + span.size; address++) {
        guint8 bits = wanted_bits(self, address);
        if (bits == 0)
            continue;
        for (guint bit = 0; bit < 8 && elapsed < BURN_NS; bit++)
            if (lut_chip_noise(self, self->n_burns, address * 8 + bit) % BURN_NS >= elapsed)
                bits &= ~(1U << bit);
        self->otp[address] &= ~bits | resisting_bits(self, address);
    }
}

guint8 *lut_chip_otp(LutChip *self)
{
    burn_until_now(self);
    return self->otp;
}

void lut_chip_abort_burn(LutChip *self)
{
    burn_until_now(self);
    self->state.burning.size = 0;
}

static void finish_burn(LutChip *self)
{
    LutSpan span = self->state.burning;
    burn_until_now(self);
    for (guint i = 0; i < self->weak_bits->len; i++) {
        LutChipWeakBit *weak = &g_array_index(self->weak_bits, LutChipWeakBit, i);
        if (weak->address != LUT_UNSET && weak->pulses != G_MAXUINT &&
            (wanted_bits(self, weak->address) >> weak->bit & 1))
            weak->pulses--;
    }
    if (span.size > 0 && memcmp(self->otp + span.at, self->payload, span.size) == 0)
        lut_chip_set(self, "pgm_stat", "ver_err", 0);
    self->state.burning.size = 0;
}

static gboolean has_vpp(const LutChip *self)
{
    const LutProgramming *programming = &self->controller->programming;
    if (self->state.internal_vpp)
        return TRUE;
    if (programming->vpp_mv == 0)
        return ABS((gint)self->vpp_mv - LUT_CHIP_VPP_MV) <= LUT_CHIP_VPP_MV / 20;
    return self->vpp_mv >= programming->vpp_min_mv && self->vpp_mv <= programming->vpp_max_mv;
}

void lut_chip_vpp_changed(LutChip *self)
{
    if (self->state.burning.size == 0 || has_vpp(self))
        return;
    lut_chip_violate(self, "VPP left its window before the burn had ended");
    lut_chip_abort_burn(self);
}

static void fill_unwritten_payload(LutChip *self, guint size)
{
    for (guint i = self->state.n_payload; i < size; i++)
        self->payload[i] = (guint8)lut_chip_noise(self, G_MAXUINT32, i);
}

static gboolean can_burn(LutChip *self, LutSpan span)
{
    guint8 opcode = self->state.reg->opcode;
    if (!self->state.program_mode)
        lut_chip_violate(self, "program command %02Xh outside program mode", opcode);
    else if (span.size == 0 || span.at + span.size > self->controller->programming.size)
        lut_chip_violate(self, "program command %02Xh with addresses outside the OTP", opcode);
    else
        return TRUE;
    return FALSE;
}

static void start_burn(LutChip *self, LutSpan span)
{
    LutChipState *state = &self->state;
    gboolean valid = can_burn(self, span);
    lut_chip_set(self, "pgm_stat", "exe_err", !valid);
    lut_chip_set(self, "pgm_stat", "ver_err", valid);
    if (!valid)
        return;
    lut_chip_work(self, BURN_NS, finish_burn);
    if (self->options.busy_after_burn) {
        state->busy_from = state->job_end;
        state->busy_until += LATE_BUSY_NS;
    }
    state->internal_vpp = lut_chip_get(self, "pgm_cfg", "vppsel");
    if (!has_vpp(self)) {
        lut_chip_violate(self, "program command %02Xh with VPP outside its window, at %u mV",
                         state->reg->opcode, self->vpp_mv);
        return;
    }
    if (state->n_payload < span.size)
        lut_chip_violate(self, "a burn of %u bytes from SRAM of which only %u were written",
                         span.size, state->n_payload);
    fill_unwritten_payload(self, span.size);
    self->n_burns++;
    state->burning = span;
    state->burn_start = self->now;
    for (guint i = 0; i < self->weak_bits->len; i++)
        if (g_array_index(self->weak_bits, LutChipWeakBit, i).address == LUT_UNSET)
            place_weak_bit(self, &g_array_index(self->weak_bits, LutChipWeakBit, i));
}

static void enter_program_mode(LutChip *self)
{
    const LutProgramming *programming = &self->controller->programming;
    const LutRegister *reg = self->state.reg;
    guint8 code = self->registers.bytes[reg->opcode][0];
    LutSpan window = {0};
    if (programming->n_pgm_ranges == 0 && (reg->size == 0 || code == reg->bytes[0]))
        window.size = programming->size;
    for (guint i = 0; i < programming->n_pgm_ranges; i++)
        if (programming->pgm_ranges[i].code == code)
            window = programming->pgm_ranges[i].span;
    if (window.size == 0) {
        lut_chip_violate(self, "program mode was refused: %02X is not a code for it", code);
        return;
    }
    self->state.program_mode = TRUE;
    self->state.otp_window = window;
}

static void program(LutChip *self)
{
    LutSpan span = self->state.otp_window;
    if (lut_controller_register(self->controller, "pgm_cfg") != NULL)
        span = (LutSpan){lut_chip_get(self, "pgm_cfg", "saddr"),
                         lut_chip_get(self, "pgm_cfg", "dsize") + 1};
    start_burn(self, span);
}

static guint8 stream_out(const guint8 *bytes, guint size, gboolean dummy, guint index)
{
    if (dummy && index-- == 0)
        return LUT_CHIP_DUMMY;
    return index < size ? bytes[index] : LUT_OTP_BLANK;
}

static void start_read(LutChip *self)
{
    const LutProgramming *programming = &self->controller->programming;
    if (self->state.program_mode)
        return;
    if (programming->n_pgm_ranges > 0)
        lut_chip_violate(self, "the OTP was read before PGM had chosen a part of it");
    else
        self->state.otp_window = (LutSpan){0, programming->size};
}

static guint8 read_otp(LutChip *self, guint index)
{
    LutDummy dummy = self->controller->programming.dummy;
    LutSpan window = self->state.otp_window;
    return stream_out(self->otp + window.at, window.size,
                      dummy == LUT_DUMMY_UNKNOWN ? !self->options.no_dummy : dummy == LUT_DUMMY_YES,
                      index);
}

static void start_sram_read(LutChip *self)
{
    fill_unwritten_payload(self, self->controller->programming.size);
}

static guint8 read_sram(LutChip *self, guint index)
{
    return stream_out(self->payload, self->controller->programming.size, TRUE, index);
}

/* The block, in the bank in use, of the slot that the command in progress belongs to. */
static LutSpan backup_block(const LutChip *self)
{
    const LutOtpMap *map = self->controller->map;
    const LutBackupSlot *slot = map->backups;
    while (slot->read != self->state.reg && slot->program != self->state.reg)
        slot++;
    gint bank = lut_otp_bank_in_force(map, self->otp);
    LutSpan span = lut_otp_map_range(map, slot->range);
    span.at += (bank >= 0 ? (guint)bank : map->first_bank) * map->bank_size;
    return span;
}

static guint8 read_backup(LutChip *self, guint index)
{
    LutSpan span = backup_block(self);
    return stream_out(self->otp + span.at, span.size, TRUE, index);
}

static void program_backup(LutChip *self)
{
    start_burn(self, backup_block(self));
}

gboolean lut_chip_is_program_opcode(const LutChip *self, guint8 opcode)
{
    const LutChipCommand *command = self->commands[opcode];
    return command != NULL && (command->run == program || command->run == program_backup);
}

static void copy_to_revision(LutChip *self, const char *field, const guint8 *bytes, guint size)
{
    guint value = 0;
    for (guint i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    lut_chip_set(self, "rev", field, value);
}

static void revision(LutChip *self)
{
    const LutOtpMap *map = self->controller->map;
    const guint8 *bank = lut_chip_bank(self);
    if (bank == NULL)
        return;
    copy_to_revision(self, "lut_rev", bank + map->version.at, map->version.size);
    for (guint i = 0; i < map->n_areas; i++)
        if (g_str_equal(map->areas[i].name, "product version"))
            copy_to_revision(self, "prod_rev", bank + map->areas[i].span.at,
                             map->areas[i].span.size);
}

const LutChipCommand lut_chip_read_backup = {.answer = read_backup};
const LutChipCommand lut_chip_program_backup = {.run = program_backup};

const LutChipCommand lut_chip_otp_commands[] = {
    {"pgm", enter_program_mode},
    {"apg", program},
    {"rotp", start_read, .answer = read_otp},
    {"rsram", start_sram_read, .answer = read_sram},
    {"rev", revision},
    {NULL},
};
