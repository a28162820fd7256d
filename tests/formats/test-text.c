/* Files, encodings, hex and numbers: what every reader stands on. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

#include "formats/lut-file.h"
#include "formats/lut-hex.h"
#include "formats/lut-text.h"
#include "lib/lut-words.h"
#include "tests/lut-test.h"

static char *decode(const char *data, gsize size, LutTextMode mode, LutReport *report)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    return lut_text_decode(bytes, mode, report);
}

static void test_encodings(void)
{
    const char *encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    const char *texts[] = {"ab °\nc\n", "\uFEFFab °\r\nc\r\n", "ab °\rc\r"};
    g_autoptr(LutReport) report = lut_report_new();
    for (guint i = 0; i < 9; i++) {
        gsize size;
        g_autofree char *data =
            g_convert(texts[i % 3], -1, encodings[i / 3], "UTF-8", NULL, &size, NULL);
        g_autofree char *text = decode(data, size, LUT_TEXT_STRICT, report);
        g_assert_cmpstr(text, ==, "ab °\nc\n");
    }
    g_autofree char *lenient = decode("a\n \xB0", 4, LUT_TEXT_LENIENT, report);
    g_assert_cmpstr(lenient, ==, "a\n \uFFFD");
    g_assert_null(decode("a\n \xB0", 4, LUT_TEXT_STRICT, report));
    const LutFinding *finding = report->findings->pdata[0];
    g_assert_cmpuint(finding->line, ==, 2);
    g_assert_cmpuint(finding->column, ==, 2);
    g_assert_null(decode("abc\0d", 5, LUT_TEXT_LENIENT, report));
}

static void test_hex(void)
{
    const char *good[] = {"29 0A", "0x29,0xa", "29h 0Ah", "290a", "\t29;\u00A00a "};
    for (guint i = 0; i < G_N_ELEMENTS(good); i++) {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        g_assert_true(lut_hex_parse(good[i], bytes, NULL));
        g_assert_cmpmem(bytes->data, bytes->len, "\x29\x0A", 2);
    }
    const char *bad[] = {"2G", "123", "0x1234", "0x", "-1"};
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(lut_hex_parse(bad[i], bytes, NULL));
}

static void test_milli(void)
{
    static const struct {
        const char *text;
        gint64 value;
    } good[] = {
        {"-1.5", -1500}, {"2e1", 20000},  {"0.050", 50},    {"100", 100000},
        {"0", 0},        {"15e-1", 1500}, {"10.01", 10010}, {"1.50000000000000000000", 1500}};
    gint64 value;
    for (guint i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(lut_milli_parse(good[i].text, -1, &value));
        g_assert_cmpint(value, ==, good[i].value);
    }
    const char *bad[] = {"", "-", "1.0001", "1e400", "1,5", "1.2.3", "99999999999999999999", "1e"};
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(lut_milli_parse(bad[i], -1, &value));
    g_assert_cmpstr(lut_milli(-50).text, ==, "-0.05");
    g_assert_cmpstr(lut_milli(20000).text, ==, "20");
    g_assert_cmpstr(lut_milli(0).text, ==, "0");
}

static void test_replace_keeps_link_and_mode(void)
{
    const char *target = lut_test_write("target", "old");
    g_assert_no_errno(chmod(target, 0640));
    g_assert_no_errno(symlink(target, lut_test_path("link")));
    g_assert_true(lut_file_write(lut_test_path("link"), "new", 3, NULL));
    g_assert_cmpstr(lut_test_read("target", NULL), ==, "new");
    struct stat info;
    g_assert_no_errno(stat(target, &info));
    g_assert_cmpint(info.st_mode & 0777, ==, 0640);
}

static void test_same_content_is_still_newer(void)
{
    const char *path = lut_test_write("out", "same");
    g_assert_no_errno(utime(path, &(struct utimbuf){1, 1}));
    g_assert_true(lut_file_write(path, "same", 4, NULL));
    struct stat info;
    g_assert_no_errno(stat(path, &info));
    g_assert_cmpint(info.st_mtime, >, 1);
    g_assert_true(lut_file_write(path, "sane", 4, NULL));
    g_assert_cmpstr(lut_test_read(path, NULL), ==, "sane");
}

static void test_size_limit(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(lut_file_read("/dev/zero", &error));
    lut_assert_contains(error->message, "16 MiB");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/text/encodings", test_encodings);
    g_test_add_func("/text/hex", test_hex);
    g_test_add_func("/text/milli", test_milli);
    g_test_add_func("/file/replace-keeps-link-and-mode", test_replace_keeps_link_and_mode);
    g_test_add_func("/file/same-content-is-still-newer", test_same_content_is_still_newer);
    g_test_add_func("/file/size-limit", test_size_limit);
    return g_test_run();
}
