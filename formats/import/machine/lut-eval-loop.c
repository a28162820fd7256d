/* Loops. One that cannot be followed to its end, or sends a picture, gets a last, vague round,
 * which makes everything that it touches unknown. */
#include "formats/import/machine/lut-machine.h"

/* The state before a round. */
typedef struct {
    guint n_writes, n_bytes, n_from_table, n_overruns, n_refreshes, n_changes;
    guint size;
    LutDoubt doubts;
} Mark;

typedef enum {
    ROUND_AGAIN,
    ROUND_DONE,
    ROUND_VAGUE,
} Verdict;

static LutWrite *last_write(const LutMachine *self)
{
    guint n = self->writes->len;
    return n > 0 ? &g_array_index(self->writes, LutWrite, n - 1) : NULL;
}

static Mark mark(const LutMachine *self)
{
    const LutWrite *write = last_write(self);
    return (Mark){self->writes->len,
                  self->n_bytes,
                  self->n_from_table,
                  self->n_overruns,
                  self->n_refreshes,
                  self->frame->n_changes,
                  write != NULL ? write->size : 0,
                  write != NULL ? write->doubts : 0};
}

/* Returns FALSE if the round left the loop. */
static gboolean run_body(LutMachine *self, const LutNode *body, LutValue *value)
{
    *value = lut_eval(self, body);
    gboolean stays = self->flow <= LUT_FLOW_CONTINUE;
    if (self->flow <= LUT_FLOW_BREAK)
        self->flow = LUT_FLOW_ON;
    return stays && lut_machine_spend(self, 1);
}

/* A loop whose end is in an absent header is taken to stop at the end of the table it sends. */
static Verdict judge_open_round(LutMachine *self, const Mark *before)
{
    if (self->n_overruns == before->n_overruns)
        return self->n_from_table > before->n_from_table ? ROUND_AGAIN : ROUND_VAGUE;
    g_array_set_size(self->writes, before->n_writes);
    LutWrite *write = last_write(self);
    if (write != NULL) {
        write->size = before->size;
        write->doubts = before->doubts | LUT_DOUBT_LENGTH;
    }
    self->n_overruns = before->n_overruns;
    return ROUND_DONE;
}

static Verdict judge_round(LutMachine *self, const Mark *before, gboolean open)
{
    const LutWrite *write = last_write(self);
    gboolean only_data = self->n_bytes > before->n_bytes && self->writes->len == before->n_writes;
    gboolean picture = write == NULL || write->unsized || write->size == LUT_WRITE_MAX_SIZE ||
                       write->opcode == LUT_OPCODE_DTM1 || write->opcode == LUT_OPCODE_DTM2;
    if ((only_data && picture) || ++self->rounds > LUT_MACHINE_MAX_ROUNDS)
        return ROUND_VAGUE;
    return open ? judge_open_round(self, before) : ROUND_AGAIN;
}

static void run_vague_round(LutMachine *self, const LutNode *node, const Mark *before)
{
    /* Commands that the last round sent are at most sent again, as a status poll is. */
    guint mute = self->writes->len > before->n_writes && self->rounds <= LUT_MACHINE_MAX_ROUNDS;
    LutValue value;
    self->vague++;
    self->muted += mute;
    if (node->kind == LUT_NODE_EACH)
        lut_eval_store(self, node->a, lut_value_unknown(NULL));
    else
        run_body(self, node->b, &value);
    run_body(self, node->c, &value);
    self->muted -= mute;
    self->vague--;
}

static void enter(LutMachine *self)
{
    if (self->n_loops++ == 0)
        self->rounds = 0;
}

LutValue lut_eval_loop(LutMachine *self, const LutNode *node)
{
    Verdict verdict = self->vague > 0 ? ROUND_VAGUE : ROUND_AGAIN;
    Mark before = mark(self);
    enter(self);
    for (gboolean first = TRUE; verdict == ROUND_AGAIN; first = FALSE) {
        before = mark(self);
        gboolean tests = node->a != NULL && !(first && node->number == 1);
        LutValue test = tests ? lut_eval(self, node->a) : lut_value_number(1), value;
        gboolean open = test.kind == LUT_VALUE_UNKNOWN;
        if ((!open && test.kind < LUT_VALUE_STRING && test.number == 0) ||
            !run_body(self, node->b, &value) || !run_body(self, node->c, &value))
            break;
        verdict = judge_round(self, &before, open);
        /* An endless loop has shown all that it does. */
        gboolean endless = node->a == NULL || node->a->kind == LUT_NODE_NUMBER ||
                           (node->a->kind == LUT_NODE_NAME && test.kind == LUT_VALUE_BOOLEAN);
        if (endless &&
            (self->frame->n_changes == before.n_changes || self->n_refreshes > before.n_refreshes))
            verdict = ROUND_DONE;
    }
    if (verdict == ROUND_VAGUE)
        run_vague_round(self, node, &before);
    self->n_loops--;
    return lut_value_unknown(NULL);
}

LutValue lut_eval_each(LutMachine *self, const LutNode *node)
{
    LutValue items = lut_eval(self, node->b), value;
    LutValue results = node->number > 0 ? lut_value_new_array(self, 0) : lut_value_unknown(NULL);
    gboolean open = items.kind != LUT_VALUE_ARRAY, counts = open && items.offset == 1;
    Verdict verdict = self->vague > 0 ? ROUND_VAGUE : ROUND_AGAIN;
    Mark before = mark(self);
    enter(self);
    for (guint i = 0; verdict == ROUND_AGAIN && (open || i < items.length); i++) {
        before = mark(self);
        if (open)
            value = counts ? lut_value_number(i) : lut_value_derive(self, items, "[]");
        else if (items.array->keys != NULL)
            value = items.array->keys[items.offset + i];
        else
            value = lut_value_item(self, items, i);
        if (node->a->kind == LUT_NODE_NAME)
            lut_variables_declare(self, node->a->text, value);
        else
            lut_eval_store(self, node->a, value);
        if (!run_body(self, node->c, &value))
            break;
        (node->number == 2 ? lut_value_extend : lut_value_append)(self, &results, value);
        verdict = open && !counts ? ROUND_VAGUE : judge_round(self, &before, open);
    }
    if (verdict == ROUND_VAGUE)
        run_vague_round(self, node, &before);
    self->n_loops--;
    return open || verdict == ROUND_VAGUE ? lut_value_derive(self, items, NULL) : results;
}
