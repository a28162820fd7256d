/* Pins, time and the ADC. The interrupt handlers do almost nothing, so none can delay the one
 * that cuts VPP, which also wins among those that are pending. */
#include "firmware-bridge/rp2040/lut-rp2040.h"

#define GPIO_OF(pin) __builtin_ctz(pin)
#define BUSY_GPIO GPIO_OF(LUT_PIN_BUSY)

#define OUTPUTS                                                                                    \
    (LUT_PIN_BS | LUT_PIN_POWER | LUT_PIN_DC | LUT_PIN_CS | LUT_PIN_SCK | LUT_PIN_RESET |          \
     LUT_PIN_LIGHT_BUSY | LUT_PIN_LIGHT_PASS | LUT_PIN_LIGHT_FAIL | LUT_PIN_VPP | LUT_PIN_ONLINE)
#define DIGITAL_PAD (PAD_IE | PAD_SCHMITT | PAD_DRIVE_4MA)

/* Half a clock period is at least this many cycles, plus 3 for each step of the pace. */
#define HALF_PERIOD_CYCLES 4U

void lut_rp2040_start_pins(void)
{
    REG(SIO_GPIO_OUT) = 0;
    REG(SIO_GPIO_OE) = OUTPUTS;
    lut_rp2040_restart_blocks(RESET_IO_BANK0 | RESET_PADS_BANK0);
    for (uint32_t gpio = 0; gpio < ADC_GPIO(0); gpio++) {
        if (BIT(gpio) & (OUTPUTS | LUT_PIN_SDA | LUT_PIN_BUSY | LUT_PIN_BUTTON)) {
            REG(PAD(gpio)) = DIGITAL_PAD | (BIT(gpio) == LUT_PIN_BUTTON ? PAD_PUE : PAD_PDE);
            REG(GPIO_CTRL(gpio)) = GPIO_FUNCSEL_SIO;
        }
    }
    /* A pull would load the dividers. The reference does not mind one, and reads 0 if absent. */
    REG(PAD(ADC_GPIO(LUT_ANALOG_VPP))) = PAD_OD;
    REG(PAD(ADC_GPIO(LUT_ANALOG_SUPPLY))) = PAD_OD;
    REG(PAD(ADC_GPIO(LUT_ANALOG_REFERENCE))) = PAD_OD | PAD_PDE;
}

static void await_adc(void)
{
    while (!(REG(ADC_CS) & ADC_READY)) {
    }
}

void lut_rp2040_start_board(void)
{
    const uint32_t irqs =
        BIT(IRQ_TIMER(LUT_ALARM_VPP)) | BIT(IRQ_TIMER(LUT_ALARM_WAKE)) | BIT(IRQ_IO_BANK0);
    lut_rp2040_restart_blocks(RESET_TIMER | RESET_ADC);
    /* Or time stands still while either core is halted, and debuggers often leave core 1 so. */
    REG(TIMER_DBGPAUSE) = 0;
    REG(ADC_CS) = ADC_EN;
    await_adc();
    REG(TIMER_INTE) = BIT(LUT_ALARM_VPP) | BIT(LUT_ALARM_WAKE);
    REG(IO_PROC0_INTE(BUSY_GPIO)) = IO_BOTH_EDGES(BUSY_GPIO);
    REG(NVIC_ICPR) = irqs;
    REG(NVIC_ISER) = irqs;
}

void lut_board_set(LutBoard *board, uint32_t pins)
{
    REG(SIO_GPIO_OUT_SET) = pins;
}

void lut_board_clear(LutBoard *board, uint32_t pins)
{
    REG(SIO_GPIO_OUT_CLR) = pins;
}

bool lut_board_get(LutBoard *board, uint32_t pin)
{
    return (REG(SIO_GPIO_IN) & pin) != 0;
}

void lut_board_drive_sda(LutBoard *board, bool drive)
{
    REG(drive ? SIO_GPIO_OE_SET : SIO_GPIO_OE_CLR) = LUT_PIN_SDA;
}

void lut_board_pull_up(LutBoard *board, bool up)
{
    REG(PAD(GPIO_OF(LUT_PIN_SDA))) = DIGITAL_PAD | (up ? PAD_PUE : PAD_PDE);
    REG(PAD(BUSY_GPIO)) = DIGITAL_PAD | (up ? PAD_PUE : PAD_PDE);
}

uint32_t lut_board_pace(LutBoard *board, uint32_t hz)
{
    uint32_t half_period = (LUT_RP2040_HZ / 2 - 1) / hz + 1;
    return half_period <= HALF_PERIOD_CYCLES ? 1 : (half_period - HALF_PERIOD_CYCLES + 2) / 3;
}

/* The two loops are in assembly so that their cycles can be counted. A taken branch is 2 cycles
 * and all else is 1, so SPIN is 3 for each step of the pace. */
#define SPIN                                                                                       \
    "mov %[scratch], %[pace]\n"                                                                    \
    "2: subs %[scratch], #1\n"                                                                     \
    "bne 2b\n"

