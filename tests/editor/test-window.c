/* Real windows, with real input. Any warning from GTK is fatal. */
#include "app/editor/lut-recent.h"
#include "app/editor/views/lut-segment-bar.h"
#include "app/editor/views/lut-timeline.h"
#include "formats/lut-build.h"
#include "lib/lut-starter.h"
#include "lib/lut-words.h"
#include "tests/editor/lut-test-window.h"

#define LUTS                                                                                       \
    "\"luts\": {\"bw\": [{\"levels\": \"HL00\", \"frames\": [30, 30, 0, 0], \"repeat\": 1}],"      \
    "\"wb\": [{\"levels\": \"LH00\", \"frames\": [30, 30, 0, 0], \"repeat\": 1}]}"

static const char sample[] = "{\"format\": 1, \"panel\": \"gdew0371w7\", \"segments\": ["
                             "{\"up_to_c\": 10, " LUTS "}, {" LUTS "}]}";

static LutWindow *open_sample(void)
{
    return lut_test_window(lut_test_write("a.lut.json", sample));
}

static LutEdit *edit_of(LutWindow *window)
{
    return lut_document_edit(lut_window_document(window));
}

static const LutTable *table_of(LutWindow *window, LutTableId id)
{
    return lut_edit_table(edit_of(window), id);
}

/* Saves by key, and looks in what `lutc build` makes of the file. */
static void assert_built(LutWindow *window, const char *commands)
{
    lut_test_xdotool("key ctrl+s");
    lut_wait_until(!lut_document_is_modified(lut_window_document(window)));
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "build a.lut.json --format commands -o -");
    lut_assert_contains(run->out, commands);
}

static void wait_for_text(gpointer root, const char *text)
{
    g_test_message("waiting for \"%s\"", text);
    lut_wait_until(lut_test_find_text(root, text) != NULL);
}

static void test_timeline(void)
{
    LutWindow *window = open_sample();
    LutDocument *document = lut_window_document(window);
    LutTimeline *timeline = lut_test_find(window, LUT_TYPE_TIMELINE);
    lut_test_point_at(timeline, lut_timeline_locate(timeline, LUT_TABLE_BW, 30, LUT_LEVEL_GROUND));
    lut_test_xdotool("mousedown 1");
    for (guint frames = 35; frames <= 40; frames += 5) {
        lut_test_point_at(timeline,
                          lut_timeline_locate(timeline, LUT_TABLE_BW, frames, LUT_LEVEL_GROUND));
        lut_wait_until(table_of(window, LUT_TABLE_WB)->stages[0].frames[0] == frames);
    }
    lut_test_xdotool("mouseup 1");
    lut_wait_until(gtk_adjustment_get_upper(lut_timeline_adjustment(timeline)) > 70);
    lut_test_point_at(timeline, lut_timeline_locate(timeline, LUT_TABLE_WB, 50, LUT_LEVEL_LOW));
    lut_test_xdotool("click 1");
    wait_for_text(window, "dc-loop");
    assert_built(window, "\n23 A0 28 1E 00 00 01 00");

    lut_test_click(gtk_widget_get_parent(lut_test_find_text(window, "Balance")));
    wait_for_text(window, "Nothing to report");
    lut_test_xdotool("key ctrl+z ctrl+z ctrl+z");
    lut_wait_until(lut_document_undo_label(document) == NULL);
    assert_built(window, "\n23 90 1E 1E 00 00 01 00");

    LutSegmentBar *bar = lut_test_find(window, LUT_TYPE_SEGMENT_BAR);
    gtk_widget_grab_focus(GTK_WIDGET(bar));
    lut_test_xdotool("key Left shift+Right shift+Right ctrl+t");
    lut_wait_until(edit_of(window)->project->segments->len == 3);
    g_assert_cmpint(lut_project_segment(edit_of(window)->project, 1)->up_to_c, ==, 12);
    lut_test_window_close(window);
}

static void focus_setting(LutWindow *window, const char *title)
{
    lut_test_xdotool("key alt+6");
    wait_for_text(window, title);
    GtkWidget *row =
        gtk_widget_get_ancestor(lut_test_find_text(window, title), ADW_TYPE_ACTION_ROW);
    gtk_widget_grab_focus(lut_test_find(row, GTK_TYPE_SPIN_BUTTON));
}

