#include "tests/lut-test-sketch.h"

#include "formats/lut-commands-text.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-lint.h"
#include "tests/lut-test.h"

LutProject *lut_test_sketch(const char *sketch)
{
    g_autofree char *json = g_strdelimit(g_strdup(sketch), "'", '"');
    g_autoptr(LutReport) report = lut_report_new();
    LutProject *project = lut_project_parse(json, lut_test_profiles(), report);
    lut_assert_report_clean(report);
    return project;
}

void lut_test_write_sketch(const char *name, const char *sketch)
{
    g_autofree char *json = g_strdelimit(g_strdup(sketch), "'", '"');
    lut_test_write(name, json);
}

LutProject *lut_test_corpus_waveform(const char *name, const char *panel_id)
{
    g_autofree char *file = g_strdup_printf("waveforms/%s.commands", name);
    const char *path = lut_test_corpus(file);
    if (path == NULL)
        return NULL;
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) commands = lut_commands_text_parse(lut_test_read(path, NULL), report);
    LutProject *project = lut_project_from_commands(lut_test_panel(panel_id), commands, report);
    lut_assert_report_clean(report);
    return project;
}

void lut_test_check_lint(const LutProject *project, const char *expected, const char *place)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GString) found = g_string_new(NULL);
    lut_lint(project, NULL, report);
    for (guint i = 0; i < report->findings->len; i++) {
        const LutFinding *finding = report->findings->pdata[i];
        g_assert_true(finding->fix != NULL || finding->severity == LUT_SEVERITY_NOTE);
        g_string_append_printf(found, "%s%s@%s", i > 0 ? " " : "", finding->id, finding->path);
    }
    if (!g_str_equal(found->str, expected))
        g_error("%s: expected \"%s\", found \"%s\"", place, expected, found->str);
}

guint lut_test_count_findings(const LutProject *project, const char *id)
{
    g_autoptr(LutReport) report = lut_report_new();
    lut_lint(project, NULL, report);
    guint count = 0;
    for (guint i = 0; i < report->findings->len; i++)
        count += g_str_equal(((const LutFinding *)report->findings->pdata[i])->id, id);
    return count;
}
