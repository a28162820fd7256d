#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-dump.h"
#include "formats/lut-probe-profile.h"
#include "lib/lut-words.h"

static void add_number(cJSON *array, gint number)
{
    cJSON_AddItemToArray(array, cJSON_CreateNumber(number));
}

static void add_bank(const LutProbe *probe, guint bank, cJSON *result)
{
    cJSON *object = lut_cli_json_append(cJSON_GetObjectItem(result, "banks"));
    guint address = bank * probe->bank_size;
    cJSON_AddNumberToObject(object, "address", address);
    cJSON_AddBoolToObject(object, "valid", probe->bytes[address] == LUT_PROBE_CHECK_CODE);
    cJSON_AddNumberToObject(object, "ranges", probe->n_ranges[bank]);
    cJSON *boundaries = cJSON_AddArrayToObject(object, "boundaries");
    for (guint range = 0; range < probe->n_ranges[bank]; range++) {
        cJSON *tables = cJSON_CreateArray();
        cJSON_AddItemToArray(cJSON_GetObjectItem(result, "tables"), tables);
        for (guint table = 0; table < probe->grid.n_tables; table++)
            add_number(tables, (gint)lut_probe_table(probe, bank, range, table));
        if (probe->boundaries.size > 0 && range + 1 < probe->n_ranges[bank])
            add_number(boundaries, lut_probe_boundary(probe, bank, range));
    }
    if (lut_json_get(result, "boundaries") == NULL && probe->n_ranges[bank] > 0)
        cJSON_AddItemToObject(result, "boundaries", cJSON_Duplicate(boundaries, TRUE));
}

static void add_found(cJSON *result, const char *key, guint number, gboolean found)
{
    cJSON_AddItemToObject(result, key, found ? cJSON_CreateNumber(number) : cJSON_CreateNull());
}

static void add_json(const LutProbe *probe, gboolean tested, cJSON *result)
{
    cJSON_AddNumberToObject(result, "stages", probe->grid.n_stages);
    cJSON_AddNumberToObject(result, "table_size", probe->grid.n_stages * LUT_PROBE_STAGE_SIZE);
    add_found(result, "stride", probe->grid.stride, probe->grid.stride > 0);
    cJSON_AddNumberToObject(result, "ranges_at", probe->ranges_at);
    add_found(result, "boundaries_at", probe->boundaries.at, probe->boundaries.size > 0);
    cJSON_AddArrayToObject(result, "banks");
    for (guint bank = 0; bank < probe->n_banks; bank++)
        add_bank(probe, bank, result);
    cJSON *confidence = cJSON_AddObjectToObject(result, "confidence");
    cJSON *verdicts = tested ? cJSON_AddObjectToObject(result, "verdicts") : NULL;
    for (LutProbeFact fact = 0; fact < LUT_N_PROBE_FACTS; fact++) {
        const char *name = lut_probe_fact_names[fact];
        cJSON_AddStringToObject(confidence, name, lut_confidence_names[probe->confidence[fact]]);
        if (tested)
            cJSON_AddStringToObject(verdicts, name, lut_probe_verdict_names[probe->verdicts[fact]]);
    }
    if (tested)
        cJSON_AddStringToObject(result, "verdict",
                                lut_probe_verdict_names[lut_probe_verdict(probe)]);
}

static char *describe(const LutProbe *probe, LutProbeFact fact)
{
    const LutGrid *grid = &probe->grid;
    if (probe->confidence[fact] == LUT_CONFIDENCE_NONE && fact == LUT_PROBE_CHECK &&
        probe->bytes[1] == LUT_PROBE_CHECK_CODE)
        return g_strdup("in the second byte: the dump may be shifted by a dummy byte");
    if (probe->confidence[fact] == LUT_CONFIDENCE_NONE)
        return g_strdup(fact == LUT_PROBE_STRIDE ? "one range shows none" : "not found");
    GString *text = g_string_new(NULL);
    switch (fact) {
    case LUT_PROBE_TABLES:
        g_string_printf(text, "%u a range, at", grid->n_tables);
        for (guint i = 0; i < grid->n_tables; i++)
            g_string_append_printf(text, " +%u%s",
                                   lut_probe_table(probe, 0, 0, i) - probe->ranges_at,
                                   probe->empty[i] ? " (empty)" : "");
        break;
    case LUT_PROBE_STAGES:
        g_string_printf(text, "%u, so a LUT has %u bytes", grid->n_stages,
                        grid->n_stages * LUT_PROBE_STAGE_SIZE);
        break;
    case LUT_PROBE_STRIDE:
        g_string_printf(text, "%u bytes", grid->stride);
        break;
    case LUT_PROBE_RANGES:
        g_string_printf(text, "%u from %03X", grid->n_ranges, probe->ranges_at);
        break;
    case LUT_PROBE_BOUNDARIES:
        g_string_printf(text, "from %03X", probe->boundaries.at);
        break;
    case LUT_PROBE_CHECK:
        g_string_printf(text, "%02X at the start of a bank", LUT_PROBE_CHECK_CODE);
        break;
    default:
        if (probe->n_banks > 1)
            g_string_printf(text, "%u of %u bytes", probe->n_banks, probe->bank_size);
        else
            g_string_append(text, probe->confidence[fact] == LUT_CONFIDENCE_HIGH
                                      ? "1"
                                      : "1 in use; a blank one would not show");
    }
    return g_string_free(text, FALSE);
}

