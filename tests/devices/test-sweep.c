/* Every fault, at every operation of a burn. By default the small UC8175 gets the whole sweep,
 * and the others a power cut at every operation and a sample of the rest; `-m slow` does all. */
#include <string.h>

#include "devices/lut-refresh.h"
#include "lib/lut-starter.h"
#include "tests/devices/burn-fixture.h"
#include "tests/lut-test-random.h"
#include "tests/lut-test.h"

#define SAMPLE_STRIDE 29
/* A backup's own read, then reset, power off and flush. */
#define OPERATIONS_AFTER_LAST_READ 4

typedef enum {
    FIRST,
    SECOND,
    BACKUP,
    RAW
} Story;

typedef struct {
    const char *name;
    const char *panel;
    Story story;
    gboolean whole;
    gboolean no_dummy;
} Scenario;

static const Scenario scenarios[] = {
    {"uc8175-first", "gdew0102t4", FIRST, TRUE},
    {"uc8175-second", "gdew0102t4", SECOND},
    {"uc8171-first", "gdew0371w7", FIRST, FALSE, TRUE},
    {"uc8171-second", "gdew0371w7", SECOND},
    {"uc8179-second", "hink-e0583a51", SECOND},
    {"uc8151c-first", "cfap128296d0", FIRST},
    {"jd79686-second", "er-epd0583-1", SECOND},
    {"jd79686-backup", "er-epd0583-1", BACKUP},
    {"ist7163-raw", "waveshare-3in7g", RAW},
};

typedef struct {
    const Scenario *scenario;
    LutImage *old; /* or NULL */
    LutImage *new;
    GHashTable *seen; /* the OTP contents that a transient fault has left so far */
} Sweep;

static LutChip *chip_for(const Sweep *sweep, guint32 seed)
{
    LutChip *chip = lut_chip_new(lut_test_panel(sweep->scenario->panel),
                                 &(LutChipOptions){seed, .no_dummy = sweep->scenario->no_dummy});
    if (sweep->old != NULL)
        memcpy(lut_chip_otp(chip), sweep->old->bytes, sweep->old->length);
    return chip;
}

/* No valid check code stands over anything but a whole waveform, and the old one is not lost. */
static void assert_whole(const Sweep *sweep, LutChip *chip)
{
    const LutOtpMap *map = sweep->new->controller->map;
    const guint8 *otp = lut_chip_otp(chip);
    guint size = sweep->scenario->story == BACKUP ? 0xB00 : map->bank_size;
    guint n_valid = 0;
    for (guint bank = 0; bank < map->n_banks; bank++) {
        const LutImage *meant = bank == 0 && sweep->old != NULL ? sweep->old : sweep->new;
        if (otp[bank * map->bank_size] != 0xA5)
            continue;
        g_assert_cmpmem(otp + bank * map->bank_size, size, meant->bytes, size);
        n_valid++;
    }
    g_assert_true(n_valid > 0 || sweep->old == NULL);
}

/* The chip's own view after a power cut: it refreshes, and from a bank that is whole. */
static void assert_refreshes(LutChip *chip)
{
    g_autoptr(LutProject) project = lut_project_new(lut_chip_panel(chip));
    g_autoptr(LutLink) link = lut_emu_new(chip);
    g_autoptr(GError) error = NULL;
    LutRefreshOptions options = LUT_REFRESH_OPTIONS_INIT;
    LutRefreshResult result;
    options.source = LUT_SOURCE_OTP;
    options.window = (LutRect){0, 0, 16, 8};
    lut_refresh_run(&(LutDevice){link, project->panel}, project, &options, &result, &error);
    g_assert_no_error(error);
    const LutChipRefresh *refresh = lut_chip_last_refresh(chip);
    g_assert_true(refresh->ran);
    g_assert_cmpuint(lut_chip_otp(chip)[refresh->bank * project->panel->controller->map->bank_size],
                     ==, 0xA5);
}

static void assert_rerun_finishes(Sweep *sweep, LutChip *chip, const LutFault *fault)
{
    /* A rerun starts with a reset and a read, so equal contents make equal reruns. */
    GBytes *content = g_bytes_new(lut_chip_otp(chip), sweep->new->controller->programming.size);
    if (!g_hash_table_add(sweep->seen, content) && fault->kind != LUT_FAULT_WEAK_BIT &&
        !g_test_slow())
        return;
    if (sweep->scenario->story == SECOND)
        assert_refreshes(chip);
    g_auto(Attempt) again = attempt_burn(chip, sweep->new, NULL, NULL);
    g_assert_no_error(again.error);
    g_assert_true(chip_runs(chip, sweep->new));
}

