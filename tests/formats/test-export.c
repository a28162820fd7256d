/* Exported code is compiled and run: it must send what the `commands` format says. */
#include "formats/lut-build.h"
#include "formats/lut-project-commands.h"
#include "tests/lut-test-sketch.h"
#include "tests/lut-test.h"

#define HOSTILE_NAME "=1+1 \"q\" */ /* ?\?/ <b>&\n#error coding: x \342\200\256 $NAME %s ü\\"

/* Each program prints the commands for these temperatures. */
#define TEMPERATURES "-300, -5, -4, 10, 11, 300"
static const gint temperatures[] = {-300, -5, -4, 10, 11, 300};

// clang-format off
static const char three_segments[] = PROJECT("er-epd0583-1",
    "'backups':[{'slot':2,'replaces':1,'segment':{'luts':{'bb':[" PULSE("H", 77) "]}}}],",
    "{'up_to_c':-5,'volts':{'vdh':11},'luts':{'ww':[" STAGE("HLR0", 1, 2, 3, 255, 9) "]}},"
    "{'up_to_c':10},"
    "{'frame_rate_hz':100,'luts':{'vcom':[" PULSE("F", 4) "],'bw':[" PULSE("L", 20) "]}}");
/* Its set-up has a command without data, and a wait. */
static const char no_luts[] = PROJECT("waveshare-3in7g", "", "{}");
// clang-format on

static char *export_text(const LutProject *project, const char *format)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GBytes) bytes = lut_build_format(format)->build(
        project, &(LutBuildOptions){.celsius = LUT_ROOM_CELSIUS}, report);
    lut_assert_report_clean(report);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void export_file(const LutProject *project, const char *format, const char *name)
{
    g_autofree char *text = export_text(project, format);
    lut_test_write(name, text);
}

static LutProject *hostile_project(const char *sketch)
{
    LutProject *project = lut_test_sketch(sketch);
    lut_project_set_name(project, HOSTILE_NAME);
    return project;
}

/* Skips the test if @tool is not installed. */
static gboolean have(const char *tool)
{
    g_autofree char *path = g_find_program_in_path(tool);
    if (path == NULL)
        g_test_skip_printf("%s is not installed", tool);
    return path != NULL;
}

/* Runs a command that must succeed in silence, and returns its output. */
static char *run(const char *command)
{
    g_auto(GStrv) argv = g_strsplit(command, " ", -1);
    g_autoptr(LutTestRun) done = lut_test_spawn((const char *const *)argv);
    g_assert_cmpstr(done->err, ==, "");
    g_assert_cmpint(done->status, ==, 0);
    return g_strdup(done->out);
}

static void append_expected(GString *text, const LutProject *project)
{
    for (guint i = 0; i < G_N_ELEMENTS(temperatures); i++) {
        const LutSegment *segment = lut_project_segment_at(project, temperatures[i]);
        g_autoptr(GPtrArray) commands =
            lut_project_to_commands(project, segment, lut_project_natural_source(project, segment));
        for (guint j = 0; j < commands->len; j++) {
            const LutCommand *command = commands->pdata[j];
            g_string_append_printf(text, "%d %d", command->opcode, command->wait);
            for (gsize k = 0; k < command->size; k++)
                g_string_append_printf(text, " %d", command->data[k]);
            g_string_append_c(text, '\n');
        }
    }
}

typedef struct {
    const char *name, *tool, *format, *extension;
    const char *program; /* uses the two exports a and b */
    const char *compile, *run;
} Language;

#define STRICT " -Wall -Wextra -pedantic -Werror -o main main.h.in"
#define C_PROGRAM                                                                                  \
    "#include <stdio.h>\n#include \"a.h\"\n#include \"b.h\"\n#include \"a.h\"\n"                   \
    "#define SHOW(p) for (int t = 0; t < 6; t++) { const p##_segment *s = p##_segment_for(at[t]);" \
    " for (size_t i = 0; i < s->count; i++) { const p##_command *c = &s->commands[i];"             \
    " printf(\"%d %d\", c->opcode, c->wait);"                                                      \
    " for (int k = 0; k < c->size; k++) { printf(\" %d\", c->data[k]); } puts(\"\"); } }\n"        \
    "int main(void) { int at[] = {" TEMPERATURES "};\n"                                            \
    "SHOW(epd_1_1_q_b_error_coding_x_n) SHOW(epd) return 0; }\n"

