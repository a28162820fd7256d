/* The station's engine, for the command line and the operator view: a thread for each socket
 * takes panel after panel through a job, and records each one. Any thread may call it. */
#pragma once

#include "app/station/lut-record.h"
#include "app/station/lut-station-job.h"

#define LUT_STATION_MAX_SOCKETS 128

typedef enum {
    LUT_SOCKET_EMPTY, /* it waits for a panel, or for the button */
    LUT_SOCKET_WAIT,  /* it has a panel, and waits for its turn */
    LUT_SOCKET_SCAN,  /* the next barcode is for its panel */
    LUT_SOCKET_BUSY,
    /* These four wait for the panel to be taken out. */
    LUT_SOCKET_PASS,
    LUT_SOCKET_ALREADY, /* the panel held the job when it came */
    LUT_SOCKET_FAIL,
    LUT_SOCKET_AGAIN,   /* the outcome is unknown, and putting the panel back settles it */
    LUT_SOCKET_STOPPED, /* after too many failures in a row */
    LUT_SOCKET_OFFLINE,
    LUT_SOCKET_CLOSED, /* it takes no more panels; one that is in it is not burned */
    LUT_N_SOCKET_STATES,
} LutSocketState;

/* By LutSocketState. */
extern const char *const lut_socket_state_names[];

/* Plain data. */
typedef struct {
    char name[40]; /* a USB port, or "emu1" */
    LutSocketState state;
    guint percent;
    char detail[200]; /* the step under way, or why the socket is offline */
    guint passed, failed;
    /* Of the last panel */
    LutSocketState result; /* LUT_SOCKET_EMPTY before the first */
    gint64 serial;         /* or LUT_NONE */
    char cause[16];
} LutSocketStatus;

typedef enum {
    LUT_ENDING_NONE,
    LUT_ENDING_UNITS,
    LUT_ENDING_SERIALS,
    LUT_ENDING_SOCKETS, /* each is out of panels, or has stopped */
    LUT_ENDING_REQUEST,
    LUT_ENDING_RECORDS, /* a record could not be written */
} LutEnding;

/* By LutEnding. */
extern const char *const lut_ending_names[];

/* Plain data, about this run alone. */
typedef struct {
    guint outcomes[LUT_OUTCOME_UNKNOWN + 1];
    guint spoilt; /* burns that began, and did not verify */
    guint recovered, hook_failures;
    gint64 serials_left;
    LutEnding ending; /* no panel starts once there is one */
    gboolean ended;   /* and all that had started are recorded */
    char fault[300];  /* for LUT_ENDING_RECORDS */
} LutStationStatus;

/* It borrows all that it points to, until the station is freed. */
typedef struct {
    const LutStationJob *job;
    const char *db;
    const char *const *programmers; /* `usb` with no port is every bridge that is plugged in */
    const char *station;            /* NULL: the host's name */
    const char *serials;            /* this station's share, as FIRST-LAST; NULL: all */
    const char *hook;               /* a command line, or NULL */
    guint units;                    /* 0: no limit */
    guint reset_low_ms;
    gboolean attended; /* a stopped socket waits for lut_station_resume() */

    /* Each may be NULL. They are called on the station's threads, one call at a time. */
    void (*on_record)(const LutRecord *record, gpointer data);
    void (*on_socket)(const LutSocketStatus *socket, gpointer data); /* its state has changed */
    void (*on_warning)(const char *message, gpointer data);
    void (*on_trace)(const char *socket, const char *text, gpointer data);
    /* In place of lut_programmer_open(), on any thread. It is asked again after a link is lost. */
    LutLink *(*open)(guint socket, const char *spec, GError **error, gpointer data);
    gpointer data;
} LutStationConfig;

typedef struct LutStation LutStation;

/* Checks @config and finds the sockets. It opens neither a link nor the database. */
LutStation *lut_station_new(const LutStationConfig *config, GError **error);

/* Ends the run and waits for it first. */
void lut_station_free(LutStation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutStation, lut_station_free)

gboolean lut_station_is_emulated(const LutStation *self);
guint lut_station_n_sockets(const LutStation *self);
LutSerials lut_station_serials(const LutStation *self);
const char *lut_station_name(const LutStation *self);

/* Opens the links and the database, closes what a crash left open, and starts burning. Fails if
 * no socket opens, and may then be tried again. With no @operator_name, the user's is recorded. */
gboolean lut_station_start(LutStation *self, const char *operator_name, GError **error);

/* Lets no more panels start. Those under way are finished, which is the safest thing to do. */
void lut_station_stop(LutStation *self);

/* Returns once the run has ended and the hook has had every record. Fails with the worst that
 * happened: LUT_ERROR_BURN, then LUT_ERROR_LINK, then LUT_ERROR_REFUSED. For one thread only. */
gboolean lut_station_wait(LutStation *self, GError **error);

LutStationStatus lut_station_status(LutStation *self);
LutSocketStatus lut_station_socket(LutStation *self, guint index);

/* Puts a stopped socket back to work. */
void lut_station_resume(LutStation *self, guint index);

/* Gives @barcode to the socket that asks for one. A scan that nobody asked for fails, since it
 * would end up on the wrong panel. */
gboolean lut_station_scan(LutStation *self, const char *barcode, GError **error);

/* For barcodes from a file: returns TRUE once a socket asks, and FALSE once none will. */
gboolean lut_station_wait_for_scan(LutStation *self);

/* No barcode will follow, so each socket closes when it needs one. */
void lut_station_end_scans(LutStation *self);
