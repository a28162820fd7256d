/* From the programmers that the user names to sockets. */
#include <string.h>

#include "app/station/lut-station-private.h"
#include "devices/lut-programmer.h"
#include "devices/lut-usb.h"
#include "formats/lut-file.h"

void lut_socket_free(LutSocket *self)
{
    lut_socket_close(self);
    g_string_free(self->trace, TRUE);
    g_free(self->spec);
    g_free(self->barcode);
    g_free(self);
}

static gboolean add_socket(LutStation *station, const char *name, const char *spec, GError **error)
{
    g_autofree char *tray = lut_programmer_option(spec, "tray");
    if (station->sockets->len == LUT_STATION_MAX_SOCKETS)
        return lut_fail(error, LUT_ERROR_INPUT, "a station has %d sockets at most",
                        LUT_STATION_MAX_SOCKETS);
    for (guint i = 0; i < station->sockets->len; i++)
        if (g_str_equal(((LutSocket *)station->sockets->pdata[i])->status.name, name))
            return lut_fail(error, LUT_ERROR_INPUT, "socket %s is named twice", name);
    LutSocket *self = g_new(LutSocket, 1);
    *self =
        (LutSocket){.station = station,
                    .index = station->sockets->len,
                    .spec = g_strdup(spec),
                    .one_panel = station->emulated && tray == NULL && station->config.open == NULL,
                    .tray = tray != NULL,
                    .trace = g_string_new(NULL),
                    .status.serial = LUT_NONE};
    g_strlcpy(self->status.name, name, sizeof(self->status.name));
    g_ptr_array_add(station->sockets, self);
    return TRUE;
}

static gboolean add_emulator(LutStation *station, const char *spec, GError **error)
{
    g_autofree char *file = lut_programmer_option(spec, "otp");
    for (guint i = 0; file != NULL && i < station->sockets->len; i++) {
        const LutSocket *socket = station->sockets->pdata[i];
        g_autofree char *other = lut_programmer_option(socket->spec, "otp");
        if (other != NULL && lut_file_is_same(file, other))
            return lut_fail(error, LUT_ERROR_INPUT, "%s: one chip cannot be in two sockets", file);
    }
    if (file != NULL && lut_file_is_same(file, station->config.db))
        return lut_fail(error, LUT_ERROR_INPUT, "%s: the database cannot be a chip too", file);
    g_autofree char *name = g_strdup_printf("emu%u", station->sockets->len + 1);
    return add_socket(station, name, spec, error);
}

static gboolean add_bridges(LutStation *station, const char *spec, GError **error)
{
    const LutJobContent *content = &station->config.job->content;
    g_autofree char *port = lut_programmer_option(spec, "port");
    /* A job that no bridge may burn is refused as such, with or without one. */
    if (!lut_burn_check_image(content->image, FALSE, content->steps.vpp_mv, error))
        return FALSE;
    if (port != NULL)
        return add_socket(station, port, spec, error);
    g_autoptr(GPtrArray) bridges = lut_usb_list(error);
    if (bridges == NULL)
        return FALSE;
    guint before = station->sockets->len;
    const char *joint = g_str_has_suffix(spec, ":") ? "" : strchr(spec, ':') != NULL ? "," : ":";
    for (guint i = 0; i < bridges->len; i++) {
        const LutUsbBridge *bridge = bridges->pdata[i];
        g_autofree char *own = g_strdup_printf("%s%sport=%s", spec, joint, bridge->port);
        if (bridge->state != LUT_USB_BOOTLOADER && !add_socket(station, bridge->port, own, error))
            return FALSE;
    }
    return station->sockets->len > before ||
           lut_fail(error, LUT_ERROR_LINK,
                    "no bridge is plugged in; `lutc devices` lists them, and -p emu:tray=N needs "
                    "none");
}

gboolean lut_socket_list_fill(LutStation *station, GError **error)
{
    const char *const *specs = station->config.programmers;
    if (specs == NULL || *specs == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "a station needs a socket: -p PROG is required");
    for (guint i = 0; specs[i] != NULL; i++) {
        const LutProgrammer *programmer = lut_programmer_find(specs[i], error);
        if (programmer == NULL)
            return FALSE;
        if (i > 0 && programmer->emulated != station->emulated)
            return lut_fail(error, LUT_ERROR_INPUT,
                            "emulated and real sockets cannot share a run: the operator could not "
                            "tell which panels were burned");
        station->emulated = programmer->emulated;
    }
    for (; *specs != NULL; specs++)
        if (!(station->emulated ? add_emulator : add_bridges)(station, *specs, error))
            return FALSE;
    return TRUE;
}
