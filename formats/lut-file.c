#include "formats/lut-file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <glib/gstdio.h>

static gboolean fail_errno(GError **error, const char *path, const char *verb, int code)
{
    return lut_fail(error, LUT_ERROR_INPUT, "%s: cannot %s: %s", path, verb, g_strerror(code));
}

static gboolean read_all(int fd, const char *path, GByteArray *content, GError **error)
{
    struct stat info;
    gboolean too_large = fstat(fd, &info) == 0 && info.st_size > LUT_FILE_MAX_SIZE;
    while (!too_large) {
        guint8 chunk[16384];
        gssize size = read(fd, chunk, sizeof(chunk));
        if (size == 0)
            return TRUE;
        if (size < 0 && errno != EINTR)
            return fail_errno(error, path, "read", errno);
        if (size > 0)
            g_byte_array_append(content, chunk, size);
        too_large = content->len > LUT_FILE_MAX_SIZE;
    }
    return lut_fail(error, LUT_ERROR_INPUT, "%s: the file is too large: the limit is %d MiB", path,
                    LUT_FILE_MAX_SIZE >> 20);
}

GBytes *lut_file_read(const char *path, GError **error)
{
    int fd = g_str_equal(path, "-") ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        fail_errno(error, path, "read", errno);
        return NULL;
    }
    g_autoptr(GByteArray) content = g_byte_array_new();
    gboolean ok = read_all(fd, path, content, error);
    close(fd);
    return ok ? g_byte_array_free_to_bytes(g_steal_pointer(&content)) : NULL;
}

static char *resolve_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    g_autofree char *real = realpath(folder, NULL);
    return g_build_filename(real != NULL ? real : folder, name, NULL);
}

gboolean lut_file_is_same(const char *a, const char *b)
{
    struct stat first, second;
    if (g_str_equal(a, "-") || g_str_equal(b, "-"))
        return FALSE;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
               first.st_ino == second.st_ino;
    g_autofree char *full_a = resolve_folder(a), *full_b = resolve_folder(b);
    return g_str_equal(full_a, full_b);
}

/* Each of these returns 0 or an errno value. */
static int write_all(int fd, const guint8 *data, gsize size)
{
    while (size > 0) {
        gssize done = write(fd, data, size);
        if (done < 0 && errno != EINTR)
            return errno;
        data += MAX(done, 0);
        size -= MAX(done, 0);
    }
    return 0;
}

/* What is to be written: the bytes, or else all of the spool. */
typedef struct {
    gconstpointer data;
    gsize size;
    FILE *spool;
} Content;

static int write_content(int fd, Content content)
{
    if (content.spool == NULL)
        return write_all(fd, content.data, content.size);
    if (fflush(content.spool) != 0 || ferror(content.spool))
        return EIO;
    rewind(content.spool);
    int code = 0;
    while (code == 0 && !feof(content.spool)) {
        guint8 chunk[16384];
        gsize size = fread(chunk, 1, sizeof(chunk), content.spool);
        code = ferror(content.spool) ? EIO : write_all(fd, chunk, size);
    }
    return code;
}

static int write_stream(const char *path, Content content)
{
    int fd = open(path, O_WRONLY | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int code = write_content(fd, content);
    close(fd);
    return code;
}

/* g_file_set_contents_full() would do, but it drops the old mode and follows no link. */
static int replace(const char *path, const struct stat *old, Content content)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *temporary = g_build_filename(folder, ".lutc-XXXXXX", NULL);
    int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;
    int code = write_content(fd, content);
    /* Only old content can be lost to a crash, so only then is the sync worth its time. */
    if (code == 0 && old != NULL && (fchmod(fd, old->st_mode & 0777) != 0 || fdatasync(fd) != 0))
        code = errno;
    if (close(fd) != 0 && code == 0)
        code = errno;
    if (code == 0 && g_rename(temporary, path) != 0)
        code = errno;
    if (code != 0)
        g_unlink(temporary);
    return code;
}

static gboolean already_holds(const char *path, const struct stat *old, Content content)
{
    if (content.data == NULL || (gsize)old->st_size != content.size)
        return FALSE;
    g_autoptr(GBytes) bytes = lut_file_read(path, NULL);
    return bytes != NULL && content.size > 0 && g_bytes_get_size(bytes) == content.size &&
           memcmp(g_bytes_get_data(bytes, NULL), content.data, content.size) == 0;
}

static int write_path(const char *path, Content content)
{
    if (g_str_equal(path, "-"))
        return fflush(stdout) != 0 ? errno : write_content(STDOUT_FILENO, content);
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, NULL, content);
    if (!S_ISREG(old.st_mode))
        return write_stream(path, content);
    if (access(path, W_OK) != 0)
        return errno;
    /* Most rebuilds change nothing. Then the new time is all that make needs, and no sync. */
    if (already_holds(path, &old, content) && utimensat(AT_FDCWD, path, NULL, 0) == 0)
        return 0;
    g_autofree char *target = realpath(path, NULL);
    return replace(target != NULL ? target : path, &old, content);
}

gboolean lut_file_write(const char *path, gconstpointer data, gsize size, GError **error)
{
    int code = write_path(path, (Content){data, size});
    return code == 0 || fail_errno(error, path, "write", code);
}

gboolean lut_file_write_bytes(const char *path, GBytes *bytes, GError **error)
{
    return lut_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

gboolean lut_file_write_spool(const char *path, FILE *spool, GError **error)
{
    int code = write_path(path, (Content){.spool = spool});
    return code == 0 || fail_errno(error, path, "write", code);
}
