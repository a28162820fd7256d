#include "formats/lut-otp-codec.h"

#include <string.h>

#include "lib/lut-waveform.h"
#include "lib/lut-words.h"

#define COVERED "other keys of the project decide every bit there"

/* Lays @cells over the bits of @bytes that are not set in @named, which may be NULL. */
static void overlay(guint8 *bytes, const guint8 *named, const LutCell *cells, guint size)
{
    for (guint at = 0; at < size; at++) {
        guint8 mask = named != NULL ? named[at] : 0;
        if (cells[at] != 0)
            bytes[at] = (bytes[at] & mask) | (cells[at] & ~mask);
    }
}

static const LutRangeTemplate *template_for(const LutOtpMap *map, gint up_to_c)
{
    for (guint i = 0; i < map->n_templates; i++)
        if (up_to_c <= map->templates[i].up_to_c || i + 1 == map->n_templates)
            return &map->templates[i];
    return NULL;
}

void lut_otp_range_encode(const LutProject *project, const LutSegment *segment, gint up_to_c,
                          guint8 *bytes)
{
    const LutController *controller = project->panel->controller;
    const LutOtpMap *map = controller->map;
    const LutRangeLayout *layout = &map->layouts[project->mode];
    if (segment->raw_size > 0) {
        memcpy(bytes, segment->raw, map->range_size);
        return;
    }
    const LutRangeTemplate *factory = template_for(map, up_to_c);
    memset(bytes, LUT_OTP_BLANK, map->range_size);
    overlay(bytes, NULL, layout->fill, map->range_size);
    if (factory != NULL)
        overlay(bytes, NULL, factory->bytes, map->range_size);
    overlay(bytes, NULL, segment->otp_bytes, map->range_size);

    LutRegisters registers;
    lut_project_registers(project, segment, LUT_SOURCE_OTP, &registers);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        lut_bits_set(&layout->settings[id], bytes,
                     lut_registers_get(&registers, controller->settings[id].field));
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (layout->tables[id] >= 0)
            lut_table_encode(&segment->tables[id], controller->codec, layout->n_stages,
                             bytes + layout->tables[id]);
}

void lut_otp_range_decode(const LutController *controller, LutMode mode, const guint8 *bytes,
                          LutSegment *segment)
{
    const LutRangeLayout *layout = &controller->map->layouts[mode];
    lut_segment_init(segment);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (layout->settings[id].n_slices > 0)
            lut_segment_set_code(segment, controller, id,
                                 lut_bits_get(&layout->settings[id], bytes));
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (layout->tables[id] >= 0)
            lut_table_decode(&segment->tables[id], controller->codec, layout->n_stages,
                             bytes + layout->tables[id]);
}

typedef struct {
    const LutProject *project;
    const LutOtpMap *map;
    guint8 *bytes;
    guint8 *guessed;
    guint8 named[LUT_MAX_BANK_SIZE]; /* the bits that a key of the project decides */
} Bank;

static void put(Bank *bank, guint at, guint8 byte, guint8 mask)
{
    bank->bytes[at] = byte;
    bank->named[at] = mask;
}

static void put_version(Bank *bank)
{
    LutSpan span = bank->map->version;
    for (guint i = 0; i < span.size && bank->project->version != LUT_UNSET; i++)
        put(bank, span.at + (bank->map->version_high_first ? span.size - 1 - i : i),
            bank->project->version >> 8 * i, 0xFF);
}

static void put_defaults(Bank *bank)
{
    const LutOtpMap *map = bank->map;
    if (map->defaults.size == 0 || bank->project->no_defaults)
        return;
    LutRegisters registers, named;
    lut_project_registers(bank->project, NULL, LUT_SOURCE_OTP, &registers);
    /* No key chooses the stored source, so a dump that selects another one can keep it. */
    memset(&named, 0xFF, sizeof(named));
    lut_registers_set(&named, bank->project->panel->controller->source_field, 0);
    put(bank, map->defaults.at, map->default_key, 0xFF);
    for (guint i = 1; i < map->defaults.size; i++)
        put(bank, map->defaults.at + i, lut_registers_get(&registers, &map->default_fields[i - 1]),
            lut_registers_get(&named, &map->default_fields[i - 1]));
}

static void put_border(Bank *bank)
{
    const LutStageCodec *codec = bank->project->panel->controller->codec;
    LutSpan span = bank->map->border;
    guint n_stages = span.size / codec->size;
    lut_table_encode(&bank->project->border, codec, n_stages, bank->bytes + span.at);
    memset(bank->named + span.at, 0xFF, n_stages * codec->size);
}

static gint upper_bound(const LutProject *project, guint index)
{
    return index + 1 < project->segments->len ? lut_project_segment(project, index)->up_to_c
                                              : LUT_LAST_BOUNDARY;
}

/* The block of @range, with @segment in it, for the temperatures of segment @index. */
static void put_range(Bank *bank, guint range, const LutSegment *segment, guint index)
{
    LutSpan span = lut_otp_map_range(bank->map, range);
    lut_otp_range_encode(bank->project, segment, upper_bound(bank->project, index),
                         bank->bytes + span.at);
    memset(bank->named + span.at, 0xFF, span.size);
    if (segment->raw_size > 0)
        memset(bank->guessed + span.at, 0, span.size);
}

