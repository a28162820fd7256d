/* Link operations as pins and time. */
#include "devices/lut-emu-private.h"

#define DEFAULT_HZ 1000000
#define VPP_FALL_MS 5
/* In real time: how soon a wait notices that it was cancelled, and the shortest sleep. */
#define SLICE_NS (20 * LUT_NS_PER_MS)
#define MIN_SLEEP_US 1000

typedef struct {
    LutLink link;
    LutEmuSocket socket;
    guint write_hz, read_hz, vpp_mv;
    guint64 now;
    gboolean realtime;
    gint64 due_us; /* when the wall clock will have caught up */
    struct {
        gboolean armed, power;
        guint percent;
    } cut;
} Emu;

static void keep_pace(Emu *self, guint64 ns)
{
    gint64 wall = g_get_monotonic_time();
    self->due_us = MAX(self->due_us, wall) + (gint64)(ns / 1000);
    if (self->due_us - wall >= MIN_SLEEP_US)
        g_usleep(self->due_us - wall);
}

static void pass(Emu *self, guint64 ns)
{
    if (self->realtime)
        keep_pace(self, ns);
    self->now += ns;
    if (self->socket.chip != NULL)
        lut_chip_advance(self->socket.chip, ns);
}

static void pass_bytes(Emu *self, gsize count, guint hz)
{
    pass(self, count * 8 * 1000 * LUT_NS_PER_MS / hz);
}

static gboolean is_busy(const Emu *self)
{
    return self->socket.chip != NULL && lut_chip_is_busy(self->socket.chip);
}

/* Returns the time that it took. */
static guint64 wait_ready(Emu *self, guint timeout_ms, GCancellable *cancellable)
{
    guint64 start = self->now, end = start + timeout_ms * LUT_NS_PER_MS;
    while (is_busy(self) && self->now < end && !g_cancellable_is_cancelled(cancellable)) {
        const LutChip *chip = self->socket.chip;
        guint64 step = MIN(lut_chip_ready_at(chip) - lut_chip_now(chip), end - self->now);
        pass(self, self->realtime ? MIN(step, SLICE_NS) : step);
    }
    return self->now - start;
}

static gboolean run_wait(Emu *self, LutWait *wait, GError **error)
{
    wait->busy_us = wait_ready(self, wait->timeout_ms, wait->cancellable) / 1000;
    wait->was_busy = self->socket.chip != NULL && lut_chip_was_busy(self->socket.chip);
    wait->timed_out = is_busy(self);
    return !wait->timed_out || !g_cancellable_is_cancelled(wait->cancellable) ||
           lut_fail(error, LUT_ERROR_CANCELLED, "cancelled");
}

static void send_opcode(Emu *self, guint8 opcode)
{
    pass_bytes(self, 1, self->write_hz);
    if (self->socket.chip != NULL)
        lut_chip_command(self->socket.chip, opcode);
}

static void run_write(Emu *self, const LutOp *op)
{
    send_opcode(self, op->write.opcode);
    pass_bytes(self, op->write.size, self->write_hz);
    for (gsize i = 0; self->socket.chip != NULL && i < op->write.size; i++)
        lut_chip_data(self->socket.chip, op->write.data[i]);
}

static void run_read(Emu *self, const LutOp *op)
{
    send_opcode(self, op->read.opcode);
    wait_ready(self, op->read.wait_ms, NULL);
    for (gsize i = 0; i < op->read.size; i++)
        op->read.data[i] = self->socket.chip != NULL ? lut_chip_read(self->socket.chip) : 0xFF;
    pass_bytes(self, op->read.size, self->read_hz);
}

static void set_supply(Emu *self, gboolean on)
{
    self->socket.supply = on;
    if (self->socket.chip != NULL)
        lut_chip_set_supply(self->socket.chip, on);
}

static void set_reset(Emu *self, gboolean high)
{
    if (self->socket.chip != NULL)
        lut_chip_set_reset(self->socket.chip, high);
}

static void set_vpp(Emu *self, guint mv)
{
    if (self->socket.chip != NULL)
        lut_chip_set_vpp(self->socket.chip, mv);
}

static void run_reset(Emu *self, guint low_ms, guint high_ms)
{
    set_reset(self, FALSE);
    pass(self, low_ms * LUT_NS_PER_MS);
    set_reset(self, TRUE);
    pass(self, high_ms * LUT_NS_PER_MS);
}

