#include "formats/lut-cells.h"

#define BYTES_PER_MEMBER 16

void lut_cells_read(LutJson *json, const cJSON *node, LutCell *cells, guint n_cells)
{
    const cJSON *object = lut_json_object(json, node, NULL), *item;
    g_autofree guint8 *given = object != NULL ? g_malloc0(n_cells) : NULL;
    cJSON_ArrayForEach (item, object) {
        guint64 at;
        if (!g_ascii_string_to_unsigned(item->string, 16, 0, n_cells - 1, &at, NULL)) {
            lut_json_error(json, item, "expected a hex offset up to %X as the key", n_cells - 1);
            continue;
        }
        g_autoptr(GByteArray) bytes = lut_json_bytes(json, item, 1, n_cells - at);
        gboolean overlaps = FALSE;
        for (guint i = 0; bytes != NULL && i < bytes->len; i++) {
            overlaps |= given[at + i];
            given[at + i] = TRUE;
            cells[at + i] = LUT_CELL_SET | bytes->data[i];
        }
        if (overlaps)
            lut_json_error(json, item, "these bytes overlap earlier ones");
    }
}

GPtrArray *lut_cells_to_members(const LutCell *cells, guint n_cells)
{
    GPtrArray *members = g_ptr_array_new_with_free_func(g_free);
    for (guint at = 0; at < n_cells;) {
        if (cells[at] == 0) {
            at++;
            continue;
        }
        GString *text = g_string_new(NULL);
        g_string_printf(text, "\"%03X\": \"", at);
        for (guint i = 0; i < BYTES_PER_MEMBER && at < n_cells && cells[at] != 0; i++)
            g_string_append_printf(text, "%s%02X", i > 0 ? " " : "", cells[at++] & 0xFF);
        g_ptr_array_add(members, g_string_free(g_string_append_c(text, '"'), FALSE));
    }
    return members;
}
