#include "devices/lut-selftest.h"

#include "devices/lut-otp-read.h"
#include "devices/lut-sense.h"
#include "devices/lut-usb-link.h"
#include "lib/lut-words.h"

/* What the datasheets' table for the built-in sensor covers. */
#define COLDEST_C (-25)
#define HOTTEST_C 60
#define SLEEP_MS 10
#define LIGHT_MS 500
#define BUTTON_SECONDS 30

const char *const lut_grade_names[] = {"pass", "warn", "fail", "skip", NULL};

typedef struct {
    const LutDevice *device;
    const LutController *controller;
    LutSelftestFlags flags;
    LutRegisters registers;
    LutGrade grade;
    GString *message;
} Selftest;

G_GNUC_PRINTF(3, 4)
static gboolean conclude(Selftest *self, LutGrade grade, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_string_vprintf(self->message, format, args);
    va_end(args);
    self->grade = grade;
    return TRUE;
}

static gboolean check_bridge(Selftest *self, GError **error)
{
    const LutWireHello *hello = lut_usb_link_get_hello(self->device->link);
    if (hello == NULL)
        return conclude(self, LUT_GRADE_SKIP, "%s has no bridge", self->device->link->name);
    g_autofree char *version = lut_usb_version_to_string(lut_wire_get16(hello->firmware));
    if (hello->start != LUT_WIRE_STARTED_CLEAN)
        return conclude(self, LUT_GRADE_WARN, "firmware %s has restarted itself after a %s",
                        version, hello->start == LUT_WIRE_STARTED_BY_FAULT ? "fault" : "hang");
    return conclude(self, LUT_GRADE_PASS, "firmware %s", version);
}

static gboolean check_read_back(Selftest *self, GError **error)
{
    return lut_device_identify(self->device, error) &&
           conclude(self, LUT_GRADE_PASS, "the controller answers: SCK, SDA, CS and D/C work");
}

static gboolean check_busy(Selftest *self, GError **error)
{
    return lut_device_prove(self->device, error) &&
           conclude(self, LUT_GRADE_PASS, "BUSY falls and rises as the booster starts");
}

/* The other wires have carried the read-back. Only the reset wire ends a deep sleep. */
static gboolean check_wiring(Selftest *self, GError **error)
{
    const LutDevice *device = self->device;
    if (lut_controller_register(self->controller, "dslp") == NULL)
        return conclude(self, LUT_GRADE_SKIP, "the controller has no deep sleep to test with");
    if (!lut_device_reset(device, error) || !lut_device_command(device, "dslp", error) ||
        !lut_link_delay(device->link, SLEEP_MS, error) || !lut_link_flush(device->link, error))
        return FALSE;
    if (lut_device_identify(device, NULL))
        return conclude(self, LUT_GRADE_PASS, "RESET wakes the controller from deep sleep");
    return conclude(self, LUT_GRADE_FAIL,
                    "the controller stays in deep sleep: check the RESET wire, or try "
                    "--reset-ms 2");
}

static gboolean check_otp(Selftest *self, GError **error)
{
    g_autofree guint8 *otp = lut_device_read_otp(self->device, NULL, NULL, error);
    return otp != NULL && conclude(self, LUT_GRADE_PASS, "%u bytes read the same twice",
                                   self->controller->programming.size);
}

static gboolean check_temperature(Selftest *self, GError **error)
{
    const LutRegister *tsc = lut_controller_register(self->controller, "tsc");
    if (tsc == NULL)
        return conclude(self, LUT_GRADE_SKIP, "the controller has no sensor");
    if (!lut_sense_register(self->device, tsc, &self->registers, error))
        return FALSE;
    gint celsius = self->registers.bytes[tsc->opcode][0];
    celsius -= celsius > G_MAXINT8 ? 256 : 0;
    if (celsius < COLDEST_C || celsius > HOTTEST_C)
        return conclude(self, LUT_GRADE_FAIL, "%d C is outside the sensor's range of %d to %d C",
                        celsius, COLDEST_C, HOTTEST_C);
    return conclude(self, LUT_GRADE_PASS, "%d C", celsius);
}

static gboolean check_glass(Selftest *self, GError **error)
{
    LutGlass glass;
    if (!lut_sense_glass(self->device, &glass, error))
        return FALSE;
    if (glass == LUT_GLASS_UNCHECKED)
        return conclude(self, LUT_GRADE_SKIP, "the controller has no glass check");
    if (glass == LUT_GLASS_WHOLE)
        return conclude(self, LUT_GRADE_PASS, "the controller finds the glass whole");
    return conclude(self, LUT_GRADE_FAIL,
                    "the controller finds the glass broken, or the panel has no loop to check");
}

