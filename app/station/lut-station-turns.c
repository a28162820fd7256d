/* Where sockets meet: whose turn it is, who gets the next barcode, and when the run ends. */
#include "app/station/lut-station-private.h"
#include "lib/lut-words.h"

#define LOCKED(self)                                                                               \
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(self)->lock)

static gboolean is_ending(const LutStation *self)
{
    return self->status.ending != LUT_ENDING_NONE;
}

static void end_locked(LutStation *self, LutEnding ending)
{
    if (!is_ending(self))
        self->status.ending = ending;
    g_cond_broadcast(&self->changed);
}

void lut_station_end(LutStation *self, LutEnding ending, const GError *fault)
{
    LOCKED(self);
    /* A lost record must be heard of, whatever ended the run. */
    if (fault != NULL && self->status.ending != ending) {
        self->status.ending = ending;
        g_strlcpy(self->status.fault, fault->message, sizeof(self->status.fault));
    }
    end_locked(self, ending);
}

void lut_station_leave(LutStation *self)
{
    LOCKED(self);
    self->status.ended = --self->working == 0;
    if (self->status.ended)
        end_locked(self, LUT_ENDING_SOCKETS);
}

static gint64 deadline_after(guint ms)
{
    return g_get_monotonic_time() + ms * G_TIME_SPAN_MILLISECOND;
}

gboolean lut_station_pause(LutStation *self, guint ms)
{
    LOCKED(self);
    gint64 deadline = deadline_after(ms);
    while (ms > 0 && !is_ending(self) && g_cond_wait_until(&self->changed, &self->lock, deadline))
        continue;
    return !is_ending(self);
}

static gboolean has_room(const LutStation *self)
{
    /* A run that starts with no serials left can still finish panels that have theirs. */
    return (self->config.units == 0 || self->counted + self->under_way < self->config.units) &&
           self->under_way < MAX(self->status.serials_left, 1);
}

gboolean lut_station_take_turn(LutStation *self)
{
    LOCKED(self);
    while (!is_ending(self) && !has_room(self))
        g_cond_wait(&self->changed, &self->lock);
    self->under_way += !is_ending(self);
    return !is_ending(self);
}

void lut_station_end_turn(LutStation *self, const LutRecord *record)
{
    LOCKED(self);
    LutStationStatus *status = &self->status;
    self->under_way--;
    g_cond_broadcast(&self->changed);
    if (record == NULL)
        return;
    status->outcomes[lut_words_find(record->outcome, lut_outcome_names)]++;
    status->spoilt += record->touched != FALSE && !lut_record_is(record, LUT_OUTCOME_VERIFIED);
    gboolean reserved = record->serial != LUT_NONE && record->resumes == NULL;
    if (reserved)
        status->serials_left = MIN(status->serials_left, self->serials.last - record->serial);
    self->counted += !lut_record_is(record, LUT_OUTCOME_IDENTICAL);
    if (self->config.units > 0 && self->counted == self->config.units)
        end_locked(self, LUT_ENDING_UNITS);
    if (status->serials_left == 0 && (reserved || g_strcmp0(record->cause, "serials") == 0))
        end_locked(self, LUT_ENDING_SERIALS);
}

static LutScan scan_state(LutStation *self, const LutSocket *socket)
{
    if (socket->barcode != NULL)
        return LUT_SCAN_GIVEN;
    if (is_ending(self) || self->scans_ended)
        return LUT_SCAN_NEVER;
    return g_queue_peek_head(&self->scanners) == socket ? LUT_SCAN_ASKING : LUT_SCAN_QUEUED;
}

LutScan lut_station_poll_scan(LutStation *self, LutSocket *socket, LutScan known, guint ms)
{
    LOCKED(self);
    if (socket->barcode == NULL && g_queue_find(&self->scanners, socket) == NULL)
        g_queue_push_tail(&self->scanners, socket);
    gint64 deadline = deadline_after(ms);
    while (scan_state(self, socket) == known &&
           g_cond_wait_until(&self->changed, &self->lock, deadline))
        continue;
    return scan_state(self, socket);
}

void lut_station_forget_scan(LutStation *self, LutSocket *socket)
{
    LOCKED(self);
    g_clear_pointer(&socket->barcode, g_free);
    if (g_queue_remove(&self->scanners, socket))
        g_cond_broadcast(&self->changed);
}

/* The socket that the operator is being shown, so that a scan goes where it was meant to. */
static LutSocket *asking_socket(LutStation *self)
{
    LutSocket *first = g_queue_peek_head(&self->scanners);
    return first != NULL && first->status.state == LUT_SOCKET_SCAN ? first : NULL;
}

gboolean lut_station_scan(LutStation *self, const char *barcode, GError **error)
{
    LOCKED(self);
    LutSocket *socket = asking_socket(self);
    if (socket == NULL)
        return lut_fail(error, LUT_ERROR_REFUSED,
                        "no socket asks for a label: seat the panel first, then scan");
    if (!lut_station_job_read_barcode(self->config.job, barcode, &socket->label_vcom_mv, error))
        return FALSE;
    socket->barcode = g_strdup(barcode);
    g_queue_pop_head(&self->scanners);
    g_cond_broadcast(&self->changed);
    return TRUE;
}

gboolean lut_station_wait_for_scan(LutStation *self)
{
    LOCKED(self);
    while (!is_ending(self) && asking_socket(self) == NULL)
        g_cond_wait(&self->changed, &self->lock);
    return !is_ending(self);
}

void lut_station_end_scans(LutStation *self)
{
    LOCKED(self);
    self->scans_ended = TRUE;
    g_cond_broadcast(&self->changed);
}

void lut_station_resume(LutStation *self, guint index)
{
    LOCKED(self);
    LutSocket *socket = self->sockets->pdata[index];
    socket->resumed = socket->status.state == LUT_SOCKET_STOPPED;
    g_cond_broadcast(&self->changed);
}

gboolean lut_station_wait_for_resume(LutStation *self, LutSocket *socket)
{
    LOCKED(self);
    while (!is_ending(self) && !socket->resumed)
        g_cond_wait(&self->changed, &self->lock);
    return !is_ending(self);
}
