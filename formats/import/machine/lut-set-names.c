/* A set is named for the first thing about it that no other set shares. */
#include <string.h>

#include "formats/import/machine/lut-candidates.h"

typedef enum {
    BY_SINGLE_TABLE,
    BY_SENDER,
    BY_FAMILY,
    BY_ENTRY,
    BY_OWNER,
    BY_LABEL,
    BY_LABELS,
} Naming;

/* The table of the last LUT. *@single says whether every LUT comes from it. */
static const LutFoundTable *last_table(const LutCandidate *self, gboolean *single)
{
    const LutFoundTable *table = NULL;
    guint n = 0;
    *single = TRUE;
    for (gint opcode = LUT_OPCODE_VCOM; opcode <= LUT_OPCODE_BB; opcode++) {
        const LutWrite *write = lut_writes_find(self->writes, opcode);
        if (write == NULL)
            continue;
        *single &= n++ == 0 || write->table == table;
        table = write->table;
    }
    *single &= n > 1;
    return table;
}

static char *name_by(const LutCandidate *self, Naming naming)
{
    gboolean single;
    const LutFoundTable *table = last_table(self, &single);
    char *name = NULL;
    switch (naming) {
    case BY_SINGLE_TABLE:
        return table != NULL && single ? g_strdup(table->name) : NULL;
    case BY_SENDER:
        return g_strdup(self->sender->name);
    case BY_FAMILY:
        if (table != NULL && lut_names_table(table->name, &name) < 0)
            name = g_strndup(table->name,
                             MIN(strcspn(table->name, "."), strcspn(table->name, "]") + 1));
        return name;
    case BY_ENTRY:
        return g_strdup(self->entry->name);
    case BY_OWNER:
        return self->entry->owner != NULL
                   ? g_strconcat(self->entry->owner, "::", self->entry->name, NULL)
                   : NULL;
    case BY_LABEL:
        return g_strjoin(":", self->entry->name, self->label, NULL);
    default:
        return g_strjoin(":", self->entry->name,
                         self->labels->len > 0 ? self->labels->pdata[0] : NULL, NULL);
    }
}

char *lut_candidate_name(const GPtrArray *chosen, guint index)
{
    for (Naming naming = 0; naming < BY_LABELS; naming++) {
        g_autofree char *name = name_by(chosen->pdata[index], naming);
        gboolean unique = name != NULL;
        for (guint i = 0; i < chosen->len && unique; i++) {
            g_autofree char *other = i != index ? name_by(chosen->pdata[i], naming) : NULL;
            unique = g_strcmp0(name, other) != 0;
        }
        if (unique)
            return g_steal_pointer(&name);
    }
    return name_by(chosen->pdata[index], BY_LABELS);
}
