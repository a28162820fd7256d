/* The core's side of the protocol, with frames written out by hand. */
#include <string.h>

#include "tests/firmware-bridge/fuzz-frames.h"
#include "tests/firmware-bridge/lut-test-board.h"
#include "tests/lut-test.h"

#define HELLO "01"
#define POWER_ON "04 01"
/* APG, between 7595 and 7905 mV; settle 10, hold 100, time out after 5000 ms. */
#define PULSE "0B A1 00 AB 1D E1 1E 0A 00 64 00 88 13"

typedef struct {
    LutWireStatus status;
    guint detail;
    gsize size;
    guint8 bytes[LUT_WIRE_BARE_REPLY + LUT_WIRE_MAX_BODY];
} Reply;

static GByteArray *bytes_of(const char *hex)
{
    GByteArray *bytes = g_byte_array_new();
    g_auto(GStrv) words = g_strsplit(hex, " ", -1);
    for (guint i = 0; words[i] != NULL; i++)
        g_byte_array_append(bytes, &(guint8){g_ascii_strtoull(words[i], NULL, 16)}, 1);
    return bytes;
}

static GByteArray *frame_of(guint32 sequence, const char *ops)
{
    GByteArray *frame = bytes_of(ops);
    guint8 header[LUT_WIRE_HEADER_SIZE], crc[LUT_WIRE_CRC_SIZE];
    lut_wire_put_header(header, LUT_WIRE_REQUEST, frame->len, sequence);
    g_byte_array_prepend(frame, header, sizeof header);
    lut_wire_put32(crc, lut_wire_crc(0, frame->data, frame->len));
    return g_byte_array_append(frame, crc, sizeof crc);
}

static void send_bytes(LutBoard *board, const guint8 *data, gsize size)
{
    g_assert_true(board->pipe.send(&board->pipe, data, size, 100, NULL));
}

/* The result lasts until the next call. */
static const Reply *receive(LutBoard *board)
{
    static Reply reply;
    reply.size = sizeof reply.bytes;
    g_assert_true(board->pipe.receive(&board->pipe, reply.bytes, &reply.size, 10000, NULL));
    const guint8 *crc = reply.bytes + reply.size - LUT_WIRE_CRC_SIZE;
    g_assert_cmphex(lut_wire_get32(crc), ==, lut_wire_crc(0, reply.bytes, crc - reply.bytes));
    reply.status = crc[-3];
    reply.detail = lut_wire_get16(crc - 2);
    return &reply;
}

static const Reply *ask(LutBoard *board, guint32 sequence, const char *ops)
{
    g_autoptr(GByteArray) frame = frame_of(sequence, ops);
    send_bytes(board, frame->data, frame->len);
    return receive(board);
}

/* In a session whose last frame was number 1, with the socket empty but powered. */
static LutBoard *greeted_board(void)
{
    LutBoard *board = lut_test_board_new(NULL);
    g_assert_cmpint(ask(board, 1, HELLO " " POWER_ON)->status, ==, LUT_WIRE_OK);
    return board;
}

/* The CRCs are zlib's. */
static void test_documented_example(void)
{
    g_autoptr(LutBoard) board = lut_test_board_new(NULL);
    g_autoptr(GByteArray) request = bytes_of("4C 71 01 00 07 00 00 00 01 81 92 05 DD");
    g_assert_cmphex(lut_wire_crc(0, (const guint8 *)"123456789", 9), ==, 0xCBF43926);
    send_bytes(board, request->data, request->len);
    const Reply *reply = receive(board);
    g_assert_cmpuint(reply->size, ==, 23);
    lut_assert_hex(reply->bytes, "4C 72 0B 00 07 00 00 00 01 00 10 00 07 00 00 00 00 00 00 "
                                 "D4 72 17 3D");
}

