/* Beyond memory errors, the board asserts the rules of the bus, and that VPP is off whenever the
 * core returns to its main loop. */
#include "tests/firmware-bridge/fuzz-frames.h"

#include <string.h>

#include "tests/firmware-bridge/lut-test-board.h"

/* A frame may ask for hours of delays, so a bus reset ends each in time. */
#define FRAME_MS 30

static void check_reply(LutBoard *board)
{
    static guint8 reply[LUT_WIRE_BARE_REPLY + LUT_WIRE_MAX_BODY];
    gsize size = sizeof reply;
    if (!board->pipe.receive(&board->pipe, reply, &size, FRAME_MS - 10, NULL) ||
        board->bridge.stopping || !board->bridge.in_session)
        return;
    g_assert_cmpuint(size, >=, LUT_WIRE_BARE_REPLY);
    size -= LUT_WIRE_CRC_SIZE;
    g_assert_cmpuint(lut_wire_get16(reply + LUT_WIRE_AT_SIZE), ==, size - LUT_WIRE_HEADER_SIZE);
    g_assert_cmphex(lut_wire_get32(reply + size), ==, lut_wire_crc(0, reply, size));
}

static void play(LutBoard *board, guint8 flags, guint32 sequence, const guint8 *bytes, gsize size)
{
    guint8 frame[LUT_WIRE_HEADER_SIZE + G_MAXUINT8 + LUT_WIRE_CRC_SIZE];
    if (flags & LUT_FUZZ_SEAL) {
        lut_wire_put_header(frame, LUT_WIRE_REQUEST, size, sequence);
        memcpy(frame + LUT_WIRE_HEADER_SIZE, bytes, size);
        size += LUT_WIRE_HEADER_SIZE;
        lut_wire_put32(frame + size, lut_wire_crc(0, frame, size));
        size += LUT_WIRE_CRC_SIZE;
        bytes = frame;
    }
    if (flags & LUT_FUZZ_FLUSH)
        lut_bridge_flush(&board->bridge);
    if (flags & LUT_FUZZ_STOP)
        lut_bridge_stop(&board->bridge);
    board->fixture->switch_sticks = (flags & LUT_FUZZ_STICK) != 0;
    board->fixture->interrupt_at = board->fixture->now + FRAME_MS * LUT_NS_PER_MS;
    board->pipe.send(&board->pipe, bytes, size, 1, NULL);
    if (flags & LUT_FUZZ_UNREAD)
        lut_test_board_idle(board, 1);
    else
        check_reply(board);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(LutBoard) board = lut_test_board_new(NULL);
    guint32 sequence = G_MAXUINT32 - 2;
    for (gsize at = 0, count; at + 2 <= size; at += 2 + count) {
        count = MIN(data[at + 1], size - at - 2);
        sequence += !(data[at] & LUT_FUZZ_REPEAT);
        play(board, data[at], sequence, data + at + 2, count);
    }

    /* Whatever came before, the next host gets through and finds the panel off. */
    board->fixture->interrupt_at = 0;
    board->fixture->interrupted = FALSE;
    lut_bridge_stop(&board->bridge);
    g_autoptr(LutUsbSession) session = lut_usb_session_new(&board->pipe, "1-1", NULL);
    g_assert_nonnull(session);
    lut_test_fixture_assert_at_rest(board->fixture);
    return 0;
}
