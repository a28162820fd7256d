/* An overlay for Zephyr's ultrachip,uc81xx driver, which holds one black/white segment. */
#include <string.h>

#include "formats/lut-export.h"
#include "formats/lut-hex.h"
#include "formats/lut-listing.h"
#include "lib/lut-drive.h"

/* The binding's properties, and the command that the driver sends each with. */
typedef struct {
    const char *name;
    guint8 opcode;
    gboolean is_number;
} Property;

#define OPCODE_SOFTSTART 0x06
#define OPCODE_CDI 0x50
/* The driver sets the other bits of CDI itself, and always this data polarity. */
#define DRIVER_POLARITY 1

static const Property properties[] = {
    {"pwr", 0x01},        {"cdi", OPCODE_CDI, TRUE}, {"pll", 0x30, TRUE},
    {"vdcs", 0x82, TRUE}, {"tcon", 0x60, TRUE},      {"lutc", 0x20},
    {"lutww", 0x21},      {"lutkw", 0x22},           {"lutwk", 0x23},
    {"lutkk", 0x24},      {"lutbd", 0x25},
};

static void append_property(GString *text, const LutController *controller,
                            const Property *property, const LutCommand *command)
{
    g_string_append_printf(text, "\t\t%s = ", property->name);
    if (property->is_number) {
        const LutField *interval =
            command->opcode == OPCODE_CDI ? lut_controller_field(controller, "cdi", "cdi") : NULL;
        g_string_append_printf(text, "<0x%02X>;\n",
                               interval != NULL ? lut_bits_get(&interval->bits, command->data)
                                                : command->data[0]);
        return;
    }
    gsize row = controller->codec->size;
    g_string_append_c(text, '[');
    for (gsize at = 0; at < command->size; at += row) {
        g_string_append(text, command->size > row ? "\n\t\t\t" : "");
        lut_hex_append(text, command->data + at, MIN(row, command->size - at));
    }
    g_string_append(text, command->size > row ? "\n\t\t];\n" : "];\n");
}

static gboolean is_carried(guint8 opcode)
{
    for (guint i = 0; i < G_N_ELEMENTS(properties); i++)
        if (properties[i].opcode == opcode)
            return TRUE;
    return opcode == OPCODE_SOFTSTART;
}

/* Whether leaving @command out changes what the chip does. The driver has its own panel setting
 * and resolution. */
static gboolean is_lost(const LutController *controller, const LutCommand *command)
{
    const LutRegister *reg = lut_controller_opcode(controller, command->opcode);
    if (is_carried(command->opcode) || reg == lut_controller_register(controller, "psr") ||
        reg == lut_controller_register(controller, "tres"))
        return FALSE;
    return reg->kind != LUT_REGISTER_VALUE || memcmp(reg->bytes, command->data, command->size) != 0;
}

static void append_losses(GString *text, const LutListingRange *range, LutReport *report)
{
    g_autoptr(GString) lost = g_string_new(NULL);
    for (guint i = 0; i < range->commands->len; i++) {
        const LutCommand *command = range->commands->pdata[i];
        if (!is_lost(range->waveform.controller, command))
            continue;
        g_string_append_printf(lost, "%s%02X ", lost->len > 0 ? "; " : "", command->opcode);
        lut_hex_append(lost, command->data, command->size);
    }
    if (lost->len > 0) {
        g_string_append_printf(text, " * The binding has no place for: %s\n", lost->str);
        lut_report_add(report, LUT_SEVERITY_WARNING, "not-exported", NULL,
                       "the devicetree binding has no place for these commands: %s", lost->str);
    }

    LutWaveform driven = range->waveform;
    driven.polarity = DRIVER_POLARITY;
    if (lut_drive_table(&driven, LUT_COLOR_WHITE, LUT_COLOR_WHITE) !=
        lut_drive_table(&range->waveform, LUT_COLOR_WHITE, LUT_COLOR_WHITE))
        lut_report_add(report, LUT_SEVERITY_WARNING, "not-exported", NULL,
                       "the devicetree binding has no place for the data polarity (DDX), which "
                       "decides what drives the pixels that do not change");
}

/* A waveform that leaves unchanged pixels alone cannot clear the screen. */
static gboolean is_partial(const LutWaveform *waveform)
{
    for (LutColor color = 0; color < lut_drive_n_colors(waveform); color++) {
        LutDriveIter iter;
        LutRun run;
        lut_drive_iter_init(&iter, waveform, lut_drive_table(waveform, color, color));
        while (lut_drive_iter_next(&iter, &run))
            if (run.mv != 0)
                return FALSE;
    }
    return TRUE;
}

GBytes *lut_export_devicetree(const LutProject *project, const LutBuildOptions *options,
                              LutReport *report)
{
    g_autoptr(LutListing) listing = lut_listing_new(project);
    const LutListingRange *range = lut_listing_range_at(listing, options->celsius, report);
    if (range == NULL)
        return NULL;
    if (project->mode != LUT_MODE_BW) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "unsupported", "mode",
                       "Zephyr's uc81xx driver has only bw mode, and would run these LUTs on the "
                       "wrong pixels; export C instead");
        return NULL;
    }

    GString *text = g_string_new("/*\n");
    lut_listing_append_header(listing, text, " * ");
    g_string_append_printf(text,
                           " *\n * For Zephyr's ultrachip,uc81xx driver; give the display's node "
                           "the label epd.\n * Holds %s: %s\n",
                           range->title, range->timing);
    append_losses(text, range, report);
    g_string_append(text, " */\n&epd {\n");
    const LutCommand *softstart = lut_commands_find(range->commands, OPCODE_SOFTSTART);
    if (softstart != NULL) {
        g_autofree char *bytes = lut_hex_format(softstart->data, softstart->size);
        g_string_append_printf(text, "\tsoftstart = [%s];\n\n", bytes);
    }
    g_string_append_printf(text, "\t%s {\n", is_partial(&range->waveform) ? "partial" : "full");
    for (guint i = 0; i < G_N_ELEMENTS(properties); i++) {
        const LutCommand *command = lut_commands_find(range->commands, properties[i].opcode);
        if (command != NULL && command->size > 0)
            append_property(text, project->panel->controller, &properties[i], command);
    }
    g_string_append(text, "\t};\n};\n");
    return g_string_free_to_bytes(text);
}
