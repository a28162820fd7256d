/* What the names in drivers mean. Headers are mostly absent, so names are often all there is.
 * The opcodes are those that the UltraChip controllers and their relatives share. */
#pragma once

#include <glib.h>

enum {
    LUT_OPCODE_PSR = 0x00,
    LUT_OPCODE_PWR = 0x01,
    LUT_OPCODE_SLEEP = 0x07,
    LUT_OPCODE_DTM1 = 0x10,
    LUT_OPCODE_REFRESH = 0x12,
    LUT_OPCODE_DTM2 = 0x13,
    LUT_OPCODE_AUTO = 0x17,
    LUT_OPCODE_VCOM = 0x20,
    LUT_OPCODE_WW,
    LUT_OPCODE_BW,
    LUT_OPCODE_WB,
    LUT_OPCODE_BB,
    LUT_OPCODE_BORDER,
    LUT_OPCODE_PLL = 0x30,
    LUT_OPCODE_SSD_LUT = 0x32,
    LUT_OPCODE_CDI = 0x50,
    LUT_OPCODE_VDCS = 0x82,
};

#define LUT_STAGE_BYTES 6
#define LUT_MIN_SSD_LUT_SIZE 29

typedef enum {
    LUT_CALL_OTHER,
    LUT_CALL_WRITE, /* puts something on the bus, but its name does not say what */
    LUT_CALL_DATA,
    LUT_CALL_COMMAND,
} LutCallKind;

/* One word of a name such as "EPD_lutWW1", which has "epd", "lut", "ww" and "1". */
typedef struct {
    char text[24];
    guint8 start, end;
} LutNameWord;

#define LUT_NAMES_MAX_WORDS 32

/* lut-names.c */

guint lut_names_split(const char *name, LutNameWord words[LUT_NAMES_MAX_WORDS]);
/* Whether a word of @name, which may be NULL, is among the space-separated @words. */
gboolean lut_names_has(const char *name, const char *words);
/* How many words of @a are in @b too. */
guint lut_names_shared(const char *a, const char *b);

LutCallKind lut_names_call(const char *function);
gboolean lut_names_is_dc(const char *name);
/* Whether it is written as constants are, with a capital first. */
gboolean lut_names_is_constant(const char *name);
/* Whether it stands for a bus or a device, and so for no bytes. */
gboolean lut_names_is_handle(const char *name);
gboolean lut_names_is_length(const char *name);
gboolean lut_names_is_init(const char *function);

/* lut-names-registers.c */

gboolean lut_opcode_is_lut(gint opcode);

/* The register that a constant such as IL0373_PLL or Command::LutForVcom stands for, or -1. */
gint lut_names_opcode(const char *name);

/* The LUT register that a table called @text is meant for, or -1. *@family, if given, gets the
 * rest of the name, which the other tables of its set share. */
gint lut_names_table(const char *text, char **family);

/* The value of a flag that several UC8151 drivers name alike, such as HZ_100. */
gboolean lut_names_flag(const char *name, gint64 *value);
