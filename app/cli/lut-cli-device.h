/* The device of a command: -p, --trace, progress and Ctrl-C. */
#pragma once

#include "app/cli/lut-cli.h"
#include "devices/lut-device.h"

// clang-format off
#define LUT_OPTIONS_DEVICE                                                                         \
    {"programmer", 'p', "PROG", "usb[:port=1-2.3][,wires=3] or emu[:otp=FILE][,screen=PNG]...",    \
     LUT_OPTION_REQUIRED},                                                                         \
    {"trace", 0, "FILE", "Write every operation on the link to FILE"},                             \
    {"reset-ms", 0, "MS", "How long to hold reset low; some adapter boards need 2"}
// clang-format on

typedef gboolean (*LutCliDeviceFunc)(LutCli *cli, LutDevice *device, gpointer data, GError **error);

/* Opens the programmer for @panel, calls @func, closes the link and writes the trace, on failure
 * too. Unless @may_burn, the link blocks VPP and the program opcodes. Ctrl-C cancels the device's
 * GCancellable in place of ending the program. */
gboolean lut_cli_with_device(LutCli *cli, const LutPanel *panel, gboolean may_burn,
                             LutCliDeviceFunc func, gpointer data, GError **error);

/* Warns of what an emulated chip has seen, and adds it to `violations` in the result.
 * lut_cli_with_device() does this by itself. */
void lut_cli_show_violations(LutCli *cli, LutLink *link);

/* From now on SIGINT, SIGTERM and SIGHUP cancel the result, which is never freed. */
GCancellable *lut_cli_catch_signals(void);

/* Asks on the terminal for @word to be typed. Fails with LUT_ERROR_REFUSED where there is no
 * terminal, and LUT_ERROR_CANCELLED on any other answer. */
gboolean lut_cli_confirm(const char *word, GCancellable *cancellable, GError **error);
