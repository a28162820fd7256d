/* What every command of `lutc` is given, and what it declares. A command is one file with one
 * LutCliCommand and one row in lut-cli-table.c; its help comes from that declaration. */
#pragma once

#include <gio/gio.h>

#include "app/lut-exit.h"
#include "formats/lut-json.h"

typedef enum {
    LUT_OPTION_REQUIRED = 1 << 0,
    LUT_OPTION_REPEATS = 1 << 1,
} LutOptionFlags;

typedef struct {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* such as "FILE", or "a|b|c" for a checked choice; NULL for a switch */
    const char *help;
    LutOptionFlags flags;
} LutOption;

typedef struct LutCli LutCli;

typedef struct {
    const char *name; /* one word, or two as in "station run" */
    const char *arguments;
    const char *summary;
    const char *description;  /* or NULL */
    const LutOption *options; /* ends with an empty one; or NULL */
    guint min_arguments, max_arguments;
    /* Returns FALSE with @error set, or with errors in the report, which is bad input. */
    gboolean (*run)(LutCli *cli, GError **error);
} LutCliCommand;

struct LutCli {
    const LutCliCommand *command;
    GStrv arguments;
    GHashTable *values; /* option name to GStrv */
    gboolean json;
    cJSON *result;      /* the object that --json prints; commands always may add to it */
    gboolean streaming; /* lut_cli_stream() has printed the start of the result */
    LutReport *report;  /* printed when the command ends, or by lut_cli_flush_report() */
    LutExit exit;       /* a command that succeeds may set LUT_EXIT_FOUND */
    gboolean burned;    /* the exit code speaks of a chip, and lost output must not change it */
    struct LutProfiles *profiles; /* use lut_cli_profiles() */
};

int lut_cli_main(int argc, char **argv);

/* Every command, in the order of the help; NULL-terminated. */
extern const LutCliCommand *const lut_cli_commands[];
/* What each LutExit means; NULL-terminated. */
extern const char *const lut_cli_exit_meanings[];
/* The options that every command takes. */
extern const LutOption lut_cli_common_options[];

/* lut-cli-options.c */

gboolean lut_cli_parse(LutCli *cli, char **words, GError **error);
gboolean lut_cli_has(const LutCli *cli, const char *option);
/* The value of @option, or NULL. A choice comes back spelled as declared. */
const char *lut_cli_string(const LutCli *cli, const char *option);
/* The values of a repeating option; never NULL. */
const char *const *lut_cli_strings(const LutCli *cli, const char *option);
/* These leave *@value alone when the option is absent. */
gboolean lut_cli_int(const LutCli *cli, const char *option, gint min, gint max, gint *value,
                     GError **error);
gboolean lut_cli_milli(const LutCli *cli, const char *option, gint min, gint max, gint *value,
                       GError **error);

/* lut-cli-output.c */

/* Prints to standard output, unless --json was given. */
void lut_cli_print(const LutCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Prints to standard error. Both replace control characters, which users' text may hold. */
void lut_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Prints the findings of @report to standard error, and appends them to @array if given. */
void lut_cli_show_report(LutReport *report, cJSON *array);
/* Shows the command's own report now, and starts a new one. */
void lut_cli_flush_report(LutCli *cli);
/* Shows a passing line, on a terminal only; NULL clears it. */
void lut_cli_progress(const char *step, guint percent);
/* Writes the file named by --output. */
gboolean lut_cli_write(LutCli *cli, gconstpointer data, gsize size, GError **error);
gboolean lut_cli_write_text(LutCli *cli, const char *text, GError **error);
/* With --json, prints @item at once as the next of the result's array @key, which is so never
 * held in memory. A command has at most one such array. */
void lut_cli_stream(LutCli *cli, const char *key, const cJSON *item);
/* Prints the result, or what streaming left of it. */
void lut_cli_show_result(LutCli *cli);
/* Appends a new object to @array. */
cJSON *lut_cli_json_append(cJSON *array);

/* lut-cli-help.c */

char *lut_cli_overview(void);
char *lut_cli_usage(const LutCliCommand *command);
char *lut_cli_help(const LutCliCommand *command);