static void show_ranges(const LutCli *cli, const LutProbe *probe, guint bank)
{
    guint count = probe->n_ranges[bank];
    lut_cli_print(cli, "\nBank %u starts with %02X and has %u such range%s\n", bank,
                  probe->bytes[bank * probe->bank_size], count, lut_plural(count));
    for (guint range = 0; range < count; range++) {
        lut_cli_print(cli, "  range %-2u  LUTs at", range);
        for (guint table = 0; table < probe->grid.n_tables; table++)
            lut_cli_print(cli, " %04X", lut_probe_table(probe, bank, range, table));
        if (probe->boundaries.size > 0 && range + 1 < count)
            lut_cli_print(cli, "  up to %d C", lut_probe_boundary(probe, bank, range));
        lut_cli_print(cli, "\n");
    }
}

static void show(LutCli *cli, const LutProbe *probe, const LutController *controller)
{
    gboolean tested = controller != NULL && controller->map != NULL;
    add_json(probe, tested, cli->result);
    /* With -o -, standard output is the profile's. */
    if (g_strcmp0(lut_cli_string(cli, "output"), "-") == 0)
        return;
    lut_cli_print(cli, "%-11s %-11s %sFound\n", "", "Confidence", tested ? "Profile    " : "");
    for (LutProbeFact fact = 0; fact < LUT_N_PROBE_FACTS; fact++) {
        g_autofree char *text = describe(probe, fact);
        lut_cli_print(cli, "%-11s %-11s %-*s%s\n", lut_probe_fact_names[fact],
                      lut_confidence_names[probe->confidence[fact]], tested ? 11 : 0,
                      tested ? lut_probe_verdict_names[probe->verdicts[fact]] : "", text);
    }
    for (guint bank = 0; bank < probe->n_banks; bank++)
        show_ranges(cli, probe, bank);
    if (tested)
        lut_cli_print(cli, "\nThe layout of the %s (basis: %s) is %s by this dump.\n",
                      controller->info.name, lut_basis_names[controller->map->basis],
                      lut_probe_verdict(probe) == LUT_PROBE_OPEN
                          ? "not settled"
                          : lut_probe_verdict_names[lut_probe_verdict(probe)]);
}

static gboolean write_profile(LutCli *cli, const LutProbe *probe, const LutPanel *panel,
                              GError **error)
{
    LutBasis basis;
    g_autofree char *text = lut_probe_to_profile(probe, panel, cli->profiles, &basis, cli->report);
    if (text == NULL || !lut_cli_write_text(cli, text, error))
        return FALSE;
    cJSON_AddStringToObject(cli->result, "basis", lut_basis_names[basis]);
    if (basis == LUT_BASIS_DUMP)
        lut_report_add(cli->report, LUT_SEVERITY_NOTE, "profile", NULL,
                       "the profile has basis dump: read its \"assumed\" list, then give its "
                       "folder to --profiles to unlock burning");
    return TRUE;
}

static gboolean run(LutCli *cli, GError **error)
{
    gboolean writes = lut_cli_has(cli, "output");
    if (writes && !lut_cli_has(cli, "panel"))
        return lut_fail(error, LUT_ERROR_INPUT, "a profile is for one panel: -o needs --panel ID");
    const LutPanel *panel = lut_cli_has(cli, "panel") ? lut_cli_panel(cli) : NULL;
    if (panel == NULL && lut_cli_has(cli, "panel"))
        return FALSE;
    const LutController *controller = panel != NULL ? panel->controller : NULL;
    g_autoptr(GBytes) dump = lut_dump_load(cli->arguments[0], controller, cli->report);
    if (dump == NULL)
        return FALSE;
    if (g_bytes_get_size(dump) > LUT_MAX_OTP_SIZE)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "%s is larger than any OTP, which has up to %d bytes", cli->arguments[0],
                        LUT_MAX_OTP_SIZE);

    LutProbe probe;
    gboolean found =
        lut_probe_run(&probe, g_bytes_get_data(dump, NULL), g_bytes_get_size(dump), controller);
    cJSON_AddBoolToObject(cli->result, "found", found);
    cJSON_AddArrayToObject(cli->result, "tables");
    if (!found && writes)
        return lut_fail(error, LUT_ERROR_INPUT, "nothing found in %s, so no profile is written",
                        cli->arguments[0]);
    if (!found) {
        cJSON_AddStringToObject(cli->result, "message", "nothing found");
        lut_cli_print(cli, "nothing found: no LUTs that share their frames and repeats\n");
        return TRUE;
    }
    show(cli, &probe, controller);
    return !writes || write_profile(cli, &probe, panel, error);
}

const LutCliCommand lut_cmd_probe = {
    .name = "probe",
    .arguments = "DUMP",
    .summary = "Find the OTP layout in a factory panel's dump",
    .description =
        "Needs no profile. With --panel, confirms or refutes that panel's layout; with -o "
        "too, writes what was found as a profile for --profiles.",
    .options = (const LutOption[]){LUT_OPTION_PANEL(0), LUT_OPTION_OUTPUT("PROFILE", 0), {NULL}},
    .min_arguments = 1,
    .max_arguments = 1,
    .run = run,
};
