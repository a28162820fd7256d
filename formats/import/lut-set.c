/* From writes to a set, with a note for each doubt about them. */
#include <string.h>

#include "formats/import/lut-readers.h"

#define MAX_ALIASES 64

static const struct {
    LutDoubt doubt;
    LutSeverity severity;
    const char *text;
} doubts[] = {
    {LUT_DOUBT_PAST_END, LUT_SEVERITY_WARNING,
     "the driver reads past the end of its table, and sends whatever lies there; zeros are "
     "assumed"},
    {LUT_DOUBT_NOT_A_BYTE, LUT_SEVERITY_WARNING,
     "a value does not fit a byte; its low 8 bits are taken"},
    {LUT_DOUBT_DEFAULT, LUT_SEVERITY_WARNING,
     "the data depends on a variable, which is taken at its first or default value"},
    {LUT_DOUBT_LENGTH, LUT_SEVERITY_NOTE,
     "the length is not in this file; the whole table is assumed"},
    {LUT_DOUBT_FIELDS, LUT_SEVERITY_NOTE,
     "the struct is not defined in this file; the order of its fields is assumed"},
    {LUT_DOUBT_FLAG, LUT_SEVERITY_NOTE,
     "flags that this file does not define are assumed to be the UC8151 bits of the same names"},
};

void lut_set_free(gpointer data)
{
    LutImportSet *self = data;
    g_free(self->name);
    g_clear_pointer(&self->segments, g_ptr_array_unref);
    g_ptr_array_unref(self->aliases);
    g_ptr_array_unref(self->commands);
    lut_report_free(self->notes);
    g_free(self);
}

void lut_set_note(LutImportSet *self, LutSeverity severity, guint line, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    lut_report_add_valist(self->notes, severity, "import-assumed", NULL, format, args)->line = line;
    va_end(args);
}

void lut_set_note_stray(LutImportSet *self, const char *name)
{
    if (name != NULL)
        lut_set_note(self, LUT_SEVERITY_WARNING, 0,
                     "the opcode %s is not defined in the file, so its data is left out; --define "
                     "supplies it",
                     name);
}

void lut_set_copy_notes(const LutImportSet *self, LutReport *report)
{
    for (guint i = 0; i < self->notes->findings->len; i++) {
        const LutFinding *note = self->notes->findings->pdata[i];
        lut_report_add_at(report, note->severity, note->id, note->line, 0, "%s", note->message);
    }
}

void lut_set_alias(LutImportSet *self, const char *alias)
{
    if (alias != NULL && self->aliases->len < MAX_ALIASES && strcmp(alias, self->name) != 0 &&
        !g_ptr_array_find_with_equal_func(self->aliases, alias, g_str_equal, NULL))
        g_ptr_array_add(self->aliases, g_strdup(alias));
}

static void note_doubts(LutImportSet *self, const GArray *writes)
{
    for (guint i = 0; i < G_N_ELEMENTS(doubts); i++) {
        g_autoptr(GString) opcodes = g_string_new(NULL);
        guint line = 0;
        for (guint j = 0; j < writes->len; j++) {
            const LutWrite *write = &g_array_index(writes, LutWrite, j);
            if (write->unknown != NULL || (write->doubts & doubts[i].doubt) == 0)
                continue;
            g_string_append_printf(opcodes, "%s%02Xh", opcodes->len > 0 ? ", " : "", write->opcode);
            line = line > 0 ? line : write->line;
        }
        if (opcodes->len > 0)
            lut_set_note(self, doubts[i].severity, line, "%s: %s", opcodes->str, doubts[i].text);
    }
}

static void note_opcode_names(LutImportSet *self, const GArray *writes)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < writes->len; i++) {
        const LutWrite *write = &g_array_index(writes, LutWrite, i);
        if (write->opcode_name != NULL)
            g_string_append_printf(names, "%s%s = %02Xh", names->len > 0 ? ", " : "",
                                   write->opcode_name, write->opcode);
    }
    if (names->len > 0)
        lut_set_note(
            self, LUT_SEVERITY_NOTE, 0,
            "these opcodes are not defined in the file, and are assumed from their names: %s",
            names->str);
}

