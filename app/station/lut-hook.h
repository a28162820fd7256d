/* The factory's own command, run once for each closed record, in order, with the record as a line
 * of JSON on its standard input. It has a thread of its own and reads the database, so a slow
 * command delays no socket and queues nothing in memory. */
#pragma once

#include <glib.h>

#define LUT_HOOK_TIMEOUT_S 30

typedef struct LutHook LutHook;

/* Called on the hook's thread, for each record that the command did not take. */
typedef void (*LutHookFailedFunc)(const char *message, gpointer data);

/* @command is split into words as a shell would, but no shell runs it and nothing is expanded.
 * Fails if its program is not there. */
LutHook *lut_hook_new(const char *command, LutHookFailedFunc failed, gpointer data, GError **error);

/* Starts with the records after @cursor. */
gboolean lut_hook_start(LutHook *self, const char *db, gint64 cursor, GError **error);

/* There is a new record. */
void lut_hook_wake(LutHook *self);

/* Delivers what is left first, unless the command hangs. */
void lut_hook_free(LutHook *self);
