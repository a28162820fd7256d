/* A controller profile, but for its OTP map. */
#include <string.h>

#include "formats/lut-profile-reader.h"
#include "lib/lut-words.h"

#define MAX_CODE_BITS 12
#define MAX_VPP_MV 8000

static void read_register_kind(LutProfileReader *r, const cJSON *item, LutRegister *reg)
{
    static const char *const keys[] = {[LUT_REGISTER_VALUE] = "reset",
                                       [LUT_REGISTER_TABLE] = "table_size",
                                       [LUT_REGISTER_READ] = "reads",
                                       [LUT_REGISTER_ACTION] = "send",
                                       [LUT_REGISTER_OPAQUE] = "opaque"};
    const cJSON *node = NULL;
    reg->kind = LUT_REGISTER_ACTION;
    for (guint kind = 0; kind < G_N_ELEMENTS(keys); kind++) {
        if (lut_json_get(item, keys[kind]) == NULL)
            continue;
        if (node != NULL)
            lut_json_error(r->json, item, "\"%s\" and \"%s\" exclude each other", node->string,
                           keys[kind]);
        node = lut_json_get(item, keys[kind]);
        reg->kind = kind;
    }
    if (reg->kind == LUT_REGISTER_TABLE) {
        lut_json_uint(r->json, node, 1, LUT_MAX_REGISTER_SIZE, &reg->size);
    } else if (reg->kind != LUT_REGISTER_OPAQUE) {
        g_autoptr(GByteArray) bytes = lut_json_bytes(r->json, node, 0, LUT_MAX_REGISTER_SIZE);
        reg->size = bytes != NULL ? bytes->len : 0;
        if (reg->size > 0)
            memcpy(reg->bytes, bytes->data, reg->size);
    }
}

static void read_register(LutProfileReader *r, const cJSON *item, LutRegister *reg)
{
    lut_json_object(
        r->json, item,
        LUT_WORDS("opcode", "alias", "reset", "table_size", "reads", "send", "opaque", "fields"));
    reg->name = lut_reader_keep(r, item->string);
    reg->opcode = lut_reader_byte(r, lut_json_need(r->json, item, "opcode"));
    const char *alias = lut_json_string(r->json, lut_json_get(item, "alias"));
    reg->alias = alias != NULL ? lut_reader_keep(r, alias) : NULL;
    read_register_kind(r, item, reg);

    g_autoptr(GArray) drawn = lut_reader_layout(r, lut_json_get(item, "fields"), reg->size, NULL);
    LutField *fields = lut_reader_alloc(r, drawn->len, sizeof(LutField));
    for (guint i = 0; i < drawn->len; i++) {
        fields[i] = g_array_index(drawn, LutField, i);
        fields[i].opcode = reg->opcode;
    }
    reg->fields = fields;
    reg->n_fields = drawn->len;
}

static void read_commands(LutProfileReader *r, LutController *c)
{
    const cJSON *group = lut_reader_group(r, "commands", TRUE, LUT_WORDS("registers")), *item;
    const cJSON *list = lut_json_object(r->json, lut_json_need(r->json, group, "registers"), NULL);
    LutRegister *registers = lut_reader_alloc(r, 256, sizeof(LutRegister));
    c->registers = registers;
    cJSON_ArrayForEach (item, list) {
        LutRegister reg = {0};
        read_register(r, item, &reg);
        const LutRegister *other = lut_controller_opcode(c, reg.opcode);
        if (other != NULL)
            lut_json_error(r->json, item, "opcode %02X is also %s", reg.opcode, other->name);
        else
            registers[c->n_registers++] = reg;
    }
    const char *const *needed =
        LUT_WORDS("pon", "pof", "dslp", "dtm1", "drf", "pgm", "apg", "rotp");
    for (; *needed != NULL && list != NULL; needed++)
        if (lut_controller_register(c, *needed) == NULL)
            lut_json_error(r->json, list, "the command \"%s\" is missing", *needed);
}

static void read_bus(LutProfileReader *r, LutController *c)
{
    const cJSON *group =
        lut_reader_group(r, "bus", TRUE, LUT_WORDS("write_hz", "read_hz", "reset_ms"));
    c->write_hz = lut_reader_uint(r, group, "write_hz", 1000, 100000000);
    c->read_hz = lut_reader_uint(r, group, "read_hz", 1000, 100000000);
    c->reset_ms = lut_reader_uint(r, group, "reset_ms", 1, 1000);
}

