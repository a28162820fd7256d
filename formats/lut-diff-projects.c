#include <string.h>

#include "formats/lut-commands-text.h"
#include "formats/lut-diff.h"
#include "formats/lut-hex.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-waveform.h"

/* Each array has the old side and then the new one. */
typedef struct {
    GPtrArray *list;
    const LutProject *projects[2];
    const LutController *controllers[2];
    gboolean alike; /* one controller and one mode, so that bytes mean the same on both sides */
} Diff;

/* A segment or backup as it takes effect. */
typedef struct {
    LutSegment segment; /* decoded, if it is raw */
    LutRegisters registers;
    guint8 bytes[LUT_MAX_RANGE_SIZE];
} Block;

/* Takes over both strings, and adds them if they differ. */
static void compare(const Diff *d, char *from, char *to, const char *parent, const char *name)
{
    if (!g_str_equal(from, to)) {
        lut_differences_add(d->list, from, to, "%s%s%s", parent, *parent != '\0' ? ", " : "", name);
        return;
    }
    g_free(from);
    g_free(to);
}

static char *levels_text(const LutStage *stage, const char *letters)
{
    const guint8 *l = stage->levels;
    return g_strdup_printf("%c%c%c%c", letters[l[0]], letters[l[1]], letters[l[2]], letters[l[3]]);
}

static char *stage_text(const LutStage *s, const char *letters)
{
    g_autofree char *levels = levels_text(s, letters);
    if (memcmp(s, &(LutStage){0}, sizeof(*s)) == 0)
        return g_strdup("none");
    return g_strdup_printf("%s, frames %u %u %u %u, repeat %u", levels, s->frames[0], s->frames[1],
                           s->frames[2], s->frames[3], s->repeat);
}

static void diff_stage(const Diff *d, const LutStage *a, const LutStage *b, LutTableId id,
                       const char *place)
{
    static const LutStage none;
    const char *letters_a = lut_controller_level_letters(d->controllers[0], id);
    const char *letters_b = lut_controller_level_letters(d->controllers[1], id);
    if (memcmp(a, &none, sizeof(none)) == 0 || memcmp(b, &none, sizeof(none)) == 0) {
        compare(d, stage_text(a, letters_a), stage_text(b, letters_b), "", place);
        return;
    }
    compare(d, levels_text(a, letters_a), levels_text(b, letters_b), place, "levels");
    for (guint phase = 0; phase < LUT_N_PHASES; phase++)
        if (a->frames[phase] != b->frames[phase])
            lut_differences_add(d->list, g_strdup_printf("%u", a->frames[phase]),
                                g_strdup_printf("%u frames in phase %u", b->frames[phase], phase),
                                "%s", place);
    if (a->repeat != b->repeat)
        lut_differences_add(d->list, g_strdup_printf("%u", a->repeat),
                            g_strdup_printf("%u repeats", b->repeat), "%s", place);
}

static void diff_table(const Diff *d, const LutTable *a, const LutTable *b, LutTableId id,
                       const char *parent)
{
    for (guint i = 0; i < MAX(a->n_stages, b->n_stages); i++) {
        g_autofree char *place = g_strdup_printf(
            "%s%s%s, stage %u", parent, *parent != '\0' ? ", " : "", lut_table_names[id], i);
        diff_stage(d, &a->stages[i], &b->stages[i], id, place);
    }
}

static void diff_setting(const Diff *d, const Block *blocks, LutSettingId id, const char *place)
{
    guint codes[2];
    gint values[2];
    char *texts[2];
    for (guint i = 0; i < 2; i++) {
        const LutSetting *setting = &d->controllers[i]->settings[id];
        if (!lut_controller_has_setting(d->controllers[i], d->projects[i]->mode, id))
            return;
        codes[i] = lut_registers_get(&blocks[i].registers, setting->field);
        values[i] = lut_setting_value(setting, codes[i]);
    }
    for (guint i = 0; i < 2; i++) {
        g_autofree char *value = lut_setting_format(id, values[i]);
        texts[i] = d->alike && values[0] == values[1]
                       ? g_strdup_printf("%s (code %02X)", value, codes[i])
                       : g_strdup(value);
    }
    compare(d, texts[0], texts[1], place, lut_setting_names[id]);
}

static void diff_unnamed(const Diff *d, const Block *blocks, const char *place)
{
    const LutOtpMap *map = d->controllers[0]->map;
    const guint8 *a = blocks[0].bytes, *b = blocks[1].bytes;
    guint8 named[LUT_MAX_RANGE_SIZE];
    if (!d->alike || map == NULL)
        return;
    lut_range_layout_named(&map->layouts[d->projects[0]->mode], d->controllers[0]->codec, named);
    for (guint at = 0; at < map->range_size; at++) {
        guint end = at;
        while (end < map->range_size && ((a[end] ^ b[end]) & ~named[end]) != 0)
            end++;
        if (end > at)
            lut_differences_add(d->list, lut_hex_format(a + at, end - at),
                                lut_hex_format(b + at, end - at), "%s, unnamed bits at %03X", place,
                                at);
        at = end;
    }
}

