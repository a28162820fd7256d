/* A known panel at the end of a link: the steps that reading, burning and refreshing share. */
#pragma once

#include "devices/lut-link.h"
#include "lib/lut-panel.h"

/* No datasheet bounds reset, power-on or power-off; drivers see a few hundred milliseconds. */
#define LUT_DEVICE_TIMEOUT_MS 5000

/* Called on the working thread. @step is a short phrase, such as "verifying bank 0". */
typedef void (*LutProgressFunc)(const char *step, guint percent, gpointer data);

/* Plain data that borrows all it points to. Only the link and the panel are required. */
typedef struct {
    LutLink *link;
    const LutPanel *panel;
    GCancellable *cancellable;
    LutProgressFunc progress;
    gpointer progress_data;
    guint reset_low_ms; /* 0: the panel's own; some adapter boards need 2 */
} LutDevice;

void lut_device_progress(const LutDevice *self, guint percent, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Fails with LUT_ERROR_CANCELLED if the user has asked to stop. */
gboolean lut_device_check_cancelled(const LutDevice *self, GError **error);

/* Sets the clocks, switches the supply on, resets the chip and waits for it. */
gboolean lut_device_reset(const LutDevice *self, GError **error);

/* Sends the command with @mnemonic, which must exist, and its fixed data. */
gboolean lut_device_command(const LutDevice *self, const char *mnemonic, GError **error);

/* Sends a LutCommand list, with its waits. */
gboolean lut_device_send(const LutDevice *self, const GPtrArray *commands, GError **error);

/* Waits for BUSY after @what, such as "power-on"; a timeout is a LUT_ERROR_LINK that says so.
 * @result may be NULL. */
gboolean lut_device_wait(const LutDevice *self, const char *what, guint timeout_ms, LutWait *result,
                         GError **error);

/* Reads @reg, at its full length, into its place in @registers. */
gboolean lut_device_read(const LutDevice *self, const LutRegister *reg, LutRegisters *registers,
                         GError **error);

/* Whether any controller answers. Quick enough to poll; leaves the supply off. */
gboolean lut_device_detect(const LutDevice *self, gboolean *present, GError **error);

/* Resets the chip, and requires a register to read as neither 00 nor FF and any identity to be
 * right. It raises no voltage. Errors are LUT_ERROR_LINK. */
gboolean lut_device_identify(const LutDevice *self, GError **error);

/* Sends the panel's set-up and switches the drive voltages on, or switches them off; each waits
 * for the chip. @result may be NULL. */
gboolean lut_device_start_booster(const LutDevice *self, LutWait *result, GError **error);
gboolean lut_device_stop_booster(const LutDevice *self, GError **error);

/* Proves the link: lut_device_identify(), and then BUSY must move while the booster goes on and
 * off. A missing panel reads as all FF, exactly like a blank one, so this precedes every use of
 * the OTP. */
gboolean lut_device_prove(const LutDevice *self, GError **error);

/* Resets the chip out of whatever it was doing and switches the supply off, as far as the link
 * still allows. */
void lut_device_release(const LutDevice *self);
