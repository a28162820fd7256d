/* The USB device controller: endpoint 0, and the two bulk endpoints that carry frames. */
#include "firmware-bridge/rp2040/lut-rp2040.h"

#define DIRECTION_IN 0x80
#define SLOT(address) (2 * ((address)&0x0F) + ((address)&DIRECTION_IN ? 0 : 1))
#define BUFFER_SIZE 64
/* Twelve cycles of clk_sys; three of clk_usb would do. */
#define CLOCK_CROSSING_NS (12 * LUT_RP2040_NS_PER_CYCLE)

typedef struct {
    uint32_t slot;
    uint32_t buffer; /* its offset in the USB RAM */
    bool data1;      /* the toggle of the next packet */
    bool armed;      /* the controller owns the buffer */
    bool halted;
} Endpoint;

static Endpoint control_in = {SLOT(DIRECTION_IN), USB_EP0_BUFFER};
static Endpoint control_out = {SLOT(0), USB_EP0_BUFFER};
static Endpoint bulk_out = {SLOT(LUT_WIRE_ENDPOINT_OUT), USB_FREE_BUFFERS};
static Endpoint bulk_in = {SLOT(LUT_WIRE_ENDPOINT_IN), USB_FREE_BUFFERS + BUFFER_SIZE};

static struct {
    const uint8_t *data;
    size_t left;
    bool is_short; /* of what the host asked for, so that a short packet must end it */
    bool has_more;
    bool has_address;
    uint8_t address;
} transfer;

/* The packet from the host that the core has not yet taken all of. */
static struct {
    size_t size, taken;
} received;

static bool is_configured;

static volatile uint8_t *buffer_of(const Endpoint *endpoint)
{
    return (volatile uint8_t *)(USB_DPRAM + endpoint->buffer);
}

static void arm(Endpoint *endpoint, uint32_t control)
{
    control |= endpoint->data1 ? USB_BUFFER_DATA1 : 0;
    endpoint->data1 = !endpoint->data1;
    endpoint->armed = true;
    /* The controller has its own clock, and must not see AVAILABLE beside stale bits. */
    REG(USB_BUFFER_CONTROL(endpoint->slot)) = control;
    lut_board_pause(NULL, CLOCK_CROSSING_NS);
    REG(USB_BUFFER_CONTROL(endpoint->slot)) = control | USB_BUFFER_AVAILABLE;
}

/* Takes the buffer back without EP_ABORT, which erratum E2 spoils. That is safe because a host
 * has no transfer open on an endpoint that it is resetting. */
static void disarm(Endpoint *endpoint, bool data1)
{
    REG(USB_BUFFER_CONTROL(endpoint->slot)) = 0;
    REG(USB_BUFF_STATUS) = BIT(endpoint->slot);
    endpoint->data1 = data1;
    endpoint->armed = endpoint->halted = false;
}

static Endpoint *bulk_endpoint(uint8_t address)
{
    return address & DIRECTION_IN ? &bulk_in : &bulk_out;
}

void lut_rp2040_usb_set_halt(uint8_t endpoint, bool halted)
{
    Endpoint *self = bulk_endpoint(endpoint);
    disarm(self, false);
    self->halted = halted;
    if (halted)
        REG(USB_BUFFER_CONTROL(self->slot)) = USB_BUFFER_STALL;
    received.size = received.taken = 0;
    lut_bridge_flush(&lut_rp2040_bridge);
}

bool lut_rp2040_usb_is_halted(uint8_t endpoint)
{
    return bulk_endpoint(endpoint)->halted;
}

void lut_rp2040_usb_configure(bool configured)
{
    const uint32_t open = USB_EP_ENABLE | USB_EP_INTERRUPT_PER_BUFFER | USB_EP_BULK;
    lut_rp2040_usb_set_halt(LUT_WIRE_ENDPOINT_OUT, false);
    lut_rp2040_usb_set_halt(LUT_WIRE_ENDPOINT_IN, false);
    REG(USB_EP_CONTROL(bulk_out.slot)) = configured ? open | bulk_out.buffer : 0;
    REG(USB_EP_CONTROL(bulk_in.slot)) = configured ? open | bulk_in.buffer : 0;
    REG(configured ? SIO_GPIO_OUT_SET : SIO_GPIO_OUT_CLR) = LUT_PIN_ONLINE;
    is_configured = configured;
    if (!configured)
        lut_bridge_stop(&lut_rp2040_bridge);
}

bool lut_rp2040_usb_is_configured(void)
{
    return is_configured;
}

void lut_rp2040_usb_set_address(uint8_t address)
{
    transfer.has_address = true;
    transfer.address = address;
}

static void send_control_packet(void)
{
    size_t size = transfer.left < LUT_USB_CONTROL_PACKET ? transfer.left : LUT_USB_CONTROL_PACKET;
    for (size_t i = 0; i < size; i++)
        buffer_of(&control_in)[i] = *transfer.data++;
    transfer.left -= size;
    transfer.has_more = size == LUT_USB_CONTROL_PACKET && (transfer.left > 0 || transfer.is_short);
    arm(&control_in, USB_BUFFER_FULL | size);
}

static void end_control_transfer(void)
{
    disarm(&control_in, true);
    disarm(&control_out, true);
    transfer.has_more = transfer.has_address = false;
}

