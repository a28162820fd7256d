#include "formats/lut-ihex.h"

#include <string.h>

#include "formats/lut-hex.h"
#include "formats/lut-text.h"
#include "lib/lut-otp-map.h"

#define RECORD_SIZE 16
/* The length, two of address, the type and the checksum. */
#define FRAME_SIZE 5

enum {
    DATA,
    END,
    SEGMENT_BASE,
    SEGMENT_START,
    LINEAR_BASE,
    LINEAR_START
};

static void append_byte(GString *text, guint8 byte, guint8 *sum)
{
    lut_hex_append(text, &byte, 1);
    *sum += byte;
}

char *lut_ihex_format(const guint8 *data, gsize size)
{
    GString *text = g_string_sized_new(size * 3);
    for (gsize at = 0; at < size; at += RECORD_SIZE) {
        guint8 head[] = {MIN(RECORD_SIZE, size - at), at >> 8, at & 0xFF, DATA}, sum = 0;
        g_string_append_c(text, ':');
        for (guint i = 0; i < sizeof(head) + head[0]; i++)
            append_byte(text, i < sizeof(head) ? head[i] : data[at + i - sizeof(head)], &sum);
        append_byte(text, -sum, &sum);
        g_string_append_c(text, '\n');
    }
    return g_string_free(g_string_append(text, ":00000001FF\n"), FALSE);
}

gboolean lut_ihex_detect(const char *text)
{
    text += strspn(text, " \t\n");
    return text[0] == ':' && g_ascii_isxdigit(text[1]);
}

typedef struct {
    LutCell cells[LUT_MAX_OTP_SIZE];
    guint size;
    guint64 base;
    gboolean ended;
} Parser;

/* Each of these returns what is wrong, or NULL. */
static char *take_data(Parser *p, guint64 at, const guint8 *data, guint size)
{
    for (guint i = 0; i < size; i++, at++) {
        if (at >= LUT_MAX_OTP_SIZE)
            return g_strdup_printf("address %" G_GINT64_MODIFIER "X lies outside any OTP", at);
        if (p->cells[at] != 0 && (p->cells[at] & 0xFF) != data[i])
            return g_strdup_printf("address %03X already has another value", (guint)at);
        p->cells[at] = LUT_CELL_SET | data[i];
        p->size = MAX(p->size, at + 1);
    }
    return NULL;
}

static char *take_record(Parser *p, const char *line)
{
    g_autoptr(GByteArray) record = g_byte_array_new();
    if (p->ended)
        return g_strdup("a record follows the end-of-file record");
    if (line[0] != ':' || !lut_hex_parse(line + 1, record, NULL))
        return g_strdup("expected ':' and pairs of hex digits");
    const guint8 *bytes = record->data;
    if (record->len < FRAME_SIZE || record->len - FRAME_SIZE != bytes[0])
        return g_strdup("the record's length is not what its first byte says");
    guint8 sum = 0;
    for (guint i = 0; i + 1 < record->len; i++)
        sum -= bytes[i];
    if (sum != bytes[record->len - 1])
        return g_strdup_printf("the checksum is %02X, but should be %02X", bytes[record->len - 1],
                               sum);

    guint8 type = bytes[3];
    if (type == DATA)
        return take_data(p, p->base + (bytes[1] << 8 | bytes[2]), bytes + 4, bytes[0]);
    if ((type == SEGMENT_BASE || type == LINEAR_BASE) && bytes[0] == 2)
        p->base = (guint64)(bytes[4] << 8 | bytes[5]) << (type == LINEAR_BASE ? 16 : 4);
    else if (type == END)
        p->ended = TRUE;
    else if (type != SEGMENT_START && type != LINEAR_START)
        return g_strdup_printf("a record of type %02X and length %u is not valid", type, bytes[0]);
    return NULL;
}

GByteArray *lut_ihex_parse(const char *text, guint *n_gaps, LutReport *report)
{
    g_autofree Parser *p = g_new0(Parser, 1);
    g_autofree char *copy = g_strdup(text);
    guint n_errors = 0, number = 0;
    for (char *rest = copy, *line;
         n_errors < LUT_REPORT_MAX_FINDINGS && (line = lut_text_next_line(&rest)) != NULL;) {
        number++;
        g_autofree char *problem = *g_strstrip(line) != '\0' ? take_record(p, line) : NULL;
        if (problem != NULL)
            lut_report_add_at(report, LUT_SEVERITY_ERROR, "syntax", number, 1, "%s", problem);
        n_errors += problem != NULL;
    }
    if (!p->ended && n_errors < LUT_REPORT_MAX_FINDINGS)
        lut_report_add_at(report, LUT_SEVERITY_ERROR, "truncated", number, 1,
                          "the end-of-file record is missing: the file is truncated");
    if (n_errors > 0 || !p->ended)
        return NULL;

    GByteArray *bytes = g_byte_array_set_size(g_byte_array_new(), p->size);
    guint gaps = 0;
    for (guint at = 0; at < p->size; at++) {
        bytes->data[at] = p->cells[at] != 0 ? p->cells[at] & 0xFF : LUT_OTP_BLANK;
        gaps += p->cells[at] == 0;
    }
    if (n_gaps != NULL)
        *n_gaps = gaps;
    return bytes;
}
