/* A run from its start to its verdict. */
#include <string.h>

#include "app/station/lut-station-private.h"
#include "lib/lut-words.h"

const char *const lut_ending_names[] = {"running", "units",   "serials",
                                        "sockets", "request", "records"};

static gboolean choose_serials(LutStation *self, GError **error)
{
    LutSerials all = self->config.job->content.serials;
    self->serials = all;
    if (self->config.serials != NULL &&
        !lut_serials_parse(self->config.serials, &self->serials, error))
        return FALSE;
    return (self->serials.first >= all.first && self->serials.last <= all.last) ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "serials %s are not all within the job's, %" G_GINT64_FORMAT
                    "-%" G_GINT64_FORMAT,
                    self->config.serials, all.first, all.last);
}

static void hook_failed(const char *message, gpointer data)
{
    LutStation *self = data;
    g_mutex_lock(&self->lock);
    self->status.hook_failures++;
    g_mutex_unlock(&self->lock);
    lut_station_tell(self, on_warning, message);
}

static char *name_or(const char *name, const char *fallback)
{
    return g_utf8_make_valid(name != NULL && *name != '\0' ? name : fallback, -1);
}

LutStation *lut_station_new(const LutStationConfig *config, GError **error)
{
    const LutJobContent *content = &config->job->content;
    g_autoptr(LutStation) self = g_new0(LutStation, 1);
    g_mutex_init(&self->db_lock);
    g_mutex_init(&self->callback_lock);
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
    self->config = *config;
    self->name = name_or(config->station, g_get_host_name());
    self->run = g_uuid_string_random();
    self->sockets = g_ptr_array_new_with_free_func((GDestroyNotify)lut_socket_free);
    if (!choose_serials(self, error) || !lut_socket_list_fill(self, error) ||
        !lut_burn_check_image(content->image, self->emulated, content->steps.vpp_mv, error))
        return NULL;
    if (config->hook != NULL &&
        (self->hook = lut_hook_new(config->hook, hook_failed, self, error)) == NULL)
        return NULL;
    return g_steal_pointer(&self);
}

gboolean lut_station_is_emulated(const LutStation *self)
{
    return self->emulated;
}

guint lut_station_n_sockets(const LutStation *self)
{
    return self->sockets->len;
}

LutSerials lut_station_serials(const LutStation *self)
{
    return self->serials;
}

const char *lut_station_name(const LutStation *self)
{
    return self->name;
}

/* A bridge that is away may come back, but a mistake in its options will not mend. */
static gboolean open_sockets(LutStation *self, GError **error)
{
    g_autoptr(GError) absence = NULL;
    guint n_open = 0;
    for (guint i = 0; i < self->sockets->len; i++) {
        g_autoptr(GError) failure = NULL;
        if (lut_socket_open(self->sockets->pdata[i], &failure)) {
            n_open++;
        } else if (!g_error_matches(failure, LUT_ERROR, LUT_ERROR_LINK)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        } else if (absence == NULL) {
            absence = g_steal_pointer(&failure);
        }
    }
    if (n_open == 0)
        g_propagate_error(error, g_steal_pointer(&absence));
    return n_open > 0;
}

static gboolean open_records(LutStation *self, GError **error)
{
    const LutStationJob *job = self->config.job;
    gint64 cursor, next;
    guint recovered;
    if (!lut_records_last_cursor(self->db, &cursor, error) ||
        !lut_records_recover(self->db, &recovered, error) ||
        !lut_records_keep_job(self->db, job->hash, job->text, error) ||
        !lut_records_next_serial(self->db, self->serials, &next, error) ||
        (self->hook != NULL && !lut_hook_start(self->hook, self->config.db, cursor, error)))
        return FALSE;
    g_mutex_lock(&self->lock);
    self->status.recovered = recovered;
    self->status.serials_left = self->serials.last + 1 - next;
    self->working = self->sockets->len;
    g_mutex_unlock(&self->lock);
    return TRUE;
}

