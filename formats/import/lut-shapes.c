/* Other controllers use the same opcodes, and even the same lengths, for other layouts. A layout
 * is recognised by the tables making sense in it, and not as 6-byte stages. */
#include "formats/import/lut-readers.h"

#define GROUP_BYTES 7
#define MAX_GROUP_REPEAT 32

static gboolean is_zero(const LutWrite *write, guint from, guint to)
{
    for (; from < MIN(to, write->size); from++)
        if (write->data[from] != 0)
            return FALSE;
    return TRUE;
}

/* The frames of the stages from @offset on. *@tidy says whether all that follows them is zeros. */
static guint count_frames(const LutWrite *write, guint offset, gboolean *tidy)
{
    guint frames = 0;
    for (; offset + LUT_STAGE_BYTES <= write->size; offset += LUT_STAGE_BYTES) {
        const guint8 *stage = write->data + offset;
        guint length = (stage[1] + stage[2] + stage[3] + stage[4]) * stage[5];
        if (length == 0)
            break;
        frames += length;
    }
    *tidy = is_zero(write, offset, write->size - write->size % LUT_STAGE_BYTES);
    return frames;
}

/* A repeat count, four bytes of level and frames, and two more repeat counts. */
static gboolean reads_as_groups(const LutWrite *write)
{
    guint offset = 0;
    for (; offset + GROUP_BYTES <= write->size && write->data[offset] != 0; offset += GROUP_BYTES) {
        const guint8 *group = write->data + offset;
        if (group[0] > MAX_GROUP_REPEAT || group[5] > MAX_GROUP_REPEAT ||
            group[6] > MAX_GROUP_REPEAT)
            return FALSE;
    }
    /* Unused groups have no frames, but vendors leave repeat counts in them. */
    for (; offset < write->size; offset += GROUP_BYTES)
        if (!is_zero(write, offset, offset + 5))
            return FALSE;
    return write->size % GROUP_BYTES == 0;
}

static void warn(LutImportSet *set, const LutWrite *write, const char *why)
{
    lut_report_add_at(
        set->notes, LUT_SEVERITY_WARNING, "import-format", write->line, 0,
        "%02Xh does not read as 6-byte stages: %s. The bytes are kept as they are, and "
        "will not drive this panel as they did theirs",
        write->opcode, why);
}

void lut_shapes_check(LutImportSet *set, const GArray *writes)
{
    const LutWrite *first = NULL, *odd = NULL;
    gboolean groups = TRUE, tidy, shifted_tidy;
    for (guint i = 0; i < writes->len; i++) {
        const LutWrite *write = &g_array_index(writes, LutWrite, i);
        if (!lut_write_is_lut(write) || write->unknown != NULL || is_zero(write, 0, write->size))
            continue;
        first = first != NULL ? first : write;
        groups &= reads_as_groups(write);
        guint spare = write->size % LUT_STAGE_BYTES;
        if (write->opcode != LUT_OPCODE_VCOM || spare != 2)
            odd = is_zero(write, write->size - spare, write->size) ? odd : write;
    }
    /* In 6-byte stages a level byte of 01 on every table would drive only the last phase. */
    if (first != NULL && groups && lut_writes_n_luts(writes) > 1 &&
        (first->opcode == LUT_OPCODE_VCOM || first->data[0] < 4)) {
        warn(set, first, "it has groups of 7 bytes, as on the UC8253 and later JD79686");
        return;
    }
    const LutWrite *vcom = lut_writes_find(writes, LUT_OPCODE_VCOM);
    if (vcom != NULL && vcom->size % LUT_STAGE_BYTES == 2 && vcom->data[1] == 0) {
        guint frames = count_frames(vcom, 0, &tidy), shifted = count_frames(vcom, 2, &shifted_tidy);
        if (shifted > frames && shifted_tidy && !tidy)
            warn(set, vcom, "its two extra bytes stand first, as on the IL91874");
    }
    if (odd != NULL)
        warn(set, odd, "its last stage is cut short");
}
