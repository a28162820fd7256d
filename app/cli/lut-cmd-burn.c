#include "app/cli/lut-cli-device.h"
#include "app/cli/lut-cli-image.h"
#include "app/cli/lut-cli-inputs.h"
#include "devices/lut-burn.h"
#include "devices/lut-programmer.h"
#include "formats/lut-build.h"
#include "lib/lut-words.h"

typedef struct {
    LutImage *image;
    gint bank;
    gint vpp_mv;
    gboolean ran; /* result.outcome is set */
    LutBurnResult result;
} Job;

static void add_plan(cJSON *object, const LutPlan *plan)
{
    cJSON_AddStringToObject(object, "verdict", lut_verdict_names[plan->verdict]);
    lut_cli_add_bank(object, "old_bank", plan->old_bank);
    lut_cli_add_bank(object, "bank", plan->bank);
    cJSON_AddNumberToObject(object, "banks_left", plan->banks_left);
    cJSON *steps = cJSON_AddArrayToObject(object, "steps");
    for (guint i = 0; i < plan->steps->len; i++) {
        static const char *const kinds[] = {"data", "backup", "check-code", "retire"};
        const LutStep *step = &g_array_index(plan->steps, LutStep, i);
        cJSON *item = lut_cli_json_append(steps);
        cJSON_AddStringToObject(item, "kind", kinds[step->kind]);
        lut_cli_add_bank(item, "bank", step->bank);
        cJSON_AddNumberToObject(item, "bytes", step->n_bytes);
    }
}

static void show_plan(LutCli *cli, const LutDevice *device, const LutImage *image,
                      const LutPlan *plan)
{
    const LutController *controller = plan->controller;
    lut_report_set_source(cli->report, NULL, NULL);
    if (device->link->emulated && plan->guessed)
        lut_finding_set_fix(
            lut_report_add(cli->report, LUT_SEVERITY_WARNING, "assumed-layout", NULL,
                           "the OTP layout of the %s is assumed: the emulator takes "
                           "this image, and real hardware would be refused",
                           controller->info.name),
            LUT_ASSUMED_WAY_OUT);
    if (!controller->programming.blank_known)
        lut_report_add(cli->report, LUT_SEVERITY_WARNING, "assumed-programming", NULL,
                       "parts of how the %s is programmed are unknown or assumed; `lutc panels %s` "
                       "lists them",
                       controller->info.name, device->panel->info.id);
    lut_burn_warn(image, plan, cli->report);
    lut_cli_flush_report(cli);
    add_plan(cli->result, plan);

    g_autofree char *steps = lut_plan_describe(plan);
    g_autofree char *text =
        g_strdup_printf("Panel: %s (%s) on %s%s\n%s", device->panel->info.id, controller->info.name,
                        device->link->name, device->link->emulated ? ", emulated" : "", steps);
    /* Whoever is asked must see the plan, wherever standard output goes. */
    if (lut_cli_has(cli, "dry-run") || lut_cli_has(cli, "yes"))
        lut_cli_print(cli, "%s", text);
    else
        lut_cli_say("%s", text);
}

static gboolean approve(LutCli *cli, const LutDevice *device, const LutPlan *plan, GError **error)
{
    if (!lut_cli_has(cli, "yes") && !lut_cli_confirm("BURN", device->cancellable, error))
        return FALSE;
    g_autofree char *path =
        lut_burn_save_before(device, plan, lut_cli_string(cli, "save-before"), error);
    if (path == NULL)
        return FALSE;
    cJSON_AddStringToObject(cli->result, "before", path);
    lut_cli_print(cli, "What the chip held is saved in %s\n", path);
    return TRUE;
}

static gboolean burn(LutCli *cli, LutDevice *device, gpointer data, GError **error)
{
    Job *job = data;
    lut_cli_flush_report(cli);
    g_autofree guint8 *chip = lut_device_read_otp(device, job->image->bytes, cli->report, error);
    if (chip == NULL)
        return FALSE;
    g_autoptr(LutPlan) plan = lut_plan_new(job->image, chip, job->bank);
    show_plan(cli, device, job->image, plan);
    if (!lut_burn_check_plan(plan, device->link->emulated, job->vpp_mv, error))
        return FALSE;
    if (plan->verdict != LUT_PLAN_IDENTICAL && lut_cli_has(cli, "dry-run")) {
        job->ran = TRUE;
        job->result.outcome = LUT_OUTCOME_PLANNED;
        return TRUE;
    }
    if (plan->verdict != LUT_PLAN_IDENTICAL && !approve(cli, device, plan, error))
        return FALSE;

    job->ran = TRUE;
    gboolean ok = lut_burn_run(device, plan, job->vpp_mv, &job->result, error);
    if (job->result.mismatches != NULL)
        lut_cli_show_mismatches(cli, job->result.mismatches, plan->controller, plan->after);
    return ok;
}

