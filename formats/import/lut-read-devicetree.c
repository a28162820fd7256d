/* Zephyr's ultrachip,uc81xx binding: each node with LUT properties is a set. */
#include <string.h>

#include "formats/import/lut-readers.h"
#include "formats/import/syntax/lut-macros.h"
#include "formats/import/syntax/lut-parser.h"
#include "formats/lut-hex.h"

#define PSR_BW_FROM_REGISTERS 0x3F

static const struct {
    const char *name;
    guint8 opcode;
} properties[] = {
    {"pwr", 0x01},   {"softstart", 0x06}, {"lutc", 0x20},  {"lutww", 0x21},
    {"lutkw", 0x22}, {"lutwk", 0x23},     {"lutkk", 0x24}, {"lutbd", 0x25},
    {"pll", 0x30},   {"cdi", 0x50},       {"tcon", 0x60},  {"vdcs", 0x82},
};

/* `cdi` is only the interval. Zephyr's driver adds the border and the polarity, for each chip. */
static const struct {
    const char *compatible;
    guint size;
    guint8 first;
} cdi_forms[] = {
    {"ultrachip,uc8176", 1, 0x90},
    {"ultrachip,uc8179", 2, 0x29},
};

typedef struct {
    const char *name;
    gint cdi_form; /* or -1 */
    GArray *writes;
} Node;

static gboolean read_cells(LutParser *parser, LutWrite *write)
{
    while (lut_parser_more(parser) && !lut_parser_take(parser, ">")) {
        LutParser inside = lut_parser_sees(parser, "(") ? lut_parser_enter(parser) : *parser;
        const LutToken *token = lut_parser_peek(&inside, 0);
        gboolean bracketed = inside.at != parser->at;
        if (token->kind != LUT_TOKEN_NUMBER || token->number > 255 ||
            (bracketed && inside.at + 1 != inside.end))
            return FALSE;
        lut_write_append(write, token->number);
        parser->at += !bracketed;
    }
    return TRUE;
}

static gboolean read_value(LutParser *parser, LutWrite *write)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    do {
        if (lut_parser_take(parser, "/") && lut_parser_take(parser, "bits"))
            lut_parser_skip_to(parser, "<");
        if (lut_parser_take(parser, "<")) {
            if (!read_cells(parser, write))
                return FALSE;
            continue;
        }
        if (!lut_parser_sees(parser, "["))
            return FALSE;
        g_byte_array_set_size(bytes, 0);
        for (LutParser inside = lut_parser_enter(parser); lut_parser_more(&inside); inside.at++)
            if (!lut_hex_parse(lut_parser_peek(&inside, 0)->text, bytes, NULL))
                return FALSE;
        for (guint i = 0; i < bytes->len; i++)
            lut_write_append(write, bytes->data[i]);
    } while (lut_parser_take(parser, ","));
    return lut_parser_sees(parser, ";");
}

static void read_property(LutParser *parser, const char *name, Node *node)
{
    for (guint i = 0; i < G_N_ELEMENTS(properties); i++) {
        if (strcmp(name, properties[i].name) != 0)
            continue;
        LutWrite write = {properties[i].opcode, lut_parser_peek(parser, 0)->line};
        if (!read_value(parser, &write))
            write.unknown = lut_parser_peek(parser, 0)->text;
        while (lut_opcode_is_lut(write.opcode) && write.size < LUT_STAGE_BYTES)
            lut_write_append(&write, 0);
        if (write.size == 0 && write.unknown != NULL)
            write.unsized = TRUE;
        lut_writes_set(node->writes, &write);
    }
    for (; strcmp(name, "compatible") == 0 && lut_parser_more(parser) &&
           !lut_parser_sees(parser, ";");
         parser->at++)
        for (guint i = 0; i < G_N_ELEMENTS(cdi_forms); i++)
            if (strcmp(lut_parser_peek(parser, 0)->text, cdi_forms[i].compatible) == 0)
                node->cdi_form = (gint)i;
}