gboolean lut_station_start(LutStation *self, const char *operator_name, GError **error)
{
    /* The claim comes first: the sockets of a station that is running are not to be touched. */
    self->db = lut_db_open(self->config.db, LUT_DB_WRITE, error);
    if (self->db == NULL || !open_sockets(self, error) || !open_records(self, error)) {
        for (guint i = 0; i < self->sockets->len; i++)
            lut_socket_close(self->sockets->pdata[i]);
        g_clear_pointer(&self->db, lut_db_free);
        return FALSE;
    }
    self->operator_name = name_or(operator_name, g_get_user_name());
    for (guint i = 0; i < self->sockets->len; i++) {
        LutSocket *socket = self->sockets->pdata[i];
        socket->thread = g_thread_new("socket", lut_socket_work, socket);
    }
    return TRUE;
}

void lut_station_stop(LutStation *self)
{
    lut_station_end(self, LUT_ENDING_REQUEST, NULL);
}

LutStationStatus lut_station_status(LutStation *self)
{
    g_mutex_lock(&self->lock);
    LutStationStatus status = self->status;
    g_mutex_unlock(&self->lock);
    return status;
}

LutSocketStatus lut_station_socket(LutStation *self, guint index)
{
    g_mutex_lock(&self->lock);
    LutSocketStatus status = ((LutSocket *)self->sockets->pdata[index])->status;
    g_mutex_unlock(&self->lock);
    return status;
}

static guint count_offline(LutStation *self)
{
    guint count = 0;
    for (guint i = 0; i < self->sockets->len; i++)
        count += lut_station_socket(self, i).state == LUT_SOCKET_OFFLINE;
    return count;
}

static gboolean judge(LutStation *self, GError **error)
{
    LutStationStatus status = lut_station_status(self);
    guint failed = status.outcomes[LUT_OUTCOME_FAILED], offline = count_offline(self);
    guint refused = status.outcomes[LUT_OUTCOME_REFUSED];
    LutError worst = status.spoilt > 0 ? LUT_ERROR_BURN
                     : failed > 0      ? LUT_ERROR_LINK
                                       : LUT_ERROR_REFUSED;
    if (status.ending == LUT_ENDING_RECORDS)
        return lut_fail(error, worst, "nothing burns while no record can be written: %s",
                        status.fault);
    if (status.spoilt > 0)
        return lut_fail(error, worst, "%u burn%s began and did not pass", status.spoilt,
                        lut_plural(status.spoilt));
    if (failed > 0)
        return lut_fail(error, worst, "%u panel%s failed before any burn", failed,
                        lut_plural(failed));
    if (offline > 0 && status.ending != LUT_ENDING_UNITS)
        return lut_fail(error, LUT_ERROR_LINK, "%u socket%s offline at the end", offline,
                        offline == 1 ? " was" : "s were");
    if (refused > 0)
        return lut_fail(error, worst, "%u panel%s refused, and left untouched", refused,
                        refused == 1 ? " was" : "s were");
    return status.ending != LUT_ENDING_SERIALS || self->counted >= self->config.units ||
           lut_fail(error, worst, "the serials ran out after %u of %u units", self->counted,
                    self->config.units);
}

gboolean lut_station_wait(LutStation *self, GError **error)
{
    for (guint i = 0; i < self->sockets->len; i++)
        g_clear_pointer(&((LutSocket *)self->sockets->pdata[i])->thread, g_thread_join);
    g_clear_pointer(&self->hook, lut_hook_free);
    g_clear_pointer(&self->db, lut_db_free);
    return judge(self, error);
}

void lut_station_free(LutStation *self)
{
    lut_station_stop(self);
    lut_station_wait(self, NULL);
    g_ptr_array_unref(self->sockets);
    g_mutex_clear(&self->db_lock);
    g_mutex_clear(&self->callback_lock);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->changed);
    g_free(self->name);
    g_free(self->operator_name);
    g_free(self->run);
    g_free(self);
}
