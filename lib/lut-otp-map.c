#include "lib/lut-otp-map.h"

#include <string.h>

gboolean lut_span_contains(LutSpan self, guint address)
{
    return address >= self.at && address - self.at < self.size;
}

void lut_range_layout_named(const LutRangeLayout *self, const LutStageCodec *codec, guint8 *named)
{
    memset(named, 0, LUT_MAX_RANGE_SIZE);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        lut_bits_set(&self->settings[id], named, G_MAXUINT);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER && self->present; id++)
        if (self->tables[id] >= 0)
            memset(named + self->tables[id], 0xFF, self->n_stages * codec->size);
}

gboolean lut_otp_map_is_maker(const LutOtpMap *self, guint address)
{
    for (guint i = 0; self != NULL && i < self->n_maker; i++)
        if (lut_span_contains(self->maker[i], address))
            return TRUE;
    return FALSE;
}

LutSpan lut_otp_map_range(const LutOtpMap *self, guint range)
{
    return (LutSpan){self->ranges_at + range * self->range_size, self->range_size};
}

LutSpan lut_otp_map_backup_block(const LutOtpMap *self, guint bank, const LutBackupSlot *slot)
{
    LutSpan span = lut_otp_map_range(self, slot->range);
    span.at += bank * self->bank_size;
    return span;
}

const LutBackupSlot *lut_otp_map_backup(const LutOtpMap *self, guint number)
{
    if (self == NULL || number == 0 || number > self->n_backups)
        return NULL;
    return &self->backups[number - 1];
}

const LutBackupSlot *lut_otp_map_backup_at(const LutOtpMap *self, guint range)
{
    for (guint i = 0; i < self->n_backups; i++)
        if (self->backups[i].range == range)
            return &self->backups[i];
    return NULL;
}

gboolean lut_otp_bank_is_valid(const LutOtpMap *map, const guint8 *otp, guint bank)
{
    return otp[bank * map->bank_size] == map->check_code;
}

gboolean lut_otp_bank_is_blank(const LutOtpMap *map, const guint8 *otp, guint bank)
{
    for (guint at = bank * map->bank_size; at < (bank + 1) * map->bank_size; at++)
        if (otp[at] != LUT_OTP_BLANK && !lut_otp_map_is_maker(map, at))
            return FALSE;
    return TRUE;
}

gint lut_otp_bank_in_force(const LutOtpMap *map, const guint8 *otp)
{
    for (guint i = 0; i < map->n_banks; i++) {
        guint bank = (map->first_bank + i) % map->n_banks;
        if (lut_otp_bank_is_valid(map, otp, bank))
            return (gint)bank;
    }
    return -1;
}

guint lut_otp_banks_left(const LutOtpMap *map, const guint8 *otp)
{
    gint in_force = lut_otp_bank_in_force(map, otp);
    guint left = 0;
    for (guint bank = 0; bank < map->n_banks; bank++)
        left += lut_otp_bank_is_blank(map, otp, bank) &&
                ((gint)bank > in_force || bank == map->first_bank);
    return left;
}

gint lut_otp_boundary(const LutOtpMap *map, const guint8 *bank, guint range)
{
    if (range + 1 >= map->n_ranges)
        return LUT_LAST_BOUNDARY;
    guint8 byte = bank[map->boundaries.at + range];
    return byte < 0x80 ? byte : byte - 0x100;
}

guint lut_otp_range_at(const LutOtpMap *map, const guint8 *bank, gint celsius)
{
    guint range = 0;
    while (MIN(celsius, LUT_LAST_BOUNDARY) > lut_otp_boundary(map, bank, range))
        range++;
    return range;
}

guint lut_otp_n_ranges_used(const LutOtpMap *map, const guint8 *bank)
{
    return lut_otp_range_at(map, bank, LUT_LAST_BOUNDARY) + 1;
}

gint lut_otp_version(const LutOtpMap *map, const guint8 *bank)
{
    const guint8 *bytes = bank + map->version.at;
    if (lut_otp_is_blank(bytes, map->version.size))
        return LUT_UNSET;
    gint version = 0;
    for (guint i = 0; i < map->version.size; i++)
        version = version << 8 | bytes[map->version_high_first ? i : map->version.size - 1 - i];
    return version;
}

gboolean lut_otp_is_blank(const guint8 *bytes, gsize size)
{
    for (gsize i = 0; i < size; i++)
        if (bytes[i] != LUT_OTP_BLANK)
            return FALSE;
    return TRUE;
}
