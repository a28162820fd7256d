#include "formats/lut-hex-listing.h"

#include <string.h>

#include "formats/lut-hex.h"
#include "formats/lut-text.h"
#include "lib/lut-otp-map.h"

/* Room for any OTP, and for a message about a dump that is too long for one. */
#define MAX_BYTES (4 * LUT_MAX_OTP_SIZE)
#define MAX_TEXT (32 * MAX_BYTES)

/* An address is marked as one, or has more digits than the words that follow it. */
#define ADDRESS                                                                                    \
    "^[ \t]*(?:(?:addr(?:ess)?|offset|otp)[ \t]*)?[[@$]?(?:0x)?(?|"                                \
    "([0-9a-f]{1,8})h?(?:\\][ \t]*[:=]?|[ \t]*(?::(?!\\S)|=>?|->))(?![^\n]{0,4}:)|"                \
    "([0-9a-f]{3,8})h?(?:[ \t]*[:|](?![0-9a-f]{3,8}[:|])|"                                         \
    "[ \t,;]+(?=(?:0x)?[0-9a-f]{1,2}h?\\b[^\n]))|"                                                 \
    "([0-9a-f]{3,8})[ \t,;]+(?=(?:0x)?[0-9a-f]{1,2}$)|"                                            \
    "([0-9a-f]{6,8})[ \t]+(?=[0-9a-f]{4}\\b))"
#define COMMENT "/\\*(?s:.*?)\\*/|(?://|#).*"
#define TIME_STAMP "^\\[?\\d\\d:\\d\\d:\\d\\d[.:]\\d{3}(?:\\]| ->)"
#define COLOUR "\x1B\\[[0-9;]*m"
#define WORD "\\b(?![a-f]+\\b)[a-z]{3,}"
#define LABEL "^[ \t]*" WORD "[\\w ()]{0,40}[:=]"
#define ARRAY_START "\\{|(?:\\A|=)\\s*(?:bytes|bytearray)?\\(?&?\\["
#define SEPARATOR "[|\"'`$/]|(?<=[0-9a-f])[-._]|-(?![0-9a-f])"

typedef struct {
    GByteArray *bytes;
    LutReport *report;
    guint line;
    const char *line_start;
    guint radix;       /* of the addresses */
    gsize digits;      /* of the last address; 0 before the first */
    guint64 origin;    /* a buffer's place in memory, where that is what was printed */
    guint row;         /* where the bytes of the last address start */
    gboolean repeated; /* a `*` stands for more rows like that one */
} Parser;

static GRegex *regex_new(const char *pattern)
{
    return g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
}

/* Spaces keep every line and column where it was. */
static void blank(char *from, const char *to)
{
    for (; from < to; from++)
        if (*from != '\n')
            *from = ' ';
}

/* Counts the matches of @pattern, and blanks them if asked. */
static guint scan(char *text, const char *pattern, gboolean erase)
{
    g_autoptr(GRegex) regex = regex_new(pattern);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *original = g_strdup(text);
    guint count = 0;
    g_regex_match(regex, original, 0, &match);
    for (gint from, to; g_match_info_matches(match); g_match_info_next(match, NULL), count++)
        if (erase && g_match_info_fetch_pos(match, 0, &from, &to))
            blank(text + from, text + to);
    return count;
}

G_GNUC_PRINTF(3, 4) static gboolean fail(Parser *p, const char *at, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    LutFinding *finding =
        lut_report_add_valist(p->report, LUT_SEVERITY_ERROR, "syntax", NULL, format, args);
    va_end(args);
    finding->line = p->line;
    finding->column = g_utf8_strlen(p->line_start, at - p->line_start) + 1;
    return FALSE;
}

static gboolean fail_word(Parser *p, const char *bad)
{
    g_autofree char *word = lut_hex_bad_word(bad);
    return fail(p, bad, "\"%s\" is not a hex byte", word);
}

static gboolean skip_line(Parser *p, const char *line)
{
    if (line[strspn(line, " \t")] != '\0')
        lut_report_add_at(p->report, LUT_SEVERITY_NOTE, "skipped", p->line, 1,
                          "this line is taken as a heading, not as bytes");
    return TRUE;
}

static gboolean is_heading(char *line)
{
    return scan(line, WORD, FALSE) > 0 && scan(line, "[0-9a-f]{9}", FALSE) == 0 &&
           scan(line, "(?<![^ \t,])(?:0x)?[0-9a-f]{2}(?![^ \t,])", FALSE) <=
               scan(line, WORD, FALSE);
}

