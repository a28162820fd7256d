#include "devices/lut-trace.h"

#include "formats/lut-hex.h"

typedef struct {
    LutLink link;
    GString *text;
} Trace;

static void add_transfer(GString *text, const char *verb, guint8 opcode, const guint8 *data,
                         gsize size)
{
    g_string_append_printf(text, "%s %02X%s", verb, opcode, size > 0 ? " " : "");
    lut_hex_append(text, data, size);
    g_string_append_c(text, '\n');
}

static void add_pulse(GString *text, const LutPulse *pulse, gboolean ok)
{
    g_string_append(text, "vpp on");
    if (ok)
        g_string_append_printf(text, " %u mV", pulse->vpp_mv);
    g_string_append_printf(text, "\ndelay %u\n", pulse->settle_ms);
    if (pulse->sent) {
        add_transfer(text, "write", pulse->opcode, NULL, 0);
        g_string_append(text, pulse->timed_out ? "wait timeout\n" : "wait\n");
    }
    g_string_append(text, "vpp off\n");
}

static void add_op(GString *text, const LutOp *op)
{
    switch (op->kind) {
    case LUT_OP_POWER:
        g_string_append(text, op->power_on ? "power on\n" : "power off\n");
        break;
    case LUT_OP_RESET:
        g_string_append(text, "reset\n");
        break;
    case LUT_OP_WRITE:
        add_transfer(text, "write", op->write.opcode, op->write.data, op->write.size);
        break;
    case LUT_OP_READ:
        add_transfer(text, "read", op->read.opcode, op->read.data, op->read.size);
        break;
    case LUT_OP_WAIT:
        g_string_append_printf(text, "wait %" G_GUINT64_FORMAT " ms%s\n", op->wait.busy_us / 1000,
                               op->wait.timed_out ? " timeout" : "");
        break;
    case LUT_OP_DELAY:
        g_string_append_printf(text, "delay %u\n", op->delay_ms);
        break;
    case LUT_OP_PULSE:
        add_pulse(text, &op->pulse, TRUE);
        break;
    default:
        break;
    }
}

static gboolean run(LutLink *link, LutOp *op, GError **error)
{
    GString *text = ((Trace *)link)->text;
    g_autoptr(GError) failure = NULL;
    if (lut_link_run(link->inner, op, &failure)) {
        add_op(text, op);
        return TRUE;
    }
    if (op->kind == LUT_OP_PULSE && op->pulse.sent)
        add_pulse(text, &op->pulse, FALSE);
    g_autofree char *message = g_strdelimit(g_strdup(failure->message), "\n", ' ');
    g_string_append_printf(text, "error %s\n", message);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

LutLink *lut_trace_new(LutLink *inner, GString *text)
{
    static const LutLinkClass klass = {run};
    Trace *self = lut_link_wrap(&klass, sizeof(Trace), inner);
    self->text = text;
    return &self->link;
}
