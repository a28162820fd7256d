/* The only file that calls libusb. Each listing and each link has a context of its own, so that
 * no thread ever handles another's transfers. */
#include "devices/lut-usb.h"

#include <glib/gstdio.h>
#include <libusb.h>
#include <string.h>
#include <unistd.h>

#include "devices/lut-usb-link.h"
#include "lut-config.h"

#define BOOTLOADER_ID 0x2E8A0003
#define MAX_DEPTH 7

typedef struct {
    LutUsbBridge bridge;
    libusb_device *device;
} Found;

typedef struct {
    LutUsbPipe parent;
    libusb_context *context;
    libusb_device_handle *handle;
} Connection;

/* libusb 1.0.26 starts and stops its hot-plug thread with the first and the last context. */
static GMutex contexts_lock;

static void connection_free(Connection *self)
{
    if (self->handle != NULL) {
        libusb_release_interface(self->handle, LUT_WIRE_INTERFACE);
        libusb_close(self->handle);
    }
    g_mutex_lock(&contexts_lock);
    g_clear_pointer(&self->context, libusb_exit);
    g_mutex_unlock(&contexts_lock);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Connection, connection_free)

static gboolean check(int code, GError **error)
{
    if (code >= 0)
        return TRUE;
    g_set_error_literal(error, G_IO_ERROR,
                        code == LIBUSB_ERROR_NO_DEVICE ? G_IO_ERROR_CONNECTION_CLOSED
                                                       : G_IO_ERROR_FAILED,
                        libusb_strerror(code));
    return FALSE;
}

static gboolean pipe_send(LutUsbPipe *pipe, const guint8 *data, gsize size, guint timeout_ms,
                          GError **error)
{
    int sent = 0;
    return check(libusb_bulk_transfer(((Connection *)pipe)->handle, LUT_WIRE_ENDPOINT_OUT,
                                      (guint8 *)data, size, &sent, timeout_ms),
                 error);
}

static gboolean pipe_receive(LutUsbPipe *pipe, guint8 *data, gsize *size, guint timeout_ms,
                             GError **error)
{
    int received = 0;
    int code = libusb_bulk_transfer(((Connection *)pipe)->handle, LUT_WIRE_ENDPOINT_IN, data, *size,
                                    &received, timeout_ms);
    *size = received;
    return check(code, error);
}

/* Choosing the interface's setting again ends any halt and resets the data toggles. */
static gboolean pipe_resync(LutUsbPipe *pipe, GError **error)
{
    return check(
        libusb_set_interface_alt_setting(((Connection *)pipe)->handle, LUT_WIRE_INTERFACE, 0),
        error);
}

static void pipe_free(LutUsbPipe *pipe)
{
    connection_free((Connection *)pipe);
}

static Connection *connection_new(GError **error)
{
    g_autoptr(Connection) self = g_new0(Connection, 1);
    self->parent = (LutUsbPipe){pipe_send, pipe_receive, pipe_resync, pipe_free};
    g_mutex_lock(&contexts_lock);
    int code = libusb_init(&self->context);
    g_mutex_unlock(&contexts_lock);
    if (code == 0)
        return g_steal_pointer(&self);
    lut_fail(error, LUT_ERROR_LINK,
             "USB is not available here (%s); a container needs /dev/bus/usb passed in",
             libusb_strerror(code));
    return NULL;
}

static gboolean get_wanted_id(guint32 *id, GError **error)
{
    const char *text = g_getenv("LUTC_USB_ID");
    *id = (guint32)LUT_USB_VENDOR << 16 | LUT_USB_PRODUCT;
    if (text == NULL || *text == '\0')
        return TRUE;
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    guint64 vendor = 0, product = 0;
    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[0], 16, 0, G_MAXUINT16, &vendor, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 16, 0, G_MAXUINT16, &product, NULL))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "LUTC_USB_ID is \"%s\"; expected a USB id in hex, such as 1209:0001", text);
    *id = vendor << 16 | product;
    return TRUE;
}