static void test_keyboard(void)
{
    LutWindow *window = open_sample();
    lut_test_xdotool("key alt+2 Page_Down Insert 1 2 Right Right Right Right 3 h");
    lut_wait_until(table_of(window, LUT_TABLE_BW)->stages[1].levels[3] == LUT_LEVEL_HIGH);
    lut_test_xdotool("key alt+Up ctrl+c Down ctrl+v");
    lut_wait_until(table_of(window, LUT_TABLE_BW)->n_stages == 3);
    lut_test_xdotool("key Up Delete m");
    wait_for_text(window, "Unmute");
    assert_built(window, "\n22 01 0C 0A 00 00 03 01 0C 0A 00 00 03 00");

    focus_setting(window, "VDH");
    lut_test_xdotool("key ctrl+a 1 1 period 1 Return");
    wait_for_text(window, "the nearest are 11 V and 11.2 V");
    g_assert_false(lut_document_is_modified(lut_window_document(window)));
    lut_test_xdotool("key ctrl+a 1 1 Return");
    lut_wait_until(lut_document_is_modified(lut_window_document(window)));
    assert_built(window, "\n01 07 07 2B 3F");

    /* Closing asks, and cancelling keeps everything. */
    lut_test_xdotool("key alt+1 ctrl+z ctrl+w");
    lut_test_dialog("Save Changes?");
    lut_test_xdotool("key Escape");
    lut_test_focus(window);
    lut_test_write("a.lut.json", sample);
    wait_for_text(window, "changed on disk");
    lut_test_xdotool("key alt+r");
    lut_wait_until(table_of(window, LUT_TABLE_BW)->n_stages == 1);
    lut_test_window_close(window);
}

static void test_close_with_changes(void)
{
    static const char *const answers[] = {"Discard", "Save"};
    for (guint saved = 0; saved < G_N_ELEMENTS(answers); saved++) {
        LutWindow *window = open_sample();
        g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
        lut_test_xdotool("key h ctrl+w");
        lut_test_dialog("Save Changes?");
        lut_test_xdotool("key alt+%c", g_ascii_tolower(answers[saved][0]));
        lut_wait_until(window == NULL);
        g_assert_cmpint(g_str_equal(lut_test_read("a.lut.json", NULL), sample), ==, !saved);
    }
}

static void test_bad_value(void)
{
    LutWindow *window = lut_test_window(
        lut_test_write("a.lut.json", "{\"format\": 1, \"panel\": \"gdew0371w7\", \"segments\": ["
                                     "{\"volts\": {\"vdh\": 17.3}, " LUTS "}]}"));
    focus_setting(window, "VDH");
    lut_test_settle(window);
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(gtk_root_get_focus(GTK_ROOT(window)))), ==,
                    "17.3 V");
    lut_test_xdotool("key ctrl+a 1 5 Return");
    lut_wait_until(lut_edit_segment(edit_of(window))->values[LUT_SETTING_VDH] == 15000);
    lut_test_window_close(window);
}

static guint8 screen_grey(LutWindow *window, guint x)
{
    GdkTexture *texture =
        GDK_TEXTURE(gtk_picture_get_paintable(lut_test_find(window, GTK_TYPE_PICTURE)));
    g_assert_cmpint(gdk_texture_get_width(texture), ==, 240);
    g_autofree guint8 *pixels = g_malloc(240 * 416 * 4);
    gdk_texture_download(texture, pixels, 240 * 4);
    return pixels[x * 4 + 1];
}

