#include "support/random_systems.h"

#include <stdlib.h>

#include "model/matrix.h"

int random_between(uint64_t *seed, int low, int high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (int)((*seed >> 33) % (uint64_t)(high - low + 1));
}

void random_matrix(fmpq_mat_t matrix, uint64_t *seed, slong rows, slong columns, int shift)
{
    fmpq_mat_init(matrix, rows, columns);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            fmpq_set_si(fmpq_mat_entry(matrix, i, j), random_between(seed, -9, 9) + (i == j ? shift : 0), 1);
}

void random_walls(fmpq_mat_t walls, uint64_t *seed, slong count, slong n)
{
    random_matrix(walls, seed, count, n, 0);
    for (slong i = 0; i < count; i++)
        fmpq_set_si(fmpq_mat_entry(walls, i, n - 1), random_between(seed, 3, 9), 1);
}

const char *linear_system_text(const fmpq_mat_t A, const char *key, const fmpq_mat_t cone)
{
    static char *text;
    json_t *json = json_pack("{so}", "A", matrix_to_json(A));
    if (key)
        json_object_set_new(json, "cone", json_pack("{so}", key, matrix_to_json(cone)));
    free(text);
    text = json_dumps(json, 0);
    json_decref(json);
    return text;
}