static char *port_of(libusb_device *device)
{
    guint8 ports[MAX_DEPTH];
    int depth = libusb_get_port_numbers(device, ports, sizeof ports);
    GString *port = g_string_new(NULL);
    g_string_printf(port, "%u", libusb_get_bus_number(device));
    for (int i = 0; i < depth; i++)
        g_string_append_printf(port, "%c%u", i == 0 ? '-' : '.', ports[i]);
    return g_string_free(port, FALSE);
}

/* The id may be shared with other hobby devices. Linux knows the name without asking again. */
static gboolean is_other_product(const char *port)
{
    g_autofree char *path = g_strdup_printf("/sys/bus/usb/devices/%s/product", port);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *product = NULL;
    if (!g_file_get_contents(path, &product, NULL, NULL))
        return g_file_test(folder, G_FILE_TEST_IS_DIR);
    return !g_str_equal(g_strchomp(product), LUT_WIRE_PRODUCT);
}

/* Trying to claim the interface would tell too, but could make another program's claim fail. */
static LutUsbState state_of(libusb_device *device, const char *port)
{
    g_autofree char *node = g_strdup_printf("/dev/bus/usb/%03u/%03u", libusb_get_bus_number(device),
                                            libusb_get_device_address(device));
    g_autofree char *driver = g_strdup_printf("/sys/bus/usb/devices/%s:1.0/driver", port);
    if (g_access(node, F_OK) == 0 && g_access(node, R_OK | W_OK) != 0)
        return LUT_USB_NO_PERMISSION;
    return g_file_test(driver, G_FILE_TEST_IS_SYMLINK) ? LUT_USB_IN_USE : LUT_USB_READY;
}

static void found_free(gpointer data)
{
    Found *self = data;
    g_clear_pointer(&self->device, libusb_unref_device);
    g_free(self->bridge.port);
    g_free(self->bridge.firmware);
    g_free(self);
}

static void consider(libusb_device *device, guint32 wanted_id, GPtrArray *list)
{
    struct libusb_device_descriptor descriptor;
    libusb_get_device_descriptor(device, &descriptor);
    guint32 id = (guint32)descriptor.idVendor << 16 | descriptor.idProduct;
    g_autofree char *port = port_of(device);
    if (id != BOOTLOADER_ID && (id != wanted_id || is_other_product(port)))
        return;
    Found *found = g_new0(Found, 1);
    found->bridge.state = id == BOOTLOADER_ID ? LUT_USB_BOOTLOADER : state_of(device, port);
    if (id != BOOTLOADER_ID)
        found->bridge.firmware = lut_usb_version_to_string(descriptor.bcdDevice);
    found->bridge.port = g_steal_pointer(&port);
    found->device = libusb_ref_device(device);
    g_ptr_array_add(list, found);
}

/* By number, so that port 10 follows port 9. */
static gint compare_ports(gconstpointer first, gconstpointer second)
{
    libusb_device *devices[] = {(*(Found *const *)first)->device,
                                (*(Found *const *)second)->device};
    guint8 paths[2][1 + MAX_DEPTH] = {{0}};
    for (guint i = 0; i < 2; i++) {
        paths[i][0] = libusb_get_bus_number(devices[i]);
        libusb_get_port_numbers(devices[i], paths[i] + 1, MAX_DEPTH);
    }
    return memcmp(paths[0], paths[1], sizeof paths[0]);
}

static GPtrArray *scan(Connection *self, GError **error)
{
    guint32 id;
    if (!get_wanted_id(&id, error))
        return NULL;
    libusb_device **devices = NULL;
    gssize count = libusb_get_device_list(self->context, &devices);
    if (count < 0) {
        lut_fail(error, LUT_ERROR_LINK, "cannot list the USB devices: %s", libusb_strerror(count));
        return NULL;
    }
    GPtrArray *list = g_ptr_array_new_with_free_func(found_free);
    for (gssize i = 0; i < count; i++)
        consider(devices[i], id, list);
    libusb_free_device_list(devices, TRUE);
    g_ptr_array_sort(list, compare_ports);
    return list;
}

