/* A module for Python or Rust: the same shape in two syntaxes. */
#include "formats/lut-export.h"
#include "formats/lut-listing.h"

/* In each piece, $NAME, $SIZE, $OPCODE, $DATA and $WAIT stand for what they say. */
typedef struct {
    const char *comment;
    const char *trailing_comment;
    const char *preamble;
    const char *table, *table_end;
    const char *list, *list_end;
    const char *command;
    const char *bytes;     /* data in place */
    const char *reference; /* data by name */
    const char *booleans[2];
    const char *index, *index_row;
    const char *ending;
} Syntax;

static const Syntax python = {
    .comment = "# ",
    .trailing_comment = "  # ",
    .preamble = "\"\"\"After a reset, send the commands of commands_for(celsius) in order.\n"
                "\n"
                "A command is (opcode, data, wait); with wait, then wait until BUSY is high.\n"
                "\"\"\"\n",
    .table = "$NAME = bytes([\n",
    .table_end = "])\n",
    .list = "$NAME = (\n",
    .list_end = ")\n",
    .command = "    ($OPCODE, $DATA, $WAIT),",
    .bytes = "bytes([$DATA])",
    .reference = "$NAME",
    .booleans = {"False", "True"},
    .index = "SEGMENTS = (\n",
    .index_row = "    ($DATA, $NAME),\n",
    .ending = ")\n"
              "\n"
              "\n"
              "def commands_for(celsius: float) -> tuple:\n"
              "    \"\"\"The commands for a temperature in degrees Celsius.\"\"\"\n"
              "    for up_to_c, commands in SEGMENTS:\n"
              "        if celsius <= up_to_c:\n"
              "            return commands\n"
              "    return SEGMENTS[-1][1]\n",
};

static const Syntax rust = {
    .comment = "// ",
    .trailing_comment = " // ",
    .preamble = "\n"
                "/// After a reset, send the commands of [`commands_for`] in order.\n"
                "#[derive(Clone, Copy, Debug)]\n"
                "pub struct Command {\n"
                "    pub opcode: u8,\n"
                "    pub data: &'static [u8],\n"
                "    /// Then wait until BUSY is high.\n"
                "    pub wait: bool,\n"
                "}\n",
    .table = "#[rustfmt::skip]\npub const $NAME: [u8; $SIZE] = [\n",
    .table_end = "];\n",
    .list = "#[rustfmt::skip]\npub const $NAME: [Command; $SIZE] = [\n",
    .list_end = "];\n",
    .command = "    Command { opcode: $OPCODE, data: $DATA, wait: $WAIT },",
    .bytes = "&[$DATA]",
    .reference = "&$NAME",
    .booleans = {"false", "true"},
    .index = "#[rustfmt::skip]\npub const SEGMENTS: [(i8, &[Command]); $SIZE] = [\n",
    .index_row = "    ($DATA, &$NAME),\n",
    .ending = "];\n"
              "\n"
              "/// The commands for a temperature in degrees Celsius.\n"
              "pub fn commands_for(celsius: i32) -> &'static [Command] {\n"
              "    for &(up_to_c, commands) in SEGMENTS.iter() {\n"
              "        if celsius <= i32::from(up_to_c) {\n"
              "            return commands;\n"
              "        }\n"
              "    }\n"
              "    SEGMENTS[SEGMENTS.len() - 1].1\n"
              "}\n",
};

typedef struct {
    const char *name, *opcode, *data, *wait;
    gsize size;
} Words;

static void append_piece(GString *text, const char *piece, Words words)
{
    g_autoptr(GString) filled = g_string_new(piece);
    g_autofree char *size = g_strdup_printf("%" G_GSIZE_FORMAT, words.size);
    const char *const pairs[][2] = {{"$NAME", words.name},
                                    {"$OPCODE", words.opcode},
                                    {"$DATA", words.data},
                                    {"$WAIT", words.wait},
                                    {"$SIZE", size}};
    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++)
        if (pairs[i][1] != NULL)
            g_string_replace(filled, pairs[i][0], pairs[i][1], 0);
    g_string_append(text, filled->str);
}

