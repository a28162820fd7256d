#include "app/editor/model/lut-history.h"

#include <string.h>

typedef struct {
    const char *label;
    gsize at;
    char *removed, *added;
    LutCursor before, after;
} Step;

struct LutHistory {
    GString *text;
    GArray *steps;
    guint n_done;
};

static void step_clear(gpointer data)
{
    Step *step = data;
    g_free(step->removed);
    g_free(step->added);
}

LutHistory *lut_history_new(char *text)
{
    LutHistory *self = g_new0(LutHistory, 1);
    self->text = g_string_new(text);
    self->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(self->steps, step_clear);
    g_free(text);
    return self;
}

void lut_history_free(LutHistory *self)
{
    g_string_free(self->text, TRUE);
    g_array_unref(self->steps);
    g_free(self);
}

const char *lut_history_text(const LutHistory *self)
{
    return self->text->str;
}

static void splice(GString *text, gsize at, const char *old, const char *new)
{
    g_string_erase(text, (gssize)at, (gssize)strlen(old));
    g_string_insert(text, (gssize)at, new);
}

static void find_change(Step *step, const char *old, const char *new)
{
    gsize old_end = strlen(old), new_end = strlen(new), at = 0;
    while (at < MIN(old_end, new_end) && old[at] == new[at])
        at++;
    for (; MIN(old_end, new_end) > at && old[old_end - 1] == new[new_end - 1]; old_end--)
        new_end--;
    step->at = at;
    step->removed = g_strndup(old + at, old_end - at);
    step->added = g_strndup(new + at, new_end - at);
}

gboolean lut_history_record(LutHistory *self, char *text, const char *label, gboolean merge,
                            const LutCursor *before, const LutCursor *after)
{
    g_autofree char *owned = text;
    if (g_str_equal(owned, self->text->str))
        return merge;
    Step step = {label, .before = merge ? lut_history_undo(self) : *before, .after = *after};
    g_array_set_size(self->steps, self->n_done);
    if (g_str_equal(owned, self->text->str))
        return FALSE;
    find_change(&step, self->text->str, owned);
    g_array_append_val(self->steps, step);
    lut_history_redo(self);
    return TRUE;
}

const char *lut_history_undo_label(const LutHistory *self)
{
    return self->n_done > 0 ? g_array_index(self->steps, Step, self->n_done - 1).label : NULL;
}

const char *lut_history_redo_label(const LutHistory *self)
{
    return self->n_done < self->steps->len ? g_array_index(self->steps, Step, self->n_done).label
                                           : NULL;
}

LutCursor lut_history_undo(LutHistory *self)
{
    const Step *step = &g_array_index(self->steps, Step, --self->n_done);
    splice(self->text, step->at, step->added, step->removed);
    return step->before;
}

LutCursor lut_history_redo(LutHistory *self)
{
    const Step *step = &g_array_index(self->steps, Step, self->n_done++);
    splice(self->text, step->at, step->removed, step->added);
    return step->after;
}