static void try_fault(Sweep *sweep, const LutFault *fault)
{
    g_autoptr(LutChip) chip = chip_for(sweep, fault->seed);
    gsize size = sweep->new->controller->programming.size;
    g_autofree guint8 *before = g_memdup2(lut_chip_otp(chip), size);
    g_auto(Attempt) attempt = attempt_burn(chip, sweep->new, fault, NULL);
    g_assert_cmpuint(attempt.n_struck, <=, 1);

    gboolean succeeded = attempt.result.outcome <= LUT_OUTCOME_IDENTICAL;
    g_assert_true(succeeded == (attempt.error == NULL));
    g_assert_true(succeeded || attempt.result.touched == (attempt.error->code == LUT_ERROR_BURN));
    if (!attempt.result.touched)
        g_assert_cmpuint(lut_chip_n_burns(chip), ==, 0);

    /* A bit that drops by itself may hit a bank that is already valid, which no order of steps
     * prevents. It must still be caught, unless it comes after the last read. */
    if (fault->kind == LUT_FAULT_STUCK_0) {
        g_assert_true(!succeeded || chip_runs(chip, sweep->new) ||
                      fault->at + OPERATIONS_AFTER_LAST_READ >= attempt.n_operations);
        return;
    }
    g_assert_true(!succeeded || chip_runs(chip, sweep->new));
    if (!attempt.result.touched)
        g_assert_cmpmem(lut_chip_otp(chip), size, before, size);
    if (sweep->scenario->story != RAW)
        assert_whole(sweep, chip);
    if (fault->kind == LUT_FAULT_WEAK_BIT)
        g_assert_true(succeeded);
    if (!succeeded && fault->kind >= LUT_FAULT_FLIPPED_READ)
        assert_rerun_finishes(sweep, chip, fault);
}

static void sweep_fault(Sweep *sweep, LutFault fault, guint n_operations)
{
    gboolean every = g_test_slow() || sweep->scenario->whole ||
                     (fault.kind == LUT_FAULT_POWER_LOST && fault.moment == LUT_FAULT_DURING);
    g_test_message("%s, moment %d", lut_fault_names[fault.kind], fault.moment);
    for (fault.at = every ? 0 : (fault.kind * 3 + fault.moment) % SAMPLE_STRIDE;
         fault.at < n_operations; fault.at += every ? 1 : SAMPLE_STRIDE) {
        fault.seed = 1 + fault.at;
        try_fault(sweep, &fault);
    }
}

static LutImage *image_for(const Scenario *scenario, gboolean old)
{
    if (scenario->story == BACKUP)
        return backup_image(old ? 0 : 2);
    if (old && scenario->story != SECOND)
        return NULL;
    if (scenario->story == RAW)
        return vendor_image(0x15E0);
    g_autoptr(LutProject) project =
        lut_starter_new(lut_test_panel(scenario->panel), LUT_MODE_BW,
                        old ? LUT_STARTER_FULL : LUT_STARTER_FAST, NULL);
    return lut_test_image(project);
}

static void test_sweep(gconstpointer scenario)
{
    g_autoptr(LutImage) old = image_for(scenario, TRUE), new = image_for(scenario, FALSE);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Sweep sweep = {scenario, old, new, seen};
    g_autoptr(LutChip) sound = chip_for(&sweep, 0);
    g_auto(Attempt) clean = attempt_burn(sound, new, NULL, NULL);
    g_assert_cmpint(clean.result.outcome, ==, LUT_OUTCOME_VERIFIED);
    g_assert_cmpuint(lut_chip_violations(sound)->len, ==, 0);

    for (LutFaultKind kind = 0; kind < LUT_N_FAULTS; kind++)
        for (LutFaultMoment moment = LUT_FAULT_BEFORE;
             moment <= (kind >= LUT_FAULT_LINK_LOST ? LUT_FAULT_AFTER : LUT_FAULT_BEFORE); moment++)
            if (kind != LUT_FAULT_BROKEN_GLASS)
                sweep_fault(&sweep, (LutFault){kind, .moment = moment}, clean.n_operations);
    /* At the least: untouched, and cut short in a pulse. */
    g_assert_cmpuint(g_hash_table_size(seen), >=, 2);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(scenarios); i++) {
        g_autofree char *path = g_strconcat("/sweep/", scenarios[i].name, NULL);
        g_test_add_data_func(path, &scenarios[i], test_sweep);
    }
    return g_test_run();
}
