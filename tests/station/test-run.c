/* `lutc station run`: how it ends, and what it does with each kind of panel. */
#include <string.h>

#include "tests/station/lut-test-station.h"

#define RUN "station run j.job --db r.db --yes "

static const char *sixteen(const char *spec)
{
    static char options[1024];
    options[0] = '\0';
    for (guint i = 0; i < 16; i++)
        g_snprintf(options + strlen(options), 64, " -p %s", spec);
    return options;
}

static void assert_run(int status, const char *options, const char *ended, guint verified)
{
    g_autoptr(LutTestRun) run = lut_test_lutc(status, RUN "--json %s", options);
    g_assert_cmpstr(lut_test_json(run->json, "ended")->valuestring, ==, ended);
    g_assert_cmpint(lut_test_json(run->json, "outcomes.verified")->valueint, ==, verified);
    g_assert_true(cJSON_IsTrue(lut_test_json(run->json, "emulated")));
}

static void test_tray(void)
{
    lut_test_seal("--serials 100-199 --test-refresh --start button");
    lut_test_lutc_only(0, "build p.lut.json --format otp -o image.bin");
    assert_run(0, "-p emu:tray=3,otp=chip.bin,screen=s.png --operator Night --trace t", "sockets",
               3);
    const char *image = lut_test_read("image.bin", NULL);
    g_assert_cmpmem(lut_test_read("chip-3.bin", NULL), OTP_SIZE, image, OTP_SIZE);
    g_assert_true(lut_test_exists("s-3.png"));
    lut_assert_contains(lut_test_read("t", NULL), "vpp on");

    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "serial", "100 101 102");
    lut_assert_column(records, "emulated", "true true true");
    lut_assert_column(records, "operator", "Night Night Night");
    lut_assert_column(records, "vpp_mv", "7750 7750 7750");
    g_autofree char *after =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guint8 *)image, OTP_SIZE);
    g_assert_cmpstr(lut_test_json(records, "2.after_sha256")->valuestring, ==, after);
}

static void test_limits(void)
{
    lut_test_seal("--serials 1-12");
    g_autofree char *five = g_strconcat("--units 5", sixteen("emu:tray=3"), NULL);
    assert_run(0, five, "units", 5);
    assert_run(0, sixteen("emu:tray=3"), "serials", 7);
    assert_run(3, sixteen("emu:tray=3"), "serials", 0);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    g_assert_cmpint(cJSON_GetArraySize(records), ==, 13);
    g_assert_cmpstr(lut_test_json(records, "12.cause")->valuestring, ==, "serials");

    /* Another job gets no serial that the first has used. */
    lut_test_seal("--serials 10-14");
    assert_run(3, "-p emu:tray=9 --units 4", "serials", 2);
}

static void test_refusals(void)
{
    lut_test_seal("--serials 1-9");
    lut_test_lutc_only(3, "station run j.job --db r.db -p emu:otp=chip.bin");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin -p emu:otp=./chip.bin");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin -p usb");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin --serials 5-10");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin --hook ./absent");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin --trace j.job");
    lut_test_lutc_only(2, RUN "-p emu:otp=chip.bin --trace chip.bin");
    g_assert_false(lut_test_exists("chip.bin") || lut_test_exists("r.db"));
}

static void test_failures(void)
{
    lut_test_seal("--serials 1-99 --max-failures 2");
    assert_run(4, "-p emu:tray=9,fault=broken-glass", "sockets", 0);
    assert_run(4, "-p emu:tray=9,fault=no-panel", "sockets", 0);
    assert_run(4, "-p emu:vpp=6", "sockets", 0);
    assert_run(5, "-p emu:tray=9,fault=stuck-1", "sockets", 0);
    assert_run(0, "-p emu:fault=weak-bit", "sockets", 1);
    assert_run(4, "-p emu:tray=9,fault=link-lost", "sockets", 0);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "cause", "glass glass link link vpp mismatch mismatch null");
    lut_assert_column(records, "serial", "null null null null 1 2 3 4");
    lut_assert_column(records, "retries", "0 0 0 0 0 2 2 1");
}

