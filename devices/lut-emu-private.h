/* What the files of the emulator's link share. */
#pragma once

#include "devices/lut-emu.h"

/* The socket: which chip is in it, its files, and the operator with the tray. */
typedef struct {
    const LutPanel *panel;
    LutChipOptions chip_options;
    gint celsius;
    char *otp_path, *screen_path; /* or NULL */
    guint tray;                   /* how many panels; 0: one, which stays */
    LutEmuLeaveFunc on_leave;
    gpointer on_leave_data;

    LutChip *chip; /* NULL while empty */
    guint number;
    guint8 *saved_otp;
    guint saved_refreshes;
    GPtrArray *violations; /* of the chips that have left */
    LutLight light;
    gboolean supply, pressed, handled, seen_empty;
} LutEmuSocket;

/* Takes over what @socket holds. */
LutLink *lut_emu_new_for_socket(const LutEmuSocket *socket, gboolean realtime);

/* Puts the next panel in. */
gboolean lut_emu_socket_feed(LutEmuSocket *self, GError **error);

/* What the operator and the files make of @op, which has just run. */
gboolean lut_emu_socket_follow(LutEmuSocket *self, LutOp *op, GError **error);

GStrv lut_emu_socket_violations(const LutEmuSocket *self);
void lut_emu_socket_clear(LutEmuSocket *self);
