#include "devices/lut-sense.h"

gboolean lut_sense_register(const LutDevice *device, const LutRegister *reg,
                            LutRegisters *registers, GError **error)
{
    LutOp read = {LUT_OP_READ, .read = {reg->opcode, LUT_DEVICE_TIMEOUT_MS,
                                        registers->bytes[reg->opcode], reg->size}};
    return lut_device_reset(device, error) && lut_device_start_booster(device, NULL, error) &&
           lut_link_run(device->link, &read, error) && lut_device_stop_booster(device, error);
}

gboolean lut_sense_glass(const LutDevice *device, LutGlass *glass, GError **error)
{
    const LutController *controller = device->panel->controller;
    const LutField *whole = lut_controller_field(controller, "pbc", "psta");
    LutRegisters registers;
    *glass = LUT_GLASS_UNCHECKED;
    if (whole == NULL)
        return TRUE;
    if (!lut_sense_register(device, lut_controller_opcode(controller, whole->opcode), &registers,
                            error))
        return FALSE;
    *glass = lut_registers_get(&registers, whole) ? LUT_GLASS_WHOLE : LUT_GLASS_BROKEN;
    return TRUE;
}
