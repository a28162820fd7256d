#include "formats/lut-profiles.h"

#include <string.h>

#include <gio/gio.h>

#include "data/lut-resources.h"
#include "formats/lut-profile-reader.h"
#include "formats/lut-text.h"
#include "lib/lut-words.h"

#define MAX_EXTENDS 8

typedef enum {
    KIND_CONTROLLER,
    KIND_PANEL,
} Kind;

static const char *const kind_names[] = {"controller", "panel", NULL};
static const char *const kind_folders[] = {"controllers", "panels"};
#define COMMON_KEYS "$schema", "format", "kind", "id", "name", "extends"
static const char *const *const kind_keys[] = {
    LUT_WORDS(COMMON_KEYS, "commands", "bus", "settings", "luts", "display", "programming",
              "otp_map"),
    LUT_WORDS(COMMON_KEYS, "controller", "glass", "setup"),
};

typedef struct {
    Kind kind;
    char *id;
    char *file;              /* a resource path when built in */
    char *text;              /* NULL when built in */
    LutProfileInfo *profile; /* the LutController or LutPanel, once read */
} Source;

struct LutProfiles {
    GRecMutex lock;
    GPtrArray *sources; /* later ones override earlier ones */
    GPtrArray *memory;
    GPtrArray *lists;
};

static void source_free(gpointer data)
{
    Source *source = data;
    g_free(source->id);
    g_free(source->file);
    g_free(source->text);
    g_free(source);
}

static const char *source_text(const Source *source)
{
    if (source->text != NULL)
        return source->text;
    /* Uncompressed resources are static and end with a zero byte. */
    g_autoptr(GBytes) bytes = g_resource_lookup_data(lut_get_resource(), source->file, 0, NULL);
    return g_bytes_get_data(bytes, NULL);
}

static void add_source(LutProfiles *self, Source source)
{
    g_ptr_array_add(self->sources, g_memdup2(&source, sizeof(source)));
}

LutProfiles *lut_profiles_new(void)
{
    LutProfiles *self = g_new0(LutProfiles, 1);
    g_rec_mutex_init(&self->lock);
    self->sources = g_ptr_array_new_with_free_func(source_free);
    self->memory = g_ptr_array_new_with_free_func(g_free);
    self->lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (Kind kind = 0; kind_names[kind] != NULL; kind++) {
        g_autofree char *folder = g_strdup_printf("/lutc/%s/", kind_folders[kind]);
        g_auto(GStrv) names = g_resource_enumerate_children(lut_get_resource(), folder, 0, NULL);
        for (char **name = names; *name != NULL; name++)
            add_source(self, (Source){kind, g_strndup(*name, strlen(*name) - strlen(".json")),
                                      g_strconcat(folder, *name, NULL)});
    }
    return self;
}

void lut_profiles_free(LutProfiles *self)
{
    g_rec_mutex_clear(&self->lock);
    g_ptr_array_unref(self->sources);
    g_ptr_array_unref(self->memory);
    g_ptr_array_unref(self->lists);
    g_free(self);
}

/* Parses @text as @file, and leaves the report's own source as it was. */
static LutJson *parse_as(const char *file, const char *text, LutReport *report)
{
    char *own_file = report->file;
    report->file = (char *)file;
    LutJson *json = lut_json_parse(text, report);
    report->file = own_file;
    return json;
}

gboolean lut_profiles_add_text(LutProfiles *self, const char *file, const char *text,
                               LutReport *report)
{
    g_autoptr(LutJson) json = parse_as(file, text, report);
    if (json == NULL || !lut_json_check_format(json, "profile", LUT_PROFILE_FORMAT))
        return FALSE;
    const cJSON *root = lut_json_root(json), *id_node = lut_json_need(json, root, "id");
    gint kind = lut_json_choice(json, lut_json_need(json, root, "kind"), kind_names);
    const char *id = lut_json_string(json, id_node);
    if (id != NULL && !g_regex_match_simple("^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\\z", id, 0, 0))
        lut_json_error(json, id_node, "an id has up to 64 letters, digits, dots and dashes");
    if (!lut_json_ok(json))
        return FALSE;
    add_source(self, (Source){kind, g_ascii_strdown(id, -1), g_strdup(file), g_strdup(text)});
    return TRUE;
}

