#include "devices/lut-programmer.h"
#include "devices/lut-usb.h"

static LutLink *open_bridge(GHashTable *options, const LutPanel *panel, GError **error)
{
    gint wires = 4;
    if (!lut_programmer_int(options, "wires", 3, 4, &wires, error))
        return NULL;
    return lut_usb_open(g_hash_table_lookup(options, "port"), wires, error);
}

const LutProgrammer lut_programmer_usb = {
    .name = "usb",
    .keys = (const char *const[]){"port", "wires", NULL},
    .open = open_bridge,
};
