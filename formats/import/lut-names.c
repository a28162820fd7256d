#include "formats/import/lut-names.h"

#include <string.h>

#include "formats/import/syntax/lut-code.h"

static gboolean starts_word(const char *at)
{
    if (g_ascii_isdigit(at[0]) != g_ascii_isdigit(at[-1]))
        return TRUE;
    return g_ascii_isupper(at[0]) &&
           (g_ascii_islower(at[-1]) || (g_ascii_islower(at[1]) && g_ascii_islower(at[2])));
}

guint lut_names_split(const char *name, LutNameWord words[LUT_NAMES_MAX_WORDS])
{
    guint n = 0, length = 0;
    for (guint i = 0; name != NULL && name[i] != '\0' && i < G_MAXUINT8; i++) {
        if (!g_ascii_isalnum(name[i])) {
            length = 0;
            continue;
        }
        if (length == 0 || starts_word(name + i)) {
            if (n == LUT_NAMES_MAX_WORDS)
                break;
            words[n++] = (LutNameWord){.start = i};
            length = 0;
        }
        if (length + 1 < sizeof words->text)
            words[n - 1].text[length++] = g_ascii_tolower(name[i]);
        words[n - 1].end = i + 1;
    }
    return n;
}

gboolean lut_names_has(const char *name, const char *words)
{
    LutNameWord own[LUT_NAMES_MAX_WORDS];
    for (guint i = lut_names_split(name, own); i-- > 0;)
        if (lut_word_in(own[i].text, words))
            return TRUE;
    return FALSE;
}

guint lut_names_shared(const char *a, const char *b)
{
    LutNameWord left[LUT_NAMES_MAX_WORDS], right[LUT_NAMES_MAX_WORDS];
    guint n_left = lut_names_split(a, left), n_right = lut_names_split(b, right), count = 0;
    for (guint i = 0; i < n_left; i++) {
        for (guint j = 0; j < n_right; j++) {
            /* Four letters are enough, so that "part" meets "partial". */
            if (strncmp(left[i].text, right[j].text, 4) == 0) {
                right[j].text[0] = '\0';
                count++;
                break;
            }
        }
    }
    return count;
}

static gboolean contains_any(const char *text, const char *const *parts)
{
    for (; *parts != NULL; parts++)
        if (strstr(text, *parts) != NULL)
            return TRUE;
    return FALSE;
}

#define CONTAINS(text, ...) contains_any(text, (const char *const[]){__VA_ARGS__, NULL})

LutCallKind lut_names_call(const char *function)
{
    g_autofree char *text = g_ascii_strdown(function, -1);
    if (lut_names_has(function,
                      "read get is has parse print printf log debug recv receive rx len "
                      "size length cs rst gpio digital digitalwrite pin pwm mode uart i2c delay"))
        return LUT_CALL_OTHER;
    gboolean writes = CONTAINS(text, "write", "send", "transfer", "transmit", "xfer") ||
                      lut_names_has(function, "wr tx put out emit");
    if (CONTAINS(text, "cmd", "command", "writecom", "sendcom", "instruction") ||
        (writes && lut_names_has(function, "com comm reg register index op opcode")))
        return LUT_CALL_COMMAND;
    if (CONTAINS(text, "data", "writedat") || (writes && lut_names_has(function, "dat param")))
        return LUT_CALL_DATA;
    return writes ? LUT_CALL_WRITE : LUT_CALL_OTHER;
}

gboolean lut_names_is_dc(const char *name)
{
    return name != NULL && strpbrk(name, "cC") != NULL && lut_names_has(name, "dc dcpin dcx") &&
           !lut_names_has(name, "vcom vcm lut");
}

gboolean lut_names_is_constant(const char *name)
{
    if (name == NULL)
        return FALSE;
    name = lut_name_bare(name);
    name += strspn(name, "_");
    return g_ascii_isupper(name[0]) || (name[0] == 'k' && g_ascii_isupper(name[1]));
}

gboolean lut_names_is_handle(const char *name)
{
    return lut_names_has(name, "spi hspi dev device self this delay bus ctx context handle hnd epd "
                               "disp display config cfg io port hw eink epaper lcd screen drv "
                               "driver interface obj instance timeout p d e h s") &&
           !lut_names_has(name, "lut luts table data buf buffer width height len size vcom pll "
                                "value");
}

gboolean lut_names_is_length(const char *name)
{
    return lut_names_has(name, "len length size count n num nbytes databytes argc cnt");
}

gboolean lut_names_is_init(const char *function)
{
    return lut_names_has(function, "init initial initialize initialise setup begin start wake "
                                   "wakeup configure config reinit") &&
           !lut_names_has(function, "lut luts gpio spi pins");
}
