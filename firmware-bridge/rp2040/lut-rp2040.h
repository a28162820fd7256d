/* What the files of the RP2040 port share. All of the code runs from RAM, at a known speed. */
#pragma once

#include "firmware-bridge/core/lut-bridge.h"
#include "firmware-bridge/rp2040/lut-rp2040-registers.h"

#define LUT_RP2040_HZ 125000000U
#define LUT_RP2040_NS_PER_CYCLE 8U

/* Active high, because the pads come out of any reset pulled down. The core cannot name it. */
#define LUT_PIN_VPP BIT(22)
/* The Pico's own LED: lit while the host has configured the bridge. */
#define LUT_PIN_ONLINE BIT(25)

#define LUT_ALARM_VPP 0
#define LUT_ALARM_WAKE 1

extern LutBridge lut_rp2040_bridge;

/* lut-rp2040-main.c */

void lut_rp2040_main(void);

/* lut-rp2040-system.c */

/* Resets the blocks in a mask of RESET_*, and waits until they have come out of it. */
void lut_rp2040_restart_blocks(uint32_t blocks);
void lut_rp2040_start_clocks(void);
/* Returns why the chip last started. */
LutWireStart lut_rp2040_start_watchdog(void);
void lut_rp2040_feed_watchdog(void);
void lut_rp2040_on_fault(void);

/* lut-rp2040-board.c */

void lut_rp2040_start_pins(void);
/* The ADC, the timer and the interrupts; needs the clocks. */
void lut_rp2040_start_board(void);
void lut_rp2040_on_vpp_deadline(void);
void lut_rp2040_on_wake(void);
void lut_rp2040_on_usb(void);
void lut_rp2040_on_busy(void);

/* lut-rp2040-usb.c */

#define LUT_USB_CONTROL_PACKET 64
#define LUT_USB_OUT_PACKET 64
/* Erratum E15 hangs the controller on some hosts, with IN packets of more than 50 bytes. */
#define LUT_USB_IN_PACKET 32

void lut_rp2040_usb_start(void);
/* Does what is due, and says whether there was anything. */
bool lut_rp2040_usb_poll(void);
/* Takes effect once the present control transfer has ended. */
void lut_rp2040_usb_set_address(uint8_t address);
/* Opens or closes both bulk endpoints: empty, not halted, and at DATA0. */
void lut_rp2040_usb_configure(bool configured);
bool lut_rp2040_usb_is_configured(void);
/* For a bulk endpoint. Ending a halt, even one that never began, goes back to DATA0. */
void lut_rp2040_usb_set_halt(uint8_t endpoint, bool halted);
bool lut_rp2040_usb_is_halted(uint8_t endpoint);

/* lut-rp2040-requests.c */

typedef struct {
    uint8_t type, request;
    uint16_t value, index, length;
} LutUsbSetup;

typedef struct {
    const void *data; /* static */
    size_t size;
} LutUsbAnswer;

/* Carries out a control request. Returns false for one that must be stalled. */
bool lut_rp2040_request(const LutUsbSetup *setup, LutUsbAnswer *answer);

/* lut-rp2040-descriptors.c */

/* The vendor request with which Windows asks for the Microsoft OS 2.0 descriptors. */
#define LUT_USB_MICROSOFT_REQUEST 0x4D

bool lut_rp2040_descriptor(uint8_t type, uint8_t index, LutUsbAnswer *answer);
LutUsbAnswer lut_rp2040_microsoft_descriptors(void);
