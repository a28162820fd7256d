/* What the exports share: each temperature range as the commands that run it, and the wording
 * around them. */
#pragma once

#include "lib/lut-report.h"
#include "lib/lut-waveform.h"

#define LUT_LISTING_MAX_NAME 120

/* One range. Where a backup replaces its segment, the backup stands here. */
typedef struct {
    guint index;
    gint up_to_c;        /* or LUT_UNSET */
    char *title;         /* "segment 1, 11 to 25 C" */
    char *timing;        /* "102 frames at 50 Hz, 2040 ms" */
    GPtrArray *commands; /* LutCommand */
    gboolean has_tables; /* if not, the commands select the waveform in OTP */
    LutWaveform waveform;
} LutListingRange;

typedef struct {
    const LutProject *project;
    char
        *name; /* the project's, as one line of at most LUT_LISTING_MAX_NAME printable characters */
    char *hash; /* SHA-256 of the project as lutc saves it */
    guint n_ranges;
    LutListingRange *ranges;
} LutListing;

LutListing *lut_listing_new(const LutProject *project);
void lut_listing_free(LutListing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutListing, lut_listing_free)

/* The range that holds @celsius; NULL with an error in @report if its LUTs are not known. */
const LutListingRange *lut_listing_range_at(const LutListing *self, gint celsius,
                                            LutReport *report);

/* The table that @command loads, or LUT_TABLE_NONE. */
LutTableId lut_listing_table(const LutListing *self, const LutCommand *command);

/* The name of its table, or else its mnemonic with only letters, digits and underscores. */
char *lut_listing_label(const LutListing *self, const LutCommand *command);

/* "s0_lut_22_bw", for a command that loads a table. */
char *lut_listing_table_name(const LutListing *self, const LutListingRange *range,
                             const LutCommand *command);

/* The settings that @command carries, such as "vdh 15 V, vdl -15 V"; or "". */
char *lut_listing_settings(const LutListingRange *range, const LutCommand *command);

/* Its label, and then its settings if it has any. */
char *lut_listing_remark(const LutListing *self, const LutListingRange *range,
                         const LutCommand *command);

/* Appends comment lines, each after @prefix, that say what the file is and where it came from.
 * Nothing in them can end or nest a comment of C, Python, Rust or devicetree. */
void lut_listing_append_header(const LutListing *self, GString *text, const char *prefix);

/* Appends "0x29, 0x07". */
void lut_listing_append_bytes(GString *text, const guint8 *data, gsize size);

/* Appends a table's bytes one stage a line, with each stage's levels between @open and @close. */
void lut_listing_append_table(const LutListing *self, GString *text, const LutCommand *command,
                              const char *open, const char *close);
