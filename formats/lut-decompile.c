/* Decodes what the map names, encodes that again, and keeps whatever then differs as otp_bytes.
 * So the encoder alone defines the bytes, and the round trip is exact by construction. */
#include "formats/lut-decompile.h"

#include <string.h>

#include "formats/lut-dump.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-limits.h"
#include "lib/lut-otp-fit.h"
#include "lib/lut-otp-regions.h"
#include "lib/lut-waveform.h"

typedef struct {
    const LutPanel *panel;
    const LutController *controller;
    const LutOtpMap *map;
    const LutDecompileOptions *options;
    const guint8 *otp;
    guint bank;
    const guint8 *bytes; /* of that bank */
} Source;

/* Voltages and the rate are always spelled out; an option only where it is not the default. */
static void drop_default_options(const LutProject *project, LutSegment *segment)
{
    LutRegisters defaults;
    lut_project_registers(project, NULL, LUT_SOURCE_OTP, &defaults);
    for (LutSettingId id = LUT_FIRST_OPTION; id < LUT_N_SETTINGS; id++) {
        const LutField *field = project->panel->controller->settings[id].field;
        if (segment->values[id] == (gint)lut_registers_get(&defaults, field))
            segment->values[id] = LUT_UNSET;
    }
}

/* The first limit that @segment would break in @project, or NULL. */
static char *broken_limit(const LutProject *project, const LutSegment *segment)
{
    g_autoptr(LutProject) alone = lut_project_copy(project);
    g_autoptr(LutReport) report = lut_report_new();
    g_array_set_size(alone->segments, 1);
    g_array_set_size(alone->backups, 0);
    *lut_project_segment(alone, 0) = *segment;
    if (lut_limits_check(alone, report))
        return NULL;
    return g_strdup(((const LutFinding *)report->findings->pdata[0])->message);
}

/* Returns why the range cannot be told in a project's own terms, or NULL. */
static char *decode_range(const Source *s, const LutProject *project, const guint8 *bytes,
                          gint up_to_c, LutSegment *segment)
{
    if (lut_otp_is_blank(bytes, s->map->range_size))
        return g_strdup("it is blank");
    if (!s->map->layouts[project->mode].present)
        return g_strdup_printf("no layout is known for %s mode", lut_mode_names[project->mode]);
    lut_otp_range_decode(s->controller, project->mode, bytes, segment);
    drop_default_options(project, segment);
    char *broken = broken_limit(project, segment);
    if (broken != NULL)
        return broken;

    guint8 again[LUT_MAX_RANGE_SIZE];
    lut_otp_range_encode(project, segment, up_to_c, again);
    for (guint at = 0; at < s->map->range_size; at++)
        if (again[at] != bytes[at])
            segment->otp_bytes[at] = LUT_CELL_SET | bytes[at];
    return NULL;
}

/* The block of @range, which serves the temperatures of range @serves. */
static LutSegment take_range(const Source *s, const LutProject *project, guint range, guint serves,
                             LutReport *report)
{
    const guint8 *bytes = s->bytes + lut_otp_map_range(s->map, range).at;
    LutSegment segment;
    if (!s->options->raw) {
        g_autofree char *why =
            decode_range(s, project, bytes, lut_otp_boundary(s->map, s->bytes, serves), &segment);
        if (why == NULL)
            return segment;
        lut_report_add(report, LUT_SEVERITY_WARNING, "raw-range", NULL,
                       "range %u is kept as a raw block: %s", range, why);
    }
    lut_segment_init(&segment);
    segment.raw_size = s->map->range_size;
    memcpy(segment.raw, bytes, segment.raw_size);
    return segment;
}

static void take_header(const Source *s, LutProject *project)
{
    LutRegisters registers;
    project->version = lut_otp_version(s->map, s->bytes);
    lut_table_decode(&project->border, s->controller->codec,
                     s->map->border.size / s->controller->codec->size,
                     s->bytes + s->map->border.at);
    lut_project_registers(project, NULL, LUT_SOURCE_OTP, &registers);
    if (lut_controller_load_defaults(s->controller, s->bytes, &registers))
        lut_project_adopt_registers(project, &registers, LUT_SOURCE_OTP);
    else
        project->no_defaults = s->map->defaults.size > 0;
}

