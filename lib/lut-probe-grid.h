/* Finds LUTs of 6-byte stages in bytes of unknown layout, as a grid: ranges at a fixed stride, each
 * with its tables at the same offsets. */
#pragma once

#include <glib.h>

#define LUT_PROBE_STAGE_SIZE 6
#define LUT_PROBE_MAX_TABLES 5
/* The family's mark of a valid bank. */
#define LUT_PROBE_CHECK_CODE 0xA5

typedef struct {
    guint n_stages, n_tables;
    guint first;                         /* the address of the first range's first table */
    guint offsets[LUT_PROBE_MAX_TABLES]; /* from a range's first table */
    guint n_ranges;
    guint stride; /* 0 with one range */
} LutGrid;

/* What a table looks like, from the least convincing to the most. */
typedef enum {
    LUT_SIGN_NONE,
    LUT_SIGN_EMPTY,  /* all zeros, which could lie anywhere in a run of them */
    LUT_SIGN_ALONE,  /* well formed, with a timing of its own */
    LUT_SIGN_SHARED, /* a neighbour has the same frames and repeats, or nearly */
} LutSign;

typedef struct LutGridSearch LutGridSearch;

/* @bytes must outlive the search. */
LutGridSearch *lut_grid_search_new(const guint8 *bytes, guint size);
void lut_grid_search_free(LutGridSearch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutGridSearch, lut_grid_search_free)

/* The grid that explains the most, or FALSE if none stands out from noise. @table_counts has a bit
 * for each number of tables that a range may have. */
gboolean lut_grid_search_best(const LutGridSearch *self, guint table_counts, LutGrid *grid);

/* How many ranges like those of @grid follow each other from a first table at @first. */
guint lut_grid_search_count(const LutGridSearch *self, const LutGrid *grid, guint first);

LutSign lut_grid_search_sign(const LutGridSearch *self, const LutGrid *grid, guint address);

/* The bytes from the start of a range's first table to the end of its last. */
guint lut_grid_extent(const LutGrid *self);
