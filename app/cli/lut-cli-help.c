/* --help, from the commands' own declarations. */
#include "app/cli/lut-cli.h"

#define HELP_COLUMN 28

const char *const lut_cli_exit_meanings[] = {
    [LUT_EXIT_DONE] = "Done",
    [LUT_EXIT_FOUND] = "check, diff or verify found something",
    [LUT_EXIT_INPUT] = "Bad usage or bad input",
    [LUT_EXIT_REFUSED] = "Refused or cancelled; the chip is untouched",
    [LUT_EXIT_LINK] = "No device, or a link fault; the chip is untouched",
    [LUT_EXIT_BURN] = "A burn began and did not verify",
    NULL,
};

char *lut_cli_overview(void)
{
    GString *text = g_string_new("usage: lutc COMMAND [OPTIONS]\n\n"
                                 "Compile, check, try and burn e-paper waveforms.\n\n");
    for (guint i = 0; lut_cli_commands[i] != NULL; i++)
        g_string_append_printf(text, "  %-16s %s\n", lut_cli_commands[i]->name,
                               lut_cli_commands[i]->summary);
    g_string_append(text, "\nExit codes:\n");
    for (guint code = 0; lut_cli_exit_meanings[code] != NULL; code++)
        g_string_append_printf(text, "  %u  %s\n", code, lut_cli_exit_meanings[code]);
    g_string_append(text, "\n`lutc COMMAND --help` lists a command's options.\n");
    return g_string_free(text, FALSE);
}

char *lut_cli_usage(const LutCliCommand *command)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "lutc %s", command->name);
    if (command->arguments != NULL)
        g_string_append_printf(text, " %s", command->arguments);
    for (const LutOption *option = command->options; option != NULL && option->name != NULL;
         option++) {
        if (!(option->flags & LUT_OPTION_REQUIRED))
            continue;
        if (option->letter != 0)
            g_string_append_printf(text, " -%c %s", option->letter, option->value);
        else
            g_string_append_printf(text, " --%s %s", option->name, option->value);
    }
    g_string_append(text, " [OPTIONS]");
    return g_string_free(text, FALSE);
}

static void append_options(GString *text, const LutOption *options)
{
    for (; options != NULL && options->name != NULL; options++) {
        g_autoptr(GString) left = g_string_new("      ");
        if (options->letter != 0)
            g_string_printf(left, "  -%c, ", options->letter);
        g_string_append_printf(left, "--%s", options->name);
        if (options->value != NULL)
            g_string_append_printf(left, " %s", options->value);
        if (left->len >= HELP_COLUMN) {
            g_string_append_printf(text, "%s\n", left->str);
            g_string_truncate(left, 0);
        }
        g_string_append_printf(text, "%-*s%s\n", HELP_COLUMN, left->str, options->help);
    }
}

char *lut_cli_help(const LutCliCommand *command)
{
    g_autofree char *usage = lut_cli_usage(command);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "usage: %s\n\n%s.\n\n", usage, command->summary);
    if (command->description != NULL)
        g_string_append_printf(text, "%s\n\n", command->description);
    append_options(text, command->options);
    append_options(text, lut_cli_common_options);
    return g_string_free(text, FALSE);
}
