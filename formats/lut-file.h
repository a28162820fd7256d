/* The one place where files are read and replaced. */
#pragma once

#include <stdio.h>

#include "lib/lut-error.h"

#define LUT_FILE_MAX_SIZE (16 * 1024 * 1024)

/* Reads a file, or standard input for "-". Refuses more than LUT_FILE_MAX_SIZE. */
GBytes *lut_file_read(const char *path, GError **error);

/* Whether writing to one path would replace the other, which need not exist yet. */
gboolean lut_file_is_same(const char *a, const char *b);

/* Replaces a file atomically, through any symbolic link and keeping its permissions: on failure
 * the old content stays and nothing is left behind. "-" is standard output. */
gboolean lut_file_write(const char *path, gconstpointer data, gsize size, GError **error);
gboolean lut_file_write_bytes(const char *path, GBytes *bytes, GError **error);
/* The same with all that was written to @spool, a tmpfile(): for output too long to hold. */
gboolean lut_file_write_spool(const char *path, FILE *spool, GError **error);
