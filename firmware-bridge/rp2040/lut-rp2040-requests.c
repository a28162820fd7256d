/* Control requests: chapter 9 of the USB 2.0 specification, and the one that Windows adds. */
#include "firmware-bridge/rp2040/lut-rp2040.h"

#define REQUEST(type, code) ((type) << 8 | (code))

enum {
    TO_DEVICE = 0x00,
    TO_INTERFACE = 0x01,
    TO_ENDPOINT = 0x02,
    FROM_DEVICE = 0x80,
    FROM_INTERFACE = 0x81,
    FROM_ENDPOINT = 0x82,
    VENDOR_FROM_DEVICE = 0xC0,
};

enum {
    GET_STATUS = 0,
    CLEAR_FEATURE = 1,
    SET_FEATURE = 3,
    SET_ADDRESS = 5,
    GET_DESCRIPTOR = 6,
    GET_CONFIGURATION = 8,
    SET_CONFIGURATION = 9,
    GET_INTERFACE = 10,
    SET_INTERFACE = 11,
};

#define ENDPOINT_HALT 0
#define MAX_ADDRESS 127
#define MICROSOFT_DESCRIPTOR_INDEX 7

static bool answer_with(LutUsbAnswer *answer, bool flag, size_t size)
{
    static const uint8_t words[2][2] = {{0, 0}, {1, 0}};
    answer->data = words[flag];
    answer->size = size;
    return true;
}

static bool is_interface(uint16_t index)
{
    return lut_rp2040_usb_is_configured() && index == LUT_WIRE_INTERFACE;
}

static bool is_bulk_endpoint(uint16_t index)
{
    return lut_rp2040_usb_is_configured() &&
           (index == LUT_WIRE_ENDPOINT_OUT || index == LUT_WIRE_ENDPOINT_IN);
}

static bool is_control_endpoint(uint16_t index)
{
    return (index & ~0x80) == 0;
}

static bool set_halt(const LutUsbSetup *setup, bool halted)
{
    if (setup->value != ENDPOINT_HALT)
        return false;
    if (!is_bulk_endpoint(setup->index))
        return is_control_endpoint(setup->index) && !halted;
    lut_rp2040_usb_set_halt((uint8_t)setup->index, halted);
    return true;
}

/* What is not listed stalls, as it should in a full-speed device without remote wake-up or
 * isochronous endpoints: device features, SET_DESCRIPTOR and SYNCH_FRAME. */
bool lut_rp2040_request(const LutUsbSetup *setup, LutUsbAnswer *answer)
{
    switch (REQUEST(setup->type, setup->request)) {
    case REQUEST(FROM_DEVICE, GET_STATUS):
        return answer_with(answer, false, 2);
    case REQUEST(FROM_INTERFACE, GET_STATUS):
        return is_interface(setup->index) && answer_with(answer, false, 2);
    case REQUEST(FROM_ENDPOINT, GET_STATUS):
        if (is_bulk_endpoint(setup->index))
            return answer_with(answer, lut_rp2040_usb_is_halted((uint8_t)setup->index), 2);
        return is_control_endpoint(setup->index) && answer_with(answer, false, 2);
    case REQUEST(TO_ENDPOINT, CLEAR_FEATURE):
    case REQUEST(TO_ENDPOINT, SET_FEATURE):
        return set_halt(setup, setup->request == SET_FEATURE);
    case REQUEST(TO_DEVICE, SET_ADDRESS):
        if (setup->value > MAX_ADDRESS)
            return false;
        lut_rp2040_usb_set_address((uint8_t)setup->value);
        return true;
    case REQUEST(FROM_DEVICE, GET_DESCRIPTOR):
        return lut_rp2040_descriptor((uint8_t)(setup->value >> 8), (uint8_t)setup->value, answer);
    case REQUEST(FROM_DEVICE, GET_CONFIGURATION):
        return answer_with(answer, lut_rp2040_usb_is_configured(), 1);
    case REQUEST(TO_DEVICE, SET_CONFIGURATION):
        if (setup->value > 1)
            return false;
        lut_rp2040_usb_configure(setup->value == 1);
        return true;
    case REQUEST(FROM_INTERFACE, GET_INTERFACE):
        return is_interface(setup->index) && answer_with(answer, false, 1);
    case REQUEST(TO_INTERFACE, SET_INTERFACE):
        if (!is_interface(setup->index) || setup->value != 0)
            return false;
        lut_rp2040_usb_configure(true);
        return true;
    case REQUEST(VENDOR_FROM_DEVICE, LUT_USB_MICROSOFT_REQUEST):
        *answer = lut_rp2040_microsoft_descriptors();
        return setup->index == MICROSOFT_DESCRIPTOR_INDEX;
    default:
        return false;
    }
}
