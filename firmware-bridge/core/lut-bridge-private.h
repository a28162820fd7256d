/* What the files of the core share. */
#pragma once

#include "firmware-bridge/core/lut-bridge.h"

#define LUT_US_PER_MS 1000U

/* lut-bridge.c */

/* Adds the next @size bytes of self->reply to what may be sent. */
void lut_bridge_publish(LutBridge *self, size_t size);

/* lut-bridge-time.c */

bool lut_bridge_is_past(LutBridge *self, uint32_t time);
/* Sleeps until @until at the latest, and watches the button. */
void lut_bridge_doze(LutBridge *self, uint32_t until);
LutWireStatus lut_bridge_delay(LutBridge *self, uint32_t ms);

/* lut-bridge-ops.c */

/* Checks a whole request, and adds up the size of its results. Sets the detail if it is bad. */
bool lut_bridge_check_ops(LutBridge *self, const uint8_t *ops, size_t size, size_t *results_size);
/* Runs a checked request up to its first failure, and publishes all of its results. */
LutWireStatus lut_bridge_run_ops(LutBridge *self, const uint8_t *ops, size_t size);
/* Panel off, lights off, and the slow 4-wire bus. */
void lut_bridge_rest(LutBridge *self);

/* lut-bridge-panel.c */

void lut_bridge_set_bus(LutBridge *self, uint32_t write_hz, uint32_t read_hz, bool three_wire);
LutWireStatus lut_bridge_power_on(LutBridge *self);
void lut_bridge_power_off(LutBridge *self);
LutWireStatus lut_bridge_reset_panel(LutBridge *self, uint32_t low_ms, uint32_t high_ms);
void lut_bridge_command(LutBridge *self, uint8_t opcode);
LutWireStatus lut_bridge_write(LutBridge *self, const uint8_t *data, size_t size);
/* Publishes the bytes as they arrive, so that USB and SPI work at the same time. */
LutWireStatus lut_bridge_read(LutBridge *self, uint8_t *data, size_t size);
/* BUSY is high, and either has been low or has had its time to fall. */
bool lut_bridge_is_ready(LutBridge *self);
LutWireStatus lut_bridge_wait(LutBridge *self, uint32_t timeout_ms, LutWireWaited *result);

/* lut-bridge-vpp.c */

bool lut_bridge_pulse_is_valid(const LutWirePulse *pulse);
LutWireStatus lut_bridge_pulse(LutBridge *self, const LutWirePulse *pulse, LutWirePulsed *result);
/* Fails if VPP is high. Passes on a fixture that has no VPP circuit. */
LutWireStatus lut_bridge_check_vpp_off(LutBridge *self);
