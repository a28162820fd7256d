/* The value of `fault=`: KIND[:DETAIL]...[@WHEN], joined by `+`. */
#include "devices/lut-fault.h"

#include <string.h>

#include "lib/lut-words.h"

const char *const lut_fault_names[] = {
    "no-panel",     "stuck-busy", "stuck-1",   "stuck-0",    "weak-bit", "broken-glass",
    "flipped-read", "no-vpp",     "link-lost", "power-lost", "any",      NULL,
};

static const char *const moment_names[] = {"before", "during", "after", NULL};

static gboolean parse_number(const char *text, guint base, guint min, guint max, guint *value)
{
    guint64 number;
    if (base == 16 && g_ascii_strncasecmp(text, "0x", 2) == 0)
        text += 2;
    if (!g_ascii_string_to_unsigned(text, base, min, max, &number, NULL))
        return FALSE;
    *value = (guint)number;
    return TRUE;
}

static gboolean parse_place(char *text, guint otp_size, LutFault *fault, GError **error)
{
    char *dot = strchr(text, '.');
    if (dot != NULL)
        *dot = '\0';
    fault->placed = TRUE;
    return (dot != NULL && parse_number(text, 16, 0, otp_size - 1, &fault->address) &&
            parse_number(dot + 1, 10, 0, 7, &fault->bit)) ||
           lut_fail(error, LUT_ERROR_INPUT,
                    "expected a hex address below %X and a bit from 0 to 7, such as 0A3.2",
                    otp_size);
}

static gboolean parse_detail(char *text, guint otp_size, LutFault *fault, GError **error)
{
    LutFaultKind kind = fault->kind;
    if (kind == LUT_FAULT_LINK_LOST || kind == LUT_FAULT_POWER_LOST) {
        gint moment = lut_words_find(text, moment_names);
        fault->moment = MAX(moment, 0);
        return moment >= 0 || lut_fail(error, LUT_ERROR_INPUT, "expected before, during or after");
    }
    if (kind == LUT_FAULT_WEAK_BIT && strchr(text, '.') == NULL)
        return parse_number(text, 10, 1, 1000, &fault->pulses) ||
               lut_fail(error, LUT_ERROR_INPUT,
                        "expected from 1 to 1000 pulses, or a place such as 0A3.2");
    if (kind == LUT_FAULT_WEAK_BIT || kind == LUT_FAULT_STUCK_0 || kind == LUT_FAULT_STUCK_1)
        return parse_place(text, otp_size, fault, error);
    return lut_fail(error, LUT_ERROR_INPUT, "%s takes no detail; an operation follows an @",
                    lut_fault_names[kind]);
}

static gboolean parse_when(const char *text, LutFault *fault, GError **error)
{
    static const char *const prefixes[LUT_N_FAULT_UNITS] = {"", "pulse", "read"};
    for (LutFaultUnit unit = 0; unit < LUT_N_FAULT_UNITS; unit++) {
        gsize length = strlen(prefixes[unit]);
        fault->unit = unit;
        if (g_ascii_strncasecmp(text, prefixes[unit], length) == 0 &&
            ((length > 0 && text[length] == '\0') ||
             parse_number(text + length, 10, 0, G_MAXINT, &fault->at)))
            return TRUE;
    }
    return lut_fail(error, LUT_ERROR_INPUT, "expected @N, @pulseN or @readN, counting from 0");
}

static gboolean parse_one(char *text, guint otp_size, LutFault *fault, GError **error)
{
    char *at = strchr(text, '@');
    if (at != NULL) {
        *at = '\0';
        if (!parse_when(at + 1, fault, error))
            return FALSE;
    }
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    const char *name = parts[0] != NULL ? parts[0] : "";
    gint kind = g_ascii_strcasecmp(name, "stuck-bit") == 0 ? LUT_FAULT_STUCK_1
                                                           : lut_words_find(name, lut_fault_names);
    if (kind < 0) {
        g_autofree char *hint = lut_words_suggest(name, lut_fault_names);
        return lut_fail(error, LUT_ERROR_INPUT, "unknown fault \"%s\"; %s", name, hint);
    }
    fault->kind = kind;
    if (kind == LUT_FAULT_FLIPPED_READ && at == NULL)
        fault->unit = LUT_FAULT_AT_OTP_READ;
    for (guint i = 1; parts[i] != NULL; i++)
        if (!parse_detail(parts[i], otp_size, fault, error))
            return FALSE;
    return TRUE;
}

GArray *lut_fault_parse(const char *text, const LutPanel *panel, GError **error)
{
    g_autoptr(GArray) faults = g_array_new(FALSE, FALSE, sizeof(LutFault));
    g_auto(GStrv) items = g_strsplit(text, "+", -1);
    for (guint i = 0; items[i] != NULL; i++) {
        LutFault fault = {0};
        if (!parse_one(items[i], panel->controller->programming.size, &fault, error)) {
            g_prefix_error(error, "fault=%s: ", text);
            return NULL;
        }
        g_array_append_val(faults, fault);
    }
    return g_steal_pointer(&faults);
}
