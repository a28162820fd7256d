#include "formats/import/machine/lut-candidates.h"

#include <string.h>

#define MAX_CANDIDATES 1024

void lut_candidate_free(gpointer data)
{
    LutCandidate *self = data;
    g_array_unref(self->writes);
    g_hash_table_unref(self->called);
    g_ptr_array_unref(self->labels);
    g_free(self->key);
    g_free(self);
}

GHashTable *lut_candidates_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, lut_candidate_free);
}

static gboolean has(const LutCandidate *self, gint opcode)
{
    return lut_writes_find(self->writes, opcode) != NULL;
}

/* Each term outweighs all that follow it. */
static gint64 rank(const LutCandidate *self)
{
    const guint terms[] = {
        !lut_writes_select_otp(self->writes),
        has(self, LUT_OPCODE_PWR),
        !self->after_refresh,
        (has(self, LUT_OPCODE_PLL) + has(self, LUT_OPCODE_VDCS)) *
            !(self->reloads && self->n_forced > 0),
        15 - MIN(self->n_forced, 15),
        MIN(self->writes->len - lut_writes_n_luts(self->writes), 15),
    };
    gint64 result = 0;
    for (guint i = 0; i < G_N_ELEMENTS(terms); i++)
        result = result * 16 + terms[i];
    return result * 65536 - MIN(self->n_commands, 65535);
}

static void mark_differences(const LutCandidate *a, const LutCandidate *b, LutCandidate *best)
{
    for (guint i = 0; i < a->writes->len; i++) {
        const LutWrite *one = &g_array_index(a->writes, LutWrite, i);
        const LutWrite *other = lut_writes_find(b->writes, one->opcode);
        if (other != NULL && one->unknown == NULL && other->unknown == NULL &&
            memcmp(one->data, other->data, MIN(one->size, other->size)) != 0)
            best->varies[one->opcode] = TRUE;
        best->varies[one->opcode] |= a->varies[one->opcode];
    }
}

void lut_candidates_add(GHashTable *candidates, LutCandidate *self)
{
    g_autofree char *drive = lut_writes_key(self->writes, TRUE);
    g_autofree char *id = g_strdup_printf("%p %s", (gconstpointer)self->entry, drive);
    LutCandidate *old = g_hash_table_lookup(candidates, id);
    self->key = lut_writes_key(self->writes, FALSE);
    self->rank = rank(self);
    LutCandidate *best = old != NULL && old->rank >= self->rank ? old : self;
    if (old != NULL && old->after_refresh == self->after_refresh &&
        lut_writes_select_otp(old->writes) == lut_writes_select_otp(self->writes))
        mark_differences(old, self, best);
    if (best == self && (old != NULL || g_hash_table_size(candidates) < MAX_CANDIDATES))
        g_hash_table_insert(candidates, g_steal_pointer(&id), self);
    else
        lut_candidate_free(self);
}

static const LutWrite *lut_at(const LutCandidate *self, gint opcode)
{
    return lut_writes_find(self->writes, opcode);
}

static guint first_line(const LutCandidate *self)
{
    for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BORDER; opcode++)
        if (has(self, opcode))
            return lut_at(self, opcode)->line;
    return 0;
}

static gint compare(gconstpointer left, gconstpointer right)
{
    const LutCandidate *a = *(LutCandidate *const *)left, *b = *(LutCandidate *const *)right;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    gint order = strcmp(a->entry->name, b->entry->name);
    order = order != 0 ? order : g_strcmp0(a->entry->owner, b->entry->owner);
    order = order != 0 ? order : g_strcmp0(a->label, b->label);
    return order != 0 ? order : strcmp(a->key, b->key);
}

/* The first LUT that cannot be known, or NULL. Tables of only zeros are filled in elsewhere. */
static const LutWrite *find_unknown(const LutCandidate *self)
{
    const LutWrite *any = NULL;
    for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BORDER; opcode++) {
        const LutWrite *write = lut_at(self, opcode);
        if (write != NULL && write->unknown != NULL)
            return write;
        any = any != NULL ? any : write;
    }
    return self->key[strspn(self->key, ";-")] == '\0' && any->table == NULL ? any : NULL;
}

