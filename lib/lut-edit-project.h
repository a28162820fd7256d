/* Changing what surrounds the stages: segments, backups, settings, the mode and registers. An
 * operation that fails changes nothing. */
#pragma once

#include "lib/lut-edit.h"

/* The temperatures that the segment at @index covers, LUT_UNSET at an open end. For a backup's
 * block, those of the segment that it replaces. */
void lut_project_block_range(const LutProject *project, guint index, gint *from_c, gint *to_c);

/* The temperature of that range that is nearest to the room's. */
gint lut_project_block_celsius(const LutProject *project, guint index);

/* Moves the cursor to another block; nothing is muted there. */
void lut_edit_go_to_block(LutEdit *self, guint block);

/* Sets the upper bound of segment @index, as near to @celsius as its neighbours allow. */
void lut_edit_set_boundary(LutEdit *self, guint index, gint celsius);

/* Makes two equal segments of the cursor's, and moves to the one that is farther from room
 * temperature. */
gboolean lut_edit_split_segment(LutEdit *self, GError **error);

/* The cursor's segment takes over its neighbour's temperatures. The neighbour's waveform goes, and
 * so does a backup of it. */
gboolean lut_edit_merge_colder(LutEdit *self, GError **error);
gboolean lut_edit_merge_warmer(LutEdit *self, GError **error);

/* Removes the cursor's segment or backup; a neighbour takes over. */
gboolean lut_edit_delete_block(LutEdit *self, GError **error);

/* A project that holds just the cursor's block. Pasting replaces all but the temperatures. */
LutProject *lut_edit_copy_segment(const LutEdit *self);
gboolean lut_edit_paste_segment(LutEdit *self, const LutProject *clip, GError **error);

/* Has backup @slot replace segment @replaces, or with -1 removes it. A new backup starts as a copy
 * of that segment. */
gboolean lut_edit_set_backup(LutEdit *self, guint slot, gint replaces, GError **error);

/* With LUT_UNSET, the panel's default. */
void lut_edit_set_value(LutEdit *self, LutSettingId id, gint value);

/* Carries the tables over to a @mode that the controller has, by the colour that they end in. What
 * has no place there is dropped. */
void lut_edit_set_mode(LutEdit *self, LutMode mode);

/* Whether the mode, a setting or a backup decides @field, so that an override would be lost. */
gboolean lut_project_derives_field(const LutProject *project, const LutField *field);

/* Overrides one field of a register. An override that equals the panel's value is dropped. */
void lut_edit_set_field(LutEdit *self, const LutField *field, guint value);
void lut_edit_set_register(LutEdit *self, const LutRegister *reg, const guint8 *bytes);
void lut_edit_reset_register(LutEdit *self, const LutRegister *reg);

/* The bytes of @reg with the project's override, and before any segment. */
void lut_project_register_bytes(const LutProject *project, const LutRegister *reg, guint8 *bytes);
