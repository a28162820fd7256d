/* lutc station report */
#include "app/cli/lut-cmd-station.h"
#include "app/station/lut-yield.h"

static gboolean read_time(const LutCli *cli, const char *option, char **time, GError **error)
{
    const char *text = lut_cli_string(cli, option);
    return text == NULL || (*time = lut_record_parse_time(text)) != NULL ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "--%s: expected a date or time such as 2031-04-05 or 2031-04-05T06:00, found "
                    "\"%s\"",
                    option, text);
}

static void show_count(LutCli *cli, cJSON *object, const char *key, const char *title, gint64 count)
{
    cJSON_AddNumberToObject(object, key, (double)count);
    if (title != NULL)
        lut_cli_print(cli, "%-20s %" G_GINT64_FORMAT "\n", title, count);
}

static void show_rates(LutCli *cli, const LutYield *yield)
{
    double first_pass = (double)yield->first_passes / (double)MAX(yield->first_tries, 1);
    double rate =
        yield->hours > 0 ? (double)yield->outcomes[LUT_OUTCOME_VERIFIED] / yield->hours : 0;
    show_count(cli, cli->result, "first_tries", NULL, yield->first_tries);
    show_count(cli, cli->result, "first_passes", NULL, yield->first_passes);
    cJSON_AddItemToObject(cli->result, "first_pass_yield",
                          yield->first_tries > 0 ? cJSON_CreateNumber(first_pass)
                                                 : cJSON_CreateNull());
    cJSON_AddNumberToObject(cli->result, "hours", yield->hours);
    cJSON_AddItemToObject(cli->result, "units_per_hour",
                          yield->hours > 0 ? cJSON_CreateNumber(rate) : cJSON_CreateNull());
    if (yield->first_tries > 0)
        lut_cli_print(cli, "%-20s %.2f %% (%" G_GINT64_FORMAT " of %" G_GINT64_FORMAT ")\n",
                      "First-pass yield", 100 * first_pass, yield->first_passes,
                      yield->first_tries);
    if (yield->hours > 0)
        lut_cli_print(cli, "%-20s %.1f (over %.2f h)\n", "Units per hour", rate, yield->hours);
}

static void show_failures(LutCli *cli, const LutYield *yield)
{
    cJSON *causes = cJSON_AddArrayToObject(cli->result, "by_cause");
    for (guint i = 0; i < yield->by_cause->len; i++) {
        const LutYieldRow *row = &g_array_index(yield->by_cause, LutYieldRow, i);
        cJSON *object = lut_cli_json_append(causes);
        cJSON_AddStringToObject(object, "cause", row->cause);
        show_count(cli, object, "failures", NULL, row->failures);
        lut_cli_print(cli, "%s  %-18s %" G_GINT64_FORMAT "\n",
                      i == 0 ? "\nFailures by cause\n" : "", row->cause, row->failures);
    }
    cJSON *sockets = cJSON_AddArrayToObject(cli->result, "by_socket");
    for (guint i = 0; i < yield->by_socket->len; i++) {
        const LutYieldRow *row = &g_array_index(yield->by_socket, LutYieldRow, i);
        cJSON *object = lut_cli_json_append(sockets);
        cJSON_AddStringToObject(object, "station", row->station);
        cJSON_AddStringToObject(object, "socket", row->socket);
        show_count(cli, object, "records", NULL, row->records);
        show_count(cli, object, "failures", NULL, row->failures);
        g_autofree char *name = g_strjoin(" ", row->station, row->socket, NULL);
        lut_cli_print(cli, "%s  %-18s %" G_GINT64_FORMAT " of %" G_GINT64_FORMAT "\n",
                      i == 0 ? "\nFailures by socket\n" : "", name, row->failures, row->records);
    }
}

static void show_yield(LutCli *cli, const LutYield *yield, gboolean emulated)
{
    cJSON_AddBoolToObject(cli->result, "emulated", emulated);
    if (emulated)
        lut_cli_print(cli, "EMULATED: these are not real panels.\n");
    show_count(cli, cli->result, "records", "Records", yield->records);
    cJSON *outcomes = cJSON_AddObjectToObject(cli->result, "outcomes");
    for (guint i = 0; i < G_N_ELEMENTS(yield->outcomes); i++) {
        g_autofree char *title = g_strconcat("  ", lut_outcome_names[i], NULL);
        show_count(cli, outcomes, lut_outcome_names[i], yield->outcomes[i] > 0 ? title : NULL,
                   yield->outcomes[i]);
    }
    show_count(cli, cli->result, "unfinished", "Unfinished serials", yield->unfinished);
    show_rates(cli, yield);
    show_failures(cli, yield);
}

gboolean lut_cli_station_report(LutCli *cli, GError **error)
{
    g_autofree char *since = NULL, *until = NULL;
    if (!read_time(cli, "since", &since, error) || !read_time(cli, "until", &until, error))
        return FALSE;
    g_autoptr(LutDb) db = lut_records_open(lut_cli_string(cli, "db"), error);
    if (db == NULL)
        return FALSE;
    LutYieldFilter filter = {lut_cli_string(cli, "job"), lut_cli_string(cli, "station"), since,
                             until, FALSE};
    g_autoptr(LutYield) real = lut_yield_new(db, &filter, error);
    filter.emulated = TRUE;
    g_autoptr(LutYield) emulated = real != NULL ? lut_yield_new(db, &filter, error) : NULL;
    if (emulated == NULL)
        return FALSE;
    gboolean is_emulated =
        lut_cli_has(cli, "emulated") || (real->records == 0 && emulated->records > 0);
    if (!is_emulated && emulated->records > 0)
        lut_report_add(cli->report, LUT_SEVERITY_NOTE, "emulated", NULL,
                       "emulated records are left out; --emulated counts those in their place");
    show_yield(cli, is_emulated ? emulated : real, is_emulated);
    return TRUE;
}
