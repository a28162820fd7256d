/* What the operator is told: short words for someone who is not an engineer. */
#pragma once

#include "app/station/lut-station.h"

/* One word in capitals. */
const char *lut_operator_word(LutSocketState state);

/* What to do at one socket. */
const char *lut_operator_hint(const LutSocketStatus *socket, LutStart start, gboolean ended);

/* The step under way, or what is known of the last panel; may be empty. */
char *lut_operator_note(const LutSocketStatus *socket);

/* The one thing to do next at the whole station. */
char *lut_operator_next(const LutStationStatus *station, const LutSocketStatus *sockets,
                        guint n_sockets, LutStart start);
