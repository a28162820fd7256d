#include "lib/lut-plan.h"

#include <string.h>

#define RETIRED_CODE 0x00

const char *const lut_verdict_names[] = {"identical", "blank", "compatible", "conflict"};

/* The kinds of place within a bank, as bits. */
typedef enum {
    AREA_WAVEFORM = 1 << 0, /* what the chip may read to refresh, or what is not understood */
    AREA_VERSION = 1 << 1,
    AREA_USER = 1 << 2,
    AREA_BACKUP = 1 << 3, /* a backup block that is not in use as a range */
} Area;

/* How one bank would have to change, its check code aside. */
typedef struct {
    guint areas;
    gboolean fills_blanks; /* only bytes that are blank now */
    gint conflict; /* the first address, check code included, that cannot be burned; or -1 */
} Change;

gboolean lut_byte_can_become(guint8 found, guint8 wanted)
{
    return (found & wanted) == wanted;
}

static guint otp_size(const LutPlan *self)
{
    return self->controller->programming.size;
}

static guint8 *placed(const LutPlan *self, const LutImage *image, gint bank)
{
    guint8 *otp = g_memdup2(self->before, otp_size(self));
    lut_image_place(image, bank, otp);
    return otp;
}

static const LutBackupSlot *backup_at(const LutOtpMap *map, const guint8 *bank, guint offset)
{
    for (guint i = 0; i < map->n_backups; i++)
        if (map->backups[i].range >= lut_otp_n_ranges_used(map, bank) &&
            lut_span_contains(lut_otp_map_range(map, map->backups[i].range), offset))
            return &map->backups[i];
    return NULL;
}

static Area area_at(const LutOtpMap *map, const guint8 *bank, guint offset)
{
    if (lut_span_contains(map->version, offset))
        return AREA_VERSION;
    if (lut_span_contains(map->user, offset))
        return AREA_USER;
    return backup_at(map, bank, offset) != NULL ? AREA_BACKUP : AREA_WAVEFORM;
}

static Change change_of(const LutPlan *self, const guint8 *wanted, guint bank)
{
    const LutOtpMap *map = self->controller->map;
    guint base = bank * map->bank_size;
    Change change = {.fills_blanks = TRUE, .conflict = -1};
    for (guint at = base; at < base + map->bank_size; at++) {
        if (wanted[at] == self->before[at])
            continue;
        if (change.conflict < 0 && !lut_byte_can_become(self->before[at], wanted[at]))
            change.conflict = (gint)at;
        if (at > base) {
            change.areas |= area_at(map, self->before + base, at - base);
            change.fills_blanks &= self->before[at] == LUT_OTP_BLANK;
        }
    }
    return change;
}

/* A valid bank with a blank range in use: what a tool that burns in address order leaves when it
 * is interrupted. It is no whole waveform, so finishing it can lose nothing. */
static gboolean is_torn(const LutOtpMap *map, const guint8 *bank)
{
    for (guint range = lut_otp_n_ranges_used(map, bank); range-- > 0;)
        if (lut_otp_is_blank(bank + lut_otp_map_range(map, range).at, map->range_size))
            return TRUE;
    return FALSE;
}

/* Whether a valid bank stays whole however the change is interrupted. */
static gboolean is_safe_while_valid(const LutPlan *self, Change change, guint bank)
{
    const LutOtpMap *map = self->controller->map;
    return (change.areas & AREA_WAVEFORM) == 0 ||
           (change.fills_blanks && is_torn(map, self->before + bank * map->bank_size));
}

G_GNUC_PRINTF(2, 3) static void refuse(LutPlan *self, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    self->conflict = g_strdup_vprintf(format, args);
    va_end(args);
}

static char *describe_conflict(const LutPlan *self, const guint8 *wanted, guint at)
{
    g_autofree char *field = lut_controller_describe(self->controller, self->before, at);
    return g_strdup_printf("0x%03X (%s) holds %02X and cannot become %02X", at, field,
                           self->before[at], wanted[at]);
}

