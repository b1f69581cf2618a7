#include "model/large.h"

#include <flint/fmpq_mpoly.h>
#include <stdio.h>
#include <string.h>

#include "model/limits.h"

System *system_create_large(Linear *linear)
{
    System *system = system_create(linear->n, 0);
    system->kind = SYSTEM_LARGE;
    system->linear = linear;
    system->mode_count = linear->mode_count;
    system->modes = flint_realloc(system->modes, linear->mode_count * sizeof(Mode));
    for (slong k = 0; k < linear->mode_count; k++)
        system->modes[k] = (Mode){.low_degree = 1, .high_degree = 1};
    system->m = system->walls = linear->m;
    system->rank = FLINT_MIN(linear->m, linear->n);
    system->orthant = linear->orthant;
    for (slong j = 0; j < linear->n; j++) {
        char name[32];
        snprintf(name, sizeof name, "x%ld", j + 1);
        system->variables[j] = strdup(name);
    }
    return system;
}

bool system_is_linear(const System *system)
{
    if (system->kind != SYSTEM_CONIC)
        return system->kind == SYSTEM_LARGE;
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].low_degree != 1 || system->modes[k].high_degree != 1 || system->modes[k].q)
            return false;
    return true;
}

/* Calls the variables of a term of degree 1 or 2 `first` and `last`. */
static void find_variables(slong *first, slong *last, ulong *exponents, const fmpq_mpoly_t p, slong term,
                           const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_get_term_exp_ui(exponents, p, term, ctx);
    for (*first = 0; !exponents[*first];)
        ++*first;
    for (*last = fmpq_mpoly_ctx_nvars(ctx) - 1; !exponents[*last];)
        --*last;
}

/* Adds the terms of a linear form to `row`, or with a negative row those of a quadratic form to both triangles. */
static void add_terms(SparseBuilder *builder, slong row, const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = flint_malloc(fmpq_mpoly_ctx_nvars(ctx) * sizeof(ulong));
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong term = 0, first, last; term < fmpq_mpoly_length(p, ctx); term++) {
        find_variables(&first, &last, exponents, p, term, ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, term, ctx);
        if (row < 0) {
            fmpq_div_2exp(coefficient, coefficient, 1);
            sparse_builder_add(builder, last, first, coefficient);
        }
        sparse_builder_add(builder, row < 0 ? first : row, last, coefficient);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
}

static bool init_mode(SparseMatrix *A, const Mode *mode, const System *system, Error *error)
{
    SparseBuilder builder = {0};
    for (slong i = 0; i < system->n; i++)
        add_terms(&builder, i, mode->f + i, system->ctx);
    return sparse_builder_finish(A, &builder, system->n, system->n, error);
}

Linear *system_get_linear(const System *system, Error *error)
{
    if (!system_is_linear(system)) {
        error_set(error, ERROR_REJECTED, "this needs a linear field on a cone");
        return NULL;
    }
    if (system->linear) {
        system->linear->references++;
        return system->linear;
    }
    SparseMatrix *A = flint_calloc(system->mode_count, sizeof *A), F;
    bool ok = sparse_matrix_init_dense(&F, system->F, error);
    for (slong k = 0; k < system->mode_count; k++)
        ok = init_mode(A + k, system->modes + k, system, error) && ok;
    Linear *linear = linear_create(A, system->mode_count, &F);
    flint_free(A);
    sparse_matrix_clear(&linear->B);
    ok = sparse_matrix_init_dense(&linear->B, system->B, error) && ok;
    linear->orthant = linear->orthant && sparse_matrix_equal(&linear->B, &linear->F);
    if (ok)
        return linear;
    linear_release(linear);
    return NULL;
}

bool system_refuse_large(const System *system, const char *task, Error *error)
{
    return system->kind != SYSTEM_LARGE ||
           error_set(error, ERROR_INPUT, "%s takes up to %d states, but the system has %ld", task, LIMIT_STATES,
                     system->n);
}

void form_set_matrix(fmpq_mpoly_t h, const SparseMatrix *matrix, slong degree, const fmpq_mpoly_ctx_t ctx)
{
    ulong *exponents = flint_calloc(matrix->columns, sizeof(ulong));
    fmpq_mpoly_zero(h, ctx);
    for (slong i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            exponents[i] += degree == 2;
            exponents[matrix->column[k]]++;
            fmpq_mpoly_push_term_fmpz_ui(h, matrix->value + k, exponents, ctx);
            exponents[i] = exponents[matrix->column[k]] = 0;
        }
    flint_free(exponents);
    fmpq_mpoly_sort_terms(h, ctx);
    fmpq_mpoly_combine_like_terms(h, ctx);
    fmpq_mpoly_scalar_div_fmpz(h, h, matrix->denominator, ctx);
}

bool form_init_matrix(SparseMatrix *matrix, const fmpq_mpoly_t h, slong degree, const fmpq_mpoly_ctx_t ctx,
                      Error *error)
{
    const slong n = fmpq_mpoly_ctx_nvars(ctx);
    SparseBuilder builder = {0};
    add_terms(&builder, degree == 2 ? -1 : 0, h, ctx);
    return sparse_builder_finish(matrix, &builder, degree == 2 ? n : 1, n, error);
}
