/* Linux's USB file system as libusb sees it, made with umockdev. The program must run under
 * umockdev-wrapper. While a bus exists, it and its children see this bus and no other. */
#pragma once

#include "devices/lut-usb-session.h"

typedef struct LutTestBus LutTestBus;

typedef struct {
    LutTestBus *bus;
    LutUsbPipe *pipe; /* called from umockdev's thread */
    char *syspath;
    char *node;       /* its file, outside the mock's view */
    gboolean is_gone; /* by itself once the pipe has closed */
    gpointer claimant;
    GObject *handler;
} LutTestUsbDevice;

/* Bus 1, with a hub at port 1-2. */
LutTestBus *lut_test_bus_new(void);
void lut_test_bus_free(LutTestBus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTestBus, lut_test_bus_free)

/* Adds a device at @port of the hub. It belongs to the bus; @pipe does not. */
LutTestUsbDevice *lut_test_bus_plug(LutTestBus *self, guint port, const GByteArray *descriptors,
                                    const char *product, LutUsbPipe *pipe);
void lut_test_bus_unplug(LutTestUsbDevice *device);

/* Does what the kernel does once a program that had the device open has died. */
void lut_test_bus_forget_host(LutTestUsbDevice *device);

/* Lets the current test kill a host in the middle of a request. */
void lut_test_bus_expect_dead_host(void);