/* Reads a line that holds only bytes, perhaps after a label, or only a heading. */
static gboolean take_plain(Parser *p, char *line)
{
    guint before = p->bytes->len;
    const char *bad;
    if (lut_hex_parse(line, p->bytes, NULL))
        return TRUE;
    g_byte_array_set_size(p->bytes, before);
    if (p->report->findings->len < LUT_REPORT_MAX_FINDINGS && is_heading(line))
        return skip_line(p, line);
    if (before == 0)
        scan(line, LABEL, TRUE);
    return lut_hex_parse(line, p->bytes, &bad) || fail_word(p, bad);
}

/* Whether @text is how a dump tool shows @bytes as characters. Pasting may change its spaces. */
static gboolean shows(const char *text, const guint8 *bytes, guint size)
{
    text += strspn(text, " \t");
    for (guint i = 0; i < size; i++) {
        if (bytes[i] == ' ')
            continue;
        if (*text == '\0' ||
            (g_ascii_isgraph(bytes[i]) ? *text != (char)bytes[i] : g_ascii_isxdigit(*text)))
            return FALSE;
        text = g_utf8_next_char(text);
        text += strspn(text, " \t");
    }
    return *text == '\0';
}

/* Takes what is left of a row as its column of characters, if it can be that. */
static gboolean take_column(Parser *p, const char *rest, gsize word_size)
{
    guint size = p->bytes->len - p->row;
    const char *text = rest + strspn(rest, " \t");
    gboolean framed = *text == '|' || *text == '>';
    if (!(framed || text - rest > 1) || size == 0 || g_utf8_strlen(text, -1) > size + 2)
        return fail_word(p, text);
    if (word_size > 4)
        return fail(p, text,
                    "the characters do not match the words, which may be little-endian: "
                    "list single bytes, as xxd and hexdump -C do");
    if (!framed)
        lut_report_add_at(p->report, LUT_SEVERITY_WARNING, "text-column", p->line, 1,
                          "the characters at the end do not match the bytes, and are ignored");
    return TRUE;
}

static gboolean take_row(Parser *p, char *rest)
{
    gsize word_size = 0;
    while (*rest != '\0') {
        guint before = p->bytes->len;
        if (before > p->row && shows(rest, p->bytes->data + p->row, before - p->row))
            return TRUE;
        char *word = rest + strspn(rest, " \t"), *end = word + strcspn(word, " \t");
        g_autofree char *copy = g_strndup(word, end - word);
        if (!lut_hex_parse(g_strdelimit(copy, "-", ' '), p->bytes, NULL)) {
            g_byte_array_set_size(p->bytes, before);
            return take_column(p, rest, word_size);
        }
        word_size = strspn(copy, "0123456789abcdefABCDEF");
        rest = end;
    }
    return TRUE;
}

static gboolean take_address(Parser *p, const char *at, gsize digits)
{
    char *end;
    guint64 address = g_ascii_strtoull(at, &end, p->radix);
    if (p->digits == 0 && address >= MAX_BYTES)
        p->origin = address;
    address -= p->origin;
    guint size = p->bytes->len - p->row;
    while (p->repeated && size > 0 && address <= MAX_BYTES && p->bytes->len < address) {
        g_byte_array_set_size(p->bytes, p->bytes->len + size);
        memcpy(p->bytes->data + p->bytes->len - size, p->bytes->data + p->row, size);
    }
    if (end != at + digits || address != p->bytes->len)
        return fail(p, at, "expected address %03X, found %.*s: %s", p->bytes->len, (int)digits, at,
                    p->digits == 0 ? "the dump is truncated at its start"
                                   : "a line or a byte is missing or doubled");
    p->digits = digits;
    p->row = p->bytes->len;
    p->repeated = FALSE;
    return TRUE;
}

static gboolean take_addressed(Parser *p, const GRegex *address, char *line)
{
    g_autoptr(GMatchInfo) match = NULL;
    gint from, to, end;
    const char *text = g_strchomp(line) + strspn(line, " \t");
    if (g_regex_match(address, line, 0, &match) && g_match_info_fetch_pos(match, 0, NULL, &end) &&
        g_match_info_fetch_pos(match, 1, &from, &to)) {
        if (g_ascii_isspace(line[end - 1]) && strspn(line + to, " \t") == (gsize)(end - to) &&
            strcspn(line + end, " \t") == 4 && g_ascii_isxdigit(line[end + 1]))
            return fail(p, line + end,
                        "hexdump and od swap the bytes of such words: "
                        "use hexdump -C, xxd or od -Ax -tx1");
        return take_address(p, line + from, to - from) && take_row(p, line + end);
    }
    if (*text == '\0' || *text == '#' || *text == '`' || g_str_has_prefix(text, "//"))
        return TRUE;
    if (p->digits == 0 || text[strspn(text, "-=")] == '\0')
        return skip_line(p, line);
    if (g_str_equal(text, "*")) {
        p->repeated = TRUE;
        return TRUE;
    }
    /* hexdump and od end with the size alone. */
    if (p->digits > 2 && strlen(text) == p->digits && g_ascii_isdigit(*text))
        return take_address(p, text, p->digits);
    return take_plain(p, line);
}