/* Whether @otp is the plain build of the project, with @serial in its user area. */
static gboolean is_right(const guint8 *otp, const guint8 *image, gint64 serial)
{
    return memcmp(otp, image, USER_AREA) == 0 && lut_test_stamp(otp + USER_AREA) == serial &&
           memcmp(otp + USER_AREA + 12, image + USER_AREA + 12, OTP_SIZE - USER_AREA - 12) == 0;
}

static void test_gang_with_faults(void)
{
    static const char *const faults[] = {
        "any",         "any@20",        "stuck-0@60",      "stuck-0@105",
        "stuck-1",     "weak-bit:3",    "weak-bit:4",      "broken-glass",
        "no-panel@70", "stuck-busy@75", "flipped-read@30", "flipped-read@103",
        "no-vpp@40",   "link-lost@100", "power-lost@112",  "any@50+any@110",
    };
    lut_test_seal("--serials 1-999 --serial-in-otp --max-failures 99");
    lut_test_lutc_only(0, "build p.lut.json --format otp -o image.bin");
    g_autoptr(GString) options = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++)
        g_string_append_printf(options, " -p emu:tray=10,otp=emu%u.bin,rate=40,seed=%u,fault=%s",
                               i + 1, i, faults[i]);
    lut_test_lutc_only(5, RUN "%s", options->str);

    const guint8 *image = (const guint8 *)lut_test_read("image.bin", NULL);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    guint taken[G_N_ELEMENTS(faults) + 1] = {0}, n_verified = 0, n_spoilt = 0;
    gboolean given[1000] = {FALSE};
    for (const cJSON *record = records->child; record != NULL; record = record->next) {
        const char *socket = lut_test_json(record, "socket")->valuestring;
        g_autofree char *name =
            g_strdup_printf("%s-%u.bin", socket, ++taken[g_ascii_strtoull(socket + 3, NULL, 10)]);
        const guint8 *otp = (const guint8 *)lut_test_read(name, NULL);
        gint serial = lut_test_json(record, "serial")->valueint;
        g_assert_true(serial == 0 || !given[serial]);
        given[serial] = TRUE;
        const char *outcome = lut_test_json(record, "outcome")->valuestring;
        g_assert_cmpstr(outcome, !=, "identical");
        if (!g_str_equal(outcome, "verified")) {
            n_spoilt += !is_right(otp, image, serial) && !lut_otp_is_blank(otp, OTP_SIZE);
            continue;
        }
        g_autofree char *hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, otp, OTP_SIZE);
        g_assert_true(is_right(otp, image, serial));
        g_assert_cmpstr(lut_test_json(record, "after_sha256")->valuestring, ==, hash);
        n_verified++;
    }
    g_test_message("%d records, %u verified, %u chips spoilt", cJSON_GetArraySize(records),
                   n_verified, n_spoilt);
    g_assert_cmpuint(n_verified, >, 60);
    g_assert_cmpuint(n_spoilt, >, 10);
    /* Only the two sockets that lose their link leave panels in the tray. */
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++)
        g_assert_true(taken[i + 1] == 10 || strstr(faults[i], "-lost") != NULL);
}

static void test_second_bank(void)
{
    g_autofree char *older = lut_test_station_project(33);
    lut_test_write("old.lut.json", older);
    lut_test_lutc_only(0, "burn old.lut.json -p emu:otp=chip.bin --yes");
    const char *before = lut_test_read("chip.bin", NULL);
    lut_test_seal("--serials 1-9 --serial-in-otp");
    assert_run(3, "-p emu:otp=chip.bin", "sockets", 0);
    g_assert_cmpmem(lut_test_read("chip.bin", NULL), OTP_SIZE, before, OTP_SIZE);

    lut_test_seal("--serials 1-9 --serial-in-otp --second-bank");
    assert_run(0, "-p emu:otp=chip.bin", "sockets", 1);
    assert_run(0, "-p emu:otp=chip.bin", "sockets", 0);
    lut_assert_hex(lut_test_read("chip.bin", NULL) + BANK_1 + USER_AREA, "00 00 00 00 00 01 FF");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "refused verified identical");
    lut_assert_column(records, "serial", "null 1 null");
    lut_assert_column(records, "chip_serial", "null null 1");
    lut_assert_column(records, "bank", "null 1 1");
}