static gint compare_strings(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void add_files(LutProfiles *self, const char *folder, gboolean required, LutReport *report)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    if (listing == NULL) {
        if (required)
            lut_report_add_gerror(report, error);
        return;
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        if (*name != '.' && g_str_has_suffix(lower, ".json") &&
            !g_str_has_suffix(lower, ".lut.json"))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_strings);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *text = lut_text_load(paths->pdata[i], LUT_TEXT_STRICT, report);
        if (text != NULL)
            lut_profiles_add_text(self, paths->pdata[i], text, report);
    }
}

static void add_folder(LutProfiles *self, const char *folder, gboolean required, LutReport *report)
{
    for (Kind kind = 0; kind_names[kind] != NULL; kind++) {
        g_autofree char *inner = g_build_filename(folder, kind_folders[kind], NULL);
        add_files(self, inner, FALSE, report);
    }
    add_files(self, folder, required, report);
}

LutProfiles *lut_profiles_load(const char *const *folders, LutReport *report)
{
    g_autoptr(LutProfiles) self = lut_profiles_new();
    g_autofree char *file = g_strdup(report->file), *text = g_strdup(report->text);
    g_autofree char *own = g_build_filename(g_get_user_data_dir(), "lutc", "profiles", NULL);
    guint before = lut_report_n_errors(report);
    add_folder(self, own, FALSE, report);
    for (; folders != NULL && *folders != NULL; folders++)
        add_folder(self, *folders, TRUE, report);
    lut_report_set_source(report, file, text);
    return lut_report_n_errors(report) == before ? g_steal_pointer(&self) : NULL;
}

static GStrv list_ids(LutProfiles *self, Kind kind)
{
    GPtrArray *ids = g_ptr_array_new();
    for (guint i = 0; i < self->sources->len; i++) {
        const Source *source = self->sources->pdata[i];
        if (source->kind == kind &&
            !g_ptr_array_find_with_equal_func(ids, source->id, g_str_equal, NULL))
            g_ptr_array_add(ids, g_strdup(source->id));
    }
    g_ptr_array_sort(ids, compare_strings);
    g_ptr_array_add(ids, NULL);
    return (GStrv)g_ptr_array_free(ids, FALSE);
}

GStrv lut_profiles_panel_ids(LutProfiles *self)
{
    return list_ids(self, KIND_PANEL);
}

GStrv lut_profiles_controller_ids(LutProfiles *self)
{
    return list_ids(self, KIND_CONTROLLER);
}

/* The source in force for @id. For a profile that extends its own id, the one that it hides. */
static Source *find_source(LutProfiles *self, Kind kind, const char *id, const Source *child)
{
    guint end = self->sources->len;
    if (child != NULL && g_ascii_strcasecmp(child->id, id) == 0)
        g_ptr_array_find(self->sources, child, &end);
    while (end-- > 0) {
        Source *source = self->sources->pdata[end];
        if (source->kind == kind && g_ascii_strcasecmp(source->id, id) == 0)
            return source;
    }
    return NULL;
}

/* The documents of @source and of each profile that it extends, or NULL. */
static GPtrArray *parse_chain(LutProfiles *self, const Source *source, LutReport *report)
{
    g_autoptr(GPtrArray) documents = g_ptr_array_new_with_free_func((GDestroyNotify)lut_json_free);
    while (TRUE) {
        LutJson *json = parse_as(source->file, source_text(source), report);
        if (json == NULL)
            return NULL;
        g_ptr_array_add(documents, json);
        const cJSON *root = lut_json_object(json, lut_json_root(json), kind_keys[source->kind]);
        const cJSON *extends = lut_json_get(root, "extends");
        const char *id = lut_json_string(json, extends);
        if (id == NULL)
            return g_steal_pointer(&documents);
        source = find_source(self, source->kind, id, source);
        if (source == NULL || documents->len > MAX_EXTENDS) {
            lut_json_error(json, extends,
                           source == NULL ? "there is no profile \"%.80s\" to extend"
                                          : "extending \"%.80s\" never ends",
                           id);
            return NULL;
        }
    }
}

