#include "devices/lut-programmer.h"

#include <string.h>

#include "devices/lut-emu.h"
#include "lib/lut-words.h"

extern const LutProgrammer lut_programmer_usb;

// clang-format off
static const LutProgrammer *const programmers[] = {
    &lut_programmer_emu,
    &lut_programmer_usb,
    NULL,
};
// clang-format on

static const LutProgrammer *find_by_name(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(programmers)] = {NULL};
    for (guint i = 0; programmers[i] != NULL; i++)
        names[i] = programmers[i]->name;
    gint index = lut_words_find(name, names);
    if (index >= 0)
        return programmers[index];
    g_autofree char *hint = lut_words_suggest(name, names);
    lut_fail(error, LUT_ERROR_INPUT, "unknown programmer \"%s\"; %s", name, hint);
    return NULL;
}

static gboolean add_option(const LutProgrammer *programmer, char *pair, GHashTable *options,
                           GError **error)
{
    char *value = strchr(pair, '=');
    if (value == NULL || value[1] == '\0')
        return lut_fail(error, LUT_ERROR_INPUT, "%s: expected key=value, found \"%s\"",
                        programmer->name, pair);
    *value++ = '\0';
    gint index = lut_words_find(pair, programmer->keys);
    if (index < 0) {
        g_autofree char *hint = lut_words_suggest(pair, programmer->keys);
        return lut_fail(error, LUT_ERROR_INPUT, "%s: unknown key \"%s\"; %s", programmer->name,
                        pair, hint);
    }
    return g_hash_table_insert(options, (gpointer)programmer->keys[index], g_strdup(value)) ||
           lut_fail(error, LUT_ERROR_INPUT, "%s: %s is given twice", programmer->name, pair);
}

static const LutProgrammer *parse(const char *spec, GHashTable **options, GError **error)
{
    *options = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    gsize length = strcspn(spec, ":");
    g_autofree char *name = g_strndup(spec, length);
    g_auto(GStrv) pairs = g_strsplit(spec + length + (spec[length] == ':'), ",", -1);
    const LutProgrammer *programmer = find_by_name(name, error);
    for (guint i = 0; programmer != NULL && pairs[i] != NULL; i++)
        if (!add_option(programmer, pairs[i], *options, error))
            return NULL;
    return programmer;
}

const LutProgrammer *lut_programmer_find(const char *spec, GError **error)
{
    g_autoptr(GHashTable) options = NULL;
    return parse(spec, &options, error);
}

LutLink *lut_programmer_open(const char *spec, const LutPanel *panel, GError **error)
{
    g_autoptr(GHashTable) options = NULL;
    const LutProgrammer *programmer = parse(spec, &options, error);
    return programmer != NULL ? programmer->open(options, panel, error) : NULL;
}

char *lut_programmer_option(const char *spec, const char *key)
{
    g_autoptr(GHashTable) options = NULL;
    parse(spec, &options, NULL);
    return g_strdup(g_hash_table_lookup(options, key));
}

gboolean lut_programmer_int(GHashTable *options, const char *key, gint min, gint max, gint *value,
                            GError **error)
{
    const char *text = g_hash_table_lookup(options, key);
    gint64 number = *value;
    if (text != NULL && !g_ascii_string_to_signed(text, 10, min, max, &number, NULL))
        return lut_fail(error, LUT_ERROR_INPUT, "%s=%s: expected a whole number from %d to %d", key,
                        text, min, max);
    *value = (gint)number;
    return TRUE;
}
