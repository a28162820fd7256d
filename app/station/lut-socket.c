/* The life of one socket: wait for a panel, have it burned, show the result, see it leave. */
#include "app/station/lut-unit.h"
#include "devices/lut-programmer.h"
#include "devices/lut-trace.h"

#define POLL_MS 50
#define RECONNECT_MS 500
/* A contact that opens for a moment is not a panel that has left. */
#define REMOVAL_MS 250
/* How long a result shows where no panel stays to keep it up. */
#define DWELL_MS 1500

const char *const lut_socket_state_names[] = {"empty",   "wait",    "scan",  "busy",
                                              "pass",    "already", "fail",  "again",
                                              "stopped", "offline", "closed"};

gboolean lut_socket_open(LutSocket *self, GError **error)
{
    const LutStationConfig *config = &self->station->config;
    self->link = config->open != NULL
                     ? config->open(self->index, self->spec, error, config->data)
                     : lut_programmer_open(self->spec, config->job->content.panel, error);
    if (self->link != NULL && config->on_trace != NULL)
        self->link = lut_trace_new(self->link, self->trace);
    return self->link != NULL;
}

void lut_socket_close(LutSocket *self)
{
    g_clear_pointer(&self->link, lut_link_free);
}

static void flush_trace(LutSocket *self)
{
    if (self->trace->len > 0)
        lut_station_tell(self->station, on_trace, self->status.name, self->trace->str);
    g_string_truncate(self->trace, 0);
}

void lut_socket_set_state(LutSocket *self, LutSocketState state, const char *detail)
{
    LutStation *station = self->station;
    g_mutex_lock(&station->lock);
    gboolean changed = self->status.state != state;
    self->status.state = state;
    g_strlcpy(self->status.detail, detail != NULL ? detail : "", sizeof(self->status.detail));
    if (changed) {
        self->status.percent = 0;
        self->resumed = FALSE;
    }
    if (changed && state == LUT_SOCKET_SCAN)
        g_cond_broadcast(&station->changed);
    LutSocketStatus status = self->status;
    g_mutex_unlock(&station->lock);
    if (changed)
        lut_station_tell(station, on_socket, &status);
}

static LutDevice device_of(const LutSocket *self)
{
    const LutStationConfig *config = &self->station->config;
    return (LutDevice){self->link, config->job->content.panel,
                       .reset_low_ms = config->reset_low_ms};
}

static const LutJobSteps *steps_of(const LutSocket *self)
{
    return &self->station->config.job->content.steps;
}

/* The functions from here on return FALSE when the socket is to stop working: with @error set if
 * its link is lost, and without if it has no more to do. */

static gboolean detect(LutSocket *self, gboolean *present, GError **error)
{
    LutDevice device = device_of(self);
    return lut_device_detect(&device, present, error);
}

static gboolean show_light(LutSocket *self, LutLight light, GError **error)
{
    return lut_link_fixture(self->link, &(LutFixture){light}, error);
}

static gboolean before_poll(LutSocket *self, gboolean first)
{
    flush_trace(self);
    return lut_station_pause(self->station, first ? 0 : POLL_MS);
}

/* Whether @condition has held for @ms; *@since keeps track. Emulated contacts do not bounce. */
static gboolean has_held(const LutSocket *self, gboolean condition, gint64 *since, guint ms)
{
    gint64 now = g_get_monotonic_time();
    *since = !condition ? 0 : *since == 0 ? now : *since;
    return condition && (self->station->emulated || now - *since >= ms * G_TIME_SPAN_MILLISECOND);
}

static gboolean wait_for_panel(LutSocket *self, GError **error)
{
    gint64 since = 0;
    lut_socket_set_state(self, LUT_SOCKET_EMPTY, NULL);
    for (gboolean first = TRUE; before_poll(self, first); first = FALSE) {
        LutFixture fixture = {LUT_LIGHT_OFF};
        if (!lut_link_fixture(self->link, &fixture, error) || fixture.exhausted)
            return FALSE;
        /* With a button, the socket stays unpowered while the panel goes in. */
        if (steps_of(self)->start == LUT_START_BUTTON && !fixture.pressed)
            continue;
        gboolean present;
        if (!detect(self, &present, error))
            return FALSE;
        /* The button also starts a panel that does not answer, so that it gets its record. */
        self->undetected = !present;
        if (fixture.pressed || has_held(self, present, &since, steps_of(self)->settle_ms))
            return TRUE;
    }
    return FALSE;
}

/* *@present is FALSE if the panel left first. */
static gboolean wait_for_barcode(LutSocket *self, gboolean *present, GError **error)
{
    LutScan scan = LUT_SCAN_NEVER;
    for (*present = TRUE; *present;) {
        LutScan known = scan;
        scan = lut_station_poll_scan(self->station, self, known, 4 * POLL_MS);
        if (scan == LUT_SCAN_GIVEN || scan == LUT_SCAN_NEVER)
            return scan == LUT_SCAN_GIVEN;
        lut_socket_set_state(self, scan == LUT_SCAN_ASKING ? LUT_SOCKET_SCAN : LUT_SOCKET_WAIT,
                             NULL);
        if (scan == known && !self->undetected && !detect(self, present, error))
            return FALSE;
        flush_trace(self);
    }
    return TRUE;
}

