/* Waiting, and the start button, which is watched during every wait. */
#include "firmware-bridge/core/lut-bridge-private.h"

/* A level counts once two samples this far apart agree, which outlasts a contact's bounce. */
#define BUTTON_US 10000

bool lut_bridge_is_past(LutBridge *self, uint32_t time)
{
    return (int32_t)(lut_board_now(self->board) - time) >= 0;
}

static void watch_button(LutBridge *self)
{
    LutBridgeButton *button = &self->button;
    uint32_t now = lut_board_now(self->board);
    if (now - button->sampled_at < BUTTON_US)
        return;
    bool down = !lut_board_get(self->board, LUT_PIN_BUTTON);
    if (down == button->sampled) {
        button->pressed |= down && !button->down;
        button->down = down;
    }
    button->sampled = down;
    button->sampled_at = now;
}

void lut_bridge_doze(LutBridge *self, uint32_t until)
{
    uint32_t next_sample = lut_board_now(self->board) + BUTTON_US;
    lut_board_sleep(self->board, (int32_t)(until - next_sample) < 0 ? until : next_sample);
    watch_button(self);
}

LutWireStatus lut_bridge_delay(LutBridge *self, uint32_t ms)
{
    /* The clock may be about to tick. */
    uint32_t until = lut_board_now(self->board) + ms * LUT_US_PER_MS + 1;
    while (!self->stopping && !lut_bridge_is_past(self, until))
        lut_bridge_doze(self, until);
    return self->stopping ? LUT_WIRE_STOPPED : LUT_WIRE_OK;
}
