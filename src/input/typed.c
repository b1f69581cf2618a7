#include "input/typed.h"

#include <stdlib.h>
#include <string.h>

#include "model/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF, ZERO_WIDTH_SPACE = 0x200B, UNREADABLE = 0xFFFD, EN_DASH = 0x2013, DOS_END = 0x1A };

/* A byte that is not UTF-8 is taken as Latin-1, with the dash that Windows adds to it. */
static uint32_t take_character(const char **at)
{
    uint32_t code;
    const int length = utf8_read(&code, *at);
    *at += length ? length : 1;
    if (length || code >= 0xA0)
        return code;
    return code == 0x96 ? EN_DASH : UNREADABLE;
}

static bool is_odd_space(uint32_t code)
{
    return code == '\f' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

static char *clean(const char *at, const char *origin, Error *error)
{
    char *text = malloc(3 * strlen(at) + 1), *out = text;
    for (uint32_t previous = 0, code; *at; previous = code) {
        code = take_character(&at);
        if (code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE || (code == '\n' && previous == '\r') ||
            (code == DOS_END && !*at))
            continue;
        if (code < ' ' && !strchr("\t\n\r\f", (int)code)) {
            text_refuse_control(code, place_within((Place){origin, 1, 1}, text, out), error);
            free(text);
            return NULL;
        }
        if (code == '\r')
            *out++ = '\n';
        else
            out = utf8_write(out, is_odd_space(code) ? ' ' : code);
    }
    *out = '\0';
    return text;
}

char *text_clean(const char *bytes, size_t size, const char *origin, Error *error)
{
    char *narrow = text_decode(bytes, size, origin, error), *text = narrow ? clean(narrow, origin, error) : NULL;
    free(narrow);
    return text;
}

bool text_is_latin(const char *bytes, size_t size)
{
    uint32_t code;
    const char *at = bytes;
    for (int length; *at && (length = utf8_read(&code, at));)
        at += length;
    return *at && strlen(bytes) == size;
}

static bool is_plain_ascii(const char *bytes, size_t size)
{
    unsigned char odd = 0;
    for (size_t k = 0; k < size; k++)
        odd |= (unsigned char)(bytes[k] - ' ') > '~' - ' ' && bytes[k] != '\n' && bytes[k] != '\t';
    return !odd;
}

char *text_adopt(char *bytes, size_t size, const char *origin, Error *error)
{
    if (is_plain_ascii(bytes, size))
        return bytes;
    char *text = text_clean(bytes, size, origin, error);
    free(bytes);
    return text;
}

static const char *ascii_for(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        const char *ascii;
    } signs[] = {
        {0x2212, 0x2212, "-"}, {0x2010, 0x2014, "-"}, {0xFF0D, 0xFF0D, "-"}, {0xFF0E, 0xFF0E, "."},
        {0xD7, 0xD7, "*"},     {0xB7, 0xB7, "*"},     {0x22C5, 0x22C5, "*"}, {0x2217, 0x2217, "*"},
        {0x2018, 0x201F, " "}, {0xB2, 0xB2, "^2 "},   {0xB3, 0xB3, "^3 "},
    };
    static const char *const powers[] = {"^4 ", "^5 ", "^6 ", "^7 ", "^8 ", "^9 "};
    static const char *const digits[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
    if (code >= 0x2074 && code <= 0x2079)
        return powers[code - 0x2074];
    if (code >= 0x2080 && code <= 0x2089)
        return digits[code - 0x2080];
    if (code >= 0xFF10 && code <= 0xFF19) /* as wide as a Chinese character */
        return digits[code - 0xFF10];
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (code >= signs[i].first && code <= signs[i].last)
            return signs[i].ascii;
    return is_odd_space(code) ? " " : NULL;
}

char *text_plain(const char *text)
{
    if (is_plain_ascii(text, strlen(text)))
        return strdup(text);
    char *plain = malloc(2 * strlen(text) + 1), *out = plain;
    while (*text) {
        uint32_t code;
        const int length = utf8_read(&code, text);
        const char *ascii = length > 1 ? ascii_for(code) : NULL;
        if (ascii) {
            out = mempcpy(out, ascii, strlen(ascii));
            text += length;
        } else {
            *out++ = *text++;
        }
    }
    *out = '\0';
    return plain;
}

long text_open_parentheses(const char *text)
{
    long open = 0;
    for (; *text; text++)
        open += (*text == '(') - (*text == ')');
    return open;
}

const char *text_find_outside(const char *text, const char *signs)
{
    for (long open = 0; *text && (open > 0 || !strchr(signs, *text)); text++)
        open += (*text == '(') - (*text == ')');
    return text;
}
