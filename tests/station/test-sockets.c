/* The engine, with the test as its operator and a look into every chip. */
#include <string.h>

#include "app/station/lut-records.h"
#include "devices/lut-emu.h"
#include "tests/station/lut-test-station.h"

#define N_SOCKETS 4

/* A fixture that the test works by hand. The numbers are atomic. */
typedef struct {
    LutChip *chip;
    gint seated, pressed, unplugged, polls;
    gint hung;        /* it stalls at its next pulse, and then holds 2 */
    gint cut_percent; /* not 0: the power fails during the next pulse */
} Fixture;

typedef struct {
    LutLink link;
    Fixture *fixture;
} FixtureLink;

typedef struct {
    LutStationJob *job;
    LutStation *station;
    const char *specs[N_SOCKETS + 1];
    Fixture fixtures[N_SOCKETS];
} Bench;

static gboolean fixture_run(LutLink *link, LutOp *op, GError **error)
{
    Fixture *fixture = ((FixtureLink *)link)->fixture;
    if (op->kind == LUT_OP_PULSE && g_atomic_int_compare_and_exchange(&fixture->hung, 1, 2))
        lut_test_await(!g_atomic_int_get(&fixture->hung));
    if (g_atomic_int_get(&fixture->unplugged))
        return lut_fail(error, LUT_ERROR_LINK, "unplugged");
    gint percent = op->kind == LUT_OP_PULSE ? g_atomic_int_exchange(&fixture->cut_percent, 0) : 0;
    if (percent > 0)
        lut_emu_cut_pulse(link, percent, TRUE);
    lut_chip_set_defect(fixture->chip, LUT_DEFECT_ABSENT, !g_atomic_int_get(&fixture->seated));
    gboolean ok = lut_link_run(link->inner, op, error);
    if (op->kind == LUT_OP_FIXTURE) {
        op->fixture.pressed = g_atomic_int_exchange(&fixture->pressed, FALSE);
        g_atomic_int_inc(&fixture->polls);
    }
    return ok && (percent == 0 || lut_fail(error, LUT_ERROR_LINK, "the power failed"));
}

static LutLink *open_fixture(guint socket, const char *spec, GError **error, gpointer data)
{
    static const LutLinkClass klass = {fixture_run};
    Fixture *fixture = &((Bench *)data)->fixtures[socket];
    if (g_atomic_int_get(&fixture->unplugged)) {
        lut_fail(error, LUT_ERROR_LINK, "unplugged");
        return NULL;
    }
    FixtureLink *self = lut_link_wrap(&klass, sizeof(*self), lut_emu_new(fixture->chip));
    self->fixture = fixture;
    return &self->link;
}

static void start(Bench *bench, LutJobSteps steps, guint n_sockets, gboolean attended)
{
    LutStationConfig config = {.open = open_fixture, .attended = attended};
    g_autoptr(GError) error = NULL;
    config.job = bench->job = lut_test_job(steps, 1000, 9999);
    config.db = lut_test_path("r.db");
    config.programmers = bench->specs;
    config.data = bench;
    for (guint i = 0; i < n_sockets; i++) {
        bench->specs[i] = "emu";
        bench->fixtures[i].chip = lut_chip_new(bench->job->content.panel, NULL);
    }
    bench->station = lut_station_new(&config, &error);
    g_assert_no_error(error);
    lut_station_start(bench->station, NULL, &error);
    g_assert_no_error(error);
}

