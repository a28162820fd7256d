/* Each file in import/ is an input, a line "======== expect", and then what must come of it:
 *   set NAME, followed by its commands by opcode, without trailing zeros
 *   says TEXT, lacks TEXT: about the findings
 *   fails */
#include <string.h>

#include "formats/lut-hex.h"
#include "formats/lut-import.h"
#include "formats/lut-profiles.h"
#include "formats/lut-project-commands.h"
#include "tests/lut-test.h"

static void append_findings(GString *text, const LutReport *report)
{
    for (guint i = 0; i < report->findings->len; i++) {
        g_autofree char *line = lut_finding_to_string(report->findings->pdata[i]);
        g_string_append_printf(text, "%s\n", line);
    }
}

/* Returns the sets in the form of the expectations, and appends every finding to @said. */
static char *describe(const char *text, const char *name, GString *said)
{
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutImport) import = lut_import_parse(text, name, NULL, report);
    GString *found = g_string_new(import == NULL ? "fails\n" : "");
    append_findings(said, report);
    for (guint i = 0; import != NULL && i < lut_import_sets(import)->len; i++) {
        const LutImportSet *set = lut_import_sets(import)->pdata[i];
        g_string_append_printf(found, "set %s\n", set->name);
        append_findings(said, set->notes);
        for (guint opcode = 0; opcode < 256; opcode++) {
            const LutCommand *command = lut_commands_find(set->commands, opcode);
            if (command == NULL)
                continue;
            gsize size = command->size;
            while (size > 0 && command->data[size - 1] == 0)
                size--;
            g_string_append_printf(found, "%02X%s", opcode, size > 0 ? " " : "");
            lut_hex_append(found, command->data, size);
            g_string_append_c(found, '\n');
        }
    }
    return g_string_free(found, FALSE);
}

static void test_case(gconstpointer data)
{
    g_autofree char *path = g_strconcat("tests/formats/import/", data, ".case", NULL);
    g_auto(GStrv) parts =
        g_strsplit(lut_test_read(lut_test_source(path), NULL), "======== expect\n", 2);
    g_auto(GStrv) lines = g_strsplit(parts[1], "\n", -1);
    g_autoptr(GString) said = g_string_new(NULL), expected = g_string_new(NULL);
    g_autofree char *found = describe(parts[0], data, said);
    g_test_message("%s%s", said->str, found);
    for (char **line = lines; *line != NULL; line++) {
        if (g_str_has_prefix(*line, "says "))
            lut_assert_contains(said->str, *line + 5);
        else if (g_str_has_prefix(*line, "lacks "))
            g_assert_null(strstr(said->str, *line + 6));
        else if (**line != '\0')
            g_string_append_printf(expected, "%s\n", *line);
    }
    g_assert_cmpstr(found, ==, expected->str);

    /* A paste has no file name to go by. */
    g_autofree char *pasted = describe(parts[0], NULL, said);
    g_assert_cmpstr(pasted, ==, found);
}

static void test_limits(void)
{
    static const struct {
        const char *name, *head, *piece, *tail, *message;
    } inputs[] = {
        {"a.c", "int a = ", "(", "1", "nesting passes the limit of 200"},
        {"a.c", "int a = ", "-", "1;", "nesting passes the limit of 200"},
        {"a.c", "void f() {", "if (a) ", "g(); }", "nesting passes the limit of 200"},
        {"a.c", "", "#if 1\n", "", "the nesting of #if passes"},
        {"a.py", "a = 1", " + 1", "\n", "the depth of operators and calls passes"},
        {"a.rs", "fn f() {", "return ", "}", "nesting passes the limit of 200"},
        {"a.c", "#define F(x) x x x x x x x x x x\n", "", "F(F(F(F(F(F(F(F(F(1)))))))))",
         "tokens in macro expansions passes"},
        {"a.c", "void f() { for (;;) for (int i = 0; i >= 0; i++) send_data(i); f(); }", "", "",
         "no LUTs"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(inputs); i++) {
        g_autoptr(GString) text = g_string_new(inputs[i].head), said = g_string_new(NULL);
        for (guint j = 0; j < 2000; j++)
            g_string_append(text, inputs[i].piece);
        g_string_append(text, inputs[i].tail);
        g_autofree char *found = describe(text->str, inputs[i].name, said);
        g_assert_cmpstr(found, ==, "fails\n");
        lut_assert_contains(said->str, inputs[i].message);
    }
}

/* Samples of SPI in the columns chip select, data, clock and D/C. With @nine_bits, D/C is sent. */
static char *capture(const char *header, gboolean timed, gboolean nine_bits, gint lost_bit)
{
    static const guint16 words[] = {0x30, 0x13A, 0x22,  0x180, 0x111, 0x100, 0x100, 0x100, 0x101,
                                    0x23, 0x140, 0x111, 0x100, 0x100, 0x100, 0x101, 0x12};
    GString *text = g_string_new(header);
    gint n_bits = 0, row = 0;
    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        for (gint bit = 7 + nine_bits; bit >= -1; bit--) {
            for (guint clock = 0; clock < 2; clock++) {
                if (timed)
                    g_string_append_printf(text, "0.%06d,", row++);
                g_string_append_printf(
                    text, "%d,%d,%d,%d\n", bit < 0, bit >= 0 && words[i] >> bit & 1,
                    clock && bit >= 0 && n_bits != lost_bit, !nine_bits && words[i] > 0xFF);
            }
            n_bits++;
        }
    }
    return g_string_free(text, FALSE);
}

