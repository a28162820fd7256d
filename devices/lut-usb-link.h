/* Link operations as batches in the bridge's protocol. Those without results wait in a queue,
 * and travel in one frame with the next that has some. */
#pragma once

#include "devices/lut-link.h"
#include "devices/lut-usb-session.h"

/* Takes over @pipe. Fails if the bridge does not answer or its firmware does not fit. */
LutLink *lut_usb_link_new(LutUsbPipe *pipe, const char *port, guint wires, GError **error);

/* How the bridge behind @link greeted us, or NULL if @link leads to no bridge. */
const LutWireHello *lut_usb_link_get_hello(LutLink *link);
