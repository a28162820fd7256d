#include "devices/lut-refresh.h"

#include "formats/lut-frame.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-planes.h"

/* What an OTP holds is not known beforehand, and colour panels take most of a minute when cold. */
#define OTP_TIMEOUT_MS 120000
/* One frame at the highest rate of any controller. */
#define SHORTEST_REFRESH_US 5000

typedef struct {
    const LutDevice *device;
    const LutProject *project;
    const LutRefreshOptions *options;
    const LutController *controller;
    LutRefreshResult *result;
    LutWaveform waveform; /* with the mode and the polarity that are really sent */
} Job;

static gboolean has(const LutController *controller, const char *mnemonic)
{
    return lut_controller_register(controller, mnemonic) != NULL;
}

static gboolean check_window(const LutPanel *panel, LutRect window, GError **error)
{
    const LutController *controller = panel->controller;
    guint unit = controller->x_unit;
    if (!has(controller, "ptl") && !has(controller, "pdrf"))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "no partial window is documented for the %s; refresh the whole panel",
                        controller->info.name);
    if (window.height == 0 || (guint64)window.x + window.width > panel->width ||
        (guint64)window.y + window.height > panel->height)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "the window %u,%u,%u,%u does not lie within the panel's %u x %u pixels",
                        window.x, window.y, window.width, window.height, panel->width,
                        panel->height);
    guint left = window.x / unit * unit, right = (window.x + window.width + unit - 1) / unit * unit;
    return right - left == window.width ||
           lut_fail(
               error, LUT_ERROR_INPUT,
               "the %s takes a window's x and width in steps of %u; %u,%u,%u,%u would cover it",
               controller->info.name, unit, left, window.y, right - left, window.height);
}

static gboolean check_source(const LutProject *project, const LutSegment *segment, gint source,
                             GError **error)
{
    const LutController *controller = project->panel->controller;
    if (source != LUT_SOURCE_REGISTERS)
        return TRUE;
    if (controller->codec == NULL)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "the %s takes no LUTs, so it can refresh only from its own OTP; the "
                        "project still sets its voltages and frame rate",
                        controller->info.name);
    return segment == NULL || segment->raw_size == 0 ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "the segment for this temperature is a raw block, which can run only from OTP");
}

static void read_waveform(const LutProject *project, const LutSegment *segment, LutSource source,
                          LutWaveform *waveform)
{
    LutRegisters registers;
    lut_project_registers(project, segment, source, &registers);
    lut_waveform_from_registers(waveform, project->panel->controller, &registers);
}

static gboolean check_greys(const LutWaveform *waveform, GError **error)
{
    return lut_planes_have_greys(waveform) ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "four greys need bw mode with ww, bw, wb and bb all in use, and this project "
                    "does not have that on the %s",
                    waveform->controller->info.name);
}

gboolean lut_refresh_check(const LutProject *project, const LutRefreshOptions *options,
                           GError **error)
{
    const LutSegment *segment =
        options->celsius != LUT_UNSET ? lut_project_segment_at(project, options->celsius) : NULL;
    LutWaveform waveform;
    read_waveform(project, NULL,
                  options->source == LUT_SOURCE_OTP ? LUT_SOURCE_OTP : LUT_SOURCE_REGISTERS,
                  &waveform);
    return check_source(project, segment, options->source, error) &&
           (options->window.width == 0 || check_window(project->panel, options->window, error)) &&
           (!options->greys || check_greys(&waveform, error));
}

static gboolean send_register(const Job *job, const char *mnemonic, const LutRegisters *registers,
                              GError **error)
{
    const LutRegister *reg = lut_controller_register(job->controller, mnemonic);
    return lut_link_write(job->device->link, reg->opcode, registers->bytes[reg->opcode], reg->size,
                          error);
}

static gboolean command_and_wait(const LutDevice *device, const char *mnemonic, const char *what,
                                 LutWait *result, GError **error)
{
    return lut_device_command(device, mnemonic, error) &&
           lut_device_wait(device, what, LUT_DEVICE_TIMEOUT_MS, result, error);
}

static gint signed_byte(guint byte)
{
    return byte < 0x80 ? (gint)byte : (gint)byte - 0x100;
}

