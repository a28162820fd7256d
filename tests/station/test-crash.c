/* A station that is killed, signalled, doubled, or out of disk. */
#include <signal.h>
#include <string.h>

#include "tests/station/lut-test-station.h"

#define N_SOCKETS 4
#define N_ROUNDS 8
#define TRAY 40

static const guint8 *read_chip(const char *name)
{
    return lut_test_exists(name) ? (const guint8 *)lut_test_read(name, NULL) : NULL;
}

static gboolean is_touched(const char *name)
{
    const guint8 *otp = read_chip(name);
    return otp != NULL && !lut_otp_is_blank(otp, OTP_SIZE);
}

static GSubprocess *start_station(guint round, const char *more)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, LUT_BUILD_DIR "/lutc", "station", "run", "j.job", "--db",
                            "r.db", "--yes", NULL);
    for (guint i = 0; i < N_SOCKETS; i++) {
        g_autofree char *spec =
            g_strdup_printf("emu:tray=%d,otp=chip-%u-%u.bin%s", TRAY, round, i, more);
        g_strv_builder_add_many(builder, "-p", spec, NULL);
    }
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_cwd(launcher, lut_test_path(""));
    GSubprocess *station = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, NULL);
    g_assert_nonnull(station);
    return station;
}

static char *chip_name(guint round, guint socket, guint number)
{
    return g_strdup_printf("chip-%u-%u-%u.bin", round, socket, number);
}

static void kill_at_a_seeded_moment(guint round, GRand *rand)
{
    g_autoptr(GSubprocess) station = start_station(round, "");
    g_autofree char *name = chip_name(round, round % N_SOCKETS, g_rand_int_range(rand, 1, 3));
    /* The first rounds hit the making of the database, and the first reads. */
    if (round == 0)
        lut_test_await(lut_test_exists("r.db"));
    else
        lut_test_await(round == 1 ? lut_test_exists(name) : is_touched(name));
    g_usleep(g_rand_int_range(rand, 0, 3000));
    g_subprocess_force_exit(station);
    g_assert_true(g_subprocess_wait(station, NULL, NULL));
}

/* The last record of each serial, which must have been reserved exactly once. */
static GHashTable *by_serial(const cJSON *records)
{
    GHashTable *last = g_hash_table_new(NULL, NULL);
    for (const cJSON *record = records->child; record != NULL; record = record->next) {
        const cJSON *serial = lut_test_json(record, "serial");
        if (cJSON_IsNull(serial))
            continue;
        const cJSON *earlier = g_hash_table_lookup(last, GINT_TO_POINTER(serial->valueint));
        g_assert_cmpstr(lut_test_json(record, "resumes")->valuestring, ==,
                        earlier != NULL ? lut_test_json(earlier, "id")->valuestring : NULL);
        g_hash_table_insert(last, GINT_TO_POINTER(serial->valueint), (gpointer)record);
    }
    return last;
}

static const char *outcome_of(GHashTable *last, const char *name)
{
    gint64 serial = lut_test_stamp(read_chip(name) + USER_AREA);
    const cJSON *record = g_hash_table_lookup(last, GINT_TO_POINTER(serial));
    g_assert_nonnull(record);
    return lut_test_json(record, "outcome")->valuestring;
}

static void add_touched_chips(GPtrArray *names, guint round)
{
    for (guint i = 0; i < N_SOCKETS * TRAY; i++) {
        g_autofree char *name = chip_name(round, i / TRAY, 1 + i % TRAY);
        if (is_touched(name))
            g_ptr_array_add(names, g_steal_pointer(&name));
    }
}

static void assert_all_verified(const GPtrArray *chips)
{
    g_autoptr(cJSON) records = lut_test_export("r.db");
    g_autoptr(GHashTable) last = by_serial(records);
    for (guint i = 0; i < chips->len; i++) {
        const guint8 *otp = read_chip(chips->pdata[i]);
        gpointer serial = GINT_TO_POINTER(lut_test_stamp(otp + USER_AREA));
        g_autofree char *hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, otp, OTP_SIZE);
        g_assert_cmpstr(outcome_of(last, chips->pdata[i]), ==, "verified");
        g_assert_cmpstr(
            lut_test_json(g_hash_table_lookup(last, serial), "after_sha256")->valuestring, ==,
            hash);
        g_assert_cmphex(otp[0], ==, 0xA5);
        /* So that a second chip with this serial finds no record. */
        g_hash_table_remove(last, serial);
    }
}

