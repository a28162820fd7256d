/* What the files of the emulated controller share. */
#pragma once

#include "devices/lut-chip-glass.h"
#include "devices/lut-chip.h"

/* What a command does. Any function may be NULL. */
typedef struct {
    const char *mnemonic;
    /* Runs once the opcode and as many bytes as the profile gives the command have come. */
    void (*run)(LutChip *self);
    /* Takes each byte after those. */
    void (*stream)(LutChip *self, guint index, guint8 byte);
    /* Gives the answer, in place of the register's bytes. */
    guint8 (*answer)(LutChip *self, guint index);
} LutChipCommand;

typedef struct {
    gint address; /* LUT_UNSET until a pulse places it */
    guint bit;
    guint pulses; /* still needed */
} LutChipWeakBit;

/* All that a reset forgets, the registers and the planes aside. */
typedef struct {
    const LutRegister *reg; /* the command in progress; NULL while bytes are ignored */
    gboolean ignoring;      /* the command was refused, and that has been reported */
    guint n_sent, n_read;

    /* What the chip is working on. BUSY is low from busy_from until busy_until. */
    guint64 busy_from, busy_until;
    guint64 job_end;
    void (*finish_job)(LutChip *self);

    gboolean asleep, booster, measuring, partial, data_complete;
    gboolean off_after_refresh, sleep_after_refresh;
    LutRect target; /* where pixel data goes */

    gboolean program_mode;
    LutSpan otp_window;
    guint n_payload; /* how much of the payload has been written */
    LutSpan burning; /* size 0: no burn is running */
    guint64 burn_start;
    gboolean internal_vpp;
} LutChipState;

struct LutChip {
    gatomicrefcount references;
    const LutPanel *panel;
    const LutController *controller;
    LutChipOptions options;
    const LutChipCommand *commands[256]; /* by opcode */
    GPtrArray *violations;

    guint64 now;
    gint celsius;
    guint vpp_mv;
    guint defects; /* LutDefect */
    gboolean supply, in_reset, was_busy;

    LutChipState state;
    LutRegisters registers;

    guint8 *otp;
    guint8 *payload; /* the SRAM as program mode sees it */
    GArray *weak_bits;
    guint n_burns;

    guint8 *planes;      /* a byte a pixel; NULL until the first pixel after a reset */
    LutChipGlass *glass; /* NULL until the first refresh */
    gboolean has_refresh;
    guint n_refreshes;
    LutChipRefresh refresh;
    LutWaveform waveform; /* that it runs */
};

/* lut-chip.c */

void lut_chip_violate(LutChip *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Holds BUSY low for @ns, and then calls @finish, which may be NULL, unless a reset comes first. */
void lut_chip_work(LutChip *self, guint64 ns, void (*finish)(LutChip *self));
void lut_chip_restart(LutChip *self);
/* The same number for the same seed and arguments. */
guint32 lut_chip_noise(const LutChip *self, guint32 a, guint32 b);
/* A field that the controller lacks reads as 0, and ignores writes. */
guint lut_chip_get(const LutChip *self, const char *reg, const char *field);
void lut_chip_set(LutChip *self, const char *reg, const char *field, guint value);

/* Each of these ends with an empty one. */
extern const LutChipCommand lut_chip_power_commands[];
extern const LutChipCommand lut_chip_otp_commands[];
extern const LutChipCommand lut_chip_display_commands[];

/* lut-chip-otp.c */

extern const LutChipCommand lut_chip_read_backup, lut_chip_program_backup;
/* The bank that the chip runs, or NULL. */
const guint8 *lut_chip_bank(const LutChip *self);
/* Ends a running burn with the bits that it has burned so far. */
void lut_chip_abort_burn(LutChip *self);
void lut_chip_vpp_changed(LutChip *self);
gboolean lut_chip_is_program_opcode(const LutChip *self, guint8 opcode);

/* lut-chip-waveform.c */

/* Fills in self->waveform and self->refresh for a refresh that starts now. */
void lut_chip_select_waveform(LutChip *self, LutRect window);

/* lut-chip-power.c */

void lut_chip_booster_off(LutChip *self);
