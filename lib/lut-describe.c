/* The names of OTP addresses, for mismatches and listings. */
#include "lib/lut-controller.h"

static gboolean describe_settings(const LutRangeLayout *layout, guint offset, GString *text)
{
    gboolean any = FALSE;
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        for (guint i = 0; i < layout->settings[id].n_slices; i++) {
            if (layout->settings[id].slices[i].byte != offset)
                continue;
            g_string_append_printf(text, "%s%s", any ? "/" : ", ", lut_setting_names[id]);
            any = TRUE;
        }
    }
    return any;
}

static void describe_range(const LutController *self, LutMode mode, guint offset, GString *text)
{
    const LutRangeLayout *layout = &self->map->layouts[mode];
    if (!layout->present || describe_settings(layout, offset, text))
        return;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        LutSpan span = {layout->tables[id], layout->n_stages * self->codec->size};
        if (layout->tables[id] >= 0 && lut_span_contains(span, offset)) {
            g_string_append_printf(text, ", %s, stage %u", lut_table_names[id],
                                   (offset - span.at) / self->codec->size);
            return;
        }
    }
    g_string_append(text, ", unnamed byte");
}

static void describe_block(const LutController *self, const guint8 *bank, guint at, GString *text)
{
    const LutOtpMap *map = self->map;
    guint range = (at - map->ranges_at) / map->range_size;
    g_string_append_printf(text, "range %u", range);
    const LutBackupSlot *slot = lut_otp_map_backup_at(map, range);
    if (slot != NULL)
        g_string_append_printf(text, " or backup %u", slot->number);
    LutMode mode = bank != NULL ? lut_controller_bank_mode(self, bank, LUT_MODE_BW) : LUT_MODE_BW;
    describe_range(self, mode, (at - map->ranges_at) % map->range_size, text);
}

static const char *area_name(const LutOtpMap *map, guint at)
{
    for (guint i = 0; i < map->n_areas; i++)
        if (lut_span_contains(map->areas[i].span, at))
            return map->areas[i].name;
    if (at == 0)
        return "check code";
    if (lut_span_contains(map->version, at))
        return "LUT version";
    return lut_span_contains(map->user, at) ? "user area" : "reserved";
}

char *lut_controller_describe(const LutController *self, const guint8 *otp, guint address)
{
    const LutOtpMap *map = self->map;
    if (map == NULL || address >= map->n_banks * map->bank_size)
        return g_strdup("not mapped");

    guint at = address % map->bank_size;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "bank %u, ", address / map->bank_size);
    if (lut_otp_map_is_maker(map, address)) {
        g_string_append(text, "maker's area");
    } else if (lut_span_contains(map->boundaries, at)) {
        g_string_append_printf(text, "boundary %u", at - map->boundaries.at);
    } else if (lut_span_contains(map->defaults, at)) {
        const LutField *field =
            at > map->defaults.at ? &map->default_fields[at - map->defaults.at - 1] : NULL;
        g_string_append_printf(text, "default block, %s", field != NULL ? field->name : "key");
    } else if (lut_span_contains(map->border, at)) {
        g_string_append_printf(text, "border, stage %u", (at - map->border.at) / self->codec->size);
    } else if (lut_span_contains((LutSpan){map->ranges_at, map->n_ranges * map->range_size}, at)) {
        describe_block(self, otp != NULL ? otp + address - at : NULL, at, text);
    } else {
        g_string_append(text, area_name(map, at));
    }
    return g_string_free(text, FALSE);
}
