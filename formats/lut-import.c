#include <string.h>

#include "formats/import/lut-readers.h"
#include "formats/lut-project-commands.h"
#include "formats/lut-text.h"
#include "lib/lut-waveform.h"

#define MAX_LISTED 12

void lut_import_free(LutImport *self)
{
    g_free(self->folder);
    g_string_chunk_free(self->strings);
    g_strfreev(self->defines);
    g_strfreev(self->maps);
    g_ptr_array_unref(self->sets);
    g_hash_table_unref(self->keys);
    g_ptr_array_unref(self->tables);
    g_ptr_array_unref(self->inits);
    g_clear_pointer(&self->mapped, lut_set_free);
    g_free(self);
}

const char *lut_import_keep(LutImport *self, const char *text)
{
    return text != NULL ? g_string_chunk_insert_const(self->strings, text) : NULL;
}

/* The names of the tables that could be LUTs and are in no set. */
static char *list_spare_tables(const LutImport *self)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0, n = 0; i < self->tables->len && n <= MAX_LISTED; i++) {
        const LutFoundTable *table = self->tables->pdata[i];
        guint size = table->bytes->len;
        gboolean named = lut_names_has(table->name, "lut luts waveform wf");
        if (table->sent || table->patch_line > 0 || table->original != NULL ||
            table->unknown != NULL || table->blob != NULL || size < LUT_STAGE_BYTES ||
            !(named || size == 42 || size == 44 || size == 60 || self->sets->len == 0))
            continue;
        if (n++ == MAX_LISTED)
            g_string_append(list, ", ...");
        else
            g_string_append_printf(list, "%s%s (%u bytes)", n > 1 ? ", " : "", table->name, size);
    }
    return g_string_free(list, list->len == 0);
}

static void report_leftovers(const LutImport *self, LutReport *report)
{
    gboolean none = self->sets->len == 0;
    LutSeverity severity = none ? LUT_SEVERITY_ERROR : LUT_SEVERITY_NOTE;
    g_autofree char *spare = list_spare_tables(self);
    if (self->foreign_line > 0)
        lut_report_add_at(
            report, severity, "import-format", self->foreign_line, 0,
            "a table goes to 32h: that is the LUT of an SSD16xx controller, which does "
            "not read as 6-byte stages");
    else if (spare != NULL)
        lut_report_add(report, severity, "import-register", NULL,
                       "nothing tells the register of %s; if these are LUTs in 6-byte stages (an "
                       "SSD16xx table is not), name each one as in --map 22=NAME",
                       spare);
    else if (none)
        lut_report_add(
            report, severity, "import-empty", NULL,
            "read as %s, this holds no LUTs that can be known. If the driver computes them, "
            "import a logic-analyser capture or pasted hex",
            self->form);
}

static gint compare_lines(gconstpointer a, gconstpointer b)
{
    guint left = (*(LutImportSet *const *)a)->line, right = (*(LutImportSet *const *)b)->line;
    return (left > right) - (left < right);
}

static LutImport *read_text(const char *text, const char *name, const char *folder,
                            const LutImportOptions *options, LutReport *report)
{
    g_autoptr(LutImport) self = g_new0(LutImport, 1);
    self->folder = g_strdup(folder);
    self->strings = g_string_chunk_new(256);
    self->defines = options != NULL ? g_strdupv((GStrv)options->defines) : NULL;
    self->maps = options != NULL ? g_strdupv((GStrv)options->maps) : NULL;
    self->sets = g_ptr_array_new_with_free_func(lut_set_free);
    self->keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->tables = g_ptr_array_new_with_free_func(lut_found_table_free);
    self->inits = g_ptr_array_new_with_free_func(lut_init_free);

    guint n_errors = lut_report_n_errors(report);
    self->report = report;
    lut_read_any(self, text, name);
    self->report = NULL;
    if (lut_report_n_errors(report) == n_errors && !lut_import_maps_tables(self))
        report_leftovers(self, report);
    g_ptr_array_sort(self->sets, compare_lines);
    return lut_report_n_errors(report) == n_errors ? g_steal_pointer(&self) : NULL;
}

LutImport *lut_import_parse(const char *text, const char *name, const LutImportOptions *options,
                            LutReport *report)
{
    return read_text(text, name, NULL, options, report);
}

LutImport *lut_import_load(const char *path, const LutImportOptions *options, LutReport *report)
{
    g_autofree char *text = lut_text_load(path, LUT_TEXT_LENIENT, report);
    g_autofree char *folder = strcmp(path, "-") != 0 ? g_path_get_dirname(path) : NULL;
    return text != NULL ? read_text(text, path, folder, options, report) : NULL;
}

const char *lut_import_form(const LutImport *self)
{
    return self->form;
}

const GPtrArray *lut_import_sets(const LutImport *self)
{
    return self->sets;
}

static void warn_of_absent_tables(const LutProject *project, const GPtrArray *commands,
                                  LutReport *report)
{
    g_autoptr(GString) absent = g_string_new(NULL);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        const LutRegister *reg =
            lut_controller_table(project->panel->controller, project->mode, id);
        if (reg != NULL && lut_commands_find(commands, reg->opcode) == NULL)
            g_string_append_printf(absent, "%s%02Xh", absent->len > 0 ? ", " : "", reg->opcode);
    }
    if (absent->len > 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "import-assumed", NULL,
                       "the set has no table for %s, so that is left empty", absent->str);
}

/* Adds the registers of which @set gives only one field. */
static void complete_from_panel(const LutImportSet *set, const LutPanel *panel, GPtrArray *commands)
{
    const LutController *controller = panel->controller;
    if (!set->is_bw || !controller->modes[LUT_MODE_BW].present)
        return;
    g_autoptr(LutProject) plain = lut_project_new(panel);
    plain->mode = LUT_MODE_BW;
    LutRegisters registers;
    lut_project_registers(plain, NULL, LUT_SOURCE_REGISTERS, &registers);
    const LutField *fields[] = {controller->mode_field, NULL};
    if (set->interval != LUT_UNSET &&
        (fields[1] = lut_controller_field(controller, "cdi", "cdi")) != NULL)
        lut_registers_set(&registers, fields[1], set->interval);
    for (guint i = 0; i < G_N_ELEMENTS(fields); i++)
        if (fields[i] != NULL && lut_commands_find(commands, fields[i]->opcode) == NULL)
            lut_commands_add(commands, fields[i]->opcode, registers.bytes[fields[i]->opcode],
                             lut_controller_opcode(controller, fields[i]->opcode)->size);
}

LutProject *lut_import_set_to_project(const LutImportSet *set, const LutPanel *panel,
                                      LutReport *report)
{
    if (set->segments != NULL)
        return lut_segments_to_project(set, panel, report);
    lut_set_copy_notes(set, report);
    g_autoptr(GPtrArray) commands = lut_commands_copy(set->commands);
    complete_from_panel(set, panel, commands);
    /* Vendors' samples send a border table even to chips that ignore it. */
    LutCommand *border = lut_commands_find(commands, LUT_OPCODE_BORDER);
    if (border != NULL && lut_controller_opcode(panel->controller, border->opcode) == NULL) {
        lut_report_add_at(report, LUT_SEVERITY_WARNING, "unknown-command", border->line, 0,
                          "the %s has no border table; 25h is left out",
                          panel->controller->info.name);
        g_ptr_array_remove(commands, border);
    }
    LutProject *project = lut_project_from_commands(panel, commands, report);
    if (project == NULL)
        return NULL;
    warn_of_absent_tables(project, commands, report);
    lut_project_set_name(project, set->name);
    return project;
}
