#include "devices/lut-device.h"

#define DETECT_TIMEOUT_MS 200

void lut_device_progress(const LutDevice *self, guint percent, const char *format, ...)
{
    if (self->progress == NULL)
        return;
    va_list args;
    va_start(args, format);
    g_autofree char *step = g_strdup_vprintf(format, args);
    va_end(args);
    self->progress(step, percent, self->progress_data);
}

gboolean lut_device_check_cancelled(const LutDevice *self, GError **error)
{
    return !g_cancellable_is_cancelled(self->cancellable) ||
           lut_fail(error, LUT_ERROR_CANCELLED, "cancelled");
}

static gboolean pulse_reset(const LutDevice *self, GError **error)
{
    guint ms = self->panel->reset_ms;
    return lut_link_reset(self->link, self->reset_low_ms > 0 ? self->reset_low_ms : ms,
                          MAX(ms, self->panel->controller->reset_ms), error);
}

static gboolean start(const LutDevice *self, GError **error)
{
    const LutController *controller = self->panel->controller;
    return lut_link_set_clocks(self->link, controller->write_hz, controller->read_hz, error) &&
           lut_link_set_power(self->link, TRUE, error) && pulse_reset(self, error);
}

gboolean lut_device_reset(const LutDevice *self, GError **error)
{
    return lut_device_check_cancelled(self, error) && start(self, error) &&
           lut_device_wait(self, "reset", LUT_DEVICE_TIMEOUT_MS, NULL, error);
}

gboolean lut_device_command(const LutDevice *self, const char *mnemonic, GError **error)
{
    const LutRegister *reg = lut_controller_register(self->panel->controller, mnemonic);
    return lut_link_write(self->link, reg->opcode, reg->bytes, reg->size, error);
}

static gboolean send_command(const LutDevice *self, const LutCommand *command, GError **error)
{
    return lut_link_write(self->link, command->opcode, command->data, command->size, error) &&
           (!command->wait ||
            lut_device_wait(self, "the set-up", LUT_DEVICE_TIMEOUT_MS, NULL, error));
}

gboolean lut_device_send(const LutDevice *self, const GPtrArray *commands, GError **error)
{
    for (guint i = 0; i < commands->len; i++)
        if (!send_command(self, commands->pdata[i], error))
            return FALSE;
    return TRUE;
}

gboolean lut_device_wait(const LutDevice *self, const char *what, guint timeout_ms, LutWait *result,
                         GError **error)
{
    LutWait wait = {.timeout_ms = timeout_ms, .cancellable = self->cancellable};
    if (!lut_link_wait(self->link, &wait, error))
        return FALSE;
    if (result != NULL)
        *result = wait;
    return !wait.timed_out ||
           lut_fail(error, LUT_ERROR_LINK,
                    "BUSY is still low %u ms after %s: check the BUSY wire and the panel's supply",
                    timeout_ms, what);
}

gboolean lut_device_read(const LutDevice *self, const LutRegister *reg, LutRegisters *registers,
                         GError **error)
{
    return lut_link_read(self->link, reg->opcode, registers->bytes[reg->opcode], reg->size, error);
}

static gboolean read_liveness(const LutDevice *self, guint8 *value, GError **error)
{
    return lut_link_read(self->link, self->panel->controller->programming.liveness->opcode, value,
                         1, error);
}

static gboolean is_driven(guint8 value)
{
    return value != 0x00 && value != 0xFF;
}

gboolean lut_device_detect(const LutDevice *self, gboolean *present, GError **error)
{
    /* A panel with a stuck BUSY is still present, so a timeout is no error here. */
    LutWait wait = {.timeout_ms = DETECT_TIMEOUT_MS};
    guint8 value;
    if (!start(self, error) || !lut_link_wait(self->link, &wait, error) ||
        !read_liveness(self, &value, error))
        return FALSE;
    *present = is_driven(value);
    return lut_link_set_power(self->link, FALSE, error) && lut_link_flush(self->link, error);
}

static gboolean check_identity(const LutDevice *self, GError **error)
{
    const LutController *controller = self->panel->controller;
    const LutField *field = controller->programming.identity;
    LutRegisters registers;
    if (field == NULL)
        return TRUE;
    if (!lut_device_read(self, lut_controller_opcode(controller, field->opcode), &registers, error))
        return FALSE;
    guint found = lut_registers_get(&registers, field);
    return found == controller->programming.identity_value ||
           lut_fail(error, LUT_ERROR_LINK,
                    "this is not a %s: its %s reads %02X, not %02X; is the panel a %s?",
                    controller->info.name, field->name, found,
                    controller->programming.identity_value, self->panel->info.id);
}

gboolean lut_device_identify(const LutDevice *self, GError **error)
{
    guint8 value;
    if (!lut_device_reset(self, error) || !read_liveness(self, &value, error))
        return FALSE;
    if (!is_driven(value))
        return lut_fail(error, LUT_ERROR_LINK,
                        "no panel answers (%s reads %02X): check that one is seated, and that the "
                        "adapter can read back on SDA",
                        self->panel->controller->programming.liveness->name, value);
    return check_identity(self, error);
}

/* The panel's set-up, as far as where it would power on by itself. */
static gboolean prepare_booster(const LutDevice *self, GError **error)
{
    guint8 power_on = lut_controller_register(self->panel->controller, "pon")->opcode;
    for (guint i = 0; i < self->panel->setup->len; i++) {
        const LutCommand *command = self->panel->setup->pdata[i];
        if (command->opcode == power_on)
            break;
        if (!send_command(self, command, error))
            return FALSE;
    }
    return TRUE;
}

gboolean lut_device_start_booster(const LutDevice *self, LutWait *result, GError **error)
{
    return prepare_booster(self, error) && lut_device_command(self, "pon", error) &&
           lut_device_wait(self, "power-on", LUT_DEVICE_TIMEOUT_MS, result, error);
}

gboolean lut_device_stop_booster(const LutDevice *self, GError **error)
{
    return lut_device_command(self, "pof", error) &&
           lut_device_wait(self, "power-off", LUT_DEVICE_TIMEOUT_MS, NULL, error);
}

gboolean lut_device_prove(const LutDevice *self, GError **error)
{
    LutWait wait;
    if (!lut_device_identify(self, error) || !lut_device_start_booster(self, &wait, error) ||
        !lut_device_stop_booster(self, error))
        return FALSE;
    return wait.was_busy ||
           lut_fail(
               error, LUT_ERROR_LINK,
               "BUSY did not move at power-on: check that a panel is seated, and its BUSY wire");
}

void lut_device_release(const LutDevice *self)
{
    pulse_reset(self, NULL);
    lut_link_set_power(self->link, FALSE, NULL);
    lut_link_flush(self->link, NULL);
}