static void bench_clear(Bench *bench)
{
    lut_station_free(bench->station);
    for (guint i = 0; i < N_SOCKETS; i++) {
        g_clear_pointer(&bench->fixtures[i].chip, lut_chip_free);
    }
    lut_station_job_free(bench->job);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

#define await_state(bench, i, wanted)                                                              \
    lut_test_await(lut_station_socket((bench)->station, i).state == LUT_SOCKET_##wanted)

static void await_polls(Bench *bench, guint i)
{
    gint before = g_atomic_int_get(&bench->fixtures[i].polls);
    lut_test_await(g_atomic_int_get(&bench->fixtures[i].polls) > before + 2);
}

static guint8 *otp_of(Bench *bench, guint i)
{
    return lut_chip_otp(bench->fixtures[i].chip);
}

/* Seats a panel that holds @otp, or a blank one, once the socket is empty. */
static void seat(Bench *bench, guint i, const guint8 *otp)
{
    await_state(bench, i, EMPTY);
    if (otp != NULL)
        memmove(otp_of(bench, i), otp, OTP_SIZE);
    else
        memset(otp_of(bench, i), 0xFF, OTP_SIZE);
    g_atomic_int_set(&bench->fixtures[i].seated, TRUE);
}

static void take_out(Bench *bench, guint i)
{
    g_atomic_int_set(&bench->fixtures[i].seated, FALSE);
    await_state(bench, i, EMPTY);
}

static LutJobSteps stamped(void)
{
    LutJobSteps steps = LUT_JOB_STEPS_DEFAULT;
    steps.serial_in_otp = TRUE;
    return steps;
}

static void test_removal_is_required(void)
{
    g_auto(Bench) bench = {0};
    start(&bench, stamped(), 1, FALSE);
    seat(&bench, 0, NULL);
    await_state(&bench, 0, PASS);
    await_polls(&bench, 0);
    take_out(&bench, 0);
    seat(&bench, 0, otp_of(&bench, 0));
    await_state(&bench, 0, ALREADY);
    g_assert_cmpint(lut_station_socket(bench.station, 0).serial, ==, 1000);
    g_assert_cmpuint(lut_station_socket(bench.station, 0).passed, ==, 1);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "verified identical");
}

static void test_button(void)
{
    g_auto(Bench) bench = {0};
    LutJobSteps steps = stamped();
    steps.start = LUT_START_BUTTON;
    start(&bench, steps, 1, FALSE);
    seat(&bench, 0, NULL);
    await_polls(&bench, 0);
    g_assert_cmpint(lut_station_socket(bench.station, 0).state, ==, LUT_SOCKET_EMPTY);
    g_assert_false(lut_chip_has_supply(bench.fixtures[0].chip));
    g_atomic_int_set(&bench.fixtures[0].pressed, TRUE);
    await_state(&bench, 0, PASS);
}

static void test_scans_go_to_the_socket_shown(void)
{
    g_auto(Bench) bench = {0};
    LutJobSteps steps = stamped();
    steps.start = LUT_START_BARCODE;
    start(&bench, steps, 3, FALSE);
    g_assert_false(lut_station_scan(bench.station, "early", NULL));
    seat(&bench, 2, NULL);
    await_state(&bench, 2, SCAN);
    seat(&bench, 1, NULL);
    await_state(&bench, 1, WAIT);
    seat(&bench, 0, NULL);
    await_state(&bench, 0, WAIT);
    take_out(&bench, 1);
    g_assert_true(lut_station_scan(bench.station, "first", NULL));
    await_state(&bench, 2, PASS);
    await_state(&bench, 0, SCAN);
    g_assert_true(lut_station_scan(bench.station, "second", NULL));
    g_assert_false(lut_station_scan(bench.station, "second", NULL));
    await_state(&bench, 0, PASS);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "barcode", "first second");
    lut_assert_column(records, "socket", "emu3 emu1");
}

static void test_hang_unplug_and_rejoin(void)
{
    g_auto(Bench) bench = {.fixtures = {{.hung = TRUE}, {.unplugged = TRUE}}};
    start(&bench, stamped(), 3, FALSE);
    seat(&bench, 0, NULL);
    lut_test_await(g_atomic_int_get(&bench.fixtures[0].hung) == 2);
    await_state(&bench, 1, OFFLINE);
    seat(&bench, 2, NULL);
    await_state(&bench, 2, PASS);

    g_atomic_int_set(&bench.fixtures[0].unplugged, TRUE);
    g_atomic_int_set(&bench.fixtures[0].hung, FALSE);
    await_state(&bench, 0, OFFLINE);
    for (guint i = 0; i < 2; i++)
        g_atomic_int_set(&bench.fixtures[i].unplugged, FALSE);
    await_state(&bench, 0, AGAIN);
    seat(&bench, 1, NULL);
    await_state(&bench, 1, PASS);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    lut_assert_column(records, "outcome", "verified unknown verified");
    lut_assert_column(records, "serial", "1001 1000 1002");
}