static const Language languages[] = {
    {"c99", "cc", "c", "h", C_PROGRAM, "cc -x c -std=c99" STRICT, "./main"},
    {"c++", "c++", "c", "h", C_PROGRAM, "c++ -x c++ -std=c++11" STRICT, "./main"},
    {"python", "python3", "python", "py",
     "import a, b\nfor module in a, b:\n  for t in " TEMPERATURES ":\n"
     "    for opcode, data, wait in module.commands_for(t): print(opcode, int(wait), *data)\n",
     NULL, "python3 -W error main.py.in"},
    {"rust", "rustc", "rust", "rs",
     "mod a; mod b;\nmacro_rules! show { ($m:ident) => { for t in [" TEMPERATURES "].iter() {\n"
     "for c in $m::commands_for(*t) { print!(\"{} {}\", c.opcode, c.wait as u8);\n"
     "for byte in c.data { print!(\" {}\", byte); } println!(); } } } }\n"
     "fn main() { show!(a); show!(b); }\n",
     "rustc -D warnings --crate-name main -o main main.rs.in", "./main"},
};

static void test_language(gconstpointer data)
{
    const Language *language = data;
    if (!have(language->tool))
        return;
    g_autoptr(LutProject) a = hostile_project(three_segments);
    g_autoptr(LutProject) b = lut_test_sketch(no_luts);
    g_autofree char *a_name = g_strconcat("a.", language->extension, NULL);
    g_autofree char *b_name = g_strconcat("b.", language->extension, NULL);
    g_autofree char *main_name = g_strconcat("main.", language->extension, ".in", NULL);
    export_file(a, language->format, a_name);
    export_file(b, language->format, b_name);
    lut_test_write(main_name, language->program);
    if (language->compile != NULL)
        g_free(run(language->compile));

    g_autofree char *output = run(language->run);
    g_autoptr(GString) expected = g_string_new(NULL);
    append_expected(expected, a);
    append_expected(expected, b);
    g_assert_cmpstr(output, ==, expected->str);
    /* 21h: HLR0 is 01 10 11 00. And 24h from the backup. */
    lut_assert_contains(output, "\n33 0 108 1 2 3 255 9 0 ");
    lut_assert_contains(output, "\n36 0 64 77 0 0 0 1 0 ");
}

static void test_c_compiles_alone(void)
{
    if (!have("cc"))
        return;
    g_autoptr(LutProject) project = hostile_project(three_segments);
    export_file(project, "c", "alone.c");
    g_free(run("cc -std=c99 -Wall -Wextra -pedantic -Werror -c alone.c"));
}

static void test_devicetree(void)
{
    if (!have("dtc"))
        return;
    g_autoptr(LutProject) project = hostile_project(LUTS("'bw':[" PULSE("L", 20) "]"));
    export_file(project, "devicetree", "epd.overlay");
    lut_test_write("board.dts", "/dts-v1/;\n/ { epd: display {}; };\n/include/ \"epd.overlay\"\n");
    g_autofree char *tree = run("dtc -O dts board.dts");
    lut_assert_contains(tree, "partial {");
    lut_assert_contains(tree, "softstart = [17 17 1d];");
    lut_assert_contains(tree, "cdi = <0x07>;");
    lut_assert_contains(tree, "lutkw = [80 14 00 00 00 01 00 ");
}

static void test_devicetree_limits(void)
{
    lut_test_write_sketch(
        "xon",
        PROJECT("gdew0371w7", "", "{'options':{'xon':3},'luts':{'ww':[" PULSE("L", 1) "]}}"));
    g_autoptr(LutTestRun) done = lut_test_lutc(0, "build xon --format devicetree -o -");
    lut_assert_contains(done->out, "\tfull {");
    lut_assert_contains(done->err, "2A 00 03 [not-exported]");
    lut_test_write_sketch("bwr", PROJECT("gdew0371w7", "'mode':'bwr',", "{}"));
    lut_test_lutc_only(2, "build bwr --format devicetree -o out");
    lut_test_write_sketch("none", no_luts);
    lut_test_lutc_only(2, "build none --format svg -o out");
    g_assert_false(lut_test_exists("out"));
}

