/* What stands around a burn: the refusals before it, its evidence and its outcomes. */
#include <errno.h>
#include <sys/stat.h>

#include "devices/lut-burn.h"
#include "formats/lut-build.h"
#include "formats/lut-file.h"
#include "lib/lut-otp-fit.h"
#include "lib/lut-words.h"

/* The misfit that a real factory bank may have. */
#define SMALL_ODDITY 1

const char *const lut_outcome_names[] = {"verified",  "identical", "planned", "refused",
                                         "cancelled", "failed",    "unknown", NULL};

LutOutcome lut_outcome_for_error(const GError *error)
{
    if (g_error_matches(error, LUT_ERROR, LUT_ERROR_CANCELLED))
        return LUT_OUTCOME_CANCELLED;
    return g_error_matches(error, LUT_ERROR, LUT_ERROR_LINK) ? LUT_OUTCOME_FAILED
                                                             : LUT_OUTCOME_REFUSED;
}

void lut_burn_result_clear(LutBurnResult *self)
{
    g_free(self->after);
    g_clear_pointer(&self->mismatches, g_array_unref);
    *self = (LutBurnResult){0};
}

static gboolean check_facts(const LutController *controller, gboolean guessed, gboolean emulated,
                            guint vpp_mv, GError **error)
{
    const char *chip = controller->info.name;
    if (vpp_mv != 0 && controller->programming.vpp_mv != 0)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "the VPP level of the %s comes from its profile, and cannot be given",
                        chip);
    if (vpp_mv != 0 && (vpp_mv <= LUT_VPP_SAFE_MV || vpp_mv > LUT_VPP_MAX_MV))
        return lut_fail(error, LUT_ERROR_INPUT, "a VPP level lies above 3 V, and at 8 V at most");
    if (emulated)
        return TRUE;
    if (guessed)
        return lut_fail(
            error, LUT_ERROR_REFUSED,
            "the OTP layout of the %s is assumed, and a guess is never burned into real "
            "silicon: " LUT_ASSUMED_WAY_OUT,
            chip);
    if (lut_profile_info_group(&controller->info, "programming")->basis == LUT_BASIS_ASSUMED)
        return lut_fail(
            error, LUT_ERROR_REFUSED,
            "how the %s is programmed is assumed, and that is never tried on real "
            "silicon: confirm the \"programming\" group from its datasheet, in a profile",
            chip);
    if (controller->programming.vpp_mv == 0 && vpp_mv == 0)
        return lut_fail(
            error, LUT_ERROR_REFUSED,
            "the VPP level of the %s is not published: ask the vendor, and give it with "
            "--vpp or in a profile",
            chip);
    return TRUE;
}

gboolean lut_burn_check_image(const LutImage *image, gboolean emulated, guint vpp_mv,
                              GError **error)
{
    return check_facts(image->controller, lut_image_is_all_guessed(image), emulated, vpp_mv, error);
}

gboolean lut_burn_check_plan(const LutPlan *plan, gboolean emulated, guint vpp_mv, GError **error)
{
    if (plan->verdict == LUT_PLAN_CONFLICT)
        return lut_fail(error, LUT_ERROR_REFUSED, "%s", plan->conflict);
    return check_facts(plan->controller, plan->guessed, emulated, vpp_mv, error);
}

static void warn_of_misfit(const LutImage *image, LutReport *report)
{
    const LutController *controller = image->controller;
    if (image->built || controller->map->basis == LUT_BASIS_ASSUMED ||
        lut_otp_bank_in_force(controller->map, image->bytes) < 0 ||
        lut_otp_misfit(controller, image->bytes, image->length, -1) <= SMALL_ODDITY)
        return;
    lut_finding_set_fix(
        lut_report_add(report, LUT_SEVERITY_WARNING, "image-misfit", NULL,
                       "the image has a check code, but does not fit the OTP map "
                       "of the %s",
                       controller->info.name),
        "check the file and the panel; `lutc map` shows how the chip would read it");
}

static void warn_of_makers_bytes(const LutImage *image, const LutPlan *plan, LutReport *report)
{
    guint count = 0, first = 0;
    for (guint at = image->length; at-- > 0;) {
        if (lut_otp_map_is_maker(image->controller->map, at) && image->bytes[at] != LUT_OTP_BLANK &&
            image->bytes[at] != plan->before[at]) {
            first = at;
            count++;
        }
    }
    if (count > 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "ignored-bytes", NULL,
                       "%u byte%s of the image, from 0x%03X, will be neither burned nor verified: "
                       "that is the maker's area",
                       count, lut_plural(count), first);
}

/* The one sign of another panel with the same controller. */
static void warn_of_resolution(const LutPlan *plan, LutReport *report)
{
    const LutOtpMap *map = plan->controller->map;
    const LutRegister *tres = lut_controller_register(plan->controller, "tres");
    if (!plan->spends_second_bank || tres == NULL)
        return;
    const guint8 *old = plan->before + plan->old_bank * map->bank_size + map->defaults.at;
    const guint8 *new = plan->after + plan->bank * map->bank_size + map->defaults.at;
    gboolean differs = FALSE;
    for (guint i = 1; i < map->defaults.size; i++)
        differs |= map->default_fields[i - 1].opcode == tres->opcode && old[i] != new[i];
    if (differs && *old == map->default_key && *new == map->default_key)
        lut_finding_set_fix(lut_report_add(report, LUT_SEVERITY_WARNING, "other-resolution", NULL,
                                           "the waveform on the chip is for another resolution "
                                           "than the new one"),
                            "check that this is the right panel");
}

void lut_burn_warn(const LutImage *image, const LutPlan *plan, LutReport *report)
{
    if (image->controller->map == NULL)
        return;
    warn_of_misfit(image, report);
    warn_of_makers_bytes(image, plan, report);
    warn_of_resolution(plan, report);
}

static char *new_evidence_path(const LutDevice *device, const LutPlan *plan, GError **error)
{
    g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "lutc", "before", NULL);
    if (g_mkdir_with_parents(folder, 0700) != 0) {
        lut_fail(error, LUT_ERROR_INPUT, "%s: cannot create: %s", folder, g_strerror(errno));
        return NULL;
    }
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y%m%dT%H%M%SZ");
    g_autofree char *hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, plan->before,
                                                        plan->controller->programming.size);
    return g_strdup_printf("%s/%s-%s-%.8s%s.bin", folder, time, device->panel->info.id, hash,
                           device->link->emulated ? "-emulated" : "");
}

/* The rerun of an interrupted burn must not replace what the first run found. */
static char *unused_path(const char *wanted)
{
    char *path = g_strdup(wanted);
    struct stat info;
    for (guint n = 1; stat(path, &info) == 0 && S_ISREG(info.st_mode) && info.st_size > 0; n++) {
        g_free(path);
        path = g_strdup_printf("%s.%u", wanted, n);
    }
    return path;
}

char *lut_burn_save_before(const LutDevice *device, const LutPlan *plan, const char *path,
                           GError **error)
{
    g_autofree char *target =
        path != NULL ? unused_path(path) : new_evidence_path(device, plan, error);
    if (target != NULL &&
        lut_file_write(target, plan->before, plan->controller->programming.size, error))
        return g_steal_pointer(&target);
    g_prefix_error(error, "nothing is burned unless the chip's old content can be kept: ");
    return NULL;
}
