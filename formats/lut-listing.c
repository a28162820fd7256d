#include "formats/lut-listing.h"

#include "formats/lut-project-commands.h"
#include "formats/lut-project-file.h"

/* Control and format characters go, which covers those that reorder text on screen. */
static char *one_line(const char *text)
{
    GString *line = g_string_new(NULL);
    for (guint n = 0; *text != '\0' && n < LUT_LISTING_MAX_NAME; n++) {
        gunichar c = g_utf8_get_char(text);
        g_string_append_unichar(line, g_unichar_isprint(c) && !g_unichar_isspace(c) ? c : ' ');
        text = g_utf8_next_char(text);
    }
    return g_string_free(line, FALSE);
}

static void range_init(LutListingRange *self, const LutProject *project, guint index)
{
    const LutSegment *own = lut_project_segment(project, index);
    const LutSegment *segment =
        lut_project_segment_at(project, own->up_to_c != LUT_UNSET ? own->up_to_c : G_MAXINT);
    LutSource source = lut_project_natural_source(project, segment);
    g_autofree char *title = lut_project_block_title(project, index);
    self->index = index;
    self->up_to_c = own->up_to_c;
    self->title = g_strconcat(title, segment != own ? " (its backup)" : "", NULL);
    self->commands = lut_project_to_commands(project, segment, source);
    self->has_tables = source == LUT_SOURCE_REGISTERS;
    lut_project_waveform(project, segment, &self->waveform);
    self->timing = self->has_tables ? lut_waveform_format_time(&self->waveform)
                                    : g_strdup("runs the waveform in OTP");
}

LutListing *lut_listing_new(const LutProject *project)
{
    g_autofree char *json = lut_project_to_json(project);
    LutListing *self = g_new0(LutListing, 1);
    self->project = project;
    self->name = one_line(project->name);
    self->hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, json, -1);
    self->n_ranges = project->segments->len;
    self->ranges = g_new0(LutListingRange, self->n_ranges);
    for (guint i = 0; i < self->n_ranges; i++)
        range_init(&self->ranges[i], project, i);
    return self;
}

void lut_listing_free(LutListing *self)
{
    for (guint i = 0; i < self->n_ranges; i++) {
        g_free(self->ranges[i].title);
        g_free(self->ranges[i].timing);
        g_ptr_array_unref(self->ranges[i].commands);
    }
    g_free(self->ranges);
    g_free(self->name);
    g_free(self->hash);
    g_free(self);
}

const LutListingRange *lut_listing_range_at(const LutListing *self, gint celsius, LutReport *report)
{
    const LutListingRange *range = &self->ranges[lut_project_index_at(self->project, celsius)];
    const LutController *controller = self->project->panel->controller;
    if (range->has_tables)
        return range;
    g_autofree char *path = g_strdup_printf("segments[%u]", range->index);
    if (controller->codec == NULL)
        lut_report_add(report, LUT_SEVERITY_ERROR, "no-luts", "panel",
                       "the %s takes no LUTs, so there are none to show", controller->info.name);
    else
        lut_report_add(report, LUT_SEVERITY_ERROR, "no-luts", path,
                       "the segment for %d C is a raw block, whose LUTs are not known", celsius);
    return NULL;
}

LutTableId lut_listing_table(const LutListing *self, const LutCommand *command)
{
    return lut_controller_table_of(self->project->panel->controller, self->project->mode,
                                   command->opcode);
}

char *lut_listing_label(const LutListing *self, const LutCommand *command)
{
    LutTableId id = lut_listing_table(self, command);
    if (id != LUT_TABLE_NONE)
        return g_strdup(lut_table_names[id]);
    const LutRegister *reg =
        lut_controller_opcode(self->project->panel->controller, command->opcode);
    return g_strcanon(g_strdup(reg->name), G_CSET_a_2_z G_CSET_DIGITS, '_');
}

char *lut_listing_table_name(const LutListing *self, const LutListingRange *range,
                             const LutCommand *command)
{
    return g_strdup_printf("s%u_lut_%02x_%s", range->index, command->opcode,
                           lut_table_names[lut_listing_table(self, command)]);
}

char *lut_listing_settings(const LutListingRange *range, const LutCommand *command)
{
    const LutWaveform *waveform = &range->waveform;
    GString *text = g_string_new(NULL);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++) {
        const LutField *field = waveform->controller->settings[id].field;
        if (field == NULL || field->opcode != command->opcode ||
            (id >= LUT_FIRST_OPTION && waveform->values[id] == 0))
            continue;
        g_autofree char *value = lut_setting_format(id, waveform->values[id]);
        g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : "",
                               id == LUT_SETTING_RATE ? "rate" : lut_setting_names[id], value);
    }
    return g_string_free(text, FALSE);
}

char *lut_listing_remark(const LutListing *self, const LutListingRange *range,
                         const LutCommand *command)
{
    g_autofree char *label = lut_listing_label(self, command);
    g_autofree char *settings = lut_listing_settings(range, command);
    return g_strconcat(label, *settings != '\0' ? ": " : "", settings, NULL);
}

static void append_comment(GString *text, const char *prefix, char *line)
{
    g_string_append(text, prefix);
    for (const char *c = line; *c != '\0'; c++) {
        g_string_append_c(text, *c);
        /* A space breaks up comment marks and trigraphs. */
        if (g_str_has_prefix(c, "*/") || g_str_has_prefix(c, "/*") || g_str_has_prefix(c, "??"))
            g_string_append_c(text, ' ');
    }
    g_string_append_c(text, '\n');
    g_free(line);
}

void lut_listing_append_header(const LutListing *self, GString *text, const char *prefix)
{
    const LutPanel *panel = self->project->panel;
    g_autofree char *id = one_line(panel->info.id);
    g_autofree char *chip = one_line(panel->controller->info.name);
    g_string_append_printf(text, "%sGenerated by lutc. Change the project, not this file.\n",
                           prefix);
    /* The name comes after the second line, where Python no longer looks for an encoding. */
    g_string_append_printf(text, "%sSource: sha256:%s\n", prefix, self->hash);
    append_comment(text, prefix, g_strdup_printf("Project: \"%s\"", self->name));
    append_comment(
        text, prefix,
        g_strdup_printf("Panel: %s (%s), %s mode", id, chip, lut_mode_names[self->project->mode]));
}

void lut_listing_append_bytes(GString *text, const guint8 *data, gsize size)
{
    for (gsize i = 0; i < size; i++)
        g_string_append_printf(text, "%s0x%02X", i > 0 ? ", " : "", data[i]);
}

void lut_listing_append_table(const LutListing *self, GString *text, const LutCommand *command,
                              const char *open, const char *close)
{
    const LutController *controller = self->project->panel->controller;
    const char *letters =
        lut_controller_level_letters(controller, lut_listing_table(self, command));
    for (gsize at = 0; at < command->size; at += controller->codec->size) {
        gsize size = MIN(controller->codec->size, command->size - at);
        LutStage stage = {0};
        if (size == controller->codec->size)
            controller->codec->decode(command->data + at, &stage);
        g_string_append(text, "    ");
        lut_listing_append_bytes(text, command->data + at, size);
        g_string_append_c(text, ',');
        if (lut_stage_frames(&stage) > 0) {
            g_string_append(text, open);
            for (guint phase = 0; phase < LUT_N_PHASES; phase++)
                g_string_append_c(text, letters[stage.levels[phase]]);
            g_string_append(text, close);
        }
        g_string_append_c(text, '\n');
    }
}
