#include "formats/import/syntax/lut-operators.h"

#include <string.h>

gboolean lut_operator_unary(const char *op, gint64 a, gint64 *result)
{
    if (*op == '-')
        return !__builtin_sub_overflow(0, a, result);
    *result = *op == '~' ? ~a : *op == '!' ? !a : a;
    return strchr("~!+", *op) != NULL;
}

static gboolean divide(const char *op, gint64 a, gint64 b, gint64 *result)
{
    if (b == 0 || a == G_MININT64)
        return FALSE;
    gboolean rounds_down = a % b != 0 && (a < 0) != (b < 0);
    if (*op == '%' || *op == 'f')
        *result = a % b + (*op == 'f' && rounds_down ? b : 0);
    else
        *result = a / b - (op[1] == '/' && rounds_down);
    return *op != 'e' || a % b == 0;
}

static gboolean power(gint64 a, gint64 b, gint64 *result)
{
    *result = 1;
    for (gint64 i = 0; i < b; i++)
        if (i > 63 || __builtin_mul_overflow(*result, a, result))
            return FALSE;
    return b >= 0;
}

gboolean lut_operator_binary(const char *op, gint64 a, gint64 b, gint64 *result)
{
    gboolean twice = op[0] == op[1], or_equal = op[1] == '=';
    if (twice && (*op == '<' || *op == '>')) {
        if (b < 0 || b > 62)
            return FALSE;
        *result = a >> b;
        return *op == '>' || !__builtin_mul_overflow(a, (gint64)1 << b, result);
    }
    switch (*op) {
    case '+':
        return !__builtin_add_overflow(a, b, result);
    case '-':
        return !__builtin_sub_overflow(a, b, result);
    case '*':
        return twice ? power(a, b, result) : !__builtin_mul_overflow(a, b, result);
    case '/':
    case '%':
    case 'e':
    case 'f':
        return divide(op, a, b, result);
    case '&':
        *result = twice ? a && b : a & b;
        return TRUE;
    case '|':
        *result = twice ? a || b : a | b;
        return TRUE;
    case '^':
        *result = a ^ b;
        return TRUE;
    case '<':
    case '>':
        *result = a == b ? or_equal : (a < b) == (*op == '<');
        return TRUE;
    case '=':
    case '!':
        *result = (a == b) == (*op == '=');
        return TRUE;
    default:
        return FALSE;
    }
}
