/* How the editor words things, in one place. */
#pragma once

#include "lib/lut-edit-project.h"
#include "lib/lut-report.h"
#include "lib/lut-waveform.h"

/* Use as lut_label_time(us).text. */
typedef struct {
    char text[96];
} LutLabel;

LutLabel lut_label(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* "340 ms", "2.84 s" or "86 min". */
LutLabel lut_label_time(guint64 us);
LutLabel lut_label_table(LutTableId id);
LutLabel lut_label_celsius(gint celsius);

/* "Segment 2" or "Backup 1", and "11 to 25 °C". */
LutLabel lut_label_block(const LutProject *project, guint block);
LutLabel lut_label_range(const LutProject *project, guint block);

/* "+15 V", "0 V" or "floating". */
LutLabel lut_label_level(const LutWaveform *waveform, LutTableId id, guint stage, LutLevel level);

/* The place and content of the cursor, in full words. */
char *lut_label_cursor(const LutEdit *edit, const LutWaveform *waveform);

/* A message of the libraries as a sentence, with a capital. */
char *lut_label_sentence(const char *message);

/* The first findings of @report, one a line. */
char *lut_label_report(const LutReport *report);

/* The first LutMismatch items, one a line. */
char *lut_label_mismatches(const GArray *mismatches, const LutController *controller,
                           const guint8 *otp);
