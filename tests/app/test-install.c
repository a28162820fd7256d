/* `meson install` into a folder outside the checkout, and the main job from there. */
#include <string.h>

#include "lut-config.h"
#include "tests/lut-test.h"

static char *installed(const char *name)
{
    return g_build_filename(lut_test_path("root"), LUT_PREFIX, name, NULL);
}

static LutTestRun *shell(const char *script)
{
    g_autofree char *prefix = installed("");
    LutTestRun *run =
        lut_test_spawn(LUT_WORDS("bash", "-eo", "pipefail", "-c", script, "-", prefix));
    if (run->status != 0)
        g_error("%s: exit %d\n%s", script, run->status, run->err);
    return run;
}

static void check_files(void)
{
    const char *names[] = {
        "share/lutc/schemas/project.schema.json",
        "share/doc/lutc/docs/otp.md",
#if LUT_HAVE_USB
        "lib/udev/rules.d/60-lutc.rules",
#endif
    };
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = installed(names[i]);
        g_assert_cmpstr(lut_test_exists(path) ? path : NULL, ==, path);
    }
    g_autoptr(LutTestRun) headers = shell("find \"$1\" -name '*.h' -o -name 'liblut*'");
    g_assert_cmpstr(headers->out, ==, "");
    g_autoptr(LutTestRun) libraries = shell("ldd \"$1/bin/lutc\"");
    g_assert_null(strstr(libraries->out, "gtk"));
}

static void check_main_job(void)
{
    g_autoptr(LutTestRun) run =
        shell("PATH=$1/bin:$PATH; project=$1/share/lutc/examples/multi-segment.lut.json\n"
              "lutc burn \"$project\" -p emu:otp=chip.bin --yes\n"
              "lutc verify \"$project\" -p emu:otp=chip.bin\n"
              "lutc refresh \"$project\" -p emu:otp=chip.bin,screen=screen.png --from otp");
    lut_assert_contains(run->out, "Burned and verified");
    lut_assert_hex(lut_test_read("screen.png", NULL), "89 50 4E 47");
}

static void check_completion(void)
{
    g_autoptr(LutTestRun) run =
        shell("source \"$1/share/bash-completion/completions/lutc\"; set +e; lutc=$1/bin/lutc\n"
              "try() { COMP_WORDS=(lutc \"$@\"); COMP_CWORD=$#\n"
              "    _lutc \"$lutc\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"; echo "
              "\"${COMPREPLY[*]}\"; }\n"
              "try bu; try burn a --dr; try build a --format i; try new --panel hi; try burn ''");
    g_assert_cmpstr(run->out, ==, "build burn\n--dry-run\nihex\nhink-e0583a51\n\n");
}

static void check_man_page(void)
{
    g_autofree char *groff = g_find_program_in_path("groff");
    if (groff == NULL)
        return;
    g_autoptr(LutTestRun) run =
        shell("cat \"$1\"/share/man/man1/lutc.1 | groff -man -ww -Tascii -P-cbu");
    g_assert_cmpstr(run->err, ==, "");
    lut_assert_contains(run->out, "--assumed-layout");
}

/* The editor's page is written by hand, so every option of its --help must stand in it. */
static void check_editor(void)
{
    g_autofree char *editor = installed("bin/lutc-editor");
    if (!lut_test_exists(editor))
        return;
    g_autoptr(LutTestRun) run = shell(
        "ls \"$1\"/share/{applications,metainfo,mime/packages,icons/*/*/apps}/org.lutc.Editor.* "
        ">&2\n"
        "help=$(\"$1/bin/lutc-editor\" --help; \"$1/bin/lutc-editor\" --station x --help || true)\n"
        "page=$(tr -d '\\\\' <\"$1/share/man/man1/lutc-editor.1\")\n"
        "for option in $(grep -oE -- '--[a-z-]+' <<<\"$help\" | grep -v -- --help); do\n"
        "    grep -qe \"$option\" <<<\"$page\" && echo \"$option\" || { echo \"$option\" >&2; exit "
        "1; }\n"
        "done");
    lut_assert_contains(run->out, "--profiles");
}

static void test_install(void)
{
    g_autoptr(LutTestRun) run =
        lut_test_spawn(LUT_WORDS("meson", "install", "-C", LUT_BUILD_DIR, "--no-rebuild",
                                 "--destdir", lut_test_path("root")));
    if (run->status != 0)
        g_error("%s%s", run->out, run->err);
    check_files();
    check_main_job();
    check_completion();
    check_man_page();
    check_editor();
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/install/main-job-from-elsewhere", test_install);
    return g_test_run();
}
