/* C, C++, Python and Rust: reads every function, along each branch that the file leaves open. */
#include <string.h>

#include "formats/import/machine/lut-candidates.h"
#include "formats/import/syntax/lut-macros.h"

#define MAX_READINGS 96 /* of one function */
#define MAX_LABELS 4
#define STEPS_PER_READING 1000000
#define STEPS_WITHOUT_LUTS 200000 /* after which a function's other branches are left alone */
#define STEPS_RESERVED 30000      /* for each function still to come */
#define STEPS_PER_CANDIDATE 500
#define MAX_SIZE_FOR_SWITCHES (1024 * 1024)

typedef struct {
    LutImport *import;
    LutMachine *machine;
    GHashTable *candidates;
    gint64 steps;
    const LutFunction *entry;
    GHashTable *called;
    gboolean found_luts, found_init;
    gboolean found_more; /* in the last reading */
} Explorer;

/* The innermost call that sends every LUT. */
static const LutFrame *find_sender(const GArray *writes)
{
    const LutFrame *common = NULL;
    for (guint i = 0; i < writes->len; i++) {
        const LutFrame *frame = g_array_index(writes, LutWrite, i).frame;
        if (!lut_write_is_lut(&g_array_index(writes, LutWrite, i)))
            continue;
        for (common = common != NULL ? common : frame; common != frame;) {
            if (common->depth > frame->depth)
                common = common->caller;
            else
                frame = frame->caller;
        }
    }
    return common;
}

/* Points each write at the call that a reader would look for, not into a wrapper around the bus. */
static void place_writes(GArray *writes, const LutFrame *sender)
{
    for (guint i = 0; i < writes->len; i++) {
        LutWrite *write = &g_array_index(writes, LutWrite, i);
        for (const LutFrame *frame = write->frame;
             frame != sender && frame->line > 0 &&
             lut_names_call(frame->function->name) != LUT_CALL_OTHER;
             frame = frame->caller)
            write->line = frame->line;
    }
}

static gboolean was_forced(const LutMachine *machine, const LutNode *node)
{
    for (guint i = 0; i < machine->forced->len; i++)
        if (g_array_index(machine->forced, LutDecision, i).node == node)
            return TRUE;
    return FALSE;
}

static void take_labels(LutCandidate *candidate, const LutMachine *machine)
{
    for (guint i = 0; i < machine->decisions->len; i++) {
        const LutDecision *decision = &g_array_index(machine->decisions, LutDecision, i);
        gboolean forced = was_forced(machine, decision->node);
        if (decision->label == NULL || (!forced && decision->node->kind == LUT_NODE_IF) ||
            candidate->labels->len == MAX_LABELS ||
            g_ptr_array_find(candidate->labels, decision->label, NULL))
            continue;
        g_ptr_array_add(candidate->labels, (gpointer)decision->label);
        if (forced || candidate->label == NULL)
            candidate->label = decision->label;
    }
}

static void add_candidate(Explorer *self, const GArray *state, LutCandidate facts)
{
    guint n_luts = lut_writes_n_luts(state);
    for (guint i = 0; n_luts == 1 && i < state->len; i++) {
        /* On its own, a write to 24h is more often a picture for an SSD16xx. */
        const LutWrite *write = &g_array_index(state, LutWrite, i);
        if (lut_write_is_lut(write) &&
            (write->table == NULL || write->unknown != NULL || write->size > 64))
            return;
    }
    LutCandidate *candidate = g_memdup2(&facts, sizeof facts);
    const LutFrame *sender = find_sender(state);
    candidate->writes = g_array_copy((GArray *)state);
    candidate->entry = self->entry;
    candidate->sender = sender->function;
    place_writes(candidate->writes, sender);
    candidate->called = g_hash_table_ref(self->called);
    candidate->labels = g_ptr_array_new();
    candidate->n_forced = self->machine->forced->len;
    take_labels(candidate, self->machine);
    guint n_before = g_hash_table_size(self->candidates);
    lut_candidates_add(self->candidates, candidate);
    self->found_more |= g_hash_table_size(self->candidates) > n_before;
    self->found_luts = TRUE;
    self->steps -= STEPS_PER_CANDIDATE;
}

