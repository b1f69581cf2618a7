#include "proof/matrix/function.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_vec.h>

#include "model/function.h"
#include "model/large.h"

static const char *key_of(slong degree)
{
    return degree == 2 ? "P" : "p";
}

bool json_is_matrix_function(const json_t *json)
{
    return json_object_get(json, key_of(1)) || json_object_get(json, key_of(2));
}

static bool read_numerator(MatrixFunction *function, const json_t *json, const System *system, Error *error)
{
    Function given;
    function_init(&given, system);
    const bool ok = function_from_json(&given, json, system, error) &&
                    function_check_form(&given, system, ERROR_REJECTED, error) &&
                    form_init_matrix(&function->coefficients, given.h, function->degree, system->ctx, error);
    function_clear(&given, system);
    return ok;
}

bool matrix_function_from_json(MatrixFunction *function, const json_t *json, const System *system, Error *error)
{
    const json_t *r = json_object_get(json, "r");
    const slong degree = function->degree = json_integer_value(json_object_get(json, "degree"));
    if (!json_is_integer(r) || json_integer_value(r) != 0 || degree < 1 || degree > 2)
        return error_set(error, ERROR_REJECTED, "a matrix proof needs r = 0, and the degree 1 or 2");
    const json_t *matrix = json_object_get(json, key_of(degree));
    if (json_object_get(json, key_of(3 - degree)) || json_object_get(json, "polynomial") ||
        (matrix ? json_object_get(json, "numerator") != NULL : system->kind == SYSTEM_LARGE))
        return error_set(error, ERROR_REJECTED, "the function must be given once, by \"%s\"", key_of(degree));
    if (!matrix)
        return read_numerator(function, json, system, error);
    if (!sparse_matrix_from_json(&function->coefficients, matrix, degree == 2 ? system->n : 1, system->n, error))
        return error_locate(error, "%s", key_of(degree));
    return degree == 1 || sparse_matrix_is_symmetric(&function->coefficients) ||
           error_set(error, ERROR_REJECTED, "P is not symmetric");
}

void matrix_function_get_polynomial(fmpq_mpoly_t h, const MatrixFunction *function, const fmpq_mpoly_ctx_t ctx)
{
    form_set_matrix(h, &function->coefficients, function->degree, ctx);
}

json_t *matrix_function_to_json(const MatrixFunction *function, const System *system)
{
    if (system->kind == SYSTEM_LARGE || (system->n > NUMERATOR_STATES && function->degree == 2))
        return json_pack("{sisIso}", "r", 0, "degree", (json_int_t)function->degree, key_of(function->degree),
                         sparse_matrix_to_json(&function->coefficients));
    Function plain;
    function_init(&plain, system);
    plain.degree = function->degree;
    matrix_function_get_polynomial(plain.h, function, system->ctx);
    json_t *json = function_to_json(&plain, system);
    function_clear(&plain, system);
    return json;
}

void matrix_function_clear(MatrixFunction *function)
{
    sparse_matrix_clear(&function->coefficients);
}

void matrix_function_evaluate(fmpq_t value, const MatrixFunction *function, const fmpq *point)
{
    const slong rows = function->coefficients.rows;
    fmpq *image = _fmpq_vec_init(rows);
    sparse_matrix_apply(image, &function->coefficients, point);
    if (function->degree == 2)
        _fmpq_vec_dot(value, image, point, rows);
    else
        fmpq_set(value, image);
    _fmpq_vec_clear(image, rows);
}

double matrix_function_evaluate_d(const MatrixFunction *function, const double *point)
{
    const SparseMatrix *matrix = &function->coefficients;
    double value = 0;
    for (slong i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            value += sparse_matrix_get_d(matrix, k) * point[matrix->column[k]] * (function->degree == 2 ? point[i] : 1);
    return value;
}
