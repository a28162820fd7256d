#include <string.h>

#include "formats/import/lut-names.h"
#include "formats/import/syntax/lut-code.h"

/* Each name is its words run together. Any prefix may stand before it. */
static const struct {
    guint8 opcode;
    const char *names;
} registers[] = {
    {0x00, "psr panelsetting panelsettings panelset"},
    {0x01, "pwr powersetting powersettings powerset"},
    {0x02, "pof poweroff"},
    {0x03, "pfs pofs poweroffsequence poweroffsequencesetting poweroffseq"},
    {0x04, "pon poweron"},
    {0x05, "pmes pmeas poweronmeasure"},
    {0x06, "btst boostersoftstart softstart boostersoftstartcontrol cpset chargepumpsetting"},
    {0x07, "dslp deepsleep"},
    {0x10, "dtm1 datastarttransmission1 displaystarttransmission1"},
    {0x11, "dsp datastop"},
    {0x12, "drf displayrefresh"},
    {0x13, "dtm2 datastarttransmission2 displaystarttransmission2"},
    {0x15, "duspi dualspi"},
    {0x16, "pdrf partialdisplayrefresh"},
    {0x20, "lut1"},
    {0x2A, "lutopt lutoption"},
    {0x2B, "kwopt kwlutoption"},
    {0x30, "pll pllcontrol pllsetting"},
    {0x32, "writelut writelutregister"},
    {0x41, "tse temperaturesensorselection temperaturecalibration"},
    {0x50, "cdi vcomanddatainterval vcomanddataintervalsetting vcomdatainterval il0398vcom"},
    {0x52, "evs endvoltagesetting"},
    {0x60, "tcon tconsetting"},
    {0x61, "tres resolution resolutionsetting tconresolution"},
    {0x65, "gsst gsstsetting"},
    {0x71, "flg getstatus"},
    {0x82, "vdcs vcmdc vcmdcsetting vcomdcsetting vcomdc"},
    {0x90, "ptl partialwindow"},
    {0x91, "ptin partialin partialenter"},
    {0x92, "ptou ptout partialout partialexit"},
    {0xE0, "ccset cascadesetting"},
    {0xE3, "pws powersaving"},
    {0xE5, "tsset forcetemperature"},
};

/* From 20h on: the names that mean a table anywhere, and those that need "lut" beside them. */
static const struct {
    const char *certain, *beside_lut;
} tables[] = {
    {"vcom vcomdc", "c com"}, {"ww", ""},       {"bw kw", "r red"}, {"wb wk", "w white"},
    {"bb kk", "b k black"},   {"border", "bd"},
};

/* The fields of PSR, PWR, BTST, PFS and TSE: each name is one @step above the last. */
static const struct {
    guint step;
    const char *names;
} flags[] = {
    {0x40, "res_96x230 res_96x252 res_128x296 res_160x296"},
    {0x20, "lut_otp lut_reg"},
    {0x10, "format_bwr format_bw"},
    {0x08, "scan_down scan_up"},
    {0x04, "shift_left shift_right"},
    {0x02, "booster_off booster_on"},
    {0x01, "reset_soft reset_none"},
    {0x02, "vds_external vds_internal"},
    {0x01, "vdg_external vdg_internal"},
    {0x04, "vcom_vd vcom_vg"},
    {0x01, "vghl_16v vghl_15v vghl_14v vghl_13v"},
    {0x40, "start_10ms start_20ms start_30ms start_40ms"},
    {0x08,
     "strength_1 strength_2 strength_3 strength_4 strength_5 strength_6 strength_7 strength_8"},
    {0x01,
     "off_0_27us off_0_34us off_0_40us off_0_54us off_0_80us off_1_54us off_3_34us off_6_58us"},
    {0x10, "frames_1 frames_2 frames_3 frames_4"},
    {0x80, "temp_internal temp_external"},
    {0x01, "offset_0"},
};

/* PLL codes 39h to 3Fh. */
static const char rates[] = "hz_200 hz_100 hz_67 hz_50 hz_40 hz_33 hz_29";
#define FIRST_RATE_CODE 0x39

gboolean lut_opcode_is_lut(gint opcode)
{
    return opcode >= LUT_OPCODE_VCOM && opcode <= LUT_OPCODE_BORDER;
}

gint lut_names_opcode(const char *name)
{
    if (name == NULL)
        return -1;
    name = lut_name_bare(name);
    LutNameWord words[LUT_NAMES_MAX_WORDS];
    guint n = lut_names_split(name, words);
    gboolean names_lut = FALSE;
    for (guint i = 0; i < n; i++)
        names_lut |= strstr(words[i].text, "lut") != NULL;
    gint table = names_lut || lut_names_has(name, "to") ? lut_names_table(name, NULL) : -1;
    if (table >= 0)
        return table;

    n -= n > 1 && lut_word_in(words[n - 1].text, "cmd command reg register addr");
    g_autoptr(GString) tail = g_string_new(NULL);
    gint opcode = -1;
    while (n-- > 0) {
        g_string_prepend(tail, words[n].text);
        for (guint i = 0; i < G_N_ELEMENTS(registers); i++)
            if (lut_word_in(tail->str, registers[i].names))
                opcode = registers[i].opcode;
    }
    return opcode;
}

