/* The findings that one segment gives by itself. */
#include "lib/lut-balance.h"
#include "lib/lut-drive.h"
#include "lib/lut-lint-private.h"
#include "lib/lut-words.h"

#define LONG_REFRESH_US (60 * G_USEC_PER_SEC)

typedef struct {
    LutWaveform waveform;
    const char *path;
    LutReport *report;
} Lint;

static char *table_key(LutTableId id)
{
    return g_strconcat("luts.", lut_table_names[id], NULL);
}

static void check_dead_stages(const LutTable *table, const char *path, LutReport *report)
{
    guint end = lut_table_n_live(table), first = end;
    while (first < table->n_stages && lut_stage_frames(&table->stages[first]) == 0)
        first++;
    if (first == table->n_stages)
        return;
    g_autofree char *place = g_strdup_printf("%s[%u]", path, first);
    if (first == end)
        lut_lint_add(report, "dead-stage", place, NULL,
                     "stage %u has frames but a repeat count of 0, which ends the LUT: neither it "
                     "nor a later stage runs",
                     first);
    else
        lut_lint_add(report, "dead-stage", place, NULL,
                     "stage %u never runs: stage %u has no frames, which ends the LUT", first, end);
}

void lut_lint_table(const LutController *controller, const LutTable *table, LutTableId id,
                    const char *path, LutReport *report)
{
    check_dead_stages(table, path, report);
    const char *effect = "it drives from VDHR throughout, and is also what blank OTP holds";
    if (controller->all_extra_stops)
        effect = "it stops the whole refresh at once";
    else if (lut_controller_level_letters(controller, id)[LUT_LEVEL_EXTRA] == 'F')
        effect = "it can leave the line floating after the refresh";
    for (guint i = 0; i < table->n_stages && i <= lut_table_n_live(table); i++) {
        if (!lut_stage_is_all_extra(&table->stages[i]))
            continue;
        g_autofree char *place = g_strdup_printf("%s[%u]", path, i);
        lut_lint_add(report, "level-ff", place, NULL, "the level byte of stage %u is FF: %s", i,
                     effect);
        return;
    }
}

static void check_static(const Lint *self, LutTableId id)
{
    LutNetDrive net = lut_drive_net(&self->waveform, id);
    if (net.mv_frames == 0)
        return;
    g_autofree char *key = table_key(id);
    g_autofree char *amount = lut_drive_format(&self->waveform, net);
    LutFinding *finding =
        lut_lint_add(self->report, "dc-static", self->path, key,
                     "a pixel that does not change gets a net drive of %s; it adds up on every "
                     "refresh and burns the image in",
                     amount);
    if (net.frames == 0)
        lut_finding_set_fix(finding, "its frames cancel but its voltages do not: make the rails "
                                     "equal, or let `lutc balance` add what is missing");
}

static void check_loop(const Lint *self, LutTableId to_white, LutTableId to_black)
{
    const LutWaveform *waveform = &self->waveform;
    LutNetDrive there = lut_drive_net(waveform, to_white), back = lut_drive_net(waveform, to_black);
    LutNetDrive sum = {there.mv_frames + back.mv_frames, there.frames + back.frames};
    if (sum.mv_frames == 0)
        return;
    g_autofree char *key =
        table_key(ABS(there.mv_frames) >= ABS(back.mv_frames) ? to_white : to_black);
    g_autofree char *amount = lut_drive_format(waveform, sum);
    lut_lint_add(self->report, "dc-loop", self->path, key,
                 "%s and %s do not cancel: every change and change back leaves %s",
                 lut_table_names[to_white], lut_table_names[to_black], amount);
}

static void check_balance(const Lint *self)
{
    LutBalanceRule rules[LUT_BALANCE_MAX_RULES];
    for (guint i = 0, n = lut_balance_rules(&self->waveform, rules); i < n; i++) {
        if (rules[i].partner == LUT_TABLE_NONE)
            check_static(self, rules[i].table);
        else
            check_loop(self, rules[i].table, rules[i].partner);
    }
}

static void check_unused(const Lint *self, LutTableId id)
{
    if (id == LUT_TABLE_VCOM || lut_table_n_live(&self->waveform.tables[id]) == 0 ||
        lut_drive_is_used(&self->waveform, id))
        return;
    g_autofree char *key = table_key(id);
    lut_lint_add(self->report, "unused-lut", self->path, key,
                 "with data polarity (DDX) %u%u, no pixel is driven by %s",
                 self->waveform.polarity >> 1, self->waveform.polarity & 1, lut_table_names[id]);
}

