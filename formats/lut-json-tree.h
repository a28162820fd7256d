/* cJSON's parser, with the whole tree in a few large blocks. A node and its key otherwise cost an
 * allocation each, which is a third of the time of a build. */
#pragma once

#include <cJSON.h>
#include <glib.h>

/* Like cJSON_Parse(). The tree lives in the blocks that are added to @blocks, which the caller
 * frees with g_free(): it must not be deleted, nor have nodes removed or added. */
cJSON *lut_json_tree_parse(const char *text, GPtrArray *blocks);
