/* Which form a text is in. Its content decides where it can, since a paste has no file name. */
#include <string.h>

#include "formats/import/lut-csv-rows.h"
#include "formats/import/lut-readers.h"
#include "formats/lut-hex.h"
#include "formats/lut-text.h"

#define SAMPLE_SIZE 65536

typedef struct {
    guint n_lines;                 /* that are not empty or comments */
    guint n_hex, n_trace, n_cells; /* lines of hex alone, trace events, rows of a capture */
    guint n_commands, n_ragged;    /* hex lines with a LUT's opcode and length; of other lengths */
    guint width;                   /* of the first hex line */
    guint n_labelled;              /* a label, then hex */
    guint c, python, rust, devicetree; /* lines that only that language has */
} Census;

static gboolean starts_with_any(const char *line, const char *words)
{
    g_autofree char *word = g_strndup(line, MIN(strcspn(line, " \t("), 16));
    return lut_word_in(word, words);
}

static void count_hex(Census *self, const GByteArray *bytes)
{
    guint spare = (bytes->len - 1) % LUT_STAGE_BYTES;
    if (self->n_hex++ == 0)
        self->width = bytes->len;
    gboolean is_lut = lut_opcode_is_lut(bytes->data[0]) && bytes->len > LUT_STAGE_BYTES;
    self->n_commands += is_lut && (spare == 0 || (spare == 2 && bytes->data[0] == LUT_OPCODE_VCOM));
    self->n_ragged += bytes->len != self->width && bytes->len % LUT_STAGE_BYTES != 0 && spare != 1;
}

/* Such as "0.25,1,0,1". */
static gboolean is_row_of_levels(const char *line)
{
    gsize length = strlen(line);
    return length > 4 && strspn(line, "0123456789.,;\t eE+-") == length &&
           lut_word_in(line + length - 1, "0 1") && strchr(",;\t ", line[length - 2]) != NULL;
}

static void count_line(Census *self, char *line, GByteArray *bytes)
{
    line = g_strstrip(line);
    self->c += starts_with_any(line, "#include #define #ifndef #pragma void unsigned uint8_t") ||
               g_str_has_prefix(line, "static const");
    line[strcspn(line, "#")] = '\0';
    if (*line == '\0' || *line == ';' || g_str_has_prefix(line, "//"))
        return;
    self->n_lines++;
    self->python +=
        starts_with_any(line, "def import from elif") || strstr(line, "bytearray(") != NULL;
    self->rust += starts_with_any(line, "fn pub impl let use") || strstr(line, "[u8") != NULL;
    g_autofree char *property = g_strndup(line, MIN(strcspn(line, " \t="), 16));
    self->devicetree += lut_word_in(property, "compatible /dts-v1/;") ||
                        (lut_word_in(property, "lutc lutww lutkw lutwk lutkk") &&
                         strstr(line, "0x") == NULL && strchr(line, '[') != NULL);
    g_autofree char *event = g_ascii_strdown(property, -1);
    self->n_trace +=
        lut_word_in(event, "write read reset wait delay vpp") && strpbrk(line, "(=") == NULL;
    self->n_cells += is_row_of_levels(line);
    g_byte_array_set_size(bytes, 0);
    if (lut_hex_parse(line, bytes, NULL) && bytes->len > 0)
        count_hex(self, bytes);
    else if (strpbrk(line, "={(") == NULL || strpbrk(line, ",{[(") == NULL)
        self->n_labelled++;
}

static Census take_census(const char *text)
{
    Census census = {0};
    g_autofree char *sample = g_strndup(text, strnlen(text, SAMPLE_SIZE));
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (char *rest = sample, *line; (line = lut_text_next_line(&rest)) != NULL;)
        count_line(&census, line, bytes);
    return census;
}

static const char *detect(const char *text, const char *extension)
{
    static const char *const by_extension[][2] = {{"c h cc cpp cxx hpp hh ino pde inc inl", "C"},
                                                  {"py", "Python"},
                                                  {"rs", "Rust"},
                                                  {"dts dtsi dtso overlay", "devicetree"},
                                                  {"trace", "trace"},
                                                  {"commands", "commands"}};
    for (guint i = 0; i < G_N_ELEMENTS(by_extension); i++)
        if (lut_word_in(extension, by_extension[i][0]))
            return by_extension[i][1];

    const char *own = lut_csv_rows_find_header(text, LUT_CSV_OWN_WORDS);
    if (own != NULL && own == lut_csv_rows_find_header(text, "record"))
        return "CSV";
    Census census = take_census(text);
    guint most = MAX(MAX(census.c, census.python), census.rust);
    if (census.n_trace > 0 && census.n_trace * 2 >= census.n_lines)
        return "trace";
    if (census.devicetree > 0 && census.python + census.rust == 0)
        return "devicetree";
    if (most == 0 && ((census.n_commands == 0 &&
                       lut_csv_rows_find_header(text, LUT_CSV_CAPTURE_WORDS) != NULL) ||
                      (census.n_cells > 100 && census.n_cells + 4 > census.n_lines)))
        return "capture";
    if (most > 0)
        return most == census.c ? "C" : most == census.rust ? "Rust" : "Python";
    /* A line or two that is not hex, among commands, is a slip for that reader to point out. */
    if (census.n_hex > census.n_lines / 2 && census.n_commands > 0 && census.n_labelled <= 2 &&
        (census.n_ragged > 0 || census.n_commands == census.n_hex ||
         census.width < LUT_STAGE_BYTES))
        return "commands";
    if (census.n_hex == census.n_lines && census.n_ragged > 1)
        return "commands";
    if (census.n_hex + census.n_labelled == census.n_lines)
        return "hex";
    return strchr(text, ';') != NULL || strchr(text, '{') != NULL ? "C" : "Python";
}

/* A command list has no name of its own for its one waveform. */
static void name_after_file(LutImport *import, const char *path)
{
    if (path == NULL || strcmp(path, "-") == 0 || import->sets->len != 1)
        return;
    g_autofree char *stem = g_filename_display_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot != NULL && dot != stem)
        *dot = '\0';
    LutImportSet *set = import->sets->pdata[0];
    g_autofree char *old = set->name;
    set->name = g_steal_pointer(&stem);
    lut_set_alias(set, old);
}

void lut_read_any(LutImport *import, const char *text, const char *name)
{
    static const struct {
        const char *form;
        void (*read)(LutImport *import, const char *text);
    } readers[] = {
        {"devicetree", lut_read_devicetree}, {"commands", lut_read_commands}, {"hex", lut_read_hex},
        {"trace", lut_read_trace},           {"capture", lut_read_capture},   {"CSV", lut_read_csv},
    };
    const char *dot = name != NULL ? strrchr(name, '.') : NULL;
    g_autofree char *extension = dot != NULL ? g_ascii_strdown(dot + 1, -1) : NULL;
    import->form = detect(text, extension);
    for (guint i = 0; i < G_N_ELEMENTS(readers); i++) {
        if (strcmp(import->form, readers[i].form) == 0) {
            readers[i].read(import, text);
            if (readers[i].read == lut_read_commands)
                name_after_file(import, name);
            return;
        }
    }
    lut_read_code(import, text,
                  *import->form == 'C'   ? LUT_LANGUAGE_C
                  : *import->form == 'R' ? LUT_LANGUAGE_RUST
                                         : LUT_LANGUAGE_PYTHON);
}
