#include "tests/firmware-bridge/lut-test-fixture.h"

#include <math.h>

/* 4.7 k and the 31 k divider, on 1 uF. */
#define DISCHARGE_NS 4.08e6
#define DIVIDER (10.0 / 31.0)

LutTestFixture *lut_test_fixture_new(const LutPanel *panel)
{
    LutTestFixture *self = g_new(LutTestFixture, 1);
    *self = (LutTestFixture){
        .chip = panel != NULL ? lut_chip_new(panel, NULL) : NULL,
        .supply_mv = 7750,
        .reference_mv = 2500,
        .rail_mv = 3300,
        .interrupt_on_opcode = -1,
    };
    return self;
}

void lut_test_fixture_free(LutTestFixture *self)
{
    g_clear_pointer(&self->chip, lut_chip_free);
    if (self->words != NULL)
        g_string_free(self->words, TRUE);
    g_free(self);
}

static void update_vpp(LutTestFixture *self, guint64 ns)
{
    if (self->pins & LUT_TEST_PIN_VPP || (self->switch_sticks && self->n_vpp_pulses > 0))
        self->vpp_mv = self->supply_mv;
    else if (self->vpp_mv > 0)
        self->vpp_mv = self->vpp_mv < 1 ? 0 : self->vpp_mv * exp(-(gdouble)ns / DISCHARGE_NS);
    if (self->chip != NULL && lut_chip_vpp_mv(self->chip) != (guint)self->vpp_mv)
        lut_chip_set_vpp(self->chip, (guint)self->vpp_mv);
}

void lut_test_fixture_advance_to(LutTestFixture *self, guint64 now)
{
    guint64 ns = now - self->now;
    g_assert_cmpuint(now, >=, self->now);
    self->now = now;
    update_vpp(self, ns);
    if (self->chip != NULL)
        lut_chip_advance(self->chip, ns);
    if (self->interrupt_at != 0 && now >= self->interrupt_at) {
        self->interrupt_at = 0;
        self->interrupted = TRUE;
    }
}

guint64 lut_test_fixture_next_event(const LutTestFixture *self)
{
    if (lut_test_fixture_busy_level(self) != 0 || lut_chip_ready_at(self->chip) == LUT_CHIP_NEVER)
        return self->interrupt_at;
    guint64 ready = self->now + (lut_chip_ready_at(self->chip) - lut_chip_now(self->chip));
    return self->interrupt_at != 0 ? MIN(ready, self->interrupt_at) : ready;
}

void lut_test_fixture_set_pins(LutTestFixture *self, guint32 pins)
{
    guint32 changed = pins ^ self->pins;
    self->pins = pins;
    if (changed & pins & LUT_TEST_PIN_VPP) {
        g_assert_true(pins & LUT_PIN_POWER);
        self->n_vpp_pulses++;
        self->vpp_on_at = self->now;
        self->interrupted |= self->interrupt_on_vpp;
        self->interrupt_on_vpp = FALSE;
    } else if (changed & LUT_TEST_PIN_VPP) {
        self->vpp_off_at = self->now;
    }
    update_vpp(self, 0);
    if (self->chip != NULL && changed & (LUT_PIN_RESET | LUT_PIN_POWER))
        lut_chip_set_reset(self->chip, ((pins | self->cut_wires) & LUT_PIN_RESET) != 0);
    if (self->chip != NULL && changed & LUT_PIN_POWER)
        lut_chip_set_supply(self->chip, (pins & LUT_PIN_POWER) != 0);
}

static void note(LutTestFixture *self, char kind, guint8 byte)
{
    if (self->words != NULL)
        g_string_append_printf(self->words, "%c%02X ", kind, byte);
}

void lut_test_fixture_write(LutTestFixture *self, gboolean is_data, guint8 byte)
{
    self->n_written++;
    self->n_commands[byte] += !is_data;
    note(self, is_data ? 'D' : 'C', byte);
    if (!is_data && byte == self->interrupt_on_opcode) {
        self->interrupt_on_opcode = -1;
        self->interrupt_at = self->now + MAX(self->interrupt_after_ns, 1);
    }
    if (self->chip != NULL && is_data) {
        g_assert_false(lut_chip_is_answering(self->chip));
        lut_chip_data(self->chip, byte);
    } else if (self->chip != NULL) {
        lut_chip_command(self->chip, byte);
    }
}

gint lut_test_fixture_read(LutTestFixture *self)
{
    gint byte = self->chip != NULL ? lut_chip_read(self->chip) : -1;
    self->n_read++;
    note(self, 'R', byte);
    return byte;
}

gint lut_test_fixture_busy_level(const LutTestFixture *self)
{
    if (self->chip == NULL || !(self->pins & LUT_PIN_POWER) || self->cut_wires & LUT_PIN_BUSY)
        return -1;
    return !lut_chip_is_busy(self->chip);
}

guint lut_test_fixture_convert(const LutTestFixture *self, LutAnalog input)
{
    gdouble mv = input == LUT_ANALOG_REFERENCE ? self->reference_mv
                 : input == LUT_ANALOG_SUPPLY  ? self->supply_mv * DIVIDER
                                               : self->vpp_mv * DIVIDER;
    return MIN(4095, lround(mv * 4096 / self->rail_mv));
}

void lut_test_fixture_assert_at_rest(const LutTestFixture *self)
{
    g_assert_cmphex(self->pins & (LUT_TEST_PIN_VPP | LUT_PIN_POWER), ==, 0);
    const GPtrArray *violations = self->chip != NULL ? lut_chip_violations(self->chip) : NULL;
    if (violations != NULL && violations->len > 0)
        g_error("the chip was mistreated: %s", (const char *)violations->pdata[0]);
}
