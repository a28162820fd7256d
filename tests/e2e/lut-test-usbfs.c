#include "tests/e2e/lut-test-usbfs.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <umockdev.h>
#include <unistd.h>

/* In virtual time. Past it, the transfer stays open until libusb gives up in real time. */
#define TRANSFER_MS 10000
#define HUB_DESCRIPTORS                                                                            \
    "12010002090000406B1D0200000100000001"                                                         \
    "09021900010100E0000904000001090000000705810304000C"

struct LutTestBus {
    UMockdevTestbed *testbed;
    GPtrArray *devices;
    guint last_address;
};

/* Held while umockdev's thread serves a request. */
static GMutex ioctl_lock;

/* The transfers of one open file. */
typedef struct {
    UMockdevIoctlData *pending, *done;
} Transfers;

static void transfers_free(gpointer data)
{
    Transfers *self = data;
    g_clear_object(&self->pending);
    g_clear_object(&self->done);
    g_free(self);
}

static Transfers *transfers_of(UMockdevIoctlClient *client)
{
    if (g_object_get_data(G_OBJECT(client), "transfers") == NULL)
        g_object_set_data_full(G_OBJECT(client), "transfers", g_new0(Transfers, 1), transfers_free);
    return g_object_get_data(G_OBJECT(client), "transfers");
}

static UMockdevIoctlData *resolve(UMockdevIoctlClient *client, gsize size)
{
    return umockdev_ioctl_data_resolve(umockdev_ioctl_client_get_arg(client), 0, size, NULL);
}

static void set_claimant(LutTestUsbDevice *self, gpointer client)
{
    g_autofree char *root = umockdev_testbed_get_root_dir(self->bus->testbed);
    g_autofree char *name = g_path_get_basename(self->syspath);
    g_autofree char *folder = g_strdup_printf("%s/sys/bus/usb/devices/%s:1.0", root, name);
    g_autofree char *driver = g_build_filename(folder, "driver", NULL);
    self->claimant = client;
    g_mkdir(folder, 0755);
    if (client != NULL)
        g_assert_cmpint(symlink("usbfs", driver), ==, 0);
    else
        g_remove(driver);
}

static int errno_of(LutTestUsbDevice *self, const GError *error)
{
    self->is_gone |= g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED);
    return error == NULL ? 0 : self->is_gone ? ENODEV : EPIPE;
}

static int submit(LutTestUsbDevice *self, UMockdevIoctlClient *client)
{
    g_autoptr(GError) error = NULL;
    Transfers *transfers = transfers_of(client);
    UMockdevIoctlData *data = resolve(client, sizeof(struct usbdevfs_urb));
    struct usbdevfs_urb *urb = (struct usbdevfs_urb *)data->data;
    gsize size = urb->buffer_length;
    g_autoptr(UMockdevIoctlData) buffer =
        umockdev_ioctl_data_resolve(data, G_STRUCT_OFFSET(struct usbdevfs_urb, buffer), size, NULL);
    g_assert_true(self->claimant == client && urb->type == USBDEVFS_URB_TYPE_BULK);
    g_assert_true(transfers->pending == NULL && transfers->done == NULL);

    if (urb->endpoint == 0x82)
        self->pipe->receive(self->pipe, buffer->data, &size, TRANSFER_MS, &error);
    else if (urb->endpoint == 0x01)
        self->pipe->send(self->pipe, buffer->data, size, TRANSFER_MS, &error);
    else
        g_assert_not_reached();
    urb->status = -errno_of(self, error);
    urb->actual_length = error == NULL ? size : 0;
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT))
        transfers->pending = data;
    else
        transfers->done = data;
    return 0;
}

static int reap(UMockdevIoctlClient *client)
{
    g_autoptr(UMockdevIoctlData) done = g_steal_pointer(&transfers_of(client)->done);
    if (done == NULL) {
        /* The mock's file is always ready, so libusb would spin. */
        g_usleep(20000);
        return EAGAIN;
    }
    g_autoptr(UMockdevIoctlData) pointer = resolve(client, sizeof(gpointer));
    umockdev_ioctl_data_set_ptr(pointer, 0, done);
    return 0;
}

static int discard(UMockdevIoctlClient *client)
{
    Transfers *transfers = transfers_of(client);
    if (transfers->pending == NULL)
        return EINVAL;
    transfers->done = g_steal_pointer(&transfers->pending);
    ((struct usbdevfs_urb *)transfers->done->data)->status = -ENOENT;
    return 0;
}

static int dispatch(LutTestUsbDevice *self, UMockdevIoctlClient *client)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UMockdevIoctlData) capabilities = NULL;
    gulong request = umockdev_ioctl_client_get_request(client);
    if (self->is_gone && request != USBDEVFS_REAPURBNDELAY)
        return ENODEV;
    switch (request) {
    case USBDEVFS_GET_CAPABILITIES:
        capabilities = resolve(client, sizeof(guint32));
        *(guint32 *)capabilities->data = USBDEVFS_CAP_NO_PACKET_SIZE_LIM;
        return 0;
    case USBDEVFS_CLAIMINTERFACE:
        if (self->claimant != NULL)
            return EBUSY;
        set_claimant(self, client);
        return 0;
    case USBDEVFS_RELEASEINTERFACE:
        set_claimant(self, NULL);
        return 0;
    case USBDEVFS_SETINTERFACE:
        self->pipe->resync(self->pipe, &error);
        return errno_of(self, error);
    case USBDEVFS_SUBMITURB:
        return submit(self, client);
    case USBDEVFS_REAPURBNDELAY:
        return reap(client);
    case USBDEVFS_DISCARDURB:
        return discard(client);
    default:
        return ENOTTY;
    }
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer self)
{
    g_mutex_lock(&ioctl_lock);
    int code = dispatch(self, client);
    g_mutex_unlock(&ioctl_lock);
    umockdev_ioctl_client_complete(client, code != 0 ? -1 : 0, code);
    return TRUE;
}

