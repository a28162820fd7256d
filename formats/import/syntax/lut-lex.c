/* The one tokenizer. It never fails: what it cannot place becomes a token that no parser takes. */
#include <string.h>

#include "formats/import/syntax/lut-code.h"

#define MAX_WORD 127

typedef struct {
    LutCode *code;
    const char *at;
    LutToken next; /* the place and the flags of the token to come */
    guint depth;   /* of brackets, inside which a Python line goes on */
    GArray *tokens;
    GString *scratch;
    const char *marks[128];
} Lexer;

static gboolean is_word(char c)
{
    return g_ascii_isalnum(c) || c == '_' || c == '$';
}

static const char *intern(Lexer *self, const char *start, gsize length)
{
    g_string_truncate(self->scratch, 0);
    g_string_append_len(self->scratch, start, (gssize)MIN(length, MAX_WORD));
    return lut_code_intern(self->code, self->scratch->str);
}

static void emit(Lexer *self, LutTokenKind kind, const char *text, gint64 number)
{
    self->next.kind = kind;
    self->next.text = text;
    self->next.number = number;
    g_array_append_val(self->tokens, self->next);
    self->next.starts_line = self->next.after_space = FALSE;
}

static void end_line(Lexer *self)
{
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON;
    if (python && self->depth == 0 && !self->next.starts_line)
        emit(self, LUT_TOKEN_MARK, "\n", 0);
    self->next.line++;
    self->next.starts_line = !python || self->depth == 0;
    guint indent = 0;
    for (self->at++; *self->at == ' ' || *self->at == '\t'; self->at++)
        indent = *self->at == '\t' ? (indent | 7) + 1 : indent + 1;
    self->next.indent = MIN(indent, G_MAXUINT16);
}

static void skip_line_comment(Lexer *self)
{
    for (; *self->at != '\0'; self->at++) {
        if (*self->at != '\n')
            continue;
        if (self->code->language != LUT_LANGUAGE_C || self->at[-1] != '\\')
            return;
        self->next.line++;
    }
}

static void skip_block_comment(Lexer *self)
{
    guint depth = 1;
    for (self->at += 2; *self->at != '\0' && depth > 0; self->at++) {
        gboolean nests = self->code->language == LUT_LANGUAGE_RUST;
        if (self->at[0] == '*' && self->at[1] == '/')
            depth--, self->at++;
        else if (nests && self->at[0] == '/' && self->at[1] == '*')
            depth++, self->at++;
        else
            self->next.line += *self->at == '\n';
    }
}

static gboolean skip_space(Lexer *self)
{
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON;
    const char *at = self->at;
    if (*at == '\n')
        end_line(self);
    else if (at[0] == '\\' && at[1] == '\n')
        self->at += 2, self->next.line++;
    else if (python ? *at == '#' : at[0] == '/' && at[1] == '/')
        skip_line_comment(self);
    else if (!python && at[0] == '/' && at[1] == '*')
        skip_block_comment(self);
    else if ((guint8)*at <= ' ')
        self->at++;
    else if (at[0] == '\xC2' && at[1] == '\xA0') /* a no-break space, pasted from a page */
        self->at += 2;
    else
        return FALSE;
    self->next.after_space = TRUE;
    return TRUE;
}

static gboolean number_value(const char *text, LutLanguage language, gint64 *value)
{
    guint base = 10, n_digits = 0;
    char prefix = text[0] == '0' ? g_ascii_tolower(text[1]) : 0;
    if (prefix == 'x' || prefix == 'b' || prefix == 'o') {
        base = prefix == 'x' ? 16 : prefix == 'b' ? 2 : 8;
        text += 2;
    } else if (g_ascii_isdigit(prefix) && language == LUT_LANGUAGE_C) {
        base = 8;
    }
    for (*value = 0; *text != '\0'; text++) {
        if (*text == '_' || *text == '\'')
            continue;
        guint digit = g_ascii_xdigit_value(*text);
        if (digit >= base)
            break;
        if (*value >= G_MAXINT64 / 16)
            return FALSE;
        *value = *value * base + digit;
        n_digits++;
    }
    return n_digits > 0 && (text[strspn(text, "uUlL")] == '\0' ||
                            lut_word_in(text, "u8 u16 u32 u64 usize i8 i16 i32 i64 isize"));
}

static void lex_number(Lexer *self)
{
    const char *start = self->at;
    gboolean c = self->code->language == LUT_LANGUAGE_C;
    while (is_word(*self->at) || (*self->at == '.' && g_ascii_isdigit(self->at[1])) ||
           (c && *self->at == '\'' && g_ascii_isxdigit(self->at[1])))
        self->at++;
    const char *text = intern(self, start, self->at - start);
    gint64 value = 0;
    gboolean whole =
        self->at - start <= MAX_WORD && number_value(text, self->code->language, &value);
    emit(self, whole ? LUT_TOKEN_NUMBER : LUT_TOKEN_OTHER, text, value);
}

