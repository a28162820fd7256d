#include "formats/lut-json.h"

#include <stdlib.h>
#include <string.h>

#include "formats/lut-hex.h"
#include "formats/lut-json-places.h"
#include "formats/lut-json-tree.h"
#include "lib/lut-words.h"

#define SHORT_OBJECT 16

typedef struct {
    const cJSON *node;
    guint parent; /* an index into nodes */
    guint index;  /* among its siblings */
} Node;

struct LutJson {
    const char *text;
    char *file;
    LutReport *report;
    cJSON *root;
    GPtrArray *blocks; /* where the tree lives */
    GArray *places;    /* LutJsonPlace, in step with nodes */
    Node *nodes;
    guint n_nodes;
    guint n_errors;
};

/* Numbers are read from their text, so cJSON's deprecated valueint is free to hold this. */
static guint position_of(const cJSON *node)
{
    return node != NULL ? node->valueint : 0;
}

static const LutJsonPlace *place_of(const LutJson *self, const cJSON *node)
{
    return &g_array_index(self->places, LutJsonPlace, position_of(node));
}

static void append_path(const LutJson *self, guint position, GString *path)
{
    if (position == 0)
        return;
    const Node *entry = &self->nodes[position];
    append_path(self, entry->parent, path);
    if (entry->node->string != NULL)
        g_string_append_printf(path, "%s%.80s", path->len > 0 ? "." : "", entry->node->string);
    else
        g_string_append_printf(path, "[%u]", entry->index);
}

void lut_json_error(LutJson *self, const cJSON *node, const char *format, ...)
{
    g_autoptr(GString) path = g_string_new(NULL);
    append_path(self, position_of(node), path);
    g_autofree char *valid_path = g_utf8_make_valid(path->str, -1);
    va_list args;
    va_start(args, format);
    LutFinding *finding = lut_report_add_valist(self->report, LUT_SEVERITY_ERROR, "bad-input",
                                                valid_path, format, args);
    va_end(args);
    g_free(finding->file);
    finding->file = g_strdup(self->file);
    finding->line = place_of(self, node)->line;
    finding->column = place_of(self, node)->column;
    self->n_errors++;
}

/* Whether an earlier member has the key of @member. Long objects get a table in *@keys. */
static gboolean is_duplicate(const cJSON *object, const cJSON *member, guint index,
                             GHashTable **keys)
{
    const cJSON *earlier = object->child;
    for (guint i = 0; i < MIN(index, SHORT_OBJECT); i++, earlier = earlier->next)
        if (g_str_equal(earlier->string, member->string))
            return TRUE;
    if (index >= SHORT_OBJECT && *keys == NULL)
        *keys = g_hash_table_new(g_str_hash, g_str_equal);
    return index >= SHORT_OBJECT && !g_hash_table_add(*keys, member->string);
}

static void index_tree(LutJson *self, cJSON *node, guint parent, guint index)
{
    guint position = self->n_nodes++;
    self->nodes[position] = (Node){node, parent, index};
    node->valueint = (int)position;

    g_autoptr(GHashTable) keys = NULL;
    guint count = 0;
    for (cJSON *child = node->child; child != NULL; child = child->next, count++) {
        index_tree(self, child, position, count);
        if (child->string != NULL && is_duplicate(node, child, count, &keys))
            lut_json_error(self, child, "duplicate key \"%.80s\"", child->string);
    }
}

LutJson *lut_json_parse(const char *text, LutReport *report)
{
    g_autoptr(GArray) places = lut_json_places_scan(text, report);
    if (places == NULL)
        return NULL;
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(g_free);
    cJSON *root = lut_json_tree_parse(text, blocks);
    if (root == NULL) {
        lut_report_add(report, LUT_SEVERITY_ERROR, "syntax", NULL,
                       "a \\u escape is half of a surrogate pair");
        return NULL;
    }
    LutJson *self = g_new0(LutJson, 1);
    self->text = text;
    self->file = g_strdup(report->file);
    self->report = report;
    self->root = root;
    self->blocks = g_steal_pointer(&blocks);
    self->nodes = g_new(Node, places->len);
    self->places = g_steal_pointer(&places);
    index_tree(self, root, 0, 0);
    return self;
}

