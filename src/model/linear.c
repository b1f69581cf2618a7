#include "model/linear.h"

#include <string.h>

#include "model/limits.h"

Linear *linear_create(SparseMatrix *A, slong mode_count, SparseMatrix *F)
{
    Linear *linear = flint_malloc(sizeof *linear);
    *linear = (Linear){.n = A->rows, .mode_count = mode_count, .references = 1};
    linear->A = memcpy(flint_malloc(mode_count * sizeof *A), A, mode_count * sizeof *A);
    memset(A, 0, mode_count * sizeof *A);
    sparse_matrix_init_identity(&linear->F, linear->n);
    linear->orthant = !F || sparse_matrix_equal(F, &linear->F);
    if (F) {
        sparse_matrix_clear(&linear->F);
        linear->F = *F;
        *F = (SparseMatrix){0};
    }
    linear->m = linear->F.rows;
    sparse_matrix_init_transpose(&linear->B, &linear->F);
    return linear;
}

void linear_release(Linear *linear)
{
    if (!linear || --linear->references)
        return;
    for (slong k = 0; k < linear->mode_count; k++)
        sparse_matrix_clear(linear->A + k);
    flint_free(linear->A);
    sparse_matrix_clear(&linear->F);
    sparse_matrix_clear(&linear->B);
    flint_free(linear);
}

bool linear_fits(const Linear *linear, Error *error)
{
    if (FLINT_MAX(linear->n, linear->m) > LIMIT_LARGE_STATES)
        return error_set(error, ERROR_INPUT, "%ld %s are past the limit of %d", FLINT_MAX(linear->n, linear->m),
                         linear->n >= linear->m ? "states" : "walls", LIMIT_LARGE_STATES);
    slong most = sparse_matrix_count(&linear->F);
    for (slong k = 0; k < linear->mode_count; k++)
        most = FLINT_MAX(most, sparse_matrix_count(linear->A + k));
    return most <= LIMIT_LARGE_ENTRIES ||
           error_set(error, ERROR_INPUT, "a matrix has %ld entries that are not zero, past the limit of %d", most,
                     LIMIT_LARGE_ENTRIES);
}

static bool has_modes(const Linear *linear, const Linear *other)
{
    for (slong k = 0; k < other->mode_count; k++) {
        slong own = 0;
        while (own < linear->mode_count && !sparse_matrix_equal(linear->A + own, other->A + k))
            own++;
        if (own == linear->mode_count)
            return false;
    }
    return true;
}

bool linear_equal(const Linear *a, const Linear *b)
{
    return has_modes(a, b) && has_modes(b, a) && sparse_matrix_equal(&a->F, &b->F) && sparse_matrix_equal(&a->B, &b->B);
}

json_t *linear_to_json(const Linear *linear)
{
    json_t *modes = json_array();
    for (slong k = 0; k < linear->mode_count; k++)
        json_array_append_new(modes, json_pack("{so}", "A", sparse_matrix_to_json(linear->A + k)));
    json_t *json = linear->mode_count == 1 ? json_incref(json_array_get(modes, 0)) : json_pack("{sO}", "modes", modes);
    json_decref(modes);
    if (linear->orthant || !linear->m)
        json_object_set_new(json, "cone", json_string(linear->orthant ? "orthant" : "free"));
    else
        json_object_set_new(json, "cone", json_pack("{so}", "F", sparse_matrix_to_json(&linear->F)));
    return json;
}

static const json_t *matrix_of_mode(const json_t *json, slong mode)
{
    const json_t *modes = json_object_get(json, "modes");
    return json_object_get(modes ? json_array_get(modes, mode) : json, "A");
}

bool json_is_linear(const json_t *json)
{
    return json_is_sparse_matrix(matrix_of_mode(json, 0));
}

static bool read_cone(SparseMatrix *F, const json_t *cone, slong n, Error *error)
{
    const char *word = json_string_value(cone);
    if (word && strcmp(word, "orthant") == 0)
        sparse_matrix_init_identity(F, n);
    else if (word && strcmp(word, "free") == 0)
        sparse_matrix_init(F, 0, n);
    else if (json_object_size(cone) != 1)
        return error_set(error, ERROR_INPUT, "the cone must be \"orthant\", \"free\" or hold F");
    else
        return sparse_matrix_from_json(F, json_object_get(cone, "F"), -1, n, error) || error_locate(error, "F");
    return true;
}

static bool read_modes(SparseMatrix *A, slong count, const json_t *json, Error *error)
{
    const json_t *modes = json_object_get(json, "modes");
    const slong n = json_integer_value(json_object_get(matrix_of_mode(json, 0), "columns"));
    if (n < 1 || count < 1 || count > LIMIT_MODES || (modes && json_object_get(json, "A")))
        return error_set(error, ERROR_INPUT, "a system needs a state, and either A or 1 to %d modes", LIMIT_MODES);
    for (slong k = 0; k < count; k++) {
        if (modes && json_object_size(json_array_get(modes, k)) != 1)
            return error_set(error, ERROR_INPUT, "mode %ld must hold A alone", k + 1);
        if (!sparse_matrix_from_json(A + k, matrix_of_mode(json, k), n, n, error))
            return error_locate(error, "A");
    }
    return true;
}

Linear *linear_from_json(const json_t *json, Error *error)
{
    const json_t *modes = json_object_get(json, "modes");
    const slong count = modes ? (slong)json_array_size(modes) : 1;
    SparseMatrix A[LIMIT_MODES] = {0}, F = {0};
    Linear *linear = NULL;
    if (read_modes(A, count, json, error) && read_cone(&F, json_object_get(json, "cone"), A->rows, error))
        linear = linear_create(A, count, &F);
    for (slong k = 0; k < LIMIT_MODES; k++)
        sparse_matrix_clear(A + k);
    sparse_matrix_clear(&F);
    if (linear && linear_fits(linear, error))
        return linear;
    linear_release(linear);
    error->kind = ERROR_INPUT;
    return NULL;
}
