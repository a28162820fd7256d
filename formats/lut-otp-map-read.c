/* The "otp_map" group of a controller profile. Every field claims its bytes, so that none can
 * overlap another or lie outside its bank or range. */
#include <string.h>

#include "formats/lut-cells.h"
#include "formats/lut-profile-reader.h"
#include "lib/lut-words.h"

typedef struct {
    guint size;
    const cJSON **owners;
} Space;

static gboolean claim(LutProfileReader *r, Space *space, LutSpan span, const cJSON *node)
{
    if (span.at + span.size > space->size) {
        lut_json_error(r->json, node, "this ends at %X, past the %X bytes that there are",
                       span.at + span.size, space->size);
        return FALSE;
    }
    for (guint at = span.at; at < span.at + span.size; at++) {
        const cJSON *owner = space->owners[at];
        if (owner != NULL && owner != node) {
            lut_json_error(r->json, node, "this overlaps %s at %03X",
                           owner->string != NULL ? owner->string : "another area", at);
            return FALSE;
        }
        space->owners[at] = node;
    }
    return TRUE;
}

static guint read_address(LutProfileReader *r, const cJSON *object)
{
    const cJSON *node = lut_json_need(r->json, object, "at");
    const char *text = lut_json_string(r->json, node);
    guint64 at = 0;
    if (text != NULL && !g_ascii_string_to_unsigned(text, 16, 0, LUT_MAX_OTP_SIZE, &at, NULL))
        lut_json_error(r->json, node, "expected a hex address, such as \"04F\"");
    return at;
}

/* An object with "at" and @keys; its size is @size, or else its own "size". */
static LutSpan read_span(LutProfileReader *r, Space *space, const cJSON *node,
                         const char *const *keys, guint size)
{
    if (lut_json_object(r->json, node, keys) == NULL)
        return (LutSpan){0};
    LutSpan span = {read_address(r, node),
                    size > 0 ? size : lut_reader_uint(r, node, "size", 1, LUT_MAX_OTP_SIZE)};
    return space == NULL || claim(r, space, span, node) ? span : (LutSpan){0};
}

/* "pwr[2]" for a whole byte, or "tres.hres" for a field. */
static LutField read_default_field(LutProfileReader *r, const LutController *c, const cJSON *item)
{
    const char *text = lut_reader_keep(r, lut_json_string(r->json, item));
    if (strchr(text, '[') == NULL) {
        const LutField *field = lut_reader_field(r, c, item);
        if (field != NULL && lut_bits_width(&field->bits) > 8)
            lut_json_error(r->json, item, "this field does not fit a byte");
        return field != NULL ? (LutField){text, field->opcode, field->bits} : (LutField){text};
    }
    g_auto(GStrv) parts = g_strsplit_set(text, "[]", 3);
    const LutRegister *reg = lut_controller_register(c, parts[0]);
    guint64 byte;
    if (reg != NULL && reg->kind == LUT_REGISTER_VALUE && reg->size > 0 &&
        g_ascii_string_to_unsigned(parts[1], 10, 0, reg->size - 1, &byte, NULL))
        return (LutField){text, reg->opcode, {1, {{byte, 0, 8}}}};
    lut_json_error(r->json, item, "expected a byte of a register, such as \"btst[0]\"");
    return (LutField){text};
}

static void read_defaults(LutProfileReader *r, const LutController *c, Space *bank,
                          const cJSON *node, LutOtpMap *map)
{
    const cJSON *list = lut_json_array(r->json, lut_json_need(r->json, node, "bytes"), 1, 255),
                *item;
    LutField *fields = lut_reader_alloc(r, cJSON_GetArraySize(list), sizeof(LutField));
    guint count = 0;
    cJSON_ArrayForEach (item, list)
        fields[count++] = read_default_field(r, c, item);
    map->default_fields = fields;
    map->default_key = lut_reader_byte(r, lut_json_need(r->json, node, "key"));
    map->defaults = read_span(r, bank, node, LUT_WORDS("at", "key", "bytes"), count + 1);
}

static void read_header(LutProfileReader *r, const LutController *c, Space *range,
                        const cJSON *node, LutRangeLayout *layout)
{
    g_autoptr(GArray) fields = lut_reader_layout(r, node, range->size, layout->fill);
    for (guint at = 0; at < range->size; at++)
        if (layout->fill[at] != 0)
            claim(r, range, (LutSpan){at, 1}, node);
    for (guint i = 0; i < fields->len; i++) {
        const LutField *field = &g_array_index(fields, LutField, i);
        gint id = lut_words_find(field->name, lut_setting_names);
        if (id < 0)
            lut_json_unknown(r->json, node, "setting", field->name, lut_setting_names);
        else if (1U << lut_bits_width(&field->bits) != c->settings[id].n_codes)
            lut_json_error(r->json, node, "%s has another width than in its register", field->name);
        else
            layout->settings[id] = field->bits;
    }
}

