#include "lib/lut-otp-regions.h"

#include "lib/lut-otp-fit.h"
#include "lib/lut-words.h"

/* How many bytes of a region without a meaning are spelled out. */
#define MAX_SHOWN 20

const char *const lut_region_kind_names[] = {"header", "range", "backup", "user", "maker", "other"};
const char *const lut_region_state_names[] = {"blank", "in force", "programmed"};
const char *const lut_bank_state_names[] = {"blank", "in force", "hidden", "retired", "unfinished"};

typedef struct {
    const LutController *controller;
    const LutOtpMap *map;
    const guint8 *otp;
    guint bank, base;
    LutMode mode;
    guint n_used; /* ranges */
} Bank;

LutBankState lut_otp_bank_state(const LutOtpMap *map, const guint8 *otp, guint bank)
{
    if (lut_otp_bank_is_valid(map, otp, bank))
        return lut_otp_bank_in_force(map, otp) == (gint)bank ? LUT_BANK_IN_FORCE : LUT_BANK_HIDDEN;
    if (lut_otp_bank_is_blank(map, otp, bank))
        return LUT_BANK_BLANK;
    /* Bits only clear, so a check code that lacks one of its own can never be valid again. */
    return (otp[bank * map->bank_size] & map->check_code) == map->check_code ? LUT_BANK_UNFINISHED
                                                                             : LUT_BANK_RETIRED;
}

static void region_clear(gpointer data)
{
    LutRegion *self = data;
    g_free(self->name);
    g_free(self->detail);
}

G_GNUC_PRINTF(2, 3) static void add_item(GString *text, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_string_append(text, text->len > 0 ? ", " : "");
    g_string_append_vprintf(text, format, args);
    va_end(args);
}

static void describe_bytes(const guint8 *bytes, guint size, GString *text)
{
    guint count = 0;
    for (guint i = 0; i < size; i++)
        count += bytes[i] != LUT_OTP_BLANK;
    if (size > MAX_SHOWN)
        add_item(text, "%u byte%s programmed", count, lut_plural(count));
    for (guint i = 0; size <= MAX_SHOWN && i < size; i++)
        g_string_append_printf(text, "%s%02X", i > 0 ? " " : "", bytes[i]);
}

static guint table_frames(const Bank *b, const guint8 *bytes, guint n_stages)
{
    LutTable table;
    lut_table_decode(&table, b->controller->codec, n_stages, bytes);
    return lut_table_frames(&table);
}

static void describe_temperatures(const Bank *b, guint range, GString *text)
{
    const guint8 *bank = b->otp + b->base;
    gint high = lut_otp_boundary(b->map, bank, range);
    if (range >= b->n_used)
        return;
    if (range == 0 && b->n_used == 1)
        add_item(text, "every temperature");
    else if (range == 0)
        add_item(text, "up to %d C", high);
    else if (range + 1 == b->n_used)
        add_item(text, "above %d C", lut_otp_boundary(b->map, bank, range - 1));
    else
        add_item(text, "%d to %d C", lut_otp_boundary(b->map, bank, range - 1) + 1, high);
}

static void describe_range(const Bank *b, const guint8 *bytes, GString *text)
{
    static const LutSettingId shown[] = {LUT_SETTING_RATE, LUT_SETTING_VDH, LUT_SETTING_VDL,
                                         LUT_SETTING_VCOM_DC};
    const LutRangeLayout *layout = &b->map->layouts[b->mode];
    guint frames = 0;
    if (!layout->present)
        return;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (layout->tables[id] >= 0)
            frames = MAX(frames, table_frames(b, bytes + layout->tables[id], layout->n_stages));
    add_item(text, "%u frames", frames);
    for (guint i = 0; i < G_N_ELEMENTS(shown); i++) {
        LutSettingId id = shown[i];
        if (layout->settings[id].n_slices == 0)
            continue;
        g_autofree char *value =
            lut_setting_format(id, lut_setting_value(&b->controller->settings[id],
                                                     lut_bits_get(&layout->settings[id], bytes)));
        if (id == LUT_SETTING_RATE)
            add_item(text, "%s", value);
        else
            add_item(text, "%s %s", lut_setting_names[id], value);
    }
}

static char *describe(const Bank *b, const LutRegion *region)
{
    const guint8 *bytes = b->otp + region->span.at, *bank = b->otp + b->base;
    GString *text = g_string_new(NULL);
    guint at = region->span.at - b->base;
    if (region->state == LUT_REGION_BLANK)
        return g_string_free(text, FALSE);
    if (region->range >= 0) {
        describe_temperatures(b, region->range, text);
        describe_range(b, bytes, text);
    } else if (lut_span_contains(b->map->version, at)) {
        add_item(text, "%d", lut_otp_version(b->map, bank));
    } else if (lut_span_contains(b->map->boundaries, at) && b->n_used > 1) {
        for (guint i = 0; i + 1 < b->n_used; i++)
            add_item(text, "%d", lut_otp_boundary(b->map, bank, i));
        g_string_append(text, " C");
    } else if (lut_span_contains(b->map->border, at)) {
        add_item(text, "%u frames",
                 table_frames(b, bytes, b->map->border.size / b->controller->codec->size));
    } else {
        describe_bytes(bytes, region->span.size, text);
        if (lut_span_contains(b->map->defaults, at) && *bytes == b->map->default_key)
            add_item(text, "%s mode", lut_mode_names[b->mode]);
    }
    return g_string_free(text, FALSE);
}

