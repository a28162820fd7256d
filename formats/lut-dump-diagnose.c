/* What is wrong with a dump. Each other reading of the bytes (shifted, or by another controller's
 * map) is weighed against the plain one, and counts only if it fits clearly better. */
#include <string.h>

#include "formats/lut-dump.h"
#include "formats/lut-profiles.h"
#include "lib/lut-otp-fit.h"

/* The misfit that a real factory bank may have, and the lead that makes a reading clear. */
#define GOOD_FIT 1
#define CLEAR_LEAD 2

typedef struct {
    const LutController *controller;
    const guint8 *bytes;
    gsize size;
    guint misfit; /* of the plain reading */
    LutReport *report;
} Dump;

/* The misfit of the dump without its first @skip bytes, and after a @first byte unless -1. */
static guint misfit_as(const Dump *d, const LutController *controller, guint skip, gint first,
                       gint bank)
{
    g_autoptr(LutImage) image = lut_image_new(controller);
    guint at = first >= 0, size = MIN(d->size - skip, image->length - at);
    image->bytes[0] = first;
    memcpy(image->bytes + at, d->bytes + skip, size);
    return lut_otp_misfit(controller, image->bytes, at + size, bank);
}

static gboolean is_clearly_better(const Dump *d, guint misfit)
{
    return misfit <= GOOD_FIT && misfit + CLEAR_LEAD <= d->misfit;
}

G_GNUC_PRINTF(4, 5)
static gboolean fault(const Dump *d, const char *id, const char *fix, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    LutFinding *finding =
        lut_report_add_valist(d->report, LUT_SEVERITY_ERROR, id, NULL, format, args);
    va_end(args);
    lut_finding_set_fix(finding, "%s", fix);
    return TRUE;
}

static gboolean find_shift(const Dump *d)
{
    const LutOtpMap *map = d->controller->map;
    guint full = d->controller->programming.size;
    if (d->size == full + 1 && d->misfit <= GOOD_FIT)
        return fault(d, "shifted", "drop the last byte",
                     "the dump has one byte too many at its end: it was read as if shifted by a "
                     "dummy byte, but the chip sent none");
    if (d->size == full + 1 ||
        (d->size == full && is_clearly_better(d, misfit_as(d, d->controller, 1, -1, -1))))
        return fault(d, "shifted",
                     d->size > full ? "drop the first byte"
                                    : "read it again with `lutc read`: its last byte is lost",
                     "the dump is shifted by a dummy byte: the OTP's content starts at its second "
                     "byte");
    if (map == NULL || d->size + 1 < full || d->size > full)
        return FALSE;
    /* The byte that was lost is the check code of bank 0, which may be blank. */
    if (!is_clearly_better(d, MIN(misfit_as(d, d->controller, 0, map->check_code, -1),
                                  misfit_as(d, d->controller, 0, LUT_OTP_BLANK, -1))))
        return FALSE;
    return fault(d, "shifted", "read it again with `lutc read`",
                 "the dump is shifted by one byte: its first byte was dropped as a dummy byte, but "
                 "the chip sent none");
}

/* Kept for the whole process, since reading them takes far longer than a diagnosis. */
static LutProfiles *built_in_profiles(void)
{
    static LutProfiles *profiles;
    if (g_once_init_enter(&profiles))
        g_once_init_leave(&profiles, lut_profiles_new());
    return profiles;
}

/* The other built-in controller with an OTP of the dump's size that fits best, or NULL. */
static const LutController *best_other(const Dump *d, LutProfiles *profiles, guint *misfit)
{
    g_auto(GStrv) ids = lut_profiles_controller_ids(profiles);
    const LutController *best = NULL;
    for (char **id = ids; *id != NULL; id++) {
        const LutController *other = lut_profiles_controller(profiles, *id, d->report);
        if (g_str_equal(*id, d->controller->info.id) || other->programming.size != d->size)
            continue;
        guint own = misfit_as(d, other, 0, -1, -1);
        if (best == NULL || own < *misfit) {
            best = other;
            *misfit = own;
        }
    }
    return best;
}

static gboolean find_other_controller(const Dump *d)
{
    static const char fix[] = "check the panel; `lutc panels` lists each one's controller";
    const char *chip = d->controller->info.name;
    guint full = d->controller->programming.size, misfit = LUT_OTP_NO_FIT;
    const LutController *other = best_other(d, built_in_profiles(), &misfit);
    if (other == NULL)
        return FALSE;
    gboolean better = misfit <= GOOD_FIT && misfit < d->misfit;
    if (is_clearly_better(d, misfit) || (better && d->size != full))
        return fault(d, "wrong-controller", fix,
                     "wrong controller: the dump has the size and layout of another controller, "
                     "the %s, not of the %s",
                     other->info.name, chip);
    if (better)
        lut_report_add(d->report, LUT_SEVERITY_WARNING, "wrong-controller", NULL,
                       "the dump fits another controller, the %s, a little better than the %s",
                       other->info.name, chip);
    if (d->size < full && d->controller->map != NULL && d->misfit > GOOD_FIT + CLEAR_LEAD)
        return fault(d, "wrong-controller", fix,
                     "wrong controller, or truncated: the dump has %" G_GSIZE_FORMAT
                     " bytes like another controller, the %s, but the OTP of the %s has %u",
                     d->size, other->info.name, chip, full);
    return FALSE;
}

static gboolean find_wrong_size(const Dump *d)
{
    guint full = d->controller->programming.size;
    /* A controller with an address window takes an image that ends early. */
    if (d->size == full || (d->size > 0 && d->size < full &&
                            lut_controller_register(d->controller, "pgm_cfg") != NULL))
        return FALSE;
    gboolean is_short = d->size < full;
    return fault(d, is_short ? "truncated" : "wrong-controller",
                 is_short ? "read the whole OTP with `lutc read`" : "check the panel and the file",
                 "%s: it has %" G_GSIZE_FORMAT " bytes, but the OTP of the %s has %u",
                 is_short ? "the dump is truncated"
                          : "wrong controller, or more than a dump of this one",
                 d->size, d->controller->info.name, full);
}

gboolean lut_dump_diagnose(GBytes *dump, const LutController *controller, gint bank,
                           LutReport *report)
{
    Dump d = {controller, .report = report};
    d.bytes = g_bytes_get_data(dump, &d.size);
    if (d.size == 0)
        return !find_wrong_size(&d);
    d.misfit = misfit_as(&d, controller, 0, -1, -1);
    if (bank >= 0)
        d.misfit = MIN(d.misfit, misfit_as(&d, controller, 0, -1, bank));
    if (d.misfit == 0 && d.size == controller->programming.size)
        return TRUE;
    return !find_other_controller(&d) && !find_shift(&d) && !find_wrong_size(&d);
}