/* Defines the table of @command in @text, if it loads one, and returns its data's expression. */
static char *define(const Syntax *syntax, const LutListing *listing, const LutListingRange *range,
                    const LutCommand *command, GString *text)
{
    GString *data = g_string_new(NULL);
    if (lut_listing_table(listing, command) == LUT_TABLE_NONE) {
        g_autoptr(GString) bytes = g_string_new(NULL);
        lut_listing_append_bytes(bytes, command->data, command->size);
        append_piece(data, syntax->bytes, (Words){.data = bytes->str});
        return g_string_free(data, FALSE);
    }
    g_autofree char *lower = lut_listing_table_name(listing, range, command);
    g_autofree char *name = g_ascii_strup(lower, -1);
    append_piece(text, syntax->table, (Words){name, .size = command->size});
    lut_listing_append_table(listing, text, command, syntax->trailing_comment, "");
    g_string_append(text, syntax->table_end);
    append_piece(data, syntax->reference, (Words){name});
    return g_string_free(data, FALSE);
}

static char *list_name(const LutListingRange *range)
{
    return g_strdup_printf("S%u_INIT", range->index);
}

static void append_range(const Syntax *syntax, const LutListing *listing,
                         const LutListingRange *range, GString *text)
{
    g_autoptr(GString) list = g_string_new(NULL);
    g_autofree char *name = list_name(range);
    g_string_append_printf(text, "\n%s%s: %s\n", syntax->comment, range->title, range->timing);
    append_piece(list, syntax->list, (Words){name, .size = range->commands->len});
    for (guint i = 0; i < range->commands->len; i++) {
        const LutCommand *command = range->commands->pdata[i];
        g_autofree char *opcode = g_strdup_printf("0x%02X", command->opcode);
        g_autofree char *data = define(syntax, listing, range, command, text);
        g_autofree char *remark = lut_listing_remark(listing, range, command);
        append_piece(list, syntax->command,
                     (Words){NULL, opcode, data, syntax->booleans[command->wait != FALSE]});
        g_string_append_printf(list, "%s%s\n", syntax->trailing_comment, remark);
    }
    g_string_append_printf(text, "%s%s", list->str, syntax->list_end);
}

static GBytes *export_module(const Syntax *syntax, const LutProject *project)
{
    g_autoptr(LutListing) listing = lut_listing_new(project);
    GString *text = g_string_new(NULL);
    lut_listing_append_header(listing, text, syntax->comment);
    g_string_append(text, syntax->preamble);
    for (guint i = 0; i < listing->n_ranges; i++)
        append_range(syntax, listing, &listing->ranges[i], text);

    g_string_append_printf(text,
                           "\n%sEach up to its temperature; the last takes all that is "
                           "warmer too.\n",
                           syntax->comment);
    append_piece(text, syntax->index, (Words){.size = listing->n_ranges});
    for (guint i = 0; i < listing->n_ranges; i++) {
        gint up_to_c = listing->ranges[i].up_to_c;
        g_autofree char *name = list_name(&listing->ranges[i]);
        g_autofree char *bound =
            g_strdup_printf("%d", up_to_c != LUT_UNSET ? up_to_c : LUT_LAST_BOUNDARY);
        append_piece(text, syntax->index_row, (Words){name, .data = bound});
    }
    g_string_append(text, syntax->ending);
    return g_string_free_to_bytes(text);
}

GBytes *lut_export_python(const LutProject *project, const LutBuildOptions *options,
                          LutReport *report)
{
    return export_module(&python, project);
}

GBytes *lut_export_rust(const LutProject *project, const LutBuildOptions *options,
                        LutReport *report)
{
    return export_module(&rust, project);
}
