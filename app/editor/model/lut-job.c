#include "app/editor/model/lut-job.h"

#include <string.h>

#include "app/editor/model/lut-labels.h"
#include "devices/lut-dry-run.h"
#include "devices/lut-emu.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-png.h"
#include "formats/lut-project-commands.h"
#include "lib/lut-limits.h"

LutJob *lut_job_new(LutJobKind kind, const LutPanel *panel, gconstpointer owner)
{
    LutJob *self = g_new(LutJob, 1);
    *self = (LutJob){kind,
                     panel,
                     owner,
                     .options = LUT_REFRESH_OPTIONS_INIT,
                     .report = lut_report_new(),
                     .rested_us = -1};
    return self;
}

/* As lut_report_check(), in sentences. The places are on the Checks page. */
static gboolean check_report(const LutJob *self, GError **error)
{
    if (lut_report_n_errors(self->report) == 0)
        return TRUE;
    g_autofree char *text = lut_label_report(self->report);
    return lut_fail(error, LUT_ERROR_INPUT, "%s", text);
}

LutJob *lut_job_new_for_image(LutJobKind kind, const LutProject *project, gconstpointer owner)
{
    LutJob *self = lut_job_new(kind, project->panel, owner);
    if (lut_limits_check(project, self->report))
        self->image = lut_project_to_image(project, 0, self->report);
    if (check_report(self, &self->error))
        lut_project_note_duties(project, self->report);
    return self;
}

void lut_job_free(LutJob *self)
{
    g_clear_pointer(&self->project, lut_project_free);
    g_clear_pointer(&self->image, lut_image_free);
    g_clear_pointer(&self->plan, lut_plan_free);
    g_clear_pointer(&self->screen, lut_picture_free);
    g_clear_pointer(&self->mismatches, g_array_unref);
    g_clear_error(&self->error);
    lut_report_free(self->report);
    lut_burn_result_clear(&self->burn);
    g_free(self->image_path);
    g_free(self->old_image_path);
    g_free(self->otp);
    g_free(self->before_path);
    g_free(self);
}

static gboolean refresh(LutJob *self, const LutDevice *device, GError **error)
{
    g_autoptr(LutPicture) image =
        self->image_path != NULL ? lut_png_read(self->image_path, error) : NULL;
    g_autoptr(LutPicture) old =
        self->old_image_path != NULL ? lut_png_read(self->old_image_path, NULL) : NULL;
    if (self->image_path != NULL && image == NULL)
        return FALSE;
    LutRefreshOptions options = self->options;
    options.image = image;
    options.old_image = old;
    if (!lut_refresh_run(device, self->project, &options, &self->refresh, error))
        return FALSE;
    const LutChip *chip = lut_emu_chip(device->link);
    if (chip != NULL && lut_chip_last_refresh(chip) != NULL) {
        self->screen = lut_chip_screen(chip);
        self->data_only = lut_chip_last_refresh(chip)->unknown;
    }
    return TRUE;
}

static gboolean read_chip(LutJob *self, const LutDevice *device, GError **error)
{
    self->otp = lut_device_read_otp(device, self->image != NULL ? self->image->bytes : NULL,
                                    self->report, error);
    return self->otp != NULL;
}

static gboolean verify(LutJob *self, const LutDevice *device, GError **error)
{
    gint bank;
    if (!read_chip(self, device, error))
        return FALSE;
    self->mismatches = lut_image_verify(self->image, self->otp, &bank);
    return TRUE;
}

static gboolean measure_vcom(LutJob *self, const LutDevice *device, GError **error)
{
    return lut_vcom_measure(device, &self->vcom, error);
}

static gboolean plan(LutJob *self, const LutDevice *device, GError **error)
{
    if (!read_chip(self, device, error))
        return FALSE;
    self->plan = lut_plan_new(self->image, self->otp, LUT_ANY_BANK);
    lut_burn_warn(self->image, self->plan, self->report);
    return lut_burn_check_plan(self->plan, self->emulated, 0, error);
}

static gboolean burn(LutJob *self, const LutDevice *device, GError **error)
{
    self->before_path = lut_burn_save_before(device, self->plan, NULL, error);
    if (self->before_path == NULL)
        return FALSE;
    gboolean ok = lut_burn_run(device, self->plan, 0, &self->burn, error);
    if (self->burn.after != NULL)
        self->otp = g_memdup2(self->burn.after, self->panel->controller->programming.size);
    return ok;
}

/* What can be refused with no device open. */
static gboolean check(LutJob *self, const char *spec, GError **error)
{
    const LutProgrammer *programmer = lut_programmer_find(spec, error);
    if (programmer == NULL)
        return FALSE;
    self->emulated = programmer->emulated;
    if (self->kind == LUT_JOB_REFRESH)
        return (lut_limits_check(self->project, self->report) || check_report(self, error)) &&
               lut_refresh_check(self->project, &self->options, error);
    if (self->kind == LUT_JOB_VCOM)
        return lut_vcom_check_support(self->panel->controller, error);
    return self->kind != LUT_JOB_PLAN ||
           lut_burn_check_image(self->image, self->emulated, 0, error);
}

static void use_device(LutJob *self, const char *spec, LutDevice *device, guint8 *kept_otp)
{
    static gboolean (*const work[])(LutJob *, const LutDevice *, GError **) = {
        [LUT_JOB_REFRESH] = refresh,   [LUT_JOB_READ] = read_chip, [LUT_JOB_VERIFY] = verify,
        [LUT_JOB_VCOM] = measure_vcom, [LUT_JOB_PLAN] = plan,      [LUT_JOB_BURN] = burn,
    };
    const LutController *controller = self->panel->controller;
    g_autoptr(LutLink) link = lut_programmer_open(spec, self->panel, &self->error);
    if (link == NULL)
        return;
    if (self->kind != LUT_JOB_BURN)
        link = lut_dry_run_new(link, controller);
    device->link = link;
    if (kept_otp != NULL)
        memcpy(lut_chip_otp(lut_emu_chip(link)), kept_otp, controller->programming.size);
    work[self->kind](self, device, &self->error);
    if (kept_otp != NULL)
        memcpy(kept_otp, lut_chip_otp(lut_emu_chip(link)), controller->programming.size);
}

void lut_job_run(LutJob *self, const char *spec, LutDevice device, guint8 *kept_otp)
{
    if (self->error == NULL && check(self, spec, &self->error))
        use_device(self, spec, &device, kept_otp);
    if (self->error != NULL && self->before_path == NULL)
        self->burn.outcome = lut_outcome_for_error(self->error);
}
