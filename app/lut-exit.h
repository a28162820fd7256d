/* The exit codes of the command line and of the operator view. */
#pragma once

#include <gio/gio.h>

#include "lib/lut-error.h"

typedef enum {
    LUT_EXIT_DONE = 0,
    LUT_EXIT_FOUND = 1,
    LUT_EXIT_INPUT = 2,
    LUT_EXIT_REFUSED = 3,
    LUT_EXIT_LINK = 4,
    LUT_EXIT_BURN = 5,
} LutExit;

/* @error may be NULL, for bad input that a report describes. */
static inline LutExit lut_exit_for_error(const GError *error)
{
    static const LutExit exits[] = {
        [LUT_ERROR_INPUT] = LUT_EXIT_INPUT,       [LUT_ERROR_REFUSED] = LUT_EXIT_REFUSED,
        [LUT_ERROR_CANCELLED] = LUT_EXIT_REFUSED, [LUT_ERROR_LINK] = LUT_EXIT_LINK,
        [LUT_ERROR_BURN] = LUT_EXIT_BURN,
    };
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return LUT_EXIT_REFUSED;
    return error != NULL && error->domain == LUT_ERROR ? exits[error->code] : LUT_EXIT_INPUT;
}
