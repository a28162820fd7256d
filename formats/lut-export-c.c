/* A header for C99 and C++. Everything in it is static, and named after the project. */
#include "formats/lut-export.h"
#include "formats/lut-listing.h"

#define MAX_PREFIX 24

typedef struct {
    const LutListing *listing;
    const char *prefix;
    GString *text;
    GHashTable *arrays; /* "NAME[] = {BYTES}" of the set-up so far, to the name that it got */
    guint n_arrays[256];
} Writer;

/* "Shelf label" gives shelf_label. */
static char *make_prefix(const char *name)
{
    g_autofree char *ascii = g_str_to_ascii(name, "C");
    GString *prefix = g_string_new(NULL);
    gboolean gap = FALSE;
    for (const char *c = ascii; *c != '\0' && prefix->len < MAX_PREFIX; c++) {
        if (g_ascii_isalnum(*c))
            g_string_append_printf(prefix, "%s%c", gap ? "_" : "", g_ascii_tolower(*c));
        gap = !g_ascii_isalnum(*c) && prefix->len > 0;
    }
    if (!g_ascii_isalpha(prefix->str[0]))
        g_string_prepend(prefix, prefix->len > 0 ? "epd_" : "epd");
    return g_string_free(prefix, FALSE);
}

/* Appends @code with the prefix for each $, and the same in capitals for each @. */
static void append_code(const Writer *self, const char *code)
{
    g_autofree char *capitals = g_ascii_strup(self->prefix, -1);
    g_autoptr(GString) text = g_string_new(code);
    g_string_replace(text, "$", self->prefix, 0);
    g_string_replace(text, "@", capitals, 0);
    g_string_append(self->text, text->str);
}

static char *define_table(const Writer *self, const LutListingRange *range,
                          const LutCommand *command)
{
    g_autofree char *table = lut_listing_table_name(self->listing, range, command);
    char *name = g_strjoin("_", self->prefix, table, NULL);
    g_string_append_printf(self->text, "static const uint8_t %s[%" G_GSIZE_FORMAT "] = {\n", name,
                           command->size);
    lut_listing_append_table(self->listing, self->text, command, " /* ", " */");
    g_string_append(self->text, "};\n");
    return name;
}

/* Segments differ in few registers, so they share the arrays of the others. */
static char *define_register(Writer *self, const LutCommand *command)
{
    g_autofree char *label = lut_listing_label(self->listing, command);
    g_autoptr(GString) bytes = g_string_new(NULL);
    lut_listing_append_bytes(bytes, command->data, command->size);
    g_autofree char *key = g_strdup_printf("%s[] = {%s}", label, bytes->str);
    if (g_hash_table_contains(self->arrays, key))
        return g_strdup(g_hash_table_lookup(self->arrays, key));

    char *name =
        g_strdup_printf("%s_%s_%u", self->prefix, label, self->n_arrays[command->opcode]++);
    g_string_append_printf(self->text, "static const uint8_t %s[%" G_GSIZE_FORMAT "] = {%s};\n",
                           name, command->size, bytes->str);
    g_hash_table_insert(self->arrays, g_steal_pointer(&key), g_strdup(name));
    return name;
}

/* Appends the array for the data of @command, and returns the expression that names it. */
static char *define(Writer *self, const LutListingRange *range, const LutCommand *command)
{
    if (command->size == 0)
        return g_strdup("NULL");
    if (lut_listing_table(self->listing, command) != LUT_TABLE_NONE)
        return define_table(self, range, command);
    return define_register(self, command);
}

static void append_range(Writer *self, const LutListingRange *range)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    g_string_append_printf(self->text, "\n/* %s: %s */\n", range->title, range->timing);
    for (guint i = 0; i < range->commands->len; i++) {
        const LutCommand *command = range->commands->pdata[i];
        g_autofree char *name = define(self, range, command);
        g_autofree char *settings = lut_listing_settings(range, command);
        g_string_append_printf(rows, "    {0x%02X, %s, %" G_GSIZE_FORMAT ", %d},", command->opcode,
                               name, command->size, command->wait != FALSE);
        if (*settings != '\0')
            g_string_append_printf(rows, " /* %s */", settings);
        g_string_append_c(rows, '\n');
    }
    g_string_append_printf(self->text, "static const %s_command %s_s%u_init[%u] = {\n%s};\n",
                           self->prefix, self->prefix, range->index, range->commands->len,
                           rows->str);
}

static void append_index(const Writer *self)
{
    append_code(self, "\n#define @_SEGMENT_COUNT ");
    g_string_append_printf(self->text, "%u\n", self->listing->n_ranges);
    append_code(self, "static const $_segment $_segments[@_SEGMENT_COUNT] = {\n");
    for (guint i = 0; i < self->listing->n_ranges; i++) {
        const LutListingRange *range = &self->listing->ranges[i];
        g_string_append_printf(self->text, "    {%d, %s_s%u_init, %u},\n",
                               range->up_to_c != LUT_UNSET ? range->up_to_c : LUT_LAST_BOUNDARY,
                               self->prefix, i, range->commands->len);
    }
    append_code(self, "};\n"
                      "\n"
                      "/* The segment for a temperature in degrees Celsius; never NULL. */\n"
                      "#ifdef __GNUC__\n"
                      "__attribute__((unused))\n"
                      "#endif\n"
                      "static inline const $_segment *$_segment_for(int celsius)\n"
                      "{\n"
                      "    size_t i = 0;\n"
                      "    while (i + 1 < @_SEGMENT_COUNT && celsius > $_segments[i].up_to_c)\n"
                      "        i++;\n"
                      "    return &$_segments[i];\n"
                      "}\n"
                      "\n"
                      "#endif\n");
}

GBytes *lut_export_c(const LutProject *project, const LutBuildOptions *options, LutReport *report)
{
    g_autoptr(LutListing) listing = lut_listing_new(project);
    g_autofree char *prefix = make_prefix(listing->name);
    g_autoptr(GHashTable) arrays = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Writer self = {listing, prefix, g_string_new("/*\n"), arrays};
    lut_listing_append_header(listing, self.text, " * ");
    append_code(&self,
                " *\n"
                " * After a reset, send the commands of $_segment_for(celsius) in order.\n"
                " */\n"
                "#ifndef @_LUT_H\n"
                "#define @_LUT_H\n"
                "\n"
                "#include <stddef.h>\n"
                "#include <stdint.h>\n"
                "\n"
                "typedef struct {\n"
                "    uint8_t opcode;\n"
                "    const uint8_t *data;\n"
                "    uint16_t size;\n"
                "    uint8_t wait; /* 1: then wait until BUSY is high */\n"
                "} $_command;\n"
                "\n"
                "typedef struct {\n"
                "    int8_t up_to_c; /* inclusive; the last takes all that is warmer too */\n"
                "    const $_command *commands;\n"
                "    size_t count;\n"
                "} $_segment;\n");
    for (guint i = 0; i < listing->n_ranges; i++)
        append_range(&self, &listing->ranges[i]);
    append_index(&self);
    return g_string_free_to_bytes(self.text);
}
