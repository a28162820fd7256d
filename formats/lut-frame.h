/* A picture's pixel codes as the commands that show it. */
#pragma once

#include "lib/lut-panel.h"
#include "lib/lut-picture.h"

/* The LutCommand list that sends the planes and starts a refresh, which the caller awaits.
 * @codes, from lut-planes.h, cover the whole panel. @window has a width of 0, or is one that the
 * controller can take. With @has_old, the SRAM outside a window gets the old plane too. */
GPtrArray *lut_frame_commands(const LutPanel *panel, const guint8 *codes, LutRect window,
                              gboolean has_old);
