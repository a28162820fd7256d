/* The firmware core on a board made of software, in virtual time, with a pipe that leads to it.
 * The board asserts that the core keeps the rules of the SPI bus. */
#pragma once

#include "devices/lut-usb-session.h"
#include "firmware-bridge/core/lut-bridge.h"
#include "tests/firmware-bridge/lut-test-fixture.h"

struct LutBoard {
    LutUsbPipe pipe; /* freeing it does nothing */
    LutTestFixture *fixture;
    LutBridge bridge;

    /* Called when the fixture interrupts; by default, it is a bus reset. */
    void (*on_interrupt)(LutBoard *self);
    gboolean button_down;
    gboolean in_bootloader;
    guint n_frames;
    guint32 write_hz, read_hz; /* as last used */

    guint32 pins;
    gboolean drives_sda, pulls_up, busy_high;
    guint32 word, n_bits;
    guint64 vpp_deadline;
    const guint8 *out;
    gsize out_size;
    GByteArray *in;
};

/* With a new fixture for @panel, which may be NULL. */
LutBoard *lut_test_board_new(const LutPanel *panel);
void lut_test_board_free(LutBoard *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutBoard, lut_test_board_free)

/* Lets the core run with no host traffic. */
void lut_test_board_idle(LutBoard *self, guint ms);