/* One item of a code table: a value, null for an undefined code, or a run of either. */
static void read_code_run(LutProfileReader *r, const cJSON *item, GArray *values)
{
    gint first = LUT_UNSET, step = 0;
    guint count = 1;
    if (cJSON_IsObject(item)) {
        lut_json_object(r->json, item, LUT_WORDS("first", "step", "count"));
        lut_json_milli(r->json, lut_json_get(item, "first"), &first);
        lut_json_milli(r->json, lut_json_get(item, "step"), &step);
        count = lut_reader_uint(r, item, "count", 1, 1 << MAX_CODE_BITS);
    } else if (!cJSON_IsNull(item)) {
        lut_json_milli(r->json, item, &first);
    }
    for (guint i = 0; i < count && values->len <= 1 << MAX_CODE_BITS; i++) {
        gint64 value = first + (gint64)step * i;
        gint stored = first != LUT_UNSET ? (gint)CLAMP(value, -1000000, 1000000) : LUT_UNSET;
        g_array_append_val(values, stored);
    }
}

static void read_code_table(LutProfileReader *r, const cJSON *node, LutSetting *setting)
{
    const cJSON *list = lut_json_array(r->json, node, 1, 1 << MAX_CODE_BITS), *item;
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(gint));
    cJSON_ArrayForEach (item, list)
        read_code_run(r, item, values);
    if (values->len == setting->n_codes)
        setting->values = memcpy(lut_reader_alloc(r, values->len, sizeof(gint)), values->data,
                                 values->len * sizeof(gint));
    else if (list != NULL)
        lut_json_error(r->json, node, "the table has %u codes, but its field has %u", values->len,
                       setting->n_codes);
}

static void read_setting(LutProfileReader *r, LutController *c, const cJSON *item, LutSettingId id)
{
    LutSetting *setting = &c->settings[id];
    lut_json_object(r->json, item, LUT_WORDS("field", "codes", "enable", "mode"));
    setting->field = lut_reader_field(r, c, lut_json_need(r->json, item, "field"));
    setting->enable = lut_reader_field(r, c, lut_json_get(item, "enable"));
    gint mode = lut_json_choice(r->json, lut_json_get(item, "mode"), lut_mode_names);
    setting->modes = mode >= 0 ? 1U << mode : ~0U;
    if (setting->field == NULL)
        return;
    if (lut_bits_width(&setting->field->bits) > MAX_CODE_BITS) {
        lut_json_error(r->json, item, "a setting has at most %d bits", MAX_CODE_BITS);
        return;
    }
    setting->n_codes = 1U << lut_bits_width(&setting->field->bits);
    if (id < LUT_FIRST_OPTION)
        read_code_table(r, lut_json_need(r->json, item, "codes"), setting);
}

static void read_rule(LutProfileReader *r, const cJSON *item, LutVoltageRule *rule)
{
    LutJson *json = r->json;
    lut_json_object(json, item, LUT_WORDS("id", "high", "low", "margin", "reason"));
    rule->id = g_intern_string(lut_json_string(json, lut_json_need(json, item, "id")));
    rule->high = lut_json_choice(json, lut_json_need(json, item, "high"), lut_setting_names);
    rule->low = lut_json_choice(json, lut_json_need(json, item, "low"), lut_setting_names);
    lut_json_milli(json, lut_json_need(json, item, "margin"), &rule->margin_mv);
    rule->reason = lut_reader_keep(r, lut_json_string(json, lut_json_need(json, item, "reason")));
}

static void read_settings(LutProfileReader *r, LutController *c)
{
    const cJSON *group = lut_reader_group(r, "settings", TRUE, LUT_WORDS("values", "rules")), *item;
    const cJSON *values =
        lut_json_object(r->json, lut_json_need(r->json, group, "values"), lut_setting_names);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        read_setting(r, c, lut_json_get(values, lut_setting_names[id]), id);
    const cJSON *rules =
        lut_json_array(r->json, lut_json_get(group, "rules"), 0, G_N_ELEMENTS(c->rules));
    cJSON_ArrayForEach (item, rules)
        read_rule(r, item, &c->rules[c->n_rules++]);
}

static const LutRegister *read_table(LutProfileReader *r, const LutController *c, const cJSON *node,
                                     guint n_stages)
{
    const LutRegister *reg = lut_reader_register(r, c, node);
    if (reg != NULL && (reg->kind != LUT_REGISTER_TABLE || reg->size < n_stages * c->codec->size))
        lut_json_error(r->json, node, "%s needs a table_size of at least %u", reg->name,
                       n_stages * c->codec->size);
    return reg;
}

