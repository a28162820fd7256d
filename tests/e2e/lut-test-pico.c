#include "tests/e2e/lut-test-pico.h"

#include <string.h>

#define PICO_DIR LUT_SOURCE_DIR "/tests/e2e/pico"
#define FIRMWARE LUT_BUILD_DIR "/firmware-bridge/lutc-bridge.uf2"
/* Where the endpoints' descriptors lie among all of them. */
#define AT_OUT_ENDPOINT 36
#define AT_IN_ENDPOINT 43

const char *lut_test_pico_missing(void)
{
    g_autofree char *node = g_find_program_in_path("node");
    if (node == NULL || !g_file_test(PICO_DIR "/node_modules/rp2040js", G_FILE_TEST_IS_DIR))
        return "needs Node.js and rp2040js, which ./run test installs";
    return NULL;
}

static void send_line(LutTestPico *self, const char *line)
{
    g_autoptr(GError) error = NULL;
    g_output_stream_write_all(g_subprocess_get_stdin_pipe(self->node), line, strlen(line), NULL,
                              NULL, &error);
    g_assert_no_error(error);
}

static void answer(LutTestPico *self, const char *question)
{
    LutTestFixture *fixture = self->fixture;
    const char *space = strchr(question, ' ');
    guint32 argument = space != NULL ? g_ascii_strtoull(space, NULL, 10) : 0;
    gint value = 0;
    if (g_str_equal(question, "read"))
        value = lut_test_fixture_read(fixture);
    else if (g_str_has_prefix(question, "data") || g_str_has_prefix(question, "command"))
        lut_test_fixture_write(fixture, question[0] == 'd', argument);
    else if (g_str_has_prefix(question, "pins"))
        lut_test_fixture_set_pins(fixture, argument);
    else if (g_str_has_prefix(question, "adc"))
        value = lut_test_fixture_convert(fixture, argument);

    char line[64];
    g_snprintf(line, sizeof line, "%d %d %" G_GUINT64_FORMAT " %d\n", value,
               lut_test_fixture_busy_level(fixture), lut_test_fixture_next_event(fixture),
               fixture->interrupted);
    fixture->interrupted = FALSE;
    send_line(self, line);
}

static const char *await_outcome(LutTestPico *self)
{
    for (;;) {
        g_free(self->line);
        self->line = g_data_input_stream_read_line(self->output, NULL, NULL, NULL);
        if (self->line == NULL)
            g_error("the emulated Pico has stopped; its reason is on standard error");
        char *rest;
        lut_test_fixture_advance_to(self->fixture, g_ascii_strtoull(self->line + 1, &rest, 10));
        if (self->line[0] == '=') {
            char *space = strchr(rest + 1, ' ');
            *space = '\0';
            self->text = space + 1;
            return self->status = rest + 1;
        }
        answer(self, rest + 1);
    }
}

const char *lut_test_pico_do(LutTestPico *self, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *command = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *line = g_strconcat(command, "\n", NULL);
    send_line(self, line);
    return await_outcome(self);
}

static GByteArray *take_data(const LutTestPico *self)
{
    gsize size;
    guint8 *data = g_base64_decode(self->text, &size);
    return g_byte_array_new_take(data, size);
}

GByteArray *lut_test_pico_control(LutTestPico *self, guint8 type, guint8 request, guint16 value,
                                  guint16 index, guint16 length)
{
    guint8 setup[8] = {type, request};
    lut_wire_put16(setup + 2, value);
    lut_wire_put16(setup + 4, index);
    lut_wire_put16(setup + 6, length);
    g_autofree char *text = g_base64_encode(setup, sizeof setup);
    self->n_round_trips++;
    return g_str_equal(lut_test_pico_do(self, "control %s", text), "ok") ? take_data(self) : NULL;
}

static gboolean check_status(LutTestPico *self, GError **error)
{
    if (g_str_equal(self->status, "ok"))
        return TRUE;
    GIOErrorEnum code = g_str_equal(self->status, "timeout") ? G_IO_ERROR_TIMED_OUT
                        : g_str_equal(self->status, "stall") ? G_IO_ERROR_FAILED
                                                             : G_IO_ERROR_CONNECTION_CLOSED;
    g_set_error_literal(error, G_IO_ERROR, code, self->status);
    if (g_str_equal(self->status, "interrupted") && self->on_interrupt != NULL)
        self->on_interrupt(self, self->data);
    return FALSE;
}

