/* lutc station export, lutc station lookup, lutc station merge */
#include <errno.h>

#include "app/cli/lut-cmd-station.h"
#include "app/station/lut-merge.h"
#include "formats/lut-file.h"
#include "lib/lut-words.h"

#define PAGE_SIZE 1000

static gboolean read_number(const LutCli *cli, const char *option, gint64 *value, GError **error)
{
    const char *text = lut_cli_string(cli, option);
    return text == NULL || g_ascii_string_to_signed(text, 10, 0, LUT_SERIAL_MAX, value, NULL) ||
           lut_fail(error, LUT_ERROR_INPUT, "--%s: expected a whole number, found \"%s\"", option,
                    text);
}

static void add_to_json(cJSON *array, const LutRecord *record)
{
    g_autoptr(GString) line = g_string_new(NULL);
    lut_record_append_json(record, line);
    cJSON_AddItemToArray(array, cJSON_Parse(line->str));
}

typedef struct {
    gboolean csv;
    gboolean streams; /* to standard output, page by page */
    cJSON *array;     /* where --json takes standard output */
    GString *text;
    gint64 cursor, limit, count;
} Export;

static gboolean export_pages(Export *export, LutDb *db, GError **error)
{
    for (guint size = PAGE_SIZE; size == PAGE_SIZE;) {
        g_autoptr(GPtrArray) page = lut_records_after(
            db, export->cursor, MIN(PAGE_SIZE, export->limit - export->count), error);
        if (page == NULL)
            return FALSE;
        for (size = 0; size < page->len; size++) {
            const LutRecord *record = page->pdata[size];
            if (export->array != NULL)
                add_to_json(export->array, record);
            else
                (export->csv ? lut_record_append_csv : lut_record_append_json)(record,
                                                                               export->text);
            export->cursor = record->cursor;
        }
        export->count += size;
        if (export->streams && !lut_file_write("-", export->text->str, export->text->len, error))
            return FALSE;
        if (export->streams)
            g_string_truncate(export->text, 0);
    }
    return TRUE;
}

gboolean lut_cli_station_export(LutCli *cli, GError **error)
{
    const char *path = lut_cli_string(cli, "db"), *output = lut_cli_string(cli, "output");
    gboolean to_file = output != NULL && !g_str_equal(output, "-");
    g_autoptr(GString) text = g_string_new(NULL);
    Export export = {.csv = g_str_equal(lut_cli_string(cli, "format"), "csv"),
                     .streams = !to_file && !cli->json,
                     .text = text,
                     .limit = G_MAXINT64};
    if (!read_number(cli, "after", &export.cursor, error) ||
        !read_number(cli, "limit", &export.limit, error) ||
        !lut_cli_station_protect(cli, "output", path, error))
        return FALSE;
    g_autoptr(LutDb) db = lut_records_open(path, error);
    if (db == NULL)
        return FALSE;
    if (cli->json && !to_file)
        export.array = cJSON_AddArrayToObject(cli->result, "records");
    if (export.csv)
        lut_record_append_csv_header(text);
    if (!export_pages(&export, db, error) ||
        (to_file && !lut_cli_write(cli, text->str, text->len, error)))
        return FALSE;
    cJSON_AddNumberToObject(cli->result, "count", (double)export.count);
    cJSON_AddNumberToObject(cli->result, "cursor", (double)export.cursor);
    return TRUE;
}

static void print_record(LutCli *cli, const LutRecord *record)
{
    for (const LutRecordField *field = lut_record_fields; field->name != NULL; field++) {
        gboolean is_text = field->type == LUT_FIELD_TEXT;
        gint64 number = is_text ? LUT_NONE : lut_record_number(record, field);
        if (is_text && lut_record_text(record, field) != NULL)
            lut_cli_print(cli, "%-15s %s\n", field->name, lut_record_text(record, field));
        else if (number != LUT_NONE && field->type == LUT_FIELD_FLAG)
            lut_cli_print(cli, "%-15s %s\n", field->name, number ? "yes" : "no");
        else if (number != LUT_NONE)
            lut_cli_print(cli, "%-15s %" G_GINT64_FORMAT "\n", field->name, number);
    }
}

