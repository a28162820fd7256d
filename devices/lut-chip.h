/* An emulated controller on its glass. It sees only what a chip sees: its supply, the reset pin,
 * bytes, VPP and time. What it does comes from the panel's profile; docs/emulator.md lists what
 * it assumes where the datasheets are silent. One thread uses a chip at a time. */
#pragma once

#include "lib/lut-panel.h"
#include "lib/lut-picture.h"

#define LUT_CHIP_NEVER G_MAXUINT64
#define LUT_NS_PER_MS G_GUINT64_CONSTANT(1000000)
/* What the chip sends as a dummy byte: neither blank nor a check code. */
#define LUT_CHIP_DUMMY 0x3C
/* How long a burn takes; no datasheet says. */
#define LUT_CHIP_BURN_MS 200
/* The VPP at which a controller burns if its profile has none. */
#define LUT_CHIP_VPP_MV 7750

/* What one panel is like, where its profile does not say. All zero is a sound panel. */
typedef struct {
    guint32 seed;      /* decides its VCOM, its SRAM after reset, and the order bits burn in */
    gint vcom_mv;      /* what a VCOM measurement finds; 0: by the seed */
    gboolean no_dummy; /* where the profile does not know whether ROTP starts with one */
    gboolean busy_after_burn; /* BUSY stays high during a burn, and falls briefly when it ends */
} LutChipOptions;

typedef struct LutChip LutChip;

/* A blank chip at 25 C, with its supply off and its reset pin high. @options may be NULL. Chips
 * are counted: free() drops one reference. */
LutChip *lut_chip_new(const LutPanel *panel, const LutChipOptions *options);
LutChip *lut_chip_ref(LutChip *self);
void lut_chip_free(LutChip *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutChip, lut_chip_free)

const LutPanel *lut_chip_panel(const LutChip *self);

/* Pins. None of these takes any time. */

void lut_chip_set_supply(LutChip *self, gboolean on);
void lut_chip_set_reset(LutChip *self, gboolean high);
void lut_chip_set_vpp(LutChip *self, guint mv);
void lut_chip_command(LutChip *self, guint8 opcode);
void lut_chip_data(LutChip *self, guint8 byte);
/* The next byte of the last command's answer; FF where the chip does not drive the line. */
guint8 lut_chip_read(LutChip *self);
/* Whether the chip is answering a command, so that the next byte is its own to drive. */
gboolean lut_chip_is_answering(const LutChip *self);
/* Whether BUSY is low. */
gboolean lut_chip_is_busy(const LutChip *self);

/* Virtual time, in nanoseconds since the chip was made. */

guint64 lut_chip_now(const LutChip *self);
void lut_chip_advance(LutChip *self, guint64 ns);
/* When BUSY is next high: now if it is high, LUT_CHIP_NEVER if it is stuck. */
guint64 lut_chip_ready_at(const LutChip *self);
/* Whether BUSY was low at some time since the last opcode or reset. */
gboolean lut_chip_was_busy(const LutChip *self);

/* The world around the chip, and what can be wrong with it. */

void lut_chip_set_celsius(LutChip *self, gint celsius);

typedef enum {
    LUT_DEFECT_ABSENT = 1 << 0, /* no contact: BUSY floats high, and reads are FF */
    LUT_DEFECT_STUCK_BUSY = 1 << 1,
    LUT_DEFECT_BROKEN_GLASS = 1 << 2,
} LutDefect;

void lut_chip_set_defect(LutChip *self, LutDefect defect, gboolean present);

/* Makes a bit take only at the @pulses-th whole pulse that tries it; with G_MAXUINT, never. With
 * an @address of LUT_UNSET, @bit seeds a choice among the bits that the next pulse tries. */
void lut_chip_weaken_bit(LutChip *self, gint address, guint bit, guint pulses);

/* What no pin shows, for tests and front ends. */

/* The programming.size bytes of the OTP, which the caller may change. */
guint8 *lut_chip_otp(LutChip *self);
/* How many times a program opcode has started a burn. */
guint lut_chip_n_burns(const LutChip *self);
guint lut_chip_vpp_mv(const LutChip *self);
gboolean lut_chip_has_supply(const LutChip *self);
/* Whether the high voltages are on, between PON and POF. */
gboolean lut_chip_booster_is_on(const LutChip *self);
/* The panel's own VCOM. */
gint lut_chip_vcom_mv(const LutChip *self);

/* What the host did that the datasheet forbids, as text; each once, and at most 64. */
const GPtrArray *lut_chip_violations(const LutChip *self);

typedef struct {
    gboolean ran;     /* FALSE: there was no waveform to run, as with no valid bank */
    gboolean unknown; /* a waveform that no source describes: the screen is only the data */
    LutSource source;
    gint celsius;
    gint bank, range; /* from OTP, else -1; the range is the one that the temperature chose */
    guint backup;     /* the slot that stood in for the range, or 0 */
    guint frames;
    guint64 duration_us;
    LutRect window;
} LutChipRefresh;

/* What the last refresh command ran, or NULL if there has been none. */
const LutChipRefresh *lut_chip_last_refresh(const LutChip *self);

/* How many refreshes have run to their end. */
guint lut_chip_n_refreshes(const LutChip *self);

/* What the glass shows, uncalibrated. It is white before the first refresh. */
LutPicture *lut_chip_screen(const LutChip *self);
