#include "tests/lut-test-chip.h"

#include <string.h>

#include "formats/lut-commands-text.h"

static GPtrArray *parse(const char *commands)
{
    g_autofree char *text = g_strdelimit(g_strdup(commands), ";", '\n');
    g_autoptr(LutReport) report = lut_report_new();
    GPtrArray *list = lut_commands_text_parse(text, report);
    lut_assert_report_clean(report);
    return list;
}

void lut_test_chip_reset(LutLink *link)
{
    g_assert_true(lut_link_set_power(link, TRUE, NULL));
    g_assert_true(lut_link_reset(link, 10, 10, NULL));
}

LutLink *lut_test_chip_open(const char *panel, const char *spec)
{
    g_autoptr(GError) error = NULL;
    LutLink *link = lut_programmer_open(spec, lut_test_panel(panel), &error);
    g_assert_no_error(error);
    lut_test_chip_reset(link);
    return link;
}

void lut_test_chip_send(LutLink *link, const char *commands)
{
    g_autoptr(GPtrArray) list = parse(commands);
    for (guint i = 0; i < list->len; i++) {
        const LutCommand *command = list->pdata[i];
        LutWait wait = {.timeout_ms = 60000};
        g_assert_true(lut_link_write(link, command->opcode, command->data, command->size, NULL));
        g_assert_true(lut_link_wait(link, &wait, NULL));
        g_assert_false(wait.timed_out);
    }
}

void lut_test_chip_fill(LutLink *link, guint8 opcode, const char *hex, guint8 fill, gsize size)
{
    g_autofree char *line = g_strdup_printf("%02X %s", opcode, hex);
    g_autoptr(GPtrArray) list = parse(line);
    const LutCommand *head = list->pdata[0];
    g_autofree guint8 *data = memset(g_malloc(size), fill, size);
    if (head->size > 0)
        memcpy(data, head->data, head->size);
    g_assert_true(lut_link_write(link, opcode, data, size, NULL));
}

void lut_test_chip_expect(LutLink *link, guint8 opcode, const char *hex)
{
    guint8 data[16];
    LutOp op = {LUT_OP_READ, .read = {opcode, 100, data, (strlen(hex) + 1) / 3}};
    g_assert_true(lut_link_run(link, &op, NULL));
    lut_assert_hex(data, hex);
}

LutPulse lut_test_chip_pulse(LutLink *link, guint8 opcode)
{
    LutPulse pulse = {
        .opcode = opcode, .max_mv = 12000, .settle_ms = 10, .hold_ms = 100, .timeout_ms = 5000};
    g_assert_true(lut_link_pulse(link, &pulse, NULL));
    return pulse;
}

void lut_test_chip_check(LutLink *link, const char *part)
{
    g_auto(GStrv) violations = lut_emu_violations(link);
    guint count = g_strv_length(violations);
    if (part == NULL)
        g_assert_cmpstr(violations[0], ==, NULL);
    else
        lut_assert_contains(count > 0 ? violations[count - 1] : "(no violation)", part);
}
