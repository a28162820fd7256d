/* Every address gets a score for being the start of a table. The best few chains of tables are then
 * tried at every stride, and the winner's offsets are fitted again over all of its ranges, so that
 * one odd table takes its place from the other ranges. */
#include "lib/lut-probe-grid.h"

#include <string.h>

#include "lib/lut-otp-map.h"

#define STAGE LUT_PROBE_STAGE_SIZE
#define MAX_GAP 11 /* between two tables */
#define MAX_STRIDE 768
#define MAX_CHAINS 48

/* Only the order of these matters: shared timing outweighs form, since noise can be well formed. */
enum {
    SCORE_NONE = -40,
    SCORE_EMPTY = -4,
    SCORE_FORM = 20,
    SCORE_PADDED = 8,
    SCORE_ODD_STAGE = -5,
    SCORE_MALFORMED = -12,
    SCORE_SHARED = 24,
    SCORE_TWIN = 16,
    SCORE_PAIR = 32,  /* two tables of one range with the same timing */
    SCORE_RANGE = 60, /* the least for a range */
    SCORE_IMPOSSIBLE = -100000,
};

static const guint stage_counts[] = {7, 10};

typedef struct {
    gint score;
    LutSign sign;
    guint twins;   /* neighbours with the same timing */
    gboolean near; /* a neighbour has most of it */
} Place;

struct LutGridSearch {
    const guint8 *bytes;
    guint size;
    guint fence; /* where a second bank starts, which no run of ranges crosses; or 0 */
    Place *places[G_N_ELEMENTS(stage_counts)];
};

static gboolean is_live(const guint8 *stage)
{
    return stage[5] != 0 && !lut_bits_are_zero(stage + 1, 4) &&
           !lut_otp_is_blank(stage + 1, STAGE - 1);
}

static void compare_tables(const guint8 *a, const guint8 *b, guint size, Place *pa, Place *pb)
{
    guint same = 0, differing = 0;
    for (guint i = 1; i < size; i++) {
        if (i == STAGE && same < 2 && differing > 0)
            return;
        if (i % STAGE != 0) {
            same += a[i] == b[i] && a[i] != 0;
            differing += a[i] != b[i];
        }
    }
    if (differing == 0) {
        pa->twins++;
        pb->twins++;
    } else if (same >= 2 && same >= differing) {
        pa->near = pb->near = TRUE;
    }
}

static void score_place(const guint8 *table, guint n_stages, Place *place)
{
    guint live = 0, odd = 0;
    for (const guint8 *s = table; live < n_stages && is_live(s); s += STAGE, live++)
        odd += s[5] >= 32 || ((s[1] | s[2] | s[3] | s[4]) & 0x80) != 0;
    gboolean formed = lut_bits_are_zero(table + live * STAGE, (n_stages - live) * STAGE);
    place->sign = LUT_SIGN_NONE;
    place->score = SCORE_NONE;
    if (live == 0 && formed) {
        place->sign = LUT_SIGN_EMPTY;
        place->score = SCORE_EMPTY;
    } else if (place->twins > 0) {
        place->sign = LUT_SIGN_SHARED;
        place->score = SCORE_FORM + SCORE_SHARED + (gint)live + (formed ? 0 : SCORE_MALFORMED) +
                       SCORE_TWIN * (gint)MIN(place->twins, LUT_PROBE_MAX_TABLES - 1);
    } else if (formed) {
        gint form = SCORE_FORM + (gint)live + SCORE_ODD_STAGE * (gint)odd;
        form = live < n_stages ? MAX(form, 0) + SCORE_PADDED : form;
        place->score = place->near ? MAX(form, 0) + SCORE_SHARED : form;
        if (place->score > 0)
            place->sign = place->near ? LUT_SIGN_SHARED : LUT_SIGN_ALONE;
    }
}

static Place *score_places(const guint8 *bytes, guint size, guint n_stages)
{
    Place *places = g_new0(Place, size + 1);
    guint length = n_stages * STAGE, reach = (LUT_PROBE_MAX_TABLES - 1) * (length + MAX_GAP);
    g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint at = 0; at + length <= size; at++)
        if (is_live(bytes + at))
            g_array_append_val(live, at);
    const guint *starts = (const guint *)live->data;
    for (guint i = 0; i < live->len; i++)
        for (guint j = i + 1; j < live->len && starts[j] - starts[i] <= reach; j++)
            if (starts[j] - starts[i] >= length)
                compare_tables(bytes + starts[i], bytes + starts[j], length, &places[starts[i]],
                               &places[starts[j]]);
    for (guint at = 0; at <= size; at++) {
        if (at + length <= size)
            score_place(bytes + at, n_stages, &places[at]);
        else
            places[at].score = SCORE_IMPOSSIBLE;
    }
    return places;
}