static void put_bank(Bank *bank)
{
    const LutProject *project = bank->project;
    const LutOtpMap *map = bank->map;
    memset(bank->guessed, map->basis == LUT_BASIS_ASSUMED, map->bank_size);
    put(bank, 0, map->check_code, 0xFF);
    put_version(bank);
    put_defaults(bank);
    put_border(bank);
    for (guint i = 0; i < project->segments->len; i++) {
        if (i < map->boundaries.size)
            put(bank, map->boundaries.at + i, (guint8)upper_bound(project, i), 0xFF);
        put_range(bank, i, lut_project_segment(project, i), i);
    }
    for (guint i = 0; i < project->backups->len; i++) {
        const LutBackup *backup = lut_project_backup(project, i);
        put_range(bank, lut_otp_map_backup(map, backup->slot)->range, &backup->segment,
                  backup->replaces);
    }
    overlay(bank->bytes, bank->named, project->otp_bytes, map->bank_size);
}

/* Warns of the first of @cells that can have no effect, since @taken has all of its bits. */
static void check_cells(const LutCell *cells, const guint8 *taken, guint size, const char *parent,
                        const char *why, LutReport *report)
{
    guint count = 0, first = 0;
    for (guint at = size; at-- > 0;) {
        if (cells[at] != 0 && taken[at] == 0xFF) {
            first = at;
            count++;
        }
    }
    g_autofree char *path = g_strconcat(parent, *parent != '\0' ? "." : "", "otp_bytes", NULL);
    if (count > 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "ignored-bytes", path,
                       "%u byte%s, from offset %03X, will not be written: %s", count,
                       lut_plural(count), first, why);
}

/* Says so where a segment asks for something that the range has no known place for. */
static void check_block_is_stored(const LutProject *project, guint index, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    const LutRangeLayout *layout = &controller->map->layouts[project->mode];
    g_autofree char *path = NULL;
    const LutSegment *segment = lut_project_block(project, index, &path);
    if (segment->raw_size > 0)
        return;
    if (!layout->present) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "no-layout", path,
                       "the profile of the %s has no OTP layout for %s mode", controller->info.name,
                       lut_mode_names[project->mode]);
        return;
    }
    g_autoptr(GString) lost = g_string_new(NULL);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        if (segment->values[id] != LUT_UNSET && layout->settings[id].n_slices == 0 &&
            (id < LUT_FIRST_OPTION || segment->values[id] != 0))
            g_string_append_printf(lost, "%s%s", lost->len > 0 ? ", " : "", lut_setting_names[id]);
    if (lost->len > 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "not-stored", path,
                       "this OTP map has no known place for %s: the project's values apply only "
                       "from registers",
                       lost->str);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (segment->tables[id].n_stages > layout->n_stages)
            lut_report_add(report, LUT_SEVERITY_ERROR, "too-many-stages", path,
                           "%s has %u stages, but this OTP map holds %u", lut_table_names[id],
                           segment->tables[id].n_stages, layout->n_stages);
    guint8 named[LUT_MAX_RANGE_SIZE];
    lut_range_layout_named(layout, controller->codec, named);
    check_cells(segment->otp_bytes, named, controller->map->range_size, path, COVERED, report);
}

static gboolean check_fits(const LutProject *project, guint bank, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    guint before = lut_report_n_errors(report);
    if (controller->map == NULL)
        lut_finding_set_fix(lut_report_add(report, LUT_SEVERITY_ERROR, "no-layout", "panel",
                                           "the OTP map of the %s is unknown, so no image can be "
                                           "built from a project",
                                           controller->info.name),
                            "read, burn and verify the vendor's raw image");
    else if (bank >= controller->map->n_banks)
        lut_report_add(report, LUT_SEVERITY_ERROR, "no-bank", NULL, "the %s has no bank %u",
                       controller->info.name, bank);
    else
        for (guint i = 0; i < lut_project_n_blocks(project); i++)
            check_block_is_stored(project, i, report);
    return lut_report_n_errors(report) == before;
}

LutImage *lut_project_to_image(const LutProject *project, guint bank, LutReport *report)
{
    if (!check_fits(project, bank, report))
        return NULL;
    const LutOtpMap *map = project->panel->controller->map;
    LutImage *image = lut_image_new(project->panel->controller);
    guint base = bank * map->bank_size;
    image->built = TRUE;
    Bank target = {project, map, image->bytes + base, image->guessed + base};
    put_bank(&target);
    guint8 makers[LUT_MAX_BANK_SIZE] = {0};
    for (guint at = 0; at < map->bank_size; at++)
        if (lut_otp_map_is_maker(map, base + at))
            makers[at] = target.bytes[at] = LUT_OTP_BLANK;

    check_cells(project->otp_bytes, target.named, map->bank_size, "", COVERED, report);
    check_cells(project->otp_bytes, makers, map->bank_size, "", "that is the maker's area", report);
    if (map->border.size == 0 && lut_table_n_live(&project->border) > 0)
        lut_report_add(report, LUT_SEVERITY_WARNING, "not-stored", "border",
                       "the border has no known place in this OTP map, so it applies only from "
                       "registers");
    return image;
}
