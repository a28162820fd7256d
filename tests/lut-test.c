#include "tests/lut-test.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include <glib/gstdio.h>

#include "formats/lut-hex.h"
#include "lib/lut-limits.h"

static GPtrArray *kept;
static const char *scratch;

static const char *keep(char *text)
{
    g_ptr_array_add(kept, text);
    return text;
}

static void remove_tree(const char *path)
{
    if (g_remove(path) == 0)
        return;
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void remove_scratch(void)
{
    remove_tree(scratch);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but in GLib 2.74 it leaks and so fails under ASan. */
void lut_test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);
    kept = g_ptr_array_new();
    scratch = keep(g_dir_make_tmp("lutc-test-XXXXXX", NULL));
    g_assert_nonnull(scratch);
    atexit(remove_scratch);
    g_setenv("XDG_DATA_HOME", scratch, TRUE);
    g_setenv("XDG_STATE_HOME", scratch, TRUE);
    g_setenv("XDG_CONFIG_HOME", scratch, TRUE);
    g_setenv("XDG_CACHE_HOME", scratch, TRUE);
}

const char *lut_test_path(const char *name)
{
    if (g_path_is_absolute(name))
        return name;
    g_autofree char *folder = g_build_filename(scratch, g_test_get_path(), NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return keep(g_build_filename(folder, name, NULL));
}

const char *lut_test_source(const char *name)
{
    return keep(g_build_filename(LUT_SOURCE_DIR, name, NULL));
}

const char *lut_test_corpus(const char *name)
{
    const char *corpus = g_getenv("LUTC_CORPUS");
    if (corpus != NULL && *corpus != '\0')
        return keep(g_build_filename(corpus, name, NULL));
    g_test_skip("LUTC_CORPUS is not set");
    return NULL;
}

const char *lut_test_write_data(const char *name, gconstpointer data, gsize size)
{
    g_autoptr(GError) error = NULL;
    const char *path = lut_test_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_file_set_contents_full(path, data, (gssize)size, G_FILE_SET_CONTENTS_CONSISTENT, 0644,
                             &error);
    g_assert_no_error(error);
    return path;
}

const char *lut_test_write(const char *name, const char *text)
{
    return lut_test_write_data(name, text, strlen(text));
}

const char *lut_test_read(const char *name, gsize *size)
{
    g_autoptr(GError) error = NULL;
    char *content;
    g_file_get_contents(lut_test_path(name), &content, size, &error);
    g_assert_no_error(error);
    return keep(content);
}

gboolean lut_test_exists(const char *name)
{
    return g_file_test(lut_test_path(name), G_FILE_TEST_EXISTS);
}

LutProfiles *lut_test_profiles(void)
{
    static LutProfiles *profiles;
    if (profiles == NULL)
        profiles = lut_profiles_new();
    return profiles;
}

const LutPanel *lut_test_panel(const char *id)
{
    g_autoptr(LutReport) report = lut_report_new();
    const LutPanel *panel = lut_profiles_panel(lut_test_profiles(), id, report);
    lut_assert_report_clean(report);
    return panel;
}

LutProject *lut_test_project(const char *json)
{
    g_autoptr(LutReport) report = lut_report_new();
    LutProject *project = lut_project_parse(json, lut_test_profiles(), report);
    if (project != NULL)
        lut_limits_check(project, report);
    lut_assert_report_clean(report);
    return project;
}

void lut_test_run_free(LutTestRun *self)
{
    g_free(self->out);
    g_free(self->err);
    cJSON_Delete(self->json);
    g_free(self);
}

LutTestRun *lut_test_spawn(const char *const *argv)
{
    const char *home = lut_test_path("");
    g_auto(GStrv) env = g_environ_setenv(g_get_environ(), "HOME", home, TRUE);
    env = g_environ_setenv(env, "XDG_DATA_HOME", lut_test_path("data"), TRUE);
    env = g_environ_setenv(env, "XDG_STATE_HOME", lut_test_path("state"), TRUE);

    g_autoptr(GError) error = NULL;
    LutTestRun *run = g_new0(LutTestRun, 1);
    int status;
    g_spawn_sync(home, (char **)argv, env, G_SPAWN_SEARCH_PATH, NULL, NULL, &run->out, &run->err,
                 &status, &error);
    g_assert_no_error(error);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    run->json = cJSON_ParseWithOpts(run->out, NULL, TRUE);
    return run;
}

LutTestRun *lut_test_lutc(int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *arguments = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *program = g_shell_quote(LUT_BUILD_DIR "/lutc");
    g_autofree char *line = g_strjoin(" ", program, arguments, NULL);
    g_auto(GStrv) argv = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));

    LutTestRun *run = lut_test_spawn((const char *const *)argv);
    /* A sanitizer exits with 1, which is also an answer of ours. */
    if (run->status != status || strstr(run->err, "Sanitizer") != NULL ||
        strstr(run->err, "runtime error") != NULL || strstr(run->err, "CRITICAL") != NULL)
        g_error("lutc %s: exit %d, expected %d\n%s%s", arguments, run->status, status, run->out,
                run->err);
    return run;
}

const cJSON *lut_test_json(const cJSON *json, const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    for (guint i = 0; steps[i] != NULL && json != NULL; i++)
        json = cJSON_IsArray(json) ? cJSON_GetArrayItem(json, (int)strtol(steps[i], NULL, 10))
                                   : lut_json_get(json, steps[i]);
    if (json == NULL)
        g_error("the JSON has no %s", path);
    return json;
}

void lut_test_check_contains(const char *text, const char *part, const char *place)
{
    if (text == NULL || strstr(text, part) == NULL)
        g_error("%s: \"%s\" is not in:\n%s", place, part, text != NULL ? text : "(null)");
}

void lut_test_check_hex(const guint8 *data, const char *hex, const char *place)
{
    g_autoptr(GByteArray) expected = g_byte_array_new();
    g_assert_true(lut_hex_parse(hex, expected, NULL));
    if (memcmp(data, expected->data, expected->len) != 0)
        g_error("%s: expected %s, found %s", place, hex, keep(lut_hex_format(data, expected->len)));
}

void lut_assert_report_clean(const LutReport *report)
{
    g_autoptr(GError) error = NULL;
    lut_report_check(report, &error);
    g_assert_no_error(error);
}
