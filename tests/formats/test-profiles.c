/* The shipped profiles, and the reader that guards them and users' own. */
#include <string.h>

#include "lib/lut-waveform.h"
#include "tests/lut-test.h"

static void check_fields_disjoint(const LutRegister *reg)
{
    guint8 used[LUT_MAX_REGISTER_SIZE] = {0};
    for (guint i = 0; i < reg->n_fields; i++) {
        g_assert_cmpuint(lut_bits_get(&reg->fields[i].bits, used), ==, 0);
        lut_bits_set(&reg->fields[i].bits, used, G_MAXUINT);
    }
}

/* The reader itself refuses overlapping OTP fields and incomplete code tables. */
static void lint_panel(const LutPanel *panel)
{
    const LutController *controller = panel->controller;
    for (guint i = 0; i < controller->n_registers; i++)
        check_fields_disjoint(&controller->registers[i]);

    g_autoptr(LutProject) project = lut_project_new(panel);
    LutWaveform waveform;
    LutRegisters registers;
    lut_project_waveform(project, lut_project_segment(project, 0), &waveform);
    lut_project_registers(project, NULL, LUT_SOURCE_OTP, &registers);
    for (LutSettingId id = 0; id < LUT_N_SETTINGS; id++)
        g_assert_true((controller->settings[id].field != NULL) ==
                      (waveform.values[id] != LUT_UNSET));
    g_assert_cmpuint(
        lut_registers_get(&registers, lut_controller_field(controller, "tres", "hres")) *
            controller->x_unit,
        ==, panel->width);
    g_assert_cmpuint(
        lut_registers_get(&registers, lut_controller_field(controller, "tres", "vres")), ==,
        panel->height);

    for (LutMode mode = 0; controller->map != NULL && mode < LUT_N_MODES; mode++) {
        const LutRangeLayout *layout = &controller->map->layouts[mode];
        g_assert_cmpint(layout->present, ==, controller->modes[mode].present);
        for (LutSettingId id = 0; id < LUT_N_SETTINGS && layout->present; id++)
            g_assert_true(lut_controller_has_setting(controller, mode, id) ==
                          (layout->settings[id].n_slices > 0));
    }
}

static void test_lint(void)
{
    g_auto(GStrv) ids = lut_profiles_panel_ids(lut_test_profiles());
    g_autoptr(GHashTable) controllers = g_hash_table_new(NULL, NULL);
    for (char **id = ids; *id != NULL; id++) {
        g_test_message("%s", *id);
        lint_panel(lut_test_panel(*id));
        g_hash_table_add(controllers, (gpointer)lut_test_panel(*id)->controller);
    }
    g_auto(GStrv) controller_ids = lut_profiles_controller_ids(lut_test_profiles());
    g_assert_cmpuint(g_strv_length(ids), >=, 7);
    g_assert_cmpuint(g_hash_table_size(controllers), ==, g_strv_length(controller_ids));
}

static void test_code_tables(void)
{
    static const struct {
        const char *panel;
        LutSettingId id;
        guint code;
        gint value;
    } rows[] = {
        {"gdew0371w7", LUT_SETTING_RATE, 0x4, 50000},
        {"gdew0371w7", LUT_SETTING_RATE, 0xF, 200000},
        {"gdew0371w7", LUT_SETTING_VGH, 4, 17000},
        {"gdew0371w7", LUT_SETTING_VDL, 0x33, -12600},
        {"gdew0371w7", LUT_SETTING_VCOM_DC, 0x3F, -3000},
        {"gdew075t7", LUT_SETTING_RATE, 0xD, 130000},
        {"gdew075t7", LUT_SETTING_VCOM_DC, 0x4F, -4050},
        {"gdew0102t4", LUT_SETTING_RATE, 0x0C, 32500},
        {"gdew0102t4", LUT_SETTING_VDH, 0x3F, 11000},
        {"cfap128296d0", LUT_SETTING_RATE, 0x29, 150000},
        {"cfap128296d0", LUT_SETTING_RATE, 0x39, 200000},
        {"cfap128296d0", LUT_SETTING_RATE, 0x38, LUT_UNSET},
        {"er-epd0583-1", LUT_SETTING_VGH, 7, 13000},
        {"er-epd0583-1", LUT_SETTING_VDHR, 0x56, 11000},
        {"waveshare-3in7g", LUT_SETTING_VDL, 0x46, -10000},
        {"waveshare-3in7g", LUT_SETTING_VCOM_DC, 0x50, -4000},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        const LutSetting *setting =
            &lut_test_panel(rows[i].panel)->controller->settings[rows[i].id];
        g_assert_cmpint(lut_setting_value(setting, rows[i].code), ==, rows[i].value);
    }
}