/* With a @radix of 0, the lines have no addresses. */
static GByteArray *parse_lines(const char *text, guint radix, LutReport *report)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autoptr(GRegex) address = regex_new(ADDRESS);
    g_autofree char *copy = g_strdup(text);
    Parser p = {bytes, report, .radix = radix};
    for (char *rest = copy, *line; (line = lut_text_next_line(&rest)) != NULL;) {
        p.line++;
        p.line_start = line;
        if (!(radix > 0 ? take_addressed(&p, address, line) : take_plain(&p, line)))
            return NULL;
    }
    if (p.repeated && !fail(&p, p.line_start, "no address follows the `*`: the dump is truncated"))
        return NULL;
    return g_steal_pointer(&bytes);
}

/* Most tools count in hex, but od counts in seven octal digits and some firmware in decimal. */
static GByteArray *parse_addressed(char *text, LutReport *report)
{
    gboolean is_od = scan(text, "^0{7} ", FALSE) > 0;
    const guint radixes[] = {is_od ? 8 : 16, is_od ? 16 : 8, 10};
    for (guint i = 0; i < G_N_ELEMENTS(radixes); i++) {
        g_autoptr(LutReport) scratch = lut_report_new();
        g_autoptr(GByteArray) bytes = parse_lines(text, radixes[i], scratch);
        if (bytes != NULL)
            return parse_lines(text, radixes[i], report);
    }
    return parse_lines(text, radixes[0], report);
}

/* Refuses @text, with its place, if @pattern is found in it. */
static gboolean refuse(const char *text, const char *pattern, const char *why, LutReport *report)
{
    g_autoptr(GRegex) regex = regex_new(pattern);
    g_autoptr(GMatchInfo) match = NULL;
    gint at;
    if (!g_regex_match(regex, text, 0, &match) || !g_match_info_fetch_pos(match, 0, &at, NULL))
        return FALSE;
    guint line, column;
    lut_text_locate(text, at, &line, &column);
    lut_report_add_at(report, LUT_SEVERITY_ERROR, "syntax", line, column, "%s", why);
    return TRUE;
}

/* Leaves only the inside of an array, if @text declares one. */
static gboolean unwrap_array(char *text, LutReport *report)
{
    g_autoptr(GRegex) regex = regex_new(ARRAY_START);
    g_autoptr(GMatchInfo) match = NULL;
    gint start;
    if (!g_regex_match(regex, text, 0, &match) || !g_match_info_fetch_pos(match, 0, NULL, &start))
        return TRUE;
    blank(text, text + start);
    if (refuse(text, "[{]|=\\s*\\[", "a second array starts here; a dump is one", report))
        return FALSE;
    char *end = text + strcspn(text, "}]");
    blank(end, end + strlen(end));
    return strstr(text, "0x") == NULL ||
           !refuse(text, "(?<!\\w)\\d{2,}\\b", "this number has no 0x, so it may be decimal",
                   report);
}

GByteArray *lut_hex_listing_parse(const char *text, LutReport *report)
{
    if (strlen(text) > MAX_TEXT) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "too-large", NULL,
                       "a dump as text has at most %d characters", MAX_TEXT);
        return NULL;
    }
    g_autoptr(GString) copy = g_string_new(text);
    g_string_replace(copy, "\xC2\xA0", " ", 0);
    scan(copy->str, COLOUR "|" TIME_STAMP, TRUE);
    guint n_addressed = scan(copy->str, ADDRESS, FALSE);
    if (n_addressed > 0 && n_addressed * 4 >= scan(copy->str, "^[ \t]*[^\\s#/]", FALSE))
        return parse_addressed(copy->str, report);

    scan(copy->str, COMMENT, TRUE);
    if (!unwrap_array(copy->str, report))
        return NULL;
    g_string_replace(copy, "\\x", " 0x", 0);
    scan(copy->str, "\\bb(?=['\"])|" SEPARATOR, TRUE);
    return parse_lines(copy->str, 0, report);
}
