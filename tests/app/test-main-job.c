/* The real `lutc`, from a new project to a burned panel: its output, JSON and exit codes. */
#include <pty.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/lut-test.h"

#define CHIP "-p emu:otp=chip.bin"

static void assert_outcome(int status, const char *outcome, const char *arguments)
{
    g_autoptr(LutTestRun) run = lut_test_lutc(status, "burn %s --json", arguments);
    g_assert_cmpstr(lut_test_json(run->json, "outcome")->valuestring, ==, outcome);
    g_assert_cmpint(lut_test_json(run->json, "exit")->valueint, ==, status);
    g_assert_true(cJSON_IsBool(lut_test_json(run->json, "emulated")));
}

static void assert_chip_is_blank(void)
{
    gsize size;
    const char *otp = lut_test_read("chip.bin", &size);
    g_assert_true(lut_otp_is_blank((const guint8 *)otp, size));
}

static void new_project(const char *panel)
{
    lut_test_lutc_only(0, "new --panel %s -o a.lut.json", panel);
}

static void test_life_of_a_panel(void)
{
    new_project("gdew0371w7");
    lut_test_lutc_only(0, "new --panel gdew0371w7 --template fast -o b.lut.json");
    lut_test_lutc_only(0, "new --panel gdew0371w7 --template grey4 -o c.lut.json");
    lut_test_lutc_only(0, "build a.lut.json --format otp -o a.bin");
    lut_test_lutc_only(0, "build a.lut.json --format ihex -o a.hex");

    assert_outcome(0, "verified", "a.lut.json " CHIP " --yes --save-before before.bin");
    lut_assert_hex(lut_test_read("before.bin", NULL), "FF FF FF");
    lut_test_lutc_only(0, "read --panel gdew0371w7 " CHIP " -o dump.bin");
    gsize size;
    const char *dump = lut_test_read("dump.bin", &size);
    g_assert_cmpmem(dump, size, lut_test_read("a.bin", NULL), 6144);
    assert_outcome(0, "identical", "a.hex --panel gdew0371w7 " CHIP);
    g_autoptr(LutTestRun) differs = lut_test_lutc(1, "verify b.lut.json " CHIP);
    lut_assert_contains(differs->err, "(bank 0, range 0, vcom, stage 0)");

    g_autoptr(LutTestRun) second = lut_test_lutc(0, "burn b.lut.json " CHIP " --yes");
    lut_assert_contains(second->out, "bank 1 is in force; no bank is left");
    lut_assert_contains(second->out, "Burned and verified (emulated)");
    g_assert_true(lut_test_exists("state/lutc/before"));
    lut_test_lutc_only(0, "verify b.lut.json " CHIP);
    lut_test_lutc_only(1, "verify a.hex --panel gdew0371w7 " CHIP);
    assert_outcome(3, "refused", "c.lut.json " CHIP " --yes");
}

static void test_nothing_burns_unasked(void)
{
    new_project("gdew0102t4");
    assert_outcome(3, "refused", "a.lut.json " CHIP);
    assert_outcome(0, "planned", "a.lut.json " CHIP " --yes --dry-run --trace t");
    lut_assert_contains(lut_test_read("t", NULL), "\nread A2 ");
    g_assert_null(strstr(lut_test_read("t", NULL), "vpp"));
    assert_outcome(2, "refused", "a.lut.json " CHIP " --yes --save-before no/such/folder");
    assert_outcome(2, "refused", "a.lut.json " CHIP " --yes --trace no/such/folder");
    assert_outcome(2, "refused", "a.lut.json " CHIP " --yes --panel gdew075t7");
    assert_chip_is_blank();
}

/* Burns with a terminal on standard input, and @answer already typed. */
static int burn_answering(const char *answer)
{
    int master, terminal, status;
    GPid pid;
    g_assert_no_errno(openpty(&master, &terminal, NULL, NULL, NULL));
    g_assert_cmpint(write(master, answer, strlen(answer)), ==, strlen(answer));
    const char *program = LUT_BUILD_DIR "/lutc";
    const char *argv[] = {program, "burn", "a.lut.json", "-p", "emu:otp=chip.bin", NULL};
    g_assert_true(g_spawn_async_with_fds(lut_test_path(""), (char **)argv, NULL,
                                         G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                                         NULL, NULL, &pid, terminal, -1, terminal, NULL));
    g_assert_cmpint(waitpid(pid, &status, 0), ==, pid);
    close(master);
    close(terminal);
    return WEXITSTATUS(status);
}

static void test_typed_confirmation(void)
{
    new_project("gdew0102t4");
    g_assert_cmpint(burn_answering("y\n"), ==, 3);
    assert_chip_is_blank();
    g_assert_cmpint(burn_answering("BURN\n"), ==, 0);
    lut_assert_hex(lut_test_read("chip.bin", NULL), "A5");
}

