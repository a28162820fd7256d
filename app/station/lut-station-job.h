/* A job: all that a station needs to burn a batch, frozen in one file. docs/station-formats.md
 * describes the file, which every later release must open. */
#pragma once

#include "formats/lut-profiles.h"
#include "lib/lut-personal.h"
#include "lib/lut-project.h"

#define LUT_JOB_FORMAT 1
#define LUT_JOB_MAX_FAILURES 1000
#define LUT_JOB_MAX_SETTLE_MS 10000
#define LUT_JOB_MAX_VCOM_MV 10000
#define LUT_MAX_BARCODE 256

typedef enum {
    LUT_START_INSERT,
    LUT_START_BUTTON,
    LUT_START_BARCODE,
} LutStart;

typedef enum {
    LUT_VCOM_FIXED, /* as the image has it */
    LUT_VCOM_SCAN,
    LUT_VCOM_MEASURE,
} LutVcomSource;

/* By their enums; NULL-terminated. */
extern const char *const lut_start_names[];
extern const char *const lut_vcom_source_names[];

typedef struct {
    LutStart start;
    guint settle_ms;             /* how long a panel must answer before it counts as seated */
    const char *barcode_pattern; /* or NULL */
    gboolean unique_barcodes;    /* a barcode names one panel */
    gboolean glass_check;
    gboolean serial_in_otp;
    LutVcomSource vcom;
    gint vcom_min_mv, vcom_max_mv;
    gboolean second_bank;
    gboolean test_refresh;
    guint max_failures; /* in a row, at one socket */
    guint vpp_mv;       /* for a controller whose own level is unknown; else 0 */
} LutJobSteps;

#define LUT_JOB_STEPS_DEFAULT                                                                      \
    ((LutJobSteps){.settle_ms = 500, .glass_check = TRUE, .max_failures = 3})

/* What is sealed. It borrows all that it points to. */
typedef struct {
    const char *name;
    const LutPanel *panel;
    const LutProject *project; /* NULL for a vendor's image */
    const LutImage *image;
    LutSerials serials;
    LutJobSteps steps;
} LutJobContent;

/* Never changes once read, so threads may share it. */
typedef struct {
    LutJobContent content;
    const char *hash; /* SHA-256, in hex */
    const char *sealed_at;
    char *text;
    LutPersonal personal;
    /* Private */
    LutProfiles *profiles;
    GStringChunk *strings;
    GRegex *barcodes;
} LutStationJob;

/* Seals @content, whose panel comes from @profiles. The job is read back from its own text, so
 * it is just what a station will see. These return NULL with errors in @report. */
LutStationJob *lut_station_job_seal(const LutJobContent *content, LutProfiles *profiles,
                                    LutReport *report);
LutStationJob *lut_station_job_parse(const char *text, LutReport *report);
LutStationJob *lut_station_job_load(const char *path, LutReport *report);

void lut_station_job_free(LutStationJob *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutStationJob, lut_station_job_free)

/* Whether any byte's place rests on an assumed layout. */
gboolean lut_station_job_is_guessed(const LutStationJob *self);

/* What the job does, in a few lines. */
char *lut_station_job_describe(const LutStationJob *self);

/* Checks a scanned @barcode. *@vcom_mv gets the VCOM on the label, or LUT_UNSET if the job scans
 * none; whether that is within the limits is a matter of the panel, not of the scan. */
gboolean lut_station_job_read_barcode(const LutStationJob *self, const char *barcode, gint *vcom_mv,
                                      GError **error);

/* For the reader and the writer. */

/* The hash of a job's @text, which leaves the "sha256" line out. */
char *lut_station_job_hash(const char *text);
/* Checks that the steps fit each other and the image, and sets up what follows from them. */
gboolean lut_station_job_prepare(LutStationJob *self, GError **error);
