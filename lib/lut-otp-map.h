/* Where things lie in a controller's OTP, and how the chip chooses among them. */
#pragma once

#include "lib/lut-facts.h"
#include "lib/lut-setting.h"
#include "lib/lut-stage.h"

#define LUT_OTP_BLANK 0xFF
#define LUT_MAX_OTP_SIZE 16384
#define LUT_MAX_BANK_SIZE 8192
#define LUT_MAX_RANGE_SIZE 512
#define LUT_MAX_RANGES 32
#define LUT_MAX_BANKS 2
#define LUT_MAX_BACKUPS 2
/* The boundary of the last range in use. */
#define LUT_LAST_BOUNDARY 127

/* Sparse bytes are arrays of cells: 0 for none, else this flag and the byte. */
typedef guint16 LutCell;
#define LUT_CELL_SET 0x100

typedef struct {
    guint at, size; /* size 0: there is none */
} LutSpan;

gboolean lut_span_contains(LutSpan self, guint address);

/* The inside of a range, in one mode. */
typedef struct {
    gboolean present;
    guint n_stages;
    gint tables[LUT_TABLE_BORDER]; /* each one's offset, or -1 */
    LutBits settings[LUT_N_SETTINGS];
    LutCell fill[LUT_MAX_RANGE_SIZE]; /* for the bits that nothing names; else they are blank */
} LutRangeLayout;

/* Sets, in the LUT_MAX_RANGE_SIZE bytes at @named, just the bits that a setting or table takes. */
void lut_range_layout_named(const LutRangeLayout *self, const LutStageCodec *codec, guint8 *named);

/* Bytes of unknown meaning that a factory range held, for segments up to a temperature. */
typedef struct {
    gint up_to_c;
    LutCell bytes[LUT_MAX_RANGE_SIZE];
} LutRangeTemplate;

/* A range that can stand in for another one. */
typedef struct {
    guint number;    /* as the datasheet counts; the lower one wins a tie */
    guint range;     /* whose block it takes */
    guint n_targets; /* it can replace the ranges below this */
    const LutRegister *read;
    const LutRegister *program; /* NULL: the block is burned with the whole image */
    const LutField *is_range;   /* 0 makes the block a backup */
    const LutField *target;     /* the replaced range plus one */
} LutBackupSlot;

/* Addresses are within a bank, except the maker's. */
typedef struct {
    LutBasis basis;
    guint n_banks, bank_size;
    guint first_bank; /* the one that the chip tries first */
    guint8 check_code;
    LutSpan version;
    gboolean version_high_first;
    LutSpan boundaries;
    LutSpan defaults; /* the key, then one byte for each of default_fields */
    const LutField *default_fields;
    guint8 default_key;
    LutSpan border;
    LutSpan user;
    guint n_maker;
    LutSpan maker[8];
    guint n_areas;
    struct {
        LutSpan span;
        const char *name;
    } areas[8]; /* known by name, and never written */
    guint ranges_at, range_size, n_ranges;
    LutRangeLayout layouts[LUT_N_MODES];
    guint n_templates;
    const LutRangeTemplate *templates;
    guint n_backups;
    LutBackupSlot backups[LUT_MAX_BACKUPS];
} LutOtpMap;

/* Whether @address of the whole OTP is the maker's. @self may be NULL. */
gboolean lut_otp_map_is_maker(const LutOtpMap *self, guint address);

LutSpan lut_otp_map_range(const LutOtpMap *self, guint range);

/* The block of @slot in @bank, by whole-OTP address. */
LutSpan lut_otp_map_backup_block(const LutOtpMap *self, guint bank, const LutBackupSlot *slot);

/* The backup slot with the datasheet's @number, or NULL. @self may be NULL. */
const LutBackupSlot *lut_otp_map_backup(const LutOtpMap *self, guint number);

/* The backup slot whose block is that of @range, or NULL. */
const LutBackupSlot *lut_otp_map_backup_at(const LutOtpMap *self, guint range);

/* These take the whole OTP. */
gboolean lut_otp_bank_is_valid(const LutOtpMap *map, const guint8 *otp, guint bank);
gboolean lut_otp_bank_is_blank(const LutOtpMap *map, const guint8 *otp, guint bank);
/* The bank that the chip would use, or -1. */
gint lut_otp_bank_in_force(const LutOtpMap *map, const guint8 *otp);
/* How many more waveforms can be burned. */
guint lut_otp_banks_left(const LutOtpMap *map, const guint8 *otp);

/* These take one bank. */
gint lut_otp_boundary(const LutOtpMap *map, const guint8 *bank, guint range);
guint lut_otp_range_at(const LutOtpMap *map, const guint8 *bank, gint celsius);
guint lut_otp_n_ranges_used(const LutOtpMap *map, const guint8 *bank);
/* The LUT version, or LUT_UNSET where it is blank. */
gint lut_otp_version(const LutOtpMap *map, const guint8 *bank);

gboolean lut_otp_is_blank(const guint8 *bytes, gsize size);
