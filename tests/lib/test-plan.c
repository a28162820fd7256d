/* The planner: the life of each kind of OTP, and what holds for every plan. */
#include <string.h>

#include "lib/lut-align.h"
#include "lib/lut-plan.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

/* "d0 c0 r1 b2": data, check code and retire with their bank, backup with its slot. */
static void assert_steps(const LutPlan *plan, LutVerdict verdict, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < plan->steps->len; i++) {
        const LutStep *step = &g_array_index(plan->steps, LutStep, i);
        g_string_append_printf(text, "%s%c%d", i > 0 ? " " : "", "dbcr"[step->kind],
                               step -> slot != NULL ? (gint)step -> slot -> number : step -> bank);
    }
    g_assert_cmpstr(text->str, ==, expected);
    g_assert_cmpstr(lut_verdict_names[plan->verdict], ==, lut_verdict_names[verdict]);
}

/* Plans, asserts the steps, and leaves @chip as the plan would. */
static void burn(LutImage *chip, const LutImage *image, LutVerdict verdict, const char *steps)
{
    g_autoptr(LutPlan) plan = lut_plan_new(image, chip->bytes, LUT_ANY_BANK);
    assert_steps(plan, verdict, steps);
    memcpy(chip->bytes, plan->after, chip->length);
}

static void test_life(void)
{
    static const char *const second[] = {"d1 c1 r0", "d1 c1", "d1 c1 r0", "", "d1 c1 r0"};
    for (guint i = 0; lut_test_mapped_panels[i] != NULL; i++) {
        g_autoptr(LutImage) a = lut_test_random_image(lut_test_mapped_panels[i], 1);
        g_autoptr(LutImage) b = lut_test_random_image(lut_test_mapped_panels[i], 2);
        g_autoptr(LutImage) c = lut_test_random_image(lut_test_mapped_panels[i], 3);
        g_autoptr(LutImage) chip = lut_image_new(a->controller);
        burn(chip, a, LUT_PLAN_BLANK, "d0 c0");
        burn(chip, a, LUT_PLAN_IDENTICAL, "");
        burn(chip, b, *second[i] != '\0' ? LUT_PLAN_BLANK : LUT_PLAN_CONFLICT, second[i]);
        if (*second[i] == '\0')
            continue;
        burn(chip, b, LUT_PLAN_IDENTICAL, "");
        burn(chip, c, LUT_PLAN_CONFLICT, "");
        burn(chip, a, LUT_PLAN_CONFLICT, "");
    }
}

static void test_waveform_in_force_is_never_edited(void)
{
    g_autoptr(LutImage) old = lut_test_random_image("gdew0371w7", 1);
    g_autoptr(LutImage) fewer_bits = lut_image_copy(old);
    g_autoptr(LutImage) chip = lut_image_copy(old);
    fewer_bits->bytes[0x049 + 1] = 0;
    burn(chip, fewer_bits, LUT_PLAN_BLANK, "d1 c1 r0");
}

static void test_torn_bank_is_finished(void)
{
    g_autoptr(LutImage) image = lut_test_random_image("cfap128296d0", 1);
    g_autoptr(LutImage) chip = lut_image_new(image->controller);
    memcpy(chip->bytes, image->bytes, 0x80);
    burn(chip, image, LUT_PLAN_COMPATIBLE, "d0");
}

static void test_spoiled_bank_0(void)
{
    g_autoptr(LutImage) image = lut_test_random_image("gdew075t7", 1);
    g_autoptr(LutImage) chip = lut_image_new(image->controller);
    chip->bytes[0xBE5] = 0x00;
    burn(chip, image, LUT_PLAN_BLANK, "d1 c1");
}

static void test_user_area_keeps_the_last_bank(void)
{
    g_autoptr(LutImage) image = lut_test_random_image("gdew075t7", 1);
    g_autoptr(LutImage) chip = lut_image_copy(image);
    chip->bytes[0xBE5] = 0x12;
    burn(chip, image, LUT_PLAN_CONFLICT, "");
    g_autoptr(LutPlan) asked = lut_plan_new(image, chip->bytes, 1);
    assert_steps(asked, LUT_PLAN_BLANK, "d1 c1 r0");
}

static LutImage *with_backups(const char *backups)
{
    g_autofree char *json = g_strdup_printf(
        "{'format': 1, 'panel': 'er-epd0583-1', 'segments': [{}], 'backups': [%s]}", backups);
    g_autoptr(LutProject) project = lut_test_project(g_strdelimit(json, "'", '"'));
    return lut_test_image(project);
}

#define BACKUP(slot, rate)                                                                         \
    "{'slot': " #slot ", 'replaces': 0, 'segment': {'frame_rate_hz': " #rate "}}"

