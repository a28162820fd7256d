#include "tests/station/lut-test-station.h"

#include "formats/lut-otp-codec.h"

char *lut_test_station_project(guint frames)
{
    g_autofree char *luts = g_strdup_printf(
        "\"luts\": {"
        "\"white\": [{\"levels\": \"HL00\", \"frames\": [%u, %u, 0, 0], \"repeat\": 1}],"
        "\"black\": [{\"levels\": \"LH00\", \"frames\": [%u, %u, 0, 0], \"repeat\": 1}]}",
        frames, frames, frames, frames);
    return g_strdup_printf("{\"format\": 1, \"name\": \"Shelf label\", \"panel\": \"gdew0102t4\","
                           "\"mode\": \"bw\", \"segments\": [{\"up_to_c\": 5, %s},"
                           "{\"up_to_c\": 20, %s}, {%s}]}",
                           luts, luts, luts);
}

void lut_test_seal(const char *options)
{
    g_autofree char *project = lut_test_station_project(20);
    lut_test_write("p.lut.json", project);
    lut_test_lutc_only(0, "station seal p.lut.json -o j.job %s", options);
}

LutStationJob *lut_test_job(LutJobSteps steps, gint64 first, gint64 last)
{
    g_autofree char *text = lut_test_station_project(20);
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProject) project = lut_test_project(text);
    g_autoptr(LutImage) image = lut_project_to_image(project, 0, report);
    LutJobContent content = {project->name, project->panel, project, image, {first, last}, steps};
    LutStationJob *job = lut_station_job_seal(&content, lut_test_profiles(), report);
    lut_assert_report_clean(report);
    return job;
}

cJSON *lut_test_export(const char *db)
{
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "station export --db %s --format jsonl", db);
    g_auto(GStrv) lines = g_strsplit(run->out, "\n", -1);
    cJSON *records = cJSON_CreateArray();
    for (char **line = lines; *line != NULL && **line != '\0'; line++)
        g_assert_true(cJSON_AddItemToArray(records, cJSON_Parse(*line)));
    return records;
}

void lut_test_check_column(const cJSON *records, const char *key, const char *expected,
                           const char *place)
{
    g_autoptr(GString) found = g_string_new(NULL);
    for (const cJSON *record = records->child; record != NULL; record = record->next) {
        const cJSON *value = lut_test_json(record, key);
        char *printed = cJSON_PrintUnformatted(value);
        g_string_append_printf(found, "%s%s", record != records->child ? " " : "",
                               cJSON_IsString(value) ? value->valuestring : printed);
        cJSON_free(printed);
    }
    if (!g_str_equal(found->str, expected))
        g_error("%s: %s: expected \"%s\", found \"%s\"", place, key, expected, found->str);
}

gint64 lut_test_stamp(const guint8 *user_area)
{
    gint64 serial = 0;
    for (guint i = 0; i < 6; i++) {
        if ((user_area[i] ^ user_area[6 + i]) != 0xFF)
            return -1;
        serial = serial * 256 + user_area[i];
    }
    return serial;
}

void lut_test_keep_waiting(gint64 since, const char *place)
{
    if (g_get_monotonic_time() - since > 90 * G_TIME_SPAN_SECOND)
        g_error("%s: waited in vain", place);
    g_usleep(2000);
}
