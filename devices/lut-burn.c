#include "devices/lut-burn.h"

#include <string.h>

#include "lib/lut-words.h"

/* Reads that may be spent on getting two in a row that agree. */
#define MAX_READS 4
#define USER_VPP_PERCENT 2

typedef struct {
    LutDevice device;
    const LutController *controller;
    const LutPlan *plan;
    guint vpp_mv;
    LutBurnResult *result;
    guint8 *current; /* the whole OTP, as last read */
} Burn;

/* Limits programming to the image, and keeps the chip from making VPP by itself. */
static gboolean set_window(Burn *self, GError **error)
{
    const LutRegister *reg = lut_controller_register(self->controller, "pgm_cfg");
    if (reg == NULL)
        return TRUE;
    LutRegisters registers;
    lut_controller_reset_registers(self->controller, &registers);
    lut_registers_set(&registers, lut_register_field(reg, "vppsel"), 0);
    lut_registers_set(&registers, lut_register_field(reg, "saddr"), 0);
    lut_registers_set(&registers, lut_register_field(reg, "dsize"), self->plan->length - 1);
    return lut_link_write(self->device.link, reg->opcode, registers.bytes[reg->opcode], reg->size,
                          error);
}

/* What follows the dummy byte of the read command @reg, or NULL. */
static guint8 *read_block(Burn *self, const LutRegister *reg, guint size, GError **error)
{
    g_autofree guint8 *raw = g_malloc(size + 1);
    if (!lut_link_read(self->device.link, reg->opcode, raw, size + 1, error))
        return NULL;
    return g_memdup2(raw + 1, size);
}

/* Where the SRAM can be read, a byte damaged on the wire is caught before it is burned. */
static gboolean check_sram(Burn *self, const guint8 *data, guint size, GError **error)
{
    const LutRegister *reg = lut_controller_register(self->controller, "rsram");
    if (reg == NULL)
        return TRUE;
    g_autofree guint8 *found = read_block(self, reg, size, error);
    return found != NULL && (memcmp(found, data, size) == 0 ||
                             lut_fail(error, LUT_ERROR_LINK,
                                      "the SRAM reads back other data than was sent: the link is "
                                      "not reliable; check the contacts and shorten the wires"));
}

static gboolean load_sram(Burn *self, const LutStep *step, GError **error)
{
    g_autofree guint8 *payload = lut_plan_payload(self->controller, self->current, step->after);
    LutSpan span = step->slot != NULL && step->slot->program != NULL
                       ? lut_otp_map_backup_block(self->controller->map, step->bank, step->slot)
                       : (LutSpan){0, self->plan->length};
    LutLink *link = self->device.link;
    return lut_device_enter_program_mode(&self->device, error) && set_window(self, error) &&
           lut_link_write(link, lut_controller_register(self->controller, "dtm1")->opcode,
                          payload + span.at, span.size, error) &&
           check_sram(self, payload + span.at, span.size, error) && lut_link_flush(link, error);
}

static LutPulse pulse_for(const Burn *self, const LutStep *step)
{
    const LutProgramming *p = &self->controller->programming;
    const LutRegister *reg = step->slot != NULL && step->slot->program != NULL
                                 ? step->slot->program
                                 : lut_controller_register(self->controller, "apg");
    LutPulse pulse = {reg->opcode,  FALSE,      p->vpp_min_mv, p->vpp_max_mv,
                      p->settle_ms, p->hold_ms, p->timeout_ms};
    if (p->vpp_mv == 0) {
        /* With no level from the user either, this is an emulator, and any level will do. */
        guint margin = self->vpp_mv * USER_VPP_PERCENT / 100;
        pulse.min_mv = self->vpp_mv > 0 ? self->vpp_mv - margin : LUT_VPP_SAFE_MV;
        pulse.max_mv =
            self->vpp_mv > 0 ? MIN(self->vpp_mv + margin, LUT_VPP_MAX_MV) : LUT_VPP_MAX_MV;
    }
    return pulse;
}

