/* The real firmware image, running in rp2040js (pico/pico.js), wired to a fixture. */
#pragma once

#include "devices/lut-usb-session.h"
#include "tests/firmware-bridge/lut-test-fixture.h"

typedef struct LutTestPico LutTestPico;

struct LutTestPico {
    LutUsbPipe pipe; /* its bulk endpoints; freeing it does nothing */
    LutTestFixture *fixture;
    /* When the fixture interrupts a transfer, this is called, and the transfer then fails as if
     * the cable had been pulled. */
    void (*on_interrupt)(LutTestPico *self, gpointer data);
    gpointer data;

    GByteArray *descriptors; /* of the device and its configuration, as it gave them */
    char *product;
    guint n_round_trips;

    GSubprocess *node;
    GDataInputStream *output;
    char *line;
    const char *status, *text; /* of the last command: "ok", "stall", "timeout", "watchdog"... */
};

/* Why this machine cannot run the image, or NULL if it can. */
const char *lut_test_pico_missing(void);

/* Boots and enumerates, with a new fixture for @panel. */
LutTestPico *lut_test_pico_new(const LutPanel *panel);
void lut_test_pico_free(LutTestPico *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTestPico, lut_test_pico_free)

/* Does what a host does with a device that has appeared. */
void lut_test_pico_enumerate(LutTestPico *self);

/* Runs a command of pico.js, and returns its status. */
const char *lut_test_pico_do(LutTestPico *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns the data of a control transfer, or NULL if it failed. */
GByteArray *lut_test_pico_control(LutTestPico *self, guint8 type, guint8 request, guint16 value,
                                  guint16 index, guint16 length);