/* Power fails in the middle of a pulse, and the panels go back into each other's sockets. */
static void test_torn_panels_are_finished(void)
{
    static const gint percents[] = {1, 30, 60, 99};
    g_auto(Bench) bench = {0};
    guint8 torn[4][OTP_SIZE];
    start(&bench, stamped(), 4, FALSE);
    for (guint i = 0; i < 4; i++) {
        g_atomic_int_set(&bench.fixtures[i].cut_percent, percents[i]);
        seat(&bench, i, NULL);
        await_state(&bench, i, AGAIN);
        take_out(&bench, i);
        memcpy(torn[i], otp_of(&bench, i), OTP_SIZE);
        g_assert_false(lut_otp_is_blank(torn[i], OTP_SIZE));
    }
    for (guint i = 0; i < 4; i++) {
        seat(&bench, i, torn[3 - i]);
        await_state(&bench, i, PASS);
        gint64 serial = lut_test_stamp(otp_of(&bench, i) + USER_AREA);
        g_assert_cmpint(serial, ==, lut_station_socket(bench.station, i).serial);
        /* Its own serial or a new one, and never that of another panel. */
        g_assert_true(serial == 1003 - i || serial > 1003);
    }
    g_assert_cmpint(lut_station_socket(bench.station, 0).serial, ==, 1003);

    /* Another station began this one. */
    g_autoptr(LutImage) foreign =
        lut_personal_apply(&bench.job->personal, bench.job->content.image, 5000, 0);
    foreign->bytes[0] = 0xFF;
    take_out(&bench, 0);
    seat(&bench, 0, foreign->bytes);
    await_state(&bench, 0, FAIL);
    g_assert_cmpstr(lut_station_socket(bench.station, 0).cause, ==, "identity");
}

static void test_stop_and_resume(void)
{
    g_auto(Bench) bench = {0};
    LutJobSteps steps = stamped();
    steps.max_failures = 1;
    start(&bench, steps, 1, TRUE);
    seat(&bench, 0, (guint8[OTP_SIZE]){0});
    await_state(&bench, 0, STOPPED);
    g_assert_false(lut_station_status(bench.station).ended);
    lut_station_resume(bench.station, 0);
    take_out(&bench, 0);
    seat(&bench, 0, NULL);
    await_state(&bench, 0, PASS);
}

static void test_locked_database(void)
{
    g_auto(Bench) bench = {0};
    g_autoptr(GError) error = NULL;
    start(&bench, stamped(), 2, FALSE);
    g_autoptr(LutDb) other = lut_db_open(lut_test_path("r.db"), LUT_DB_READ, NULL);
    g_assert_true(lut_db_begin(other, NULL));
    seat(&bench, 0, NULL);
    g_assert_false(lut_station_wait(bench.station, &error));
    g_assert_error(error, LUT_ERROR, LUT_ERROR_REFUSED);
    lut_assert_contains(error->message, "locked");
    g_assert_cmpuint(lut_chip_n_burns(bench.fixtures[0].chip), ==, 0);
    g_assert_cmpint(lut_station_socket(bench.station, 0).state, ==, LUT_SOCKET_CLOSED);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/sockets/removal-is-required", test_removal_is_required);
    g_test_add_func("/sockets/button", test_button);
    g_test_add_func("/sockets/scans-go-to-the-socket-shown", test_scans_go_to_the_socket_shown);
    g_test_add_func("/sockets/hang-unplug-and-rejoin", test_hang_unplug_and_rejoin);
    g_test_add_func("/sockets/torn-panels-are-finished", test_torn_panels_are_finished);
    g_test_add_func("/sockets/stop-and-resume", test_stop_and_resume);
    g_test_add_func("/sockets/locked-database", test_locked_database);
    return g_test_run();
}
