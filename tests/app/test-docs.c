/* The manual's examples run as they stand. A page's ```sh blocks share one folder, in which `data`
 * is the project's own; a line that ends in "# exit N" must exit so, and any other must succeed.
 * Examples that need hardware or the checkout stand in ```console blocks, which are not run. */
#include <string.h>
#include <unistd.h>

#include "lut-config.h"
#include "tests/lut-test.h"

static char *script_of(const char *page)
{
    g_autoptr(GRegex) expects = g_regex_new("^(.*\\S)\\s+# exit (\\d).*$", 0, 0, NULL);
    g_auto(GStrv) lines = g_strsplit(lut_test_read(page, NULL), "\n", -1);
    GString *script = g_string_new(NULL);
    gboolean inside = FALSE;
    for (char **line = lines; *line != NULL; line++) {
        if (g_str_has_prefix(*line, "```")) {
            inside = g_str_equal(*line, "```sh");
        } else if (inside) {
            g_autofree char *command = g_regex_replace(
                expects, *line, -1, 0, "code=0; \\1 || code=$?; [ $code = \\2 ]", 0, NULL);
            g_string_append_printf(script, "%s\n", command);
        }
    }
    return g_string_free(script, FALSE);
}

static void check_links(const char *page)
{
    g_autofree char *folder = g_path_get_dirname(page);
    g_autoptr(GRegex) links = g_regex_new("\\]\\(([^)#:]+)[)#]", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(links, lut_test_read(page, NULL), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *target = g_build_filename(folder, name, NULL);
        if (!lut_test_exists(target))
            g_error("%s links to %s, which does not exist", page, name);
    }
}

static void test_page(gconstpointer name)
{
    g_autofree char *relative = g_build_filename("docs", name, NULL);
    const char *page = lut_test_source(relative);
    lut_assert_contains(lut_test_read(lut_test_source("README.md"), NULL), relative);
    check_links(page);

    g_autofree char *script = script_of(page);
    if (!LUT_HAVE_STATION && strstr(script, "lutc station") != NULL) {
        g_test_skip("the station is not built");
        return;
    }
    g_assert_no_errno(symlink(lut_test_source("data"), lut_test_path("data")));
    g_autoptr(LutTestRun) run = lut_test_spawn(LUT_WORDS("bash", "-exo", "pipefail", "-c", script));
    if (run->status != 0)
        g_error("%s: exit %d\n%s", relative, run->status, run->err);
}

static void test_readme_links(void)
{
    check_links(lut_test_source("README.md"));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_autofree char *path = g_strconcat(LUT_BUILD_DIR ":", g_getenv("PATH"), NULL);
    g_setenv("PATH", path, TRUE);
    g_test_add_func("/docs/readme-links", test_readme_links);
    g_autoptr(GDir) pages = g_dir_open(lut_test_source("docs"), 0, NULL);
    for (const char *name; (name = g_dir_read_name(pages)) != NULL;) {
        g_autofree char *test = g_strconcat("/docs/", name, NULL);
        if (g_str_has_suffix(name, ".md"))
            g_test_add_data_func_full(test, g_strdup(name), test_page, g_free);
    }
    return g_test_run();
}
