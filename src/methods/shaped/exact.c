#include "methods/shaped/exact.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "conditions/frame.h"
#include "conic/dense.h"
#include "flow/algebra.h"
#include "methods/sparse.h"
#include "model/number.h"
#include "model/polynomial.h"

/* Steps of the grid, in margins. Unknowns try coarse ones first, unless each try needs a large exact solve. */
static const double COARSEST_STEP = 30, FINE_STEP = 1e-3, FINEST_STEP = 1e-5;
enum { LARGE_SOLVE = 60 };

static const double BY_OFFSETS = 1e-24; /* the most that the place of an irrational x* explains of a residual */

/* Sets the column's value, and keeps the residual up to date. */
static void move_column(fmpq *values, fmpq *residual, const Coefficients *matrix, int column, const fmpq_t step)
{
    const ColumnMatrix *rounded = &matrix->rounded;
    fmpq_add(values + column, values + column, step);
    for (int entry = rounded->starts[column]; entry < rounded->starts[column + 1] && !fmpq_is_zero(step); entry++)
        fmpq_submul(residual + rounded->row_of[entry], matrix->exact + entry, step);
}

static bool settle_remains(fmpq *values, fmpq *residual, const Coefficients *matrix, const Pivots *pivots)
{
    const ColumnMatrix *rounded = &matrix->rounded;
    const int order = pivots->count - pivots->peeled;
    const int *rows = pivots->rows + pivots->peeled, *columns = pivots->columns + pivots->peeled;
    int *place = ZEROS(int, rounded->rows); /* plus one */
    fmpq_mat_t square, missing, steps;
    fmpq_mat_init(square, order, order);
    fmpq_mat_init(missing, order, 1);
    fmpq_mat_init(steps, order, 1);
    for (int i = 0; i < order; i++) {
        place[rows[i]] = i + 1;
        fmpq_set(fmpq_mat_entry(missing, i, 0), residual + rows[i]);
    }
    for (int j = 0; j < order; j++)
        for (int entry = rounded->starts[columns[j]]; entry < rounded->starts[columns[j] + 1]; entry++)
            if (place[rounded->row_of[entry]])
                fmpq_set(fmpq_mat_entry(square, place[rounded->row_of[entry]] - 1, j), matrix->exact + entry);
    const bool solved = order == 0 || fmpq_mat_solve(steps, square, missing);
    for (int j = 0; j < order && solved; j++)
        move_column(values, residual, matrix, columns[j], fmpq_mat_entry(steps, j, 0));
    fmpq_mat_clear(square);
    fmpq_mat_clear(missing);
    fmpq_mat_clear(steps);
    flint_free(place);
    return solved;
}

static void settle_peeled(fmpq *values, fmpq *residual, const Coefficients *matrix, const Pivots *pivots)
{
    fmpq_t step;
    fmpq_init(step);
    for (int k = pivots->peeled - 1; k >= 0; k--) {
        int entry = matrix->rounded.starts[pivots->columns[k]];
        while (matrix->rounded.row_of[entry] != pivots->rows[k])
            entry++;
        fmpq_div(step, residual + pivots->rows[k], matrix->exact + entry);
        move_column(values, residual, matrix, pivots->columns[k], step);
    }
    fmpq_clear(step);
}

static bool looks_definite(const Square *square, const fmpq *values)
{
    const int order = (int)square->basis.count;
    double *gram = ZEROS(double, (size_t)order *order);
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            gram[(size_t)i * order + j] = scaled_to_double(values + square_column(square, i, j), 0);
    const bool definite = dense_cholesky(order, gram, order);
    flint_free(gram);
    return definite;
}

/* Rows that seemed to follow from the pivots' may do so only nearly, after a wrong guess. */
static bool all_rows_hold(const fmpq *residual, int rows, double scale)
{
    for (int row = 0; row < rows; row++)
        if (fabs(scaled_to_double(residual + row, 0)) > BY_OFFSETS * scale)
            return false;
    return true;
}

/* Rounds a multiple of the solution, the unknowns to whole numbers, and lets the pivots make the equations exact. */
static bool try_scale(Inequalities *all, const Coefficients *matrix, const Pivots *pivots, const double *solution,
                      double scale, double margin)
{
    const int fine = ilogb(FINE_STEP * margin * scale);
    fmpq *residual = _fmpq_vec_init(matrix->rounded.rows + 1);
    fmpq_t value;
    fmpq_init(value);
    for (int column = 0; column < all->columns; column++) {
        const int exponent = column < all->unknowns ? 0 : FLINT_MIN(fine, 0);
        exact_set(value, round(ldexp(scale * solution[column], -exponent)), exponent);
        fmpq_zero(all->values + column);
        move_column(all->values, residual, matrix, column, value);
    }
    bool holds = settle_remains(all->values, residual, matrix, pivots);
    settle_peeled(all->values, residual, matrix, pivots);
    holds = holds && all_rows_hold(residual, matrix->rounded.rows, scale);
    for (int i = 0; i < all->square_count && holds; i++)
        holds = looks_definite(all->squares + i, all->values);
    fmpq_clear(value);
    _fmpq_vec_clear(residual, matrix->rounded.rows + 1);
    return holds;
}