static void test_device(void)
{
    LutWindow *window = open_sample();
    const LutPanel *panel = edit_of(window)->project->panel;
    lut_test_xdotool("key F5");
    wait_for_text(window, "(emulated)");
    wait_for_text(window, "1.2 s of frames");
    /* The third bar is white to black. Without that drive it stays white. */
    g_assert_cmpuint(screen_grey(window, 150), <, 64);
    lut_test_xdotool("key Down Down Right 0 F5");
    wait_for_text(window, "180 s");
    g_assert_cmpuint(screen_grey(window, 150), >, 192);

    lut_test_xdotool("key ctrl+z ctrl+shift+b");
    GtkWindow *dialog = lut_test_dialog("Burn the Emulated Chip?");
    lut_test_xdotool("key y e s Return");
    GtkEditable *answer = lut_test_find(dialog, GTK_TYPE_ENTRY);
    lut_wait_until(g_str_equal(gtk_editable_get_text(answer), "yes"));
    lut_test_settle(dialog);
    /* The whole plan is in sight, and the wrong word has started nothing. */
    GtkAdjustment *plan =
        gtk_scrolled_window_get_vadjustment(lut_test_find(dialog, GTK_TYPE_SCROLLED_WINDOW));
    g_assert_cmpfloat(gtk_adjustment_get_page_size(plan), >=, gtk_adjustment_get_upper(plan));
    g_assert_nonnull(lut_test_find_text(dialog, "Type BURN"));
    lut_test_xdotool("key ctrl+a B U R N Return");
    wait_for_text(dialog, "Burned and Verified (Emulated)");
    g_assert_nonnull(lut_test_find_text(dialog, "Burning the check code of bank 0"));
    /* Range 1 starts at 049h + 247, and its bw table 90 bytes into that. */
    const guint8 *otp = lut_bench_last_otp(lut_application_bench(), panel);
    lut_assert_hex(otp, "A5 FF 0A 7F");
    lut_assert_hex(otp + 0x49 + 247 + 90, "60 1E 1E 00 00 01");
    gtk_window_close(dialog);
    lut_test_focus(window);
    lut_test_click(lut_test_find_text(window, "Verify"));
    wait_for_text(window, "The chip matches (emulated)");
    lut_test_xdotool("key alt+1 plus");
    wait_for_text(window, "Not verified");
    lut_test_window_close(window);

    window = lut_test_window(NULL);
    lut_test_click(lut_test_find_text(window, "Read From a Panel"));
    dialog = lut_test_dialog("Read From a Panel");
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_application_profiles());
    adw_combo_row_set_selected(lut_test_find(dialog, ADW_TYPE_COMBO_ROW),
                               lut_words_find(panel->info.id, (const char *const *)ids));
    lut_test_xdotool("key Return");
    lut_wait_until(lut_window_document(window) != NULL);
    g_assert_cmpuint(table_of(window, LUT_TABLE_WB)->stages[0].frames[1], ==, 30);
    lut_assert_contains(edit_of(window)->project->name, "emulated");
    lut_test_window_close(window);
}

static void test_burns_what_is_shown(void)
{
    LutWindow *window = lut_test_window(lut_test_write(
        "a.lut.json", "{\"format\": 1, \"panel\": \"gdew075t7\", \"segments\": [{" LUTS "}]}"));
    const LutPanel *panel = edit_of(window)->project->panel;
    /* No Enter follows the values. */
    focus_setting(window, "VDH");
    lut_test_xdotool("key ctrl+a 1 2 ctrl+t");
    lut_wait_until(edit_of(window)->project->segments->len == 2);
    g_assert_cmpint(lut_project_segment(edit_of(window)->project, 1)->values[LUT_SETTING_VDH], ==,
                    12000);
    lut_test_settle(window);
    lut_test_xdotool("key ctrl+a 1 1 ctrl+shift+b");
    GtkWindow *dialog = lut_test_dialog("Burn the Emulated Chip?");
    lut_test_xdotool("key B U R N Return");
    wait_for_text(dialog, "Burned and Verified");
    /* Range 0 starts at 049h, and has VDH in its second byte. */
    g_assert_cmphex(lut_bench_last_otp(lut_application_bench(), panel)[0x4A] & 0x3F, ==, 0x2B);
    gtk_window_close(dialog);

    lut_test_focus(window);
    lut_test_xdotool("key alt+1 m ctrl+shift+b");
    gtk_window_close(lut_test_dialog("A stage is muted"));

    lut_test_focus(window);
    lut_test_xdotool("key m h ctrl+shift+b");
    dialog = lut_test_dialog("Burn the Emulated Chip?");
    g_assert_nonnull(lut_test_find_text(dialog, "a.lut.json"));
    lut_document_undo(lut_window_document(window));
    lut_test_xdotool("key B U R N Return");
    wait_for_text(dialog, "The project has changed since this plan was made");
    g_assert_nonnull(lut_test_find_text(dialog, "Nothing was burned"));
    gtk_window_close(dialog);
    lut_test_window_close(window);
}

/* xdotool cannot be the source of a drag, so this starts at the window's drop target. */
static void drop(LutWindow *window, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_auto(GValue) files = G_VALUE_INIT;
    g_value_set_boxed(g_value_init(&files, GDK_TYPE_FILE_LIST), &(GSList){file});
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(window));
    gboolean taken = FALSE;
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) item = g_list_model_get_item(controllers, i);
        if (GTK_IS_DROP_TARGET(item))
            g_signal_emit_by_name(item, "drop", &files, 0.0, 0.0, &taken);
    }
    g_assert_true(taken);
}

