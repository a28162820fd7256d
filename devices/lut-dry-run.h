/* A link that cannot burn: it refuses VPP and the controller's program opcodes. */
#pragma once

#include "devices/lut-link.h"
#include "lib/lut-controller.h"

/* Takes over @inner. */
LutLink *lut_dry_run_new(LutLink *inner, const LutController *controller);
