#include "app/station/lut-unit.h"

#include "devices/lut-refresh.h"
#include "devices/lut-sense.h"
#include "devices/lut-vcom.h"
#include "lib/lut-words.h"
#include "lut-config.h"

static gsize otp_size(const LutUnit *self)
{
    return self->job->content.panel->controller->programming.size;
}

char *lut_unit_hash(const LutUnit *self, const guint8 *otp)
{
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, otp, otp_size(self));
}

gboolean lut_unit_refuse(LutUnit *self, const char *cause, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    self->failure = g_error_new_valist(LUT_ERROR, LUT_ERROR_REFUSED, format, args);
    va_end(args);
    self->cause = cause;
    return FALSE;
}

static void show_progress(const char *step, guint percent, gpointer data)
{
    LutUnit *self = data;
    LutSocketStatus *status = &self->socket->status;
    g_mutex_lock(&self->station->lock);
    status->percent =
        MAX(status->percent,
            self->from_percent + (self->to_percent - self->from_percent) * percent / 100);
    g_mutex_unlock(&self->station->lock);
}

/* Starts a step that ends at @to_percent, and whose failure has @cause unless it says more. */
static void begin_step(LutUnit *self, const char *title, const char *cause, guint to_percent)
{
    self->cause = cause;
    self->from_percent = self->to_percent;
    self->to_percent = to_percent;
    lut_socket_set_state(self->socket, LUT_SOCKET_BUSY, title);
    show_progress(title, 0, self);
}

static gboolean read_chip(LutUnit *self)
{
    const LutImage *image = self->job->content.image;
    begin_step(self, "Reading", "link", 15);
    guint8 *chip = lut_device_read_otp(&self->device, image->bytes, NULL, &self->failure);
    if (chip == NULL)
        return FALSE;
    self->before = g_bytes_new_take(chip, otp_size(self));
    self->holding = lut_personal_inspect(&self->job->personal, image, chip);
    self->record->before_sha256 = lut_unit_hash(self, chip);
    self->record->chip_serial = self->holding.serial;
    return TRUE;
}

static gboolean check_glass(LutUnit *self)
{
    if (!self->job->content.steps.glass_check)
        return TRUE;
    begin_step(self, "Checking the glass", "link", 20);
    LutGlass glass;
    gboolean ok = lut_sense_glass(&self->device, &glass, &self->failure);
    lut_device_release(&self->device);
    if (!ok || glass != LUT_GLASS_BROKEN)
        return ok;
    self->cause = "glass";
    return lut_fail(&self->failure, LUT_ERROR_LINK,
                    "the controller finds the glass broken; panels with no loop to check need a "
                    "job sealed with --no-glass-check");
}

static gboolean find_vcom(LutUnit *self)
{
    LutVcomSource source = self->job->content.steps.vcom;
    gboolean holds_all = self->holding.holds == LUT_HOLDS_ALL;
    LutVcom found = {.mv = self->socket->label_vcom_mv};
    if (source == LUT_VCOM_FIXED || (source == LUT_VCOM_MEASURE && holds_all)) {
        self->vcom_mv = self->holding.vcom_mv;
        return TRUE;
    }
    if (source == LUT_VCOM_MEASURE) {
        begin_step(self, "Measuring VCOM", "link", 40);
        if (!lut_vcom_measure(&self->device, &found, &self->failure))
            return FALSE;
    }
    self->cause = "vcom";
    self->record->vcom_found_mv = found.mv;
    if (found.at_limit)
        return lut_unit_refuse(self, "vcom",
                               "VCOM measures %s V, the end of the controller's range",
                               lut_milli(found.mv).text);
    if (!lut_personal_vcom_step(&self->job->personal, self->device.panel->controller, found.mv,
                                &self->vcom_mv, &self->failure))
        return FALSE;
    return !holds_all || self->vcom_mv == self->holding.vcom_mv ||
           lut_unit_refuse(self, "vcom",
                           "the panel is burned with VCOM %s V, but the label says %s V",
                           lut_milli(self->holding.vcom_mv).text, lut_milli(found.mv).text);
}

static gboolean declare_intent(LutUnit *self)
{
    g_mutex_lock(&self->station->db_lock);
    gboolean ok = lut_unit_declare_intent(self);
    g_mutex_unlock(&self->station->db_lock);
    return ok;
}