/* Loads the SRAM and pulses once. *@status gets the controller's own complaint, if it has one. */
static gboolean program(Burn *self, const LutStep *step, guint8 *status, GError **error)
{
    LutBurnResult *result = self->result;
    if (!load_sram(self, step, error) || !lut_device_check_cancelled(&self->device, error))
        return FALSE;
    self->device.cancellable = NULL;

    g_autoptr(GError) failure = NULL;
    LutPulse pulse = pulse_for(self, step);
    if (!lut_link_pulse(self->device.link, &pulse, &failure)) {
        /* A lost reply says nothing of the pulse, and it is never sent again on a guess. */
        result->touched |=
            !pulse.held_back && !g_error_matches(failure, LUT_ERROR, LUT_ERROR_REFUSED);
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    result->vpp_mv = pulse.vpp_mv;
    if (!pulse.sent) {
        result->cause = "vpp";
        return lut_fail(error, LUT_ERROR_LINK,
                        "VPP measured %s V, outside %s to %s V, so no pulse was given: check the "
                        "VPP supply",
                        lut_milli(pulse.vpp_mv).text, lut_milli(pulse.min_mv).text,
                        lut_milli(pulse.max_mv).text);
    }
    result->touched = TRUE;
    result->pulses++;

    /* A timeout is not yet a failure: the read-back decides. */
    const LutRegister *reg = lut_controller_register(self->controller, "pgm_stat");
    *status = 0;
    if (reg == NULL || pulse.timed_out)
        return TRUE;
    LutRegisters registers;
    if (!lut_device_read(&self->device, reg, &registers, error))
        return FALSE;
    for (guint i = 0; i < reg->n_fields; i++)
        *status |= lut_registers_get(&registers, &reg->fields[i])
                   << reg->fields[i].bits.slices[0].shift;
    return TRUE;
}

/* Reads the whole OTP, and a backup also the way that the chip itself addresses it. */
static gboolean read_back(Burn *self, const LutStep *step, guint8 *otp, GError **error)
{
    if (!lut_device_read_otp_once(&self->device, step->after, otp, error))
        return FALSE;
    if (step->slot == NULL)
        return TRUE;
    LutSpan span = lut_otp_map_backup_block(self->controller->map, step->bank, step->slot);
    g_autofree guint8 *block = read_block(self, step->slot->read, span.size, error);
    for (guint i = 0; block != NULL && i < span.size; i++)
        if (block[i] != step->after[span.at + i])
            otp[span.at + i] = block[i];
    return block != NULL;
}

static gboolean differ(const Burn *self, const guint8 *a, const guint8 *b)
{
    g_autoptr(GArray) mismatches = lut_otp_compare(self->controller, a, b);
    return mismatches->len > 0;
}

/* Brings self->current up to date. A mismatch is believed only from a chip that still answers and
 * reads the same twice running, so that a bad read costs no pulse and scraps no panel. */
static gboolean verify(Burn *self, const LutStep *step, GError **error)
{
    if (!read_back(self, step, self->current, error))
        return FALSE;
    if (!differ(self, step->after, self->current))
        return TRUE;
    for (guint n_reads = 1; n_reads < MAX_READS; n_reads++) {
        g_autofree guint8 *previous = g_memdup2(self->current, self->controller->programming.size);
        if (!read_back(self, step, self->current, error))
            return FALSE;
        if (!differ(self, previous, self->current))
            return lut_device_identify(&self->device, error);
    }
    return lut_fail(error, LUT_ERROR_LINK,
                    "no two reads of the OTP agree: the link is not reliable");
}

static gboolean another_pulse_may_help(const Burn *self, const GArray *mismatches)
{
    for (guint i = 0; i < mismatches->len && self->controller->programming.blank_known; i++) {
        const LutMismatch *mismatch = &g_array_index(mismatches, LutMismatch, i);
        if (!lut_byte_can_become(mismatch->found, mismatch->expected))
            return FALSE;
    }
    return TRUE;
}

static gboolean fail_step(Burn *self, const char *what, GArray *mismatches, guint8 status,
                          GError **error)
{
    if (mismatches->len == 0) {
        self->result->cause = "status";
        return lut_fail(error, LUT_ERROR_BURN,
                        "%s reads back, but the chip's program status is %02X", what, status);
    }
    self->result->cause = "mismatch";
    self->result->mismatches = g_array_ref(mismatches);
    g_autofree char *first = lut_mismatch_describe(&g_array_index(mismatches, LutMismatch, 0),
                                                   self->controller, self->plan->after);
    return lut_fail(error, LUT_ERROR_BURN, "%s did not verify: %u byte%s wrong, first %s", what,
                    mismatches->len, mismatches->len == 1 ? " is" : "s are", first);
}

static gboolean run_step(Burn *self, guint index, GError **error)
{
    const LutStep *step = &g_array_index(self->plan->steps, LutStep, index);
    g_autofree char *what = lut_step_describe(step);
    guint share = 90 / self->plan->steps->len, percent = 10 + index * share;
    for (guint retry = 0;; retry++) {
        guint8 status = 0;
        lut_device_progress(&self->device, percent, "%s %s%s",
                            step->kind == LUT_STEP_RETIRE ? "clearing" : "burning", what,
                            retry > 0 ? " again" : "");
        if (!program(self, step, &status, error))
            return FALSE;
        lut_device_progress(&self->device, percent + share / 2, "verifying %s", what);
        if (!verify(self, step, error))
            return FALSE;
        g_autoptr(GArray) mismatches =
            lut_otp_compare(self->controller, step->after, self->current);
        if (mismatches->len == 0 && status == 0)
            return TRUE;
        if (retry == LUT_BURN_MAX_RETRIES || !another_pulse_may_help(self, mismatches))
            return fail_step(self, what, mismatches, status, error);
        self->result->retries++;
    }
}

static gboolean run_steps(Burn *self, GError **error)
{
    /* The user may have been away for a while, and the panel in the socket may be another. */
    lut_device_progress(&self->device, 0, "checking that the chip is unchanged");
    if (!lut_device_prove(&self->device, error) ||
        !lut_device_read_otp_once(&self->device, self->plan->before, self->current, error))
        return FALSE;
    if (differ(self, self->plan->before, self->current)) {
        self->result->cause = "changed";
        return lut_fail(error, LUT_ERROR_LINK,
                        "the OTP does not read as it did for the plan: the panel was changed, or "
                        "the link is not reliable");
    }
    for (guint i = 0; i < self->plan->steps->len; i++)
        if (!run_step(self, i, error))
            return FALSE;
    return TRUE;
}

static gboolean conclude_failure(Burn *self, GError *failure, GError **error)
{
    LutBurnResult *result = self->result;
    gboolean known = result->cause != NULL;
    result->outcome = lut_outcome_for_error(failure);
    if (!known && result->outcome == LUT_OUTCOME_FAILED)
        result->cause = "link";
    if (!result->touched) {
        g_propagate_error(error, g_error_copy(failure));
        return FALSE;
    }
    result->outcome = known ? LUT_OUTCOME_FAILED : LUT_OUTCOME_UNKNOWN;
    if (known)
        result->after = g_steal_pointer(&self->current);
    if (failure->code == LUT_ERROR_BURN)
        return lut_fail(error, LUT_ERROR_BURN, "%s", failure->message);
    return lut_fail(error, LUT_ERROR_BURN,
                    "%s. The burn had begun: put the fault right and burn again, which reads the "
                    "chip and finishes what is missing",
                    failure->message);
}

gboolean lut_burn_run(const LutDevice *device, const LutPlan *plan, guint vpp_mv,
                      LutBurnResult *result, GError **error)
{
    g_autoptr(GError) failure = NULL;
    Burn self = {*device, plan->controller,
                 plan,    vpp_mv,
                 result,  g_memdup2(plan->before, plan->controller->programming.size)};
    if (lut_burn_check_plan(plan, device->link->emulated, vpp_mv, &failure) &&
        plan->steps->len > 0) {
        run_steps(&self, &failure);
        lut_device_release(device);
    }
    if (failure != NULL) {
        conclude_failure(&self, failure, error);
        g_free(self.current);
        return FALSE;
    }
    result->outcome = plan->steps->len > 0 ? LUT_OUTCOME_VERIFIED : LUT_OUTCOME_IDENTICAL;
    result->after = self.current;
    lut_device_progress(device, 100, "%s", lut_outcome_names[result->outcome]);
    return TRUE;
}
