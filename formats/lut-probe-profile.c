#include "formats/lut-probe-profile.h"

#include "formats/lut-cells.h"
#include "formats/lut-decompile.h"
#include "formats/lut-json.h"

typedef struct {
    const LutProbe *probe;
    const LutController *controller;
    const LutOtpMap *old;  /* the map so far, or NULL */
    const cJSON *old_json; /* the same */
    cJSON *map, *assumed;
    LutMode mode;
    guint n_banks, bank_size, first_bank;
    guint bank;             /* the one that is carried over from */
    gboolean keeps_outline; /* the old map's count of ranges, and what rests on it */
    LutSpan boundaries, ranges;
    guint range_size;
} Writer;

G_GNUC_PRINTF(2, 3) static void assume(const Writer *w, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    cJSON_AddItemToArray(w->assumed, cJSON_CreateString(text));
}

static cJSON *add_place(cJSON *parent, const char *key, guint at, guint size)
{
    g_autofree char *text = g_strdup_printf("%03X", at);
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    cJSON_AddStringToObject(object, "at", text);
    cJSON_AddNumberToObject(object, "size", size);
    return object;
}

static void keep(const Writer *w, const char *key)
{
    const cJSON *node = lut_json_get(w->old_json, key);
    if (node != NULL)
        cJSON_AddItemToObject(w->map, key, cJSON_Duplicate(node, TRUE));
}

static gboolean is_confirmed(const Writer *w, LutProbeFact fact)
{
    return w->probe->verdicts[fact] == LUT_PROBE_CONFIRMED;
}

static gboolean is_free(const Writer *w, LutSpan span)
{
    const LutSpan taken[] = {w->boundaries, w->ranges, {w->bank_size, LUT_MAX_OTP_SIZE}};
    for (guint i = 0; i < G_N_ELEMENTS(taken); i++)
        if (span.at < taken[i].at + taken[i].size && taken[i].at < span.at + span.size)
            return FALSE;
    return TRUE;
}

static void plan_banks(Writer *w)
{
    const LutProbe *probe = w->probe;
    gboolean as_before = w->old != NULL && probe->verdicts[LUT_PROBE_BANKS] != LUT_PROBE_REFUTED;
    /* Only blank space can be a bank that the dump does not use. */
    if (as_before && w->old->n_banks > probe->n_banks)
        as_before = lut_otp_bank_is_blank(w->old, probe->bytes, 1);
    w->n_banks = as_before ? w->old->n_banks : probe->n_banks;
    w->bank_size = as_before ? w->old->bank_size : probe->bank_size;
    w->first_bank = as_before ? w->old->first_bank : 0;
    w->bank = probe->n_ranges[0] == 0;
    for (guint i = probe->n_banks; i-- > 0;) {
        guint bank = (w->first_bank + i) % probe->n_banks;
        if (probe->n_ranges[bank] > 0 && probe->bytes[bank * w->bank_size] == LUT_PROBE_CHECK_CODE)
            w->bank = bank;
    }
    if (w->n_banks > probe->n_banks)
        assume(w, "there is a second bank at %03X, which the dump does not use", w->bank_size);
    if (w->n_banks > 1)
        assume(w, "the chip tries bank %u first", w->first_bank);
}

/* With one range there is no stride, so the range takes every programmed byte after its tables. */
static guint lone_range_size(const Writer *w)
{
    const LutProbe *probe = w->probe;
    const guint8 *bank = probe->bytes + w->bank * w->bank_size;
    guint end = probe->grid.first + lut_grid_extent(&probe->grid);
    while (end < MIN(w->bank_size, probe->ranges_at + LUT_MAX_RANGE_SIZE) &&
           bank[end] != LUT_OTP_BLANK)
        end++;
    return end - probe->ranges_at;
}