void lut_json_free(LutJson *self)
{
    g_ptr_array_unref(self->blocks);
    g_array_unref(self->places);
    g_free(self->nodes);
    g_free(self->file);
    g_free(self);
}

const cJSON *lut_json_root(const LutJson *self)
{
    return self->root;
}

gboolean lut_json_ok(const LutJson *self)
{
    return self->n_errors == 0;
}

void lut_json_unknown(LutJson *self, const cJSON *node, const char *what, const char *word,
                      const char *const *choices)
{
    g_autofree char *hint = lut_words_suggest(word, choices);
    lut_json_error(self, node, "unknown %s \"%.80s\"; %s", what, word, hint);
}

gboolean lut_json_check_format(LutJson *self, const char *what, gint newest)
{
    const cJSON *node = lut_json_need(self, lut_json_object(self, self->root, NULL), "format");
    gint format;
    if (!lut_json_int(self, node, 1, G_MAXINT, &format))
        return FALSE;
    if (format > newest)
        lut_json_error(self, node,
                       "this %s has format %d, newer than the %d that this lutc reads: "
                       "update lutc",
                       what, format, newest);
    return format <= newest;
}

/* Whether @node is present and @fits; says what was wanted if it is present and does not. */
static gboolean expect(LutJson *self, const cJSON *node, gboolean fits, const char *wanted)
{
    if (node == NULL || fits)
        return node != NULL;
    const char *found = cJSON_IsString(node)   ? "a string"
                        : cJSON_IsNumber(node) ? "a number"
                        : cJSON_IsArray(node)  ? "a list"
                        : cJSON_IsObject(node) ? "an object"
                        : cJSON_IsBool(node)   ? "true or false"
                                               : "null";
    lut_json_error(self, node, "expected %s, found %s", wanted, found);
    return FALSE;
}

const cJSON *lut_json_object(LutJson *self, const cJSON *node, const char *const *keys)
{
    if (!expect(self, node, cJSON_IsObject(node), "an object"))
        return NULL;
    for (const cJSON *child = node->child; child != NULL && keys != NULL; child = child->next)
        if (!g_strv_contains(keys, child->string))
            lut_json_unknown(self, child, "key", child->string, keys);
    return node;
}

const cJSON *lut_json_array(LutJson *self, const cJSON *node, guint min, guint max)
{
    if (!expect(self, node, cJSON_IsArray(node), "a list"))
        return NULL;
    guint count = cJSON_GetArraySize(node);
    if (count >= min && count <= max)
        return node;
    guint limit = count < min ? min : max;
    lut_json_error(self, node, "expected %s%u item%s, found %u",
                   min == max    ? ""
                   : count < min ? "at least "
                                 : "at most ",
                   limit, lut_plural(limit), count);
    return NULL;
}

