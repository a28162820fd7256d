#include "devices/lut-fault.h"

#include <string.h>

typedef struct {
    LutLink link;
    GArray *faults; /* LutFault */
    guint percent;
    guint32 seed;

    guint n_operations, n_struck;
    guint panel_number;
    guint counts[LUT_N_FAULT_UNITS]; /* since that panel came */
    gboolean panel_is_faulty;
    guint32 flip; /* not 0: seeds the bit to flip in the next read */
    LutFaultUnit flip_unit;
    const char *lost;
} FaultLink;

static GRand *new_rand(const FaultLink *self, guint32 seed, guint32 purpose)
{
    const guint32 seeds[] = {seed, purpose, self->panel_number};
    return g_rand_new_with_seed_array(seeds, G_N_ELEMENTS(seeds));
}

static void follow_panel(FaultLink *self)
{
    guint number = lut_emu_panel_number(&self->link);
    if (number == self->panel_number)
        return;
    self->panel_number = number;
    memset(self->counts, 0, sizeof(self->counts));
    self->flip = 0;
    g_autoptr(GRand) rand = new_rand(self, self->seed, G_MAXUINT32);
    self->panel_is_faulty = (guint)g_rand_int_range(rand, 0, 100) < self->percent;
}

static void burn_unasked(LutChip *chip, const LutFault *fault, GRand *rand)
{
    const LutController *controller = lut_chip_panel(chip)->controller;
    guint size = controller->programming.size;
    guint address = fault->placed ? fault->address : g_rand_int(rand) % size;
    for (guint i = 0; i < size && !fault->placed && lut_otp_map_is_maker(controller->map, address);
         i++)
        address = (address + 1) % size;
    lut_chip_otp(chip)[address] &= ~(1U << (fault->placed ? fault->bit : g_rand_int(rand) % 8));
}

static void weaken(LutChip *chip, const LutFault *fault, GRand *rand, guint pulses)
{
    lut_chip_weaken_bit(chip, fault->placed ? (gint)fault->address : LUT_UNSET,
                        fault->placed ? fault->bit : g_rand_int(rand), pulses);
}

/* Runs as much of @op as gets through before the link is gone. */
static void lose(FaultLink *self, const LutFault *fault, gboolean power, GRand *rand, LutOp *op)
{
    LutLink *emu = self->link.inner;
    LutOp last = *op;
    gboolean during = fault->moment == LUT_FAULT_DURING;
    if (during && op->kind == LUT_OP_PULSE)
        lut_emu_cut_pulse(emu, g_rand_int_range(rand, 1, 100), power);
    if (during && op->kind == LUT_OP_WRITE && op->write.size > 1)
        last.write.size = 1 + g_rand_int(rand) % (op->write.size - 1);
    if (fault->moment == LUT_FAULT_AFTER ||
        (during && (op->kind == LUT_OP_PULSE || op->kind == LUT_OP_WRITE)))
        lut_link_run(emu, &last, NULL);
    if (power)
        lut_link_set_power(emu, FALSE, NULL);
    self->lost = power ? "power" : "link";
}

