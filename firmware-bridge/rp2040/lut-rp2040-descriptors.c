/* How the bridge describes itself on USB. */
#include "firmware-bridge/rp2040/lut-rp2040.h"

#include "lut-config.h"

#define U16(value) ((value)&0xFF), ((value) >> 8)
#define WINDOWS_8_1 0x00, 0x00, 0x03, 0x06

enum {
    DEVICE = 1,
    CONFIGURATION = 2,
    STRING = 3,
    INTERFACE = 4,
    ENDPOINT = 5,
    BOS = 15,
    CAPABILITY = 16,
};

enum {
    STRING_LANGUAGES,
    STRING_MAKER,
    STRING_PRODUCT,
    N_STRINGS,
};

/* The Microsoft OS 2.0 set, which makes Windows bind WinUSB with no driver to install. */
typedef struct {
    uint8_t header[10];
    uint8_t compatible_id[20];
    uint8_t property[8];
    uint16_t name[21];
    uint16_t value_size;
    uint16_t value[40];
} MicrosoftSet;

_Static_assert(sizeof(MicrosoftSet) == 162, "the set has no padding");

// clang-format off
static const MicrosoftSet microsoft = {
    .header = {U16(10), U16(0), WINDOWS_8_1, U16(sizeof(MicrosoftSet))},
    .compatible_id = {U16(20), U16(3), 'W', 'I', 'N', 'U', 'S', 'B'},
    .property = {U16(132), U16(4), U16(7) /* REG_MULTI_SZ */, U16(42)},
    .name = u"DeviceInterfaceGUIDs",
    .value_size = 80,
    .value = u"{8F3B6C52-1D7E-4A49-B0C6-5E27A94D13F8}",
};

static const uint8_t device[] = {
    18, DEVICE, U16(0x0210), /* 2.1, so that Windows asks for the BOS */
    0, 0, 0, LUT_USB_CONTROL_PACKET,
    U16(LUT_USB_VENDOR), U16(LUT_USB_PRODUCT), U16(LUT_FIRMWARE_BCD),
    STRING_MAKER, STRING_PRODUCT, 0 /* no serial number */, 1,
};

static const uint8_t configuration[] = {
    9, CONFIGURATION, U16(32), 1, 1, 0, 0x80 /* bus-powered */, 250 / 2 /* mA */,
    9, INTERFACE, LUT_WIRE_INTERFACE, 0, 2, 0xFF /* the vendor's own class */, 0, 0, 0,
    7, ENDPOINT, LUT_WIRE_ENDPOINT_OUT, 2 /* bulk */, U16(LUT_USB_OUT_PACKET), 0,
    7, ENDPOINT, LUT_WIRE_ENDPOINT_IN, 2, U16(LUT_USB_IN_PACKET), 0,
};

static const uint8_t bos[] = {
    5, BOS, U16(40), 2,
    7, CAPABILITY, 2 /* USB 2.0 extension */, 0, 0, 0, 0 /* no link power management */,
    28, CAPABILITY, 5 /* platform */, 0,
    /* D8DD60DF-4589-4CC7-9CD2-659D9E648A9F: Microsoft OS 2.0 */
    0xDF, 0x60, 0xDD, 0xD8, 0x89, 0x45, 0xC7, 0x4C, 0x9C, 0xD2, 0x65, 0x9D, 0x9E, 0x64, 0x8A, 0x9F,
    WINDOWS_8_1, U16(sizeof(MicrosoftSet)), LUT_USB_MICROSOFT_REQUEST, 0,
};
// clang-format on

static LutUsbAnswer string_descriptor(uint8_t index)
{
    static const uint16_t *const strings[N_STRINGS] = {
        [STRING_LANGUAGES] = u"\x0409", /* US English */
        [STRING_MAKER] = u"lutc",
        [STRING_PRODUCT] = u"" LUT_WIRE_PRODUCT,
    };
    static uint16_t descriptor[32];
    size_t count = 1;
    for (const uint16_t *unit = strings[index]; *unit != 0; unit++)
        descriptor[count++] = *unit;
    descriptor[0] = (uint16_t)(STRING << 8 | 2 * count);
    return (LutUsbAnswer){descriptor, 2 * count};
}

bool lut_rp2040_descriptor(uint8_t type, uint8_t index, LutUsbAnswer *answer)
{
    if (type == DEVICE)
        *answer = (LutUsbAnswer){device, sizeof device};
    else if (type == CONFIGURATION && index == 0)
        *answer = (LutUsbAnswer){configuration, sizeof configuration};
    else if (type == STRING && index < N_STRINGS)
        *answer = string_descriptor(index);
    else if (type == BOS)
        *answer = (LutUsbAnswer){bos, sizeof bos};
    else
        return false;
    return true;
}

LutUsbAnswer lut_rp2040_microsoft_descriptors(void)
{
    return (LutUsbAnswer){&microsoft, sizeof microsoft};
}
