/* Branches, and the decisions where their conditions are not known. */
#include <string.h>

#include "formats/import/machine/lut-machine.h"

#define MAX_CASES 64

static gboolean ends_in_return(LutMachine *self, const LutNode *node)
{
    while (node != NULL && node->kind == LUT_NODE_BLOCK)
        for (node = node->a; node != NULL && node->next != NULL && lut_machine_spend(self, 1);)
            node = node->next;
    return node != NULL && node->kind == LUT_NODE_RETURN;
}

static gboolean is_variable(LutValue value)
{
    return value.kind == LUT_VALUE_UNKNOWN && !value.derived &&
           (value.doubts != 0 || !lut_names_is_constant(value.name));
}

/* Remembers a decision on a == b, so that later tests of the same variable agree with it. */
static const char *learn_equality(LutMachine *self, LutValue a, LutValue b, gboolean equal)
{
    if (!is_variable(a) && is_variable(b)) {
        LutValue swapped = a;
        a = b;
        b = swapped;
    }
    LutValue holds = {LUT_VALUE_BOOLEAN, .number = equal},
             fails = {LUT_VALUE_BOOLEAN, .number = !equal};
    lut_machine_learn(self, lut_eval_operator(self, "!=", a, b).name, fails);
    lut_machine_learn(self, lut_eval_operator(self, "==", a, b).name, holds);
    const char *value = lut_value_text(self, b);
    if (!equal || !is_variable(a) || is_variable(b) || a.name == NULL || value == NULL)
        return NULL;
    lut_machine_learn(self, a.name, b);
    return b.name != NULL ? lut_name_bare(value)
                          : lut_code_printf(self->code, "%s=%s", a.name, value);
}

static gboolean test(LutMachine *self, const LutNode *node)
{
    const LutNode *condition = node->a;
    gboolean negated = FALSE;
    for (; condition->kind == LUT_NODE_UNARY && *condition->text == '!'; condition = condition->a)
        negated = !negated;
    gboolean compares = condition->kind == LUT_NODE_BINARY && lut_word_in(condition->text, "== !=");
    LutValue a = lut_eval(self, compares ? condition->a : condition);
    LutValue b = compares ? lut_eval(self, condition->b) : lut_value_number(0);
    if (!compares && a.kind == LUT_VALUE_ARRAY)
        return (a.length > 0 || self->code->language == LUT_LANGUAGE_C) != negated;
    /* From here on, the condition is a == b, or the opposite. */
    negated ^= !compares || *condition->text == '!';
    LutValue equal = lut_eval_operator(self, "==", a, b);
    if (self->code->language == LUT_LANGUAGE_PYTHON && compares && lut_value_is_number(equal) &&
        (a.kind == LUT_VALUE_NONE) != (b.kind == LUT_VALUE_NONE))
        equal.number = 0;
    if (equal.kind != LUT_VALUE_UNKNOWN)
        return (equal.number != 0) != negated;

    gboolean guess =
        (equal.number != 0) != negated && (node->c != NULL || !ends_in_return(self, node->b));
    guint holds = lut_machine_decide(self, node, 2, guess)->choice;
    if (compares || condition->kind == LUT_NODE_BINARY)
        self->left_defaults |=
            (equal.doubts & LUT_DOUBT_DEFAULT) != 0 && holds != ((equal.number != 0) != negated);
    const char *label = learn_equality(self, a, b, holds != (guint)negated);
    if (!compares)
        label = holds == (guint)negated ? a.name : NULL;
    g_array_index(self->decisions, LutDecision, self->decisions->len - 1).label = label;
    return holds;
}

LutValue lut_eval_if(LutMachine *self, const LutNode *node)
{
    return lut_eval(self, test(self, node) ? node->b : node->c);
}

/* The case that @subject selects, or NULL for none. */
static const LutNode *choose_case(LutMachine *self, const LutNode *node, LutValue subject)
{
    const LutNode *cases[MAX_CASES + 1], *fallback = NULL;
    LutValue patterns[MAX_CASES];
    guint n = 0, guess = G_MAXUINT;
    for (const LutNode *arm = node->b; arm != NULL && lut_machine_spend(self, 1); arm = arm->next) {
        if (arm->a == NULL && fallback == NULL)
            fallback = arm;
        for (const LutNode *pattern = arm->a; pattern != NULL && self->flow == LUT_FLOW_ON;
             pattern = pattern->next) {
            LutValue value = lut_eval(self, pattern),
                     equal = lut_eval_operator(self, "==", subject, value);
            if (equal.kind != LUT_VALUE_UNKNOWN && equal.number != 0)
                return arm;
            if (equal.kind != LUT_VALUE_UNKNOWN || n == MAX_CASES)
                continue;
            if (equal.number != 0 && guess == G_MAXUINT)
                guess = n;
            patterns[n] = value;
            cases[n++] = arm;
        }
    }
    if (n == 0)
        return fallback;
    cases[n] = fallback;
    guint n_choices = n + (fallback != NULL || node->number == 1);
    guint choice = lut_machine_decide(self, node, n_choices, guess < n ? guess : 0)->choice;
    if (choice < n)
        g_array_index(self->decisions, LutDecision, self->decisions->len - 1).label =
            learn_equality(self, subject, patterns[choice], TRUE);
    return cases[choice];
}

LutValue lut_eval_switch(LutMachine *self, const LutNode *node)
{
    const LutNode *arm = choose_case(self, node, lut_eval(self, node->a));
    if (node->number == 0)
        return lut_eval(self, arm != NULL ? arm->b : NULL);
    for (; arm != NULL && self->flow == LUT_FLOW_ON && lut_machine_spend(self, 1); arm = arm->next)
        lut_eval_all(self, arm->b);
    if (self->flow == LUT_FLOW_BREAK)
        self->flow = LUT_FLOW_ON;
    return lut_value_unknown(NULL);
}