/* In program mode, because at all other times VPP must float or be grounded. */
static gboolean check_vpp(Selftest *self, GError **error)
{
    const LutProgramming *programming = &self->controller->programming;
    LutPulse pulse = {.measure_only = TRUE,
                      .min_mv = programming->vpp_min_mv,
                      .max_mv = programming->vpp_max_mv,
                      .settle_ms = programming->settle_ms};
    if (self->flags & LUT_SELFTEST_NO_VPP)
        return conclude(self, LUT_GRADE_SKIP, "left off, as asked");
    if (programming->vpp_mv == 0)
        return conclude(self, LUT_GRADE_SKIP, "the controller's level is not known");
    if (!lut_device_enter_program_mode(self->device, error) ||
        !lut_link_pulse(self->device->link, &pulse, error))
        return FALSE;
    gboolean inside = pulse.vpp_mv >= pulse.min_mv && pulse.vpp_mv <= pulse.max_mv;
    conclude(self, inside ? LUT_GRADE_PASS : LUT_GRADE_FAIL, "%s V is %s %s to %s V",
             lut_milli(pulse.vpp_mv).text, inside ? "within" : "outside",
             lut_milli(pulse.min_mv).text, lut_milli(pulse.max_mv).text);
    if (!inside)
        g_string_append_printf(self->message, ": set the supply to %s V, and check the switch",
                               lut_milli(programming->vpp_mv).text);
    return TRUE;
}

static gboolean check_button(Selftest *self, GError **error)
{
    const LutDevice *device = self->device;
    LutFixture fixture = {LUT_LIGHT_OFF};
    if (!(self->flags & LUT_SELFTEST_BUTTON))
        return conclude(self, LUT_GRADE_SKIP, "needs someone at the fixture: --button");
    for (guint i = 0; i < BUTTON_SECONDS * 1000 / LIGHT_MS && !fixture.pressed; i++) {
        fixture.light = LUT_LIGHT_BUSY + i % 3;
        lut_device_progress(device, i * LIGHT_MS / (10 * BUTTON_SECONDS),
                            "press the start button once you have seen all three lights");
        if (!lut_device_check_cancelled(device, error) ||
            !lut_link_delay(device->link, LIGHT_MS, error) ||
            !lut_link_fixture(device->link, &fixture, error))
            return FALSE;
    }
    if (fixture.pressed)
        return conclude(self, LUT_GRADE_PASS, "the start button works");
    return conclude(self, LUT_GRADE_FAIL, "no press in %d s: check the button's wires",
                    BUTTON_SECONDS);
}

/* Each finds its grade, or fails with the error that is its message. */
static const struct {
    const char *id;
    gboolean (*run)(Selftest *self, GError **error);
    gboolean needs_panel, proves_panel;
} steps[] = {
    {"bridge", check_bridge},         {"read-back", check_read_back, TRUE, TRUE},
    {"busy", check_busy, TRUE, TRUE}, {"wiring", check_wiring, TRUE, TRUE},
    {"otp", check_otp, TRUE},         {"temperature", check_temperature, TRUE},
    {"glass", check_glass, TRUE},     {"vpp", check_vpp},
    {"button", check_button},
};

gboolean lut_selftest_run(const LutDevice *device, LutSelftestFlags flags, LutCheckFunc func,
                          gpointer data, GError **error)
{
    g_autoptr(GString) message = g_string_new(NULL);
    g_autofree Selftest *self = g_new0(Selftest, 1);
    self->device = device;
    self->controller = device->panel->controller;
    self->flags = flags;
    self->message = message;
    const char *blocker = NULL;
    guint n_failed = 0;

    for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autoptr(GError) failure = NULL;
        lut_device_progress(device, 100 * i / G_N_ELEMENTS(steps), "checking %s", steps[i].id);
        if (steps[i].needs_panel && blocker != NULL)
            conclude(self, LUT_GRADE_SKIP, "needs %s to pass", blocker);
        else if (!steps[i].run(self, &failure))
            conclude(self, LUT_GRADE_FAIL, "%s", failure->message);
        if (g_cancellable_is_cancelled(device->cancellable))
            break;
        n_failed += self->grade == LUT_GRADE_FAIL;
        if (self->grade == LUT_GRADE_FAIL && steps[i].proves_panel)
            blocker = steps[i].id;
        func(&(LutCheck){steps[i].id, self->grade, message->str}, data);
    }
    if (flags & LUT_SELFTEST_BUTTON)
        lut_link_fixture(device->link, &(LutFixture){LUT_LIGHT_OFF}, NULL);
    lut_device_release(device);
    return lut_device_check_cancelled(device, error) &&
           (n_failed == 0 ||
            lut_fail(error, LUT_ERROR_LINK, "%u check%s failed", n_failed, lut_plural(n_failed)));
}