static void add_init(Explorer *self, const GArray *state, const char *stray)
{
    if (self->found_init || !lut_names_is_init(self->entry->name))
        return;
    /* The first reading stands, unless it selects OTP and a later one does not. */
    gboolean otp = lut_writes_select_otp(state);
    if (!otp || self->machine->forced->len == 0)
        lut_inits_add(self->import, self->entry->name, self->entry->owner, state, FALSE, stray);
    self->found_init = !otp && state->len > 0;
}

static gboolean is_in_init(const LutWrite *write)
{
    for (const LutFrame *frame = write->frame; frame != NULL; frame = frame->caller)
        if (frame->function != NULL && lut_names_is_init(frame->function->name))
            return TRUE;
    return FALSE;
}

/* Cuts what one reading sent into candidates: one at each refresh that has new LUTs. */
static void take_writes(Explorer *self, gboolean complete)
{
    const GArray *writes = self->machine->writes;
    g_autoptr(GArray) state = lut_writes_new();
    LutCandidate facts = {0};
    gboolean new_luts = FALSE;
    for (guint i = 0; i < writes->len + complete && self->steps > 0; i++) {
        LutWrite write =
            i < writes->len ? g_array_index(writes, LutWrite, i) : (LutWrite){LUT_OPCODE_REFRESH};
        if (write.opcode < 0 && write.opcode_name != NULL && write.table != NULL &&
            write.size >= LUT_STAGE_BYTES)
            write.opcode = lut_names_table(write.table->name, NULL);
        if (write.opcode < 0 && write.opcode_name != NULL && write.size > 0)
            facts.stray = write.opcode_name;
        if (write.opcode == LUT_OPCODE_SSD_LUT &&
            (write.size >= LUT_MIN_SSD_LUT_SIZE || write.unsized))
            self->import->foreign_line = write.line;
        if (write.opcode == LUT_OPCODE_REFRESH || write.opcode == LUT_OPCODE_AUTO ||
            write.opcode == LUT_OPCODE_SLEEP) {
            facts.n_commands = i;
            if (new_luts)
                add_candidate(self, state, facts);
            if (!facts.after_refresh)
                add_init(self, state, facts.stray);
            facts.after_refresh = TRUE;
            new_luts = FALSE;
        }
        if (write.opcode == LUT_OPCODE_SLEEP)
            g_array_set_size(state, 0);
        if (write.opcode == LUT_OPCODE_PSR)
            facts.through_init = facts.through_init || is_in_init(&write);
        facts.reloads |= lut_write_is_lut(&write) && lut_writes_find(state, write.opcode) != NULL;
        new_luts |= lut_write_is_lut(&write);
        lut_writes_set(state, &write);
    }
    if (!complete && new_luts)
        lut_report_add_at(self->import->report, LUT_SEVERITY_WARNING, "limit",
                          self->entry->body->line, 0, "%s() is too long to follow to its end",
                          self->entry->name);
}

static gboolean read_once(Explorer *self, const GArray *forced)
{
    LutMachine *machine = self->machine;
    gint64 steps = MIN(self->steps, STEPS_PER_READING);
    lut_machine_read(machine, self->entry, forced, steps);
    self->steps -= steps - machine->steps + 16;
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, machine->called);
    for (gpointer function; g_hash_table_iter_next(&iter, &function, NULL);)
        g_hash_table_add(self->called, function);
    take_writes(self, machine->flow != LUT_FLOW_STOP);
    return self->steps > 0 && !machine->code->refused;
}

/* Queues a reading for each way that has not been tried, at each decision of the last one. */
static void queue_branches(const LutMachine *machine, GHashTable *tried, GPtrArray *queue)
{
    for (guint i = 0; i < machine->decisions->len; i++) {
        LutDecision decision = g_array_index(machine->decisions, LutDecision, i);
        guint taken = decision.choice;
        if (decision.n_choices < 2 || !g_hash_table_add(tried, (gpointer)decision.node) ||
            was_forced(machine, decision.node))
            continue;
        for (decision.choice = 0; decision.choice < decision.n_choices && queue->len < MAX_READINGS;
             decision.choice++) {
            if (decision.choice == taken)
                continue;
            GArray *forced = g_array_copy((GArray *)machine->forced);
            g_ptr_array_add(queue, g_array_append_val(forced, decision));
        }
    }
}

