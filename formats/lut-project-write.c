#include <string.h>

#include "formats/lut-cells.h"
#include "formats/lut-file.h"
#include "formats/lut-hex.h"
#include "formats/lut-project-file.h"
#include "lib/lut-words.h"

#define RAW_BYTES_PER_LINE 16

/* The file is put together from the inside out, as lists of members: `"key": value` strings. */
static GPtrArray *members_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

/* Adds `"key": value`, taking over @value; a NULL @value adds nothing. */
static void put(GPtrArray *members, const char *key, char *value)
{
    if (value == NULL)
        return;
    GString *text = g_string_new(NULL);
    lut_json_append_string(text, key);
    g_string_append_printf(text, ": %s", value);
    g_ptr_array_add(members, g_string_free(text, FALSE));
    g_free(value);
}

static char *string(const char *value)
{
    if (value == NULL)
        return NULL;
    GString *text = g_string_new(NULL);
    lut_json_append_string(text, value);
    return g_string_free(text, FALSE);
}

static char *number(gint value)
{
    return value != LUT_UNSET ? g_strdup_printf("%d", value) : NULL;
}

static char *hex(const guint8 *data, gsize size)
{
    g_autofree char *text = lut_hex_format(data, size);
    return string(text);
}

/* These take over @members, and give NULL for none. */
static char *on_one_line(GPtrArray *members)
{
    g_ptr_array_add(members, NULL);
    g_autofree char *inside = g_strjoinv(", ", (char **)members->pdata);
    g_ptr_array_unref(members);
    return *inside != '\0' ? g_strdup_printf("{ %s }", inside) : NULL;
}

static char *on_lines(GPtrArray *members, const char *brackets)
{
    g_autoptr(GPtrArray) owned = members;
    if (owned->len == 0)
        return NULL;
    GString *text = g_string_new_len(brackets, 1);
    for (guint i = 0; i < owned->len; i++) {
        g_string_append(text, i > 0 ? ",\n  " : "\n  ");
        for (const char *c = owned->pdata[i]; *c != '\0'; c++) {
            g_string_append_c(text, *c);
            if (*c == '\n')
                g_string_append(text, "  ");
        }
    }
    g_string_append_printf(text, "\n%c", brackets[1]);
    return g_string_free(text, FALSE);
}

static char *table_value(const LutController *controller, const LutTable *table, LutTableId id)
{
    const char *letters = lut_controller_level_letters(controller, id);
    GPtrArray *stages = members_new();
    for (guint i = 0; i < table->n_stages; i++) {
        const LutStage *s = &table->stages[i];
        g_ptr_array_add(
            stages,
            g_strdup_printf(
                "{ \"levels\": \"%c%c%c%c\", \"frames\": [%u, %u, %u, %u], \"repeat\": %u }",
                letters[s->levels[0]], letters[s->levels[1]], letters[s->levels[2]],
                letters[s->levels[3]], s->frames[0], s->frames[1], s->frames[2], s->frames[3],
                s->repeat));
    }
    return on_lines(stages, "[]");
}

static char *setting_value(const LutSegment *segment, LutSettingId id)
{
    gint value = segment->values[id];
    if (value == LUT_UNSET || id >= LUT_FIRST_OPTION)
        return number(value);
    return g_strdup(lut_milli(value).text);
}

static void put_settings(GPtrArray *members, const LutSegment *segment)
{
    GPtrArray *volts = members_new(), *options = members_new(), *codes = members_new();
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        put(id == LUT_SETTING_RATE  ? members
            : id < LUT_FIRST_OPTION ? volts
                                    : options,
            lut_setting_names[id], setting_value(segment, id));
        if (segment->codes[id] != LUT_UNSET)
            put(codes, lut_setting_names[id], hex(&(guint8){segment->codes[id]}, 1));
    }
    put(members, "volts", on_one_line(volts));
    put(members, "options", on_one_line(options));
    put(members, "codes", on_one_line(codes));
}