/* Whether @part is a helper that sends only some of the LUTs of @whole. */
static gboolean is_part_of(const LutCandidate *part, const LutCandidate *whole)
{
    if (part->entry != whole->entry && !g_hash_table_contains(whole->called, part->entry))
        return FALSE;
    for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BORDER; opcode++) {
        const LutWrite *one = lut_at(part, opcode), *other = lut_at(whole, opcode);
        if (one != NULL && (other == NULL || one->size != other->size ||
                            memcmp(one->data, other->data, one->size) != 0))
            return FALSE;
    }
    return lut_writes_n_luts(part->writes) < lut_writes_n_luts(whole->writes);
}

/* Whether @self only lacks some of what @other sends, as when a branch skips a wake-up that an
 * earlier call has done. */
static gboolean says_less_than(const LutCandidate *self, const LutCandidate *other)
{
    for (guint i = 0; i < self->writes->len; i++) {
        const LutWrite *own = &g_array_index(self->writes, LutWrite, i);
        const LutWrite *same = lut_writes_find(other->writes, own->opcode);
        if (same == NULL || own->size != same->size ||
            memcmp(own->data, same->data, own->size) != 0)
            return FALSE;
    }
    return TRUE;
}

/* With the same LUTs as a better one, a candidate must be a way of its own to use them. */
static gboolean adds_to(const LutCandidate *self, const LutCandidate *better)
{
    if (strcmp(self->key, better->key) != 0)
        return TRUE;
    if (lut_writes_select_otp(self->writes) || self->after_refresh || says_less_than(self, better))
        return FALSE;
    if (self->entry == better->entry)
        return TRUE;
    return !g_hash_table_contains(better->called, self->entry) &&
           (self->n_forced == 0 || !g_hash_table_contains(self->called, better->entry));
}

static gboolean is_worth_a_set(const LutCandidate *self, const GPtrArray *known,
                               const GPtrArray *chosen)
{
    for (guint i = 0; i < known->len; i++)
        if (is_part_of(self, known->pdata[i]))
            return FALSE;
    g_autofree char *drive = lut_writes_key(self->writes, TRUE);
    for (guint i = 0; i < chosen->len; i++) {
        const LutCandidate *better = chosen->pdata[i];
        g_autofree char *other =
            strcmp(self->key, better->key) == 0 ? lut_writes_key(better->writes, TRUE) : NULL;
        if (!adds_to(self, better) || g_strcmp0(drive, other) == 0)
            return FALSE;
    }
    return TRUE;
}

static void apply_init(LutCandidate *self, const LutImport *import)
{
    if (has(self, LUT_OPCODE_PSR) && (self->through_init || has(self, LUT_OPCODE_PWR)) &&
        (self->through_init || has(self, LUT_OPCODE_PLL)))
        return;
    const LutWrite *last = &g_array_index(self->writes, LutWrite, self->writes->len - 1);
    g_autofree char *words =
        g_strjoin(" ", self->sender->name, self->entry != self->sender ? self->entry->name : "",
                  last->table != NULL ? last->table->name : NULL, NULL);
    self->init = lut_inits_apply(import, words, self->entry->owner, self->writes);
    if (self->init != NULL && strcmp(self->init->name, self->entry->name) == 0)
        self->init = NULL;
}

static void note_varying(const LutCandidate *self, LutImportSet *set)
{
    for (guint i = 0; i < self->writes->len; i++) {
        const LutWrite *write = &g_array_index(self->writes, LutWrite, i);
        if (self->varies[write->opcode])
            lut_set_note(set, LUT_SEVERITY_WARNING, write->line,
                         "%02Xh depends on a condition that this file does not decide; unknown "
                         "values are taken as 0 or false, but names that start with \"has\" or "
                         "\"use\" as true",
                         write->opcode);
    }
}