static void test_measured_vcom(void)
{
    lut_test_lutc_only(0, "new --panel gdew075t7 -o p.lut.json");
    lut_test_lutc_only(0, "station seal p.lut.json -o j.job --serials 258-299 --serial-in-otp "
                          "--vcom measure --vcom-min -2 --vcom-max -1");
    assert_run(0, "-p emu:otp=chip.bin,vcom=-1.35", "sockets", 1);
    assert_run(0, "-p emu:otp=chip.bin,vcom=-1.4", "sockets", 0);
    assert_run(3, "-p emu:vcom=-2.4", "sockets", 0);
    /* UC8179c pp47-51: VCOM_DC is byte 5 of the range at 049, and the user area starts at BE3. */
    const char *chip = lut_test_read("chip.bin", NULL);
    lut_assert_hex(chip + 0x049 + 5, "19");
    lut_assert_hex(chip + 0xBE3, "00 00 00 00 01 02 FF FF FF FF FE FD FF");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "verified identical refused");
    lut_assert_column(records, "vcom_mv", "-1350 -1350 null");
}

static void run_on_labels(int status, const char *programmer)
{
    g_autoptr(LutTestRun) run = lut_test_spawn(LUT_WORDS(
        "sh", "-c", "exec \"$0\" " RUN "-p \"$1\" <labels", LUT_BUILD_DIR "/lutc", programmer));
    g_assert_cmpint(run->status, ==, status);
}

static void scan(int status, const char *labels, const char *programmer)
{
    lut_test_write("labels", labels);
    run_on_labels(status, programmer);
}

static void test_scanned_vcom(void)
{
    lut_test_seal("--serials 1-9 --unique-barcodes --vcom scan --vcom-min -2 --vcom-max -1");
    scan(3,
         "\xEF\xBB\xBF"
         "A -1.52V\r\n\r\nsmudge\r\nB -2.6V\r\nA -1.52V\r\nC -1.1V",
         "emu:tray=9,otp=chip.bin");
    scan(0, "A -1.52V\n", "emu:otp=chip-1.bin");
    scan(3, "C -1.1V\n", "emu:otp=chip-1.bin");
    g_assert_cmphex(lut_test_read("chip-1.bin", NULL)[VCOM_OF_RANGE(2)] & 0x3F, ==, 28);
    g_assert_cmphex(lut_test_read("chip-4.bin", NULL)[VCOM_OF_RANGE(0)] & 0x3F, ==, 20);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "verified refused refused verified identical refused");
    lut_assert_column(records, "cause", "null vcom barcode null null vcom");
    lut_assert_column(records, "vcom_found_mv", "-1520 -2600 -1520 -1100 -1520 -1100");
}

static void test_hook(void)
{
    lut_test_seal("--serials 1-9");
    assert_run(0, "-p emu:tray=2 -p emu --hook \"tee -a '$HOME;x'\"", "sockets", 3);
    g_autoptr(LutTestRun) export = lut_test_lutc(0, "station export --db r.db --format jsonl");
    g_assert_cmpstr(lut_test_read("$HOME;x", NULL), ==, export->out);

    g_autoptr(LutTestRun) failing = lut_test_lutc(0, RUN "--json -p emu:tray=2 --hook false");
    g_assert_cmpint(lut_test_json(failing->json, "hook_failures")->valueint, ==, 2);
    lut_assert_contains(failing->err, "--after 3");

    g_autoptr(LutTestRun) signals =
        lut_test_lutc(0, RUN "-p emu --hook 'grep SigBlk /proc/self/status'");
    lut_assert_contains(signals->err, "SigBlk:\t0000000000000000");
}

