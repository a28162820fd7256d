/* The layout of an OTP, found in a dump with no profile to go on, and how sure each part is. */
#pragma once

#include "lib/lut-controller.h"
#include "lib/lut-probe-grid.h"

typedef enum {
    LUT_CONFIDENCE_NONE,   /* not found */
    LUT_CONFIDENCE_LOW,    /* one of several readings */
    LUT_CONFIDENCE_MEDIUM, /* the best reading, on thin evidence */
    LUT_CONFIDENCE_HIGH,   /* found */
} LutConfidence;

typedef enum {
    LUT_PROBE_TABLES,
    LUT_PROBE_STAGES,
    LUT_PROBE_STRIDE,
    LUT_PROBE_RANGES, /* where they start */
    LUT_PROBE_BOUNDARIES,
    LUT_PROBE_CHECK,
    LUT_PROBE_BANKS,
    LUT_N_PROBE_FACTS,
} LutProbeFact;

/* What the dump says about a profile's version of a fact. */
typedef enum {
    LUT_PROBE_OPEN,
    LUT_PROBE_CONFIRMED,
    LUT_PROBE_REFUTED,
} LutProbeVerdict;

/* By their enums. */
extern const char *const lut_confidence_names[];
extern const char *const lut_probe_fact_names[];
extern const char *const lut_probe_verdict_names[];

/* Addresses are within a bank. */
typedef struct {
    const guint8 *bytes;
    guint size;
    LutGrid grid;                         /* with the most ranges that a bank has */
    gboolean empty[LUT_PROBE_MAX_TABLES]; /* all zeros in every range */
    guint ranges_at;
    LutSpan boundaries; /* with the 7F that ends them, if there is one */
    guint n_banks;      /* that hold anything */
    guint bank_size;
    guint n_ranges[LUT_MAX_BANKS];
    LutConfidence confidence[LUT_N_PROBE_FACTS];

    LutProbeVerdict verdicts[LUT_N_PROBE_FACTS]; /* all open without a map to test */
    gint mode;                                   /* the LutMode whose tables are confirmed, or -1 */
} LutProbe;

/* Returns FALSE if nothing is found, as in noise or a blank dump. @bytes, at most LUT_MAX_OTP_SIZE,
 * must outlive @self. The map of @controller, which may be NULL, is tested against the result; it
 * settles only what the bytes leave open and do not contradict. */
gboolean lut_probe_run(LutProbe *self, const guint8 *bytes, guint size,
                       const LutController *controller);

/* The address of a table in the whole dump. */
guint lut_probe_table(const LutProbe *self, guint bank, guint range, guint table);

/* The boundary of a range that is not the last of its bank; boundaries must have been found. */
gint lut_probe_boundary(const LutProbe *self, guint bank, guint range);

/* Refuted if any fact is, and confirmed if the tables, boundaries and check code all are. */
LutProbeVerdict lut_probe_verdict(const LutProbe *self);

/* Fills in the verdicts on the map of @controller; lut_probe_run() calls this. */
void lut_probe_test_map(LutProbe *self, const LutController *controller);