static gint upper_bound(const LutProject *project, guint index)
{
    gint bound = lut_project_segment(project, index)->up_to_c;
    return bound != LUT_UNSET ? bound : LUT_LAST_BOUNDARY;
}

/* @given serves the temperatures of segment @index. */
static void block_init(Block *self, const LutProject *project, const LutSegment *given, guint index)
{
    const LutController *controller = project->panel->controller;
    gboolean has_layout =
        controller->map != NULL && controller->map->layouts[project->mode].present;
    self->segment = *given;
    if (given->raw_size > 0 || has_layout)
        lut_otp_range_encode(project, given, upper_bound(project, index), self->bytes);
    if (given->raw_size > 0 && has_layout)
        lut_otp_range_decode(controller, project->mode, given->raw, &self->segment);
    lut_project_registers(project, &self->segment, LUT_SOURCE_REGISTERS, &self->registers);
}

static char *commands_text(const LutProject *project, gint celsius)
{
    const LutSegment *segment = lut_project_segment_at(project, celsius);
    g_autoptr(GPtrArray) commands =
        lut_project_to_commands(project, segment, lut_project_natural_source(project, segment));
    GString *text = g_string_new(NULL);
    lut_commands_text_append(text, commands);
    return g_string_free(text, FALSE);
}

static void diff_blocks(const Diff *d, const LutSegment *a, guint index_a, const LutSegment *b,
                        guint index_b, const char *place)
{
    g_autofree Block *blocks = g_new0(Block, 2);
    block_init(&blocks[0], d->projects[0], a, index_a);
    block_init(&blocks[1], d->projects[1], b, index_b);
    compare(d, g_strdup(a->raw_size > 0 ? "raw block" : "named values"),
            g_strdup(b->raw_size > 0 ? "raw block" : "named values"), place, "form");
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        diff_setting(d, blocks, id, place);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        diff_table(d, &blocks[0].segment.tables[id], &blocks[1].segment.tables[id], id, place);
    diff_unnamed(d, blocks, place);
}

static char *bound_text(gint bound)
{
    return bound != LUT_LAST_BOUNDARY ? g_strdup_printf("up to %d C", bound) : g_strdup("the last");
}

/* With as many segments on each side, they pair up in order; else by their upper bounds, so that
 * one inserted segment does not make all later ones differ. */
static void diff_segments(const Diff *d)
{
    const LutProject *a = d->projects[0], *b = d->projects[1];
    gboolean in_order = a->segments->len == b->segments->len;
    for (guint i = 0, j = 0; i < a->segments->len;) {
        gint from = upper_bound(a, i), to = upper_bound(b, j);
        if (!in_order && from < to) {
            lut_differences_add(d->list, bound_text(from), g_strdup("removed"), "segment %u", i++);
        } else if (!in_order && to < from) {
            lut_differences_add(d->list, g_strdup("none"), bound_text(to), "segment %u", j++);
        } else {
            g_autofree char *place = i == j ? g_strdup_printf("segment %u", j)
                                            : g_strdup_printf("segment %u (was %u)", j, i);
            if (from != to)
                lut_differences_add(d->list, g_strdup_printf("%d", from),
                                    g_strdup_printf("%d C", to), "%s, up_to_c", place);
            diff_blocks(d, lut_project_segment(a, i), i, lut_project_segment(b, j), j, place);
            i++;
            j++;
        }
    }
}

static const LutBackup *backup_in(const LutProject *project, guint slot)
{
    for (guint i = 0; i < project->backups->len; i++)
        if (lut_project_backup(project, i)->slot == slot)
            return lut_project_backup(project, i);
    return NULL;
}

static char *backup_text(const LutBackup *backup)
{
    return backup != NULL ? g_strdup_printf("replaces segment %u", backup->replaces)
                          : g_strdup("none");
}

static void diff_backups(const Diff *d)
{
    for (guint slot = 1; slot <= LUT_MAX_BACKUPS; slot++) {
        const LutBackup *a = backup_in(d->projects[0], slot), *b = backup_in(d->projects[1], slot);
        g_autofree char *place = g_strdup_printf("backup %u", slot);
        compare(d, backup_text(a), backup_text(b), "", place);
        if (a != NULL && b != NULL)
            diff_blocks(d, &a->segment, a->replaces, &b->segment, b->replaces, place);
    }
}

/* The registers, less the fields that are compared under other names. */
static void own_registers(const LutProject *project, LutSource source, LutRegisters *registers)
{
    const LutController *controller = project->panel->controller;
    LutProject plain = *project;
    g_autoptr(GArray) no_backups = g_array_new(FALSE, FALSE, sizeof(LutBackup));
    plain.backups = no_backups;
    plain.mode = project->panel->mode;
    lut_project_registers(&plain, NULL, source, registers);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (lut_controller_has_setting(controller, project->mode, id))
            lut_registers_set(registers, controller->settings[id].field, 0);
}