LutGridSearch *lut_grid_search_new(const guint8 *bytes, guint size)
{
    LutGridSearch *self = g_new0(LutGridSearch, 1);
    self->bytes = bytes;
    self->size = size;
    if (size > 2 * LUT_MAX_RANGES && bytes[size / 2] == LUT_PROBE_CHECK_CODE &&
        memchr(bytes + size / 2, LUT_LAST_BOUNDARY, LUT_MAX_RANGES) != NULL)
        self->fence = size / 2;
    for (guint i = 0; i < G_N_ELEMENTS(stage_counts); i++)
        self->places[i] = score_places(bytes, size, stage_counts[i]);
    return self;
}

void lut_grid_search_free(LutGridSearch *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(stage_counts); i++)
        g_free(self->places[i]);
    g_free(self);
}

/* An address outside the bytes, also one that wrapped below 0, is an impossible place. */
static const Place *place_at(const LutGridSearch *self, const LutGrid *grid, guint address)
{
    return &self->places[grid->n_stages != stage_counts[0]][MIN(address, self->size)];
}

LutSign lut_grid_search_sign(const LutGridSearch *self, const LutGrid *grid, guint address)
{
    return place_at(self, grid, address)->sign;
}

guint lut_grid_extent(const LutGrid *self)
{
    return self->offsets[self->n_tables - 1] + self->n_stages * STAGE;
}

/* The score of one range. *@formed tells whether each of its tables at least could be one. */
static gint range_score(const LutGridSearch *self, const LutGrid *grid, guint first,
                        gboolean *formed)
{
    gint score = first < self->size ? 0 : SCORE_IMPOSSIBLE;
    *formed = first < self->size;
    for (guint i = 0; i < grid->n_tables; i++) {
        const Place *place = place_at(self, grid, first + grid->offsets[i]);
        score += place->score;
        *formed &= place->sign != LUT_SIGN_NONE;
    }
    return score;
}

/* Counts the ranges from @first on, @step apart, and adds up their scores. A range that drives
 * nothing counts only between others, since unused space may be zeros too. */
static guint walk(const LutGridSearch *self, const LutGrid *grid, guint first, gint step,
                  gint *total)
{
    gboolean above = (step < 0 ? first - step : first) >= self->fence;
    guint count = 0;
    gboolean formed;
    for (guint i = 0; i < (step != 0 ? LUT_MAX_RANGES : 1); i++) {
        guint at = first + i * step;
        if (above ? at < self->fence : at + lut_grid_extent(grid) > self->fence)
            break;
        gint score = range_score(self, grid, at, &formed);
        if (score >= SCORE_RANGE) {
            *total += score;
            count = i + 1;
        } else if (!formed) {
            break;
        }
    }
    return count;
}

guint lut_grid_search_count(const LutGridSearch *self, const LutGrid *grid, guint first)
{
    gint total = 0;
    return walk(self, grid, first, (gint)grid->stride, &total);
}

/* Spreads the one range of @grid both ways at its stride, and returns the score. */
static gint spread(const LutGridSearch *self, LutGrid *grid)
{
    gint total = 0, step = (gint)grid->stride;
    guint before = step > 0 ? walk(self, grid, grid->first - step, -step, &total) : 0;
    grid->n_ranges = MIN(before + walk(self, grid, grid->first, step, &total), LUT_MAX_RANGES);
    grid->first -= before * step;
    if (grid->n_ranges <= 1)
        grid->stride = 0;
    return total;
}

typedef struct {
    gint score;
    guint at;
    guint offsets[LUT_PROBE_MAX_TABLES];
} Chain;

static gint compare_chains(gconstpointer a, gconstpointer b)
{
    return ((const Chain *)b)->score - ((const Chain *)a)->score;
}

/* The best Chain from each of @size addresses from @from on, scored over all the ranges of @grid;
 * the best come first. */
static GArray *find_chains(const LutGridSearch *self, const LutGrid *grid, guint from, guint size)
{
    guint length = grid->n_stages * STAGE, n = grid->n_tables;
    g_autofree gint *best = g_new0(gint, n * size);
    g_autofree guint *next = g_new0(guint, n * size);
    GArray *chains = g_array_new(FALSE, FALSE, sizeof(Chain));
    for (guint at = size; at-- > 0;) {
        gint own = 0;
        for (guint i = 0; i < grid->n_ranges; i++)
            own += place_at(self, grid, from + at + i * grid->stride)->score;
        best[at * n + n - 1] = own;
        for (guint table = 0; table + 1 < n; table++) {
            gint rest = SCORE_IMPOSSIBLE;
            for (guint to = at + length; to <= at + length + MAX_GAP && to < size; to++) {
                if (best[to * n + table + 1] > rest) {
                    rest = best[to * n + table + 1];
                    next[at * n + table] = to;
                }
            }
            best[at * n + table] = own + rest;
        }
        if (best[at * n] < SCORE_RANGE || own <= SCORE_NONE * (gint)grid->n_ranges)
            continue;
        Chain chain = {best[at * n], from + at};
        for (guint table = 1; table < n; table++)
            chain.offsets[table] = next[(at + chain.offsets[table - 1]) * n + table - 1] - at;
        g_array_prepend_val(chains, chain);
    }
    g_array_sort(chains, compare_chains);
    return chains;
}