static void hold_vpp(Emu *self, LutPulse *pulse)
{
    if (self->cut.armed) {
        pass(self, LUT_CHIP_BURN_MS * LUT_NS_PER_MS * self->cut.percent / 100);
        /* A bridge that restarts lets go of the reset pin too. */
        if (self->cut.power)
            set_supply(self, FALSE);
        else
            run_reset(self, 0, 0);
        return;
    }
    pass(self, pulse->hold_ms * LUT_NS_PER_MS);
    wait_ready(self, pulse->timeout_ms - MIN(pulse->hold_ms, pulse->timeout_ms), NULL);
    pulse->timed_out = is_busy(self);
}

static void run_pulse(Emu *self, LutPulse *pulse)
{
    set_vpp(self, self->vpp_mv);
    pass(self, pulse->settle_ms * LUT_NS_PER_MS);
    pulse->vpp_mv = self->vpp_mv;
    pulse->timed_out = FALSE;
    pulse->sent =
        !pulse->measure_only && self->vpp_mv >= pulse->min_mv && self->vpp_mv <= pulse->max_mv;
    if (pulse->sent) {
        send_opcode(self, pulse->opcode);
        hold_vpp(self, pulse);
    }
    self->cut.armed = FALSE;
    set_vpp(self, 0);
    pass(self, VPP_FALL_MS * LUT_NS_PER_MS);
}

static gboolean run(LutLink *link, LutOp *op, GError **error)
{
    Emu *self = (Emu *)link;
    switch (op->kind) {
    case LUT_OP_CLOCKS:
        self->write_hz = MAX(op->clocks.write_hz, 1);
        self->read_hz = MAX(op->clocks.read_hz, 1);
        break;
    case LUT_OP_POWER:
        set_supply(self, op->power_on);
        break;
    case LUT_OP_RESET:
        run_reset(self, op->reset.low_ms, op->reset.high_ms);
        break;
    case LUT_OP_WRITE:
        run_write(self, op);
        break;
    case LUT_OP_READ:
        run_read(self, op);
        break;
    case LUT_OP_WAIT:
        if (!run_wait(self, &op->wait, error))
            return FALSE;
        break;
    case LUT_OP_DELAY:
        pass(self, op->delay_ms * LUT_NS_PER_MS);
        break;
    case LUT_OP_PULSE:
        run_pulse(self, &op->pulse);
        break;
    case LUT_OP_FIXTURE:
    case LUT_OP_FLUSH:
        break;
    }
    return lut_emu_socket_follow(&self->socket, op, error);
}

static void finalize(LutLink *link)
{
    lut_emu_socket_clear(&((Emu *)link)->socket);
}

static const LutLinkClass emu_class = {run, finalize};

static Emu *find(LutLink *link)
{
    return lut_link_find(link, &emu_class);
}

LutLink *lut_emu_new_for_socket(const LutEmuSocket *socket, gboolean realtime)
{
    Emu *self = lut_link_alloc(&emu_class, sizeof(Emu), "emu", TRUE);
    guint vpp_mv = socket->panel->controller->programming.vpp_mv;
    self->socket = *socket;
    self->write_hz = self->read_hz = DEFAULT_HZ;
    self->vpp_mv = vpp_mv > 0 ? vpp_mv : LUT_CHIP_VPP_MV;
    self->realtime = realtime;
    return &self->link;
}

LutLink *lut_emu_new(LutChip *chip)
{
    LutEmuSocket socket = {.panel = lut_chip_panel(chip),
                           .chip = lut_chip_ref(chip),
                           .number = 1,
                           .supply = lut_chip_has_supply(chip),
                           .pressed = TRUE};
    return lut_emu_new_for_socket(&socket, FALSE);
}

LutChip *lut_emu_chip(LutLink *link)
{
    return find(link) != NULL ? find(link)->socket.chip : NULL;
}

guint64 lut_emu_now(LutLink *link)
{
    return find(link)->now;
}

GStrv lut_emu_violations(LutLink *link)
{
    return find(link) != NULL ? lut_emu_socket_violations(&find(link)->socket) : g_new0(char *, 1);
}

void lut_emu_set_vpp(LutLink *link, guint mv)
{
    find(link)->vpp_mv = mv;
}

void lut_emu_cut_pulse(LutLink *link, guint percent, gboolean power)
{
    Emu *self = find(link);
    self->cut.armed = TRUE;
    self->cut.percent = percent;
    self->cut.power = power;
}

guint lut_emu_panel_number(LutLink *link)
{
    return find(link)->socket.number;
}

void lut_emu_on_leave(LutLink *link, LutEmuLeaveFunc func, gpointer data)
{
    find(link)->socket.on_leave = func;
    find(link)->socket.on_leave_data = data;
}
