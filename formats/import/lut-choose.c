/* Which set the user means, and the tables that the user assigns by hand. */
#include <string.h>

#include "formats/import/lut-readers.h"
#include "formats/lut-hex.h"

typedef enum {
    MATCH_NAME,
    MATCH_FOLDED_NAME,
    MATCH_ALIAS,
    MATCH_PART_OF_NAME,
    MATCH_PART_OF_ALIAS,
    N_MATCHES,
} Match;

/* Only its letters and digits, in lower case and one spelling of grey. */
static char *fold(const char *text)
{
    GString *folded = g_string_new(NULL);
    for (; *text != '\0'; text++)
        if (g_ascii_isalnum(*text) || (guint8)*text >= 128)
            g_string_append_c(folded, g_ascii_tolower(*text));
    g_string_replace(folded, "grey", "gray", 0);
    return g_string_free(folded, FALSE);
}

static gboolean matches_text(const char *text, const char *wanted, gboolean part)
{
    g_autofree char *folded = fold(text);
    return *wanted != '\0' && (part ? strstr(folded, wanted) != NULL : strcmp(folded, wanted) == 0);
}

static gboolean matches(const LutImportSet *set, const char *name, Match how)
{
    g_autofree char *wanted = fold(name);
    if (how == MATCH_NAME)
        return strcmp(set->name, name) == 0;
    if (how == MATCH_FOLDED_NAME || how == MATCH_PART_OF_NAME)
        return matches_text(set->name, wanted, how == MATCH_PART_OF_NAME);
    for (guint i = 0; i < set->aliases->len; i++)
        if (matches_text(set->aliases->pdata[i], wanted, how == MATCH_PART_OF_ALIAS))
            return TRUE;
    return FALSE;
}

static char *join_names(const GPtrArray *sets)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < sets->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               ((LutImportSet *)sets->pdata[i])->name);
    return g_string_free(names, FALSE);
}

static LutImportSet *find_set(const LutImport *self, const char *name, LutReport *report)
{
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (Match how = 0; name != NULL && how < N_MATCHES && found->len == 0; how++)
        for (guint i = 0; i < self->sets->len; i++)
            if (matches(self->sets->pdata[i], name, how))
                g_ptr_array_add(found, self->sets->pdata[i]);
    for (guint i = 0; name == NULL && i < self->sets->len; i++) {
        LutImportSet *set = self->sets->pdata[i];
        if (set->segments != NULL && set->segments->len + 1 == self->sets->len)
            return set;
    }
    const GPtrArray *choices = found->len > 0 ? found : self->sets;
    if (choices->len == 1 && (name == NULL || found->len == 1))
        return choices->pdata[0];
    g_autofree char *names = join_names(choices);
    if (name == NULL)
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-set", NULL,
                       "there are %u sets; choose one with --set: %s", choices->len, names);
    else if (found->len > 0)
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-set", NULL,
                       "\"%s\" could mean any of these sets: %s", name, names);
    else
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-set", NULL,
                       "no set is called \"%s\"; there %s: %s", name,
                       choices->len == 1 ? "is" : "are", choices->len > 0 ? names : "none");
    return NULL;
}

static const LutFoundTable *find_table(const LutImport *self, const char *name)
{
    const LutFoundTable *found = NULL;
    for (guint i = 0; i < self->tables->len; i++) {
        const LutFoundTable *table = self->tables->pdata[i];
        if (strcmp(table->name, name) == 0)
            return table;
        if (found == NULL && g_ascii_strcasecmp(table->name, name) == 0)
            found = table;
    }
    return found;
}

static gint parse_register(const char *text)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autofree char *as_table = g_strconcat("lut_", text, NULL);
    gint opcode = lut_names_table(as_table, NULL);
    if (opcode < 0)
        opcode = lut_names_opcode(text);
    return opcode < 0 && lut_hex_parse(text, bytes, NULL) && bytes->len == 1 ? bytes->data[0]
                                                                             : opcode;
}

