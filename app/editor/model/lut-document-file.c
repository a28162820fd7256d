/* A document and its file. */
#include <string.h>

#include "app/editor/model/lut-document-private.h"
#include "formats/lut-file.h"

static void on_file_event(LutDocument *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    /* These two come while the file is half written, and another follows. */
    if (event != G_FILE_MONITOR_EVENT_CHANGED && event != G_FILE_MONITOR_EVENT_CREATED)
        lut_document_check_disk(self);
}

/* Notes that @path holds the document as it is now, in the bytes @content, which it takes over. */
static void settle(LutDocument *self, const char *path, GBytes *content)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_free(self->path);
    self->path = g_file_get_path(file);
    g_free(self->saved_text);
    self->saved_text = g_strdup(lut_document_text(self));
    g_clear_pointer(&self->on_disk, g_bytes_unref);
    self->on_disk = content;
    self->stale = FALSE;

    g_clear_object(&self->monitor);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor != NULL)
        g_signal_connect_object(self->monitor, "changed", G_CALLBACK(on_file_event), self,
                                G_CONNECT_SWAPPED);
    lut_document_end_gesture(self);
    lut_document_announce(self, LUT_CHANGE_FILE);
}

/* The bytes are read first, so that a change in between shows as one. */
static LutProject *load(LutProfiles *profiles, const char *path, GBytes **content, GError **error)
{
    g_autoptr(GBytes) bytes = lut_file_read(path, error);
    if (bytes == NULL)
        return NULL;
    g_autoptr(LutReport) report = lut_report_new();
    LutProject *project = lut_project_load(path, profiles, report);
    if (project == NULL)
        lut_report_check(report, error);
    else
        *content = g_steal_pointer(&bytes);
    return project;
}

LutDocument *lut_document_open(LutProfiles *profiles, const char *path, GError **error)
{
    GBytes *content;
    LutProject *project = load(profiles, path, &content, error);
    if (project == NULL)
        return NULL;
    LutDocument *self = lut_document_new(profiles, project);
    settle(self, path, content);
    return self;
}

gboolean lut_document_reload(LutDocument *self, GError **error)
{
    GBytes *content;
    LutProject *project = load(self->profiles, self->path, &content, error);
    if (project == NULL)
        return FALSE;
    lut_document_replace(self, "Reload", project);
    settle(self, self->path, content);
    return TRUE;
}

const char *lut_document_path(LutDocument *self)
{
    return self->path;
}

char *lut_document_title(LutDocument *self)
{
    const char *name = self->edit.project->name;
    return self->path != NULL ? g_filename_display_basename(self->path)
                              : g_strdup(*name != '\0' ? name : "Untitled");
}

gboolean lut_document_is_modified(LutDocument *self)
{
    return g_strcmp0(self->saved_text, lut_document_text(self)) != 0;
}

gboolean lut_document_save(LutDocument *self, const char *path, GError **error)
{
    const char *text = lut_document_text(self);
    if (!lut_file_write(path, text, strlen(text), error))
        return FALSE;
    settle(self, path, g_bytes_new(text, strlen(text)));
    return TRUE;
}

gboolean lut_document_check_disk(LutDocument *self)
{
    if (self->path == NULL)
        return FALSE;
    g_autoptr(GBytes) now = lut_file_read(self->path, NULL);
    gboolean stale = now != NULL && self->on_disk != NULL ? !g_bytes_equal(now, self->on_disk)
                                                          : now != self->on_disk;
    if (stale != self->stale) {
        self->stale = stale;
        lut_document_announce(self, LUT_CHANGE_FILE);
    }
    return stale;
}

gboolean lut_document_is_stale(LutDocument *self)
{
    return self->stale;
}

void lut_document_mark_stale(LutDocument *self)
{
    g_clear_pointer(&self->on_disk, g_bytes_unref);
    lut_document_check_disk(self);
}

void lut_document_ignore_disk(LutDocument *self)
{
    g_clear_pointer(&self->on_disk, g_bytes_unref);
    g_clear_pointer(&self->saved_text, g_free);
    self->on_disk = lut_file_read(self->path, NULL);
    self->stale = FALSE;
    lut_document_announce(self, LUT_CHANGE_FILE);
}
