#include "app/station/lut-station-job.h"

#include <string.h>

#include "devices/lut-burn.h"
#include "devices/lut-vcom.h"
#include "lib/lut-words.h"

/* A label that ends in the voltage, as in "A1234 -1.52V". */
#define DEFAULT_VCOM_PATTERN "(?:.*[^0-9.,])?(?<vcom>[0-9][.,][0-9]{1,3}) ?[Vv]?"

const char *const lut_start_names[] = {"insert", "button", "barcode", NULL};
const char *const lut_vcom_source_names[] = {"fixed", "scan", "measure", NULL};

void lut_station_job_free(LutStationJob *self)
{
    if (self->content.project != NULL)
        lut_project_free((LutProject *)self->content.project);
    if (self->content.image != NULL)
        lut_image_free((LutImage *)self->content.image);
    g_clear_pointer(&self->barcodes, g_regex_unref);
    lut_profiles_free(self->profiles);
    g_string_chunk_free(self->strings);
    g_free(self->text);
    g_free(self);
}

char *lut_station_job_hash(const char *text)
{
    g_autoptr(GString) rest = g_string_new(text);
    const char *line = strstr(text, "\n  \"sha256\": ");
    if (line != NULL)
        g_string_erase(rest, line - text, (gssize)strcspn(line + 1, "\n") + 1);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, rest->str, -1);
}

static gboolean prepare_barcodes(LutStationJob *self, GError **error)
{
    const LutJobSteps *steps = &self->content.steps;
    gboolean scans_vcom = steps->vcom == LUT_VCOM_SCAN;
    if (steps->start != LUT_START_BARCODE)
        return (!scans_vcom && !steps->unique_barcodes && steps->barcode_pattern == NULL) ||
               lut_fail(error, LUT_ERROR_INPUT,
                        "a job that uses barcodes must start on a barcode, not on \"%s\"",
                        lut_start_names[steps->start]);
    const char *pattern = steps->barcode_pattern != NULL ? steps->barcode_pattern
                          : scans_vcom                   ? DEFAULT_VCOM_PATTERN
                                                         : ".*";
    g_autoptr(GError) cause = NULL;
    g_autofree char *whole = g_strdup_printf("\\A(?:%s)\\z", pattern);
    self->barcodes = g_regex_new(whole, 0, 0, &cause);
    if (self->barcodes == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the barcode pattern: %s", cause->message);
    return !scans_vcom || g_regex_get_string_number(self->barcodes, "vcom") > 0 ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "the barcode pattern needs a group (?<vcom>...) around the voltage");
}

static LutMode image_mode(const LutJobContent *content)
{
    const LutController *controller = content->panel->controller;
    gint bank = lut_image_bank(content->image);
    LutMode mode = content->project != NULL ? content->project->mode : content->panel->mode;
    if (bank < 0)
        return mode;
    return lut_controller_bank_mode(
        controller, content->image->bytes + bank * controller->map->bank_size, mode);
}

gboolean lut_station_job_prepare(LutStationJob *self, GError **error)
{
    const LutJobContent *content = &self->content;
    const LutJobSteps *steps = &content->steps;
    self->personal = (LutPersonal){.serial = steps->serial_in_otp,
                                   .vcom = steps->vcom != LUT_VCOM_FIXED,
                                   .vcom_min_mv = steps->vcom_min_mv,
                                   .vcom_max_mv = steps->vcom_max_mv,
                                   .mode = image_mode(content)};
    if (lut_otp_is_blank(content->image->bytes, content->image->length))
        return lut_fail(error, LUT_ERROR_INPUT, "the image is blank, so there is nothing to burn");
    if (steps->vcom == LUT_VCOM_MEASURE &&
        !lut_vcom_check_support(content->panel->controller, error))
        return FALSE;
    return prepare_barcodes(self, error) &&
           lut_personal_check(&self->personal, content->image, error) &&
           lut_burn_check_image(content->image, TRUE, steps->vpp_mv, error);
}

gboolean lut_station_job_is_guessed(const LutStationJob *self)
{
    return memchr(self->content.image->guessed, 1, self->content.image->length) != NULL;
}

char *lut_station_job_describe(const LutStationJob *self)
{
    static const char *const starts[] = {"when a panel is seated", "on the fixture's button",
                                         "on a scanned barcode"};
    const LutJobContent *content = &self->content;
    const LutJobSteps *steps = &content->steps;
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Job          %s\nHash         %s\nSealed       %s\n",
                           content->name, self->hash, self->sealed_at);
    g_string_append_printf(text, "Panel        %s (%s)\n", content->panel->info.id,
                           content->panel->controller->info.name);
    g_string_append_printf(text, "Image        %s%s\n",
                           content->image->built ? "built from a project" : "raw bytes",
                           lut_station_job_is_guessed(self) ? ", on an assumed layout" : "");
    g_string_append_printf(text, "Serials      %" G_GINT64_FORMAT "-%" G_GINT64_FORMAT ", %s\n",
                           content->serials.first, content->serials.last,
                           steps->serial_in_otp ? "burned into the user area" : "in the records");
    g_string_append_printf(text, "Start        %s%s\n", starts[steps->start],
                           steps->unique_barcodes ? ", one for each panel" : "");
    if (steps->vcom == LUT_VCOM_FIXED)
        g_string_append(text, "VCOM         as in the image\n");
    else
        g_string_append_printf(text, "VCOM         %s, from %s V to %s V\n",
                               steps->vcom == LUT_VCOM_SCAN ? "from the label" : "measured",
                               lut_milli(steps->vcom_min_mv).text,
                               lut_milli(steps->vcom_max_mv).text);
    g_string_append_printf(text, "Second bank  %s\n",
                           steps->second_bank ? "is spent on a programmed panel" : "is kept");
    g_string_append_printf(text, "Steps        link, %sburn, verify%s\n",
                           steps->glass_check ? "glass (where the controller can), " : "",
                           steps->test_refresh ? ", test refresh" : "");
    g_string_append_printf(text, "A socket     stops after %u failure%s in a row\n",
                           steps->max_failures, lut_plural(steps->max_failures));
    return g_string_free(text, FALSE);
}

/* Labels print the voltage with or without its sign, and in volts or in millivolts. */
static gboolean parse_label_vcom(char *text, gint *mv)
{
    gint64 value;
    if (!lut_milli_parse(g_strdelimit(text, ",", '.'), -1, &value))
        return FALSE;
    value = ABS(value) / (strchr(text, '.') != NULL ? 1 : 1000);
    *mv = (gint)-MIN(value, G_MAXINT);
    return TRUE;
}

gboolean lut_station_job_read_barcode(const LutStationJob *self, const char *barcode, gint *vcom_mv,
                                      GError **error)
{
    *vcom_mv = LUT_UNSET;
    if (*barcode == '\0' || strlen(barcode) > LUT_MAX_BARCODE ||
        !g_utf8_validate(barcode, -1, NULL))
        return lut_fail(error, LUT_ERROR_INPUT, "a barcode is 1 to %d bytes of UTF-8",
                        LUT_MAX_BARCODE);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(self->barcodes, barcode, 0, &match))
        return lut_fail(error, LUT_ERROR_INPUT, "\"%s\" is not a label of this job", barcode);
    if (self->content.steps.vcom != LUT_VCOM_SCAN)
        return TRUE;
    g_autofree char *text = g_match_info_fetch_named(match, "vcom");
    return (text != NULL && parse_label_vcom(text, vcom_mv)) ||
           lut_fail(error, LUT_ERROR_INPUT, "\"%s\" has no VCOM in it", barcode);
}
