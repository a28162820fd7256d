/* A controller's commands, their named bit fields, and a set of register values. */
#pragma once

#include "lib/lut-bits.h"

#define LUT_MAX_REGISTER_SIZE 96

typedef struct {
    const char *name; /* lower case, such as "ddx" */
    guint8 opcode;
    LutBits bits;
} LutField;

typedef enum {
    LUT_REGISTER_VALUE,  /* holds what is written; a project may override it */
    LUT_REGISTER_TABLE,  /* holds a LUT */
    LUT_REGISTER_READ,   /* returns bytes */
    LUT_REGISTER_ACTION, /* does something; bytes is the fixed data that follows the opcode */
    LUT_REGISTER_OPAQUE, /* an undocumented or test command that panels' set-ups send */
} LutRegisterKind;

typedef struct {
    const char *name;  /* the datasheet's mnemonic in lower case */
    const char *alias; /* or NULL */
    guint8 opcode;
    LutRegisterKind kind;
    guint size;
    guint8 bytes[LUT_MAX_REGISTER_SIZE]; /* after reset */
    guint n_fields;
    const LutField *fields;
} LutRegister;

/* The field called @name, or NULL. @self may be NULL. */
const LutField *lut_register_field(const LutRegister *self, const char *name);

typedef struct {
    guint8 bytes[256][LUT_MAX_REGISTER_SIZE]; /* by opcode */
} LutRegisters;

/* Overwrites the first @size bytes of a register, as a short command does. */
void lut_registers_write(LutRegisters *self, guint8 opcode, const guint8 *data, gsize size);

/* A NULL @field reads as 0 and ignores writes, as on a controller that lacks it. */
guint lut_registers_get(const LutRegisters *self, const LutField *field);
void lut_registers_set(LutRegisters *self, const LutField *field, guint value);
