/* Lists of differences, and comparisons that involve a dump. */
#include "formats/lut-diff.h"

#include "formats/lut-decompile.h"
#include "formats/lut-hex.h"
#include "formats/lut-otp-codec.h"
#include "lib/lut-otp-regions.h"

#define MAX_RUN 16

static void difference_free(gpointer data)
{
    LutDifference *self = data;
    g_free(self->place);
    g_free(self->from);
    g_free(self->to);
    g_free(self);
}

GPtrArray *lut_differences_new(void)
{
    return g_ptr_array_new_with_free_func(difference_free);
}

void lut_differences_add(GPtrArray *self, char *from, char *to, const char *place, ...)
{
    va_list args;
    va_start(args, place);
    LutDifference difference = {g_strdup_vprintf(place, args), from, to};
    va_end(args);
    g_ptr_array_add(self, g_memdup2(&difference, sizeof(difference)));
}

void lut_differences_add_bytes(GPtrArray *self, const LutController *controller, const guint8 *a,
                               const guint8 *b, LutSpan span)
{
    for (guint at = span.at, end = span.at + span.size; at < end;) {
        g_autofree char *name = NULL;
        guint size = 0;
        while (size < MAX_RUN && at + size < end && a[at + size] != b[at + size] &&
               !lut_otp_map_is_maker(controller->map, at + size)) {
            g_autofree char *next = lut_controller_describe(controller, b, at + size);
            if (name != NULL && !g_str_equal(name, next))
                break;
            if (size++ == 0)
                name = g_steal_pointer(&next);
        }
        if (size > 0)
            lut_differences_add(self, lut_hex_format(a + at, size), lut_hex_format(b + at, size),
                                "OTP %03X (%s)", at, name);
        at += MAX(size, 1);
    }
}

static gint bank_in_force(const LutImage *image)
{
    const LutOtpMap *map = image->controller->map;
    return map != NULL ? lut_otp_bank_in_force(map, image->bytes) : -1;
}

/* The project that @image stores, or NULL. @like, if given, supplies what an OTP does not say. */
static LutProject *stored_project(const LutImage *image, const LutPanel *panel,
                                  const LutProject *like)
{
    const LutOtpMap *map = panel->controller->map;
    LutDecompileOptions options = LUT_DECOMPILE_DEFAULTS;
    g_autoptr(GBytes) bytes = g_bytes_new_static(image->bytes, image->length);
    g_autoptr(LutReport) scratch = lut_report_new();
    gint bank = bank_in_force(image);
    if (bank < 0)
        return NULL;
    if (like != NULL && like->panel->controller == panel->controller) {
        const guint8 *in_force = image->bytes + bank * map->bank_size;
        guint n_used = lut_otp_n_ranges_used(map, in_force);
        options.mode = like->mode;
        for (guint i = 0; i < like->backups->len; i++) {
            const LutBackup *backup = lut_project_backup(like, i);
            guint range = lut_otp_map_backup(map, backup->slot)->range;
            if (range >= n_used && backup->replaces < n_used &&
                !lut_otp_is_blank(in_force + lut_otp_map_range(map, range).at, map->range_size))
                options.replaces[backup->slot - 1] = (gint)backup->replaces;
        }
    }
    return lut_decompile(bytes, panel, &options, scratch);
}

/* The banks in force were compared as projects; this is all else that two dumps can differ in. */
static void add_idle_banks(GPtrArray *list, const LutImage *a, const LutImage *b)
{
    const LutOtpMap *map = a->controller->map;
    guint bank_a = bank_in_force(a), bank_b = bank_in_force(b), end = map->n_banks * map->bank_size;
    if (bank_a != bank_b)
        lut_differences_add(list, g_strdup_printf("%u", bank_a), g_strdup_printf("%u", bank_b),
                            "bank in force");
    for (guint bank = 0; bank < map->n_banks && bank_a == bank_b; bank++) {
        LutBankState from = lut_otp_bank_state(map, a->bytes, bank);
        LutBankState to = lut_otp_bank_state(map, b->bytes, bank);
        if (from != to)
            lut_differences_add(list, g_strdup(lut_bank_state_names[from]),
                                g_strdup(lut_bank_state_names[to]), "bank %u", bank);
        else if (bank != bank_a)
            lut_differences_add_bytes(list, a->controller, a->bytes, b->bytes,
                                      (LutSpan){bank * map->bank_size, map->bank_size});
    }
    lut_differences_add_bytes(list, a->controller, a->bytes, b->bytes,
                              (LutSpan){end, a->length - end});
}

static GPtrArray *diff_bytes(const LutImage *a, const LutImage *b, LutReport *report)
{
    GPtrArray *list = lut_differences_new();
    if (a->controller->map != NULL)
        lut_report_add(report, LUT_SEVERITY_NOTE, "as-bytes", NULL,
                       "a dump holds no waveform that can be decompiled, so bytes are compared");
    if (a->length != b->length)
        lut_differences_add(list, g_strdup_printf("%u", a->length),
                            g_strdup_printf("%u bytes", b->length), "size");
    lut_differences_add_bytes(list, a->controller, a->bytes, b->bytes,
                              (LutSpan){0, MIN(a->length, b->length)});
    return list;
}

static void note_makers_area(const LutImage *a, const LutImage *b, LutReport *report)
{
    for (guint at = 0; at < MIN(a->length, b->length); at++) {
        if (a->bytes[at] != b->bytes[at] && lut_otp_map_is_maker(a->controller->map, at)) {
            lut_report_add(report, LUT_SEVERITY_NOTE, "makers-area", NULL,
                           "the maker's areas differ, first at %03X; they are not compared", at);
            return;
        }
    }
}

/* The side's dump, or its project built into the bank that the @other side runs from. */
static LutImage *side_image(const LutDiffSide *side, const LutDiffSide *other, LutReport *report)
{
    if (side->project == NULL)
        return lut_image_copy(side->dump);
    gboolean alike = other->panel->controller == side->panel->controller;
    return lut_project_to_image(side->project, alike ? MAX(bank_in_force(other->dump), 0) : 0,
                                report);
}

GPtrArray *lut_diff(const LutDiffSide *a, const LutDiffSide *b, LutReport *report)
{
    if (a->project != NULL && b->project != NULL)
        return lut_diff_projects(a->project, b->project);
    g_autoptr(LutImage) image_a = side_image(a, b, report);
    g_autoptr(LutImage) image_b = side_image(b, a, report);
    if (image_a == NULL || image_b == NULL)
        return NULL;
    gboolean alike = image_a->controller == image_b->controller;
    const LutProject *given = a->project != NULL ? a->project : b->project;
    if (given == NULL && alike)
        note_makers_area(image_a, image_b, report);

    g_autoptr(LutProject) from = stored_project(image_a, a->panel, given);
    g_autoptr(LutProject) to = stored_project(image_b, b->panel, given != NULL ? given : from);
    if ((from == NULL || to == NULL) && alike)
        return diff_bytes(image_a, image_b, report);
    if (from == NULL || to == NULL) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "bad-input", NULL,
                       "the dump holds no waveform to compare with another controller's");
        return NULL;
    }
    if (image_b->controller->map->basis == LUT_BASIS_ASSUMED)
        lut_report_add(
            report, LUT_SEVERITY_WARNING, "assumed-layout", NULL,
            "the OTP layout of the %s is assumed, so the names of its bytes may be wrong",
            image_b->controller->info.name);
    GPtrArray *list = lut_diff_projects(from, to);
    if (given == NULL && alike)
        add_idle_banks(list, image_a, image_b);
    return list;
}
