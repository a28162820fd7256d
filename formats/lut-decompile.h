/* OTP bytes as a project that builds to the same bank again, the maker's areas aside. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

/* Each number may be -1, for what the dump itself says. */
typedef struct {
    gint bank;                      /* by default, the one that the chip would use */
    gint mode;                      /* a LutMode, for a bank that does not store its own */
    gint replaces[LUT_MAX_BACKUPS]; /* by slot less one: the segment that a backup replaces */
    gboolean raw;                   /* keep every range as a raw block */
} LutDecompileOptions;

#define LUT_DECOMPILE_DEFAULTS ((LutDecompileOptions){.bank = -1, .mode = -1, .replaces = {-1, -1}})

/* The project in a @dump of the whole OTP, within the chip's limits and not yet named. @options
 * may be NULL. Warns in @report of whatever is assumed. Returns NULL, with the reason there, for a
 * dump that is blank, truncated, shifted or another controller's. */
LutProject *lut_decompile(GBytes *dump, const LutPanel *panel, const LutDecompileOptions *options,
                          LutReport *report);
