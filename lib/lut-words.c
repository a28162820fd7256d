#include "lib/lut-words.h"

#include <string.h>

#define MAX_MILLI G_GINT64_CONSTANT(1000000000000000)
#define MAX_WORD 48

LutNumberText lut_milli(gint64 value)
{
    LutNumberText result;
    guint64 size = value < 0 ? -(guint64)value : (guint64)value;
    gint end = g_snprintf(result.text, sizeof(result.text), "%s%" G_GUINT64_FORMAT ".%03u",
                          value < 0 ? "-" : "", size / 1000, (guint)(size % 1000));
    while (result.text[end - 1] == '0')
        end--;
    result.text[result.text[end - 1] == '.' ? end - 1 : end] = '\0';
    return result;
}

/* Multiplies @digits by ten to the @exponent, unless that loses a digit or grows too large. */
static gboolean scale(gint64 *digits, gint64 exponent)
{
    for (; exponent > 0 && *digits != 0; exponent--) {
        if (*digits > MAX_MILLI / 10)
            return FALSE;
        *digits *= 10;
    }
    return exponent >= 0 || *digits == 0;
}

gboolean lut_milli_parse(const char *text, gssize length, gint64 *value)
{
    const char *end = text + (length < 0 ? strlen(text) : (gsize)length);
    gboolean negative = text < end && *text == '-';
    if (text < end && (*text == '-' || *text == '+'))
        text++;

    /* Zeros wait until a later digit needs them, so that "1.5000000000000000000" fits. */
    gint64 digits = 0, exponent = 3, zeros = 0;
    gboolean any = FALSE, fraction = FALSE;
    for (; text < end && (g_ascii_isdigit(*text) || (*text == '.' && !fraction)); text++) {
        if (*text == '.') {
            fraction = TRUE;
            continue;
        }
        any = TRUE;
        exponent -= fraction;
        zeros++;
        if (*text == '0')
            continue;
        if (!scale(&digits, zeros))
            return FALSE;
        digits += *text - '0';
        zeros = 0;
    }

    gint64 written = 0;
    if (text < end) {
        g_autofree char *rest = g_strndup(text + 1, end - text - 1);
        if (g_ascii_tolower(*text) != 'e' ||
            !g_ascii_string_to_signed(rest, 10, -999, 999, &written, NULL))
            return FALSE;
    }
    if (!any || !scale(&digits, exponent + zeros + written))
        return FALSE;
    *value = negative ? -digits : digits;
    return TRUE;
}

gint lut_words_find(const char *word, const char *const *choices)
{
    for (gint i = 0; choices[i] != NULL; i++)
        if (g_ascii_strcasecmp(word, choices[i]) == 0)
            return i;
    return -1;
}

/* Levenshtein distance, blind to letter case. */
static guint edit_distance(const char *a, const char *b)
{
    gsize length = strlen(b);
    if (strlen(a) > MAX_WORD || length > MAX_WORD)
        return G_MAXUINT;
    guint row[MAX_WORD + 1];
    for (guint j = 0; j <= length; j++)
        row[j] = j;
    for (guint i = 1; a[i - 1] != '\0'; i++) {
        guint diagonal = row[0];
        row[0] = i;
        for (guint j = 1; j <= length; j++) {
            guint swap = diagonal + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(swap, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

char *lut_words_suggest(const char *word, const char *const *choices)
{
    const char *best = NULL;
    guint best_distance = strlen(word) <= 3 ? 2 : 3;
    for (guint i = 0; choices[i] != NULL; i++) {
        guint distance = edit_distance(word, choices[i]);
        if (strlen(word) > 3 && g_str_has_prefix(choices[i], word))
            distance = 1;
        if (distance < best_distance) {
            best = choices[i];
            best_distance = distance;
        }
    }
    if (best != NULL)
        return g_strdup_printf("did you mean \"%s\"?", best);

    GString *text = g_string_new(choices[0] != NULL ? "expected " : "none is expected here");
    for (guint i = 0; choices[i] != NULL; i++) {
        if (i > 0)
            g_string_append(text, choices[i + 1] != NULL ? ", " : " or ");
        g_string_append(text, choices[i]);
    }
    return g_string_free(text, FALSE);
}

const char *lut_plural(guint64 count)
{
    return count == 1 ? "" : "s";
}

guint64 lut_round_step(guint64 length, guint max_steps)
{
    guint64 step = 1;
    for (guint i = 0; step * max_steps < length; i++)
        step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    return step;
}
