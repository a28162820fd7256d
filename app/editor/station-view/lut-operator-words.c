#include "app/editor/station-view/lut-operator-words.h"

static const struct {
    const char *word, *hint;
    guint urgency;
} states[LUT_N_SOCKET_STATES] = {
    [LUT_SOCKET_EMPTY] = {"INSERT", "Put a panel in", 2},
    [LUT_SOCKET_WAIT] = {"WAIT", "Leave the panel in", 1},
    [LUT_SOCKET_SCAN] = {"SCAN", "Scan this panel's label", 8},
    [LUT_SOCKET_BUSY] = {"BUSY", "Do not touch", 1},
    [LUT_SOCKET_PASS] = {"PASS", "Take it out", 3},
    [LUT_SOCKET_ALREADY] = {"ALREADY", "Done before: take it out", 3},
    [LUT_SOCKET_FAIL] = {"FAIL", "Put it in the reject bin", 7},
    [LUT_SOCKET_AGAIN] = {"RETRY", "Take it out, put it back", 6},
    [LUT_SOCKET_STOPPED] = {"STOPPED", "Get help; tap to resume", 5},
    [LUT_SOCKET_OFFLINE] = {"OFFLINE", "Check the USB cable", 4},
    [LUT_SOCKET_CLOSED] = {"CLOSED", "Nothing is burned here", 0},
};

/* A NULL hint means that the panel is scrap. */
typedef struct {
    const char *cause, *reason, *hint;
} Failure;

static const Failure failures[] = {
    {"link", "Bad contact", "Take it out, seat it again"},
    {"changed", "Bad contact", "Take it out, seat it again"},
    {"vpp", "No burn voltage", "Set it aside, get help"},
    {"glass", "Broken glass"},
    {"mismatch", "Burn did not take"},
    {"status", "Burn did not take"},
    {"refresh", "No test picture"},
    {"vcom", "Wrong VCOM", "Set it aside"},
    {"barcode", "Label used before", "Check the label"},
    {"conflict", "Not blank", "Set it aside"},
    {"second-bank", "Not blank", "Set it aside"},
    {"identity", "Begun elsewhere", "Set it aside"},
    {"serials", "No serials left", "Keep it for the next job"},
    {NULL, "Not burned", "Set it aside, get help"},
};

static const Failure *failure_of(const LutSocketStatus *socket)
{
    const Failure *failure = failures;
    while (failure->cause != NULL && !g_str_equal(failure->cause, socket->cause))
        failure++;
    return failure;
}

const char *lut_operator_word(LutSocketState state)
{
    return states[state].word;
}

const char *lut_operator_hint(const LutSocketStatus *socket, LutStart start, gboolean ended)
{
    if (socket->state == LUT_SOCKET_EMPTY && start == LUT_START_BUTTON)
        return "Panel in, then press start";
    if (socket->state == LUT_SOCKET_FAIL && failure_of(socket)->hint != NULL)
        return failure_of(socket)->hint;
    if (socket->state == LUT_SOCKET_AGAIN && ended)
        return "Keep it for the next run";
    if (socket->state == LUT_SOCKET_STOPPED && ended)
        return "Get help";
    return states[socket->state].hint;
}

char *lut_operator_note(const LutSocketStatus *socket)
{
    LutSocketState state = socket->state;
    if (state == LUT_SOCKET_BUSY)
        return g_strdup(socket->detail);
    if (socket->result == LUT_SOCKET_EMPTY || state == LUT_SOCKET_WAIT || state == LUT_SOCKET_SCAN)
        return g_strdup("");
    GString *note = g_string_new(NULL);
    if (state != socket->result)
        g_string_printf(note, "Last: %s", states[socket->result].word);
    const char *comma = note->len > 0 ? ", " : "";
    if (socket->result == LUT_SOCKET_FAIL)
        g_string_append_printf(note, "%s%s", comma, failure_of(socket)->reason);
    else if (socket->serial != LUT_NONE)
        g_string_append_printf(note, "%sNo. %" G_GINT64_FORMAT, comma, socket->serial);
    return g_string_free(note, FALSE);
}

char *lut_operator_next(const LutStationStatus *station, const LutSocketStatus *sockets,
                        guint n_sockets, LutStart start)
{
    static const char *const endings[] = {
        [LUT_ENDING_UNITS] = "Finished: the count is reached",
        [LUT_ENDING_SERIALS] = "Finished: no serial numbers are left",
        [LUT_ENDING_SOCKETS] = "Finished: no socket has more to do",
        [LUT_ENDING_REQUEST] = "The run has ended",
        [LUT_ENDING_RECORDS] = "STOP: results cannot be saved. Get help",
    };
    if (station->ended || station->ending == LUT_ENDING_RECORDS)
        return g_strdup(endings[station->ending]);
    if (station->ending != LUT_ENDING_NONE)
        return g_strdup("Ending: do not touch the busy panels");
    guint first = 0;
    for (guint i = 1; i < n_sockets; i++)
        if (states[sockets[i].state].urgency > states[sockets[first].state].urgency)
            first = i;
    if (states[sockets[first].state].urgency <= states[LUT_SOCKET_BUSY].urgency)
        return g_strdup("Wait: do not touch the panels");
    const char *hint = lut_operator_hint(&sockets[first], start, FALSE);
    return n_sockets > 1 ? g_strdup_printf("Socket %u: %s", first + 1, hint) : g_strdup(hint);
}
