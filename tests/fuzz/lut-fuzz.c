#include "tests/fuzz/lut-fuzz.h"

#include "formats/lut-build.h"
#include "formats/lut-decompile.h"
#include "formats/lut-dump.h"
#include "formats/lut-ihex.h"
#include "formats/lut-import.h"
#include "formats/lut-json.h"
#include "formats/lut-project-file.h"
#include "formats/lut-text.h"
#include "lib/lut-limits.h"
#include "lib/lut-lint.h"
#include "lib/lut-probe.h"
#include "lib/lut-starter.h"

#define CASES "tests/formats/import/"

static LutProfiles *built_in(void)
{
    static LutProfiles *profiles;
    if (profiles == NULL)
        profiles = lut_profiles_new();
    return profiles;
}

/* Whoever refuses an input says why. */
static gboolean accepted(gconstpointer result, const LutReport *report)
{
    g_assert_true(result != NULL || lut_report_n_errors(report) > 0);
    return result != NULL;
}

/* A project saves and loads unchanged, and one within the limits can be linted and built. */
static void exercise(const LutProject *project, LutProfiles *profiles)
{
    g_autoptr(LutReport) report = lut_report_new();
    if (!lut_limits_check(project, report))
        return;
    g_autofree char *saved = lut_project_to_json(project);
    g_autoptr(LutProject) loaded = lut_project_parse(saved, profiles, report);
    g_assert_nonnull(loaded);
    g_autofree char *again = lut_project_to_json(loaded);
    g_assert_cmpstr(again, ==, saved);

    lut_lint(project, &(LutLintOptions){0}, report);
    const LutBuildOptions options = {LUT_ROOM_CELSIUS, .assumed_layout = TRUE};
    for (const char *const *name = LUT_WORDS("commands", "otp"); *name != NULL; name++) {
        g_autoptr(GBytes) built = lut_build_format(*name)->build(project, &options, report);
        accepted(built, report);
    }
}

static gboolean run_import(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autofree char *text = lut_text_decode(input, LUT_TEXT_LENIENT, report);
    g_autoptr(LutImport) import =
        text != NULL ? lut_import_parse(text, self->file, NULL, report) : NULL;
    if (!accepted(import, report))
        return FALSE;
    const LutImportSet *set = lut_import_sets(import)->pdata[0];
    g_assert_true(lut_import_choose(import, set->name, report) == set);
    const LutPanel *panel = lut_profiles_panel(built_in(), "gdew0371w7", report);
    g_autoptr(LutProject) project = lut_import_set_to_project(set, panel, report);
    if (accepted(project, report))
        exercise(project, built_in());
    return TRUE;
}

static gboolean run_project(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autofree char *text = lut_text_decode(input, LUT_TEXT_STRICT, report);
    g_autoptr(LutProject) project =
        text != NULL ? lut_project_parse(text, built_in(), report) : NULL;
    if (accepted(project, report))
        exercise(project, built_in());
    return project != NULL;
}

static gboolean uses_profile(const char *panel_id, const char *id, LutProfiles *profiles)
{
    g_autoptr(LutReport) report = lut_report_new();
    const LutPanel *panel = lut_profiles_panel(built_in(), panel_id, report);
    if (panel != NULL && !g_str_equal(panel_id, id) && !g_str_equal(panel->controller->info.id, id))
        return FALSE;
    panel = lut_profiles_panel(profiles, panel_id, report);
    if (!accepted(panel, report))
        return FALSE;
    g_autoptr(LutProject) project = lut_starter_new(panel, panel->mode, LUT_STARTER_FULL, NULL);
    if (project != NULL)
        exercise(project, profiles);
    return TRUE;
}