static void test_backups(void)
{
    g_autoptr(LutImage) none = with_backups("");
    g_autoptr(LutImage) second = with_backups(BACKUP(2, 100));
    g_autoptr(LutImage) other = with_backups(BACKUP(2, 200));
    g_autoptr(LutImage) both = with_backups(BACKUP(2, 100) "," BACKUP(1, 200));
    g_autoptr(LutImage) chip = lut_image_copy(none);
    burn(chip, second, LUT_PLAN_BLANK, "b2");
    g_autoptr(LutPlan) taken = lut_plan_new(other, chip->bytes, LUT_ANY_BANK);
    lut_assert_contains(taken->conflict, "slot 2 is already burned");
    burn(chip, none, LUT_PLAN_CONFLICT, "");
    burn(chip, both, LUT_PLAN_BLANK, "b1");
    g_assert_cmpmem(chip->bytes, chip->length, both->bytes, both->length);
}

static void test_raw_backup_is_no_guess(void)
{
    g_autofree char *block = g_strnfill(512, '5');
    g_autofree char *backup =
        g_strdup_printf("{'slot': 2, 'replaces': 0, 'segment': {'raw': '%s'}}", block);
    g_autoptr(LutImage) raw = with_backups(backup), shaped = with_backups(BACKUP(2, 100));
    g_autoptr(LutImage) chip = with_backups(""), blank = lut_image_new(chip->controller);
    g_autoptr(LutPlan) block_only = lut_plan_new(raw, chip->bytes, LUT_ANY_BANK);
    g_autoptr(LutPlan) whole_bank = lut_plan_new(raw, blank->bytes, LUT_ANY_BANK);
    g_autoptr(LutPlan) by_layout = lut_plan_new(shaped, chip->bytes, LUT_ANY_BANK);
    g_assert_false(block_only->guessed);
    g_assert_true(whole_bank->guessed);
    g_assert_true(by_layout->guessed);
    g_assert_false(lut_image_is_all_guessed(raw));
    g_assert_true(lut_image_is_all_guessed(shaped));
}

/* Burns a random part of the bits that take @chip to @wanted. */
static void burn_in_part(GRand *rand, LutImage *chip, const guint8 *wanted)
{
    for (guint at = 0; at < chip->length; at++)
        if (chip->bytes[at] != wanted[at])
            chip->bytes[at] &= wanted[at] | g_rand_int(rand);
}

static gboolean runs(const LutImage *image, const guint8 *chip)
{
    const LutOtpMap *map = image->controller->map;
    gint bank = lut_otp_bank_in_force(map, chip);
    for (guint at = 0; bank >= 0 && at < map->bank_size; at++)
        if (chip[bank * map->bank_size + at] != image->bytes[at] &&
            !lut_otp_map_is_maker(map, bank * map->bank_size + at))
            return FALSE;
    return bank >= 0;
}

static void check_payloads(const LutPlan *plan)
{
    const guint8 *current = plan->before;
    for (guint i = 0; i < plan->steps->len; i++) {
        const guint8 *after = g_array_index(plan->steps, LutStep, i).after;
        g_autofree guint8 *payload = lut_plan_payload(plan->controller, current, after);
        for (guint at = 0; at < plan->length; at++) {
            /* No 0 has to become 1, and nothing is sent for what stays. */
            g_assert_true((current[at] & payload[at]) == after[at]);
            g_assert_true(current[at] != after[at] || payload[at] == 0xFF);
            g_assert_true(payload[at] == 0xFF || !lut_otp_map_is_maker(plan->controller->map, at));
        }
        current = after;
    }
}

/* Cuts a burn short in a random step; returns whether it had any. */
static gboolean interrupt(GRand *rand, LutImage *chip, const LutImage *image, const LutImage *old)
{
    g_autoptr(LutPlan) plan = lut_plan_new(image, chip->bytes, LUT_ANY_BANK);
    g_assert_null(plan->conflict);
    check_payloads(plan);
    if (plan->steps->len == 0)
        return FALSE;
    gint cut = g_rand_int_range(rand, 0, (gint)plan->steps->len);
    if (cut > 0)
        memcpy(chip->bytes, g_array_index(plan->steps, LutStep, cut - 1).after, chip->length);
    burn_in_part(rand, chip, g_array_index(plan->steps, LutStep, cut).after);
    g_assert_true(runs(image, chip->bytes) ||
                  (old != NULL ? runs(old, chip->bytes)
                               : lut_otp_bank_in_force(chip->controller->map, chip->bytes) < 0));
    return TRUE;
}

