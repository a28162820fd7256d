/* The text of a job. */
#include <string.h>

#include "app/station/lut-record.h"
#include "app/station/lut-station-job.h"
#include "formats/lut-hex.h"
#include "formats/lut-project-file.h"
#include "lut-config.h"

#define BYTES_PER_LINE 32

static void put_key(GString *text, guint depth, const char *key)
{
    gboolean first = text->str[text->len - 1] == '{';
    g_string_append_printf(text, "%s\n%*s\"%s\": ", first ? "" : ",", 2 * depth, "", key);
}

static void put_string(GString *text, guint depth, const char *key, const char *value)
{
    put_key(text, depth, key);
    lut_json_append_string(text, value);
}

static void put_number(GString *text, const char *key, gint64 value)
{
    put_key(text, 2, key);
    g_string_append_printf(text, "%" G_GINT64_FORMAT, value);
}

static void put_bool(GString *text, const char *key, gboolean value)
{
    put_key(text, 2, key);
    g_string_append(text, value ? "true" : "false");
}

static void open_object(GString *text, const char *key)
{
    put_key(text, 1, key);
    g_string_append_c(text, '{');
}

static void close_object(GString *text)
{
    g_string_append(text, "\n  }");
}

/* Takes over @json, a whole document. */
static void put_document(GString *text, const char *key, char *json)
{
    g_autoptr(GString) nested = g_string_new(g_strchomp(json));
    g_free(json);
    g_string_replace(nested, "\n", "\n  ", 0);
    put_key(text, 1, key);
    g_string_append(text, nested->str);
}

static void put_steps(GString *text, const LutJobSteps *steps)
{
    open_object(text, "steps");
    put_string(text, 2, "start", lut_start_names[steps->start]);
    put_number(text, "settle_ms", steps->settle_ms);
    if (steps->barcode_pattern != NULL)
        put_string(text, 2, "barcode_pattern", steps->barcode_pattern);
    put_bool(text, "unique_barcodes", steps->unique_barcodes);
    put_bool(text, "glass_check", steps->glass_check);
    put_bool(text, "serial_in_otp", steps->serial_in_otp);
    put_string(text, 2, "vcom", lut_vcom_source_names[steps->vcom]);
    if (steps->vcom != LUT_VCOM_FIXED) {
        put_number(text, "vcom_min_mv", steps->vcom_min_mv);
        put_number(text, "vcom_max_mv", steps->vcom_max_mv);
    }
    put_bool(text, "second_bank", steps->second_bank);
    put_bool(text, "test_refresh", steps->test_refresh);
    put_number(text, "max_failures", steps->max_failures);
    if (steps->vpp_mv > 0)
        put_number(text, "vpp_mv", steps->vpp_mv);
    close_object(text);
}

static void put_guessed(GString *text, const LutImage *image)
{
    put_key(text, 2, "guessed");
    g_string_append_c(text, '[');
    const char *comma = "";
    for (guint at = 0; at < image->length; at++) {
        guint start = at;
        while (at < image->length && image->guessed[at])
            at++;
        if (at > start) {
            g_string_append_printf(text, "%s{ \"at\": %u, \"size\": %u }", comma, start,
                                   at - start);
            comma = ", ";
        }
    }
    g_string_append_c(text, ']');
}

static void put_image(GString *text, const LutImage *image)
{
    open_object(text, "image");
    put_bool(text, "built", image->built);
    put_guessed(text, image);
    put_key(text, 2, "bytes");
    g_string_append_c(text, '[');
    for (guint at = 0; at < image->length; at += BYTES_PER_LINE) {
        g_string_append(text, at > 0 ? ",\n      \"" : "\n      \"");
        lut_hex_append(text, image->bytes + at, MIN(BYTES_PER_LINE, image->length - at));
        g_string_append_c(text, '"');
    }
    g_string_append(text, "\n    ]");
    close_object(text);
}

LutStationJob *lut_station_job_seal(const LutJobContent *content, LutProfiles *profiles,
                                    LutReport *report)
{
    g_autofree char *now = lut_record_now(), *name = g_utf8_make_valid(content->name, -1);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "{\n  \"format\": %d,\n  \"kind\": \"job\"", LUT_JOB_FORMAT);
    gsize head = text->len + strlen(",");
    put_string(text, 1, "name", name);
    put_string(text, 1, "sealed_at", now);
    put_string(text, 1, "software", "lutc " LUT_VERSION);
    open_object(text, "serials");
    put_number(text, "first", content->serials.first);
    put_number(text, "last", content->serials.last);
    close_object(text);
    put_steps(text, &content->steps);
    put_image(text, content->image);
    if (content->project != NULL)
        put_document(text, "project", lut_project_to_json(content->project));
    put_document(text, "panel", lut_profiles_to_json(profiles, &content->panel->info));
    put_document(text, "controller",
                 lut_profiles_to_json(profiles, &content->panel->controller->info));
    g_string_append(text, "\n}\n");

    g_autofree char *hash = lut_station_job_hash(text->str);
    g_autofree char *line = g_strdup_printf("\n  \"sha256\": \"%s\",", hash);
    g_string_insert(text, (gssize)head, line);
    return lut_station_job_parse(text->str, report);
}
