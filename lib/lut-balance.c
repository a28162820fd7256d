#include "lib/lut-balance.h"

#include "lib/lut-drive.h"
#include "lib/lut-phases.h"

/* Sums of rails repeat well within this many frames: 15 V is 75 steps of 0.2 V. */
#define SEARCH_FRAMES 255

/* Frames to add at each level. */
typedef struct {
    gint64 frames[4];
    gint64 total;
} Pulses;

guint lut_balance_rules(const LutWaveform *waveform, LutBalanceRule rules[LUT_BALANCE_MAX_RULES])
{
    guint n = 0;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++)
        if (lut_drive_is_static(waveform, id))
            rules[n++] = (LutBalanceRule){id, LUT_TABLE_NONE};
    LutBalanceRule loop = {lut_drive_table(waveform, LUT_COLOR_BLACK, LUT_COLOR_WHITE),
                           lut_drive_table(waveform, LUT_COLOR_WHITE, LUT_COLOR_BLACK)};
    /* In bwr mode every table is static, which leaves nothing to say about loops. */
    if (waveform->mode == LUT_MODE_BW && loop.table != LUT_TABLE_NONE &&
        loop.partner != LUT_TABLE_NONE)
        rules[n++] = loop;
    return n;
}

gint64 lut_balance_excess(const LutWaveform *waveform, LutBalanceRule rule)
{
    return lut_drive_net(waveform, rule.table).mv_frames +
           (rule.partner != LUT_TABLE_NONE ? lut_drive_net(waveform, rule.partner).mv_frames : 0);
}

static gboolean uses_vdhr(const LutWaveform *waveform, LutTableId id)
{
    LutDriveIter iter;
    LutRun run;
    lut_drive_iter_init(&iter, waveform, id);
    while (lut_drive_iter_next(&iter, &run))
        if (run.vdhr)
            return TRUE;
    return FALSE;
}

/* The fewest frames of VDH and VDL that make @wanted; a total of -1 if there are none. */
static Pulses solve_two(gint64 wanted, gint high, gint low)
{
    LutLevel along = wanted > 0 ? LUT_LEVEL_HIGH : LUT_LEVEL_LOW;
    LutLevel other = wanted > 0 ? LUT_LEVEL_LOW : LUT_LEVEL_HIGH;
    gint64 along_mv = ABS(wanted > 0 ? high : low), other_mv = ABS(wanted > 0 ? low : high);
    Pulses pulses = {.total = -1};
    for (gint64 back = 0; back <= SEARCH_FRAMES && pulses.total < 0 && along_mv > 0; back++) {
        gint64 forth = ABS(wanted) + back * other_mv;
        if (forth % along_mv != 0)
            continue;
        pulses.frames[along] = forth / along_mv;
        pulses.frames[other] = back;
        pulses.total = forth / along_mv + back;
    }
    return pulses;
}

/* VDHR comes into it only in a table that already has it, since it brings up colour. */
static gboolean solve(const LutWaveform *waveform, LutTableId id, gint64 wanted, Pulses *best,
                      GError **error)
{
    gint high = lut_drive_level_mv(waveform, id, 0, LUT_LEVEL_HIGH);
    gint low = lut_drive_level_mv(waveform, id, 0, LUT_LEVEL_LOW);
    gint64 extra = lut_drive_level_mv(waveform, id, 0, LUT_LEVEL_EXTRA);
    gint most = uses_vdhr(waveform, id) ? SEARCH_FRAMES : 0;
    *best = (Pulses){.total = G_MAXINT64};
    for (gint n = 0; n <= most; n++) {
        Pulses pulses = solve_two(wanted - n * extra, high, low);
        if (pulses.total < 0 || pulses.total + n >= best->total)
            continue;
        *best = pulses;
        best->frames[LUT_LEVEL_EXTRA] = n;
        best->total += n;
    }
    if (best->total < G_MAXINT)
        return TRUE;
    g_autofree char *high_text = lut_setting_format(LUT_SETTING_VDH, high);
    g_autofree char *low_text = lut_setting_format(LUT_SETTING_VDL, low);
    return lut_fail(error, LUT_ERROR_INPUT,
                    "no whole frames of %s and %s cancel the net drive of %s; change a voltage",
                    high_text, low_text, lut_table_names[id]);
}

/* What each table must gain, in millivolt-frames. A loop is closed in the table that overshoots,
 * or in both where they lean the same way: that is as little drive, in less time. */
static void share_out(const LutWaveform *waveform, const LutBalanceRule *rules, guint n_rules,
                      gint64 wanted[LUT_TABLE_BORDER])
{
    gboolean rails_match =
        (gint64)waveform->values[LUT_SETTING_VDH] + waveform->values[LUT_SETTING_VDL] == 0;
    for (guint i = 0; i < n_rules; i++) {
        LutTableId id = rules[i].table, partner = rules[i].partner;
        gint64 own = lut_drive_net(waveform, id).mv_frames + wanted[id], other = 0;
        if (partner != LUT_TABLE_NONE)
            other = lut_drive_net(waveform, partner).mv_frames + wanted[partner];
        if (rails_match && other != 0 && (own > 0) == (other > 0)) {
            wanted[id] -= own;
            wanted[partner] -= other;
        } else {
            wanted[ABS(own) >= ABS(other) ? id : partner] -= own + other;
        }
    }
}