const cJSON *lut_json_get(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const cJSON *lut_json_need(LutJson *self, const cJSON *object, const char *key)
{
    const cJSON *node = lut_json_get(object, key);
    if (node == NULL && cJSON_IsObject(object))
        lut_json_error(self, object, "the key \"%s\" is missing", key);
    return node;
}

const char *lut_json_string(LutJson *self, const cJSON *node)
{
    return expect(self, node, cJSON_IsString(node), "a string") ? node->valuestring : NULL;
}

gboolean lut_json_bool(LutJson *self, const cJSON *node, gboolean *value)
{
    if (!expect(self, node, cJSON_IsBool(node), "true or false"))
        return FALSE;
    *value = cJSON_IsTrue(node);
    return TRUE;
}

/* The number as written: cJSON's double has already rounded it. */
static const char *literal_of(const LutJson *self, const cJSON *node, gint *length)
{
    const char *literal = self->text + place_of(self, node)->offset;
    /* The scan has shown that a number ends at one of these. */
    *length = 0;
    while (literal[*length] > ' ' && literal[*length] != ',' && literal[*length] != ']' &&
           literal[*length] != '}')
        ++*length;
    return literal;
}

static gboolean read_whole(LutJson *self, const cJSON *node, gint64 min, gint64 max, gint64 *value)
{
    if (!expect(self, node, cJSON_IsNumber(node), "a whole number"))
        return FALSE;
    gint length;
    const char *literal = literal_of(self, node, &length);
    gint64 milli;
    if (lut_milli_parse(literal, length, &milli) && milli % 1000 == 0 && milli / 1000 >= min &&
        milli / 1000 <= max) {
        *value = milli / 1000;
        return TRUE;
    }
    lut_json_error(self, node,
                   "expected a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT
                   ", found %.*s",
                   min, max, length, literal);
    return FALSE;
}

gboolean lut_json_int(LutJson *self, const cJSON *node, gint min, gint max, gint *value)
{
    gint64 whole;
    if (!read_whole(self, node, min, max, &whole))
        return FALSE;
    *value = (gint)whole;
    return TRUE;
}

gboolean lut_json_uint(LutJson *self, const cJSON *node, guint min, guint max, guint *value)
{
    gint64 whole;
    if (!read_whole(self, node, min, max, &whole))
        return FALSE;
    *value = (guint)whole;
    return TRUE;
}

gboolean lut_json_milli(LutJson *self, const cJSON *node, gint *value)
{
    if (!expect(self, node, cJSON_IsNumber(node), "a number"))
        return FALSE;
    gint length;
    const char *literal = literal_of(self, node, &length);
    gint64 milli;
    if (lut_milli_parse(literal, length, &milli) && ABS(milli) <= 1000000000) {
        *value = (gint)milli;
        return TRUE;
    }
    lut_json_error(self, node,
                   "expected a number up to a million with at most three decimals, "
                   "found %.*s",
                   length, literal);
    return FALSE;
}

gint lut_json_choice(LutJson *self, const cJSON *node, const char *const *choices)
{
    const char *word = lut_json_string(self, node);
    gint index = word != NULL ? lut_words_find(word, choices) : -1;
    if (word != NULL && index < 0)
        lut_json_unknown(self, node, "value", word, choices);
    return index;
}

GByteArray *lut_json_bytes(LutJson *self, const cJSON *node, guint min, guint max)
{
    if (!expect(self, node, cJSON_IsString(node), "a string of hex bytes"))
        return NULL;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const char *bad;
    if (!lut_hex_parse(node->valuestring, bytes, &bad)) {
        g_autofree char *word = lut_hex_bad_word(bad);
        lut_json_error(self, node, "\"%s\" is not a hex byte", word);
        return NULL;
    }
    if (bytes->len >= min && bytes->len <= max)
        return g_steal_pointer(&bytes);
    if (min == max)
        lut_json_error(self, node, "expected %u byte%s, found %u", min, lut_plural(min),
                       bytes->len);
    else
        lut_json_error(self, node, "expected %u to %u bytes, found %u", min, max, bytes->len);
    return NULL;
}

static const cJSON *follow_path(const cJSON *node, const char *path)
{
    g_auto(GStrv) steps = g_strsplit_set(path, ".[", -1);
    for (guint i = 0; steps[i] != NULL; i++) {
        const cJSON *child = g_str_has_suffix(steps[i], "]")
                                 ? cJSON_GetArrayItem(node, (int)strtol(steps[i], NULL, 10))
                                 : cJSON_GetObjectItem(node, steps[i]);
        if (child == NULL)
            break;
        node = child;
    }
    return node;
}

void lut_json_locate_findings(LutReport *report)
{
    g_autoptr(LutReport) scratch = lut_report_new();
    g_autoptr(LutJson) json = NULL;
    for (guint i = 0; i < report->findings->len && report->text != NULL; i++) {
        LutFinding *finding = report->findings->pdata[i];
        if (finding->line > 0 || finding->path == NULL ||
            g_strcmp0(finding->file, report->file) != 0)
            continue;
        if (json == NULL)
            json = lut_json_parse(report->text, scratch);
        if (json == NULL)
            return;
        const LutJsonPlace *place = place_of(json, follow_path(json->root, finding->path));
        finding->line = place->line;
        finding->column = place->column;
    }
}

void lut_json_append_string(GString *text, const char *string)
{
    g_autofree char *valid = g_utf8_make_valid(string, -1);
    g_autoptr(cJSON) node = cJSON_CreateStringReference(valid);
    char *literal = cJSON_PrintUnformatted(node);
    g_string_append(text, literal);
    cJSON_free(literal);
}
