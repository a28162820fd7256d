/* Pasted hex: blocks of bytes, each perhaps under or after a label. */
#include <string.h>

#include "formats/import/lut-readers.h"
#include "formats/lut-hex.h"
#include "formats/lut-text.h"

#define MAX_TABLES 4096
#define MAX_LABEL 60

typedef struct {
    LutImport *import;
    LutFoundTable *table; /* the one being filled, or NULL */
    char *label;          /* for the next one, or NULL */
    guint line;
} Reader;

static void set_label(Reader *self, const char *text, gsize length)
{
    g_autofree char *label = g_utf8_make_valid(text, (gssize)MIN(length, MAX_LABEL));
    g_strdelimit(label, "#/*:=[]{};", ' ');
    if (*g_strstrip(label) == '\0')
        return;
    g_free(self->label);
    self->label = g_steal_pointer(&label);
    self->table = NULL;
}

static void add_bytes(Reader *self, const GByteArray *bytes)
{
    GPtrArray *tables = self->import->tables;
    if (self->table == NULL) {
        g_autofree char *name = self->label != NULL ? g_steal_pointer(&self->label)
                                                    : g_strdup_printf("table%u", tables->len + 1);
        self->table = lut_found_table_new(name, self->line);
        g_ptr_array_add(tables, self->table);
    }
    g_byte_array_append(self->table->bytes, bytes->data, bytes->len);
}

/* Where the bytes of a line start: after "label:", "label =", or a first word that is not hex. */
static gsize label_length(const char *line, GByteArray *bytes)
{
    gsize length = strcspn(line, ":="), word = strcspn(line, " \t");
    if (line[length] != '\0' && (line[length] == '=' || length != 2 || !g_ascii_isxdigit(line[3])))
        return length + 1;
    g_autofree char *first = g_strndup(line, word);
    gboolean is_hex = lut_hex_parse(first, bytes, NULL);
    g_byte_array_set_size(bytes, 0);
    /* "bb" is also a byte, but hardly one that starts a stage. */
    is_hex = is_hex && g_ascii_strcasecmp(first, "bb") != 0;
    return is_hex || lut_names_table(first, NULL) < 0 ? 0 : word;
}

static gboolean read_line(Reader *self, char *line)
{
    char *comment = line + strcspn(line, "#/");
    line += strspn(line, " \t");
    if (line == comment) {
        /* A comment between the rows of a table does not end it, unless it names another. */
        if (*line == '\0')
            self->table = NULL;
        else if (lut_names_table(line, NULL) >= 0)
            set_label(self, line, strlen(line));
        return TRUE;
    }
    *comment = '\0';
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    gsize length = label_length(line, bytes);
    gboolean is_address = length > 4 && strspn(line, "0123456789abcdefABCDEFx") + 1 == length;
    if (!is_address)
        set_label(self, line, length);
    gboolean closes = strpbrk(line + length, "]}") != NULL;
    char *data = g_strdelimit(line + length, "[]{}\"'", ' ');
    const char *bad;
    if (lut_hex_parse(data, bytes, &bad)) {
        if (bytes->len > 0)
            add_bytes(self, bytes);
        self->table = closes && bytes->len != LUT_STAGE_BYTES ? NULL : self->table;
        return TRUE;
    }
    if (length == 0 && bytes->len == 0 && !g_ascii_isdigit(*data)) {
        set_label(self, line, strlen(line));
        return TRUE;
    }
    g_autofree char *word = lut_hex_bad_word(bad);
    lut_report_add_at(self->import->report, LUT_SEVERITY_ERROR, "syntax", self->line, 0,
                      "\"%s\" is not a hex byte", word);
    return FALSE;
}

/* The opcode in a label such as "30" or "R30h", in the first byte of a block, or -1. */
static gint opcode_of(const LutFoundTable *table, guint *skip)
{
    g_autoptr(GByteArray) label = g_byte_array_new();
    guint spare = table->bytes->len % LUT_STAGE_BYTES;
    gboolean unlabelled = g_str_has_prefix(table->name, "table");
    *skip = unlabelled && (spare == 1 || spare == 3) && lut_opcode_is_lut(table->bytes->data[0]);
    if (*skip)
        return table->bytes->data[0];
    const char *digits = table->name + (g_ascii_toupper(*table->name) == 'R');
    if (g_ascii_isdigit(*digits) && lut_hex_parse(digits, label, NULL) && label->len == 1)
        return label->data[0];
    return lut_names_table(table->name, NULL) < 0 ? lut_names_opcode(table->name) : -1;
}

static void finish(LutImport *import)
{
    LutStream stream;
    lut_stream_init(&stream, import);
    for (guint i = 0; i < import->tables->len; i++) {
        LutFoundTable *table = import->tables->pdata[i];
        guint skip;
        gint opcode = opcode_of(table, &skip);
        if (opcode < 0)
            continue;
        if (lut_opcode_is_lut(opcode) && lut_writes_find(stream.writes, opcode) != NULL)
            lut_stream_reset(&stream);
        lut_stream_write(&stream, opcode, table->bytes->data + skip, table->bytes->len - skip,
                         table->line);
        table->sent = TRUE;
    }
    lut_inits_add(import, "the labelled registers", NULL, stream.writes, TRUE, NULL);
    lut_stream_finish(&stream);
    lut_families_find(import, 0);
}

void lut_read_hex(LutImport *import, const char *text)
{
    g_autofree char *copy = g_strdup(text);
    Reader self = {import, .line = 1};
    gboolean ok = TRUE;
    for (char *rest = copy, *line; ok && (line = lut_text_next_line(&rest)) != NULL; self.line++) {
        ok = read_line(&self, line);
        if (import->tables->len > MAX_TABLES) {
            lut_report_add_at(import->report, LUT_SEVERITY_ERROR, "limit", self.line, 0,
                              "the number of blocks passes the limit of %u", MAX_TABLES);
            ok = FALSE;
        }
    }
    g_free(self.label);
    if (ok)
        finish(import);
}