/* Adds a step that takes @span of the OTP to its content in @wanted, if that changes anything. */
static void add_step(LutPlan *self, LutStep step, const guint8 *wanted, LutSpan span)
{
    for (guint at = span.at; at < span.at + span.size; at++) {
        step.n_bytes += self->after[at] != wanted[at];
        self->after[at] = wanted[at];
    }
    if (step.n_bytes == 0)
        return;
    step.after = g_memdup2(self->after, otp_size(self));
    g_array_append_val(self->steps, step);
}

/* All the steps to @wanted, in the one safe order: data, then the check codes of new banks, the
 * one that wins first, and only then the check codes that must go. */
static void add_steps(LutPlan *self, const guint8 *wanted, gint bank)
{
    const LutOtpMap *map = self->controller->map;
    guint n_banks = map != NULL ? map->n_banks : 0;
    g_autofree guint8 *data = g_memdup2(wanted, otp_size(self));
    /* A cleared check code waits too: on its way from blank, it may pass through a valid one. */
    for (guint i = 0; i < n_banks; i++) {
        guint at = i * map->bank_size;
        if (lut_byte_can_become(self->before[at], map->check_code) &&
            lut_byte_can_become(map->check_code, wanted[at]))
            data[at] = self->before[at];
    }
    add_step(self, (LutStep){LUT_STEP_DATA, bank}, data, (LutSpan){0, otp_size(self)});

    for (guint i = 0; i < 2 * n_banks; i++) {
        guint next = (map->first_bank + i) % n_banks;
        gboolean retiring = i >= n_banks;
        if (lut_otp_bank_is_valid(map, wanted, next) != retiring)
            add_step(self, (LutStep){retiring ? LUT_STEP_RETIRE : LUT_STEP_CHECK_CODE, (gint)next},
                     wanted, (LutSpan){next * map->bank_size, 1});
    }
}

static void add_backup_steps(LutPlan *self, const guint8 *wanted, guint bank)
{
    const LutOtpMap *map = self->controller->map;
    for (guint i = 0; i < map->n_backups; i++) {
        const LutBackupSlot *slot = &map->backups[i];
        if (slot->range >= lut_otp_n_ranges_used(map, self->before + bank * map->bank_size))
            add_step(self, (LutStep){LUT_STEP_BACKUP, (gint)bank, slot}, wanted,
                     lut_otp_map_backup_block(map, bank, slot));
    }
}

/* The waveform is the same, so the last bank is spent only when the user says so. */
static void refuse_side_change(LutPlan *self, const guint8 *wanted, guint at)
{
    const LutOtpMap *map = self->controller->map;
    guint offset = at % map->bank_size;
    const LutBackupSlot *slot = backup_at(map, self->before + at - offset, offset);
    g_autofree char *place = describe_conflict(self, wanted, at);
    const char *way_out = lut_otp_banks_left(map, self->before) > 0
                              ? ", or choose the other bank to burn everything anew"
                              : "";
    if (slot != NULL)
        refuse(self,
               "backup slot %u is already burned with something else: %s. Keep that backup in "
               "the project and use a free slot%s",
               slot->number, place, way_out);
    else
        refuse(self, "the chip runs this waveform, but its user area differs: %s. Leave it%s",
               place, way_out);
}

/* Returns whether the bank in force settles the plan, one way or the other. */
static gboolean plan_in_force(LutPlan *self, const LutImage *image)
{
    g_autofree guint8 *wanted = placed(self, image, self->old_bank);
    Change change = change_of(self, wanted, self->old_bank);
    if (change.conflict >= 0) {
        if ((change.areas & (AREA_WAVEFORM | AREA_VERSION)) != 0)
            return FALSE;
        refuse_side_change(self, wanted, change.conflict);
        return TRUE;
    }
    if (!is_safe_while_valid(self, change, self->old_bank))
        return FALSE;
    add_backup_steps(self, wanted, self->old_bank);
    add_steps(self, wanted, self->old_bank);
    return TRUE;
}

