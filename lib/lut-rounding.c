#include "lib/lut-rounding.h"

/* How far a length may stray from its ideal: this, and a sixteenth of it. */
#define SLACK_MILLI 1500
#define MAX_MOVES 200

/* Changes one or two lengths by a frame each. A step of 0 stands for no second one. */
typedef struct {
    LutLength *lengths[2];
    gint steps[2];
    gint64 excess; /* of all sums afterwards */
    gint64 harm;   /* how much further from their ideals it takes the lengths */
} Move;

static gint64 stray(const LutLength *length, gint step)
{
    return ABS(((gint64)length->frames + step) * 1000 - length->ideal);
}

static gboolean may_step(const LutLength *length, gint step)
{
    return (gint64)length->frames + step >= 1 &&
           stray(length, step) <= SLACK_MILLI + length->ideal / 16;
}

/* A frame matters less in a long phase. */
static gint64 harm(const LutLength *length, gint step)
{
    return (stray(length, step) - stray(length, 0)) * 1000000 / MAX(length->ideal, 1000);
}

static gint64 sum_after(const Move *move, const gint64 *sums, guint k)
{
    return sums[k] + move->steps[0] * move->lengths[0]->weights[k] +
           move->steps[1] * move->lengths[1]->weights[k];
}

static void consider(Move move, const gint64 *sums, Move *best)
{
    for (guint k = 0; k < LUT_ROUNDING_MAX_SUMS; k++)
        move.excess += ABS(sum_after(&move, sums, k));
    if (move.excess > best->excess)
        return;
    move.harm = harm(move.lengths[0], move.steps[0]) + harm(move.lengths[1], move.steps[1]);
    if (move.excess < best->excess || move.harm < best->harm)
        *best = move;
}

/* The move that lessens the sums most; one without lengths if none does. */
static Move best_move(LutLength *lengths, guint n_lengths, const gint64 *sums)
{
    Move best = {.harm = G_MININT64};
    for (guint k = 0; k < LUT_ROUNDING_MAX_SUMS; k++)
        best.excess += ABS(sums[k]);
    if (best.excess == 0)
        return best;
    /* An even index steps its length down, and an odd one up. */
    for (guint i = 0; i < 2 * n_lengths; i++) {
        Move move = {{&lengths[i / 2], &lengths[i / 2]}, {i % 2 ? 1 : -1, 0}};
        if (!may_step(move.lengths[0], move.steps[0]))
            continue;
        consider(move, sums, &best);
        for (guint j = 0; j < i - i % 2; j++) {
            move.lengths[1] = &lengths[j / 2];
            move.steps[1] = j % 2 ? 1 : -1;
            if (may_step(move.lengths[1], move.steps[1]))
                consider(move, sums, &best);
        }
    }
    return best;
}

void lut_rounding_solve(LutLength *lengths, guint n_lengths)
{
    gint64 sums[LUT_ROUNDING_MAX_SUMS] = {0};
    for (guint i = 0; i < n_lengths; i++) {
        lengths[i].frames = MAX((lengths[i].ideal + 500) / 1000, 1);
        for (guint k = 0; k < LUT_ROUNDING_MAX_SUMS; k++)
            sums[k] += lengths[i].weights[k] * lengths[i].frames;
    }
    for (guint n = 0; n < MAX_MOVES; n++) {
        Move move = best_move(lengths, n_lengths, sums);
        if (move.lengths[0] == NULL)
            return;
        for (guint k = 0; k < LUT_ROUNDING_MAX_SUMS; k++)
            sums[k] = sum_after(&move, sums, k);
        move.lengths[0]->frames += move.steps[0];
        move.lengths[1]->frames += move.steps[1];
    }
}