static void test_csv(void)
{
    g_autoptr(LutProject) project = hostile_project(three_segments);
    g_autofree char *csv = export_text(project, "csv");
    lut_assert_contains(csv, "\nproject,,,name,,,,,,,,,,,,\"'=1+1 \"\"q\"\" */");
    lut_assert_contains(csv, "\nstage,0,-5,ww,0x21,0,H,L,R,0,1,2,3,255,9,,\n");
    lut_assert_contains(csv, "\nstage,2,,vcom,0x20,0,F,0,0,0,4,0,0,0,1,,\n");
    lut_assert_contains(csv, "\ncommand,0,-5,pwr,0x01,,,,,,,,,,,0x03 0x00 0x2B 0x3F 0x28,\"vgh ");

    g_autoptr(LutProject) xon =
        lut_test_sketch(PROJECT("cfap128296d0", "", "{'options':{'xon':5}}"));
    g_autofree char *tail = export_text(xon, "csv");
    lut_assert_contains(tail, "\ntail,0,,vcom,0x20,,,,,,,,,,,0x05 0x00,xon 5\n");
}

static void test_svg(void)
{
    g_autoptr(LutProject) project = hostile_project(
        LUTS("'bw':[" STAGE("HL00", 25, 25, 0, 0, 1) "," STAGE("HL00", 1, 1, 0, 0, 25) "]"));
    g_autofree char *svg = export_text(project, "svg");
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){NULL}, 0, NULL, NULL);
    g_assert_true(g_markup_parse_context_parse(parser, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
    lut_assert_contains(svg, "&lt;b&gt;&amp;");
    lut_assert_contains(svg, "100 frames at 50 Hz, 2000 ms");
    lut_assert_contains(svg, ">S1 ×25<");
    /* A quarter of the width above the line, and a quarter below it. */
    lut_assert_contains(svg, "id=\"bw\" d=\"M1450 3820V3550L3100 3550V4090L4750 4090");

    g_autoptr(LutProject) busy = lut_test_sketch(LUTS("'ww':[" STAGE("HLHL", 1, 1, 1, 1, 255) "]"));
    g_autofree char *band = export_text(busy, "svg");
    g_assert_cmpuint(strlen(band), <, 20000);
}

static void test_reproducible_with_hash(void)
{
    static const char *const formats[] = {"c", "python", "rust", "devicetree", "csv", "svg"};
    g_autoptr(LutProject) project = hostile_project(three_segments);
    g_autofree char *json = lut_project_to_json(project);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, json, -1);
    g_autofree char *reformatted = g_strdelimit(g_strdup(json), "\n", ' ');
    lut_test_write("p", reformatted);
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *text = export_text(project, formats[i]);
        g_autoptr(LutTestRun) done = lut_test_lutc(0, "build p --format %s -o -", formats[i]);
        g_assert_cmpstr(done->out, ==, text);
        lut_assert_contains(text, hash);
    }
}

int main(int argc, char **argv)
{
    /* Programs run with a scratch home, where rustup would not find its toolchains. */
    g_autofree char *rustup = g_build_filename(g_get_home_dir(), ".rustup", NULL);
    g_setenv("RUSTUP_HOME", rustup, FALSE);
    lut_test_init(&argc, &argv);
    for (guint i = 0; i < G_N_ELEMENTS(languages); i++) {
        g_autofree char *path = g_strconcat("/export/", languages[i].name, NULL);
        g_test_add_data_func(path, &languages[i], test_language);
    }
    g_test_add_func("/export/c-compiles-alone", test_c_compiles_alone);
    g_test_add_func("/export/devicetree", test_devicetree);
    g_test_add_func("/export/devicetree-limits", test_devicetree_limits);
    g_test_add_func("/export/csv", test_csv);
    g_test_add_func("/export/svg", test_svg);
    g_test_add_func("/export/reproducible-with-hash", test_reproducible_with_hash);
    return g_test_run();
}
