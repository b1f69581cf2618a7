/* After the signature come two bytes of version, the header's length, the header as a Python dict, and the data. */
#include "input/numpy.h"

#include <stdlib.h>
#include <string.h>

#include "input/binary.h"

typedef struct {
    BinaryType type;
    bool by_columns;
    slong rows, columns;
} Header;

static const char *value_of(const char *header, const char *key)
{
    const char *found = strstr(header, key), *colon = found ? strchr(found, ':') : NULL;
    return colon ? text_skip_spaces(colon + 1) : "";
}

static bool read_type(BinaryType *type, const char *descr, Error *error)
{
    const bool simple = strlen(descr) > 4 && descr[0] == '\'' && strchr("<>|", descr[1]) && descr[4] == '\'';
    *type = simple ? (BinaryType){descr[2] == 'b' ? 'u' : descr[2], descr[3] - '0', descr[1] == '>'} : (BinaryType){0};
    if (binary_type_is_known(*type))
        return true;
    const bool is_complex = strlen(descr) > 2 && descr[2] == 'c';
    return error_set(error, ERROR_INPUT, "the entries are %s, of type %.*s; save them with astype(float)",
                     is_complex ? "complex" : "not floats of 32 or 64 bits, or integers",
                     (int)FLINT_MIN(strcspn(descr, ","), 20), descr);
}

static bool read_shape(Header *header, const char *shape, Error *error)
{
    slong sizes[] = {1, 1}, count = 0;
    const char *at = shape + (*shape == '(');
    for (char *end; strspn(at, "0123456789"); at = end + strspn(end, "L, "), count++)
        sizes[count % 2] = strtol(at, &end, 10);
    if (*shape != '(' || *at != ')')
        return error_set(error, ERROR_INPUT, "the header of the .npy file is damaged");
    header->rows = count == 2 ? sizes[0] : 1;
    header->columns = sizes[count == 2];
    return count <= 2 || error_set(error, ERROR_INPUT, "the array has %ld dimensions, but a matrix has 2", count);
}

static bool read_header(Header *header, const char *start, size_t length, Error *error)
{
    char *text = strndup(start, length);
    header->by_columns = *value_of(text, "'fortran_order'") == 'T';
    const bool ok = read_shape(header, value_of(text, "'shape'"), error) &&
                    read_type(&header->type, value_of(text, "'descr'"), error);
    free(text);
    return ok;
}

bool numpy_read(Grid *grid, const char *bytes, size_t size)
{
    Error *error = grid->reader->error;
    const size_t start = size > 6 && bytes[6] == 1 ? 10 : 12;
    size_t length = 0;
    for (size_t k = start; size >= start && k > 8; k--)
        length = length << 8 | (unsigned char)bytes[k - 1];
    if (size < start + length)
        return error_set(error, ERROR_INPUT, "the .npy file is cut short");
    Header header = {0};
    if (!read_header(&header, bytes + start, length, error))
        return false;
    const double count = (double)header.rows * (double)header.columns, held = (double)(size - start - length);
    if (!grid_begin(grid, header.rows, header.columns, count))
        return false;
    if (held != count * header.type.bytes)
        return error_set(error, ERROR_INPUT, "the .npy file %s",
                         held < count * header.type.bytes ? "is cut short" : "holds more than one array");
    return binary_add_all(grid, bytes + start + length, header.type, header.by_columns);
}
