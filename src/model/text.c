#include "model/text.h"

#include <stdlib.h>
#include <string.h>

#include "model/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF, UNREADABLE = 0xFFFD };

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

bool text_refuse_control(unsigned code, Place place, Error *error)
{
    return error_set(error, ERROR_INPUT, "the control character 0x%02X is here; is this a text file?", code) ||
           place_locate(error, place);
}

char *text_decode(const char *bytes, size_t size, const char *origin, Error *error)
{
    Decoder decoder = detect_encoding(bytes, size);
    char *text = calloc(2 * size + 4, 1), *out = text;
    if (decoder.unit == 1)
        out = mempcpy(text, bytes, size);
    while (decoder.unit > 1 && decoder.next < decoder.end)
        out = utf8_write(out, take_wide(&decoder));
    if (text + strlen(text) < out) {
        text_refuse_control(0, place_within((Place){origin, 1, 1}, text, text + strlen(text)), error);
        free(text);
        return NULL;
    }
    return strncmp(text, "\uFEFF", 3) == 0 ? memmove(text, text + 3, out - text - 2) : text;
}