static void note_unknown(LutImportSet *self, const LutWrite *write)
{
    gboolean drives = write->opcode == LUT_OPCODE_PWR || write->opcode == LUT_OPCODE_PLL ||
                      write->opcode == LUT_OPCODE_VDCS || write->opcode == LUT_OPCODE_PSR;
    lut_set_note(self, drives ? LUT_SEVERITY_WARNING : LUT_SEVERITY_NOTE, write->line,
                 "%02Xh is left out, so the panel's default applies: this file does not give %s",
                 write->opcode, *write->unknown != '\0' ? write->unknown : "its data");
}

static void note_table(LutImportSet *self, const LutWrite *write)
{
    const LutFoundTable *table = write->table;
    gint named = table->blob == NULL ? lut_names_table(table->name, NULL) : -1;
    lut_set_alias(self, table->name);
    if (named >= 0 && named != write->opcode)
        lut_set_note(self, LUT_SEVERITY_NOTE, write->line,
                     "%s is sent to %02Xh, though its name suggests %02Xh", table->name,
                     write->opcode, named);
    if (table->patch_line > 0 && !write->patched)
        lut_set_note(self, LUT_SEVERITY_WARNING, table->patch_line,
                     "%s can be changed here while the driver runs; its first values are taken",
                     table->name);
}

LutImportSet *lut_set_new(const char *name, const GArray *writes)
{
    LutImportSet *self = g_new0(LutImportSet, 1);
    self->name = g_utf8_make_valid(name, -1);
    self->aliases = g_ptr_array_new_with_free_func(g_free);
    self->commands = lut_commands_new();
    self->notes = lut_report_new();
    self->up_to_c = self->interval = LUT_UNSET;
    for (guint i = 0; i < writes->len; i++) {
        const LutWrite *write = &g_array_index(writes, LutWrite, i);
        if (write->unknown != NULL) {
            note_unknown(self, write);
            continue;
        }
        lut_commands_add(self->commands, write->opcode, write->data, write->size)->line =
            write->line;
        if (lut_write_is_lut(write) && self->line == 0)
            self->line = write->line;
        if (lut_write_is_lut(write) && write->table != NULL)
            note_table(self, write);
    }
    note_opcode_names(self, writes);
    note_doubts(self, writes);
    lut_shapes_check(self, writes);
    if (lut_writes_n_luts(writes) > 0 && lut_writes_select_otp(writes))
        lut_set_note(self, LUT_SEVERITY_WARNING, lut_writes_find(writes, LUT_OPCODE_PSR)->line,
                     "this panel setting selects the waveform in OTP, so the tables are loaded but "
                     "do not run");
    return self;
}

static gboolean has_name(const LutImport *import, const char *name)
{
    for (guint i = 0; i < import->sets->len; i++)
        if (strcmp(((LutImportSet *)import->sets->pdata[i])->name, name) == 0)
            return TRUE;
    return FALSE;
}

LutImportSet *lut_set_add(LutImport *import, const char *name, const GArray *writes)
{
    guint n = g_hash_table_size(import->keys);
    if (n > LUT_IMPORT_MAX_SETS || !g_hash_table_add(import->keys, lut_writes_key(writes, TRUE)))
        return NULL;
    if (n == LUT_IMPORT_MAX_SETS) {
        lut_report_add(import->report, LUT_SEVERITY_WARNING, "limit", NULL,
                       "only the first %u sets are read", LUT_IMPORT_MAX_SETS);
        return NULL;
    }
    return lut_set_add_always(import, name, writes);
}

LutImportSet *lut_set_add_always(LutImport *import, const char *name, const GArray *writes)
{
    g_hash_table_add(import->keys, lut_writes_key(writes, TRUE));
    g_autofree char *unique = g_strjoin(":", name, import->variant, NULL);
    g_autofree char *base = g_strdup(unique);
    for (guint i = 2; has_name(import, unique); i++) {
        g_free(unique);
        unique = g_strdup_printf("%s-%u", base, i);
    }
    LutImportSet *set = lut_set_new(unique, writes);
    g_ptr_array_add(import->sets, set);
    return set;
}
