#include "devices/lut-vcom.h"

/* The longest sensing time that any supported controller offers is 20 s. */
#define TIMEOUT_MS 25000

static const LutSetting *vcom_dc(const LutController *controller)
{
    return &controller->settings[LUT_SETTING_VCOM_DC];
}

gboolean lut_vcom_check_support(const LutController *controller, GError **error)
{
    if (lut_controller_field(controller, "amv", "amve") != NULL &&
        lut_controller_field(controller, "vv", "vv") != NULL && vcom_dc(controller)->field != NULL)
        return TRUE;
    return lut_fail(error, LUT_ERROR_REFUSED,
                    "the %s has no documented command that starts a VCOM measurement; use the "
                    "value that the panel's maker gives",
                    controller->info.name);
}

/* With the register's reset value: its default time, the sources at 0 V, and a digital result. */
static gboolean sense(const LutDevice *device, LutRegisters *registers, GError **error)
{
    const LutController *controller = device->panel->controller;
    const LutRegister *amv = lut_controller_register(controller, "amv");
    LutWait wait;
    lut_registers_set(registers, lut_register_field(amv, "amve"), 1);
    lut_device_progress(device, 10, "measuring VCOM");
    if (!lut_link_write(device->link, amv->opcode, registers->bytes[amv->opcode], amv->size,
                        error) ||
        !lut_device_wait(device, "the start of the VCOM measurement", TIMEOUT_MS, &wait, error))
        return FALSE;
    /* Otherwise the result would be the register's reset value, which looks like a level. */
    if (!wait.was_busy)
        return lut_fail(error, LUT_ERROR_LINK,
                        "the controller did not start its VCOM measurement: BUSY never fell");
    return lut_device_read(device, lut_controller_register(controller, "vv"), registers, error);
}

static gboolean interpret(const LutController *controller, guint code, LutVcom *result,
                          GError **error)
{
    g_autoptr(GArray) levels = lut_setting_choices(vcom_dc(controller));
    *result = (LutVcom){code, lut_setting_value(vcom_dc(controller), code)};
    if (result->mv == LUT_UNSET)
        return lut_fail(error, LUT_ERROR_LINK,
                        "the VCOM measurement gave code %02Xh, which is no level that the %s can "
                        "make; check the panel and its booster circuit",
                        code, controller->info.name);
    result->at_limit = result->mv == g_array_index(levels, gint, 0) ||
                       result->mv == g_array_index(levels, gint, levels->len - 1);
    return TRUE;
}

gboolean lut_vcom_measure(const LutDevice *device, LutVcom *result, GError **error)
{
    const LutController *controller = device->panel->controller;
    if (!lut_vcom_check_support(controller, error))
        return FALSE;
    g_autofree LutRegisters *registers = g_new(LutRegisters, 1);
    lut_controller_reset_registers(controller, registers);
    lut_device_progress(device, 0, "checking the link");
    gboolean ok = lut_device_prove(device, error) && lut_device_reset(device, error) &&
                  lut_device_start_booster(device, NULL, error) &&
                  sense(device, registers, error) && lut_device_stop_booster(device, error);
    lut_device_release(device);
    return ok &&
           interpret(controller,
                     lut_registers_get(registers, lut_controller_field(controller, "vv", "vv")),
                     result, error);
}