static void strike(FaultLink *self, const LutFault *fault, LutChip *chip, LutOp *op)
{
    g_autoptr(GRand) rand = new_rand(self, fault->seed, fault->at);
    LutFaultKind kind = fault->kind != LUT_FAULT_ANY
                            ? fault->kind
                            : (LutFaultKind)g_rand_int_range(rand, LUT_FAULT_STUCK_BUSY,
                                                             LUT_FAULT_FLIPPED_READ + 1);
    self->n_struck++;
    switch (kind) {
    case LUT_FAULT_NO_PANEL:
        lut_chip_set_defect(chip, LUT_DEFECT_ABSENT, TRUE);
        break;
    case LUT_FAULT_STUCK_BUSY:
        lut_chip_set_defect(chip, LUT_DEFECT_STUCK_BUSY, TRUE);
        break;
    case LUT_FAULT_BROKEN_GLASS:
        lut_chip_set_defect(chip, LUT_DEFECT_BROKEN_GLASS, TRUE);
        break;
    case LUT_FAULT_STUCK_1:
        weaken(chip, fault, rand, G_MAXUINT);
        break;
    case LUT_FAULT_WEAK_BIT:
        weaken(chip, fault, rand, fault->pulses > 0 ? fault->pulses : 2);
        break;
    case LUT_FAULT_STUCK_0:
        burn_unasked(chip, fault, rand);
        break;
    case LUT_FAULT_FLIPPED_READ:
        self->flip = g_rand_int(rand) | 1U << 31;
        self->flip_unit =
            fault->kind == LUT_FAULT_ANY ? LUT_FAULT_AT_OTP_READ : LUT_FAULT_AT_OPERATION;
        break;
    case LUT_FAULT_NO_VPP:
        lut_emu_set_vpp(&self->link, 0);
        break;
    case LUT_FAULT_LINK_LOST:
    case LUT_FAULT_POWER_LOST:
        lose(self, fault, kind == LUT_FAULT_POWER_LOST, rand, op);
        break;
    case LUT_FAULT_ANY:
        g_assert_not_reached();
    }
}

static gboolean counts_as(const LutOp *op, LutFaultUnit unit)
{
    if (unit == LUT_FAULT_AT_OTP_READ)
        return op->kind == LUT_OP_READ && op->read.size > LUT_MAX_REGISTER_SIZE;
    return unit == LUT_FAULT_AT_OPERATION || op->kind == LUT_OP_PULSE;
}

static gboolean run(LutLink *link, LutOp *op, GError **error)
{
    FaultLink *self = (FaultLink *)link;
    follow_panel(self);
    LutChip *chip = lut_emu_chip(link);
    for (guint i = 0; i < self->faults->len && self->lost == NULL; i++) {
        const LutFault *fault = &g_array_index(self->faults, LutFault, i);
        if (counts_as(op, fault->unit) && fault->at == self->counts[fault->unit] &&
            self->panel_is_faulty && chip != NULL)
            strike(self, fault, chip, op);
    }
    self->n_operations++;
    for (LutFaultUnit unit = 0; unit < LUT_N_FAULT_UNITS; unit++)
        self->counts[unit] += counts_as(op, unit);
    if (self->lost != NULL) {
        /* No reply came, so the caller cannot know. */
        if (op->kind == LUT_OP_PULSE)
            op->pulse.sent = !op->pulse.measure_only;
        return lut_fail(error, LUT_ERROR_LINK, "the emulated %s was lost", self->lost);
    }
    if (!lut_link_run(link->inner, op, error))
        return FALSE;
    if (self->flip != 0 && op->kind == LUT_OP_READ && op->read.size > 0 &&
        counts_as(op, self->flip_unit)) {
        op->read.data[self->flip / 8 % op->read.size] ^= 1U << self->flip % 8;
        self->flip = 0;
    }
    return TRUE;
}

static void finalize(LutLink *link)
{
    g_array_unref(((FaultLink *)link)->faults);
}

static const LutLinkClass fault_class = {run, finalize};

static FaultLink *find(LutLink *link)
{
    return lut_link_find(link, &fault_class);
}

LutLink *lut_fault_link_new(LutLink *emu)
{
    FaultLink *self = lut_link_wrap(&fault_class, sizeof(FaultLink), emu);
    self->faults = g_array_new(FALSE, FALSE, sizeof(LutFault));
    self->percent = 100;
    return &self->link;
}

void lut_fault_add(LutLink *link, const LutFault *fault)
{
    g_array_append_vals(find(link)->faults, fault, 1);
}

void lut_fault_set_rate(LutLink *link, guint percent, guint32 seed)
{
    find(link)->percent = percent;
    find(link)->seed = seed;
}

guint lut_fault_n_operations(LutLink *link)
{
    return find(link)->n_operations;
}

guint lut_fault_n_struck(LutLink *link)
{
    return find(link)->n_struck;
}
