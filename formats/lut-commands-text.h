/* The `commands` format: one command a line, as hex bytes; `#` starts a comment. */
#pragma once

#include "lib/lut-commands.h"
#include "lib/lut-report.h"

/* Returns the LutCommand list, or NULL with every bad line in @report. */
GPtrArray *lut_commands_text_parse(const char *text, LutReport *report);

/* Appends one line a command. */
void lut_commands_text_append(GString *text, const GPtrArray *commands);
