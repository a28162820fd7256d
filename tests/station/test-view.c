/* The operator view in a real window, worked by keys and clicks that the X server delivers. */
#include <signal.h>
#include <string.h>

#include "app/editor/station-view/lut-operator-window.h"
#include "app/editor/station-view/lut-socket-tile.h"
#include "tests/station/lut-test-station.h"

/* The widget on screen, in or below @widget, whose text has @text in it; or NULL. */
static GtkWidget *find(GtkWidget *widget, const char *text)
{
    const char *own = GTK_IS_LABEL(widget)         ? gtk_label_get_text(GTK_LABEL(widget))
                      : LUT_IS_SOCKET_TILE(widget) ? lut_socket_tile_text(LUT_SOCKET_TILE(widget))
                                                   : "";
    if (!gtk_widget_get_mapped(widget) || gtk_widget_get_width(widget) == 0)
        return NULL;
    GtkWidget *found = strstr(own, text) != NULL ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, text);
    return found;
}

static gboolean turn_loop(void)
{
    for (guint i = 0; i < 10; i++)
        g_main_context_iteration(NULL, FALSE);
    return TRUE;
}

static GtkWidget *await_text(GtkWidget *window, const char *text)
{
    g_test_message("waiting for \"%s\"", text);
    lut_test_await(turn_loop() && find(window, text) != NULL);
    return find(window, text);
}

static void xdotool(const char *const *argv)
{
    g_autoptr(LutTestRun) run = lut_test_spawn(argv);
    g_assert_cmpint(run->status, ==, 0);
}
#define XDOTOOL(...) xdotool(LUT_WORDS("xdotool", __VA_ARGS__))

static void scan(const char *label)
{
    XDOTOOL("type", label);
    XDOTOOL("key", "Return");
}

static void click(GtkWidget *widget)
{
    graphene_rect_t bounds;
    g_assert_true(
        gtk_widget_compute_bounds(widget, GTK_WIDGET(gtk_widget_get_root(widget)), &bounds));
    g_autofree char *x = g_strdup_printf("%d", (int)(bounds.origin.x + bounds.size.width / 2));
    g_autofree char *y = g_strdup_printf("%d", (int)(bounds.origin.y + bounds.size.height / 2));
    XDOTOOL("mousemove", x, y, "click", "1");
}

/* The colour that a tile is drawn in, as RRGGBB. */
static guint32 ground_of(GtkWidget *tile)
{
    GtkSnapshot *snapshot = gtk_snapshot_new();
    GTK_WIDGET_GET_CLASS(tile)->snapshot(tile, snapshot);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
    cairo_t *cr = cairo_create(surface);
    gsk_render_node_draw(node, cr);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    guint32 pixel = *(guint32 *)(gpointer)cairo_image_surface_get_data(surface) & 0xFFFFFF;
    cairo_surface_destroy(surface);
    return pixel;
}

static GtkWidget *open_window(LutShift *shift)
{
    lut_shift_prepare(shift);
    GtkWidget *window = GTK_WIDGET(lut_operator_window_new(shift));
    gtk_window_present(GTK_WINDOW(window));
    await_text(window, "Start burning");
    /* With no window manager, the keys go to the window under the pointer. */
    XDOTOOL("mousemove", "5", "400");
    return window;
}

static void close_window(LutShift *shift)
{
    XDOTOOL("key", "ctrl+q");
    lut_test_await(turn_loop() && g_list_model_get_n_items(gtk_window_get_toplevels()) == 0);
    g_clear_pointer(&shift->station, lut_station_free);
    g_clear_error(&shift->error);
}

