#include "app/editor/model/lut-draft.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include <glib/gstdio.h>

#include "formats/lut-file.h"

#define DELAY_MS 400
#define ORIGIN ".origin"

struct LutDraft {
    LutDocument *document;
    char *project_path, *origin_path;
    guint timer;
    gboolean warned;
    /* One thread, so that a slow disk stalls no drag and writes keep their order. */
    GThreadPool *writer;
    int lock;                /* the writer's: the open origin file, or -1 */
    _Atomic gboolean failed; /* its last write */
};

typedef struct {
    char *text; /* NULL removes the draft */
    char *origin;
} Job;

static char *folder_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "lutc", "drafts", NULL);
}

static int take_lock(const char *path, int flags)
{
    int fd = g_open(path, O_RDWR | O_CLOEXEC | flags, 0600);
    if (fd < 0 || flock(fd, LOCK_EX | LOCK_NB) == 0)
        return fd;
    close(fd);
    return -1;
}

static gboolean write_draft(LutDraft *self, const Job *job)
{
    g_autofree char *folder = folder_path();
    if (self->lock < 0 && g_mkdir_with_parents(folder, 0700) == 0)
        self->lock = take_lock(self->origin_path, O_CREAT);
    gssize size = (gssize)strlen(job->origin);
    return self->lock >= 0 && pwrite(self->lock, job->origin, size, 0) == size &&
           ftruncate(self->lock, size) == 0 &&
           lut_file_write(self->project_path, job->text, strlen(job->text), NULL);
}

static void run_job(gpointer data, gpointer user_data)
{
    g_autofree Job *job = data;
    LutDraft *self = user_data;
    if (job->text != NULL) {
        self->failed = !write_draft(self, job);
    } else if (self->lock >= 0) {
        g_remove(self->project_path);
        g_remove(self->origin_path);
        close(self->lock);
        self->lock = -1;
    }
    g_free(job->text);
    g_free(job->origin);
}

static void queue(LutDraft *self, gboolean keep)
{
    const char *path = lut_document_path(self->document);
    Job *job = g_new(Job, 1);
    *job = (Job){keep ? g_strdup(lut_document_text(self->document)) : NULL,
                 g_strdup(path != NULL ? path : "")};
    g_thread_pool_push(self->writer, job, NULL);
}

static gboolean on_timer(gpointer data)
{
    LutDraft *self = data;
    self->timer = 0;
    if (self->failed && !self->warned) {
        self->warned = TRUE;
        lut_document_notice(self->document, "drafts cannot be written, so save often");
    }
    queue(self, lut_document_is_modified(self->document));
    return G_SOURCE_REMOVE;
}

static void on_changed(LutDraft *self, LutChange change)
{
    if ((change & (LUT_CHANGE_PROJECT | LUT_CHANGE_FILE)) != 0 && self->timer == 0)
        self->timer = g_timeout_add(DELAY_MS, on_timer, self);
}

static LutDraft *draft_new(LutDocument *document, const char *stem, int lock)
{
    LutDraft *self = g_new0(LutDraft, 1);
    self->document = g_object_ref(document);
    self->project_path = g_strconcat(stem, ".lut.json", NULL);
    self->origin_path = g_strconcat(stem, ORIGIN, NULL);
    self->lock = lock;
    self->writer = g_thread_pool_new(run_job, self, 1, FALSE, NULL);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(on_changed), self);
    on_changed(self, LUT_CHANGE_ALL);
    return self;
}

LutDraft *lut_draft_new(LutDocument *document)
{
    g_autofree char *folder = folder_path();
    g_autofree char *name = g_uuid_string_random();
    g_autofree char *stem = g_build_filename(folder, name, NULL);
    return draft_new(document, stem, -1);
}

static gint64 modified_at(const char *path)
{
    GStatBuf info;
    return g_stat(path, &info) == 0 ? info.st_mtime : 0;
}

static LutDocument *recover_document(LutProfiles *profiles, const char *stem,
                                     const char *origin_path, LutReport *report)
{
    g_autofree char *project_path = g_strconcat(stem, ".lut.json", NULL);
    if (!g_file_test(project_path, G_FILE_TEST_EXISTS)) {
        g_remove(origin_path);
        return NULL;
    }
    LutProject *project = lut_project_load(project_path, profiles, report);
    if (project == NULL)
        return NULL;
    g_autofree char *origin = NULL;
    g_file_get_contents(origin_path, &origin, NULL, NULL);
    LutDocument *document =
        origin != NULL && *origin != '\0' ? lut_document_open(profiles, origin, NULL) : NULL;
    if (document == NULL)
        return lut_document_new(profiles, project);
    lut_document_replace(document, "Recover Draft", project);
    if (modified_at(origin) > modified_at(project_path))
        lut_document_mark_stale(document);
    return document;
}

GPtrArray *lut_draft_recover(LutProfiles *profiles, LutReport *report)
{
    GPtrArray *drafts = g_ptr_array_new();
    g_autofree char *folder = folder_path();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        int lock = g_str_has_suffix(name, ORIGIN) ? take_lock(path, 0) : -1;
        if (lock < 0)
            continue;
        g_autofree char *stem = g_strndup(path, strlen(path) - strlen(ORIGIN));
        g_autoptr(LutDocument) document = recover_document(profiles, stem, path, report);
        if (document == NULL)
            close(lock);
        else if (!lut_document_is_modified(document))
            lut_draft_discard(draft_new(document, stem, lock));
        else
            g_ptr_array_add(drafts, draft_new(document, stem, lock));
    }
    return drafts;
}

LutDocument *lut_draft_document(const LutDraft *self)
{
    return self->document;
}

static void finish(LutDraft *self, gboolean keep)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_signal_handlers_disconnect_by_data(self->document, self);
    queue(self, keep);
    g_thread_pool_free(self->writer, FALSE, TRUE);
    if (self->lock >= 0)
        close(self->lock);
    g_object_unref(self->document);
    g_free(self->project_path);
    g_free(self->origin_path);
    g_free(self);
}

void lut_draft_discard(LutDraft *self)
{
    finish(self, FALSE);
}

void lut_draft_abandon(LutDraft *self)
{
    finish(self, lut_document_is_modified(self->document));
}