static void test_any_interruption(void)
{
    for (guint seed = 0; seed < 40; seed++) {
        const char *panel = lut_test_mapped_panels[seed % 5];
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(LutImage) old = lut_test_random_image(panel, 100 + seed);
        g_autoptr(LutImage) new = lut_test_random_image(panel, 200 + seed);
        g_autoptr(LutImage) chip = lut_image_new(old->controller);
        for (guint at = 0; at < chip->length; at++)
            if (lut_otp_map_is_maker(chip->controller->map, at))
                chip->bytes[at] = g_rand_int(rand);
        while (interrupt(rand, chip, old, NULL))
            ;
        g_assert_true(runs(old, chip->bytes));
        while (chip->controller->map->n_banks > 1 && interrupt(rand, chip, new, old))
            ;
        g_assert_true(runs(chip->controller->map->n_banks > 1 ? new : old, chip->bytes));
    }
}

static void test_raw_images(void)
{
    /* A copy of a chip with both banks valid: the bank that wins gets its check code first. */
    g_autoptr(LutImage) copy = lut_test_random_image("gdew0102t4", 1);
    g_autoptr(LutImage) chip = lut_image_new(copy->controller);
    copy->built = FALSE;
    memcpy(copy->bytes + 0x400, copy->bytes, 0x400);
    burn(chip, copy, LUT_PLAN_BLANK, "d-1 c1 c0");
    copy->bytes[0x431] = 0;
    copy->bytes[0x432] = 0;
    burn(chip, copy, LUT_PLAN_CONFLICT, "");

    /* With an unknown blank value, bits may go either way, but not both. */
    g_autoptr(LutImage) vendor = lut_image_new(lut_test_panel("waveshare-3in7g")->controller);
    g_autoptr(LutImage) zeros = lut_image_copy(vendor);
    memset(vendor->bytes, 0x5A, vendor->length);
    memset(zeros->bytes, 0x00, zeros->length);
    burn(zeros, vendor, LUT_PLAN_BLANK, "d-1");
    vendor->bytes[7] = 0xA5;
    burn(zeros, vendor, LUT_PLAN_CONFLICT, "");
}

static void check_alignment(const LutImage *chip, const guint8 *hint, guint8 extra)
{
    g_autofree guint8 *raw = g_malloc(chip->length + 2);
    raw[0] = raw[chip->length + 1] = extra;
    memcpy(raw + 1, chip->bytes, chip->length);
    g_assert_cmpint(lut_align_find_dummy(chip->controller, raw, hint), ==, LUT_DUMMY_YES);
    g_assert_cmpint(lut_align_find_dummy(chip->controller, raw + 1, hint), ==, LUT_DUMMY_NO);
}

static void test_alignment(void)
{
    const guint8 extras[] = {0x00, 0xFF, 0xA5, 0xA2};
    for (guint seed = 0; seed < 24; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(LutImage) image = lut_test_random_image("gdew0371w7", seed);
        g_autoptr(LutImage) other = lut_test_random_image("gdew0371w7", 50 + seed);
        g_autoptr(LutImage) part = lut_image_new(image->controller);
        /* A version of A5 looks like a check code one byte on. */
        image->bytes[1] = seed % 3 == 0 ? 0xA5 : image->bytes[1];
        check_alignment(image, NULL, extras[seed % 4]);
        check_alignment(image, other->bytes, extras[seed % 4]);
        burn_in_part(rand, part, image->bytes);
        part->bytes[0] = 0xFF;
        check_alignment(part, image->bytes, extras[seed % 4]);
    }
}

/* FF passes through A5 on its way to 00, so that byte cannot go with the data. */
static void test_copy_of_a_retired_bank(void)
{
    g_autoptr(LutImage) copy = lut_test_random_image("gdew075t7", 1);
    g_autoptr(LutImage) chip = lut_image_new(copy->controller);
    copy->built = FALSE;
    memcpy(copy->bytes + 0xC00, copy->bytes, 0xC00);
    copy->bytes[0] = 0x00;
    burn(chip, copy, LUT_PLAN_BLANK, "d-1 c1 r0");
    chip->bytes[0] = 0xA5;
    burn(chip, copy, LUT_PLAN_COMPATIBLE, "r0");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/plan/life", test_life);
    g_test_add_func("/plan/in-force-is-never-edited", test_waveform_in_force_is_never_edited);
    g_test_add_func("/plan/torn-bank-is-finished", test_torn_bank_is_finished);
    g_test_add_func("/plan/spoiled-bank-0", test_spoiled_bank_0);
    g_test_add_func("/plan/user-area-keeps-the-last-bank", test_user_area_keeps_the_last_bank);
    g_test_add_func("/plan/backups", test_backups);
    g_test_add_func("/plan/raw-backup-is-no-guess", test_raw_backup_is_no_guess);
    g_test_add_func("/plan/any-interruption", test_any_interruption);
    g_test_add_func("/plan/raw-images", test_raw_images);
    g_test_add_func("/plan/alignment", test_alignment);
    g_test_add_func("/plan/copy-of-a-retired-bank", test_copy_of_a_retired_bank);
    return g_test_run();
}