static void test_dialogs(void)
{
    lut_recent_add(lut_test_write("R&D/<b>&_x.lut.json", sample));
    LutWindow *window = lut_test_window(NULL);
    wait_for_text(window, "<b>&_x.lut.json");
    wait_for_text(window, "/R&D");
    g_assert_null(lut_test_find_text(window, "&amp;"));
    lut_test_xdotool("key ctrl+question");
    lut_test_dialog("Shortcuts");
    lut_test_xdotool("key Escape");
    lut_test_focus(window);
    lut_test_xdotool("key ctrl+n");
    lut_test_dialog("New Waveform");
    lut_test_xdotool("key Return");
    lut_wait_until(lut_window_document(window) != NULL);
    LutDocument *document = lut_window_document(window);
    guint frames = lut_waveform_frames(lut_document_waveform(document));

    lut_test_focus(window);
    lut_test_xdotool("key ctrl+r");
    GtkWindow *dialog = lut_test_dialog("Derive by Scaling");
    gtk_spin_button_set_value(lut_test_find(dialog, GTK_TYPE_SPIN_BUTTON), 200);
    lut_test_xdotool("key Return");
    lut_wait_until(edit_of(window)->project->segments->len == 2);
    g_assert_cmpuint(lut_waveform_frames(lut_document_waveform(document)), ==, 2 * frames);

    lut_test_focus(window);
    lut_test_xdotool("key ctrl+e");
    dialog = lut_test_dialog("Export");
    for (guint i = 0; lut_build_formats[i].name != NULL; i++) {
        adw_combo_row_set_selected(lut_test_find(dialog, ADW_TYPE_COMBO_ROW), i);
        GtkSwitch *assumed = lut_test_find(dialog, GTK_TYPE_SWITCH);
        if (assumed != NULL)
            gtk_switch_set_active(assumed, TRUE);
        g_autofree char *same = g_strconcat("--format ", lut_build_formats[i].name, NULL);
        g_assert_nonnull(lut_test_find_text(dialog, same));
    }
    gtk_window_close(dialog);
    lut_test_window_close(window);
}

static void test_import(void)
{
    lut_test_write("driver.c", "const unsigned char lut_bw_slow[] = {0x80, 40, 0, 0, 0, 1};\n"
                               "const unsigned char lut_wb_slow[] = {0x40, 40, 0, 0, 0, 1};\n"
                               "const unsigned char lut_bw_fast[] = {0x80, 9, 0, 0, 0, 1};\n"
                               "const unsigned char lut_wb_fast[] = {0x40, 9, 0, 0, 0, 1};\n");
    LutWindow *window = lut_test_window(NULL);
    drop(window, lut_test_path("driver.c"));
    GtkWindow *dialog = lut_test_dialog("Import");
    wait_for_text(dialog, "40 frames");
    adw_combo_row_set_selected(ADW_COMBO_ROW(gtk_widget_get_ancestor(
                                   lut_test_find_text(dialog, "Set (of 2)"), ADW_TYPE_COMBO_ROW)),
                               1);
    lut_test_xdotool("key Return");
    lut_wait_until(lut_window_document(window) != NULL);
    g_assert_cmpuint(lut_waveform_frames(lut_document_waveform(lut_window_document(window))), ==,
                     9);
    lut_test_window_close(window);
}

/* Reloading takes one window through every panel, so that its views meet each change of shape. */
static void test_every_view_of_every_panel(void)
{
    static const char *const pages[][2] = {
        {"stages", "preview"}, {"bytes", "segment"}, {"otp", "project"}};
    LutWindow *window = open_sample();
    LutDocument *document = lut_window_document(window);
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_application_profiles());
    for (guint i = 0; ids[i] != NULL; i++) {
        g_autoptr(LutReport) report = lut_report_new();
        const LutPanel *panel = lut_profiles_panel(lut_application_profiles(), ids[i], report);
        LutMode mode =
            i % 2 && panel->controller->modes[LUT_MODE_BWR].present ? LUT_MODE_BWR : LUT_MODE_BW;
        LutProject *project = lut_starter_new(panel, mode, LUT_STARTER_FULL, NULL);
        lut_edit_set_backup(&(LutEdit){project}, 2, 0, NULL);
        g_autofree char *text = lut_project_to_json(project);
        lut_document_replace(document, "Reload", project);
        for (guint page = 0; page < G_N_ELEMENTS(pages); page++) {
            gtk_widget_activate_action(GTK_WIDGET(window), "doc.show", "s", pages[page][0]);
            gtk_widget_activate_action(GTK_WIDGET(window), "doc.show", "s", pages[page][1]);
            lut_test_settle(window);
        }
        int width, height;
        gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL,
                           NULL);
        gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, 1280, &height, NULL, NULL,
                           NULL);
        g_assert_cmpint(width, <=, 1280);
        g_assert_cmpint(height, <=, 680);
        /* Looking changes nothing. */
        g_assert_cmpstr(lut_document_text(document), ==, text);
    }
    lut_test_window_close(window);
}

