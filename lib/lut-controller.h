/* Everything known about one controller, as read from its profile. It never changes, and lives
 * as long as the LutProfiles that it came from.
 *
 * Code finds commands by the mnemonics that the datasheets share (pon, dtm1, pgm, ...), and takes
 * an absent one to mean that the controller cannot do that. docs/profiles.md lists them. */
#pragma once

#include "lib/lut-commands.h"
#include "lib/lut-otp-map.h"

typedef enum {
    LUT_SOURCE_REGISTERS,
    LUT_SOURCE_OTP,
    LUT_N_SOURCES,
} LutSource;

typedef struct {
    gboolean present;
    guint select;                                /* the value of the controller's mode_field */
    guint n_stages;                              /* how many run; a register may hold more */
    const LutRegister *tables[LUT_TABLE_BORDER]; /* NULL where the mode has no such table */
    /* The table that drives a pixel, by the value of polarity_field and then by its two bits:
     * that of DTM2 (new, or red) times two, plus that of DTM1 (old, or black/white). */
    LutTableId polarity[4][4];
} LutModeInfo;

/* The datasheet demands |high| - |low| >= margin. */
typedef struct {
    const char *id;
    LutSettingId high, low;
    gint margin_mv;
    const char *reason;
} LutVoltageRule;

typedef enum {
    LUT_DUMMY_NO,
    LUT_DUMMY_YES,
    LUT_DUMMY_UNKNOWN,
} LutDummy;

typedef struct {
    guint size;
    gboolean blank_known; /* if so, it is LUT_OTP_BLANK */
    LutDummy dummy;       /* whether a byte precedes the data of ROTP */
    guint vpp_mv;         /* 0 when unknown */
    guint vpp_min_mv, vpp_max_mv;
    guint settle_ms, hold_ms, timeout_ms;
    const LutRegister *liveness; /* its first byte reads as neither 00 nor FF while powered on */
    const LutField *identity;    /* or NULL */
    guint identity_value;
    guint n_pgm_ranges; /* where the data of PGM chooses a part of the OTP */
    struct {
        guint8 code;
        LutSpan span;
    } pgm_ranges[4];
} LutProgramming;

typedef struct {
    LutProfileInfo info;

    guint n_registers;
    const LutRegister *registers;

    guint write_hz, read_hz;
    guint reset_ms;

    LutSetting settings[LUT_N_SETTINGS];
    guint n_rules;
    LutVoltageRule rules[8];

    const LutStageCodec *codec; /* NULL: no LUT command is known */
    gboolean extra_floats;      /* level code 11 floats a source, where it is otherwise VDHR */
    gboolean all_extra_stops;   /* a stage with code 11 in every phase ends the refresh */
    LutModeInfo modes[LUT_N_MODES];
    const LutRegister *border; /* or NULL */

    const LutField *mode_field; /* or NULL, with one mode */
    const LutField *polarity_field;
    const LutField *source_field;
    /* A bit for each value of source_field that selects the source; the lowest is sent. Any other
     * value selects a waveform built into the silicon. */
    guint source_values[LUT_N_SOURCES];
    guint x_unit;            /* the pixels that one step of a horizontal field stands for */
    guint n_pixel_codes;     /* 4: one plane of two bits a pixel; 0: two planes of one */
    LutColor pixel_codes[4]; /* a polarity_field at 0 reverses their order */
    const GPtrArray *after_forcing_temperature; /* LutCommand */

    LutProgramming programming;
    const LutOtpMap *map; /* NULL when unknown */
} LutController;

/* By mnemonic or alias in any letter case, or by opcode; NULL if the controller has none. */
const LutRegister *lut_controller_register(const LutController *self, const char *name);
const LutRegister *lut_controller_opcode(const LutController *self, guint8 opcode);
const LutField *lut_controller_field(const LutController *self, const char *reg, const char *field);

void lut_controller_reset_registers(const LutController *self, LutRegisters *registers);

/* The mode that @registers select. */
LutMode lut_controller_mode(const LutController *self, const LutRegisters *registers);

/* The register that holds table @id in @mode, or NULL; and how many of its stages run. */
const LutRegister *lut_controller_table(const LutController *self, LutMode mode, LutTableId id);
guint lut_controller_n_stages(const LutController *self, LutMode mode, LutTableId id);

/* How many tables a segment has in @mode. */
guint lut_controller_n_tables(const LutController *self, LutMode mode);

/* The table that @opcode loads in @mode, or LUT_TABLE_NONE. */
LutTableId lut_controller_table_of(const LutController *self, LutMode mode, guint8 opcode);

/* The letters of the four levels in table @id: "0HLR" or "0HLF". */
const char *lut_controller_level_letters(const LutController *self, LutTableId id);

gboolean lut_controller_has_setting(const LutController *self, LutMode mode, LutSettingId id);

/* What lies at @address of the whole OTP, such as "bank 0, range 2, bw, stage 1". @otp, the
 * content, tells the layout of a range and may be NULL. */
char *lut_controller_describe(const LutController *self, const guint8 *otp, guint address);

/* The mode that a bank's default block selects, or @fallback if it does not say. */
LutMode lut_controller_bank_mode(const LutController *self, const guint8 *bank, LutMode fallback);

/* Loads a bank's default block into @registers, as the chip does at reset. Returns FALSE, and
 * changes nothing, if the block has no key. */
gboolean lut_controller_load_defaults(const LutController *self, const guint8 *bank,
                                      LutRegisters *registers);