static void test_faults_have_their_exit_codes(void)
{
    new_project("gdew0102t4");
    assert_outcome(4, "failed", "a.lut.json --yes " CHIP ",fault=no-panel");
    assert_outcome(4, "failed", "a.lut.json --yes " CHIP ",fault=stuck-busy");
    assert_outcome(4, "failed", "a.lut.json --yes " CHIP ",fault=no-vpp");
    lut_test_lutc_only(4, "read --panel gdew0102t4 -p emu:fault=no-panel -o dump.bin");
    g_assert_false(lut_test_exists("dump.bin"));
    assert_chip_is_blank();
    g_autoptr(LutTestRun) run =
        lut_test_lutc(5, "burn a.lut.json --yes --json " CHIP ",fault=weak-bit:011.1:9");
    g_assert_cmpstr(lut_test_json(run->json, "mismatches.0.field")->valuestring, ==,
                    "bank 0, default block, key");
    assert_outcome(0, "verified", "a.lut.json --yes " CHIP);
}

static void test_assumed_layout(void)
{
    new_project("cfap128296d0");
    g_autoptr(LutTestRun) build = lut_test_lutc(2, "build a.lut.json --format otp -o a.bin");
    lut_assert_contains(build->err, "--assumed-layout");
    g_assert_false(lut_test_exists("a.bin"));
    lut_test_lutc_only(0, "build a.lut.json --format otp --assumed-layout -o a.bin");
    g_autoptr(LutTestRun) real = lut_test_lutc(3, "burn a.lut.json -p usb --yes");
    lut_assert_contains(real->err, "lutc probe");
    g_autoptr(LutTestRun) emulated = lut_test_lutc(0, "burn a.lut.json -p emu --yes");
    lut_assert_contains(emulated->err, "warning: the OTP layout of the UC8151C is assumed");
}

static void test_controller_that_is_only_data(void)
{
    new_project("gdew042t2");
    assert_outcome(0, "verified", "a.lut.json " CHIP " --yes");
    lut_assert_hex(lut_test_read("chip.bin", NULL) + 0x100, "3C 00 2B 2B 03 28");
    lut_test_lutc_only(0,
                       "refresh a.lut.json " CHIP " --from otp --window 256,256,64,32 --trace t");
    lut_assert_contains(lut_test_read("t", NULL), "write 90 01 00 01 3F 01 00 01 1F 01\n");
    assert_outcome(3, "refused", "a.lut.json -p usb --yes");
}

static void test_backup_tells_of_the_remap(void)
{
    lut_test_write("a.lut.json", "{\"format\": 1, \"panel\": \"er-epd0583-1\", \"segments\": [{}], "
                                 "\"backups\": [{\"slot\": 2, \"replaces\": 0, \"segment\": {}}]}");
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "burn a.lut.json -p emu --yes");
    lut_assert_contains(run->err, "firmware must send F0h with 01 1F");
}

static void test_raw_image_on_every_controller(void)
{
    static const struct {
        const char *panel;
        guint size;
    } rows[] = {{"gdew0371w7", 6144},   {"gdew0102t4", 2048},   {"gdew075t7", 6144},
                {"cfap128296d0", 4096}, {"er-epd0583-1", 6144}, {"waveshare-3in7g", 5600}};
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    guint8 image[6144] = {0xA5};
    for (guint at = 1; at < sizeof(image); at++)
        image[at] = g_rand_int(rand);
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        lut_test_write_data("vendor.bin", image, rows[i].size);
        lut_test_lutc_only(0, "burn vendor.bin --panel %s -p emu:otp=%u --yes", rows[i].panel, i);
        lut_test_lutc_only(0, "verify vendor.bin --panel %s -p emu:otp=%u", rows[i].panel, i);
        lut_test_lutc_only(0, "read --panel %s -p emu:otp=%u -o back.bin", rows[i].panel, i);
        g_assert_cmpmem(lut_test_read("back.bin", NULL) + 0x100, 0x200, image + 0x100, 0x200);
    }
    lut_test_lutc_only(2, "burn vendor.bin --panel gdew0371w7 -p emu --yes");
    lut_test_lutc_only(3, "burn vendor.bin --panel waveshare-3in7g -p usb --yes");
}

static void test_usage(void)
{
    g_autoptr(LutTestRun) typo = lut_test_lutc(2, "biuld --json");
    lut_assert_contains(lut_test_json(typo->json, "error.message")->valuestring, "\"build\"");
    g_autoptr(LutTestRun) missing = lut_test_lutc(2, "build a.lut.json -o x");
    lut_assert_contains(missing->err, "--format");
    lut_test_write("bad.lut.json", "{\"format\": 1,\n \"panel\": 3}");
    lut_test_write("kept", "old");
    g_autoptr(LutTestRun) bad = lut_test_lutc(2, "build bad.lut.json -f commands -o kept --json");
    lut_assert_contains(bad->err, "bad.lut.json:2:2: error: panel: expected a string");
    g_assert_cmpint(lut_test_json(bad->json, "diagnostics.0.line")->valueint, ==, 2);
    g_assert_cmpstr(lut_test_read("kept", NULL), ==, "old");
}

