/* What the tests share: files, the corpus, and running the real `lutc`. */
#pragma once

#include "formats/lut-json.h"
#include "formats/lut-project-file.h"

/* Replaces g_test_init(). Each test gets an empty scratch folder, and none sees the real home. */
void lut_test_init(int *argc, char ***argv);

/* The returned paths and strings last until the program ends. */

/* A path in this test's scratch folder, which is also where `lutc` runs. */
const char *lut_test_path(const char *name);
/* A path in the source tree. */
const char *lut_test_source(const char *name);
/* A path under $LUTC_CORPUS. Without a corpus, skips the test and returns NULL. */
const char *lut_test_corpus(const char *name);

/* Files in the scratch folder, or at an absolute path. */
const char *lut_test_write(const char *name, const char *text);
const char *lut_test_write_data(const char *name, gconstpointer data, gsize size);
const char *lut_test_read(const char *name, gsize *size);
gboolean lut_test_exists(const char *name);

/* The built-in profiles, one of their panels, and a project that must be valid. */
LutProfiles *lut_test_profiles(void);
const LutPanel *lut_test_panel(const char *id);
LutProject *lut_test_project(const char *json);

typedef struct {
    int status; /* the exit code, or 128 plus a signal */
    char *out;
    char *err;
    cJSON *json; /* out, where it is JSON */
} LutTestRun;

void lut_test_run_free(LutTestRun *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTestRun, lut_test_run_free)

/* Runs a program in the scratch folder, with no standard input. */
LutTestRun *lut_test_spawn(const char *const *argv);

/* Runs `lutc` with arguments split as a shell would, and asserts its exit code. */
LutTestRun *lut_test_lutc(int status, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define lut_test_lutc_only(...) lut_test_run_free(lut_test_lutc(__VA_ARGS__))

/* The node at a path such as "projects.0.findings"; asserts that it is there. */
const cJSON *lut_test_json(const cJSON *json, const char *path);

void lut_test_check_contains(const char *text, const char *part, const char *place);
#define lut_assert_contains(text, part) lut_test_check_contains(text, part, G_STRLOC)

/* Asserts that the bytes at @data start with those of @hex. */
void lut_test_check_hex(const guint8 *data, const char *hex, const char *place);
#define lut_assert_hex(data, hex) lut_test_check_hex((const guint8 *)(data), hex, G_STRLOC)

/* Asserts that @report has no errors, and shows them if it has. */
void lut_assert_report_clean(const LutReport *report);
