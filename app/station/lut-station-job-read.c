/* From the text of a job to a LutStationJob. */
#include <string.h>

#include "app/station/lut-record.h"
#include "app/station/lut-station-job.h"
#include "devices/lut-link.h"
#include "formats/lut-dump.h"
#include "formats/lut-project-file.h"
#include "formats/lut-text.h"

static const char *keep_string(LutStationJob *job, LutJson *json, const cJSON *node)
{
    const char *string = lut_json_string(json, node);
    return string != NULL ? g_string_chunk_insert(job->strings, string) : NULL;
}

static gboolean check_seal(LutStationJob *job, LutJson *json)
{
    const cJSON *root = lut_json_root(json);
    if (g_strcmp0(cJSON_GetStringValue(lut_json_get(root, "kind")), "job") != 0) {
        lut_json_error(json, root, "this is not a job; `lutc station seal` makes one");
        return FALSE;
    }
    if (!lut_json_check_format(json, "job", LUT_JOB_FORMAT))
        return FALSE;
    const cJSON *node = lut_json_need(json, root, "sha256");
    g_autofree char *hash = lut_station_job_hash(job->text);
    job->hash = keep_string(job, json, node);
    if (job->hash != NULL && !g_str_equal(job->hash, hash))
        lut_json_error(json, node,
                       "the job was changed or damaged after it was sealed; get a fresh copy, or "
                       "seal it again");
    return lut_json_ok(json);
}

static void read_serials(LutJson *json, const cJSON *node, LutSerials *serials)
{
    node = lut_json_object(json, node, LUT_WORDS("first", "last"));
    lut_record_json_number(json, lut_json_need(json, node, "first"), 0, &serials->first);
    lut_record_json_number(json, lut_json_need(json, node, "last"), serials->first, &serials->last);
}

static void read_steps(LutStationJob *job, LutJson *json, const cJSON *node)
{
    LutJobSteps *steps = &job->content.steps;
    node = lut_json_object(json, node,
                           LUT_WORDS("start", "settle_ms", "barcode_pattern", "unique_barcodes",
                                     "glass_check", "serial_in_otp", "vcom", "vcom_min_mv",
                                     "vcom_max_mv", "second_bank", "test_refresh", "max_failures",
                                     "vpp_mv"));
    steps->start = lut_json_choice(json, lut_json_need(json, node, "start"), lut_start_names);
    steps->vcom = lut_json_choice(json, lut_json_need(json, node, "vcom"), lut_vcom_source_names);
    steps->barcode_pattern = keep_string(job, json, lut_json_get(node, "barcode_pattern"));
    lut_json_bool(json, lut_json_need(json, node, "unique_barcodes"), &steps->unique_barcodes);
    lut_json_bool(json, lut_json_need(json, node, "glass_check"), &steps->glass_check);
    lut_json_bool(json, lut_json_need(json, node, "serial_in_otp"), &steps->serial_in_otp);
    lut_json_bool(json, lut_json_need(json, node, "second_bank"), &steps->second_bank);
    lut_json_bool(json, lut_json_need(json, node, "test_refresh"), &steps->test_refresh);
    lut_json_uint(json, lut_json_need(json, node, "settle_ms"), 0, LUT_JOB_MAX_SETTLE_MS,
                  &steps->settle_ms);
    lut_json_uint(json, lut_json_need(json, node, "max_failures"), 1, LUT_JOB_MAX_FAILURES,
                  &steps->max_failures);
    lut_json_uint(json, lut_json_get(node, "vpp_mv"), 1, LUT_VPP_MAX_MV, &steps->vpp_mv);
    if (steps->vcom == LUT_VCOM_FIXED)
        return;
    lut_json_int(json, lut_json_need(json, node, "vcom_min_mv"), -LUT_JOB_MAX_VCOM_MV, 0,
                 &steps->vcom_min_mv);
    lut_json_int(json, lut_json_need(json, node, "vcom_max_mv"), steps->vcom_min_mv, 0,
                 &steps->vcom_max_mv);
}

static char *document_text(const cJSON *node)
{
    char *printed = cJSON_Print(node), *text = g_strdup(printed);
    cJSON_free(printed);
    return text;
}

/* A document inside the job has lines of its own, so its errors are placed at its key. */
static gboolean pass_errors_on(LutJson *json, const cJSON *node, const LutReport *inner)
{
    for (guint i = 0; i < inner->findings->len; i++) {
        const LutFinding *finding = inner->findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_ERROR)
            lut_json_error(json, node, "%s", finding->message);
    }
    return lut_json_ok(json);
}

static gboolean add_profile(LutStationJob *job, LutJson *json, const cJSON *node)
{
    g_autoptr(LutReport) inner = lut_report_new();
    g_autofree char *text = document_text(node);
    lut_profiles_add_text(job->profiles, "the job", text, inner);
    return pass_errors_on(json, node, inner);
}

