#include "devices/lut-emu-private.h"

#include <string.h>

#include "formats/lut-file.h"
#include "formats/lut-png.h"

#define MAX_VIOLATIONS 256

/* In a tray, chip.bin becomes chip-1.bin, chip-2.bin and so on. */
static char *own_path(const LutEmuSocket *self, const char *path)
{
    if (self->tray == 0)
        return g_strdup(path);
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    if (dot == NULL || dot == name)
        dot = name + strlen(name);
    return g_strdup_printf("%.*s-%u%s", (int)(dot - path), path, self->number, dot);
}

static guint otp_size(const LutEmuSocket *self)
{
    return self->panel->controller->programming.size;
}

static gboolean load_otp(const LutEmuSocket *self, guint8 *otp, GError **error)
{
    g_autofree char *path = own_path(self, self->otp_path);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return lut_file_write(path, otp, otp_size(self), error);
    g_autoptr(GBytes) bytes = lut_file_read(path, error);
    if (bytes == NULL)
        return FALSE;
    if (g_bytes_get_size(bytes) != otp_size(self))
        return lut_fail(
            error, LUT_ERROR_INPUT,
            "%s: has %" G_GSIZE_FORMAT " bytes, but the OTP of the %s has %u; otp= takes "
            "the raw content of a chip, or the name of a new file",
            path, g_bytes_get_size(bytes), self->panel->controller->info.name, otp_size(self));
    memcpy(otp, g_bytes_get_data(bytes, NULL), otp_size(self));
    return TRUE;
}

static gboolean save_otp(LutEmuSocket *self, GError **error)
{
    if (self->otp_path == NULL ||
        memcmp(self->saved_otp, lut_chip_otp(self->chip), otp_size(self)) == 0)
        return TRUE;
    g_autofree char *path = own_path(self, self->otp_path);
    g_autoptr(GError) cause = NULL;
    if (!lut_file_write(path, lut_chip_otp(self->chip), otp_size(self), &cause))
        return lut_fail(error, LUT_ERROR_LINK, "the emulated chip cannot be kept: %s",
                        cause->message);
    memcpy(self->saved_otp, lut_chip_otp(self->chip), otp_size(self));
    return TRUE;
}

static gboolean save_screen(LutEmuSocket *self, GError **error)
{
    if (self->screen_path == NULL || self->saved_refreshes == lut_chip_n_refreshes(self->chip))
        return TRUE;
    self->saved_refreshes = lut_chip_n_refreshes(self->chip);
    g_autofree char *path = own_path(self, self->screen_path);
    g_autoptr(LutPicture) screen = lut_chip_screen(self->chip);
    return lut_png_write(path, screen, LUT_EMU_SCREEN_COMMENT, error);
}

gboolean lut_emu_socket_feed(LutEmuSocket *self, GError **error)
{
    LutChipOptions options = self->chip_options;
    options.seed += self->number++ * 0x10001;
    g_autoptr(LutChip) chip = lut_chip_new(self->panel, &options);
    if (self->otp_path != NULL) {
        if (!load_otp(self, lut_chip_otp(chip), error))
            return FALSE;
        g_free(self->saved_otp);
        self->saved_otp = g_memdup2(lut_chip_otp(chip), otp_size(self));
    }
    lut_chip_set_celsius(chip, self->celsius);
    lut_chip_set_supply(chip, self->supply);
    self->chip = g_steal_pointer(&chip);
    self->saved_refreshes = 0;
    self->pressed = TRUE;
    self->handled = self->seen_empty = FALSE;
    return TRUE;
}

static void merge_violations(GPtrArray *all, const GPtrArray *more)
{
    for (guint i = 0; more != NULL && i < more->len && all->len < MAX_VIOLATIONS; i++)
        if (!g_ptr_array_find_with_equal_func(all, more->pdata[i], g_str_equal, NULL))
            g_ptr_array_add(all, g_strdup(more->pdata[i]));
}

GStrv lut_emu_socket_violations(const LutEmuSocket *self)
{
    GPtrArray *all = g_ptr_array_new();
    merge_violations(all, self->violations);
    if (self->chip != NULL)
        merge_violations(all, lut_chip_violations(self->chip));
    g_ptr_array_add(all, NULL);
    return (GStrv)g_ptr_array_free(all, FALSE);
}

static void take_out(LutEmuSocket *self)
{
    g_autoptr(LutChip) chip = g_steal_pointer(&self->chip);
    if (self->violations == NULL)
        self->violations = g_ptr_array_new_with_free_func(g_free);
    merge_violations(self->violations, lut_chip_violations(chip));
    lut_chip_set_supply(chip, FALSE);
    self->pressed = FALSE;
    if (self->on_leave != NULL)
        self->on_leave(chip, self->number, self->light, self->on_leave_data);
}

static void show_light(LutEmuSocket *self, LutLight light)
{
    /* A verdict that is still lit from the last panel says nothing about this one. */
    gboolean is_new = self->handled || light != self->light;
    self->light = light;
    if (self->tray > 0 && self->chip != NULL && is_new &&
        (light == LUT_LIGHT_PASS || light == LUT_LIGHT_FAIL))
        take_out(self);
}

gboolean lut_emu_socket_follow(LutEmuSocket *self, LutOp *op, GError **error)
{
    gboolean at_rest = op->kind == LUT_OP_FIXTURE || op->kind == LUT_OP_FLUSH ||
                       (op->kind == LUT_OP_POWER && !op->power_on);
    if (self->chip != NULL) {
        self->handled |= op->kind == LUT_OP_WRITE;
        if (!save_otp(self, error) || (at_rest && !save_screen(self, error)))
            return FALSE;
    } else {
        self->seen_empty |= op->kind == LUT_OP_READ;
    }
    if (op->kind == LUT_OP_FIXTURE)
        show_light(self, op->fixture.light);
    if (self->chip == NULL && self->seen_empty && at_rest && self->number < self->tray &&
        !lut_emu_socket_feed(self, error))
        return FALSE;
    if (op->kind == LUT_OP_FIXTURE) {
        op->fixture.pressed = self->pressed;
        op->fixture.exhausted = self->chip == NULL && self->number >= self->tray;
        self->pressed = FALSE;
    }
    return TRUE;
}

void lut_emu_socket_clear(LutEmuSocket *self)
{
    if (self->chip != NULL && save_otp(self, NULL))
        save_screen(self, NULL);
    g_clear_pointer(&self->chip, lut_chip_free);
    g_clear_pointer(&self->violations, g_ptr_array_unref);
    g_free(self->saved_otp);
    g_free(self->otp_path);
    g_free(self->screen_path);
}