/* Cuts "[FROM:TO]" off @name. */
static void parse_span(char *name, guint64 *from, guint64 *to)
{
    char *bracket = strrchr(name, '['), *end;
    if (bracket == NULL || strchr(bracket, ':') == NULL)
        return;
    guint64 first = g_ascii_strtoull(bracket + 1, &end, 10);
    guint64 last = *end == ':' ? g_ascii_strtoull(end + 1, &end, 10) : 0;
    if (strcmp(end, "]") == 0 && first < last) {
        *from = first;
        *to = last;
        *bracket = '\0';
    }
}

static gboolean read_map(const LutImport *self, const char *map, GArray *writes, LutReport *report)
{
    g_auto(GStrv) parts = g_strsplit(map, "=", 2);
    LutWrite write = {.opcode = g_strv_length(parts) == 2 ? parse_register(parts[0]) : -1};
    guint64 from = 0, to = 0;
    if (write.opcode >= 0)
        parse_span(parts[1], &from, &to);
    const LutFoundTable *table = write.opcode >= 0 ? find_table(self, parts[1]) : NULL;
    const char *problem = write.opcode < 0 ? "expected a register and a table, as in 22=NAME"
                          : table == NULL  ? "the file has no table of that name"
                          : table->unknown != NULL ? "not every item of that table is a known byte"
                          : to > table->bytes->len ? "the table is shorter than that"
                                                   : NULL;
    if (problem != NULL) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-register", NULL, "--map %s: %s", map,
                       problem);
        return FALSE;
    }
    write.line = table->line;
    for (guint64 i = from; i < (to > 0 ? to : table->bytes->len); i++)
        lut_write_append(&write, table->bytes->data[i]);
    while (lut_opcode_is_lut(write.opcode) && write.size < LUT_STAGE_BYTES)
        lut_write_append(&write, 0);
    lut_writes_set(writes, &write);
    return TRUE;
}

gboolean lut_import_maps_tables(const LutImport *self)
{
    return self->maps != NULL && self->maps[0] != NULL && strcmp(self->form, "capture") != 0;
}

/* Takes from @base whatever the maps leave out. */
static void inherit(LutImportSet *set, const LutImportSet *base)
{
    set->is_bw = base->is_bw;
    set->interval = base->interval;
    for (guint i = 0; i < base->commands->len; i++) {
        const LutCommand *command = base->commands->pdata[i];
        if (lut_commands_find(set->commands, command->opcode) == NULL)
            lut_commands_add(set->commands, command->opcode, command->data, command->size)->line =
                command->line;
    }
    lut_set_copy_notes(base, set->notes);
}

const LutImportSet *lut_import_choose(LutImport *self, const char *name, LutReport *report)
{
    if (!lut_import_maps_tables(self))
        return find_set(self, name, report);
    gboolean has_base = name != NULL || self->sets->len == 1;
    const LutImportSet *base = has_base ? find_set(self, name, report) : NULL;
    g_autoptr(GArray) writes = lut_writes_new();
    if (base != NULL && base->segments != NULL) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "import-set", NULL,
                       "--map needs one segment; choose it with --set");
        return NULL;
    }
    gboolean ok = !has_base || base != NULL;
    for (guint i = 0; self->maps[i] != NULL; i++)
        ok &= read_map(self, self->maps[i], writes, report);
    if (!ok)
        return NULL;

    const LutInit *init = has_base ? NULL : lut_inits_apply(self, self->maps[0], NULL, writes);
    g_clear_pointer(&self->mapped, lut_set_free);
    self->mapped = lut_set_new(has_base ? base->name : "mapped", writes);
    lut_init_note(init, self->mapped);
    if (has_base)
        inherit(self->mapped, base);
    g_autofree char *maps = g_strjoinv(", ", self->maps);
    lut_set_note(self->mapped, LUT_SEVERITY_NOTE, 0, "taken from --map, whatever the file says: %s",
                 maps);
    return self->mapped;
}
