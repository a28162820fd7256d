/* All that is wired to a bridge: the emulated controller, the VPP circuit of docs/bridge.md, and
 * the lights. It serves the core on the host and the ARM image alike. */
#pragma once

#include "devices/lut-chip.h"
#include "firmware-bridge/core/lut-board.h"

#define LUT_TEST_PIN_VPP (1 << 22)

typedef struct {
    LutChip *chip; /* or NULL, for an empty socket */

    /* The circuit, and what can be wrong with it. */
    guint supply_mv, reference_mv, rail_mv;
    gboolean switch_sticks;
    guint32 cut_wires; /* LUT_PIN_RESET, LUT_PIN_BUSY; both float high */

    /* Raises interrupted, once: when VPP goes on, or interrupt_after_ns after this opcode. */
    gboolean interrupt_on_vpp;
    gint interrupt_on_opcode; /* or -1 */
    guint64 interrupt_after_ns, interrupt_at;
    gboolean interrupted;

    /* What has happened. */
    guint64 now; /* in nanoseconds */
    guint32 pins;
    gdouble vpp_mv;
    guint n_vpp_pulses;
    guint64 vpp_on_at, vpp_off_at;
    guint n_commands[256];
    guint64 n_written, n_read;
    GString *words; /* if not NULL, gets "C04 D01 RFF " for a command, data and a read */
} LutTestFixture;

/* A sound fixture with a blank @panel, which may be NULL. */
LutTestFixture *lut_test_fixture_new(const LutPanel *panel);
void lut_test_fixture_free(LutTestFixture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTestFixture, lut_test_fixture_free)

void lut_test_fixture_advance_to(LutTestFixture *self, guint64 now);
/* When something next happens by itself, or 0. */
guint64 lut_test_fixture_next_event(const LutTestFixture *self);

/* The supply, reset, mode, light and VPP outputs, as a mask of LUT_PIN_*. */
void lut_test_fixture_set_pins(LutTestFixture *self, guint32 pins);
void lut_test_fixture_write(LutTestFixture *self, gboolean is_data, guint8 byte);
guint lut_test_fixture_convert(const LutTestFixture *self, LutAnalog input);
/* These two return -1 where nothing drives the line. */
gint lut_test_fixture_read(LutTestFixture *self);
gint lut_test_fixture_busy_level(const LutTestFixture *self);

/* Asserts that VPP and the panel are off, and that the chip saw nothing that it must not. */
void lut_test_fixture_assert_at_rest(const LutTestFixture *self);
