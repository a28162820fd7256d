#include "formats/lut-json-tree.h"

#include <stdlib.h>

#define BLOCK_SIZE 32768

/* cJSON's hooks are global, so they use these only while this thread is parsing. */
static _Thread_local struct {
    GPtrArray *blocks;
    char *next;
    gsize left;
} arena;

static void *allocate(size_t size)
{
    if (arena.blocks == NULL)
        return malloc(size);
    size = (size + G_ALIGNOF(cJSON) - 1) / G_ALIGNOF(cJSON) * G_ALIGNOF(cJSON);
    if (size > arena.left) {
        arena.left = MAX(size, BLOCK_SIZE);
        arena.next = g_malloc(arena.left);
        g_ptr_array_add(arena.blocks, arena.next);
    }
    arena.left -= size;
    arena.next += size;
    return arena.next - size;
}

static void release(void *memory)
{
    if (arena.blocks == NULL)
        free(memory);
}

/* Before any thread exists that could be inside cJSON. */
__attribute__((constructor)) static void install_hooks(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){allocate, release});
}

cJSON *lut_json_tree_parse(const char *text, GPtrArray *blocks)
{
    arena.blocks = blocks;
    arena.left = 0;
    cJSON *root = cJSON_Parse(text);
    arena.blocks = NULL;
    return root;
}
