/* Which waveform a refresh runs: the source, the bank, the range, and a backup in its place. */
#include "devices/lut-chip-private.h"
#include "formats/lut-otp-codec.h"

/* Real refreshes mostly take 25 to 85 ms more than their frames. */
#define OVERHEAD_US 40000
#define UNKNOWN_WAVEFORM_US 3000000

static gboolean selects(const LutChip *self, LutSource source)
{
    guint value = lut_registers_get(&self->registers, self->controller->source_field);
    return self->controller->source_values[source] >> value & 1;
}

static gint temperature(const LutChip *self)
{
    if (!lut_chip_get(self, "ccset", "tsfix"))
        return self->celsius;
    gint byte = (gint)lut_chip_get(self, "tsset", "ts_set");
    return byte < 0x80 ? byte : byte - 0x100;
}

static const LutBackupSlot *backup_of(const LutChip *self, guint range)
{
    const LutOtpMap *map = self->controller->map;
    for (const LutBackupSlot *slot = map->backups; slot < map->backups + map->n_backups; slot++)
        if (lut_registers_get(&self->registers, slot->is_range) == 0 && range < slot->n_targets &&
            lut_registers_get(&self->registers, slot->target) == range + 1)
            return slot;
    return NULL;
}

/* Replaces in @waveform whatever the range holds; the rest stays as the registers have it. */
static gboolean load_range(LutChip *self, LutWaveform *waveform)
{
    const LutOtpMap *map = self->controller->map;
    const LutRangeLayout *layout = &map->layouts[waveform->mode];
    const guint8 *bank = lut_chip_bank(self);
    LutChipRefresh *refresh = &self->refresh;
    if (bank == NULL)
        return FALSE;
    if (!layout->present ||
        lut_controller_bank_mode(self->controller, bank, waveform->mode) != waveform->mode)
        lut_chip_violate(self, "a refresh in %s mode from an OTP that is laid out for another",
                         lut_mode_names[waveform->mode]);
    if (!layout->present)
        return FALSE;
    refresh->bank = lut_otp_bank_in_force(map, self->otp);
    refresh->range = (gint)lut_otp_range_at(map, bank, refresh->celsius);
    const LutBackupSlot *slot = backup_of(self, refresh->range);
    refresh->backup = slot != NULL ? slot->number : 0;

    LutSegment segment;
    LutSpan block = lut_otp_map_range(map, slot != NULL ? slot->range : (guint)refresh->range);
    lut_segment_init(&segment);
    lut_otp_range_decode(self->controller, waveform->mode, bank + block.at, &segment);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (layout->settings[id].n_slices > 0)
            waveform->values[id] = segment.values[id];
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        waveform->tables[id] = segment.tables[id];
    return TRUE;
}

static gboolean has_defined_codes(LutChip *self, const LutWaveform *waveform)
{
    const LutSettingId needed[] = {LUT_SETTING_RATE, LUT_SETTING_VDH, LUT_SETTING_VDL};
    for (guint i = 0; i < G_N_ELEMENTS(needed); i++) {
        if (waveform->values[needed[i]] == LUT_UNSET) {
            lut_chip_violate(self,
                             "a refresh with a code for %s that the datasheet leaves undefined",
                             lut_setting_names[needed[i]]);
            return FALSE;
        }
    }
    return TRUE;
}

void lut_chip_select_waveform(LutChip *self, LutRect window)
{
    LutWaveform *waveform = &self->waveform;
    const LutController *controller = self->controller;
    LutChipRefresh *refresh = &self->refresh;
    gboolean from_registers = selects(self, LUT_SOURCE_REGISTERS);
    *refresh = (LutChipRefresh){
        .source = from_registers ? LUT_SOURCE_REGISTERS : LUT_SOURCE_OTP,
        .celsius = temperature(self),
        .bank = -1,
        .range = -1,
        .window = window,
    };
    lut_waveform_from_registers(waveform, controller, &self->registers);
    refresh->unknown =
        controller->codec == NULL ||
        (!from_registers && (controller->map == NULL || !selects(self, LUT_SOURCE_OTP)));
    if (refresh->unknown) {
        refresh->ran = TRUE;
        refresh->duration_us = UNKNOWN_WAVEFORM_US;
    } else if ((from_registers || load_range(self, waveform)) &&
               has_defined_codes(self, waveform)) {
        refresh->ran = TRUE;
        refresh->frames = lut_waveform_frames(waveform);
        refresh->duration_us = lut_waveform_time_us(waveform, refresh->frames) + OVERHEAD_US;
    }
}
