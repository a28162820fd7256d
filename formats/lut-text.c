#include "formats/lut-text.h"

#include <string.h>

#include "formats/lut-file.h"

static gboolean starts_with(const char *data, gsize size, const char *mark, gsize mark_size)
{
    return size >= mark_size && memcmp(data, mark, mark_size) == 0;
}

/* The name of a 16- or 32-bit encoding, or NULL. Without a mark, two ASCII letters show it. */
static const char *wide_encoding(const char *data, gsize size)
{
    if (starts_with(data, size, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(data, size, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(data, size, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(data, size, "\xFE\xFF", 2))
        return "UTF-16BE";
    if (size >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0)
        return "UTF-16LE";
    if (size >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0)
        return "UTF-16BE";
    return NULL;
}

/* Drops the byte-order mark and a DOS end-of-file mark, and makes every line end LF. */
static char *normalize(const char *data, gsize size)
{
    char *text = g_malloc(size + 1);
    gsize length = 0;
    if (size > 0 && data[size - 1] == '\x1A')
        size--;
    for (gsize i = starts_with(data, size, "\xEF\xBB\xBF", 3) ? 3 : 0; i < size; i++) {
        if (data[i] != '\r')
            text[length++] = data[i];
        else if (i + 1 == size || data[i + 1] != '\n')
            text[length++] = '\n';
    }
    text[length] = '\0';
    return text;
}

char *lut_text_decode(GBytes *bytes, LutTextMode mode, LutReport *report)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);
    const char *encoding = wide_encoding(data, size);
    g_autofree char *converted = NULL;
    if (encoding != NULL) {
        converted = g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
        data = converted;
        if (converted == NULL) {
            lut_report_add(report, LUT_SEVERITY_ERROR, "encoding", NULL,
                           "the file starts as %s text but is cut short or damaged", encoding);
            return NULL;
        }
    }
    if (size > 0 && memchr(data, 0, size) != NULL) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "encoding", NULL,
                       "this is not a text file: it holds a zero byte");
        return NULL;
    }

    g_autofree char *text = normalize(data, size);
    const char *bad;
    if (g_utf8_validate(text, -1, &bad))
        return g_steal_pointer(&text);
    if (mode == LUT_TEXT_LENIENT)
        return g_utf8_make_valid(text, -1);
    guint line, column;
    lut_text_locate(text, bad - text, &line, &column);
    lut_report_add_at(
        report, LUT_SEVERITY_ERROR, "encoding", line, column,
        "byte %02X is not UTF-8, and its code page is unknown: save the file as UTF-8",
        (guint8)*bad);
    return NULL;
}

char *lut_text_load(const char *path, LutTextMode mode, LutReport *report)
{
    g_autoptr(GError) error = NULL;
    lut_report_set_source(report, path, NULL);
    g_autoptr(GBytes) bytes = lut_file_read(path, &error);
    if (bytes == NULL) {
        lut_report_add_gerror(report, error);
        return NULL;
    }
    return lut_text_decode(bytes, mode, report);
}

void lut_text_locate(const char *text, gsize offset, guint *line, guint *column)
{
    *line = *column = 1;
    for (gsize i = 0; i < offset; i++) {
        if (text[i] == '\n') {
            ++*line;
            *column = 1;
        } else if ((text[i] & 0xC0) != 0x80) {
            ++*column;
        }
    }
}

char *lut_text_next_line(char **rest)
{
    char *line = *rest;
    if (*line == '\0')
        return NULL;
    char *end = line;
    while (*end != '\0' && *end != '\n')
        end++;
    *rest = *end == '\0' ? end : end + 1;
    *end = '\0';
    return line;
}
