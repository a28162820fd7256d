#include <string.h>

#include "formats/lut-cells.h"
#include "formats/lut-project-file.h"
#include "formats/lut-text.h"
#include "lib/lut-limits.h"
#include "lib/lut-words.h"

#define MAX_BOUNDARY 1000
#define MAX_LIST 64

/* Without a panel, the reader still checks all that does not depend on one. */
typedef struct {
    LutJson *json;
    const LutController *controller; /* or NULL */
    LutProject *project;
} Reader;

static void read_levels(Reader *r, const cJSON *node, LutTableId id, LutStage *stage)
{
    const char *text = lut_json_string(r->json, node);
    if (text == NULL || r->controller == NULL)
        return;
    const char *letters = lut_controller_level_letters(r->controller, id);
    gboolean ok = strlen(text) == LUT_N_PHASES;
    for (guint phase = 0; phase < LUT_N_PHASES && ok; phase++) {
        const char *found = strchr(letters, g_ascii_toupper(text[phase]));
        ok = found != NULL;
        stage->levels[phase] = ok ? found - letters : 0;
    }
    if (!ok)
        lut_json_error(
            r->json, node,
            "expected four letters, each 0, H, L or %c (%s in this LUT), found \"%.20s\"",
            letters[3], letters[3] == 'F' ? "floating" : "VDHR", text);
}

static guint8 read_count(Reader *r, const cJSON *node)
{
    guint count = 0;
    lut_json_uint(r->json, node, 0, G_MAXUINT8, &count);
    return count;
}

static void read_stage(Reader *r, const cJSON *node, LutTableId id, LutStage *stage)
{
    LutJson *json = r->json;
    lut_json_object(json, node, LUT_WORDS("levels", "frames", "repeat"));
    read_levels(r, lut_json_need(json, node, "levels"), id, stage);
    const cJSON *frames =
        lut_json_array(json, lut_json_need(json, node, "frames"), LUT_N_PHASES, LUT_N_PHASES);
    for (gint phase = 0; phase < LUT_N_PHASES; phase++)
        stage->frames[phase] = read_count(r, cJSON_GetArrayItem(frames, phase));
    stage->repeat = read_count(r, lut_json_need(json, node, "repeat"));
}

static void read_table(Reader *r, const cJSON *node, LutTableId id, LutTable *table)
{
    const cJSON *list = lut_json_array(r->json, node, 0, LUT_MAX_STAGES), *item;
    cJSON_ArrayForEach (item, list)
        read_stage(r, item, id, &table->stages[table->n_stages++]);
}

/* A NULL-terminated part of @names. */
static const char **slice(const char *const *names, guint first, guint end)
{
    return memcpy(g_new0(const char *, end - first + 1), names + first,
                  (end - first) * sizeof(char *));
}

static void read_settings(Reader *r, const cJSON *node, LutSegment *segment)
{
    LutJson *json = r->json;
    g_autofree const char **volt_names =
        slice(lut_setting_names, LUT_FIRST_VOLTAGE, LUT_FIRST_OPTION);
    const cJSON *volts = lut_json_object(json, lut_json_get(node, "volts"), volt_names);
    const cJSON *options =
        lut_json_object(json, lut_json_get(node, "options"), lut_setting_names + LUT_FIRST_OPTION);
    const cJSON *codes = lut_json_object(json, lut_json_get(node, "codes"), lut_setting_names);

    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        const char *name = lut_setting_names[id];
        const cJSON *option = lut_json_get(options, name);
        if (id < LUT_FIRST_OPTION)
            lut_json_milli(json, lut_json_get(id == LUT_SETTING_RATE ? node : volts, name),
                           &segment->values[id]);
        else if (cJSON_IsBool(option))
            segment->values[id] = cJSON_IsTrue(option);
        else
            lut_json_int(json, option, 0, G_MAXUINT16, &segment->values[id]);
        g_autoptr(GByteArray) code = lut_json_bytes(json, lut_json_get(codes, name), 1, 1);
        if (code != NULL)
            segment->codes[id] = code->data[0];
    }
}

