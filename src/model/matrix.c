#include "model/matrix.h"

#include "model/number.h"

void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns)
{
    fmpq_mat_clear(matrix);
    fmpq_mat_init(matrix, rows, columns);
}

json_t *matrix_to_json(const fmpq_mat_t matrix)
{
    json_t *rows = json_array();
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        json_array_append_new(rows, numbers_to_json(fmpq_mat_entry(matrix, i, 0), fmpq_mat_ncols(matrix)));
    return rows;
}
