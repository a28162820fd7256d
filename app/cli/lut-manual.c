/* A build-time tool: prints the man page or the bash completion of `lutc`, from the same
 * declarations as --help. */
#include <stdio.h>
#include <string.h>

#include "app/cli/lut-cli.h"
#include "lut-config.h"

static void put_roff(const char *prefix, const char *text)
{
    g_autoptr(GString) escaped = g_string_new(text);
    g_string_replace(escaped, "\\", "\\e", 0);
    g_string_replace(escaped, "-", "\\-", 0);
    g_string_replace(escaped, "\"", "\\(dq", 0);
    g_string_replace(escaped, "`", "\\(aq", 0);
    /* Keeps a line that starts with a dot from being a request. */
    g_string_replace(escaped, "\n", "\n\\&", 0);
    printf("%s\\&%s\n", prefix, escaped->str);
}

static void man_options(const LutOption *options)
{
    for (; options != NULL && options->name != NULL; options++) {
        g_autoptr(GString) tag = g_string_new(NULL);
        if (options->letter != 0)
            g_string_printf(tag, "-%c, ", options->letter);
        g_string_append_printf(tag, "--%s", options->name);
        if (options->value != NULL)
            g_string_append_printf(tag, " %s", options->value);
        put_roff(".TP\n.B ", tag->str);
        put_roff("", options->help);
    }
}

static void man_page(void)
{
    puts(".TH LUTC 1 \"\" \"lutc " LUT_VERSION "\"\n.nh\n.ad l\n"
         ".SH NAME\nlutc \\- compile, check, try and burn e-paper waveforms\n"
         ".SH SYNOPSIS\n.B lutc\n.IR COMMAND \" [\" OPTIONS ]\n"
         ".SH OPTIONS\nEvery command takes these.");
    man_options(lut_cli_common_options);
    puts(".SH COMMANDS");
    for (const LutCliCommand *const *command = lut_cli_commands; *command != NULL; command++) {
        g_autofree char *usage = lut_cli_usage(*command);
        g_autofree char *summary = g_strconcat((*command)->summary, ".", NULL);
        put_roff(".SS ", usage);
        put_roff("", summary);
        if ((*command)->description != NULL)
            put_roff("", (*command)->description);
        man_options((*command)->options);
    }
    puts(".SH EXIT STATUS");
    for (guint code = 0; lut_cli_exit_meanings[code] != NULL; code++) {
        printf(".TP\n%u\n", code);
        put_roff("", lut_cli_exit_meanings[code]);
    }
    puts(".SH FILES\n.TP\n.I ~/.local/share/lutc/profiles\nYour own panels and controllers.\n"
         ".TP\n.I ~/.local/state/lutc/before\nWhat each chip held before it was burned.\n"
         ".SH SEE ALSO\n.BR lutc\\-editor (1),\nand the manual in\n.IR " LUT_DOC_DIR " .");
}

/* Appends each option's name to @names, and prints a case for the value of each that has one. */
static void complete_options(const LutOption *options, GString *names)
{
    for (; options != NULL && options->name != NULL; options++) {
        g_string_append_printf(names, " --%s", options->name);
        if (options->value == NULL)
            continue;
        g_autofree char *words = g_strdelimit(g_strdup(options->value), "|", ' ');
        printf("        --%s", options->name);
        if (options->letter != 0)
            printf(" | -%c", options->letter);
        if (g_str_equal(options->name, "panel"))
            puts(") words=$(\"$1\" panels 2>/dev/null | awk 'NR > 1 { if (!NF) exit; print $1 }') "
                 ";;");
        else if (g_str_equal(options->name, "programmer"))
            puts(") words='usb emu' ;;");
        else if (g_ascii_islower(*words))
            printf(") words='%s' ;;\n", words);
        else
            puts(") ;;");
    }
}

static void completion(void)
{
    g_autoptr(GString) first = g_string_new(NULL), second = g_string_new(NULL);
    puts("# shellcheck shell=bash\n_lutc() {\n    local words='' "
         "typed=\"${COMP_WORDS[*]:1:COMP_CWORD-1} \"\n"
         "    case $typed in");
    for (const LutCliCommand *const *command = lut_cli_commands; *command != NULL; command++) {
        g_auto(GStrv) parts = g_strsplit((*command)->name, " ", 2);
        g_autoptr(GString) names = g_string_new(NULL);
        g_string_append_printf(first, " %s", parts[0]);
        if (parts[1] != NULL)
            g_string_append_printf(second, "    [[ $typed == '%s ' ]] && words+=' %s'\n", parts[0],
                                   parts[1]);
        printf("    '%s '*)\n        case $3 in\n", (*command)->name);
        complete_options((*command)->options, names);
        complete_options(lut_cli_common_options, names);
        printf("        *) [[ $2 == -* ]] && words='%s' ;;\n        esac\n        ;;\n",
               names->str + 1);
    }
    printf("    ' ') words='%s' ;;\n    esac\n%s"
           "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\" | sort -u)\n}\n"
           "complete -o default -F _lutc lutc\n",
           first->str + 1, second->str);
}

int main(int argc, char **argv)
{
    if (argc == 2 && g_str_equal(argv[1], "man"))
        man_page();
    else if (argc == 2 && g_str_equal(argv[1], "bash"))
        completion();
    else
        return 2;
    return 0;
}