static gboolean burn(LutUnit *self)
{
    const LutJobSteps *steps = &self->job->content.steps;
    if (self->plan == NULL)
        return TRUE;
    begin_step(self, "Burning", "plan", steps->test_refresh ? 80 : 100);
    gboolean ok =
        lut_burn_run(&self->device, self->plan, steps->vpp_mv, &self->burn, &self->failure);
    if (self->burn.cause != NULL)
        self->cause = self->burn.cause;
    return ok;
}

/* A panel that comes back is refreshed too: it may be one that failed here. */
static gboolean test_refresh(LutUnit *self)
{
    const LutJobContent *content = &self->job->content;
    if (!content->steps.test_refresh)
        return TRUE;
    begin_step(self, "Test picture", "refresh", 100);
    g_autoptr(LutProject) plain = lut_project_new(content->panel);
    plain->mode = self->job->personal.mode;
    LutRefreshOptions options = LUT_REFRESH_OPTIONS_INIT;
    options.source = LUT_SOURCE_OTP;
    LutRefreshResult result;
    return lut_refresh_run(&self->device, content->project != NULL ? content->project : plain,
                           &options, &result, &self->failure);
}

static LutRecord *start_record(const LutSocket *socket)
{
    const LutStation *station = socket->station;
    const LutStationJob *job = station->config.job;
    LutRecord *record = lut_record_new();
    record->id = g_uuid_string_random();
    record->emulated = socket->link->emulated;
    record->started = lut_record_now();
    record->station = g_strdup(station->name);
    record->socket = g_strdup(socket->status.name);
    record->operator_name = g_strdup(station->operator_name);
    record->run = g_strdup(station->run);
    record->barcode = g_strdup(socket->barcode);
    record->job = g_strdup(job->hash);
    record->job_name = g_strdup(job->content.name);
    record->panel = g_strdup(job->content.panel->info.id);
    record->software = g_strdup("lutc " LUT_VERSION);
    return record;
}

static LutOutcome outcome_of(const LutUnit *self)
{
    if (self->failure == NULL)
        return self->plan != NULL ? LUT_OUTCOME_VERIFIED : LUT_OUTCOME_IDENTICAL;
    if (self->burn.outcome == LUT_OUTCOME_UNKNOWN)
        return LUT_OUTCOME_UNKNOWN;
    return self->burn.touched ? LUT_OUTCOME_FAILED : lut_outcome_for_error(self->failure);
}

static gboolean close_record(LutUnit *self)
{
    LutRecord *record = self->record;
    const LutBurnResult *result = &self->burn;
    g_autoptr(GBytes) after = NULL;
    if (result->after != NULL)
        after = g_bytes_new(result->after, otp_size(self));
    else if (!result->touched && self->before != NULL)
        after = g_bytes_ref(self->before);
    if (after != NULL)
        record->after_sha256 = lut_unit_hash(self, g_bytes_get_data(after, NULL));
    record->finished = lut_record_now();
    record->touched = result->touched;
    record->vpp_mv = result->touched || result->vpp_mv > 0 ? result->vpp_mv : LUT_NONE;
    record->pulses = result->pulses;
    record->retries = result->retries;
    lut_record_set_outcome(record, outcome_of(self), self->failure != NULL ? self->cause : NULL,
                           self->failure != NULL ? self->failure->message : NULL);

    g_mutex_lock(&self->station->db_lock);
    gboolean ok = lut_records_write(self->station->db, record, after, &self->fault);
    g_mutex_unlock(&self->station->db_lock);
    return ok;
}

LutRecord *lut_unit_run(LutSocket *socket, const LutDevice *device)
{
    LutStation *station = socket->station;
    LutUnit self = {socket, station, station->config.job, *device, .record = start_record(socket)};
    self.device.progress = show_progress;
    self.device.progress_data = &self;
    if (read_chip(&self) && check_glass(&self) && find_vcom(&self) && declare_intent(&self) &&
        burn(&self))
        test_refresh(&self);

    if (self.fault != NULL || !close_record(&self)) {
        lut_station_end(station, LUT_ENDING_RECORDS, self.fault);
        lut_record_set_outcome(self.record, LUT_OUTCOME_UNKNOWN, "records", self.fault->message);
        if (self.plan == NULL)
            g_clear_pointer(&self.record, lut_record_free);
    }
    g_clear_pointer(&self.before, g_bytes_unref);
    g_clear_pointer(&self.plan, lut_plan_free);
    lut_burn_result_clear(&self.burn);
    g_clear_error(&self.failure);
    g_clear_error(&self.fault);
    return self.record;
}