static void test_captures(void)
{
    static const char sent[] = "set refresh-1\n22 80 11 00 00 00 01\n23 40 11 00 00 00 01\n30 3A\n";
    static const struct {
        const char *header;
        gboolean timed, nine_bits;
        gint lost_bit;
        const char *expected, *message;
    } inputs[] = {
        {"Time [s],CS,MOSI,SCK,D/C\n", TRUE, FALSE, -1, sent, ""},
        {"Time [s],Channel 0,Channel 1,Channel 2,Channel 3\n", TRUE, FALSE, -1, sent,
         "clk=Channel 2, mosi=Channel 1, dc=Channel 3, cs=Channel 0"},
        {"; CSV generated by libsigrok\n; Channels (4/8): D0, DIN, CLK, "
         "D3\nlogic,logic,logic,logic\n",
         FALSE, FALSE, -1, sent, "dc=D3, cs=D0"},
        {"; Channels (4/4): 0, 1, 2, 3\n0,1,2,3\n", FALSE, FALSE, -1, sent, "clk=2"},
        {"Time [s],CS,MOSI,SCK,spare\n", TRUE, TRUE, -1, sent, ""},
        {"Time [s],CS,MOSI,SCK,DC\n", TRUE, FALSE, 40, "fails\n", "a byte is cut short"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(inputs); i++) {
        g_autoptr(GString) said = g_string_new(NULL);
        g_autofree char *text =
            capture(inputs[i].header, inputs[i].timed, inputs[i].nine_bits, inputs[i].lost_bit);
        g_autofree char *found = describe(text, "capture.csv", said);
        g_assert_cmpstr(found, ==, inputs[i].expected);
        lut_assert_contains(said->str, inputs[i].message);
    }
}

/* Drawing functions with many branches come first, and must leave steps for the last function. */
static void test_busy_driver(void)
{
    g_autoptr(GString) text = g_string_new(
        "const char a[42] = {0, 5, 0, 0, 0, 1}, b[42] = {0x80, 5, 0, 0, 0, 1};\n"
        "void load(const char *t) { cmd(0x20); data(a, 42); cmd(0x22); data(t, 42); }\n"
        "void draw() { load(a); for (int i = 0; i < 300; i++) x = i;\n");
    for (guint i = 0; i < 40; i++)
        g_string_append_printf(text, "if (x%u) y = 1;\n", i);
    g_string_append(text, "}\n");
    for (guint i = 0; i < 20; i++)
        g_string_append_printf(text, "void draw%u() { draw(); }\n", i);
    g_string_append(text, "void last() { load(b); }\n");
    g_autoptr(GString) said = g_string_new(NULL);
    g_autofree char *found = describe(text->str, "a.c", said);
    lut_assert_contains(found, "\n22 80 05 00 00 00 01\n");
    g_assert_null(strstr(said->str, "too many steps"));
}

static void write_case(const char *name)
{
    g_autofree char *path = g_strconcat("tests/formats/import/", name, ".case", NULL);
    g_auto(GStrv) parts = g_strsplit(lut_test_read(lut_test_source(path), NULL), "========", 2);
    lut_test_write(name, parts[0]);
}

/* Imports, builds, and asserts that the commands hold @part. */
static void assert_imports(const char *arguments, const char *part)
{
    lut_test_lutc_only(0, "import %s --panel cfap128296d0 -o out.lut.json", arguments);
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "build out.lut.json --format commands -o -");
    lut_assert_contains(run->out, part);
}

static void assert_refuses(const char *arguments, const char *message)
{
    g_autoptr(LutTestRun) run =
        lut_test_lutc(2, "import %s --panel cfap128296d0 -o refused.lut.json", arguments);
    lut_assert_contains(run->err, message);
    g_assert_false(lut_test_exists("refused.lut.json"));
}

