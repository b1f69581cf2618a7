#include "model/utf8.h"

static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
static const unsigned char lead_bits[] = {0, 0, 0xC0, 0xE0, 0xF0};

int utf8_read(uint32_t *code, const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    const int length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t value = bytes[0] ^ lead_bits[length];
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    if (value < least_code[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code = value;
    return length;
}

char *utf8_write(char *out, uint32_t code)
{
    const int length = 1 + (code >= least_code[2]) + (code >= least_code[3]) + (code >= least_code[4]);
    for (int i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(lead_bits[length] | code);
    return out + length;
}

bool utf8_is_control(uint32_t code)
{
    const bool breaks_or_reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || breaks_or_reorders;
}
