/* lutc station seal, lutc station show */
#include "app/cli/lut-cli-image.h"
#include "app/cli/lut-cli-inputs.h"
#include "app/cli/lut-cmd-station.h"
#include "app/station/lut-station-job.h"
#include "devices/lut-burn.h"
#include "devices/lut-link.h"
#include "formats/lut-build.h"
#include "lib/lut-lint.h"
#include "lib/lut-words.h"

static gboolean read_vcom(const LutCli *cli, LutJobSteps *steps, GError **error)
{
    guint n_limits = lut_cli_has(cli, "vcom-min") + lut_cli_has(cli, "vcom-max");
    if (lut_cli_has(cli, "vcom"))
        steps->vcom = lut_words_find(lut_cli_string(cli, "vcom"), lut_vcom_source_names);
    if (n_limits != (steps->vcom != LUT_VCOM_FIXED ? 2 : 0))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--vcom scan or measure, --vcom-min and --vcom-max go together");
    return lut_cli_milli(cli, "vcom-min", -LUT_JOB_MAX_VCOM_MV, 0, &steps->vcom_min_mv, error) &&
           lut_cli_milli(cli, "vcom-max", steps->vcom_min_mv, 0, &steps->vcom_max_mv, error);
}

static gboolean read_steps(const LutCli *cli, LutJobSteps *steps, GError **error)
{
    *steps = LUT_JOB_STEPS_DEFAULT;
    gint settle_ms = (gint)steps->settle_ms, max_failures = (gint)steps->max_failures, vpp_mv = 0;
    if (!read_vcom(cli, steps, error) ||
        !lut_cli_int(cli, "settle-ms", 0, LUT_JOB_MAX_SETTLE_MS, &settle_ms, error) ||
        !lut_cli_int(cli, "max-failures", 1, LUT_JOB_MAX_FAILURES, &max_failures, error) ||
        !lut_cli_milli(cli, "vpp", LUT_VPP_SAFE_MV, LUT_VPP_MAX_MV, &vpp_mv, error))
        return FALSE;
    steps->settle_ms = settle_ms;
    steps->max_failures = max_failures;
    steps->vpp_mv = vpp_mv;
    steps->barcode_pattern = lut_cli_string(cli, "barcode-pattern");
    steps->unique_barcodes = lut_cli_has(cli, "unique-barcodes");
    steps->serial_in_otp = lut_cli_has(cli, "serial-in-otp");
    steps->second_bank = lut_cli_has(cli, "second-bank");
    steps->test_refresh = lut_cli_has(cli, "test-refresh");
    steps->glass_check = !lut_cli_has(cli, "no-glass-check");
    if (lut_cli_has(cli, "start"))
        steps->start = lut_words_find(lut_cli_string(cli, "start"), lut_start_names);
    else if (steps->vcom == LUT_VCOM_SCAN || steps->unique_barcodes ||
             steps->barcode_pattern != NULL)
        steps->start = LUT_START_BARCODE;
    return steps->barcode_pattern == NULL || g_utf8_validate(steps->barcode_pattern, -1, NULL) ||
           lut_fail(error, LUT_ERROR_INPUT, "--barcode-pattern is not UTF-8");
}

static void warn(LutCli *cli, const LutStationJob *job)
{
    const LutJobContent *content = &job->content;
    const LutController *controller = content->panel->controller;
    if (lut_station_job_is_guessed(job) && !lut_cli_has(cli, "assumed-layout"))
        lut_finding_set_fix(
            lut_report_add(cli->report, LUT_SEVERITY_WARNING, "assumed-layout", NULL,
                           "the OTP layout of the %s is assumed, so this job runs on the emulator "
                           "only",
                           controller->info.name),
            LUT_ASSUMED_WAY_OUT);
    if (controller->programming.vpp_mv == 0 && content->steps.vpp_mv == 0)
        lut_report_add(cli->report, LUT_SEVERITY_WARNING, "no-vpp", NULL,
                       "the VPP level of the %s is not published, so without --vpp this job runs "
                       "on the emulator only",
                       controller->info.name);
    if (job->personal.vcom && lut_personal_image_vcom(&job->personal, content->image) == LUT_UNSET)
        lut_report_add(cli->report, LUT_SEVERITY_WARNING, "vcom-flattened", NULL,
                       "the ranges have different VCOM levels, and each will get the panel's own");
    g_autoptr(LutImage) blank = lut_image_new(controller);
    g_autoptr(LutPlan) plan = lut_plan_new(content->image, blank->bytes, LUT_ANY_BANK);
    lut_burn_warn(content->image, plan, cli->report);
}

static void show(LutCli *cli, const LutStationJob *job)
{
    g_autoptr(cJSON) file = cJSON_Parse(job->text);
    cJSON_AddStringToObject(cli->result, "job", job->hash);
    cJSON_AddStringToObject(cli->result, "panel", job->content.panel->info.id);
    cJSON_AddBoolToObject(cli->result, "assumed_layout", lut_station_job_is_guessed(job));
    for (const char *const *key = LUT_WORDS("name", "sealed_at", "serials", "steps"); *key != NULL;
         key++)
        cJSON_AddItemToObject(cli->result, *key, cJSON_DetachItemFromObject(file, *key));
    g_autofree char *text = lut_station_job_describe(job);
    if (g_strcmp0(lut_cli_string(cli, "output"), "-") != 0)
        lut_cli_print(cli, "%s", text);
}

/* This is the last look that an engineer gets at the waveform. */
static void lint(LutCli *cli, const LutProject *project)
{
    g_autoptr(LutReport) report = lut_report_new();
    lut_lint(project, NULL, report);
    guint count = report->counts[LUT_SEVERITY_WARNING] + report->counts[LUT_SEVERITY_ERROR];
    if (count > 0)
        lut_report_add(cli->report, LUT_SEVERITY_WARNING, "lint", NULL,
                       "`lutc check` has %u warning%s about this waveform", count,
                       lut_plural(count));
}

gboolean lut_cli_station_seal(LutCli *cli, GError **error)
{
    LutJobContent content = {0};
    if (!lut_serials_parse(lut_cli_string(cli, "serials"), &content.serials, error) ||
        !read_steps(cli, &content.steps, error) ||
        !lut_cli_station_protect(cli, "output", cli->arguments[0], error))
        return FALSE;
    g_autoptr(LutProject) project = NULL;
    g_autoptr(LutImage) image = lut_cli_image_and_project(cli, &content.panel, &project, error);
    if (image == NULL)
        return FALSE;
    if (project != NULL)
        lint(cli, project);
    g_autofree char *file = g_path_get_basename(cli->arguments[0]);
    content.name = lut_cli_string(cli, "name");
    if (content.name == NULL || *content.name == '\0')
        content.name = project != NULL && *project->name != '\0' ? project->name : file;
    content.project = project;
    content.image = image;
    g_autoptr(LutStationJob) job = lut_station_job_seal(&content, cli->profiles, cli->report);
    if (job == NULL || !lut_cli_write_text(cli, job->text, error))
        return FALSE;
    warn(cli, job);
    show(cli, job);
    return TRUE;
}

gboolean lut_cli_station_show(LutCli *cli, GError **error)
{
    g_autoptr(LutStationJob) job = lut_station_job_load(cli->arguments[0], cli->report);
    if (job != NULL)
        show(cli, job);
    return job != NULL;
}
