/* Integer operators, spelled as in C. Each returns FALSE where there is no exact result. */
#pragma once

#include <glib.h>

gboolean lut_operator_unary(const char *op, gint64 a, gint64 *result);

/* Also Python's "//", "**", "floor%" and "exact/". */
gboolean lut_operator_binary(const char *op, gint64 a, gint64 b, gint64 *result);
