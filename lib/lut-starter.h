/* Starting waveforms, shaped from the panel's own voltages and frame rate. Each is DC-balanced by
 * construction; none was tuned on a real panel. */
#pragma once

#include "lib/lut-error.h"
#include "lib/lut-project.h"

typedef enum {
    LUT_STARTER_FULL,  /* every pixel goes to the far end, is shaken, and comes back */
    LUT_STARTER_FAST,  /* only the pixels that change are driven */
    LUT_STARTER_GREY4, /* ww, bw, wb and bb give white, light, dark and black */
} LutStarter;

/* By LutStarter; NULL-terminated. */
extern const char *const lut_starter_names[];

/* A one-segment project. For a controller that takes no LUTs it holds just the voltages and the
 * frame rate. Fails if the controller lacks @mode or the tables that @starter needs. */
LutProject *lut_starter_new(const LutPanel *panel, LutMode mode, LutStarter starter,
                            GError **error);