static void describe(const LutCandidate *self, LutImportSet *set)
{
    g_autoptr(GString) how = g_string_new(NULL);
    g_string_printf(how, "the registers follow the send calls in %s()", self->sender->name);
    if (self->entry != self->sender)
        g_string_append_printf(how, ", as reached from %s()", self->entry->name);
    for (guint i = 0; i < self->labels->len; i++) {
        g_string_append_printf(how, "%s%s", i == 0 ? ", with " : ", ",
                               (const char *)self->labels->pdata[i]);
        lut_set_alias(set, self->labels->pdata[i]);
    }
    lut_report_add_at(set->notes, LUT_SEVERITY_NOTE, "import-followed", set->line, 0, "%s",
                      how->str);
    lut_init_note(self->init, set);
    lut_set_alias(set, self->sender->name);
    lut_set_alias(set, self->entry->name);
    lut_set_alias(set, self->entry->owner);
    note_varying(self, set);
    lut_set_note_stray(set, self->stray);
}

static gboolean sends_at(const GPtrArray *known, guint line)
{
    for (guint i = 0; i < known->len; i++)
        for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BORDER; opcode++)
            if (has(known->pdata[i], opcode) && lut_at(known->pdata[i], opcode)->line == line)
                return TRUE;
    return FALSE;
}

static void report_unknown(const GPtrArray *all, const GPtrArray *known, LutReport *report)
{
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < all->len; i++) {
        const LutCandidate *self = all->pdata[i];
        const LutWrite *write = find_unknown(self);
        /* A helper, read without its callers, has nothing to send. */
        if (write == NULL ||
            ((write->doubts & LUT_DOUBT_PARAMETER) != 0 && sends_at(known, write->line)))
            continue;
        const char *what =
            write->unknown != NULL && *write->unknown != '\0' ? write->unknown : "its data";
        if (g_hash_table_add(said, g_strdup_printf("%u %s", first_line(self), what)))
            lut_report_add_at(
                report, LUT_SEVERITY_WARNING, "import-unknown", write->line, 0,
                "%s() sends a LUT to %02Xh that cannot be read: %s is in another file, or is "
                "computed at run time. Put its header in the same folder, supply a constant with "
                "--define, or import a capture",
                self->sender->name, write->opcode, what);
    }
}

void lut_candidates_finish(GHashTable *candidates, LutImport *import)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new(), known = g_ptr_array_new(),
                         chosen = g_ptr_array_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, candidates);
    for (gpointer candidate; g_hash_table_iter_next(&iter, NULL, &candidate);)
        g_ptr_array_add(all, candidate);
    g_ptr_array_sort(all, compare);
    if (all->len == MAX_CANDIDATES)
        lut_report_add(import->report, LUT_SEVERITY_WARNING, "limit", NULL,
                       "only the first %u ways to send LUTs are followed", MAX_CANDIDATES);
    for (guint i = 0; i < all->len; i++)
        if (find_unknown(all->pdata[i]) == NULL)
            g_ptr_array_add(known, all->pdata[i]);
    report_unknown(all, known, import->report);

    for (guint i = 0; i < known->len; i++) {
        LutCandidate *self = known->pdata[i];
        for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BORDER; opcode++)
            if (has(self, opcode) && lut_at(self, opcode)->table != NULL)
                lut_at(self, opcode)->table->sent = TRUE;
        apply_init(self, import);
        if (chosen->len <= LUT_IMPORT_MAX_SETS && is_worth_a_set(self, known, chosen))
            g_ptr_array_add(chosen, self);
    }
    for (guint i = 0; i < chosen->len; i++) {
        const LutCandidate *self = chosen->pdata[i];
        g_autofree char *name = lut_candidate_name(chosen, i);
        LutImportSet *set = lut_set_add(import, name, self->writes);
        if (set != NULL)
            describe(self, set);
    }
}