static void test_shift(void)
{
    LutJobSteps steps = LUT_JOB_STEPS_DEFAULT;
    steps.start = LUT_START_BARCODE;
    steps.barcode_pattern = "P[0-9]";
    steps.max_failures = 1;
    g_autoptr(LutStationJob) job = lut_test_job(steps, 500, 599);
    const char *const *specs = LUT_WORDS("emu", "emu:tray=2,fault=broken-glass");
    LutShift shift = {{job, lut_test_path("r.db"), specs, .attended = TRUE}, "<b>Night</b>"};
    GtkWidget *window = open_window(&shift);
    await_text(window, "EMULATED");
    await_text(window, job->hash);
    g_assert_false(lut_test_exists("r.db"));

    XDOTOOL("key", "alt+s");
    await_text(window, "<b>Night</b>");
    await_text(window, ": SCAN.");
    scan("smudge");
    await_text(window, "Wrong label");
    gboolean first_asks = find(window, "Socket 1: SCAN.") != NULL;
    scan(first_asks ? "P1" : "P2");
    await_text(window, first_asks ? "Socket 2: SCAN." : "Socket 1: SCAN.");
    scan(first_asks ? "P2" : "P1");
    guint32 pass = ground_of(await_text(window, "Socket 1: PASS. Take it out. No. 500"));
    GtkWidget *stopped = await_text(window, "Socket 2: STOPPED.");
    await_text(window, "FAIL, Broken glass");
    g_assert_cmphex(pass >> 8 & 0xFF, >, 2 * (pass >> 16));
    g_assert_cmphex(ground_of(stopped) >> 16, >, 2 * (ground_of(stopped) >> 8 & 0xFF));

    scan("P3");
    await_text(window, "Scan ignored");
    click(stopped);
    await_text(window, "Socket 2: SCAN.");
    click(await_text(window, "End run"));
    await_text(window, "The run has ended");
    await_text(window, "Socket 2: CLOSED.");
    await_text(window, "EMULATED");
    close_window(&shift);

    g_autoptr(LutTestRun) run = lut_test_lutc(0, "station lookup --db r.db --serial 500 --json");
    lut_assert_column(lut_test_json(run->json, "records"), "barcode", "P1");
    lut_assert_column(lut_test_json(run->json, "records"), "operator", "<b>Night</b>");
}

static void test_start_fails_in_the_window(void)
{
    g_autoptr(LutStationJob) job = lut_test_job(LUT_JOB_STEPS_DEFAULT, 1, 9);
    LutShift shift = {{job, lut_test_path("share/r.db"), LUT_WORDS("emu")}};
    GtkWidget *window = open_window(&shift);
    XDOTOOL("key", "alt+s");
    await_text(window, "unable to open");
    lut_test_write("share/is-back", "");
    XDOTOOL("key", "alt+s");
    await_text(window, "Finished");
    await_text(window, "Socket 1: PASS.");
    close_window(&shift);
}

static void test_program(void)
{
    const char *editor = LUT_BUILD_DIR "/lutc-editor";
    lut_test_seal("--serials 1-9");
    g_autofree char *spec = g_strconcat("emu:tray=9,otp=", lut_test_path("chip.bin"), NULL);
    g_autoptr(GSubprocess) program = g_subprocess_new(
        G_SUBPROCESS_FLAGS_NONE, NULL, editor, "--station", lut_test_path("j.job"), "-p", spec,
        "--db", lut_test_path("r.db"), "--operator", "Day", "--yes", NULL);
    lut_test_await(lut_test_exists("chip-2.bin"));
    g_subprocess_send_signal(program, SIGTERM);
    g_assert_true(g_subprocess_wait_check(program, NULL, NULL));
    g_autoptr(cJSON) records = lut_test_export("r.db --limit 1");
    lut_assert_column(records, "outcome", "verified");
    lut_assert_column(records, "operator", "Day");

    g_autoptr(LutTestRun) damaged =
        lut_test_spawn(LUT_WORDS(editor, "--station=p.lut.json", "-p", "emu", "--yes"));
    g_assert_cmpint(damaged->status, ==, 2);
    lut_assert_contains(damaged->err, "not a job");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    gtk_init();
    g_test_add_func("/view/shift", test_shift);
    g_test_add_func("/view/start-fails-in-the-window", test_start_fails_in_the_window);
    g_test_add_func("/view/program", test_program);
    return g_test_run();
}