static void read_polarity(LutProfileReader *r, const cJSON *node, LutModeInfo *mode)
{
    const cJSON *rows = lut_json_array(r->json, node, 4, 4);
    for (guint row = 0; row < 4 && rows != NULL; row++) {
        const cJSON *item = cJSON_GetArrayItem(rows, (int)row);
        const char *text = lut_json_string(r->json, item);
        g_auto(GStrv) names = g_strsplit(text != NULL ? text : "", " ", -1);
        gboolean ok = g_strv_length(names) == 4;
        for (guint i = 0; i < 4 && ok; i++) {
            gint id = lut_words_find(names[i], lut_table_names);
            ok = id < 0 ? g_str_equal(names[i], "-")
                        : id != LUT_TABLE_VCOM && id != LUT_TABLE_BORDER && mode->tables[id];
            mode->polarity[row][i] = id;
        }
        if (!ok)
            lut_json_error(r->json, item, "expected four of this mode's tables, or - for none");
    }
}

static void read_mode(LutProfileReader *r, LutController *c, const cJSON *item, LutModeInfo *mode)
{
    if (!lut_json_object(r->json, item, LUT_WORDS("select", "stages", "tables", "polarity")))
        return;
    mode->present = TRUE;
    lut_json_uint(r->json, lut_json_get(item, "select"), 0, 255, &mode->select);
    mode->n_stages = lut_reader_uint(r, item, "stages", 4, LUT_MAX_STAGES);
    const cJSON *tables =
        lut_json_object(r->json, lut_json_need(r->json, item, "tables"), lut_table_names);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        mode->tables[id] =
            read_table(r, c, lut_json_get(tables, lut_table_names[id]), mode->n_stages);
    read_polarity(r, lut_json_need(r->json, item, "polarity"), mode);
}

static void read_luts(LutProfileReader *r, LutController *c)
{
    const cJSON *group = lut_reader_group(
        r, "luts", FALSE, LUT_WORDS("codec", "level_11", "level_ff_stops", "modes", "border"));
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const LutStageCodec *codec = lut_stage_codecs; codec->name != NULL; codec++)
        g_ptr_array_add(names, (gpointer)codec->name);
    gint codec = lut_json_choice(r->json, lut_json_need(r->json, group, "codec"),
                                 (const char *const *)names->pdata);
    if (codec < 0)
        return;
    c->codec = &lut_stage_codecs[codec];
    c->extra_floats = lut_json_choice(r->json, lut_json_need(r->json, group, "level_11"),
                                      LUT_WORDS("vdhr", "floating")) == 1;
    lut_json_bool(r->json, lut_json_get(group, "level_ff_stops"), &c->all_extra_stops);
    c->border = read_table(r, c, lut_json_get(group, "border"), 1);
    const cJSON *modes =
        lut_json_object(r->json, lut_json_need(r->json, group, "modes"), lut_mode_names);
    for (LutMode mode = 0; mode < LUT_N_MODES; mode++)
        read_mode(r, c, lut_json_get(modes, lut_mode_names[mode]), &c->modes[mode]);
    if (lut_controller_register(c, "dtm2") == NULL)
        lut_json_error(r->json, group, "LUTs need two planes, but there is no command \"dtm2\"");
}

/* A field whose value is an index into a table of 2 to the @max_bits. */
static const LutField *read_narrow_field(LutProfileReader *r, const LutController *c,
                                         const cJSON *node, guint max_bits)
{
    const LutField *field = lut_reader_field(r, c, node);
    if (field != NULL && lut_bits_width(&field->bits) > max_bits)
        lut_json_error(r->json, node, "this field can have at most %u bits", max_bits);
    return field;
}

static void read_display(LutProfileReader *r, LutController *c)
{
    static const char *const source_keys[] = {"from_registers", "from_otp"};
    const cJSON *item,
        *group = lut_reader_group(r, "display", TRUE,
                                  LUT_WORDS("mode_field", "polarity_field", "source_field",
                                            source_keys[0], source_keys[1], "x_unit", "pixel_codes",
                                            "after_forcing_temperature"));
    LutJson *json = r->json;
    c->mode_field = lut_reader_field(r, c, lut_json_get(group, "mode_field"));
    c->polarity_field = read_narrow_field(r, c, lut_json_get(group, "polarity_field"), 2);
    c->source_field = read_narrow_field(r, c, lut_json_need(json, group, "source_field"), 4);
    for (LutSource source = 0; source < LUT_N_SOURCES; source++) {
        const cJSON *list =
            lut_json_array(json, lut_json_need(json, group, source_keys[source]), 1, 16);
        guint value;
        cJSON_ArrayForEach (item, list)
            if (lut_json_uint(json, item, 0, 15, &value))
                c->source_values[source] |= 1U << value;
    }
    c->x_unit = lut_reader_uint(r, group, "x_unit", 1, 8);
    const cJSON *codes = lut_json_array(json, lut_json_get(group, "pixel_codes"), 4, 4);
    cJSON_ArrayForEach (item, codes)
        c->pixel_codes[c->n_pixel_codes++] = lut_json_choice(json, item, lut_color_names);
    if (group != NULL && codes == NULL && c->codec == NULL)
        lut_json_error(json, group, "a controller without \"luts\" needs \"pixel_codes\"");
    c->after_forcing_temperature =
        lut_reader_commands(r, c, lut_json_get(group, "after_forcing_temperature"));
}

