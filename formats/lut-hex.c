#include "formats/lut-hex.h"

#define MAX_QUOTED 24

/* The length of the separator at @text, or 0. Text pasted from a page has no-break spaces. */
static guint separator_length(const char *text)
{
    if (text[0] == '\xC2' && text[1] == '\xA0')
        return 2;
    return g_ascii_isspace(*text) || *text == ',' || *text == ';' || *text == ':';
}

static const char *word_end(const char *text)
{
    while (*text != '\0' && separator_length(text) == 0)
        text++;
    return text;
}

static gboolean parse_word(const char *start, const char *end, GByteArray *bytes)
{
    gboolean marked = TRUE;
    if (end - start > 2 && start[0] == '0' && g_ascii_tolower(start[1]) == 'x')
        start += 2;
    else if (end - start > 1 && g_ascii_tolower(end[-1]) == 'h')
        end--;
    else
        marked = FALSE;
    for (const char *c = start; c < end; c++)
        if (!g_ascii_isxdigit(*c))
            return FALSE;

    if (end - start == 1) {
        guint8 byte = g_ascii_xdigit_value(*start);
        g_byte_array_append(bytes, &byte, 1);
        return TRUE;
    }
    /* 0x1234 is a number too large for a byte, not two bytes. */
    if ((end - start) % 2 != 0 || (marked && end - start > 2))
        return FALSE;
    for (; start < end; start += 2) {
        guint8 byte = g_ascii_xdigit_value(start[0]) << 4 | g_ascii_xdigit_value(start[1]);
        g_byte_array_append(bytes, &byte, 1);
    }
    return TRUE;
}

gboolean lut_hex_parse(const char *text, GByteArray *bytes, const char **bad)
{
    while (*text != '\0') {
        const char *end = word_end(text);
        if (end > text && !parse_word(text, end, bytes)) {
            if (bad != NULL)
                *bad = text;
            return FALSE;
        }
        text = end + separator_length(end);
    }
    return TRUE;
}

char *lut_hex_bad_word(const char *bad)
{
    return g_utf8_make_valid(bad, MIN(word_end(bad) - bad, MAX_QUOTED));
}

void lut_hex_append(GString *text, const guint8 *data, gsize size)
{
    static const char digits[] = "0123456789ABCDEF";
    for (gsize i = 0; i < size; i++) {
        if (i > 0)
            g_string_append_c(text, ' ');
        g_string_append_c(text, digits[data[i] >> 4]);
        g_string_append_c(text, digits[data[i] & 15]);
    }
}

char *lut_hex_format(const guint8 *data, gsize size)
{
    GString *text = g_string_sized_new(size * 3);
    lut_hex_append(text, data, size);
    return g_string_free(text, FALSE);
}
