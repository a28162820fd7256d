/* The commands of `lutc station`. They are declared in every build, so that one without the
 * station can say so. */
#include "app/cli/lut-cmd-station.h"

#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-file.h"
#include "lut-config.h"

#if LUT_HAVE_STATION
#define RUN(name) lut_cli_station_##name
#else
#define RUN(name) not_built

static gboolean not_built(LutCli *cli, GError **error)
{
    return lut_fail(error, LUT_ERROR_INPUT,
                    "the station was not built into this lutc: install SQLite's development "
                    "files, and configure with -Dstation=enabled");
}
#endif

gboolean lut_cli_station_protect(const LutCli *cli, const char *option, const char *other,
                                 GError **error)
{
    const char *path = lut_cli_string(cli, option);
    return path == NULL || !lut_file_is_same(path, other) ||
           lut_fail(error, LUT_ERROR_INPUT, "--%s would overwrite %s", option, other);
}

#define OPTION_DB(help)                                                                            \
    {                                                                                              \
        "db", 0, "FILE", help, LUT_OPTION_REQUIRED                                                 \
    }

const LutCliCommand lut_cmd_station_seal = {
    .name = "station seal",
    .arguments = "PROJECT|IMAGE",
    .summary = "Freeze an image, its profiles, serials and steps into a job",
    .options =
        (const LutOption[]){
            {"serials", 0, "FIRST-LAST", "The serial numbers of the batch", LUT_OPTION_REQUIRED},
            LUT_OPTION_OUTPUT("JOB", LUT_OPTION_REQUIRED),
            LUT_OPTION_PANEL(0),
            {"name", 0, "TEXT", "What the operator sees (default: the project's name)"},
            {"start", 0, "insert|button|barcode", "What starts a panel (default: insert)"},
            {"settle-ms", 0, "MS", "How long a panel answers before it starts (default: 500)"},
            {"barcode-pattern", 0, "REGEX", "What a whole barcode must match"},
            {"unique-barcodes", 0, NULL, "A barcode names one panel"},
            {"serial-in-otp", 0, NULL, "Burn the serial into the user area"},
            {"vcom", 0, "fixed|scan|measure",
             "Where each panel's VCOM comes from (default: fixed)"},
            {"vcom-min", 0, "VOLTS", "The lowest VCOM to accept, such as -2.5"},
            {"vcom-max", 0, "VOLTS", "The highest, such as -0.8"},
            {"second-bank", 0, NULL, "Spend the second bank of a panel that is not blank"},
            {"test-refresh", 0, NULL, "Show a picture from the OTP after the burn"},
            {"no-glass-check", 0, NULL, "Skip the controller's check for broken glass"},
            {"max-failures", 0, "N", "Stop a socket after N failures in a row (default: 3)"},
            {"vpp", 0, "VOLTS", "The vendor's VPP level, where the profile has none"},
            {"assumed-layout", 0, NULL,
             "Do not warn of an assumed layout; bridges still refuse it"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = RUN(seal),
};

const LutCliCommand lut_cmd_station_show = {
    .name = "station show",
    .arguments = "JOB",
    .summary = "Check a job's seal, and say what it does",
    .min_arguments = 1,
    .max_arguments = 1,
    .run = RUN(show),
};

const LutCliCommand lut_cmd_station_run = {
    .name = "station run",
    .arguments = "JOB",
    .summary = "Burn panel after panel, in one socket or many, and record each",
    .description =
        "Ctrl-C finishes the panels under way, and ends. Barcodes are lines of standard\n"
        "input. The exit code is that of the worst panel: 5 burned and not passed,\n"
        "4 failed untouched, 3 refused, 0 none.",
    .options =
        (const LutOption[]){
            {"programmer", 'p', "PROG", "A socket: usb:port=1-2.3, emu:tray=N; usb is every bridge",
             LUT_OPTION_REQUIRED | LUT_OPTION_REPEATS},
            OPTION_DB("The records; created if absent"),
            {"units", 0, "N", "End after N panels, not counting those that held the job"},
            {"yes", 'y', NULL, "Do not ask"},
            {"serials", 0, "FIRST-LAST", "This station's share of the job's serials"},
            {"station", 0, "NAME", "For the records (default: the host's name)"},
            {"operator", 0, "NAME", "For the records (default: the user's name)"},
            {"hook", 0, "COMMAND", "Run for each record, which is on its standard input"},
            {"trace", 0, "FILE", "Write every operation on the links to FILE"},
            {"reset-ms", 0, "MS", "How long to hold reset low; some adapter boards need 2"},
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = 1,
    .run = RUN(run),
};

const LutCliCommand lut_cmd_station_export = {
    .name = "station export",
    .arguments = "",
    .summary = "Write the records as CSV or JSON Lines",
    .description = "To pull only what is new, give --after the last cursor that you have.",
    .options =
        (const LutOption[]){
            OPTION_DB("The records"),
            {"format", 'f', "csv|jsonl", "What to write", LUT_OPTION_REQUIRED},
            {"after", 0, "CURSOR", "Only the records after this one"},
            {"limit", 0, "N", "At most N records"},
            LUT_OPTION_OUTPUT("FILE", 0),
            {NULL},
        },
    .run = RUN(export),
};

const LutCliCommand lut_cmd_station_report = {
    .name = "station report",
    .arguments = "",
    .summary = "Show first-pass yield, units per hour, and failures by cause and socket",
    .options =
        (const LutOption[]){
            OPTION_DB("The records"),
            {"job", 0, "NAME", "Only this job, by its name or the start of its hash"},
            {"station", 0, "NAME", "Only this station"},
            {"since", 0, "TIME", "From this ISO 8601 date or time on"},
            {"until", 0, "TIME", "Before this date or time"},
            {"emulated", 0, NULL, "Count emulated panels, although there are real ones"},
            {NULL},
        },
    .run = RUN(report),
};

const LutCliCommand lut_cmd_station_lookup = {
    .name = "station lookup",
    .arguments = "",
    .summary = "Say what went into one panel",
    .description = "Exits with 1 if there is no such panel.",
    .options =
        (const LutOption[]){
            OPTION_DB("The records"),
            {"serial", 0, "N", "The panel with this serial"},
            {"barcode", 0, "TEXT", "The panel with this barcode"},
            {"save", 0, "DIR", "Also write its job, and its OTP before and after, into DIR"},
            {NULL},
        },
    .run = RUN(lookup),
};

const LutCliCommand lut_cmd_station_merge = {
    .name = "station merge",
    .arguments = "EXPORT...",
    .summary = "Gather the JSON Lines exports of several stations in one database",
    .description = "A record that is there already is skipped. Exits with 1 if two panels were\n"
                   "given one serial.",
    .options =
        (const LutOption[]){
            OPTION_DB("Where to gather them; created if absent"),
            {NULL},
        },
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .run = RUN(merge),
};