/* A string of hex bytes, or a list of such lines. */
static void read_raw(Reader *r, const cJSON *node, LutSegment *segment)
{
    const cJSON *line = cJSON_IsArray(node) ? node->child : node;
    if (line == NULL)
        lut_json_error(r->json, node, "a raw block cannot be empty");
    for (; line != NULL; line = line != node ? line->next : NULL) {
        g_autoptr(GByteArray) bytes = lut_json_bytes(r->json, line, 1, LUT_MAX_RANGE_SIZE);
        if (bytes == NULL)
            continue;
        if (segment->raw_size + bytes->len > LUT_MAX_RANGE_SIZE) {
            lut_json_error(r->json, node, "a raw block has at most %d bytes", LUT_MAX_RANGE_SIZE);
            return;
        }
        memcpy(segment->raw + segment->raw_size, bytes->data, bytes->len);
        segment->raw_size += bytes->len;
    }
}

static void read_segment(Reader *r, const cJSON *node, LutSegment *segment)
{
    LutJson *json = r->json;
    const cJSON *raw = lut_json_get(node, "raw");
    lut_segment_init(segment);
    lut_json_object(json, node,
                    raw != NULL ? LUT_WORDS("up_to_c", "raw")
                                : LUT_WORDS("up_to_c", "frame_rate_hz", "volts", "options", "codes",
                                            "luts", "otp_bytes", "raw"));
    lut_json_int(json, lut_json_get(node, "up_to_c"), -MAX_BOUNDARY, MAX_BOUNDARY,
                 &segment->up_to_c);
    if (raw != NULL) {
        read_raw(r, raw, segment);
        return;
    }
    read_settings(r, node, segment);
    g_autofree const char **names = slice(lut_table_names, 0, LUT_TABLE_BORDER);
    const cJSON *luts = lut_json_object(json, lut_json_get(node, "luts"), names);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        read_table(r, lut_json_get(luts, names[id]), id, &segment->tables[id]);
    lut_cells_read(json, lut_json_get(node, "otp_bytes"), segment->otp_bytes, LUT_MAX_RANGE_SIZE);
}

static void read_segments(Reader *r, const cJSON *node)
{
    const cJSON *list = lut_json_array(r->json, node, 1, LUT_MAX_SEGMENTS), *item;
    guint index = 0;
    g_array_set_size(r->project->segments, cJSON_GetArraySize(list));
    cJSON_ArrayForEach (item, list)
        read_segment(r, item, lut_project_segment(r->project, index++));
}

static void read_backups(Reader *r, const cJSON *node)
{
    LutJson *json = r->json;
    const cJSON *list = lut_json_array(json, node, 0, MAX_LIST), *item;
    cJSON_ArrayForEach (item, list) {
        LutBackup backup = {0};
        lut_json_object(json, item, LUT_WORDS("slot", "replaces", "segment"));
        backup.slot = read_count(r, lut_json_need(json, item, "slot"));
        backup.replaces = read_count(r, lut_json_need(json, item, "replaces"));
        read_segment(r, lut_json_need(json, item, "segment"), &backup.segment);
        /* A backup takes the temperatures of what it replaces; a pasted bound says nothing. */
        backup.segment.up_to_c = LUT_UNSET;
        g_array_append_val(r->project->backups, backup);
    }
}

static void reject_register(Reader *r, const cJSON *item)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (guint i = 0; i < r->controller->n_registers; i++)
        if (r->controller->registers[i].kind == LUT_REGISTER_VALUE)
            g_ptr_array_add(names, (gpointer)r->controller->registers[i].name);
    lut_json_unknown(r->json, item, "register", item->string, (const char *const *)names->pdata);
}

static void read_registers(Reader *r, const cJSON *node)
{
    const cJSON *object = lut_json_object(r->json, node, NULL), *item;
    if (r->controller == NULL)
        return;
    cJSON_ArrayForEach (item, object) {
        const LutRegister *reg = lut_controller_register(r->controller, item->string);
        if (reg == NULL || reg->kind != LUT_REGISTER_VALUE) {
            reject_register(r, item);
            continue;
        }
        g_autoptr(GByteArray) bytes = lut_json_bytes(r->json, item, 1, reg->size);
        if (lut_commands_find(r->project->registers, reg->opcode) != NULL)
            lut_json_error(r->json, item, "%s is given twice", reg->name);
        else if (bytes != NULL)
            lut_commands_add(r->project->registers, reg->opcode, bytes->data, bytes->len);
    }
}