static void test_no_file_replaces_another(void)
{
    static const char *const slips[] = {
        "burn a.lut.json --yes " CHIP " --trace ./a.lut.json",
        "burn a.lut.json --yes " CHIP " --save-before chip.bin",
        "burn a.lut.json --yes " CHIP " --save-before new --trace ./new",
        "verify a.lut.json " CHIP " --trace chip.bin",
        "read --panel gdew0102t4 " CHIP " --format ihex -o chip.bin",
        "refresh a.lut.json " CHIP ",screen=a.lut.json",
    };
    new_project("gdew0102t4");
    const char *project = lut_test_read("a.lut.json", NULL);
    lut_test_lutc_only(1, "verify a.lut.json " CHIP);
    for (guint i = 0; i < G_N_ELEMENTS(slips); i++) {
        g_autoptr(LutTestRun) run = lut_test_lutc(2, "%s", slips[i]);
        lut_assert_contains(run->err, "the same file");
    }
    lut_test_lutc_only(2, "read --panel gdew0102t4 " CHIP " -o - --trace -");
    g_assert_cmpstr(lut_test_read("a.lut.json", NULL), ==, project);
    lut_assert_hex(lut_test_read("chip.bin", NULL), "FF FF FF");
}

static void test_rerun_keeps_the_evidence(void)
{
    new_project("gdew0102t4");
    assert_outcome(5, "failed",
                   "a.lut.json --yes --save-before old " CHIP ",fault=weak-bit:011.1:9");
    assert_outcome(0, "verified", "a.lut.json --yes --save-before old " CHIP);
    lut_assert_hex(lut_test_read("old", NULL) + 0x11, "FF FF");
    lut_assert_hex(lut_test_read("old.1", NULL) + 0x11, "A7 5F");
}

static void test_lost_output_is_no_bad_input(void)
{
    new_project("gdew0102t4");
    const char *program = LUT_BUILD_DIR "/lutc";
    const char *argv[] = {"sh", "-c", "\"$0\" burn a.lut.json -p emu --yes >/dev/full", program,
                          NULL};
    g_autoptr(LutTestRun) run = lut_test_spawn(argv);
    g_assert_cmpint(run->status, ==, 0);
    lut_assert_contains(run->err, "cannot write to standard output");
}

static void test_hex_of_a_smaller_controller(void)
{
    new_project("gdew0102t4");
    lut_test_lutc_only(0, "build a.lut.json --format ihex -o a.hex");
    g_autoptr(LutTestRun) run = lut_test_lutc(2, "burn a.hex --panel gdew0371w7 -p emu --yes");
    lut_assert_contains(run->err, "another controller, the UC8175");
}

static void test_signs_of_a_slip(void)
{
    new_project("hink-e0583a51");
    lut_test_lutc_only(0, "build a.lut.json --format otp -o chip.bin");
    g_autoptr(LutTestRun) sound = lut_test_lutc(0, "burn chip.bin --panel hink-e0583a51 -p emu -n");
    g_assert_cmpstr(sound->err, ==, "");
    lut_test_lutc_only(0, "new --panel gdew075t7 -o b.lut.json");
    g_autoptr(LutTestRun) other = lut_test_lutc(0, "burn b.lut.json " CHIP " -n");
    lut_assert_contains(other->err, "[other-resolution]");

    guint8 image[6144];
    memset(image, 0xFF, sizeof(image));
    image[0] = image[0xBF3] = 0xA5;
    lut_test_write_data("hollow.bin", image, sizeof(image));
    g_autoptr(LutTestRun) hollow = lut_test_lutc(0, "burn hollow.bin --panel gdew075t7 -p emu -n");
    lut_assert_contains(hollow->err, "[image-misfit]");
    lut_assert_contains(hollow->err, "1 byte of the image, from 0xBF3");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/main-job/life-of-a-panel", test_life_of_a_panel);
    g_test_add_func("/main-job/nothing-burns-unasked", test_nothing_burns_unasked);
    g_test_add_func("/main-job/typed-confirmation", test_typed_confirmation);
    g_test_add_func("/main-job/faults-have-their-exit-codes", test_faults_have_their_exit_codes);
    g_test_add_func("/main-job/assumed-layout", test_assumed_layout);
    g_test_add_func("/main-job/controller-that-is-only-data", test_controller_that_is_only_data);
    g_test_add_func("/main-job/backup-tells-of-the-remap", test_backup_tells_of_the_remap);
    g_test_add_func("/main-job/raw-image-on-every-controller", test_raw_image_on_every_controller);
    g_test_add_func("/main-job/usage", test_usage);
    g_test_add_func("/main-job/no-file-replaces-another", test_no_file_replaces_another);
    g_test_add_func("/main-job/rerun-keeps-the-evidence", test_rerun_keeps_the_evidence);
    g_test_add_func("/main-job/lost-output-is-no-bad-input", test_lost_output_is_no_bad_input);
    g_test_add_func("/main-job/hex-of-a-smaller-controller", test_hex_of_a_smaller_controller);
    g_test_add_func("/main-job/signs-of-a-slip", test_signs_of_a_slip);
    return g_test_run();
}