static void test_sigkill(void)
{
    lut_test_seal("--serials 1-9999 --serial-in-otp");
    g_autoptr(GRand) rand = g_rand_new_with_seed(2031);
    g_autoptr(GPtrArray) chips = g_ptr_array_new_with_free_func(g_free);
    for (guint round = 0; round < N_ROUNDS; round++) {
        kill_at_a_seeded_moment(round, rand);
        add_touched_chips(chips, round);
        if (round == 0)
            cJSON_Delete(lut_test_export("r.db"));
    }

    /* Every chip that has a burned bit has a record; those that are unknown go back in. */
    g_autoptr(cJSON) records = lut_test_export("r.db");
    g_autoptr(GHashTable) last = by_serial(records);
    g_autoptr(GString) sockets = g_string_new(NULL);
    for (guint i = 0; i < chips->len; i++)
        if (g_str_equal(outcome_of(last, chips->pdata[i]), "unknown"))
            g_string_append_printf(sockets, " -p emu:otp=%s", (char *)chips->pdata[i]);
    g_test_message("%u chips; put back:%s", chips->len, sockets->str);
    g_assert_cmpuint(sockets->len, >, 0);
    lut_test_lutc_only(0, "station run j.job --db r.db --yes %s", sockets->str);
    assert_all_verified(chips);
}

static void test_second_station_and_ctrl_c(void)
{
    lut_test_seal("--serials 1-9999 --serial-in-otp");
    g_autoptr(GSubprocess) station = start_station(0, ",realtime=yes");
    lut_test_await(is_touched("chip-0-0-1.bin"));
    g_autoptr(LutTestRun) second =
        lut_test_lutc(3, "station run j.job --db ./r.db --yes -p emu:otp=other.bin");
    lut_assert_contains(second->err, "another station");
    g_assert_false(lut_test_exists("other.bin"));
    cJSON_Delete(lut_test_export("r.db"));

    g_subprocess_send_signal(station, SIGINT);
    g_assert_true(g_subprocess_wait_check(station, NULL, NULL));
    g_autoptr(GPtrArray) chips = g_ptr_array_new_with_free_func(g_free);
    add_touched_chips(chips, 0);
    g_assert_cmpuint(chips->len, <, N_SOCKETS * TRAY);
    assert_all_verified(chips);
}

/* A limit on the size of files stands in for a full disk. */
static void test_disk_full(void)
{
    lut_test_seal("--serials 1-9999 --serial-in-otp");
    g_autoptr(LutTestRun) run = lut_test_spawn(
        LUT_WORDS("sh", "-c",
                  "ulimit -f 700; exec \"$0\" station run j.job --db r.db --yes --json "
                  "-p emu:tray=40,otp=chip-0-0.bin",
                  LUT_BUILD_DIR "/lutc"));
    g_assert_true(run->status == 3 || run->status == 5);
    g_assert_cmpstr(lut_test_json(run->json, "ended")->valuestring, ==, "records");

    g_autoptr(GPtrArray) chips = g_ptr_array_new_with_free_func(g_free);
    add_touched_chips(chips, 0);
    g_autoptr(cJSON) records = lut_test_export("r.db");
    g_autoptr(GHashTable) last = by_serial(records);
    g_assert_cmpuint(chips->len, >, 0);
    g_assert_cmpint(cJSON_GetArraySize(records), ==, chips->len);
    for (guint i = 0; i < chips->len; i++)
        g_assert_cmpstr(outcome_of(last, chips->pdata[i]), ==,
                        run->status == 5 && i + 1 == chips->len ? "unknown" : "verified");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/crash/sigkill", test_sigkill);
    g_test_add_func("/crash/second-station-and-ctrl-c", test_second_station_and_ctrl_c);
    g_test_add_func("/crash/disk-full", test_disk_full);
    return g_test_run();
}
