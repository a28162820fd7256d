/* The findings about a project as a whole, and its allowances. */
#include <stdlib.h>
#include <string.h>

#include "lib/lut-limits.h"
#include "lib/lut-lint-private.h"
#include "lib/lut-words.h"

/* Well outside the storage range of every panel. Factories park waveforms from the upper one. */
#define COLDEST_C (-40)
#define HOTTEST_C 80

static void check_colors(const LutProject *project, LutReport *report)
{
    if (project->mode == LUT_MODE_BWR && (project->panel->colors & 1U << LUT_COLOR_RED) == 0)
        lut_lint_add(report, "missing-color", NULL, "mode",
                     "bwr mode drives red, but the %s has none", project->panel->info.id);
}

static void check_reach(const LutProject *project, guint index, const char *path, LutReport *report)
{
    gint above = index > 0 ? lut_project_segment(project, index - 1)->up_to_c : LUT_UNSET;
    gint up_to = lut_project_segment(project, index)->up_to_c;
    if (above >= HOTTEST_C)
        lut_lint_add(report, "unreachable-segment", path, NULL,
                     "it runs only above %d C, which takes a forced temperature", above);
    else if (up_to != LUT_UNSET && up_to < COLDEST_C)
        lut_lint_add(report, "unreachable-segment", path, "up_to_c",
                     "it runs only at %d C and below, which takes a forced temperature", up_to);
    else if (up_to != LUT_UNSET && up_to <= above)
        lut_lint_add(report, "unreachable-segment", path, "up_to_c",
                     "an earlier segment takes every temperature up to %d C", above);
    for (guint i = 0; i < project->backups->len; i++) {
        if (lut_project_backup(project, i)->replaces == index) {
            lut_lint_add(report, "replaced-segment", path, NULL,
                         "a backup runs in its place, once the host has sent the remap");
            return;
        }
    }
}

static gboolean covers(const LutCommand *override, const LutField *field)
{
    return field != NULL && field->opcode == override->opcode &&
           field->bits.slices[0].byte < override->size;
}

/* Whether some segment runs with @code in @field. */
static gboolean reaches_chip(const LutProject *project, const LutField *field, guint code)
{
    for (guint i = 0; i < lut_project_n_blocks(project); i++) {
        LutRegisters sent;
        lut_project_registers(project, lut_project_block(project, i, NULL), LUT_SOURCE_REGISTERS,
                              &sent);
        if (lut_registers_get(&sent, field) == code)
            return TRUE;
    }
    return FALSE;
}

static void check_override(const LutProject *project, const LutCommand *override, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    const LutRegister *reg = lut_controller_opcode(controller, override->opcode);
    g_autoptr(LutProject) bare = lut_project_new(project->panel);
    LutRegisters plain;
    lut_project_registers(bare, NULL, LUT_SOURCE_REGISTERS, &plain);
    LutRegisters written = plain;
    lut_registers_write(&written, override->opcode, override->data, override->size);
    gboolean changes = memcmp(written.bytes[reg->opcode], plain.bytes[reg->opcode], reg->size) != 0;

    const LutField *field = controller->mode_field;
    if (covers(override, field) &&
        lut_registers_get(&written, field) != controller->modes[project->mode].select)
        lut_lint_add(report, "overridden-bits", "registers", reg->name,
                     "its %s bit selects the other mode, but the project's mode, %s, wins",
                     field->name, lut_mode_names[project->mode]);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        field = controller->settings[id].field;
        guint code = lut_registers_get(&written, field);
        /* To change some bits of a register, one has to repeat the panel's other ones. */
        if (!covers(override, field) || (changes && code == lut_registers_get(&plain, field)) ||
            reaches_chip(project, field, code))
            continue;
        g_autofree char *value =
            lut_setting_format(id, lut_setting_value(&controller->settings[id], code));
        lut_lint_add(report, "overridden-bits", "registers", reg->name,
                     "it sets %s to %s, but every segment sets its own, which wins",
                     lut_setting_names[id], value);
    }
}

static void check_project(const LutProject *project, const LutLintOptions *options,
                          LutReport *report)
{
    const LutController *controller = project->panel->controller;
    if (controller->codec != NULL && !controller->modes[project->mode].present)
        return;
    check_colors(project, report);
    for (guint i = 0; i < project->registers->len; i++)
        check_override(project, project->registers->pdata[i], report);
    if (controller->border != NULL)
        lut_lint_table(controller, &project->border, LUT_TABLE_BORDER, "border", report);
    for (guint i = 0; i < lut_project_n_blocks(project); i++) {
        g_autofree char *path = NULL;
        const LutSegment *segment = lut_project_block(project, i, &path);
        if (segment->raw_size > 0)
            continue;
        if (i < project->segments->len)
            check_reach(project, i, path, report);
        lut_lint_segment(project, segment, path, options, report);
    }
}

