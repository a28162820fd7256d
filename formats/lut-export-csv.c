/* One table for a spreadsheet; docs/export.md describes its records. */
#include <string.h>

#include "formats/lut-export.h"
#include "formats/lut-listing.h"

#define HEADER                                                                                     \
    "record,segment,up_to_c,name,register,stage,level_0,level_1,level_2,level_3,frames_0,"         \
    "frames_1,frames_2,frames_3,repeat,value,comment\n"
/* The empty cells from stage to repeat. */
#define NO_STAGE ",,,,,,,,,,"

/* A spreadsheet runs a cell that starts like a formula, even a quoted one. */
static void append_text(GString *csv, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);
    if (strcspn(text + strspn(text, " "), "=+-@'") == 0 && *text != '\0')
        g_string_prepend_c(cell, '\'');
    g_string_replace(cell, "\"", "\"\"", 0);
    const char *quote = strpbrk(cell->str, "\",;") != NULL ? "\"" : "";
    g_string_append_printf(csv, "%s%s%s", quote, cell->str, quote);
}

static void append_fact(GString *csv, const char *name, const char *value)
{
    g_string_append_printf(csv, "project,,,%s,," NO_STAGE, name);
    append_text(csv, value);
    g_string_append(csv, ",\n");
}

/* The cells from record to register. */
static void start_row(GString *csv, const char *record, const LutListing *listing,
                      const LutListingRange *range, const LutCommand *command)
{
    g_autofree char *label = lut_listing_label(listing, command);
    g_string_append_printf(csv, "%s,%u,", record, range->index);
    if (range->up_to_c != LUT_UNSET)
        g_string_append_printf(csv, "%d", range->up_to_c);
    g_string_append_printf(csv, ",%s,0x%02X,", label, command->opcode);
}

/* With 0x before each byte, a spreadsheet takes none of them for a number. */
static void end_with_bytes(GString *csv, const LutListingRange *range, const LutCommand *command,
                           gsize from)
{
    g_autofree char *settings = lut_listing_settings(range, command);
    g_string_append(csv, NO_STAGE);
    for (gsize i = from; i < command->size; i++)
        g_string_append_printf(csv, "%s0x%02X", i > from ? " " : "", command->data[i]);
    g_string_append_c(csv, ',');
    append_text(csv, command->wait ? "then wait for BUSY" : settings);
    g_string_append_c(csv, '\n');
}

static void append_table(GString *csv, const LutListing *listing, const LutListingRange *range,
                         const LutCommand *command, LutTableId id)
{
    const LutController *controller = range->waveform.controller;
    const LutTable *table = &range->waveform.tables[id];
    const char *letters = lut_controller_level_letters(controller, id);
    for (guint i = 0; i < MAX(table->n_stages, 1U); i++) {
        const LutStage *stage = &table->stages[i];
        start_row(csv, "stage", listing, range, command);
        g_string_append_printf(csv, "%u,", i);
        for (guint phase = 0; phase < LUT_N_PHASES; phase++)
            g_string_append_printf(csv, "%c,", letters[stage->levels[phase]]);
        for (guint phase = 0; phase < LUT_N_PHASES; phase++)
            g_string_append_printf(csv, "%u,", stage->frames[phase]);
        g_string_append_printf(csv, "%u,,\n", stage->repeat);
    }
    gsize tail = command->size - command->size % controller->codec->size;
    if (tail < command->size) {
        start_row(csv, "tail", listing, range, command);
        end_with_bytes(csv, range, command, tail);
    }
}

GBytes *lut_export_csv(const LutProject *project, const LutBuildOptions *options, LutReport *report)
{
    g_autoptr(LutListing) listing = lut_listing_new(project);
    g_autofree char *source = g_strconcat("sha256:", listing->hash, NULL);
    GString *csv = g_string_new(HEADER);
    append_fact(csv, "name", listing->name);
    append_fact(csv, "panel", project->panel->info.id);
    append_fact(csv, "mode", lut_mode_names[project->mode]);
    append_fact(csv, "source", source);
    for (guint i = 0; i < listing->n_ranges; i++) {
        const LutListingRange *range = &listing->ranges[i];
        for (guint j = 0; j < range->commands->len; j++) {
            const LutCommand *command = range->commands->pdata[j];
            LutTableId id = lut_listing_table(listing, command);
            if (id != LUT_TABLE_NONE) {
                append_table(csv, listing, range, command, id);
                continue;
            }
            start_row(csv, "command", listing, range, command);
            end_with_bytes(csv, range, command, 0);
        }
    }
    return g_string_free_to_bytes(csv);
}
