/* A logic-analyser capture: either the levels of its channels, or bytes that it decoded. */
#pragma once

#include "formats/import/lut-csv-rows.h"
#include "formats/import/lut-readers.h"

typedef enum {
    LUT_SIGNAL_CLOCK,
    LUT_SIGNAL_DATA,
    LUT_SIGNAL_DC,
    LUT_SIGNAL_SELECT,
    LUT_SIGNAL_RESET,
    LUT_N_SIGNALS,
} LutSignal;

typedef struct {
    LutImport *import;
    GPtrArray *names;            /* of the columns */
    gint columns[LUT_N_SIGNALS]; /* -1 where there is none */
    LutStream stream;
    GByteArray *command; /* the one being received, opcode first */
    guint command_line;
} LutCapture;

/* lut-read-capture.c */

/* Takes one byte off the bus. */
void lut_capture_byte(LutCapture *self, guint8 byte, gboolean is_data, guint line);
void lut_capture_flush(LutCapture *self);

/* lut-capture-levels.c: decodes SPI from the current row of @rows and those after it. */
void lut_capture_read_levels(LutCapture *capture, LutCsvRows *rows);