/* Plans the image into @bank and returns NULL, or returns why that cannot be. */
static char *plan_new_bank(LutPlan *self, const LutImage *image, guint bank)
{
    const LutOtpMap *map = self->controller->map;
    if ((gint)bank == self->old_bank)
        return g_strdup("holds another waveform, which is in force");
    /* Going back would mean retiring the newer bank, and is a third waveform in all but name. */
    if ((gint)bank < self->old_bank && bank != map->first_bank)
        return g_strdup("is superseded");
    g_autofree guint8 *wanted = placed(self, image, (gint)bank);
    Change change = change_of(self, wanted, bank);
    if (lut_otp_bank_is_valid(map, self->before, bank) && change.areas != 0)
        return g_strdup("holds another waveform");
    if (change.conflict >= 0) {
        g_autofree char *place = describe_conflict(self, wanted, change.conflict);
        return g_strdup_printf("is used: %s", place);
    }
    if (lut_otp_bank_in_force(map, wanted) != (gint)bank)
        wanted[self->old_bank * map->bank_size] = RETIRED_CODE;
    add_steps(self, wanted, (gint)bank);
    return NULL;
}

static void plan_waveform(LutPlan *self, const LutImage *image, gint only_bank)
{
    const LutOtpMap *map = self->controller->map;
    if (only_bank >= (gint)map->n_banks) {
        refuse(self, "the %s has no bank %d", self->controller->info.name, only_bank);
        return;
    }
    if (self->old_bank >= 0 && (only_bank == LUT_ANY_BANK || only_bank == self->old_bank) &&
        plan_in_force(self, image))
        return;

    g_autoptr(GString) reasons = g_string_new(NULL);
    for (guint i = 0; i < map->n_banks; i++) {
        guint bank = (lut_image_bank(image) + i) % map->n_banks;
        if (only_bank != LUT_ANY_BANK && only_bank != (gint)bank)
            continue;
        g_autofree char *reason = plan_new_bank(self, image, bank);
        if (reason == NULL)
            return;
        g_string_append_printf(reasons, "%sbank %u %s", reasons->len > 0 ? "; " : "", bank, reason);
    }
    refuse(self, "%s: %s", only_bank == LUT_ANY_BANK ? "no bank is left" : "that bank is not free",
           reasons->str);
}

/* The first address that burning cannot take to @wanted, if it @clears bits or else sets them. */
static gint first_conflict(const LutPlan *self, const guint8 *wanted, gboolean clears)
{
    for (guint at = 0; at < otp_size(self); at++)
        if (clears ? !lut_byte_can_become(self->before[at], wanted[at])
                   : !lut_byte_can_become(wanted[at], self->before[at]))
            return (gint)at;
    return -1;
}

static gboolean check_valid_banks(LutPlan *self, const guint8 *wanted)
{
    const LutOtpMap *map = self->controller->map;
    for (guint bank = 0; map != NULL && bank < map->n_banks && self->conflict == NULL; bank++)
        if (lut_otp_bank_is_valid(map, self->before, bank) &&
            !is_safe_while_valid(self, change_of(self, wanted, bank), bank))
            refuse(self, "the image would change the waveform in bank %u while it is valid", bank);
    if (self->conflict == NULL && self->old_bank >= 0 && lut_otp_bank_in_force(map, wanted) < 0)
        refuse(self, "the image would leave the chip with no valid bank");
    return self->conflict == NULL;
}

