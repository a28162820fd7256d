/* Sealed jobs, and the bytes that differ from panel to panel. */
#include <string.h>

#include "formats/lut-otp-codec.h"
#include "tests/station/lut-test-station.h"

static LutJobSteps personal_steps(void)
{
    LutJobSteps steps = LUT_JOB_STEPS_DEFAULT;
    steps.start = LUT_START_BARCODE;
    steps.serial_in_otp = TRUE;
    steps.vcom = LUT_VCOM_SCAN;
    steps.vcom_min_mv = -2000;
    steps.vcom_max_mv = -1000;
    return steps;
}

static void test_personal_bytes(void)
{
    g_autoptr(LutStationJob) job = lut_test_job(personal_steps(), 1, 9);
    const LutImage *image = job->content.image;
    g_autoptr(LutImage) own = lut_personal_apply(&job->personal, image, 0x01020304A5, -1500);
    lut_assert_hex(own->bytes + USER_AREA, "00 01 02 03 04 A5 FF FE FD FC FB 5A FF FF FF FF");
    /* VCOM_DC is -0.10 V at code 0, in steps of 0.05 V. */
    for (guint range = 0; range < 3; range++)
        g_assert_cmphex(own->bytes[VCOM_OF_RANGE(range)] & 0x3F, ==, 28);
    for (guint at = 0; at < OTP_SIZE; at++)
        if ((at < USER_AREA || at >= USER_AREA + 12) && at != VCOM_OF_RANGE(0) &&
            at != VCOM_OF_RANGE(1) && at != VCOM_OF_RANGE(2))
            g_assert_cmphex(own->bytes[at], ==, image->bytes[at]);

    LutHolding holding = lut_personal_inspect(&job->personal, image, own->bytes);
    g_assert_cmpint(holding.holds, ==, LUT_HOLDS_ALL);
    g_assert_cmpint(holding.serial, ==, 0x01020304A5);
    g_assert_cmpint(holding.vcom_mv, ==, -1500);

    own->bytes[VCOM_OF_RANGE(2)]--;
    g_assert_cmpint(lut_personal_inspect(&job->personal, image, own->bytes).holds, ==,
                    LUT_HOLDS_NOTHING);
    g_autoptr(LutImage) wild = lut_personal_apply(&job->personal, image, 7, -2500);
    g_assert_cmpint(lut_personal_inspect(&job->personal, image, wild->bytes).holds, ==,
                    LUT_HOLDS_NOTHING);
}

/* However few of its bits are missing, a serial never reads as a whole one. */
static void test_torn_serial(void)
{
    g_autoptr(LutStationJob) job = lut_test_job(personal_steps(), 1, 9);
    g_autoptr(LutImage) own = lut_personal_apply(&job->personal, job->content.image, 4660, -1500);
    own->bytes[0] = 0xFF;
    for (guint bit = 0; bit < 96; bit++) {
        guint8 *byte = &own->bytes[USER_AREA + bit / 8], whole = *byte;
        *byte |= 1U << bit % 8;
        LutHolding holding = lut_personal_inspect(&job->personal, job->content.image, own->bytes);
        g_assert_cmpint(holding.holds, ==, LUT_HOLDS_PART);
        g_assert_cmpint(holding.serial, ==, *byte == whole ? 4660 : LUT_NO_SERIAL);
        g_assert_true(lut_holding_fits(&holding, 4660));
        g_assert_false(lut_holding_fits(&holding, 4660 ^ 3));
        *byte = whole;
    }
}

static void test_vcom_in_backups(void)
{
    g_autoptr(LutProject) project = lut_test_project(
        "{\"format\": 1, \"name\": \"\", \"panel\": \"er-epd0583-1\", \"mode\": \"bw\", "
        "\"segments\": [{\"up_to_c\": 10}, {}], "
        "\"backups\": [{\"slot\": 2, \"replaces\": 0, \"segment\": {}}]}");
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImage) image = lut_project_to_image(project, 0, report);
    LutPersonal personal = {.vcom = TRUE, .vcom_min_mv = -2000, .vcom_max_mv = -100};
    g_assert_true(lut_personal_check(&personal, image, NULL));
    g_autoptr(LutImage) own = lut_personal_apply(&personal, image, 0, -200);
    g_assert_cmphex(own->bytes[0x105] & 0x3F, ==, 2);
    g_assert_cmphex(own->bytes[0x205] & 0x3F, ==, 2);
    g_assert_cmphex(own->bytes[0xB05] & 0x3F, ==, 2);
    g_assert_true(lut_otp_is_blank(own->bytes + 0x300, 0x800));

    /* The same bytes from a vendor are not patched on the strength of an assumed map. */
    image->built = FALSE;
    g_assert_false(lut_personal_check(&personal, image, NULL));
}

