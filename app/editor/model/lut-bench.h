/* The devices within reach, the chosen one, and the one job that runs on it in a thread.
 *
 * The plain emulator keeps an OTP for each panel until the program ends, and starts every refresh
 * from white glass. Signals: "devices" when the list or the choice changes; "state" when a job
 * starts, reports a step or ends; "finished" (LutJob), after which the job is freed. */
#pragma once

#include "app/editor/model/lut-job.h"

/* The panel datasheets ask for this long between refreshes. */
#define LUT_BENCH_REST_S 180

typedef struct {
    char *spec; /* as in -p */
    char *title;
    gboolean emulated;
} LutBenchDevice;

#define LUT_TYPE_BENCH (lut_bench_get_type())
G_DECLARE_FINAL_TYPE(LutBench, lut_bench, LUT, BENCH, GObject)

/* @spec, a valid programmer or NULL, is listed and chosen. */
LutBench *lut_bench_new(const char *spec);

/* Starts to look for bridges, now and every so often. */
void lut_bench_watch(LutBench *self);

/* LutBenchDevice. A chosen bridge stays when it is unplugged, so that no work meant for it goes
 * to another device. */
const GPtrArray *lut_bench_devices(LutBench *self);
guint lut_bench_index(LutBench *self);
const LutBenchDevice *lut_bench_device(LutBench *self);
void lut_bench_choose(LutBench *self, guint index);

/* Takes over @job; there must be none running. */
void lut_bench_start(LutBench *self, LutJob *job);

/* The running job, of which only the kind and the owner may be read; or NULL. */
const LutJob *lut_bench_job(LutBench *self);
/* Whether a job of @owner is running. */
gboolean lut_bench_works_for(LutBench *self, gconstpointer owner);
gboolean lut_bench_is_burning(LutBench *self);
const char *lut_bench_step(LutBench *self, guint *percent);

/* Asks the job to stop, which a burn does only before its first pulse. */
void lut_bench_cancel(LutBench *self);

/* What the chosen device's chip held when it was last read as @panel, or NULL. */
const guint8 *lut_bench_last_otp(LutBench *self, const LutPanel *panel);