static void take_segments(const Source *s, LutProject *project, LutReport *report)
{
    guint count = lut_otp_n_ranges_used(s->map, s->bytes);
    g_array_set_size(project->segments, 0);
    for (guint i = 0; i < count; i++) {
        LutSegment segment = take_range(s, project, i, i, report);
        if (i + 1 < count)
            segment.up_to_c = lut_otp_boundary(s->map, s->bytes, i);
        g_array_append_val(project->segments, segment);
    }
}

static void take_backup(const Source *s, LutProject *project, guint number, LutReport *report)
{
    const LutBackupSlot *slot = lut_otp_map_backup(s->map, number);
    gint replaces = s->options->replaces[number - 1];
    gboolean burned =
        slot != NULL && slot->range >= project->segments->len &&
        !lut_otp_is_blank(s->bytes + lut_otp_map_range(s->map, slot->range).at, s->map->range_size);
    if (burned && replaces >= 0) {
        LutBackup backup = {number, replaces,
                            take_range(s, project, slot->range, replaces, report)};
        g_array_append_val(project->backups, backup);
    } else if (burned) {
        lut_finding_set_fix(
            lut_report_add(report, LUT_SEVERITY_WARNING, "backup-target", NULL,
                           "backup %u is burned, but the OTP does not say which segment it "
                           "replaces (the host's firmware does), so it is kept in otp_bytes",
                           number),
            "decompile with --backup %u=SEGMENT to get it as a backup", number);
    } else if (replaces >= 0) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "backup-slot", NULL,
                       "bank %u holds no backup %u", s->bank, number);
    }
}

static gboolean take_other_bytes(const Source *s, LutProject *project, LutReport *report)
{
    g_autoptr(LutImage) image = lut_project_to_image(project, s->bank, report);
    guint base = s->bank * s->map->bank_size;
    for (guint at = 1; image != NULL && at < s->map->bank_size; at++)
        if (image->bytes[base + at] != s->bytes[at] && !lut_otp_map_is_maker(s->map, base + at))
            project->otp_bytes[at] = LUT_CELL_SET | s->bytes[at];
    return image != NULL;
}

static LutProject *take_bank(const Source *s, LutMode mode, LutReport *report)
{
    g_autoptr(LutProject) project = lut_project_new(s->panel);
    guint before = lut_report_n_errors(report);
    project->mode = mode;
    take_header(s, project);
    take_segments(s, project, report);
    for (guint number = 1; number <= LUT_MAX_BACKUPS; number++)
        take_backup(s, project, number, report);
    if (lut_report_n_errors(report) > before || !lut_limits_check(project, report) ||
        !take_other_bytes(s, project, report))
        return NULL;
    return g_steal_pointer(&project);
}

static LutMode choose_mode(const Source *s, LutReport *report)
{
    LutMode stored = lut_controller_bank_mode(s->controller, s->bytes, LUT_N_MODES);
    gint asked = s->options->mode;
    if (stored != LUT_N_MODES && asked >= 0 && (gint)stored != asked)
        lut_report_add(report, LUT_SEVERITY_WARNING, "mode", NULL,
                       "the bank stores its mode, %s, so that is used", lut_mode_names[stored]);
    if (stored != LUT_N_MODES)
        return stored;
    if (asked >= 0)
        return asked;
    LutMode mode = lut_otp_likely_mode(s->controller, s->bytes, s->panel->mode);
    if (s->map->layouts[LUT_MODE_BW].present && s->map->layouts[LUT_MODE_BWR].present)
        lut_finding_set_fix(lut_report_add(report, LUT_SEVERITY_NOTE, "assumed", NULL,
                                           "the bank does not store its mode; %s fits its tables",
                                           lut_mode_names[mode]),
                            "if the host selects the other one, give --mode");
    return mode;
}

G_GNUC_PRINTF(4, 5)
static gboolean refuse(LutReport *report, const char *id, const char *fix, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    LutFinding *finding = lut_report_add_valist(report, LUT_SEVERITY_ERROR, id, NULL, format, args);
    va_end(args);
    lut_finding_set_fix(finding, "%s", fix);
    return FALSE;
}

