/* A link that writes down every operation, one event a line. */
#pragma once

#include "devices/lut-link.h"

/* Takes over @inner, and appends to @text, which must outlive the link. */
LutLink *lut_trace_new(LutLink *inner, GString *text);
