/* Stages, the tables that they form, and their bytes. */
#pragma once

#include <glib.h>

#define LUT_N_PHASES 4
/* What a project can hold. A controller runs fewer, which lut_limits_check() enforces. */
#define LUT_MAX_STAGES 32

typedef enum {
    LUT_LEVEL_GROUND, /* VCOM_DC in the VCOM table */
    LUT_LEVEL_HIGH,
    LUT_LEVEL_LOW,
    LUT_LEVEL_EXTRA, /* VDHR or floating: see lut_controller_level_letters() */
} LutLevel;

typedef struct {
    guint8 levels[LUT_N_PHASES]; /* LutLevel */
    guint8 frames[LUT_N_PHASES];
    guint8 repeat;
} LutStage;

/* The stages past n_stages are kept zero. */
typedef struct {
    guint8 n_stages;
    LutStage stages[LUT_MAX_STAGES];
} LutTable;

typedef enum {
    LUT_TABLE_NONE = -1,
    LUT_TABLE_VCOM,
    LUT_TABLE_WW,
    LUT_TABLE_BW,
    LUT_TABLE_WB,
    LUT_TABLE_BB,
    LUT_TABLE_RED,
    LUT_TABLE_WHITE,
    LUT_TABLE_BLACK,
    LUT_TABLE_BORDER, /* one for the whole project; those above are per segment */
    LUT_N_TABLES,
} LutTableId;

/* By LutTableId; NULL-terminated. */
extern const char *const lut_table_names[];

/* The frames of one pass through the stage. */
guint lut_stage_frames(const LutStage *self);

/* Whether its level byte is FF, which some controllers treat specially. */
gboolean lut_stage_is_all_extra(const LutStage *self);

/* How many stages run: one with no repeats or no frames ends the table. */
guint lut_table_n_live(const LutTable *self);
guint lut_table_frames(const LutTable *self);

/* Drops the all-zero stages at the end, which are the same as none. */
void lut_table_trim(LutTable *self);

/* One way of packing a stage into bytes. A profile chooses it by name. */
typedef struct {
    const char *name;
    guint size;
    void (*encode)(const LutStage *stage, guint8 *bytes);
    void (*decode)(const guint8 *bytes, LutStage *stage);
} LutStageCodec;

/* Ends with an empty one. */
extern const LutStageCodec lut_stage_codecs[];

/* Exactly @n_stages stages to or from bytes. Decoding trims the table. */
void lut_table_encode(const LutTable *self, const LutStageCodec *codec, guint n_stages,
                      guint8 *bytes);
void lut_table_decode(LutTable *self, const LutStageCodec *codec, guint n_stages,
                      const guint8 *bytes);