static void test_repeat_runs_once(void)
{
    g_autoptr(LutBoard) board = greeted_board();
    g_autofree Reply *first = g_memdup2(ask(board, 2, PULSE), sizeof *first);
    /* Neither a refusal nor a reset of the endpoints makes the bridge forget. */
    g_assert_cmpint(ask(board, 1, PULSE)->status, ==, LUT_WIRE_STALE);
    g_assert_cmpint(ask(board, 2, "06 A1")->status, ==, LUT_WIRE_STALE);
    lut_bridge_flush(&board->bridge);
    const Reply *second = ask(board, 2, PULSE);
    g_assert_cmpint(first->status, ==, LUT_WIRE_OK);
    g_assert_cmpmem(first->bytes, first->size, second->bytes, second->size);

    g_assert_cmpint(ask(board, 3, "06 00")->status, ==, LUT_WIRE_OK);
    g_assert_cmpint(ask(board, 2, PULSE)->status, ==, LUT_WIRE_STALE);
    lut_bridge_stop(&board->bridge);
    g_assert_cmpint(ask(board, 4, PULSE)->status, ==, LUT_WIRE_NO_SESSION);
    g_assert_cmpuint(board->fixture->n_commands[0xA1], ==, 1);
    g_assert_cmpuint(board->fixture->n_vpp_pulses, ==, 1);
}

static void test_sequence_wraps(void)
{
    g_autoptr(LutBoard) board = lut_test_board_new(NULL);
    g_assert_cmpint(ask(board, 5, POWER_ON)->status, ==, LUT_WIRE_NO_SESSION);
    g_assert_cmpint(ask(board, G_MAXUINT32, HELLO)->status, ==, LUT_WIRE_OK);
    g_assert_cmpint(ask(board, 0, POWER_ON)->status, ==, LUT_WIRE_OK);
    g_assert_cmpint(ask(board, G_MAXUINT32, POWER_ON)->status, ==, LUT_WIRE_STALE);
}

static void test_garbage_and_splits(void)
{
    g_autoptr(LutBoard) board = greeted_board();
    g_autoptr(GByteArray) frame = frame_of(2, "06 12");
    send_bytes(board, (const guint8 *)"AT+GMM\r\nqLL", 11);
    for (guint i = 0; i < frame->len; i++)
        send_bytes(board, frame->data + i, 1);
    g_assert_cmpint(receive(board)->status, ==, LUT_WIRE_OK);

    /* A host dies in mid-frame, and the next one starts by resetting the endpoints. */
    send_bytes(board, frame->data, 9);
    lut_bridge_flush(&board->bridge);
    g_assert_cmpint(ask(board, 900, HELLO)->status, ==, LUT_WIRE_OK);
    g_assert_cmpuint(board->fixture->n_commands[0x12], ==, 1);
    lut_test_fixture_assert_at_rest(board->fixture);
}

static void test_any_flipped_bit_stops_a_frame(void)
{
    g_autoptr(LutBoard) board = greeted_board();
    g_autoptr(GByteArray) frame = frame_of(2, PULSE);
    for (guint bit = 0; bit < 8 * frame->len; bit++) {
        frame->data[bit / 8] ^= 1 << bit % 8;
        board->pipe.send(&board->pipe, frame->data, frame->len, 20, NULL);
        lut_test_board_idle(board, 1);
        lut_bridge_flush(&board->bridge);
        frame->data[bit / 8] ^= 1 << bit % 8;
    }
    g_assert_cmpuint(board->fixture->n_vpp_pulses + board->fixture->n_written, ==, 0);
    g_assert_cmpint(ask(board, 2, PULSE)->status, ==, LUT_WIRE_OK);
    g_assert_cmpuint(board->fixture->n_vpp_pulses, ==, 1);
}