/* Unused ranges are blank, so only the old map can vouch for them, and only if it has held up. */
static void plan_ranges(Writer *w)
{
    const LutProbe *probe = w->probe;
    guint count = probe->grid.n_ranges;
    w->range_size = probe->grid.stride > 0 ? probe->grid.stride : lone_range_size(w);
    w->boundaries = probe->boundaries;
    if (probe->confidence[LUT_PROBE_BOUNDARIES] == LUT_CONFIDENCE_NONE && w->old != NULL)
        w->boundaries = (LutSpan){w->old->boundaries.at, count};
    w->keeps_outline = is_confirmed(w, LUT_PROBE_STRIDE) && is_confirmed(w, LUT_PROBE_RANGES) &&
                       is_confirmed(w, LUT_PROBE_BOUNDARIES) && w->bank_size == w->old->bank_size &&
                       (is_confirmed(w, LUT_PROBE_TABLES) || w->old->n_backups > 0);
    if (w->keeps_outline) {
        if (w->old->n_ranges > count)
            assume(w, "there are %u ranges, of which the dump uses %u", w->old->n_ranges, count);
        count = w->old->n_ranges;
        w->boundaries = w->old->boundaries;
    } else {
        assume(w, "there are no more ranges than the %u that the dump uses", count);
    }
    w->ranges = (LutSpan){probe->ranges_at, count * w->range_size};
    /* The blank end of the last range may be what precedes each header. */
    if (w->ranges.at + w->ranges.size > w->bank_size && w->ranges.size < w->bank_size)
        w->ranges.at = w->bank_size - w->ranges.size;
}

static cJSON *template_bytes(const Writer *w, guint range)
{
    const LutGrid *grid = &w->probe->grid;
    const guint8 *bank = w->probe->bytes + w->bank * w->bank_size;
    LutCell cells[LUT_MAX_RANGE_SIZE] = {0};
    for (guint at = 0; at < w->range_size; at++) {
        guint8 byte = bank[w->ranges.at + range * w->range_size + at];
        gboolean in_table = FALSE;
        for (guint i = 0; i < grid->n_tables; i++)
            in_table |= lut_span_contains(
                (LutSpan){grid->first + grid->offsets[i], grid->n_stages * LUT_PROBE_STAGE_SIZE},
                w->ranges.at + at);
        if (!in_table && byte != LUT_OTP_BLANK)
            cells[at] = LUT_CELL_SET | byte;
    }
    g_autoptr(GPtrArray) members = lut_cells_to_members(cells, w->range_size);
    g_ptr_array_add(members, NULL);
    g_autofree char *inside = g_strjoinv(",", (char **)members->pdata);
    g_autofree char *text = g_strdup_printf("{%s}", inside);
    return cJSON_Parse(text);
}

static void add_templates(const Writer *w, cJSON *ranges)
{
    gboolean bounded = w->probe->confidence[LUT_PROBE_BOUNDARIES] != LUT_CONFIDENCE_NONE;
    guint count = bounded ? w->probe->n_ranges[w->bank] : 1;
    cJSON *list = cJSON_AddArrayToObject(ranges, "templates");
    for (guint range = 0; range < count; range++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddItemToArray(list, item);
        if (range + 1 < count)
            cJSON_AddNumberToObject(item, "up_to_c", lut_probe_boundary(w->probe, w->bank, range));
        cJSON_AddItemToObject(item, "bytes", template_bytes(w, range));
    }
    assume(w, "the bytes of a range outside its LUTs, which set the voltages and frame rate, suit "
              "a new waveform: their meaning is unproven, so a segment takes those of the factory "
              "range that holds its up_to_c");
}

static void add_layout(const Writer *w, cJSON *ranges)
{
    const LutGrid *grid = &w->probe->grid;
    cJSON *layout = cJSON_AddObjectToObject(cJSON_AddObjectToObject(ranges, "layouts"),
                                            lut_mode_names[w->mode]);
    cJSON *tables = cJSON_AddObjectToObject(layout, "tables");
    g_autoptr(GString) order = g_string_new(NULL);
    cJSON_AddNumberToObject(layout, "stages", grid->n_stages);
    for (guint id = 0, i = 0; id < LUT_TABLE_BORDER; id++) {
        if (w->controller->modes[w->mode].tables[id] == NULL)
            continue;
        cJSON_AddNumberToObject(tables, lut_table_names[id],
                                grid->first + grid->offsets[i++] - w->ranges.at);
        g_string_append_printf(order, " %s", lut_table_names[id]);
    }
    assume(w, "%u LUTs mean %s mode, and they lie in the order of their commands:%s",
           grid->n_tables, lut_mode_names[w->mode], order->str);
}