static void read_allowed(Reader *r, const cJSON *node)
{
    const cJSON *object = lut_json_object(r->json, node, NULL), *item;
    cJSON_ArrayForEach (item, object) {
        const char *reason = lut_json_string(r->json, item);
        if (reason != NULL && reason[strspn(reason, " \t\n")] == '\0')
            lut_json_error(r->json, item, "give the reason why this finding is acceptable");
        else if (reason != NULL)
            lut_project_allow(r->project, item->string, reason);
    }
}

static void read_mode(Reader *r, const cJSON *node)
{
    /* A controller without LUTs has one way of showing pixels, whatever it is called. */
    if (r->controller != NULL && r->controller->codec == NULL) {
        lut_json_string(r->json, node);
        return;
    }
    gint mode = lut_json_choice(r->json, node, lut_mode_names);
    if (mode >= 0)
        r->project->mode = mode;
}

static void read_project(Reader *r, const cJSON *root)
{
    LutJson *json = r->json;
    LutProject *project = r->project;
    const char *name = lut_json_string(json, lut_json_get(root, "name"));
    lut_project_set_name(project, name != NULL ? name : "");
    project->notes = g_strdup(lut_json_string(json, lut_json_get(root, "notes")));
    read_mode(r, lut_json_get(root, "mode"));
    lut_json_int(json, lut_json_get(root, "version"), 0, G_MAXINT, &project->version);
    read_allowed(r, lut_json_get(root, "allow"));
    read_registers(r, lut_json_get(root, "registers"));
    read_table(r, lut_json_get(root, "border"), LUT_TABLE_BORDER, &project->border);
    read_segments(r, lut_json_need(json, root, "segments"));
    read_backups(r, lut_json_get(root, "backups"));
    gboolean defaults = TRUE;
    lut_json_bool(json, lut_json_get(root, "otp_defaults"), &defaults);
    project->no_defaults = !defaults;
    lut_cells_read(json, lut_json_get(root, "otp_bytes"), project->otp_bytes, LUT_MAX_BANK_SIZE);
}

static const LutPanel *read_panel(LutJson *json, LutProfiles *profiles, LutReport *report)
{
    const cJSON *node = lut_json_need(json, lut_json_root(json), "panel");
    const char *id = lut_json_string(json, node);
    if (id == NULL)
        return NULL;
    g_auto(GStrv) ids = lut_profiles_panel_ids(profiles);
    if (lut_words_find(id, (const char *const *)ids) >= 0)
        return lut_profiles_panel(profiles, id, report);
    lut_json_unknown(json, node, "panel", id, (const char *const *)ids);
    return NULL;
}

LutProject *lut_project_parse(const char *text, LutProfiles *profiles, LutReport *report)
{
    static const LutPanel no_panel;
    lut_report_set_source(report, report->file, text);
    g_autoptr(LutJson) json = lut_json_parse(report->text, report);
    if (json == NULL || !lut_json_check_format(json, "project", LUT_PROJECT_FORMAT))
        return NULL;
    const cJSON *root = lut_json_object(
        json, lut_json_root(json),
        LUT_WORDS("$schema", "format", "name", "notes", "panel", "mode", "version", "allow",
                  "registers", "border", "segments", "backups", "otp_defaults", "otp_bytes"));
    const LutPanel *panel = read_panel(json, profiles, report);
    g_autoptr(LutProject) project = lut_project_new(panel != NULL ? panel : &no_panel);
    read_project(&(Reader){json, project->panel->controller, project}, root);
    if (panel != NULL && lut_json_ok(json))
        return g_steal_pointer(&project);

    /* One run should show every error, so add the broken limits of what could be read. */
    if (panel != NULL && project->segments->len > 0)
        lut_limits_check(project, report);
    return NULL;
}

LutProject *lut_project_load(const char *path, LutProfiles *profiles, LutReport *report)
{
    g_autofree char *text = lut_text_load(path, LUT_TEXT_STRICT, report);
    return text != NULL ? lut_project_parse(text, profiles, report) : NULL;
}

LutProject *lut_project_load_valid(const char *path, LutProfiles *profiles, LutReport *report)
{
    g_autoptr(LutProject) project = lut_project_load(path, profiles, report);
    return project != NULL && lut_limits_check(project, report) ? g_steal_pointer(&project) : NULL;
}
