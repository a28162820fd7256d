#include "devices/lut-link.h"

gpointer lut_link_alloc(const LutLinkClass *klass, gsize size, const char *name, gboolean emulated)
{
    LutLink *self = g_malloc0(size);
    self->klass = klass;
    self->name = g_strdup(name);
    self->emulated = emulated;
    return self;
}

gpointer lut_link_wrap(const LutLinkClass *klass, gsize size, LutLink *inner)
{
    LutLink *self = lut_link_alloc(klass, size, inner->name, inner->emulated);
    self->inner = inner;
    return self;
}

gpointer lut_link_find(LutLink *self, const LutLinkClass *klass)
{
    while (self != NULL && self->klass != klass)
        self = self->inner;
    return self;
}

void lut_link_free(LutLink *self)
{
    if (self->klass->finalize != NULL)
        self->klass->finalize(self);
    g_clear_pointer(&self->inner, lut_link_free);
    g_free(self->name);
    g_free(self);
}

gboolean lut_link_run(LutLink *self, LutOp *op, GError **error)
{
    return self->klass->run(self, op, error);
}

gboolean lut_link_set_clocks(LutLink *self, guint write_hz, guint read_hz, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_CLOCKS, .clocks = {write_hz, read_hz}}, error);
}

gboolean lut_link_set_power(LutLink *self, gboolean on, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_POWER, .power_on = on}, error);
}

gboolean lut_link_reset(LutLink *self, guint low_ms, guint high_ms, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_RESET, .reset = {low_ms, high_ms}}, error);
}

gboolean lut_link_write(LutLink *self, guint8 opcode, const guint8 *data, gsize size,
                        GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_WRITE, .write = {opcode, data, size}}, error);
}

gboolean lut_link_read(LutLink *self, guint8 opcode, guint8 *data, gsize size, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_READ, .read = {opcode, 0, data, size}}, error);
}

gboolean lut_link_wait(LutLink *self, LutWait *wait, GError **error)
{
    LutOp op = {LUT_OP_WAIT, .wait = *wait};
    gboolean ok = lut_link_run(self, &op, error);
    *wait = op.wait;
    return ok;
}

gboolean lut_link_delay(LutLink *self, guint ms, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_DELAY, .delay_ms = ms}, error);
}

gboolean lut_link_pulse(LutLink *self, LutPulse *pulse, GError **error)
{
    LutOp op = {LUT_OP_PULSE, .pulse = *pulse};
    gboolean ok = lut_link_run(self, &op, error);
    *pulse = op.pulse;
    return ok;
}

gboolean lut_link_fixture(LutLink *self, LutFixture *fixture, GError **error)
{
    LutOp op = {LUT_OP_FIXTURE, .fixture = *fixture};
    gboolean ok = lut_link_run(self, &op, error);
    *fixture = op.fixture;
    return ok;
}

gboolean lut_link_flush(LutLink *self, GError **error)
{
    return lut_link_run(self, &(LutOp){LUT_OP_FLUSH}, error);
}