static void add_found_map(Writer *w)
{
    cJSON_AddNumberToObject(w->map, "banks", w->n_banks);
    cJSON_AddNumberToObject(w->map, "bank_size", w->bank_size);
    cJSON_AddNumberToObject(w->map, "first_bank", w->first_bank);
    cJSON_AddStringToObject(w->map, "check_code", "A5");
    if (w->old != NULL && is_free(w, w->old->version))
        keep(w, "version");
    add_place(w->map, "boundaries", w->boundaries.at, w->boundaries.size);
    cJSON *ranges = add_place(w->map, "ranges", w->ranges.at, w->range_size);
    cJSON_AddNumberToObject(ranges, "count", (guint)(w->ranges.size / w->range_size));
    add_layout(w, ranges);
    add_templates(w, ranges);
    if (w->keeps_outline) {
        keep(w, "areas");
        keep(w, "backups");
    }
    if (w->keeps_outline || lut_probe_verdict(w->probe) == LUT_PROBE_CONFIRMED)
        keep(w, "maker");
    assume(w, "the bank's other bytes, such as register defaults, may stay blank; a decompiled "
              "project keeps them all, and so may copy bytes that belong to one panel");
}

static gboolean choose_mode(Writer *w, LutReport *report)
{
    for (w->mode = 0; w->mode < LUT_N_MODES; w->mode++)
        if (w->probe->mode >= 0
                ? (gint)w->mode == w->probe->mode
                : lut_controller_n_tables(w->controller, w->mode) == w->probe->grid.n_tables)
            return TRUE;
    lut_report_add(report, LUT_SEVERITY_ERROR, "wrong-controller", NULL,
                   "no profile can be written: the dump has %u LUTs in a range, and no known mode "
                   "of the %s has",
                   w->probe->grid.n_tables, w->controller->info.name);
    return FALSE;
}

static gboolean make_map(Writer *w, LutReport *report)
{
    if (!choose_mode(w, report))
        return FALSE;
    plan_banks(w);
    plan_ranges(w);
    if (w->range_size > LUT_MAX_RANGE_SIZE || w->ranges.at + w->ranges.size > w->bank_size) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "no-layout", NULL,
                       "no profile can be written: ranges of %u bytes from %03X do not fit a map",
                       w->range_size, w->ranges.at);
        return FALSE;
    }
    add_found_map(w);
    return TRUE;
}

/* Warns of each fact that burning relies on and that was not found. */
static LutBasis basis_of(const LutProbe *probe, LutReport *report)
{
    static const LutProbeFact needed[] = {LUT_PROBE_CHECK, LUT_PROBE_BOUNDARIES, LUT_PROBE_TABLES};
    LutBasis basis = LUT_BASIS_DUMP;
    for (guint i = 0; i < G_N_ELEMENTS(needed); i++) {
        if (probe->confidence[needed[i]] == LUT_CONFIDENCE_HIGH)
            continue;
        basis = LUT_BASIS_ASSUMED;
        lut_finding_set_fix(
            lut_report_add(report, LUT_SEVERITY_WARNING, "assumed-layout", NULL,
                           "the profile stays assumed and does not unlock burning: the confidence "
                           "in its %s is %s",
                           lut_probe_fact_names[needed[i]],
                           lut_confidence_names[probe->confidence[needed[i]]]),
            "probe another panel's dump, or fill the map in from the controller's datasheet");
    }
    return basis;
}

