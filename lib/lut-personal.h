/* The bytes that differ from one panel of a batch to the next: a serial number in the user area,
 * and the panel's own VCOM in every range.
 *
 * A serial is stored as six bytes, high byte first, and then their complement. Bits burn one way
 * only, so neither an interrupted burn nor a later one can turn it into another valid serial. */
#pragma once

#include "lib/lut-plan.h"

#define LUT_SERIAL_SIZE 6
#define LUT_SERIAL_MAX G_GINT64_CONSTANT(0xFFFFFFFFFFFF)
#define LUT_NO_SERIAL G_MININT64

typedef struct {
    gint64 first, last; /* inclusive */
} LutSerials;

/* Reads "FIRST-LAST". */
gboolean lut_serials_parse(const char *text, LutSerials *self, GError **error);

/* What is personal in a batch. */
typedef struct {
    gboolean serial;
    gboolean vcom;
    gint vcom_min_mv, vcom_max_mv;
    LutMode mode; /* which layout the ranges have */
} LutPersonal;

/* Whether @image has a safe place for each. All that follows expects this to pass. */
gboolean lut_personal_check(const LutPersonal *self, const LutImage *image, GError **error);

/* The step of the controller that is nearest to @mv, among those within the limits. Fails with
 * LUT_ERROR_REFUSED if @mv itself is outside them. */
gboolean lut_personal_vcom_step(const LutPersonal *self, const LutController *controller, gint mv,
                                gint *step_mv, GError **error);

/* The one VCOM that all ranges and backups of @image have, or LUT_UNSET if they differ. */
gint lut_personal_image_vcom(const LutPersonal *self, const LutImage *image);

/* One panel's image. @vcom_mv is a step of the controller. What is not personal is ignored. */
LutImage *lut_personal_apply(const LutPersonal *self, const LutImage *image, gint64 serial,
                             gint vcom_mv);

typedef enum {
    LUT_HOLDS_NOTHING, /* blank, or something else */
    LUT_HOLDS_PART,    /* a burn of the image was begun */
    LUT_HOLDS_ALL,     /* it runs the image, with a whole serial and a VCOM within the limits */
} LutHolds;

typedef struct {
    LutHolds holds;
    gint bank;           /* where; or LUT_ANY_BANK */
    gint64 serial;       /* LUT_NO_SERIAL unless it is whole */
    gint64 ones, zeros;  /* the bits of the serial that are burned so far */
    gint vcom_mv;        /* with LUT_HOLDS_ALL; else LUT_UNSET */
    gboolean spare_lost; /* with LUT_HOLDS_ALL: the bank that should be spare is not blank */
} LutHolding;

/* What @chip, the whole OTP, holds of @image, whatever its personal bytes are. */
LutHolding lut_personal_inspect(const LutPersonal *self, const LutImage *image, const guint8 *chip);

/* Whether @plan leaves the chip with a bank less than a first burn of @image would: it replaces a
 * waveform, or either bank has stray bits. */
gboolean lut_personal_takes_spare_bank(const LutPlan *plan, const LutImage *image);

/* Whether more of a serial is burned than stray bits would explain. */
gboolean lut_holding_serial_was_begun(const LutHolding *self);

/* Whether the chip can still be given @serial. */
gboolean lut_holding_fits(const LutHolding *self, gint64 serial);

/* The part of @batch that the chip's serial, whole or not, must lie in. */
LutSerials lut_holding_bounds(const LutHolding *self, LutSerials batch);
