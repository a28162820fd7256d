/* Which panel this is, and what is to go into it. A serial belongs to one panel for good: it is
 * used again only for a panel that is known to be the same one. */
#include "app/station/lut-unit.h"

/* How many new serials may be passed over, to find one that fits the bits of a torn one. */
#define MAX_SKIPPED 255

/* Whether a torn serial can only have come from this station. */
static gboolean torn_here(const LutUnit *self)
{
    LutSerials bounds = lut_holding_bounds(&self->holding, self->job->content.serials);
    return lut_holding_serial_was_begun(&self->holding) &&
           bounds.first >= self->station->serials.first &&
           bounds.last <= self->station->serials.last;
}

/* The panel's own record among @unfinished, or NULL if it has none or that is not certain. */
static const LutRecord *find_earlier(const LutUnit *self, const GPtrArray *unfinished)
{
    const LutRecord *fitting = NULL, *labelled = NULL;
    guint n_fitting = 0;
    for (guint i = 0; i < unfinished->len; i++) {
        const LutRecord *record = unfinished->pdata[i];
        if (!lut_holding_fits(&self->holding, record->serial))
            continue;
        /* Another job may have the same image, so its serials are candidates too. */
        n_fitting++;
        if (!g_str_equal(record->job, self->job->hash))
            continue;
        fitting = record;
        if (g_strcmp0(record->barcode, self->record->barcode) == 0)
            labelled = record;
    }
    if (self->holding.serial != LUT_NO_SERIAL)
        return fitting;
    if (self->job->content.steps.unique_barcodes)
        return labelled;
    return n_fitting == 1 && torn_here(self) ? fitting : NULL;
}

static gboolean choose_new_serial(LutUnit *self, gint64 *serial)
{
    LutSerials range = self->station->serials;
    if (self->holding.serial != LUT_NO_SERIAL)
        return lut_unit_refuse(self, "identity",
                               "the panel has serial %" G_GINT64_FORMAT
                               ", but no unfinished record of this job here; take it to the "
                               "station that began it",
                               self->holding.serial);
    if (!lut_records_next_serial(self->station->db, range, serial, &self->fault))
        return FALSE;
    if (*serial > range.last)
        return lut_unit_refuse(self, "serials",
                               "serials %" G_GINT64_FORMAT "-%" G_GINT64_FORMAT " are used up",
                               range.first, range.last);
    for (gint64 last = MIN(range.last, *serial + MAX_SKIPPED); *serial <= last; ++*serial)
        if (lut_holding_fits(&self->holding, *serial))
            return TRUE;
    return lut_unit_refuse(self, "identity",
                           "a part of a serial is burned; which one cannot be told, and no new "
                           "one fits");
}

static gboolean check_plan(LutUnit *self, const LutPlan *plan, const LutImage *image)
{
    const LutJobSteps *steps = &self->job->content.steps;
    self->cause = plan->verdict == LUT_PLAN_CONFLICT ? "conflict" : "plan";
    if (!lut_burn_check_plan(plan, self->device.link->emulated, steps->vpp_mv, &self->failure))
        return FALSE;
    return steps->second_bank || !lut_personal_takes_spare_bank(plan, image) ||
           lut_unit_refuse(self, "second-bank",
                           "the panel is not blank, so it would be left with no spare bank; only a "
                           "job sealed with --second-bank allows that");
}

static void note_target(LutUnit *self, gint bank)
{
    self->record->bank = bank >= 0 ? bank : LUT_NONE;
    self->record->vcom_mv = self->vcom_mv != LUT_UNSET ? self->vcom_mv : LUT_NONE;
}

static gboolean open_record(LutUnit *self, gint64 serial, const LutRecord *earlier)
{
    LutRecord *record = self->record;
    /* No two measurements are quite the same, and a part of the first is burned. */
    if (earlier != NULL && self->job->content.steps.vcom == LUT_VCOM_MEASURE)
        self->vcom_mv = (gint)earlier->vcom_mv;
    g_autoptr(LutImage) image =
        lut_personal_apply(&self->job->personal, self->job->content.image, serial, self->vcom_mv);
    /* Moving on to the other bank would leave a second serial behind in this one. */
    gint bank = lut_image_bank(image) >= 0 ? self->holding.bank : LUT_ANY_BANK;
    g_autoptr(LutPlan) plan = lut_plan_new(image, g_bytes_get_data(self->before, NULL), bank);
    if (!check_plan(self, plan, image))
        return FALSE;
    record->serial = serial;
    record->resumes = earlier != NULL ? g_strdup(earlier->id) : NULL;
    record->planned_sha256 = lut_unit_hash(self, plan->after);
    note_target(self, plan->bank);
    if (!lut_records_write(self->station->db, record, self->before, &self->fault))
        return FALSE;
    self->plan = g_steal_pointer(&plan);
    return TRUE;
}

/* A panel that failed its last verify on a stray bit holds the job too, and must not pass now. */
static gboolean accept_as_it_is(LutUnit *self)
{
    note_target(self, self->holding.bank);
    return !self->holding.spare_lost || self->job->content.steps.second_bank ||
           lut_unit_refuse(self, "second-bank",
                           "the panel holds the job, but its spare bank is not blank; only a job "
                           "sealed with --second-bank allows that");
}

gboolean lut_unit_declare_intent(LutUnit *self)
{
    const LutJobSteps *steps = &self->job->content.steps;
    g_autoptr(GPtrArray) unfinished = NULL;
    if (self->holding.holds != LUT_HOLDS_NOTHING &&
        (steps->serial_in_otp || steps->unique_barcodes)) {
        unfinished =
            lut_records_unfinished(self->station->db, self->device.link->emulated, &self->fault);
        if (unfinished == NULL)
            return FALSE;
    }
    const LutRecord *earlier = unfinished != NULL ? find_earlier(self, unfinished) : NULL;
    gboolean label_taken = FALSE;
    if (steps->unique_barcodes &&
        !lut_records_barcode_taken(self->station->db, self->record, &label_taken, &self->fault))
        return FALSE;
    /* A try that left the panel blank stays unfinished, although a later one has passed. */
    if (label_taken && self->holding.serial == LUT_NO_SERIAL)
        earlier = NULL;
    if (earlier == NULL && self->holding.holds == LUT_HOLDS_ALL)
        return accept_as_it_is(self);
    if (label_taken)
        return lut_unit_refuse(self, "barcode", "another panel has the label \"%s\"",
                               self->record->barcode);
    gint64 serial = earlier != NULL ? earlier->serial : LUT_NONE;
    return (earlier != NULL || choose_new_serial(self, &serial)) &&
           open_record(self, serial, earlier);
}
