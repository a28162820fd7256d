/* A command's declared options, parsed by GOption and looked up by name. */
#include <string.h>

#include "app/cli/lut-cli.h"
#include "lib/lut-words.h"

typedef struct {
    const LutOption *option;
    gboolean on;
    GStrv values;
} Slot;

static void slot_clear(gpointer data)
{
    g_strfreev(((Slot *)data)->values);
}

static void add_slots(GArray *slots, const LutOption *options)
{
    for (; options != NULL && options->name != NULL; options++)
        g_array_append_vals(slots, &(Slot){options}, 1);
}

static gboolean run_parser(LutCli *cli, GArray *slots, char **words, GError **error)
{
    /* File-name arrays throughout: they take any bytes, in any locale. */
    g_autofree GOptionEntry *entries = g_new0(GOptionEntry, slots->len + 2);
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = &g_array_index(slots, Slot, i);
        gboolean is_switch = slot->option->value == NULL;
        entries[i] = (GOptionEntry){slot->option->name, slot->option->letter, 0,
                                    is_switch ? G_OPTION_ARG_NONE : G_OPTION_ARG_FILENAME_ARRAY,
                                    is_switch ? (gpointer)&slot->on : &slot->values};
    }
    entries[slots->len] =
        (GOptionEntry){G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->arguments};

    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, entries, NULL);
    int count = (int)g_strv_length(words);
    return g_option_context_parse(context, &count, &words, error);
}

static gboolean check_choices(Slot *slot, GError **error)
{
    g_auto(GStrv) choices = g_strsplit(slot->option->value, "|", -1);
    for (char **value = slot->values; *value != NULL && choices[1] != NULL; value++) {
        gint index = lut_words_find(*value, (const char *const *)choices);
        if (index < 0) {
            g_autofree char *hint = lut_words_suggest(*value, (const char *const *)choices);
            return lut_fail(error, LUT_ERROR_INPUT, "--%s: unknown value \"%s\"; %s",
                            slot->option->name, *value, hint);
        }
        g_free(*value);
        *value = g_strdup(choices[index]);
    }
    return TRUE;
}

static gboolean store(LutCli *cli, Slot *slot, GError **error)
{
    const LutOption *option = slot->option;
    if (slot->on)
        g_hash_table_insert(cli->values, (gpointer)option->name, g_new0(char *, 1));
    if (slot->values == NULL)
        return !(option->flags & LUT_OPTION_REQUIRED) ||
               lut_fail(error, LUT_ERROR_INPUT, "--%s %s is required", option->name, option->value);
    if (slot->values[1] != NULL && !(option->flags & LUT_OPTION_REPEATS))
        return lut_fail(error, LUT_ERROR_INPUT, "--%s is given more than once", option->name);
    if (!check_choices(slot, error))
        return FALSE;
    g_hash_table_insert(cli->values, (gpointer)option->name, g_steal_pointer(&slot->values));
    return TRUE;
}

static gboolean parse(LutCli *cli, char **words, GError **error)
{
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    g_array_set_clear_func(slots, slot_clear);
    add_slots(slots, cli->command->options);
    add_slots(slots, lut_cli_common_options);
    if (!run_parser(cli, slots, words, error))
        return FALSE;
    for (guint i = 0; i < slots->len; i++)
        if (!store(cli, &g_array_index(slots, Slot, i), error))
            return FALSE;

    if (cli->arguments == NULL)
        cli->arguments = g_new0(char *, 1);
    guint count = g_strv_length(cli->arguments);
    if (count < cli->command->min_arguments)
        return lut_fail(error, LUT_ERROR_INPUT, "missing argument: %s", cli->command->arguments);
    if (count > cli->command->max_arguments)
        return lut_fail(error, LUT_ERROR_INPUT, "unexpected argument \"%s\"",
                        cli->arguments[cli->command->max_arguments]);
    if (cli->json && g_strcmp0(lut_cli_string(cli, "output"), "-") == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "--json and -o - both need standard output");
    return TRUE;
}

gboolean lut_cli_parse(LutCli *cli, char **words, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (parse(cli, words, &cause))
        return TRUE;
    g_autofree char *usage = lut_cli_usage(cli->command);
    return lut_fail(error, LUT_ERROR_INPUT, "%s\nusage: %s", cause->message, usage);
}

gboolean lut_cli_has(const LutCli *cli, const char *option)
{
    return g_hash_table_contains(cli->values, option);
}

const char *const *lut_cli_strings(const LutCli *cli, const char *option)
{
    static const char *const none[] = {NULL};
    const char *const *values = g_hash_table_lookup(cli->values, option);
    return values != NULL ? values : none;
}

const char *lut_cli_string(const LutCli *cli, const char *option)
{
    return lut_cli_strings(cli, option)[0];
}

gboolean lut_cli_int(const LutCli *cli, const char *option, gint min, gint max, gint *value,
                     GError **error)
{
    const char *text = lut_cli_string(cli, option);
    gint64 number = *value;
    if (text != NULL && !g_ascii_string_to_signed(text, 10, min, max, &number, NULL))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--%s: expected a whole number from %d to %d, found \"%s\"", option, min,
                        max, text);
    *value = (gint)number;
    return TRUE;
}

gboolean lut_cli_milli(const LutCli *cli, const char *option, gint min, gint max, gint *value,
                       GError **error)
{
    const char *text = lut_cli_string(cli, option);
    gint64 number = *value;
    if (text != NULL && (!lut_milli_parse(text, -1, &number) || number < min || number > max))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "--%s: expected a number from %s to %s, found \"%s\"", option,
                        lut_milli(min).text, lut_milli(max).text, text);
    *value = (gint)number;
    return TRUE;
}
