#include "lib/lut-starter.h"

#include <string.h>

#include "lib/lut-waveform.h"

/* Ample for one swing between black and white at room temperature: 0.5 s at 15 V. */
#define SWING_MV_MS 7500000
#define SHAKES 2
#define REST_FRAMES 2
#define RED_FRAMES 150

const char *const lut_starter_names[] = {"full", "fast", "grey4", NULL};

/* Appends a stage to every table of the mode, so that all keep the same timing. @levels holds
 * four letters by table; a table without any rests. */
static void add_stage(LutProject *project, const char *const levels[LUT_TABLE_BORDER], guint a,
                      guint b, guint c, guint repeat)
{
    const LutController *controller = project->panel->controller;
    for (LutTableId id = 0; id < LUT_TABLE_BORDER; id++) {
        if (lut_controller_table(controller, project->mode, id) == NULL)
            continue;
        LutTable *table = &lut_project_segment(project, 0)->tables[id];
        LutStage *stage = &table->stages[table->n_stages++];
        *stage = (LutStage){.frames = {a, b, c}, .repeat = repeat};
        const char *letters = lut_controller_level_letters(controller, id);
        for (guint phase = 0; levels[id] != NULL && phase < LUT_N_PHASES; phase++)
            stage->levels[phase] = strchr(letters, levels[id][phase]) - letters;
    }
}

#define BY_TABLE(...) ((const char *const[LUT_TABLE_BORDER]){__VA_ARGS__})
/* Levels for the tables that end white, and for those that end black. Red starts as white. */
#define BY_END(white, black)                                                                       \
    BY_TABLE([LUT_TABLE_WW] = white, [LUT_TABLE_BW] = white, [LUT_TABLE_WHITE] = white,            \
             [LUT_TABLE_RED] = white, [LUT_TABLE_WB] = black, [LUT_TABLE_BB] = black,              \
             [LUT_TABLE_BLACK] = black)

static void add_shake(LutProject *project, guint swing)
{
    add_stage(project, BY_END("LH00", "HL00"), swing / 2, swing / 2, 0, SHAKES);
}

/* Red particles rise slowly under VDHR; a VDL pulse of equal volt-seconds goes first. */
static void add_red(LutProject *project, const LutWaveform *defaults)
{
    guint low = ABS(defaults->values[LUT_SETTING_VDL]), red = defaults->values[LUT_SETTING_VDHR];
    guint frames = RED_FRAMES;
    while (frames > 1 && frames * red % low != 0)
        frames--;
    add_stage(project, BY_TABLE([LUT_TABLE_RED] = "LR00"), MIN(frames * red / low, G_MAXUINT8),
              frames, REST_FRAMES, 1);
}

static void add_full(LutProject *project, guint swing)
{
    add_stage(project, BY_END("H000", "L000"), swing, 0, 0, 1);
    add_shake(project, swing);
    add_stage(project, BY_END("L000", "H000"), swing, REST_FRAMES, 0, 1);
}

/* A grey is an end state and a short step back, which the first stage leaves out to balance. */
static void add_grey4(LutProject *project, guint swing)
{
    guint step = MAX(swing / 20, 1);
    add_stage(project, BY_TABLE(NULL, "HH00", "H000", "L000", "LL00"), swing - step, step, 0, 1);
    add_shake(project, swing);
    add_stage(project, BY_TABLE(NULL, "L000", "LH00", "HL00", "H000"), swing, step, REST_FRAMES, 1);
}

/* Without ww and bb tables, only a polarity that grounds them spares the unchanged pixels. */
static void spare_unchanged_pixels(LutProject *project)
{
    const LutController *controller = project->panel->controller;
    const LutField *field = controller->polarity_field;
    LutRegisters registers;
    lut_project_registers(project, NULL, LUT_SOURCE_REGISTERS, &registers);
    guint current = lut_registers_get(&registers, field);
    const LutTableId(*polarity)[4] = controller->modes[project->mode].polarity;
    for (guint value = 0; value < 4 && field != NULL; value++) {
        if (polarity[value][0] != LUT_TABLE_NONE || polarity[value][1] != polarity[current][1])
            continue;
        lut_registers_set(&registers, field, value);
        lut_commands_set(project->registers, field->opcode, registers.bytes[field->opcode],
                         lut_controller_opcode(controller, field->opcode)->size);
    }
}

static void add_fast(LutProject *project, guint swing)
{
    add_stage(project,
              BY_TABLE([LUT_TABLE_BW] = "L000", [LUT_TABLE_WHITE] = "L000", [LUT_TABLE_WB] = "H000",
                       [LUT_TABLE_BLACK] = "H000"),
              swing * 4 / 5, REST_FRAMES, 0, 1);
    spare_unchanged_pixels(project);
}

static gboolean check_choice(const LutController *controller, LutMode mode, LutStarter starter,
                             GError **error)
{
    if (controller->codec != NULL && !controller->modes[mode].present)
        return lut_fail(error, LUT_ERROR_INPUT, "the %s has no %s mode", controller->info.name,
                        lut_mode_names[mode]);
    if (starter != LUT_STARTER_FULL && controller->codec == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "the %s takes no LUTs", controller->info.name);
    if (starter != LUT_STARTER_FULL && mode != LUT_MODE_BW)
        return lut_fail(error, LUT_ERROR_INPUT, "a %s waveform needs bw mode",
                        lut_starter_names[starter]);
    if (starter == LUT_STARTER_GREY4 && controller->modes[mode].tables[LUT_TABLE_WW] == NULL)
        return lut_fail(error, LUT_ERROR_INPUT, "four greys need four LUTs, and the %s has fewer",
                        controller->info.name);
    return TRUE;
}

LutProject *lut_starter_new(const LutPanel *panel, LutMode mode, LutStarter starter, GError **error)
{
    static const char *const names[] = {"Full refresh", "Fast partial refresh", "Four greys"};
    static void (*const shapes[])(LutProject *, guint) = {add_full, add_fast, add_grey4};
    if (!check_choice(panel->controller, mode, starter, error))
        return NULL;

    LutProject *project = lut_project_new(panel);
    LutSegment *segment = lut_project_segment(project, 0);
    project->mode = mode;
    lut_project_set_name(project, names[starter]);
    LutWaveform defaults;
    lut_project_waveform(project, segment, &defaults);
    memcpy(segment->values, defaults.values, LUT_FIRST_OPTION * sizeof(gint));
    if (panel->controller->codec == NULL) {
        /* Giving it would override the panel's own, which the factory stored in its OTP. */
        segment->values[LUT_SETTING_VCOM_DC] = LUT_UNSET;
        return project;
    }

    gint64 swing_ms = SWING_MV_MS / MAX(defaults.values[LUT_SETTING_VDH], 1);
    gint64 swing = swing_ms * defaults.values[LUT_SETTING_RATE] / 1000000;
    shapes[starter](project, CLAMP(swing, 5, G_MAXUINT8));
    if (mode == LUT_MODE_BWR && defaults.values[LUT_SETTING_VDHR] > 0 &&
        defaults.values[LUT_SETTING_VDL] != LUT_UNSET && defaults.values[LUT_SETTING_VDL] < 0)
        add_red(project, &defaults);
    return project;
}