static void test_labels(void)
{
    static const struct {
        const char *pattern, *label;
        gint mv;
    } cases[] = {
        {NULL, "A1234 -1.52V", -1520},
        {NULL, "1,5", -1500},
        {NULL, "A1234", LUT_UNSET},
        {NULL, "A11.52", LUT_UNSET},
        {NULL, "\xFF 1.5", LUT_UNSET},
        {"P[0-9]{3}V(?<vcom>[0-9]{4})", "P001V1450", -1450},
        {"P[0-9]{3}V(?<vcom>[0-9]{4})", "P001V14500", LUT_UNSET},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        LutJobSteps steps = personal_steps();
        steps.barcode_pattern = cases[i].pattern;
        g_autoptr(LutStationJob) job = lut_test_job(steps, 1, 9);
        gint mv;
        g_assert_cmpint(lut_station_job_read_barcode(job, cases[i].label, &mv, NULL), ==,
                        cases[i].mv != LUT_UNSET);
        g_assert_cmpint(mv, ==, cases[i].mv);
    }
}

static void test_any_change_is_refused(void)
{
    g_autoptr(LutStationJob) job = lut_test_job(LUT_JOB_STEPS_DEFAULT, 1, 9);
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    gint size = (gint)strlen(job->text);
    for (gint i = 0; i < 200; i++) {
        g_autofree char *text = g_strdup(job->text);
        gint at = i < 130 ? i : g_rand_int_range(rand, 0, size);
        text[at] = (char)(i >= 190 ? 0 : text[at] ^ 1 << g_rand_int_range(rand, 0, 5));
        g_autoptr(LutReport) report = lut_report_new();
        g_assert_null(lut_station_job_parse(text, report));
        g_assert_cmpuint(lut_report_n_errors(report), >, 0);
    }
}

static void test_damaged_job_burns_nothing(void)
{
    lut_test_seal("--serials 1-9");
    g_autoptr(GString) text = g_string_new(lut_test_read("j.job", NULL));
    g_string_replace(text, "\n", "\r\n", 0);
    g_string_prepend(text, "\xEF\xBB\xBF");
    lut_test_write("windows.job", text->str);
    lut_test_lutc_only(0, "station show windows.job");

    g_assert_cmpuint(g_string_replace(text, "\"last\": 9", "\"last\": 99", 1), ==, 1);
    lut_test_write("changed.job", text->str);
    g_autoptr(LutTestRun) run =
        lut_test_lutc(2, "station run changed.job -p emu:otp=chip.bin --db r.db --yes");
    lut_assert_contains(run->err, "changed or damaged");
    g_assert_false(lut_test_exists("chip.bin") || lut_test_exists("r.db"));

    g_string_replace(text, "\"format\": 1", "\"format\": 2", 1);
    lut_test_write("newer.job", text->str);
    g_autoptr(LutTestRun) newer = lut_test_lutc(2, "station show newer.job");
    lut_assert_contains(newer->err, "format 2");
}

static void test_job_brings_its_profiles(void)
{
    lut_test_write("own/p.json", "{\"format\": 1, \"kind\": \"panel\", \"id\": \"own\", "
                                 "\"extends\": \"gdew0102t4\", \"name\": \"Own\"}");
    g_autofree char *json = lut_test_station_project(20);
    g_autoptr(GString) project = g_string_new(json);
    g_string_replace(project, "gdew0102t4", "own", 1);
    lut_test_write("p.lut.json", project->str);
    lut_test_lutc_only(0, "station seal p.lut.json --profiles own --serials 1-9 -o j.job");
    lut_test_write("data/lutc/profiles/c.json", "{\"format\": 1, \"kind\": \"controller\", "
                                                "\"id\": \"uc8175\", \"extends\": \"uc8171\"}");
    lut_test_lutc_only(0, "station run j.job -p emu:otp=chip.bin --db r.db --yes");
    gsize size;
    lut_assert_hex(lut_test_read("chip.bin", &size), "A5 FF FF 05 14 7F");
    g_assert_cmpuint(size, ==, OTP_SIZE);
}

static void test_assumed_layout(void)
{
    lut_test_lutc_only(0, "new --panel cfap128296d0 -o p.lut.json");
    g_autoptr(LutTestRun) seal = lut_test_lutc(0, "station seal p.lut.json --serials 1-9 -o j.job");
    lut_assert_contains(seal->err, "emulator only");
    g_autoptr(LutTestRun) real = lut_test_lutc(3, "station run j.job -p usb --db r.db --yes");
    lut_assert_contains(real->err, "never burned into real silicon");
    g_autoptr(LutTestRun) emu = lut_test_lutc(0, "station run j.job -p emu --db r.db --yes");
    lut_assert_contains(emu->err, "assumed");
}

