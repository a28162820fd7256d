/* What a driver is seen to send, with everything that is in doubt about it. */
#pragma once

#include "formats/import/lut-names.h"

/* More than any register holds. */
#define LUT_WRITE_MAX_SIZE 320

/* The commands for one temperature range. */
typedef struct {
    gint up_to_c;
    GArray *writes;
} LutFoundRange;

/* A GArray of LutFoundRange. */
GArray *lut_found_ranges_new(void);

/* A named array of bytes in the file. */
typedef struct LutFoundTable LutFoundTable;
struct LutFoundTable {
    char *name;
    guint line;
    GByteArray *bytes;
    const char *unknown;     /* the first item that is not known, or NULL */
    GArray *blob;            /* LutWrite, if it reads as a list of commands; or NULL */
    GArray *ranges;          /* if it reads as such lists by temperature; or NULL */
    LutFoundTable *original; /* the table that this is another name for, or NULL */
    gboolean sent;           /* to a LUT register */
    guint patch_line;        /* where some function changes it, or 0 */
    guint patch_run;
};

typedef enum {
    LUT_DOUBT_PARAMETER = 1 << 0, /* it comes from the caller of the function being read */
    LUT_DOUBT_DEFAULT = 1 << 1,   /* a variable was taken at its first value */
    LUT_DOUBT_FLAG = 1 << 2,      /* see lut_names_flag() */
    LUT_DOUBT_PAST_END = 1 << 3,
    LUT_DOUBT_LENGTH = 1 << 4,
    LUT_DOUBT_NOT_A_BYTE = 1 << 5,
    LUT_DOUBT_FIELDS = 1 << 6, /* a struct was read without its definition */
} LutDoubt;

typedef struct {
    gint opcode; /* -1 when not known */
    guint line;
    const char *opcode_name; /* where only its name gave the opcode */
    const char *unknown;     /* the first data that is not known, or NULL */
    gboolean unsized;        /* not even the number of bytes is known */
    LutDoubt doubts;
    LutFoundTable *table; /* where the data came from, or NULL */
    gboolean patched;     /* after changes to that table */
    const struct LutFrame *frame;
    guint size;
    guint8 data[LUT_WRITE_MAX_SIZE];
} LutWrite;

LutFoundTable *lut_found_table_new(const char *name, guint line);
void lut_found_table_free(gpointer data);

void lut_write_append(LutWrite *self, guint8 byte);

/* Whether it loads a LUT. Other controllers use the same opcodes for a byte or for a picture. */
gboolean lut_write_is_lut(const LutWrite *self);

/* Whether it sets something that a refresh depends on, other than a LUT. */
gboolean lut_write_is_setting(const LutWrite *self);

/* The last write to each register since a reset. A GArray of LutWrite. */
GArray *lut_writes_new(void);
LutWrite *lut_writes_find(const GArray *self, gint opcode);
/* Keeps @write if it is a LUT or a setting, in place of any earlier one to its register. */
void lut_writes_set(GArray *self, const LutWrite *write);
/* The name of the first opcode that has data and is not known, or NULL. */
const char *lut_writes_stray(const GArray *self);

guint lut_writes_n_luts(const GArray *self);

/* Text that is equal for equal LUTs, and with @drive for equal voltages and frame rates too. */
char *lut_writes_key(const GArray *self, gboolean drive);
