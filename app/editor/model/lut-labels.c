#include "app/editor/model/lut-labels.h"

#include <string.h>

#include "lib/lut-drive.h"
#include "lib/lut-image.h"
#include "lib/lut-words.h"

#define MINUS "−"
#define MAX_LINES 6

LutLabel lut_label(const char *format, ...)
{
    LutLabel label;
    va_list args;
    va_start(args, format);
    g_vsnprintf(label.text, sizeof(label.text), format, args);
    va_end(args);
    const char *end;
    g_utf8_validate(label.text, -1, &end);
    label.text[end - label.text] = '\0';
    return label;
}

LutLabel lut_label_time(guint64 us)
{
    guint64 ms = (us + 500) / 1000;
    if (ms < 1000)
        return lut_label("%u ms", (guint)ms);
    if (ms >= 600000)
        return lut_label("%s min", lut_milli((gint64)(ms + 3000) / 6000 * 100).text);
    gint64 unit = ms < 10000 ? 10 : 100;
    return lut_label("%s s", lut_milli(((gint64)ms + unit / 2) / unit * unit).text);
}

LutLabel lut_label_table(LutTableId id)
{
    LutLabel label = lut_label("%s", lut_table_names[id]);
    for (char *c = label.text; *c != '\0' && (c == label.text || id <= LUT_TABLE_BB); c++)
        *c = g_ascii_toupper(*c);
    return label;
}

LutLabel lut_label_celsius(gint celsius)
{
    return lut_label("%s%d", celsius < 0 ? MINUS : "", ABS(celsius));
}

LutLabel lut_label_block(const LutProject *project, guint block)
{
    guint count = project->segments->len;
    return block < count ? lut_label("Segment %u", block)
                         : lut_label("Backup %u", lut_project_backup(project, block - count)->slot);
}

LutLabel lut_label_range(const LutProject *project, guint block)
{
    gint from, to;
    lut_project_block_range(project, block, &from, &to);
    if (from == LUT_UNSET && to == LUT_UNSET)
        return lut_label("every temperature");
    if (from == LUT_UNSET)
        return lut_label("up to %s °C", lut_label_celsius(to).text);
    if (to == LUT_UNSET)
        return lut_label("%s °C and above", lut_label_celsius(from).text);
    if (from == to)
        return lut_label("%s °C", lut_label_celsius(to).text);
    return lut_label("%s to %s °C", lut_label_celsius(from).text, lut_label_celsius(to).text);
}

LutLabel lut_label_level(const LutWaveform *waveform, LutTableId id, guint stage, LutLevel level)
{
    if (lut_controller_level_letters(waveform->controller, id)[level] == 'F')
        return lut_label("floating");
    if (level == LUT_LEVEL_GROUND && (id == LUT_TABLE_VCOM || id == LUT_TABLE_BORDER))
        return lut_label(id == LUT_TABLE_VCOM ? "DC" : "VCOM");
    gint mv = lut_drive_level_mv(waveform, id, stage, level);
    return lut_label("%s%s V", mv > 0 ? "+" : mv < 0 ? MINUS : "", lut_milli(ABS(mv)).text);
}

char *lut_label_cursor(const LutEdit *edit, const LutWaveform *waveform)
{
    const LutCursor *at = &edit->cursor;
    LutTable table = lut_edit_continued(edit, at->table);
    if (at->stage >= table.n_stages)
        return g_strdup("No stage");
    const LutStage *stage = &table.stages[at->stage];
    guint frames = stage->frames[at->phase];
    return g_strdup_printf(
        "%s, stage %u, phase %u: %s for %u frame%s (%s), %u time%s%s",
        lut_label_table(at->table).text, at->stage, at->phase,
        lut_label_level(waveform, at->table, at->stage, stage->levels[at->phase]).text, frames,
        lut_plural(frames), lut_label_time(lut_waveform_time_us(waveform, frames)).text,
        stage->repeat, lut_plural(stage->repeat),
        lut_cursor_is_muted(at, at->table, at->stage) ? ", muted" : "");
}

char *lut_label_sentence(const char *message)
{
    char *text = g_utf8_make_valid(message, -1);
    g_autofree char *word = g_strndup(text, strcspn(text, " "));
    /* The name of a file, a table or a setting keeps its case. */
    if (strpbrk(word, "/._[") == NULL && lut_words_find(word, lut_table_names) < 0 &&
        lut_words_find(word, lut_setting_names) < 0)
        text[0] = g_ascii_toupper(text[0]);
    return text;
}

static char *finish_list(GString *text, guint count)
{
    if (count > MAX_LINES)
        g_string_append_printf(text, "and %u more", count - MAX_LINES);
    return g_strchomp(g_string_free(text, FALSE));
}

char *lut_label_report(const LutReport *report)
{
    GString *text = g_string_new(NULL);
    guint shown = 0;
    for (gint severity = LUT_SEVERITY_ERROR; severity >= 0; severity--) {
        for (guint i = 0; i < report->findings->len; i++) {
            const LutFinding *finding = report->findings->pdata[i];
            if ((gint)finding->severity != severity || shown++ >= MAX_LINES)
                continue;
            g_autofree char *message = lut_label_sentence(finding->message);
            if (finding->line > 0)
                g_string_append_printf(text, "Line %u: ", finding->line);
            g_string_append_printf(text, finding->fix != NULL ? "%s; " : "%s", message);
            g_string_append_printf(text, "%s.\n", finding->fix != NULL ? finding->fix : "");
        }
    }
    return finish_list(text, shown);
}

char *lut_label_mismatches(const GArray *mismatches, const LutController *controller,
                           const guint8 *otp)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(mismatches->len, MAX_LINES); i++) {
        g_autofree char *line =
            lut_mismatch_describe(&g_array_index(mismatches, LutMismatch, i), controller, otp);
        g_string_append_printf(text, "%s\n", line);
    }
    return finish_list(text, mismatches->len);
}
