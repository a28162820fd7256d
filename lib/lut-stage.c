#include "lib/lut-stage.h"

#include <string.h>

const char *const lut_table_names[] = {"vcom", "ww",    "bw",    "wb",     "bb",
                                       "red",  "white", "black", "border", NULL};

guint lut_stage_frames(const LutStage *self)
{
    guint frames = 0;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++)
        frames += self->frames[phase];
    return frames;
}

gboolean lut_stage_is_all_extra(const LutStage *self)
{
    for (guint phase = 0; phase < LUT_N_PHASES; phase++)
        if (self->levels[phase] != LUT_LEVEL_EXTRA)
            return FALSE;
    return TRUE;
}

guint lut_table_n_live(const LutTable *self)
{
    guint n = 0;
    while (n < self->n_stages && self->stages[n].repeat > 0 &&
           lut_stage_frames(&self->stages[n]) > 0)
        n++;
    return n;
}

guint lut_table_frames(const LutTable *self)
{
    guint frames = 0;
    for (guint i = lut_table_n_live(self); i-- > 0;)
        frames += lut_stage_frames(&self->stages[i]) * self->stages[i].repeat;
    return frames;
}

void lut_table_trim(LutTable *self)
{
    static const LutStage empty;
    while (self->n_stages > 0 &&
           memcmp(&self->stages[self->n_stages - 1], &empty, sizeof(empty)) == 0)
        self->n_stages--;
}

static void encode_6_byte(const LutStage *stage, guint8 *bytes)
{
    bytes[0] = 0;
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        bytes[0] = bytes[0] << 2 | (stage->levels[phase] & 3);
        bytes[1 + phase] = stage->frames[phase];
    }
    bytes[5] = stage->repeat;
}

static void decode_6_byte(const guint8 *bytes, LutStage *stage)
{
    for (guint phase = 0; phase < LUT_N_PHASES; phase++) {
        stage->levels[phase] = bytes[0] >> (6 - 2 * phase) & 3;
        stage->frames[phase] = bytes[1 + phase];
    }
    stage->repeat = bytes[5];
}

const LutStageCodec lut_stage_codecs[] = {
    {"6-byte", 6, encode_6_byte, decode_6_byte},
    {NULL},
};

void lut_table_encode(const LutTable *self, const LutStageCodec *codec, guint n_stages,
                      guint8 *bytes)
{
    static const LutStage empty;
    for (guint i = 0; i < n_stages; i++)
        codec->encode(i < self->n_stages ? &self->stages[i] : &empty, bytes + i * codec->size);
}

void lut_table_decode(LutTable *self, const LutStageCodec *codec, guint n_stages,
                      const guint8 *bytes)
{
    *self = (LutTable){.n_stages = MIN(n_stages, LUT_MAX_STAGES)};
    for (guint i = 0; i < self->n_stages; i++)
        codec->decode(bytes + i * codec->size, &self->stages[i]);
    lut_table_trim(self);
}
