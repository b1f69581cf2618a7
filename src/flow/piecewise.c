#include "flow/piecewise.h"

#include <math.h>

#include "flow/algebra.h"

static void add_cell(Piecewise *function, const Pieces *pieces, const FanSimplex *cell)
{
    const int n = function->n;
    const size_t number = (size_t)function->cell_count++;
    const System *cone = pieces->zones.cone;
    fmpq_mat_t coordinates;
    fan_coordinates(coordinates, &pieces->fan, cell);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) {
            function->vertices[(number * n + j) * n + i] = exact_round(pieces->fan.vertices[cell->vertices[j]] + i, 0);
            function->coordinates[(number * n + j) * n + i] = exact_round(fmpq_mat_entry(coordinates, j, i), 0);
        }
    fmpq_mat_clear(coordinates);

    Function piece;
    fmpq_t coefficient;
    ulong exponents[FAN_MAX_STATES];
    function_init(&piece, cone);
    fmpq_init(coefficient);
    pieces_get(&piece, pieces, cell);
    for (slong t = 0; t < function->terms.count; t++) {
        for (int j = 0; j < n; j++)
            exponents[j] = monomial_at(&function->terms, t)[j];
        fmpq_mpoly_get_coeff_fmpq_ui(coefficient, piece.h, exponents, cone->ctx);
        function->coefficients[number * function->terms.count + t] = exact_round(coefficient, 0);
    }
    fmpq_clear(coefficient);
    function_clear(&piece, cone);
}

bool piecewise_init(Piecewise *function, const json_t *json, const System *system, Error *error)
{
    Pieces pieces;
    if (!pieces_from_json(&pieces, json, system, error))
        return false;
    const slong n = system->n, most = pieces.fan.count;
    *function = (Piecewise){.n = (int)n, .degree = (int)pieces.degree};
    monomials_init(&function->terms, n, NULL, pieces.degree);
    function->vertices = ZEROS(double, most *n *n);
    function->coordinates = ZEROS(double, most *n *n);
    function->coefficients = ZEROS(double, most * function->terms.count);
    for (const FanSimplex *simplex = pieces.fan.items; simplex < pieces.fan.items + most; simplex++)
        if (simplex->size == n)
            add_cell(function, &pieces, simplex);
    pieces_clear(&pieces);
    return true;
}

void piecewise_clear(Piecewise *function)
{
    monomials_clear(&function->terms);
    flint_free(function->vertices);
    flint_free(function->coordinates);
    flint_free(function->coefficients);
}

/* Returns the least of them. */
static double find_weights(double *y, const Piecewise *function, size_t cell, const double *z)
{
    const int n = function->n;
    double least = INFINITY;
    for (int j = 0; j < n; j++) {
        y[j] = vector_dot(function->coordinates + (cell * n + j) * n, z, n);
        least = fmin(least, y[j]);
    }
    return least;
}

double piecewise_evaluate(const Piecewise *function, const double *z)
{
    double y[FAN_MAX_STATES], best = -INFINITY, value = 0;
    size_t chosen = 0;
    for (size_t cell = 0; cell < (size_t)function->cell_count && best < 0; cell++) {
        const double least = find_weights(y, function, cell, z);
        chosen = least > best ? cell : chosen;
        best = fmax(best, least);
    }
    find_weights(y, function, chosen, z);
    for (slong t = 0; t < function->terms.count; t++) {
        double term = function->coefficients[chosen * function->terms.count + t];
        for (int j = 0; j < function->n; j++)
            term *= pow(y[j], monomial_at(&function->terms, t)[j]);
        value += term;
    }
    return value;
}
