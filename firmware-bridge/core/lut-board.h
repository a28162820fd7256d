/* All that the core needs from a board. A port, or a test, defines these functions. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct LutBoard LutBoard;

/* The numbers are the Pico's GPIOs, so that its port passes masks straight to the hardware. */
enum {
    LUT_PIN_BS = 1 << 6, /* high selects 3-wire SPI */
    LUT_PIN_POWER = 1 << 7,
    LUT_PIN_DC = 1 << 8,
    LUT_PIN_CS = 1 << 9,
    LUT_PIN_SCK = 1 << 10,
    LUT_PIN_SDA = 1 << 11,
    LUT_PIN_RESET = 1 << 12,
    LUT_PIN_BUSY = 1 << 13,   /* input, low while busy */
    LUT_PIN_BUTTON = 1 << 16, /* input, low while pressed */
    LUT_PIN_LIGHT_BUSY = 1 << 17,
    LUT_PIN_LIGHT_PASS = 1 << 18,
    LUT_PIN_LIGHT_FAIL = 1 << 19,
};

typedef enum {
    LUT_ANALOG_VPP,       /* after the switch, through a divider */
    LUT_ANALOG_REFERENCE, /* LUT_BOARD_REFERENCE_MV */
    LUT_ANALOG_SUPPLY,    /* before the switch, through a divider */
} LutAnalog;

#define LUT_BOARD_ADC_CODES 4096
#define LUT_BOARD_ADC_MV 3300
#define LUT_BOARD_REFERENCE_MV 2500
/* The level that the dividers bring down to that of the reference. */
#define LUT_BOARD_DIVIDED_MV 7750

/* Outputs start low, SDA released and the pull-ups off. */
void lut_board_set(LutBoard *board, uint32_t pins);
void lut_board_clear(LutBoard *board, uint32_t pins);
bool lut_board_get(LutBoard *board, uint32_t pin);
void lut_board_drive_sda(LutBoard *board, bool drive);
/* Pulls SDA and BUSY up, or else down. */
void lut_board_pull_up(LutBoard *board, bool up);

/* The board's own measure of the fastest clock that is not above @hz. */
uint32_t lut_board_pace(LutBoard *board, uint32_t hz);
/* Clocks out the low @count bits of @word, the highest first. Leaves SCK high, after the hold. */
void lut_board_shift_out(LutBoard *board, uint32_t pace, uint32_t word, uint32_t count);
/* Clocks in 8 bits, sampled at the rising edges. Leaves SCK low. */
uint8_t lut_board_shift_in(LutBoard *board, uint32_t pace);

/* Lets at least @ns pass. */
void lut_board_pause(LutBoard *board, uint32_t ns);
/* Microseconds; wraps round. */
uint32_t lut_board_now(LutBoard *board);
/* Feeds the watchdog and serves USB, which may call back into the core. */
void lut_board_poll(LutBoard *board);
/* Polls, and sleeps until @until at the latest. Any USB event or edge of BUSY ends it early. */
void lut_board_sleep(LutBoard *board, uint32_t until);

/* Closes the VPP switch. The board opens it again by itself after @limit_us. */
void lut_board_vpp_on(LutBoard *board, uint32_t limit_us);
void lut_board_vpp_off(LutBoard *board);
bool lut_board_vpp_is_on(LutBoard *board);
uint32_t lut_board_convert(LutBoard *board, LutAnalog input);

void lut_board_enter_bootloader(LutBoard *board);