static gboolean pipe_send(LutUsbPipe *pipe, const guint8 *data, gsize size, guint timeout_ms,
                          GError **error)
{
    LutTestPico *self = (LutTestPico *)pipe;
    const guint8 *endpoint = self->descriptors->data + AT_OUT_ENDPOINT;
    g_autofree char *text = g_base64_encode(data, size);
    self->n_round_trips++;
    lut_test_pico_do(self, "write %u %u %u %s", endpoint[2], endpoint[4], timeout_ms, text);
    return check_status(self, error);
}

static gboolean pipe_receive(LutUsbPipe *pipe, guint8 *data, gsize *size, guint timeout_ms,
                             GError **error)
{
    LutTestPico *self = (LutTestPico *)pipe;
    const guint8 *endpoint = self->descriptors->data + AT_IN_ENDPOINT;
    lut_test_pico_do(self, "read %u %u %u %zu", endpoint[2] & 15, endpoint[4], timeout_ms, *size);
    if (!check_status(self, error))
        return FALSE;
    g_autoptr(GByteArray) received = take_data(self);
    *size = received->len;
    memcpy(data, received->data, received->len);
    return TRUE;
}

static gboolean pipe_resync(LutUsbPipe *pipe, GError **error)
{
    g_autoptr(GByteArray) nothing = lut_test_pico_control((LutTestPico *)pipe, 0x01, 11, 0, 0, 0);
    return nothing != NULL || check_status((LutTestPico *)pipe, error);
}

static void pipe_free(LutUsbPipe *pipe)
{
}

static GByteArray *get_descriptor(LutTestPico *self, guint8 type, guint8 index, guint16 length)
{
    GByteArray *data = lut_test_pico_control(self, 0x80, 6, type << 8 | index, 0, length);
    g_assert_cmpstr(self->status, ==, "ok");
    return data;
}

static void set(LutTestPico *self, guint8 request, guint16 value)
{
    g_autoptr(GByteArray) nothing = lut_test_pico_control(self, 0x00, request, value, 0, 0);
    g_assert_nonnull(nothing);
}

/* In the order that Linux keeps. */
void lut_test_pico_enumerate(LutTestPico *self)
{
    g_assert_cmpstr(lut_test_pico_do(self, "attach"), ==, "ok");
    lut_test_pico_do(self, "reset");
    g_byte_array_unref(get_descriptor(self, 1, 0, 64));
    lut_test_pico_do(self, "reset");
    set(self, 5, 23);

    g_clear_pointer(&self->descriptors, g_byte_array_unref);
    self->descriptors = get_descriptor(self, 1, 0, 18);
    g_autoptr(GByteArray) head = get_descriptor(self, 2, 0, 9);
    g_autoptr(GByteArray) all = get_descriptor(self, 2, 0, lut_wire_get16(head->data + 2));
    g_byte_array_append(self->descriptors, all->data, all->len);
    g_autoptr(GByteArray) product = get_descriptor(self, 3, self->descriptors->data[15], 255);
    g_free(self->product);
    self->product = g_convert((const char *)product->data + 2, product->len - 2, "UTF-8",
                              "UTF-16LE", NULL, NULL, NULL);
    set(self, 9, 1);
    self->n_round_trips = 0;
}

LutTestPico *lut_test_pico_new(const LutPanel *panel)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    g_subprocess_launcher_unsetenv(launcher, "LD_PRELOAD");
    LutTestPico *self = g_new0(LutTestPico, 1);
    self->pipe = (LutUsbPipe){pipe_send, pipe_receive, pipe_resync, pipe_free};
    self->fixture = lut_test_fixture_new(panel);
    self->node =
        g_subprocess_launcher_spawn(launcher, &error, "node", PICO_DIR "/pico.js", FIRMWARE, NULL);
    g_assert_no_error(error);
    self->output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(self->node));
    await_outcome(self);
    lut_test_pico_enumerate(self);
    return self;
}

void lut_test_pico_free(LutTestPico *self)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(self->node), NULL, NULL);
    g_assert_true(g_subprocess_wait_check(self->node, NULL, NULL));
    g_object_unref(self->output);
    g_object_unref(self->node);
    lut_test_fixture_free(self->fixture);
    g_byte_array_unref(self->descriptors);
    g_free(self->product);
    g_free(self->line);
    g_free(self);
}
