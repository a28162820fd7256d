/* What is to be in an OTP: built from a project, or a vendor's bytes. */
#pragma once

#include "lib/lut-controller.h"

typedef struct {
    const LutController *controller;
    guint8 *bytes;   /* as many as the OTP has */
    guint length;    /* how many of them are given; fewer only where the blank value is unknown */
    gboolean built;  /* from a project, which says nothing about the other bank */
    guint8 *guessed; /* by address: 1 where the byte's place rests on an assumed layout */
} LutImage;

/* A blank image. */
LutImage *lut_image_new(const LutController *controller);
LutImage *lut_image_copy(const LutImage *self);
void lut_image_free(LutImage *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutImage, lut_image_free)

/* The bank of an image that is one waveform, and so may be burned into either bank; else -1, and
 * the image is taken address by address. */
gint lut_image_bank(const LutImage *self);

/* Whether every programmed byte is a guess, so that no plan could burn it into real silicon. */
gboolean lut_image_is_all_guessed(const LutImage *self);

/* Makes @otp what a chip holds once the image's waveform is in @bank; with -1, once the image is
 * there address by address. The maker's areas stay as they are. */
void lut_image_place(const LutImage *self, gint bank, guint8 *otp);

typedef struct {
    guint address;
    guint8 expected, found;
} LutMismatch;

/* Every LutMismatch between two OTP contents, the maker's areas aside. */
GArray *lut_otp_compare(const LutController *controller, const guint8 *expected,
                        const guint8 *found);

/* Every LutMismatch between the image and what @chip runs. *@bank gets the bank that was
 * compared, or -1 for the whole OTP. */
GArray *lut_image_verify(const LutImage *self, const guint8 *chip, gint *bank);

/* "0x0A3: expected 2A, found 2B (bank 0, range 0, bw, stage 0)". @otp may be NULL. */
char *lut_mismatch_describe(const LutMismatch *self, const LutController *controller,
                            const guint8 *otp);
