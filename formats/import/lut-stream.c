/* Commands in the order sent: the `commands` format, a trace, or a decoded capture. */
#include <string.h>

#include "formats/import/lut-readers.h"
#include "formats/lut-commands-text.h"
#include "formats/lut-hex.h"
#include "formats/lut-text.h"

void lut_stream_init(LutStream *self, LutImport *import)
{
    *self = (LutStream){import, lut_writes_new()};
}

static void cut(LutStream *self, gboolean refreshes)
{
    gboolean worth = refreshes ? self->changed && !lut_writes_select_otp(self->writes) : FALSE;
    if ((worth || self->new_luts) && lut_writes_n_luts(self->writes) > 0 &&
        self->import->foreign_line == 0) {
        g_autofree char *name =
            refreshes ? g_strdup_printf("refresh-%u", self->n_refreshes) : g_strdup("waveform");
        lut_set_add(self->import, name, self->writes);
    }
    self->changed = self->new_luts = FALSE;
}

void lut_stream_write(LutStream *self, guint8 opcode, const guint8 *data, gsize size, guint line)
{
    LutWrite write = {opcode, line};
    for (gsize i = 0; i < size; i++)
        lut_write_append(&write, data[i]);
    while (lut_opcode_is_lut(opcode) && size > 0 && write.size < LUT_STAGE_BYTES)
        lut_write_append(&write, 0);
    if (opcode == LUT_OPCODE_SSD_LUT && size >= LUT_MIN_SSD_LUT_SIZE)
        self->import->foreign_line = line;
    if (opcode == LUT_OPCODE_REFRESH || opcode == LUT_OPCODE_AUTO) {
        self->n_refreshes++;
        cut(self, TRUE);
    }
    lut_writes_set(self->writes, &write);
    self->changed |= lut_write_is_setting(&write);
    self->new_luts |= lut_write_is_lut(&write);
}

void lut_stream_reset(LutStream *self)
{
    cut(self, FALSE);
    g_array_set_size(self->writes, 0);
}

void lut_stream_finish(LutStream *self)
{
    cut(self, FALSE);
    g_array_unref(self->writes);
}

void lut_read_commands(LutImport *import, const char *text)
{
    g_autoptr(GPtrArray) commands = lut_commands_text_parse(text, import->report);
    LutStream stream;
    lut_stream_init(&stream, import);
    for (guint i = 0; commands != NULL && i < commands->len; i++) {
        const LutCommand *command = commands->pdata[i];
        lut_stream_write(&stream, command->opcode, command->data, command->size, command->line);
    }
    /* A controller that takes no LUTs still has voltages and a frame rate. */
    if (import->sets->len == 0 && import->foreign_line == 0 && stream.writes->len > 0)
        lut_set_add(import, "waveform", stream.writes);
    lut_stream_finish(&stream);
}

void lut_read_trace(LutImport *import, const char *text)
{
    g_autofree char *copy = g_strdup(text);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    LutStream stream;
    lut_stream_init(&stream, import);
    guint number = 1;
    for (char *rest = copy, *line; (line = lut_text_next_line(&rest)) != NULL; number++) {
        line[strcspn(line, "#")] = '\0';
        line += strspn(line, " \t");
        gsize length = strcspn(line, " \t");
        g_byte_array_set_size(bytes, 0);
        if (length == 5 && g_ascii_strncasecmp(line, "reset", length) == 0)
            lut_stream_reset(&stream);
        if (length != 5 || g_ascii_strncasecmp(line, "write", length) != 0)
            continue;
        if (!lut_hex_parse(line + length, bytes, NULL) || bytes->len == 0) {
            lut_report_add_at(import->report, LUT_SEVERITY_ERROR, "syntax", number, 0,
                              "expected an opcode and its data after \"write\", as hex bytes");
            break;
        }
        lut_stream_write(&stream, bytes->data[0], bytes->data + 1, bytes->len - 1, number);
    }
    lut_stream_finish(&stream);
}