static void test_choosing(void)
{
    write_case("braces.cpp");
    g_autoptr(LutTestRun) run = lut_test_lutc(0, "import braces.cpp --panel cfap128296d0 --list");
    g_assert_cmpstr(run->out, ==, "slow_luts\nquick_luts\n");
    assert_imports("braces.cpp --set QUICK", "\n22 60 05 05 00 00 01 00");
    assert_imports("braces.cpp --set speed=1", "\n22 60 50 50 00 00 01 00");
    assert_refuses("braces.cpp", "there are 2 sets; choose one with --set: slow_luts, quick_luts");
    assert_refuses("braces.cpp --set luts", "could mean any of these sets");
    assert_refuses("braces.cpp --set turbo", "no set is called \"turbo\"");
}

static void test_supplying(void)
{
    write_case("unknown.c");
    assert_imports("unknown.c --define FRAMES=0x21", "\n22 80 21 00 00 00 01 00");
    write_case("bare.txt");
    assert_imports("bare.txt --map 22=table1", "\n22 20 10 10 00 00 01 22 05 05 00 00 01 00");
    assert_imports("bare.txt --map bb=table1[6:12]", "\n24 22 05 05 00 00 01 00");
    assert_refuses("bare.txt --map 22=other", "the file has no table of that name");

    lut_test_write("frames.h", "enum { FRAMES = 7 };\n");
    g_autofree char *text =
        g_strconcat("#include \"frames.h\"\n", lut_test_read("unknown.c", NULL), NULL);
    lut_test_write("with-header.c", text);
    assert_imports("with-header.c", "\n22 80 07 00 00 00 01 00");
}

static void test_long_tables(void)
{
    static const char format[] = "const char lut_vcom[6] = {0, 1, 0, 0, 0, 1};\n"
                                 "const char lut_bw[60] = {0x80, 1, 0, 0, 0, 1, [%u] = 9};\n";
    g_autofree char *fits = g_strdup_printf(format, 7), *spills = g_strdup_printf(format, 43);
    lut_test_write("fits.c", fits);
    lut_test_write("spills.c", spills);
    assert_imports("fits.c", "\n22 80 01 00 00 00 01 00 09 00");
    assert_refuses("spills.c", "spills.c:2:1: error: 22h (lutbw) takes 42 bytes");
}

/* Each of these is what a public driver sends, so a build must send the same LUTs. */
static void test_corpus(void)
{
    const char *path = lut_test_corpus("waveforms");
    g_autoptr(GDir) folder = path != NULL ? g_dir_open(path, 0, NULL) : NULL;
    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(LutProfiles) profiles = lut_profiles_new();
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        if (!g_str_has_suffix(name, ".commands"))
            continue;
        g_autofree char *file = g_build_filename(path, name, NULL);
        g_auto(GStrv) lines = g_strsplit(lut_test_read(file, NULL), "\n", -1);
        const char *named = lines[0] + strlen("# Panel ");
        g_autofree char *id = g_strndup(named, strcspn(named, "."));
        g_autoptr(LutImport) import = lut_import_load(file, NULL, report);
        g_autoptr(LutProject) project =
            lut_import_set_to_project(lut_import_choose(import, NULL, report),
                                      lut_profiles_panel(profiles, id, report), report);
        lut_assert_report_clean(report);
        g_autofree char *built = lut_project_to_commands_text(project, LUT_ROOM_CELSIUS);
        for (char **line = lines; *line != NULL; line++)
            if (**line == '2')
                lut_assert_contains(built, *line);
    }
}

static void test_named_after_file(void)
{
    g_autoptr(GString) said = g_string_new(NULL);
    const char *text = "30 3A\n22 80 11 00 00 00 01\n";
    g_autofree char *named = describe(text, "some.folder/cold-1.5.commands", said);
    g_autofree char *pasted = describe(text, NULL, said);
    lut_assert_contains(named, "set cold-1.5\n");
    lut_assert_contains(pasted, "set waveform\n");
}

int main(int argc, char **argv)
{
    lut_test_init(&argc, &argv);
    g_autoptr(GDir) folder = g_dir_open(lut_test_source("tests/formats/import"), 0, NULL);
    for (const char *file; (file = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *name = g_strndup(file, strlen(file) - strlen(".case"));
        g_autofree char *path = g_strconcat("/import/case/", name, NULL);
        g_test_add_data_func(path, g_intern_string(name), test_case);
    }
    g_test_add_func("/import/limits", test_limits);
    g_test_add_func("/import/busy-driver", test_busy_driver);
    g_test_add_func("/import/captures", test_captures);
    g_test_add_func("/import/choosing", test_choosing);
    g_test_add_func("/import/supplying", test_supplying);
    g_test_add_func("/import/long-tables", test_long_tables);
    g_test_add_func("/import/named-after-file", test_named_after_file);
    g_test_add_func("/import/corpus", test_corpus);
    return g_test_run();
}
