/* How the station scales with sockets, and whether a long run slows it down or swells it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include <glib/gstdio.h>

#include "app/station/lut-station.h"
#include "formats/lut-otp-codec.h"
#include "lib/lut-starter.h"

#define GANG 16
#define WINDOW 1000
#define N_WINDOWS 10

typedef struct {
    double seconds, cpu_seconds;
    long peak_kib;
} Sample;

typedef struct {
    guint units;
    Sample samples[N_WINDOWS + 1];
} Meter;

/* Not ru_maxrss, which starts at the size of whatever ran this program. */
static long peak_kib(void)
{
    g_autofree char *status = NULL;
    g_assert_true(g_file_get_contents("/proc/self/status", &status, NULL, NULL));
    return strtol(strstr(status, "VmHWM:") + strlen("VmHWM:"), NULL, 10);
}

static Sample take_sample(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (Sample){(double)g_get_monotonic_time() / 1e6,
                    (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                        (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
                    peak_kib()};
}

static void count_unit(const LutRecord *record, gpointer data)
{
    Meter *meter = data;
    if (++meter->units % WINDOW == 0)
        meter->samples[meter->units / WINDOW] = take_sample();
}

static LutStationJob *make_job(void)
{
    g_autoptr(LutProfiles) profiles = lut_profiles_new();
    g_autoptr(LutReport) report = lut_report_new();
    const LutPanel *panel = lut_profiles_panel(profiles, "gdew075t7", report);
    g_autoptr(LutProject) project = lut_starter_new(panel, LUT_MODE_BW, LUT_STARTER_FULL, NULL);
    g_autoptr(LutImage) image = lut_project_to_image(project, 0, report);
    LutJobContent content = {"Benchmark", panel, project, image, {1, 99999}, LUT_JOB_STEPS_DEFAULT};
    content.steps.serial_in_otp = TRUE;
    return lut_station_job_seal(&content, profiles, report);
}

/* Returns the units per hour. The database is in the working folder, as /tmp may be no disk. */
static double run(const LutStationJob *job, const char *spec, guint n_sockets, Meter *meter)
{
    const char *specs[GANG + 1] = {NULL};
    for (guint i = 0; i < n_sockets; i++)
        specs[i] = spec;
    LutStationConfig config = {job, "bench-station.db", specs, .on_record = count_unit,
                               .data = meter};
    g_unlink(config.db);
    g_autoptr(GError) error = NULL;
    g_autoptr(LutStation) station = lut_station_new(&config, &error);
    *meter = (Meter){.samples = {take_sample()}};
    if (station == NULL || !lut_station_start(station, NULL, &error) ||
        !lut_station_wait(station, &error))
        g_error("%s", error->message);
    double seconds = take_sample().seconds - meter->samples[0].seconds;
    g_unlink(config.db);
    g_unlink("bench-station.db-lock");
    return 3600 * meter->units / seconds;
}

int main(void)
{
    g_autoptr(LutStationJob) job = make_job();
    Meter meter;
    double one = run(job, "emu:tray=10,realtime=yes", 1, &meter);
    double gang = run(job, "emu:tray=10,realtime=yes", GANG, &meter);
    printf("real time: 1 socket %.0f units/h, %d sockets %.0f units/h: %.2f times\n", one, GANG,
           gang, gang / one);

    g_autofree char *spec = g_strdup_printf("emu:tray=%d", WINDOW * N_WINDOWS / GANG);
    run(job, spec, GANG, &meter);
    for (guint i = 1; i <= N_WINDOWS; i++) {
        const Sample *from = &meter.samples[i - 1], *to = &meter.samples[i];
        printf("virtual time, up to unit %5u: %.2f ms and %.2f ms of CPU a unit, peak %.1f MiB\n",
               i * WINDOW, 1000 * (to->seconds - from->seconds) / WINDOW,
               1000 * (to->cpu_seconds - from->cpu_seconds) / WINDOW, (double)to->peak_kib / 1024);
    }
    return 0;
}