static gboolean check_not_blank(const Source *s, gsize size, LutReport *report)
{
    gboolean blank = size > 1, zeros = size > 1;
    /* The first byte may be a dummy. */
    for (gsize at = 1; at < size; at++) {
        blank &= s->otp[at] == LUT_OTP_BLANK || lut_otp_map_is_maker(s->map, at);
        zeros &= s->otp[at] == 0;
    }
    if (!blank && !zeros)
        return TRUE;
    return refuse(report, "blank", "check the wiring, and read the panel with `lutc read`",
                  "the dump is blank: %s",
                  blank ? "the OTP was never burned, or no panel answered"
                        : "it is all zeros, as when the data line is stuck low");
}

static gboolean check_no_bank(const Source *s, LutReport *report)
{
    if (s->otp[1] == s->map->check_code)
        return refuse(report, "shifted", "read it again with `lutc read`",
                      "the dump seems shifted by a dummy byte: the check code is its second byte");
    return refuse(report, "no-valid-bank",
                  "--bank N reads a retired or unfinished bank; `lutc probe` needs no map",
                  "no bank starts with the check code %02X, so a %s would not refresh from this: "
                  "the burn is unfinished, or the dump is of the wrong controller",
                  s->map->check_code, s->controller->info.name);
}

static gboolean choose_bank(Source *s, LutReport *report)
{
    gint bank = s->options->bank >= 0 ? s->options->bank : lut_otp_bank_in_force(s->map, s->otp);
    if (bank < 0)
        return check_no_bank(s, report);
    if ((guint)bank >= s->map->n_banks)
        return refuse(report, "no-bank", "leave --bank out", "the %s has no bank %d",
                      s->controller->info.name, bank);
    s->bank = bank;
    s->bytes = s->otp + s->bank * s->map->bank_size;
    LutBankState state = lut_otp_bank_state(s->map, s->otp, s->bank);
    if (state == LUT_BANK_BLANK)
        return refuse(report, "blank", "leave --bank out", "bank %d is blank", bank);
    if (!lut_otp_boundaries_in_order(s->map, s->bytes))
        return refuse(
            report, "boundary-order",
            "`lutc map` lists the bytes, and `lutc probe` finds the layout that they have",
            "the boundaries of bank %d, at %03X, are not in ascending order: the dump is "
            "damaged, or of the wrong controller",
            bank, s->bank * s->map->bank_size + s->map->boundaries.at);
    if (state != LUT_BANK_IN_FORCE)
        lut_report_add(report, LUT_SEVERITY_NOTE, "not-in-force", NULL,
                       "bank %d is %s, so the chip does not run it%s", bank,
                       lut_bank_state_names[state],
                       state != LUT_BANK_HIDDEN ? "; a build gives it a valid check code" : "");
    return TRUE;
}

LutProject *lut_decompile(GBytes *dump, const LutPanel *panel, const LutDecompileOptions *options,
                          LutReport *report)
{
    const LutDecompileOptions defaults = LUT_DECOMPILE_DEFAULTS;
    const LutController *controller = panel->controller;
    gsize size;
    Source s = {panel, controller, controller->map, options != NULL ? options : &defaults,
                g_bytes_get_data(dump, &size)};
    if (s.map == NULL) {
        refuse(report, "no-layout", "read, burn, verify and diff take the raw image as it is",
               "the OTP map of the %s is unknown, so its dumps cannot be decompiled",
               controller->info.name);
        return NULL;
    }
    if (!check_not_blank(&s, size, report) ||
        !lut_dump_diagnose(dump, controller, s.options->bank, report) || !choose_bank(&s, report))
        return NULL;
    if (s.map->basis == LUT_BASIS_ASSUMED)
        lut_finding_set_fix(
            lut_report_add(report, LUT_SEVERITY_WARNING, "assumed-layout", NULL,
                           "the OTP layout of the %s is assumed: the bytes are kept exactly, but "
                           "their names may be wrong",
                           controller->info.name),
            "`lutc probe DUMP --panel %s` tests the layout against this dump", panel->info.id);
    return take_bank(&s, choose_mode(&s, report), report);
}