static gboolean read_documents(LutStationJob *job, LutJson *json, const cJSON *root)
{
    const cJSON *panel = lut_json_need(json, root, "panel"), *project;
    const cJSON *controller = lut_json_need(json, root, "controller");
    if (!lut_json_ok(json) || !add_profile(job, json, controller) || !add_profile(job, json, panel))
        return FALSE;
    g_autoptr(LutReport) inner = lut_report_new();
    job->content.panel =
        lut_profiles_panel(job->profiles, cJSON_GetStringValue(lut_json_get(panel, "id")), inner);
    if (!pass_errors_on(json, panel, inner))
        return FALSE;
    if ((project = lut_json_get(root, "project")) == NULL)
        return TRUE;
    g_autofree char *text = document_text(project);
    job->content.project = lut_project_parse(text, job->profiles, inner);
    if (job->content.project != NULL && job->content.project->panel != job->content.panel)
        lut_json_error(json, project, "the project is for another panel");
    return pass_errors_on(json, project, inner);
}

static GBytes *read_bytes(LutJson *json, const cJSON *lines)
{
    GByteArray *bytes = g_byte_array_new();
    lines = lut_json_array(json, lines, 1, LUT_MAX_OTP_SIZE);
    for (const cJSON *line = lines != NULL ? lines->child : NULL; line != NULL; line = line->next) {
        g_autoptr(GByteArray) part = lut_json_bytes(json, line, 1, LUT_MAX_OTP_SIZE);
        if (part != NULL)
            g_byte_array_append(bytes, part->data, part->len);
    }
    return g_byte_array_free_to_bytes(bytes);
}

static void read_guessed(LutJson *json, const cJSON *spans, LutImage *image)
{
    spans = lut_json_array(json, spans, 0, image->length);
    for (const cJSON *item = spans != NULL ? spans->child : NULL; item != NULL; item = item->next) {
        const cJSON *span = lut_json_object(json, item, LUT_WORDS("at", "size"));
        guint at, size;
        if (lut_json_uint(json, lut_json_need(json, span, "at"), 0, image->length - 1, &at) &&
            lut_json_uint(json, lut_json_need(json, span, "size"), 1, image->length - at, &size))
            memset(image->guessed + at, 1, size);
    }
}

static gboolean read_image(LutStationJob *job, LutJson *json, const cJSON *node)
{
    node = lut_json_object(json, node, LUT_WORDS("built", "guessed", "bytes"));
    g_autoptr(GBytes) bytes = read_bytes(json, lut_json_need(json, node, "bytes"));
    if (!lut_json_ok(json))
        return FALSE;
    g_autoptr(LutReport) inner = lut_report_new();
    LutImage *image = lut_dump_to_image(bytes, job->content.panel->controller, inner);
    job->content.image = image;
    if (!pass_errors_on(json, node, inner))
        return FALSE;
    lut_json_bool(json, lut_json_need(json, node, "built"), &image->built);
    read_guessed(json, lut_json_need(json, node, "guessed"), image);
    return lut_json_ok(json);
}

static gboolean read_content(LutStationJob *job, LutJson *json)
{
    const cJSON *root =
        lut_json_object(json, lut_json_root(json),
                        LUT_WORDS("format", "kind", "sha256", "name", "sealed_at", "software",
                                  "serials", "steps", "image", "project", "panel", "controller"));
    job->content.name = keep_string(job, json, lut_json_need(json, root, "name"));
    job->sealed_at = keep_string(job, json, lut_json_need(json, root, "sealed_at"));
    read_serials(json, lut_json_need(json, root, "serials"), &job->content.serials);
    read_steps(job, json, lut_json_need(json, root, "steps"));
    return read_documents(job, json, root) &&
           read_image(job, json, lut_json_need(json, root, "image"));
}

LutStationJob *lut_station_job_parse(const char *text, LutReport *report)
{
    g_autoptr(LutStationJob) job = g_new0(LutStationJob, 1);
    job->text = g_strdup(text);
    job->strings = g_string_chunk_new(256);
    /* The job's own profiles hide these, and nothing installed here is looked at. */
    job->profiles = lut_profiles_new();
    g_autoptr(LutJson) json = lut_json_parse(text, report);
    if (json == NULL)
        lut_report_add(report, LUT_SEVERITY_ERROR, "bad-input", NULL,
                       "this is a damaged job, or no job at all");
    if (json == NULL || !check_seal(job, json) || !read_content(job, json))
        return NULL;
    g_autoptr(GError) error = NULL;
    if (lut_station_job_prepare(job, &error))
        return g_steal_pointer(&job);
    lut_report_add_gerror(report, error);
    return NULL;
}

LutStationJob *lut_station_job_load(const char *path, LutReport *report)
{
    g_autofree char *text = lut_text_load(path, LUT_TEXT_STRICT, report);
    return text != NULL ? lut_station_job_parse(text, report) : NULL;
}