static gboolean has_draft(void)
{
    g_autoptr(GDir) dir = g_dir_open(lut_test_path("state/lutc/drafts"), 0, NULL);
    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;)
        if (g_str_has_suffix(name, ".lut.json"))
            return TRUE;
    return FALSE;
}

static GSubprocess *start_editor(const char *file)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_subprocess_launcher_setenv(launcher, "XDG_STATE_HOME", lut_test_path("state"), TRUE);
    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-warnings", TRUE);
    GSubprocess *editor =
        g_subprocess_launcher_spawn(launcher, NULL, LUT_BUILD_DIR "/lutc-editor", file, NULL);
    lut_test_xdotool(
        "search --sync --all --onlyvisible --pid %s --name a.lut.json windowfocus --sync",
        g_subprocess_get_identifier(editor));
    return editor;
}

static void test_kill_and_recover(void)
{
    g_autoptr(GSubprocess) first = start_editor(lut_test_write("a.lut.json", sample));
    lut_test_xdotool("key h");
    lut_wait_until(has_draft());
    g_subprocess_force_exit(first);
    g_assert_true(g_subprocess_wait(first, NULL, NULL));
    g_assert_cmpstr(lut_test_read("a.lut.json", NULL), ==, sample);

    g_autoptr(GSubprocess) second = start_editor(NULL);
    lut_test_xdotool("key ctrl+s ctrl+q");
    g_assert_true(g_subprocess_wait_check(second, NULL, NULL));
    g_assert_false(has_draft());
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "build a.lut.json --format commands -o -");
    lut_assert_contains(run->out, "\n21 40 1E 1E 00 00 01 00");
}

static void test_bad_options(void)
{
    static const char *const options[][3] = {{"-p", "emul", "\"emu\""},
                                             {"--profiles", "absent", "absent"}};
    for (guint i = 0; i < G_N_ELEMENTS(options); i++) {
        g_autoptr(LutTestRun) run =
            lut_test_spawn(LUT_WORDS(LUT_BUILD_DIR "/lutc-editor", options[i][0], options[i][1]));
        g_assert_cmpint(run->status, ==, 2);
        lut_assert_contains(run->err, options[i][2]);
    }
}

static void test_desktop_files(void)
{
    g_autoptr(LutTestRun) desktop = lut_test_spawn(
        LUT_WORDS("desktop-file-validate", lut_test_source("data/org.lutc.Editor.desktop")));
    g_assert_cmpstr(desktop->out, ==, "");
    g_assert_cmpint(desktop->status, ==, 0);
    g_autoptr(LutTestRun) metainfo =
        lut_test_spawn(LUT_WORDS("appstreamcli", "validate", "--no-net",
                                 lut_test_source("data/org.lutc.Editor.metainfo.xml")));
    g_test_message("%s", metainfo->out);
    g_assert_cmpint(metainfo->status, ==, 0);

    lut_test_write("mime/packages/a.xml",
                   lut_test_read(lut_test_source("data/org.lutc.Editor.xml"), NULL));
    lut_test_run_free(lut_test_spawn(LUT_WORDS("update-mime-database", "mime")));
    lut_assert_contains(lut_test_read("mime/globs2", NULL),
                        "application/x-lutc-project:*.lut.json");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    /* First: once this program owns a selection, GTK 4.8 leaks a list for each editor that starts.
     */
    g_test_add_func("/program/kill-and-recover", test_kill_and_recover);
    g_test_add_func("/program/bad-options", test_bad_options);
    g_test_add_func("/program/desktop-files", test_desktop_files);
    g_test_add_func("/window/timeline", test_timeline);
    g_test_add_func("/window/keyboard", test_keyboard);
    g_test_add_func("/window/close-with-changes", test_close_with_changes);
    g_test_add_func("/window/bad-value", test_bad_value);
    g_test_add_func("/window/device", test_device);
    g_test_add_func("/window/burns-what-is-shown", test_burns_what_is_shown);
    g_test_add_func("/window/dialogs", test_dialogs);
    g_test_add_func("/window/import", test_import);
    g_test_add_func("/window/every-view-of-every-panel", test_every_view_of_every_panel);
    return lut_test_run_in_editor();
}
