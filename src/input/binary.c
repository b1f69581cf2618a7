#include "input/binary.h"

#include <stdint.h>
#include <string.h>

bool binary_type_is_known(BinaryType type)
{
    const bool wide = type.bytes == 4 || type.bytes == 8;
    return type.kind == 'f' ? wide
                            : (type.kind == 'i' || type.kind == 'u') && (wide || type.bytes == 1 || type.bytes == 2);
}

bool binary_add(Grid *grid, slong i, slong j, const void *data, slong k, BinaryType type)
{
    const unsigned char *bytes = (const unsigned char *)data + k * type.bytes;
    const bool negative = type.kind == 'i' && bytes[type.big_endian ? 0 : type.bytes - 1] >= 0x80;
    union {
        uint64_t bits;
        int64_t integer;
        double real;
    } word = {negative ? UINT64_MAX : 0};
    for (int b = 0; b < type.bytes; b++)
        word.bits = word.bits << 8 | bytes[type.big_endian ? b : type.bytes - 1 - b];
    const union {
        uint32_t bits;
        float real;
    } half = {(uint32_t)word.bits};
    if (type.kind == 'f')
        return grid_add_double(grid, i, j, type.bytes == 4 ? half.real : word.real, type.bytes == 4);
    if (negative)
        fmpq_set_si(grid->entry, word.integer, 1);
    else
        fmpq_set_ui(grid->entry, word.bits, 1);
    return grid_add(grid, i, j);
}

bool binary_add_all(Grid *grid, const void *data, BinaryType type, bool by_columns)
{
    for (slong i = 0; i < grid->rows; i++)
        for (slong j = 0; j < grid->columns; j++)
            if (!binary_add(grid, i, j, data, by_columns ? j * grid->rows + i : i * grid->columns + j, type))
                return false;
    return true;
}