/* Returns whether the register differs when running from @source. */
static gboolean diff_register(const Diff *d, const LutRegister *reg, LutSource source)
{
    LutRegisters a, b;
    own_registers(d->projects[0], source, &a);
    own_registers(d->projects[1], source, &b);
    if (memcmp(a.bytes[reg->opcode], b.bytes[reg->opcode], reg->size) == 0)
        return FALSE;
    lut_project_registers(d->projects[0], NULL, source, &a);
    lut_project_registers(d->projects[1], NULL, source, &b);
    lut_differences_add(d->list, lut_hex_format(a.bytes[reg->opcode], reg->size),
                        lut_hex_format(b.bytes[reg->opcode], reg->size), "register %s%s", reg->name,
                        source == LUT_SOURCE_REGISTERS ? " (not from OTP)" : "");
    return TRUE;
}

static void diff_registers(const Diff *d)
{
    for (guint i = 0; d->controllers[0] == d->controllers[1] && i < d->controllers[0]->n_registers;
         i++) {
        const LutRegister *reg = &d->controllers[0]->registers[i];
        if (reg->kind == LUT_REGISTER_VALUE && !diff_register(d, reg, LUT_SOURCE_OTP))
            diff_register(d, reg, LUT_SOURCE_REGISTERS);
    }
}

/* Adds the bytes in which the images of the two projects differ, in the first bank that has any. */
static void diff_images(const Diff *d, const LutProject *a, const LutProject *b)
{
    const LutOtpMap *map = d->controllers[0]->map;
    guint before = d->list->len;
    for (guint bank = 0; map != NULL && bank < map->n_banks && d->list->len == before; bank++) {
        g_autoptr(LutReport) scratch = lut_report_new();
        g_autoptr(LutImage) from = lut_project_to_image(a, bank, scratch);
        g_autoptr(LutImage) to = lut_project_to_image(b, bank, scratch);
        if (from != NULL && to != NULL)
            lut_differences_add_bytes(d->list, d->controllers[0], from->bytes, to->bytes,
                                      (LutSpan){bank * map->bank_size, map->bank_size});
    }
}

/* The effect of otp_bytes alone: the new project is built with the old one's and with its own. */
static void diff_otp_bytes(const Diff *d)
{
    if (d->controllers[0] != d->controllers[1])
        return;
    g_autoptr(LutProject) with_old = lut_project_copy(d->projects[1]);
    memcpy(with_old->otp_bytes, d->projects[0]->otp_bytes, sizeof(with_old->otp_bytes));
    diff_images(d, with_old, d->projects[1]);
}

/* The first line of @text that @other lacks. */
static char *line_not_in(const char *text, const char *other)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_auto(GStrv) others = g_strsplit(other, "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        if (!g_strv_contains((const char *const *)others, *line))
            return g_strdup(*line);
    return g_strdup("not sent");
}

/* Equal values can still be sent differently, as when one side spells out a reset value. */
static void diff_commands(const Diff *d)
{
    const LutProject *a = d->projects[0], *b = d->projects[1];
    for (gint celsius = G_MININT8, last = -1; celsius <= G_MAXINT8 && d->list->len == 0;
         celsius++) {
        gint index = (gint)lut_project_index_at(a, celsius);
        if (index == last)
            continue;
        last = index;
        g_autofree char *from = commands_text(a, celsius);
        g_autofree char *to = commands_text(b, celsius);
        if (!g_str_equal(from, to))
            lut_differences_add(d->list, line_not_in(from, to), line_not_in(to, from),
                                "segment %d, command", index);
    }
}

static char *version_text(const LutProject *project)
{
    return project->version != LUT_UNSET ? g_strdup_printf("%d", project->version)
                                         : g_strdup("blank");
}

static char *defaults_text(const LutProject *project)
{
    return g_strdup(project->no_defaults ? "left blank" : "written");
}

GPtrArray *lut_diff_projects(const LutProject *a, const LutProject *b)
{
    const LutController *controller = a->panel->controller;
    const Diff d = {lut_differences_new(),
                    {a, b},
                    {controller, b->panel->controller},
                    controller == b->panel->controller && a->mode == b->mode};
    compare(&d, g_strdup(a->panel->info.id), g_strdup(b->panel->info.id), "", "panel");
    compare(&d, g_strdup(lut_mode_names[a->mode]), g_strdup(lut_mode_names[b->mode]), "", "mode");
    compare(&d, version_text(a), version_text(b), "", "version");
    if (controller->map != NULL && controller->map->defaults.size > 0)
        compare(&d, defaults_text(a), defaults_text(b), "", "default block");
    diff_registers(&d);
    diff_table(&d, &a->border, &b->border, LUT_TABLE_BORDER, "");
    diff_segments(&d);
    diff_backups(&d);
    diff_otp_bytes(&d);
    /* Whatever the names above have missed, the built bytes have the last word. */
    if (d.list->len == 0)
        diff_images(&d, a, b);
    diff_commands(&d);
    return d.list;
}
