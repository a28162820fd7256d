/* The `emu` programmer: from its keys to a link. */
#include "devices/lut-emu-private.h"
#include "devices/lut-fault.h"
#include "lib/lut-project.h"
#include "lib/lut-words.h"

#define MAX_TRAY 10000000

typedef struct {
    gint seed, tray, percent, vpp_mv;
    gboolean realtime;
} Numbers;

static gboolean get_flag(GHashTable *options, const char *key, gboolean *value, GError **error)
{
    static const char *const words[] = {"no", "yes", "0", "1", "off", "on", "false", "true", NULL};
    const char *text = g_hash_table_lookup(options, key);
    if (text == NULL)
        return TRUE;
    gint index = lut_words_find(text, words);
    *value = index % 2 == 1;
    return index >= 0 || lut_fail(error, LUT_ERROR_INPUT, "%s=%s: expected yes or no", key, text);
}

static gboolean get_volts(GHashTable *options, const char *key, gint min, gint max, gint *mv,
                          GError **error)
{
    const char *text = g_hash_table_lookup(options, key);
    gint64 value = *mv;
    if (text != NULL && (!lut_milli_parse(text, -1, &value) || value < min || value > max))
        return lut_fail(error, LUT_ERROR_INPUT, "%s=%s: expected volts from %s to %s", key, text,
                        lut_milli(min).text, lut_milli(max).text);
    *mv = (gint)value;
    return TRUE;
}

/* Finds out now, and not after the work, that a file has nowhere to go. */
static gboolean check_path(GHashTable *options, const char *key, GError **error)
{
    const char *path = g_hash_table_lookup(options, key);
    if (path == NULL)
        return TRUE;
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_str_equal(path, "-") || g_file_test(path, G_FILE_TEST_IS_DIR))
        return lut_fail(error, LUT_ERROR_INPUT, "%s=%s: expected the name of a file", key, path);
    return g_file_test(folder, G_FILE_TEST_IS_DIR) ||
           lut_fail(error, LUT_ERROR_INPUT, "%s=%s: there is no folder %s", key, path, folder);
}

static gboolean check_combination(GHashTable *options, const LutPanel *panel, GError **error)
{
    const char *otp = g_hash_table_lookup(options, "otp");
    if (otp != NULL && g_strcmp0(otp, g_hash_table_lookup(options, "screen")) == 0)
        return lut_fail(error, LUT_ERROR_INPUT, "otp= and screen= name the same file");
    if (g_hash_table_contains(options, "rate") && !g_hash_table_contains(options, "fault"))
        return lut_fail(error, LUT_ERROR_INPUT, "rate= needs a fault, such as fault=any");
    if (g_hash_table_contains(options, "dummy") &&
        panel->controller->programming.dummy != LUT_DUMMY_UNKNOWN)
        return lut_fail(error, LUT_ERROR_INPUT,
                        "dummy= is for controllers whose sources disagree; the %s's profile says",
                        panel->controller->info.name);
    return TRUE;
}

static gboolean read_options(GHashTable *options, LutEmuSocket *socket, Numbers *numbers,
                             GError **error)
{
    LutChipOptions *chip = &socket->chip_options;
    gboolean dummy = TRUE;
    gboolean ok = lut_programmer_int(options, "temp", -128, 127, &socket->celsius, error) &&
                  lut_programmer_int(options, "tray", 1, MAX_TRAY, &numbers->tray, error) &&
                  lut_programmer_int(options, "seed", 0, G_MAXINT, &numbers->seed, error) &&
                  lut_programmer_int(options, "rate", 0, 100, &numbers->percent, error) &&
                  get_volts(options, "vpp", 0, 12000, &numbers->vpp_mv, error) &&
                  get_volts(options, "vcom", -5000, -50, &chip->vcom_mv, error) &&
                  get_flag(options, "dummy", &dummy, error) &&
                  get_flag(options, "late-busy", &chip->busy_after_burn, error) &&
                  get_flag(options, "realtime", &numbers->realtime, error) &&
                  check_path(options, "otp", error) && check_path(options, "screen", error) &&
                  check_combination(options, socket->panel, error);
    chip->no_dummy = !dummy;
    chip->seed = numbers->seed;
    socket->tray = numbers->tray;
    return ok;
}

static LutLink *open_emu(GHashTable *options, const LutPanel *panel, GError **error)
{
    if (panel == NULL) {
        lut_fail(error, LUT_ERROR_INPUT, "the emulator needs to know which panel to be");
        return NULL;
    }
    LutEmuSocket socket = {.panel = panel, .celsius = LUT_ROOM_CELSIUS};
    Numbers numbers = {.percent = 100, .vpp_mv = LUT_UNSET};
    const char *fault_text = g_hash_table_lookup(options, "fault");
    g_autoptr(GArray) faults = NULL;
    if (!read_options(options, &socket, &numbers, error) ||
        (fault_text != NULL && (faults = lut_fault_parse(fault_text, panel, error)) == NULL))
        return NULL;

    socket.otp_path = g_strdup(g_hash_table_lookup(options, "otp"));
    socket.screen_path = g_strdup(g_hash_table_lookup(options, "screen"));
    if (!lut_emu_socket_feed(&socket, error)) {
        lut_emu_socket_clear(&socket);
        return NULL;
    }
    LutLink *link = lut_emu_new_for_socket(&socket, numbers.realtime);
    if (numbers.vpp_mv != LUT_UNSET)
        lut_emu_set_vpp(link, numbers.vpp_mv);
    if (faults == NULL)
        return link;
    link = lut_fault_link_new(link);
    lut_fault_set_rate(link, numbers.percent, numbers.seed);
    for (guint i = 0; i < faults->len; i++) {
        g_array_index(faults, LutFault, i).seed = numbers.seed + i;
        lut_fault_add(link, &g_array_index(faults, LutFault, i));
    }
    return link;
}

const LutProgrammer lut_programmer_emu = {
    .name = "emu",
    .keys = (const char *const[]){"otp", "screen", "temp", "fault", "tray", "rate", "seed", "vpp",
                                  "vcom", "dummy", "late-busy", "realtime", NULL},
    .open = open_emu,
    .emulated = TRUE,
};
