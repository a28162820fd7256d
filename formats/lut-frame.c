#include "formats/lut-frame.h"

#include "lib/lut-planes.h"

typedef struct {
    const LutPanel *panel;
    const guint8 *codes;
    GPtrArray *commands;
    LutRegisters registers;
} Frame;

/* The command with its register's bytes, and then @pixels, which may be NULL. */
static void add(Frame *self, const char *mnemonic, GBytes *pixels)
{
    const LutRegister *reg = lut_controller_register(self->panel->controller, mnemonic);
    g_autoptr(GByteArray) data = g_byte_array_new();
    g_byte_array_append(data, self->registers.bytes[reg->opcode], reg->size);
    if (pixels != NULL)
        g_byte_array_append(data, g_bytes_get_data(pixels, NULL), g_bytes_get_size(pixels));
    lut_commands_add(self->commands, reg->opcode, data->data, data->len);
}

static void add_plane(Frame *self, const char *mnemonic, LutRect area, guint plane)
{
    g_autoptr(GBytes) pixels =
        lut_planes_pack(self->panel->controller, self->codes, self->panel->width, area, plane);
    add(self, mnemonic, pixels);
}

static void set(Frame *self, const char *reg, const char *field, guint value)
{
    lut_registers_set(&self->registers, lut_controller_field(self->panel->controller, reg, field),
                      value);
}

static void add_refresh(Frame *self, LutRect area)
{
    add_plane(self, "dtm1", area, 0);
    if (lut_planes_count(self->panel->controller) > 1)
        add_plane(self, "dtm2", area, 1);
    add(self, "drf", NULL);
}

static void add_in_partial_mode(Frame *self, LutRect window)
{
    guint unit = self->panel->controller->x_unit;
    set(self, "ptl", "hrst", window.x / unit);
    set(self, "ptl", "hred", (window.x + window.width) / unit - 1);
    set(self, "ptl", "vrst", window.y);
    set(self, "ptl", "vred", window.y + window.height - 1);
    add(self, "ptin", NULL);
    add(self, "ptl", NULL);
    add_refresh(self, window);
}

/* Each of these commands carries the window itself. */
static void add_partial_commands(Frame *self, LutRect window)
{
    const char *const names[] = {"pdtm1", "pdtm2", "pdrf"};
    guint unit = self->panel->controller->x_unit;
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        set(self, names[i], "x", window.x / unit);
        set(self, names[i], "y", window.y);
        set(self, names[i], "w", window.width / unit);
        set(self, names[i], "l", window.height);
    }
    add_plane(self, "pdtm1", window, 0);
    add_plane(self, "pdtm2", window, 1);
    add(self, "pdrf", NULL);
}

GPtrArray *lut_frame_commands(const LutPanel *panel, const guint8 *codes, LutRect window,
                              gboolean has_old)
{
    LutRect whole = {0, 0, panel->width, panel->height};
    gboolean has_partial_mode = lut_controller_register(panel->controller, "ptl") != NULL;
    Frame frame = {panel, codes, lut_commands_new()};
    lut_controller_reset_registers(panel->controller, &frame.registers);
    if (window.width == 0) {
        add_refresh(&frame, whole);
        return frame.commands;
    }
    if (has_old && has_partial_mode)
        add(&frame, "ptout", NULL);
    if (has_old)
        add_plane(&frame, "dtm1", whole, 0);
    if (has_partial_mode)
        add_in_partial_mode(&frame, window);
    else
        add_partial_commands(&frame, window);
    return frame.commands;
}
