#include "lib/lut-limits.h"

#include "lib/lut-waveform.h"

typedef struct {
    const LutProject *project;
    const LutController *controller;
    const char *chip; /* the controller's name */
    LutReport *report;
} Check;

/* Adds an error at @parent.@key; either may be NULL. */
G_GNUC_PRINTF(5, 6)
static LutFinding *forbid(const Check *c, const char *id, const char *parent, const char *key,
                          const char *format, ...)
{
    g_autofree char *path = parent != NULL ? g_strjoin(".", parent, key, NULL) : g_strdup(key);
    va_list args;
    va_start(args, format);
    LutFinding *finding =
        lut_report_add_valist(c->report, LUT_SEVERITY_ERROR, id, path, format, args);
    va_end(args);
    return finding;
}

static char *setting_key(LutSettingId id)
{
    const char *group = lut_setting_group(id);
    return group != NULL ? g_strjoin(".", group, lut_setting_names[id], NULL)
                         : g_strdup(lut_setting_names[id]);
}

static void check_table(const Check *c, const LutTable *table, LutTableId id, const char *parent)
{
    const char *mode = lut_mode_names[c->project->mode];
    guint limit = lut_controller_n_stages(c->controller, c->project->mode, id);
    if (table->n_stages <= limit)
        return;
    g_autofree char *key = g_strconcat(parent != NULL ? "luts." : "", lut_table_names[id], NULL);
    if (limit == 0)
        forbid(c, "unsupported", parent, key, "the %s has no %s LUT in %s mode", c->chip,
               lut_table_names[id], mode);
    else
        lut_finding_set_fix(forbid(c, "too-many-stages", parent, key,
                                   "%u stages, but the %s runs %u in %s mode", table->n_stages,
                                   c->chip, limit, mode),
                            "merge stages: each has four phases and a repeat count");
}

static gboolean check_setting(const Check *c, const LutSegment *segment, LutSettingId id,
                              const char *parent)
{
    const LutSetting *setting = &c->controller->settings[id];
    gint value = segment->values[id], code = segment->codes[id];
    gboolean has = lut_controller_has_setting(c->controller, c->project->mode, id);
    /* An option that is off asks nothing of a controller that lacks it. */
    if (code == LUT_UNSET && (value == LUT_UNSET || (!has && id >= LUT_FIRST_OPTION && value == 0)))
        return TRUE;

    g_autofree char *key = setting_key(id);
    if (!has) {
        forbid(c, "unsupported", parent, key, "the %s has no %s%s", c->chip, lut_setting_names[id],
               setting->field != NULL ? " in this mode" : "");
    } else if (code != LUT_UNSET && (guint)code >= setting->n_codes) {
        forbid(c, "bad-value", parent, "codes", "the highest code for %s is %02X",
               lut_setting_names[id], setting->n_codes - 1);
    } else if (value != LUT_UNSET && lut_setting_code(setting, value) < 0) {
        g_autofree char *wanted = lut_setting_format(id, value);
        g_autofree char *nearest = lut_setting_nearest(setting, id, value);
        forbid(c, "bad-value", parent, key, "the %s cannot make %s; %s", c->chip, wanted, nearest);
    } else {
        return TRUE;
    }
    return FALSE;
}

static void check_rules(const Check *c, const LutSegment *segment, const char *parent)
{
    LutWaveform waveform;
    if (c->controller->n_rules > 0)
        lut_project_waveform(c->project, segment, &waveform);
    for (guint i = 0; i < c->controller->n_rules; i++) {
        const LutVoltageRule *rule = &c->controller->rules[i];
        gint high = waveform.values[rule->high], low = waveform.values[rule->low];
        if (high == LUT_UNSET || low == LUT_UNSET || ABS(high) - ABS(low) >= rule->margin_mv)
            continue;
        g_autofree char *key = setting_key(rule->low);
        g_autofree char *low_text = lut_setting_format(rule->low, low);
        g_autofree char *high_text = lut_setting_format(rule->high, high);
        lut_finding_set_fix(forbid(c, rule->id, parent, key, "%s is %s and %s is %s, but %s",
                                   lut_setting_names[rule->low], low_text,
                                   lut_setting_names[rule->high], high_text, rule->reason),
                            "lessen %s or raise %s", lut_setting_names[rule->low],
                            lut_setting_names[rule->high]);
    }
}

static void check_cells(const Check *c, const LutCell *cells, guint n_cells, guint limit,
                        const char *parent)
{
    for (guint at = limit; at < n_cells; at++) {
        if (cells[at] != 0) {
            forbid(c, "bad-value", parent, "otp_bytes",
                   "offset %03X lies outside the %u bytes that the %s has here", at, limit,
                   c->chip);
            return;
        }
    }
}