GPtrArray *lut_usb_list(GError **error)
{
    g_autoptr(Connection) connection = connection_new(error);
    GPtrArray *list = connection != NULL ? scan(connection, error) : NULL;
    for (guint i = 0; list != NULL && i < list->len; i++)
        g_clear_pointer(&((Found *)list->pdata[i])->device, libusb_unref_device);
    return list;
}

static gboolean fail_in_state(const char *port, LutUsbState state, GError **error)
{
    return lut_fail(error, LUT_ERROR_LINK, "cannot open the bridge at port %s (%s): %s", port,
                    lut_usb_state_name(state), lut_usb_state_advice(state));
}

static Found *choose(GPtrArray *list, const char *port, GError **error)
{
    g_autoptr(GString) ports = g_string_new(NULL);
    Found *only = list->len > 0 ? list->pdata[0] : NULL;
    guint n_bridges = 0;
    for (guint i = 0; i < list->len; i++) {
        Found *found = list->pdata[i];
        if (g_strcmp0(found->bridge.port, port) == 0)
            return found;
        if (found->bridge.state == LUT_USB_BOOTLOADER)
            continue;
        g_string_append_printf(ports, "%s%s", n_bridges++ > 0 ? ", " : "", found->bridge.port);
        only = found;
    }
    if (port == NULL && only != NULL && n_bridges <= 1)
        return only;
    if (n_bridges == 0)
        lut_fail(error, LUT_ERROR_LINK,
                 "no bridge found; plug in a Raspberry Pi Pico that runs lutc-bridge.uf2, with a "
                 "cable that carries data, or use the emulator: -p emu");
    else if (port != NULL)
        lut_fail(error, LUT_ERROR_LINK, "no bridge at port %s; found %s", port, ports->str);
    else
        lut_fail(error, LUT_ERROR_INPUT, "%u bridges found (%s); choose one, as in -p usb:port=%s",
                 n_bridges, ports->str, only->bridge.port);
    return NULL;
}

static gboolean claim(Connection *self, const Found *found, GError **error)
{
    const char *port = found->bridge.port;
    if (found->bridge.state == LUT_USB_BOOTLOADER)
        return fail_in_state(port, LUT_USB_BOOTLOADER, error);
    int code = libusb_open(found->device, &self->handle);
    if (code == 0)
        code = libusb_claim_interface(self->handle, LUT_WIRE_INTERFACE);
    if (code == LIBUSB_ERROR_ACCESS || code == LIBUSB_ERROR_BUSY)
        return fail_in_state(
            port, code == LIBUSB_ERROR_BUSY ? LUT_USB_IN_USE : LUT_USB_NO_PERMISSION, error);
    return code == 0 || lut_fail(error, LUT_ERROR_LINK, "cannot open the bridge at port %s: %s",
                                 port, libusb_strerror(code));
}

static LutUsbPipe *open_pipe(const char *port, char **chosen, GError **error)
{
    g_autoptr(Connection) self = connection_new(error);
    g_autoptr(GPtrArray) list = self != NULL ? scan(self, error) : NULL;
    const Found *found = list != NULL ? choose(list, port, error) : NULL;
    if (found == NULL || !claim(self, found, error))
        return NULL;
    *chosen = g_strdup(found->bridge.port);
    return &g_steal_pointer(&self)->parent;
}

LutLink *lut_usb_open(const char *port, guint wires, GError **error)
{
    g_return_val_if_fail(wires == 3 || wires == 4, NULL);
    g_autofree char *chosen = NULL;
    LutUsbPipe *pipe = open_pipe(port, &chosen, error);
    return pipe != NULL ? lut_usb_link_new(pipe, chosen, wires, error) : NULL;
}

gboolean lut_usb_enter_bootloader(const char *port, GError **error)
{
    g_autofree char *chosen = NULL;
    LutUsbPipe *pipe = open_pipe(port, &chosen, error);
    g_autoptr(LutUsbSession) session =
        pipe != NULL ? lut_usb_session_new(pipe, chosen, error) : NULL;
    return session != NULL && lut_usb_session_enter_bootloader(session, error);
}
