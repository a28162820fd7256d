#include "devices/lut-usb.h"

#include "lut-config.h"

static const struct {
    const char *name, *advice;
} states[] = {
    [LUT_USB_READY] = {"ready", NULL},
    [LUT_USB_IN_USE] = {"in use", "close the editor, station or command that has it open"},
    [LUT_USB_NO_PERMISSION] = {"no permission",
                               "copy 60-lutc.rules to /etc/udev/rules.d, run `sudo udevadm control "
                               "--reload`, and plug the bridge in again; without a local login, "
                               "also join the group plugdev"},
    [LUT_USB_BOOTLOADER] = {"bootloader", "copy lutc-bridge.uf2 onto its drive, RPI-RP2"},
};

const char *lut_usb_state_name(LutUsbState state)
{
    return states[state].name;
}

const char *lut_usb_state_advice(LutUsbState state)
{
    return states[state].advice;
}

#if !LUT_HAVE_USB

static gboolean fail_without_usb(GError **error)
{
    return lut_fail(error, LUT_ERROR_LINK,
                    "this lutc was built without USB support; install libusb (libusb-1.0-0-dev) "
                    "and build with -Dusb=enabled, or use the emulator: -p emu");
}

GPtrArray *lut_usb_list(GError **error)
{
    fail_without_usb(error);
    return NULL;
}

LutLink *lut_usb_open(const char *port, guint wires, GError **error)
{
    fail_without_usb(error);
    return NULL;
}

gboolean lut_usb_enter_bootloader(const char *port, GError **error)
{
    return fail_without_usb(error);
}

#endif