typedef struct {
    LutNameWord words[LUT_NAMES_MAX_WORDS];
    gint roles[LUT_NAMES_MAX_WORDS]; /* the register that each word points to, or 0 */
    guint n;
} Name;

static gboolean word_is(const Name *name, guint i, const char *words)
{
    return i < name->n && lut_word_in(name->words[i].text, words);
}

static gint role_of(const char *word, gboolean beside_lut)
{
    g_autofree char *rest = NULL;
    if (g_str_has_prefix(word, "lut"))
        word += 3, beside_lut = TRUE;
    else if (g_str_has_suffix(word, "lut"))
        word = rest = g_strndup(word, strlen(word) - 3), beside_lut = TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        if (lut_word_in(word, tables[i].certain) ||
            (beside_lut && lut_word_in(word, tables[i].beside_lut)))
            return LUT_OPCODE_VCOM + (gint)i;
    return 0;
}

/* Marks "ww", "B2W" and "white_to_black". Returns the register; VCOM wins, and else the last. */
static gint mark_certain(Name *name)
{
    static const char colors[] = "w white b k black";
    gint found = 0;
    for (guint i = 0; i < name->n; i++) {
        guint second = i + 1 + word_is(name, i + 1, "2 to");
        if (word_is(name, i, colors) && word_is(name, second, colors)) {
            gboolean from_white = word_is(name, i, "w white");
            gboolean to_white = word_is(name, second, "w white");
            name->roles[i] = name->roles[i + 1] = name->roles[second] =
                LUT_OPCODE_WW + !from_white + 2 * !to_white;
            i = second;
        } else {
            name->roles[i] = role_of(name->words[i].text, FALSE);
        }
        if (name->roles[i] != 0 && found != LUT_OPCODE_VCOM)
            found = name->roles[i];
    }
    return found;
}

/* Marks "20", "R20", "0x20" and "20h". One that follows "lut" or "R" outranks the letters. */
static gint mark_number(Name *name, gint found)
{
    for (guint i = 0; i < name->n; i++) {
        if (!word_is(name, i, "20 21 22 23 24 25"))
            continue;
        gint role = LUT_OPCODE_VCOM + name->words[i].text[1] - '0';
        gboolean leads = word_is(name, i - 1, "lut lutr r reg x") && !word_is(name, i + 1, "c");
        if (role != found && !leads)
            continue;
        for (guint j = 0; j < name->n; j++)
            if (j == i || name->roles[j] != 0 || (j + 1 == i && word_is(name, j, "lutr r x")) ||
                (j == i + 1 && word_is(name, j, "h")))
                name->roles[j] = role;
        return role;
    }
    return found;
}

static gint mark_letter(Name *name, gboolean is_member)
{
    for (guint i = name->n; i-- > 0;) {
        gboolean beside = word_is(name, i - 1, "lut") || word_is(name, i + 1, "lut") ||
                          (i + 1 == name->n && is_member);
        if (beside && (name->roles[i] = role_of(name->words[i].text, TRUE)) != 0)
            return name->roles[i];
    }
    return 0;
}

static char *family_of(const char *text, Name *name, gint role)
{
    GString *family = g_string_new(NULL);
    for (guint i = 0; i < name->n; i++) {
        if (i > 0 && role == LUT_OPCODE_VCOM && name->roles[i - 1] == role &&
            word_is(name, i, "dc 0"))
            name->roles[i] = role;
        if (name->roles[i] == role)
            continue;
        const LutNameWord *word = &name->words[i];
        if (family->len > 0 && (name->roles[i - 1] == role || word[-1].end < word->start))
            g_string_append_c(family, '_');
        g_string_append_len(family, text + word->start, word->end - word->start);
    }
    return g_string_free(family->len > 0 ? family : g_string_append(family, "lut"), FALSE);
}

gint lut_names_table(const char *text, char **family)
{
    Name name = {0};
    name.n = lut_names_split(text, name.words);
    gint role = mark_number(&name, mark_certain(&name));
    if (role == 0)
        role = mark_letter(&name, strchr(text, '.') != NULL || lut_names_has(text, "lut"));
    if (role == 0)
        return -1;
    if (family != NULL)
        *family = family_of(text, &name, role);
    return role;
}

static gint position_of(const char *word, const char *words)
{
    if (!lut_word_in(word, words))
        return -1;
    g_auto(GStrv) all = g_strsplit(words, " ", -1);
    gint position = 0;
    while (all[position] != NULL && strcmp(all[position], word) != 0)
        position++;
    return position;
}

gboolean lut_names_flag(const char *name, gint64 *value)
{
    if (!lut_names_is_constant(name))
        return FALSE;
    g_autofree char *word = g_ascii_strdown(lut_name_bare(name), -1);
    gint position = position_of(word, rates);
    *value = FIRST_RATE_CODE + position;
    for (guint i = 0; position < 0 && i < G_N_ELEMENTS(flags); i++) {
        position = position_of(word, flags[i].names);
        *value = (gint64)position * flags[i].step;
    }
    return position >= 0;
}
