/* A waveform for one panel, as the project file holds it. A project may hold more than the chip
 * can: lut_limits_check() says so, and what turns it into bytes expects that check to pass. */
#pragma once

#include "lib/lut-panel.h"

#define LUT_MAX_SEGMENTS 64
#define LUT_ROOM_CELSIUS 25

/* One temperature range. Plain data: assignment copies it. Start with lut_segment_init(). */
typedef struct {
    gint up_to_c;                /* inclusive; LUT_UNSET in the last segment and in backups */
    gint values[LUT_N_SETTINGS]; /* LUT_UNSET: the panel's default */
    /* The code to send where several give the value, or where none is given; else LUT_UNSET.
     * One that no longer gives the value is ignored. */
    gint codes[LUT_N_SETTINGS];
    LutTable tables[LUT_TABLE_BORDER];
    LutCell otp_bytes[LUT_MAX_RANGE_SIZE]; /* for the bits of the range that nothing names */
    guint raw_size;                        /* not 0: raw is the whole range, and nothing else is */
    guint8 raw[LUT_MAX_RANGE_SIZE];
} LutSegment;

typedef struct {
    guint slot;     /* from 1 */
    guint replaces; /* a segment, from 0 */
    LutSegment segment;
} LutBackup;

/* A finding that the project's author has accepted. */
typedef struct {
    char *id;
    char *reason;
} LutAllowance;

typedef struct {
    char *name;  /* never NULL */
    char *notes; /* or NULL */
    const LutPanel *panel;
    LutMode mode;
    gint version;         /* or LUT_UNSET */
    GPtrArray *registers; /* LutCommand: overrides of the panel's values */
    LutTable border;
    GArray *segments;                     /* LutSegment, coldest first; at least one */
    GArray *backups;                      /* LutBackup */
    GArray *allowed;                      /* LutAllowance */
    gboolean no_defaults;                 /* leave the OTP's default block blank */
    LutCell otp_bytes[LUT_MAX_BANK_SIZE]; /* for the bits of the bank that nothing names */
} LutProject;

void lut_segment_init(LutSegment *self);

/* A project with one empty segment, in the panel's own mode. */
LutProject *lut_project_new(const LutPanel *panel);
LutProject *lut_project_copy(const LutProject *self);
void lut_project_free(LutProject *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutProject, lut_project_free)

void lut_project_set_name(LutProject *self, const char *name);
void lut_project_allow(LutProject *self, const char *id, const char *reason);

LutSegment *lut_project_segment(const LutProject *self, guint index);
LutBackup *lut_project_backup(const LutProject *self, guint index);

/* The index of the segment whose range holds @celsius. */
guint lut_project_index_at(const LutProject *self, gint celsius);

/* What the panel runs at @celsius: that segment, or the backup that replaces it. */
const LutSegment *lut_project_segment_at(const LutProject *self, gint celsius);

/* Segments and then backups, as one list. *@path, if given, gets "segments[2]" or
 * "backups[0].segment". */
guint lut_project_n_blocks(const LutProject *self);
LutSegment *lut_project_block(const LutProject *self, guint index, char **path);

/* "segment 1, 11 to 25 C" or "backup 2, for segment 1". */
char *lut_project_block_title(const LutProject *self, guint index);
