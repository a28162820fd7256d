/* The database, and the ways out of it. */
#include <string.h>

#include "app/station/lut-records.h"
#include "tests/station/lut-test-station.h"

static int run_sql(const char *name, const char *sql)
{
    sqlite3 *db;
    g_assert_cmpint(sqlite3_open(lut_test_path(name), &db), ==, SQLITE_OK);
    int code = sqlite3_exec(db, sql, NULL, NULL, NULL);
    sqlite3_close(db);
    return code;
}

static LutRecord *new_record(gint64 serial, const char *socket, const char *started)
{
    LutRecord *record = lut_record_new();
    record->id = g_uuid_string_random();
    record->serial = serial;
    record->emulated = FALSE;
    record->started = g_strdup_printf("2031-04-05T%s:00.000Z", started);
    record->finished = g_strdup(record->started);
    record->station = g_strdup("A");
    record->socket = g_strdup(socket);
    record->job = g_strdup("abc");
    record->run = g_strdup("shift");
    return record;
}

static void close_as(LutDb *db, LutRecord *record, LutOutcome outcome, const char *cause)
{
    g_autoptr(GError) error = NULL;
    lut_record_set_outcome(record, outcome, cause, NULL);
    lut_records_write(db, record, NULL, &error);
    g_assert_no_error(error);
    lut_record_free(record);
}

static LutDb *open_db(void)
{
    return lut_db_open(lut_test_path("r.db"), LUT_DB_WRITE, NULL);
}

/* A pull must not miss a panel that began before the last one pulled and ended after it. */
static void test_cursor(void)
{
    g_autoptr(LutDb) db = open_db();
    LutRecord *slow = new_record(1, "1-1", "06:00");
    g_assert_true(lut_records_write(db, slow, NULL, NULL));
    close_as(db, new_record(2, "1-2", "06:01"), LUT_OUTCOME_VERIFIED, NULL);
    g_autoptr(cJSON) first = lut_test_export("r.db");
    lut_assert_column(first, "serial", "2");
    lut_assert_column(first, "cursor", "1");

    close_as(db, slow, LUT_OUTCOME_VERIFIED, NULL);
    close_as(db, new_record(3, "1-2", "06:02"), LUT_OUTCOME_VERIFIED, NULL);
    g_autoptr(cJSON) second = lut_test_export("r.db --after 1 --limit 1");
    lut_assert_column(second, "serial", "1");
    g_autoptr(LutTestRun) none =
        lut_test_lutc(0, "station export --db r.db --format jsonl --after 3 --json");
    g_assert_cmpint(lut_test_json(none->json, "cursor")->valueint, ==, 3);
    g_assert_cmpint(lut_test_json(none->json, "count")->valueint, ==, 0);
}

static void test_history_is_fixed(void)
{
    g_autoptr(LutDb) db = open_db();
    close_as(db, new_record(1, "1-1", "06:00"), LUT_OUTCOME_FAILED, "vpp");
    g_autoptr(LutRecord) again = new_record(1, "1-2", "06:01");
    g_assert_false(lut_records_write(db, again, NULL, NULL));
    g_assert_cmpint(run_sql("r.db", "UPDATE records SET outcome = 'verified'"), ==,
                    SQLITE_CONSTRAINT);
    g_assert_cmpint(run_sql("r.db", "DELETE FROM records"), ==, SQLITE_CONSTRAINT);
}

static void test_csv(void)
{
    g_autoptr(LutDb) db = open_db();
    LutRecord *record = new_record(7, "1-2.3", "06:00");
    record->operator_name = g_strdup("Zo\xC3\xAB \"Z\", nights;@x");
    record->barcode = g_strdup("=1+1");
    record->vcom_mv = -1500;
    close_as(db, record, LUT_OUTCOME_VERIFIED, NULL);
    lut_test_lutc_only(0, "station export --db r.db --format csv -o r.csv");
    const char *text = lut_test_read("r.csv", NULL);
    g_assert_true(g_str_has_prefix(text, "cursor,serial,outcome,cause,emulated,"));
    lut_assert_contains(text, "\r\n1,7,\"verified\",,false,");
    lut_assert_contains(text, ",\"Zo\xC3\xAB \"\"Z\"\", nights;'@x\",\"'=1+1\",");
    lut_assert_contains(text, ",-1500,");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "barcode", "=1+1");
    lut_test_lutc_only(0, "station lookup --db r.db --barcode =1+1");
    lut_test_lutc_only(1, "station lookup --db r.db --barcode \"' OR 1 --\"");
    lut_test_lutc_only(2, "station export --db r.db --format csv -o ./r.db");
}