static void read_layout(LutProfileReader *r, const LutController *c, const cJSON *node,
                        LutMode mode, LutOtpMap *map)
{
    LutRangeLayout *layout = &map->layouts[mode];
    if (lut_json_object(r->json, node, LUT_WORDS("header", "tables", "stages", "fill")) == NULL)
        return;
    if (!c->modes[mode].present) {
        lut_json_error(r->json, node, "the controller has no such mode");
        return;
    }
    g_autofree const cJSON **owners = g_new0(const cJSON *, map->range_size);
    Space range = {map->range_size, owners};
    layout->present = TRUE;
    layout->n_stages = c->modes[mode].n_stages;
    lut_json_uint(r->json, lut_json_get(node, "stages"), 1, LUT_MAX_STAGES, &layout->n_stages);
    read_header(r, c, &range, lut_json_get(node, "header"), layout);
    lut_cells_read(r->json, lut_json_get(node, "fill"), layout->fill, map->range_size);

    const cJSON *tables =
        lut_json_object(r->json, lut_json_need(r->json, node, "tables"), lut_table_names);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        const cJSON *item = c->modes[mode].tables[id] != NULL
                                ? lut_json_need(r->json, tables, lut_table_names[id])
                                : NULL;
        layout->tables[id] = -1;
        if (lut_json_int(r->json, item, 0, LUT_MAX_RANGE_SIZE, &layout->tables[id]))
            claim(r, &range, (LutSpan){layout->tables[id], layout->n_stages * c->codec->size},
                  item);
    }
}

static void read_templates(LutProfileReader *r, const cJSON *node, LutOtpMap *map)
{
    const cJSON *list = lut_json_array(r->json, node, 1, LUT_MAX_RANGES), *item;
    LutRangeTemplate *templates =
        lut_reader_alloc(r, cJSON_GetArraySize(list), sizeof(LutRangeTemplate));
    map->templates = templates;
    cJSON_ArrayForEach (item, list) {
        LutRangeTemplate *next = &templates[map->n_templates++];
        lut_json_object(r->json, item, LUT_WORDS("up_to_c", "bytes"));
        next->up_to_c = LUT_LAST_BOUNDARY;
        lut_json_int(r->json, lut_json_get(item, "up_to_c"), G_MININT8, G_MAXINT8, &next->up_to_c);
        lut_cells_read(r->json, lut_json_need(r->json, item, "bytes"), next->bytes,
                       map->range_size);
    }
}

static void read_ranges(LutProfileReader *r, const LutController *c, Space *bank, const cJSON *node,
                        LutOtpMap *map)
{
    map->n_ranges = lut_reader_uint(r, node, "count", 1, LUT_MAX_RANGES);
    map->range_size = lut_reader_uint(r, node, "size", 1, LUT_MAX_RANGE_SIZE);
    map->ranges_at =
        read_span(r, bank, node, LUT_WORDS("at", "count", "size", "layouts", "templates"),
                  map->n_ranges * map->range_size)
            .at;
    const cJSON *layouts =
        lut_json_object(r->json, lut_json_need(r->json, node, "layouts"), lut_mode_names);
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++)
        read_layout(r, c, lut_json_get(layouts, lut_mode_names[mode]), mode, map);
    read_templates(r, lut_json_get(node, "templates"), map);
}

static void read_backups(LutProfileReader *r, const LutController *c, const cJSON *node,
                         LutOtpMap *map)
{
    LutJson *json = r->json;
    const cJSON *list = lut_json_array(json, node, 0, LUT_MAX_BACKUPS), *item;
    cJSON_ArrayForEach (item, list) {
        LutBackupSlot *slot = &map->backups[map->n_backups++];
        lut_json_object(json, item,
                        LUT_WORDS("range", "targets", "read", "program", "is_range", "target"));
        slot->number = map->n_backups;
        slot->range = lut_reader_uint(r, item, "range", 0, map->n_ranges - 1);
        slot->n_targets = lut_reader_uint(r, item, "targets", 1, map->n_ranges);
        slot->read = lut_reader_register(r, c, lut_json_need(json, item, "read"));
        slot->program = lut_reader_register(r, c, lut_json_get(item, "program"));
        slot->is_range = lut_reader_field(r, c, lut_json_need(json, item, "is_range"));
        slot->target = lut_reader_field(r, c, lut_json_need(json, item, "target"));
    }
}