static void check_block(const Check *c, guint index)
{
    g_autofree char *path = NULL;
    const LutSegment *segment = lut_project_block(c->project, index, &path);
    guint range_size = c->controller->map != NULL ? c->controller->map->range_size : 0;
    if (segment->raw_size > 0) {
        if (segment->raw_size != range_size)
            forbid(c, "bad-value", path, "raw", "%u bytes, but a range of the %s has %u",
                   segment->raw_size, c->chip, range_size);
        return;
    }
    gboolean settings_ok = TRUE;
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        settings_ok &= check_setting(c, segment, id, path);
    if (settings_ok)
        check_rules(c, segment, path);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        check_table(c, &segment->tables[id], id, path);
    check_cells(c, segment->otp_bytes, LUT_MAX_RANGE_SIZE, range_size, path);
}

static void check_boundaries(const Check *c)
{
    guint count = c->project->segments->len;
    if (c->controller->map != NULL && count > c->controller->map->n_ranges)
        forbid(c, "too-many-segments", NULL, "segments", "%u segments, but the %s holds %u", count,
               c->chip, c->controller->map->n_ranges);

    gint previous = LUT_UNSET;
    for (guint i = 0; i < count; i++) {
        g_autofree char *path = NULL;
        gint bound = lut_project_block(c->project, i, &path)->up_to_c;
        if (i + 1 == count && bound != LUT_UNSET)
            forbid(c, "boundary", path, "up_to_c",
                   "the last segment takes every higher temperature, so it has no up_to_c");
        else if (i + 1 == count)
            break;
        else if (bound == LUT_UNSET)
            forbid(c, "boundary", path, NULL, "every segment but the last needs up_to_c");
        else if (bound < G_MININT8 || bound >= LUT_LAST_BOUNDARY)
            forbid(c, "boundary", path, "up_to_c", "a boundary lies from -128 to 126 C, not at %d",
                   bound);
        else if (bound <= previous)
            forbid(c, "boundary-order", path, "up_to_c",
                   "boundaries must be in ascending order, but %d C follows %d C", bound, previous);
        previous = bound;
    }
}

static void check_backup_pair(const Check *c, const LutBackup *backup, const LutBackup *other,
                              const char *path)
{
    if (other->slot == backup->slot)
        forbid(c, "backup-slot", path, "slot", "slot %u is used twice", backup->slot);
    else if (other->replaces == backup->replaces)
        lut_finding_set_fix(
            lut_report_add(c->report, LUT_SEVERITY_WARNING, "backup-tie", path,
                           "both backups replace segment %u: backup %u wins the tie, and backup %u "
                           "never runs",
                           backup->replaces, MIN(backup->slot, other->slot),
                           MAX(backup->slot, other->slot)),
            "let one of them replace another segment");
}

static void check_backup(const Check *c, guint index)
{
    const LutBackup *backup = lut_project_backup(c->project, index);
    const LutBackupSlot *slot = lut_otp_map_backup(c->controller->map, backup->slot);
    guint n_segments = c->project->segments->len;
    g_autofree char *path = g_strdup_printf("backups[%u]", index);
    if (slot == NULL) {
        forbid(c, "backup-slot", path, "slot", "the %s has no backup slot %u", c->chip,
               backup->slot);
        return;
    }
    if (slot->range < n_segments)
        forbid(c, "backup-slot", path, "slot",
               "slot %u is taken: it is also range %u, which a project of %u segments uses",
               backup->slot, slot->range, n_segments);
    if (backup->replaces >= MIN(slot->n_targets, n_segments))
        forbid(c, "backup-target", path, "replaces",
               "backup %u can replace segments 0 to %u here, not %u", backup->slot,
               MIN(slot->n_targets, n_segments) - 1, backup->replaces);
    for (guint i = 0; i < index; i++)
        check_backup_pair(c, backup, lut_project_backup(c->project, i), path);
}

gboolean lut_limits_check(const LutProject *project, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    const LutOtpMap *map = controller->map;
    const Check c = {project, controller, controller->info.name, report};
    guint before = lut_report_n_errors(report);

    if (controller->codec != NULL && !controller->modes[project->mode].present) {
        forbid(&c, "unsupported", NULL, "mode", "the %s has no %s mode", c.chip,
               lut_mode_names[project->mode]);
        return FALSE;
    }
    if (map != NULL && project->version >= 1 << 8 * map->version.size)
        forbid(&c, "bad-value", NULL, "version", "the %s stores versions up to %d", c.chip,
               (1 << 8 * map->version.size) - 1);
    check_table(&c, &project->border, LUT_TABLE_BORDER, NULL);
    check_cells(&c, project->otp_bytes, LUT_MAX_BANK_SIZE, map != NULL ? map->bank_size : 0, NULL);
    check_boundaries(&c);
    for (guint i = 0; i < project->backups->len; i++)
        check_backup(&c, i);
    for (guint i = 0; i < lut_project_n_blocks(project); i++)
        check_block(&c, i);
    return lut_report_n_errors(report) == before;
}