static void test_report(void)
{
    g_autoptr(LutDb) db = open_db();
    LutRecord *torn = new_record(2, "1-2", "06:10"), *mended = new_record(2, "1-1", "06:20");
    LutRecord *rehearsal = new_record(9, "emu1", "09:00");
    mended->resumes = g_strdup(torn->id);
    rehearsal->emulated = TRUE;
    close_as(db, new_record(1, "1-1", "06:00"), LUT_OUTCOME_VERIFIED, NULL);
    close_as(db, torn, LUT_OUTCOME_UNKNOWN, "link");
    close_as(db, mended, LUT_OUTCOME_VERIFIED, NULL);
    close_as(db, new_record(LUT_NONE, "1-1", "06:21"), LUT_OUTCOME_IDENTICAL, NULL);
    close_as(db, new_record(LUT_NONE, "1-2", "06:25"), LUT_OUTCOME_FAILED, "link");
    close_as(db, new_record(3, "1-2", "06:30"), LUT_OUTCOME_FAILED, "mismatch");
    close_as(db, rehearsal, LUT_OUTCOME_VERIFIED, NULL);

    g_autoptr(LutTestRun) run = lut_test_lutc(0, "station report --db r.db --json");
    g_assert_cmpint(lut_test_json(run->json, "records")->valueint, ==, 6);
    g_assert_cmpint(lut_test_json(run->json, "unfinished")->valueint, ==, 1);
    g_assert_cmpfloat(lut_test_json(run->json, "first_pass_yield")->valuedouble, ==, 0.25);
    g_assert_cmpfloat_with_epsilon(lut_test_json(run->json, "units_per_hour")->valuedouble, 4,
                                   0.01);
    lut_assert_column(lut_test_json(run->json, "by_cause"), "cause", "link mismatch");
    lut_assert_column(lut_test_json(run->json, "by_socket"), "failures", "3 0");

    g_autoptr(LutTestRun) early =
        lut_test_lutc(0, "station report --db r.db --job AB --until 2031-04-05T08:15:00+02:00");
    lut_assert_contains(early->out, "50.00 % (1 of 2)");
    g_autoptr(LutTestRun) emulated = lut_test_lutc(0, "station report --db r.db --emulated");
    lut_assert_contains(emulated->out, "EMULATED");
}

static void test_lookup(void)
{
    lut_test_seal("--serials 1-9 --serial-in-otp");
    lut_test_lutc_only(0, "station run j.job --db r.db --yes -p emu:tray=2,otp=chip.bin");
    g_autoptr(LutTestRun) run =
        lut_test_lutc(0, "station lookup --db r.db --serial 2 --save out --json");
    lut_assert_column(lut_test_json(run->json, "records"), "job_name", "Shelf label");
    g_assert_cmpstr(lut_test_read("out/record-2-emulated.job", NULL), ==,
                    lut_test_read("j.job", NULL));
    g_assert_cmpmem(lut_test_read("out/record-2-emulated-after.bin", NULL), OTP_SIZE,
                    lut_test_read("chip-2.bin", NULL), OTP_SIZE);
    g_assert_true(lut_otp_is_blank(
        (const guint8 *)lut_test_read("out/record-2-emulated-before.bin", NULL), OTP_SIZE));
    lut_test_lutc_only(1, "station lookup --db r.db --serial 3");
}