void lut_board_shift_out(LutBoard *board, uint32_t pace, uint32_t word, uint32_t count)
{
    /* Inverted, as OUT_CLR lies 4 bytes behind OUT_SET. Low: SPIN and 5. High: SPIN and 4. */
    uint32_t scratch, bits = ~word << (32 - count);
    // clang-format off
    __asm__ volatile(".syntax unified\n"
                     "1: str %[sck], [%[set], #4]\n"
                     "lsrs %[scratch], %[bits], #31\n"
                     "lsls %[scratch], #2\n"
                     "str %[sda], [%[set], %[scratch]]\n"
                     "lsls %[bits], #1\n"
                     SPIN
                     "str %[sck], [%[set]]\n"
                     SPIN
                     "subs %[count], #1\n"
                     "bne 1b\n"
                     : [bits] "+&l"(bits), [count] "+&l"(count), [scratch] "=&l"(scratch)
                     : [set] "l"(SIO_GPIO_OUT_SET), [sck] "l"(LUT_PIN_SCK), [sda] "l"(LUT_PIN_SDA),
                       [pace] "r"(pace)
                     : "cc", "memory");
    // clang-format on
}

uint8_t lut_board_shift_in(LutBoard *board, uint32_t pace)
{
    /* Low: SPIN and 6, as the controller's access time and the pads' delays fall into it. High:
     * SPIN and 4. The load waits out the input synchroniser's 2 cycles, to see SDA as it was at
     * the rising edge. OUT_SET and OUT_CLR lie 16 and 20 bytes behind IN. */
    uint32_t scratch, pins, bits = 0, count = 8;
    // clang-format off
    __asm__ volatile(".syntax unified\n"
                     "1:\n"
                     SPIN
                     "str %[sck], [%[in], #16]\n"
                     "nop\n"
                     "nop\n"
                     "ldr %[pins], [%[in]]\n"
                     SPIN
                     "str %[sck], [%[in], #20]\n"
                     "lsrs %[pins], %[past_sda]\n"
                     "adcs %[bits], %[bits]\n"
                     "subs %[count], #1\n"
                     "bne 1b\n"
                     : [bits] "+&l"(bits), [count] "+&l"(count), [scratch] "=&l"(scratch),
                       [pins] "=&l"(pins)
                     : [in] "l"(SIO_GPIO_IN), [sck] "l"(LUT_PIN_SCK), [pace] "r"(pace),
                       [past_sda] "I"(GPIO_OF(LUT_PIN_SDA) + 1)
                     : "cc", "memory");
    // clang-format on
    return (uint8_t)bits;
}

void lut_board_pause(LutBoard *board, uint32_t ns)
{
    uint32_t rounds = ns / (3 * LUT_RP2040_NS_PER_CYCLE) + 1;
    __asm__ volatile(".syntax unified\n"
                     "1: subs %0, #1\n"
                     "bne 1b\n"
                     : "+l"(rounds)
                     :
                     : "cc", "memory");
}

uint32_t lut_board_now(LutBoard *board)
{
    return REG(TIMER_TIMERAWL);
}

void lut_board_poll(LutBoard *board)
{
    lut_rp2040_feed_watchdog();
    lut_rp2040_usb_poll();
}

/* Every handler that matters to a sleeper ends with this. The event is remembered, so it does
 * no harm if it comes just before the sleep. */
static void wake(void)
{
    __asm__ volatile("sev" ::: "memory");
}

void lut_board_sleep(LutBoard *board, uint32_t until)
{
    lut_rp2040_feed_watchdog();
    if (lut_rp2040_usb_poll())
        return;
    REG(TIMER_ALARM(LUT_ALARM_WAKE)) = until;
    REG(NVIC_ICPR) = BIT(IRQ_USBCTRL);
    REG(NVIC_ISER) = BIT(IRQ_USBCTRL);
    /* An alarm fires on equality only, so one that is set too late never does. */
    if ((int32_t)(until - lut_board_now(board)) > 0)
        __asm__ volatile("wfe" ::: "memory");
    lut_rp2040_usb_poll();
}

void lut_rp2040_on_wake(void)
{
    REG(TIMER_INTR) = BIT(LUT_ALARM_WAKE);
    wake();
}

/* USB is served by polling, so that nothing in the core is ever re-entered. */
void lut_rp2040_on_usb(void)
{
    REG(NVIC_ICER) = BIT(IRQ_USBCTRL);
    wake();
}

void lut_rp2040_on_busy(void)
{
    uint32_t edges = REG(IO_INTR(BUSY_GPIO)) & IO_BOTH_EDGES(BUSY_GPIO);
    REG(IO_INTR(BUSY_GPIO)) = edges;
    if (edges != 0)
        lut_bridge_busy_moved(&lut_rp2040_bridge);
    wake();
}

void lut_rp2040_on_vpp_deadline(void)
{
    lut_board_vpp_off(NULL);
    wake();
}

void lut_board_vpp_on(LutBoard *board, uint32_t limit_us)
{
    REG(TIMER_ALARM(LUT_ALARM_VPP)) = lut_board_now(board) + limit_us;
    REG(SIO_GPIO_OUT_SET) = LUT_PIN_VPP;
}

void lut_board_vpp_off(LutBoard *board)
{
    REG(SIO_GPIO_OUT_CLR) = LUT_PIN_VPP;
    REG(TIMER_ARMED) = BIT(LUT_ALARM_VPP);
    REG(TIMER_INTR) = BIT(LUT_ALARM_VPP);
}

bool lut_board_vpp_is_on(LutBoard *board)
{
    return (REG(SIO_GPIO_OUT) & LUT_PIN_VPP) != 0;
}

uint32_t lut_board_convert(LutBoard *board, LutAnalog input)
{
    REG(ADC_CS) = ADC_EN | ADC_AINSEL(input);
    /* A failed conversion's result is undefined. If all fail, the watchdog ends this. */
    do {
        REG_SET(ADC_CS) = ADC_START_ONCE;
        await_adc();
    } while (REG(ADC_CS) & ADC_ERR);
    return REG(ADC_RESULT);
}