static void plan_by_address(LutPlan *self, const LutImage *image, gint only_bank)
{
    g_autofree guint8 *wanted = placed(self, image, LUT_ANY_BANK);
    gint conflict = first_conflict(self, wanted, TRUE);
    /* Where the blank value is unknown, so is the way that bits go; but they all go one way. */
    if (!self->controller->programming.blank_known && first_conflict(self, wanted, FALSE) < 0)
        conflict = -1;

    if (only_bank != LUT_ANY_BANK) {
        refuse(self, "this image is burned address by address, so no bank can be chosen for it");
    } else if (conflict >= 0) {
        g_autofree char *place = describe_conflict(self, wanted, conflict);
        refuse(self, "the image is in conflict with what the chip holds: %s", place);
    } else if (check_valid_banks(self, wanted)) {
        add_steps(self, wanted, LUT_ANY_BANK);
    }
}

static gboolean target_is_blank(const LutPlan *self)
{
    const LutOtpMap *map = self->controller->map;
    const LutStep *first = &g_array_index(self->steps, LutStep, 0);
    if (first->kind == LUT_STEP_BACKUP)
        return lut_otp_is_blank(self->before +
                                    lut_otp_map_backup_block(map, first->bank, first->slot).at,
                                map->range_size);
    if (first->bank >= 0)
        return lut_otp_bank_is_blank(map, self->before, first->bank);
    guint8 blank = self->controller->programming.blank_known ? LUT_OTP_BLANK : self->before[0];
    for (guint at = 0; at < self->length; at++)
        if (self->before[at] != blank && !lut_otp_map_is_maker(map, at))
            return FALSE;
    return TRUE;
}

static gboolean writes_a_guess(const LutPlan *self, const LutImage *image)
{
    gint own = lut_image_bank(image);
    guint size = own >= 0 ? self->controller->map->bank_size : otp_size(self);
    for (guint at = 0; at < otp_size(self); at++)
        if (self->before[at] != self->after[at] && image->guessed[MAX(own, 0) * size + at % size])
            return TRUE;
    return FALSE;
}

static void step_clear(gpointer data)
{
    g_free(((LutStep *)data)->after);
}

LutPlan *lut_plan_new(const LutImage *image, const guint8 *chip, gint bank)
{
    const LutOtpMap *map = image->controller->map;
    LutPlan *self = g_new0(LutPlan, 1);
    self->controller = image->controller;
    self->length = image->length;
    self->before = g_memdup2(chip, otp_size(self));
    self->after = g_memdup2(chip, otp_size(self));
    self->steps = g_array_new(FALSE, FALSE, sizeof(LutStep));
    g_array_set_clear_func(self->steps, step_clear);
    self->old_bank = map != NULL ? lut_otp_bank_in_force(map, chip) : -1;

    if (lut_image_bank(image) >= 0)
        plan_waveform(self, image, bank);
    else
        plan_by_address(self, image, bank);

    self->bank = map != NULL ? lut_otp_bank_in_force(map, self->after) : -1;
    self->banks_left = map != NULL ? lut_otp_banks_left(map, self->after) : 0;
    self->spends_second_bank = self->old_bank >= 0 && self->bank != self->old_bank;
    self->guessed = writes_a_guess(self, image);
    if (self->conflict != NULL)
        self->verdict = LUT_PLAN_CONFLICT;
    else if (self->steps->len > 0)
        self->verdict = target_is_blank(self) ? LUT_PLAN_BLANK : LUT_PLAN_COMPATIBLE;
    return self;
}

void lut_plan_free(LutPlan *self)
{
    g_free(self->conflict);
    g_free(self->before);
    g_free(self->after);
    g_array_unref(self->steps);
    g_free(self);
}

guint8 *lut_plan_payload(const LutController *controller, const guint8 *current,
                         const guint8 *wanted)
{
    guint8 *payload = g_memdup2(wanted, controller->programming.size);
    for (guint at = 0; at < controller->programming.size && controller->programming.blank_known;
         at++)
        if (current[at] == wanted[at] || lut_otp_map_is_maker(controller->map, at))
            payload[at] = LUT_OTP_BLANK;
    return payload;
}