static void burn_share(const char *name, const char *serials)
{
    lut_test_lutc_only(0,
                       "station run j.job --yes -p emu:tray=2 --db %s.db --station %s --serials %s",
                       name, name, serials);
    lut_test_lutc_only(0, "station export --db %s.db --format jsonl -o %s.jsonl", name, name);
}

static void test_merge(void)
{
    lut_test_seal("--serials 1-99");
    burn_share("a", "1-49");
    burn_share("b", "50-99");
    burn_share("c", "51-99");
    lut_test_lutc_only(0, "station merge a.jsonl b.jsonl a.jsonl --db all.db");

    g_autoptr(GString) text = g_string_new(lut_test_read("a.jsonl", NULL));
    g_string_replace(text, "verified", "failed", 1);
    lut_test_write("changed.jsonl", text->str);
    lut_test_lutc_only(2, "station merge c.jsonl changed.jsonl --db all.db");
    text->str[text->len - 20] = '\0';
    lut_test_write("cut.jsonl", text->str);
    g_autoptr(LutTestRun) cut = lut_test_lutc(2, "station merge cut.jsonl --db new.db");
    lut_assert_contains(cut->err, "cut.jsonl:2:");

    g_autoptr(cJSON) records = lut_test_export("all.db");
    lut_assert_column(records, "serial", "1 2 50 51");
    lut_assert_column(records, "station", "a a b b");
    g_autoptr(LutTestRun) clash = lut_test_lutc(1, "station merge c.jsonl --db all.db");
    lut_assert_contains(clash->err, "serial 51 was given out twice, by b and by c");
}

static void test_times_survive(void)
{
    for (guint ms = 0; ms < 1000; ms++) {
        g_autofree char *text = g_strdup_printf("2031-04-05T06:07:%02u.%03uZ", ms % 60, ms);
        g_autofree char *again = lut_record_parse_time(text);
        g_assert_cmpstr(again, ==, text);
    }
}

static void test_other_files(void)
{
    static const char *const cases[][2] = {
        {"other.db", "not a station's database"},
        {"newer.db", "version 2"},
        {"j.job", "not a database"},
    };
    lut_test_seal("--serials 1-9");
    run_sql("other.db", "CREATE TABLE orders (n)");
    run_sql("newer.db", "PRAGMA application_id = 1280660547; PRAGMA user_version = 2");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        gsize size, size_after;
        const char *before = lut_test_read(cases[i][0], &size);
        g_autoptr(LutTestRun) run =
            lut_test_lutc(2, "station run j.job -p emu --yes --db %s", cases[i][0]);
        lut_assert_contains(run->err, cases[i][1]);
        const char *after = lut_test_read(cases[i][0], &size_after);
        g_assert_cmpmem(before, size, after, size_after);
    }
    lut_test_lutc_only(2, "station export --db absent.db --format csv");
    g_assert_false(lut_test_exists("absent.db"));
    lut_test_lutc_only(0, "station run j.job -p emu --yes --db :memory:");
    g_assert_true(lut_test_exists(":memory:"));
}

/* The dump is of a database as the first release wrote it, and is never to be made anew. */
static void test_version_1_opens(void)
{
    const char *dump = lut_test_read(lut_test_source("tests/station/version-1.sql"), NULL);
    g_assert_cmpint(run_sql("r.db", dump), ==, SQLITE_OK);
    lut_test_seal("--serials 1-9");
    lut_test_lutc_only(0, "station run j.job -p emu --yes --db r.db");
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "serial", "1 2 3");
    lut_assert_column(records, "outcome", "verified failed verified");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/records/cursor", test_cursor);
    g_test_add_func("/records/history-is-fixed", test_history_is_fixed);
    g_test_add_func("/records/csv", test_csv);
    g_test_add_func("/records/report", test_report);
    g_test_add_func("/records/lookup", test_lookup);
    g_test_add_func("/records/merge", test_merge);
    g_test_add_func("/records/times-survive", test_times_survive);
    g_test_add_func("/records/other-files", test_other_files);
    g_test_add_func("/records/version-1-opens", test_version_1_opens);
    return g_test_run();
}