static char *raw_value(const LutSegment *segment)
{
    GPtrArray *lines = members_new();
    for (guint at = 0; at < segment->raw_size; at += RAW_BYTES_PER_LINE)
        g_ptr_array_add(lines,
                        hex(segment->raw + at, MIN(RAW_BYTES_PER_LINE, segment->raw_size - at)));
    return on_lines(lines, "[]");
}

static char *segment_value(const LutController *controller, const LutSegment *segment)
{
    GPtrArray *members = members_new();
    put(members, "up_to_c", number(segment->up_to_c));
    if (segment->raw_size > 0) {
        put(members, "raw", raw_value(segment));
        return on_lines(members, "{}");
    }
    put_settings(members, segment);
    GPtrArray *luts = members_new();
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        put(luts, lut_table_names[id], table_value(controller, &segment->tables[id], id));
    char *luts_value = on_lines(luts, "{}");
    put(members, "luts", luts_value != NULL ? luts_value : g_strdup("{}"));
    put(members, "otp_bytes",
        on_lines(lut_cells_to_members(segment->otp_bytes, LUT_MAX_RANGE_SIZE), "{}"));
    return on_lines(members, "{}");
}

static char *registers_value(const LutProject *project)
{
    const LutController *controller = project->panel->controller;
    GPtrArray *members = members_new();
    for (guint i = 0; i < controller->n_registers; i++) {
        const LutRegister *reg = &controller->registers[i];
        const LutCommand *command = lut_commands_find(project->registers, reg->opcode);
        if (command != NULL)
            put(members, reg->name, hex(command->data, command->size));
    }
    return on_lines(members, "{}");
}

static void put_blocks(GPtrArray *members, const LutProject *project)
{
    const LutController *controller = project->panel->controller;
    GPtrArray *segments = members_new(), *backups = members_new();
    for (guint i = 0; i < project->segments->len; i++)
        g_ptr_array_add(segments, segment_value(controller, lut_project_segment(project, i)));
    for (guint i = 0; i < project->backups->len; i++) {
        const LutBackup *backup = lut_project_backup(project, i);
        GPtrArray *keys = members_new();
        put(keys, "slot", number((gint)backup->slot));
        put(keys, "replaces", number((gint)backup->replaces));
        put(keys, "segment", segment_value(controller, &backup->segment));
        g_ptr_array_add(backups, on_lines(keys, "{}"));
    }
    put(members, "segments", on_lines(segments, "[]"));
    put(members, "backups", on_lines(backups, "[]"));
}

char *lut_project_to_json(const LutProject *project)
{
    const LutController *controller = project->panel->controller;
    GPtrArray *members = members_new(), *allowed = members_new();
    for (guint i = 0; i < project->allowed->len; i++) {
        const LutAllowance *allowance = &g_array_index(project->allowed, LutAllowance, i);
        put(allowed, allowance->id, string(allowance->reason));
    }
    put(members, "format", number(LUT_PROJECT_FORMAT));
    put(members, "name", string(project->name));
    put(members, "notes", string(project->notes));
    put(members, "panel", string(project->panel->info.id));
    put(members, "mode", controller->codec != NULL ? string(lut_mode_names[project->mode]) : NULL);
    put(members, "version", number(project->version));
    put(members, "allow", on_lines(allowed, "{}"));
    put(members, "registers", registers_value(project));
    put(members, "border", table_value(controller, &project->border, LUT_TABLE_BORDER));
    put_blocks(members, project);
    put(members, "otp_defaults", project->no_defaults ? g_strdup("false") : NULL);
    put(members, "otp_bytes",
        on_lines(lut_cells_to_members(project->otp_bytes, LUT_MAX_BANK_SIZE), "{}"));
    g_autofree char *text = on_lines(members, "{}");
    return g_strconcat(text, "\n", NULL);
}

gboolean lut_project_save(const LutProject *project, const char *path, GError **error)
{
    g_autofree char *text = lut_project_to_json(project);
    return lut_file_write(path, text, strlen(text), error);
}
