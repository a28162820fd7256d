#include "devices/lut-dry-run.h"

typedef struct {
    LutLink link;
    gboolean blocked[256]; /* by opcode */
} DryRun;

static gboolean run(LutLink *link, LutOp *op, GError **error)
{
    const DryRun *self = (DryRun *)link;
    if (op->kind == LUT_OP_PULSE || (op->kind == LUT_OP_WRITE && self->blocked[op->write.opcode]) ||
        (op->kind == LUT_OP_READ && self->blocked[op->read.opcode]))
        return lut_fail(error, LUT_ERROR_REFUSED, "this link blocks VPP and the program opcodes");
    return lut_link_run(link->inner, op, error);
}

LutLink *lut_dry_run_new(LutLink *inner, const LutController *controller)
{
    static const LutLinkClass klass = {run};
    DryRun *self = lut_link_wrap(&klass, sizeof(DryRun), inner);
    self->blocked[lut_controller_register(controller, "apg")->opcode] = TRUE;
    for (guint i = 0; controller->map != NULL && i < controller->map->n_backups; i++)
        if (controller->map->backups[i].program != NULL)
            self->blocked[controller->map->backups[i].program->opcode] = TRUE;
    return &self->link;
}
