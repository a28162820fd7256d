/* The two planes, windows, and refreshes. */
#include "devices/lut-chip-private.h"
#include "lib/lut-planes.h"

/* A pixel's byte has the bits of DTM1 and DTM2, or a code of two bits, and then which of those
 * have been written. */
#define BOTH_PLANES 3
#define WRITTEN_SHIFT 2
#define AUTO_THEN_SLEEP 0xA7

static LutRect whole_area(const LutChip *self)
{
    guint width = lut_chip_get(self, "tres", "hres") * self->controller->x_unit;
    guint height = lut_chip_get(self, "tres", "vres");
    return (LutRect){0, 0, width > 0 ? width : self->panel->width,
                     height > 0 ? height : self->panel->height};
}

static LutRect checked_window(LutChip *self, gint x, gint y, gint width, gint height)
{
    LutRect whole = whole_area(self);
    gint unit = (gint)self->controller->x_unit;
    if (width > 0 && height > 0 && (x + width) * unit <= (gint)whole.width &&
        y + height <= (gint)whole.height)
        return (LutRect){x * unit, y, width * unit, height};
    lut_chip_violate(self, "a partial window that is empty or reaches past the resolution");
    return (LutRect){0};
}

/* Where DTM1, DTM2 and DRF apply. */
static LutRect current_window(LutChip *self)
{
    if (!self->state.partial)
        return whole_area(self);
    gint x = (gint)lut_chip_get(self, "ptl", "hrst"), y = (gint)lut_chip_get(self, "ptl", "vrst");
    return checked_window(self, x, y, (gint)lut_chip_get(self, "ptl", "hred") - x + 1,
                          (gint)lut_chip_get(self, "ptl", "vred") - y + 1);
}

/* The window that the command in progress carries itself. */
static LutRect own_window(LutChip *self)
{
    const char *name = self->state.reg->name;
    return checked_window(self, (gint)lut_chip_get(self, name, "x"),
                          (gint)lut_chip_get(self, name, "y"), (gint)lut_chip_get(self, name, "w"),
                          (gint)lut_chip_get(self, name, "l"));
}

static void enter_partial(LutChip *self)
{
    self->state.partial = TRUE;
}

static void leave_partial(LutChip *self)
{
    self->state.partial = FALSE;
}

static void start_data(LutChip *self)
{
    self->state.target = current_window(self);
    self->state.data_complete = FALSE;
}

static void start_window_data(LutChip *self)
{
    self->state.target = own_window(self);
    self->state.data_complete = FALSE;
}

static guint8 *planes(LutChip *self)
{
    if (self->planes == NULL)
        self->planes = g_malloc0((gsize)self->panel->width * self->panel->height);
    return self->planes;
}

static void store_pixels(LutChip *self, guint plane, guint index, guint8 byte)
{
    LutRect target = self->state.target;
    guint depth = lut_planes_depth(self->controller), per_byte = 8 / depth;
    guint stride = target.width / per_byte, size = stride * target.height;
    if (index >= size) {
        if (index == size)
            lut_chip_violate(self, "command %02Xh (%s) has more than the %u bytes that fit",
                             self->state.reg->opcode, self->state.reg->name, size);
        return;
    }
    self->state.data_complete = index + 1 == size;
    guint x = target.x + index % stride * per_byte, y = target.y + index / stride;
    guint width = self->panel->width, mask = ((1U << depth) - 1) << plane;
    if (y >= self->panel->height)
        return;
    guint8 *row = planes(self) + (gsize)y * width;
    for (guint shift = 8; shift > 0 && x < width; x++) {
        shift -= depth;
        row[x] = (row[x] & ~mask) | ((guint)byte >> shift << plane & mask) | mask << WRITTEN_SHIFT;
    }
}

static void first_plane(LutChip *self, guint index, guint8 byte)
{
    guint size = self->controller->programming.size;
    if (!self->state.program_mode) {
        store_pixels(self, 0, index, byte);
    } else if (index < size) {
        self->payload[index] = byte;
        self->state.n_payload = MAX(self->state.n_payload, index + 1);
    } else if (index == size) {
        lut_chip_violate(self, "more data in program mode than the %u bytes of the OTP", size);
    }
}

static void second_plane(LutChip *self, guint index, guint8 byte)
{
    store_pixels(self, 1, index, byte);
}

/* Whether a scan direction differs from that of the panel's set-up, which is taken as upright. */
static gboolean is_reversed(const LutChip *self, const char *name)
{
    const LutField *field = lut_controller_field(self->controller, "psr", name);
    if (field == NULL)
        return FALSE;
    const LutCommand *sent = lut_commands_find(self->panel->setup, field->opcode);
    const LutRegister *reg = lut_controller_opcode(self->controller, field->opcode);
    const guint8 *upright = sent != NULL && sent->size >= reg->size ? sent->data : reg->bytes;
    return lut_bits_get(&field->bits, upright) != lut_registers_get(&self->registers, field);
}

