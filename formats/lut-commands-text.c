#include "formats/lut-commands-text.h"

#include <string.h>

#include "formats/lut-hex.h"
#include "formats/lut-text.h"

GPtrArray *lut_commands_text_parse(const char *text, LutReport *report)
{
    g_autoptr(GPtrArray) commands = lut_commands_new();
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autofree char *copy = g_strdup(text);
    guint n_errors = 0, number = 1;
    for (char *rest = copy, *line; (line = lut_text_next_line(&rest)) != NULL; number++) {
        const char *bad;
        line[strcspn(line, "#")] = '\0';
        g_byte_array_set_size(bytes, 0);
        if (!lut_hex_parse(line, bytes, &bad)) {
            g_autofree char *word = lut_hex_bad_word(bad);
            lut_report_add_at(report, LUT_SEVERITY_ERROR, "syntax", number,
                              g_utf8_pointer_to_offset(line, bad) + 1, "\"%s\" is not a hex byte",
                              word);
            if (++n_errors == LUT_REPORT_MAX_FINDINGS)
                break;
        } else if (bytes->len > 0) {
            lut_commands_add(commands, bytes->data[0], bytes->data + 1, bytes->len - 1)->line =
                number;
        }
    }
    return n_errors == 0 ? g_steal_pointer(&commands) : NULL;
}

void lut_commands_text_append(GString *text, const GPtrArray *commands)
{
    for (guint i = 0; i < commands->len; i++) {
        const LutCommand *command = commands->pdata[i];
        g_string_append_printf(text, "%02X%s", command->opcode, command->size > 0 ? " " : "");
        lut_hex_append(text, command->data, command->size);
        g_string_append(text, command->wait ? "\n# wait for BUSY\n" : "\n");
    }
}
