/* Sets from tables that nothing in the file is seen to send: blobs, and tables whose names tell
 * their registers. */
#include <string.h>

#include "formats/import/lut-readers.h"

#define N_LUTS (LUT_OPCODE_BORDER - LUT_OPCODE_VCOM + 1)
#define MAX_FAMILIES 1024

typedef struct {
    char *name;
    LutFoundTable *tables[N_LUTS];
    guint n;
    guint last; /* the index of its last table */
} Family;

static void family_clear(gpointer data)
{
    g_free(((Family *)data)->name);
}

static gboolean is_sent(const LutFoundTable *table)
{
    return table->sent || (table->original != NULL && table->original->sent);
}

static void join(GArray *families, LutFoundTable *table, guint index)
{
    g_autofree char *name = NULL;
    gint opcode = lut_names_table(table->name, &name);
    if (opcode < 0 || families->len == MAX_FAMILIES)
        return;
    guint slot = opcode - LUT_OPCODE_VCOM, i = families->len;
    while (i > 0 && g_ascii_strcasecmp(g_array_index(families, Family, i - 1).name, name) != 0)
        i--;
    if (i == 0 || g_array_index(families, Family, i - 1).tables[slot] != NULL) {
        g_array_append_vals(families, &(Family){g_steal_pointer(&name)}, 1);
        i = families->len;
    }
    Family *family = &g_array_index(families, Family, i - 1);
    family->tables[slot] = table;
    family->last = index;
    family->n++;
}

/* A table whose name strays from its neighbours', as in lut_vcom1 beside lut_ww, is one of them. */
static void adopt_strays(GArray *families)
{
    for (guint i = 0; i < families->len; i++) {
        Family *stray = &g_array_index(families, Family, i);
        guint slot = 0;
        while (stray->n == 1 && stray->tables[slot] == NULL)
            slot++;
        /* VCOM comes first in its set. */
        const guint neighbours[] = {slot == 0 ? i + 1 : i - 1, slot == 0 ? i - 1 : i + 1};
        for (guint j = 0; j < 2 && stray->n == 1; j++) {
            Family *host = neighbours[j] < families->len
                               ? &g_array_index(families, Family, neighbours[j])
                               : NULL;
            if (host == NULL || host->n < 2 || host->tables[slot] != NULL)
                continue;
            host->tables[slot] = stray->tables[slot];
            host->n++;
            stray->n = 0;
        }
    }
}

static LutWrite write_of(const LutFoundTable *table, gint opcode, gboolean *had_opcode)
{
    LutWrite write = {opcode, table->line};
    guint spare = table->bytes->len % LUT_STAGE_BYTES;
    guint skip =
        lut_opcode_is_lut(opcode) && (spare == 1 || spare == 3) && table->bytes->data[0] == opcode;
    *had_opcode |= skip;
    for (guint i = skip; i < table->bytes->len; i++)
        lut_write_append(&write, table->bytes->data[i]);
    return write;
}

/* A struct holds its frame rate and voltages beside its tables. */
static void add_fields(LutImport *import, const Family *family, GArray *writes)
{
    const LutFoundTable *member = import->tables->pdata[family->last];
    const char *dot = strrchr(member->name, '.');
    gboolean had_opcode = FALSE;
    for (guint i = family->last - MIN(family->last, 32);
         dot != NULL && i < MIN(family->last + 32, import->tables->len); i++) {
        const LutFoundTable *table = import->tables->pdata[i];
        gsize length = dot + 1 - member->name;
        gint opcode = strncmp(table->name, member->name, length) == 0
                          ? lut_names_opcode(table->name + length)
                          : -1;
        if (opcode < 0 || lut_opcode_is_lut(opcode) || table->unknown != NULL)
            continue;
        LutWrite write = write_of(table, opcode, &had_opcode);
        lut_writes_set(writes, &write);
    }
}

static gboolean is_readable(LutImport *import, const LutFoundTable *table)
{
    if (table->unknown != NULL)
        lut_report_add_at(import->report, LUT_SEVERITY_WARNING, "import-unknown", table->line, 0,
                          "the set with %s cannot be read: %s is not a byte that this file gives. "
                          "--define NAME=VALUE supplies a constant",
                          table->name, *table->unknown != '\0' ? table->unknown : "an item");
    return table->unknown == NULL;
}

static gboolean has_luts_of(const LutImport *import, const GArray *writes)
{
    g_autofree char *key = lut_writes_key(writes, FALSE);
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, import->keys);
    for (gpointer other; g_hash_table_iter_next(&iter, &other, NULL);)
        if (g_str_has_prefix(other, key))
            return TRUE;
    return FALSE;
}

