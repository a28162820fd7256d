/* Finding and opening USB bridges. Every function may be called from any thread, and links to
 * different bridges may be used at the same time. In a build without libusb, each one fails with
 * a message that says so. The environment variable LUTC_USB_ID (VVVV:PPPP) replaces the USB id
 * that is looked for. */
#pragma once

#include "devices/lut-link.h"

typedef enum {
    LUT_USB_READY,
    LUT_USB_IN_USE,        /* by another program, or by this one */
    LUT_USB_NO_PERMISSION, /* the udev rule is missing */
    LUT_USB_BOOTLOADER,    /* an RP2040 that waits for firmware; it cannot be opened */
} LutUsbState;

typedef struct {
    char *port;     /* the bus and the ports that lead to it, such as "1-2.3" */
    char *firmware; /* such as "0.1.0"; NULL in the bootloader */
    LutUsbState state;
} LutUsbBridge;

/* "ready", "in use", "no permission" or "bootloader". */
const char *lut_usb_state_name(LutUsbState state);
/* What to do about a bridge in this state; NULL for one that is ready. */
const char *lut_usb_state_advice(LutUsbState state);

/* A GPtrArray of LutUsbBridge, in the order of their ports. Nothing is opened and nothing is
 * sent, so this may be polled. Outside Linux, a bridge that is in use shows as ready. */
GPtrArray *lut_usb_list(GError **error);

/* Opens the bridge at @port, or with NULL the only one, for SPI of 3 or 4 @wires. The panel is
 * off at first, and again when the link is freed. The link's name is "usb:port=PORT". */
LutLink *lut_usb_open(const char *port, guint wires, GError **error);

/* Restarts a bridge of any firmware version as the drive that takes a UF2 file. */
gboolean lut_usb_enter_bootloader(const char *port, GError **error);
