/* A list of controller commands, in the order sent. */
#pragma once

#include <glib.h>

typedef struct {
    guint8 opcode;
    guint8 *data;
    gsize size;
    gboolean wait; /* BUSY must be awaited afterwards */
    guint line;    /* where it was read from, or 0 */
} LutCommand;

/* A GPtrArray of LutCommand. */
GPtrArray *lut_commands_new(void);
GPtrArray *lut_commands_copy(const GPtrArray *commands);

/* Appends a command with a copy of @data, and returns it. */
LutCommand *lut_commands_add(GPtrArray *commands, guint8 opcode, const guint8 *data, gsize size);

/* The last command with @opcode, or NULL. */
LutCommand *lut_commands_find(const GPtrArray *commands, guint8 opcode);

/* Replaces the data of the last command with @opcode, or else appends one. */
LutCommand *lut_commands_set(GPtrArray *commands, guint8 opcode, const guint8 *data, gsize size);