/* The name of what lies at @at of the bank, and its kind. A range's name lacks its number. */
static const char *identify(const Bank *b, guint at, LutRegion *region)
{
    const LutOtpMap *map = b->map;
    const struct {
        LutSpan span;
        LutRegionKind kind;
        const char *name;
    } parts[] = {
        {{at, lut_otp_map_is_maker(map, b->base + at)}, LUT_REGION_MAKER, "maker's area"},
        {{0, 1}, LUT_REGION_HEADER, "check code"},
        {map->version, LUT_REGION_HEADER, "LUT version"},
        {map->boundaries, LUT_REGION_HEADER, "boundaries"},
        {map->defaults, LUT_REGION_HEADER, "default block"},
        {map->border, LUT_REGION_HEADER, "border"},
        {map->user, LUT_REGION_USER, "user area"},
        {{map->ranges_at, map->n_ranges * map->range_size}, LUT_REGION_RANGE, "range"},
    };
    *region = (LutRegion){{b->base + at, 1}, (gint)b->bank, -1, LUT_REGION_OTHER};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (!lut_span_contains(parts[i].span, at))
            continue;
        region->kind = parts[i].kind;
        if (region->kind == LUT_REGION_RANGE)
            region->range = (gint)((at - map->ranges_at) / map->range_size);
        return parts[i].name;
    }
    for (guint i = 0; i < map->n_areas; i++)
        if (lut_span_contains(map->areas[i].span, at))
            return map->areas[i].name;
    return "reserved";
}

/* The region that starts at @at of the bank. */
static LutRegion region_at(const Bank *b, guint at)
{
    LutRegion region, next;
    const char *name = identify(b, at, &region);
    while (at + region.span.size < b->map->bank_size &&
           g_str_equal(identify(b, at + region.span.size, &next), name) &&
           next.range == region.range)
        region.span.size++;

    gboolean spare = region.range >= (gint)b->n_used;
    const LutBackupSlot *slot = spare ? lut_otp_map_backup_at(b->map, region.range) : NULL;
    if (slot != NULL) {
        region.kind = LUT_REGION_BACKUP;
        region.name = g_strdup_printf("backup %u", slot->number);
    } else {
        region.name =
            region.range >= 0 ? g_strdup_printf("range %d", region.range) : g_strdup(name);
    }
    gboolean runs = lut_otp_bank_in_force(b->map, b->otp) == (gint)b->bank && !spare &&
                    (region.kind == LUT_REGION_HEADER || region.kind == LUT_REGION_RANGE);
    if (!lut_otp_is_blank(b->otp + region.span.at, region.span.size))
        region.state = runs ? LUT_REGION_IN_FORCE : LUT_REGION_PROGRAMMED;
    region.detail = describe(b, &region);
    return region;
}

static void add_unmapped(GArray *regions, const guint8 *otp, LutSpan span)
{
    LutRegion region = {span, -1, -1, LUT_REGION_OTHER, .name = g_strdup("not mapped")};
    GString *text = g_string_new(NULL);
    if (!lut_otp_is_blank(otp + span.at, span.size)) {
        region.state = LUT_REGION_PROGRAMMED;
        describe_bytes(otp + span.at, span.size, text);
    }
    region.detail = g_string_free(text, FALSE);
    g_array_append_val(regions, region);
}

GArray *lut_otp_regions(const LutController *controller, const guint8 *otp, LutMode mode)
{
    const LutOtpMap *map = controller->map;
    GArray *regions = g_array_new(FALSE, FALSE, sizeof(LutRegion));
    g_array_set_clear_func(regions, region_clear);
    guint end = 0;
    for (guint bank = 0; map != NULL && bank < map->n_banks; bank++) {
        const guint8 *bytes = otp + end;
        /* Blank boundaries would put every range in use. */
        guint n_used =
            lut_otp_bank_is_blank(map, otp, bank) ? 0 : lut_otp_n_ranges_used(map, bytes);
        const Bank b = {
            controller, map, otp, bank, end, lut_otp_likely_mode(controller, bytes, mode), n_used};
        while (end < b.base + map->bank_size) {
            LutRegion region = region_at(&b, end - b.base);
            g_array_append_val(regions, region);
            end += region.span.size;
        }
    }
    if (end < controller->programming.size)
        add_unmapped(regions, otp, (LutSpan){end, controller->programming.size - end});
    return regions;
}

static void add_free_backups(const LutOtpMap *map, const guint8 *bank, GString *text)
{
    for (guint i = 0; i < map->n_backups; i++) {
        LutSpan span = lut_otp_map_range(map, map->backups[i].range);
        if (map->backups[i].range >= lut_otp_n_ranges_used(map, bank) &&
            lut_otp_is_blank(bank + span.at, span.size))
            g_string_append_printf(text, "; backup %u", map->backups[i].number);
    }
}

char *lut_otp_describe_room(const LutController *controller, const guint8 *otp)
{
    const LutOtpMap *map = controller->map;
    if (map == NULL)
        return g_strdup("unknown, since the OTP map is");
    gint in_force = lut_otp_bank_in_force(map, otp);
    guint left = lut_otp_banks_left(map, otp);
    GString *text = g_string_new(left == 0 ? "no more waveforms" : NULL);
    if (left > 0)
        g_string_printf(text, "%u %swaveform%s", left, in_force >= 0 ? "more " : "",
                        lut_plural(left));
    for (guint bank = 0; bank < map->n_banks; bank++)
        if (left == 1 && lut_otp_bank_state(map, otp, bank) == LUT_BANK_BLANK)
            g_string_append_printf(text, " (bank %u)", bank);
    for (guint bank = 0; bank < map->n_banks; bank++)
        if (lut_otp_bank_state(map, otp, bank) == LUT_BANK_UNFINISHED)
            g_string_append_printf(text, "; the rest of the unfinished burn in bank %u", bank);
    if (in_force >= 0)
        add_free_backups(map, otp + in_force * map->bank_size, text);
    return g_string_free(text, FALSE);
}
