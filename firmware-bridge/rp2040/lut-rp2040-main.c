#include "firmware-bridge/rp2040/lut-rp2040.h"

#define VECTOR(irq) (16 + (irq))

typedef void (*Handler)(void);

LutBridge lut_rp2040_bridge;

/* An exception without an entry here becomes a hard fault, since 0 is no Thumb address. */
__attribute__((section(".vectors"), used)) static const Handler vectors[VECTOR(N_IRQS)] = {
    [2] = lut_rp2040_on_fault,
    [3] = lut_rp2040_on_fault,
    [VECTOR(IRQ_TIMER(LUT_ALARM_VPP))] = lut_rp2040_on_vpp_deadline,
    [VECTOR(IRQ_TIMER(LUT_ALARM_WAKE))] = lut_rp2040_on_wake,
    [VECTOR(IRQ_USBCTRL)] = lut_rp2040_on_usb,
    [VECTOR(IRQ_IO_BANK0)] = lut_rp2040_on_busy,
};

__attribute__((used)) void lut_rp2040_main(void)
{
    /* A debugger's reset leaves the pins and the interrupts as they were. */
    REG(NVIC_ICER) = ~0U;
    lut_rp2040_start_pins();
    lut_rp2040_start_clocks();
    lut_bridge_init(&lut_rp2040_bridge, NULL, lut_rp2040_start_watchdog());
    lut_rp2040_start_board();
    lut_rp2040_usb_start();
    for (;;)
        lut_bridge_step(&lut_rp2040_bridge);
}