static gboolean same_timing(const guint8 *a, const guint8 *b, guint n_stages)
{
    for (guint at = 0; at < n_stages * STAGE; at += STAGE)
        if (memcmp(a + at + 1, b + at + 1, STAGE - 1) != 0 ||
            lut_otp_is_blank(a + at + 1, STAGE - 1))
            return FALSE;
    return is_live(a);
}

/* Counts the pairs of tables within each range that have one timing. *@stands_out tells whether a
 * range has three such tables, or both of two, that are not mere copies as in a fill pattern. */
static guint count_pairs(const LutGridSearch *self, const LutGrid *grid, gboolean *stands_out)
{
    guint total = 0;
    for (guint range = 0; range < grid->n_ranges; range++) {
        const guint8 *bytes = self->bytes + grid->first + range * grid->stride;
        for (guint i = 0; i < grid->n_tables; i++) {
            guint twins = 0, unlike = 0;
            for (guint j = i + 1; j < grid->n_tables; j++) {
                const guint8 *a = bytes + grid->offsets[i], *b = bytes + grid->offsets[j];
                if (same_timing(a, b, grid->n_stages)) {
                    twins++;
                    unlike += memcmp(a, b, grid->n_stages * STAGE) != 0;
                }
            }
            *stands_out |= unlike > 0 && twins + 1 >= MIN(3, grid->n_tables);
            total += twins;
        }
    }
    return total;
}

/* Whether one of the first two tables of a range at @first could be there. */
static gboolean may_start(const LutGridSearch *self, const LutGrid *grid, guint first)
{
    return place_at(self, grid, first)->sign != LUT_SIGN_NONE ||
           place_at(self, grid, first + grid->offsets[1])->sign != LUT_SIGN_NONE;
}

/* Gives @chain its best stride from @low to @high, or none, and makes that grid @best if it scores
 * more than *@score. */
static void try_chain(const LutGridSearch *self, const Chain *chain, guint low, guint high,
                      LutGrid *best, gint *score)
{
    LutGrid one = {best->n_stages, best->n_tables, chain->at};
    memcpy(one.offsets, chain->offsets, sizeof(one.offsets));
    LutGrid widest = one;
    gint total = spread(self, &widest);
    for (guint stride = MAX(low, lut_grid_extent(&one)); stride <= high; stride++) {
        if (!may_start(self, &one, one.first + stride) &&
            !may_start(self, &one, one.first - stride))
            continue;
        LutGrid grid = one;
        grid.stride = stride;
        gint own = spread(self, &grid);
        if (own > total) {
            total = own;
            widest = grid;
        }
    }
    gboolean stands_out = FALSE;
    total += SCORE_PAIR * (gint)count_pairs(self, &widest, &stands_out);
    if (stands_out && total > *score) {
        *score = total;
        *best = widest;
    }
}

/* Fills in a @grid that has its counts of stages and tables, and returns its score. */
static gint fit_grid(const LutGridSearch *self, LutGrid *grid)
{
    gint score = 0;
    grid->n_ranges = 1;
    g_autoptr(GArray) chains = find_chains(self, grid, 0, self->size);
    for (guint i = 0; i < MIN(chains->len, MAX_CHAINS); i++)
        try_chain(self, &g_array_index(chains, Chain, i), 0, MAX_STRIDE, grid, &score);
    if (score == 0 || grid->n_ranges == 1)
        return score;
    /* Where ranges lie close together, a chain may have started in the middle of one. */
    guint stride = grid->stride;
    g_autoptr(GArray) refits =
        find_chains(self, grid, grid->first - MIN(grid->first, stride), 3 * stride);
    for (guint i = 0; i < refits->len; i++)
        try_chain(self, &g_array_index(refits, Chain, i), stride, stride, grid, &score);
    return score;
}

gboolean lut_grid_search_best(const LutGridSearch *self, guint table_counts, LutGrid *grid)
{
    gint best = 0;
    for (guint i = 0; i < G_N_ELEMENTS(stage_counts); i++) {
        for (guint n_tables = LUT_PROBE_MAX_TABLES; n_tables >= 2; n_tables--) {
            LutGrid candidate = {stage_counts[i], n_tables};
            gint score = table_counts & 1U << n_tables ? fit_grid(self, &candidate) : 0;
            if (score > best) {
                best = score;
                *grid = candidate;
            }
        }
    }
    return best > 0;
}
