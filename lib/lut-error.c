#include "lib/lut-error.h"

G_DEFINE_QUARK(lut_error, lut_error)

gboolean lut_fail(GError **error, LutError code, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(LUT_ERROR, code, format, args));
    va_end(args);
    return FALSE;
}