static void take_given_once(Inequalities *all)
{
    fmpq_t factor;
    fmpq_init(factor);
    for (const Square *square = all->squares; square < all->squares + all->square_count; square++)
        if (square->role == SQUARE_GIVEN) {
            fmpq_inv(factor, all->values + square->column);
            scale_by_power_of_two(factor, factor, square->shift);
            inequalities_rescale(all, factor);
        }
    fmpq_clear(factor);
}

/* 1, 2, 3, 4, 6, 10, 100, 1000, ... */
static double next_largest(double largest)
{
    return largest < 4 ? largest + 1 : largest < 10 ? 2 * largest - 2 : 10 * largest;
}

bool exact_solution(Inequalities *all, const Coefficients *matrix, const Pivots *pivots, const double *solution,
                    double margin)
{
    const double size = fmax(vector_largest(solution, all->unknowns), margin);
    const bool hurry = all->unknowns == 0 || pivots->count - pivots->peeled > LARGE_SOLVE;
    bool found = false;
    all->values = _fmpq_vec_init(all->columns);
    for (double largest = 1; !found && size / largest > FINEST_STEP * margin;) {
        if (size / largest <= (hurry ? 10 * FINE_STEP : COARSEST_STEP) * margin)
            found = try_scale(all, matrix, pivots, solution, largest / size, margin);
        largest = all->unknowns || largest < 100 ? next_largest(largest) : INFINITY;
    }
    if (found) {
        take_given_once(all);
        return true;
    }
    _fmpq_vec_clear(all->values, all->columns);
    all->values = NULL;
    return false;
}

/* sum += weight term */
static void add_multiple(fmpq_mpoly_t sum, const fmpq_t weight, const fmpq_mpoly_t term, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, ctx);
    fmpq_mpoly_scalar_mul_fmpq(product, term, weight, ctx);
    fmpq_mpoly_add(sum, sum, product, ctx);
    fmpq_mpoly_clear(product, ctx);
}

void exact_combination(fmpq_mpoly_t sum, const Inequalities *all, int first, const Polynomials *terms,
                       const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_zero(sum, ctx);
    for (slong j = 0; j < terms->count; j++)
        add_multiple(sum, all->values + first + j, terms->items + j, ctx);
}

static json_t *square_to_json(const Inequalities *all, const Square *square)
{
    json_t *guards = json_array(), *basis = json_array(), *gram = json_array();
    fmpq_t entry;
    fmpq_init(entry);
    for (int i = 0; i < square->guard_count; i++)
        json_array_append_new(guards, json_integer(square->guards[i]));
    for (slong i = 0; i < square->basis.count; i++)
        json_array_append_new(basis, polynomial_to_json(square->basis.items + i, square_ctx(all, square)));
    for (int column = square->column; column < square_column(square, square->basis.count, 0); column++) {
        scale_by_power_of_two(entry, all->values + column, -square->shift);
        json_array_append_new(gram, number_to_json(entry));
    }
    fmpq_clear(entry);
    return json_pack("{so so so}", "guards", guards, "basis", basis, "gram", gram);
}

static json_t *multipliers_to_json(const Inequalities *all, int index)
{
    const Stage *stage = all->items[index].stage;
    fmpq_mpoly_struct *sums = polynomials_create(stage->equality_count, stage->ctx);
    json_t *multipliers = json_array();
    for (int i = 0; i < all->cofactor_count; i++)
        if (all->cofactors[i].inequality == index)
            add_multiple(sums + all->cofactors[i].equality, all->values + all->unknowns + i, all->cofactors[i].monomial,
                         stage->ctx);
    for (slong e = 0; e < stage->equality_count; e++)
        json_array_append_new(multipliers, polynomial_to_json(sums + e, stage->ctx));
    polynomials_destroy(sums, stage->equality_count, stage->ctx);
    return multipliers;
}

json_t *exact_identity(const Inequalities *all, int index)
{
    const fmpq_mpoly_ctx_struct *ctx = all->items[index].stage->ctx;
    json_t *squares = json_array();
    fmpq_mpoly_t margin;
    fmpq_mpoly_init(margin, ctx);
    for (const Square *square = all->squares; square < all->squares + all->square_count; square++)
        if (square->inequality == index && square->role == SQUARE_MARGIN)
            add_multiple(margin, all->values + square->column, square->factor, ctx);
        else if (square->inequality == index && square->role == SQUARE_PLAIN)
            json_array_append_new(squares, square_to_json(all, square));
    json_t *identity = json_pack("{so so so}", "margin", polynomial_to_json(margin, ctx), "squares", squares,
                                 "multipliers", multipliers_to_json(all, index));
    fmpq_mpoly_clear(margin, ctx);
    return identity;
}
