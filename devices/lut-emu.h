/* The emulator's link: a fixture with one socket, and a LutChip in it. Its time is virtual, and
 * passes by bytes at the SPI clock and by waits. Links share nothing, so each may have a thread.
 *
 * Every function here takes the link itself or a decorator around it. */
#pragma once

#include "devices/lut-chip.h"
#include "devices/lut-programmer.h"

#define LUT_EMU_SCREEN_COMMENT "Emulated by lutc, and uncalibrated: not a picture of a real panel"

/* emu[:otp=FILE][,screen=PNG][,temp=C][,fault=...][,tray=N]...; see docs/emulator.md. */
extern const LutProgrammer lut_programmer_emu;

/* A link with @chip in its socket, which it shares with the caller. The chip stays as the last
 * link left it, as it would in a fixture that is plugged in again. */
LutLink *lut_emu_new(LutChip *chip);

/* The chip in the socket. NULL if a tray has left it empty, or if @link is not the emulator. */
LutChip *lut_emu_chip(LutLink *link);

/* The virtual time since the link was opened, in nanoseconds. */
guint64 lut_emu_now(LutLink *link);

/* The violations of every chip that has been in the socket. Empty if @link is not the emulator. */
GStrv lut_emu_violations(LutLink *link);

/* What the fixture's VPP supply gives; 0 is none. It starts at the controller's own level. */
void lut_emu_set_vpp(LutLink *link, guint mv);

/* Ends the next pulse once @percent of its burn is done: VPP goes, and with @power the panel's
 * supply too. */
void lut_emu_cut_pulse(LutLink *link, guint percent, gboolean power);

/* A tray. The operator takes the panel out once the fixture shows PASS or FAIL. When the socket
 * has been seen empty, by a read and then the supply going off or the fixture being polled, the
 * next blank panel goes in and the button is pressed. After the last, the fixture is exhausted. */

/* Which panel is in the socket, or was last; from 1. */
guint lut_emu_panel_number(LutLink *link);

/* Called on the link's thread with each chip as it leaves, and the light that sent it away. */
typedef void (*LutEmuLeaveFunc)(LutChip *chip, guint number, LutLight light, gpointer data);
void lut_emu_on_leave(LutLink *link, LutEmuLeaveFunc func, gpointer data);