static void read_panel(LutProfiles *self, LutProfileReader *r, LutReport *report)
{
    LutPanel *panel = (LutPanel *)r->info;
    const cJSON *node = lut_reader_top(r, "controller", TRUE);
    g_auto(GStrv) ids = lut_profiles_controller_ids(self);
    gint index = lut_json_choice(r->json, node, (const char *const *)ids);
    panel->controller = index >= 0 ? lut_profiles_controller(self, ids[index], report) : NULL;
    if (panel->controller != NULL)
        lut_panel_read(r, panel);
}

static void read_source(LutProfiles *self, Source *source, LutReport *report)
{
    guint before = lut_report_n_errors(report);
    g_autoptr(GPtrArray) documents = parse_chain(self, source, report);
    if (documents == NULL)
        return;
    LutProfileReader r = {documents, documents->pdata[0], self->memory, self->lists};
    r.info = lut_reader_alloc(
        &r, 1, source->kind == KIND_PANEL ? sizeof(LutPanel) : sizeof(LutController));
    r.info->id = source->id;
    r.info->file = source->text != NULL ? source->file : NULL;
    const cJSON *name = lut_reader_top(&r, "name", TRUE);
    r.info->name = lut_reader_keep(&r, lut_json_string(r.json, name));
    if (source->kind == KIND_PANEL)
        read_panel(self, &r, report);
    else
        lut_controller_read(&r, (LutController *)r.info);
    if (lut_report_n_errors(report) == before)
        source->profile = r.info;
}

static gconstpointer look_up(LutProfiles *self, Kind kind, const char *id, LutReport *report)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&self->lock);
    Source *source = find_source(self, kind, id, NULL);
    if (source == NULL) {
        g_auto(GStrv) ids = list_ids(self, kind);
        g_autofree char *hint = lut_words_suggest(id, (const char *const *)ids);
        LutFinding *finding =
            lut_report_add(report, LUT_SEVERITY_ERROR, "bad-input", NULL,
                           "unknown %s \"%.80s\"; %s", kind_names[kind], id, hint);
        g_clear_pointer(&finding->file, g_free);
        return NULL;
    }
    if (source->profile == NULL)
        read_source(self, source, report);
    return source->profile;
}

const LutPanel *lut_profiles_panel(LutProfiles *self, const char *id, LutReport *report)
{
    return look_up(self, KIND_PANEL, id, report);
}

const LutController *lut_profiles_controller(LutProfiles *self, const char *id, LutReport *report)
{
    return look_up(self, KIND_CONTROLLER, id, report);
}

char *lut_profiles_to_json(LutProfiles *self, const LutProfileInfo *info)
{
    const Source *source = find_source(self, KIND_PANEL, info->id, NULL);
    if (source == NULL || source->profile != info)
        source = find_source(self, KIND_CONTROLLER, info->id, NULL);
    g_return_val_if_fail(source != NULL && source->profile == info, NULL);

    g_autoptr(LutReport) report = lut_report_new();
    g_autoptr(GPtrArray) documents = parse_chain(self, source, report);
    g_autoptr(cJSON) whole = cJSON_CreateObject();
    LutProfileReader r = {documents};
    for (const char *const *key = kind_keys[source->kind]; *key != NULL; key++) {
        const cJSON *node = lut_reader_top(&r, *key, FALSE);
        if (node != NULL && !g_str_equal(*key, "extends") && **key != '$')
            cJSON_AddItemToObject(whole, *key, cJSON_Duplicate(node, TRUE));
    }
    char *printed = cJSON_Print(whole);
    char *text = g_strconcat(printed, "\n", NULL);
    cJSON_free(printed);
    return text;
}
