/* Small pieces of wording that messages and files share. */
#pragma once

#include <glib.h>

typedef struct {
    char text[24];
} LutNumberText;

/* Thousandths as a plain decimal, in any locale: -1500 is "-1.5". Use as lut_milli(v).text. */
LutNumberText lut_milli(gint64 value);

/* Reads a decimal such as "-1.5" or "2e1" as thousandths, exactly. Fails on other text, on a
 * finer fraction and past a million million. @length may be -1. */
gboolean lut_milli_parse(const char *text, gssize length, gint64 *value);

/* The index of @word in the NULL-terminated @choices, in any letter case, or -1. */
gint lut_words_find(const char *word, const char *const *choices);

/* For a @word that is not among @choices: `did you mean "x"?`, or else `expected a, b or c`. */
char *lut_words_suggest(const char *word, const char *const *choices);

/* "" for one, "s" for any other count. */
const char *lut_plural(guint64 count);

/* The smallest of 1, 2, 5, 10, 20, ... that cuts an axis of @length into at most @max_steps. */
guint64 lut_round_step(guint64 length, guint max_steps);
