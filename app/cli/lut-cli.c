#include "app/cli/lut-cli.h"

#include <stdio.h>
#include <string.h>

#include "formats/lut-profiles.h"
#include "lib/lut-words.h"
#include "lut-config.h"

/* Grows only when a key of the --json objects changes its meaning. */
#define JSON_VERSION 1

/* Removes and returns the word that names the command; common options may stand before it. */
static char *take_word(GPtrArray *words)
{
    for (guint i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        if (g_str_equal(word, "--profiles"))
            i++;
        else if (word[0] != '-')
            return g_ptr_array_remove_index(words, i);
    }
    return NULL;
}

static gboolean has_word(GPtrArray *words, const char *word)
{
    return g_ptr_array_find_with_equal_func(words, word, g_str_equal, NULL);
}

static gboolean is_group(const char *name)
{
    g_autofree char *prefix = g_strconcat(name, " ", NULL);
    for (guint i = 0; lut_cli_commands[i] != NULL; i++)
        if (g_str_has_prefix(lut_cli_commands[i]->name, prefix))
            return TRUE;
    return FALSE;
}

/* Leaves cli->command NULL, without an error, if the words name none. */
static gboolean find_command(LutCli *cli, GPtrArray *words, GError **error)
{
    const char *first = take_word(words);
    if (g_strcmp0(first, "help") == 0) {
        g_ptr_array_add(words, "--help");
        first = take_word(words);
    }
    const char *second = first != NULL && is_group(first) ? take_word(words) : NULL;
    if (first == NULL || (second == NULL && is_group(first)))
        return TRUE;

    g_autofree char *name = g_strjoin(" ", first, second, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (guint i = 0; lut_cli_commands[i] != NULL; i++) {
        g_ptr_array_add(names, (gpointer)lut_cli_commands[i]->name);
        if (g_str_equal(lut_cli_commands[i]->name, name))
            cli->command = lut_cli_commands[i];
    }
    if (cli->command != NULL)
        return TRUE;
    g_autofree char *hint = lut_words_suggest(name, (const char *const *)names->pdata);
    return lut_fail(error, LUT_ERROR_INPUT, "unknown command \"%s\"; %s", name, hint);
}

static gboolean show_text(LutCli *cli, const char *key, char *text)
{
    cJSON_AddStringToObject(cli->result, key, text);
    lut_cli_print(cli, "%s", text);
    g_free(text);
    return TRUE;
}

static gboolean dispatch(LutCli *cli, GPtrArray *words, GError **error)
{
    if (!find_command(cli, words, error))
        return FALSE;
    if (cli->command != NULL)
        cJSON_AddStringToObject(cli->result, "command", cli->command->name);
    if (has_word(words, "--help") || has_word(words, "-h"))
        return show_text(cli, "help",
                         cli->command != NULL ? lut_cli_help(cli->command) : lut_cli_overview());
    if (cli->command == NULL && has_word(words, "--version"))
        return show_text(cli, "text", g_strdup("lutc " LUT_VERSION "\n"));
    if (cli->command == NULL) {
        g_autofree char *overview = lut_cli_overview();
        lut_cli_say("%s\n", overview);
        return lut_fail(error, LUT_ERROR_INPUT, "no command given");
    }
    g_ptr_array_insert(words, 0, "lutc");
    g_ptr_array_add(words, NULL);
    return lut_cli_parse(cli, (char **)words->pdata, error) && cli->command->run(cli, error);
}

static void show_failure(LutCli *cli, const GError *error)
{
    g_autoptr(GError) from_report = NULL;
    lut_json_locate_findings(cli->report);
    lut_report_check(cli->report, &from_report);
    lut_cli_flush_report(cli);
    if (error != NULL)
        lut_cli_say("lutc: error: %s\n", error->message);

    const GError *cause = error != NULL ? error : from_report;
    g_autofree char *message = g_utf8_make_valid(cause != NULL ? cause->message : "bad input", -1);
    cJSON_AddStringToObject(cJSON_AddObjectToObject(cli->result, "error"), "message", message);
    cli->exit = lut_exit_for_error(error);
}

int lut_cli_main(int argc, char **argv)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    for (int i = 1; i < argc; i++)
        g_ptr_array_add(words, argv[i]);
    LutCli cli = {
        .values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_strfreev),
        .json = has_word(words, "--json"),
        .result = cJSON_CreateObject(),
        .report = lut_report_new(),
    };
    cJSON_AddNumberToObject(cli.result, "version", JSON_VERSION);

    g_autoptr(GError) error = NULL;
    if (dispatch(&cli, words, &error))
        lut_cli_flush_report(&cli);
    else
        show_failure(&cli, error);
    if (cli.json)
        lut_cli_show_result(&cli);
    if ((fflush(stdout) != 0 || ferror(stdout)) && cli.exit == LUT_EXIT_DONE) {
        lut_cli_say("lutc: error: cannot write to standard output\n");
        cli.exit = cli.burned ? LUT_EXIT_DONE : LUT_EXIT_INPUT;
    }

    g_clear_pointer(&cli.profiles, lut_profiles_free);
    g_strfreev(cli.arguments);
    g_hash_table_unref(cli.values);
    cJSON_Delete(cli.result);
    lut_report_free(cli.report);
    return (int)cli.exit;
}