static gboolean sense(const Job *job, const LutRegisters *registers, gint *celsius, GError **error)
{
    const LutRegister *tsc = lut_controller_register(job->controller, "tsc");
    if (tsc == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the %s has no temperature sensor; force one",
                        job->controller->info.name);
    guint8 bytes[LUT_MAX_REGISTER_SIZE];
    LutOp read = {LUT_OP_READ, .read = {tsc->opcode, LUT_DEVICE_TIMEOUT_MS, bytes, tsc->size}};
    /* TSE chooses the sensor and its offset. PMES powers it with no high voltage. */
    if ((has(job->controller, "tse") && !send_register(job, "tse", registers, error)) ||
        (has(job->controller, "pmes") &&
         !command_and_wait(job->device, "pmes", "powering the sensor", NULL, error)) ||
        !lut_link_run(job->device->link, &read, error))
        return FALSE;
    *celsius = signed_byte(bytes[0]);
    return TRUE;
}

static gboolean find_temperature(const Job *job, GError **error)
{
    LutRegisters registers;
    LutRefreshResult *result = job->result;
    lut_project_registers(job->project, NULL, LUT_SOURCE_OTP, &registers);
    result->celsius = job->options->celsius;
    if (result->celsius == LUT_UNSET &&
        lut_registers_get(&registers, lut_controller_field(job->controller, "ccset", "tsfix")))
        result->celsius = signed_byte(lut_registers_get(
            &registers, lut_controller_field(job->controller, "tsset", "ts_set")));
    result->forced = result->celsius != LUT_UNSET;
    return result->forced || sense(job, &registers, &result->celsius, error);
}

static gboolean force_temperature(const Job *job, GError **error)
{
    const LutController *controller = job->controller;
    const LutField *fix = lut_controller_field(controller, "ccset", "tsfix");
    const LutField *value = lut_controller_field(controller, "tsset", "ts_set");
    if (fix == NULL || value == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the temperature of the %s cannot be forced",
                        controller->info.name);
    LutRegisters registers;
    lut_project_registers(job->project, NULL, LUT_SOURCE_OTP, &registers);
    lut_registers_set(&registers, fix, 1);
    lut_registers_set(&registers, value, (guint8)job->result->celsius);
    return send_register(job, "ccset", &registers, error) &&
           send_register(job, "tsset", &registers, error) &&
           (controller->after_forcing_temperature == NULL ||
            lut_device_send(job->device, controller->after_forcing_temperature, error));
}

static gboolean power_on(const Job *job, GError **error)
{
    LutWait wait;
    if (lut_commands_find(job->project->panel->setup,
                          lut_controller_register(job->controller, "pon")->opcode) != NULL)
        return TRUE;
    return command_and_wait(job->device, "pon", "power-on", &wait, error) &&
           (wait.was_busy ||
            lut_fail(error, LUT_ERROR_LINK, "BUSY did not move at power-on: check its wire"));
}

static gboolean set_up(Job *job, GError **error)
{
    const LutProject *project = job->project;
    LutRefreshResult *result = job->result;
    const LutSegment *segment = lut_project_segment_at(project, result->celsius);
    result->segment = lut_project_index_at(project, result->celsius);
    result->source = job->options->source != LUT_UNSET
                         ? (LutSource)job->options->source
                         : lut_project_natural_source(project, segment);
    read_waveform(project, segment, result->source, &job->waveform);
    result->expected_us = lut_waveform_time_us(&job->waveform, lut_waveform_frames(&job->waveform));
    g_autoptr(GPtrArray) commands = lut_project_to_commands(project, segment, result->source);
    return check_source(project, segment, (gint)result->source, error) &&
           (!job->options->greys || check_greys(&job->waveform, error)) &&
           lut_device_send(job->device, commands, error) &&
           (result->source != LUT_SOURCE_OTP || !result->forced || force_temperature(job, error)) &&
           power_on(job, error);
}

static gboolean await_refresh(const Job *job, GError **error)
{
    LutRefreshResult *result = job->result;
    gboolean from_otp = result->source == LUT_SOURCE_OTP;
    /* The chip's oscillator is not exact. */
    guint64 timeout_ms =
        result->expected_us / 1000 * 3 / 2 + (from_otp ? OTP_TIMEOUT_MS : LUT_DEVICE_TIMEOUT_MS);
    LutWait wait;
    lut_device_progress(job->device, 50, "refreshing");
    if (!lut_device_wait(job->device, "the refresh began", MIN(timeout_ms, G_MAXINT), &wait, error))
        return FALSE;
    result->measured_us = wait.busy_us;
    if (from_otp && job->controller->map != NULL &&
        (!wait.was_busy || wait.busy_us < SHORTEST_REFRESH_US))
        return lut_fail(error, LUT_ERROR_REFUSED,
                        "the chip did not refresh, as happens when its OTP has no valid bank: burn "
                        "a waveform first, or refresh from registers");
    return wait.was_busy ||
           lut_fail(error, LUT_ERROR_LINK, "BUSY did not move at the refresh: check its wire");
}

