#include "model/text.h"

#include <stdlib.h>
#include <string.h>

#include "model/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF, ZERO_WIDTH_SPACE = 0x200B, UNREADABLE = 0xFFFD, EN_DASH = 0x2013, DOS_END = 0x1A };

Place place_within(Place place, const char *text, const char *position)
{
    for (; place.line && text < position; text++) {
        if (*text == '\n')
            place = (Place){place.origin, place.line + 1, 1};
        else
            place.column += (*text & 0xC0) != 0x80;
    }
    return place;
}

bool place_locate(Error *error, Place place)
{
    if (!place.line)
        return error_locate(error, "%s", place.origin);
    return error_locate(error, "%s:%ld:%ld", place.origin, place.line, place.column);
}

typedef struct {
    const unsigned char *next, *end;
    int unit; /* bytes */
    bool big_endian;
} Decoder;

static uint32_t take_unit(Decoder *decoder)
{
    uint32_t value = 0;
    for (int i = 0; i < decoder->unit && decoder->next < decoder->end; i++)
        value |= (uint32_t)*decoder->next++ << 8 * (decoder->big_endian ? decoder->unit - 1 - i : i);
    return value;
}

/* A wide encoding shows in its first unit, which is a byte-order mark or ASCII. */
static Decoder detect_encoding(const char *bytes, size_t size)
{
    const unsigned char *start = (const unsigned char *)bytes;
    for (int unit = 4; unit > 1; unit /= 2)
        for (int big_endian = 0; big_endian < 2 && size >= (size_t)unit; big_endian++) {
            const Decoder decoder = {start, start + size, unit, big_endian};
            Decoder trial = decoder;
            const uint32_t first = take_unit(&trial);
            if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
                return decoder;
        }
    return (Decoder){start, start + size, 1, false};
}

/* A byte that is not UTF-8 is taken as Latin-1, with the dash that Windows adds to it. */
static uint32_t take_narrow(Decoder *decoder)
{
    uint32_t code;
    const int length = utf8_read(&code, (const char *)decoder->next);
    decoder->next += length ? length : 1;
    if (length || code >= 0xA0)
        return code;
    return code == 0x96 ? EN_DASH : UNREADABLE;
}

static uint32_t take_wide(Decoder *decoder)
{
    const uint32_t code = take_unit(decoder);
    if (code < 0xD800 || code > 0xDFFF)
        return code > 0x10FFFF ? UNREADABLE : code;
    Decoder ahead = *decoder;
    const uint32_t low = take_unit(&ahead);
    if (code >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return UNREADABLE;
    *decoder = ahead;
    return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
}

static bool is_odd_space(uint32_t code)
{
    return code == '\f' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

char *text_decode(const char *bytes, size_t size, const char *origin, Error *error)
{
    Decoder decoder = detect_encoding(bytes, size);
    char *text = malloc(3 * size + 4), *out = text;
    for (uint32_t previous = 0, code; decoder.next < decoder.end; previous = code) {
        code = decoder.unit == 1 ? take_narrow(&decoder) : take_wide(&decoder);
        if (code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE || (code == '\n' && previous == '\r') ||
            (code == DOS_END && decoder.next == decoder.end))
            continue;
        if (code < ' ' && (!code || !strchr("\t\n\r\f", (int)code))) {
            error_set(error, ERROR_INPUT, "the control character 0x%02X is here; is this a text file?", code);
            place_locate(error, place_within((Place){origin, 1, 1}, text, out));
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
    char *text = text_decode(bytes, size, origin, error);
    free(bytes);
    return text;
}

static const char *ascii_for(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        const char *ascii;
    } signs[] = {
        {0x2212, 0x2212, "-"}, {0x2010, 0x2014, "-"}, {0xFF0D, 0xFF0D, "-"}, {0xD7, 0xD7, "*"},   {0xB7, 0xB7, "*"},
        {0x22C5, 0x22C5, "*"}, {0x2217, 0x2217, "*"}, {0x2018, 0x201F, " "}, {0xB2, 0xB2, "^2 "}, {0xB3, 0xB3, "^3 "},
    };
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

const char *text_skip_spaces(const char *text)
{
    return text + strspn(text, " \t\r\n");
}
