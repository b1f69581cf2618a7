#include <string.h>

#include "input/expression.h"
#include "input/matrix.h"
#include "input/parameters.h"
#include "input/read.h"
#include "input/saved.h"

static bool take_function(Function *function, Quotient *value, const System *system, Error *error)
{
    if (value->kinks->zpoly->length)
        return error_set(error, ERROR_INPUT, "a candidate must be a polynomial, without min, max, abs or sat");
    fmpq_mpoly_swap(function->h, value->p, system->ctx);
    function->r = FLINT_MAX(fmpq_mpoly_total_degree_si(value->q, system->ctx), 0) / 2;
    function->degree = fmpq_mpoly_total_degree_si(function->h, system->ctx);
    return (function->r == 0 && function->degree > 0) || function_check_form(function, system, ERROR_INPUT, error);
}

bool function_parse(Function *function, const char *text, const System *system, Error *error)
{
    Parameters parameters;
    parameters_from_json(&parameters, system->parameters);
    Scope scope;
    scope_init(&scope, system->ctx, &parameters, error);
    scope.n = system->n;
    scope.variables = system->variables;
    scope.arithmetic.divides_by_norm = true;
    Place place = {"", 1, 1};
    Quotient value;
    quotient_init(&value, &scope.arithmetic);
    const bool ok = expression_parse(&value, text, &scope, &place) ? take_function(function, &value, system, error)
                                                                   : error_locate(error, "column %ld", place.column);
    quotient_clear(&value, &scope.arithmetic);
    scope_clear(&scope);
    parameters_clear(&parameters);
    return ok;
}

bool quadratic_detect(const char *text)
{
    return *text_skip_spaces(text) == '[' || saved_is_matrix_file(text);
}

static bool symmetrise(SparseMatrix *P, Error *error)
{
    SparseBuilder builder = {0};
    fmpz_t twice;
    fmpz_init(twice);
    fmpz_mul_2exp(twice, P->denominator, 1);
    const slong n = P->rows;
    for (slong i = 0; i < n; i++)
        for (slong k = P->start[i]; k < P->start[i + 1]; k++) {
            sparse_builder_add_fmpz(&builder, i, P->column[k], P->value + k, twice);
            sparse_builder_add_fmpz(&builder, P->column[k], i, P->value + k, twice);
        }
    fmpz_clear(twice);
    sparse_matrix_clear(P);
    if (sparse_builder_finish(P, &builder, n, n, error))
        return true;
    sparse_matrix_clear(P);
    return false;
}

bool quadratic_read(SparseMatrix *P, const char *text, const System *system, json_t *notes, Error *error)
{
    const Document document = {.origin = "P", .path = "", .names_a_file = *text_skip_spaces(text) != '['};
    const MatrixShape shape = {"P", system->n, system->n, .rows_are = "state", .columns_are = "state"};
    json_t *value = json_string_nocheck(text);
    Reader reader;
    Error cause = {0};
    reader_init(&reader, &document, (ReadOptions){0}, &cause);
    parameters_from_json(&reader.parameters, system->parameters);
    reader.names = json_array();
    for (slong j = 0; j < system->n; j++)
        json_array_append_new(reader.names, json_string(system->variables[j]));
    bool ok = matrix_read_sparse(P, &reader, value, shape);
    if (ok && !sparse_matrix_is_symmetric(P)) {
        json_array_append_new(reader.notes,
                              json_string("P is not symmetric, so (P + P')/2 is used: it has the same V"));
        ok = symmetrise(P, &cause);
    }
    if (!ok)
        *error = cause;
    else if (notes)
        json_array_extend(notes, reader.notes);
    reader_clear(&reader);
    json_decref(value);
    return ok;
}