static void test_reader_refuses(void)
{
    static const char *const rows[][3] = {
        {"\"at\": \"002\"", "\"at\": \"004\"", "overlaps"},
        {"\"ww\": 48", "\"ww\": 47", "overlaps"},
        {"\"bb\": 174", "\"bb\": 220", "past the"},
        {"\"count\": 15", "\"count\": 14", "15 codes, but its field has 16"},
        {"bdend:2 vdl:6", "bdend:2 vdl:5", "8 bits"},
        {"\"pwr.vdh\"", "\"pwr.vdx\"", "no field is called"},
        {"\"opcode\": \"A1\"", "\"opcode\": \"A0\"", "opcode A0 is also"},
        {"\"max\": 7.905", "\"max\": 8.1", "max <= 8"},
        {"6-byte", "7-byte", "codec"},
        {"\"basis\": \"datasheet\"", "\"basis\": \"hope\"", "basis"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GString) text =
            g_string_new(lut_test_read(lut_test_source("data/controllers/uc8171.json"), NULL));
        g_assert_cmpuint(g_string_replace(text, rows[i][0], rows[i][1], 1), ==, 1);
        g_autoptr(LutProfiles) profiles = lut_profiles_new();
        g_autoptr(LutReport) report = lut_report_new();
        g_autoptr(GError) error = NULL;
        g_assert_true(lut_profiles_add_text(profiles, "mine.json", text->str, report));
        g_assert_null(lut_profiles_panel(profiles, "gdew0371w7", report));
        g_assert_false(lut_report_check(report, &error));
        lut_assert_contains(error->message, "mine.json:");
        lut_assert_contains(error->message, rows[i][2]);
    }
}

#define PANEL(id, extends, rest)                                                                   \
    "{\"format\": 1, \"kind\": \"panel\", \"id\": \"" id "\", \"extends\": \"" extends "\"" rest "}"
#define GLASS                                                                                      \
    ", \"glass\": {\"basis\": \"dump\", \"source\": \"a ruler\", \"width\": 64, \"height\": 96, "  \
    "\"colors\": [\"black\", \"white\"]}"

static void test_user_folder(void)
{
    lut_test_write("mine/panels/new.json", PANEL("Mine", "gdew0102t4", GLASS));
    lut_test_write("mine/same.json", PANEL("gdew075t7", "gdew075t7", GLASS));
    lut_test_write("mine/a.lut.json", "a project is not a profile");
    lut_test_write("data/lutc/profiles/own.json", PANEL("own", "gdew0371w7", ""));
    g_autoptr(LutTestRun) run =
        lut_test_lutc(0, "panels mine gdew075t7 own --profiles mine --json");
    g_assert_cmpstr(lut_test_json(run->json, "panels.0.controller")->valuestring, ==, "uc8175");
    g_assert_cmpint(lut_test_json(run->json, "panels.1.width")->valueint, ==, 64);
    g_assert_cmpstr(lut_test_json(run->json, "panels.1.facts.glass.basis")->valuestring, ==,
                    "dump");
    g_assert_cmpint(lut_test_json(run->json, "panels.2.width")->valueint, ==, 240);
    lut_test_lutc_only(2, "panels --profiles missing");
}

static void test_unsafe_and_endless(void)
{
    const char *rows[][2] = {
        {PANEL("a", "b", ""), "never ends"},
        {PANEL("a", "gdew0371w7",
               ", \"setup\": {\"basis\": \"driver\", \"source\": \"x\", \"commands\": [\"A1\"]}"),
         "apg cannot be part of a set-up"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(LutProfiles) profiles = lut_profiles_new();
        g_autoptr(LutReport) report = lut_report_new();
        lut_profiles_add_text(profiles, "a", rows[i][0], report);
        lut_profiles_add_text(profiles, "b", PANEL("b", "a", ""), report);
        g_assert_null(lut_profiles_panel(profiles, "a", report));
        lut_assert_contains(((LutFinding *)report->findings->pdata[0])->message, rows[i][1]);
    }
}

/* Every shipped file is compiled in, and passes its schema under an independent validator. */
static void check_folder(const char *folder, const char *schema, GStrv ids)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "/usr/bin/python3", "-m", "jsonschema", NULL);
    g_autoptr(GDir) listing = g_dir_open(lut_test_source(folder), 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(listing)) != NULL; count++) {
        g_autofree char *path = g_build_filename(lut_test_source(folder), name, NULL);
        g_strv_builder_add_many(builder, "-i", path, NULL);
    }
    g_assert_cmpuint(count, ==, ids != NULL ? g_strv_length(ids) : MAX(count, 5));
    g_strv_builder_add(builder, lut_test_source(schema));
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_autoptr(LutTestRun) run = lut_test_spawn((const char *const *)argv);
    if (strstr(run->err, "No module named") != NULL)
        g_test_skip("python3-jsonschema is not installed");
    else if (run->status != 0)
        g_error("%s", run->err);
}

static void test_schemas(void)
{
    g_auto(GStrv) panels = lut_profiles_panel_ids(lut_test_profiles());
    g_auto(GStrv) controllers = lut_profiles_controller_ids(lut_test_profiles());
    check_folder("data/panels", "data/schemas/profile.schema.json", panels);
    check_folder("data/controllers", "data/schemas/profile.schema.json", controllers);
    check_folder("data/examples", "data/schemas/project.schema.json", NULL);
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_test_add_func("/profiles/lint", test_lint);
    g_test_add_func("/profiles/code-tables", test_code_tables);
    g_test_add_func("/profiles/reader-refuses", test_reader_refuses);
    g_test_add_func("/profiles/user-folder", test_user_folder);
    g_test_add_func("/profiles/unsafe-and-endless", test_unsafe_and_endless);
    g_test_add_func("/profiles/schemas", test_schemas);
    return g_test_run();
}