static void read_areas(LutProfileReader *r, Space *bank, const cJSON *group, LutOtpMap *map)
{
    const cJSON *item,
        *areas = lut_json_array(r->json, lut_json_get(group, "areas"), 0, G_N_ELEMENTS(map->areas));
    cJSON_ArrayForEach (item, areas) {
        map->areas[map->n_areas].span =
            read_span(r, bank, item, LUT_WORDS("at", "size", "name"), 0);
        map->areas[map->n_areas++].name =
            lut_reader_keep(r, lut_json_string(r->json, lut_json_need(r->json, item, "name")));
    }

    /* The maker's areas have whole-OTP addresses; each must be free in its own bank. */
    const cJSON *maker = lut_json_get(group, "maker");
    const cJSON *list = lut_json_array(r->json, maker, 0, G_N_ELEMENTS(map->maker));
    cJSON_ArrayForEach (item, list) {
        LutSpan span = read_span(r, NULL, item, LUT_WORDS("at", "size"), 0);
        map->maker[map->n_maker++] = span;
        if (span.at >= map->n_banks * map->bank_size)
            lut_json_error(r->json, item, "this lies past the last bank");
        else
            claim(r, bank, (LutSpan){span.at % map->bank_size, span.size}, maker);
    }
}

/* The last range needs no boundary. A map that may lack some of the chip's ranges gives it one
 * all the same, through "size", so that the chip never looks further. */
static void read_boundaries(LutProfileReader *r, Space *bank, const cJSON *group, LutOtpMap *map)
{
    const cJSON *node = map->n_ranges > 1 ? lut_json_need(r->json, group, "boundaries")
                                          : lut_json_get(group, "boundaries");
    guint size = map->n_ranges - 1;
    lut_json_uint(r->json, lut_json_get(node, "size"), size, map->n_ranges, &size);
    if (size > 0)
        map->boundaries = read_span(r, bank, node, LUT_WORDS("at", "size"), size);
}

static void read_bank(LutProfileReader *r, const LutController *c, const cJSON *group,
                      LutOtpMap *map)
{
    LutJson *json = r->json;
    g_autofree const cJSON **owners = g_new0(const cJSON *, map->bank_size);
    Space bank = {map->bank_size, owners};
    const cJSON *check_code = lut_json_need(json, group, "check_code");
    map->check_code = lut_reader_byte(r, check_code);
    if (check_code != NULL && (map->check_code == 0 || map->check_code == LUT_OTP_BLANK))
        lut_json_error(json, check_code, "a check code is neither 00 nor FF");
    claim(r, &bank, (LutSpan){0, 1}, check_code);

    const cJSON *version = lut_json_get(group, "version");
    map->version = read_span(r, &bank, version, LUT_WORDS("at", "size", "high_first"),
                             lut_reader_uint(r, version, "size", 1, 3));
    lut_json_bool(json, lut_json_get(version, "high_first"), &map->version_high_first);
    read_ranges(r, c, &bank, lut_json_need(json, group, "ranges"), map);
    read_boundaries(r, &bank, group, map);
    read_defaults(r, c, &bank, lut_json_get(group, "defaults"), map);
    if (c->border != NULL)
        map->border =
            read_span(r, &bank, lut_json_get(group, "border"), LUT_WORDS("at"), c->border->size);
    map->user = read_span(r, &bank, lut_json_get(group, "user"), LUT_WORDS("at", "size"), 0);
    read_areas(r, &bank, group, map);
    read_backups(r, c, lut_json_get(group, "backups"), map);
}

void lut_otp_map_read(LutProfileReader *r, LutController *controller)
{
    const cJSON *group = lut_reader_group(
        r, "otp_map", FALSE,
        LUT_WORDS("banks", "bank_size", "first_bank", "check_code", "version", "boundaries",
                  "defaults", "border", "user", "areas", "maker", "ranges", "backups"));
    if (group == NULL)
        return;
    if (controller->codec == NULL || !controller->programming.blank_known) {
        lut_json_error(r->json, group, "a map needs \"luts\" and a known blank value");
        return;
    }
    LutOtpMap *map = lut_reader_alloc(r, 1, sizeof(LutOtpMap));
    map->basis = lut_profile_info_group(r->info, "otp_map")->basis;
    map->n_banks = lut_reader_uint(r, group, "banks", 1, LUT_MAX_BANKS);
    map->bank_size =
        lut_reader_uint(r, group, "bank_size", 1,
                        MIN(controller->programming.size / map->n_banks, LUT_MAX_BANK_SIZE));
    lut_json_uint(r->json, lut_json_get(group, "first_bank"), 0, map->n_banks - 1,
                  &map->first_bank);
    if (lut_reader_ok(r))
        read_bank(r, controller, group, map);
    controller->map = map;
}