static gint64 stamp_of(const char *chip)
{
    return lut_test_stamp((const guint8 *)lut_test_read(chip, NULL) + USER_AREA);
}

/* Copies a chip, less the last byte of its serial. */
static void tear_last_byte(const char *chip, const char *copy)
{
    g_autofree guint8 *otp = g_memdup2(lut_test_read(chip, NULL), OTP_SIZE);
    otp[USER_AREA + 5] = otp[USER_AREA + 11] = 0xFF;
    lut_test_write_data(copy, otp, OTP_SIZE);
}

static void test_serial_stays_with_its_panel(void)
{
    lut_test_seal("--serials 2-99 --serial-in-otp");
    assert_run(5, "-p emu:otp=first.bin,fault=power-lost:after@pulse", "sockets", 0);
    /* Serial 2 fits a new panel that has a stray bit in its user area. */
    assert_run(0, "-p emu:otp=stray.bin,fault=stuck-0:020.3", "sockets", 1);
    g_assert_cmpint(stamp_of("stray.bin"), ==, 3);

    /* What is left of it fits serial 4 too, which another job with this image begins. */
    lut_test_seal("--serials 2-99 --serial-in-otp --name Other");
    assert_run(5, "-p emu:otp=other.bin,fault=power-lost:after@pulse", "sockets", 0);
    tear_last_byte("first.bin", "torn.bin");
    assert_run(0, "-p emu:otp=torn.bin", "sockets", 1);
    assert_run(0, "-p emu:otp=other.bin", "sockets", 1);
    g_assert_cmpint(stamp_of("torn.bin"), ==, 5);
    g_assert_cmpint(stamp_of("other.bin"), ==, 4);
}

static void test_passed_at_second_try(void)
{
    lut_test_seal("--serials 1-9 --unique-barcodes");
    scan(4, "A\n", "emu:otp=chip.bin,vpp=6");
    scan(0, "A\n", "emu:otp=chip.bin");
    scan(0, "A\n", "emu:otp=chip.bin");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "failed verified identical");
}

static void test_failed_panel_stays_out(void)
{
    lut_test_seal("--serials 1-9");
    assert_run(5, "-p emu:otp=chip.bin,fault=stuck-0:500.1@pulse1", "sockets", 0);
    assert_run(3, "-p emu:otp=chip.bin", "sockets", 0);
    lut_test_seal("--serials 1-9 --second-bank");
    assert_run(0, "-p emu:otp=chip.bin", "sockets", 0);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "cause", "mismatch second-bank null");
}

static void test_label_is_never_cut(void)
{
    lut_test_seal("--serials 1-9 --start barcode");
    g_autofree char *labels = g_strdup_printf("A?B\n%-300sD\nE\n", "C");
    gsize size = strlen(labels);
    labels[1] = '\0';
    lut_test_write_data("labels", labels, size);
    run_on_labels(0, "emu:tray=3");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "barcode", "E");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/run/tray", test_tray);
    g_test_add_func("/run/limits", test_limits);
    g_test_add_func("/run/refusals", test_refusals);
    g_test_add_func("/run/failures", test_failures);
    g_test_add_func("/run/gang-with-faults", test_gang_with_faults);
    g_test_add_func("/run/second-bank", test_second_bank);
    g_test_add_func("/run/measured-vcom", test_measured_vcom);
    g_test_add_func("/run/scanned-vcom", test_scanned_vcom);
    g_test_add_func("/run/hook", test_hook);
    g_test_add_func("/run/serial-stays-with-its-panel", test_serial_stays_with_its_panel);
    g_test_add_func("/run/passed-at-second-try", test_passed_at_second_try);
    g_test_add_func("/run/failed-panel-stays-out", test_failed_panel_stays_out);
    g_test_add_func("/run/label-is-never-cut", test_label_is_never_cut);
    return g_test_run();
}