static gboolean attempt(LutCli *cli, Job *job, gboolean *emulated, GError **error)
{
    const LutPanel *panel = NULL;
    const LutProgrammer *programmer = lut_programmer_find(lut_cli_string(cli, "programmer"), error);
    if (programmer == NULL)
        return FALSE;
    *emulated = programmer->emulated;
    if (!lut_cli_int(cli, "bank", 0, LUT_MAX_BANKS - 1, &job->bank, error) ||
        !lut_cli_milli(cli, "vpp", LUT_VPP_SAFE_MV, LUT_VPP_MAX_MV, &job->vpp_mv, error))
        return FALSE;
    if (g_strcmp0(lut_cli_string(cli, "save-before"), "-") == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "--save-before needs a file");
    job->image = lut_cli_image(cli, &panel, error);
    return job->image != NULL &&
           lut_burn_check_image(job->image, programmer->emulated, job->vpp_mv, error) &&
           lut_cli_with_device(cli, panel, !lut_cli_has(cli, "dry-run"), burn, job, error);
}

static void show_result(LutCli *cli, const LutBurnResult *result, gboolean emulated)
{
    static const char *const sentences[] = {
        [LUT_OUTCOME_VERIFIED] = "Burned and verified",
        [LUT_OUTCOME_IDENTICAL] = "Identical: there is nothing to burn",
        [LUT_OUTCOME_PLANNED] = "Dry run: nothing was burned",
    };
    cJSON_AddStringToObject(cli->result, "outcome", lut_outcome_names[result->outcome]);
    if (!cJSON_HasObjectItem(cli->result, "emulated"))
        cJSON_AddBoolToObject(cli->result, "emulated", emulated);
    cJSON_AddBoolToObject(cli->result, "touched", result->touched);
    cJSON_AddNumberToObject(cli->result, "pulses", result->pulses);
    cJSON_AddNumberToObject(cli->result, "retries", result->retries);
    if (result->cause != NULL)
        cJSON_AddStringToObject(cli->result, "cause", result->cause);
    if (result->touched)
        cJSON_AddNumberToObject(cli->result, "vpp_mv", result->vpp_mv);
    if (result->outcome < G_N_ELEMENTS(sentences))
        lut_cli_print(cli, "%s%s.\n", sentences[result->outcome], emulated ? " (emulated)" : "");
    if (result->retries > 0 && result->outcome == LUT_OUTCOME_VERIFIED)
        lut_cli_say("lutc: warning: weak bits took %u more pulse%s\n", result->retries,
                    lut_plural(result->retries));
}

static gboolean run(LutCli *cli, GError **error)
{
    Job job = {.bank = LUT_ANY_BANK};
    gboolean emulated = FALSE;
    gboolean ok = attempt(cli, &job, &emulated, error);
    if (!job.ran)
        job.result.outcome = lut_outcome_for_error(*error);
    cli->burned = job.result.touched;
    show_result(cli, &job.result, emulated);
    lut_burn_result_clear(&job.result);
    g_clear_pointer(&job.image, lut_image_free);
    return ok;
}

const LutCliCommand lut_cmd_burn = {
    .name = "burn",
    .arguments = "PROJECT|IMAGE",
    .summary = "Burn a project or an image into a panel's OTP, for good",
    .description = "The first waveform goes into bank 0 and the second into bank 1; a third is\n"
                   "refused. Run an interrupted burn again to finish it.",
    .options =
        (const LutOption[]){
            LUT_OPTIONS_DEVICE,
            LUT_OPTION_PANEL(0),
            {"yes", 'y', NULL, "Do not ask"},
            {"dry-run", 'n', NULL, "Read the chip and show the plan; the link blocks burning"},
            {"bank", 0, "N", "Burn this bank and no other"},
            {"save-before", 0, "FILE", "Where to keep what the chip held (default: XDG state)"},
            {"vpp", 0, "VOLTS", "The vendor's VPP level, where the profile has none"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