/* Adds what Zephyr's driver does for a known chip. Otherwise the panel's values must do, and the
 * result is the interval to put into them. */
static gint complete(const Node *node)
{
    LutWrite *cdi = lut_writes_find(node->writes, LUT_OPCODE_CDI);
    gint interval = cdi != NULL && cdi->unknown == NULL ? cdi->data[0] : LUT_UNSET;
    if (node->cdi_form < 0) {
        if (interval != LUT_UNSET)
            g_array_remove_index(node->writes, cdi - &g_array_index(node->writes, LutWrite, 0));
        return interval;
    }
    if (interval != LUT_UNSET) {
        cdi->size = cdi_forms[node->cdi_form].size;
        cdi->data[0] = cdi_forms[node->cdi_form].first | (cdi->size == 1 ? interval & 0x0F : 0);
        cdi->data[1] = interval;
    }
    lut_writes_set(node->writes,
                   &(LutWrite){LUT_OPCODE_PSR, .size = 1, .data = {PSR_BW_FROM_REGISTERS}});
    return LUT_UNSET;
}

static void add_set(LutImport *import, const Node *node)
{
    for (guint i = 0; i < node->writes->len; i++) {
        const LutWrite *write = &g_array_index(node->writes, LutWrite, i);
        if (lut_write_is_lut(write) && write->unknown != NULL) {
            lut_report_add_at(import->report, LUT_SEVERITY_ERROR, "syntax", write->line, 0,
                              "expected hex bytes in square brackets, and a semicolon");
            return;
        }
    }
    gint interval = complete(node);
    LutImportSet *set = lut_set_add(import, node->name, node->writes);
    if (set == NULL)
        return;
    set->is_bw = TRUE;
    set->interval = interval;
    lut_set_note(set, LUT_SEVERITY_NOTE, set->line,
                 "the panel setting, and the border and polarity in 50h, are assumed to be %s",
                 node->cdi_form >= 0 ? "those of Zephyr's driver" : "the panel's");
}

/* A name such as "mipi-dbi@0" is several tokens; a label before it is dropped. */
static const char *read_name(LutParser *parser)
{
    g_autoptr(GString) name = g_string_new(NULL);
    while (lut_parser_more(parser) && !lut_parser_sees_any(parser, "{ = ;")) {
        const LutToken *token = lut_parser_peek(parser, 0);
        if (token->after_space || lut_token_is(token, ":"))
            g_string_truncate(name, 0);
        if (!lut_token_is(token, ":"))
            g_string_append(name, token->text);
        lut_parser_skip(parser);
    }
    return lut_code_printf(parser->code, "%s", name->str);
}

/* Properties stand before child nodes, which inherit the settings among them. */
static void read_node(LutImport *import, LutParser parser, const char *name, const Node *parent)
{
    g_autoptr(GArray) writes = lut_writes_new();
    Node node = {name, parent != NULL ? parent->cdi_form : -1, writes};
    for (guint i = 0; parent != NULL && i < parent->writes->len; i++)
        if (lut_write_is_setting(&g_array_index(parent->writes, LutWrite, i)))
            lut_writes_set(writes, &g_array_index(parent->writes, LutWrite, i));
    while (lut_parser_more(&parser)) {
        const char *member = read_name(&parser);
        if (lut_parser_sees(&parser, "{"))
            read_node(import, lut_parser_enter(&parser), member, &node);
        else if (lut_parser_take(&parser, "="))
            read_property(&parser, member, &node);
        lut_parser_skip_to(&parser, ";");
        lut_parser_skip(&parser);
    }
    if (lut_writes_n_luts(writes) > 0)
        add_set(import, &node);
}

void lut_read_devicetree(LutImport *import, const char *text)
{
    g_autoptr(LutCode) code = lut_code_new(LUT_LANGUAGE_C, import->report);
    lut_preprocess(code, text, import->folder, (const char *const *)import->defines, NULL);
    read_node(import, lut_parser_start(code, code->tokens), "waveform", NULL);
}