/* Loads @text over the profiles so far, as a later run will, and reads the dump with it. */
static gboolean try_profile(const char *text, const Writer *w, const LutPanel *panel,
                            LutProfiles *profiles, LutBasis basis, LutReport *report)
{
    g_autoptr(LutProfiles) trial = lut_profiles_new();
    g_autoptr(LutReport) scratch = lut_report_new();
    g_autoptr(GBytes) dump = g_bytes_new_static(w->probe->bytes, w->probe->size);
    g_autofree char *controller_text = lut_profiles_to_json(profiles, &w->controller->info);
    g_autofree char *panel_text = lut_profiles_to_json(profiles, &panel->info);
    lut_profiles_add_text(trial, "controller", controller_text, scratch);
    lut_profiles_add_text(trial, "panel", panel_text, scratch);
    lut_profiles_add_text(trial, "the new profile", text, scratch);
    const LutPanel *probed = lut_profiles_panel(trial, panel->info.id, scratch);
    G_GNUC_UNUSED g_autoptr(LutProject) project = probed != NULL && basis == LUT_BASIS_DUMP
                                                      ? lut_decompile(dump, probed, NULL, scratch)
                                                      : NULL;
    g_autoptr(GError) error = NULL;
    if (lut_report_check(scratch, &error))
        return TRUE;
    lut_report_add(report, LUT_SEVERITY_ERROR, "no-layout", NULL,
                   "no profile can be written, since it would not read this dump: %s",
                   error->message);
    return FALSE;
}

static char *profile_text(const Writer *w, LutBasis basis)
{
    g_autofree char *hash =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, w->probe->bytes, w->probe->size);
    g_autofree char *source = g_strdup_printf("lutc probe of the dump with SHA-256 %s", hash);
    g_autoptr(cJSON) root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", LUT_PROFILE_FORMAT);
    cJSON_AddStringToObject(root, "kind", "controller");
    cJSON_AddStringToObject(root, "id", w->controller->info.id);
    cJSON_AddStringToObject(root, "extends", w->controller->info.id);
    cJSON *map = cJSON_AddObjectToObject(root, "otp_map"), *item;
    cJSON_AddStringToObject(map, "basis", lut_basis_names[basis]);
    cJSON_AddStringToObject(map, "source", source);
    cJSON_ArrayForEach (item, w->map)
        if (lut_json_get(map, item->string) == NULL)
            cJSON_AddItemToObject(map, item->string, cJSON_Duplicate(item, TRUE));
    char *printed = cJSON_Print(root);
    char *text = g_strconcat(printed, "\n", NULL);
    cJSON_free(printed);
    return text;
}

char *lut_probe_to_profile(const LutProbe *probe, const LutPanel *panel, LutProfiles *profiles,
                           LutBasis *basis, LutReport *report)
{
    const LutController *controller = panel->controller;
    if (probe->size != controller->programming.size) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "wrong-size", NULL,
                       "no profile can be written: the dump has %u bytes and the OTP of the %s has "
                       "%u, so it is truncated, shifted by a dummy byte or of the wrong controller",
                       probe->size, controller->info.name, controller->programming.size);
        return NULL;
    }
    g_autofree char *old_text = lut_profiles_to_json(profiles, &controller->info);
    g_autoptr(cJSON) old = cJSON_Parse(old_text);
    Writer w = {probe, controller, controller->map, lut_json_get(old, "otp_map")};
    /* A map with a source of its own knows more than a dump can show, so it stays whole. */
    gboolean stays = lut_probe_verdict(probe) == LUT_PROBE_CONFIRMED &&
                     controller->map->basis != LUT_BASIS_ASSUMED;
    g_autoptr(cJSON) map = stays ? cJSON_Duplicate(w.old_json, TRUE) : cJSON_CreateObject();
    w.map = map;
    w.assumed = stays ? NULL : cJSON_AddArrayToObject(map, "assumed");
    if (!stays && !make_map(&w, report))
        return NULL;
    *basis = stays ? LUT_BASIS_DUMP : basis_of(probe, report);
    g_autofree char *text = profile_text(&w, *basis);
    return try_profile(text, &w, panel, profiles, *basis, report) ? g_steal_pointer(&text) : NULL;
}
