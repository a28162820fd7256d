/* What stands around a burn: the refusals before it, its evidence and its outcomes. */
#include <errno.h>
#include <sys/stat.h>

#include "devices/lut-burn.h"
#include "formats/lut-build.h"
#include "formats/lut-file.h"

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