static void read_vpp(LutProfileReader *r, const cJSON *node, LutProgramming *p)
{
    const cJSON *vpp = cJSON_IsNull(node)
                           ? NULL
                           : lut_json_object(r->json, node, LUT_WORDS("volts", "min", "max"));
    gint volts = 0, min = 0, max = 0;
    lut_json_milli(r->json, lut_json_need(r->json, vpp, "volts"), &volts);
    lut_json_milli(r->json, lut_json_need(r->json, vpp, "min"), &min);
    lut_json_milli(r->json, lut_json_need(r->json, vpp, "max"), &max);
    if (vpp != NULL && (min <= 0 || min > volts || volts > max || max > MAX_VPP_MV))
        lut_json_error(r->json, vpp, "expected 0 < min <= volts <= max <= 8");
    p->vpp_mv = volts;
    p->vpp_min_mv = min;
    p->vpp_max_mv = max;
}

static void read_pgm_ranges(LutProfileReader *r, const cJSON *node, LutProgramming *p)
{
    const cJSON *list = lut_json_array(r->json, node, 0, G_N_ELEMENTS(p->pgm_ranges)), *item;
    cJSON_ArrayForEach (item, list) {
        lut_json_object(r->json, item, LUT_WORDS("send", "from", "size"));
        guint at = lut_reader_uint(r, item, "from", 0, p->size - 1);
        p->pgm_ranges[p->n_pgm_ranges].code =
            lut_reader_byte(r, lut_json_need(r->json, item, "send"));
        p->pgm_ranges[p->n_pgm_ranges++].span =
            (LutSpan){at, lut_reader_uint(r, item, "size", 1, p->size - at)};
    }
}

static void read_programming(LutProfileReader *r, LutController *c)
{
    const cJSON *group =
        lut_reader_group(r, "programming", TRUE,
                         LUT_WORDS("size", "blank", "dummy", "vpp", "settle_ms", "hold_ms",
                                   "timeout_ms", "liveness", "identity", "pgm_ranges"));
    LutJson *json = r->json;
    LutProgramming *p = &c->programming;
    p->size = lut_reader_uint(r, group, "size", 64, LUT_MAX_OTP_SIZE);
    p->blank_known =
        lut_json_choice(json, lut_json_need(json, group, "blank"), LUT_WORDS("FF", "unknown")) == 0;
    p->dummy = lut_json_choice(json, lut_json_need(json, group, "dummy"),
                               LUT_WORDS("no", "yes", "unknown"));
    read_vpp(r, lut_json_need(json, group, "vpp"), p);
    p->settle_ms = lut_reader_uint(r, group, "settle_ms", 0, 1000);
    p->hold_ms = lut_reader_uint(r, group, "hold_ms", 0, 10000);
    p->timeout_ms = lut_reader_uint(r, group, "timeout_ms", MAX(p->hold_ms, 1), 10000);
    p->liveness = lut_reader_register(r, c, lut_json_need(json, group, "liveness"));
    const cJSON *identity =
        lut_json_object(json, lut_json_get(group, "identity"), LUT_WORDS("field", "value"));
    p->identity = lut_reader_field(r, c, lut_json_need(json, identity, "field"));
    p->identity_value = lut_reader_uint(r, identity, "value", 0, G_MAXINT);
    if ((p->liveness != NULL && (p->liveness->kind != LUT_REGISTER_READ || !p->liveness->size)) ||
        (p->identity != NULL &&
         lut_controller_opcode(c, p->identity->opcode)->kind != LUT_REGISTER_READ))
        lut_json_error(json, group, "liveness and identity need registers that can be read");
    read_pgm_ranges(r, lut_json_get(group, "pgm_ranges"), p);
}

void lut_controller_read(LutProfileReader *r, LutController *controller)
{
    read_commands(r, controller);
    /* All else refers to the commands, and would only repeat their errors. */
    if (!lut_reader_ok(r))
        return;
    read_bus(r, controller);
    read_settings(r, controller);
    read_luts(r, controller);
    read_display(r, controller);
    read_programming(r, controller);
    if (lut_reader_ok(r))
        lut_otp_map_read(r, controller);
}
