#include "model/sparse_json.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"

enum { WORD_DIGITS = 18, COLUMN_DIGITS = 10 };

static char *write_word(char *at, slong value)
{
    char digits[WORD_DIGITS + 4], *first = digits + sizeof digits;
    ulong rest = value < 0 ? -(ulong)value : (ulong)value;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--first = '-';
    return mempcpy(at, first, digits + sizeof digits - first);
}

static char *write_integer(char *at, const fmpz_t value)
{
    return COEFF_IS_MPZ(*value) ? at + strlen(fmpz_get_str(at, 10, value)) : write_word(at, *value);
}

static size_t room_for(const fmpz_t value)
{
    return COLUMN_DIGITS + 4 + (COEFF_IS_MPZ(*value) ? fmpz_sizeinbase(value, 10) : WORD_DIGITS + 1);
}

static json_t *row_to_json(const SparseMatrix *matrix, slong row)
{
    size_t room = 1;
    for (slong k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        room += room_for(matrix->value + k);
    char *text = flint_malloc(room), *at = text;
    for (slong k = matrix->start[row], next = 0; k < matrix->start[row + 1]; next = matrix->column[k++] + 1) {
        if (at != text)
            *at++ = ' ';
        if (matrix->column[k] != next) {
            at = write_word(at, matrix->column[k]);
            *at++ = ':';
        }
        at = write_integer(at, matrix->value + k);
    }
    json_t *json = json_stringn_nocheck(text, at - text);
    flint_free(text);
    return json;
}

json_t *sparse_matrix_to_json(const SparseMatrix *matrix)
{
    json_t *rows = json_array();
    for (slong i = 0; i < matrix->rows; i++)
        json_array_append_new(rows, row_to_json(matrix, i));
    char *denominator = fmpz_get_str(NULL, 10, matrix->denominator);
    json_t *json =
        json_pack("{sIssso}", "columns", (json_int_t)matrix->columns, "denominator", denominator, "rows", rows);
    flint_free(denominator);
    return json;
}

/* Reads an integer of at most LIMIT_DIGITS digits, and moves past it. */
static bool scan_integer(fmpz_t value, const char **text)
{
    const char *digits = *text + (**text == '-'), *end = digits;
    ulong word = 0;
    for (; *end >= '0' && *end <= '9'; end++)
        word = 10 * word + (*end - '0');
    if (end == digits || end - digits > LIMIT_DIGITS)
        return false;
    if (end - digits <= WORD_DIGITS) {
        fmpz_set_si(value, digits == *text ? (slong)word : -(slong)word);
    } else {
        char *copy = strndup(*text, end - *text);
        fmpz_set_str(value, copy, 10);
        free(copy);
    }
    *text = end;
    return true;
}

static bool read_row(SparseBuilder *builder, const char *at, slong row, slong columns, const fmpz_t denominator)
{
    fmpz_t value;
    fmpz_init(value);
    bool ok = at;
    for (slong column = 0; ok && *at; column++) {
        ok = scan_integer(value, &at);
        if (ok && *at == ':') {
            at++;
            ok = fmpz_cmp_si(value, column) >= 0 && fmpz_cmp_si(value, columns) < 0;
            column = ok ? fmpz_get_si(value) : column;
            ok = ok && scan_integer(value, &at);
        }
        ok = ok && column < columns && (*at == ' ' || !*at);
        if (ok)
            sparse_builder_add_fmpz(builder, row, column, value, denominator);
        at += *at == ' ';
    }
    fmpz_clear(value);
    return ok;
}

bool json_is_sparse_matrix(const json_t *json)
{
    return json_is_array(json_object_get(json, "rows")) && json_is_integer(json_object_get(json, "columns"));
}

static bool read_entries(SparseBuilder *builder, const json_t *json, slong columns, Error *error)
{
    const json_t *rows = json_object_get(json, "rows");
    const char *text = json_string_value(json_object_get(json, "denominator"));
    fmpz_t denominator;
    fmpz_init(denominator);
    bool ok = (text && scan_integer(denominator, &text) && !*text && fmpz_sgn(denominator) > 0) ||
              error_set(error, ERROR_REJECTED, "the denominator must be a positive integer in quotes");
    for (size_t i = 0; ok && i < json_array_size(rows); i++) {
        ok = read_row(builder, json_string_value(json_array_get(rows, i)), (slong)i, columns, denominator) ||
             error_set(error, ERROR_REJECTED, "row %zu is not a string of integers in rising columns below %ld", i + 1,
                       columns);
        if (ok && (double)builder->count * (double)fmpz_bits(denominator) / 8 > LIMIT_EXACT_BYTES)
            ok = error_set(error, ERROR_INPUT, "the matrix is past the limit of %d MiB", LIMIT_EXACT_BYTES >> 20);
    }
    fmpz_clear(denominator);
    return ok;
}

static bool check_shape(const json_t *json, slong rows, slong columns, Error *error)
{
    const slong height = (slong)json_array_size(json_object_get(json, "rows"));
    const slong width = json_integer_value(json_object_get(json, "columns"));
    if (!json_is_sparse_matrix(json) || width < 0)
        return error_set(error, ERROR_REJECTED, "expected a matrix with \"columns\", \"denominator\" and \"rows\"");
    if (height > LIMIT_JSON_ORDER || width > LIMIT_JSON_ORDER)
        return error_set(error, ERROR_INPUT, "the matrix is past the limit of %d rows or columns", LIMIT_JSON_ORDER);
    if ((rows >= 0 && height != rows) || (columns >= 0 && width != columns))
        return error_set(error, ERROR_REJECTED, "the matrix is %ld by %ld, but must be %ld by %ld", height, width,
                         rows < 0 ? height : rows, columns < 0 ? width : columns);
    return true;
}

bool sparse_matrix_from_json(SparseMatrix *matrix, const json_t *json, slong rows, slong columns, Error *error)
{
    SparseBuilder builder = {0};
    const slong width = json_integer_value(json_object_get(json, "columns"));
    if (check_shape(json, rows, columns, error) && read_entries(&builder, json, width, error))
        return sparse_builder_finish(matrix, &builder, (slong)json_array_size(json_object_get(json, "rows")), width,
                                     error);
    sparse_builder_clear(&builder);
    sparse_matrix_init(matrix, 0, 0);
    return false;
}