static gboolean show(const Job *job, const LutPicture *picture, const LutPicture *old,
                     gboolean greys, GError **error)
{
    const LutPanel *panel = job->project->panel;
    g_autofree guint8 *codes = greys
                                   ? lut_planes_encode_greys(&job->waveform, picture)
                                   : lut_planes_encode(&job->waveform, panel->colors, picture, old);
    g_autoptr(GPtrArray) commands = lut_frame_commands(
        panel, codes, job->options->window, lut_planes_have_old(&job->waveform) && !greys);
    lut_device_progress(job->device, 25, "sending the picture");
    return lut_device_check_cancelled(job->device, error) &&
           lut_device_send(job->device, commands, error) && await_refresh(job, error);
}

/* Takes over @part, and returns a picture of the whole panel with it at @area. */
static LutPicture *place(const Job *job, LutPicture *part, LutRect area)
{
    g_autoptr(LutPicture) owned = part;
    LutPicture *picture = lut_picture_new(job->project->panel->width, job->project->panel->height);
    lut_picture_paste(picture, owned, area.x, area.y);
    return picture;
}

/* A pattern fills @area. So does an image of just that size; any other is fitted to the panel. */
static LutPicture *draw(const Job *job, const LutPicture *image, LutPattern pattern, LutRect area)
{
    const LutPanel *panel = job->project->panel;
    if (image != NULL && (image->width != area.width || image->height != area.height))
        return lut_picture_fit(image, panel->width, panel->height);
    LutRgb palette[LUT_N_CODES];
    guint n_colors = lut_planes_palette(&job->waveform, panel->colors, palette);
    return place(job,
                 image != NULL
                     ? lut_picture_fit(image, area.width, area.height)
                     : lut_pattern_draw(pattern, area.width, area.height, palette, n_colors),
                 area);
}

static gboolean show_all(const Job *job, GError **error)
{
    const LutRefreshOptions *options = job->options;
    LutRect whole = {0, 0, job->project->panel->width, job->project->panel->height};
    LutRect area = options->window.width > 0 ? options->window : whole;
    LutPattern pattern = options->image == NULL ? options->pattern : LUT_N_PATTERNS;
    g_autoptr(LutPicture) picture = draw(job, options->image, options->pattern, area);
    g_autoptr(LutPicture) old = draw(job, options->old_image, options->old_pattern,
                                     options->old_image != NULL ? area : whole);
    gboolean greys =
        options->greys || (pattern == LUT_PATTERN_GREYS && lut_planes_have_greys(&job->waveform));
    if (pattern != LUT_PATTERN_TRANSITIONS)
        return show(job, picture, old, greys, error);
    /* Saying so in the old plane would not put the black there. */
    g_autoptr(LutPicture) before =
        place(job, lut_pattern_draw_before_transitions(area.width, area.height), area);
    return show(job, before, old, FALSE, error) && show(job, picture, before, FALSE, error);
}

/* Every step is tried, whatever became of the one before. Keeps the first error. */
static gboolean power_off(const LutDevice *given, gboolean interrupt, GError **error)
{
    LutDevice device = *given;
    device.cancellable = NULL;
    /* A chip that is still busy would ignore POF. */
    gboolean ok = !interrupt || lut_device_reset(&device, error);
    ok = command_and_wait(&device, "pof", "power-off", NULL, ok ? error : NULL) && ok;
    if (has(device.panel->controller, "dslp"))
        ok = lut_device_command(&device, "dslp", ok ? error : NULL) && ok;
    /* Not lut_device_release(): its reset would wake a chip whose supply has no switch. */
    ok = lut_link_set_power(device.link, FALSE, ok ? error : NULL) && ok;
    return lut_link_flush(device.link, ok ? error : NULL) && ok;
}

gboolean lut_refresh_run(const LutDevice *device, const LutProject *project,
                         const LutRefreshOptions *options, LutRefreshResult *result, GError **error)
{
    Job job = {device, project, options, project->panel->controller, result};
    *result = (LutRefreshResult){0};
    if (!lut_refresh_check(project, options, error))
        return FALSE;
    lut_device_progress(device, 0, "setting the panel up");
    gboolean ok = lut_device_identify(device, error) && find_temperature(&job, error) &&
                  set_up(&job, error) && show_all(&job, error);
    return power_off(device, !ok, ok ? error : NULL) && ok;
}
