/* Drivers set voltages in one function and load LUTs in another, and often leave it to the
 * application to call both. */
#include "formats/import/lut-readers.h"

#define MAX_INITS 256
#define PSR_LUT_FROM_REGISTERS 0x20

gboolean lut_writes_select_otp(const GArray *writes)
{
    const LutWrite *psr = lut_writes_find(writes, LUT_OPCODE_PSR);
    return psr != NULL && psr->unknown == NULL && (psr->data[0] & PSR_LUT_FROM_REGISTERS) == 0;
}

void lut_init_free(gpointer data)
{
    LutInit *self = data;
    g_free(self->name);
    g_free(self->owner);
    g_array_unref(self->writes);
    g_free(self);
}

void lut_inits_add(LutImport *import, const char *name, const char *owner, const GArray *writes,
                   gboolean is_blob, const char *stray)
{
    g_autoptr(GArray) settings = lut_writes_new();
    for (guint i = 0; i < writes->len; i++) {
        LutWrite write = g_array_index(writes, LutWrite, i);
        /* The names in a write last only as long as its source file's tree. */
        write.opcode_name = lut_import_keep(import, write.opcode_name);
        write.unknown = lut_import_keep(import, write.unknown);
        if (lut_write_is_setting(&write))
            lut_writes_set(settings, &write);
    }
    gboolean sets_up = lut_writes_find(settings, LUT_OPCODE_PSR) != NULL ||
                       lut_writes_find(settings, LUT_OPCODE_PWR) != NULL;
    if (!(sets_up || (is_blob && settings->len > 0)) || import->inits->len == MAX_INITS)
        return;
    LutInit init = {g_strdup(name), g_strdup(owner), g_steal_pointer(&settings), is_blob,
                    lut_import_keep(import, stray)};
    g_ptr_array_add(import->inits, g_memdup2(&init, sizeof init));
}

/* The plainest name wins, unless another shares more words with the set's. */
static gint suit(const LutInit *init, const char *name, gboolean sets_own_psr)
{
    LutNameWord words[LUT_NAMES_MAX_WORDS];
    g_auto(GStrv) names = g_strsplit(name, " ", -1);
    guint shared = 0;
    for (guint i = 0; names[i] != NULL; i++)
        shared = MAX(shared, lut_names_shared(init->name, names[i]));
    return 3 * (gint)shared - (gint)lut_names_split(init->name, words) +
           (lut_writes_find(init->writes, LUT_OPCODE_PWR) != NULL ? 2 : 0) -
           (!sets_own_psr && lut_writes_select_otp(init->writes) ? 4 : 0);
}

const LutInit *lut_inits_apply(const LutImport *import, const char *name, const char *owner,
                               GArray *writes)
{
    const LutInit *best = NULL;
    gint best_score = G_MININT;
    gboolean sets_own_psr = lut_writes_find(writes, LUT_OPCODE_PSR) != NULL;
    for (guint i = 0; i < import->inits->len; i++) {
        const LutInit *init = import->inits->pdata[i];
        /* A blob that selects OTP is one of a file's many, for another mode or another panel. */
        if ((owner != NULL && init->owner != NULL && g_strcmp0(owner, init->owner) != 0) ||
            (init->is_blob && lut_writes_select_otp(init->writes)))
            continue;
        gint score = suit(init, name, sets_own_psr);
        if (score > best_score) {
            best = init;
            best_score = score;
        }
    }
    if (best == NULL)
        return NULL;
    g_autoptr(GArray) own = g_array_copy(writes);
    g_array_set_size(writes, 0);
    g_array_append_vals(writes, best->writes->data, best->writes->len);
    for (guint i = 0; i < own->len; i++)
        lut_writes_set(writes, &g_array_index(own, LutWrite, i));
    return best;
}

void lut_init_note(const LutInit *init, LutImportSet *set)
{
    if (init == NULL)
        return;
    lut_set_note_stray(set, init->stray);
    lut_set_note(set, LUT_SEVERITY_NOTE, g_array_index(init->writes, LutWrite, 0).line,
                 "the settings of %s%s are assumed to be sent first", init->name,
                 init->is_blob ? "" : "()");
}
