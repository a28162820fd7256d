/* Imports 1 MB and 10 MB of each shape, to show that time and memory grow in proportion. Each
 * input is read in a process of its own, whose peak memory is then its own too. */
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/lut-import.h"

#define C_SET "const char lut_vcom[] = {0, 9, 0, 0, 0, 1}, lut_bw[] = {0x80, 9, 0, 0, 0, 1};\n"

/* In @piece, '@' becomes a running number. */
static const struct {
    const char *title, *file, *head, *piece, *tail;
} shapes[] = {
    {"C, one picture", "a.c", C_SET "const char picture[] = {", "0xFF,0x00,", "};"},
    {"C, small arrays", "a.c", C_SET,
     "const char glyph@[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};\n", ""},
    {"C, macros", "a.c", C_SET, "#define M@ (@ + 1)\nint v@ = M@;\n", ""},
    {"C, functions", "a.c", C_SET, "void f@(int a) { if (a) { command(0x30); data(a + @); } }\n",
     ""},
    {"Python, functions", "a.py", "lut_vcom = [0, 9, 0, 0, 0, 1]\nlut_bw = [128, 9, 0, 0, 0, 1]\n",
     "def f@(a):\n    for i in a:\n        send_data(i + @)\n", ""},
    {"Rust, constants", "a.rs",
     "const LUT_C: [u8; 6] = [0, 9, 0, 0, 0, 1];\nconst LUT_BW: [u8; 6] = LUT_C;\n",
     "pub const C@: [u8; 3] = [1, 2, 3];\n", ""},
    {"devicetree", "a.dts", "/ { full { lutc = [00 09 00 00 00 01]; };\n",
     "node@ { reg = <@>; };\n", "};"},
    {"trace", "a.trace", "", "write 22 80 09 00 00 00 01\nwrite 13 FF FF FF FF\nwrite 12\nwait\n",
     ""},
    {"capture, levels", "a.csv", "Time,CLK,MOSI,DC\n", NULL, ""},
};

static void append_levels(GString *text)
{
    static const guint16 words[] = {0x22, 0x180, 0x109, 0x100, 0x100, 0x100, 0x101, 0x12};
    for (guint i = 0; i < G_N_ELEMENTS(words) * 16; i++)
        g_string_append_printf(text, "0.5,%u,%d,%d\n", i % 2, words[i / 16] >> (7 - i / 2 % 8) & 1,
                               words[i / 16] >> 8);
}

static int measure(guint shape, gsize megabytes)
{
    g_autoptr(GString) text = g_string_new(shapes[shape].head);
    for (guint n = 1; text->len < megabytes * 1000000; n++) {
        if (shapes[shape].piece == NULL)
            append_levels(text);
        for (const char *c = shapes[shape].piece; c != NULL && *c != '\0'; c++)
            if (*c == '@')
                g_string_append_printf(text, "%u", n);
            else
                g_string_append_c(text, *c);
    }
    g_string_append(text, shapes[shape].tail);

    g_autoptr(LutReport) report = lut_report_new();
    clock_t start = clock();
    g_autoptr(LutImport) import = lut_import_parse(text->str, shapes[shape].file, NULL, report);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    g_print("%-18s %2zu MB: %5.2f s of CPU, %4ld MB at peak, %u warnings\n", shapes[shape].title,
            megabytes, (double)(clock() - start) / CLOCKS_PER_SEC, usage.ru_maxrss / 1000,
            report->counts[LUT_SEVERITY_WARNING]);
    return import == NULL;
}

int main(void)
{
    int failed = 0;
    for (guint i = 0; i < 2 * G_N_ELEMENTS(shapes); i++) {
        int status = 1;
        if (fork() == 0)
            _exit(measure(i / 2, i % 2 == 0 ? 1 : 10));
        wait(&status);
        failed |= status != 0;
    }
    return failed;
}
