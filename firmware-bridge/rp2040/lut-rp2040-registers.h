/* The RP2040's registers, as far as the bridge uses them, under their datasheet names. */
#pragma once

#include <stdint.h>

#define REG(address) (*(volatile uint32_t *)(address))
/* Atomic aliases; SIO, the USB RAM and the processor's own registers have none. */
#define REG_SET(address) REG((address) + 0x2000)
#define REG_CLEAR(address) REG((address) + 0x3000)
#define BIT(n) (1U << (n))

#define ROM_FUNCTION_TABLE 0x14U
#define ROM_TABLE_LOOKUP 0x18U
#define ROM_RESET_USB_BOOT ('U' | 'B' << 8)

#define CLK_REF_CTRL 0x40008030U
#define CLK_REF_DIV 0x40008034U
#define CLK_REF_SELECTED 0x40008038U
#define CLK_SYS_CTRL 0x4000803CU
#define CLK_SYS_DIV 0x40008040U
#define CLK_SYS_SELECTED 0x40008044U
#define CLK_USB_CTRL 0x40008054U
#define CLK_USB_DIV 0x40008058U
#define CLK_ADC_CTRL 0x40008060U
#define CLK_ADC_DIV 0x40008064U
#define CLK_SYS_RESUS_CTRL 0x40008078U
#define CLK_REF_SRC_MASK 3U
#define CLK_REF_SRC_XOSC 2U
#define CLK_SYS_SRC_REF 0U
#define CLK_SYS_SRC_AUX 1U
#define CLK_AUXSRC_OWN_PLL 0U /* the system PLL for clk_sys; the USB PLL for clk_usb, clk_adc */
#define CLK_ENABLE BIT(11)
#define CLK_DIV_BY_1 BIT(8)

#define RESETS_RESET 0x4000C000U
#define RESETS_RESET_DONE 0x4000C008U
#define RESET_ADC BIT(0)
#define RESET_IO_BANK0 BIT(5)
#define RESET_PADS_BANK0 BIT(8)
#define RESET_PLL_SYS BIT(12)
#define RESET_PLL_USB BIT(13)
#define RESET_TIMER BIT(21)
#define RESET_USBCTRL BIT(24)

#define PSM_WDSEL 0x40010008U
#define PSM_ALL_BUT_OSCILLATORS 0x1FFFCU

#define GPIO_CTRL(n) (0x40014004U + 8 * (n))
#define GPIO_FUNCSEL_SIO 5U
#define IO_INTR(n) (0x400140F0U + 4 * ((n) / 8))
#define IO_PROC0_INTE(n) (0x40014100U + 4 * ((n) / 8))
#define IO_BOTH_EDGES(n) (0xCU << 4 * ((n) % 8))

#define PAD(n) (0x4001C004U + 4 * (n))
#define PAD_SCHMITT BIT(1)
#define PAD_PDE BIT(2)
#define PAD_PUE BIT(3)
#define PAD_DRIVE_4MA BIT(4)
#define PAD_IE BIT(6)
#define PAD_OD BIT(7)

#define XOSC_CTRL 0x40024000U
#define XOSC_STATUS 0x40024004U
#define XOSC_STARTUP 0x4002400CU
#define XOSC_RANGE_1_15MHZ 0xAA0U
#define XOSC_ENABLE (0xFABU << 12)
#define XOSC_STABLE BIT(31)

#define PLL_SYS 0x40028000U
#define PLL_USB 0x4002C000U
#define PLL_CS 0x0U
#define PLL_PWR 0x4U
#define PLL_FBDIV_INT 0x8U
#define PLL_PRIM 0xCU
#define PLL_CS_LOCK BIT(31)
#define PLL_PWR_PD BIT(0)
#define PLL_PWR_POSTDIVPD BIT(3)
#define PLL_PWR_VCOPD BIT(5)
#define PLL_POSTDIV(first, second) ((first) << 16 | (second) << 12)