/* A profile is read when it is first used, so this uses the panels that it can affect. */
static gboolean run_profile(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProfiles) profiles = lut_profiles_new();
    g_autofree char *text = lut_text_decode(input, LUT_TEXT_STRICT, report);
    if (!accepted(text != NULL && lut_profiles_add_text(profiles, "input", text, report) ? text
                                                                                         : NULL,
                  report))
        return FALSE;
    g_autoptr(cJSON) json = cJSON_Parse(text);
    const char *id = cJSON_GetStringValue(lut_json_get(json, "id"));
    g_auto(GStrv) panel_ids = lut_profiles_panel_ids(profiles);
    gboolean any = FALSE;
    for (char **panel_id = panel_ids; *panel_id != NULL; panel_id++)
        any |= uses_profile(*panel_id, id, profiles);
    return any;
}

static const LutPanel *panel_for(gsize dump_size, LutReport *report)
{
    const char *id = dump_size <= 2048   ? "gdew0102t4"
                     : dump_size <= 4096 ? "cfap128296d0"
                                         : "gdew0371w7";
    return lut_profiles_panel(built_in(), id, report);
}

static gboolean run_dump(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GBytes) dump = lut_dump_parse(input, NULL, report);
    if (!accepted(dump, report))
        return FALSE;
    const LutPanel *panel = panel_for(g_bytes_get_size(dump), report);
    g_autoptr(LutProject) project = lut_decompile(dump, panel, NULL, report);
    if (accepted(project, report))
        exercise(project, built_in());
    return TRUE;
}

/* The search for a layout compares millions of pairs of places, so it has a target of its own. */
static gboolean run_probe(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    gsize size;
    const guint8 *bytes = g_bytes_get_data(input, &size);
    LutProbe probe;
    return size <= LUT_MAX_OTP_SIZE &&
           lut_probe_run(&probe, bytes, size, panel_for(size, report)->controller);
}

static gboolean run_ihex(const LutFuzzTarget *self, GBytes *input)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autofree char *text = lut_text_decode(input, LUT_TEXT_LENIENT, report);
    g_autoptr(GByteArray) bytes = text != NULL ? lut_ihex_parse(text, NULL, report) : NULL;
    if (!accepted(bytes, report))
        return FALSE;
    g_autofree char *written = lut_ihex_format(bytes->data, bytes->len);
    g_autoptr(GByteArray) again = lut_ihex_parse(written, NULL, report);
    g_assert_nonnull(again);
    g_assert_cmpmem(again->data, again->len, bytes->data, bytes->len);
    return TRUE;
}

const LutFuzzTarget lut_fuzz_targets[] = {
    {"c", run_import, "a.c", CASES "*.c*.case " CASES "*.h.case", "c"},
    {"python", run_import, "a.py", CASES "*.py.case", "python"},
    {"rust", run_import, "a.rs", CASES "*.rs.case", "rust"},
    {"devicetree", run_import, "a.overlay", CASES "*.overlay.case", "devicetree"},
    {"commands", run_import, "a.commands", "", "commands"},
    {"trace", run_import, "a.trace", CASES "*.trace.case"},
    {"hex", run_import, NULL, CASES "*.txt.case", "commands"},
    {"capture", run_import, NULL, CASES "decoded.csv.case " CASES "levels.csv.case"},
    {"csv", run_import, NULL, CASES "spreadsheet.csv.case", "csv"},
    {"project", run_project, NULL, "data/examples/*.json"},
    {"profile", run_profile, NULL, "data/controllers/*.json data/panels/*.json"},
    {"dump", run_dump, NULL, "", "otp"},
    {"probe", run_probe, NULL, "", "otp"},
    {"ihex", run_ihex, NULL, "", "ihex"},
    {NULL},
};

static const LutFuzzTarget *chosen;

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    for (chosen = lut_fuzz_targets; chosen->name != NULL; chosen++) {
        g_autofree char *program = g_strconcat("fuzz-", chosen->name, NULL);
        if (g_str_has_suffix(**argv, program))
            break;
    }
    g_assert_nonnull(chosen->name);
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new(data, size);
    chosen->run(chosen, input);
    return 0;
}
