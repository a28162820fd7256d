#include "formats/lut-dump.h"

#include <string.h>

#include "formats/lut-file.h"
#include "formats/lut-hex-listing.h"
#include "formats/lut-ihex.h"
#include "formats/lut-text.h"

/* The text of @content, or NULL if it is binary. OTP bytes with no zero among them decode too,
 * but to few printable characters. */
static char *as_text(GBytes *content)
{
    g_autoptr(LutReport) scratch = lut_report_new();
    g_autofree char *text = lut_text_decode(content, LUT_TEXT_LENIENT, scratch);
    gsize plain = 0, other = 0;
    for (const char *c = text; c != NULL && *c != '\0'; c = g_utf8_next_char(c)) {
        if (g_ascii_isprint(*c) || g_unichar_isspace(g_utf8_get_char(c)))
            plain++;
        else
            other++;
    }
    return plain > 2 * other ? g_steal_pointer(&text) : NULL;
}

gboolean lut_dump_is_project(GBytes *content)
{
    g_autofree char *text = as_text(content);
    if (text == NULL || *g_strchug(text) != '{')
        return FALSE;
    /* A pasted C array starts with a brace too, but has no quoted key. */
    return *g_strchug(text + 1) == '"' || strstr(text, "\"format\"") != NULL;
}

/* Filled up with blanks, a smaller controller's OTP would lose the size that gives it away. */
static gboolean is_another_controllers(const GByteArray *bytes, const LutController *controller)
{
    g_autoptr(GBytes) dump = g_bytes_new_static(bytes->data, bytes->len);
    g_autoptr(LutReport) scratch = lut_report_new();
    if (lut_dump_diagnose(dump, controller, -1, scratch))
        return FALSE;
    const LutFinding *fault = scratch->findings->pdata[scratch->findings->len - 1];
    return g_str_equal(fault->id, "wrong-controller");
}

static GBytes *parse_ihex(const char *text, const LutController *controller, LutReport *report)
{
    guint n_gaps;
    g_autoptr(GByteArray) bytes = lut_ihex_parse(text, &n_gaps, report);
    if (bytes == NULL)
        return NULL;
    if (controller != NULL && !controller->programming.blank_known && n_gaps > 0) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "gaps", NULL,
                       "%u addresses are left out, and the blank value of the %s is unknown",
                       n_gaps, controller->info.name);
        return NULL;
    }
    gboolean fill = controller != NULL && controller->programming.blank_known &&
                    bytes->len < controller->programming.size &&
                    !is_another_controllers(bytes, controller);
    while (fill && bytes->len < controller->programming.size)
        g_byte_array_append(bytes, &(guint8){LUT_OTP_BLANK}, 1);
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

/* An image filled with a byte such as 55 reads as one long word, but not as a hex one. */
static gboolean is_test_pattern(GBytes *content, const char *text, const LutController *controller)
{
    return controller != NULL && g_bytes_get_size(content) == controller->programming.size &&
           strpbrk(text, "0123456789") == NULL && strpbrk(text, " \n,") == NULL;
}

GBytes *lut_dump_parse(GBytes *content, const LutController *controller, LutReport *report)
{
    g_autofree char *text = as_text(content);
    if (text == NULL || is_test_pattern(content, text, controller))
        return g_bytes_ref(content);
    if (lut_ihex_detect(text))
        return parse_ihex(text, controller, report);
    if (lut_dump_is_project(content)) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "bad-input", NULL,
                       "this is a project or other JSON, not a dump");
        return NULL;
    }
    GByteArray *bytes = lut_hex_listing_parse(text, report);
    return bytes != NULL ? g_byte_array_free_to_bytes(bytes) : NULL;
}

GBytes *lut_dump_load(const char *path, const LutController *controller, LutReport *report)
{
    g_autoptr(GError) error = NULL;
    lut_report_set_source(report, path, NULL);
    g_autoptr(GBytes) content = lut_file_read(path, &error);
    if (content != NULL)
        return lut_dump_parse(content, controller, report);
    lut_report_add_gerror(report, error);
    return NULL;
}

LutImage *lut_dump_to_image(GBytes *dump, const LutController *controller, LutReport *report)
{
    gsize size;
    const guint8 *bytes = g_bytes_get_data(dump, &size);
    if (!lut_dump_diagnose(dump, controller, -1, report))
        return NULL;
    LutImage *image = lut_image_new(controller);
    image->length = size;
    memcpy(image->bytes, bytes, size);
    if (controller->map != NULL && lut_otp_bank_in_force(controller->map, image->bytes) < 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "no-valid-bank", NULL,
                       "no bank of the image starts with %02X, so a %s would not refresh from it",
                       controller->map->check_code, controller->info.name);
    return image;
}