#define ADC_CS 0x4004C000U
#define ADC_RESULT 0x4004C004U
#define ADC_EN BIT(0)
#define ADC_START_ONCE BIT(2)
#define ADC_READY BIT(8)
#define ADC_ERR BIT(9)
#define ADC_AINSEL(n) ((uint32_t)(n) << 12)
#define ADC_GPIO(n) (26 + (n))

#define TIMER_ALARM(n) (0x40054010U + 4 * (n))
#define TIMER_ARMED 0x40054020U
#define TIMER_TIMERAWL 0x40054028U
#define TIMER_DBGPAUSE 0x4005402CU
#define TIMER_INTR 0x40054034U
#define TIMER_INTE 0x40054038U

#define WATCHDOG_CTRL 0x40058000U
#define WATCHDOG_LOAD 0x40058004U
#define WATCHDOG_SCRATCH0 0x4005800CU
#define WATCHDOG_SCRATCH4 0x4005801CU
#define WATCHDOG_TICK 0x4005802CU
#define WATCHDOG_ENABLE BIT(30)
#define WATCHDOG_TRIGGER BIT(31)
#define WATCHDOG_TICK_ENABLE BIT(9)

/* An endpoint's "slot" is twice its number, plus one for OUT: its place in all of these. */
#define USB_DPRAM 0x50100000U
#define USB_DPRAM_SIZE 4096U
#define USB_EP_CONTROL(slot) (USB_DPRAM + 4 * (slot))
#define USB_BUFFER_CONTROL(slot) (USB_DPRAM + 0x80 + 4 * (slot))
#define USB_EP0_BUFFER 0x100U
#define USB_FREE_BUFFERS 0x180U
#define USB_EP_ENABLE BIT(31)
#define USB_EP_INTERRUPT_PER_BUFFER BIT(29)
#define USB_EP_BULK (2U << 26)
#define USB_BUFFER_FULL BIT(15)
#define USB_BUFFER_DATA1 BIT(13)
#define USB_BUFFER_STALL BIT(11)
#define USB_BUFFER_AVAILABLE BIT(10)
#define USB_BUFFER_LENGTH 0x3FFU

#define USB_ADDR_ENDP 0x50110000U
#define USB_MAIN_CTRL 0x50110040U
#define USB_SIE_CTRL 0x5011004CU
#define USB_SIE_STATUS 0x50110050U
#define USB_BUFF_STATUS 0x50110058U
#define USB_EP_STALL_ARM 0x50110068U
#define USB_MUXING 0x50110074U
#define USB_PWR 0x50110078U
#define USB_INTE 0x50110090U
#define USB_INTS 0x50110098U
#define USB_CONTROLLER_EN BIT(0)
#define USB_SIE_PULLUP_EN BIT(16)
#define USB_SIE_EP0_INT_1BUF BIT(29)
#define USB_STATUS_SUSPENDED BIT(4)
#define USB_STATUS_SETUP_REC BIT(17)
#define USB_STATUS_BUS_RESET BIT(19)
#define USB_MUXING_TO_PHY BIT(0)
#define USB_MUXING_SOFTCON BIT(3)
#define USB_PWR_VBUS_DETECT BIT(2)
#define USB_PWR_VBUS_DETECT_OVERRIDE_EN BIT(3)
#define USB_INT_BUFF_STATUS BIT(4)
#define USB_INT_BUS_RESET BIT(12)
#define USB_INT_DEV_SUSPEND BIT(14)
#define USB_INT_SETUP_REQ BIT(16)

#define SIO_GPIO_IN 0xD0000004U
#define SIO_GPIO_OUT 0xD0000010U
#define SIO_GPIO_OUT_SET 0xD0000014U
#define SIO_GPIO_OUT_CLR 0xD0000018U
#define SIO_GPIO_OE 0xD0000020U
#define SIO_GPIO_OE_SET 0xD0000024U
#define SIO_GPIO_OE_CLR 0xD0000028U

#define NVIC_ISER 0xE000E100U
#define NVIC_ICER 0xE000E180U
#define NVIC_ICPR 0xE000E280U
#define IRQ_TIMER(n) (n)
#define IRQ_USBCTRL 5
#define IRQ_IO_BANK0 13
#define N_IRQS 26
