/* One socket, to be read from across a bench: its state is a word, a symbol and a colour. All is
 * drawn in proportion to the tile, so that one socket fills a screen and sixteen share it. */
#pragma once

#include <gtk/gtk.h>

#include "app/station/lut-station.h"

/* The width of its content over the height. */
#define LUT_SOCKET_TILE_ASPECT 2.0

#define LUT_TYPE_SOCKET_TILE (lut_socket_tile_get_type())
G_DECLARE_FINAL_TYPE(LutSocketTile, lut_socket_tile, LUT, SOCKET_TILE, GtkWidget)

/* @number counts from 1. */
LutSocketTile *lut_socket_tile_new(guint number);

/* @hint is static. */
void lut_socket_tile_show(LutSocketTile *self, const LutSocketStatus *status, const char *hint);

/* All that it says, as a screen reader gets it. */
const char *lut_socket_tile_text(LutSocketTile *self);
