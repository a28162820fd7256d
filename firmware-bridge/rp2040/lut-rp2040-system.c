/* Resets, clocks, the watchdog, and the ways to restart. */
#include "firmware-bridge/rp2040/lut-rp2040.h"

#define CRYSTAL_MHZ 12U
/* Far more than the Pico's crystal needs; those of some other boards are slow. */
#define CRYSTAL_START_US 64000U
#define WATCHDOG_US 100000U

/* Left in a scratch register, which outlives every reset but power-on and the RUN pin. */
#define NOTE_RUNNING 0x6C757452U
#define NOTE_FAULT 0x6C757446U

static void await_bits(uint32_t address, uint32_t bits)
{
    while ((REG(address) & bits) != bits) {
    }
}

void lut_rp2040_restart_blocks(uint32_t blocks)
{
    REG_SET(RESETS_RESET) = blocks;
    REG_CLEAR(RESETS_RESET) = blocks;
    await_bits(RESETS_RESET_DONE, blocks);
}

static void start_pll(uint32_t pll, uint32_t vco_mhz, uint32_t post_dividers)
{
    REG(pll + PLL_CS) = 1; /* the reference divider */
    REG(pll + PLL_FBDIV_INT) = vco_mhz / CRYSTAL_MHZ;
    REG_CLEAR(pll + PLL_PWR) = PLL_PWR_PD | PLL_PWR_VCOPD;
    await_bits(pll + PLL_CS, PLL_CS_LOCK);
    REG(pll + PLL_PRIM) = post_dividers;
    REG_CLEAR(pll + PLL_PWR) = PLL_PWR_POSTDIVPD;
}

static void start_48mhz_clock(uint32_t control, uint32_t divider)
{
    REG(control) = CLK_AUXSRC_OWN_PLL;
    REG(divider) = CLK_DIV_BY_1;
    REG_SET(control) = CLK_ENABLE;
}

void lut_rp2040_start_clocks(void)
{
    REG_CLEAR(WATCHDOG_CTRL) = WATCHDOG_ENABLE;
    REG(CLK_SYS_RESUS_CTRL) = 0;
    REG(XOSC_STARTUP) = CRYSTAL_START_US * CRYSTAL_MHZ / 256;
    REG(XOSC_CTRL) = XOSC_RANGE_1_15MHZ | XOSC_ENABLE;
    await_bits(XOSC_STATUS, XOSC_STABLE);

    /* Nothing may run from a PLL while it restarts, and the auxiliary multiplexers glitch: only
     * the glitchless ones move here. */
    REG_CLEAR(CLK_SYS_CTRL) = CLK_SYS_SRC_AUX;
    await_bits(CLK_SYS_SELECTED, BIT(CLK_SYS_SRC_REF));
    REG(CLK_REF_CTRL) = (REG(CLK_REF_CTRL) & ~CLK_REF_SRC_MASK) | CLK_REF_SRC_XOSC;
    await_bits(CLK_REF_SELECTED, BIT(CLK_REF_SRC_XOSC));
    REG(CLK_REF_DIV) = CLK_DIV_BY_1;
    REG_CLEAR(CLK_USB_CTRL) = CLK_ENABLE;
    REG_CLEAR(CLK_ADC_CTRL) = CLK_ENABLE;

    lut_rp2040_restart_blocks(RESET_PLL_SYS | RESET_PLL_USB);
    start_pll(PLL_SYS, 1500, PLL_POSTDIV(6, 2));
    start_pll(PLL_USB, 1200, PLL_POSTDIV(5, 5));

    REG(CLK_SYS_DIV) = CLK_DIV_BY_1;
    REG(CLK_SYS_CTRL) = CLK_AUXSRC_OWN_PLL | CLK_SYS_SRC_REF;
    REG_SET(CLK_SYS_CTRL) = CLK_SYS_SRC_AUX;
    await_bits(CLK_SYS_SELECTED, BIT(CLK_SYS_SRC_AUX));
    start_48mhz_clock(CLK_USB_CTRL, CLK_USB_DIV);
    start_48mhz_clock(CLK_ADC_CTRL, CLK_ADC_DIV);

    /* The microsecond of both the timer and the watchdog. */
    REG(WATCHDOG_TICK) = CRYSTAL_MHZ | WATCHDOG_TICK_ENABLE;
}

void lut_rp2040_feed_watchdog(void)
{
    REG(WATCHDOG_LOAD) = 2 * WATCHDOG_US; /* erratum E1: it counts twice a tick */
}

LutWireStart lut_rp2040_start_watchdog(void)
{
    /* REASON would not do: the bootloader starts new firmware by the watchdog too. */
    uint32_t note = REG(WATCHDOG_SCRATCH0);
    REG(WATCHDOG_SCRATCH0) = NOTE_RUNNING;
    REG(WATCHDOG_SCRATCH4) = 0; /* the ROM boots from flash, not from a saved address */
    REG(PSM_WDSEL) = PSM_ALL_BUT_OSCILLATORS;
    lut_rp2040_feed_watchdog();
    REG(WATCHDOG_CTRL) = WATCHDOG_ENABLE; /* and no pause for a debugger, with VPP on */
    if (note == NOTE_FAULT)
        return LUT_WIRE_STARTED_BY_FAULT;
    return note == NOTE_RUNNING ? LUT_WIRE_STARTED_BY_WATCHDOG : LUT_WIRE_STARTED_CLEAN;
}

void lut_rp2040_on_fault(void)
{
    REG(SIO_GPIO_OUT_CLR) = LUT_PIN_VPP;
    REG(WATCHDOG_SCRATCH0) = NOTE_FAULT;
    REG(PSM_WDSEL) = PSM_ALL_BUT_OSCILLATORS;
    REG(WATCHDOG_CTRL) = WATCHDOG_TRIGGER;
    for (;;) {
    }
}

/* In assembly, because the compiler takes so low an address for a null pointer's member. */
static uintptr_t rom_pointer(uint32_t address)
{
    uintptr_t value;
    __asm__("ldrh %0, [%1]" : "=l"(value) : "l"(address));
    return value;
}

void lut_board_enter_bootloader(LutBoard *board)
{
    typedef void (*ResetUsbBoot)(uint32_t activity_pins, uint32_t disabled_interfaces);
    typedef ResetUsbBoot (*Lookup)(uintptr_t table, uint32_t code);

    REG(WATCHDOG_SCRATCH0) = 0;
    Lookup lookup = (Lookup)rom_pointer(ROM_TABLE_LOOKUP);
    lookup(rom_pointer(ROM_FUNCTION_TABLE), ROM_RESET_USB_BOOT)(0, 0);
}
