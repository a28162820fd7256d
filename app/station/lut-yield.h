/* The figures of a shift or a batch, from the records. */
#pragma once

#include "app/station/lut-records.h"

/* NULL leaves a field open. Emulated and real records are never counted together. */
typedef struct {
    const char *job; /* a name, or the start of a hash */
    const char *station;
    const char *since, *until; /* as lut_record_parse_time() gives them */
    gboolean emulated;
} LutYieldFilter;

typedef struct {
    char *station, *socket; /* in by_socket */
    char *cause;            /* in by_cause */
    gint64 records, failures;
} LutYieldRow;

typedef struct {
    gint64 records;
    gint64 outcomes[LUT_OUTCOME_UNKNOWN + 1];
    gint64 first_tries, first_passes;
    gint64 unfinished; /* serials whose last record is not verified */
    double hours;      /* from the first start to the last finish of each run, added up */
    GArray *by_cause;  /* LutYieldRow, the most failures first */
    GArray *by_socket;
} LutYield;

LutYield *lut_yield_new(LutDb *db, const LutYieldFilter *filter, GError **error);
void lut_yield_free(LutYield *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutYield, lut_yield_free)
