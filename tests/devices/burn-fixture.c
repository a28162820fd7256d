#include "tests/devices/burn-fixture.h"

#include <string.h>

#include "devices/lut-trace.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

void attempt_clear(Attempt *self)
{
    lut_burn_result_clear(&self->result);
    g_clear_error(&self->error);
}

Attempt attempt_burn(LutChip *chip, const LutImage *image, const LutFault *fault, GString *trace)
{
    Attempt attempt = {0};
    g_autoptr(LutLink) link = lut_fault_link_new(lut_emu_new(chip));
    if (fault != NULL)
        lut_fault_add(link, fault);
    if (trace != NULL)
        link = lut_trace_new(link, trace);
    const LutDevice device = {link, lut_chip_panel(chip)};
    g_autofree guint8 *otp = lut_device_read_otp(&device, image->bytes, NULL, &attempt.error);
    g_autoptr(LutPlan) plan = otp != NULL ? lut_plan_new(image, otp, LUT_ANY_BANK) : NULL;
    if (plan != NULL)
        lut_burn_run(&device, plan, 0, &attempt.result, &attempt.error);
    else
        attempt.result.outcome = lut_outcome_for_error(attempt.error);
    attempt.n_operations = lut_fault_n_operations(link);
    attempt.n_struck = lut_fault_n_struck(link);
    /* While the link is still open: closing it must not be what turns VPP off. */
    g_assert_cmpuint(lut_chip_vpp_mv(chip), ==, 0);
    return attempt;
}

void assert_burns(LutChip *chip, const LutImage *image, GString *trace)
{
    g_auto(Attempt) attempt = attempt_burn(chip, image, NULL, trace);
    g_assert_no_error(attempt.error);
    g_assert_cmpstr(lut_outcome_names[attempt.result.outcome], ==, "verified");
    g_assert_true(chip_runs(chip, image));
    g_assert_false(lut_chip_has_supply(chip));
    const GPtrArray *violations = lut_chip_violations(chip);
    g_assert_cmpstr(violations->len > 0 ? violations->pdata[0] : NULL, ==, NULL);
}

gboolean chip_runs(LutChip *chip, const LutImage *image)
{
    const LutOtpMap *map = image->controller->map;
    const guint8 *otp = lut_chip_otp(chip);
    if (map == NULL)
        return memcmp(otp, image->bytes, image->length) == 0;
    guint first = map->first_bank * map->bank_size;
    guint base = otp[first] == 0xA5 || map->n_banks == 1 ? first : map->bank_size - first;
    for (guint at = 0; at < map->bank_size; at++)
        if (otp[base + at] != image->bytes[at] && !lut_otp_map_is_maker(map, base + at))
            return FALSE;
    return TRUE;
}

LutImage *vendor_image(guint length)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(length);
    LutImage *image = lut_image_new(lut_test_panel("waveshare-3in7g")->controller);
    image->length = length;
    for (guint at = 0; at < length; at++)
        image->bytes[at] = g_rand_int(rand);
    return image;
}

LutImage *backup_image(guint slot)
{
    g_autoptr(LutProject) project = lut_test_project(
        "{\"format\": 1, \"panel\": \"er-epd0583-1\", \"segments\": [{\"up_to_c\": 5}, {}]}");
    LutBackup backup = {slot, 1, *lut_project_segment(project, 1)};
    backup.segment.values[LUT_SETTING_RATE] = 200000;
    if (slot > 0)
        g_array_append_val(project->backups, backup);
    return lut_test_image(project);
}
