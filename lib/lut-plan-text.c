/* A plan in words. */
#include "lib/lut-plan.h"
#include "lib/lut-words.h"

char *lut_step_describe(const LutStep *self)
{
    switch (self->kind) {
    case LUT_STEP_BACKUP:
        return g_strdup_printf("backup %u of bank %d", self->slot->number, self->bank);
    case LUT_STEP_CHECK_CODE:
        return g_strdup_printf("the check code of bank %d", self->bank);
    case LUT_STEP_RETIRE:
        return g_strdup_printf("the old check code of bank %d", self->bank);
    default:
        return self->bank >= 0 ? g_strdup_printf("the data of bank %d", self->bank)
                               : g_strdup("the image");
    }
}

static void append_state(const LutPlan *self, GString *text)
{
    g_string_append(text, "Now:   ");
    if (self->old_bank >= 0)
        g_string_append_printf(text, "bank %d is in force", self->old_bank);
    else
        g_string_append(text, self->controller->map != NULL ? "no bank is valid"
                                                            : "the map of this OTP is unknown");
    if (self->verdict == LUT_PLAN_BLANK)
        g_string_append(text, "; the target is blank");
    else if (self->verdict == LUT_PLAN_COMPATIBLE)
        g_string_append(text, "; the target already holds a part of the image");
    else if (self->verdict == LUT_PLAN_IDENTICAL)
        g_string_append(text, "; the chip already holds the image");
    g_string_append(text, ".\n");
}

static void append_result(const LutPlan *self, GString *text)
{
    if (self->bank < 0)
        return;
    g_string_append_printf(text, "After: bank %d is in force; ", self->bank);
    if (self->banks_left > 0)
        g_string_append_printf(text, "%u bank%s left for another waveform.\n", self->banks_left,
                               self->banks_left == 1 ? " is" : "s are");
    else
        g_string_append(text, "no bank is left, so this is the chip's last waveform.\n");
}

char *lut_plan_describe(const LutPlan *self)
{
    GString *text = g_string_new(NULL);
    append_state(self, text);
    for (guint i = 0; i < self->steps->len; i++) {
        const LutStep *step = &g_array_index(self->steps, LutStep, i);
        g_autofree char *what = lut_step_describe(step);
        g_string_append_printf(text, "  %u. %s %s (%u byte%s), and verify\n", i + 1,
                               step->kind == LUT_STEP_RETIRE ? "Clear" : "Burn", what,
                               step->n_bytes, lut_plural(step->n_bytes));
    }
    if (self->steps->len > 0)
        append_result(self, text);
    return g_string_free(text, FALSE);
}
