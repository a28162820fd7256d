#include "formats/lut-json-places.h"

#include <string.h>

typedef struct {
    const char *text;
    const char *at;
    guint32 line, column;
    GArray *places;
    LutReport *report;
} Scanner;

static inline void advance(Scanner *s)
{
    if (*s->at == '\n') {
        s->line++;
        s->column = 1;
    } else if ((*s->at & 0xC0) != 0x80) {
        s->column++;
    }
    s->at++;
}

static inline gboolean accept(Scanner *s, const char *any_of)
{
    for (; *any_of != '\0'; any_of++) {
        if (*s->at == *any_of) {
            advance(s);
            return TRUE;
        }
    }
    return FALSE;
}

static void skip_space(Scanner *s)
{
    while (*s->at == ' ' || *s->at == '\n' || *s->at == '\t' || *s->at == '\r')
        advance(s);
}

static gboolean fail(Scanner *s, const char *message)
{
    lut_report_add_at(s->report, LUT_SEVERITY_ERROR, "syntax", s->line, s->column, "%s", message);
    return FALSE;
}

static gboolean expected(Scanner *s, const char *what)
{
    g_autofree char *found = g_utf8_substring(s->at, 0, *s->at != '\0');
    g_autofree char *message =
        *found == '\0' ? g_strdup_printf("the file ends where %s should be", what)
                       : g_strdup_printf("expected %s, found '%s'%s", what, found,
                                         strchr("/#", *found) ? ": JSON has no comments" : "");
    return fail(s, message);
}

static gboolean scan_escape(Scanner *s)
{
    if (g_str_has_prefix(s->at, "u0000"))
        return fail(s, "a string cannot hold \\u0000");
    if (!accept(s, "u"))
        return accept(s, "\"\\/bfnrt") || expected(s, "an escape such as \\\\ or \\n");
    for (guint i = 0; i < 4; i++)
        if (!accept(s, "0123456789abcdefABCDEF"))
            return expected(s, "a hex digit");
    return TRUE;
}

static gboolean scan_string(Scanner *s)
{
    while (!accept(s, "\"")) {
        if ((guint8)*s->at < ' ')
            return fail(s, "the string is not closed, or holds a control character");
        if (!accept(s, "\\"))
            advance(s);
        else if (!scan_escape(s))
            return FALSE;
    }
    return TRUE;
}

static gboolean scan_digits(Scanner *s)
{
    if (!g_ascii_isdigit(*s->at))
        return expected(s, "a digit");
    while (g_ascii_isdigit(*s->at))
        advance(s);
    return TRUE;
}

static gboolean scan_number(Scanner *s)
{
    const char *start = s->at;
    accept(s, "-");
    if (s->at[0] == '0' && g_ascii_isalnum(s->at[1]) && g_ascii_tolower(s->at[1]) != 'e')
        return fail(s, "a JSON number is decimal, with no leading zero");
    if (!scan_digits(s) || (accept(s, ".") && !scan_digits(s)))
        return FALSE;
    if (accept(s, "eE")) {
        accept(s, "+-");
        if (!scan_digits(s))
            return FALSE;
    }
    /* cJSON reads no further than this. */
    return s->at - start < 64 || fail(s, "the number has too many digits");
}

static gboolean scan_word(Scanner *s)
{
    static const char *const words[] = {"true", "false", "null"};
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (strncmp(s->at, words[i], strlen(words[i])) == 0) {
            s->at += strlen(words[i]);
            s->column += strlen(words[i]);
            return TRUE;
        }
    }
    return expected(s, "a value");
}

static gboolean scan_value(Scanner *s, guint depth, gboolean keyed);

static gboolean scan_members(Scanner *s, guint depth, gboolean keyed)
{
    const char *close = keyed ? "}" : "]";
    if (depth > LUT_JSON_MAX_DEPTH)
        return fail(s,
                    "nested too deeply: the limit is " G_STRINGIFY(LUT_JSON_MAX_DEPTH) " levels");
    skip_space(s);
    if (accept(s, close))
        return TRUE;
    while (scan_value(s, depth, keyed)) {
        if (accept(s, close))
            return TRUE;
        if (!accept(s, ","))
            return expected(s, keyed ? "',' or '}'" : "',' or ']'");
        skip_space(s);
        if (*s->at == *close)
            return fail(s, "JSON allows no comma after the last item");
    }
    return FALSE;
}

static gboolean scan_key(Scanner *s)
{
    if (!accept(s, "\""))
        return expected(s, "a key in double quotes");
    if (!scan_string(s))
        return FALSE;
    skip_space(s);
    if (!accept(s, ":"))
        return expected(s, "':'");
    skip_space(s);
    return TRUE;
}

static gboolean scan_value(Scanner *s, guint depth, gboolean keyed)
{
    LutJsonPlace place = {.line = s->line, .column = s->column};
    if (keyed && !scan_key(s))
        return FALSE;
    if (s->places->len == LUT_JSON_MAX_VALUES)
        return fail(s, "too many values: the limit is " G_STRINGIFY(LUT_JSON_MAX_VALUES));
    place.offset = s->at - s->text;
    g_array_append_val(s->places, place);

    gboolean ok;
    if (accept(s, "{["))
        ok = scan_members(s, depth + 1, s->at[-1] == '{');
    else if (accept(s, "\""))
        ok = scan_string(s);
    else
        ok = *s->at == '-' || g_ascii_isdigit(*s->at) ? scan_number(s) : scan_word(s);
    skip_space(s);
    return ok;
}

GArray *lut_json_places_scan(const char *text, LutReport *report)
{
    g_autoptr(GArray) places = g_array_sized_new(FALSE, FALSE, sizeof(LutJsonPlace), 1024);
    Scanner s = {text, text, 1, 1, places, report};
    skip_space(&s);
    if (!scan_value(&s, 0, FALSE))
        return NULL;
    if (*s.at != '\0') {
        fail(&s, "trailing text after the end of the JSON value");
        return NULL;
    }
    return g_steal_pointer(&places);
}