static void test_malformed_batch_runs_nothing(void)
{
    static const char *const bad[] = {
        "00",
        "0D",
        HELLO,
        "06",
        "07 03 00 AA BB",
        "08 01 20",
        "04 02",
        "0C 04",
        "03 40 42 0F 00 40 42 0F 00 05",          /* 5 wires */
        "03 00 00 00 00 40 42 0F 00 04",          /* 0 Hz */
        "0B A1 00 AB 1D 41 1F 0A 00 64 00 88 13", /* up to 8001 mV */
        "0B A1 00 E1 1E AB 1D 0A 00 64 00 88 13", /* the window reversed */
        "0B A1 00 AB 1D E1 1E E9 03 64 00 88 13", /* settling for 1001 ms */
        "0B A1 00 AB 1D E1 1E 0A 00 64 00 31 75", /* for 30001 ms */
        "0B A1 00 AB 1D E1 1E 0A 00 64 00 63 00", /* a hold past the timeout */
    };
    g_autoptr(LutBoard) board = greeted_board();
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autofree char *ops = g_strconcat("06 12 ", bad[i], NULL);
        const Reply *reply = ask(board, 2 + i, ops);
        g_assert_cmpint(reply->status, ==, LUT_WIRE_MALFORMED);
        g_assert_cmpuint(reply->detail, ==, 2);
    }
    g_assert_cmpuint(board->fixture->n_written, ==, 0);
}

static void test_failure_ends_a_batch(void)
{
    g_autoptr(LutBoard) board = greeted_board();
    g_assert_cmpuint(ask(board, 2, "08 00 20")->size, ==, 8192 + LUT_WIRE_BARE_REPLY);
    const Reply *reply = ask(board, 3, "08 02 00 04 00 08 02 00 " POWER_ON " 06 12");
    g_assert_cmpint(reply->status, ==, LUT_WIRE_UNPOWERED);
    lut_assert_hex(reply->bytes + LUT_WIRE_HEADER_SIZE, "FF FF 00 00 05");
    g_assert_cmpuint(board->fixture->n_written, ==, 0);
}

static void test_bootloader_after_reply(void)
{
    g_autoptr(LutBoard) board = greeted_board();
    g_autoptr(GByteArray) frame = frame_of(2, "02");
    send_bytes(board, frame->data, frame->len);
    lut_test_board_idle(board, 500);
    g_assert_false(board->in_bootloader);
    g_assert_cmpint(receive(board)->status, ==, LUT_WIRE_OK);
    lut_test_board_idle(board, 100);
    g_assert_true(board->in_bootloader);
    lut_test_fixture_assert_at_rest(board->fixture);
}

/* Seeded mutations of a whole session. The fuzz target holds the assertions. */
static void test_mutations(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GByteArray) session =
        bytes_of("01 03 " HELLO " " POWER_ON " 01 0F 03 40 42 0F 00 40 42 0F 00 03 05 01 00 01 00 "
                 "01 0D 06 10 07 03 00 AA BB CC 08 40 00 0C 01 "
                 "01 0D 0B A1 00 AB 1D E1 1E 01 00 02 00 05 00 03 03 09 05 00 "
                 "00 0A 4C 71 01 00 07 00 00 00 01 81 05 04 0A 01 00 02");
    for (guint round = 0; round < 2000; round++) {
        g_autofree guint8 *input = g_memdup2(session->data, session->len);
        for (guint n = round % 6; n > 0; n--)
            input[g_rand_int_range(random, 0, session->len)] ^= 1 << g_rand_int_range(random, 0, 8);
        g_assert_cmpint(LLVMFuzzerTestOneInput(input, session->len), ==, 0);
    }
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/frames/documented-example", test_documented_example);
    g_test_add_func("/frames/repeat-runs-once", test_repeat_runs_once);
    g_test_add_func("/frames/sequence-wraps", test_sequence_wraps);
    g_test_add_func("/frames/garbage-and-splits", test_garbage_and_splits);
    g_test_add_func("/frames/any-flipped-bit", test_any_flipped_bit_stops_a_frame);
    g_test_add_func("/frames/malformed-batch", test_malformed_batch_runs_nothing);
    g_test_add_func("/frames/failure-ends-a-batch", test_failure_ends_a_batch);
    g_test_add_func("/frames/bootloader", test_bootloader_after_reply);
    g_test_add_func("/frames/mutations", test_mutations);
    return g_test_run();
}