typedef gboolean (*FetchFunc)(LutDb *db, const char *hash, GBytes **bytes, GError **error);

static gboolean save_file(LutCli *cli, LutDb *db, const LutRecord *record, FetchFunc fetch,
                          const char *hash, const char *ending, GError **error)
{
    g_autoptr(GBytes) bytes = NULL;
    if (hash == NULL)
        return TRUE;
    if (!fetch(db, hash, &bytes, error))
        return FALSE;
    g_autofree char *path =
        g_strdup_printf("%s/record-%" G_GINT64_FORMAT "%s%s", lut_cli_string(cli, "save"),
                        record->cursor, record->emulated ? "-emulated" : "", ending);
    if (bytes == NULL) {
        lut_report_add(cli->report, LUT_SEVERITY_WARNING, "not-kept", NULL,
                       "%s is not saved: only the database of %s has it", path, record->station);
        return TRUE;
    }
    lut_cli_print(cli, "%-15s %s\n", "saved", path);
    return lut_file_write_bytes(path, bytes, error);
}

static gboolean save_evidence(LutCli *cli, LutDb *db, const LutRecord *record, GError **error)
{
    const char *folder = lut_cli_string(cli, "save");
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return lut_fail(error, LUT_ERROR_INPUT, "%s: cannot create: %s", folder, g_strerror(errno));
    return save_file(cli, db, record, lut_records_job, record->job, ".job", error) &&
           save_file(cli, db, record, lut_records_otp, record->before_sha256, "-before.bin",
                     error) &&
           save_file(cli, db, record, lut_records_otp, record->after_sha256, "-after.bin", error);
}

gboolean lut_cli_station_lookup(LutCli *cli, GError **error)
{
    const char *barcode = lut_cli_string(cli, "barcode");
    gint64 serial = 0;
    if (lut_cli_has(cli, "serial") == (barcode != NULL))
        return lut_fail(error, LUT_ERROR_INPUT, "give either --serial N or --barcode TEXT");
    if (!read_number(cli, "serial", &serial, error))
        return FALSE;
    g_autoptr(LutDb) db = lut_records_open(lut_cli_string(cli, "db"), error);
    if (db == NULL)
        return FALSE;
    g_autoptr(GPtrArray) records = barcode != NULL ? lut_records_by_barcode(db, barcode, error)
                                                   : lut_records_by_serial(db, serial, error);
    if (records == NULL)
        return FALSE;
    cJSON *array = cJSON_AddArrayToObject(cli->result, "records");
    for (guint i = 0; i < records->len; i++) {
        lut_cli_print(cli, "%s", i > 0 ? "\n" : "");
        print_record(cli, records->pdata[i]);
        add_to_json(array, records->pdata[i]);
        if (lut_cli_has(cli, "save") && !save_evidence(cli, db, records->pdata[i], error))
            return FALSE;
    }
    if (records->len == 0) {
        lut_cli_print(cli, "No record has this %s.\n", barcode != NULL ? "barcode" : "serial");
        cli->exit = LUT_EXIT_FOUND;
    }
    return TRUE;
}

gboolean lut_cli_station_merge(LutCli *cli, GError **error)
{
    LutMerge merge;
    g_autoptr(LutDb) db = lut_db_open(lut_cli_string(cli, "db"), LUT_DB_WRITE, error);
    if (db == NULL ||
        !lut_merge_files(db, (const char *const *)cli->arguments, &merge, cli->report, error))
        return FALSE;
    cJSON_AddNumberToObject(cli->result, "added", merge.added);
    cJSON_AddNumberToObject(cli->result, "known", merge.known);
    cJSON_AddNumberToObject(cli->result, "clashes", merge.clashes);
    lut_cli_print(cli, "%u record%s added, %u known already, %u serial%s given out twice.\n",
                  merge.added, lut_plural(merge.added), merge.known, merge.clashes,
                  lut_plural(merge.clashes));
    if (merge.clashes > 0)
        cli->exit = LUT_EXIT_FOUND;
    return TRUE;
}