/* The planes that decide which table a pixel gets. */
static guint planes_in_use(const LutWaveform *waveform)
{
    const LutTableId *tables = lut_planes_tables(waveform);
    if (waveform->controller->n_pixel_codes > 0 || tables[0] != tables[1] || tables[2] != tables[3])
        return BOTH_PLANES;
    return 2;
}

/* The planes as the glass sees them: a byte for each pixel. */
static guint8 *scan(LutChip *self, const LutWaveform *waveform)
{
    guint width = self->panel->width, height = self->panel->height;
    gboolean flip_x = is_reversed(self, "shl"), flip_y = is_reversed(self, "ud");
    guint needed = planes_in_use(waveform), missing = 0;
    const guint8 *pixel = planes(self);
    LutRect window = self->refresh.window;
    guint8 *result = g_malloc((gsize)width * height);
    for (guint y = 0; y < height; y++) {
        guint8 *row = result + (gsize)(flip_y ? height - 1 - y : y) * width;
        for (guint x = 0; x < width; x++, pixel++) {
            guint written = *pixel >> WRITTEN_SHIFT, value = *pixel & BOTH_PLANES;
            if (written & 1)
                value |= LUT_GLASS_HAS_OLD;
            if (lut_rect_contains(window, x, y)) {
                value |= LUT_GLASS_DRIVEN;
                missing |= needed & ~written;
            }
            row[flip_x ? width - 1 - x : x] = value;
        }
    }
    if (missing != 0)
        lut_chip_violate(self, "a refresh from SRAM that %s has not written since reset",
                         missing & 1 ? "DTM1" : "DTM2");
    return result;
}

static void copy_new_to_old(LutChip *self)
{
    for (guint i = 0; i < self->panel->width * self->panel->height; i++) {
        guint second = self->planes[i] & (2 | 2 << WRITTEN_SHIFT);
        self->planes[i] = second | second >> 1;
    }
}

static void finish_sequence(LutChip *self)
{
    if (self->state.off_after_refresh)
        lut_chip_booster_off(self);
    self->state.asleep = self->state.sleep_after_refresh;
    self->state.off_after_refresh = FALSE;
}

static void finish_refresh(LutChip *self)
{
    const LutWaveform *waveform = &self->waveform;
    g_autofree guint8 *pixels = scan(self, waveform);
    if (self->glass == NULL)
        self->glass = lut_chip_glass_new(self->panel, waveform, pixels);
    if (self->refresh.unknown)
        lut_chip_glass_show(self->glass, waveform, pixels);
    else
        lut_chip_glass_drive(self->glass, waveform, pixels);
    if (waveform->mode == LUT_MODE_BW && lut_chip_get(self, "cdi", "n2ocp"))
        copy_new_to_old(self);
    self->n_refreshes++;
    finish_sequence(self);
}

static void start_refresh(LutChip *self, LutRect window)
{
    if (!self->state.booster || self->state.program_mode) {
        lut_chip_violate(self, "a refresh %s",
                         self->state.program_mode ? "in program mode" : "with the booster off");
        return;
    }
    self->has_refresh = TRUE;
    lut_chip_select_waveform(self, window);
    if (self->refresh.ran)
        lut_chip_work(self, self->refresh.duration_us * 1000, finish_refresh);
    else
        finish_sequence(self);
}

static void refresh(LutChip *self)
{
    start_refresh(self, current_window(self));
}

static void refresh_window(LutChip *self)
{
    start_refresh(self, own_window(self));
}

static void stop_data(LutChip *self)
{
    self->registers.bytes[self->state.reg->opcode][0] = self->state.data_complete ? 0x80 : 0;
    if (self->state.data_complete)
        refresh(self);
}

static void auto_sequence(LutChip *self)
{
    const LutRegister *reg = self->state.reg;
    guint8 code = self->registers.bytes[reg->opcode][0];
    if (code != reg->bytes[0] && code != AUTO_THEN_SLEEP) {
        lut_chip_violate(self, "%02X is not a code for the automatic sequence", code);
        return;
    }
    self->state.booster = self->state.off_after_refresh = TRUE;
    self->state.sleep_after_refresh = code == AUTO_THEN_SLEEP;
    refresh(self);
}

const LutChipRefresh *lut_chip_last_refresh(const LutChip *self)
{
    return self->has_refresh ? &self->refresh : NULL;
}

guint lut_chip_n_refreshes(const LutChip *self)
{
    return self->n_refreshes;
}

LutPicture *lut_chip_screen(const LutChip *self)
{
    return self->glass != NULL ? lut_chip_glass_picture(self->glass)
                               : lut_picture_new(self->panel->width, self->panel->height);
}

const LutChipCommand lut_chip_display_commands[] = {
    {"dtm1", start_data, first_plane},
    {"dtm2", start_data, second_plane},
    {"pdtm1", start_window_data, first_plane},
    {"pdtm2", start_window_data, second_plane},
    {"ptin", enter_partial},
    {"ptout", leave_partial},
    {"drf", refresh},
    {"pdrf", refresh_window},
    {"dsp", stop_data},
    {"auto", auto_sequence},
    {NULL},
};
