/* A project as the commands that a host sends, and back. */
#pragma once

#include "lib/lut-project.h"
#include "lib/lut-report.h"

/* Where @segment can run from when there is a choice: from registers, unless it is a raw block or
 * the controller takes no LUTs. */
LutSource lut_project_natural_source(const LutProject *project, const LutSegment *segment);

/* The LutCommand list that sets a chip up after reset to run @segment from @source: the panel's
 * set-up with the project's values, each register at full length, and then the LUTs if they come
 * from registers. */
GPtrArray *lut_project_to_commands(const LutProject *project, const LutSegment *segment,
                                   LutSource source);

/* The same for the segment in force at @celsius, in the `commands` format. */
char *lut_project_to_commands_text(const LutProject *project, gint celsius);

/* Notes what the product's own firmware must send for the project's OTP image to work as meant:
 * the remap, if it has backups. */
void lut_project_note_duties(const LutProject *project, LutReport *report);

/* A one-segment project from what a driver sends; the last write to a register wins, and a short
 * table is filled with zeros. What was assumed or left out is noted in @report. Returns NULL,
 * with errors there, if the commands do not fit the panel's controller. */
LutProject *lut_project_from_commands(const LutPanel *panel, const GPtrArray *commands,
                                      LutReport *report);

/* Makes the project's register overrides whatever gives @registers when running from @source.
 * Bits that its mode, its backups and its segments set need no override. */
void lut_project_adopt_registers(LutProject *project, const LutRegisters *registers,
                                 LutSource source);
