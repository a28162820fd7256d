/* A file that gives a set for each temperature range, as lutc's own exports do. */
#include "formats/import/lut-readers.h"
#include "formats/lut-project-commands.h"

void lut_segments_add(LutImport *import, const char *name, const GArray *ranges)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    for (guint i = 0; i < ranges->len && import->sets->len < LUT_IMPORT_MAX_SETS; i++) {
        const LutFoundRange *range = &g_array_index(ranges, LutFoundRange, i);
        g_autofree char *part_name =
            ranges->len > 1 ? g_strdup_printf("segment-%u", i) : g_strdup(name);
        LutImportSet *part = lut_set_add_always(import, part_name, range->writes);
        part->up_to_c = i + 1 < ranges->len ? range->up_to_c : LUT_UNSET;
        g_ptr_array_add(parts, part);
    }
    if (parts->len < 2 || parts->len < ranges->len)
        return;
    g_autoptr(GArray) none = lut_writes_new();
    LutImportSet *whole = lut_set_add_always(import, name, none);
    lut_set_alias(whole, "all");
    whole->segments = g_steal_pointer(&parts);
}

static gboolean shares_registers(const LutProject *a, const LutProject *b)
{
    g_autoptr(LutProject) joined = lut_project_copy(a);
    g_array_set_size(joined->segments, 1);
    *lut_project_segment(joined, 0) = *lut_project_segment(b, 0);
    g_autofree char *one = lut_project_to_commands_text(joined, 0);
    g_autofree char *other = lut_project_to_commands_text(b, 0);
    return g_str_equal(one, other);
}

LutProject *lut_segments_to_project(const LutImportSet *set, const LutPanel *panel,
                                    LutReport *report)
{
    g_autoptr(LutProject) project = NULL;
    for (guint i = 0; i < set->segments->len; i++) {
        const LutImportSet *part = set->segments->pdata[i];
        g_autoptr(LutProject) one = lut_import_set_to_project(part, panel, report);
        if (one == NULL)
            return NULL;
        if (project == NULL)
            project = lut_project_copy(one);
        else
            g_array_append_vals(project->segments, lut_project_segment(one, 0), 1);
        if (!shares_registers(project, one)) {
            lut_report_add_at(
                report, LUT_SEVERITY_ERROR, "import-set", part->line, 0,
                "%s differs from the first segment in a register that all must share; "
                "import them one by one with --set",
                part->name);
            return NULL;
        }
        lut_project_segment(project, i)->up_to_c = part->up_to_c;
    }
    lut_project_set_name(project, set->name);
    return g_steal_pointer(&project);
}