static gboolean prepend(LutTable *table, const Pulses *pulses, guint frames,
                        const LutWaveform *waveform, LutTableId id, GError **error)
{
    static const LutLevel order[] = {LUT_LEVEL_EXTRA, LUT_LEVEL_HIGH, LUT_LEVEL_LOW};
    LutPhase phases[LUT_N_PHASES];
    guint n = 0;
    for (guint i = 0; i < G_N_ELEMENTS(order); i++)
        if (pulses->frames[order[i]] > 0)
            phases[n++] = (LutPhase){order[i], pulses->frames[order[i]]};
    phases[n++] = (LutPhase){LUT_LEVEL_GROUND, frames - pulses->total};

    LutTable grown = {0};
    gboolean complete = lut_phases_append(&grown, phases, n, 1);
    if (grown.n_stages > 1 && lut_phases_are_pinned(waveform))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "%s needs several new stages, and xon, chv or kwe refer to stages by "
                        "number; clear those options first",
                        lut_table_names[id]);
    complete = complete && lut_phases_copy(&grown, table, 0);
    *table = grown;
    return lut_phases_fit(table, complete, waveform, id, error);
}

static gboolean check_rails(const LutWaveform *waveform, GError **error)
{
    for (LutSettingId id = LUT_SETTING_VDH; id <= LUT_SETTING_VDL; id++)
        if (waveform->values[id] == LUT_UNSET)
            return lut_fail(error, LUT_ERROR_INPUT, "the code of %s has no defined value",
                            lut_setting_names[id]);
    return TRUE;
}

static gboolean add_pulses(LutSegment *segment, const LutWaveform *waveform,
                           const gint64 wanted[LUT_TABLE_BORDER], guint *frames, GError **error)
{
    Pulses pulses[LUT_TABLE_BORDER] = {0};
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (wanted[id] != 0 &&
            !(check_rails(waveform, error) && solve(waveform, id, wanted[id], &pulses[id], error)))
            return FALSE;
        *frames = MAX(*frames, pulses[id].total);
    }
    if (*frames == 0)
        return TRUE;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        LutTable *table = &segment->tables[id];
        if ((lut_table_n_live(table) > 0 || wanted[id] != 0) &&
            !prepend(table, &pulses[id], *frames, waveform, id, error))
            return FALSE;
    }
    lut_phases_shift_pins(segment, waveform);
    return TRUE;
}

gboolean lut_balance_apply(const LutProject *project, LutSegment *segment,
                           const LutBalanceRule *rules, guint n_rules, guint *added_frames,
                           GError **error)
{
    LutWaveform waveform;
    LutSegment result = *segment;
    gint64 wanted[LUT_TABLE_BORDER] = {0};
    guint frames = 0;
    lut_project_waveform(project, segment, &waveform);
    share_out(&waveform, rules, n_rules, wanted);
    if (!add_pulses(&result, &waveform, wanted, &frames, error))
        return FALSE;

    lut_project_waveform(project, &result, &waveform);
    for (guint i = 0; i < n_rules; i++)
        if (lut_balance_excess(&waveform, rules[i]) != 0)
            return lut_fail(error, LUT_ERROR_INPUT, "drive added at the start does not balance %s",
                            lut_table_names[rules[i].table]);
    *segment = result;
    if (added_frames != NULL)
        *added_frames = frames;
    return TRUE;
}

gboolean lut_balance_segment(const LutProject *project, LutSegment *segment, guint *added_frames,
                             GError **error)
{
    LutWaveform waveform;
    LutBalanceRule rules[LUT_BALANCE_MAX_RULES];
    lut_project_waveform(project, segment, &waveform);
    guint n_rules = segment->raw_size == 0 ? lut_balance_rules(&waveform, rules) : 0;
    return lut_balance_apply(project, segment, rules, n_rules, added_frames, error);
}

gboolean lut_balance_project(LutProject *project, guint *added_frames, GError **error)
{
    g_autoptr(LutProject) copy = lut_project_copy(project);
    for (guint i = 0; i < lut_project_n_blocks(copy); i++) {
        if (!lut_balance_segment(copy, lut_project_block(copy, i, NULL),
                                 added_frames != NULL ? &added_frames[i] : NULL, error)) {
            g_autofree char *title = lut_project_block_title(copy, i);
            g_prefix_error(error, "cannot balance %s: ", title);
            return FALSE;
        }
    }
    for (guint i = 0; i < lut_project_n_blocks(copy); i++)
        *lut_project_block(project, i, NULL) = *lut_project_block(copy, i, NULL);
    return TRUE;
}