static gboolean is_good(LutSocketState result)
{
    return result == LUT_SOCKET_PASS || result == LUT_SOCKET_ALREADY;
}

static LutLight result_light(const LutSocket *self)
{
    return is_good(self->status.result) ? LUT_LIGHT_PASS : LUT_LIGHT_FAIL;
}

static void note_result(LutSocket *self, const LutRecord *record)
{
    LutSocketState result = lut_record_is(record, LUT_OUTCOME_VERIFIED)    ? LUT_SOCKET_PASS
                            : lut_record_is(record, LUT_OUTCOME_IDENTICAL) ? LUT_SOCKET_ALREADY
                            : lut_record_is(record, LUT_OUTCOME_UNKNOWN)   ? LUT_SOCKET_AGAIN
                                                                           : LUT_SOCKET_FAIL;
    LutSocketStatus *status = &self->status;
    g_mutex_lock(&self->station->lock);
    status->result = result;
    status->serial = record->serial != LUT_NONE ? record->serial : record->chip_serial;
    g_strlcpy(status->cause, record->cause != NULL ? record->cause : "", sizeof(status->cause));
    status->passed += result == LUT_SOCKET_PASS;
    status->failed += !is_good(result);
    g_mutex_unlock(&self->station->lock);
    self->failures = is_good(result) ? 0 : self->failures + 1;
    self->occupied = TRUE;
    lut_socket_set_state(self, result, NULL);
}

static gboolean burn_panel(LutSocket *self, GError **error)
{
    LutStation *station = self->station;
    lut_socket_set_state(self, LUT_SOCKET_WAIT, NULL);
    if (!show_light(self, LUT_LIGHT_BUSY, error) || !lut_station_take_turn(station))
        return FALSE;
    lut_socket_set_state(self, LUT_SOCKET_BUSY, NULL);
    LutDevice device = device_of(self);
    g_autoptr(LutRecord) record = lut_unit_run(self, &device);
    if (record != NULL) {
        note_result(self, record);
        lut_station_tell(station, on_record, record);
    }
    lut_station_end_turn(station, record);
    if (station->hook != NULL)
        lut_hook_wake(station->hook);
    return record != NULL;
}

static gboolean take_panel(LutSocket *self, GError **error)
{
    gboolean present = TRUE;
    gboolean go_on =
        wait_for_panel(self, error) &&
        (steps_of(self)->start != LUT_START_BARCODE || wait_for_barcode(self, &present, error)) &&
        (!present || burn_panel(self, error));
    lut_station_forget_scan(self->station, self);
    return go_on;
}

static gboolean stop_if_failing(LutSocket *self)
{
    if (self->failures < steps_of(self)->max_failures)
        return TRUE;
    lut_socket_set_state(self, LUT_SOCKET_STOPPED, NULL);
    if (!self->station->config.attended || !lut_station_wait_for_resume(self->station, self))
        return FALSE;
    self->failures = 0;
    return TRUE;
}

static gboolean wait_for_removal(LutSocket *self, GError **error)
{
    LutStation *station = self->station;
    gboolean lit = show_light(self, result_light(self), error);
    if (self->one_panel || !stop_if_failing(self)) {
        /* The result is what there is to tell, even if the link has gone. */
        g_clear_error(error);
        return FALSE;
    }
    if (!lit)
        return FALSE;
    lut_socket_set_state(self, self->status.result, NULL);
    if (station->emulated ? station->config.attended : self->undetected)
        lut_station_pause(station, DWELL_MS);
    gint64 since = 0;
    for (gboolean first = TRUE, present; self->occupied; first = FALSE) {
        /* Polling the fixture drops a press that was meant for the old panel. */
        if (!before_poll(self, first) || !show_light(self, result_light(self), error) ||
            !detect(self, &present, error))
            return FALSE;
        /* A tray moves on after one look, whatever a faulty read made of it. */
        self->occupied = !self->tray && !has_held(self, !present, &since, REMOVAL_MS);
    }
    return TRUE;
}

/* Opening an emulator again would refill its tray. */
static gboolean reconnect(LutSocket *self)
{
    while (!self->station->emulated || self->station->config.open != NULL) {
        g_autoptr(GError) error = NULL;
        if (lut_socket_open(self, &error))
            return TRUE;
        lut_socket_set_state(self, LUT_SOCKET_OFFLINE, error->message);
        if (!lut_station_pause(self->station, RECONNECT_MS))
            break;
    }
    return FALSE;
}

static void serve(LutSocket *self)
{
    while (self->link != NULL || reconnect(self)) {
        g_autoptr(GError) error = NULL;
        while (self->occupied ? wait_for_removal(self, &error) : take_panel(self, &error))
            flush_trace(self);
        if (error == NULL)
            return;
        lut_socket_close(self);
        lut_socket_set_state(self, LUT_SOCKET_OFFLINE, error->message);
        if (!lut_station_pause(self->station, self->station->emulated ? 0 : RECONNECT_MS))
            return;
    }
}

gpointer lut_socket_work(gpointer data)
{
    LutSocket *self = data;
    serve(self);
    if (self->link != NULL && !self->occupied) {
        show_light(self, LUT_LIGHT_OFF, NULL);
        lut_socket_set_state(self, LUT_SOCKET_CLOSED, NULL);
    }
    lut_socket_close(self);
    flush_trace(self);
    lut_station_leave(self->station);
    return NULL;
}