static void on_setup(void)
{
    /* Cleared first, so that a request that overwrites this one is noticed. */
    REG(USB_SIE_STATUS) = USB_STATUS_SETUP_REC;
    uint32_t first = REG(USB_DPRAM), second = REG(USB_DPRAM + 4);
    LutUsbSetup setup = {(uint8_t)first, (uint8_t)(first >> 8), (uint16_t)(first >> 16),
                         (uint16_t)second, (uint16_t)(second >> 16)};
    LutUsbAnswer answer = {NULL, 0};
    end_control_transfer();

    /* None of the requests that the bridge knows brings data. */
    bool brings_data = !(setup.type & DIRECTION_IN) && setup.length > 0;
    if (brings_data || !lut_rp2040_request(&setup, &answer)) {
        REG(USB_EP_STALL_ARM) = BIT(control_in.slot) | BIT(control_out.slot);
        REG(USB_BUFFER_CONTROL(control_in.slot)) = USB_BUFFER_STALL;
        REG(USB_BUFFER_CONTROL(control_out.slot)) = USB_BUFFER_STALL;
        return;
    }
    transfer.data = answer.data;
    transfer.is_short = answer.size < setup.length;
    transfer.left = transfer.is_short ? answer.size : setup.length;
    /* Without a data stage, this empty packet is the status stage. */
    send_control_packet();
    /* The host may go on to the status stage before it has read everything. */
    if (setup.length > 0)
        arm(&control_out, 0);
}

static void on_buffers(void)
{
    uint32_t done = REG(USB_BUFF_STATUS);
    REG(USB_BUFF_STATUS) = done;
    /* After an early status stage, an unread packet would pass for the next request's answer. */
    if (done & BIT(control_out.slot)) {
        end_control_transfer();
    } else if (done & BIT(control_in.slot)) {
        if (transfer.has_address)
            REG(USB_ADDR_ENDP) = transfer.address;
        else if (transfer.has_more)
            send_control_packet();
    }
    if (done & BIT(bulk_in.slot))
        bulk_in.armed = false;
    if (done & BIT(bulk_out.slot)) {
        bulk_out.armed = false;
        received.size = REG(USB_BUFFER_CONTROL(bulk_out.slot)) & USB_BUFFER_LENGTH;
        received.taken = 0;
    }
}

static void on_bus_reset(void)
{
    lut_rp2040_usb_configure(false);
    end_control_transfer();
    REG(USB_ADDR_ENDP) = 0;
    REG(USB_SIE_STATUS) = USB_STATUS_BUS_RESET;
}

static bool pass_in(void)
{
    if (bulk_in.armed || bulk_in.halted)
        return false;
    size_t size = lut_bridge_transmit(&lut_rp2040_bridge, buffer_of(&bulk_in), LUT_USB_IN_PACKET);
    if (size > 0)
        arm(&bulk_in, USB_BUFFER_FULL | size);
    return size > 0;
}

static bool pass_out(void)
{
    if (bulk_out.armed || bulk_out.halted)
        return false;
    size_t taken = lut_bridge_receive(&lut_rp2040_bridge, buffer_of(&bulk_out) + received.taken,
                                      received.size - received.taken);
    received.taken += taken;
    if (received.taken == received.size)
        arm(&bulk_out, LUT_USB_OUT_PACKET);
    return taken > 0;
}

bool lut_rp2040_usb_poll(void)
{
    uint32_t events = REG(USB_INTS);
    if (events & USB_INT_BUS_RESET)
        on_bus_reset();
    /* Also how a pulled cable looks to a bridge that has another supply. */
    if (events & USB_INT_DEV_SUSPEND) {
        lut_bridge_stop(&lut_rp2040_bridge);
        REG(USB_SIE_STATUS) = USB_STATUS_SUSPENDED;
    }
    /* Before a new request, since these end the one that came earlier. */
    if (events & USB_INT_BUFF_STATUS)
        on_buffers();
    if (events & USB_INT_SETUP_REQ)
        on_setup();
    if (!is_configured)
        return events != 0;
    bool sent = pass_in();
    return pass_out() || sent || events != 0;
}

void lut_rp2040_usb_start(void)
{
    lut_rp2040_restart_blocks(RESET_USBCTRL);
    for (uint32_t offset = 0; offset < USB_DPRAM_SIZE; offset += 4)
        REG(USB_DPRAM + offset) = 0;
    REG(USB_MUXING) = USB_MUXING_TO_PHY | USB_MUXING_SOFTCON;
    /* The Pico does not wire VBUS to a pin that the controller can use. */
    REG(USB_PWR) = USB_PWR_VBUS_DETECT | USB_PWR_VBUS_DETECT_OVERRIDE_EN;
    REG(USB_MAIN_CTRL) = USB_CONTROLLER_EN;
    REG(USB_SIE_CTRL) = USB_SIE_EP0_INT_1BUF;
    REG(USB_INTE) =
        USB_INT_BUFF_STATUS | USB_INT_BUS_RESET | USB_INT_DEV_SUSPEND | USB_INT_SETUP_REQ;
    REG_SET(USB_SIE_CTRL) = USB_SIE_PULLUP_EN;
}
