/* The booster, deep sleep, and what the chip measures and reports. No datasheet times these. */
#include "devices/lut-chip-private.h"

#define POWER_ON_NS (40 * LUT_NS_PER_MS)
#define POWER_OFF_NS (20 * LUT_NS_PER_MS)
#define SENSE_NS (2 * LUT_NS_PER_MS)

gboolean lut_chip_booster_is_on(const LutChip *self)
{
    return self->state.booster;
}

/* Whether the controller has this switch, and it is off. */
static gboolean is_cleared(const LutChip *self, const char *reg, const char *name)
{
    const LutField *field = lut_controller_field(self->controller, reg, name);
    return field != NULL && lut_registers_get(&self->registers, field) == 0;
}

static void panel_setting(LutChip *self)
{
    if (is_cleared(self, "psr", "rst_n"))
        lut_chip_restart(self);
    else if (is_cleared(self, "psr", "shd_n"))
        self->state.booster = FALSE;
}

static void power_on(LutChip *self)
{
    self->state.booster = !is_cleared(self, "psr", "shd_n");
    lut_chip_work(self, POWER_ON_NS, NULL);
}

void lut_chip_booster_off(LutChip *self)
{
    self->state.booster = self->state.measuring = FALSE;
}

static void power_off(LutChip *self)
{
    lut_chip_booster_off(self);
    lut_chip_work(self, POWER_OFF_NS, NULL);
}

static void power_on_to_measure(LutChip *self)
{
    self->state.measuring = TRUE;
    lut_chip_work(self, SENSE_NS, NULL);
}

static void deep_sleep(LutChip *self)
{
    const LutRegister *reg = self->state.reg;
    if (reg->size > 0 && self->registers.bytes[reg->opcode][0] != reg->bytes[0]) {
        lut_chip_violate(self, "deep sleep with a check code other than %02X", reg->bytes[0]);
        return;
    }
    if (self->state.booster)
        lut_chip_violate(self, "deep sleep with no power-off first");
    lut_chip_booster_off(self);
    self->state.asleep = TRUE;
}

static void sense(LutChip *self)
{
    if (lut_controller_register(self->controller, "pmes") != NULL && !self->state.booster &&
        !self->state.measuring)
        lut_chip_violate(self, "the temperature was read with neither PON nor PMES before it");
    lut_chip_work(self, SENSE_NS, NULL);
}

static guint8 temperature(LutChip *self, guint index)
{
    if (self->now >= self->state.busy_until)
        return index == 0 ? (guint8)self->celsius : 0;
    lut_chip_violate(self, "the temperature was read while BUSY is low");
    return 0;
}

static void check_glass(LutChip *self)
{
    lut_chip_set(self, "pbc", "psta", !(self->defects & LUT_DEFECT_BROKEN_GLASS));
}

static void status(LutChip *self)
{
    lut_chip_set(self, "flg", "busy_n", self->now >= self->state.busy_until);
    lut_chip_set(self, "flg", "pon", self->state.booster);
    lut_chip_set(self, "flg", "pof", !self->state.booster);
    lut_chip_set(self, "flg", "data_flag", self->state.data_complete);
    lut_chip_set(self, "flg", "ptl_flag", self->state.partial);
}

gint lut_chip_vcom_mv(const LutChip *self)
{
    /* From -1 V to -2 V, in the 50 mV steps that every controller has. */
    return self->options.vcom_mv != 0 ? self->options.vcom_mv
                                      : -1000 - 50 * (gint)(lut_chip_noise(self, 0, 0) % 21);
}

static void store_vcom(LutChip *self)
{
    const LutSetting *setting = &self->controller->settings[LUT_SETTING_VCOM_DC];
    guint best = 0;
    gint best_distance = G_MAXINT;
    for (guint code = 0; code < setting->n_codes; code++) {
        gint value = lut_setting_value(setting, code);
        if (value != LUT_UNSET && ABS(value - lut_chip_vcom_mv(self)) < best_distance) {
            best_distance = ABS(value - lut_chip_vcom_mv(self));
            best = code;
        }
    }
    lut_chip_set(self, "vv", "vv", best);
}

static void measure_vcom(LutChip *self)
{
    static const guint seconds[] = {3, 5, 8, 10};
    if (!lut_chip_get(self, "amv", "amve"))
        return;
    if (!self->state.booster) {
        lut_chip_violate(self, "a VCOM measurement with no power-on first");
        return;
    }
    /* With the amv bit set, the result goes to an analogue pin. */
    lut_chip_work(self, seconds[lut_chip_get(self, "amv", "amvt") % 4] * 1000 * LUT_NS_PER_MS,
                  lut_chip_get(self, "amv", "amv") ? NULL : store_vcom);
}

const LutChipCommand lut_chip_power_commands[] = {
    {"psr", panel_setting}, {"pon", power_on},
    {"pof", power_off},     {"pmes", power_on_to_measure},
    {"dslp", deep_sleep},   {"tsc", sense, .answer = temperature},
    {"pbc", check_glass},   {"flg", status},
    {"amv", measure_vcom},  {NULL},
};
