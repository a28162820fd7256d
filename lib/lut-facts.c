#include "lib/lut-facts.h"

const char *const lut_mode_names[] = {"bw", "bwr", NULL};
const char *const lut_color_names[] = {"black", "white", "red", "yellow", NULL};
const char *const lut_basis_names[] = {"datasheet", "dump", "driver", "assumed", NULL};

const LutFactGroup *lut_profile_info_group(const LutProfileInfo *self, const char *name)
{
    for (guint i = 0; i < self->n_groups; i++)
        if (g_str_equal(self->groups[i].name, name))
            return &self->groups[i];
    return NULL;
}