static void test_vendor_image(void)
{
    guint8 image[300];
    for (guint i = 0; i < sizeof(image); i++)
        image[i] = i * 7;
    lut_test_write_data("vendor.bin", image, sizeof(image));
    lut_test_lutc_only(0, "station seal vendor.bin --panel waveshare-3in7g --vpp 7.5 "
                          "--serials 1-9 -o j.job");
    lut_test_lutc_only(0, "station run j.job -p emu:otp=chip.bin,vpp=7.5 --db r.db --yes");
    g_assert_cmpmem(lut_test_read("chip.bin", NULL), sizeof(image), image, sizeof(image));
}

static void test_seal_refuses(void)
{
    static const char *const cases[][2] = {
        {"--serials 9-1", "FIRST-LAST"},
        {"--serials 1-9 --serial-in-otp", "no safe user area"},
        {"--serials 1-9 --vcom scan", "go together"},
        {"--serials 1-9 --vcom scan --vcom-min -1.04 --vcom-max -1.01", "can make no VCOM"},
        {"--serials 1-9 --start button --unique-barcodes", "must start on a barcode"},
        {"--serials 1-9 --barcode-pattern '('", "barcode pattern"},
    };
    lut_test_lutc_only(0, "new --panel gdew0371w7 -o p.lut.json");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTestRun) run =
            lut_test_lutc(2, "station seal p.lut.json -o j.job %s", cases[i][0]);
        lut_assert_contains(run->err, cases[i][1]);
        g_assert_false(lut_test_exists("j.job"));
    }
}

/* The file is as the first release wrote it, and is never to be made anew. */
static void test_format_1_opens(void)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutStationJob) job =
        lut_station_job_load(lut_test_source("tests/station/format-1.job"), report);
    lut_assert_report_clean(report);
    g_assert_cmpint(job->content.serials.last, ==, 1999);
    g_assert_cmpint(job->content.steps.vcom, ==, LUT_VCOM_SCAN);
    g_assert_true(job->content.steps.serial_in_otp);
    lut_assert_hex(job->content.image->bytes, "A5");
}

static void test_signs_of_a_wrong_file(void)
{
    guint8 image[6144];
    memset(image, 0xFF, sizeof(image));
    image[0] = image[0xBF3] = 0xA5;
    lut_test_write_data("hollow.bin", image, sizeof(image));
    g_autoptr(LutTestRun) seal =
        lut_test_lutc(0, "station seal hollow.bin --panel gdew075t7 --serials 1-9 -o j.job");
    lut_assert_contains(seal->err, "[image-misfit]");
    lut_assert_contains(seal->err, "1 byte of the image, from 0xBF3");
}

static void test_assumed_user_area(void)
{
    g_autoptr(LutStationJob) job = lut_test_job(personal_steps(), 1, 9);
    g_autoptr(LutImage) image = lut_image_copy(job->content.image);
    LutController controller = *image->controller;
    LutOtpMap map = *controller.map;
    map.basis = LUT_BASIS_ASSUMED;
    controller.map = &map;
    image->controller = &controller;
    LutPersonal personal = {.serial = TRUE};
    g_assert_false(lut_personal_check(&personal, image, NULL));
    memset(image->guessed, 1, OTP_SIZE);
    g_assert_true(lut_personal_check(&personal, image, NULL));
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/personal/bytes", test_personal_bytes);
    g_test_add_func("/personal/torn-serial", test_torn_serial);
    g_test_add_func("/personal/vcom-in-backups", test_vcom_in_backups);
    g_test_add_func("/job/labels", test_labels);
    g_test_add_func("/job/any-change-is-refused", test_any_change_is_refused);
    g_test_add_func("/job/damaged-burns-nothing", test_damaged_job_burns_nothing);
    g_test_add_func("/job/brings-its-profiles", test_job_brings_its_profiles);
    g_test_add_func("/job/assumed-layout", test_assumed_layout);
    g_test_add_func("/job/vendor-image", test_vendor_image);
    g_test_add_func("/job/seal-refuses", test_seal_refuses);
    g_test_add_func("/job/format-1-opens", test_format_1_opens);
    g_test_add_func("/job/signs-of-a-wrong-file", test_signs_of_a_wrong_file);
    g_test_add_func("/personal/assumed-user-area", test_assumed_user_area);
    return g_test_run();
}