/* Returns the name of the device's file. */
static char *add_device(LutTestBus *self, const char *path, const char *descriptors,
                        const char *product)
{
    g_autoptr(GError) error = NULL;
    guint address = ++self->last_address;
    char *node = g_strdup_printf("/dev/bus/usb/001/%03u", address);
    g_autofree char *record = g_strdup_printf(
        "P: %s\nN: %s=%s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n"
        "E: BUSNUM=001\nE: DEVNUM=%03u\nA: busnum=1\\n\nA: devnum=%u\\n\nA: speed=12\\n\n"
        "A: bConfigurationValue=1\\n\nA: product=%s\\n\nH: descriptors=%s\n",
        path, node + strlen("/dev/"), descriptors, node, address, address, product, descriptors);
    umockdev_testbed_add_from_string(self->testbed, record, &error);
    g_assert_no_error(error);
    return node;
}

static void device_free(gpointer data)
{
    LutTestUsbDevice *self = data;
    g_object_unref(self->handler);
    g_free(self->syspath);
    g_free(self->node);
    g_free(self);
}

static void ignore_message(const char *domain, GLogLevelFlags level, const char *text,
                           gpointer data)
{
}

/* umockdev's remark on a host that died while it waited for an answer. */
static gboolean is_other_message(const char *domain, GLogLevelFlags level, const char *text,
                                 gpointer data)
{
    return !g_str_has_suffix(text, "Destroying IoctlClient with open stream!");
}

static void show_other_message(const char *domain, GLogLevelFlags level, const char *text,
                               gpointer data)
{
    if (is_other_message(domain, level, text, data))
        g_log_default_handler(domain, level, text, data);
}

void lut_test_bus_expect_dead_host(void)
{
    g_log_set_handler(NULL, G_LOG_LEVEL_CRITICAL | G_LOG_FLAG_FATAL, show_other_message, NULL);
    g_test_log_set_fatal_handler(is_other_message, NULL);
}

LutTestBus *lut_test_bus_new(void)
{
    /* umockdev narrates every step, in no log domain of its own. */
    g_log_set_handler(NULL, G_LOG_LEVEL_DEBUG, ignore_message, NULL);
    LutTestBus *self = g_new0(LutTestBus, 1);
    self->testbed = umockdev_testbed_new();
    /* Without the wrapper, the tests would reach whatever is really plugged in. */
    g_assert_true(umockdev_in_mock_environment());
    self->devices = g_ptr_array_new_with_free_func(device_free);
    g_free(add_device(self, "/devices/usb1", HUB_DESCRIPTORS, "root hub"));
    g_free(add_device(self, "/devices/usb1/1-2", HUB_DESCRIPTORS, "hub"));
    return self;
}

void lut_test_bus_free(LutTestBus *self)
{
    g_object_unref(self->testbed);
    g_ptr_array_unref(self->devices);
    g_free(self);
}

LutTestUsbDevice *lut_test_bus_plug(LutTestBus *self, guint port, const GByteArray *descriptors,
                                    const char *product, LutUsbPipe *pipe)
{
    g_autoptr(GString) hex = g_string_new(NULL);
    for (guint i = 0; i < descriptors->len; i++)
        g_string_append_printf(hex, "%02X", descriptors->data[i]);
    g_autofree char *path = g_strdup_printf("/devices/usb1/1-2/1-2.%u", port);
    g_autofree char *node = add_device(self, path, hex->str, product);
    g_autofree char *root = umockdev_testbed_get_root_dir(self->testbed);

    LutTestUsbDevice *device = g_new(LutTestUsbDevice, 1);
    *device = (LutTestUsbDevice){self, pipe, g_strconcat("/sys", path, NULL),
                                 g_strconcat(root, node, NULL),
                                 .handler = G_OBJECT(umockdev_ioctl_base_new())};
    g_ptr_array_add(self->devices, device);
    g_signal_connect(device->handler, "handle-ioctl", G_CALLBACK(on_ioctl), device);
    g_assert_true(umockdev_testbed_attach_ioctl(self->testbed, node,
                                                UMOCKDEV_IOCTL_BASE(device->handler), NULL));
    return device;
}

void lut_test_bus_unplug(LutTestUsbDevice *device)
{
    device->is_gone = TRUE;
    set_claimant(device, NULL);
    umockdev_testbed_remove_device(device->bus->testbed, device->syspath);
}

void lut_test_bus_forget_host(LutTestUsbDevice *device)
{
    g_mutex_lock(&ioctl_lock);
    device->is_gone = FALSE;
    set_claimant(device, NULL);
    g_mutex_unlock(&ioctl_lock);
}
