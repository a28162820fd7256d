/* What the parts of the engine share. No lock is held while a link is in use, so no socket can
 * hold up another. */
#pragma once

#include "app/station/lut-hook.h"
#include "app/station/lut-records.h"
#include "app/station/lut-station.h"

typedef struct {
    LutStation *station;
    guint index;
    char *spec;
    gboolean one_panel, tray; /* an emulator has one or the other */
    GThread *thread;

    /* Its thread's alone */
    LutLink *link; /* NULL while offline */
    GString *trace;
    gboolean occupied;   /* the last panel has not been seen to leave */
    gboolean undetected; /* the panel was started although it did not answer */
    guint failures;      /* in a row */

    /* Under the station's lock */
    LutSocketStatus status;
    char *barcode;
    gint label_vcom_mv;
    gboolean resumed;
} LutSocket;

struct LutStation {
    LutStationConfig config;
    LutSerials serials;
    gboolean emulated;
    char *name, *operator_name, *run;
    GPtrArray *sockets; /* LutSocket */
    LutHook *hook;

    GMutex db_lock;
    LutDb *db;

    GMutex callback_lock;

    GMutex lock; /* for the rest */
    GCond changed;
    LutStationStatus status;
    guint working;   /* threads */
    guint under_way; /* panels */
    guint counted;   /* towards config.units */
    GQueue scanners; /* LutSocket; the first gets the next barcode */
    gboolean scans_ended;
};

/* Calls one of the callbacks of the configuration, if it is set. */
#define lut_station_tell(self, callback, ...)                                                      \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_mutex_lock(&(self)->callback_lock);                                                      \
        if ((self)->config.callback != NULL)                                                       \
            (self)->config.callback(__VA_ARGS__, (self)->config.data);                             \
        g_mutex_unlock(&(self)->callback_lock);                                                    \
    }                                                                                              \
    G_STMT_END

/* lut-socket-list.c */

gboolean lut_socket_list_fill(LutStation *station, GError **error);
void lut_socket_free(LutSocket *self);

/* lut-socket.c */

gboolean lut_socket_open(LutSocket *self, GError **error);
void lut_socket_close(LutSocket *self);
/* @detail may be NULL. */
void lut_socket_set_state(LutSocket *self, LutSocketState state, const char *detail);
/* The function of its thread. */
gpointer lut_socket_work(gpointer data);

/* lut-station-turns.c */

/* Ends the run, unless it is ending already. @fault goes with LUT_ENDING_RECORDS. */
void lut_station_end(LutStation *self, LutEnding ending, const GError *fault);

/* Sleeps, and returns FALSE as soon as the run is ending. */
gboolean lut_station_pause(LutStation *self, guint ms);

/* Waits until one more panel can exceed neither the units nor the serials; FALSE if the run is
 * ending. A turn is given back with its closed record, or NULL if there is none. */
gboolean lut_station_take_turn(LutStation *self);
void lut_station_end_turn(LutStation *self, const LutRecord *record);

typedef enum {
    LUT_SCAN_QUEUED, /* another socket is ahead */
    LUT_SCAN_ASKING,
    LUT_SCAN_GIVEN,
    LUT_SCAN_NEVER,
} LutScan;

/* Queues @socket for a barcode, and waits up to @ms for things to be other than @known. */
LutScan lut_station_poll_scan(LutStation *self, LutSocket *socket, LutScan known, guint ms);
/* Takes @socket out of the queue, and drops its barcode. */
void lut_station_forget_scan(LutStation *self, LutSocket *socket);

/* Returns TRUE once @socket is resumed, and FALSE if the run is ending. */
gboolean lut_station_wait_for_resume(LutStation *self, LutSocket *socket);

/* The last call of a socket's thread. */
void lut_station_leave(LutStation *self);