/* Turns the findings from index @first that @allowance names into notes, and counts them. */
static guint allow(const LutAllowance *allowance, LutReport *report, guint first)
{
    guint count = 0;
    for (guint i = first; i < report->findings->len; i++) {
        LutFinding *finding = report->findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_ERROR || !g_str_equal(finding->id, allowance->id))
            continue;
        report->counts[finding->severity]--;
        report->counts[LUT_SEVERITY_NOTE]++;
        finding->severity = LUT_SEVERITY_NOTE;
        g_autofree char *message = finding->message;
        finding->message = g_strdup_printf("%s (allowed: %s)", message, allowance->reason);
        g_clear_pointer(&finding->fix, g_free);
        count++;
    }
    return count;
}

static void refuse_allowance(const LutProject *project, const char *id, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    gboolean is_error = lut_lint_rule(id) != NULL;
    for (guint i = 0; i < controller->n_rules; i++)
        is_error |= g_str_equal(controller->rules[i].id, id);
    if (is_error) {
        lut_lint_add(report, "unknown-allow", "allow", id, "%s is an error, and stays one", id);
        return;
    }
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const LutLintRule *rule = lut_lint_rules; rule->id != NULL; rule++)
        if (rule->severity == LUT_SEVERITY_WARNING)
            g_ptr_array_add(ids, (gpointer)rule->id);
    g_autofree char *hint = lut_words_suggest(id, (const char *const *)ids->pdata);
    lut_lint_add(report, "unknown-allow", "allow", id, "no finding is called \"%s\"; %s", id, hint);
}

static void apply_allowances(const LutProject *project, LutReport *report, guint first)
{
    for (guint i = 0; i < project->allowed->len; i++) {
        const LutAllowance *allowance = &g_array_index(project->allowed, LutAllowance, i);
        const LutLintRule *rule = lut_lint_rule(allowance->id);
        if (rule == NULL || rule->severity == LUT_SEVERITY_ERROR)
            refuse_allowance(project, allowance->id, report);
        else if (allow(allowance, report, first) == 0)
            lut_lint_add(report, "unused-allow", "allow", allowance->id,
                         "%s is allowed, but nothing here has it", allowance->id);
    }
}

void lut_lint(const LutProject *project, const LutLintOptions *options, LutReport *report)
{
    guint first = report->findings->len;
    lut_limits_check(project, report);
    for (guint i = first; i < report->findings->len; i++) {
        LutFinding *finding = report->findings->pdata[i];
        const LutLintRule *rule = lut_lint_rule(finding->id);
        if (finding->fix == NULL && rule != NULL)
            lut_finding_set_fix(finding, "%s", rule->fix);
    }
    check_project(project, options, report);
    apply_allowances(project, report, first);
}

/* Steps *@rest over @prefix, if it starts with it. */
static gboolean skip(const char **rest, const char *prefix)
{
    if (!g_str_has_prefix(*rest, prefix))
        return FALSE;
    *rest += strlen(prefix);
    return TRUE;
}

/* Reads "[2]", or gives -1. */
static gint take_index(const char **rest)
{
    if (!skip(rest, "["))
        return -1;
    char *end = NULL;
    gint index = (gint)strtol(*rest, &end, 10);
    *rest = end;
    skip(rest, "]");
    return index;
}

LutPlace lut_lint_place(const LutProject *project, const LutFinding *finding)
{
    LutPlace place = {-1, LUT_TABLE_NONE, -1};
    const char *rest = finding->path != NULL ? finding->path : "";
    if (skip(&rest, "border")) {
        place.table = LUT_TABLE_BORDER;
    } else if (skip(&rest, "segments")) {
        place.block = take_index(&rest);
    } else if (skip(&rest, "backups") && *rest == '[') {
        place.block = (gint)project->segments->len + take_index(&rest);
        skip(&rest, ".segment");
    }
    if (skip(&rest, ".luts.")) {
        g_autofree char *name = g_strndup(rest, strcspn(rest, "[."));
        place.table = lut_words_find(name, lut_table_names);
        rest += strlen(name);
    }
    if (place.table != LUT_TABLE_NONE)
        place.stage = take_index(&rest);
    return place;
}