/* Points at the table whose length the fewest others share: the likely slip. */
static void check_lengths(const Lint *self)
{
    guint frames[LUT_TABLE_BORDER], n_tables = 0, fewest = G_MAXUINT;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        frames[id] = lut_table_frames(&self->waveform.tables[id]);
        n_tables += frames[id] > 0;
    }
    LutTableId odd = LUT_TABLE_NONE;
    g_autoptr(GString) list = g_string_new(NULL);
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (frames[id] == 0)
            continue;
        guint alike = 0;
        for (LutTableId other = 0; other < LUT_TABLE_BORDER; other++)
            alike += frames[other] == frames[id];
        if (alike < MIN(fewest, n_tables)) {
            fewest = alike;
            odd = id;
        }
        g_string_append_printf(list, "%s%s %u", list->len > 0 ? ", " : "", lut_table_names[id],
                               frames[id]);
    }
    if (odd == LUT_TABLE_NONE)
        return;
    g_autofree char *key = table_key(odd);
    lut_lint_add(self->report, "unequal-length", self->path, key,
                 "the LUTs differ in frames (%s), which is usually a slip; the longest sets the "
                 "refresh time",
                 list->str);
}

static void check_time(const Lint *self, guint max_ms)
{
    guint frames = lut_waveform_frames(&self->waveform);
    gint rate = self->waveform.values[LUT_SETTING_RATE];
    gint64 us = (gint64)lut_waveform_time_us(&self->waveform, frames);
    if (frames == 0)
        lut_lint_add(self->report, "empty-segment", self->path, NULL,
                     "no LUT has a frame that runs, so a refresh changes nothing");
    if (us > LONG_REFRESH_US)
        lut_lint_add(self->report, "long-refresh", self->path, NULL,
                     "a refresh takes %s s (%u frames), which is over a minute",
                     lut_milli(us / 1000).text, frames);
    if (max_ms == 0 || frames == 0)
        return;
    if (rate <= 0)
        lut_lint_add(self->report, "over-budget", self->path, NULL,
                     "the frame rate is undefined, so the budget of %u ms cannot be met", max_ms);
    else if (us > (gint64)max_ms * 1000)
        lut_lint_add(self->report, "over-budget", self->path, NULL,
                     "a refresh takes %s ms (%u frames), but the budget is %u ms (%" G_GINT64_FORMAT
                     " frames)",
                     lut_milli(us).text, frames, max_ms, (gint64)max_ms * rate / 1000000);
}

/* Returns whether the frame rate and the voltages that the waveform has are those asked for. */
static gboolean check_codes(const Lint *self, const LutSegment *segment)
{
    const LutWaveform *waveform = &self->waveform;
    gboolean as_asked = TRUE;
    for (LutSettingId id = 0; id < LUT_FIRST_OPTION; id++) {
        if (!lut_controller_has_setting(waveform->controller, waveform->mode, id))
            continue;
        as_asked &= segment->values[id] == LUT_UNSET || segment->values[id] == waveform->values[id];
        /* A controller without LUTs takes what the project leaves out from its own OTP. */
        gboolean given = segment->codes[id] != LUT_UNSET;
        if (waveform->values[id] == LUT_UNSET && (given || waveform->controller->codec != NULL))
            lut_lint_add(self->report, "undefined-code", self->path, given ? "codes" : NULL,
                         "the %s defines no value for this code of %s, so its effect is unknown",
                         waveform->controller->info.name, lut_setting_names[id]);
    }
    return as_asked;
}

void lut_lint_segment(const LutProject *project, const LutSegment *segment, const char *path,
                      const LutLintOptions *options, LutReport *report)
{
    const LutController *controller = project->panel->controller;
    Lint self = {.path = path, .report = report};
    lut_project_waveform(project, segment, &self.waveform);
    gboolean as_asked = check_codes(&self, segment);
    if (controller->codec == NULL)
        return;

    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (lut_controller_table(controller, project->mode, id) == NULL)
            continue;
        /* A table with too many stages has its error; judge it as written, not as cut off. */
        self.waveform.tables[id] = segment->tables[id];
        g_autofree char *table_path = g_strconcat(path, ".luts.", lut_table_names[id], NULL);
        lut_lint_table(controller, &segment->tables[id], id, table_path, report);
        check_unused(&self, id);
    }
    check_lengths(&self);
    /* Figures from a default that stands in for a refused value would mislead. */
    if (as_asked) {
        check_balance(&self);
        check_time(&self, options != NULL ? options->max_ms : 0);
    }
}