/* Reads what follows a backslash. Returns whether it spelled a byte as a number. */
static gboolean lex_escape(Lexer *self)
{
    static const char letters[] = "abfnrtv", codes[] = "\a\b\f\n\r\t\v";
    LutLanguage language = self->code->language;
    guint base = *self->at == 'x' ? 16 : 8, value = 0, n = 0;
    guint most =
        base == 16 ? (language == LUT_LANGUAGE_C ? 8 : 2) : (language == LUT_LANGUAGE_RUST ? 1 : 3);
    self->at += base == 16;
    for (; n < most && (guint)g_ascii_xdigit_value(*self->at) < base; n++)
        value = value * base + g_ascii_xdigit_value(*self->at++);
    if (n > 0) {
        g_string_append_c(self->scratch, (char)value);
    } else if (*self->at == '\n') {
        self->next.line++;
        self->at += language == LUT_LANGUAGE_RUST ? strspn(self->at + 1, " \t") + 1 : 1;
    } else if (*self->at != '\0') {
        const char *letter = strchr(letters, *self->at);
        g_string_append_c(self->scratch, letter != NULL ? codes[letter - letters] : *self->at);
        self->at++;
    }
    return n > 0;
}

static void lex_string(Lexer *self, gboolean bytes)
{
    LutLanguage language = self->code->language;
    char quote[4] = {*self->at};
    if (language == LUT_LANGUAGE_PYTHON && self->at[1] == *quote && self->at[2] == *quote)
        quote[1] = quote[2] = *quote;
    gsize quote_size = strlen(quote);
    gboolean one_line = quote_size == 1 && language != LUT_LANGUAGE_RUST;

    g_string_truncate(self->scratch, 0);
    self->at += quote_size;
    while (*self->at != '\0' && strncmp(self->at, quote, quote_size) != 0 &&
           !(one_line && *self->at == '\n')) {
        char c = *self->at++;
        self->next.line += c == '\n';
        if (c == '\\')
            bytes |= lex_escape(self);
        else
            g_string_append_c(self->scratch, c);
    }
    if (*self->at != *quote) {
        emit(self, LUT_TOKEN_OTHER, "", 0);
        return;
    }
    self->at += quote_size;

    GString *text = self->scratch;
    if (*quote == '\'' && language != LUT_LANGUAGE_PYTHON)
        emit(self, text->len == 1 ? LUT_TOKEN_NUMBER : LUT_TOKEN_OTHER, "", (guint8)text->str[0]);
    else
        emit(self, bytes ? LUT_TOKEN_BYTES : LUT_TOKEN_STRING,
             g_string_chunk_insert_len(self->code->strings, text->str, (gssize)text->len),
             (gint64)text->len);
}

static void lex_word(Lexer *self)
{
    const char *start = self->at;
    while (is_word(*self->at))
        self->at++;
    const char *word = intern(self, start, self->at - start);
    if ((*self->at == '"' || *self->at == '\'') && lut_word_in(word, "b B r f u rb br fr rf"))
        lex_string(self, strpbrk(word, "bB") != NULL);
    else
        emit(self, LUT_TOKEN_NAME, word, 0);
}

static void lex_mark(Lexer *self)
{
    static const char *const long_marks[] = {
        "<<=", ">>=", "...", "..=", "//=", "::", "->", "=>", "++", "--",
        "<<",  ">>",  "<=",  ">=",  "==",  "!=", "&&", "||", "+=", "-=",
        "*=",  "/=",  "%=",  "&=",  "|=",  "^=", "##", "..", "//", "**"};
    guint8 c = *self->at;
    gboolean python = self->code->language == LUT_LANGUAGE_PYTHON;
    for (guint i = 0; c != ',' && i < G_N_ELEMENTS(long_marks); i++) {
        const char *mark = long_marks[i];
        if (*mark != (char)c || strncmp(self->at, mark, strlen(mark)) != 0 ||
            lut_word_in(mark, python ? ":: ++ --" : "**"))
            continue;
        self->at += strlen(mark);
        emit(self, LUT_TOKEN_MARK, mark, 0);
        return;
    }
    if (c >= 128) {
        self->at++;
        emit(self, LUT_TOKEN_OTHER, "", 0);
        return;
    }
    if (self->marks[c] == NULL)
        self->marks[c] = intern(self, self->at, 1);
    self->at++;
    emit(self, LUT_TOKEN_MARK, self->marks[c], 0);
    if (c == '(' || c == '[' || c == '{')
        self->depth++;
    else if ((c == ')' || c == ']' || c == '}') && self->depth > 0)
        self->depth--;
}

GArray *lut_lex(LutCode *code, const char *text)
{
    g_autoptr(GString) scratch = g_string_new(NULL);
    Lexer self = {code, text, {.starts_line = TRUE, .line = 1}, .scratch = scratch};
    self.tokens = g_array_new(FALSE, FALSE, sizeof(LutToken));
    while (*self.at != '\0') {
        const char *at = self.at;
        if (skip_space(&self))
            continue;
        if (g_ascii_isdigit(*at))
            lex_number(&self);
        else if (is_word(*at))
            lex_word(&self);
        else if (*at == '\'' && code->language == LUT_LANGUAGE_RUST && is_word(at[1]) &&
                 at[2] != '\'')
            for (self.at++; is_word(*self.at);) /* a lifetime says nothing about values */
                self.at++;
        else if (*at == '"' || *at == '\'')
            lex_string(&self, FALSE);
        else
            lex_mark(&self);
    }
    return self.tokens;
}