static void add_family(LutImport *import, const Family *family)
{
    g_autoptr(GArray) writes = lut_writes_new();
    g_autoptr(GString) list = g_string_new(NULL);
    gboolean had_opcode = FALSE, readable = TRUE;
    guint n_unsent = 0;
    for (guint i = 0; i < N_LUTS; i++)
        n_unsent += family->tables[i] != NULL && !is_sent(family->tables[i]);
    for (guint i = 0; i < N_LUTS && n_unsent >= 2; i++) {
        LutFoundTable *table = family->tables[i];
        if (table == NULL || !(readable = readable && is_readable(import, table)))
            continue;
        LutWrite write = write_of(table, LUT_OPCODE_VCOM + (gint)i, &had_opcode);
        write.table = table;
        table->sent = TRUE;
        lut_writes_set(writes, &write);
        g_string_append_printf(list, "%s%s = %02Xh", list->len > 0 ? ", " : "", table->name,
                               write.opcode);
    }
    if (!readable || writes->len == 0)
        return;
    add_fields(import, family, writes);
    if (writes->len == lut_writes_n_luts(writes) && has_luts_of(import, writes))
        return;
    const LutInit *init = lut_inits_apply(import, family->name, NULL, writes);
    LutImportSet *set = lut_set_add(import, family->name, writes);
    if (set == NULL)
        return;
    lut_set_note(set, had_opcode ? LUT_SEVERITY_NOTE : LUT_SEVERITY_WARNING, set->line,
                 had_opcode
                     ? "each table starts with its opcode: %s"
                     : "no call that sends these tables was found, so their registers are assumed "
                       "from their names, which can mislead (--map overrides them): %s",
                 list->str);
    lut_init_note(init, set);
}

/* Marks the tables that the command list @list sends, if all its LUTs can be read. */
static gboolean take_tables(LutImport *import, LutFoundTable *list, const GArray *writes)
{
    for (guint i = 0; i < writes->len; i++) {
        const LutWrite *write = &g_array_index(writes, LutWrite, i);
        if (!lut_write_is_lut(write))
            continue;
        list->unknown = write->unknown;
        if (!is_readable(import, list))
            return FALSE;
        if (write->table != NULL)
            write->table->sent = TRUE;
    }
    return TRUE;
}

static void add_blob(LutImport *import, LutFoundTable *table)
{
    g_autoptr(GArray) writes = lut_writes_new();
    for (guint i = 0; i < table->blob->len; i++)
        lut_writes_set(writes, &g_array_index(table->blob, LutWrite, i));
    if (!take_tables(import, table, writes))
        return;
    const LutInit *init = lut_writes_find(writes, LUT_OPCODE_PSR) == NULL
                              ? lut_inits_apply(import, table->name, NULL, writes)
                              : NULL;
    LutImportSet *set = lut_set_add(import, table->name, writes);
    if (set == NULL)
        return;
    lut_set_note(set, LUT_SEVERITY_NOTE, table->line,
                 "%s is read as a list of opcodes, lengths and data", table->name);
    lut_set_note_stray(set, lut_writes_stray(table->blob));
    lut_init_note(init, set);
}

static void add_ranges(LutImport *import, LutFoundTable *table)
{
    for (guint i = 0; i < table->ranges->len; i++)
        if (!take_tables(import, table, g_array_index(table->ranges, LutFoundRange, i).writes))
            return;
    lut_segments_add(import, table->name, table->ranges);
}

void lut_families_find(LutImport *import, guint first)
{
    g_autoptr(GArray) families = g_array_new(FALSE, FALSE, sizeof(Family));
    g_array_set_clear_func(families, family_clear);
    for (guint i = first; i < import->tables->len; i++) {
        LutFoundTable *table = import->tables->pdata[i];
        if (table->ranges != NULL && import->variant == NULL)
            add_ranges(import, table);
        if (table->blob == NULL && table->patch_line == 0 && table->bytes->len >= LUT_STAGE_BYTES &&
            table->bytes->len < LUT_WRITE_MAX_SIZE)
            join(families, table, i);
        else if (table->blob != NULL && table->original == NULL &&
                 lut_writes_n_luts(table->blob) == 0)
            lut_inits_add(import, table->name, NULL, table->blob, TRUE,
                          lut_writes_stray(table->blob));
        if (table->blob != NULL && lut_writes_find(table->blob, LUT_OPCODE_SSD_LUT) != NULL)
            import->foreign_line = table->line;
    }
    for (guint i = first, n_blobs = 0; i < import->tables->len && n_blobs < MAX_FAMILIES; i++) {
        LutFoundTable *table = import->tables->pdata[i];
        if (table->blob != NULL && table->original == NULL && !table->sent &&
            lut_writes_n_luts(table->blob) > 0) {
            add_blob(import, table);
            n_blobs++;
        }
    }
    adopt_strays(families);
    for (guint i = 0; i < families->len; i++)
        if (g_array_index(families, Family, i).n >= 2)
            add_family(import, &g_array_index(families, Family, i));
}