/* Its branches get a share of the steps that leaves enough for the @n_left functions from it on. */
static gboolean explore(Explorer *self, const LutFunction *entry, guint n_left)
{
    g_autoptr(GHashTable) called = g_hash_table_new(NULL, NULL),
                          tried = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) queue = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_ptr_array_add(queue, g_array_new(FALSE, FALSE, sizeof(LutDecision)));
    gint64 start = self->steps;
    gint64 share = MAX(start / (2 * (gint64)n_left), (start - STEPS_RESERVED * (gint64)n_left) / 4);
    self->entry = entry;
    self->called = called;
    self->found_luts = self->found_init = FALSE;
    for (guint i = 0; i < queue->len; i++) {
        if (start - self->steps > (self->found_luts ? share : MIN(share, STEPS_WITHOUT_LUTS)))
            break;
        self->found_more = FALSE;
        if (!read_once(self, queue->pdata[i]))
            return FALSE;
        /* A branch that was tried without these LUTs may change what goes with them. */
        if (self->found_more && queue->len < MAX_READINGS / 2)
            g_hash_table_remove_all(tried);
        queue_branches(self->machine, tried, queue);
    }
    return TRUE;
}

static void read_variant(LutImport *import, const char *text, LutLanguage language,
                         const char *const *defines, GPtrArray *switches)
{
    g_autoptr(LutCode) code = lut_code_new(language, import->report);
    lut_preprocess(code, text, import->folder, defines, switches);
    gint64 size = (gint64)strlen(text) + 4 * (gint64)code->tokens->len;
    lut_parse(code);
    g_clear_pointer(&code->tokens, g_array_unref);

    guint first_table = import->tables->len;
    g_autoptr(LutMachine) machine = lut_machine_new(code, import->tables);
    g_autoptr(GHashTable) candidates = lut_candidates_new();
    Explorer self = {import, machine, candidates, MIN(300000 + 100 * size, 10000000) + 3 * size};
    lut_machine_read_globals(machine, self.steps);
    self.steps = machine->steps;
    gboolean complete = self.steps > 0;
    for (guint i = 0; i < code->functions->len && complete; i++)
        complete = explore(&self, code->functions->pdata[i], code->functions->len - i);
    if (code->refused)
        return;
    if (!complete)
        lut_report_add_at(
            import->report, LUT_SEVERITY_WARNING, "limit",
            self.entry != NULL ? self.entry->body->line : 0, 0,
            "the code from here on takes too many steps to follow; sets may be missing");
    lut_candidates_finish(candidates, import);
    lut_families_find(import, first_table);
}

/* Reads the file again as if @definition were made, for the sets that only then appear. */
static void read_switch(LutImport *import, const char *text, const char *definition)
{
    g_autoptr(LutReport) repeats = lut_report_new();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (import->defines != NULL)
        g_strv_builder_addv(builder, (const char **)import->defines);
    g_strv_builder_add(builder, definition);
    g_auto(GStrv) defines = g_strv_builder_end(builder);

    LutReport *report = import->report;
    GPtrArray *inits = import->inits;
    guint first = import->sets->len, n_tables = import->tables->len;
    import->report = repeats;
    import->inits = g_ptr_array_new_with_free_func(lut_init_free);
    import->variant = definition;
    read_variant(import, text, LUT_LANGUAGE_C, (const char *const *)defines, NULL);
    g_ptr_array_unref(import->inits);
    g_ptr_array_set_size(import->tables, (gint)n_tables);
    import->variant = NULL;
    import->inits = inits;
    import->report = report;
    for (guint i = first; i < import->sets->len; i++)
        lut_set_note(import->sets->pdata[i], LUT_SEVERITY_NOTE, 0, "read as if built with -D%s",
                     definition);
}

void lut_read_code(LutImport *import, const char *text, LutLanguage language)
{
    g_autoptr(GPtrArray) switches = g_ptr_array_new_with_free_func(g_free);
    guint n_errors = lut_report_n_errors(import->report);
    read_variant(import, text, language, (const char *const *)import->defines, switches);
    for (guint i = 0; i < switches->len && lut_report_n_errors(import->report) == n_errors; i++) {
        if (strlen(text) <= MAX_SIZE_FOR_SWITCHES)
            read_switch(import, text, switches->pdata[i]);
        else
            lut_report_add(import->report, LUT_SEVERITY_NOTE, "import-assumed", NULL,
                           "code that needs --define %s is skipped",
                           (const char *)switches->pdata[i]);
    }
}
